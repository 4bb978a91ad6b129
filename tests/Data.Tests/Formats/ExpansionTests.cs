using ClosedXML.Excel;
using Influence.Data.Models;
using Influence.Data.Tables;
using static Influence.Data.Tests.Formats.RBytes;

namespace Influence.Data.Tests.Formats;

/// <summary>Small files that stand for vast ones.</summary>
public class ExpansionTests
{
    private const int Vast = 50_000_000;
    private const string OutOfProportion = "but stands for more than";

    [Fact]
    public void Compact_R_vectors_cost_nothing_until_they_are_used()
    {
        var table = Given.Table(Rds(Frame(Vast, ("id", AsText(Sequence(Vast))), ("n", Sequence(Vast)))));
        Assert.Empty(table.AtHand);
        Assert.Contains("no column \"y\"", Given.Refusal(() => ModelBuilder.Build(table, new("y ~ x"))));
        Assert.Contains(OutOfProportion, Given.Refusal(() => table.Find("id", "")));
        Assert.Contains(OutOfProportion, Given.Refusal(() => table.Find("n", "")));
        byte[] workspace = Workspace(("ids", AsText(Sequence(1e15))), ("rows", Frame(3, ("y", Sequence(3)))));
        Assert.Equal("y=1|2|3", Given.Table(workspace).Show());
    }

    [Fact]
    public void Compact_columns_are_charged_together()
    {
        byte[] file = Rds(Frame(1000, ("a", Sequence(1000)), ("b", Sequence(1000))));
        var table = Given.Table(file, new() { Limits = new() { Bytes = 10_000 } });
        Assert.Equal(1000, table.Find("a", "").Numbers[^1]);
        Assert.Contains("--max-bytes", Given.Refusal(() => table.Find("b", "")));
    }

    [Fact]
    public void Limit_that_the_user_sets_replaces_the_proportion()
    {
        const int Rows = 13_000_000;
        byte[] file = Rds(Frame(Rows, ("n", Sequence(Rows))));
        Assert.Contains("pass --max-bytes 16000000000", Given.Refusal(() => Given.Table(file).Find("n", "")));
        var table = Given.Table(file, new() { Limits = new() { HoldsExpansion = false } });
        Assert.Equal(Rows, table.Find("n", "").Numbers[^1]);
    }

    [Fact]
    public void Nested_packing_is_held_to_the_size_of_the_outermost_file()
    {
        byte[] megabyte = Given.Gzip(new byte[1_000_000]);
        byte[] inner = [.. Given.Gzip(Rds(Null)), .. Enumerable.Repeat(megabyte, 200).SelectMany(member => member)];
        Assert.Contains(OutOfProportion, Given.Refusal(() => Given.Table(ContainerTests.Zstandard(inner))));
    }

    [Theory]
    [InlineData("", "\n")]
    [InlineData("y,x\n1,2\n", "\n")]
    [InlineData("y,x\n1,2\n", "#\n")]
    public void Lines_without_end_that_are_no_rows_are_refused(string start, string line)
    {
        string text = start + new System.Text.StringBuilder().Insert(0, line, 10_000_100);
        Assert.Contains("blank or comment lines", Given.Refusal(() => Given.Table(text, new() { Separator = ',' })));
    }

    [Fact]
    public void Blank_rows_of_a_whole_worksheet_are_passed_over() =>
        Assert.Equal(
            "y=1 x=2",
            Given.Table("y,x\n1,2" + new string('\n', 1 << 20), new() { Limits = new() { Rows = 1 } }).Show()
        );

    [Fact]
    public void Parquet_runs_are_charged_only_in_the_columns_that_are_used()
    {
        var table = Given.Table(
            ParquetBytes.File(
                Vast,
                new("x", ParquetBytes.Run(Vast, ParquetBytes.Plain(1))),
                new("g", ParquetBytes.Run(Vast, ParquetBytes.Text("a"))) { IsText = true }
            )
        );
        Assert.Empty(table.AtHand);
        Assert.Contains(OutOfProportion, Given.Refusal(() => table.Find("x", "")));
        Assert.Contains(OutOfProportion, Given.Refusal(() => table.Find("g", "")));
    }

    [Fact]
    public void Long_string_is_charged_for_each_cell_that_shares_it()
    {
        const int Rows = 100_000;
        byte[] pages = ParquetBytes.Run(Rows, ParquetBytes.Text(new string('a', 50_000)));
        var table = Given.Table(ParquetBytes.File(Rows, new ParquetBytes.Chunk("g", pages) { IsText = true }));
        Assert.Contains(OutOfProportion, Given.Refusal(() => table.Find("g", "")));
    }

    [Fact]
    public void Compressed_SPSS_cases_are_charged()
    {
        const int RowCountPlace = 80;
        byte[] sav = Given.Fixture("durations.sav");
        sav.AsSpan(RowCountPlace, sizeof(int)).Fill(0xFF);
        int data = sav.AsSpan().IndexOf(BitConverter.GetBytes(999L)) + sizeof(long);
        byte[] file = [.. sav[..data], .. Enumerable.Repeat((byte)101, 8000)];
        Assert.Equal(4000, Given.Table(file).RowCount);
        Assert.Contains(
            "--max-bytes",
            Given.Refusal(() => Given.Table(file, new() { Limits = new() { Bytes = 20_000 } }))
        );
    }

    [Fact]
    public void Worksheet_with_empty_coloured_cells_far_from_its_values_is_read()
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Data");
        (sheet.Cell("A1").Value, sheet.Cell("A2").Value, sheet.Cell("A3").Value) = ("y", 1, 2);
        sheet.Cell("XFD1").Style.Fill.BackgroundColor = XLColor.Yellow;
        sheet.Cell("A1048576").Style.Fill.BackgroundColor = XLColor.Yellow;
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        Assert.Equal("y=1|2", Given.Table(stream.ToArray()).Show());
    }

    [Fact]
    public void Worksheet_with_a_cell_in_its_furthest_corner_is_refused()
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet("Data");
        sheet.Cell("A1").Value = "y";
        sheet.Cell("XFD1048576").Value = 1;
        using var stream = new MemoryStream();
        book.SaveAs(stream);
        Assert.Contains(OutOfProportion, Given.Refusal(() => Given.Table(stream.ToArray())));
    }

    [Theory]
    [InlineData("flags.csv")]
    [InlineData("two-sheets.xls")]
    [InlineData("duckdb-1.parquet")]
    [InlineData("haven-14.dta")]
    [InlineData("haven-zsav.sav")]
    [InlineData("bzip2.rds")]
    [InlineData("compact.rds")]
    public void Reading_stops_at_whichever_opening_it_is_cancelled(string name)
    {
        byte[] file = Given.Fixture(name);
        int Openings(int cancelledAt)
        {
            using var source = new CancellationTokenSource();
            int count = 0;
            Stream Open()
            {
                if (++count == cancelledAt)
                    source.Cancel();
                return new MemoryStream(file);
            }

            TableReader
                .Read(Open, new() { Sheet = Path.GetExtension(name) == ".xls" ? "Data" : null }, source.Token)
                .Show();
            return count;
        }

        for (int opening = Openings(cancelledAt: 0); opening > 0; opening--)
            Assert.Throws<OperationCanceledException>(() => Openings(opening));
    }

    [Fact]
    public void Column_is_not_expanded_once_the_reading_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        byte[] file = Rds(Frame(3, ("id", AsText(Sequence(3)))));
        var table = TableReader.Read(() => new MemoryStream(file), new(), source.Token);
        source.Cancel();
        Assert.Throws<OperationCanceledException>(() => table.Find("id", ""));
    }
}
