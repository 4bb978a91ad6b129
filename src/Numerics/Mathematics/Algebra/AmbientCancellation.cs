namespace Influence.Numerics.Algebra;

/// <summary>
/// Lets a caller abandon arithmetic that has no partial answer, such as a fit, with no token passed through every
/// formula. The token follows the work onto the threads that it starts. Factorisations and passes over the rows check
/// it, so only a long loop that uses neither needs a check of its own.
/// </summary>
internal static class AmbientCancellation
{
    private static readonly AsyncLocal<Scope?> Current = new();

    /// <summary>
    /// Runs work that the token may abandon. A <see cref="Lazy{T}"/> keeps the exception, so whatever shares one with
    /// the work must be dropped with it.
    /// </summary>
    public static T Run<T>(Func<T> work, CancellationToken cancellation) => Within(new(null, cancellation), work);

    /// <summary>
    /// Runs work until it is done, or abandons it at the first check that finds it late. The work must not be the first
    /// to use a <see cref="Lazy{T}"/> that outlives it.
    /// </summary>
    /// <returns>Whether it was done.</returns>
    public static bool TryRun(Action work, Func<bool> isLate)
    {
        bool Done()
        {
            work();
            return true;
        }

        try
        {
            return Within(new(isLate, Current.Value?.Cancellation ?? default), Done);
        }
        catch (LateException)
        {
            return false;
        }
    }

    /// <summary>
    /// Throws <see cref="OperationCanceledException"/> if the work is abandoned. It takes nanoseconds.
    /// </summary>
    public static void Check()
    {
        if (Current.Value is not { } scope)
            return;
        scope.Cancellation.ThrowIfCancellationRequested();
        if (scope.IsLate?.Invoke() == true)
            throw new LateException();
    }

    private static T Within<T>(Scope scope, Func<T> work)
    {
        var outer = Current.Value;
        Current.Value = scope;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    private sealed record Scope(Func<bool>? IsLate, CancellationToken Cancellation);

    private sealed class LateException : OperationCanceledException;
}
