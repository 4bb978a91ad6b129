import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._checks import require_same_fit
from ._cluster import api_of
from ._errors import BadInputError, InfluenceWarning, printable
from ._frames import request_for_frame
from ._jobs import Job, upload
from ._models import is_fitted_model, request_for_model
from ._options import Options
from ._progress import Progress
from ._request import Request
from ._result import Result
from ._tool import local_api


def analyze(data: object, formula: str | None = None, **options: Any) -> Result:
    """Diagnostics, sets of rows, the best subsets and the sweep, in one report.

    Args:
        data: A data frame; the results of ``ols``, ``wls``, ``glm``, ``logit``, ``probit`` or
            ``poisson`` from ``statsmodels.formula.api``; the path of a file; or ``"store:NAME"``.
        formula: The model in R's notation, such as ``"log(y) ~ a * b"``. A fit has its own.
        **options: The command's flags, as ``time_limit=10`` for ``--time-limit 10``. ``weights``
            may also be an array or a series. ``cluster`` is a silo's address or a ``Cluster``;
            without it or ``INFLUENCE_URL``, the installed tool is started. ``progress=False``
            keeps a long job silent.
    """
    return _run("analyze", data, formula, options)


def diagnose(data: object, formula: str | None = None, **options: Any) -> Result:
    """Which rows move the fit? The arguments are those of ``analyze``."""
    return _run("diagnose", data, formula, options)


def subsets(
    data: object,
    formula: str | None = None,
    *,
    size: int | Sequence[int] | None = None,
    **options: Any,
) -> Result:
    """Which rows move the fit together? The other arguments are those of ``analyze``."""
    return _run("subsets", data, formula, {"size": size, **options})


def select(data: object, formula: str | None = None, **options: Any) -> Result:
    """Which model of each size is best? The arguments are those of ``analyze``."""
    return _run("select", data, formula, options)


def sweep(data: object, formula: str | None = None, **options: Any) -> Result:
    """Does the choice of model hang on a row? The arguments are those of ``analyze``."""
    return _run("sweep", data, formula, options)


def fragility(
    data: object, formula: str | None = None, *, coefficient: str | None = None, **options: Any
) -> Result:
    """How few rows overturn a coefficient? The other arguments are those of ``analyze``."""
    return _run("fragility", data, formula, {"coefficient": coefficient, **options})


def transform(data: object, formula: str | None = None, **options: Any) -> Result:
    """Which power suits the response or a predictor? The arguments are those of ``analyze``."""
    return _run("transform", data, formula, options)


def twoway(data: object, formula: str | None = None, **options: Any) -> Result:
    """Is a two-way table additive? A wide table needs no formula. See ``analyze``."""
    return _run("twoway", data, formula, options)


def _run(command: str, data: object, formula: str | None, options: Mapping[str, Any]) -> Result:
    everything: dict[str, Any] = {"formula": formula, **options}
    given = {name: value for name, value in everything.items() if value is not None}
    named = given.pop("cluster", os.environ.get("INFLUENCE_URL") or None)
    progress = Progress(given.pop("progress", True))
    request = _request(command, data, given)
    api = local_api() if named is None else api_of(named)
    known = Options(api.server["jobSchema"])
    spec = {"command": command, "dataName": request.name, **known.job(request.options)}
    try:
        job = Job(api, {**spec, "data": upload(api, request.data)}, is_local=named is None)
        result = Result(job.finish(progress), request.index)
    except BadInputError as error:
        raise BadInputError(known.explain(str(error))) from None
    if request.fit is not None:
        require_same_fit(request.fit, result)
    for warning in [*request.warnings, *result["warnings"]]:
        warnings.warn(known.explain(printable(warning)), InfluenceWarning, stacklevel=3)
    return result


def _request(command: str, data: object, options: Mapping[str, object]) -> Request:
    if isinstance(data, pd.DataFrame):
        return request_for_frame(data, options)
    if is_fitted_model(data):
        return request_for_model(data, options, has_tests=command not in ("transform", "twoway"))
    if isinstance(data, str) and data.startswith("store:"):
        return Request(data, data.removeprefix("store:"), options)
    if isinstance(data, str | os.PathLike) and isinstance(options.get("formula", ""), str):
        return Request([Path(data).read_bytes()], Path(data).name, options)
    raise TypeError(
        "The first argument must be a pandas data frame, a fitted model or a path, "
        f"not {type(data).__name__}. The formula comes second."
    )
