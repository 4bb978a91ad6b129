using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Multivariate;
using Influence.Numerics.Robust;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>Convex-hull peeling of two variables: the outer layers are candidates for joint influence.</summary>
internal sealed class HullAnalysis : IAnalysis
{
    private const int LeastPeeled = 100;
    private const int LayersDrawn = 4;

    private readonly JobContext job;
    private readonly (string Name, double[] Values) x;
    private readonly (string Name, double[] Values) y;

    public HullAnalysis(JobContext job) => (this.job, (x, y)) = (job, ModelInput.Pair(job));

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (layers, depth) = Peel(cancellation);
        var sheet = new RowSheet(job).With("layer", row => depth[row]).WithFlag("hull", row => depth[row] == 1);
        double correlation = Moments.Of([x.Values, y.Values], job.Model.Design.Weights).Correlation(0, 1);
        var model = new ModelResult
        {
            Kind = "hull",
            Correlation = correlation,
            Layers = [.. layers.Select(layer => layer.Result)],
        };
        var peeling = new ReportPart(new JobResult { Model = model }, Write(layers, correlation, sheet));
        return ReportPart.Join(new FitAnalysis(job).Conclude(), peeling);
    }

    /// <summary>The listed layers, and each row's layer from 1.</summary>
    private (List<Layer> Listed, double[] Depth) Peel(CancellationToken cancellation)
    {
        double[] depth = Array.ConvertAll(x.Values, _ => double.NaN);
        List<Layer> listed = [];
        foreach (
            var (index, corners) in HullPeeling.Layers(x.Values, y.Values).Take(Math.Max(LeastPeeled, job.Top)).Index()
        )
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(corners, row => depth[row] = index + 1);
            if (index >= job.Top)
                continue;
            int[] left = [.. Enumerable.Range(0, depth.Length).Where(row => double.IsNaN(depth[row]))];
            var inside = new Moments([x.Values, y.Values], job.Model.Design.Weights, left);
            var result = new HullLayer
            {
                Rows = job.RowNumbers(corners.Order()),
                Correlation = inside.Correlation(0, 1),
                Slope = inside.Scatter[0][1] / inside.Scatter[0][0],
            };
            listed.Add(new(corners, left.Length, result));
        }

        return (listed, depth);
    }

    private Chapter Write(List<Layer> layers, double correlation, RowSheet sheet)
    {
        static string Caption(int index) => $"layer {index + 1}";
        Curve Outline(Layer layer, int index)
        {
            double[] Around(double[] values) => [.. layer.Corners.Append(layer.Corners[0]).Select(row => values[row])];
            return new(Around(x.Values), Around(y.Values)) { Series = index, Legend = Caption(index) };
        }

        Cell[] Line(Layer layer, int index) =>
            [
                index + 1,
                layer.RowsLeft,
                layer.Result.Correlation,
                layer.Result.Slope,
                job.NumberedCell(layer.Result.Rows),
            ];
        string[] headings = ["Layer", "Rows left", "Correlation", "Slope", "Rows peeled"];
        var table = new Grid("What is left as each layer is peeled", headings, [.. layers.Select(Line)]);
        var plot = new Plot(
            "The outer layers",
            "A hull that is far larger than the next is stretched by outliers.",
            x.Name,
            y.Name,
            [.. layers.Take(LayersDrawn).Select(Outline), new RowPoints(row => x.Values[row], row => y.Values[row])]
        );
        int[] outer = sheet.Flagged("hull");
        string change = $"from {Prose.Number(correlation)} to {Prose.Number(layers[0].Result.Correlation)}";
        const string Guide = "Each layer is the hull of the rows that the outer layers left.";
        return new()
        {
            Findings = [$"The outer hull is {job.NameRows(outer)}. Peeling it takes the correlation {change}."],
            Sections = [new("Convex hulls", Guide, [table.Summarized(), plot])],
            FlaggedRows = outer,
            Attachments = sheet.PerRowFile(),
        };
    }

    private sealed record Layer(int[] Corners, int RowsLeft, HullLayer Result);
}
