using System.Globalization;

namespace Influence.Benchmarks.Workloads;

/// <summary>
/// Small calls from the R and Python packages of this checkout, timed inside the caller. The first starts the tool.
/// Each has new data, so that none is spared its upload.
/// </summary>
internal sealed class ClientsWorkload : IWorkload
{
    private const int Sessions = 5;
    private const double MostSeconds = 0.1;

    private const string PythonProgram = """
        import sys, time
        sys.dont_write_bytecode = True
        sys.path.insert(0, sys.argv[1])
        import influence, pandas
        data = pandas.read_csv(sys.argv[2])
        for call in range(12):
            data["yield"] += 1
            began = time.perf_counter()
            getattr(influence, sys.argv[3])(data, "yield ~ .")
            print(time.perf_counter() - began)
        """;

    private const string RProgram = """
        given <- commandArgs(TRUE)
        library(influence, lib.loc = given[1])
        data <- read.csv(given[2])
        command <- get(sub("sweep", "sweep_models", given[3]))
        for (call in 1:12) {
          data$yield <- data$yield + 1
          cat(system.time(command(data, yield ~ .))[["elapsed"]], "\n")
        }
        """;

    public string Name => "clients";

    public async IAsyncEnumerable<Figure> MeasureAsync(Bench bench)
    {
        Environment.SetEnvironmentVariable("INFLUENCE_TOOL", bench.Influence);
        string data = Checkout.Find("samples/gasoline.csv"),
            checkout = Path.GetFullPath("../..", data),
            python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";
        await Bench.TimeAsync("R", ["CMD", "INSTALL", $"--library={bench.Folder}", $"{checkout}/clients/r"]);
        Task<(double Seconds, string Output)> RunAsync(string language, string command) =>
            language == "R"
                ? bench.RAsync(RProgram, bench.Folder, data, command)
                : Bench.TimeAsync(python, ["-c", PythonProgram, $"{checkout}/clients/python/src", data, command]);

        foreach (string language in (string[])["Python", "R"])
        {
            foreach (string command in (string[])["diagnose", "sweep", "analyze"])
            {
                List<double[]> sessions = [];
                for (int session = 0; session < Sessions; session++)
                    sessions.Add(Numbers((await RunAsync(language, command)).Output));
                double Median(Range calls) => MedianOf([.. sessions.SelectMany(seconds => seconds[calls])]);
                yield return new($"{language}, {command}: seconds for the first call", Median(..1));
                yield return new(
                    $"{language}, {command}: ms for the second",
                    1000 * Median(1..2),
                    Most: 1000 * MostSeconds
                );
                yield return new($"{language}, {command}: ms for later ones", 1000 * Median(2..));
            }
        }
    }

    private static double[] Numbers(string lines) =>
        Array.ConvertAll(lines.Trim().Split('\n'), line => double.Parse(line, CultureInfo.InvariantCulture));

    private static double MedianOf(double[] values) => values.Order().ElementAt(values.Length / 2);
}
