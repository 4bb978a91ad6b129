using System.Globalization;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;

namespace Influence.Analyses.Tests.Harness;

/// <summary>Jobs written as flags, and a table that suits every kind of model.</summary>
internal static class FlaggedJobs
{
    public static readonly string SiteTable = Simulate();

    public static JobSpec Spec(string command, string formula, string flags)
    {
        var spec = new JobSpec { Command = command, Formula = formula };
        foreach (
            string[] words in flags
                .Split("--", StringSplitOptions.RemoveEmptyEntries)
                .Select(flag => flag.Trim().Split(' '))
        )
            Set(JobOptions.All.Single(option => option.Flag == $"--{words[0]}"), spec, words.ElementAtOrDefault(1));
        return spec;
    }

    public static void Set(JobOption option, JobSpec spec, string value)
    {
        Action set = option switch
        {
            SwitchOption flag => () => flag.Set(spec, true),
            TextOption text => () => text.Set(spec, value),
            NumberOption number => () => number.Set(spec, double.Parse(value, CultureInfo.InvariantCulture)),
            IntegerOption integer => () => integer.Set(spec, int.Parse(value, CultureInfo.InvariantCulture)),
            TextListOption texts => () => texts.Set(spec, [value]),
            IntegerListOption integers => () => integers.Set(spec, [int.Parse(value, CultureInfo.InvariantCulture)]),
            _ => throw new ArgumentException(option.Flag),
        };
        set();
    }

    /// <summary>Eight sites by four doses, with a few rows that stand apart by various amounts.</summary>
    private static string Simulate()
    {
        var random = new Random(3);
        string Line(int row)
        {
            double a = random.NextDouble(),
                c = random.NextDouble(),
                e = random.NextDouble();
            double b = e + (0.5 * random.NextDouble());
            int d = row % 4;
            double y = 5 + (2 * a) + (0.5 * c) + random.NextDouble() + (row is 5 or 27 ? 4 : 0);
            int count = random.Next(4) + (int)(6 * a),
                happened = random.NextDouble() < 0.2 + (0.6 * a) ? 1 : 0;
            return FormattableString.Invariant(
                $"{row + 1},s{row / 4},{y:F3},{count},{happened},{a:F3},{b:F3},{c:F3},{d},{e:F3},{1 + (row % 3)}\n"
            );
        }

        return "row,site,y,count,event,a,b,c,d,e,size\n" + string.Concat(Enumerable.Range(0, 32).Select(Line));
    }
}
