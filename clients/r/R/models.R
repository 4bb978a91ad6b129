# A fitted model, as a request for the same model. Its own model frame is sent, so any function,
# subset or source of variables that R took is carried over.

links <- list(
  gaussian = c("identity", "log", "inverse"),
  binomial = c("logit", "probit", "cloglog"),
  poisson = c("log", "sqrt", "identity"),
  Gamma = c("inverse", "log", "identity")
)
settled_by_the_fit <- c("formula", "weights", "family", "link", "trials", "factor", "drop", "where")

request_for_model <- function(fit, options) {
  check_model(fit, names(options))
  frame <- stats::model.frame(fit)
  names <- names(frame)[seq_len(length(attr(stats::terms(fit), "variables")) - 1)]
  columns <- lapply(stats::setNames(nm = names), function(name) {
    as_fitted_column(frame[[name]], fit$contrasts[[name]], fit$xlevels[[name]])
  })
  formula <- in_terms_of_columns(stats::terms(fit), names)
  if (!is.null(frame[["(offset)"]])) {
    columns[["(offset)"]] <- as.numeric(frame[["(offset)"]])
    formula <- paste(formula, "+ offset(`(offset)`)")
  }
  carried <- list(formula = formula, keep_totals = TRUE)
  weights <- fit[["weights"]]
  if (inherits(fit, "glm")) {
    # These hold a binomial response, in any of its forms, as shares and trials.
    if (nlevels(columns[[1]]) != 2) columns[[1]] <- unname(fit[["y"]])
    weights <- fit$prior.weights
    carried <- c(carried, family_options(fit$family))
  }
  if (any(weights != 1)) {
    columns[[weights_name]] <- as.numeric(weights)
    carried$weights <- weights_name
  }
  wanted <- setdiff(unlist(options[c("label", "cluster_by", "delete_by")]), names(columns))
  columns <- c(columns, further_columns(fit, wanted, rownames(frame)))

  # Rows that the fit omitted for missing values go back in their places.
  omitted <- fit$na.action
  places <- match(seq_len(nrow(frame) + length(omitted)), kept_rows(nrow(frame), omitted))
  rows <- replace(rownames(frame)[places], omitted, names(omitted))
  spread <- function(column) if (is.matrix(column)) column[places, ] else column[places]
  list(
    data = plain_frame(lapply(columns, spread), rows, evaluated = TRUE), name = "a fitted model",
    options = c(carried, options), rows = rows, estimates = coef(fit)
  )
}

kept_rows <- function(count, omitted) setdiff(seq_len(count + length(omitted)), omitted)

check_model <- function(fit, given) {
  kind <- class(fit)[1]
  if (!kind %in% c("lm", "aov", "glm") || inherits(fit, "mlm")) {
    refuse_model("A model of class ", kind, " cannot be carried over, only one of lm() or glm().")
  }
  for (name in intersect(given, settled_by_the_fit)) {
    fail("badInput", "A fitted model takes no ", name, ". Fit the model that you mean.")
  }
  if (kind == "glm") check_glm(fit)
}

check_glm <- function(fit) {
  family <- fit$family
  if (!family$link %in% links[[sub("^quasi(.)", "\\1", family$family)]]) {
    refuse_model(
      "The ", family$family, " family with the ", family$link, " link cannot be carried over."
    )
  }
  if (!fit$converged) refuse_model("The model's fit did not converge.")
  if (is.null(fit[["y"]])) refuse_model("The model lacks its response. Fit it without y = FALSE.")
}

# The tool codes an ordered factor by polynomials, and any other by its first level.
as_fitted_column <- function(column, contrasts, levels) {
  if (is.null(contrasts)) {
    if (is.character(column)) column <- factor(column)
    return(if (is.factor(column)) column else drop(unclass(column) + 0))
  }
  if (!is_text(contrasts) || !contrasts %in% c("contr.treatment", "contr.poly")) {
    refuse_model("Only treatment and polynomial contrasts can be carried over. Fit it with those.")
  }
  if (is.null(levels)) levels <- c(FALSE, TRUE)
  factor(column, levels, exclude = NULL, ordered = contrasts == "contr.poly")
}

# The formula's text, with each variable replaced by the name of its column.
in_terms_of_columns <- function(terms, names) {
  quoted <- vapply(names, function(name) deparse1(as.name(name), backtick = TRUE), "")
  uses <- attr(terms, "factors")
  labels <- vapply(seq_along(attr(terms, "term.labels")), function(term) {
    paste(quoted[uses[, term] > 0], collapse = ":")
  }, "")

  # The variables of an interaction are in the order in which the formula first names them.
  offsets <- attr(terms, "offset")
  order <- if (any(attr(terms, "order") > 1)) paste(" -", quoted[-c(1, offsets)], collapse = "")
  start <- paste0(quoted[1], " ~ ", attr(terms, "intercept"), order)
  paste(c(start, labels, sprintf("offset(%s)", quoted[offsets])), collapse = " + ")
}

# Columns that options name, from the data that the model was fitted to.
further_columns <- function(fit, wanted, rows) {
  if (length(wanted) == 0) {
    return(list())
  }
  home <- environment(stats::terms(fit))
  data <- tryCatch(eval(fit$call$data, home), error = function(error) NULL)
  if (!is.data.frame(data) || !all(wanted %in% names(data)) || !all(rows %in% rownames(data))) {
    fail("badInput", "The model's data has no column ", toString(wanted), " for all its rows.")
  }
  lapply(as.list(data)[wanted], function(column) {
    as_model_column(column[match(rows, rownames(data))], "", "")
  })
}

require_same_estimates <- function(expected, result) {
  expected <- expected[!is.na(expected)]
  found <- result$fit$coefficients
  found <- found[!is.na(found$estimate), ]
  if (NROW(found) != length(expected)) {
    not_the_same("It has ", length(expected), " coefficients, and the refit ", NROW(found))
  }
  # An iteration stops at a small fraction of a standard error; a direct fit has only rounding.
  share <- if (is.null(result[["model"]])) 1e-6 else 1e-3
  errors <- replace(as.numeric(found$stdError), is.na(found$stdError), 0)
  allowed <- share * errors + 1e-7 * abs(expected) + 1e-12 * max(abs(expected))
  for (first in which(abs(found$estimate - expected) > allowed)) {
    values <- signif(c(expected[first], found$estimate[first]), 7)
    not_the_same("Its ", names(expected)[first], " is ", values[1], ", and the refit's ", values[2])
  }
}

not_the_same <- function(...) {
  refuse_model(
    "The model was not carried over faithfully. ", ..., ". Its columns may be nearly collinear, ",
    "or an estimate infinite. Pass the data and the formula to learn which."
  )
}
