using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using static Influence.Analyses.Tests.Commands.Models.ModelJobs;

namespace Influence.Analyses.Tests.Commands.Models;

public class ModelOptionTests
{
    private const string Csv = "y,x,z,g\n1,1,4,a\n3,2,1,b\n2,3,5,a\n5,4,2,b\n4,5,9,a\n7,6,3,b\n9,7,3,a";

    public static TheoryData<string, ModelOptions> Models =>
        new()
        {
            {
                "carb ~ wt",
                new() { Family = "poisson", Exact = true }
            },
            {
                "mpg ~ a * wt^b",
                new() { Start = "a=30,b=-1", Exact = true }
            },
            {
                "mpg ~ wt",
                new() { Method = "huber", Exact = true }
            },
            {
                "mpg ~ wt + factor(cyl)",
                new() { Method = "lts" }
            },
            {
                "mpg ~ wt",
                new() { Method = "lms" }
            },
            {
                "mpg ~ wt",
                new() { Method = "hull" }
            },
            {
                "mpg ~ wt",
                new() { Method = "correlation" }
            },
            {
                "mpg ~ wt + hp",
                new() { Method = "pca" }
            },
            {
                "am ~ wt",
                new() { Method = "discriminant" }
            },
            {
                "mpg ~ wt",
                new() { Method = "em" }
            },
            { "cbind(mpg, hp) ~ wt", new() },
            {
                "mpg ~ wt",
                new() { MeasurementError = "wt=0.1" }
            },
        };

    public static TheoryData<JobSpec, string> Refused =>
        new()
        {
            {
                Spec("y ~ x", new() { Family = "quasipoisson" }) with
                {
                    Command = "sweep",
                },
                "sweep cannot be used with --family quasipoisson. A quasi family has no likelihood"
            },
            { Spec("y ~ x", new() { Family = "weibull" }), "binomial, poisson, gamma, exponential, gaussian" },
            { Spec("y ~ x", new() { Family = "poisson", Link = "probit" }), "log, sqrt or identity" },
            { Spec("y ~ x", new() { Family = "poisson", Method = "lts" }), "--family and --method" },
            { Spec("y ~ x", new() { Link = "log" }), "--link needs --family" },
            { Spec("y ~ x", new() { Method = "lts", Exact = true }), "--exact cannot be used with --method lts" },
            {
                Spec("y ~ x", new() { Method = "huber" }) with
                {
                    Diagnose = new() { Focus = ["x"] },
                },
                "--focus cannot be used with --method huber"
            },
            { Spec("cbind(y, z) ~ x", new() { Method = "huber" }), "one response" },
            { Spec("cbind(y, 2 * y) ~ x", new()), "fitted perfectly" },
            { Spec("y ~ a * x", new() { Start = "a=one" }), "names with numbers" },
            { Spec("y ~ a * x", new() { Start = "a=1,b=2" }), "\"b\" is not on the right" },
            { Spec("y ~ a * b * x", new() { Start = "a=1,b=2" }), "singular gradient" },
            { Spec("y ~ log(x - a)", new() { Start = "a=3" }), "not finite in row 1" },
            { Spec("y ~ x + z", new() { Method = "hull" }), "two variables" },
            { Spec("y ~ x", new() { Method = "discriminant" }), "two groups" },
            { Spec("y ~ x + I(2 * x)", new() { Method = "em" }), "collinear" },
            { Spec("y ~ x + I(x^2)", new() { MeasurementError = "x=1" }), "would also be in \"I(x^2)\"" },
            { Spec("y ~ x + g", new() { MeasurementError = "g=1" }), "is a factor" },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_honours_the_shared_options_and_draws_plots(string formula, ModelOptions model)
    {
        var spec = Spec(formula, model) with { Drop = [2], Top = 2, Weights = "gear", Label = "disp" };
        var job = FinishedJob.OfSample("mtcars", spec);
        Assert.Equal(31, job.Result.Fit.N);
        Assert.Equal(("dropped", "108"), (job.Cells("status")[1], job.Cells("label")[2]));
        Assert.Equal(2, job.Result.Model.Deletion?.Rows.Count ?? job.Result.Model.Layers?.Count ?? 2);
        Assert.Contains("<svg", job.Text("report.html"));
        var unweighted = FinishedJob.OfSample(
            "mtcars",
            spec with
            {
                Weights = null,
                Diagnose = new() { Cases = "none" },
            }
        );
        Assert.DoesNotContain("cases.csv", unweighted.Files);
        Assert.NotEqual(
            job.Result.Model.Components?.Eigenvalues ?? job.Estimates(),
            unweighted.Result.Model.Components?.Eigenvalues ?? unweighted.Estimates()
        );
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public void Request_that_makes_no_sense_is_refused_by_name(JobSpec spec, string expected) =>
        Assert.Contains(expected, Refusal(Csv, spec));

    [Fact]
    public void Least_squares_is_exact_already() =>
        Assert.Equal(
            FinishedJob.OfText(Csv, Spec("y ~ x", new())).Text("cases.csv"),
            FinishedJob.OfText(Csv, Spec("y ~ x", new() { Exact = true })).Text("cases.csv")
        );
}
