# Holds a result to the fitted model that it is meant to be about.

require_same_fit <- function(request, result) {
  difference <- if (is.null(result[["twoWay"]])) {
    difference_in_estimates(request$estimates, result)
  } else {
    difference_in_residuals(request$residuals, result$tables$cells$residual)
  }
  if (!is.null(difference)) {
    refuse_model(paste(
      c(
        "The model was not carried over faithfully.", difference, result$warnings,
        "Pass the data and the formula for the tool's own fit."
      ),
      collapse = " "
    ))
  }
}

difference_in_estimates <- function(expected, result) {
  expected <- expected[!is.na(expected)]
  found <- result$fit$coefficients
  found <- found[!is.na(found$estimate), ]
  if (NROW(found) != length(expected)) {
    return(sprintf("It has %d coefficients, and the refit %d.", length(expected), NROW(found)))
  }
  # An iteration stops at a small fraction of a standard error; a direct fit has only rounding.
  share <- if (is.null(result[["model"]])) 1e-6 else 1e-3
  errors <- replace(as.numeric(found$stdError), is.na(found$stdError), 0)
  allowed <- share * errors + 1e-7 * abs(expected) + 1e-12 * max(abs(expected))
  first <- match(TRUE, abs(found$estimate - expected) > allowed)
  if (!is.na(first)) {
    values <- c(expected[first], found$estimate[first])
    sprintf("Its %s is %.7g, and the refit's %.7g.", names(expected)[first], values[1], values[2])
  }
}

# A two-way table has no coefficients, and lists its cells in an order of its own.
difference_in_residuals <- function(expected, found) {
  if (!isTRUE(all.equal(sort(unname(expected)), sort(found), tolerance = 1e-6))) {
    "Its residuals are not those of two additive factors."
  }
}
