"""Quality meshes."""

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from . import _arrays, _inputs, _native
from ._arrays import Indices, Reals
from ._pictures import Drawing, Drawn, sides


@dataclass(frozen=True, eq=False, repr=False)
class Mesh(Drawn):
    """A triangle mesh, from `mesh`."""

    points: Reals
    """An n × 2 array: the outline's points that are in some triangle, in their order, and then those added."""
    triangles: Indices
    """A t × 3 array of positions in `points`, counter-clockwise."""
    regions: Indices
    """For each triangle, the first geometry that holds it, counting from 1: its row is `outline.iloc[region - 1]`."""
    least_angle: float
    area: float
    """The area of all the triangles; in square metres, if it was projected."""
    crs: Any
    notices: tuple[str, ...]
    """What was assumed, left out or not met."""

    def __repr__(self) -> str:
        return f"Mesh({len(self.points)} points, {len(self.triangles)} triangles)"

    def _drawing(self) -> Drawing:
        return Drawing(self.points, sides(self.triangles), 0)


def _bound(given: Any, name: str) -> float | None:
    if given is not None and not isinstance(given, Real):
        raise TypeError(f"{name} must be a number or None, not {given!r:.40}")
    try:
        return None if given is None else float(given)
    except OverflowError:
        raise ValueError(f"{name} is too large") from None


def mesh(
    outline: Any,
    min_angle: float | None = None,
    max_area: float | None = None,
    *,
    max_vertices: int = 50_000_000,
    project: bool = False,
) -> Mesh:
    """Fills an outline with triangles. With neither bound it adds no point, crossings aside.

    `outline` is shapely or GeoPandas geometries, whose polygons are the inside; or a tuple of points and edges,
    for all that those enclose; or points alone, for their hull. `min_angle` is in degrees: a promise up to 28.6,
    except near the outline's own corners of under 60, and an aim up to 35. With `project`, the coordinates are
    longitude and latitude, and `max_area` is in square metres.

    >>> import shapely
    >>> yard = mesh(shapely.box(0, 0, 9, 3) - shapely.box(1, 1, 2, 2), min_angle=28)
    >>> yard.area, yard.least_angle >= 28
    (26.0, True)
    """
    source, crs = _inputs.source(outline, "outline")
    _inputs.check_units(crs, project)
    if not isinstance(max_vertices, Integral):
        raise TypeError(f"max_vertices must be a whole number, not {max_vertices!r:.40}")
    bounds = _bound(min_angle, "min_angle"), _bound(max_area, "max_area"), min(max(int(max_vertices), 0), 2**31)
    points, triangles, regions, (angle, area), notices = _native.mesh(source, *bounds, project)
    told = _inputs.pass_on(notices, crs)
    return Mesh(points, _arrays.signed(triangles), regions.astype(np.intp), angle, area, crs, told)
