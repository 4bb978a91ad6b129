"""The variables of a statsmodels formula, as patsy evaluated them for the fit."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from . import _rds
from ._errors import BadInputError, UnsupportedModelError
from ._frames import column_of

# Q('name') and C(name, ...) only say how to take a column.
_QUOTED = re.compile(r"""Q\((['"])([^'"\\]+)\1\)""")
_LEVELLED = re.compile(r"(.+)\[(?:T\.)?([^\]]*)\]")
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

    def take(self, name: str, may_have_gaps: bool) -> None:
        """Adds a column of the frame, or a level of its index."""
        if name in self.frame:
            values = self.frame[name]
        elif name in self.frame.index.names:
            values = self.frame.index.get_level_values(name).to_series()
        else:
            raise BadInputError(f'The model\'s data has no column "{name}".')
        if not may_have_gaps and values.isna().to_numpy()[self.used].any():
            raise BadInputError(
                f'Column "{name}" is missing in some of the model\'s rows. Fit it without them.'
            )
        self.columns[name] = column_of(values)

    def right_side(self, design: Any, exog: Any) -> str:
        """Adds the variables of patsy's design, and returns its terms in R's notation."""
        names: dict[Any, str] = {}

        def fitted_columns(term: Any) -> _rds.Vector:
            return _rds.numbers(self.spread(exog[:, design.term_slices[term]]))

        def name_of(factor: Any) -> str:
            if factor not in names:
                alone = [term for term in design.terms if term.factors == (factor,)]
                is_fitted = alone and design.factor_infos[factor].type == "numerical"
                column = fitted_columns(alone[0]) if is_fitted else self._evaluate(design, factor)
                names[factor] = quoted(self.add(factor.name(), column))
            return names[factor]

        terms = [
            ":".join(map(name_of, term.factors))
            if _is_coded_as_in_r(design, term)
            else quoted(self.add(term.name(), fitted_columns(term)))
            for term in design.terms
        ]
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


def in_r(names: object) -> object:
    """Takes patsy's names of coefficients and terms too, such as C(g)[T.b] for gb."""
    if isinstance(names, list | tuple):
        return [in_r(name) for name in names]
    if not isinstance(names, str):
        return names
    parts = (_LEVELLED.fullmatch(part) or (part, part, "") for part in names.split(":"))
    return "(Intercept)" if names == "Intercept" else ":".join(_plain(p[1]) + p[2] for p in parts)


def _is_coded_as_in_r(design: Any, term: Any) -> bool:
    """In an interaction, R leaves a level out if an earlier term holds all the other variables."""
    if len(term.factors) < 2:
        return True
    subterm, *further = design.term_codings[term] or [None]
    if subterm is None or further or len(subterm.factors) < len(term.factors):
        return False
    ordered = sorted(design.terms, key=lambda each: len(each.factors))
    earlier = [set(each.factors) for each in ordered[: ordered.index(term)]]
    return all(
        (coding.matrix.shape[1] < coding.matrix.shape[0])
        == any(set(term.factors) - {factor} <= held for held in earlier)
        for factor, coding in subterm.contrast_matrices.items()
    )


def _plain(code: str) -> str:
    if wrapped := _WRAPPED.fullmatch(code):
        code = wrapped[1]
    if name := _QUOTED.fullmatch(code):
        return name[2].strip()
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
