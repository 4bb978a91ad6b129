"""Writes a data frame in R's format.

The tool reads that with its types, the order of its levels and every bit of its numbers, which a
CSV file would lose and Parquet would need another library for.
"""

import struct
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

_SYMBOL, _PAIR, _STRING, _LOGICAL, _INTEGER, _REAL, _STRINGS, _LIST = 1, 2, 9, 10, 13, 14, 16, 19
_END = 254
_IS_OBJECT, _HAS_ATTRIBUTES, _HAS_TAG, _IS_UTF8 = 1 << 8, 1 << 9, 1 << 10, 1 << 15
_MISSING = -(2**31)

# Format 2, as R 2.3.0 and later read it.
_HEADER = b"X\n" + struct.pack(">3i", 2, 0x020300, 0x020300)


@dataclass(frozen=True)
class Vector:
    pieces: Sequence[bytes]


def numbers(values: ArrayLike, *classes: str) -> Vector:
    """NaN is missing. A matrix is written column by column."""
    array = np.asarray(values, dtype=">f8")
    attributes = {"class": strings(classes)} if classes else {}
    return _vector(_REAL, array.size, [array.tobytes(order="F")], attributes)


def singles(values: ArrayLike) -> Vector:
    """Numbers that were held in 32 bits, marked as R's ``as.single`` marks them."""
    array = np.asarray(values, dtype=">f8")
    return _vector(_REAL, array.size, [array.tobytes()], {"Csingle": logical([True])})


def logical(values: ArrayLike) -> Vector:
    """Takes 1, 0 and NaN."""
    return _integers(_LOGICAL, np.nan_to_num(np.asarray(values, dtype=float), nan=_MISSING), {})


def factor(codes: ArrayLike, levels: Iterable[object]) -> Vector:
    """Codes count from 0, and a negative one is missing."""
    wide = np.asarray(codes, dtype=np.int64)
    attributes = {"levels": strings([str(level) for level in levels]), "class": strings(["factor"])}
    return _integers(_INTEGER, np.where(wide < 0, _MISSING, wide + 1), attributes)


def strings(values: Sequence[str | None]) -> Vector:
    return _vector(_STRINGS, len(values), [b"".join(map(_string, values))], {})


def data_frame(
    columns: Sequence[tuple[str, Vector]], rows: int, names: Sequence[str] | None, evaluated: bool
) -> Sequence[bytes]:
    """The file, in pieces. ``evaluated`` says that each column is named by its expression."""
    counted = _integers(_INTEGER, [_MISSING, -rows], {})
    attributes = {
        "names": strings([name for name, _ in columns]),
        "class": strings(["data.frame"]),
        "row.names": counted if names is None else strings(names),
        "evaluated": logical([evaluated]),
    }
    content = [piece for _, column in columns for piece in column.pieces]
    return [_HEADER, *_vector(_LIST, len(columns), content, attributes).pieces]


def _integers(kind: int, values: ArrayLike, attributes: Mapping[str, Vector]) -> Vector:
    array = np.asarray(values).astype(">i4")
    return _vector(kind, array.size, [array.tobytes()], attributes)


def _string(text: str | None) -> bytes:
    if text is None:
        return struct.pack(">2i", _STRING, -1)
    encoded = text.encode(errors="backslashreplace")
    return struct.pack(">2i", _STRING | _IS_UTF8, len(encoded)) + encoded


def _vector(
    kind: int, length: int, content: Sequence[bytes], attributes: Mapping[str, Vector]
) -> Vector:
    flags = (_HAS_ATTRIBUTES if attributes else 0) | (_IS_OBJECT if "class" in attributes else 0)
    pieces = [struct.pack(">2i", kind | flags, length), *content]
    for name, value in attributes.items():
        pieces += [struct.pack(">2i", _PAIR | _HAS_TAG, _SYMBOL) + _string(name), *value.pieces]
    return Vector([*pieces, struct.pack(">i", _END)] if attributes else pieces)
