namespace Influence.Numerics.Selection.Stepwise;

/// <summary>A change of model: a term that leaves, one that enters, or both. −1 stands for none.</summary>
internal readonly record struct Move(int Leaves, int Enters);

/// <summary>A model that gains and loses terms one at a time, within the hierarchy and the kept terms.</summary>
internal sealed class StepwiseModel(ModelSpace space, SweptMatrix matrix)
{
    private readonly SortedSet<int> terms = [];

    // Columns of the model's terms that the others explain. They come in when a term that explains them leaves.
    private int[] aliased = [];

    public int Columns { get; private set; } = space.HasIntercept ? 1 : 0;

    public double Rss => matrix.Rss;

    public int TermCount => terms.Count;

    public int[] Terms => [.. terms];

    public IEnumerable<Move> Drops => MayLeave().Select(term => new Move(term, -1));

    public IEnumerable<Move> Additions => MayEnter().Select(term => new Move(-1, term));

    public IEnumerable<Move> Swaps
    {
        get
        {
            int[] entering = [.. MayEnter()];
            var all = MayLeave().SelectMany(_ => entering, (leaves, enters) => new Move(leaves, enters));
            return all.Where(move => !space.Terms[move.Enters].Requires.Contains(move.Leaves));
        }
    }

    /// <summary>The columns and the sum of squares that a move would give.</summary>
    public (int Columns, double Rss) After(Move move)
    {
        int[] touched = Touched(move);
        var part = matrix.Part(touched);
        return (Columns + part.Toggle(Enumerable.Range(0, touched.Length)), part.Rss);
    }

    public void Make(Move move)
    {
        Columns += matrix.Toggle(Touched(move));
        terms.Remove(move.Leaves);
        if (move.Enters >= 0)
            terms.Add(move.Enters);
        aliased = [.. terms.SelectMany(space.ColumnsOf).Where(column => !matrix.IsSwept(column))];
    }

    private int[] Touched(Move move)
    {
        int[] leaving = move.Leaves < 0 ? [] : [.. space.ColumnsOf(move.Leaves)];
        int[] entering = move.Enters < 0 ? [] : [.. space.ColumnsOf(move.Enters)];
        return [.. leaving.Where(matrix.IsSwept), .. aliased.Where(column => !leaving.Contains(column)), .. entering];
    }

    private IEnumerable<int> MayLeave() =>
        terms.Except(space.KeptTerms).Except(terms.SelectMany(term => space.Terms[term].Requires));

    private IEnumerable<int> MayEnter()
    {
        bool IsMissing(int term) => space.Terms[term].ColumnCount > 0 && !terms.Contains(term);
        return Enumerable
            .Range(0, space.Terms.Count)
            .Where(term => IsMissing(term) && !space.Terms[term].Requires.Any(IsMissing));
    }
}
