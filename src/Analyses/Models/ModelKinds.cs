using Influence.Analyses.Analyze;
using Influence.Analyses.Diagnose;
using Influence.Analyses.Fragility;
using Influence.Analyses.Generalised;
using Influence.Analyses.Input;
using Influence.Analyses.Instruments;
using Influence.Analyses.Select;
using Influence.Analyses.Subsets;
using Influence.Analyses.Sweep;
using Influence.Analyses.Transform;
using Influence.Analyses.TwoWay;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Numerics;
using Influence.Numerics.Generalised;
using Influence.Numerics.Robust;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Every kind of model, which of them a job asks for, and which options go with it.</summary>
internal static class ModelKinds
{
    private static readonly ModelKind LeastSquares = new(
        "least squares",
        new Dictionary<Command, AnalysesOf>
        {
            [Commands.Analyze] = AnalyzeCommand.Analyses,
            [Commands.Diagnose] = DiagnoseCommand.Analyses,
            [Commands.Sweep] = SweepCommand.Analyses,
            [Commands.Select] = SelectCommand.Analyses,
            [Commands.Subsets] = SubsetsCommand.Analyses,
            [Commands.Fragility] = FragilityCommand.Analyses,
            [Commands.Transform] = TransformCommand.Analyses,
            [Commands.TwoWay] = TwoWayCommand.Analyses,
        }
    )
    {
        IsLeastSquares = true,
        IsAlwaysExact = true,
        HasLevel = true,
        IsRandom = true,
        Takes = Additions.Effects | Additions.Errors | Additions.Groups,
    };

    private static ModelKind Instrumented =>
        LeastSquares with
        {
            Name = "instruments",
            Check = InstrumentedAnalysis.Check,
            IsLeastSquares = false,
            HasLevel = false,
            IsRandom = false,
            Takes = LeastSquares.Takes | Additions.Instruments,
        };

    private static ModelKind Nonlinear =>
        ModelKind.Diagnosed("--start", job => new NonlinearAnalysis(job)) with
        {
            Check = spec => NonlinearAnalysis.Start(spec),
        };

    private static ModelKind SeveralResponses =>
        ModelKind.Diagnosed("cbind()", job => new SeveralResponsesAnalysis(job)) with
        {
            IsAlwaysExact = true,
            HasLevel = true,
        };

    private static ModelKind MeasurementError =>
        new(
            "--measurement-error",
            new Dictionary<Command, AnalysesOf> { [Commands.Diagnose] = MeasurementErrorAnalysis.AfterTheUsual }
        )
        {
            Check = spec => MeasurementErrorAnalysis.Stated(spec),
            IsLeastSquares = true,
            IsAlwaysExact = true,
            HasLevel = true,
            IsRandom = true,
        };

    private static ModelKind[] Methods =>
        [
            ModelKind.Diagnosed("huber", job => new MEstimateAnalysis(job, Psi.Huber)),
            ModelKind.Diagnosed("andrews", job => new MEstimateAnalysis(job, Psi.Andrews)),
            Trimmed("lts", isMedian: false),
            Trimmed("lms", isMedian: true),
            ModelKind.Diagnosed("hull", job => new HullAnalysis(job)) with
            {
                Deletes = false,
            },
            Refitted("correlation", job => new CorrelationAnalysis(job)),
            Refitted("pca", job => new ComponentsAnalysis(job)),
            Refitted("discriminant", job => new DiscriminantAnalysis(job)),
            Refitted("em", job => new IncompleteAnalysis(job)),
        ];

    public static ModelKind Of(JobSpec spec) =>
        spec.Model switch
        {
            { Family: not null } when !MeansLeastSquares(spec) => GlmCommands.KindOf(spec.Model),
            { Start: not null } => Nonlinear,
            { Method: { } method } => Method(method),
            { MeasurementError: not null } => MeasurementError,
            _ when HasSeveralResponses(spec) => SeveralResponses,
            _ => FormulaParts.Split(spec.Formula).Instruments is null ? LeastSquares : Instrumented,
        };

    public static void Check(JobSpec spec, Command command)
    {
        var model = spec.Model;
        if (Choices(model) is [string first, string second, ..])
            throw new BadInputException($"{first} and {second} ask for different models. Pass one of them.");
        var kind = Of(spec);
        if (!kind.Supports.ContainsKey(command))
            throw Unsupported(command, kind.Name, kind.Supports.Keys);
        AppliedOptions.Check(spec, command, kind);
        CheckDetails(model);
        if (kind == LeastSquares && command != Commands.Diagnose && model.Exact)
            throw new BadInputException($"{command.Name} on least squares is always exact. Leave out --exact.");

        if (!kind.IsLeastSquares && LeastSquaresOptions(spec.Diagnose, kind) is [string refused, ..])
        {
            throw new BadInputException(
                $"{refused} is for least squares with one response, and does not apply with {kind.Name}. Leave it out."
            );
        }

        if (model.Exact && !kind.Deletes)
            throw new BadInputException(
                $"--exact does not apply with {kind.Name}, which deletes no rows in turn. Leave it out."
            );
        kind.Check(spec);
    }

    public static bool HasSeveralResponses(JobSpec spec) =>
        spec.Formula != ""
        && Formula.Sides(spec.Formula, InputSettings.ForModel(spec).Limits).Left
            is Call { Function: "cbind", Arguments.Count: > 1 };

    /// <summary>
    /// The Gaussian family is least squares, which has all the commands. Only diagnose reports it as a family.
    /// </summary>
    private static bool MeansLeastSquares(JobSpec spec) =>
        Is(spec.Model.Family, "gaussian") && spec.Model.Link is null && !Is(spec.Command, Commands.Diagnose.Name);

    private static ModelKind Trimmed(string name, bool isMedian) =>
        ModelKind.Diagnosed(name, job => new TrimmedAnalysis(job, isMedian)) with
        {
            Deletes = false,
            HasLevel = true,
            IsRandom = true,
        };

    private static ModelKind Refitted(string name, Func<JobContext, IAnalysis> create) =>
        ModelKind.Diagnosed(name, create) with
        {
            IsAlwaysExact = true,
        };

    private static ModelKind Method(string name)
    {
        var kind = OptionChecks.Choose("--method", name, Methods.Select(one => (one.Name, one)));
        return kind with { Name = $"--method {kind.Name}" };
    }

    private static BadInputException Unsupported(Command command, string what, IEnumerable<Command> supported)
    {
        bool takesFamilies = JobOptions.Model.Family.IsUsedBy(command.Name);
        string models = takesFamilies ? "and on --family binomial or poisson" : "only";
        return new(
            $"{command.Name} works on least squares {models}, and does not support {what}. "
                + $"For that, use {Prose.List(supported.Select(one => one.Name), "or")}."
        );
    }

    private static void CheckDetails(ModelOptions model)
    {
        bool isTunable = Is(model.Method, "huber") || Is(model.Method, "andrews");
        Needs(model.Link is null || model.Family is not null, "--link", "--family");
        Needs(
            model.Trials is null || Is(model.Family, "binomial") || Is(model.Family, "quasibinomial"),
            "--trials",
            "--family binomial"
        );
        Needs(model.Tuning is null || isTunable, "--tuning", "--method huber or --method andrews");
    }

    private static string[] Choices(ModelOptions model) =>
        Given(
            ("--family", model.Family is not null),
            ("--start", model.Start is not null),
            ("--method", model.Method is not null),
            ("--measurement-error", model.MeasurementError is not null)
        );

    /// <summary>The other models write every measure that they have, so <c>--measures all</c> is met.</summary>
    private static string[] LeastSquaresOptions(DiagnoseOptions options, ModelKind kind) =>
        Given(
            (
                "--measures",
                !kind.Takes.HasFlag(Additions.Instruments) && options.Measures.Any(name => !Is(name, "all"))
            ),
            ("--focus", options.Focus.Count > 0),
            ("--predict", options.Predict.Count > 0),
            ("--downweight", options.Downweight.Count > 0)
        );

    private static string[] Given(params (string Name, bool IsGiven)[] options) =>
        [.. options.Where(option => option.IsGiven).Select(option => option.Name)];

    private static bool Is(string? given, string name) => name.Equals(given, StringComparison.OrdinalIgnoreCase);

    private static void Needs(bool holds, string option, string other)
    {
        if (!holds)
            throw new BadInputException($"{option} needs {other}. Add that, or leave {option} out.");
    }
}
