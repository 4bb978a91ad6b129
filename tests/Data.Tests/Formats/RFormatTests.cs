using System.Text;
using Influence.Data.Formats.R;
using Influence.Data.Models;
using Influence.Data.Tables;
using static Influence.Data.Tests.Formats.RBytes;

namespace Influence.Data.Tests.Formats;

public class RFormatTests
{
    private static readonly (string, byte[]) Y = ("y", Reals(1, 4, 2));

    [Fact]
    public void Compact_forms_have_the_values_that_R_expands_them_to()
    {
        string[] Cells(Table table) =>
            [.. table.Columns.SelectMany(column => Enumerable.Range(0, table.RowCount).Select(column.TextAt))];
        var table = Given.Table(Given.Fixture("compact.rds"));
        Assert.Equal(Cells(Given.Table(Given.Fixture("compact-expanded.rds"))), Cells(table));
        Assert.Equal(12, table.Columns.Count);
        Assert.Equal("100000", table.Find("level", "").TextAt(0));
        Assert.Equal(["1e+05", "1234567890123456", "0.3", "-1.5e-07", "NaN"], table.Find("reals", "").Text.Values);
        Assert.Equal("100000", table.Find("fixed", "").TextAt(0));
    }

    [Fact]
    public void Columns_that_arrow_saved_are_read()
    {
        byte[] Arrow(string name, RType type, byte[] state, params (string, byte[])[] attributes) =>
            Alternative("arrow", $"arrow::array_{name}", type, state, attributes);
        byte[] levels = Arrow("string_vector", RType.Strings, Strings("low", "high"));
        var table = Given.Table(
            Rds(
                Frame(
                    2,
                    ("x", Arrow("dbl_vector", RType.Reals, Reals(1.5, 2))),
                    ("n", Arrow("int_vector", RType.Integers, Integers(7, int.MinValue))),
                    ("s", Arrow("large_string_vector", RType.Strings, Strings("a", "b"))),
                    (
                        "g",
                        Arrow(
                            "factor",
                            RType.Integers,
                            Integers(2, 1),
                            ("levels", levels),
                            ("class", Strings("factor"))
                        )
                    ),
                    ("day", Arrow("dbl_vector", RType.Reals, Reals(0, 1), ("class", Strings("Date"))))
                )
            )
        );
        Assert.Equal("x=1.5|2 n=7| s=a|b g=high|low day=1970-01-01|1970-01-02", table.Show());
        Assert.All(table.Columns, column => Assert.Null(column.Note));
    }

    [Fact]
    public void Plain_state_of_another_package_is_read_with_a_note()
    {
        var table = Given.Table(Rds(Frame(3, Y, ("x", Alternative("other", "real", RType.Reals, Reals(5, 6, 9))))));
        Assert.Equal("y=1|4|2 x=5|6|9", table.Show());
        Assert.Contains(ModelBuilder.Build(table, new("y ~ x")).Warnings, warning => warning.Contains("\"other\""));
    }

    [Theory]
    [InlineData("y ~ runs")]
    [InlineData("y ~ ends")]
    [InlineData("y ~ mapped")]
    [InlineData("y ~ levels")]
    [InlineData("y ~ .")]
    public void Unknown_form_is_refused_by_name_only_if_the_model_needs_it(string formula)
    {
        byte[] runs = Alternative("other", "runs", RType.Strings, Integers(1, 1, 1)),
            mapped = Alternative("other", "mapped", RType.Reals, Cell(Strings("file"), Null));
        var table = Given.Table(
            Rds(
                Frame(
                    rowNames: runs,
                    Y,
                    ("runs", runs),
                    ("ends", Alternative("other", "range", RType.Reals, Reals(1, 3))),
                    ("mapped", Alternative("base", "wrap_real", RType.Reals, Cell(mapped, Integers(0, 0)))),
                    (
                        "levels",
                        Alternative(
                            "arrow",
                            "f",
                            RType.Integers,
                            Integers(1, 2, 1),
                            ("levels", runs),
                            ("class", Strings("factor"))
                        )
                    )
                )
            )
        );
        Assert.Empty(ModelBuilder.Build(table, new("y ~ 1")).Warnings);
        Assert.Matches(
            "Column \"[a-z]+\" cannot be read: R's package \"other\" .* version = 2",
            Given.Refusal(() => ModelBuilder.Build(table, new(formula)))
        );
        Assert.Contains(
            "cannot be read",
            Given.Refusal(() => ModelBuilder.Build(table, new("y ~ 1") { Label = "runs" }))
        );
    }

    [Fact]
    public void Table_beside_a_deep_object_is_read()
    {
        byte[] Beside(int depth) => Workspace(("tree", Nested(depth)), ("rows", Frame(3, Y)));
        Assert.Equal("y=1|4|2", Given.Table(Beside(99_000)).Show());
        Assert.Contains("nested over 100,000 deep", Given.Refusal(() => Given.Table(Beside(100_001))));
    }

    [Fact]
    public void Little_endian_file_is_read() =>
        Assert.Equal(
            Given.Table(Given.Fixture("data-table.rds")).Show(),
            Given.Table(Given.Fixture("little-endian.rds")).Show()
        );

    [Fact]
    public void Ascii_file_is_refused_by_name_however_it_is_packed()
    {
        string Refusal(byte[] file) => Given.Refusal(() => Given.Table(file));
        Assert.Matches(@"ASCII \.rds .* readRDS", Refusal(Given.Fixture("ascii.rds")));
        Assert.Matches(@"ASCII \.RData .* load", Refusal(Given.Fixture("ascii.RData")));
        Assert.Contains("ASCII .RData", Refusal(Given.Gzip(Given.Fixture("ascii.RData"))));
        Assert.Contains("ASCII .rds", Refusal(Encoding.ASCII.GetBytes("A\r\n2\r\n262658\r\n131840\r\n787\r\n")));
        Assert.Equal("A=3|26|7", Given.Table("A\n3\n26\n7\n").Show());
    }
}
