# A data frame and a formula, as a request.

weights_name <- "(weights)"

request_for_frame <- function(data, options) {
  columns <- Filter(is.atomic, as.list(data))
  if (inherits(options$formula, "formula")) {
    found <- from_environment(options$formula, data, starting_names(options$start))
    columns <- c(columns, found$columns)
    options$formula <- found$text
  }
  text <- paste(Filter(is_text, options), collapse = " ")
  warn_of_differences(columns, text)
  columns <- Map(as_model_column, columns, names(columns), text)
  if (!is.null(options$weights) && !is_text(options$weights)) {
    if (!is.numeric(options$weights) || length(options$weights) != nrow(data)) {
      fail("badInput", "The weights must be a number for each of the ", nrow(data), " rows.")
    }
    columns[[weights_name]] <- as.numeric(options$weights)
    options$weights <- weights_name
  }
  rows <- attr(data, "row.names")
  options$drop <- rows_left_out(options[["drop"]], options[["subset"]], rows)
  options$subset <- NULL
  list(data = plain_frame(columns, rows), name = "a data frame", options = options, rows = rows)
}

# Each of drop and subset picks rows as an index does: by place, by name or by a condition.
rows_left_out <- function(drop, subset, rows) {
  places <- function(index, argument) {
    if (is.logical(index) && length(index) == length(rows)) index <- which(index)
    picked <- if (is.character(index)) match(index, rows) else seq_along(rows)[index]
    if (is.logical(index) || anyNA(picked) || (argument == "subset" && anyDuplicated(picked))) {
      fail("badInput", argument, " must pick some of the ", length(rows), " rows, each once.")
    }
    picked
  }
  unpicked <- if (!is.null(subset)) setdiff(seq_along(rows), places(subset, "subset"))
  unique(c(if (!is.null(drop)) places(drop, "drop"), unpicked))
}

# Where the tool's model would not be that of lm().
warn_of_differences <- function(columns, text) {
  is_named <- vapply(names(columns), grepl, TRUE, text, fixed = TRUE)
  for (name in names(Filter(function(column) inherits(column, "POSIXt"), columns[is_named]))) {
    warn("The times in ", name, " are compared in UTC, and a slope on them is per day.")
  }
  is_usual <- identical(unname(getOption("contrasts")), c("contr.treatment", "contr.poly"))
  is_recoded <- function(column) {
    !is.null(attr(column, "contrasts")) || (!is_usual && (is.factor(column) || is.character(column)))
  }
  has_dot <- grepl("(^|[ ~(+])\\.($|[ )+^-])", text)
  for (name in names(Filter(is_recoded, columns[is_named | has_dot]))) {
    warn("The contrasts chosen for ", name, " are not used. For those, fit the model and pass that.")
  }
}

# Text is a factor, as in lm(), unless it names the rows or the formula converts it.
as_model_column <- function(column, name, text) {
  if (!is.character(column) || !anyDuplicated(column, incomparables = NA)) {
    return(column)
  }
  calls <- outer(c("as.numeric(", "as.integer(", "as.Date("), c("", "`"), paste0)
  written <- outer(paste0(calls, name), c(")", ",", "`"), paste0)
  if (any(vapply(written, grepl, TRUE, text, fixed = TRUE))) column else factor(column)
}

# A data frame with nothing in it but what the tool reads. If it is evaluated, each column is named
# by its expression, and a matrix is one term.
plain_frame <- function(columns, rows, evaluated = FALSE) {
  if (identical(as.character(rows), as.character(seq_along(rows)))) {
    rows <- .set_row_names(length(rows))
  } else {
    # Reports count rows from 1, so a bare number would be taken for another row.
    rows <- as_utf8(sub("^([0-9]+)$", "row name \\1", rows))
  }
  structure(
    lapply(columns, in_utf8),
    names = as_utf8(as.character(names(columns))),
    row.names = rows, class = "data.frame", evaluated = evaluated
  )
}

in_utf8 <- function(column) {
  if (is.character(column)) column[] <- as_utf8(column)
  if (is.factor(column)) {
    levels <- levels(column)
    attr(column, "levels") <- as_utf8(replace(levels, is.na(levels), "NA"))
  }
  column
}

# In the C locale R knows no encoding for text that it read from a UTF-8 file.
as_utf8 <- function(text) {
  is_bare <- Encoding(text) == "unknown" & validUTF8(text)
  if (any(is_bare)) Encoding(text)[is_bare] <- "UTF-8"
  enc2utf8(text)
}
