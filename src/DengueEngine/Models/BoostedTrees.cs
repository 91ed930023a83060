using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;

namespace DengueEngine.Models;

internal sealed record BoostingOptions(int Trees, int Leaves, double LearningRate);

/// <summary>
/// Regression trees trained by ML.NET's FastTree. They are copied out of its model, since its prediction engine
/// serves one thread at a time.
/// </summary>
internal sealed class BoostedTrees
{
    private const int LeastLeaf = 20;

    private readonly Tree[] trees;

    public BoostedTrees(RegressionTreeEnsemble? trained) =>
        trees = trained is null
            ? []
            : [.. trained.Trees.Where(tree => tree.NumberOfNodes > 0).Zip(trained.TreeWeights, Tree.Copy)];

    /// <summary>Each row is the inputs, then the response. Rows too few or too alike to split predict 0.</summary>
    public static BoostedTrees Train(double[][] rows, BoostingOptions options) =>
        new(
            rows.Length >= 4 * LeastLeaf && rows.Any(row => row[^1] != rows[0][^1])
                ? Fit(rows, options).Model.TrainedTreeEnsemble
                : null
        );

    /// <summary>One thread and a fixed seed make the trees a function of the rows.</summary>
    public static RegressionPredictionTransformer<FastTreeRegressionModelParameters> Fit(
        double[][] rows,
        BoostingOptions options
    )
    {
        var context = new MLContext(seed: 1);
        return context
            .Regression.Trainers.FastTree(
                new FastTreeRegressionTrainer.Options
                {
                    NumberOfTrees = options.Trees,
                    NumberOfLeaves = options.Leaves,
                    LearningRate = options.LearningRate,
                    MinimumExampleCountPerLeaf = Math.Max(LeastLeaf, rows.Length / 100),
                    FeatureFraction = 0.5,
                    MaximumBinCountPerFeature = 32,
                    NumberOfThreads = 1,
                    DiskTranspose = false,
                    FeatureFlocks = false,
                    Seed = 1,
                }
            )
            .Fit(View(context, rows));
    }

    public static IDataView View(MLContext context, double[][] rows)
    {
        var schema = SchemaDefinition.Create(typeof(Case));
        schema[nameof(Case.Features)].ColumnType = new VectorDataViewType(
            NumberDataViewType.Single,
            rows[0].Length - 1
        );
        return context.Data.LoadFromEnumerable(
            rows.Select(row => new Case(Array.ConvertAll(row[..^1], value => (float)value), (float)row[^1])).ToList(),
            schema
        );
    }

    public double Predict(double[] inputs)
    {
        var total = 0.0;
        foreach (var tree in trees)
        {
            // A negative child is the complement of a leaf's number.
            var node = 0;
            while (node >= 0)
            {
                node = (float)inputs[tree.Inputs[node]] <= tree.Thresholds[node] ? tree.Left[node] : tree.Right[node];
            }

            total += tree.Leaves[~node];
        }

        return total;
    }

    private sealed record Case(float[] Features, float Label);

    private sealed record Tree(int[] Inputs, float[] Thresholds, int[] Left, int[] Right, double[] Leaves)
    {
        public static Tree Copy(RegressionTree tree, double weight) =>
            new(
                [.. tree.NumericalSplitFeatureIndexes],
                [.. tree.NumericalSplitThresholds],
                [.. tree.LeftChild],
                [.. tree.RightChild],
                [.. tree.LeafValues.Select(value => weight * value)]
            );
    }
}
