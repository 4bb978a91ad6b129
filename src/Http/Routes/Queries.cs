using System.Net;
using System.Reflection;
using Microsoft.AspNetCore.Mvc;

namespace Influence.Http.Routes;

/// <summary>Refuses a key that a route does not take, since a misspelt one would be lost silently.</summary>
internal static class Queries
{
    public static Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        if (
            context.Request.Query.Count == 0
            || context.GetEndpoint()?.Metadata.GetMetadata<MethodInfo>() is not { } route
        )
            return next(context);
        string?[] known =
        [
            .. route.GetParameters().Where(one => one.IsDefined(typeof(FromQueryAttribute))).Select(one => one.Name),
        ];
        string takes = known.Length == 0 ? "none" : string.Join(", ", known);
        return
            context.Request.Query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
            ? throw new Refusal(
                HttpStatusCode.BadRequest,
                $"\"{unknown}\" is not a key of this route, which takes {takes}."
            )
            : next(context);
    }
}
