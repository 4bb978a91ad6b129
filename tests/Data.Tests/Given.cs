using System.Text;
using Influence.Data.Models;
using Influence.Data.Tables;
using Influence.Numerics;

namespace Influence.Data.Tests;

/// <summary>Tables and models made from text.</summary>
internal static class Given
{
    public static Table Table(byte[] bytes) => TableReader.Read(() => new MemoryStream(bytes), CancellationToken.None);

    public static Table Table(string csv) => Table(Encoding.UTF8.GetBytes(csv));

    public static ModelData Model(string csv, string formula) => Model(csv, new ModelRequest(formula));

    public static ModelData Model(string csv, ModelRequest request) => ModelBuilder.Build(Table(csv), request);

    public static string Sample(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "samples", name));

    /// <summary>The message of the refusal, which must be one line.</summary>
    public static string Refusal(Func<object> action)
    {
        string message = Assert.Throws<BadInputException>(action).Message;
        Assert.DoesNotContain('\n', message);
        return message;
    }
}
