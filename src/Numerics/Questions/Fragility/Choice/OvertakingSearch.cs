using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>Some sets of one size, to be tried against one bound.</summary>
/// <param name="Rival">The rival's terms, or null for all the models that are not listed.</param>
/// <param name="Branch">The sets, as positions in the bound's own order of the rows.</param>
/// <param name="Share">The bound's share of the work.</param>
internal sealed record OvertakingBranch(int[]? Rival, UnitBranch Branch, double Share);

/// <param name="Chosen">The terms chosen with every row.</param>
/// <param name="Cutoff">The score of the last listed model.</param>
/// <param name="Known">The bracket, whose lower bound is the size that is searched.</param>
internal sealed record OvertakingState(int[] Chosen, double Cutoff, Bracket Known);

/// <summary>Branch and bound for the earliest set of one size that changes the choice, a bound at a time.</summary>
internal sealed class OvertakingSearch(ChoiceProblem problem) : ISearch<OvertakingBranch, OvertakingState>
{
    public OvertakingState Empty => new([], 0, Bracket.Unknown);

    /// <summary>A bound on overtaking the state's model, by sets with a range of sizes.</summary>
    public static OvertakingBound BoundOf(
        ChoiceProblem problem,
        ReducedModel chosen,
        double cutoff,
        ReducedModel? rival,
        int fewest,
        int most
    )
    {
        CriterionGap CriterionGapOf(int columns) => problem.CriterionGapOf(columns, chosen.Columns, fewest, most);
        return rival is null
            ? new UnlistedBound(problem, chosen, cutoff, CriterionGapOf)
            : new RivalBound(problem, chosen, rival, CriterionGapOf(rival.Columns));
    }

    /// <summary>The work depends on the listed models, so a step gives it.</summary>
    public IReadOnlyList<OvertakingBranch> Split(OvertakingState start) => [];

    public double Weigh(OvertakingBranch part) => part.Share / (1 + part.Branch.Chosen.Length);

    public Slice<OvertakingBranch, OvertakingState> Run(OvertakingBranch part, OvertakingState known, SliceClock clock)
    {
        int size = known.Known.Lower;
        var judge = new Judge(problem, known.Chosen, Prepare(part.Rival, known));
        var (remaining, visited) = new UnitWalk(problem.Fit.RowCount, size).Run(part.Branch, judge, clock);
        var left = remaining.Select(branch => part with { Branch = branch, Share = part.Share / remaining.Count });
        return new(Empty with { Known = judge.Found }, [.. left], visited);
    }

    public OvertakingState Merge(OvertakingState left, OvertakingState right) =>
        (left.Known.Lower > 0 ? left : right) with
        {
            Known = left.Known.Merge(right.Known),
        };

    private Prepared Prepare(int[]? rival, OvertakingState known)
    {
        int size = known.Known.Lower;
        var bound = BoundOf(
            problem,
            problem.Model(known.Chosen),
            known.Cutoff,
            rival is null ? null : problem.Model(rival),
            size,
            size
        );
        return new(bound, size, problem.IsExhaustive);
    }

    /// <summary>
    /// A bound's rows, the most dangerous first, and the most that each feature can add from a position on.
    /// </summary>
    private sealed class Prepared
    {
        private readonly double[][] suffixTops = [];

        public Prepared(OvertakingBound bound, int size, bool isExhaustive)
        {
            (OvertakingBound, Size) = (bound, size);
            double[][] features = bound.Features;
            if (!isExhaustive && !bound.IsPossible(size))
                return;
            double[] scales = Array.ConvertAll(features, feature => 1 / (feature.Max() + 1e-300));
            double Danger(int row) =>
                (2 * scales[0] * features[0][row]) + (scales[1] * features[1][row]) + (scales[2] * features[2][row]);
            Rows = [.. Enumerable.Range(0, features[0].Length).OrderByDescending(Danger)];
            suffixTops = Array.ConvertAll(features, SuffixTops);
        }

        public OvertakingBound OvertakingBound { get; }

        public int Size { get; }

        /// <summary>Empty where no set of this size can matter.</summary>
        public int[] Rows { get; } = [];

        /// <summary>
        /// Whether some positions, and the rest of a set from <paramref name="next"/> on, may be a danger.
        /// </summary>
        public bool IsPossible(ReadOnlySpan<int> chosen, int next)
        {
            Span<double> sums = stackalloc double[suffixTops.Length];
            for (int feature = 0; feature < sums.Length; feature++)
            {
                sums[feature] =
                    chosen.Length == Size ? 0 : suffixTops[feature][(next * Size) + Size - chosen.Length - 1];
                foreach (int position in chosen)
                    sums[feature] += OvertakingBound.Features[feature][Rows[position]];
            }

            return OvertakingBound.IsPossible(sums);
        }

        /// <summary>By position and count: the best k either take this row and k − 1 later ones, or leave it.</summary>
        private double[] SuffixTops(double[] feature)
        {
            var tops = new double[(Rows.Length + 1) * Size];
            for (int position = Rows.Length - 1; position >= 0; position--)
            {
                for (int count = 0, later = (position + 1) * Size; count < Size; count++)
                    tops[(position * Size) + count] = Math.Max(
                        tops[later + count],
                        feature[Rows[position]] + (count == 0 ? 0 : tops[later + count - 1])
                    );
            }

            return tops;
        }
    }

    private sealed class Judge(ChoiceProblem problem, int[] chosenTerms, Prepared prepared) : IUnitJudge
    {
        public Bracket Found { get; private set; } = Bracket.Unknown;

        public bool RulesOut(ReadOnlySpan<int> chosen, int next) =>
            next + prepared.Size - chosen.Length > prepared.Rows.Length
            || !(problem.IsExhaustive || prepared.IsPossible(chosen, next));

        public bool Visit(ReadOnlySpan<int> chosen)
        {
            if (chosen.Length < prepared.Size || !(problem.IsExhaustive || prepared.IsPossible(chosen, 0)))
                return true;
            AmbientCancellation.Check();
            int[] rows = [.. chosen.ToArray().Select(position => prepared.Rows[position]).Order()];
            bool ByRefit() => problem.ChooseWithout(rows) is { } terms && !terms.SequenceEqual(chosenTerms);
            if (Found.With(rows).Rows == rows && (prepared.OvertakingBound.ComesTrue(rows) ?? ByRefit()))
                Found = Found.With(rows);
            return true;
        }
    }
}
