using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>The errors in prediction of the listed model at some place.</summary>
internal sealed record ListedError(int Place, PredictionError Error);

/// <summary>The models to validate, the most important first, and the errors found so far.</summary>
internal sealed record Validation(int[][] Models, ListedError[] Errors);

/// <summary>
/// Validates the listed models. Each takes a fit of all the rows, so for long lists this is a search of its own.
/// </summary>
internal sealed class PredictionSearch(Lazy<PredictionErrors> errors) : ISearch<IndexRange, Validation>
{
    // Models that one part holds at the start. Taken in order, the important models come first.
    private const int ModelsPerPart = 4;

    private readonly Lock largeFit = new();
    private int modelCount = 1;

    public Validation Empty => new([], []);

    public IReadOnlyList<IndexRange> Split(Validation start)
    {
        modelCount = Math.Max(start.Models.Length, 1);
        var chunks = Enumerable.Range(0, start.Models.Length).Chunk(ModelsPerPart);
        return [.. chunks.Select(chunk => new IndexRange(chunk[0], chunk[^1] + 1)).Reverse()];
    }

    public double Weigh(IndexRange part) => (double)(part.End - part.Start) / modelCount;

    public Validation Share(Validation state) => state with { Errors = [] };

    public Validation Merge(Validation left, Validation right) =>
        new(left.Models.Length > 0 ? left.Models : right.Models, [.. left.Errors, .. right.Errors]);

    public Slice<IndexRange, Validation> Run(IndexRange part, Validation known, SliceClock clock)
    {
        modelCount = known.Models.Length;
        List<ListedError> found = [];
        int place = (int)part.Start;
        do
        {
            found.Add(new(place, Of(known.Models[place])));
        } while (++place < part.End && !clock.IsOver);
        return new(new([], [.. found]), [.. (part with { Start = place }).Halves()], found.Count);
    }

    private PredictionError Of(int[] terms)
    {
        if (errors.Value.Shuffled.RowCount <= Parallelism.ChunkRows)
            return errors.Value.Of(terms);

        // A fit of many rows uses all threads by itself, and several at once would multiply its memory.
        lock (largeFit)
            return errors.Value.Of(terms);
    }
}
