using Influence.Analyses.Input;
using Influence.Analyses.Models;
using Influence.Analyses.Planning;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Models;
using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Reports.Documents;

namespace Influence.Analyses;

/// <summary>A job with its data: what its analyses share, each piece built once and when first needed.</summary>
internal sealed class JobContext
{
    private const int RowsNamed = 5;

    private static readonly TimeSpan AnalyzeBudget = TimeSpan.FromSeconds(JobOptions.Search.FirstLookSeconds);

    private readonly Lazy<LinearFit> fit;
    private readonly Lazy<CaseTable> cases;
    private Lazy<ModelData> model;

    public JobContext(JobSpec spec, Data.Tables.Table table, IJobFiles scratch)
    {
        Spec = spec;
        Scratch = scratch;
        Table = table;
        model = new(() => BuildModel(request => request));
        fit = new(() => LinearFit.Of(Model.Design));
        cases = new(() => new CaseTable(Fit, spec.Alpha));
    }

    public JobSpec Spec { get; }

    public IJobFiles Scratch { get; }

    public Data.Tables.Table Table { get; }

    /// <summary>The model, unless no analysis has asked for one.</summary>
    public ModelData? ModelIfBuilt => model.IsValueCreated ? model.Value : null;

    public ModelData Model => model.Value;

    public ModelKind Kind => field ??= ModelKinds.Of(Spec);

    /// <summary>The model that the job asks for. Use it before <see cref="Model"/>, which its kind may build.</summary>
    public JobModel Subject => field ??= Kind.Fit(this);

    /// <summary>The full model by least squares.</summary>
    public LinearFit Fit => fit.Value;

    public CaseTable Cases => cases.Value;

    /// <summary>Names what the job deletes: its groups, or else rows.</summary>
    public UnitNames Units => field ??= new(this, Model.Groups);

    public int Top => JobOptions.Common.Top.ValueIn(Spec);

    /// <summary>
    /// How long each search may run. <c>analyze</c> is a first look, so there it is never without limit.
    /// </summary>
    public TimeSpan? TimeLimit =>
        Spec.TimeLimit is { } seconds ? TimeSpan.FromSeconds(seconds)
        : Spec.Command.Equals(CommandNames.Analyze, StringComparison.OrdinalIgnoreCase) ? AnalyzeBudget
        : null;

    /// <summary>Builds the job's model with a changed request, such as one that allows offsets.</summary>
    public ModelData BuildModel(Func<ModelRequest, ModelRequest> change) =>
        ModelBuilder.Build(Table, change(InputSettings.ForModel(Spec)));

    /// <summary>
    /// Makes a changed request the job's own, so that <see cref="Model"/> and the names of rows follow it. Call it
    /// before any use of the model.
    /// </summary>
    public void UseModel(Func<ModelRequest, ModelRequest> change) => UseModel(BuildModel(change));

    /// <summary>The same, for a model that is already built.</summary>
    public void UseModel(ModelData built) =>
        model = model.IsValueCreated ? throw new InvalidOperationException("The model is already built.") : new(built);

    /// <summary>Columns by name, over the rows that have them all, for work that has no model formula.</summary>
    public ModelFrame Frame(IEnumerable<Data.Tables.Column> columns) =>
        ModelFrame.Over(Table, InputSettings.ForModel(Spec), columns);

    /// <summary>The terms named by <c>--keep</c>.</summary>
    public int[] KeptTerms() => [.. Spec.Keep.Select(term => TermLookup.Find(Model.Design, term)).Distinct()];

    public string[] TermNames(IEnumerable<int> terms) => [.. terms.Select(term => Model.Design.Terms[term].Name)];

    /// <summary>A choice of terms for a sentence or a table.</summary>
    public string NameModel(IReadOnlyList<string> terms) =>
        terms.Count == 0 && Model.Design.Absorbed.Count > 0 ? "the effects alone" : Prose.Model(terms);

    /// <summary>The file's numbers for rows of the design.</summary>
    public int[] RowNumbers(IEnumerable<int> rows) => [.. rows.Select(row => Model.RowNumbers[row])];

    /// <summary>The row of the design with this number in the file.</summary>
    public int RowOf(int number) => Array.BinarySearch(Model.RowNumbers, number);

    /// <summary>A row of the design as the user knows it: "49 (Libya)".</summary>
    public string RowName(int row)
    {
        int number = Model.RowNumbers[row];
        string name = number.ToString(System.Globalization.CultureInfo.InvariantCulture);
        return Model.Labels?[number - 1] is { Length: > 0 } label ? $"{name} ({Prose.Shorten(label)})" : name;
    }

    /// <summary>
    /// Rows of the design for a sentence: "row 10", "rows 3 and 7", "rows 1, 2, 3, 4, 5 and 12 more".
    /// </summary>
    public string NameRows(IReadOnlyList<int> rows)
    {
        var names =
            rows.Count <= RowsNamed + 1
                ? rows.Select(RowName)
                : rows.Take(RowsNamed).Select(RowName).Append($"{Prose.Number(rows.Count - RowsNamed)} more");
        return (rows.Count == 1 ? "row " : "rows ") + Prose.List(names);
    }

    /// <summary>A table's cell for rows given by their numbers in the file.</summary>
    public Cell NumberedCell(params IEnumerable<int> numbers) => RowCell([.. numbers.Select(RowOf)]);

    /// <summary>A table's cell for rows of the design.</summary>
    public Cell RowCell(params IReadOnlyList<int> rows) =>
        new(string.Join(", ", rows.Select(RowName)))
        {
            SortKey = rows.Count > 0 ? Model.RowNumbers[rows[0]] : null,
            Rows = RowNumbers(rows),
        };
}
