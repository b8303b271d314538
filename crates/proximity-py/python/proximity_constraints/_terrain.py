"""Terrain meshes: checks the arguments of `tin`, and converts them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import _arrays, _inputs, _native
from ._arrays import Indices, is_a
from ._meshes import Mesh, measures, system_of
from ._meshing import is_file, several
from ._pictures import Drawing, sides


@dataclass(frozen=True, eq=False, repr=False)
class Tin(Mesh):
    """A terrain mesh, from `tin`.

    Attributes:
        points: An n × 2 array, sorted by x and then by y.
        heights: The height of each point.
        triangles: A t × 3 array of positions in `points`, counter-clockwise.
        walls: A w × 2 array of positions in `points`: the edges that the break lines have become.
        greatest_error: The greatest vertical distance from the mesh to a cell's height, or to a point's.
        regions: 1 for each triangle.
        least_angle: The least angle of any triangle on the map, in degrees.
        area: The area of all the triangles on the map.
        crs: The coordinate system that the input came with, or None.
        notices: What was assumed or left out.
    """

    greatest_error: float = 0.0
    walls: Indices = field(default_factory=lambda: np.zeros((0, 2), np.intp))

    def __repr__(self) -> str:
        return f"Tin({len(self.points)} points, {len(self.triangles)} triangles, within {self.greatest_error:g})"

    def _drawing(self) -> Drawing:
        return Drawing(self.points, sides(self.triangles), 0, self.walls)


def tin(heights: Any, max_error: float, transform: Any = None, walls: Any = None) -> Tin:
    """A mesh of few points that is within `max_error` of every cell's height, at that cell's centre.

    `heights` is a 2-D array by rows and columns, in which NaN and what is masked are no data, and are left outside.
    It may also be the file of a raster or of points, or GeoPandas points with z.

    `transform` puts an array on a map: rasterio's `Affine`, or its six numbers (a, b, c, d, e, f), where
    x = a·column + b·row + c and y = d·column + e·row + f. Those count from the first cell's outer corner. So with
    no transform, `heights[row, column]` is at (column + 0.5, row + 0.5).

    `walls` are break lines, as geometries or files, which the mesh's edges follow at the heights of the ground.

    >>> ridge = tin([[0, 4, 8, 4, 0], [0, 4.5, 8, 4, 0], [0, 4, 8, 4, 0]], max_error=1)
    >>> ridge.heights.tolist(), ridge.greatest_error
    ([0.0, 0.0, 8.0, 8.0, 0.0, 0.0], 0.5)
    """
    error = _inputs.number(max_error, "max_error")
    if error is None or isinstance(max_error, bool) or not 0 <= error <= 2.0**201:
        raise ValueError(f"max_error is {max_error}, but must be a number from 0 to 2^201")
    systems: dict[str, Any] = {}

    def read(given: Any, name: str) -> _native.Source | Path:
        if is_file(given):
            return Path(given)
        source, systems[name] = _inputs.source(given, name)
        return _inputs.with_system(source, systems[name])

    is_placed = is_file(heights) or is_a(heights, "geopandas", "GeoDataFrame", "GeoSeries")
    if is_placed and transform is not None:
        raise ValueError("transform is for an array; a file or geometries have their own coordinates")
    source = read(heights, "heights") if is_placed else _cells(heights)
    lines = [read(it, "walls") for it in several(walls)]
    crs = _inputs.common_system(**systems)
    (points, z, corners, edges), greatest, member, notices = _native.tin(source, _transform(transform), error, lines)
    crs = system_of(member) if crs is None else crs
    triangles = _arrays.signed(corners)
    return Tin(
        points,
        triangles,
        np.ones(len(triangles), np.intp),
        *measures(points, triangles),
        crs,
        _inputs.pass_on(notices, crs),
        z,
        _is_read=True,
        greatest_error=greatest,
        walls=_arrays.signed(edges),
    )


def _cells(heights: Any) -> Any:
    if is_a(heights, "pandas", "DataFrame") and {"x", "y"} <= {str(it).lower() for it in heights.columns}:
        raise TypeError(
            "heights is a table of points, and not a grid; pass geopandas.points_from_xy(x, y, z) as a layer"
        )
    cells = _arrays.array(heights, "heights")
    cells = cells[0] if cells.ndim == 3 and len(cells) == 1 else cells
    if cells.ndim != 2 or min(cells.shape) < 2:
        raise ValueError(f"heights must have two rows and two columns at least, and no more axes, not {cells.shape}")
    if cells.shape[1] == 3 and len(cells) > 6:
        _inputs.warn("heights was taken as a grid of three columns; for rows of x, y and z, pass GeoPandas points")
    return np.require(cells, np.float32 if np.can_cast(cells.dtype, np.float32) else np.float64, ["C", "A", "E"])


def _transform(given: Any) -> list[list[float]]:
    if given is None:
        return [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
    is_affine = hasattr(given, "to_gdal")
    numbers = _arrays.array([getattr(given, it) for it in "abcdef"] if is_affine else given, "transform").ravel()
    if len(numbers) not in (6, 9) or not np.isfinite(numbers).all() or numbers[6:].tolist() not in ([], [0, 0, 1]):
        raise ValueError(f"transform must be an Affine, or its six finite numbers, not {given!r:.60}")
    a, b, c, d, e, f = numbers[:6].astype(np.float64)
    if not is_affine and b != 0 and f != 0 and c == 0 and e == 0:
        raise ValueError("transform seems to be in GDAL's order; pass Affine.from_gdal(*transform)")
    width, height, area = np.hypot(a, d), np.hypot(b, e), abs(a * e - b * d)
    if not is_affine and 0 < area < max(width, height) ** 2 / 100:
        _inputs.warn(f"transform gives cells that are slivers of {width:g} by {height:g}; is it in Affine's order?")
    return [[float(it) for it in row] for row in (numbers[:3], numbers[3:6])]
