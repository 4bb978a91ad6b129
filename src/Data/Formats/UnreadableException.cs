namespace Influence.Data.Formats;

/// <summary>A part of a file that is sound, but in a form that is not read.</summary>
/// <param name="reason">A clause that names the form, such as "it is encrypted".</param>
/// <param name="advice">A sentence on how to save it in another.</param>
internal sealed class UnreadableException(string reason, string advice) : Exception($"{reason}. {advice}");
