using System.Collections.Concurrent;
using System.Numerics;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets.Units;

/// <summary>A model's measure of what deleting a set of units does. Many threads use it at once.</summary>
internal abstract class SetScorer(UnitList units, SubsetSettings settings)
{
    // A member of a set is influential alone above this Cook's distance, over the number of units.
    private const double CookCutoff = 4;

    private readonly ConcurrentDictionary<int, double> cookAlone = new();

    public UnitList Units => units;

    public SubsetSettings Settings { get; } = settings with { };

    public BigInteger SetCount { get; } = SubsetProblem.Count(units.Count, settings.Size);

    /// <summary>The name and version of its step.</summary>
    public abstract (string Name, int Version) Stage { get; }

    /// <summary>The units, those that seem to matter most first.</summary>
    public abstract int[] Order { get; }

    /// <summary>Whether <see cref="Most"/> is ever finite.</summary>
    public abstract bool HasBound { get; }

    /// <summary>Units among which to look for a first set by exchanges, where scores are cheap.</summary>
    public virtual int[] SeedPool => [];

    /// <summary>An <see cref="ISetBound"/> on the measure, for positions in <see cref="Order"/>.</summary>
    public abstract double Most(ReadOnlySpan<int> chosen, int more = 0, int next = 0);

    /// <summary>
    /// A value that a set's measure is under, if a quick refit shows that and that there is an estimate.
    /// </summary>
    public virtual double? Screen(int[] set) => null;

    /// <summary>How the fit without some rising units ends, and the measure.</summary>
    public abstract (FitStatus Status, double Value) Score(int[] set);

    /// <summary>NaN where there is no estimate, or the model has no such distance.</summary>
    public abstract double Cook(params int[] set);

    public RowSet Describe(int[] set)
    {
        double[] alone = Array.ConvertAll(set, unit => cookAlone.GetOrAdd(unit, one => Cook(one)));
        var described = Measure(
            set,
            new()
            {
                Rows = units.RowsOf(set),
                Measures = new Dictionary<SetMeasure, double>(),
                CookAlone = alone,
                Estimates = [],
            }
        );
        double cook = described.Measures.GetValueOrDefault(SetMeasure.Cook, double.NaN);
        return described with
        {
            Groups = units.Groups is null ? null : set,
            Pattern = double.IsNaN(cook)
                ? SetPattern.Plain
                : SubsetProblem.Classify(cook, alone, place => alone[place] > CookCutoff / units.Count),
        };
    }

    /// <summary>Fills in a set's measures and estimates.</summary>
    protected abstract RowSet Measure(int[] set, RowSet described);
}
