using System.Text;
using Influence.Data.Tables;

namespace Influence.Data.Tests.Tables;

public class TableReaderTests
{
    private const string Clean = "x=1.5|-2 g=a|b";

    [Theory]
    [InlineData("x,g\n1.5,a\n-2,b")]
    [InlineData("\uFEFFx,g\r\n1.5,a\r\n-2,b\r\n")]
    [InlineData("x,g\r1.5,a\r-2,b\r")]
    [InlineData("x,g\r\n1.5,a\n-2,b\r\u001A")]
    [InlineData("\n\nx,g\n\n1.5,a\n  \n,\n-2,b\n\n,,\n")]
    [InlineData("\"x\", \"g\" \n \"1.5\" ,\" a \"\n\t-2e0 , b\t\n")]
    [InlineData("x,\tg\n1.5,\ta\n-2,\tb")]
    [InlineData("x\tg\n1.5\ta\n-2\tb")]
    [InlineData("x|g\n1.5|a\n-2|b")]
    [InlineData("   x   g\n 1.5 \t \"a\"\n  -2   b  \n")]
    [InlineData("x g\n1,5 a\n-2,0 b")]
    [InlineData("x;g\n1,5;a\n-2;b")]
    [InlineData("x,g\n\"1,5\",a\n-2,b")]
    [InlineData("sep=:\nx:g\n1.5:a\n-2:b")]
    [InlineData("sep=;\r\nx;g\r\n1,5;a\r\n-2;b")]
    [InlineData("My data\n\nx,g\n1.5,a\n-2,b")]
    [InlineData("My data\nx, g\n1.5, a\n-2, b")]
    [InlineData("Title,\nx,g\n1.5,a\n-2,b")]
    [InlineData("Pipes of 5\" and more\nx,g\n1.5,a\n-2,b")]
    [InlineData("Trees, felled\n\nx,g\n1.5,a\n-2,b")]
    [InlineData("Trees, felled, in 1976\nx;g\n1,5;a\n-2;b")]
    [InlineData("# one, two\n# three\nx,g\n1.5,a\n# a remark\n-2,b")]
    [InlineData("# x g\n1.5 a\n-2 b")]
    [InlineData("```csv\nx,g\n1.5,a\n-2,b\n```")]
    [InlineData("x,g,\n1.5,a,\n-2,b,")]
    [InlineData("x,g\n1.5,a,\n-2,b,")]
    [InlineData("x,g,\n1.5,a\n-2,b")]
    [InlineData(",x,g\n,1.5,a\0\0\n,−2,b")]
    public void Layout_does_not_change_the_table(string text)
    {
        var table = Given.Table(text);
        Assert.Equal(Clean, table.Show());
        Assert.Empty(table.Notes);
    }

    [Theory]
    [InlineData("y\n1,5\n2,25", "y=1.5|2.25")]
    [InlineData("tree height\n1\n2", "tree height=1|2")]
    [InlineData("city\nNew York\nLos Angeles\nRome", "city=New York|Los Angeles|Rome")]
    [InlineData("mass, kg;size, cm\n1,5;2,5\n3,5;4,5", "mass, kg=1.5|3.5 size, cm=2.5|4.5")]
    [InlineData("name,2019,2020\na,1,2\nb,3,4", "name=a|b 2019=1|3 2020=2|4")]
    [InlineData("#,x\n1,2\n3,4", "#=1|3 x=2|4")]
    [InlineData("x,y\n#N/A,2\n3,4", "x=|3 y=2|4")]
    [InlineData("x,y\nNA,NA\n\nNA,NA\n3,4\n5,6\n7,8", "x=||3|5|7 y=||4|6|8")]
    [InlineData("x,g\nNA,a\n\nNA,b\n3,c\n5,d\n7,e", "x=||3|5|7 g=a|b|c|d|e")]
    [InlineData(
        "x,g\n1,5\" pipe\n2,6\" pipe\n3,\"Big\" Joe\n4,7\" pipe\n5,b",
        "x=1|2|3|4|5 g=5\" pipe|6\" pipe|\"Big\" Joe|7\" pipe|b"
    )]
    [InlineData("x,g\n1,\u001b[1ma\n2,b", "x=1|2 g=\u001b[1ma|b")]
    [InlineData("g\n\"a,b\"\n\"say \"\"hi, you\"\"\"\n\"c\nd\"", "g=a,b|say \"hi, you\"|c\nd")]
    public void Lookalikes_are_not_misread(string text, string expected) =>
        Assert.Equal(expected, Given.Table(text).Show());

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Encoding_is_detected(string name, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Höhe,g\n€1.5,“Œuf”\n€2,café")];
        Assert.Equal("Höhe=1.5|2 g=“Œuf”|café", Given.Table(bytes).Show());
        Assert.Equal("Höhe=1.5|2 g=“Œuf”|café", Given.Table(Given.Gzip(bytes)).Show());
    }

    [Fact]
    public void Another_code_page_is_noticed_and_can_be_named()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("x,g\n1,Москва");
        Assert.Contains("--encoding", Assert.Single(Given.Table(bytes).Notes));
        Assert.Equal("x=1 g=Москва", Given.Table(bytes, new() { Encoding = "cp1251" }).Show());
    }

    [Fact]
    public void Gzip_cut_short_is_refused()
    {
        byte[] packed = Given.Gzip(TestData.Simulate(2000, 3));
        Assert.Contains("cut short", Given.Refusal(() => Given.Table(packed[..(packed.Length / 2)])));
    }

    [Fact]
    public void Joined_gzip_files_are_read_whole() =>
        Assert.Equal(Clean, Given.Table([.. Given.Gzip([.. "x,g\n1.5,a\n"u8]), .. Given.Gzip([.. "-2,b\n"u8])]).Show());

    [Fact]
    public void Usual_markers_are_missing() =>
        Assert.Equal(
            "k=1|2|3|4|5|6|7|8 x=|||||||1",
            Given.Table("k,x\n1,\n2,NA\n3,N/A\n4,NaN\n5,NULL\n6,.\n7,#N/A\n8,1").Show()
        );

    [Fact]
    public void Other_markers_can_be_named() =>
        Assert.Equal("x=||1 g=a||b", Given.Table("x,g\n-999.0,a\n?,?\n1,b", new() { Missing = ["-999", "?"] }).Show());

    [Theory]
    [InlineData("\"\",\"x\"\n\"a\",1\n\"b\",2")]
    [InlineData(",x\na,1\nb,2")]
    [InlineData("Unnamed: 0,x\na,1\nb,2")]
    [InlineData("\"x\"\n\"a\" 1\n\"b\" 2")]
    [InlineData("\"x\"\n\"a\",1\n\"b\",2")]
    public void Unnamed_first_column_is_the_label(string text)
    {
        var model = Given.Model(text, "x ~ .");
        Assert.Equal(["a", "b"], model.Labels!);
        Assert.Equal("x ~ 1", model.Formula);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\n \n", "empty")]
    [InlineData("x,y\n", "no rows")]
    [InlineData("x,y\n1,2\n\n3\n", "Row 2 has 1 cell,")]
    [InlineData("x,y\n1,2,3\n", "Row 1 has 3 cells")]
    [InlineData("x,y\n1,200,3\n2,300,4", "Row 1 has 3 cells")]
    [InlineData("x,y,x\n1,2,3", "Columns 1 and 3 are both named \"x\". Rename one, or pass --repair-names")]
    [InlineData("x,,z\n1,2,3", "Column 2 has no name")]
    [InlineData("1.5,2\n3,4", "--no-header")]
    [InlineData("PK\u0003\u0004\0", "Excel")]
    [InlineData("BZh9\u0001\u0002\u0003\u0004", "not text")]
    [InlineData("[{\"x\":1,\"y\":2}]", "JSON")]
    [InlineData("x,g\n1,a\n2,\"b\n3,c\n", "Row 2 has a quote")]
    [InlineData("x,g\n1,a\n2,\"b\n3,\"c\"\n4,d", "Row 2 has a quote")]
    public void File_that_is_not_a_table_is_refused(string csv, string mention) =>
        Assert.Contains(mention, Given.Refusal(() => Given.Table(csv)));

    [Fact]
    public void Options_settle_the_layout()
    {
        Assert.Equal("x=1 x.2=2 x.1=3 V4=4", Given.Table("x,x,x.1,\n1,2,3,4", new() { RepairNames = true }).Show());
        Assert.Equal("V1=1|3 V2=2|4", Given.Table("1,2\n3,4", new() { NoHeader = true }).Show());
        Assert.Equal("x=1 y=2", Given.Table("a,b\n\n9,9\nx,y\n1,2", new() { Skip = 3 }).Show());
        Assert.Equal("x=1 y=2", Given.Table("x:y\n1:2", new() { Separator = ':' }).Show());
        Assert.Equal("x=1|3| y=2|4|", Given.Table("x,y\n1,2\n3,4\nSource: survey", new() { Drop = [3] }).Show());
    }

    [Fact]
    public void Long_column_keeps_every_value_in_order()
    {
        int[] values = [.. Enumerable.Range(1, 400_000)];
        Assert.Equal(
            values.Select(value => (double)value),
            Given.Table("x\n" + string.Join('\n', values)).Columns[0].Numbers!
        );
    }

    [Fact]
    public void Each_limit_names_the_option_that_raises_it()
    {
        const string Csv = "x,g,z\n1,abcdef,1\n2,b,1\n3,c,1";
        Assert.Contains("--max-bytes", Given.Refusal(() => Given.Table(Csv, new() { Limits = new() { Bytes = 10 } })));
        Assert.Contains("--max-rows", Given.Refusal(() => Given.Table(Csv, new() { Limits = new() { Rows = 2 } })));
        Assert.Contains(
            "--max-columns",
            Given.Refusal(() => Given.Table(Csv, new() { Limits = new() { Columns = 2 } }))
        );
        Assert.Contains(
            "\"g\", row 1",
            Given.Refusal(() => Given.Table(Csv, new() { Limits = new() { CellLength = 5 } }))
        );
        Assert.Equal(
            3,
            Given
                .Table(
                    Csv,
                    new()
                    {
                        Limits = new()
                        {
                            Bytes = Csv.Length,
                            Rows = 3,
                            Columns = 3,
                            CellLength = 6,
                        },
                    }
                )
                .RowCount
        );
    }

    [Fact]
    public void Bytes_are_counted_after_decompression() =>
        Assert.Contains(
            "--max-bytes",
            Given.Refusal(() =>
                Given.Table(
                    Given.Gzip(Encoding.UTF8.GetBytes("x\n1" + new string('\n', 1_000_000))),
                    new() { Limits = new() { Bytes = 200_000 } }
                )
            )
        );

    [Fact]
    public void Endless_line_is_refused() =>
        Assert.Contains("characters long", Given.Refusal(() => Given.Table("x,g\n1,\"" + new string('a', 17_000_000))));

    [Fact]
    public void Reading_stops_when_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            TableReader.Read(() => new MemoryStream([.. "x\n1"u8]), new(), new CancellationToken(canceled: true))
        );
}
