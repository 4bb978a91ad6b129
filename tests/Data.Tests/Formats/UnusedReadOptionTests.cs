namespace Influence.Data.Tests.Formats;

public class UnusedReadOptionTests
{
    [Theory]
    [InlineData("flags.csv")]
    [InlineData("two-sheets.xls", "--separator", "--encoding")]
    [InlineData("flags.parquet", "--separator", "--encoding", "--skip", "--no-header")]
    [InlineData("haven-14.dta", "--separator", "--skip", "--no-header")]
    [InlineData("haven-none.sav", "--separator", "--skip", "--no-header")]
    [InlineData("gzip.rds", "--separator", "--skip", "--no-header")]
    public void Option_that_the_format_has_no_use_for_is_noted(string file, params string[] unused)
    {
        IEnumerable<string> Noted(ReadOptions options) =>
            Given
                .Table(
                    Given.Fixture(file),
                    options with
                    {
                        Sheet = file.EndsWith(".xls", StringComparison.Ordinal) ? "Data" : null,
                    }
                )
                .Notes.Where(note => note.Contains("was ignored"))
                .Select(note => note.Split(' ')[0]);
        Assert.Empty(Noted(new()));
        Assert.Equal(
            unused,
            Noted(
                new()
                {
                    Separator = ',',
                    Encoding = "utf-8",
                    Skip = 0,
                    NoHeader = true,
                }
            )
        );
    }
}
