using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace DengueEngine.Models.Outside;

/// <summary>YAML as CHAP's Python reads it.</summary>
internal static partial class Yaml
{
    private static readonly JsonSerializerOptions Quoting = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The first document, or null. The last of a repeated key holds; YamlStream would refuse it.</summary>
    /// <exception cref="YamlException">The text is not YAML.</exception>
    public static YamlNode? Parse(string text)
    {
        var parser = new MergingParser(new Parser(new StringReader(text)));
        parser.Consume<StreamStart>();
        return parser.TryConsume<DocumentStart>(out _) ? Read(parser, []) : null;
    }

    /// <summary>The node under a path of keys, or null.</summary>
    public static YamlNode? At(this YamlNode? root, params string[] keys) =>
        keys.Aggregate(root, (node, key) =>
            node is YamlMappingNode map && map.Children.TryGetValue(key, out var child) ? child : null
        );

    /// <summary>A scalar's text; null for YAML's null and for any other node.</summary>
    public static string? Text(this YamlNode? node) =>
        node is YamlScalarNode scalar and not { Style: ScalarStyle.Plain, Value: "" or "~" or "null" }
            ? scalar.Value
            : null;

    public static IEnumerable<(string Key, YamlNode Value)> Entries(this YamlNode? node) =>
        (node as YamlMappingNode)?.Select(entry => (entry.Key.ToString(), entry.Value)) ?? [];

    /// <summary>A node on one line. Quoted text stays quoted, so "no" does not turn into false.</summary>
    public static string Flow(YamlNode? node) =>
        node switch
        {
            YamlSequenceNode list => $"[{string.Join(", ", list.Select(Flow))}]",
            YamlMappingNode map =>
                $"{{{string.Join(", ", map.Select(pair => $"{Flow(pair.Key)}: {Flow(pair.Value)}"))}}}",
            _ when node.Text() is null => "null",
            YamlScalarNode { Style: ScalarStyle.Plain, Value: { } word } when Word().IsMatch(word) => word,
            _ => Quote(node.Text()!),
        };

    public static string Quote(string text) => JsonSerializer.Serialize(text, Quoting);

    private static YamlNode Read(IParser parser, Dictionary<AnchorName, YamlNode> anchors)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return anchors.GetValueOrDefault(alias.Value)
                ?? throw new YamlException(alias.Start, alias.End, $"There is no anchor {alias.Value}.");
        }

        var start = parser.Consume<NodeEvent>();
        YamlNode node = start switch
        {
            Scalar scalar => new YamlScalarNode(scalar.Value) { Style = scalar.Style },
            SequenceStart => new YamlSequenceNode(),
            _ => new YamlMappingNode(),
        };
        while (node is YamlSequenceNode list && !parser.TryConsume<SequenceEnd>(out _))
        {
            list.Add(Read(parser, anchors));
        }

        while (node is YamlMappingNode map && !parser.TryConsume<MappingEnd>(out _))
        {
            map.Children[Read(parser, anchors)] = Read(parser, anchors);
        }

        return start.Anchor.IsEmpty ? node : anchors[start.Anchor] = node;
    }

    [GeneratedRegex(@"^[-+]?[\w.][\w.+-]*$")]
    private static partial Regex Word();
}
