using Influence.Analyses.Input;
using Influence.Contracts.Jobs;
using Influence.Numerics.Generalised;

namespace Influence.Analyses.Models;

/// <summary>The analyses that a command runs on a model, in the order of the report.</summary>
internal delegate IEnumerable<IAnalysis> AnalysesOf(JobContext job);

/// <summary>A kind of model, and what can be asked of it.</summary>
/// <param name="Name">How the user asked for it, such as <c>--method lts</c>.</param>
/// <param name="Supports">The commands that work on it. Every other refuses it by name.</param>
internal sealed record ModelKind(string Name, IReadOnlyDictionary<Command, AnalysesOf> Supports)
{
    /// <summary>Refuses bad options of its own before any data is read.</summary>
    public Action<JobSpec> Check { get; init; } = _ => { };

    /// <summary>Whether it deletes rows in turn, so that <c>--exact</c> has a meaning.</summary>
    public bool Deletes { get; init; } = true;

    /// <summary>Whether it does so without <c>--exact</c>.</summary>
    public bool IsAlwaysExact { get; init; }

    /// <summary>Whether its diagnostics have a test, threshold or interval for <c>--alpha</c> to set.</summary>
    public bool HasLevel { get; init; }

    /// <summary>Whether it draws anything at random, from <c>--seed</c>.</summary>
    public bool IsRandom { get; init; }

    /// <summary>The link of a generalised linear model.</summary>
    public Link? Link { get; init; }

    /// <summary>Whether it has the measures of least squares with one response, and so takes their options.</summary>
    public bool IsLeastSquares { get; init; }

    /// <summary>What may be added to it. Anything else is refused by name.</summary>
    public Additions Takes { get; init; }

    /// <summary>A model that has single-row diagnostics and nothing else.</summary>
    public static ModelKind Diagnosed(string name, Func<JobContext, IAnalysis> create) =>
        new(name, new Dictionary<Command, AnalysesOf> { [Commands.Diagnose] = job => [create(job)] });
}
