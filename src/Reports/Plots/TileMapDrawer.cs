using System.Net;
using Influence.Reports.Documents;
using OxyPlot;
using OxyPlot.Axes;

namespace Influence.Reports.Plots;

internal static class TileMapDrawer
{
    private const int LongestName = 24;
    private const double TileHeight = 16;
    private const double PlotWidth = 380;
    private const double RootHalf = 0.71;

    public static Figure Draw(TileMap map)
    {
        string[] lines = Names(map.Lines),
            columns = Names(map.Columns);
        double side = lines.Max(name => SvgCanvas.Width(name)) + 10,
            widest = columns.Max(name => SvgCanvas.Width(name));
        double tileWidth = Math.Clamp((PlotWidth - side - 8) / columns.Length, 17, 56);
        bool slanted = widest > tileWidth - 1;
        double Overhang(string name, int index) => (RootHalf * SvgCanvas.Width(name)) - (index * tileWidth);
        if (slanted)
            side = Math.Max(side, columns.Select(Overhang).Max());
        double foot = (slanted ? (RootHalf * widest) + 18 : 22) + (map.ColumnsTitle is null ? 0 : 20);

        var model = PlotFrame.NewModel();
        (model.Padding, model.PlotMargins) = (new OxyThickness(0), new OxyThickness(side, 4, 4, foot));
        LinearAxis down = Axis(AxisPosition.Left, lines),
            across = Axis(AxisPosition.Bottom, columns);
        (down.StartPosition, down.EndPosition) = (1, 0);
        (across.Angle, across.Title) = (slanted ? -45 : 0, map.ColumnsTitle);
        model.Axes.Add(down);
        model.Axes.Add(across);

        Tile[] tiles = [.. Tiles(map).Where(tile => !double.IsNaN(tile.Value))];
        double full = tiles
            .Select(tile => Math.Abs(tile.Value))
            .Where(double.IsFinite)
            .Append(Math.Max(map.LeastFullScale, double.Epsilon))
            .Max();
        var canvas = new SvgCanvas();
        string size = $"width=\"{SvgCanvas.Number(tileWidth - 1)}\" height=\"{SvgCanvas.Number(TileHeight - 1)}\"";
        void DrawTile(Tile tile)
        {
            string left = SvgCanvas.Number(across.Transform(tile.Column - 0.5) + 0.5);
            string top = SvgCanvas.Number(down.Transform(tile.Line - 0.5) + 0.5);
            string fill = SvgCanvas.Colour(Palette.Diverging(tile.Value / full));
            canvas.Raw($"<rect x=\"{left}\" y=\"{top}\" {size} fill=\"{fill}\" {Hover(map, tile)}/>");
        }

        model.Annotations.Add(new CanvasLayer(() => Array.ForEach(tiles, DrawTile)));

        double width = side + 4 + (tileWidth * columns.Length);
        string svg = canvas.Render(model, width, 4 + foot + (TileHeight * lines.Length), $"{map.Title}. {map.Reading}");
        bool signed = Array.Exists(tiles, tile => tile.Value < 0);
        string key = map.ValueName is null ? "" : Key(map.ValueName, full, signed);
        return new Figure(map.Title, svg, key, map.Reading, Wide: width > 1.2 * PlotWidth);
    }

    private static IEnumerable<Tile> Tiles(TileMap map) =>
        from line in Enumerable.Range(0, map.Lines.Count)
        from column in Enumerable.Range(0, map.Columns.Count)
        select new Tile(line, column, map.Values[line][column]);

    private static string Hover(TileMap map, Tile tile)
    {
        var (line, column) = (map.Lines[tile.Line], map.Columns[tile.Column]);
        string value = map.ValueName is null ? "" : $": {map.ValueName} {Prose.Number(tile.Value)}";
        return SvgCanvas.Hover($"{Describe(line)}, {Describe(column)}{value}", [.. line.Rows.Union(column.Rows)]);
    }

    private static string[] Names(IEnumerable<Cell> cells) =>
        [.. cells.Select(cell => SvgCanvas.Literal(Prose.Shorten(cell.Text, LongestName)))];

    private static string Describe(Cell cell) => cell.Rows.Count > 0 ? $"row {cell.Text}" : cell.Text;

    private static LinearAxis Axis(AxisPosition position, string[] names) =>
        new()
        {
            Position = position,
            Minimum = -0.5,
            Maximum = names.Length - 0.5,
            MajorStep = 1,
            MinorStep = 1,
            TickStyle = TickStyle.None,
            LabelFormatter = value => names.ElementAtOrDefault((int)Math.Round(value)) ?? "",
        };

    private static string Key(string name, double full, bool signed)
    {
        string Entry(double share)
        {
            string fill = SvgCanvas.Colour(Palette.Diverging(share));
            string swatch = $"<rect width=\"12\" height=\"10\" fill=\"{fill}\"/>";
            string value = Prose.Number(share * full);
            return $"<span><svg width=\"12\" height=\"10\" aria-hidden=\"true\">{swatch}</svg> {value}</span>";
        }

        double[] shares = signed ? [-1, 0, 1] : [0, 0.5, 1];
        return $"<span>{WebUtility.HtmlEncode(name)}</span>{string.Concat(shares.Select(Entry))}";
    }

    private readonly record struct Tile(int Line, int Column, double Value);
}
