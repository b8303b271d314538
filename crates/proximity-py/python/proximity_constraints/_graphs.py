"""Graphs in which the edges given are walls, and their essential edges."""

from typing import Any

from . import _arrays, _inputs, _native
from ._arrays import Indices, Reals, Sizes


def _given(points: Any, edges: Any, project: bool) -> tuple[tuple[Reals, Sizes], Any]:
    found = _inputs.points(points, "points")
    _inputs.check_units(found.crs, project)
    return (found.coordinates, _inputs.edges(edges, found)), found.crs


def _graph(points: Any, edges: Any, kind: str, project: bool, is_essential: bool) -> Indices:
    given, crs = _given(points, edges, project)
    found, notices = _native.graph(given, _inputs.kind(kind), project, is_essential)
    _inputs.pass_on(notices, crs)
    return _arrays.signed(found)


def build(points: Any, edges: Any = None, kind: str = "delaunay", *, project: bool = False) -> Indices:
    """The graph of a kind, as an m × 2 array of positions in `points`, sorted.

    `kind` is "delaunay", "gabriel", "beta:B" with B from 1 to 2, "rng", "mst" or "visibility". `edges` are
    pairs of positions. They are in the result, block the view, and may not cross. A repeated point goes by
    its first position. With `project`, the points are longitude and latitude.

    >>> square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    >>> build(square, kind="gabriel").tolist()
    [[0, 1], [0, 3], [1, 2], [2, 3]]
    >>> build(square, [[0, 2]], "mst").tolist()
    [[0, 1], [0, 2], [0, 3]]
    """
    return _graph(points, edges, kind, project, False)


def essential(points: Any, edges: Any = None, kind: str = "delaunay", *, project: bool = False) -> Indices:
    """The fewest of `edges` from which `build` gives them all back, as an m × 2 array, sorted.

    >>> essential([[0, 0], [4, 0], [2, 1]], [[0, 1], [1, 2]], "gabriel").tolist()
    [[0, 1]]
    """
    return _graph(points, edges, kind, project, True)


def reasons(
    points: Any, edges: Any = None, kind: str = "delaunay", *, project: bool = False
) -> dict[tuple[int, int], int | tuple[int, int]]:
    """Why each essential edge is: the point that is its witness, or for "mst" the shorter edge that would replace it.

    >>> reasons([[0, 0], [4, 0], [2, 1]], [[0, 1]], "gabriel")
    {(0, 1): 2}
    >>> reasons([[0, 0], [4, 0], [3, 1]], [[0, 1]], "mst")
    {(0, 1): (0, 2)}
    """
    given, crs = _given(points, edges, project)
    rows, notices = _native.reasons(given, _inputs.kind(kind), project)
    _inputs.pass_on(notices, crs)
    return {(a, b): c if c == d else (c, d) for a, b, c, d in rows.tolist()}
