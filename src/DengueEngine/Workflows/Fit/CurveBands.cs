namespace DengueEngine.Workflows;

/// <summary>The posterior of a curve: for each period, its median and its central 50% and 95%.</summary>
internal sealed record CurveBands(double[] Lowest, double[] Lower, double[] Median, double[] Upper, double[] Highest)
{
    /// <summary>Summarises curves[draw][period].</summary>
    public static CurveBands Of(double[][] curves)
    {
        double[][] periods =
        [
            .. curves[0]
                .Select(
                    (_, period) =>
                        Sample.quantiles(
                            [0.025, 0.25, 0.5, 0.75, 0.975],
                            Array.ConvertAll(curves, curve => curve[period])
                        )
                ),
        ];
        double[] Level(int level) => Array.ConvertAll(periods, quantiles => quantiles[level]);
        return new CurveBands(Level(0), Level(1), Level(2), Level(3), Level(4));
    }
}
