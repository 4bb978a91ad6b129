using System.Globalization;
using System.Text.RegularExpressions;
using Influence.Data.Models;
using Influence.Data.Tables;
using Influence.Numerics.Fitting;

namespace Influence.Data.Tests.Rounding;

public class RoundedAliasTests
{
    private const string AtSinglePrecision = "at single precision";
    private const string AsPrinted = "to the digits that the file holds";

    private readonly Random _random = new(1);

    [Theory]
    [InlineData("G17", 30, "now + before + change", "change")]
    [InlineData("G15", 30, "change + I(now^2) + now + before", "before")]
    [InlineData("G9", 30, "I(now - before) + change", "change")]
    [InlineData("G8", 9000, "now + before + change", "change")]
    [InlineData("shortest", 60, "now + before + change", "change")]
    [InlineData("G17", 30, "now + I(now^2) + log(now) + logged", "logged")]
    [InlineData("G17", 30, "logged + log(now)", "log(now)")]
    [InlineData("G17", 3000, "scale(now) + scale(before) + scale(change)", "scale(change)")]
    [InlineData("G17", 30, "poly(now, 2) + before + I(change / 100)", "I(change/100)")]
    [InlineData("G17", 30, "now:w + before:w + change:w", "w:change")]
    [InlineData("G17", 30, "now + before | change + w ~ logged + I(w^2)", "change")]
    public void Combination_that_is_rounded_to_single_precision_is_aliased(
        string format,
        int rows,
        string terms,
        string aliased
    )
    {
        var model = Given.Model(Differences(format, rows), $"y ~ {terms}");
        Assert.Equal([aliased], LinearFit.Of(model.Design).Aliased);
        Assert.Contains(model.Warnings, note =>
            note.StartsWith($"\"{aliased}\"", StringComparison.Ordinal) && note.Contains(AtSinglePrecision)
        );
    }

    [Fact]
    public void Instrument_that_the_slopes_explain_at_single_precision_is_idle()
    {
        var fit = LinearFit.Of(Given.Model(Differences("G17", 40), "y ~ now + before | I(w^2) ~ change + w").Design);
        Assert.Equal(["change"], fit.FirstStage!.Aliased);
    }

    [Fact]
    public void Weights_that_span_many_powers_of_ten_hide_no_alias()
    {
        var model = Given.Model(
            Differences("G17", 2000),
            new ModelRequest("y ~ now + before + change") { Weights = "10^(8 * w)" }
        );
        Assert.Equal(["change"], LinearFit.Of(model.Design).Aliased);
    }

    [Theory]
    [InlineData(20, 5)]
    [InlineData(3000, 3)]
    public void Column_that_the_effects_explain_at_single_precision_is_aliased(int people, int years)
    {
        double[] starts = [.. Enumerable.Range(0, people).Select(_ => 1970 + (31 * _random.NextDouble()))];
        string csv = Given.Csv("y,x,id,year,exper", people * years, row =>
            [
                _random.NextDouble(),
                _random.NextDouble(),
                row % people,
                2001 + (row / people),
                (double)(float)(2001 + (row / people) - starts[row % people]),
            ]
        );
        Assert.Equal(["exper"], LinearFit.Of(Given.Model(csv, "y ~ x + exper | id + year").Design).Aliased);
        Assert.Equal(["year"], LinearFit.Of(Given.Model(csv, "y ~ exper + year | id").Design).Aliased);
        Assert.Empty(LinearFit.Of(Given.Model(csv, "y ~ x + exper | id").Design).Aliased);
    }

    [Fact]
    public void Combination_of_columns_that_are_nearly_all_zero_is_found_in_a_long_table()
    {
        string csv = Given.Csv("y,a,b,total", 50_000, row =>
        {
            float Rare() => row % 5000 == 7 ? (float)(100 * _random.NextDouble()) : 0;
            var (a, b) = (Rare(), Rare());
            return [_random.NextDouble(), (double)a, (double)b, (double)(a + b)];
        });
        Assert.Equal(["total"], LinearFit.Of(Given.Model(csv, "y ~ .").Design).Aliased);
    }

    [Fact]
    public void Stata_declares_its_floats_and_not_its_doubles()
    {
        // Format 114, with one row of a float and a double. All that describes them but their names is blank.
        byte[] Name(char letter) => [(byte)letter, .. new byte[32]];
        byte[] header = [114, 2, 1, 0, 2, 0, 1, 0, 0, 0, .. new byte[81 + 18], 254, 255, .. Name('f'), .. Name('d')];
        byte[] blank = new byte[6 + (2 * (49 + 33 + 81)) + 5];
        var table = Given.Table([.. header, .. blank, .. BitConverter.GetBytes(1.5f), .. BitConverter.GetBytes(2.5)]);

        Assert.Equal("f=1.5 d=2.5", table.Show());
        Assert.Equal([true, false], table.Columns.Select(column => column.IsSinglePrecision));
    }

    [Fact]
    public void Short_decimals_beside_a_single_precision_column_are_fitted_with_a_warning()
    {
        string csv = Given.Csv("y,now,before,change", 200, _ =>
        {
            float now = _random.Next(200) / 10f,
                before = _random.Next(2000) / 100f;
            return [_random.NextDouble(), now, before, now - before];
        });
        Assert.Contains(AsPrinted, Assert.Single(AssertUnchanged(csv, "y ~ .").Warnings));
    }

    [Fact]
    public void Missing_cents_are_kept_beside_a_single_precision_column()
    {
        string csv = Given.Csv("y,price,tax,paid", 400, row =>
        {
            double price = _random.Next(6_600_000, 9_000_000) / 100.0,
                tax = (float)(_random.Next(10_000, 90_000) / 100.0);
            return [_random.NextDouble(), price, tax, Math.Round(price + tax - (row % 3 == 0 ? 0.01 : 0), 2)];
        });
        Assert.Contains(AsPrinted, Assert.Single(AssertUnchanged(csv, "y ~ .").Warnings));
    }

    [Theory]
    [InlineData(100, 200_000, 9_900_000, 5_400_000)]
    [InlineData(10, 1_700_000, 9_900_000, 7_000_000)]
    [InlineData(1000, 2_000_000, 9_000_000, 8_600_000)]
    public void Round_amounts_are_not_single_because_some_fit_in_32_bits(long unit, int least, int most, int shortFrom)
    {
        string csv = Given.Csv("y,invoice,paid", 400, row =>
        {
            int units = _random.Next(least, most);
            return [_random.NextDouble(), unit * units, unit * (units > shortFrom ? units - (row % 2) : units)];
        });
        AssertUnchanged(csv, "y ~ invoice + paid");
    }

    [Theory]
    [InlineData("now + before", "change", "I(change - now + before)")]
    [InlineData("I(now / 4) + before", "change", "I(change - 4 * I(now/4) + before)")]
    [InlineData("log(now)", "logged", null)]
    [InlineData("scale(now) + scale(before)", "scale(change)", null)]
    [InlineData("now:w + before:w", "change:w", null)]
    public void Term_that_the_note_advises_keeps_the_difference(string others, string aliased, string? expected)
    {
        string csv = Differences("G17", 200),
            note = Assert.Single(Given.Model(csv, $"y ~ {others} + {aliased}").Warnings),
            term = Regex.Match(note, "write (.+) in its place").Groups[1].Value;
        Assert.StartsWith(expected ?? "I(", term);
        Assert.Empty(LinearFit.Of(Given.Model(csv, $"y ~ {others} + {term}").Design).Aliased);
    }

    [Theory]
    [InlineData(3, AtSinglePrecision)]
    [InlineData(30, AsPrinted)]
    public void Shares_computed_in_single_precision_are_aliased_or_after_a_long_sum_have_a_warning(
        int count,
        string note
    )
    {
        string header = string.Join(',', Enumerable.Range(0, count).Select(part => $"s{part}").Prepend("y"));
        string csv = Given.Csv(header, 3000, _ =>
        {
            float[] parts = [.. Enumerable.Range(0, count).Select(_ => (float)_random.NextDouble())];
            float total = parts.Aggregate((sum, part) => sum + part);
            return [_random.NextDouble(), .. parts.Select(part => (double)(part / total))];
        });
        Assert.Contains(note, Assert.Single(Given.Model(csv, "y ~ .").Warnings));
    }

    [Theory]
    [InlineData(true, 5e7f, true)]
    [InlineData(false, 5e7f, false)]
    [InlineData(false, 8e8f, true)]
    public void Large_whole_numbers_are_single_if_the_file_says_so_or_their_spacing_grows_with_their_size(
        bool isDeclared,
        float range,
        bool isAliased
    )
    {
        float[][] parts =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ => Enumerable.Range(0, 200).Select(_ => 1.4e8f + (range * _random.NextSingle())).ToArray()),
        ];
        Column Stored(string name, IEnumerable<float> values) =>
            new(name, [.. values.Select(value => (double)value)], null) { IsSinglePrecision = isDeclared };
        Table table = new(
            [
                Stored("y", parts[0]),
                Stored("a", parts[1]),
                Stored("b", parts[2]),
                Stored("total", parts[1].Zip(parts[2], (a, b) => a + b)),
            ],
            200
        );
        Assert.Equal(isAliased ? ["total"] : [], LinearFit.Of(ModelBuilder.Build(table, new("y ~ .")).Design).Aliased);
    }

    [Theory]
    [InlineData(2000, false, 1e5)]
    [InlineData(200_000, true, 1e5)]
    [InlineData(2000, true, 10)]
    public void One_payment_that_is_short_keeps_its_column(int rows, bool isSingle, double shortInvoice)
    {
        double Stored(double amount) => isSingle ? (float)amount : amount;
        string csv = Given.Csv("y,invoiced,paid", rows, row =>
        {
            double invoiced = row == 777 ? shortInvoice - 0.01 : _random.Next(100, 10_000_000) / 100.0;
            return
            [
                _random.NextDouble(),
                Stored(invoiced),
                Stored(row == 777 ? Math.Round(invoiced - (shortInvoice / 2e5), 5) : invoiced),
            ];
        });
        AssertUnchanged(csv, "y ~ invoiced + paid");
    }

    [Theory]
    [InlineData(52.5, 1e-5)]
    [InlineData(9e6, 1)]
    [InlineData(3e6, 0.25)]
    [InlineData(40_000, 1.0 / 256)]
    [InlineData(1234.5, 1e-4)]
    public void Readings_that_differ_in_their_last_digit_are_kept(double centre, double unit)
    {
        string csv = Given.Csv("y,single,first,second", 500, _ =>
        {
            int steps = _random.Next(-20_000, 20_000),
                move = _random.Next(-1, 2);
            return
            [
                _random.NextDouble(),
                (double)(float)(move + (0.1 * _random.NextDouble())),
                Math.Round(centre + (steps * unit), 8),
                Math.Round(centre + ((steps + move) * unit), 8),
            ];
        });
        AssertUnchanged(csv, "y ~ first + second");
        AssertUnchanged(csv, "y ~ single + first + second");
    }

    [Theory]
    [InlineData(-6, 3, "k + I(k^2) + I(k^3) + I(k^4) + I(k^5) + I(k^6) + I(k^7) + I(k^8) + I(k^9) + I(k^10)")]
    [InlineData(-6, 3, "I(k^10) + I(k^9) + I(k^8) + I(k^7) + I(k^6) + I(k^5) + I(k^4) + I(k^3) + I(k^2) + k")]
    [InlineData(1e6, 0.1, "k")]
    public void Powers_of_a_single_precision_column_and_one_far_from_zero_keep_their_rank(
        double centre,
        double spread,
        string terms
    )
    {
        var model = Given.Model(
            Given.Csv("y,k", 80, row => [row % 3, (double)(float)(centre + (spread * Math.Sin(row)))]),
            $"y ~ {terms}"
        );
        Assert.Empty(LinearFit.Of(model.Design).Aliased);
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Aliasing_leaves_the_table_and_the_kept_columns_or_moves_each_cell_by_its_last_bit_at_most(
        bool searchesTerms
    )
    {
        string csv = Given.Csv("y,total,large,small", 300, _ =>
        {
            float large = 1000 + (1000 * _random.NextSingle()),
                small = _random.NextSingle();
            return [_random.NextDouble(), (double)(large + small), (double)large, (double)small];
        });
        var table = Given.Table(csv);
        var design = ModelBuilder.Build(table, new("y ~ .") { SearchesTerms = searchesTerms }).Design;

        Assert.Equal(["small"], LinearFit.Of(design).Aliased);
        Assert.Equal(Given.Table(csv).Show(), table.Show());
        foreach (int j in searchesTerms ? [1, 2, 3] : (int[])[1, 2])
        {
            Assert.All(table.Columns[j].Numbers!.Zip(design.Columns[j]), cell =>
                Assert.Equal(cell.First, cell.Second, searchesTerms ? Math.ScaleB(cell.First, -23) : 0)
            );
        }
    }

    [Fact]
    public void Column_that_is_exactly_aliased_stays_so_beside_one_that_is_rounded()
    {
        var request = new ModelRequest("y ~ change + now + I(2 * change) + before") { SearchesTerms = true };
        Assert.Equal(
            ["I(2 * change)", "before"],
            LinearFit.Of(Given.Model(Differences("G17", 50), request).Design).Aliased
        );
    }

    [Theory]
    [InlineData("F4", 40, false)]
    [InlineData("G4", 5000, false)]
    [InlineData("F2", 200, false)]
    [InlineData("F7", 200, false)]
    [InlineData("F4", 200, true)]
    public void Shares_that_sum_to_one_only_as_printed_are_fitted_with_a_warning(string format, int rows, bool isSingle)
    {
        string csv = Given.Csv("y,a,b,c", rows, _ =>
        {
            double[] parts = [_random.NextDouble(), _random.NextDouble(), _random.NextDouble()];
            var shares = parts.Select(part =>
                double.Parse(Print(part / parts.Sum(), format), CultureInfo.InvariantCulture)
            );
            return [_random.NextDouble(), .. shares.Select(share => isSingle ? (float)share : share)];
        });
        string warning = Assert.Single(AssertUnchanged(csv, "y ~ a + b + c").Warnings);
        Assert.StartsWith($"\"c\" is a combination of \"a\" and \"b\" {AsPrinted}", warning);
        Assert.Empty(Given.Model(csv, "y ~ a + b").Warnings);
    }

    [Fact]
    public void Column_that_the_effects_explain_only_as_printed_is_fitted_with_a_warning()
    {
        string csv = Given.Csv("y,id,year,age", 4000, row =>
            [_random.NextDouble(), row / 4, row % 4, Print(40 + (20 * Math.Sin(row / 4)) + (1.0037 * (row % 4)), "F2")]
        );
        Assert.Contains(
            $"the absorbed effects {AsPrinted}",
            Assert.Single(AssertUnchanged(csv, "y ~ age | id + year").Warnings)
        );
    }

    [Theory]
    [InlineData("mtcars", "mpg ~ . + I(wt^2) + log(disp) + wt:hp + sqrt(hp)")]
    [InlineData("trees", "volume ~ diameter * height + I(diameter^2) + I(diameter^3) + log(height)")]
    [InlineData("moore", "y ~ .")]
    [InlineData("fatalities", "rate ~ beertax + drinkage + unemp + log(income) + log(pop) | state + year")]
    public void Ordinary_collinearity_has_no_such_warning(string sample, string formula) =>
        Assert.DoesNotContain(Given.Model(Given.Sample($"{sample}.csv"), formula).Warnings, warning =>
            warning.Contains("is a combination")
        );

    private static string Print(double value, string format) =>
        format == "shortest"
            ? ((float)value).ToString(CultureInfo.InvariantCulture)
            : value.ToString(format, CultureInfo.InvariantCulture);

    private static ModelData AssertUnchanged(string csv, string formula)
    {
        var table = Given.Table(csv);
        var model = ModelBuilder.Build(table, new(formula) { SearchesTerms = true });
        Assert.Empty(LinearFit.Of(model.Design).Aliased);
        foreach (
            var (name, values) in model
                .Design.ColumnNames.Zip(model.Design.Columns)
                .Where(column => table.Has(column.First))
        )
            Assert.Equal(table.Find(name, "").Numbers, values);
        return model;
    }

    private string Differences(string format, int rows) => Given.Csv("y,w,now,before,change,logged", rows, _ =>
        {
            float now = 50 + _random.NextSingle(),
                before = 50 * _random.NextSingle();
            double[] cells = [now, before, now - before, (float)Math.Log(now)];
            return [_random.NextDouble(), _random.NextDouble(), .. cells.Select(cell => Print(cell, format))];
        });
}
