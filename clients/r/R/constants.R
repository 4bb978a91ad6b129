# As lm() does, a formula finds beside itself what the data lacks.

# Returns the formula's text with the constants written into it, and the vectors that are columns.
from_environment <- function(formula, data, parameters) {
  lacking <- setdiff(all.vars(formula), c(names(data), parameters, "."))
  values <- mget(lacking, environment(formula), inherits = TRUE, ifnotfound = list(NULL))
  is_known <- vapply(lacking, function(name) identical(values[[name]], baseenv()[[name]]), TRUE)
  values <- Filter(function(value) is.atomic(value) && length(value) > 0, values[!is_known])
  is_column <- lengths(values) == nrow(data)
  if (any(is_column) && "." %in% all.vars(formula)) {
    fail(
      "badInput", "A formula with a dot takes only the data's columns. Add ",
      names(values)[is_column][1], " to the data."
    )
  }
  if (!all(is_column)) formula <- with_constants(formula, values[!is_column])
  list(text = formula_text(formula), columns = values[is_column])
}

formula_text <- function(formula) deparse1(formula, control = c("digits17", "niceNames"))

with_constants <- function(expression, constants) {
  if (is.name(expression) && as.character(expression) %in% names(constants)) {
    return(as_literal(constants[[as.character(expression)]], expression))
  }
  if (!is.call(expression)) {
    return(expression)
  }
  as.call(c(expression[[1]], lapply(as.list(expression)[-1], with_constants, constants)))
}

as_literal <- function(value, name) {
  if (inherits(value, "Date") || is.factor(value)) value <- as.character(value)
  if (is.object(value)) {
    fail(
      "badInput", "The formula's ", deparse1(name), " is a ", class(value)[1], ", which cannot be ",
      "written into it. Fit the model and pass that."
    )
  }
  # Without parentheses, the square of -2 would read as -2^2.
  value <- as.vector(value)
  if (is.numeric(value) && isTRUE(value < 0)) call("(", value) else value
}

starting_names <- function(start) {
  if (is.character(start)) trimws(sub("=.*", "", unlist(strsplit(start, ",")))) else names(start)
}
