using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Data.Expressions;
using Influence.Data.Models;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.MeasurementError;
using Influence.Numerics.Searching;
using MathNet.Numerics.Statistics;

namespace Influence.Analyses.Models;

/// <summary>What stated errors in the predictors do to the least-squares coefficients.</summary>
internal sealed class MeasurementErrorAnalysis : IAnalysis
{
    private const string Option = "--measurement-error";

    private readonly JobContext job;
    private readonly double[] deviations;
    private readonly ErrorSimulation simulation;
    private readonly Step<IndexRange, ErrorDraw[]> step;

    public MeasurementErrorAnalysis(JobContext job)
    {
        this.job = job;
        deviations = new double[job.Fit.Rank];
        foreach (var (name, deviation) in Stated(job.Spec))
            deviations[CoefficientOf(name)] = deviation;
        simulation = new(job.Fit, deviations, job.Spec.Seed);
        step = new("errors", "Simulating measurement error", () => simulation);
    }

    public IReadOnlyList<Pipeline> Pipelines => [Pipeline.Of(step, job.TimeLimit)];

    public static (string Name, double Value)[] Stated(JobSpec spec)
    {
        var errors = ModelInput.NamedNumbers(Option, spec.Model.MeasurementError ?? "", "age=0.5,dose=2");
        foreach (var (name, value) in errors)
            OptionChecks.Require(
                value is > 0 and < 1e100,
                $"{Option} for {Spelling.Quote(name)}",
                value,
                "a standard deviation above 0"
            );
        return errors;
    }

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var draws = outcomes.Of(step).State;
        double[] corrected = simulation.Corrected();
        CoefficientSensitivity[] AtLevel(double _, int level) =>
            Columns.Tabulate(corrected.Length, j =>
                Sensitivity(j, corrected[j], Array.ConvertAll(draws, draw => draw.Estimates[level][j]))
            );
        CoefficientSensitivity[][] byLevel = [.. ErrorSimulation.Levels.Select(AtLevel)];
        var stated = new MeasurementErrorResult
        {
            Simulations = draws.Length,
            Coefficients = byLevel[Array.IndexOf(ErrorSimulation.Levels, 1)],
        };
        var model = new ModelResult { Kind = "measurementError", MeasurementError = stated };
        return new(new JobResult { Model = model }, new MeasurementErrorChapter(job, stated, byLevel).Write());
    }

    private static IEnumerable<string> ColumnsIn(Term term) =>
        ExpressionParser.Parse(term.Name).Nodes().OfType<Name>().Select(name => name.Text);

    private CoefficientSensitivity Sensitivity(int j, double corrected, double[] estimates) =>
        new()
        {
            Name = job.Fit.Coefficients[j].Name,
            Error = deviations[j],
            Corrected = corrected,
            Mean = estimates.Mean(),
            StdDeviation = estimates.StandardDeviation(),
            Lower = estimates.QuantileCustom(job.Spec.Alpha / 2, QuantileDefinition.R7),
            Upper = estimates.QuantileCustom(1 - (job.Spec.Alpha / 2), QuantileDefinition.R7),
            SignChanges = (double)estimates.Count(value => value * job.Fit.Estimates[j] < 0) / estimates.Length,
        };

    private int CoefficientOf(string name)
    {
        var design = job.Model.Design;
        var term = design.Terms[TermLookup.Find(design, name)];
        if (
            job.Fit.CoefficientsOf(term) is not [int coefficient]
            || job.Fit.Coefficients[coefficient].Name != term.Name
        )
        {
            throw new BadInputException(
                $"{Option}: {Spelling.Quote(name)} is a factor, or is aliased. "
                    + "Name a numeric term that has a coefficient."
            );
        }

        bool Overlaps(Term other) => other != term && ColumnsIn(other).Intersect(ColumnsIn(term)).Any();
        if (design.Terms.FirstOrDefault(Overlaps) is not { } shared)
            return coefficient;
        throw new BadInputException(
            $"{Option}: the error in {Spelling.Quote(name)} would also be in {Spelling.Quote(shared.Name)}. "
                + "Use a formula in which its column enters one term."
        );
    }
}
