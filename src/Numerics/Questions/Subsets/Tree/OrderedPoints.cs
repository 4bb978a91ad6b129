using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Subsets.Tree;

/// <summary>
/// A vector for each position, stored by columns. Pruning leaves most of a large table unread, so the columns are
/// gathered only as far as they are used.
/// </summary>
internal sealed class OrderedPoints(int[] rows, Func<int, double[]> point, int width)
{
    private const int FirstLength = 2048;

    private readonly Lock gathering = new();
    private volatile Columns columns = new([], 0, 0);

    public double[] this[int position] => point(rows[position]);

    public int Width => width;

    /// <summary>
    /// Sets target[i] to the product of the vector with point i, for a range of positions and some padding.
    /// </summary>
    public void Project(double[] vector, int start, int end, double[] target)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(target.Length, end + RowOrder.Padding);
        ArgumentOutOfRangeException.ThrowIfNotEqual(vector.Length, width);
        var gathered = columns.Length >= end ? columns : Gather(end);
        switch (Lanes.Widest)
        {
            case LaneWidth.Bits512:
                Project<Lanes512>(gathered, vector, start, end, target);
                break;
            case LaneWidth.Bits256:
                Project<Lanes256>(gathered, vector, start, end, target);
                break;
            case LaneWidth.Bits128:
                Project<Lanes128>(gathered, vector, start, end, target);
                break;
            default:
                Project<OneLane>(gathered, vector, start, end, target);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Project<T>(Columns columns, double[] vector, int start, int end, double[] target)
        where T : struct, ILanes<T>
    {
        int stride = columns.Stride;
        fixed (
            double* values = columns.Values,
                result = target
        )
        {
            for (int i = start; i < end; i += 2 * T.Count)
            {
                T first = T.All(0),
                    second = first;
                double* column = values + i;
                foreach (double entry in vector)
                {
                    var factor = T.All(entry);
                    first = T.MultiplyAdd(factor, T.Load(column), first);
                    second = T.MultiplyAdd(factor, T.Load(column + T.Count), second);
                    column += stride;
                }

                first.Store(result + i);
                second.Store(result + i + T.Count);
            }
        }
    }

    private Columns Gather(int end)
    {
        lock (gathering)
        {
            if (columns.Length >= end)
                return columns;
            int length = Math.Min(rows.Length, Math.Max(2 * end, FirstLength)),
                stride = length + RowOrder.Padding;
            var values = new double[(long)stride * width];
            for (int position = 0; position < length; position++)
            {
                double[] row = this[position];
                for (int j = 0; j < width; j++)
                    values[((long)j * stride) + position] = row[j];
            }

            return columns = new(values, length, stride);
        }
    }

    private sealed record Columns(double[] Values, int Length, int Stride);
}
