using System.Reflection;
using DengueEngine.Experiments;

namespace DengueEngine.Models.Outside;

/// <summary>
/// The models in a user's assembly: every public class that derives from <see cref="Forecaster"/> and has a constructor
/// whose parameters all have defaults. Those parameters are the model's settings.
/// </summary>
internal static class Plugin
{
    public static IReadOnlyList<ModelEntry> Load(string path, TimeSpan limit)
    {
        Require.that(File.Exists(path), $"{path}: there is no such file.");
        var entries = (
            from type in Types(path)
            where !type.IsAbstract && type.IsSubclassOf(typeof(Forecaster))
            let constructor = type.GetConstructors()
                .FirstOrDefault(candidate => candidate.GetParameters().All(parameter => parameter.HasDefaultValue))
            where constructor is not null
            let name = Create(constructor, Settings.Defaults(type.Name)).Name
            select new ModelEntry(name, $"From {Path.GetFileName(path)}.", settings =>
                TimeLimit.Around(Create(constructor, settings), limit)
            )
            {
                Files = Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(path))!, "*.dll"),
            }
        ).ToList();
        Require.that(
            entries.Count > 0,
            $"{path} has no public class that derives from Forecaster and can be made without arguments."
        );
        return entries;
    }

    private static Type[] Types(string path)
    {
        try
        {
            return Assembly.LoadFrom(path).GetExportedTypes();
        }
        catch (Exception error) when (error is BadImageFormatException or IOException or TypeLoadException)
        {
            throw new InputException($"{path} cannot be loaded as a .NET assembly: {error.Message}", error);
        }
    }

    private static Forecaster Create(ConstructorInfo constructor, Settings settings)
    {
        object?[] arguments =
        [
            .. constructor
                .GetParameters()
                .Select(parameter =>
                    parameter.DefaultValue switch
                    {
                        int value => settings.Integer(parameter.Name!, value, int.MinValue),
                        double value => settings.Number(parameter.Name!, value),
                        bool value => settings.Flag(parameter.Name!, value),
                        string value => settings.Text(parameter.Name!, value),
                        var other => other,
                    }
                ),
        ];
        try
        {
            return (Forecaster)constructor.Invoke(arguments);
        }
        catch (TargetInvocationException error)
        {
            throw new InputException(
                $"{constructor.DeclaringType!.Name} could not be made: {error.InnerException!.Message}",
                error
            );
        }
    }
}
