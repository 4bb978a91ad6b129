using Influence.Analyses.Analyze;
using Influence.Analyses.Fragility;
using Influence.Analyses.Input;
using Influence.Analyses.Models;
using Influence.Analyses.Select;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Models;
using Influence.Numerics;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Generalised;
using Influence.Numerics.Selection.Likelihood;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>What each command runs on a generalised linear model, and the options that mean nothing there.</summary>
internal static class GlmCommands
{
    /// <summary>The searches rank by likelihood and test by z, which needs a known dispersion.</summary>
    public static ModelKind KindOf(ModelOptions options)
    {
        var (family, link) = GlmInput.Choose(options);
        Dictionary<Command, AnalysesOf> supports = new()
        {
            [Commands.Diagnose] = job => [new GlmAnalysis(job, FittedGlm.Of(job))],
        };
        ModelKind kind = new($"--family {family.Name}", supports)
        {
            Check = Check,
            Takes = Additions.Errors,
            Link = link,
        };
        if (family != Family.Binomial && family != Family.Poisson)
            return kind;
        supports[Commands.Analyze] = Analyze;
        supports[Commands.Select] = job => OverSubmodels(job, space => new GlmSelectAnalysis(job, space, false));
        supports[Commands.Sweep] = job => OverSubmodels(job, space => new GlmSweepAnalysis(job, space));
        supports[Commands.Subsets] = Subsets;
        supports[Commands.Fragility] = Fragility;
        return kind with { Takes = Additions.Errors | Additions.Groups };
    }

    /// <summary>What R's AIC and BIC add to the deviance and the penalty.</summary>
    public static double Saturated(JobContext job, GlmProblem problem)
    {
        bool hasTrials = job.Spec.Model.Trials is not null || job.Model.Responses.Count > 1;
        return Penalties.Saturated(problem, hasTrials ? job.Model.Design.Weights : null);
    }

    private static IAnalysis[] Analyze(JobContext job)
    {
        var fitted = FittedGlm.Of(job);
        int[] sizes = job.Model.Groups is null ? [2, 3] : [1, 2, 3];
        int units = job.Model.Groups?.Count ?? fitted.Glm.RowCount;
        IAnalysis Choice()
        {
            if (GlmSpace.Obstacle(fitted.Glm.Names.Length) is { } obstacle)
                return new SkippedAnalysis("The choice of a model", obstacle);
            if (job.Model.Statuses.Contains(RowStatus.Separated))
            {
                const string Reason = "It needs the levels that were left out, which select and sweep keep.";
                return new SkippedAnalysis("The choice of a model", Reason);
            }

            var space = new GlmSpace(fitted.Input.Problem, SelectCommand.Settings(job));
            return new ChoiceOfModel(
                new GlmSelectAnalysis(job, space, isBrief: true),
                new GlmSweepAnalysis(job, space)
            );
        }

        IAnalysis[] parts =
        [
            new GlmAnalysis(job, fitted),
            new GlmSetsAnalysis(job, fitted, Array.FindAll(sizes, size => size < units), isBrief: true),
            Choice(),
        ];
        var conclusions = new GlmConclusions(fitted.Glm, fitted.Refits, fitted.Tests, job.Spec.Alpha, job.Model.Groups);
        return [new FirstLook(job, parts, conclusions)];
    }

    private static IAnalysis[] OverSubmodels(JobContext job, Func<GlmSpace, IAnalysis> create)
    {
        var input = FittedGlm.Read(job, keepsEveryLevel: true);
        double[] response = input.Problem.Design.Response;
        bool isEverywhereSeparated =
            input.Problem.Design.HasIntercept
            && input.Problem.Family.Side(response[0]) != 0
            && Array.TrueForAll(response, y => y == response[0]);
        if (isEverywhereSeparated)
            throw new BadInputException("The response is constant, so every model fits it equally well.");
        return [FittedGlm.OrLimit(job, input), create(new(input.Problem, SelectCommand.Settings(job)))];
    }

    private static IAnalysis[] Subsets(JobContext job)
    {
        var fitted = FittedGlm.Of(job);
        int[] sizes = [.. job.Spec.Subsets.Sizes.Distinct().Order()];
        int units = job.Model.Groups?.Count ?? fitted.Glm.RowCount;
        OptionChecks.Require(sizes[^1] < units, "--size", sizes[^1], $"fewer than the {job.Units.All}");
        return [fitted, new GlmSetsAnalysis(job, fitted, sizes, isBrief: false)];
    }

    private static IAnalysis[] Fragility(JobContext job)
    {
        var fitted = FittedGlm.Of(job);
        var settings = FragilityCommand.Settings(job);
        var claim = new Claim(new GlmCoefficient(fitted.Glm, fitted.Refits, settings.Coefficient), settings);
        var full = fitted.Tests.First(test => test.Name == settings.Coefficient);
        return
        [
            fitted,
            new FragilityAnalysis(job, new(settings, full, double.PositiveInfinity), new UnitSearch(claim)),
        ];
    }

    private static void Check(JobSpec spec)
    {
        var command = Commands.Find(spec.Command);
        bool IsGiven(JobOption option) => option.IsUsedBy(command.Name) && option.IsSet(spec);
        if (IsGiven(JobOptions.Select.Criterion) && !Penalties.Criteria.Contains(OptionChecks.Criterion(spec)))
        {
            string criteria = Prose.List(Penalties.Criteria.Select(criterion => criterion.Key()), "or");
            throw new BadInputException(
                $"--criterion {OptionChecks.Criterion(spec).Key()} is for least squares. With --family, use {criteria}."
            );
        }

        if (IsGiven(JobOptions.Subsets.Measure) && !GlmSetsAnalysis.IsAskedFor(spec))
        {
            throw new BadInputException(
                $"--measure {spec.Subsets.Measure} is for least squares. "
                    + $"With --family, sets are ranked by {GlmSetsAnalysis.Measure}."
            );
        }

        if (command == Commands.Diagnose && spec.DeleteBy is not null)
            throw new BadInputException("With --family, diagnose deletes rows. For groups, use subsets --size 1.");
        JobOption[] ofLeastSquares =
        [
            .. JobOptions.Sweep.Group.Options,
            JobOptions.Select.Folds,
            JobOptions.Select.HoldOut,
            JobOptions.Subsets.Minimal,
            JobOptions.Subsets.Stepwise,
        ];
        if (Array.Find(ofLeastSquares, IsGiven) is { } refused)
        {
            throw new BadInputException(
                $"{refused.Flag} is for least squares, and does not apply with --family. Leave it out."
            );
        }
    }
}
