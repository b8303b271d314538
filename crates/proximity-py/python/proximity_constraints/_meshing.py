"""Quality meshes: checks the keywords of `mesh`, and converts them."""

import os
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from . import _inputs, _native
from ._arrays import Reals, is_a
from ._inputs import number
from ._meshes import Mesh, of_native


def mesh(
    outline: Any,
    min_angle: float | None = None,
    max_area: float | None = None,
    *,
    max_vertices: int = 50_000_000,
    project: bool = False,
    walls: Any = None,
    snap: float | None = None,
    size: Any = None,
    outline_size: float | None = None,
    size_at: Any = None,
    size_field: str | None = None,
    size_raster: Any = None,
    grade: float | None = None,
    resample: bool = False,
    inside: str | None = None,
    repair: bool = False,
    elevation: Any = None,
    open: Any = None,
    renumber: bool = False,
) -> Mesh:
    """Fills an outline with triangles. With no bound and no size it adds no point, crossings aside.

    `outline` is shapely or GeoPandas geometries, whose polygons are the inside; or a tuple of points and edges,
    for all that those enclose; or points alone, for their hull; or a `Mesh`. The edges of `walls` are kept too.
    `min_angle` is in degrees: a promise up to 28.6, except near the outline's own corners of under 60, and an aim
    up to 35. With `project`, the coordinates are longitude and latitude, and lengths and areas are in metres.

    A *size* is the length that edges should have. At each point it is the least that any of these asks for, plus
    `grade` (0.15) times the distance from there. With one, `min_angle` is 28 by default, and the mesh is smoothed.

    - `size` is a number; a column, by its name or with a value for each geometry; or a function of arrays x and y.
      A function is first sampled about a hundredth of the extent apart, so give a finer patch in `size_at`.
    - `outline_size` is asked for on the outline, but for its open parts.
    - `size_at` is a pair of geometries, or of a file, and their size; or a list or a dictionary of such.
    - `size_field` names a column of the outline or the walls. A missing value asks for nothing.
    - `size_raster` is a GeoTIFF or ESRI ASCII file, or a list of them.

    The other keywords are the command's flags too.

    - `snap` first merges points that are closer than this, and joins edges to those within half of it.
    - `resample` redraws the outline and the walls at the local size, and drops islands that are too small.
    - `inside="hull"` meshes the convex hull, whatever the edges enclose.
    - `repair` takes a `Mesh`, and holds only its points, its outline, its tagged edges and its regions.
    - `elevation` gives the heights: a raster's file, soundings as a file, an n × 3 array or geometries with z,
      or a list of those, of which the first that has a value wins.
    - `open` is lines, or their file, along which the outline is an open boundary.
    - `renumber` numbers the points for a narrow matrix.

    >>> import shapely
    >>> yard = mesh(shapely.box(0, 0, 9, 3) - shapely.box(1, 1, 2, 2), min_angle=28)
    >>> yard.area, yard.least_angle >= 28
    (26.0, True)
    >>> graded = mesh(shapely.box(0, 0, 9, 3), size=lambda x, y: 0.05 + 0.1 * x)
    >>> bool(graded.quality().mean() > 0.95)
    True
    """
    if not isinstance(max_vertices, Integral):
        raise TypeError(f"max_vertices must be a whole number, not {max_vertices!r:.40}")
    if inside not in (None, "hull"):
        raise ValueError(f"inside must be 'hull' or None, not {inside!r:.40}")
    if repair and (resample or inside):
        raise ValueError("repair keeps a mesh's points and its outline, so it cannot go with resample or inside")
    systems: dict[str, Any] = {}

    def read(given: Any, name: str) -> _native.Source:
        found = (given._source(), given.crs) if isinstance(given, Mesh) else _inputs.source(given, name)
        systems[name] = found[1]
        return found[0]

    def read_or_name(given: Any, name: str) -> _native.Source | Path:
        return Path(given) if is_file(given) else read(given, name)

    source, of_walls = read(outline, "outline"), None if walls is None else read(walls, "walls")
    is_function, is_number = callable(size), size is None or isinstance(size, Real)
    columns = [it for it in (size_field, None if is_function or is_number else size) if it is not None]
    request = {
        "min_angle": number(min_angle, "min_angle"),
        "max_area": number(max_area, "max_area"),
        "max_vertices": min(max(int(max_vertices), 0), 2**31),
        "size": _size(size, "size") if is_number else None,
        "function": _of_points(size) if is_function else None,
        "outline_size": _size(outline_size, "outline_size"),
        "size_at": [(read_or_name(at, "size_at"), _size(it, "the size of size_at")) for at, it in _pairs(size_at)],
        "fields": [field for column in columns for field in _fields(column, outline, walls)],
        "size_raster": [Path(it) for it in several(size_raster)],
        "grade": number(grade, "grade"),
        "resample": bool(resample),
        "hull": inside is not None,
        "repair": bool(repair),
        "elevation": [_soundings(it) or read_or_name(it, "elevation") for it in several(elevation)],
        "open": [read_or_name(it, "open") for it in several(open)],
        "renumber": bool(renumber),
    }
    if grade is not None and all(it is None for it in (size, outline_size, size_at, size_field, size_raster)):
        raise ValueError("grade needs a size to grade from")
    crs = _inputs.common_system(**systems)
    _inputs.check_units(crs, project)
    if size_at is not None or size_raster is not None or elevation is not None or open is not None:
        source = _inputs.with_system(source, crs)
    triangulated = _native.Outline(source, of_walls, number(snap, "snap"), project)
    told = _inputs.pass_on(triangulated.notices(), crs)
    return of_native(triangulated.mesh(request), crs, told, grid=outline._grid if isinstance(outline, Mesh) else None)


def is_file(given: Any) -> bool:
    return isinstance(given, (str, os.PathLike))


def _size(given: Any, name: str) -> float | None:
    if isinstance(given, bool):
        raise TypeError(f"{name} must be a number, not {given}")
    size = number(given, name)
    if size is not None and not 0 < size < np.inf:
        raise ValueError(f"{name} is {size}, but must be a finite number above 0")
    return size


def several(given: Any) -> list[Any]:
    """A list of files or of layers, as opposed to one layer that is a list of geometries or of points."""

    def is_layer(it: Any) -> bool:
        return is_file(it) or isinstance(it, Mesh) or getattr(it, "ndim", 0) == 2 or is_a(it, "pandas", "Series")

    if given is None:
        return []
    return list(given) if isinstance(given, list) and (not given or any(map(is_layer, given))) else [given]


def _pairs(given: Any) -> list[tuple[Any, Any]]:
    if isinstance(given, Mapping):
        return list(given.items())
    pairs = [given] if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], Real) else given
    if pairs is not None and not (
        isinstance(pairs, (list, tuple))
        and all(isinstance(it, (list, tuple)) and len(it) == 2 and it[1] is not None for it in pairs)
    ):
        raise TypeError("size_at must be a pair of geometries and their size, or a list or a dictionary of such")
    return [(at, size) for at, size in pairs or ()]


def _of_points(function: Callable[[Reals, Reals], Any]) -> Callable[[Reals], Reals]:
    def sizes(points: Reals) -> Reals:
        values = np.asarray(function(points[:, 0].copy(), points[:, 1].copy()), np.float64)
        if values.shape not in ((), (len(points),)):
            raise ValueError(f"size gave an array of shape {values.shape} for {len(points)} points")
        values = np.array(np.broadcast_to(values, len(points)))
        for at in np.flatnonzero(~(values > 0)):
            raise ValueError(f"size is {values[at]} at {tuple(points[at].tolist())}, but must be above 0")
        return values

    return sizes


def _fields(column: Any, outline: Any, walls: Any) -> list[tuple[_native.Source, str]]:
    """The layers that have a column, each with its values as the ids of its features."""
    layers = {"outline": outline, "walls": walls}
    if isinstance(column, str):
        found = {name: it[column] for name, it in layers.items() if is_a(it, "pandas", "DataFrame") and column in it}
    else:
        found = {"outline": column}
    label, fields = column if isinstance(column, str) else "size", []
    for name, given in found.items():
        try:
            values = given.to_numpy(np.float64, na_value=np.nan) if is_a(given, "pandas", "Series") else given
            values = np.asarray(values, np.float64)
        except (TypeError, ValueError):
            raise TypeError(f"the column {label!r} of {name} must hold numbers") from None
        if not np.isnan(values).all():
            ids = [None if np.isnan(it) else repr(it) for it in values.ravel().tolist()]
            fields.append((_inputs.with_ids(layers[name], ids, name), label))
    if not fields:
        raise ValueError(f"no feature of the outline or the walls has a value in a column {label!r}")
    return fields


def _soundings(given: Any) -> _native.Source | None:
    """Soundings that are given as rows of x, y and z."""
    if is_file(given) or is_a(given, "geopandas", "GeoDataFrame") or np.ndim(given) != 2:
        return None
    rows = np.asarray(given, np.float64)
    if rows.shape[1] != 3 or not np.isfinite(rows[:, :2]).all() or np.isinf(rows[:, 2]).any():
        raise ValueError("elevation as an array must have rows of three finite numbers: x, y and a height")
    return _native.Source.of_soundings(np.ascontiguousarray(rows), "elevation")
