"""Warnings, the words of errors, and Ctrl-C."""

import signal
import subprocess
import sys

import geopandas
import numpy as np
import pandas
import proximity_constraints as pc
import pytest
import shapely

NORWAY = [[5.3, 60.4], [10.7, 59.9], [10.4, 63.4]]


def test_the_users_words_stay_as_they_are_in_an_error():
    with pytest.raises(ValueError, match='"constraint --project" is not a kind'):
        pc.build([[0, 0]], kind="constraint --project")
    with pytest.raises(ValueError, match="^edges 0 and 1 cross$"):
        pc.build([[0, 0], [2, 2], [0, 2], [2, 0]], [[0, 1], [2, 3]])


def test_a_site_that_is_cut_off_goes_by_its_name_whatever_that_says():
    names = ["a", "b", "0 blocks nothing: constraint 1"]
    sites = geopandas.GeoSeries(shapely.points([[0, 0], [9, 0], [4, 0]]), names)
    assert pc.links(sites, shapely.box(3, -1, 5, 1)).notices[-1].endswith(f"barriers cut off {names[2]}")


@pytest.mark.parametrize("call", [pc.links, pc.distances, pc.mesh])
def test_a_call_that_measures_warns_once_of_points_that_look_like_degrees(call):
    with pytest.warns(pc.ProximityWarning, match="look like degrees, up to latitude 63") as warnings:
        call(NORWAY)
    assert len(warnings) == 1 and "--" not in str(warnings[0].message)
    call(geopandas.GeoSeries(shapely.points(NORWAY), crs=32633))


INTERRUPTED = """
import os, signal, threading
import numpy as np, shapely
import proximity_constraints as pc

points = np.random.default_rng(1).random((9000, 2))
# A job in the background starts with this signal ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {}
except KeyboardInterrupt:
    print("interrupted", pc.build([[0, 0], [1, 1]]).tolist())
"""


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="a process cannot send itself Ctrl-C here")
@pytest.mark.parametrize(
    "call",
    [
        "pc.mesh(shapely.box(0, 0, 1, 1), max_area=2e-8)",
        "pc.links(np.arange(2e6).reshape(-1, 2))",
        "pc.distances(points, shapely.MultiPoint(points[:900] + 1e-3).buffer(2e-4, quad_segs=2))",
    ],
)
def test_ctrl_c_stops_the_work_so_that_the_next_call_has_the_threads(call):
    # With one thread, the second call can run only once the first has stopped, and that could take hours.
    script = "import os; os.environ['RAYON_NUM_THREADS'] = '1'" + INTERRUPTED.format(call)
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, timeout=120)
    assert (done.stdout, done.stderr) == ("interrupted [[0, 1]]\n", "")


def test_a_matrix_of_several_blocks_has_each_row_in_its_place():
    points = np.column_stack([np.arange(1100.0) ** 2, np.zeros(1100)])
    assert (pc.distances(points) == np.abs(points[:, :1] - points[:, 0])).all()


def test_a_row_with_no_geometry_is_a_site_with_no_links():
    places = [shapely.MultiPoint([(0, 0)]), None, shapely.Point(3, 4), shapely.Point(), shapely.Point(9, 9)]
    sites = geopandas.GeoSeries(places, index=pandas.MultiIndex.from_product([["a"], range(5)]))
    found = pc.links(sites, shapely.box(8, 8, 10, 10))
    assert found.edges.tolist() == [[0, 2]] and found.lengths.tolist() == [5]
    assert found.notices[1].endswith("cut off ('a', 4)") and "skipped 2 rows" in found.notices[2]
    weights = found.to_libpysal()
    assert weights.isolates.tolist() == [("a", 1), ("a", 3), ("a", 4)]
    assert weights.sparse.toarray().tolist() == (found.to_scipy().toarray() / 5).tolist()
    assert "<svg" in found._repr_svg_()
    assert pc.distances(places[:3]).tolist() == [[0, np.inf, 5], [np.inf, 0, np.inf], [5, np.inf, 0]]
