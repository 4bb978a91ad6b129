using System.Net;
using System.Text;
using Influence.Reports.Documents;

namespace Influence.Reports.Html;

/// <summary>report.html: one file that needs nothing else.</summary>
internal static class Page
{
    public static string Render(Report report)
    {
        var html = new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        html.Append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        Element(html, "title", $"Influence: {report.Title}");
        html.Append("<style>\n").Append(Asset("report.css")).Append("</style>\n</head>\n<body>\n<main>\n");
        Element(html, "h1", $"Influence: {report.Title}");
        List(html, "Findings", "findings", report.Findings);
        List(html, "Warnings", "warnings", report.Warnings);
        foreach (var section in report.Sections)
        {
            html.Append("<section>\n");
            Element(html, "h2", section.Heading);
            Element(html, "p", section.Guide, " class=\"guide\"");
            foreach (var block in section.Blocks)
            {
                if (block is Paragraph paragraph)
                    Element(html, "p", paragraph.Text);
                else if (block is Grid { Rows.Count: > 0 } grid)
                    Table(html, grid);
            }

            html.Append("</section>\n");
        }

        return html.Append("</main>\n</body>\n</html>\n").ToString();
    }

    private static void List(StringBuilder html, string heading, string style, List<string> items)
    {
        if (items.Count == 0)
            return;
        html.Append("<section class=\"").Append(style).Append("\">\n");
        Element(html, "h2", heading);
        html.Append("<ul>\n");
        items.ForEach(item => Element(html, "li", item));
        html.Append("</ul>\n</section>\n");
    }

    private static void Table(StringBuilder html, Grid grid)
    {
        string[] styles = [.. grid.Headings.Select((_, column) => grid.IsNumeric(column) ? " class=\"number\"" : "")];
        html.Append("<div class=\"scroll\"><table>\n");
        Element(html, "caption", grid.Caption);
        html.Append("<thead><tr>");
        for (int column = 0; column < styles.Length; column++)
            Element(html, "th", grid.Headings[column], styles[column]);
        html.Append("</tr></thead>\n<tbody>\n");
        foreach (var row in grid.Rows)
        {
            html.Append("<tr>");
            for (int column = 0; column < styles.Length; column++)
                Element(html, "td", row[column].Text, styles[column]);
            html.Append("</tr>\n");
        }

        html.Append("</tbody>\n</table></div>\n");
    }

    private static void Element(StringBuilder html, string tag, string text, string attributes = "") =>
        html.Append('<').Append(tag).Append(attributes).Append('>').Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append('>');

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(typeof(Page), name) ?? throw new FileNotFoundException(name));
        return reader.ReadToEnd();
    }
}
