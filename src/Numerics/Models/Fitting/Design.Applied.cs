using System.Runtime.CompilerServices;
using Influence.Numerics.Absorbing;

namespace Influence.Numerics.Fitting;

// Absorbed effects, instruments and standard errors. Every design that is derived from another keeps them.
public sealed partial class Design
{
    // Shared by the designs that have the same rows and effects, since factoring those can be most of a fit.
    private StrongBox<EffectSpace?> effectSpace = new();

    // The same with no weights, shared by those that differ only in weights too.
    private StrongBox<EffectSpace?> unweightedSpace = new();

    /// <summary>The effects that have no columns. They span the constant, so there is no intercept.</summary>
    public IReadOnlyList<Grouping> Absorbed { get; private set; } = [];

    /// <summary>How a fit estimates the standard errors behind its tests.</summary>
    public ErrorKind Errors { get; private set; }

    /// <summary>The clusters of those errors, if they have any; of two-way clusters, the first.</summary>
    public Grouping? Clusters => Clusterings is [var first, ..] ? first : null;

    /// <summary>No clusters, or one way of clustering, or two.</summary>
    internal IReadOnlyList<Grouping> Clusterings { get; private set; } = [];

    internal InstrumentSet? Instruments { get; private set; }

    internal EffectSpace? EffectSpace =>
        Absorbed.Count == 0 ? null
        : Weights is null ? Unweighted()
        : effectSpace.Value ??= new(Absorbed, Weights, Unweighted);

    internal bool AbsorbsSlopes => Absorbed.Any(effect => effect.Slopes.Count > 0);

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
        var design = WithoutIntercept();
        (design.Absorbed, design.effectSpace, design.unweightedSpace) = ([.. Absorbed, .. effects], new(), new());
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
    /// <param name="clusters">
    /// The clusters, which <c>Cr1</c>, <c>Cr2</c> and <c>Cr3</c> need and no other kind takes.
    /// </param>
    /// <exception cref="BadInputException">The clusters are lacking, unwanted, or fewer than two.</exception>
    public Design WithErrors(ErrorKind errors, Grouping? clusters = null)
    {
        if (!Enum.IsDefined(errors))
            throw new ArgumentOutOfRangeException(nameof(errors));
        if (errors.IsClustered() != clusters is not null)
            throw new BadInputException("Cr1, Cr2 and Cr3 errors need clusters, and the others take none.");
        return WithClusterings(errors, clusters is null ? [] : [clusters]);
    }

    /// <summary>
    /// The same model with <c>Cr1</c> errors, in which rows that share either cluster may be dependent.
    /// </summary>
    /// <param name="first">One way of clustering, such as by firm.</param>
    /// <param name="second">Another, such as by year.</param>
    /// <exception cref="BadInputException">Either has fewer than two clusters.</exception>
    public Design WithTwoWayClusters(Grouping first, Grouping second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return WithClusterings(ErrorKind.Cr1, [first, second]);
    }

    internal Design WithClusterings(ErrorKind errors, IReadOnlyList<Grouping> clusterings)
    {
        foreach (var clusters in clusterings)
        {
            clusters.RequireRows(RowCount);
            if (clusters.Count < 2)
            {
                throw new BadInputException(
                    "Clustered errors need two clusters or more, "
                        + $"but \"{clusters.Name}\" is the same in every row used."
                );
            }
        }

        var design = Copy();
        (design.Errors, design.Clusterings) = (errors, clusterings);
        return design;
    }

    /// <summary>The same model with other weights, or none.</summary>
    internal Design WithWeights(double[]? weights)
    {
        var design = Derived(new(Response, Columns, ColumnNames, Terms, HasIntercept, weights));
        design.effectSpace = new();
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

    internal Design WithoutStandIn() => HasStandIn ? WithoutIntercept() : this;

    /// <summary>Other columns, which are exogenous and belong to no term. An intercept must stay first.</summary>
    internal Design WithColumns(double[][] columns, IReadOnlyList<string> names) =>
        Derived(new(Response, columns, names, [], HasIntercept, Weights)).WithInstruments(null);

    private EffectSpace Unweighted() => unweightedSpace.Value ??= new(Absorbed, null);

    private Design WithoutIntercept()
    {
        int first = HasIntercept ? 1 : 0;
        Term[] terms = [.. Terms.Select(term => term with { FirstColumn = term.FirstColumn - first })];
        return Derived(new(Response, Columns[first..], [.. ColumnNames.Skip(first)], terms, false, Weights));
    }

    private Design Copy() => (Design)MemberwiseClone();

    /// <summary>Gives a new design of the same rows this one's effects, instruments and errors.</summary>
    private Design Derived(Design design)
    {
        (design.Absorbed, design.effectSpace, design.unweightedSpace) = (Absorbed, effectSpace, unweightedSpace);
        (design.Instruments, design.Errors, design.Clusterings) = (Instruments, Errors, Clusterings);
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
        (design.Errors, design.Clusterings) = (Errors, [.. Clusterings.Select(clusters => clusters.Take(rows))]);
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
