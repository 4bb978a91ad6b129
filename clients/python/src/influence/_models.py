"""A model that statsmodels fitted from a formula, as a request for the same model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _rds
from ._errors import UnsupportedModelError
from ._frames import row_names
from ._request import WEIGHTS, Request
from ._variables import Variables, changed_since_the_fit, in_r, quoted

_LEAST_SQUARES = ("OLS", "WLS")
_DISCRETE = {
    "Logit": ("binomial", "logit"),
    "Probit": ("binomial", "probit"),
    "Poisson": ("poisson", "log"),
}
_LINKS = {
    "gaussian": ("identity", "log", "inverse"),
    "binomial": ("logit", "probit", "cloglog"),
    "poisson": ("log", "sqrt", "identity"),
    "gamma": ("inverse", "log", "identity"),
}
_SETTLED_BY_THE_FIT = (
    "formula",
    "weights",
    "family",
    "link",
    "trials",
    "factor",
    "drop",
    "where",
    "missing",
    "method",
    "start",
)
_NAMING_TERMS = ("coefficient", "focus", "keep")
_NAMING_COLUMNS = ("label", "cluster_by", "delete_by")


def is_fitted_model(candidate: object) -> bool:
    return hasattr(candidate, "model") and hasattr(candidate, "params")


def request_for_model(fit: Any, options: Mapping[str, object], has_tests: bool) -> Request:
    if settled := [name for name in _SETTLED_BY_THE_FIT if name in options]:
        raise TypeError(f"A fitted model takes no {settled[0]}=. Fit the model that you mean.")
    model = fit.model
    design = _check(fit)
    frame = model.data.frame
    variables = Variables(frame, getattr(model.data, "missing_row_idx", []))
    if variables.used.sum() != len(model.endog):
        raise changed_since_the_fit("it has other rows")

    response = variables.add(_response_name(model), _rds.numbers(variables.spread(model.endog)))
    formula = f"{quoted(response)} ~ {variables.right_side(design, model.exog)}"
    for kind in ("offset", "exposure"):
        # statsmodels holds the logarithm of an exposure.
        offset: Any = getattr(model, kind, None)
        if np.any(offset):
            name = variables.add(f"({kind})", _rds.numbers(variables.spread(offset)))
            formula += f" + offset({quoted(name)})"
    carried: dict[str, object] = {"formula": formula, "keep_totals": True, **_family(fit)}
    if np.any((weights := _weights(model)) != 1):
        carried["weights"] = variables.add(WEIGHTS, _rds.numbers(variables.spread(weights)))
    if has_tests and "errors" not in options and "cluster_by" not in options:
        carried |= _errors(fit, variables)
    named = [options.get(option) for option in _NAMING_COLUMNS]
    lists = [name if isinstance(name, list | tuple) else [name] for name in named]
    for wanted in (name for names in lists for name in names):
        if isinstance(wanted, str) and wanted not in variables.columns:
            variables.take(wanted, may_have_gaps=wanted == options.get("label"))
    renamed = {name: in_r(options[name]) for name in _NAMING_TERMS if name in options}

    columns = list(variables.columns.items())
    data = _rds.data_frame(columns, len(frame), row_names(frame.index), evaluated=True)
    warnings = _warnings_on_tests(fit, carried.get("family")) if has_tests else []
    everything = {**carried, **options, **renamed}
    return Request(data, "a fitted model", everything, frame.index, fit, warnings)


def _warnings_on_tests(fit: Any, family: object) -> list[str]:
    uses_t = family not in ("binomial", "poisson", "exponential")
    if uses_t == bool(fit.use_t):
        return []
    ours, theirs = ("t", "z") if uses_t else ("z", "t")
    return [f"These are {ours} tests, and the fit's are {theirs} tests. See its use_t."]


def _check(fit: Any) -> Any:
    """Refuses what the tool would fit differently, and returns patsy's account of the design."""
    model, kind = fit.model, type(fit.model).__name__
    results = type(getattr(fit, "_results", fit)).__name__
    if kind not in (*_LEAST_SQUARES, *_DISCRETE, "GLM"):
        raise UnsupportedModelError(
            f"{kind} cannot be carried over. The models are ols, wls, glm, logit, probit, poisson."
        )
    if "Regularized" in results or results.startswith("L1") or hasattr(fit, "constraints"):
        raise UnsupportedModelError("A penalised or constrained fit cannot be carried over.")
    if model.endog is None:
        raise UnsupportedModelError("The model's data has been removed. Fit it again.")
    # The name changes in statsmodels 0.15.
    design: Any = getattr(model.data, "design_info", getattr(model.data, "model_spec", None))
    if not hasattr(design, "factor_infos") or not isinstance(model.data.frame, pd.DataFrame):
        raise UnsupportedModelError(
            "The model was not fitted to a data frame by a formula of patsy's. "
            "Use statsmodels.formula.api, or pass the data and a formula."
        )
    if list(design.column_names) != list(model.exog_names):
        raise UnsupportedModelError("The model drops columns of its formula, as by drop_cols.")
    if not getattr(fit, "mle_retvals", {}).get("converged", getattr(fit, "converged", True)):
        raise UnsupportedModelError("The model's fit did not converge.")
    if np.any(getattr(model, "freq_weights", 1) != 1):
        raise UnsupportedModelError(
            "With freq_weights a row stands for several cases, and the tool deletes rows. "
            "Repeat the rows, or use var_weights."
        )
    if fit.df_resid > len(model.endog) - np.any(model.exog, axis=0).sum():
        raise UnsupportedModelError(
            "The model's columns are collinear, so its coefficients are arbitrary. "
            "Remove a term, or pass the data and the formula to learn which."
        )
    return design


def _response_name(model: Any) -> str:
    """Of a binomial response in two columns, statsmodels models the share of the first."""
    names = model.endog_names
    return str(names if isinstance(names, str) else f"share of {names[0]}")


def _weights(model: Any) -> Any:
    if type(model).__name__ == "GLM":
        return model.var_weights * getattr(model, "n_trials", 1)
    return np.broadcast_to(getattr(model, "weights", 1), len(model.endog))


def _family(fit: Any) -> dict[str, object]:
    model, kind = fit.model, type(fit.model).__name__
    if kind in _LEAST_SQUARES:
        return {}
    if kind in _DISCRETE:
        return dict(zip(("family", "link"), _DISCRETE[kind]))
    family = type(model.family).__name__.lower()
    link = type(model.family.link).__name__.lower().replace("_", "").removesuffix("power")
    if link not in _LINKS.get(family, ()):
        raise UnsupportedModelError(
            f"The {type(model.family).__name__} family with the "
            f"{type(model.family.link).__name__} link cannot be carried over."
        )
    is_pearson = str(model.scaletype).lower() == "x2"
    if family in ("binomial", "poisson") and is_pearson:
        family = f"quasi{family}"
    elif family == "gamma" and model.scaletype == 1:
        family = "exponential"
    elif not (is_pearson or model.scaletype is None):
        raise UnsupportedModelError(f"The scale {model.scaletype!r} cannot be carried over.")
    return {} if (family, link) == ("gaussian", "identity") else {"family": family, "link": link}


def _errors(fit: Any, variables: Variables) -> dict[str, object]:
    kind = fit.cov_type.lower()
    if kind == "nonrobust":
        return {}
    if kind in ("hc0", "hc1", "hc2", "hc3"):
        # Outside least squares, statsmodels computes HC0 under all four names.
        return {"errors": kind if type(fit.model).__name__ in _LEAST_SQUARES else "hc0"}
    groups = np.squeeze(np.asarray(fit.cov_kwds.get("groups")))
    if kind == "cluster" and groups.ndim == 1 and fit.cov_kwds.get("use_correction", True):
        places, levels = pd.factorize(groups, sort=True)
        codes = np.nan_to_num(variables.spread(places), nan=-1)
        return {"cluster_by": variables.add("(clusters)", _rds.factor(codes, levels))}
    raise UnsupportedModelError(
        f"These standard errors ({fit.cov_type}) cannot be carried over. Choose others by errors=."
    )
