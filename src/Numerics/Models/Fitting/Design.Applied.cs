using System.Runtime.CompilerServices;
using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

// Absorbed effects, instruments and standard errors. Every design that is derived from another keeps them.
public sealed partial class Design
{
    // Shared by the designs that have the same rows and effects, since factoring those can be most of a fit.
    private StrongBox<EffectSpace?> effectSpace = new();

    /// <summary>The effects that have no columns. They span the constant, so there is no intercept.</summary>
    public IReadOnlyList<Grouping> Absorbed { get; private set; } = [];

    /// <summary>How a fit estimates the standard errors behind its tests.</summary>
    public ErrorKind Errors { get; private set; }

    /// <summary>The clusters of those errors, if they have any.</summary>
    public Grouping? Clusters { get; private set; }

    internal InstrumentSet? Instruments { get; private set; }

    internal EffectSpace? EffectSpace => Absorbed.Count == 0 ? null : effectSpace.Value ??= new(Absorbed, Weights);

    /// <summary>Whether the intercept only stands for the absorbed effects. See <see cref="WithStandIn"/>.</summary>
    internal bool HasStandIn => HasIntercept && Absorbed.Count > 0;

    /// <summary>The same model with more effects absorbed, in place of its intercept.</summary>
    /// <param name="effects">The levels of each effect.</param>
    /// <exception cref="BadInputException">An effect has another number of rows.</exception>
    public Design WithEffects(params IReadOnlyList<Grouping> effects)
    {
        ArgumentNullException.ThrowIfNull(effects);
        if (effects.Count == 0)
            return this;
        foreach (var effect in effects)
            effect.RequireRows(RowCount);
        int first = HasIntercept ? 1 : 0;
        Term[] terms = [.. Terms.Select(term => term with { FirstColumn = term.FirstColumn - first })];
        var design = Derived(new(Response, Columns[first..], [.. ColumnNames.Skip(first)], terms, false, Weights));
        (design.Absorbed, design.effectSpace) = ([.. Absorbed, .. effects], new());
        return design;
    }

    /// <summary>The same model with endogenous terms after its own, for two-stage least squares.</summary>
    /// <param name="endogenous">The terms to add.</param>
    /// <param name="instruments">Their instruments, beside the model's own terms.</param>
    /// <exception cref="BadInputException">
    /// A list is empty, lengths differ, or there are instruments already.
    /// </exception>
    public Design WithInstruments(IReadOnlyList<Predictor> endogenous, IReadOnlyList<Predictor> instruments)
    {
        ArgumentNullException.ThrowIfNull(endogenous);
        ArgumentNullException.ThrowIfNull(instruments);
        if (Instruments is not null || endogenous.Count == 0 || instruments.Count == 0)
            throw new BadInputException("Give all the endogenous terms and all their instruments, in one call.");
        return WithMore(endogenous).WithInstruments(endogenous.Count, WithMore(instruments));
    }

    /// <summary>The same model with other standard errors.</summary>
    /// <param name="errors">Their kind.</param>
    /// <param name="clusters">The clusters, which <c>Cr1</c> and <c>Cr3</c> need and no other kind takes.</param>
    /// <exception cref="BadInputException">The clusters are lacking, unwanted, or fewer than two.</exception>
    public Design WithErrors(ErrorKind errors, Grouping? clusters = null)
    {
        if (!Enum.IsDefined(errors))
            throw new ArgumentOutOfRangeException(nameof(errors));
        if (errors is ErrorKind.Cr1 or ErrorKind.Cr3 != clusters is not null)
            throw new BadInputException("Cr1 and Cr3 errors need clusters, and the others take none.");
        clusters?.RequireRows(RowCount);
        if (clusters is { Count: < 2 })
        {
            throw new BadInputException(
                $"Clustered errors need two clusters or more, but \"{clusters.Name}\" is the same in every row used."
            );
        }

        var design = Copy();
        (design.Errors, design.Clusters) = (errors, clusters);
        return design;
    }

    /// <summary>The same model with its last terms endogenous.</summary>
    /// <param name="endogenousTerms">How many terms are endogenous.</param>
    /// <param name="firstStage">The other terms, and then the instruments.</param>
    internal Design WithInstruments(int endogenousTerms, Design firstStage)
    {
        int exogenous = Terms[^endogenousTerms].FirstColumn;
        string[] names = [.. firstStage.ColumnNames.Skip(exogenous)];
        return WithInstruments(new InstrumentSet(Columns.Length - exogenous, firstStage.Columns[exogenous..], names));
    }

    internal Design WithInstruments(InstrumentSet? instruments)
    {
        var design = Copy();
        design.Instruments = instruments;
        return design;
    }

    /// <summary>
    /// The same model with an intercept that stands for its effects, and takes one of their parameters. Its column of Q
    /// is zero. Searches over terms then meet the model of the effects alone as they meet that of the intercept alone.
    /// </summary>
    internal Design WithStandIn()
    {
        Term[] terms = [.. Terms.Select(term => term with { FirstColumn = term.FirstColumn + 1 })];
        double[] ones = [.. Enumerable.Repeat(1.0, RowCount)];
        return Derived(new(Response, [ones, .. Columns], [InterceptName, .. ColumnNames], terms, true, Weights));
    }

    /// <summary>Other columns, which are exogenous and belong to no term. An intercept must stay first.</summary>
    internal Design WithColumns(double[][] columns, IReadOnlyList<string> names) =>
        Derived(new(Response, columns, names, [], HasIntercept, Weights)).WithInstruments(null);

    private Design Copy() => (Design)MemberwiseClone();

    /// <summary>Gives a new design of the same rows this one's effects, instruments and errors.</summary>
    private Design Derived(Design design)
    {
        (design.Absorbed, design.effectSpace, design.Instruments) = (Absorbed, effectSpace, Instruments);
        (design.Errors, design.Clusters) = (Errors, Clusters);
        return design;
    }

    /// <summary>The same for a design of some of the rows.</summary>
    private Design Derived(Design design, int[] rows)
    {
        double[] Take(double[] values) => Array.ConvertAll(rows, row => values[row]);
        design.Absorbed = [.. Absorbed.Select(effect => effect.Take(rows))];
        design.Instruments = Instruments is null
            ? null
            : Instruments with
            {
                Columns = [.. Instruments.Columns.Select(Take)],
            };
        (design.Errors, design.Clusters) = (Errors, Clusters?.Take(rows));
        return design;
    }

    private Design WithMore(IReadOnlyList<Predictor> predictors)
    {
        var (columns, names, terms) = (Columns.ToList(), ColumnNames.ToList(), Terms.ToList());
        foreach (var predictor in predictors)
        {
            RequireLength($"Predictor \"{predictor.Name}\"", predictor.RowCount, RowCount);
            var added = predictor.Columns(firstLevel: HasIntercept || Absorbed.Count > 0 ? 1 : 0);
            terms.Add(new(predictor.Name, columns.Count, added.Count));
            columns.AddRange(added.Select(column => column.Values));
            names.AddRange(added.Select(column => column.Name));
        }

        return Derived(new(Response, [.. columns], names, terms, HasIntercept, Weights));
    }
}
