namespace DengueEngine.Experiments;

/// <summary>A model that cannot forecast every horizon, and can say so before any task runs.</summary>
internal interface ILimitsHorizon
{
    /// <exception cref="InputException">The horizon is beyond the model.</exception>
    void CheckHorizon(int horizon);
}
