import re


class InfluenceError(Exception):
    """A job was refused or failed. By itself, the fault is the system's."""


class BadInputError(InfluenceError, ValueError):
    """The data, the formula or an option is at fault. Trying again will not help."""


class UnsupportedModelError(BadInputError):
    """The fitted model cannot be carried over faithfully."""


class BusyError(InfluenceError):
    """The cluster's queue is full."""


class UnavailableError(InfluenceError, ConnectionError):
    """The tool, the cluster or its store cannot be reached."""


class InfluenceWarning(UserWarning):
    """One of a result's warnings."""


_OF_KIND: dict[str, type[InfluenceError]] = {
    "badInput": BadInputError,
    "busy": BusyError,
    "unavailable": UnavailableError,
}


def error_of(kind: str | None, message: str) -> InfluenceError:
    return _OF_KIND.get(kind or "", InfluenceError)(printable(message))


def printable(text: str) -> str:
    """Messages quote the user's data, which must not drive a terminal."""
    return re.sub("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "\ufffd", text)
