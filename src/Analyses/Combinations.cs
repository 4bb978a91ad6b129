using Influence.Analyses.Generalised;
using Influence.Analyses.Input;
using Influence.Analyses.Models;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Formulas;
using Influence.Numerics;
using Influence.Numerics.Fitting;
using Influence.Numerics.Selection.Likelihood;

namespace Influence.Analyses;

/// <summary>Something that a job may ask for.</summary>
/// <param name="Name">As the manual's table heads it.</param>
/// <param name="AskedIn">How a job spells it; null where the job does not ask for it.</param>
/// <param name="Needs">What the kind of model must have.</param>
internal sealed record Feature(string Name, Func<JobSpec, string?> AskedIn, params Ability[] Needs)
{
    /// <summary>
    /// What it is a detail of. Without that it is passed over, and <see cref="UnusedOptions"/> says so.
    /// </summary>
    public Ability? Within { get; init; }

    /// <summary>What to ask for in its place, as a sentence.</summary>
    public string? Advice { get; init; }

    /// <summary>Why a kind of model cannot have it, or null where it can.</summary>
    public string? Obstacle(ModelKind kind) =>
        Needs.Select(kind.Lacks.GetValueOrDefault).FirstOrDefault(reason => reason is not null);
}

/// <summary>
/// What works with what. A feature works with a kind of model that has all that it needs, and with every other feature
/// but those listed. The refusals and the manual's table both come from here.
/// </summary>
internal static class Combinations
{
    private static readonly Feature Select = Of(Commands.Select, Ability.Criterion);
    private static readonly Feature Sweep = Of(Commands.Sweep, Ability.Criterion);
    private static readonly Feature Transform = Of(Commands.Transform, Ability.Searches, Ability.LeastSquares);
    private static readonly Feature TwoWay = Of(Commands.TwoWay, Ability.Searches, Ability.LeastSquares);

    private static readonly Feature Effects = When(
        "absorbed effects",
        spec => FormulaParts.Split(spec.Formula).Effects.Count > 0,
        Ability.Effects
    );

    private static readonly Feature Groups = When("--delete-by", spec => spec.DeleteBy is not null, Ability.Refits);

    private static readonly Feature Errors = new(
        "--errors, --cluster-by",
        AppliedOptions.ErrorsAskedIn,
        Ability.Scores
    );

    private static readonly Feature Thresholds = Options("the sweep's thresholds", JobOptions.Sweep.Group.Options) with
    {
        Within = Ability.Criterion,
    };

    /// <summary>The commands, and what may be added to any of them.</summary>
    public static readonly Feature[] Main =
    [
        Of(Commands.Diagnose),
        Of(Commands.Analyze, Ability.Coefficients),
        Of(Commands.Subsets, Ability.Searches, Ability.Refits),
        Of(Commands.Fragility, Ability.Coefficients),
        Select,
        Sweep,
        When("--target choice", Commands.AsksAboutChoice, Ability.Criterion),
        Transform,
        TwoWay,
        Groups,
        Effects,
        When("instruments", spec => FormulaParts.Split(spec.Formula).Instruments is not null, Ability.Instruments),
        Errors,
        new(
            "--errors hc2, hc3, cr2",
            spec =>
                AppliedOptions.Errors(spec) is ErrorKind.Hc2 or ErrorKind.Hc3 or ErrorKind.Cr2
                    ? AppliedOptions.ErrorsAskedIn(spec)
                    : null,
            Ability.HatMatrix
        ),
    ];

    /// <summary>The options of single commands.</summary>
    public static readonly Feature[] Details =
    [
        When("--exact", spec => spec.Model.Exact, Ability.Refits),
        new("--measures, but for its own", spec => AsksForMeasures(spec) ? "--measures" : null, Ability.LeastSquares),
        Options(
            "--focus, --predict, --downweight",
            [JobOptions.Diagnose.Focus, JobOptions.Diagnose.Predict, JobOptions.Diagnose.Downweight]
        ),
        Options("--minimal, --stepwise", [JobOptions.Subsets.Minimal, JobOptions.Subsets.Stepwise]),
        new(
            "--measure, but for cook and likelihoodDistance",
            spec => Measure(spec, isDistance: false),
            Ability.LeastSquares
        )
        {
            Advice = "Leave it out, to rank sets by the model's own distance.",
        },
        new("--measure likelihoodDistance", spec => Measure(spec, isDistance: true), Ability.Deviance),
        new("--criterion cp, rms, adjr2", CriterionOfSquares, Ability.LeastSquares)
        {
            Within = Ability.Criterion,
            Advice = "Use bic, aic, aicc or ebic.",
        },
        Options("--folds, --hold-out", [JobOptions.Select.Folds, JobOptions.Select.HoldOut]) with
        {
            Within = Ability.Criterion,
        },
        Thresholds,
    ];

    /// <summary>Features that go with none of some others, whatever the model.</summary>
    public static readonly (Feature Feature, Feature[] Others, string Reason)[] Conflicts =
    [
        (Select, [Groups], "It deletes nothing. For the groups that change the choice, use sweep."),
        (Transform, [Errors], "Its intervals are likelihood ratios, which take the errors to have one variance."),
        (
            Transform,
            [Effects, Groups],
            "It follows single rows through columns that are written out. Write an effect as a term, with factor()."
        ),
        (
            TwoWay,
            [Effects, Groups, Errors],
            "A table's rows and columns are its effects, and its tests are of single cells."
        ),
        (
            When("sweep with --delete-by", spec => Sweep.AskedIn(spec) is not null && spec.DeleteBy is not null),
            [Thresholds],
            "A threshold holds for sets of one size, and groups differ in theirs."
        ),
    ];

    /// <exception cref="BadInputException">The job asks for what does not go together.</exception>
    public static void Check(JobSpec spec, ModelKind kind)
    {
        foreach (var feature in Main.Concat(Details).Where(one => one.Within is not { } whole || kind.Has(whole)))
        {
            if (feature.Obstacle(kind) is { } reason && feature.AskedIn(spec) is { } asked)
                throw new BadInputException(
                    $"{asked} cannot be used with {kind.Name}. {reason} {feature.Advice}".TrimEnd()
                );
        }

        foreach (var (feature, others, reason) in Conflicts)
        {
            if (
                feature.AskedIn(spec) is { } asked
                && others.Select(one => one.AskedIn(spec)).OfType<string>().FirstOrDefault() is { } other
            )
                throw new BadInputException($"{asked} does not support {other}. {reason}");
        }
    }

    private static Feature Of(Command command, params Ability[] needs) =>
        When(command.Name, spec => Commands.Find(spec.Command) == command, needs);

    private static Feature When(string name, Predicate<JobSpec> isAsked, params Ability[] needs) =>
        new(name, spec => isAsked(spec) ? name : null, needs);

    private static Feature Options(string name, IEnumerable<JobOption> options) =>
        new(name, spec => options.FirstOrDefault(option => IsGiven(option, spec))?.Flag, Ability.LeastSquares);

    private static bool IsGiven(JobOption option, JobSpec spec) =>
        option.IsUsedBy(Commands.Find(spec.Command).Name) && option.IsSet(spec);

    /// <summary>
    /// The other models write every measure that they have, so <c>all</c> is met. Instruments check their own.
    /// </summary>
    private static bool AsksForMeasures(JobSpec spec) =>
        spec.Diagnose.Measures.Any(name => !"all".Equals(name, StringComparison.OrdinalIgnoreCase))
        && FormulaParts.Split(spec.Formula).Instruments is null;

    private static string? Measure(JobSpec spec, bool isDistance) =>
        IsGiven(JobOptions.Subsets.Measure, spec)
        && JobOptions.Subsets.Measure.ValueIn(spec) is var name
        && name == GlmModel.LikelihoodDistance == isDistance
            ? $"--measure {name}"
            : null;

    private static string? CriterionOfSquares(JobSpec spec) =>
        IsGiven(JobOptions.Select.Criterion, spec)
        && OptionChecks.Criterion(spec) is var criterion
        && !Penalties.Criteria.Contains(criterion)
            ? $"--criterion {criterion.Key()}"
            : null;
}
