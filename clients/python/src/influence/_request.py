from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Request:
    """What is sent for a frame or a model, and what is needed to make sense of the answer."""

    #: The data file in pieces, or store:NAME.
    data: Sequence[bytes] | str
    name: str
    options: Mapping[str, object]
    index: "pd.Index | None" = None
    #: The fitted model, which the result must agree with.
    fit: Any = None
    warnings: Sequence[str] = ()


WEIGHTS = "(weights)"
