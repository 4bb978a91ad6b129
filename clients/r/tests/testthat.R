library(testthat)
library(influence)

junit <- Sys.getenv("JUNIT_FILE")
reporters <- c(CheckReporter$new(), if (nzchar(junit)) JunitReporter$new(file = junit))
test_check("influence", reporter = MultiReporter$new(reporters))
