namespace Influence.Benchmarks;

/// <summary>A measured value, and the least that it should be.</summary>
internal sealed record Figure(string What, double Value, double? Target = null);

internal interface IWorkload
{
    string Name { get; }

    IAsyncEnumerable<Figure> MeasureAsync(Bench bench);
}
