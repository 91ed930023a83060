namespace DengueEngine.Studies;

/// <summary>The labels of the two ways in which a study forecasts.</summary>
internal static class Protocol
{
    /// <summary>The whole series is smoothed before it is cut, and the weather is what was later observed.</summary>
    public const string AsPublished = "as published";

    /// <summary>Through the forecaster contract, which sees nothing after the origin.</summary>
    public const string RealTime = "real time";
}
