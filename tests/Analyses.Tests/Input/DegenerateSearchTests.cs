using System.Globalization;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Input;

/// <summary>Every command meets every degenerate model with a result or a plain explanation.</summary>
public class DegenerateSearchTests
{
    private const int Rows = 14;

    private static readonly string[] Commands = ["analyze", "select", "sweep", "subsets", "fragility", "transform"];

    private static readonly string Table =
        "y,x,z,twice,same,lone,a,b,line,flat,huge,far,id\n" + string.Concat(Enumerable.Range(1, Rows).Select(Line));

    /// <summary>Each formula, and the commands that must refuse it.</summary>
    [Theory]
    [InlineData("y ~ x + twice + z", "")]
    [InlineData("y ~ x + same + z", "")]
    [InlineData("y ~ x + a + b", "")]
    [InlineData("y ~ x + lone + z", "")]
    [InlineData("y ~ 0 + x + z", "")]
    [InlineData("y ~ 1", "fragility")]
    [InlineData("line ~ x + z", "sweep subsets")]
    [InlineData("flat ~ x + z", "select sweep subsets fragility transform")]
    [InlineData("y ~ factor(id)", "sweep subsets fragility transform")]
    [InlineData("y ~ x + z + factor(id)", "sweep subsets transform")]
    public void Degenerate_model_gets_a_result_or_one_line(string formula, string refusing)
    {
        List<string> refused = [];
        foreach (string command in Commands)
        {
            try
            {
                var result = Run(command, formula, "x");
                Assert.NotEmpty(result.Findings);
                Assert.DoesNotContain(result.Findings.Concat(result.Warnings), sentence => sentence.Contains("NaN"));
            }
            catch (BadInputException error)
            {
                Assert.Matches(@"^[^\n]{20,}[.?]$", error.Message);
                refused.Add(command);
            }
        }

        Assert.Equal(refusing, string.Join(' ', refused));
    }

    [Fact]
    public void Scale_and_offset_change_no_search()
    {
        string Answers(string first, string second)
        {
            var result = Run("analyze", $"y ~ {first} + {second}", first);
            return string.Join(
                ' ',
                result.Select.Best.Terms.Count,
                result.Sweep.AcceptableCount,
                result.Sweep.Stability.ChangeCount,
                string.Join(',', result.Subsets[1].Sets[0].Rows),
                Run("fragility", $"y ~ {first} + {second}", first).Fragility.UpperBound,
                Math.Round(Run("transform", $"y ~ {first} + {second}", first).Transform.Lambda, 5)
            );
        }

        Assert.Equal(Answers("x", "z"), Answers("huge", "far"));
    }

    private static JobResult Run(string command, string formula, string coefficient) =>
        FinishedJob
            .OfText(
                Table,
                new JobSpec
                {
                    Command = command,
                    Formula = formula,
                    Fragility = new() { Coefficient = coefficient },
                }
            )
            .Result;

    private static string Line(int row)
    {
        double x = row + Math.Sin(row),
            z = Math.Cos(3 * row);
        double[] values =
        [
            9 + x + (2 * Math.Sin(7 * row)),
            x,
            z,
            2 * x,
            5,
            row == 3 ? 1 : 0,
            row % 2,
            1 - (row % 2),
            3 + (2 * x),
            4,
            1e9 * x,
            z + 1e6,
            row,
        ];
        return string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture))) + "\n";
    }
}
