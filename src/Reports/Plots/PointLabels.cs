using System.Net;
using OxyPlot;

namespace Influence.Reports.Plots;

internal static class PointLabels
{
    public const int Most = 12;

    private const double FontSize = 11;
    private const double Gap = 6;

    /// <summary>Writes each label on the first side of its point where it hits no other, and leaves it to hovering where there is none.</summary>
    public static void Draw(SvgCanvas canvas, OxyRect area, IReadOnlyList<(ScreenPoint Point, string Text)> labels)
    {
        List<OxyRect> taken = [.. labels.Select(label => new OxyRect(label.Point.X - 3, label.Point.Y - 3, 6, 6))];
        foreach (var (point, text) in labels)
        {
            double width = SvgCanvas.Width(text, FontSize);
            OxyRect At(double left, double top) => new(point.X + left, point.Y + top, width, FontSize);
            OxyRect[] sides = [At(Gap, -FontSize / 2), At(-Gap - width, -FontSize / 2), At(-width / 2, -Gap - FontSize), At(-width / 2, Gap), At(Gap / 2, -Gap - FontSize), At(-width, Gap)];
            foreach (var box in sides.Where(box => Fits(box, area) && !taken.Exists(other => Overlap(box, other))).Take(1))
            {
                taken.Add(box);
                bool leftward = box.Right <= point.X;
                canvas.Raw($"<text class=\"label\" x=\"{SvgCanvas.Number(leftward ? box.Right : box.Left)}\" y=\"{SvgCanvas.Number(box.Bottom - 1.5)}\""
                    + $"{(leftward ? " text-anchor=\"end\"" : "")}>{WebUtility.HtmlEncode(text)}</text>");
            }
        }
    }

    private static bool Fits(OxyRect box, OxyRect area) => box.Left >= area.Left && box.Right <= area.Right && box.Top >= area.Top - Gap && box.Bottom <= area.Bottom + Gap;

    private static bool Overlap(OxyRect a, OxyRect b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;
}
