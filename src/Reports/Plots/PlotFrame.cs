using System.Globalization;
using Influence.Reports.Documents;
using OxyPlot;
using OxyPlot.Axes;

namespace Influence.Reports.Plots;

/// <summary>A plot's axes: their ranges before it is laid out, and where a value falls afterwards.</summary>
internal sealed class PlotFrame
{
    private const double Padding = 0.05;
    private const double WideTickRoom = 76;
    private const double UsualWidth = 300;
    private const int LongestTitle = 44;
    private const int LongestCategory = 12;

    private readonly Extent across = new();
    private readonly Extent up = new();
    private readonly LinearAxis horizontal = new() { Position = AxisPosition.Bottom, IntervalLength = 48 };
    private readonly LinearAxis vertical = new() { Position = AxisPosition.Left, IntervalLength = 32 };

    public PlotModel Model { get; } = NewModel();

    public OxyRect Area => Model.PlotArea;

    public static PlotModel NewModel() =>
        new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = SvgCanvas.FontSize,
            PlotAreaBorderColor = Palette.Frame,
            Padding = new OxyThickness(4, 6, 14, 2),
        };

    public void Include(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys)
    {
        across.Include(xs);
        up.Include(ys);
    }

    /// <summary>Fixes the axes around all that was included.</summary>
    public void Fit(PlotAxis x, PlotAxis y)
    {
        Fit(horizontal, x, across);
        Fit(vertical, y, up);
    }

    /// <summary>
    /// Where a point is drawn: on the frame if it is infinite, and at NaN if it is undefined or out of range.
    /// </summary>
    public ScreenPoint Place(double x, double y)
    {
        static double Bring(double value, LinearAxis axis) =>
            double.IsInfinity(value) ? Math.Clamp(value, axis.Minimum, axis.Maximum)
            : value >= axis.Minimum && value <= axis.Maximum ? value
            : double.NaN;
        (x, y) = (Bring(x, horizontal), Bring(y, vertical));
        return double.IsNaN(x + y)
            ? ScreenPoint.Undefined
            : new ScreenPoint(horizontal.Transform(x), vertical.Transform(y));
    }

    /// <summary>The ends of a straight line across the plot.</summary>
    public DataPoint[] Across(Rule rule)
    {
        DataPoint At(double x) => new(x, rule.Intercept + (rule.Slope * x));
        return [At(horizontal.Minimum), At(horizontal.Maximum)];
    }

    public DataPoint[] Upward(VerticalRule rule) => [new(rule.X, vertical.Minimum), new(rule.X, vertical.Maximum)];

    private void Fit(LinearAxis axis, PlotAxis spec, Extent extent)
    {
        double low = spec.Minimum ?? extent.Low,
            high = spec.Maximum ?? extent.High;
        (low, high) = double.IsFinite(low) && double.IsFinite(high) ? (low, Math.Max(low, high)) : (0, 1);
        double size = Math.Max(Math.Abs(low), Math.Abs(high)),
            pad = high - low > 1e-10 * size ? Padding * (high - low)
            : spec.Whole ? 1
            : size > 0 ? size / 10
            : 1;
        pad = spec.Categories is null ? pad : 0.4;
        (axis.Minimum, axis.Maximum) = (low - pad, high + pad);
        axis.Title = SvgCanvas.Literal(Prose.Shorten(spec.Title, axis == vertical ? LongestTitle - 8 : LongestTitle));
        (axis.AxisTitleDistance, axis.TitleClippingLength) = (6, 1);
        axis.TickStyle = TickStyle.None;
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Palette.Grid);
        axis.MinimumMajorStep = spec.Whole || spec.Categories is not null ? 1 : 0;
        axis.MinorTickSize = 0;
        if (spec.Categories is { } categories)
            axis.MajorStep = axis.MinorStep = CategoryStep(categories);
        if (axis == horizontal && (size >= 1e4 || high - low < size / 100))
            axis.IntervalLength = WideTickRoom;
        axis.LabelFormatter = value =>
            spec.Categories is { } names ? Category(names, value) : Tick(value, axis.ActualMajorStep, size);
        Model.Axes.Add(axis);
    }

    private static string Category(IReadOnlyList<string> names, double position) =>
        SvgCanvas.Literal(Prose.Shorten(names.ElementAtOrDefault((int)Math.Round(position)) ?? "", LongestCategory));

    /// <summary>How many categories go by between one that is named and the next, so that no two names touch.</summary>
    private static double CategoryStep(IReadOnlyList<string> categories)
    {
        double[] widths = [.. categories.Select(name => SvgCanvas.Width(Prose.Shorten(name, LongestCategory)))];
        double spacing = widths.Zip(widths.Skip(1), (left, right) => (left + right) / 2).DefaultIfEmpty().Max();
        return Math.Max(1, Math.Ceiling(widths.Length * spacing / UsualWidth));
    }

    /// <summary>A tick's value with just the digits that tell it from its neighbours.</summary>
    private static string Tick(double value, double step, double size)
    {
        if (Math.Abs(value) < step / 2)
            return "0";
        string format =
            size is >= 1e7 or < 1e-3 && step > size / 100
                ? "0.##e0"
                : "#,0." + new string('#', Math.Clamp(1 - (int)Math.Floor(Math.Log10(step)), 0, 15));
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    private sealed class Extent
    {
        public double Low { get; private set; } = double.PositiveInfinity;

        public double High { get; private set; } = double.NegativeInfinity;

        public void Include(ReadOnlySpan<double> values)
        {
            var (low, high) = (Low, High);
            foreach (double value in values)
            {
                if (double.IsFinite(value))
                    (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
            }

            (Low, High) = (low, high);
        }
    }
}
