using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>
/// Narrows the gap of each size by itself, which proves the easy sizes outright: it shows that nothing is 5% better
/// than the size's best model, then 2%, and so on, for as long as that size's time lasts.
/// </summary>
/// <param name="search">A search for the one best model of each size.</param>
/// <param name="top">How many models of each size the state holds.</param>
/// <param name="clockPerSize">Starts the time allowed for one size.</param>
internal sealed class GapSearch(SelectSearch search, int top, Func<SliceClock> clockPerSize)
    : RangeSearch<SelectState>(search.Problem.LargestSize)
{
    private static readonly double[] Gaps = [4, 1, 0.5, 0.3, 0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01, 0.005, 0];

    public GapSearch(SelectSearch search, int top, TimeSpan timePerSize)
        : this(search, top, () => new SliceClock(timePerSize)) { }

    public override SelectState Empty => SelectState.Empty;

    public override SelectState Merge(SelectState left, SelectState right) => SelectState.Merge(left, right, top);

    protected override SelectState Run(IEnumerable<long> indexes, SelectState known) =>
        indexes.Select(index => Bound((int)index + 1, known)).Aggregate(Empty, Merge);

    private SelectState Bound(int columns, SelectState known)
    {
        if (known.OfSize(columns) is not [var first, ..])
            return Empty;
        T[] AtThisSize<T>(T value, T elsewhere) =>
            [
                .. Enumerable
                    .Range(0, search.Problem.LargestSize + 1)
                    .Select(size => size == columns ? value : elsewhere),
            ];
        var state = Empty with { BySize = AtThisSize<Ranked[]>([first], []) };
        var (clock, floor) = (clockPerSize(), known.Floors.ElementAtOrDefault(columns));
        foreach (double gap in Gaps)
        {
            double level = state.OfSize(columns)[0].Value / (1 + gap);
            if (level <= floor)
                continue;
            var start = state with { Ceilings = AtThisSize(level, double.NegativeInfinity) };
            var slice = search.Run(search.Problem.Space.Root, start, clock);
            state = search.Merge(state, slice.Found);
            if (slice.Remaining.Count > 0)
                break;
            floor = Math.Min(level, state.OfSize(columns)[0].Value);
        }

        return state with
        {
            Floors = AtThisSize(floor, 0),
        };
    }
}
