"""Which variables belong in a regression, and which rows the answer depends on.

Each function takes a data frame and a formula, or a model fitted by statsmodels' formula API,
and has the ``influence`` tool compute the answer. See ``analyze`` for what they have in common.
"""

from ._cluster import Cluster
from ._commands import analyze, diagnose, fragility, select, subsets, sweep, transform, twoway
from ._errors import (
    BadInputError,
    BusyError,
    InfluenceError,
    InfluenceWarning,
    UnavailableError,
    UnsupportedModelError,
)
from ._result import Result

__all__ = [
    "BadInputError",
    "BusyError",
    "Cluster",
    "InfluenceError",
    "InfluenceWarning",
    "Result",
    "UnavailableError",
    "UnsupportedModelError",
    "analyze",
    "diagnose",
    "fragility",
    "select",
    "subsets",
    "sweep",
    "transform",
    "twoway",
]
