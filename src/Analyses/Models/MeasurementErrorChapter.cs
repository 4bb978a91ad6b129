using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.MeasurementError;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>The coefficients under the stated errors, and as multiples of those errors are added.</summary>
internal sealed class MeasurementErrorChapter(
    JobContext job,
    MeasurementErrorResult result,
    CoefficientSensitivity[][] byLevel
)
{
    private const int MaxPlots = 4;
    private const string Guide =
        "The model was refitted with random errors of the stated size added to the predictors. "
        + "Errors already in the data have moved it the same way.";

    private readonly IReadOnlyList<Coefficient> plain = job.Fit.Coefficients;

    public Chapter Write()
    {
        double Move(int j) => Math.Abs(result.Coefficients[j].Mean - plain[j].Estimate) / plain[j].StdError;
        var slopes = Enumerable.Range(0, plain.Count).Skip(job.Model.Design.HasIntercept ? 1 : 0);
        int[] moved = [.. slopes.OrderByDescending(Move)];
        return new()
        {
            Findings = [Finding(moved[0])],
            Warnings = [.. Warnings()],
            Sections = [new("Measurement error", Guide, [Table(), .. moved.Take(MaxPlots).Select(PathPlot)])],
        };
    }

    private string Finding(int j)
    {
        var most = result.Coefficients[j];
        string corrected = double.IsNaN(most.Corrected)
            ? ""
            : $", and correcting for it gives {Prose.Number(most.Corrected)}";
        return $"Measurement error moves {most.Name} most: adding as much again takes it "
            + $"from {Prose.Number(plain[j].Estimate)} to {Prose.Number(most.Mean)} on average{corrected}.";
    }

    private IEnumerable<string> Warnings()
    {
        if (result.Simulations < ErrorSimulation.Draws)
            yield return "The time limit came after "
                + $"{Prose.Count(result.Simulations, "simulation")} of measurement error.";
        if (double.IsNaN(result.Coefficients[0].Corrected))
        {
            yield return "The stated errors vary as much as the predictors themselves, given each other, "
                + "so there are no corrected estimates. Check that they are standard deviations.";
        }
    }

    private Grid Table()
    {
        Cell[] Line(CoefficientSensitivity one, int j) =>
            [one.Name, one.Error, plain[j].Estimate, one.Corrected, one.Mean, one.Lower, one.Upper, one.SignChanges];
        return new Grid(
            "Coefficients under measurement error",
            ["Coefficient", "Error SD", "Estimate", "Corrected", "Mean with more", "Lower", "Upper", "Sign changes"],
            [.. result.Coefficients.Select(Line)]
        ).Summarized();
    }

    private Plot PathPlot(int j)
    {
        double[] levels = [0, .. ErrorSimulation.Levels];
        double[] Path(Func<CoefficientSensitivity, double> value) =>
            [plain[j].Estimate, .. byLevel.Select(level => value(level[j]))];
        var ends = new Dots([
            new(-1, result.Coefficients[j].Corrected, "corrected"),
            new(0, plain[j].Estimate, "estimate"),
        ]);
        return new Plot(
            $"{plain[j].Name} as error is added",
            "The mean and range of the refits. The point at −1 is the estimate corrected to no error.",
            "Error variance added, in multiples of the stated one",
            plain[j].Name,
            [
                new Band(levels, Path(one => one.Lower), Path(one => one.Upper)),
                new Curve(levels, Path(one => one.Mean)),
                ends,
            ]
        );
    }
}
