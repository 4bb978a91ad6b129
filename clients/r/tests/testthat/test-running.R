test_that("the tool starts once, asks for a token, leaves the seed alone, and ends with R", {
  folder <- tempfile()
  dir.create(folder)
  caller <- start_r(TMPDIR = folder, c(
    "set.seed(1)",
    "seed <- .Random.seed",
    "address <- function() {",
    "  diagnose(trees, Volume ~ .)",
    "  influence:::tool$api$address",
    "}",
    "stopifnot(address() == address(), identical(seed, .Random.seed))",
    "writeLines(address())",
    "readLines('stdin')"
  ))
  address <- await_line(caller, "^http://127.0.0.1:")
  expect_error(diagnose(trees, Volume ~ ., cluster = address), "needs a token")
  store <- Sys.glob(file.path(folder, "influence-*"))
  expect_length(store, 1)
  expect_length(Sys.glob(file.path(store, "jobs", "*", "report", "*")), 0)

  caller$signal(tools::SIGKILL)
  deadline <- Sys.time() + 300
  while (dir.exists(store) && Sys.time() < deadline) Sys.sleep(0.1)
  expect_false(dir.exists(store))
  expect_error(diagnose(trees, Volume ~ ., cluster = address), class = "influence_unavailable")
})

test_that("a missing tool is named with how to install it", {
  caller <- start_r(c(
    "Sys.setenv(INFLUENCE_TOOL = '', HOME = tempdir(), PATH = '')",
    "diagnose(trees, Volume ~ .)"
  ))
  expect_match(caller$read_all_output(), "dotnet tool install")
})

test_that("an address uses that cluster, where an interrupt cancels a long job", {
  server <- start_server()
  on.exit(server$end())
  cluster <- influence_cluster(server$address, server$token)
  jobs <- function() influence:::call_route(cluster, "GET", "/jobs")$jobs
  result <- diagnose(trees, Volume ~ ., cluster = cluster)
  expect_identical(jobs()[[1]]$id, result$run$jobId)
  expect_no_match(capture.output(print(cluster)), server$token)

  caller <- start_r(INFLUENCE_URL = server$address, INFLUENCE_TOKEN = server$token, c(
    "set.seed(1)",
    "endless <- as.data.frame(matrix(rnorm(5100), 100))",
    "tryCatch(",
    "  sweep_models(endless, V1 ~ ., exhaustive = TRUE),",
    "  interrupt = function(condition) writeLines('interrupted')",
    ")"
  ))
  await_line(caller, "^[0-9]+% \\w")
  caller$interrupt()
  await_line(caller, "^interrupted")
  states <- vapply(jobs(), function(job) paste(job$command, job$state), "")
  expect_setequal(states, c("sweep cancelled", "diagnose succeeded"))
})
