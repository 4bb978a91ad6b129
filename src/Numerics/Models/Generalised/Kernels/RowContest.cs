using System.Collections.Concurrent;
using Influence.Numerics.Algebra;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// The best model without each row, where that is not the chosen one. Without a row the chosen model scores at most
/// what it does now, less that row's deviance. The walk carries the rows for which some model of a range might do
/// better, and drops each as soon as a floor under the range's largest model, without that row, is above this bar.
/// Only the rows that are left at a single model are refitted exactly. One instance serves one chosen model.
/// </summary>
internal sealed class RowContest : RivalContest
{
    // A fast refit that is under its bar stops this close to its floor.
    private const double Tolerance = 0.01;

    // Floors are not worth computing for a range that scores this much under the chosen model with every row.
    private const double HopelessLead = 1;

    private readonly GlmSubmodels models;
    private readonly Penalties penalties;
    private Incumbent? incumbent;

    public RowContest(LikelihoodChoice choice, GlmSubmodels models)
        : base(choice)
    {
        (this.models, penalties) = (models, new(choice, deleted: 1));
        Rows = [.. Enumerable.Range(0, choice.Fit.RowCount).Where(row => !choice.Fit.Deletions.CostsRank(row))];
    }

    /// <summary>The rows whose deletion leaves the full model, and so every other, its rank.</summary>
    public int[] Rows { get; }

    public override Slice<OpenSubtree, KeyedRivals> Run(OpenSubtree part, KeyedRivals known, SliceClock clock)
    {
        var chosen = incumbent ??= new(this, known.Chosen!);
        var walk = new DevianceWalk(Choice, clock);
        var round = new Round(this, chosen, new(known), ((SubmodelFitter)walk.QuickFits!).Fitter, clock);
        var (remaining, fits) = walk.Run(
            part,
            new Judge(round, Array.FindAll(Rows, row => row >= part.FirstRow), null)
        );
        return new(round.Rivals.Found(), [.. remaining, .. round.Unfinished], fits + round.Refits);
    }

    /// <summary>One model, and its exact score without any row.</summary>
    private class Contender(RowContest contest, int[] terms)
    {
        private readonly GlmProblem problem = contest.models.With(terms);

        public int[] Terms => terms;

        public double Penalty { get; } = contest.penalties[contest.Choice.RankOf(terms) ?? 0];

        public Infimum Full { get; } = LeastDeviance.Of(contest.models.With(terms));

        public virtual double ScoreWithout(int row) =>
            LeastDeviance.Of(problem.Without([row]), Full.Eta?.At(Columns.Others(problem.RowCount, [row]))).Deviance
            + Penalty;
    }

    private sealed class Incumbent : Contender
    {
        private readonly ConcurrentDictionary<int, double> scores = new();

        public Incumbent(RowContest contest, int[] terms)
            : base(contest, terms)
        {
            var problem = contest.models.Problem;
            double Own(int row) => Full.Eta is { } eta ? problem.Deviance(row, eta[row]) : 0;
            double score = (Full.Deviance + Penalty) * (1 + Ties.Width);
            Bars = Columns.Tabulate(problem.RowCount, row => score - Own(row));
        }

        /// <summary>By row, a score that it does not exceed without that row.</summary>
        public double[] Bars { get; }

        public override double ScoreWithout(int row) => scores.GetOrAdd(row, base.ScoreWithout);
    }

    /// <summary>What the judges of one slice share.</summary>
    private sealed record Round(
        RowContest Contest,
        Incumbent Chosen,
        Standings Rivals,
        NearFitter Fitter,
        SliceClock Clock
    )
    {
        public List<OpenSubtree> Unfinished { get; } = [];

        public long Refits { get; set; }

        public double Bar(int row) => Math.Min(Chosen.Bars[row], Rivals.Bar(row));
    }

    /// <summary>
    /// Floors under one model's deviance without each row, raised only as far as they are asked to be.
    /// </summary>
    private sealed class RowFloors(Round round, Bounded largest, int[] terms)
    {
        private readonly LocalRows? local = largest.Fit is NearFit fit ? round.Fitter.Local(fit) : null;
        private readonly Dictionary<int, (double Floor, double Guess)> known = [];

        public Bounded Largest => largest;

        public bool Exceeds(int row, double cutoff)
        {
            if (!known.TryGetValue(row, out var bound))
                bound = known[row] = local?.Without(row) ?? (0, largest.Floor);
            if (bound.Floor <= cutoff && !(bound.Guess <= cutoff) && !round.Clock.IsOver)
                bound = known[row] = Refit(row, cutoff);
            return bound.Floor > cutoff;
        }

        private (double Floor, double Guess) Refit(int row, double cutoff)
        {
            round.Refits++;
            if (largest.Fit is NearFit fit && round.Fitter.WithoutRows(fit, [row], cutoff, Tolerance) is { } refit)
                return (refit.Floor, refit.Deviance);
            var models = round.Contest.models;
            double floor = LeastDeviance.Of(models.With(terms).Without([row])).Floor(models.Rounding);
            return (floor, floor);
        }
    }

    private sealed class Judge(Round round, int[] rows, RowFloors? floors) : IDevianceJudge
    {
        public double Cutoff(ModelRange range) => double.PositiveInfinity;

        public IDevianceJudge? Within(ModelRange range, Bounded largest)
        {
            if (range.LeastColumns > range.MostColumns)
                return null;
            double penalty = round.Contest.penalties.Least(range);
            double lead = round.Chosen.Full.Deviance + round.Chosen.Penalty - (largest.Floor + penalty);
            if (lead > HopelessLead)
                return this;

            // A range keeps the floors of a larger model until it has a fit of its own.
            var own = ReferenceEquals(floors?.Largest, largest) ? floors : new(round, largest, range.Terms());
            int[] open = Array.FindAll(rows, row => !own.Exceeds(row, round.Bar(row) - penalty));
            return open.Length == 0 ? null : new Judge(round, open, own);
        }

        public void Offer(int[] terms)
        {
            if (terms.AsSpan().SequenceEqual(round.Chosen.Terms) || round.Contest.Choice.RankOf(terms) is null)
                return;
            var rival = new Contender(round.Contest, terms);
            foreach (var (place, row) in rows.Index())
            {
                if (place > 0 && round.Clock.IsOver)
                {
                    round.Unfinished.Add(new(new(terms, [], 0), 0, row));
                    return;
                }

                round.Refits++;
                Ranked challenger = new(terms, rival.ScoreWithout(row));
                if (challenger.Value > round.Bar(row))
                    continue;
                Ranked holder = new(round.Chosen.Terms, round.Chosen.ScoreWithout(row));
                if (double.IsNaN(challenger.Value + holder.Value))
                    round.Rivals.HasUnfitted = true;
                else if (Ranked.Order.Compare(challenger, holder) < 0)
                    round.Rivals.Offer(row, challenger);
            }
        }
    }
}
