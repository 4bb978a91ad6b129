using Influence.Analyses.Generalised;
using Influence.Analyses.Input;
using Influence.Analyses.Instruments;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Numerics;
using Influence.Numerics.Generalised;
using Influence.Numerics.Robust;

namespace Influence.Analyses.Models;

/// <summary>Every kind of model with what it lacks and why, and which of them a job asks for.</summary>
internal static class ModelKinds
{
    private static readonly Ability[] OfRegression =
    [
        Ability.Coefficients,
        Ability.Scores,
        Ability.HatMatrix,
        Ability.Criterion,
        Ability.Effects,
    ];

    private static readonly ModelKind LeastSquares = new ModelKind("least squares", job => new LeastSquaresModel(job))
    {
        IsAlwaysExact = true,
        HasLevel = true,
        IsRandom = true,
    }.With(Ability.LeastSquares);

    private static ModelKind Instrumented =>
        new ModelKind("instruments", LeastSquares.Fit) { Check = InstrumentedAnalysis.Check, IsAlwaysExact = true }
            .With(Ability.Instruments)
            .Lacking(
                "That is for ordinary least squares, and the second stage has other residuals.",
                Ability.LeastSquares
            )
            .Lacking("With instruments, a fit minimises no loss that a criterion could compare.", Ability.Criterion);

    private static ModelKind Nonlinear =>
        new ModelKind("--start", NonlinearModel.Of) { Check = spec => NonlinearModel.Start(spec) }.Lacking(
            "A nonlinear expression is no sum of terms, to which one could be added or from which left out.",
            Ability.Criterion,
            Ability.Effects
        );

    private static ModelKind SeveralResponses =>
        new ModelKind("cbind()", job => new SeveralResponsesAnalysis(job))
        {
            IsAlwaysExact = true,
            HasLevel = true,
        }.Lacking("Each response has the coefficients and tests of its own fit. Run one at a time.", OfRegression);

    private static ModelKind MeasurementError =>
        (LeastSquares with { Name = "--measurement-error", Check = spec => MeasurementErrorAnalysis.Stated(spec) })
            .Lacking(
                "It adds a simulation to diagnose, and the model is still least squares. Leave it out.",
                Ability.Searches,
                Ability.Coefficients,
                Ability.Criterion
            )
            .Lacking(
                "Its correction takes the errors' variance out of every column of X′X. "
                    + "Write each effect as a term, with factor().",
                Ability.Effects
            );

    private static ModelKind[] Methods =>
        [
            MEstimate("huber", Psi.Huber),
            MEstimate("andrews", Psi.Andrews),
            Trimmed("lts", isMedian: false),
            Trimmed("lms", isMedian: true),
            Unrefitted("hull", job => new HullAnalysis(job), "Peeling orders the rows, and estimates nothing."),
            Refitted("correlation", job => new CorrelationAnalysis(job))
                .Lacking(
                    "A correlation has the sign and the test of the slope in y ~ x. Leave out --method.",
                    OfRegression
                ),
            Refitted("pca", job => new ComponentsAnalysis(job))
                .Lacking("Components have no response, and their signs are arbitrary.", OfRegression),
            Refitted("discriminant", job => new DiscriminantAnalysis(job))
                .Lacking(
                    "A discriminant is proportional to the slopes of least squares on groups coded 0 and 1. Fit that.",
                    OfRegression
                ),
            Refitted("em", job => new IncompleteAnalysis(job))
                .Lacking(
                    "Its likelihood is the normal one of all its variables, and not of a response given terms.",
                    OfRegression
                )
                .With(Ability.Coefficients),
        ];

    /// <summary>One of each, and each family with each of its links.</summary>
    public static IEnumerable<ModelKind> All =>
        [
            LeastSquares,
            Instrumented,
            .. Family.All.SelectMany(family => family.Links, Generalised),
            Nonlinear,
            .. Methods.Select(kind => Method(kind.Name)),
            SeveralResponses,
            MeasurementError,
        ];

    public static ModelKind Of(JobSpec spec) =>
        spec.Model switch
        {
            { Family: not null } when !MeansLeastSquares(spec) => Generalised(spec.Model),
            { Start: not null } => Nonlinear,
            { Method: { } method } => Method(method),
            { MeasurementError: not null } => MeasurementError,
            _ when HasSeveralResponses(spec) => SeveralResponses,
            _ => FormulaParts.Split(spec.Formula).Instruments is null ? LeastSquares : Instrumented,
        };

    /// <summary>Refuses options that ask for two models, or for a detail of one that is not asked for.</summary>
    public static void Check(JobSpec spec)
    {
        var model = spec.Model;
        JobOption[] choices =
        [
            JobOptions.Model.Family,
            JobOptions.Model.Start,
            JobOptions.Model.Method,
            JobOptions.Model.MeasurementError,
        ];
        if (Array.FindAll(choices, option => option.IsSet(spec)) is [var first, var second, ..])
            throw new BadInputException($"{first.Flag} and {second.Flag} ask for different models. Pass one of them.");
        Needs(model.Link is null || model.Family is not null, "--link", "--family");
        Needs(
            model.Trials is null || Is(model.Family, "binomial") || Is(model.Family, "quasibinomial"),
            "--trials",
            "--family binomial"
        );
        Needs(
            model.Tuning is null || Is(model.Method, "huber") || Is(model.Method, "andrews"),
            "--tuning",
            "--method huber or --method andrews"
        );
    }

    public static bool HasSeveralResponses(JobSpec spec) =>
        spec.Formula != ""
        && Formula.Sides(spec.Formula, InputSettings.ForModel(spec).Limits).Left
            is Call { Function: "cbind", Arguments.Count: > 1 };

    /// <summary>
    /// The Gaussian family is least squares, which has the most. Only diagnose reports it as a family.
    /// </summary>
    private static bool MeansLeastSquares(JobSpec spec) =>
        Is(spec.Model.Family, "gaussian")
        && (spec.Model.Link is null || Is(spec.Model.Link, "identity"))
        && !Is(spec.Command, Commands.Diagnose.Name);

    private static ModelKind Generalised(ModelOptions options)
    {
        var (family, link) = GlmInput.Choose(options);
        return Generalised(family, link);
    }

    private static ModelKind Generalised(Family family, Numerics.Generalised.Link link)
    {
        var kind = new ModelKind($"--family {family.Name}", GlmModel.Of) { Link = link }.With(Ability.Deviance);
        return !family.IsConvex(link)
                ? (kind with { Name = $"{kind.Name} --link {link.Name}" }).Lacking(
                    "Its deviance can have several minima, so no fit bounds another. Use the family's usual link.",
                    Ability.Criterion
                )
            : family.Likelihood is null && family != Family.Gaussian
                ? kind.Lacking(
                    "A quasi family has no likelihood for a criterion to compare. "
                        + "Use the family that it is named after.",
                    Ability.Criterion
                )
            : kind;
    }

    private static ModelKind MEstimate(string name, Psi psi) =>
        new ModelKind(name, job => MEstimateModel.Of(job, psi))
            .Lacking("Each fit finds its own scale, so the losses of two cannot be compared.", Ability.Criterion)
            .Lacking(
                "Its fit is no projection, so it has no leverages to correct for. Use hc0, hc1, cr1 or cr3.",
                Ability.HatMatrix
            )
            .Lacking(
                "A level whose rows are all outliers has no curvature, and so cannot be taken out. "
                    + "Write each effect as a term, with factor().",
                Ability.Effects
            );

    private static ModelKind Trimmed(string name, bool isMedian) =>
        Unrefitted(
            name,
            job => new TrimmedAnalysis(job, isMedian),
            "Its estimate comes from a random search of the rows, so no refit is exact."
        ) with
        {
            HasLevel = true,
            IsRandom = true,
        };

    private static ModelKind Unrefitted(string name, Func<JobContext, IAnalysis> create, string reason) =>
        new ModelKind(name, job => new DiagnosedModel(job, create(job))).Lacking(
            reason,
            [Ability.Refits, .. OfRegression]
        );

    private static ModelKind Refitted(string name, Func<JobContext, JobModel> fit) =>
        new(name, fit) { IsAlwaysExact = true };

    private static ModelKind Method(string name)
    {
        var kind = OptionChecks.Choose("--method", name, Methods.Select(one => (one.Name, one)));
        return kind with { Name = $"--method {kind.Name}" };
    }

    private static bool Is(string? given, string name) => name.Equals(given, StringComparison.OrdinalIgnoreCase);

    private static void Needs(bool holds, string option, string other)
    {
        if (!holds)
            throw new BadInputException($"{option} needs {other}. Add that, or leave {option} out.");
    }
}
