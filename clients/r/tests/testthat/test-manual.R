# These need the checkout, so they are left out of the built package and clients/test.sh runs them.
checkout <- normalizePath("../../../..")

examples_in <- function(page) {
  text <- paste(readLines(file.path(checkout, page), encoding = "UTF-8"), collapse = "\n")
  regmatches(text, gregexpr("(?s)(?<=```r\n).*?(?=\n```)", text, perl = TRUE))[[1]]
}

test_that("the three lines of the README run", {
  example <- examples_in("README.md")
  expect_length(strsplit(example, "\n")[[1]], 3)
  expect_match(printed_by(example, checkout), "BIC chooses gravity + temp10 + endpoint", fixed = TRUE)
})

test_that("the manual's example runs", {
  printed <- printed_by(c("options(viewer = writeLines)", examples_in("docs/r.md")), checkout)
  expect_match(printed, "influence-[0-9a-f]+\\.html")
})
