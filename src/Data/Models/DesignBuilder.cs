using System.Globalization;
using Influence.Data.Evaluation;
using Influence.Data.Formulas;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fitting;

namespace Influence.Data.Models;

/// <summary>Codes a formula's terms over the used rows, within the limits on a model's size.</summary>
internal sealed class DesignBuilder(TermList model, ModelFrame frame, Limits limits)
{
    public Design Build(double[] response)
    {
        var predictors = model.Used.ToDictionary(variable => variable, frame.PredictorOf);
        Predictor[][] terms = [.. model.Terms.Select(term => Array.ConvertAll(term, variable => predictors[variable]))];
        var coding = new TermCoding(terms, model.HasIntercept);
        CheckSize(coding.Widths);
        return coding.Build(response, frame.Weights, Multiply);
    }

    private double[] Multiply(double[] left, double[] right, string term) =>
        frame.Finite(
            Arithmetic.Combine(left, "*", right, new double[frame.RowCount]),
            $"Term {Spelling.Quote(term)}",
            null
        );

    /// <summary>A column of serial numbers taken as a factor asks for rows² numbers.</summary>
    private void CheckSize(double[] widths)
    {
        const int BytesForName = 100;
        double columns = widths.Sum();
        if (columns > limits.Columns)
            throw Limits.Exceeded("The model", limits.Columns, "columns", "--max-columns");
        if (columns * ((double)frame.RowCount * sizeof(double) + BytesForName) <= Limits.UsableMemory)
        {
            // A fit also keeps square matrices, with as many columns unless the rows are fewer.
            MemoryDemand.Announce(columns * (frame.RowCount + Math.Min(columns, frame.RowCount)) * sizeof(double));
            return;
        }

        string size = string.Create(CultureInfo.InvariantCulture, $"{columns:N0} columns of {frame.RowCount:N0} rows");
        string widest = Spelling.Quote(TermList.NameOf(model.Terms[Array.IndexOf(widths, widths.Max())]));
        throw new BadInputException(
            $"The model has {size}, more than memory holds. Use fewer terms or levels; the widest term is {widest}."
        );
    }
}
