# A data frame and a formula, as a request.

weights_name <- "(weights)"

request_for_frame <- function(data, options) {
  columns <- Filter(is.atomic, as.list(data))
  if (inherits(options$formula, "formula")) {
    found <- from_environment(options$formula, data, starting_names(options$start))
    columns <- c(columns, found$columns)
    options$formula <- deparse1(do.call(substitute, list(options$formula, found$constants)))
  }
  text <- paste(Filter(is_text, options), collapse = " ")
  for (name in names(Filter(function(column) !is.null(attr(column, "contrasts")), columns))) {
    warn("The contrasts set on ", name, " are not used: its first level is the reference.")
  }
  columns <- Map(as_model_column, columns, names(columns), text)
  if (!is.null(options$weights) && !is_text(options$weights)) {
    if (!is.numeric(options$weights) || length(options$weights) != nrow(data)) {
      fail("badInput", "The weights must be a number for each of the ", nrow(data), " rows.")
    }
    columns[[weights_name]] <- as.numeric(options$weights)
    options$weights <- weights_name
  }
  rows <- attr(data, "row.names")
  list(data = plain_frame(columns, rows), name = "a data frame", options = options, rows = rows)
}

# As lm() does, this looks beside the formula for what the data lacks.
from_environment <- function(formula, data, parameters) {
  lacking <- setdiff(all.vars(formula), c(names(data), parameters, ".", "pi", "T", "F"))
  values <- mget(lacking, environment(formula), inherits = TRUE, ifnotfound = list(NULL))
  values <- Filter(function(value) is.atomic(value) && length(value) > 0, values)
  is_column <- lengths(values) == nrow(data)
  if (any(is_column) && "." %in% all.vars(formula)) {
    fail(
      "badInput", "A formula with a dot takes only the data's columns. Add ",
      names(values)[is_column][1], " to the data."
    )
  }
  list(columns = values[is_column], constants = lapply(values[!is_column], as.vector))
}

starting_names <- function(start) {
  if (is.character(start)) trimws(sub("=.*", "", unlist(strsplit(start, ",")))) else names(start)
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
    rows <- enc2utf8(sub("^([0-9]+)$", "row name \\1", rows))
  }
  structure(
    lapply(columns, in_utf8),
    names = enc2utf8(as.character(names(columns))),
    row.names = rows, class = "data.frame", evaluated = evaluated
  )
}

in_utf8 <- function(column) {
  if (is.character(column)) column[] <- enc2utf8(column)
  if (is.factor(column)) {
    levels <- levels(column)
    attr(column, "levels") <- enc2utf8(replace(levels, is.na(levels), "NA"))
  }
  column
}
