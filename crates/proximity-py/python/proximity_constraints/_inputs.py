"""Points, barriers and outlines, from arrays, shapely and GeoPandas."""

import re
import sys
import warnings
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _native
from ._arrays import Reals, Sizes, is_a

EARTH_RADIUS = 6_378_137

NORTHWARD = re.compile(r"(^|[^a-z])(y|ycoord|northing|lat)($|[^a-z])|latitude", re.IGNORECASE)
"""The names of a column that cannot be x, once the words of camel case are apart."""


class ProximityWarning(UserWarning):
    """The input was taken in a way that may not be what was meant."""


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ProximityWarning, stacklevel=level)


@dataclass(frozen=True)
class Points:
    coordinates: Reals
    index: Any
    """A pandas index, or None."""
    crs: Any


def _geometries(given: Any, name: str) -> tuple[NDArray[Any], Any] | None:
    """The shapely geometries and their coordinate system, if that is what is given."""
    if is_a(given, "geopandas", "GeoDataFrame"):
        try:
            given = given.geometry
        except AttributeError:
            raise ValueError(f"{name} has no active column of geometries") from None
    if is_a(given, "shapely", "Geometry"):
        given = [given]
    if is_a(given, "shapely.geometry.base", "GeometrySequence"):
        given = list(given)
    if is_a(given, "pandas", "Series"):
        given = given.array if given.dtype.name == "geometry" else given
    is_geopandas = is_a(given, "geopandas.array", "GeometryArray")
    is_list = isinstance(given, (list, tuple)) or getattr(given, "dtype", None) == np.dtype(object)
    if not is_geopandas:
        first = next((it for it in given if it is not None), None) if is_list and getattr(given, "ndim", 1) else None
        if not is_a(first, "shapely", "Geometry"):
            return None
    import shapely

    found = np.fromiter(given, dtype=object, count=len(given))
    for position in np.flatnonzero(~shapely.is_valid_input(found)):
        raise TypeError(f"{name}[{position}] is a {type(found[position]).__name__} among geometries")
    return found, given.crs if is_geopandas else None


def check_columns(given: Any, name: str) -> None:
    if not is_a(given, "pandas", "DataFrame"):
        return
    first, second = given.columns
    if NORTHWARD.search(re.sub("(?<=[a-z])(?=[A-Z])", " ", str(first))):
        warn(f"the column {first!r} comes first, and so is taken as x; pass {name}[[{second!r}, {first!r}]]")


def points(given: Any, name: str, may_be_missing: bool = False) -> Points:
    """If a geometry `may_be_missing`, or empty, its row is NaN."""
    index = given.index if is_a(given, "pandas", "DataFrame", "Series") else None

    def item(position: int) -> str:
        return f"{name}[{position}]" if index is None else f"{name}.loc[{index.tolist()[position]!r}]"

    if is_a(given, "shapely", "MultiPoint"):
        given = list(given.geoms)
    crs = None
    if found := _geometries(given, name):
        import shapely

        geometries, crs = found
        is_missing = shapely.is_missing(geometries) | shapely.is_empty(geometries)
        is_point = np.isin(shapely.get_type_id(geometries), [0, 4]) & (shapely.get_num_coordinates(geometries) == 1)
        for position in np.flatnonzero(~(is_point | is_missing & may_be_missing)).tolist():
            if is_missing[position]:
                raise ValueError(f"{item(position)} has no coordinates")
            raise TypeError(f"{item(position)} is a {geometries[position].geom_type}, not a Point")
        given = np.zeros((len(geometries), 2))
        given[is_point] = shapely.get_coordinates(geometries)
    coordinates = _arrays.reals(given, name, (2,))
    check_columns(given, name)
    if coordinates.size and not np.isfinite([coordinates.min(), coordinates.max()]).all():
        position = np.argwhere(~np.isfinite(coordinates))[0, 0]
        raise ValueError(f"{item(position)} is {tuple(coordinates[position].tolist())}, but must be finite")
    if found:
        coordinates[is_missing] = np.nan
    return Points(coordinates, index, crs)


def edges(given: Any, ends: Points, name: str = "edges") -> Sizes:
    """A table may well hold the points' labels, which can pass for positions."""
    count = len(ends.coordinates)
    if is_a(given, "pandas", "DataFrame") and ends.index is not None and ends.index.tolist() != list(range(count)):
        warn(f"{name} are taken as positions, not as labels of the index; if they are positions, pass an array")
    return _arrays.edges(given, count, name)


def _is_linework(given: Any) -> bool:
    """Whether it is a pair of points and edges, and not of points, of geometries or of rings."""
    if not isinstance(given, (tuple, list)) or len(given) != 2 or is_a(given[1], "shapely", "Geometry"):
        return False
    if isinstance(given, list):
        return isinstance(given[1], np.ndarray) and given[1].dtype.kind in "iu" and given[1].ndim == 2
    return hasattr(given[1], "__len__") and np.array(given[1], dtype=object).shape != (2,)


def _layers(given: Any, name: str) -> tuple[NDArray[Any], Any] | None:
    """The geometries of one layer, or of a list of them."""
    if not isinstance(given, (tuple, list)) or not any(
        is_a(it, "geopandas", "GeoSeries", "GeoDataFrame") for it in given
    ):
        return _geometries(given, name)
    found = {f"{name}[{i}]": _geometries(layer, f"{name}[{i}]") for i, layer in enumerate(given)}
    layers = {key: layer for key, layer in found.items() if layer}
    if len(layers) < len(found):
        return None
    crs = common_system(**{key: layer[1] for key, layer in layers.items()})
    return np.concatenate([layer[0] for layer in layers.values()]), crs


Plain = list[bytes] | tuple[Reals, Sizes]
"""Well-known binary, or points and edges. Either pickles."""


def polygons(given: Any, name: str) -> tuple[NDArray[Any], Any]:
    """The single, valid polygons of one or more layers, and their coordinate system."""
    import shapely

    found = _layers(given, name)
    if found is None:
        raise TypeError(f"{name} must be shapely or GeoPandas polygons, not a {type(given).__name__}")
    parts = shapely.get_parts(shapely.get_parts(found[0]))
    for part in parts[shapely.get_type_id(parts) != shapely.GeometryType.POLYGON]:
        raise TypeError(f"{name} must be polygons, but has a {part.geom_type}")
    is_valid = shapely.is_valid(parts)
    if not is_valid.all():
        warn(f"{name} has an invalid polygon, which was repaired: {shapely.is_valid_reason(parts[~is_valid][0])}")
        mended = shapely.get_parts(shapely.get_parts(shapely.make_valid(parts[~is_valid])))
        parts = np.concatenate([parts[is_valid], mended[shapely.get_dimensions(mended) == 2]])
    return parts, found[1]


def of_plain(plain: Plain, name: str) -> _native.Source:
    return _native.Source.from_wkb(plain, name) if isinstance(plain, list) else _native.Source(*plain, name)


def _binary(geometries: NDArray[Any], dimension: int = 2) -> list[bytes]:
    import shapely

    filled = np.where(shapely.is_missing(geometries), shapely.GeometryCollection(), geometries)
    return list(shapely.to_wkb(filled, output_dimension=dimension))


def features(given: Any, name: str) -> tuple[_native.Source, Any, Any]:
    """Geometries, their pandas index if they have one, and their coordinate system."""
    is_empty = isinstance(given, (list, tuple)) and all(it is None for it in given)
    found = (np.array(given, dtype=object), None) if is_empty else _geometries(given, name)
    if found is None:
        raise TypeError(f"{name} must be shapely or GeoPandas geometries, not {type(given).__name__}")
    index = given.index if is_a(given, "pandas", "DataFrame", "Series") else None
    return of_plain(_binary(found[0]), name), index, found[1]


def source(given: Any, name: str) -> tuple[_native.Source, Any]:
    """An outline with any heights that it has, and its coordinate system."""
    plain, crs = _plain(given, name, 3)
    return of_plain(plain, name), crs


def with_ids(given: Any, ids: list[str | None], name: str) -> _native.Source:
    """Geometries, each with an id."""
    found = _geometries(given, name)
    if found is None or len(found[0]) != len(ids):
        raise ValueError(f"a column of sizes must have one value for each geometry of {name}")
    return _native.Source.from_wkb(_binary(found[0]), name, ids)


def with_system(source: _native.Source, crs: Any) -> _native.Source:
    """Tells a source its coordinate system, which files are compared with or written in."""
    if crs is None:
        return source
    code = crs.to_epsg()
    return source.in_system(f"EPSG:{code}" if code else crs.to_wkt("WKT1_GDAL") or crs.to_wkt())


def number(given: Any, name: str) -> float | None:
    if given is not None and not isinstance(given, Real):
        raise TypeError(f"{name} must be a number or None, not {given!r:.40}")
    try:
        return None if given is None else float(given)
    except OverflowError:
        raise ValueError(f"{name} is too large") from None


def barriers(given: Any) -> tuple[Plain | None, Any]:
    """Any barriers, and their coordinate system."""
    return (None, None) if given is None else _plain(given, "barriers")


def _plain(given: Any, name: str, dimension: int = 2) -> tuple[Plain, Any]:
    is_linework = _is_linework(given) and not _geometries(given[1], name)
    if not is_linework and (found := _layers(given, name)):
        return _binary(found[0], dimension), found[1]
    corners = points(given[0] if is_linework else given, name)
    pairs = edges(given[1] if is_linework else None, corners, f"the edges of {name}")
    if not is_linework and len(corners.coordinates) > 3 and (corners.coordinates[0] == corners.coordinates[-1]).all():
        warn(f"{name} is taken as points, though it closes as a ring does; for a ring, pass a shapely Polygon")
    return (corners.coordinates.copy(), pairs.copy()), corners.crs


def _title(crs: Any) -> str:
    return str(crs.to_string() if crs.name == "unknown" else crs.name)


def common_system(**systems: Any) -> Any:
    """The one coordinate system of those that have any."""
    named = [(name, crs) for name, crs in systems.items() if crs is not None]
    for name, crs in named[1:]:
        if not crs.to_2d().equals(named[0][1].to_2d(), ignore_axis_order=True):
            both = f"{named[0][0]} are in {_title(named[0][1])}, but {name} are in {_title(crs)}"
            raise ValueError(f"{both}; bring them together with to_crs")
    return named[0][1] if named else None


def check_units(crs: Any, project: bool, advice: str = "pass project=True") -> None:
    if not isinstance(project, (bool, np.bool_)):
        raise TypeError(f"project must be True or False, not {project!r:.40}")
    if crs is None:
        return
    if project and not (crs.is_geographic and crs.axis_info[0].unit_name.lower() == "degree"):
        raise ValueError(f"project=True is for longitude and latitude in degrees, but the input is in {_title(crs)}")
    if project and abs(crs.ellipsoid.semi_major_metre / EARTH_RADIUS - 1) > 0.01:
        raise ValueError(f"project=True measures on the Earth, but the input is in {_title(crs)}")
    if crs.is_geographic and not project:
        warn(f"{_title(crs)} is in degrees, in which lengths and angles are distorted; {advice}")


def kind(given: Any) -> str:
    if not isinstance(given, str):
        raise TypeError(f"kind must be a string such as 'gabriel' or 'beta:1.5', not {given!r:.40}")
    return given


def pass_on(notices: list[_native.Notice], crs: Any, ids: Any = None, is_kept: bool = False) -> tuple[str, ...]:
    """Warns of the notices that suggest a mistake, and returns the text of all. Sites go by their `ids`."""
    texts = tuple(notice.text(ids) for notice in notices)
    for notice, text in zip(notices, texts):
        if notice.suggests_mistake(crs is not None, is_kept):
            warn(text)
    return texts
