"""Numbers and indices, checked and made contiguous."""

import sys
from collections import Counter
from itertools import pairwise
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Reals: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Sizes: TypeAlias = NDArray[np.uintp]


def is_a(given: Any, module: str, *classes: str) -> bool:
    """A library that has not been imported has made nothing, so none is imported here."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(given, tuple(getattr(loaded, name) for name in classes))


def _is_ragged(row: Any) -> bool:
    return any(np.ndim(np.array(item, dtype=object)) for item in np.array(row, dtype=object).flat)


def array(given: Any, name: str) -> NDArray[Any]:
    """A numeric array of any type. What is masked is NaN."""
    if is_a(given, "numpy.ma", "MaskedArray") and np.ma.is_masked(given):
        given = np.where(given.mask, np.nan, given.data)
    try:
        found = np.asarray(given)
    except ValueError:
        rows = [np.shape(np.array(row, dtype=object)) for row in given]
        usual = Counter(rows).most_common(1)[0][0]
        odd = next((i for i, row in enumerate(given) if rows[i] != usual or _is_ragged(row)), 0)
        raise ValueError(f"{name}[{odd}] does not have the shape of the other rows") from None
    if found.dtype.kind in "biuf":
        return found
    if found.dtype.kind in "US" and found.ndim:
        found = np.array(given, dtype=object)
    if found.dtype.kind != "O" or found.ndim == 0:
        what = type(given).__name__ if found.ndim == 0 else found.dtype
        raise TypeError(f"{name} must be an array of real numbers, not of {what}")
    numbers = np.empty(found.shape)
    for place, item in np.ndenumerate(found):
        try:
            if isinstance(item, (str, bytes)):
                raise TypeError
            numbers[place] = float(item)
        except (TypeError, ValueError, OverflowError):
            raise TypeError(
                f"{name}[{place[0]}] has {item!r:.40}, which is no real number that a float holds"
            ) from None
    return numbers


def table(given: Any, name: str, widths: tuple[int, ...]) -> NDArray[Any]:
    found = array(given, name)
    if found.shape == (0,):
        return found.reshape(0, widths[0])
    if found.ndim != 2 or found.shape[1] not in widths:
        shapes = " or ".join(f"(n, {width})" for width in widths)
        raise ValueError(f"{name} must have the shape {shapes}, not {found.shape}")
    return found


def reals(given: Any, name: str, widths: tuple[int, ...]) -> Reals:
    """A table of floats, unless that would round a whole number."""
    converted = np.require(table(given, name, widths), np.float64, ["C", "A", "E"])
    is_float = isinstance(given, np.ndarray) and given.dtype.kind == "f"
    if not is_float and len(large := np.argwhere(np.abs(converted) >= 2.0**53)):
        # Beside a float, NumPy has rounded them already.
        items = np.array(given.astype(object) if is_a(given, "pandas", "DataFrame") else given, dtype=object)
        for row, column in large:
            item = items[row, column]
            if isinstance(item, Integral) and int(item) != int(converted[row, column]):
                raise ValueError(f"{name}[{row}] has {item}, which a float cannot hold exactly")
    return converted


def indices(found: NDArray[Any], name: str, count: int) -> Sizes:
    """Positions among `count` points."""
    is_valid = (found >= 0) & (found < count)
    if found.dtype.kind == "f":
        is_valid &= found == np.floor(found)
    if not is_valid.all():
        place = tuple(np.argwhere(~is_valid)[0])
        raise ValueError(f"{name}[{place[0]}] names point {found[place]}, but there are {count}, numbered from 0")
    return np.require(found, np.uintp, ["C", "A", "E"])


def edges(given: Any, count: int, name: str = "edges") -> Sizes:
    return indices(table([] if given is None else given, name, (2,)), name, count)


def signed(sizes: Sizes) -> Indices:
    return sizes.view(np.intp)


def split(items: NDArray[Any], ends: Sizes) -> list[NDArray[Any]]:
    return [items[start:end] for start, end in pairwise([0, *ends.tolist()])]
