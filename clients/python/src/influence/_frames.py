"""A data frame and a formula, as a request."""

import contextlib
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
from pandas.api import types

from . import _rds
from ._errors import BadInputError
from ._request import WEIGHTS, Request

_LARGEST_EXACT = 2**53
_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal", "empty")


def request_for_frame(frame: pd.DataFrame, options: Mapping[str, object]) -> Request:
    mentioned = " ".join(value for value in options.values() if isinstance(value, str))
    named = [(str(name), values) for name, values in frame.items()]
    for level, name in enumerate(frame.index.names):
        if isinstance(name, str) and name not in frame and _stands_in(mentioned, name):
            named.append((name, frame.index.get_level_values(level).to_series()))

    # Names of rows would take the place of a column that names them better.
    counts_rows = frame.index.equals(pd.RangeIndex(len(frame)))
    has_label = counts_rows and any(_is_identifier(values) for _, values in named)
    warnings = [
        f"The times in {name} are compared in UTC."
        for name, values in named
        if str(getattr(values.dtype, "tz", "UTC")) != "UTC" and _stands_in(mentioned, name)
    ]
    if "drop" in options:
        options = {**options, "drop": _row_numbers(options["drop"], frame.index)}
    columns = [(name, column_of(values, _is_converted(name, mentioned))) for name, values in named]
    weights = options.get("weights")
    if weights is not None and not isinstance(weights, str):
        columns.append((WEIGHTS, _rds.numbers(_aligned(weights, frame))))
        options = {**options, "weights": WEIGHTS}
    names = None if has_label else row_names(frame.index)
    data = _rds.data_frame(columns, len(frame), names, evaluated=False)
    return Request(data, "a data frame", options, frame.index, warnings=warnings)


def _row_numbers(drop: object, index: pd.Index) -> object:
    """An index holds labels, and a mask marks rows. Anything else is the result's row numbers."""
    if isinstance(drop, pd.Index):
        if not drop.isin(index).all():
            raise BadInputError("drop= has labels that are not in the frame's index.")
        drop = index.isin(drop)
    if isinstance(drop, pd.Series) and types.is_bool_dtype(drop):
        aligned = drop if drop.index.equals(index) else drop.reindex(index, fill_value=False)
        drop = aligned.to_numpy(dtype=bool, na_value=False)
    mask = np.asarray(drop)
    if mask.dtype != bool:
        return drop
    if mask.shape != (len(index),):
        raise BadInputError(f"The mask of drop= has {mask.size} values for {len(index)} rows.")
    return np.flatnonzero(mask) + 1


def row_names(index: pd.Index) -> list[str]:
    """Reports count rows from 1, so a bare number from the index would be taken for another row."""
    prefix = "index " if types.is_integer_dtype(index.dtype) else ""
    return [f"{prefix}{entry}" for entry in index]


def column_of(values: pd.Series, keeps_text: bool = False) -> _rds.Vector:
    if isinstance(values.dtype, pd.CategoricalDtype):
        return _rds.factor(values.cat.codes, values.cat.categories)
    kind = types.infer_dtype(values, skipna=True)
    if kind == "boolean":
        return _rds.logical(_floats(values))
    if kind == "floating" and getattr(values.dtype, "itemsize", None) == 4:
        return _rds.singles(_floats(values))
    if kind in _NUMBERS and not (kind == "integer" and _is_too_long(values)):
        return _rds.numbers(_floats(values))
    if kind in ("datetime64", "datetime", "date"):
        with contextlib.suppress(pd.errors.OutOfBoundsDatetime):
            since = pd.to_datetime(values, utc=True) - pd.Timestamp(0, tz="UTC")
            return _rds.numbers(_floats(since.dt.total_seconds()), "POSIXct", "POSIXt")
    if kind in ("timedelta64", "timedelta"):
        return _rds.numbers(_floats(pd.to_timedelta(values).dt.total_seconds()))
    if kind == "string" and not keeps_text and not _is_identifier(values):
        return _rds.factor(*pd.factorize(values, sort=True))

    # The tool reads these as it would the cells of a file, and says so if they make no sense.
    gaps = values.isna().to_numpy()
    return _rds.strings([None if gap else str(value) for value, gap in zip(values, gaps)])


def _floats(values: pd.Series) -> "np.typing.NDArray[np.float64]":
    floats = np.full(len(values), np.nan)
    present = values.notna().to_numpy()
    floats[present] = values[present].to_numpy(dtype=float)
    return floats


def _is_too_long(integers: pd.Series) -> bool:
    present = integers.dropna()
    return len(present) > 0 and max(int(present.max()), -int(present.min())) > _LARGEST_EXACT


def _is_identifier(values: pd.Series) -> bool:
    return types.infer_dtype(values, skipna=True) == "string" and bool(values.dropna().is_unique)


def _stands_in(text: str, name: str) -> bool:
    return re.search(rf"(?<![\w.]){re.escape(name)}(?![\w.])", text) is not None


def _is_converted(name: str, text: str) -> bool:
    """Of a factor, as.numeric would give the places of the levels."""
    call = rf"as\.(numeric|integer|Date)\(\s*`?{re.escape(name)}`?\s*[,)]"
    return "as." in text and re.search(call, text) is not None


def _aligned(weights: object, frame: pd.DataFrame) -> "np.typing.NDArray[np.float64]":
    if isinstance(weights, pd.Series) and not weights.index.equals(frame.index):
        if not (weights.index.is_unique and frame.index.isin(weights.index).all()):
            raise BadInputError(
                "The index of the weights does not match the frame's. "
                "Pass weights.to_numpy() to take them in order."
            )
        weights = weights.reindex(frame.index)
    floats = _floats(pd.Series(weights))
    if len(floats) != len(frame):
        raise BadInputError(f"There are {len(floats)} weights for {len(frame)} rows.")
    return floats
