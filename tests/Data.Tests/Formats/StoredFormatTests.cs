using Influence.Data.Models;
using Influence.Data.Tables;

namespace Influence.Data.Tests.Formats;

/// <summary>Files of Stata, SPSS and R, as Fixtures/make.R writes them.</summary>
public class StoredFormatTests
{
    private const string Rows =
        "dose=1.5|-2||400 size=1|70000||-3 text=Höhe|b|b| grade=mid|low||high day=2024-01-03|1959-12-31||2024-01-03";
    private const string When = "when=2024-01-03 10:30:00|1999-01-01 00:00:01||2024-01-03 10:30:00";

    private static readonly string LongText =
        $"{string.Concat(Enumerable.Repeat("ab", 1100))}|short|short|{string.Concat(Enumerable.Repeat("xyz", 200))}";

    [Theory]
    [InlineData("haven-8.dta", false)]
    [InlineData("haven-12.dta", false)]
    [InlineData("haven-13.dta", true)]
    [InlineData("haven-14.dta", true)]
    [InlineData("haven-15.dta", true)]
    public void Stata_file_keeps_its_labels_dates_and_missing_values(string file, bool hasLongText)
    {
        var table = Read(file);
        Assert.Equal($"{Rows} {When} part=1|2|99|3{(hasLongText ? $" long_text={LongText}" : "")}", Written(table));
        Assert.Equal(["low", "mid", "high"], table.Find("grade", "").Text!.Values);
        Assert.Contains("--missing=99", table.Find("part", "").Note);
    }

    [Theory]
    [InlineData("foreign-6.dta")]
    [InlineData("foreign-7.dta")]
    [InlineData("foreign-10.dta")]
    public void Old_Stata_file_is_read_with_dates_as_the_bare_counts_that_it_holds(string file) =>
        Assert.Equal(Rows.Replace("2024-01-03", "23378").Replace("1959-12-31", "-1"), Written(Read(file)));

    [Fact]
    public void Data_table_is_a_data_frame() => Assert.Equal(Rows, Written(Read("data-table.rds")));

    [Theory]
    [InlineData("haven-none.sav")]
    [InlineData("haven-byte.sav")]
    [InlineData("haven-zsav.sav")]
    public void Spss_file_keeps_its_labels_dates_and_declared_missing_values(string file) =>
        Assert.Equal(
            $"{Rows} {When} a_long_name_for_text={LongText} sex=male|female||male town=Upper|Lower||Upper",
            Written(Read(file))
        );

    [Theory]
    [InlineData("durations.sav")]
    [InlineData("durations.rds")]
    public void Durations_are_seconds_and_as_levels_are_written_as_times(string file)
    {
        var table = Read(file);
        var model = ModelBuilder.Build(table, new("finish ~ age"));
        Assert.Equal([8625, 93600.5, -60], model.Responses[0].Values);
        var levels = ModelBuilder.Build(table, new("age ~ factor(finish)")).Factors[0].Item2.Levels;
        Assert.Equal(["-00:01:00", "02:23:45", "1.02:00:00.5000000"], levels);
        Assert.True(Read(file, new() { Missing = ["02:23:45"] }).Find("finish", "").IsMissing(0));
    }

    [Theory]
    [InlineData("gzip.rds")]
    [InlineData("bzip2.rds")]
    [InlineData("xz.rds")]
    [InlineData("version-2.rds")]
    public void R_file_keeps_its_classes_and_row_names(string file)
    {
        var table = Read(file);
        Assert.Equal(
            $"(row names)=Ann|Bob|Cy|Di {Rows} {When} ok=TRUE|FALSE||TRUE rank=NA|EU|EU|NA count=1|2|3|4 "
                + "digits=5|6|7|8 sorted=1|2|3|4 coded=no|yes||yes",
            Written(table)
        );
        Assert.Same(table.Columns[0], table.RowNames);
        Assert.True(table.Find("rank", "").IsOrdered);
        Assert.Equal(["yes", "no"], table.Find("coded", "").Text!.Values);
        Assert.Contains("\"lists\"", Assert.Single(table.Notes));
    }

    [Fact]
    public void Workspace_gives_its_data_frame_and_passes_over_code()
    {
        var table = Read("workspace.RData");
        Assert.Equal(Rows, Written(table));
        Assert.Contains("--sheet for another, such as \"other\"", Assert.Single(table.Notes));
        Assert.Equal("z=7|8 w=1|2", Written(Read("workspace.RData", new() { Sheet = "other" })));
    }

    [Theory]
    [InlineData("haven-14.dta")]
    [InlineData("haven-zsav.sav")]
    [InlineData("haven-byte.sav")]
    [InlineData("xz.rds")]
    [InlineData("duckdb-1.parquet")]
    public void Limits_and_cuts_are_refused(string file)
    {
        string Refusal(Limits limits) => Given.Refusal(() => Read(file, new() { Limits = limits }));
        Assert.Contains("--max-rows", Refusal(new() { Rows = 3 }));
        Assert.Contains("--max-columns", Refusal(new() { Columns = 3 }));
        Assert.Contains("--max-bytes", Refusal(new() { Bytes = 500 }));
        Given.Refusal(() => Given.Table(Given.Fixture(file)[..^40]));
    }

    [Theory]
    [InlineData("low", "mid|||high")]
    [InlineData("3", "mid|low||")]
    public void Labelled_value_can_be_declared_missing_by_label_or_code(string missing, string cells) =>
        Assert.Contains($"grade={cells} ", Written(Read("haven-14.dta", new() { Missing = [missing] })));

    [Fact]
    public void Sas_file_is_refused_by_name() => Assert.Contains("SAS transport", Given.Refusal(() => Read("sas.xpt")));

    [Fact]
    public void Zip_gives_its_one_table()
    {
        byte[] csv = [.. "y,x\n1,2"u8];
        Assert.Equal(
            "y=1 x=2",
            Given.Table(Given.Zip(("README.txt", csv), ("a/d.csv", csv), ("a/._d.csv", csv))).Show()
        );
        Assert.Equal(Written(Read("gzip.rds")), Written(Given.Table(Given.Zip(("d", Given.Fixture("gzip.rds"))))));
        Assert.Contains("2 files", Given.Refusal(() => Given.Table(Given.Zip(("a.csv", csv), ("b.csv", csv)))));
    }

    [Fact]
    public void Changed_byte_in_a_zip_is_refused()
    {
        byte[] zip = Given.Zip(("d.csv", [.. "y,x\n1,2345"u8]));
        zip[zip.AsSpan().IndexOf("2345"u8)]++;
        Assert.Contains("damaged", Given.Refusal(() => Given.Table(zip)));
    }

    [Fact]
    public void Strict_workbook_is_refused_by_name()
    {
        byte[] workbook = [.. "<workbook xmlns=\"http://purl.oclc.org/ooxml/spreadsheetml/main\"/>"u8];
        Assert.Contains("Strict Open XML", Given.Refusal(() => Given.Table(Given.Zip(("xl/workbook.xml", workbook)))));
    }

    private static Table Read(string file, ReadOptions options = null) => Given.Table(Given.Fixture(file), options);

    private static string Written(Table table) =>
        string.Join(
            ' ',
            table.Columns.Select(column =>
                $"{column.Name}={string.Join('|', Enumerable.Range(0, table.RowCount).Select(column.TextAt))}"
            )
        );
}
