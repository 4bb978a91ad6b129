command <- function(name) {
  force(name)
  function(data, formula = NULL, ..., weights = NULL, subset = NULL, cluster = NULL,
           progress = TRUE) {
    if (inherits(data, "formula")) {
      # lm() takes the two the other way round.
      given <- list(data = formula, formula = data)
    } else {
      given <- list(data = data, formula = formula)
    }
    home <- if (inherits(given$formula, "formula")) environment(given$formula) else parent.frame()
    options <- list(
      formula = given$formula,
      weights = among_columns(substitute(weights), weights, given$data, home),
      subset = among_columns(substitute(subset), subset, given$data, home),
      ...
    )
    options <- with_family_named(Filter(Negate(is.null), options))
    run(name, request_for(given$data, options), cluster, progress)
  }
}

# As in lm(), an argument may name the data's columns. Any other is left to be found where it was
# written, which under lapply() is not in the caller.
among_columns <- function(written, value, data, home) {
  is_column <- is.data.frame(data) && any(free_names(written) %in% names(data))
  if (is_column) eval(written, data, home) else value
}

free_names <- function(expression) {
  if (!is.call(expression)) {
    return(all.vars(expression))
  }
  arguments <- as.list(expression)[-1]
  unlist(lapply(if (identical(expression[[1]], quote(`$`))) arguments[1] else arguments, free_names))
}

analyze <- command("analyze")
diagnose <- command("diagnose")
fragility <- command("fragility")
subsets <- command("subsets")
twoway <- command("twoway")

# Their own names would mask functions of base R and dplyr.
select_terms <- command("select")
sweep_models <- command("sweep")
transformations <- command("transform")

# A request has the data (a frame, a file or store:NAME), its name and the options. For a fitted
# model it also has the estimates and residuals that the result must repeat.
request_for <- function(data, options) {
  is_formula <- names(options) == "formula"
  options[!is_formula] <- lapply(options[!is_formula], without_tilde)
  if (is.data.frame(data)) {
    return(request_for_frame(data, options))
  }
  if (is.list(data) && !is.null(data$call)) {
    return(request_for_model(data, options))
  }
  if (!is_text(data) || !(startsWith(data, "store:") || utils::file_test("-f", data))) {
    fail("badInput", "Give a data frame, a model from lm() or glm(), a file or \"store:NAME\".")
  }
  if (inherits(options$formula, "formula")) options$formula <- formula_text(options$formula)
  list(data = data, name = basename(sub("^store:", "", data)), options = options)
}

run <- function(command, request, cluster, progress) {
  api <- api_of(cluster)
  server <- describe_server(api)
  known <- known_options(server$jobSchema)
  spec <- c(list(command = command, dataName = request$name), job_of(request$options, known))
  files <- tryCatch(
    {
      spec$data <- upload(api, request$data, server$maxUploadBytes)
      run_job(api, spec, progress)
    },
    influence_bad_input = function(error) fail("badInput", explain(conditionMessage(error), known))
  )
  result <- new_result(files, request$rows)
  if (!is.null(request$estimates)) require_same_fit(request, result)
  for (text in result$warnings) warn(explain(text, known))
  result
}

is_text <- function(value) is.character(value) && length(value) == 1 && !is.na(value)
