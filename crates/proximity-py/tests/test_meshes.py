"""Graded meshes, snapping, and meshes to and from files."""

import os
import pickle
import subprocess

import geopandas
import numpy as np
import proximity_constraints as pc
import pytest
import shapely

BAY = shapely.box(0, 0, 100, 60)
MOUTH = shapely.LineString([(0, 0), (0, 60)])
BED = "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 100\n-10 -110\n0 -100\n"


def lengths_over(mesh, size):
    corners = mesh.points[mesh.triangles]
    others = np.roll(corners, 1, axis=1)
    middles = (corners + others) / 2
    return np.linalg.norm(corners - others, axis=2) / size(middles[..., 0], middles[..., 1])


def test_a_size_may_be_a_number_a_column_or_a_function():
    halves = geopandas.GeoDataFrame(
        {"h": [1.0, None]}, geometry=[shapely.box(0, 0, 50, 60), shapely.box(50, 0, 100, 60)]
    )

    def graded(x, y):
        return 1 + 0.15 * np.maximum(x - 50, 0)

    cases = [({"size": 3}, lambda x, y: 3), ({"size_at": (halves[:1], 1)}, graded), ({"size_field": "h"}, graded)]
    for keywords, size in cases + [({"size": it}, graded) for it in ("h", halves.h, graded)]:
        mesh = pc.mesh(halves, **keywords)
        ratios = lengths_over(mesh, size)
        assert ((ratios < 0.7) | (ratios > 1.35)).mean() < 0.03 and mesh.quality().mean() > 0.97


def test_a_grid_is_the_commands_and_survives_a_pickle_and_a_file(tmp_path):
    (tmp_path / "bed.asc").write_text(BED)
    (tmp_path / "bay.wkt").write_text(BAY.wkt)
    (tmp_path / "mouth.wkt").write_text(MOUTH.wkt)
    mesh = pc.mesh(BAY, size=9, outline_size=3, elevation=tmp_path / "bed.asc", open=MOUTH, renumber=True)
    assert np.allclose(mesh.heights, -mesh.points @ [1, 0.1])
    assert pickle.loads(pickle.dumps(mesh)).write(tmp_path / "ours.14") == ()
    words = "mesh bay.wkt --size 9 --outline-size 3 --elevation bed.asc --open mouth.wkt --renumber -o its.14"
    subprocess.run([os.environ.get("PROXIMITY", "proximity"), *words.split()], cwd=tmp_path, check=True)
    assert (tmp_path / "ours.14").read_text() == (tmp_path / "its.14").read_text()
    for name in ["a.14", "a.msh", "a.2dm", "a.obj", "a.ele"]:
        pc.read_mesh(tmp_path / "its.14").write(tmp_path / name)
        again = pc.read_mesh(tmp_path / name)
        assert np.array_equal(again.points, mesh.points) and np.array_equal(again.triangles, mesh.triangles)
        assert again.area == pytest.approx(6000) and again.least_angle == pytest.approx(mesh.least_angle)
    pc.mesh(pc.read_mesh(tmp_path / "a.msh"), 33, repair=True).write(tmp_path / "b.14")
    assert "1 = Number of open boundaries" in (tmp_path / "b.14").read_text()


def test_heights_come_from_soundings_or_the_outline():
    soundings = np.array([[-1, -1, -5], [101, -1, -5], [101, 61, -5], [-1, 61, -5]])
    for elevation in [soundings, soundings.tolist(), [soundings], shapely.points(soundings)]:
        assert np.allclose(pc.mesh(BAY, size=20, elevation=elevation).heights, -5)
    frame = pc.mesh(geopandas.GeoSeries([shapely.force_3d(BAY, 2)], crs=32633), size=20).to_geopandas()
    assert frame.crs == 32633 and frame.has_z.all() and frame.area.sum() == pytest.approx(6000)
    assert pc.mesh(BAY).heights is None


def test_a_gap_is_warned_of_and_snapped():
    blocks = [shapely.box(0, 0, 1, 1), shapely.box(1 + 1e-9, 0, 2, 1)]
    with pytest.warns(pc.ProximityWarning, match="snap 1e-8 would close it"):
        assert len(pc.mesh(blocks).points) == 8
    assert len(pc.mesh(blocks, snap=1e-8).points) == 6
    roads = shapely.linestrings([[(0, 0), (4, 0)], [(2, 1e-9), (2, 3)]])
    assert (len(pc.essential_lines(roads)), len(pc.essential_lines(roads, snap=1e-6))) == (2, 3)


def test_walls_that_leave_most_points_out_name_the_hull():
    spots = [[-9, -9], [200, -9], [200, 99], [-9, 99]]
    with pytest.warns(pc.ProximityWarning, match="inside='hull'"):
        pc.mesh(spots, walls=BAY)
    assert pc.mesh(spots, walls=BAY, inside="hull").area == 209 * 108


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"size": 0}, ValueError, "above 0"),
        ({"size": lambda x, y: x - 50}, ValueError, "above 0"),
        ({"size": lambda x, y: 1 // 0}, ZeroDivisionError, "zero"),
        ({"size": "h"}, ValueError, "no feature"),
        ({"size": [1, 2]}, ValueError, "one value for each"),
        ({"size_at": MOUTH}, TypeError, "pair"),
        ({"size": 1, "grade": -1}, ValueError, "grade"),
        ({"resample": True}, ValueError, "needs a size"),
        ({"snap": -1}, ValueError, "snap"),
        ({"elevation": MOUTH}, ValueError, "height"),
    ],
)
def test_a_bad_keyword_is_named(keywords, error, cause):
    with pytest.raises(error, match=cause):
        pc.mesh(BAY, **keywords)


def test_a_weir_and_the_regions_of_a_map_are_read_back(tmp_path):
    nodes = "1 0 0 5\n2 1 0 5\n3 1 1 5\n4 0 1 5\n"
    lists = "0\n0\n2\n6\n2 3\n2 1.5 0.75\n1 1.5 0.75\n4 0\n1\n4\n3\n2\n"
    (tmp_path / "in.14").write_text(f"weir\n2 4\n{nodes}1 3 1 2 3\n2 3 1 3 4\n{lists}")
    grid = pickle.loads(pickle.dumps(pc.read_mesh(tmp_path / "in.14")))
    for mesh in [grid, pc.mesh(grid, 20, repair=True)]:
        mesh.write(tmp_path / "out.14")
        assert (tmp_path / "out.14").read_text().count("1.5 0.75") == 2
    pc.mesh([BAY, shapely.box(100, 0, 200, 60)]).write(tmp_path / "a.geojson")
    assert sorted(pc.read_mesh(tmp_path / "a.geojson").regions) == [1, 1, 2, 2]


def test_barriers_are_snapped_and_sites_are_not():
    dam, sites = [shapely.box(3, -9, 5, 0.99), shapely.box(3, 1.01, 5, 99)], [[0, 1], [8, 1]]
    round_it = 2 + 2 * np.hypot(3, 10)
    assert pc.links(sites, dam).lengths[0] == 8 and pc.links(sites, dam, snap=0.1).lengths[0] == pytest.approx(round_it)
    sea = pickle.loads(pickle.dumps(pc.Barriers(dam, stay="outside", snap=0.1)))
    assert sea.distances(sites)[0, 1] == pc.distances(sites, dam, snap=0.1)[0, 1] == pytest.approx(round_it)
