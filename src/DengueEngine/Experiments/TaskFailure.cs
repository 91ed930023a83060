namespace DengueEngine.Experiments;

/// <summary>A task that gave no result.</summary>
public sealed class TaskFailure
{
    internal TaskFailure(string model, DateOnly? origin, string? location, string error, Exception? exception)
    {
        Model = model;
        Origin = origin;
        Location = location;
        Error = error;
        Exception = exception;
    }

    /// <summary>The model or study whose task it was.</summary>
    public string Model { get; }

    /// <summary>The last period that the task saw; null for a task that is not a forecast.</summary>
    public DateOnly? Origin { get; }

    /// <summary>The task's one location; null when it had them all.</summary>
    public string? Location { get; }

    /// <summary>What went wrong.</summary>
    public string Error { get; }

    /// <summary>What the model threw, with its stack; null if it threw nothing, or ran in another process.</summary>
    public Exception? Exception { get; }
}
