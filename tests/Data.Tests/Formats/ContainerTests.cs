using System.Buffers.Binary;
using System.Formats.Tar;
using System.Text;
using SharpCompress.Compressors.BZip2;

namespace Influence.Data.Tests.Formats;

/// <summary>Compressed files and archives are read whole, or not at all.</summary>
public class ContainerTests
{
    private const string Whole = "y=1|3 x=2|4";
    private static readonly byte[] Csv = [.. "y,x\n1,2\n3,4\n"u8];

    public static TheoryData<string> Compressions => ["gzip", "bzip2", "xz", "Zstandard"];

    public static byte[] Tar(params (string Name, byte[] Bytes)[] files) => Tar(TarEntryFormat.Gnu, files);

    public static byte[] Bzip2(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var bzip2 = BZip2Stream.Create(packed, SharpCompress.Compressors.CompressionMode.Compress, false))
            bzip2.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zstandard(byte[] bytes)
    {
        using var compressor = new ZstdSharp.Compressor();
        compressor.SetParameter(ZstdSharp.Unsafe.ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        return compressor.Wrap(bytes).ToArray();
    }

    [Fact]
    public void Filter_of_xz_that_cannot_be_read_is_not_called_damage()
    {
        // A table of three rows, from xz --delta --lzma2.
        byte[] file = Convert.FromBase64String(
            "/Td6WFoAAATm1rRGAgEDAQAhARZ5IMTuAQAPebNMkif7Btgo+gnVKvgK1ABnn+8gZCHwogABKBDlC2xgH7bzfQEAAAAABFla"
        );
        Assert.Contains("uses a filter", Given.Refusal(() => Given.Table(file)));
    }

    [Fact]
    public void Zip_archives_that_are_joined_are_refused_as_such()
    {
        byte[] file = [.. Given.Zip(("first.csv", Csv)), .. Given.Zip(("b.csv", Csv))];
        Assert.Contains("several archives joined", Given.Refusal(() => Given.Table(file)));
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void Every_stream_is_read(string kind)
    {
        var (first, second) = Streams(kind);
        Assert.Equal("y=1|3|3 x=2|4|4", Given.Table([.. first, .. second, .. second]).Show());
        Assert.Equal(Whole, Given.Table(Given.Zip(("d", [.. first, .. second]))).Show());
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void Cut_within_a_stream_is_refused(string kind)
    {
        var (first, second) = Streams(kind);
        for (int kept = 1; kept < second.Length; kept++)
        {
            // The last bytes of a gzip member are zeros, and say nothing that its checksum has not.
            if (second.AsSpan(kept).ContainsAnyExcept((byte)0))
                Assert.Contains(
                    $"{kind} file is damaged",
                    Given.Refusal(() => Given.Table([.. first, .. second[..kept]]))
                );
        }
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void Changed_byte_never_shortens_the_table(string kind)
    {
        var (first, second) = Streams(kind);
        int refused = 0;
        for (int place = 0; place < second.Length; place++)
        {
            foreach (byte value in new[] { (byte)0, (byte)~second[place] })
            {
                byte[] file = [.. first, .. second];
                file[first.Length + place] = value;
                string shown = null;
                if (Record.Exception(() => shown = Given.Table(file).Show()) is Numerics.BadInputException)
                    refused++;
                else
                    Assert.Equal(Whole, shown);
            }
        }

        Assert.True(refused > second.Length);
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void Rows_appended_without_compression_are_refused(string kind)
    {
        var (first, _) = Streams(kind);
        foreach (string rest in new[] { "3,4\n", "3,4\n\0\0\0\0", "\0\0\0\03,4\n" })
            Assert.Contains("after its end", Given.Refusal(() => Given.Table([.. first, .. Bytes(rest)])));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    public void Zeros_may_pad_the_end(string kind)
    {
        var (first, second) = Streams(kind);
        foreach (int zeros in new[] { 1, 4, 100_000 })
            Assert.Equal(Whole, Given.Table([.. first, .. second, .. new byte[zeros]]).Show());
    }

    [Fact]
    public void Zeros_between_streams_are_padding_only_in_xz()
    {
        byte[] Padded(string kind) => [.. Streams(kind).First, .. new byte[8], .. Streams(kind).Second];
        Assert.Equal(Whole, Given.Table(Padded("xz")).Show());
        Assert.Contains("damaged", Given.Refusal(() => Given.Table(Padded("gzip"))));
        Assert.Contains("damaged", Given.Refusal(() => Given.Table(Padded("bzip2"))));
    }

    [Fact]
    public void Gzip_members_may_end_anywhere_in_a_buffer()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 20_000).Select(_ => Given.Gzip(Bytes($"{random.Next(1 << random.Next(30))}\n")));
        Assert.Equal(20_000, Given.Table([.. Given.Gzip(Bytes("y\n")), .. rows.SelectMany(row => row)]).RowCount);
    }

    [Fact]
    public void Empty_streams_and_skippable_frames_are_passed_over()
    {
        byte[] skippable = [0x50, 0x2A, 0x4D, 0x18, 4, 0, 0, 0, 1, 2, 3, 4],
            emptyBzip2 = [.. "BZh9"u8, 0x17, 0x72, 0x45, 0x38, 0x50, 0x90, 0, 0, 0, 0],
            emptyGzip = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 3, .. new byte[9]];
        foreach (var (kind, empty) in new[] { ("Zstandard", skippable), ("bzip2", emptyBzip2), ("gzip", emptyGzip) })
        {
            var (first, second) = Streams(kind);
            Assert.Equal(Whole, Given.Table([.. empty, .. first, .. empty, .. second, .. empty]).Show());
        }
    }

    [Theory]
    [InlineData(TarEntryFormat.V7)]
    [InlineData(TarEntryFormat.Ustar)]
    [InlineData(TarEntryFormat.Pax)]
    [InlineData(TarEntryFormat.Gnu)]
    public void Tar_gives_its_one_table_in_any_compression(TarEntryFormat format)
    {
        byte[] tar = Tar(format, ("./a/", null), ("./a/README", Bytes("Hello")), ("./a/._d", Csv), ("./a/d.csv", Csv));
        foreach (byte[] file in new[] { tar, Given.Gzip(tar), Bzip2(tar), Zstandard(tar) })
            Assert.Equal(Whole, Given.Table(file).Show());
    }

    [Fact]
    public void Tar_may_hold_any_format() =>
        Assert.Equal(200, Given.Table(Given.Gzip(Tar(("d", Given.Fixture("duckdb-1.parquet"))))).RowCount);

    [Fact]
    public void Tar_that_is_cut_joined_or_of_two_tables_is_refused()
    {
        byte[] tar = Tar(("d.csv", Csv));
        Assert.Contains("tar file is damaged", Given.Refusal(() => Given.Table(tar[..520])));
        Assert.Contains("tar file is damaged", Given.Refusal(() => Given.Table(Given.Gzip(tar[..520]))));
        Assert.Contains("after its end", Given.Refusal(() => Given.Table([.. tar, .. tar])));
        Assert.Contains("gzip file is damaged", Given.Refusal(() => Given.Table(Given.Gzip(tar)[..^6])));
        Assert.Contains("2 files", Given.Refusal(() => Given.Table(Tar(("a.csv", Csv), ("b.csv", Csv)))));
    }

    [Fact]
    public void Text_with_tar_s_signature_is_text() =>
        Assert.Equal(
            100,
            Given.Table($"{new string('g', 255)}\n{string.Concat(Enumerable.Repeat("mustard\n", 100))}").RowCount
        );

    [Theory]
    [InlineData(12, "bzip2")]
    [InlineData(14, "LZMA")]
    [InlineData(93, "Zstandard")]
    [InlineData(95, "xz")]
    [InlineData(98, "PPMd")]
    public void Zip_of_another_method_is_refused_by_its_name(byte method, string name)
    {
        byte[] zip = Given.Zip(("d.csv", Csv));
        zip[8] = zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 10] = method;
        Assert.Contains($"compressed with {name},", Given.Refusal(() => Given.Table(zip)));
    }

    [Fact]
    public void Encrypted_zip_is_refused_as_such()
    {
        byte[] zip = Given.Zip(("d.csv", Csv));
        zip[6] = zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 8] = 1;
        Assert.Contains("encrypted with a password", Given.Refusal(() => Given.Table(zip)));
    }

    [Fact]
    public void Workbook_that_fails_its_checksum_is_refused()
    {
        const int ChecksumBeforeName = 30;
        byte[] workbook = BinaryFormatTests.Xlsx();
        workbook[workbook.AsSpan().LastIndexOf("xl/worksheets/sheet2.xml"u8) - ChecksumBeforeName]++;
        Assert.Contains("damaged", Given.Refusal(() => Given.Table(workbook)));
    }

    [Fact]
    public void Packing_without_end_is_refused()
    {
        byte[] Packed(int times) => times == 0 ? Csv : Given.Gzip(Packed(times - 1));
        Assert.Equal(Whole, Given.Table(Packed(4)).Show());
        Assert.Contains("more than 4 times over", Given.Refusal(() => Given.Table(Packed(5))));
    }

    [Theory]
    [InlineData("gzip.rds")]
    [InlineData("xz.rds")]
    [InlineData("workspace.RData")]
    [InlineData("haven-14.dta")]
    [InlineData("haven-none.sav")]
    [InlineData("haven-byte.sav")]
    [InlineData("haven-zsav.sav")]
    public void Second_file_appended_to_a_table_is_mentioned(string name)
    {
        byte[] file = Given.Fixture(name);
        Assert.DoesNotContain(Given.Table([.. file, 0, 0, 0, 0]).Notes, note => note.Contains("appended"));
        Assert.Contains(Given.Table([.. file, .. file]).Notes, note => note.Contains("appended"));
    }

    [Fact]
    public void Every_block_of_a_zsav_file_is_read_though_it_states_no_rows()
    {
        const int RowCountPlace = 80,
            EntrySize = 24;
        byte[] file = Given.Fixture("blocks.zsav");
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(RowCountPlace), -1);
        Assert.Equal(210_000, Given.Table(file).Find("y", "").Numbers.Sum());
        Assert.Equal(2, file[^((2 * EntrySize) + sizeof(int))]--);
        Assert.Contains("damaged", Given.Refusal(() => Given.Table(file)));
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>The header with the first row, and the second row.</summary>
    private static (byte[] First, byte[] Second) Streams(string kind)
    {
        if (kind == "xz")
            return (Given.Fixture("first.xz"), Given.Fixture("second.xz"));
        Func<byte[], byte[]> pack = kind switch
        {
            "gzip" => Given.Gzip,
            "bzip2" => Bzip2,
            _ => Zstandard,
        };
        return (pack(Csv[..8]), pack(Csv[8..]));
    }

    private static byte[] Tar(TarEntryFormat format, params (string Name, byte[] Bytes)[] files)
    {
        using var packed = new MemoryStream();
        using (var writer = new TarWriter(packed))
        {
            foreach (var (name, bytes) in files)
            {
                var type = bytes is null ? TarEntryType.Directory : TarEntryType.RegularFile;
                TarEntry entry = format switch
                {
                    TarEntryFormat.V7 => new V7TarEntry(bytes is null ? type : TarEntryType.V7RegularFile, name),
                    TarEntryFormat.Ustar => new UstarTarEntry(type, name),
                    TarEntryFormat.Pax => new PaxTarEntry(type, name),
                    _ => new GnuTarEntry(type, name),
                };
                entry.ModificationTime = DateTimeOffset.UnixEpoch;
                if (bytes is not null)
                    entry.DataStream = new MemoryStream(bytes);
                writer.WriteEntry(entry);
            }
        }

        return packed.ToArray();
    }
}
