using Influence.Data.Models;
using Influence.Numerics.Fitting;
using Influence.Reports.Csv;
using Parquet;

namespace Influence.Analyses.Tests.Csv;

public class CasesFileTests
{
    private static readonly RowStatus[] Statuses =
    [
        .. Enumerable
            .Range(0, 100)
            .Select(record => record % 7 == 0 || record is >= 40 and < 65 ? RowStatus.Missing : RowStatus.Used),
    ];

    private static readonly ModelData Model = new()
    {
        Design = Design.Create([0], []),
        ResponseName = "y",
        Formula = "y ~ 1",
        RowNumbers = [.. Enumerable.Range(1, 100).Where(number => Statuses[number - 1] == RowStatus.Used)],
        Statuses = Statuses,
        BadRows = null,
        Response = null,
        Labels = null,
        Warnings = [],
    };

    // Each used record's value and flag are its own number.
    private static readonly CaseColumns Columns = new(
        ["dfbetas:Air.Flow"],
        0,
        (start, count, values) => Array.Copy(Model.RowNumbers, start, values[0], 0, count),
        row => $"{Model.RowNumbers[row]}"
    );

    [Fact]
    public void Values_stay_with_their_records_across_blocks()
    {
        var block = new CaseBlock(Model, Columns, 11);
        for (int index = 0; index < 10; index++)
        {
            block.Load(index);
            Assert.All(Enumerable.Range(0, block.Count), place =>
                Assert.Equal(
                    block.Status(place) == "used" ? (block.Number(place), $"{block.Number(place)}") : (double.NaN, ""),
                    (block.Values[0][place], block.Flags[place])
                )
            );
        }
    }

    [Fact]
    public async Task Parquet_has_the_same_columns_with_null_for_undefined()
    {
        using var file = new MemoryStream();
        await CasesParquet.WriteAsync(file, Model, Columns, CancellationToken.None);
        await using var reader = await ParquetReader.CreateAsync(new MemoryStream(file.ToArray()));
        Assert.Equal(
            ["row", "label", "status", "flags", "dfbetas:Air.Flow"],
            reader.Schema.DataFields.Select(field => field.Name)
        );
        using var group = reader.OpenRowGroupReader(0);
        var values = new double?[100];
        await group.ReadAsync<double>(reader.Schema.DataFields[4], values.AsMemory());
        Assert.Equal(
            Statuses.Select((status, record) => status == RowStatus.Used ? record + 1 : (double?)null),
            values
        );
    }
}
