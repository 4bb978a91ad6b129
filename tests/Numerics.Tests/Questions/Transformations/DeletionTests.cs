using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Transformations;

namespace Influence.Numerics.Tests.Transformations;

public class DeletionTests
{
    [Fact]
    public void Estimate_without_each_row_is_that_of_a_refit() => Property.ForSeeds(120, random =>
        {
            var (design, family) = PlainPower.Draw(random, random.Next(14, 45));
            Check(design, family, random);
        });

    [Fact]
    public void Gross_outlier_and_row_of_leverage_one_match_refits_too() => Property.ForSeeds(6, random =>
        {
            double[] x = RandomDesigns.Noise(random, 25),
                y = [.. x.Zip(RandomDesigns.Noise(random, 25), (value, e) => 50 + (5 * value) + e)];
            y[3] *= random.Next(2) == 0 ? 1e7 : 1e-7;
            Check(
                Design.Create(y, [("x", x), ("alone", [.. x.Select((_, row) => row == 7 ? 1.0 : 0)])]),
                new(PowerKind.Power),
                random
            );
        });

    [Fact]
    public void Only_a_few_rows_of_a_long_table_take_a_refit() => Property.ForSeeds(8, random =>
        {
            var (design, family) = PlainPower.Draw(random, 1200);
            var profile = new ProfileLikelihood(LinearFit.Of(design), family);
            Assert.InRange(Estimates(profile).Fill(0, new DeletedEstimate[design.RowCount]), 0, 6);
        });

    private static DeletedEstimates Estimates(ProfileLikelihood profile) =>
        new(profile, ConstructedVariables.Atkinson(profile.Fit, profile.Response));

    private static void Check(Design design, PowerFamily family, Random random)
    {
        var profile = new ProfileLikelihood(LinearFit.Of(design), family);
        var score = ConstructedVariables.Atkinson(profile.Fit, profile.Response);
        var found = SlicedRunner.WithoutEachRow(() => new DeletedPowerWork(profile, score), random);
        var whole = new DeletedEstimate[design.RowCount];
        Estimates(profile).Fill(0, whole);
        Assert.Equal(whole, found);
        for (int row = 0; row < design.RowCount; row++)
        {
            var refit = new ProfileLikelihood(LinearFit.Of(design.WithoutRows([row])), family);
            Property.Close(refit.Best.Lambda, found[row].Lambda, floor: 1e-8);
            Property.Close(refit.LikelihoodRatio, found[row].LikelihoodRatio, floor: 1e-8);
            Property.Close(profile.Drop(profile.At(refit.Best.Lambda)), found[row].Distance, floor: 1e-8);
            Property.Close(
                ConstructedVariables.Atkinson(refit.Fit, refit.Response).Statistic,
                found[row].ScoreT,
                floor: 1e-8
            );
        }
    }
}
