"""Keyword arguments as a job file. Each is named by its flag: max_terms is --max-terms."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ._errors import BadInputError


class Options:
    def __init__(self, schema: Mapping[str, Any]) -> None:
        self._known = {
            _keyword(option["x-flag"]): (path, option) for path, option in _flags(schema, ())
        }

    def job(self, given: Mapping[str, object]) -> dict[str, Any]:
        job: dict[str, Any] = {}
        for name, value in given.items():
            if name not in self._known:
                close = difflib.get_close_matches(name, self._known, n=1)
                hint = f" Did you mean {close[0]}=?" if close else ""
                raise TypeError(f"There is no option {name}=.{hint}")
            (*sections, key), option = self._known[name]
            place = job.setdefault(sections[0], {}) if sections else job
            try:
                place[key] = _as_json(value, option)
            except TypeError:
                raise TypeError(
                    f"{name}= takes a name or a number, not a {type(value).__name__}."
                ) from None
        return job

    def explain(self, message: str) -> str:
        """The tool's advice names flags, so this adds what they are called here."""
        flags = dict.fromkeys(re.findall(r"(?<![\w-])--[a-z][a-z-]*", message))
        names = [f"{flag} is {_keyword(flag)}=" for flag in flags if _keyword(flag) in self._known]
        return f"{message} In Python, {' and '.join(names)}." if names else message


def _keyword(flag: str) -> str:
    return flag.removeprefix("--").replace("-", "_")


def _flags(
    schema: Mapping[str, Any], path: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], Mapping[str, Any]]]:
    if "x-flag" in schema:
        yield path, schema
    for key, inner in schema.get("properties", {}).items():
        yield from _flags(inner, (*path, key))


def _as_json(value: object, option: Mapping[str, Any]) -> object:
    if isinstance(value, Mapping):
        return ",".join(f"{name}={entry}" for name, entry in value.items())
    if option.get("x-joins") and isinstance(value, list | tuple):
        return ",".join(str(_as_json(entry, option)) for entry in value)
    if option.get("type") == "array":
        if isinstance(value, str) and option.get("x-splits"):
            value = [entry.strip() for entry in value.split(",")]
        several = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        return [_as_json(entry, option["items"]) for entry in several]
    if isinstance(value, np.generic):
        value = value.item()
    if option.get("type") == "string" and isinstance(value, int | float):
        return str(value)
    if option.get("type") == "integer" and isinstance(value, float) and value.is_integer():
        return int(value)
    if not isinstance(value, str | int | float):
        raise TypeError
    if isinstance(value, float) and not math.isfinite(value):
        raise BadInputError(f"An option's number must be finite, not {value}.")
    return value
