using System.Collections.Immutable;
using Influence.Contracts.Jobs;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Numerics.Selection;

namespace Influence.Analyses.Models;

/// <summary>What a question may need of a kind of model.</summary>
internal enum Ability
{
    /// <summary>To be a model of its own, and not an addition to <c>diagnose</c>.</summary>
    Searches,

    /// <summary>To be an <see cref="IRefittable"/>.</summary>
    Refits,

    /// <summary>To be a <see cref="FittedModel"/>, whose coefficients have signs and tests.</summary>
    Coefficients,

    /// <summary>To have a tangent whose scores are the model's own.</summary>
    Scores,

    /// <summary>To have one whose hat matrix is the model's own too.</summary>
    HatMatrix,

    /// <summary>To offer an <see cref="IModelChoice"/>.</summary>
    Criterion,

    Effects,
    Instruments,
    Deviance,

    /// <summary>To be ordinary least squares with one response.</summary>
    LeastSquares,
}

/// <summary>A kind of model, and what it lacks.</summary>
/// <param name="Name">How the user asked for it, such as <c>--method lts</c>.</param>
/// <param name="Fit">Fits a job's.</param>
internal sealed record ModelKind(string Name, Func<JobContext, JobModel> Fit)
{
    /// <summary>
    /// With the reason for each, as a sentence or two. A kind starts as any regression that is not linear.
    /// </summary>
    public ImmutableDictionary<Ability, string> Lacks { get; private init; } =
        ImmutableDictionary<Ability, string>
            .Empty.Add(Ability.LeastSquares, "That is for least squares, by whose sums of squares it is defined.")
            .Add(Ability.Instruments, "The two stages are both least squares.")
            .Add(Ability.Deviance, "Only a --family has a deviance.");

    /// <summary>Refuses bad options of its own before any data is read.</summary>
    public Action<JobSpec> Check { get; init; } = _ => { };

    /// <summary>Whether it refits without each row even without <c>--exact</c>.</summary>
    public bool IsAlwaysExact { get; init; }

    /// <summary>Whether its diagnostics have a test, threshold or interval for <c>--alpha</c> to set.</summary>
    public bool HasLevel { get; init; }

    /// <summary>Whether it draws anything at random, from <c>--seed</c>.</summary>
    public bool IsRandom { get; init; }

    /// <summary>The link of a generalised linear model.</summary>
    public Link? Link { get; init; }

    public bool Has(Ability ability) => !Lacks.ContainsKey(ability);

    public ModelKind With(params Ability[] abilities) => this with { Lacks = Lacks.RemoveRange(abilities) };

    public ModelKind Lacking(string reason, params Ability[] abilities) =>
        this with
        {
            Lacks = Lacks.SetItems(abilities.Select(ability => KeyValuePair.Create(ability, reason))),
        };
}
