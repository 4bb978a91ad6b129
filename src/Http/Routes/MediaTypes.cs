namespace Influence.Http.Routes;

internal static class MediaTypes
{
    public static string Of(string file) =>
        Path.GetExtension(file) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".csv" => "text/csv; charset=utf-8",
            ".txt" => "text/plain; charset=utf-8",
            ".json" => "application/json",
            ".parquet" => "application/vnd.apache.parquet",
            _ => "application/octet-stream",
        };
}
