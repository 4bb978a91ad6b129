using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps;

/// <summary>Tests every reduced model against every deletion of rows (Gupta and Huang 1995).</summary>
public static class Sweep
{
    /// <summary>Sweeps on all of this process's cores.</summary>
    /// <param name="design">The full model.</param>
    /// <param name="settings">The levels and the criterion; by default the paper's, with single rows deleted.</param>
    /// <param name="cancellationToken">Abandons the sweep.</param>
    /// <exception cref="BadInputException">The full model fits perfectly, or has too few rows.</exception>
    public static SweepSummary Run(
        Design design,
        SweepSettings? settings = null,
        CancellationToken cancellationToken = default
    )
    {
        settings ??= new SweepSettings();
        if (
            settings
            is not {
                Alpha: > 0 and < 1,
                Delta: >= 0 and <= SweepProblem.LargestDelta,
                DeleteSize: >= 1 and <= 3,
                Top: >= 1
            }
        )
            throw new ArgumentOutOfRangeException(
                nameof(settings),
                "Alpha is between 0 and 1, Delta from 0 to 10,000, DeleteSize from 1 to 3, and Top at least 1."
            );
        var pipeline = new SweepPipeline(new SweepProblem(LinearFit.Of(design), settings));
        return pipeline.Conclude(LocalRunner.Run(pipeline.Steps, cancellationToken));
    }
}
