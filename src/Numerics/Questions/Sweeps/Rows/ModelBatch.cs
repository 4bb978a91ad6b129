using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>What is known or asked about one model of a batch.</summary>
[Flags]
internal enum Verdict : byte
{
    None = 0,

    /// <summary>Some row that is not influential puts D clearly over its threshold.</summary>
    Inferior = 1,

    /// <summary>Some such row puts D over its threshold, or within rounding of it.</summary>
    MaybeInferior = 2,

    /// <summary>Without some row the model beats the best so far, or comes within rounding of it.</summary>
    Contender = 4,
}

/// <summary>
/// All subsets of a few free columns, as a program of scalar steps that the kernel replays on each block of rows.
/// Model k drops the columns whose bits are set in k, the first column being the highest bit. Each drop is the step
/// (a, s, c…) for the dual u: e += a·u, 1 − h += s·u², and each later dual v += c·u.
/// </summary>
internal sealed class ModelBatch
{
    public const int MaxColumns = 10;

    /// <summary>
    /// The kernel holds this many columns in registers; smaller batches are padded with zero columns.
    /// </summary>
    public const int FewestColumns = 3;

    private readonly int[] slots = new int[MaxColumns];
    private readonly int[] termBits = new int[MaxColumns];
    private readonly int[] requiredBits = new int[MaxColumns];
    private readonly int[] positions = new int[MaxColumns];
    private readonly double[] basis;
    private readonly double[] frames = new double[(MaxColumns + 1) * (MaxColumns + 1) * MaxColumns];
    private int terms;
    private int paddingBits;
    private bool everySubsetIsModel;

    public ModelBatch(DropStack stack)
    {
        Stack = stack;
        basis = new double[(MaxColumns + 1) * stack.Response.Length];
    }

    public DropStack Stack { get; }

    /// <summary>The free columns, padding included.</summary>
    public int Columns { get; private set; }

    public int Count => 1 << Columns;

    /// <summary>The stack's slot for each free column that is not padding.</summary>
    public ReadOnlySpan<int> Slots => slots.AsSpan(0, Columns - int.PopCount(paddingBits));

    public double[] Steps { get; } = new double[StepCount(MaxColumns)];

    /// <summary>Each model's rise in the residual sum of squares over the full model's.</summary>
    public double[] Extra { get; } = new double[1 << MaxColumns];

    public Verdict[] Verdicts { get; } = new Verdict[1 << MaxColumns];

    /// <summary>Entry k is how many of the models before model 8k must meet the rows.</summary>
    public int[] WantedBefore { get; } = new int[(1 << (MaxColumns - FewestColumns)) + 1];

    /// <summary>The length of the program for so many columns: two halves and the step between them.</summary>
    public static int StepCount(int columns) => (3 << columns) - columns - 3;

    /// <summary>Whether a subset drops whole terms only, and none that a remaining term requires.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsModel(int index) => everySubsetIsModel || ObeysTerms(index);

    public IEnumerable<int> DroppedPositions(int index) =>
        Enumerable.Range(0, terms).Where(term => (index & termBits[term]) != 0).Select(term => positions[term]);

    public void Prepare(DropTree tree, List<int> free)
    {
        int count = 0;
        foreach (int position in free)
            count += tree.Columns[position].Length;
        Columns = Math.Max(count, FewestColumns);
        paddingBits = (1 << (Columns - count)) - 1;
        terms = free.Count;
        for (int term = 0, column = 0; term < terms; term++)
        {
            (positions[term], termBits[term]) = (free[term], 0);
            for (int slot = Stack.FirstSlot(free[term]); slot < Stack.FirstSlot(free[term] + 1); slot++)
            {
                slots[column++] = slot;
                termBits[term] |= 1 << (Columns - column);
            }
        }

        everySubsetIsModel = terms == Columns;
        for (int term = 0; term < terms; term++)
        {
            requiredBits[term] = 0;
            foreach (int under in tree.Under[free[term]])
                requiredBits[term] |= free.IndexOf(under) is >= 0 and int other ? termBits[other] : 0;
            everySubsetIsModel &= requiredBits[term] == 0;
        }

        Triangulate(count);
        Enumerate(0, Columns, 0, 0, Stack.Extra, (MaxColumns + 1) * MaxColumns);
        Verdicts.AsSpan(0, Count).Clear();
    }

    private bool ObeysTerms(int index)
    {
        for (int term = 0; term < terms; term++)
        {
            int dropped = index & termBits[term];
            if (dropped == 0 ? (index & requiredBits[term]) != 0 : dropped != termBits[term])
                return false;
        }

        return (index & paddingBits) == 0;
    }

    /// <summary>
    /// Expresses the free duals and the response in a basis of the duals' span, where vectors are short.
    /// </summary>
    private void Triangulate(int count)
    {
        int length = Stack.Response.Length;
        frames.AsSpan(0, (Columns + 1) * MaxColumns).Clear();
        for (int column = 0; column <= count; column++)
        {
            var vector = basis.AsSpan(column * length, length);
            (column < count ? Stack.Dual(slots[column]) : Stack.Response).CopyTo(vector);
            var small = frames.AsSpan((column < count ? column : Columns) * MaxColumns, MaxColumns);
            for (int earlier = 0; earlier < column; earlier++)
            {
                small[earlier] = Vectors.Dot(vector, basis.AsSpan(earlier * length));
                Vectors.AddScaled(vector, -small[earlier], basis.AsSpan(earlier * length));
            }

            if (column < count)
            {
                small[column] = Vectors.Norm(vector);
                Vectors.Scale(vector, 1 / small[column]);
            }
        }
    }

    /// <summary>
    /// Writes the program for the <paramref name="left"/> duals at <paramref name="frame"/>, which the response
    /// follows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enumerate(int frame, int left, int index, int step, double extra, int spare)
    {
        if (left == 0)
        {
            Extra[index] = extra;
            return;
        }

        Enumerate(frame + MaxColumns, left - 1, index, step, extra, spare);
        step += StepCount(left - 1);
        var dual = ShortVector.Load(frames, frame);
        double square = dual.Dot(dual),
            inverse = square > 0 ? 1 / square : 0,
            product = 0;
        for (int later = 1; later <= left; later++)
        {
            var vector = ShortVector.Load(frames, frame + (later * MaxColumns));
            product = dual.Dot(vector);
            if (left > 1)
                vector.Plus(-product * inverse, dual).Store(frames, spare + ((later - 1) * MaxColumns));
            if (later < left)
                Steps[step + 1 + later] = -product * inverse;
        }

        (Steps[step], Steps[step + 1]) = (product * inverse, inverse);
        Enumerate(
            spare,
            left - 1,
            index | (1 << (left - 1)),
            step + left + 1,
            extra + (product * product * inverse),
            spare + (left * MaxColumns)
        );
    }
}
