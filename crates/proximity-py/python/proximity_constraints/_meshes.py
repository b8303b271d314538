"""A triangle mesh, and its files."""

import json
import os
import secrets
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from . import _arrays, _inputs, _native
from ._arrays import Indices, Reals
from ._pictures import Drawing, Drawn, sides

Tags = tuple[Indices, Reals, list[dict[int, str]]]
"""The edges that have markers, those markers, and the names of the markers and of the regions."""


@dataclass(frozen=True, eq=False, repr=False)
class Mesh(Drawn):
    """A triangle mesh, from `mesh` or `read_mesh`.

    Attributes:
        points: An n × 2 array: the outline's points that are in some triangle, in their order, and then those added.
        triangles: A t × 3 array of positions in `points`, counter-clockwise.
        regions: For each triangle, the first geometry that holds it, counting from 1: `outline.iloc[region - 1]`.
            From `read_mesh`, its material.
        least_angle: The least angle of any triangle, in degrees.
        area: The area of all the triangles; in square metres, if it was projected.
        crs: The coordinate system that the input came with, or None.
        notices: What was assumed, left out or not met.
        heights: The height of each point, positive up, or None if there are none.
    """

    points: Reals
    triangles: Indices
    regions: Indices
    least_angle: float
    area: float
    crs: Any
    notices: tuple[str, ...]
    heights: Reals | None = None
    _tags: Tags | None = None
    _projected_quality: Reals | None = None
    _is_read: bool = False
    _grid: bytes | None = None

    def __repr__(self) -> str:
        return f"Mesh({len(self.points)} points, {len(self.triangles)} triangles)"

    def _drawing(self) -> Drawing:
        return Drawing(self.points, sides(self.triangles), 0)

    def quality(self) -> Reals:
        """For each triangle, 4√3 times its area over the sum of its squared sides: 1 if it is equilateral.

        A mesh that was projected is measured in that plane.
        """
        if self._projected_quality is not None:
            return self._projected_quality.copy()
        ways = _ways(self.points, self.triangles)
        return np.asarray(12**0.5 * np.abs(_twice_areas(ways)) / (ways**2).sum(axis=(1, 2)))

    def to_geopandas(self) -> Any:
        """A `GeoDataFrame` with a polygon for each triangle, and its `region` and `quality`."""
        import geopandas
        import shapely

        points = self.points if self.heights is None else np.column_stack([self.points, self.heights])
        columns = {"region": self.regions, "quality": self.quality()}
        return geopandas.GeoDataFrame(columns, geometry=shapely.polygons(points[self.triangles]), crs=self.crs)

    def write(self, path: str | os.PathLike[str]) -> tuple[str, ...]:
        """Writes the mesh as the command does, in the format that the name gives, such as `fort.14` or `a.msh`.
        A name that ends in `.pxc` is packed.

        Returns notices of what the format could not hold. A file appears whole or not at all.
        """
        is_projected = self._projected_quality is not None
        files, notices = _native.mesh_files(self._source(), Path(path), is_projected, self._is_read, self._grid)
        places = [Path(name).resolve() for name, _ in files]
        drafts = [place.with_name(f".{place.name}.{secrets.token_hex(4)}") for place in places]
        try:
            for draft, (_, content) in zip(drafts, files):
                draft.write_bytes(content)
            for draft, place in zip(drafts, places):
                draft.replace(place)
        finally:
            for draft in drafts:
                draft.unlink(missing_ok=True)
        return _inputs.pass_on(notices, self.crs)

    def _source(self) -> _native.Source:
        edges, markers, names = self._tags or (np.zeros((0, 2), np.intp), np.zeros(0), [{}, {}])
        columns = markers, self.regions, () if self.heights is None else self.heights
        source = _native.mesh_source(
            (np.ascontiguousarray(self.points, np.float64), np.ascontiguousarray(self.triangles, np.uintp)),
            (np.ascontiguousarray(edges, np.uintp), names),
            [np.ascontiguousarray(column, np.float64).reshape(-1, 1) for column in columns],
        )
        return _inputs.with_system(source, self.crs)


def _ways(points: Reals, triangles: Indices) -> Reals:
    """The way along each side of each triangle."""
    corners = points[triangles]
    return np.asarray(np.roll(corners, -1, axis=1) - corners)


def _twice_areas(ways: Reals) -> Reals:
    return np.asarray(ways[:, 0, 0] * ways[:, 1, 1] - ways[:, 0, 1] * ways[:, 1, 0])


def measures(points: Reals, triangles: Indices) -> tuple[float, float]:
    """The least angle and the area. They are found a part at a time, which bounds the memory."""
    angle, area = 60.0, 0.0
    for start in range(0, len(triangles), 1 << 16):
        ways = _ways(points, triangles[start : start + (1 << 16)])
        areas, cosines = np.abs(_twice_areas(ways)), -(ways * np.roll(ways, 1, axis=1)).sum(axis=2)
        angle = min(angle, float(np.degrees(np.arctan2(areas[:, None], cosines).min())))
        area += float(areas.sum() / 2)
    return angle, area


def of_native(
    native: "_native._Mesh", crs: Any, told: tuple[str, ...] = (), is_read: bool = False, grid: bytes | None = None
) -> Mesh:
    """`told` are the notices that have been passed on already."""
    (points, corners, regions, heights), (edges, markers, names), (angle, area), qualities, notices = native
    triangles = _arrays.signed(corners)
    if np.isnan(area):
        is_clockwise = _twice_areas(_ways(points, triangles)) < 0
        triangles[is_clockwise] = triangles[is_clockwise][:, [0, 2, 1]]
        angle, area = measures(points, triangles)
    if (regions != np.round(regions)).any():
        _inputs.warn("the materials are not whole numbers, so the regions are their ranks, from 1")
        regions = np.asarray(np.unique(regions, return_inverse=True)[1] + 1, np.float64)
    return Mesh(
        points,
        triangles,
        regions.astype(np.intp),
        angle,
        area,
        crs,
        told + _inputs.pass_on(notices, crs),
        heights if len(heights) else None,
        (_arrays.signed(edges), markers, names),
        qualities if len(qualities) else None,
        is_read,
        grid,
    )


def read_mesh(path: str | os.PathLike[str]) -> Mesh:
    """Opens a mesh in any format that the command reads.

    A file of triangles keeps the order of its nodes and elements. Other faces, and polygons, are cut into triangles.
    Depths become heights. Tagged boundaries are kept for `Mesh.write`, and for `mesh` with `repair`.
    """
    Path(path).stat()
    native, member, grid = _native.read_mesh(Path(path))
    return of_native(native, system_of(member), is_read=True, grid=grid)


def system_of(member: str | None) -> Any:
    """The coordinate system that a file names, if pyproj is there and knows it."""
    try:
        import pyproj
    except ImportError:
        return None
    try:
        return None if member is None else pyproj.CRS(json.loads(member)["properties"]["name"])
    except (KeyError, TypeError, ValueError, pyproj.exceptions.CRSError):
        return None
