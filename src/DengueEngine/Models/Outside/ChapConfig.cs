using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace DengueEngine.Models.Outside;

/// <summary>What a CHAP model gets as <c>{model_config}</c>: its options' values, and any further covariates.</summary>
internal sealed class ChapConfig
{
    public const string CovariatesKey = "additional_continuous_covariates";

    public ChapConfig(MlProject project, Settings settings)
    {
        Covariates =
        [
            .. settings.List(CovariatesKey).Select(name => name.Trim('[', ']', ' ')).Where(name => name != ""),
        ];
        Require.that(
            Covariates.Count == 0 || project.TakesMoreCovariates,
            $"{project.Name} takes no {CovariatesKey}: its MLproject lacks allow_free_{CovariatesKey}."
        );
        var options = project.Options.Select(option =>
            $"{Yaml.Flow(option.Name)}: {Value(option.Name.ToString(), option.Schema, settings)}"
        );
        Text =
            $"user_option_values: {{{string.Join(", ", options)}}}\n"
            + $"{CovariatesKey}: [{string.Join(", ", Covariates.Select(Yaml.Quote))}]\n";
    }

    public IReadOnlyList<string> Covariates { get; }

    /// <summary>The file, in YAML.</summary>
    public string Text { get; }

    /// <summary>An option's value in YAML, of the type that its JSON schema gives.</summary>
    private static string Value(string name, YamlNode schema, Settings settings)
    {
        var (fallback, type) = (schema.At("default"), schema.At("type").Text());
        var usual = fallback.Text() ?? Yaml.Flow(fallback);
        var given = settings.Text(name, usual);
        if (given == usual && (fallback.Text() is null || type is not ("string" or "number")))
        {
            return Yaml.Flow(fallback);
        }

        var invariant = CultureInfo.InvariantCulture;
        var value = type switch
        {
            "string" => Yaml.Quote(given),
            _ when given == "null" => given,
            "integer" => long.TryParse(given, invariant, out var whole) ? Cell.Text(whole) : null,
            "number" => double.TryParse(given, NumberStyles.Float, invariant, out var number) ? Number(number) : null,
            "boolean" => bool.TryParse(given, out var flag) ? Cell.Text(flag) : null,
            "array" when !given.StartsWith('[') => Reflow($"[{given}]"),
            _ => Reflow(given),
        };
        return value
            ?? (given == usual ? Yaml.Flow(fallback) : null)
            ?? throw new InputException(
                $"{name} of {settings.Owner} must be a YAML {type ?? "value"}, not \"{given}\"."
            );
    }

    /// <summary>Python and R read 1e-05 as text: YAML 1.1 wants a point before an exponent.</summary>
    private static string? Number(double number) =>
        !double.IsFinite(number) ? null
        : number.ToString("R", CultureInfo.InvariantCulture) is var text && text.Contains('.') ? text
        : text.Replace("E", ".0E", StringComparison.Ordinal);

    private static string? Reflow(string text)
    {
        try
        {
            return Yaml.Flow(Yaml.Parse(text));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            return null;
        }
    }
}
