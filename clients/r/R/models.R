# A fitted model, as a request for the same model. Its own model frame is sent, so any function,
# subset or source of variables that R took is carried over.

links <- list(
  gaussian = c("identity", "log", "inverse"),
  binomial = c("logit", "probit", "cloglog"),
  poisson = c("log", "sqrt", "identity"),
  Gamma = c("inverse", "log", "identity")
)
settled_by_the_fit <- c(
  "formula", "weights", "family", "link", "trials", "factor", "drop", "subset", "where", "missing",
  "method", "start"
)

# Beyond this, rounding makes R's polynomial contrasts differ from the tool's.
most_ordered_levels <- 15

request_for_model <- function(fit, options) {
  check_model(fit, names(options))
  frame <- fit$model
  names <- names(frame)[seq_len(length(attr(stats::terms(fit), "variables")) - 1)]
  columns <- lapply(stats::setNames(nm = names), function(name) {
    as_fitted_column(frame[[name]], fit$contrasts[[name]], fit$xlevels[[name]])
  })

  # The tool reads names without the spaces round them.
  names(columns) <- make.unique(trimws(as_utf8(names)))
  formula <- in_terms_of_columns(stats::terms(fit), names(columns))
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
  named <- c(unlist(options[c("label", "delete_by")]), cluster_columns(options[["cluster_by"]]))
  wanted <- setdiff(named, names(columns))
  columns <- c(columns, further_columns(fit, wanted, options[["label"]]))

  # Rows that the fit omitted for missing values go back in their places.
  omitted <- fit$na.action
  places <- match(seq_len(nrow(frame) + length(omitted)), kept_rows(nrow(frame), omitted))
  rows <- make.unique(replace(rownames(frame)[places], omitted, as.character(names(omitted))))
  spread <- function(column) if (is.matrix(column)) column[places, ] else column[places]
  list(
    data = plain_frame(lapply(columns, spread), rows, evaluated = TRUE), name = "a fitted model",
    options = c(carried, options), rows = rows, estimates = coef(fit), residuals = fit$residuals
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
  if (is.null(fit[["model"]])) refuse_model("The model lacks its frame. Fit it without model = FALSE.")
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

as_fitted_column <- function(column, contrasts, levels) {
  if (!is.null(contrasts)) {
    return(as_coded(factor(column, if (is.null(levels)) c(FALSE, TRUE) else levels, exclude = NULL), contrasts))
  }
  if (is.character(column)) column <- factor(column)
  if (is.factor(column)) column else drop(unclass(column) + 0)
}

# The tool codes an ordered factor by polynomials, and any other against its first level. A factor
# with other contrasts goes as the columns that they give.
as_coded <- function(column, contrasts) {
  levels <- levels(column)
  arrange <- function(order, ordered = FALSE) factor(column, levels[order], exclude = NULL, ordered = ordered)
  if (identical(contrasts, "contr.treatment")) {
    return(arrange(TRUE))
  }
  if (identical(contrasts, "contr.poly") && length(levels) <= most_ordered_levels) {
    return(arrange(TRUE, ordered = TRUE))
  }
  coding <- unname(if (is.character(contrasts)) match.fun(contrasts)(length(levels)) else contrasts)
  reference <- which(rowSums(coding != 0) == 0)
  if (length(reference) == 1 && identical(c(coding[-reference, ]), c(diag(length(levels) - 1)))) {
    return(arrange(c(reference, seq_along(levels)[-reference])))
  }
  coding[as.integer(column), ]
}

# The formula's text, with each variable replaced by the name of its column.
in_terms_of_columns <- function(terms, names) {
  quoted <- paste0("`", gsub("([`\\\\])", "\\\\\\1", names), "`")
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
further_columns <- function(fit, wanted, label) {
  if (length(wanted) == 0) {
    return(list())
  }
  data <- data_of(fit)
  lapply(stats::setNames(nm = wanted), function(name) {
    if (!name %in% names(data)) fail("badInput", "The model's data has no column ", name, ".")
    if (anyNA(data[[name]]) && !identical(name, label)) {
      fail("badInput", "Column ", name, " is missing in some of the model's rows. Fit it without them.")
    }
    as_model_column(data[[name]], "", "")
  })
}

# Its rows that the fit used. lm() keeps only the data's name, which may since stand for other rows,
# so they must give the model's frame again.
data_of <- function(fit) {
  recover <- function() {
    terms <- stats::terms(fit)
    data <- if (is.data.frame(fit[["data"]])) fit[["data"]] else eval(fit$call$data, environment(terms))
    rows <- match(rownames(fit$model), rownames(data))
    again <- stats::model.frame(terms, data, na.action = stats::na.pass)[rows, , drop = FALSE]
    stopifnot(isTRUE(all.equal(lapply(again, as.vector), lapply(fit$model[names(again)], as.vector))))
    as.data.frame(data)[rows, , drop = FALSE]
  }
  tryCatch(with_seed_kept(recover()), error = function(error) {
    fail(
      "badInput", "The data that the model was fitted to has changed or is out of reach, so its other ",
      "columns cannot be named. Fit the model again, or pass the data and the formula."
    )
  })
}
