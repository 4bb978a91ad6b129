"""Holds a result to the fitted model that it is meant to be about."""

from typing import Any

import numpy as np

from ._errors import UnsupportedModelError, printable
from ._result import Result


def require_same_fit(fit: Any, result: Result) -> None:
    compare = _difference_in_residuals if "twoWay" in result else _difference_in_estimates
    if difference := compare(fit, result):
        advice = "If its data has changed since, fit it again; or pass the data and the formula."
        parts = ["The model was not carried over faithfully.", difference, *result["warnings"]]
        raise UnsupportedModelError(printable(" ".join([*parts, advice])))


def _difference_in_estimates(fit: Any, result: Result) -> str | None:
    """R and patsy name and order coefficients differently, so they are paired by their values."""
    expected = np.sort(np.asarray(fit.params)[np.any(fit.model.exog, axis=0)])
    found = result.coefficients.dropna(subset="estimate").sort_values("estimate")
    if len(found) != len(expected):
        return f"It has {len(expected)} coefficients, and the refit {len(found)}."

    # An iteration stops at a small fraction of a standard error; a direct fit has only rounding.
    share = 1e-3 if "model" in result else 1e-6
    estimates, sizes = found["estimate"].to_numpy(), np.abs(expected)
    allowed = share * np.nan_to_num(found["stdError"].to_numpy()) + 1e-7 * sizes
    differs = ~(np.abs(estimates - expected) <= allowed + 1e-12 * sizes.max())
    if not differs.any():
        return None
    first = int(np.argmax(differs))
    return f"It lacks the refit's {estimates[first]:.7g} for {found.index[first]}."


def _difference_in_residuals(fit: Any, result: Result) -> str | None:
    """A two-way table has no coefficients, and lists its cells in an order of its own."""
    expected = np.sort(fit.model.endog - np.asarray(fit.fittedvalues))
    found = np.sort(result.table("cells")["residual"])
    allowed = 1e-6 * np.abs(expected).max() + 1e-12 * np.abs(fit.model.endog).max()
    is_same = len(found) == len(expected) and np.abs(found - expected).max() <= allowed
    return None if is_same else "Its residuals are not those of two additive factors."
