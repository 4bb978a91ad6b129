using Influence.Data.Models;

namespace Influence.Data.Tests.Models;

public class AmbiguityTests
{
    [Theory]
    [InlineData("y,x,k\n1,5,a\n2,7,b\n4,6,c\n3,9,d\n10,27,Total")]
    [InlineData("y,x,k\n1,5,a\n2,7,b\n4,6,c\n3,9,d\n10,27,")]
    [InlineData("y,x,k\n1,5,a\n2,7,b\n4,6,c\n3,9,d\n2.5,6.75,Mean")]
    public void Totals_row_must_be_dropped_or_kept(string csv)
    {
        Assert.Contains("--drop 5", Given.Refusal(() => Given.Model(csv, "y ~ x")));
        Assert.Equal(4, Given.Model(csv, new ModelRequest("y ~ x") { Drop = [5] }).Design.RowCount);
        Assert.Equal(5, Given.Model(csv, new ModelRequest("y ~ x") { KeepTotals = true }).Design.RowCount);
    }

    [Fact]
    public void Level_called_total_is_data() =>
        Assert.Equal(3, Given.Model("y,g\n1,total\n2,partial\n3,total", "y ~ g").Design.RowCount);

    [Fact]
    public void Subtotal_is_found_anywhere() =>
        Assert.Contains(
            "--drop 3",
            Given.Refusal(() => Given.Model("y,g\n1,a\n2,a\n3,Subtotal a\n4,b\n5,b\n6,b", "y ~ g"))
        );

    [Fact]
    public void Rare_dummies_do_not_make_a_total() =>
        Assert.Equal(5, Given.Model("y,a,b\n1,1,0\n2,0,1\n3,0,0\n4,0,0\n5,1,1", "y ~ .").Design.RowCount);

    [Fact]
    public void Units_row_must_be_dropped()
    {
        const string Csv = "y,x\nkg,cm\n1,2\n3,5\n4,4";
        Assert.Contains("units or a second header. Pass --drop 1", Given.Refusal(() => Given.Model(Csv, "y ~ x")));
        Assert.Equal([2, 3, 4], Given.Model(Csv, new ModelRequest("y ~ x") { Drop = [1] }).RowNumbers);
    }

    [Fact]
    public void Levels_that_differ_in_case_must_be_merged_or_kept()
    {
        const string Csv = "y,g\n1,Low\n2,high\n3,low\n4,Low";
        Assert.Contains("--level-case", Given.Refusal(() => Given.Model(Csv, "y ~ g")));
        Assert.Equal(
            ["(Intercept)", "glow", "gLow"],
            Given.Model(Csv, new ModelRequest("y ~ g") { LevelCase = LevelCase.Keep }).Design.ColumnNames
        );
        var merged = Given.Model(Csv, new ModelRequest("y ~ g") { LevelCase = LevelCase.Merge }).Design;
        Assert.Equal(["(Intercept)", "gLow"], merged.ColumnNames);
        Assert.Equal([1.0, 0, 1, 1], merged.Columns[1]);
    }

    [Fact]
    public void Accented_levels_sort_as_in_a_dictionary_however_they_are_stored() =>
        Assert.Equal(
            ["gÄrger", "gEast", "gécole", "gZoo"],
            Given.Model("y,g\n1,Zoo\n2,école\n3,East\n4,Ärger\n5,e\u0301cole", "y ~ 0 + g").Design.ColumnNames
        );

    [Fact]
    public void Logical_column_is_a_factor_alone_and_a_number_in_arithmetic()
    {
        const string Csv = "y,ok\n1,TRUE\n2,false\n3,True";
        Assert.Equal(["(Intercept)", "okTRUE"], Given.Model(Csv, "y ~ ok").Design.ColumnNames);
        Assert.Equal([2.0, 0, 2], Given.Model(Csv, "y ~ I(2 * ok)").Design.Columns[1]);
        Assert.Equal([1.0, 0, 1], Given.Model(Csv, "ok ~ y").Design.Response);
    }

    [Theory]
    [InlineData("2024-01-02", "2024-01-03")]
    [InlineData("1/2/24", "13/2/24")]
    [InlineData("02.01.2024", "03.01.2024")]
    [InlineData("2 Jan 2024", "January 3")]
    [InlineData("2024-01-02T10:00:00Z", "2024-01-02 11:00")]
    public void Dates_are_a_factor_only_on_request(string first, string second)
    {
        string csv = $"y,day\n1,{first}\n2,{second}\n3,{first}";
        Assert.Contains("dates", Assert.Single(Given.Model(csv, "y ~ .").Warnings));
        Assert.Equal(2, Given.Model(csv, "y ~ factor(day)").Design.ColumnNames.Count);
    }

    [Theory]
    [InlineData("#.5 kg")]
    [InlineData("USD #.50")]
    public void Measurements_with_units_are_not_a_factor(string form) =>
        Assert.Contains(
            "Remove the units",
            Given.Refusal(() =>
                Given.Model(
                    "y,x\n"
                        + string.Concat(Enumerable.Range(1, 20).Select(i => $"{i % 3},{form.Replace("#", $"{i}")}\n")),
                    "y ~ ."
                )
            )
        );

    [Fact]
    public void Dot_leaves_out_empty_columns_and_constant_text() =>
        Assert.Equal("y ~ x", Given.Model("y,x,notes,site\n1,2,,A\n3,4,,A", "y ~ .").Formula);

    [Theory]
    [InlineData(2, 99, 99, "--max-levels")]
    [InlineData(99, 1, 99, "--max-columns")]
    [InlineData(99, 99, 4, "--max-formula-length")]
    public void Each_limit_on_the_model_names_its_option(int levels, int columns, int length, string option) =>
        Assert.Contains(
            option,
            Given.Refusal(() =>
                Given.Model(
                    "y,g\n1,a\n2,b\n3,c",
                    new ModelRequest("y ~ g")
                    {
                        Limits = new()
                        {
                            Levels = levels,
                            Columns = columns,
                            FormulaLength = length,
                        },
                    }
                )
            )
        );
}
