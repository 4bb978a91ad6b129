"""The variables of a statsmodels formula, as patsy evaluated them for the fit."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _rds
from ._errors import UnsupportedModelError

# Q('name') and C(name, ...) only say how to take a column.
_QUOTED = re.compile(r"""Q\((['"])([^'"\\]+)\1\)""")
_WRAPPED = re.compile(r"C\((\w+|Q\(.+?['\"]\))(,.*)?\)")


class Variables:
    """Columns over all the frame's rows, which are missing where the fit left a row out."""

    def __init__(self, frame: pd.DataFrame, left_out: ArrayLike) -> None:
        self.frame = frame
        self.used = np.ones(len(frame), dtype=bool)
        self.used[np.asarray(left_out, dtype=int)] = False
        self.columns: dict[str, _rds.Vector] = {}

    def spread(self, values: ArrayLike) -> NDArray[np.float64]:
        """Takes values for the used rows."""
        given = np.asarray(values, dtype=float)
        spread = np.full((len(self.frame), *given.shape[1:]), np.nan)
        spread[self.used] = given
        return spread

    def add(self, code: str, column: _rds.Vector) -> str:
        """Returns the name that the column gets, which is R's for the code where it can be."""
        name = _plain(code)
        while name in self.columns:
            name = code if code not in self.columns else f"{name}_"
        self.columns[name] = column
        return name

    def right_side(self, design: Any) -> str:
        """Adds the variables of patsy's design, and returns its terms in R's notation."""
        factors = dict.fromkeys(factor for term in design.terms for factor in term.factors)
        names = {each: self.add(each.name(), self._evaluate(design, each)) for each in factors}
        terms = [":".join(quoted(names[each]) for each in term.factors) for term in design.terms]
        return " + ".join(["1" if "" in terms else "0", *filter(None, terms)])

    def _evaluate(self, design: Any, factor: Any) -> _rds.Vector:
        from patsy import NAAction, PatsyError
        from patsy.categorical import categorical_to_int

        info = design.factor_infos[factor]
        try:
            values = factor.eval(info.state, self.frame)
            if info.type == "numerical":
                return _rds.numbers(values)
            codes = np.asarray(categorical_to_int(values, info.categories, NAAction()))
        except PatsyError as error:
            raise changed_since_the_fit(f"{factor.name()} cannot be computed again") from error
        order = _reference_first(design, factor, len(info.categories))
        places = np.where(codes < 0, -1, np.argsort(order)[codes])
        return _rds.factor(places, [info.categories[level] for level in order])


def quoted(name: str) -> str:
    return "`" + name.replace("\\", "\\\\").replace("`", "\\`") + "`"


def changed_since_the_fit(sign: str) -> UnsupportedModelError:
    return UnsupportedModelError(f"The model's data has changed: {sign}. Fit it again.")


def _plain(code: str) -> str:
    if wrapped := _WRAPPED.fullmatch(code):
        code = wrapped[1]
    if name := _QUOTED.fullmatch(code):
        return name[2]
    return code.replace(" ** ", "^").replace(" / ", "/")


def _reference_first(design: Any, factor: Any, levels: int) -> list[int]:
    """The order of levels in which treatment contrasts are those of the fit."""
    reference = 0
    for subterms in design.term_codings.values():
        for subterm in subterms:
            if factor not in subterm.contrast_matrices:
                continue
            coding = subterm.contrast_matrices[factor].matrix
            coded = coding.any(axis=1)
            if coded.sum() < levels - 1 or not np.array_equal(coding[coded], np.eye(coded.sum())):
                raise UnsupportedModelError(
                    f"{factor.name()} does not have treatment contrasts. Fit it with those."
                )
            if not coded.all():
                reference = int(np.argmin(coded))
    return [reference, *(level for level in range(levels) if level != reference)]
