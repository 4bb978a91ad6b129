using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Influence.Numerics.Subsets.Tree;

/// <summary>
/// What a walk maximises, and why it may prune. At a node the rows C are deleted exactly, which leaves each other row a
/// residual r and a leverage g, and the rows J that may follow a block G of the new hat matrix. An objective gives each
/// row some features, and bounds the score of C ∪ J by a rising function of their sums over J.
/// <para>
/// Most bounds rest on one fact. With t = Σg &lt; 1 and |G_ij| ≤ √(g_i g_j), the series for (I − G)⁻¹ gives
/// |x′(I − G)⁻¹y − x′y| ≤ (Σ√g|x|)(Σ√g|y|)/(1 − t).
/// </para>
/// </summary>
internal abstract class Objective(RowOrder order, int featureCount)
{
    public RowOrder Order => order;

    public int FeatureCount => featureCount;

    /// <summary>Whether sets below the size count too.</summary>
    public virtual bool TakesSmallerSets => false;

    /// <summary>Whether nodes must keep <see cref="SetNode.SquaredSensitivity"/>.</summary>
    public virtual bool UsesSensitivity => false;

    /// <summary>σ, where nodes are to factor (1 − σ)I − H in place of I − H.</summary>
    public virtual double Offset(double cutoff) => 0;

    /// <summary>Sets what this objective keeps in a node that has just been factored.</summary>
    public virtual void Prepare(SetNode node) { }

    /// <summary>
    /// The score below which no set under the node has a key within the cutoff, with a margin for rounding.
    /// </summary>
    public abstract double Need(SetNode node, double cutoff);

    /// <summary>The scores of the node's rows joined by one more, for consecutive positions.</summary>
    public abstract Vector<double> Score(SetNode node, int position);

    public abstract void Describe(SetNode node, int position, Span<double> features);

    /// <summary>A score that no rows with at most these sums of features can pass.</summary>
    public abstract double Bound(SetNode node, ReadOnlySpan<double> totals);

    /// <summary>The number of features in a struct that has a named double for each.</summary>
    protected static int CountOf<TFeatures>()
        where TFeatures : unmanaged => Unsafe.SizeOf<TFeatures>() / sizeof(double);

    /// <summary>A row's features, seen in place as such a struct.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ref TFeatures Named<TFeatures>(Span<double> features)
        where TFeatures : unmanaged => ref MemoryMarshal.Cast<double, TFeatures>(features)[0];

    /// <summary>The same for their sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ref readonly TFeatures Named<TFeatures>(ReadOnlySpan<double> totals)
        where TFeatures : unmanaged => ref MemoryMarshal.Cast<double, TFeatures>(totals)[0];

    protected static Vector<double> Load(double[] values, int position) => new(values, position);

    /// <summary>1/(1 − t), or infinity where the rows might cost rank.</summary>
    protected static double Inflation(double trace) => trace < 1 ? 1 / (1 - trace) : double.PositiveInfinity;
}

/// <summary>Decides, by exact computation, on the sets that a walk nominates. Rows are given rising, from 0.</summary>
internal interface ISetJudge
{
    /// <summary>The key above which a set is of no interest.</summary>
    double Cutoff { get; }

    /// <summary>
    /// Whether <see cref="Excludes"/> is to be asked at every node, and not only where rank may be lost.
    /// </summary>
    bool IsSelective => false;

    void Offer(int[] rows);

    /// <summary>Whether no larger set that holds these rows can count.</summary>
    bool Excludes(int[] rows);
}
