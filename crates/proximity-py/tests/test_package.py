"""The examples, the pictures, packing, threads and the command."""

import doctest
import importlib
import multiprocessing
import pickle
import pkgutil
import subprocess
import sys
import threading
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import proximity_constraints as pc
import pytest
import shapely
from matplotlib.figure import Figure


def test_the_examples_run():
    names = [module.name for module in pkgutil.iter_modules(pc.__path__, "proximity_constraints.")]
    results = [doctest.testmod(importlib.import_module(name)) for name in [pc.__name__, *names]]
    results.append(doctest.testfile(str(Path(__file__).parent.parent / "README.md"), module_relative=False))
    assert sum(it.failed for it in results) == 0 and sum(it.attempted for it in results) > 30


def test_it_needs_only_numpy_and_ships_its_types():
    script = (
        "import sys, proximity_constraints as pc; pc.links([[0, 0], [1, 1]])._repr_svg_(); pc.mesh([[0, 0], [1, 0], [0, 1]]);"
        "print({'shapely', 'pandas', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
    assert all((Path(pc.__file__).parent / name).exists() for name in ("py.typed", "_native.pyi"))


def test_each_result_is_a_picture_and_pickles():
    square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    results = [
        (pc.links([[0, 0], [8, 0]], shapely.LineString([(4, -9), (4, 3)])), 3),
        (pc.mesh(square), 5),
        (pc.Triangulation(square), 5),
        (pc.unpack(pc.pack(square, [[0, 1, 2, 3]])), 4),
    ]
    for result, lines in results:
        ax = pickle.loads(pickle.dumps(result)).plot(Figure().subplots(), color="red", linewidth=2)
        assert sum(len(it.get_segments()) for it in ax.collections if hasattr(it, "get_segments")) == lines
        assert ax.get_xlim()[1] >= 1 and ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    assert len(pc.plot(square, pc.build(square), Figure().subplots()).collections[0].get_segments()) == 5


def test_edges_are_plotted_above_the_dots_of_every_call(points):
    ax = pc.plot(points, pc.build(points), Figure().subplots())
    graph, dots, few, more_dots = pc.plot(points, [[0, 1]], ax, color="red").collections
    assert max(dots.zorder, more_dots.zorder) < min(graph.zorder, few.zorder)
    assert few.get_linewidth()[0] > graph.get_linewidth()[0]


def test_help_describes_each_attribute_of_each_result():
    square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    results = [pc.links(square), pc.mesh(square), pc.Triangulation(square), pc.unpack(pc.pack(square))]
    for result in [*results, pc.tin([[0, 1], [2, 3]], 1), pc.Barriers(shapely.box(0, 0, 1, 1))]:
        kind = type(result)
        for name in (it for it in dir(result) if not it.startswith("_")):
            member = getattr(kind, name, None)
            has_own = (callable(member) or hasattr(member, "__get__")) and member.__doc__
            assert has_own or f" {name}: " in kind.__doc__, (kind, name)


def test_packing_keeps_every_bit_and_every_order(points):
    terrain = np.column_stack([points, np.where(points[:, 0] > 0.9, np.nan, points[:, 1])])
    faces = np.random.default_rng(3).permutation(pc.Triangulation(points).triangles)[:, [1, 2, 0]]
    packed = pc.pack(terrain, faces, [[5, 2]])
    back = pc.unpack(bytearray(packed))
    assert back.points.tobytes() == terrain.tobytes() and np.array_equal(back.faces, faces)
    assert back.edges.tolist() == [[5, 2]] and len(pc.pack(terrain, faces, renumber=True)) < len(packed)
    mixed = [[0, 1, 2], [3, 2, 1, 4]]
    assert [face.tolist() for face in pc.unpack(pc.pack(points, mixed)).faces] == mixed


def test_a_long_call_lets_other_threads_run():
    points, has_returned, was_running = np.random.default_rng(4).random((100_000, 2)), [], []
    starts = threading.Event()

    def watch():
        starts.wait()
        was_running.append(not has_returned)

    # With so long an interval, the lock changes hands only where it is given up.
    edges, interval = np.empty((0, 2), np.uintp), sys.getswitchinterval()
    sys.setswitchinterval(100)
    try:
        watcher = threading.Thread(target=watch)
        watcher.start()
        starts.set()
        has_returned.append(pc._native.graph((points, edges), "gabriel", False, False))
        watcher.join()
    finally:
        sys.setswitchinterval(interval)
    assert was_running == [True]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_has_threads_of_its_own(points):
    expected = pc.build(points)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(pc.build, [points]).get(120), expected)


def test_the_command_comes_with_it(tmp_path):
    def run(*words):
        program = Path(sys.executable).with_name("proximity")
        return subprocess.run([program, *words], cwd=tmp_path, capture_output=True, text=True, check=False)

    (tmp_path / "a.pxc").write_bytes(pc.pack([[0, 0, 1], [1, 0, 2], [0, 1, 3]], [[1, 2, 0]]))
    assert run("unpack", "a.pxc", "--to", "obj").stdout.endswith("v 0 1 3\nf 2 3 1\n")
    assert run("--version").stdout == f"proximity {pc.__version__}\n"
    assert [run("build", "missing.csv").returncode, run("--nonsense").returncode] == [1, 2]
