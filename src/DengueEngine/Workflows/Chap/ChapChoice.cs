using System.Text.Json;

namespace DengueEngine.Workflows;

/// <summary>
/// What <c>chap train</c> leaves for <c>chap predict</c>: the choice of model. Nothing is fitted until predict,
/// which CHAP calls with a longer history at every split.
/// </summary>
internal sealed record ChapChoice(int FormatVersion, string Model, Dictionary<string, string> Settings)
{
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static ChapChoice Read(string path)
    {
        Require.that(File.Exists(path), $"{path}: there is no such file. Run dengue chap train first.");
        try
        {
            var choice = JsonSerializer.Deserialize<ChapChoice>(File.ReadAllText(path), Json);
            return choice?.FormatVersion == CurrentVersion
                ? choice
                : throw new InputException($"{path} was written by a later version of dengue.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} was not written by dengue chap train.", error);
        }
    }

    public void Write(string path)
    {
        ChapService.Claim(path, "format_version");
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Json));
    }
}
