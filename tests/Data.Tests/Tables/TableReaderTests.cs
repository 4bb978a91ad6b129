using System.Globalization;
using CsCheck;
using Influence.Data.Tables;

namespace Influence.Data.Tests.Tables;

public class TableReaderTests
{
    [Theory]
    [InlineData("x,g\n1.5,a\n-2,b")]
    [InlineData("\uFEFFx,g\r\n1.5,a\r\n-2,b\r\n")]
    [InlineData("x,g\r1.5,a\r-2,b\r")]
    [InlineData("\n\nx,g\n\n1.5,a\n  \n-2,b\n\n")]
    [InlineData("\"x\", \"g\" \n \"1.5\" ,\" a \"\n\t-2e0 , b\t\n")]
    public void Layout_does_not_change_the_table(string csv)
    {
        var table = Given.Table(csv);
        Assert.Equal(["x", "g"], table.Columns.Select(column => column.Name));
        Assert.Equal([1.5, -2], table.Columns[0].Numbers!);
        Assert.Null(table.Columns[0].Text);
        Assert.Equal(["a", "b"], table.Columns[1].Text!.Values);
    }

    [Fact]
    public void Quoted_cells_hold_commas_quotes_and_line_breaks() =>
        Assert.Equal(["a,b", "say \"hi, you\"", "c\nd"], Given.Table("g\n\"a,b\"\n\"say \"\"hi, you\"\"\"\n\"c\nd\"").Columns[0].Text!.Values);

    [Fact]
    public void Empty_and_NA_cells_are_missing() =>
        Assert.All(Given.Table("x,g\nNA,\n,NA\n1,a").Columns, column => Assert.Equal([true, true, false], Enumerable.Range(0, 3).Select(column.IsMissing)));

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\n \n", "empty")]
    [InlineData("x,y\n", "no rows")]
    [InlineData("x,y\n1,2\n\n3\n", "Row 2 has 1 cell,")]
    [InlineData("x,y\n1,2,3\n", "Row 1 has 3 cells")]
    [InlineData("x,y,x\n1,2,3", "Columns 1 and 3")]
    [InlineData("x,\n1,2", "Column 2 has no name")]
    [InlineData("PK\u0003\u0004\0", "not comma-separated")]
    [InlineData("x,g\n1,a\n2,\"b\n3,c\n", "Row 2 has a quote")]
    [InlineData("x,g\n1,5\" pipe\n2,6\" pipe\n", "Row 1 has a quote")]
    public void File_that_is_not_a_table_is_refused(string csv, string mention) => Assert.Contains(mention, Given.Refusal(() => Given.Table(csv)));

    [Fact]
    public void Other_encodings_are_refused() => Assert.Contains("UTF-8", Given.Refusal(() => Given.Table([.. "g\nH"u8, 0xF6, .. "he\n"u8])));

    [Fact]
    public void Long_column_keeps_every_value_in_order()
    {
        int[] values = [.. Enumerable.Range(1, 100_000)];
        Assert.Equal(values.Select(value => (double)value), Given.Table("x\n" + string.Join('\n', values)).Columns[0].Numbers!);
    }

    [Fact]
    public void Decimals_are_rounded_as_the_runtime_rounds_them() =>
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[0, 17]).Sample((value, places) =>
        {
            string text = value.ToString($"F{places}", CultureInfo.InvariantCulture);
            Assert.True(Cell.TryParse(text, out double parsed));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), parsed);
        }, iter: 10_000);

    [Fact]
    public void Reading_stops_when_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => TableReader.Read(() => new MemoryStream([.. "x\n1"u8]), new CancellationToken(canceled: true)));
}
