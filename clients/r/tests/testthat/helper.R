# With a factor whose order is not the alphabet's, text, and a missing value.
some_cars <- function() {
  cars <- mtcars
  cars$gears <- factor(cars$gear, 3:5, c("three", "four", "five"))
  cars$engine <- c("v", "Straight")[cars$vs + 1]
  cars$wt[5] <- NA
  cars
}

quietly <- function(code) suppressWarnings(code, classes = "influence_warning")

expect_same_fit <- function(fit, tolerance = 1e-9) {
  result <- quietly(diagnose(fit))
  expected <- stats::cooks.distance(fit)
  cook <- stats::setNames(result$cases$cook, rownames(result$cases))
  testthat::expect_equal(cook[names(expected)], expected, tolerance = tolerance)
  invisible(result)
}

# Another R, which runs the lines with this package attached.
start_r <- function(lines, ..., wd = NULL) {
  script <- tempfile(fileext = ".R")
  writeLines(c("library(influence)", lines), script)
  libraries <- paste(.libPaths(), collapse = .Platform$path.sep)
  processx::process$new(
    file.path(R.home("bin"), "Rscript"), script,
    stdin = "|", stdout = "|", stderr = "2>&1", wd = wd,
    env = c("current", R_LIBS = libraries, R_TESTS = "", ...)
  )
}

await_line <- function(process, pattern, stream = "output") {
  read <- process[[paste0("read_", stream, "_lines")]]
  seen <- character()
  while (process[[paste0("is_incomplete_", stream)]]()) {
    process$poll_io(200)
    seen <- c(seen, read(1))
    if (any(grepl(pattern, seen))) {
      return(seen[length(seen)])
    }
  }
  stop("No line matched ", pattern, ":\n", paste(seen, collapse = "\n"))
}

# A server of its own, which ends when its input is closed.
start_server <- function() {
  program <- Sys.getenv("INFLUENCE_TOOL", "influence")
  process <- processx::process$new(program, c("serve", "--temporary"), stdin = "|", stdout = "|")
  words <- strsplit(await_line(process, "^http"), " ")[[1]]
  end <- function() {
    close(process$get_input_connection())
    process$wait()
  }
  list(address = words[1], token = words[2], end = end)
}

printed_by <- function(lines, folder) {
  caller <- start_r(lines, wd = folder)
  printed <- caller$read_all_output()
  caller$wait()
  testthat::expect_identical(caller$get_exit_status(), 0L, info = printed)
  printed
}
