# Arguments as a job file. Each is named by its flag: max_terms is --max-terms.

argument_name <- function(flag) chartr("-", "_", sub("^--", "", flag))

# The schema and the place in a job file of each option, by the name of its argument.
known_options <- function(schema, path = character()) {
  if (!is.null(schema[["x-flag"]])) {
    return(stats::setNames(list(c(schema, list(path = path))), argument_name(schema[["x-flag"]])))
  }
  inner <- lapply(names(schema$properties), function(key) {
    known_options(schema$properties[[key]], c(path, key))
  })
  do.call(c, inner)
}

job_of <- function(options, known) {
  job <- list()
  for (place in seq_along(options)) {
    option <- find_option(names(options)[place], known)
    section <- option$path[1]
    if (length(option$path) == 2 && is.null(job[[section]])) job[[section]] <- list()
    job[[option$path]] <- as_json(options[[place]], option)
  }
  job
}

find_option <- function(name, known) {
  if (!nzchar(name)) fail("badInput", "Name each argument after the formula, as in size = 2.")
  option <- known[[chartr(".", "_", name)]]
  if (is.null(option)) {
    distances <- utils::adist(name, names(known))
    hint <- if (min(distances) <= 2) c(" Did you mean ", names(known)[which.min(distances)], "?")
    fail("badInput", "There is no option ", name, ".", paste(hint, collapse = ""))
  }
  option
}

as_json <- function(value, option) {
  value <- plain_value(value, option)
  if (option$type == "array") {
    if (isTRUE(option[["x-splits"]])) value <- trimws(unlist(strsplit(value, ",", fixed = TRUE)))
    return(I(unname(if (option$items$type == "string") as.character(value) else value)))
  }
  if (isTRUE(option[["x-joins"]]) && is.character(value)) {
    return(paste(value, collapse = ","))
  }
  if (option$type == "string" && is.numeric(value)) {
    # Such as start = c(a = 1, b = 2).
    labels <- if (!is.null(names(value))) paste0(names(value), "=")
    return(paste0(labels, sprintf("%.15g", value), collapse = ","))
  }
  unname(value)
}

# ~state names a column, and ~age > 17 is a condition.
without_tilde <- function(value) {
  if (inherits(value, "formula") && length(value) == 2) formula_text(value[[2]]) else value
}

plain_value <- function(value, option) {
  if (is.list(value) && !is.object(value)) value <- unlist(value)
  takes_several <- option$type == "array" || !is.null(names(value)) ||
    (isTRUE(option[["x-joins"]]) && is.character(value) && !anyDuplicated(value))
  if (!is.atomic(value) || !(length(value) == 1 || takes_several)) {
    name <- argument_name(option[["x-flag"]])
    fail("badInput", name, " takes one ", option$type, ". Name a column in quotes.")
  }
  value
}

# Takes the family as glm() does: by name, as a function, or with a link.
with_family_named <- function(options) {
  family <- options[["family"]]
  if (is.function(family)) family <- family()
  if (inherits(family, "family")) {
    options$family <- NULL
    options <- c(options, family_options(family))
  }
  options
}

family_options <- function(family) {
  name <- tolower(family$family)
  if (name == "gaussian" && family$link == "identity") {
    return(list())
  }
  list(family = name, link = family$link)
}

# The tool's advice names flags, so this adds what they are called here.
explain <- function(text, known) {
  flags <- unique(regmatches(text, gregexpr("(?<![\\w-])--[a-z][a-z-]*", text, perl = TRUE))[[1]])
  flags <- flags[argument_name(flags) %in% names(known)]
  if (length(flags) == 0) {
    return(text)
  }
  pairs <- paste(flags, "is the argument", argument_name(flags), collapse = " and ")
  paste0(text, " In R, ", pairs, ".")
}

# ~firm + year has become text, which names two columns.
cluster_columns <- function(value) unlist(strsplit(as.character(value), " + ", fixed = TRUE))
