"""Terrain meshes, and the interpolation that goes with them."""

import pickle

import geopandas
import numpy as np
import proximity_constraints as pc
import pytest
import shapely
from matplotlib.tri import LinearTriInterpolator, Triangulation

ROWS, COLUMNS = np.mgrid[:40, :60]
HILLS = np.round(30 * np.sin(COLUMNS / 7) * np.cos(ROWS / 5) + 50 * (COLUMNS > 40)).astype(np.int16)
NORTH_UP = (30, 0, 500_000, 0, -30, 4_000_000)


def heights_at_cells(tin):
    surface = LinearTriInterpolator(Triangulation(*tin.points.T, tin.triangles), tin.heights)
    return surface(500_015 + 30.0 * COLUMNS, 3_999_985 - 30.0 * ROWS)


def test_every_cell_is_within_the_error_and_what_is_masked_is_outside():
    hole = np.hypot(ROWS - 20, COLUMNS - 20) < 5
    road = shapely.LineString([(500_100, 3_999_000), (501_700, 3_999_100)])
    tin = pc.tin(np.ma.array(HILLS, mask=hole), 2, NORTH_UP, road)
    found = heights_at_cells(tin)
    assert (found.mask == hole).all()
    assert np.abs(found - HILLS).max() == pytest.approx(tin.greatest_error)
    assert tin.greatest_error <= 2 and len(tin.points) < HILLS.size / 4
    assert shapely.length(shapely.linestrings(tin.points[tin.walls])).sum() == pytest.approx(road.length)
    assert (pickle.loads(pickle.dumps(tin)).walls == tin.walls).all()


def test_an_array_in_any_layout_a_file_and_points_agree(tmp_path):
    tin = pc.tin(HILLS, 3, NORTH_UP)
    assert (pc.tin(np.asfortranarray(HILLS, np.float64)[None], 3, NORTH_UP).points == tin.points).all()
    header = "ncols 60\nnrows 40\nxllcorner 500000\nyllcorner 3998800\ncellsize 30"
    np.savetxt(tmp_path / "a.asc", HILLS, "%d", header=header, comments="")
    assert (pc.tin(tmp_path / "a.asc", 3).triangles == tin.triangles).all()

    x, y = 500_015 + 30 * COLUMNS.ravel(), 3_999_985 - 30 * ROWS.ravel()
    surveyed = pc.tin(geopandas.GeoSeries.from_xy(x, y, HILLS.ravel(), crs=32633), 3)
    assert surveyed.crs == 32633 and np.abs(heights_at_cells(surveyed) - HILLS).max() <= 3 + 1e-6

    tin.write(tmp_path / "a.pxc")
    unpacked = pc.unpack((tmp_path / "a.pxc").read_bytes())
    assert (unpacked.points[:, 2] == tin.heights).all() and (unpacked.faces == tin.triangles).all()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((HILLS, -1), "max_error"),
        ((HILLS[0], 1), "two rows"),
        ((HILLS * np.nan, 1), "no area"),
        ((HILLS, 1, (500_000, 30, 0, 4_000_000, 0, -30)), "GDAL's order"),
        ((HILLS, 1, (1, 2, 0, 2, 4, 0)), "no area"),
        ((HILLS, 1, (1, 2, 3)), "six finite numbers"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        pc.tin(*arguments)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.where(ROWS == 0, -9999, HILLS), 5), "-9999"),
        ((HILLS[:, :3], 5), "three columns"),
        ((HILLS, 5, (30, 0, 0, -30, 500_000, 4_000_000)), "Affine's order"),
    ],
)
def test_a_likely_mistake_gets_a_warning(arguments, cause):
    with pytest.warns(pc.ProximityWarning, match=cause):
        pc.tin(*arguments)


def test_walled_methods_keep_a_cliff_and_nearest_fills_the_outside():
    points = [[0, 0], [100, 0], [0, 1], [50, 1], [100, 1], [0, -60], [100, -60]]
    cliff, heights = pc.Triangulation(points, [[0, 1]]), [0, 0, 50, 50, 50, 0, 0]
    assert cliff.interpolate(heights, [[50, -1]], "natural")[0] > 40
    for method in ["linear", "constrained", "smooth"]:
        found = cliff.interpolate(heights, [[50, -1], [20, 9], [109, 0.5]], method, outside="nearest")
        assert found.tolist() == [0, 50, 25]
    with pytest.raises(ValueError, match="outside must be"):
        cliff.interpolate(heights, [[0, 0]], outside="far")


def test_cells_are_cut_to_a_polygon_as_shapely_cuts_them():
    sites = np.random.default_rng(1).uniform(-1, 11, (60, 2))
    lake = shapely.box(0, 0, 10, 10) - shapely.box(4.9, 2, 5.1, 11) - shapely.Point(2, 2).buffer(0.1)
    diagram = pc.Triangulation(sites)
    cells = diagram.voronoi(clip=[lake, shapely.box(1, 7, 2, 8)])
    whole = [shapely.Polygon(it) for it in diagram.voronoi((-9, -9, 19, 19))]
    assert shapely.is_valid(cells).all() and {it.geom_type for it in cells} == {"Polygon", "MultiPolygon"}
    assert shapely.area(shapely.symmetric_difference(cells, shapely.intersection(whole, lake))).max() < 1e-12
    with pytest.warns(pc.ProximityWarning, match="repaired"):
        cells = diagram.voronoi(clip=[shapely.Polygon([(0, 0), (3, 3), (3, 0), (0, 3)]), shapely.box(0, 0, 3, 3)])
    assert shapely.area(cells).sum() == pytest.approx(9)
    with pytest.raises(TypeError, match="has a LineString"):
        diagram.voronoi(clip=lake.exterior.boundary.union(shapely.LineString([(0, 0), (1, 1)])))
