"""Barriers that are prepared once, and the calls that find paths round them."""

import math
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays, _inputs, _native
from ._arrays import Indices, Reals
from ._links import Links, placed

_SIDES = {None: None, "outside": False, "inside": True}


def _distance(given: Any, name: str) -> float:
    if not isinstance(given, numbers.Real) or isinstance(given, bool):
        raise TypeError(f"{name} must be a number, not {given!r:.40}")
    if not float(given) >= 0:
        raise ValueError(f"{name} must be a number that is not below 0, not {given!r}")
    return float(given)


def _count(given: Any, name: str) -> int:
    if not isinstance(given, numbers.Integral) or isinstance(given, bool):
        raise TypeError(f"{name} must be a whole number, not {given!r:.40}")
    if not 0 < int(given) < 2**31:
        raise ValueError(f"{name} must be above 0 and below 2³¹, not {given!r}")
    return int(given)


@dataclass(frozen=True)
class _Sites:
    """The points of one argument. Those with no geometry take no part in a job."""

    name: str
    found: _inputs.Points
    rows: Indices

    @property
    def count(self) -> int:
        return len(self.found.coordinates)

    @property
    def ids(self) -> Any:
        """Of those that take part."""
        return self.rows if self.found.index is None else self.found.index[self.rows]

    def given(self) -> tuple[str, Reals, Any]:
        return self.name, self.found.coordinates[self.rows], self.ids

    def source(self) -> _native.Source:
        return _native.Source(self.found.coordinates[self.rows], _arrays.edges(None, 0), self.name)


class Barriers:
    """Lines and polygons that paths go round, prepared once. It pickles, and threads may share it.

    `barriers` are shapely or GeoPandas geometries, a list of layers, or a tuple of points and edges.

    - `stay="outside"` makes the polygons solid, as land is for a ship; `"inside"` keeps to their union, as to a lake.
    - A site on the wrong side moves to the nearest allowed point, if that is within `max_move`, which may be `inf`.
      Any other is an error. A rounding is always allowed.
    - Paths keep a `clearance` from every line and shore.
    - `snap` first merges corners of the barriers that are closer than this, and joins edges to those within half of it.
    - With `project`, coordinates are longitude and latitude, and distances are metres. It takes the whole globe.

    >>> import shapely
    >>> sea = Barriers(shapely.box(0, 0, 4, 3), stay="outside", max_move=1)
    >>> sea.distances([[3.5, 1]], to=[[0, 1], [9, 1]]).tolist()
    [[6.0, 5.0]]
    """

    def __init__(
        self,
        barriers: Any,
        stay: str | None = None,
        max_move: float = 0,
        clearance: float = 0,
        project: bool = False,
        *,
        snap: float | None = None,
    ) -> None:
        self._take(*_inputs.barriers(barriers), stay, max_move, clearance, project, snap)
        self._native.prepare()

    def _take(
        self, plain: Any, crs: Any, stay: Any, max_move: Any, clearance: Any, project: Any, snap: Any = None
    ) -> None:
        if not (stay is None or isinstance(stay, str)) or stay not in _SIDES:
            raise ValueError(f"stay must be 'outside', 'inside' or None, not {stay!r:.40}")
        max_move, clearance = _distance(max_move, "max_move"), _distance(clearance, "clearance")
        if clearance == math.inf:
            raise ValueError("clearance must be finite")
        _inputs.check_units(crs if project else None, project)
        snap = _inputs.number(snap, "snap")
        self._state = (plain, crs, stay, max_move, clearance, bool(project), snap)
        self._source = None if plain is None else _inputs.of_plain(plain, "barriers")
        self._crs, self._project = crs, bool(project)
        self._native = _native.Barriers(self._source, _SIDES[stay], [max_move, clearance], self._project, snap)

    def __getstate__(self) -> tuple[Any, ...]:
        return self._state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._take(*state)

    def __repr__(self) -> str:
        _, _, stay, max_move, clearance, project, snap = self._state
        return f"Barriers({stay=}, {max_move=}, {clearance=}, {project=}" + (")" if snap is None else f", {snap=})")

    def _sites(self, **arguments: Any) -> tuple[list[_Sites], Any]:
        """Each argument, and the coordinate system of them all."""
        found = {name: _inputs.points(given, name, may_be_missing=True) for name, given in arguments.items()}
        crs = _inputs.common_system(**{name: it.crs for name, it in found.items()}, barriers=self._crs)
        _inputs.check_units(crs, self._project)
        return [_Sites(name, it, placed(it.coordinates)) for name, it in found.items()], crs

    def place(self, sites: Any) -> Reals:
        """The places that are used for the sites, as an n × 2 array. One with no geometry is NaN.

        >>> import shapely
        >>> Barriers(shapely.box(0, 0, 4, 3), stay="outside", max_move=1).place([[3.5, 1], [5, 5]]).tolist()
        [[4.0, 1.0], [5.0, 5.0]]
        """
        (own,), crs = self._sites(sites=sites)
        places = own.found.coordinates.copy()
        places[own.rows], notices = self._native.place(own.given())
        _inputs.pass_on(notices, crs)
        return places

    def distances(self, sites: Any, to: Any = None) -> Reals:
        """The m × n array of the shortest ways from the sites `to` some targets, or to each other.

        It has `inf` where there is no way.

        >>> Barriers(([[4, -9], [4, 3]], [[0, 1]])).distances([[0, 0]], to=[[8, 0], [0, 2]]).tolist()
        [[10.0, 2.0]]
        """
        sets, crs = self._sites(sites=sites, **({} if to is None else {"to": to}))
        own, targets = sets[0], sets[-1]
        matrix = np.empty((len(own.rows), len(targets.rows)))
        if to is None:
            _inputs.pass_on(self._native.square(own.source(), matrix), crs, own.ids)
        else:
            _inputs.pass_on(self._native.matrix(own.given(), targets.given(), matrix), crs)
        if matrix.shape == (own.count, targets.count):
            return matrix
        whole = np.full((own.count, targets.count), np.inf)
        if to is None:
            np.fill_diagonal(whole, 0)
        whole[np.ix_(own.rows, targets.rows)] = matrix
        return whole

    def nearest(self, sites: Any, to: Any, k: int = 1, within: float | None = None) -> tuple[Reals, Indices]:
        """For each site, the lengths of the ways to the `k` nearest of some targets, and those targets' positions.

        As from SciPy's `KDTree.query`, both are m × k from the nearest on, or of length m if `k` is 1. Where a site
        has too few targets `within` reach, they have `inf` and −1.

        >>> lengths, positions = Barriers(([[1, -9], [1, 9]], [[0, 1]])).nearest([[0, 0]], to=[[2, 0], [-5, 0]])
        >>> lengths.tolist(), positions.tolist()
        ([5.0], [1])
        """
        k, most = _count(k, "k"), math.inf if within is None else _distance(within, "within")
        (own, targets), crs = self._sites(sites=sites, to=to)
        count = max(min(k, len(targets.rows)), 1)
        lengths, positions = np.full((own.count, k), np.inf), np.full((own.count, k), -1, dtype=np.intp)
        found, numbers, notices = self._native.nearest(own.given(), targets.given(), count, most)
        _inputs.pass_on(notices, crs)
        lengths[own.rows, :count] = found.reshape(-1, count)
        positions[own.rows, :count] = np.append(targets.rows, -1)[numbers].reshape(-1, count)
        return (lengths[:, 0], positions[:, 0]) if k == 1 else (lengths, positions)

    def paths(self, starts: Any, ends: Any) -> tuple[Reals, list[Reals]]:
        """Row by row: the length of the way from a start to an end, and the points where it starts, turns and ends.

        Where there is no way, the length is `inf` and there are no points.

        >>> lengths, paths = Barriers(([[4, -9], [4, 3]], [[0, 1]])).paths([[0, 0]], [[8, 0]])
        >>> lengths.tolist(), paths[0].tolist()
        ([10.0], [[0.0, 0.0], [4.0, 3.0], [8.0, 0.0]])
        """
        sets, crs = self._sites(starts=starts, ends=ends)
        count = sets[0].count
        if sets[1].count != count:
            raise ValueError(f"starts has {count} rows, but ends has {sets[1].count}")
        rows = np.intersect1d(sets[0].rows, sets[1].rows, assume_unique=True)
        lengths, last = np.full(count, np.inf), np.zeros(count, dtype=np.uintp)
        given = (_Sites(it.name, it.found, rows).given() for it in sets)
        lengths[rows], corners, last[rows], notices = self._native.paths(*given)
        _inputs.pass_on(notices, crs)
        return lengths, _arrays.split(corners, np.maximum.accumulate(last))

    def links(
        self, sites: Any, kind: str = "gabriel", *, nearest: int | None = None, within: float | None = None
    ) -> Links:
        """The graph of a `kind`, as `links` has it; or the pairs that are `within`, or among each other's `nearest`.

        >>> Barriers(None).links([[0, 0], [1, 0], [5, 0]], within=4).edges.tolist()
        [[0, 1], [1, 2]]
        """
        is_graph = nearest is None and within is None
        if _inputs.kind(kind) != "gabriel" and not is_graph:
            raise ValueError("kind cannot go with nearest or within")
        nearest = None if nearest is None else _count(nearest, "nearest")
        within = None if within is None else _distance(within, "within")
        (own,), crs = self._sites(sites=sites)
        edges, lengths, corners, ends, places, is_on_globe, notices = self._native.links(
            own.source(), kind if is_graph else None, within, nearest
        )
        points, firsts, pairs = own.found.coordinates.copy(), np.arange(own.count), _arrays.signed(edges)
        firsts[own.rows] = own.rows[_arrays.signed(places)]
        pairs = pairs if len(own.rows) == own.count else own.rows[pairs]
        ids = range(own.count) if own.found.index is None else own.found.index
        repeats = np.flatnonzero(firsts != np.arange(own.count))
        if len(repeats):
            first, count = list(ids)[repeats[0]], len(repeats)
            _inputs.warn(f"site {first!r} is at the place of an earlier one, and so has no links ({count} in all)")
        told, missing = _inputs.pass_on(notices, crs, own.ids, is_kept=True), own.count - len(own.rows)
        if missing:
            told += (f"sites: skipped {missing} {'row' if missing == 1 else 'rows'} with no geometry",)
        linework = (points[:0], edges[:0]) if self._source is None else self._source.linework()
        return Links(points, ids, pairs, lengths, crs, told, corners, ends, linework, firsts, is_on_globe)


def _unprepared(barriers: Any, *rules: Any) -> Barriers:
    """A single job prepares only what it needs."""
    unprepared = Barriers.__new__(Barriers)
    unprepared._take(*_inputs.barriers(barriers), *rules)
    return unprepared


def links(
    sites: Any,
    barriers: Any = None,
    kind: str = "gabriel",
    *,
    project: bool = False,
    stay: str | None = None,
    max_move: float = 0,
    clearance: float = 0,
    nearest: int | None = None,
    within: float | None = None,
    snap: float | None = None,
) -> Links:
    """The graph of the sites alone, by distance round the barriers.

    `kind` is "gabriel", "beta:B" with B from 1 to 2, "rng", "mst" or "visibility". Of sites at one place
    only the first has links, and a row with no geometry has none. In its place, `nearest` and `within` choose pairs by
    their distance. The other arguments are those of `Barriers`.

    >>> fence = ([[4, -9], [4, 3]], [[0, 1]])
    >>> found = links([[0, 0], [8, 0]], fence)
    >>> found.edges.tolist(), found.lengths.tolist(), found.paths[0].tolist()
    ([[0, 1]], [10.0], [[0.0, 0.0], [4.0, 3.0], [8.0, 0.0]])
    """
    unprepared = _unprepared(barriers, stay, max_move, clearance, project, snap)
    return unprepared.links(sites, kind, nearest=nearest, within=within)


def distances(
    sites: Any,
    barriers: Any = None,
    *,
    project: bool = False,
    stay: str | None = None,
    max_move: float = 0,
    clearance: float = 0,
    to: Any = None,
    snap: float | None = None,
) -> Reals:
    """The array of the shortest ways between the sites, or from them `to` some targets, with `inf` where there is none.

    The other arguments are those of `Barriers`.

    >>> import shapely
    >>> distances([[0, 0], [8, 0]], shapely.box(3, -4, 5, 4), stay="outside").tolist()
    [[0.0, 12.0], [12.0, 0.0]]
    """
    return _unprepared(barriers, stay, max_move, clearance, project, snap).distances(sites, to)
