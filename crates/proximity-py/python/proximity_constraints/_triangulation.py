"""A constrained Delaunay triangulation, to search and to interpolate on."""

from functools import cached_property
from typing import Any, Literal

import numpy as np

from . import _arrays, _inputs, _native
from ._arrays import Indices, Reals
from ._pictures import Drawing, Drawn, sides


def _frozen(array: Indices) -> Indices:
    array.flags.writeable = False
    return array


class Triangulation(Drawn):
    """The constrained Delaunay triangulation of some points. `edges` are pairs of positions, and may not cross.

    Attributes:
        points: The points as they were given, as an n × 2 array that cannot be changed.
        ids: The points' names: the index that they came with, or else their positions.
        crs: The coordinate system that the input came with, or None.

    >>> square = Triangulation([[0, 0], [4, 0], [4, 4], [0, 4]], [[0, 2]])
    >>> square.triangles.tolist(), square.neighbours.tolist()
    ([[0, 1, 2], [0, 2, 3]], [[-1, 1, -1], [-1, -1, 0]])
    """

    def __init__(self, points: Any, edges: Any = None) -> None:
        found = _inputs.points(points, "points")
        _inputs.check_units(found.crs, False, "project it first, with to_crs")
        self.points: Reals = found.coordinates.copy()
        self.points.flags.writeable = False
        self.crs: Any = found.crs
        self.ids: Any = range(len(self.points)) if found.index is None else found.index
        self._edges = _inputs.edges(edges, found).copy()
        self._native = _native.Triangulation(self.points, self._edges)

    def __repr__(self) -> str:
        return f"Triangulation({len(self.points)} points, {len(self.triangles)} triangles)"

    def __reduce__(self) -> tuple[Any, ...]:
        return Triangulation, (self.points, self._edges), {"crs": self.crs, "ids": self.ids}

    def _drawing(self) -> Drawing:
        return Drawing(self.points, sides(self.triangles), len(self.points))

    def _queries(self, queries: Any) -> Reals:
        found = _inputs.points(queries, "queries")
        _inputs.common_system(points=self.crs, queries=found.crs)
        sizes = np.abs(found.coordinates)
        for row, _ in np.argwhere((sizes > 2.0**201) | (sizes < 2.0**-142) & (sizes > 0)):
            raise ValueError(f"queries[{row}] has a coordinate that is not 0, nor of a magnitude from 2^-142 to 2^201")
        return found.coordinates

    def _aligned(self, values: Any) -> Any:
        """Where both have an index, values go with the points by name."""
        if isinstance(self.ids, range) or not hasattr(values, "loc") or values.index.equals(self.ids):
            return values
        if not values.index.is_unique or not self.ids.isin(values.index).all():
            raise ValueError("the index of values does not name each point once; to go by position, pass an array")
        return values.loc[self.ids]

    @cached_property
    def triangles(self) -> Indices:
        """A t × 3 array of positions in `points`, each counter-clockwise from its least, and sorted."""
        return _frozen(_arrays.signed(self._native.triangles()))

    @cached_property
    def neighbours(self) -> Indices:
        """A t × 3 array of the triangle opposite each corner, or −1."""
        return _frozen(self._native.neighbours())

    def locate(self, queries: Any) -> Indices:
        """The triangle that holds each query, or −1. On an edge or a point, the first of those that touch it.

        >>> Triangulation([[0, 0], [4, 0], [0, 4]]).locate([[1, 1], [2, 2], [3, 3]]).tolist()
        [0, 0, -1]
        """
        return self._native.locate(self._queries(queries))

    def nearest(self, queries: Any) -> Indices:
        """The position of the point nearest each query, whatever edges lie between; −1 if there are no points.

        >>> Triangulation([[0, 0], [4, 0], [0, 4]]).nearest([[9, 1]]).tolist()
        [1]
        """
        return self._native.nearest(self._queries(queries))

    def interpolate(
        self,
        values: Any,
        queries: Any,
        method: Literal["linear", "natural", "constrained", "smooth"] = "linear",
        outside: Literal["nan", "nearest"] = "nan",
    ) -> Reals:
        """A value at each query, from one at each point, or a row from rows.

        - "linear" follows the triangles.
        - "natural" is Sibson's natural neighbours, in which the edges play no part.
        - "constrained" is the same, but takes no neighbour from behind an edge, as a cliff or a fault needs.
        - "smooth" is that with a continuous slope between the edges. It may pass beyond the values, and by
          several times their noise on survey lines.

        A query that only rounding has put outside the hull takes the value on the hull. Any other there is NaN,
        or with `outside="nearest"`, takes the linear value at the hull's nearest point.

        >>> square = Triangulation([[0, 0], [4, 0], [4, 4], [0, 4]])
        >>> square.interpolate([0, 0, 8, 0], [[2, 2], [5, 5]], "natural").tolist()
        [2.0, nan]
        """
        if not isinstance(method, str) or method not in ("linear", "natural", "constrained", "smooth"):
            raise ValueError(f"method must be 'linear' or 'natural', or 'constrained' or 'smooth', not {method!r:.40}")
        if not isinstance(outside, str) or outside not in ("nan", "nearest"):
            raise ValueError(f"outside must be 'nan' or 'nearest', not {outside!r:.40}")
        given, places = _arrays.array(self._aligned(values), "values").astype(np.float64), self._queries(queries)
        if given.ndim not in (1, 2) or len(given) != len(self.points):
            raise ValueError(
                f"values must have a row for each of {len(self.points)} points, not the shape {given.shape}"
            )
        columns = np.atleast_2d(given.T)
        found = np.empty((len(columns), len(places)))
        for row, column in zip(found, columns):
            row[:] = self._native.interpolate(np.ascontiguousarray(column), places, method, outside == "nearest")
        return found.T if given.ndim == 2 else found.reshape(-1)

    def voronoi(self, box: Any = None, *, clip: Any = None) -> Any:
        """For each point its Voronoi cell within a box, as a k × 2 array of corners, counter-clockwise.

        `box` is (xmin, ymin, xmax, ymax), two opposite corners, or geometries, for their bounds. A cell is empty
        if it misses the box. Points at one place each get the same cell.

        With `clip` in place of a box, the cells are cut to those polygons, and are an array of shapely geometries.
        A cell that is cut into several parts is a MultiPolygon.

        >>> Triangulation([[0, 0], [4, 0]]).voronoi((0, 0, 4, 1))[0].tolist()
        [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]]
        """
        if (box is None) == (clip is None):
            raise TypeError("voronoi takes either a box or clip")
        if clip is not None:
            return self._cells_within(clip)
        if hasattr(box, "total_bounds"):
            _inputs.common_system(points=self.crs, bounds=box.crs)
            box = box.total_bounds
        bounds = _arrays.array(box.bounds if hasattr(box, "wkb") else box, "box").astype(np.float64)
        if bounds.shape not in ((4,), (2, 2)) or not np.isfinite(bounds).all():
            raise ValueError(f"box must be four finite numbers, (xmin, ymin, xmax, ymax), not {box!r:.60}")
        return _arrays.split(*self._native.voronoi(*bounds.reshape(2, 2).tolist()))

    def _cells_within(self, clip: Any) -> Any:
        import shapely

        shapes, crs = _inputs.polygons(clip, "clip")
        _inputs.common_system(points=self.crs, clip=crs)
        rings = []
        for polygon in shapes:
            # Outer rings run counter-clockwise and holes do not, so that polygons which overlap are united.
            for at, ring in enumerate(shapely.get_rings(polygon)):
                corners = shapely.get_coordinates(ring)[:-1]
                rings.append(np.ascontiguousarray(corners if ring.is_ccw == (at == 0) else corners[::-1]))
        corners, ends = self._native.voronoi_within(rings)
        offsets = [_arrays.signed(it) for it in ends]
        cells = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, corners, offsets)
        counts = np.diff(offsets[2])
        cells[counts == 1] = shapely.get_geometry(cells[counts == 1], 0)
        cells[counts == 0] = shapely.Polygon()
        return cells
