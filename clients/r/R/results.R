text_columns <- c("label", "status", "flags", "group", "rowLevel", "columnLevel", "terms", "maxDRows")

new_result <- function(files, rows) {
  result <- jsonlite::parse_json(utf8(files[["result.json"]]), simplifyVector = TRUE)
  tables <- lapply(files[endsWith(names(files), ".csv")], read_table)
  names(tables) <- sub("\\.csv$", "", names(tables))
  cases <- tables[["cases"]]
  if (!is.null(cases) && !is.null(rows)) {
    cases$label <- NULL
    row.names(cases) <- rows[cases$row]
  }
  result$cases <- cases
  result$tables <- tables[names(tables) != "cases"]
  structure(result, files = files, class = "influence_result")
}

read_table <- function(bytes) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  writeBin(bytes, path)
  read <- function(...) {
    utils::read.csv(path, check.names = FALSE, encoding = "UTF-8", na.strings = character(), ...)
  }
  first <- read(nrows = 100)
  is_text <- names(first) %in% text_columns | vapply(first, is.character, TRUE)
  table <- read(colClasses = ifelse(is_text, "character", ifelse(is_real(first), "numeric", NA)))

  # The tool puts an apostrophe before text that a spreadsheet would run.
  table[is_text] <- lapply(table[is_text], sub, pattern = "^'( *[-=+@\t\r\n])", replacement = "\\1")
  table
}

# Naming the types of columns makes a long table several times quicker to read.
is_real <- function(table) {
  vapply(table, function(column) is.double(column) || all(is.na(column)), TRUE)
}

report_file <- function(result, name) {
  if (!inherits(result, "influence_result")) fail("badInput", "This is not a result of Influence.")
  utf8(attr(result, "files")[[name]])
}

print.influence_result <- function(x, ...) {
  cat(report_file(x, "summary.txt"))
  invisible(x)
}

as.data.frame.influence_result <- function(x, ...) {
  if (is.null(x[["cases"]])) {
    fail("badInput", "This result has no values for each row. analyze() and diagnose() give them, as CSV.")
  }
  x[["cases"]]
}

coef.influence_result <- function(object, ...) {
  stats::setNames(object$fit$coefficients$estimate, object$fit$coefficients$name)
}

save_report <- function(result, folder) {
  report_file(result, "report.html")
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  files <- attr(result, "files")
  for (name in names(files)) writeBin(files[[name]], file.path(folder, basename(name)))
  invisible(file.path(folder, "report.html"))
}

show_report <- function(result) {
  # RStudio's viewer shows only files in the session's temporary folder.
  page <- tempfile("influence-", fileext = ".html")
  writeLines(report_file(result, "report.html"), page, sep = "", useBytes = TRUE)
  getOption("viewer", utils::browseURL)(page)
  invisible(page)
}

# What Jupyter shows.
report_frame <- function(obj, ...) {
  # Without a base, the report's links to its sections would lead to the notebook.
  based <- "<head><base href=\"about:srcdoc\">"
  page <- sub("<head>", based, report_file(obj, "report.html"), fixed = TRUE)
  escapes <- c("&" = "&amp;", "\"" = "&quot;", "<" = "&lt;", ">" = "&gt;")
  for (sign in names(escapes)) page <- gsub(sign, escapes[[sign]], page, fixed = TRUE)
  paste0(
    "<iframe title=\"Influence report\" sandbox=\"allow-scripts\" srcdoc=\"", page,
    "\" style=\"width: 100%; height: 80vh; border: 0; background: white\"></iframe>"
  )
}
