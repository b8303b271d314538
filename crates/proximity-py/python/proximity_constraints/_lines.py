"""The essential edges of a network or a map, on its own features."""

from typing import Any

import numpy as np

from . import _arrays, _inputs, _native


def essential_lines(lines: Any, kind: str = "gabriel", project: bool = False, *, snap: float | None = None) -> Any:
    """A `GeoDataFrame` of the straight pieces of lines or polygons, which says whether each is essential.

    `lines` are shapely or GeoPandas geometries. They are split where they cross or touch. Points among them
    are vertices too, and have no rows. `kind` is "delaunay", "gabriel", "beta:B" with B from 1 to 2, "rng" or
    "mst". With `project`, the coordinates are longitude and latitude. With `snap`, points that are closer than
    that are first merged, and lines are joined to those within half of it.

    There is a row for each piece of each feature, in order along it, so a shared border has one for each side.

    - `feature` is the label of its feature in the index, or else its position.
    - `essential` is whether the graph of that kind would lack the piece, if it were not given.
    - `reason` is a geometry: the point that is its witness, or for "mst" the shorter edge that would replace
      it. It is None if the piece is not essential.
    - `critical_beta` is the β above which it is essential to the β-skeleton: 0 for always, and `inf` for never.
    - `geometry` is the piece, without heights.

    >>> import geopandas
    >>> roads = geopandas.GeoSeries.from_wkt(["LINESTRING (0 0, 4 0)", "LINESTRING (2 3, 2 9)"], ["A1", "B2"])
    >>> essential_lines(roads, "rng").drop(columns="geometry")
      feature  essential       reason  critical_beta
    0      A1       True  POINT (2 3)          1.625
    1      B2      False         None            inf
    """
    import geopandas
    import shapely

    source, index, crs = _inputs.features(lines, "lines")
    _inputs.check_units(crs, project)
    tolerance = _inputs.number(snap, "snap")
    features, ends, reason_ends, critical, notices = _native.pieces(source, _inputs.kind(kind), project, tolerance)
    _inputs.pass_on(notices, crs)

    positions = _arrays.signed(features)
    essential = ~np.isnan(reason_ends[:, 0])
    is_witness = (reason_ends[:, :2] == reason_ends[:, 2:]).all(axis=1)
    is_edge = essential & ~is_witness
    reasons = np.full(len(positions), None, dtype=object)
    reasons[is_witness] = shapely.points(reason_ends[is_witness, :2])
    reasons[is_edge] = shapely.linestrings(reason_ends[is_edge].reshape(-1, 2, 2))
    columns = {
        "feature": positions if index is None else index.to_flat_index()[positions],
        "essential": essential,
        "reason": geopandas.GeoSeries(reasons, crs=crs),
        "critical_beta": critical,
    }
    return geopandas.GeoDataFrame(columns, geometry=shapely.linestrings(ends.reshape(-1, 2, 2)), crs=crs)
