using System.Text.RegularExpressions;
using Influence.Data.Formats;
using Influence.Data.Formats.Stored;
using Influence.Data.Models;
using Influence.Data.Tables;
using Influence.Numerics.Fitting;

namespace Influence.Data.Tests.Models;

public class CodeTests
{
    [Theory]
    [InlineData("20002 07003 7100", "07003 7100 20002")]
    [InlineData("9007199254740993 9007199254740992 12", "12 9007199254740992 9007199254740993")]
    [InlineData("100000 2 1e3", "2 1e3 100000")]
    [InlineData("2.50 10.0 -1", "-1 2.50 10.0")]
    public void Level_is_the_text_as_written_in_the_order_of_its_number(string cells, string levels)
    {
        var model = Given.Model(Column(cells), "y ~ 0 + factor(k)");
        Assert.Equal(levels.Split(' ').Select(level => $"factor(k){level}"), model.Design.ColumnNames);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("1.1 1.10 1.2", "y ~ factor(k)", 3, "\"1.1\" and \"1.10\"")]
    [InlineData("07003 20002 02134", "y ~ k", 2, "--factor k")]
    [InlineData("\"12\" \"7\" \"12\"", "y ~ k", 2, "stored as text")]
    [InlineData("1 2 3 4 5 6 7 8 9 10", "y ~ .", 2, "numbers the rows")]
    [InlineData("a ? b", "y ~ k", 3, "--missing=\"?\"")]
    [InlineData("low low. high", "y ~ k", 3, "\"low\" and \"low.\"")]
    [InlineData("low ｌｏｗ high", "y ~ k", 3, "write them alike")]
    [InlineData("EU NA AS EU", "y ~ k", 2, "--not-missing NA")]
    [InlineData("a #NULL! b #DIV/0! #NAME? #¡VALOR!", "y ~ k", 2, "4 rows with a missing value")]
    public void Doubtful_column_is_fitted_with_a_warning(string cells, string formula, int columns, string warning)
    {
        var model = Given.Model(Column(cells), formula);
        Assert.Equal(columns, model.Design.ColumnNames.Count);
        Assert.Contains(warning, model.Warnings[0]);
    }

    [Fact]
    public void Level_called_NA_is_kept_on_request() =>
        Assert.Equal("y=0|1 k=EU|NA", Given.Table(Column("EU NA"), new() { NotMissing = ["NA"] }).Show());

    [Fact]
    public void Error_cell_at_the_start_of_a_line_is_no_comment() =>
        Assert.Equal("y=|2| k=1|3|5", Given.Table("y,k\n#DIV/0!,1\n2,3\n#REF!,5").Show());

    [Fact]
    public void Ids_that_start_with_digits_are_no_quantities()
    {
        var model = Given.Model(
            Column(string.Join(' ', Enumerable.Range(0, 20).Select(i => $"{7590 + i}-VHVE{(char)('A' + i)}"))),
            "y ~ ."
        );
        Assert.Equal("7590-VHVEA", model.Labels![0]);
    }

    [Theory]
    [InlineData("1970-01-02 1970-02-01T12:00:00Z", 1, 31.5)]
    [InlineData("02/01/1970 13/01/1970", 1, 12)]
    [InlineData("01/02/70 1/13/70", 1, 12)]
    [InlineData("02.01.1970 01.02.1970", 1, 31)]
    [InlineData("02jan1970 1-Feb-70", 1, 31)]
    public void Date_is_a_trend_in_days_since_1970(string cells, double first, double second) =>
        Assert.Equal([first, second], Given.Model(Column(cells), "y ~ k").Design.Columns[1]);

    [Fact]
    public void Time_of_day_is_no_trend() =>
        Assert.Contains("--factor k", Given.Refusal(() => Given.Model(Column("10:30 11:45:10"), "y ~ k")));

    [Fact]
    public void Factor_with_one_level_is_aliased() =>
        Assert.Equal(["ka"], LinearFit.Of(Given.Model(Column("a a a"), "y ~ k").Design).Aliased);

    [Fact]
    public void Labelled_scale_is_a_factor_with_a_warning_that_leads_to_the_slope_on_its_codes()
    {
        double[] codes = [10, 20, 40, 20, 10, 40];
        Dictionary<double, string> labels = new()
        {
            [10] = "never",
            [20] = "often",
            [40] = "always",
        };
        ColumnMaker maker = new("k", Content.Of(() => new MemoryStream([0]), new(), default), new());
        Table table = new([new("y", [1, 3, 2, 5, 4, 7], null), maker.Labelled(codes, labels)], 6);
        ModelData Model(ModelRequest request) => ModelBuilder.Build(table, request);

        Assert.Contains("as.numeric(k)", Assert.Single(Model(new("y ~ k")).Warnings));
        Assert.Equal(codes, Model(new("y ~ as.numeric(k)")).Design.Columns[1]);
        ModelRequest[] settled =
        [
            new("y ~ as.numeric(k)"),
            new("y ~ factor(k)"),
            new("y ~ k") { Factors = ["k"] },
            new("y ~ k") { Where = "k < 40" },
        ];
        Assert.All(settled, request => Assert.Empty(Model(request).Warnings));
    }

    [Theory]
    [InlineData("y != 9", 0)]
    [InlineData(null, 4)]
    [InlineData(null, 0, "")]
    public void Column_whose_text_is_only_in_rows_that_are_left_out_is_a_slope_with_a_warning(
        string? where,
        int drop,
        string x = "1"
    )
    {
        string csv = $"y,x,k\n1,5,1\n3,2,2\n2,7,3\n9,{x},more\n5,4,1\n4,8,2\n7,3,3";
        ModelRequest request = new("y ~ x + k") { Where = where, Drop = drop == 0 ? [] : [drop] };
        var model = Given.Model(csv, request);

        Assert.Equal(["(Intercept)", "x", "k"], model.Design.ColumnNames);
        Assert.Contains("\"more\" in row 4", model.Warnings[0]);
        Assert.Equal(
            ["(Intercept)", "x", "k2", "k3"],
            Given.Model(csv, Given.Following(model.Warnings[0], request)).Design.ColumnNames
        );
        Assert.DoesNotContain(Given.Model(csv, request with { Formula = "y ~ x + as.numeric(k)" }).Warnings, warning =>
            warning.Contains("more")
        );
    }

    [Theory]
    [InlineData("01/02/1970", "02/02/1970")]
    [InlineData("01-02-70", "02-02-70")]
    [InlineData("1/2/1970 10:30", "2/2/1970 11:00")]
    [InlineData("01-02-1970T10:30:15", "02-02-1970T11:00:00")]
    public void Dates_that_can_be_read_two_ways_are_read_by_either_format_that_is_offered(string first, string second)
    {
        string csv = $"y,k\n1,{first}\n2,{second}";
        var offered = Regex.Matches(Given.Refusal(() => Given.Model(csv, "y ~ k")), @"as\.Date\(.*?\)");
        Assert.Equal([31.0, 32], Given.Model(csv, $"y ~ {offered[0]}").Design.Columns[1]);
        Assert.Equal([1.0, 32], Given.Model(csv, $"y ~ {offered[1]}").Design.Columns[1]);
    }

    private static string Column(string cells) =>
        "y,k\n" + string.Join('\n', cells.Split(' ').Select((cell, row) => $"{row % 3},{cell}"));
}
