using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Influence.Contracts;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.MeasurementError;
using Influence.Numerics.Robust;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Numerics.Subsets.Tree;
using Influence.Numerics.Subsets.Units;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Sweeps.Acceptance;
using Influence.Numerics.Sweeps.Sets;
using Influence.Numerics.Sweeps.Stability;
using Influence.Numerics.Sweeps.Units;
using Influence.Numerics.TwoWay;

namespace Influence.Analyses.Planning;

/// <summary>
/// The one place where parts and states become text and come back. Property names are the checkpoint format, so a key
/// that is missing, unknown or null is an error: read as 0, it could let a search claim work that it never did.
/// </summary>
internal static class StageJson
{
    /// <summary>These stages' keys are capitalised in stored checkpoints.</summary>
    private static readonly Type[] CapitalisedStates = [typeof(Ranked[]), typeof(SimulationState)];

    private static readonly JsonSerializerOptions Capitalised = Strict(naming: null);
    private static readonly JsonSerializerOptions CamelCase = Strict(JsonNamingPolicy.CamelCase);

    /// <summary>
    /// The format of a part or a state, in a stage whose state is of type <typeparamref name="TState"/>.
    /// </summary>
    public static JsonTypeInfo<T> FormatOf<T, TState>() =>
        (CapitalisedStates.Contains(typeof(TState)) ? Capitalised : CamelCase).TryGetTypeInfo(typeof(T), out var format)
            ? (JsonTypeInfo<T>)format
            : throw new InvalidOperationException($"{typeof(T).Name} is not listed in {nameof(StageTypes)}.");

    public static T Read<T>(string json, JsonTypeInfo<T> format, string stage)
    {
        try
        {
            return JsonSerializer.Deserialize(json, format) ?? throw new JsonException("It is null.");
        }
        catch (JsonException error)
        {
            throw new InfluenceException(
                FailureKind.System,
                $"The stored work of the search \"{stage}\" is damaged. Submit the job again. {error.Message}"
            );
        }
    }

    private static JsonSerializerOptions Strict(JsonNamingPolicy? naming)
    {
        var options = new JsonSerializerOptions
        {
            TypeInfoResolver = StageTypes.Default.WithAddedModifier(RequireEveryKey),
            PropertyNamingPolicy = naming,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectRequiredConstructorParameters = true,
            RespectNullableAnnotations = true,
        };
        options.MakeReadOnly();
        return options;
    }

    /// <summary>The serializer would let a constructor's optional parameter go missing.</summary>
    private static void RequireEveryKey(JsonTypeInfo type)
    {
        foreach (var property in type.Properties.Where(property => property.Set is not null))
            property.IsRequired = true;
    }
}

/// <summary>Every part and state. Each is a record whose constructor takes all that it stores.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(IndexRange))]
[JsonSerializable(typeof(Ranked[]))]
[JsonSerializable(typeof(SetBranch))]
[JsonSerializable(typeof(TrialState))]
[JsonSerializable(typeof(Box))]
[JsonSerializable(typeof(BoxState))]
[JsonSerializable(typeof(PairState))]
[JsonSerializable(typeof(SizeState))]
[JsonSerializable(typeof(OvertakingBranch))]
[JsonSerializable(typeof(OvertakingState))]
[JsonSerializable(typeof(CoefficientBounds[]))]
[JsonSerializable(typeof(UnitBranch))]
[JsonSerializable(typeof(UnitSets))]
[JsonSerializable(typeof(FewestUnits))]
[JsonSerializable(typeof(Subtree))]
[JsonSerializable(typeof(SelectState))]
[JsonSerializable(typeof(Branch))]
[JsonSerializable(typeof(SweepState))]
[JsonSerializable(typeof(Census))]
[JsonSerializable(typeof(VerdictPart))]
[JsonSerializable(typeof(Verdicts))]
[JsonSerializable(typeof(WorstSets))]
[JsonSerializable(typeof(Shortlist))]
[JsonSerializable(typeof(Descents[]))]
[JsonSerializable(typeof(ChangePart))]
[JsonSerializable(typeof(ChangeState))]
[JsonSerializable(typeof(RivalPart))]
[JsonSerializable(typeof(Rivals))]
[JsonSerializable(typeof(Validation))]
[JsonSerializable(typeof(OpenSubtree))]
[JsonSerializable(typeof(ListedModels))]
[JsonSerializable(typeof(KeyedRivals))]
[JsonSerializable(typeof(UnitsPart))]
[JsonSerializable(typeof(Candidate))]
[JsonSerializable(typeof(ErrorDraw[]))]
[JsonSerializable(typeof(SimulationState))]
internal sealed partial class StageTypes : JsonSerializerContext;
