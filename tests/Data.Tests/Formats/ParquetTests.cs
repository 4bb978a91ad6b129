using System.Globalization;
using Influence.Data.Models;
using Influence.Data.Tables;
using static Influence.Data.Tests.Formats.ParquetBytes;

namespace Influence.Data.Tests.Formats;

public class ParquetTests
{
    [Fact]
    public void Booleans_in_version_2_pages_are_read() =>
        Assert.Equal(
            Given.Table(Given.Fixture("flags.csv")).Show(),
            Given.Table(Given.Fixture("flags.parquet")).Show()
        );

    [Theory]
    [InlineData("duckdb-1.parquet")]
    [InlineData("duckdb-2.parquet")]
    public void Every_type_has_the_values_that_made_it(string file)
    {
        var table = Given.Table(Given.Fixture(file));
        var rows = Enumerable.Range(0, 200).ToList();
        void Numbers(string name, Func<int, double> value) =>
            Assert.Equal(rows.Select(value), table.Find(name, "").Numbers);
        void Texts(string name, Func<int, string> text) =>
            Assert.Equal(rows.Select(text), rows.Select(table.Find(name, "").TextAt));
        string Date(DateTime time, string format) => time.ToString(format, CultureInfo.InvariantCulture);

        Numbers("ok", i => i % 3 == 0 ? 1 : 0);
        Numbers("tiny", i => i - 100);
        Numbers("unsigned", i => 4294967295.0 - i);
        Numbers("x", i => i == 2 ? double.NaN : i / 4.0);
        Numbers("single", i => i / 8.0);
        Assert.Equal(["single"], table.Columns.Where(column => column.IsSinglePrecision).Select(column => column.Name));
        Numbers("price", i => i / 100.0);
        Numbers("wide", i => -i / 4.0);
        Numbers("last", i => i);
        Texts("id", i => $"{9007199254740993 + i}");
        Texts("name", i => $"name {i}");
        Texts("g", i => new[] { "a", "b", "" }[i % 3]);
        Texts("day", i => Date(DateTime.UnixEpoch.AddDays(i - 2), "yyyy-MM-dd"));
        Texts("moment", i => Date(new DateTime(2024, 1, 3, 10, 30, 0).AddHours(i), "yyyy-MM-dd HH:mm:ss'.25'"));
        Texts("clock", i => $"08:0{i % 2}:00");
        Assert.Equal(2, table.Notes.Count);
        Assert.DoesNotContain("clock", ModelBuilder.Build(table, new("x ~ .")).Formula);
    }

    [Fact]
    public void Only_the_columns_of_the_model_and_its_label_are_decoded()
    {
        byte[] file = Given.Fixture("duckdb-1.parquet");
        int Openings(string formula)
        {
            int count = 0;
            Stream Open()
            {
                count++;
                return new MemoryStream(file);
            }

            var model = ModelBuilder.Build(TableReader.Read(Open, new(), CancellationToken.None), new(formula));
            Assert.Equal("name 0", model.Labels![0]);
            return count;
        }

        Assert.Equal(Openings("x ~ tiny") + 2, Openings("x ~ tiny + price + ok"));
    }

    [Fact]
    public void Dictionary_offset_of_zero_and_a_writer_s_own_fields_are_passed_over()
    {
        // Dremio puts a list where the standard has since put the length of a Bloom filter.
        void AsDremio(Fields _, Fields pages) => (pages[11], pages[15]) = (0, new List<Fields> { new() { [1] = 0 } });
        byte[] file = File(
            2,
            new("y", DataPage(2, Plain(1, 2), size: 16)) { Change = AsDremio },
            new("x", Run(2, Plain(7))) { Change = AsDremio }
        );
        Assert.Equal("y=1|2 x=7|7", Given.Table(file).Show());
    }

    [Theory]
    [InlineData(Gzip)]
    [InlineData(Zstandard)]
    public void Page_of_several_frames_is_read_whole(int codec)
    {
        Func<byte[], byte[]> pack = codec == Gzip ? Given.Gzip : ContainerTests.Zstandard;
        Column Read(byte[] stored) =>
            Given.Table(File(2, new Chunk("y", DataPage(2, stored, size: 16)) { Codec = codec })).Columns[0];
        Assert.Equal([1, 2], Read([.. pack(Plain(1)), .. pack(Plain(2))]).Numbers);
        Assert.NotNull(Read(pack(Plain(1))).Fault);
        Assert.NotNull(Read([.. pack(Plain(1, 2)), .. pack(Plain(3))]).Fault);
    }

    [Fact]
    public void Files_joined_end_to_end_are_refused()
    {
        byte[] One(double value) => File(2, new Chunk("y", Run(2, Plain(value))));
        Assert.Contains("joined end to end", Given.Refusal(() => Given.Table([.. One(1), .. One(2)])));
    }

    [Fact]
    public void Encryption_is_refused_by_name_in_the_footer_or_in_a_column()
    {
        // An encrypted page header starts with its length.
        Chunk secret = new("x", [45, 0, 0, 0, 0xE4, 0x75]) { Change = (chunk, _) => chunk[8] = new Fields() };
        byte[] file = File(2, secret, new("y", DataPage(2, Plain(1, 2), size: 16)));
        var table = Given.Table(file);
        Assert.Equal(2, ModelBuilder.Build(table, new("y ~ 1")).Design.RowCount);
        Assert.Contains("encrypted Parquet column", Given.Refusal(() => ModelBuilder.Build(table, new("y ~ x"))));
        Assert.Contains("encrypted Parquet file", Given.Refusal(() => Given.Table(File(2, secret))));
        file[3] = file[^1] = (byte)'E';
        Assert.Contains("encrypted Parquet file", Given.Refusal(() => Given.Table(file)));
        Assert.Equal("PARENT=1 x=2", Given.Table("PARENT,x\n1,2").Show());
    }

    [Fact]
    public void Damaged_column_is_refused_by_name_and_only_if_it_is_used()
    {
        byte[] file = Given.Fixture("duckdb-1.parquet");
        file["PAR1".Length] = 0x1F;
        var table = Given.Table(file);
        Assert.Equal(199, ModelBuilder.Build(table, new("x ~ tiny")).Design.RowCount);
        Assert.Contains("Column \"ok\" cannot be read", Given.Refusal(() => ModelBuilder.Build(table, new("x ~ ok"))));
    }
}
