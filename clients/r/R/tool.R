# The installed tool, started once and ended with this process.
tool <- new.env(parent = emptyenv())

local_api <- function() {
  # A forked process shares its parent's tool, and cannot ask whether that lives.
  is_running <- !is.null(tool$api) && (tool$owner != Sys.getpid() || tool$process$is_alive())
  if (!is_running) start_tool(find_tool())
  tool$api
}

find_tool <- function() {
  named <- Sys.getenv("INFLUENCE_TOOL")
  # An R that was started from the desktop often lacks the shell's PATH.
  home <- Sys.getenv(if (.Platform$OS.type == "windows") "USERPROFILE" else "HOME")
  usual <- c("influence", file.path(home, ".dotnet", "tools", "influence"))
  found <- Filter(nzchar, Sys.which(if (nzchar(named)) path.expand(named) else usual))
  if (length(found) == 0) {
    lacking <- if (nzchar(named)) "INFLUENCE_TOOL names no program" else "It is missing"
    fail(
      "unavailable", "The influence tool is needed. ", lacking, ". ",
      "With the .NET 10 SDK, in a clone of Influence, run:\n",
      "  deploy/pack.sh\n",
      "  dotnet tool install --global Influence.Cli --add-source artifacts/packages\n",
      "Or set INFLUENCE_TOOL to the program's path, or pass cluster = the address of a silo."
    )
  }
  found[[1]]
}

start_tool <- function(program) {
  errors <- tempfile("influence-", fileext = ".log")
  # It ends when its input closes, which happens however R ends. Killing it would leave its data.
  process <- with_seed_kept(processx::process$new(
    program, c("serve", "--temporary"),
    stdin = "|", stdout = "|", stderr = errors, cleanup = FALSE, windows_hide_window = TRUE
  ))
  line <- character()
  while (length(line) == 0 && process$is_incomplete_output()) {
    process$poll_io(200)
    line <- process$read_output_lines(1)
  }
  if (!isTRUE(startsWith(line, "http://"))) {
    fail(
      "unavailable", program, " did not start; it must be of release 1.1 or later. It said: ",
      paste(readLines(errors, warn = FALSE), collapse = " ")
    )
  }
  words <- strsplit(line, " ", fixed = TRUE)[[1]]
  api <- influence_cluster(words[1], token = words[2])
  api$is_local <- TRUE
  list2env(list(process = process, owner = Sys.getpid(), api = api), tool)
}

# Some releases of processx draw random numbers, which would change a seeded simulation.
with_seed_kept <- function(code) {
  home <- globalenv()
  seed <- home$.Random.seed
  if (!is.null(seed)) on.exit(home$.Random.seed <- seed) # nolint: object_name_linter.
  code
}

.onUnload <- function(libpath) {
  if (!is.null(tool$process)) close(tool$process$get_input_connection())
}
