namespace Influence.Numerics.Sweeps.Sets;

/// <summary>The full model without one set of rows.</summary>
/// <param name="Rows">The rows, rising.</param>
/// <param name="Active">Those that bear on the fit. The others only empty levels of absorbed effects.</param>
/// <param name="Complement">The active rows' block of I − H.</param>
/// <param name="Predicted">δ, their residuals from the fit without them.</param>
/// <param name="Rss">That fit's residual sum of squares.</param>
/// <param name="Shift">‖Q′δ‖, which bounds how far the deletion moves any model's lost coordinates z.</param>
/// <param name="Judges">Whether the set is not influential, so that reduced models are judged by it.</param>
internal readonly record struct DeletedSet(
    int[] Rows,
    int[] Active,
    SetMatrix Complement,
    SetVector Predicted,
    double Rss,
    double Shift,
    bool Judges
)
{
    /// <summary>Where it is given, the set is beyond updates, has no block or δ, and its shift is infinite.</summary>
    public RefittedSet? Refit { get; init; }

    /// <summary>The parameters of the effects that go with the rows.</summary>
    public int Emptied => Rows.Length - Active.Length;

    /// <summary>
    /// A lower bound g on the eigenvalues of the set's I − H, in this model and so in every reduced one.
    /// </summary>
    public double LeastEigenvalue { get; } = Complement.LeastEigenvalue();

    /// <summary>
    /// The ‖z‖² above which a model loses more than <paramref name="loss"/> without the set. The deletion moves the
    /// fitted coordinates by the shift, and shrinks no squared length by more than the least eigenvalue g of I − H.
    /// So a model that loses ‖z‖² with all rows loses at least g(‖z‖ − shift)² without them.
    /// </summary>
    public double Reach(double loss)
    {
        double reach = Shift + Math.Sqrt(loss / LeastEigenvalue);
        return loss < 0 ? double.NegativeInfinity : reach * reach;
    }
}
