"""Barriers that are solid, or on the globe, and the examples that use them."""

import pickle
import runpy
from pathlib import Path

import geopandas
import numpy as np
import proximity_constraints as pc
import pytest
import shapely

PACKAGE = Path(__file__).parent.parent
ISLAND = shapely.box(0, 0, 4, 3)
DEGREE = 111319.49079327357


def example(name, monkeypatch):
    monkeypatch.chdir(PACKAGE.parent.parent / "samples")
    return runpy.run_path(str(PACKAGE / "examples" / name), run_name="__main__")


def test_each_cell_goes_to_the_port_that_is_nearest_by_sea(monkeypatch):
    got = example("catchments.py", monkeypatch)
    cells = np.column_stack([got[axis][got["is_wet"]] for axis in ("lon", "lat")])[::37]
    matrix = got["sea"].distances(cells, to=got["ports"][["lon", "lat"]])
    assert np.array_equal(matrix.min(axis=1), got["metres"][::37])
    # Palu is nearer to this cell, but across the island's neck.
    in_gulf = np.unravel_index(np.hypot(got["lon"] - 120.2, got["lat"] + 0.6).argmin(), got["lon"].shape)
    assert got["ports"].index[got["catchment"][in_gulf]] == "Poso"


def test_interpolation_keeps_to_one_side_of_the_land(monkeypatch):
    strait, gulf = example("interpolation.py", monkeypatch)["estimates"]
    assert 33.0 <= strait <= 33.2 and 34.4 <= gulf <= 34.6


def test_the_blocks_of_a_cluster_are_the_whole_matrix(monkeypatch):
    got = example("blocks.py", monkeypatch)
    assert np.array_equal(got["matrix"], got["sea"].distances(got["sites"]))


def test_a_port_on_the_shore_leaves_by_the_allowed_side():
    ports = [[0, 1], [4, 1]]
    with pytest.warns(pc.ProximityWarning, match="2 on a side.*stay"):
        assert pc.distances(ports, ISLAND)[0, 1] == 4
    with pytest.warns(pc.ProximityWarning, match="1 inside, 1 outside.*stay"):
        pc.distances([[1, 1], [9, 9]], ISLAND)
    assert "1 inside, 1 outside" in pc.links([[1, 1], [9, 9]], ISLAND).notices[0]
    assert [pc.distances(ports, ISLAND, stay=side)[0, 1] for side in ("outside", "inside")] == [6, 4]
    assert pc.links(ports, ISLAND, stay="outside").paths[0].tolist() == [[0, 1], [0, 0], [4, 0], [4, 1]]
    assert 6 + np.pi / 2 <= pc.distances(ports, ISLAND, stay="outside", clearance=0.5, max_move=1)[0, 1] < 7.62


def test_the_nearest_are_shaped_as_those_of_a_tree():
    sea = pickle.loads(pickle.dumps(pc.Barriers(shapely.box(-9, -9, 9, 9).difference(ISLAND), stay="outside")))
    sites, ports = [shapely.Point(1, 1), None, shapely.Point(20, 0)], [shapely.Point(10, 0), None, shapely.Point(30, 0)]
    lengths, positions = sea.nearest(sites, ports)
    assert lengths.tolist() == [np.inf, np.inf, 10] and positions.tolist() == [-1, -1, 0]
    assert sea.nearest(sites, ports, k=3)[1][2].tolist() == [0, 2, -1]
    assert sea.nearest(sites, ports, k=2, within=9.9)[1].tolist() == [[-1, -1]] * 3
    assert sea.distances(sites, to=ports)[2].tolist() == [10, np.inf, 10]
    lengths, paths = sea.paths(sites, ports)
    assert lengths.tolist() == [np.inf, np.inf, 10] and [len(path) for path in paths] == [0, 0, 2]
    assert sea.distances(np.empty((0, 2)), to=ports).shape == (0, 3)


def test_a_path_across_the_date_line_is_cut_there():
    sea = pc.Barriers(shapely.box(-20, -30, 20, 30), stay="outside", project=True)
    links = sea.links(geopandas.GeoSeries.from_xy([179, -179], [0, 0], crs=4326))
    assert links.lengths == pytest.approx([2 * DEGREE], rel=1e-12)
    assert [part.bounds[::2] for part in links.to_geopandas().geometry[0].geoms] == [(179, 180), (-180, -179)]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: pc.Barriers(ISLAND, stay="sea"), ValueError, "stay must be 'outside', 'inside' or None"),
        (lambda: pc.Barriers(ISLAND.boundary, stay="inside"), ValueError, "stay needs polygons"),
        (lambda: pc.Barriers(ISLAND, max_move=-1), ValueError, "max_move"),
        (lambda: pc.Barriers(ISLAND, clearance="1"), TypeError, "clearance"),
        (lambda: pc.Barriers(ISLAND).nearest([[5, 5]], [[6, 6]], k=0), ValueError, "k must be above 0"),
        (lambda: pc.Barriers(ISLAND).paths([[5, 5]], [[6, 6]] * 2), ValueError, "1 rows?, but ends has 2"),
        (
            lambda: pc.distances(
                [[5, 5]], ISLAND, stay="outside", to=geopandas.GeoSeries.from_xy([1], [1.5], index=["Ulm"])
            ),
            ValueError,
            "1 target is inside the polygons: Ulm.*max_move of 1 would do",
        ),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
