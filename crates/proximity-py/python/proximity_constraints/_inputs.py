"""Points, barriers and outlines, from arrays, shapely and GeoPandas."""

import sys
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _native
from ._arrays import Reals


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


def _is(given: Any, module: str, *classes: str) -> bool:
    """A library that has not been imported has made nothing, so none is imported here."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(given, tuple(getattr(loaded, name) for name in classes))


def _geometries(given: Any, name: str) -> tuple[NDArray[Any], Any] | None:
    """The shapely geometries and their coordinate system, if that is what is given."""
    if _is(given, "geopandas", "GeoDataFrame"):
        try:
            given = given.geometry
        except AttributeError:
            raise ValueError(f"{name} has no active column of geometries") from None
    if _is(given, "shapely", "Geometry"):
        given = [given]
    is_geopandas = _is(given, "geopandas", "GeoSeries") or _is(given, "geopandas.array", "GeometryArray")
    is_list = isinstance(given, (list, tuple)) or getattr(given, "dtype", None) == np.dtype(object)
    if not is_geopandas:
        first = next((it for it in given if it is not None), None) if is_list and getattr(given, "ndim", 1) else None
        if not _is(first, "shapely", "Geometry"):
            return None
    import shapely

    found = np.fromiter(given, dtype=object, count=len(given))
    for position in np.flatnonzero(~shapely.is_valid_input(found)):
        raise TypeError(f"{name}[{position}] is a {type(found[position]).__name__} among geometries")
    return found, given.crs if is_geopandas else None


def points(given: Any, name: str) -> Points:
    index = given.index if _is(given, "pandas", "DataFrame", "Series") else None

    def item(position: int) -> str:
        return f"{name}[{position}]" if index is None else f"{name}.loc[{index.tolist()[position]!r}]"

    if _is(given, "shapely", "MultiPoint"):
        given = list(given.geoms)
    crs = None
    if found := _geometries(given, name):
        import shapely

        geometries, crs = found
        for position in np.flatnonzero((shapely.get_type_id(geometries) != 0) | shapely.is_empty(geometries)).tolist():
            odd = geometries[position]
            if odd is None or odd.is_empty:
                raise ValueError(f"{item(position)} has no coordinates")
            raise TypeError(f"{item(position)} is a {odd.geom_type}, not a Point")
        given = shapely.get_coordinates(geometries)
    coordinates = _arrays.reals(_arrays.table(given, name, (2,)), name)
    if coordinates.size and not np.isfinite([coordinates.min(), coordinates.max()]).all():
        position = np.argwhere(~np.isfinite(coordinates))[0, 0]
        raise ValueError(f"{item(position)} is {tuple(coordinates[position].tolist())}, but must be finite")
    return Points(coordinates, index, crs)


def _is_linework(given: Any) -> bool:
    """Whether it is a pair of points and edges, and not a pair of points or of geometries."""
    if not isinstance(given, (tuple, list)) or len(given) != 2 or _is(given[1], "shapely", "Geometry"):
        return False
    return hasattr(given[1], "__len__") and np.array(given[1], dtype=object).shape != (2,)


def source(given: Any, name: str) -> tuple[_native.Source, Any]:
    """Barriers or an outline, and their coordinate system."""
    is_linework = _is_linework(given)
    if not is_linework and (found := _geometries(given, name)):
        import shapely

        geometries, crs = found
        filled = np.where(shapely.is_missing(geometries), shapely.GeometryCollection(), geometries)
        return _native.Source.from_wkb(shapely.to_wkb(filled, output_dimension=2).tolist(), name), crs
    corners = points(given[0] if is_linework else given, name)
    edges = _arrays.edges(given[1] if is_linework else None, len(corners.coordinates), f"the edges of {name}")
    return _native.Source(corners.coordinates, edges, name), corners.crs


def common_system(**systems: Any) -> Any:
    """The one coordinate system of those that have any."""
    named = [(name, crs) for name, crs in systems.items() if crs is not None]
    for name, crs in named[1:]:
        if not crs.to_2d().equals(named[0][1].to_2d(), ignore_axis_order=True):
            both = f"{named[0][0]} are in {named[0][1].name}, but {name} are in {crs.name}"
            raise ValueError(f"{both}; bring them together with to_crs")
    return named[0][1] if named else None


def check_units(crs: Any, project: bool, advice: str = "pass project=True") -> None:
    if not isinstance(project, (bool, np.bool_)):
        raise TypeError(f"project must be True or False, not {project!r:.40}")
    if crs is None:
        return
    if project and not (crs.is_geographic and crs.axis_info[0].unit_name.lower() == "degree"):
        raise ValueError(f"project=True is for longitude and latitude in degrees, but the input is in {crs.name}")
    if crs.is_geographic and not project:
        warn(f"{crs.name} is in degrees, in which lengths and angles are distorted; {advice}")


def kind(given: Any) -> str:
    if not isinstance(given, str):
        raise TypeError(f"kind must be a string such as 'gabriel' or 'beta:1.5', not {given!r:.40}")
    return given


def pass_on(notices: list[str]) -> tuple[str, ...]:
    """Warns of the notices that may spoil a result."""
    for notice in notices:
        if any(words in notice for words in ("another coordinate system", "blocks nothing", "projection varies")):
            warn(notice)
    return tuple(notices)
