using System.Text;
using Influence.Analyses.Input;
using Influence.Analyses.Models;
using Influence.Analyses.Tests.Harness;
using Influence.Data.Tables;
using Influence.Numerics;
using static Influence.Analyses.Tests.Harness.FlaggedJobs;

namespace Influence.Analyses.Tests.Commands;

/// <summary>
/// Every cell of the table of what works with what agrees with a plain refit, or is refused with its reason.
/// </summary>
public sealed class CombinationTests
{
    private const int Slices = 40;
    private const int Sites = 8;

    private static readonly Dictionary<string, Action<Subject>> Cells = new()
    {
        ["diagnose"] = subject => Assert.NotEmpty(subject.Run("diagnose").Result.Findings),
        ["analyze"] = Analyze,
        ["subsets"] = Subsets,
        ["fragility"] = Fragility,
        ["select"] = Select,
        ["sweep"] = Sweep,
        ["--target choice"] = Choice,
        ["transform"] = subject => Assert.NotNull(subject.Run("transform").Result.Transform),
        ["twoway"] = TwoWay,
        ["--delete-by"] = Groups,
        ["absorbed effects"] = Effects,
        ["instruments"] = Instruments,
        ["--errors, --cluster-by"] = Jackknife,
        ["--errors hc2, hc3, cr2"] = Leverages,
    };

    public static TheoryData<int> Kinds => [.. Enumerable.Range(0, ModelKinds.All.Count())];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Each_cell_agrees_with_a_plain_refit_or_is_refused_with_its_reason(int place)
    {
        var kind = ModelKinds.All.ElementAt(place);
        var subject = Subject.Of(kind);

        // Instruments make least squares another kind, and the other commands take the Gaussian family for least
        // squares.
        var features = Combinations.Main.Where(feature =>
            (kind.Name, feature.Name) != ("least squares", "instruments")
        );
        Assert.All(features, feature =>
        {
            if (feature.Obstacle(kind) is not { } reason || subject.MeansLeastSquares(feature))
                Cells[feature.Name](subject);
            else
                Assert.EndsWith(reason, Assert.Throws<BadInputException>(() => Cells[feature.Name](subject)).Message);
        });
    }

    [Fact]
    public void The_manual_has_the_table()
    {
        string page = CombinationsPage.Write(),
            copy = Path.Combine(AppContext.BaseDirectory, "combinations.md");
        File.WriteAllText(copy, page);
        Assert.True(page == File.ReadAllText(Checkout.File("docs/combinations.md")), $"Copy {copy} to docs.");
    }

    private static void Analyze(Subject subject)
    {
        var conclusions = subject.Run("analyze").Result.Conclusions;
        var easiest = conclusions.Where(one => one.Sign?.UpperBound is not null).MinBy(one => one.Sign.UpperBound);
        Assert.True(easiest.Estimate * subject.Estimates(easiest.Sign.Rows)[easiest.Coefficient] < 0);
    }

    private static void Subsets(Subject subject)
    {
        var top = subject.Run("subsets", "--size 1").Result.Subsets[0].Sets[0];
        var plain = subject.Estimates(top.Rows);
        Assert.NotEmpty(top.CoefficientsWithout);
        Assert.All(top.CoefficientsWithout, one => Close(plain[one.Name], one.Estimate));
    }

    private static void Fragility(Subject subject)
    {
        var found = subject.Run("fragility", "--coefficient e").Result.Fragility;
        Close(subject.Estimates(found.Rows)["e"], found.EstimateWithout);
        Assert.True(found.Estimate * found.EstimateWithout < 0);
    }

    private static void Select(Subject subject)
    {
        foreach (var model in subject.Run("select").Result.Select.BySize.SelectMany(size => size.Models))
        {
            string formula = $"{subject.Formula.Split('~')[0]} ~ {string.Join(" + ", model.Terms.Prepend("1"))}";
            var plain = (subject with { Formula = formula }).Run("diagnose").Result.Fit;
            Close(double.IsFinite(plain.Rss) ? plain.Rss : plain.Deviance, model.Deviance ?? model.Rss);
        }
    }

    private static void Sweep(Subject subject)
    {
        var stability = subject.Run("sweep", "--delete-by site").Result.Sweep.Stability;
        Assert.Equal(subject.Chosen([]), stability.Terms);
        for (int site = 0; site < Sites; site++)
        {
            var change = stability.Changes.SingleOrDefault(one => one.Groups[0] == $"s{site}");
            Assert.Equal(subject.Chosen(RowsOf(site)), change?.Terms ?? stability.Terms);
        }
    }

    private static void Choice(Subject subject)
    {
        var found = subject.Run("fragility", "--target choice").Result.Fragility;
        Assert.Equal(subject.Chosen([]), found.Choice.Terms);
        Assert.Equal(subject.Chosen(found.Rows), found.Choice.TermsWithout);
        Assert.NotEqual(found.Choice.Terms, found.Choice.TermsWithout);
    }

    private static void TwoWay(Subject subject)
    {
        var table = subject with { Formula = subject.Formula.Replace("a + e", "site + d") };
        Assert.NotNull(table.Run("twoway", "--simulations 99").Result.TwoWay);
    }

    private static void Groups(Subject subject)
    {
        var job = subject.Run("diagnose", "--delete-by site");
        Assert.All([0, Sites - 1], site =>
            Assert.All(subject.Estimates(RowsOf(site)), plain =>
                Close(plain.Value, job.Numbers($"without:{plain.Key}", "groups.csv")[site])
            )
        );
    }

    private static void Effects(Subject subject)
    {
        string With(string effect) => subject.Formula.Insert((subject.Formula + "|").IndexOf('|'), effect);
        var absorbed = (subject with { Formula = With(" | size ") }).Run("diagnose").Result.Fit.Coefficients;
        var written = (subject with { Formula = With(" + factor(size) ") }).Run("diagnose").Result.Fit.Coefficients;
        Assert.NotEmpty(absorbed);
        Assert.All(absorbed, one => Close(written.Single(other => other.Name == one.Name).Statistic, one.Statistic));
    }

    /// <summary>A copy of a column instruments it perfectly.</summary>
    private static void Instruments(Subject subject)
    {
        string slopes = subject.Formula.Split('|')[0];
        var fit = (subject with { Formula = $"{slopes} | c ~ I(2 * c)" }).Run("diagnose").Result.Fit;
        Close((subject with { Formula = $"{slopes} + c" }).Estimates([])["c"], fit.Coefficients[^1].Estimate);
    }

    private static void Jackknife(Subject subject)
    {
        var last = subject.Run("diagnose", "--errors cr3 --cluster-by site").Result.Fit.Coefficients[^1];
        double squares = Enumerable
            .Range(0, Sites)
            .Sum(site => Math.Pow(subject.Estimates(RowsOf(site))[last.Name] - last.Estimate, 2));
        Close(Math.Sqrt(squares * (Sites - 1) / Sites), last.StdError);
    }

    /// <summary>With each row its own cluster, <c>cr2</c> is <c>hc2</c>.</summary>
    private static void Leverages(Subject subject)
    {
        double Error(string flags) => subject.Run("diagnose", flags).Result.Fit.Coefficients[^1].StdError;
        Close(Error("--errors hc2"), Error("--errors cr2 --cluster-by row"));
    }

    private static int[] RowsOf(int site) => [.. Enumerable.Range((4 * site) + 1, 4)];

    private static void Close(double expected, double actual) =>
        Assert.True(Tolerance.Allows(expected, actual, 1e-6, 1e-8), $"Expected {expected:R}, got {actual:R}.");

    /// <summary>A job that asks for one kind of model.</summary>
    private sealed record Subject(string Formula, string Flags)
    {
        public static Subject Of(ModelKind kind) =>
            kind.Name switch
            {
                "least squares" => new("y ~ a + e", ""),
                "instruments" => new("y ~ a + e | b ~ I(b + d)", ""),
                "--start" => new("y ~ u + v * exp(a) + e * c", "--start u=5,v=1,e=0"),
                "cbind()" => new("cbind(y, count) ~ a + e", ""),
                "--measurement-error" => new("y ~ a + e", "--measurement-error a=0.1"),
                "--method hull" or "--method correlation" => new("y ~ e", kind.Name),
                "--method discriminant" => new("event ~ a + e", kind.Name),
                _ when kind.Link is null => new("y ~ a + e", kind.Name),
                _ => new(
                    $"{ResponseOf(kind.Name)} ~ a + e",
                    $"{kind.Name.Split(" --link")[0]} --link {kind.Link.Name}"
                ),
            };

        public bool MeansLeastSquares(Feature feature) =>
            Flags == "--family gaussian --link identity" && feature.Name is ("transform" or "twoway");

        public FinishedJob Run(string command, string flags = "") =>
            FinishedJob.OfText(SiteTable, Spec(command, Formula, $"{Flags} {flags}".Trim()), Slices);

        /// <summary>By a fit of a table that lacks the rows.</summary>
        public Dictionary<string, double> Estimates(IReadOnlyList<int> without)
        {
            var spec = Spec("diagnose", Formula, Flags);
            spec.Drop = [.. without];
            var table = TableReader.Read(
                () => new MemoryStream(Encoding.UTF8.GetBytes(SiteTable)),
                InputSettings.ForReading(spec),
                default
            );
            var model = new JobContext(spec, table, null).Subject;
            return model.Names.Zip(model.Model.Estimates).ToDictionary();
        }

        public IReadOnlyList<string> Chosen(IReadOnlyList<int> without)
        {
            var spec = Spec("select", Formula, $"{Flags} --exhaustive".Trim());
            spec.Drop = [.. without];
            return FinishedJob.OfText(SiteTable, spec).Result.Select.Best.Terms;
        }

        private static string ResponseOf(string family) =>
            family.Contains("binomial") ? "event"
            : family.Contains("poisson") ? "I(count + 2)"
            : family == "--family exponential" ? "I(count^2 + 1)"
            : "y";
    }
}
