using System.Globalization;
using System.Text;
using Influence.Data.Functions;
using Influence.Data.Models;
using Influence.Numerics;
using Influence.Numerics.Tests.Reference;

namespace Influence.Data.Tests.Formats;

public class FuzzTests
{
    private static readonly string[] Scraps =
    [
        ",",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\n",
        "\r",
        "\"",
        "\"\"",
        "#",
        "# ",
        "1",
        "2.5",
        "1,234",
        "007",
        "y",
        "x",
        "NA",
        "TRUE",
        "%",
        "$",
        "-",
        "é",
        "\0",
        "sep=",
        "2024-01-02",
        "Total",
    ];

    private static readonly string[] StoredFiles =
    [
        "flags.parquet",
        "duckdb-2.parquet",
        "foreign-7.dta",
        "haven-12.dta",
        "haven-14.dta",
        "haven-byte.sav",
        "haven-zsav.sav",
        "data-table.rds",
        "bzip2.rds",
        "xz.rds",
        "workspace.RData",
        "compact.rds",
        "durations.sav",
    ];

    [Fact]
    public void Table_survives_any_dialect() => Property.ForSeeds(1500, random =>
        {
            string separator = Pick(random, ",", ";", "\t", "|", "  "),
                end = Pick(random, "\n", "\r\n", "\r"),
                tail = Pick(random, "", separator);
            bool decimalComma = separator != "," && random.Next(2) == 0,
                quoteAll = random.Next(3) == 0;
            int width = random.Next(2, 6),
                textColumn = random.Next(2 * width);
            string Cell(int j) =>
                j == textColumn
                    ? Pick(random, "a", "b c", "d,e", "f;g", "h\"i", "é")
                    : (random.Next(-9999, 9999) / 100.0).ToString(CultureInfo.InvariantCulture);
            string[][] rows =
            [
                [.. Enumerable.Range(0, width).Select(j => $"v{j}")],
                .. Enumerable
                    .Range(0, random.Next(3, 12))
                    .Select(_ => Enumerable.Range(0, width).Select(Cell).ToArray()),
            ];
            string Write(string cell)
            {
                cell = decimalComma ? cell.Replace('.', ',') : cell;
                return quoteAll || cell.Contains(separator[0]) || cell.Contains('"')
                    ? $"\"{cell.Replace("\"", "\"\"")}\""
                    : cell;
            }

            string text =
                Pick(random, "", "Survey" + end, "# a, b; c" + end, end)
                + string.Concat(
                    rows.Select(row =>
                        string.Join(separator, row.Select(Write)) + tail + end + Pick(random, "", "", end)
                    )
                );
            var encoding = Pick(random, Encoding.UTF8, Encoding.Unicode, Encoding.Latin1);
            string expected = string.Join(
                ' ',
                Enumerable.Range(0, width).Select(j => $"v{j}={string.Join('|', rows.Skip(1).Select(row => row[j]))}")
            );
            Assert.Equal(expected, Given.Table([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]).Show());
        });

    [Fact]
    public void Jumbled_text_is_read_or_refused() =>
        AssertBothOutcomes(4000, random =>
            Given.Model(Pick(random, "", "y,x\n") + string.Concat(random.GetItems(Scraps, random.Next(25))), "y ~ .")
        );

    [Fact]
    public void Damaged_files_are_read_or_refused()
    {
        byte[][] files =
        [
            BinaryFormatTests.Xlsx(),
            BinaryFormatTests.Xls(),
            BinaryFormatTests.Parquet(),
            Given.Gzip(TestData.Simulate(20, 2)),
            TestData.Simulate(20, 2),
            Given.Zip(("data.csv", TestData.Simulate(20, 2))),
            ContainerTests.Tar(("data.csv", TestData.Simulate(20, 2))),
            .. StoredFiles.Select(Given.Fixture),
        ];
        AssertBothOutcomes(3000, random =>
        {
            byte[] bytes = [.. Pick(random, files)];
            for (int changes = random.Next(1, 4); changes > 0; changes--)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            Given.Table(random.Next(5) == 0 ? bytes[..random.Next(bytes.Length)] : bytes).Show();
        });
    }

    [Fact]
    public void Jumbled_formula_is_built_or_refused()
    {
        var table = Given.Table("y,x,g,a b\n1,2,p,0\n2,3,q,1\n4,NA,p,2\n3,5,q,-1");
        string[] words =
        [
            "x",
            "g",
            "y",
            ".",
            "`a b`",
            "1",
            "0",
            "2",
            "1e999",
            "log(x)",
            "factor(x)",
            "offset(x)",
            "I(x",
            "(x",
            "g)",
            "cbind(y,x)",
            "`",
            "\ud800",
            "",
        ];
        string[] signs = ["+", "+", "-", "*", ":", "^", "/", "~", ",", " ", "(", ")"];
        AssertBothOutcomes(10_000, random =>
        {
            string Side(int most) =>
                Pick(random, words)
                + string.Concat(
                    Enumerable.Range(0, random.Next(most)).Select(_ => Pick(random, signs) + Pick(random, words))
                );
            ModelBuilder.Build(
                table,
                new($"{Pick(random, "y", Side(2))} ~ {Side(6)}")
                {
                    AllowsOffsets = true,
                    AllowsSeveralResponses = true,
                    KeepsIncompleteRows = random.Next(2) == 0,
                }
            );
        });
    }

    [Fact]
    public void Jumbled_calls_are_built_or_refused()
    {
        var table = Given.Table(
            "y,x,g,d,s\n1,2,p,2024-01-02,1\n2,3,q,2024-03-01,a\n4,NA,p,,3\n3,5,,2023-01-02,4\n7,-1,q,soon,5"
        );
        const string Constants = "0 1 2 2 -1 1e300 Inf NA NULL TRUE 'p' '%Y' '2024-02-01' 1:3 c(0,3,9) c('q','p')";
        string[] functions = [.. FunctionTable.Names],
            leaves = $"x x x y g g d s {Constants}".Split(' '),
            signs = [.. "+ / ^ %% == < & | %in% :".Split(' ')];
        AssertBothOutcomes(8000, random =>
        {
            string Arguments(int depth) =>
                string.Join(',', Enumerable.Range(0, random.Next(1, random.Next(2, 7))).Select(_ => Value(depth)));
            string Value(int depth) =>
                (depth == 0 ? 0 : random.Next(4)) switch
                {
                    0 => Pick(random, leaves),
                    1 => $"({Value(depth - 1)} {Pick(random, signs)} {Value(depth - 1)})",
                    _ => $"{Pick(random, functions)}({Arguments(random.Next(depth))})",
                };
            string Option() => random.Next(5) == 0 ? Value(2) : null;
            var model = ModelBuilder.Build(table, new($"y ~ I({Value(3)})") { Where = Option(), Weights = Option() });
            Assert.All(model.Design.Columns.SelectMany(column => column), value => Assert.True(double.IsFinite(value)));
        });
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>
    /// Any other exception fails the test, and so does a generator that only ever reaches one outcome.
    /// </summary>
    private static void AssertBothOutcomes(int count, Action<Random> attempt)
    {
        int refused = 0;
        Property.ForSeeds(count, random =>
        {
            try
            {
                attempt(random);
            }
            catch (BadInputException error)
            {
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
        });
        Assert.InRange(refused, 1, count - 1);
    }
}
