using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Text;
using Influence.Numerics.Fitting;
using Influence.Numerics.Transformations;
using Influence.Reports.Input;

namespace Influence.Reports.Analyses.Transform;

/// <summary>Writes the job's formula with powers in it, in a form that this tool and R both run.</summary>
internal sealed class FormulaText
{
    private const double LargestExponent = 100;

    private readonly JobContext job;
    private readonly Formula formula;
    private readonly TermList terms;

    public FormulaText(JobContext job)
    {
        // Written out, the formula can be longer than the user may type.
        var limits = InputSettings.ForModel(job.Spec).Limits with { FormulaLength = int.MaxValue };
        (this.job, formula) = (job, Formula.Parse(job.Model.Formula, limits));
        terms = TermAlgebra.Expand(formula.Predictors, [], limits);
    }

    /// <summary>A power as a sentence gives it: "1/3", "-0.5".</summary>
    public static string Power(double power) => !double.IsInteger(power) && double.IsInteger(3 * power) ? $"{NumberText.Format(3 * power)}/3" : NumberText.Format(power);

    /// <summary>The terms that can take a power: one positive column with three values or more, from data that no other term reads.</summary>
    public IEnumerable<Term> Powerable()
    {
        var design = job.Model.Design;
        var uses = terms.Terms.SelectMany(term => term.SelectMany(variable => variable.Names).Select(name => name.Text).Distinct()).CountBy(name => name).ToDictionary();
        var alone = terms.Terms.Where(term => term is [var only] && only.Names.All(name => uses[name.Text] == 1)).Select(TermList.NameOf).ToHashSet();
        return design.Terms.Where(term => term.ColumnCount == 1 && alone.Contains(term.Name) && design.Columns[term.FirstColumn] is var values && values.Min() > 0 && ProfileLikelihood.CanBend(values));
    }

    public string WithResponse(Family family, double power, bool spansConstant)
    {
        string left = formula.Left.ToString(), y = Inner(formula.Responses[0].Value), operand = Operand(formula.Responses[0].Value);
        string shifted = family.Shift == 0 ? y : $"{operand} {(family.Shift > 0 ? '+' : '-')} {NumberText.Format(Math.Abs(family.Shift))}";
        string whole = family.Shift == 0 ? operand : $"({shifted})", lambda = Exponent(power);
        string Difference(string first, string second) => power == 0 ? $"log({first}/{second})" : $"I(({first}^{lambda} - {second}^{lambda})/{lambda})";
        string response = family.Kind switch
        {
            _ when power == 1 => left,
            FamilyKind.Folded => Difference(whole, $"({NumberText.Format(family.UpperLimit + family.Shift)} - {operand})"),

            // Formulas have no sign(), so each side of zero is a part that vanishes on the other.
            FamilyKind.Modulus => Difference($"(1 + (abs({shifted}) + {whole})/2)", $"(1 + (abs({shifted}) - {whole})/2)"),
            _ when power != 0 && !spansConstant => $"I(({whole}^{lambda} - 1)/{lambda})",
            _ => Raised(shifted, whole, power, job.Model.Design.Response.Average() + family.Shift),
        };
        return response + job.Model.Formula[left.Length..];
    }

    /// <summary>The formula with powers of terms, each given by its column.</summary>
    public string WithPredictors(IReadOnlyDictionary<int, double> powers)
    {
        var design = job.Model.Design;
        var written = design.Terms.Select(term => powers.TryGetValue(term.FirstColumn, out double power) && ExpressionParser.Parse(term.Name) is var value
            ? Raised(Inner(value), Operand(value), power, design.Columns[term.FirstColumn].Average())
            : term.Name);
        return $"{formula.Left} ~ {string.Join(" + ", written)}{(design.HasIntercept ? "" : " - 1")}";
    }

    /// <summary>A negative power is negated, so that larger stays larger, and one that would overflow is taken of a rescaled value.</summary>
    private static string Raised(string inner, string operand, double power, double typical)
    {
        if (power is 0 or 0.5)
            return $"{(power == 0 ? "log" : "sqrt")}({inner})";
        if (Math.Abs(power * Math.Log(typical)) > LargestExponent)
            operand = $"({operand}/{NumberText.Format(RoundPower.Within(typical, typical * Math.Exp(-1 / Math.Abs(power)), typical * Math.Exp(1 / Math.Abs(power))))})";
        return power == -1 ? $"I(-1/{operand})" : $"I({(power < 0 ? "-" : "")}{operand}^{Exponent(power)})";
    }

    private static string Exponent(double power) => Power(power) is var text && (power < 0 || text.Contains('/')) ? $"({text})" : text;

    private static string Inner(Expression value) => (value is Call { Function: "I" } call ? call.Arguments[0] : value).ToString();

    private static string Operand(Expression value) => value is Name or Group or Call { Function: not "I" } ? value.ToString() : $"({Inner(value)})";
}
