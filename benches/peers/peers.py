"""Times one Python peer. Usage: peers.py PEER FILE

Prints seconds, a count, a digest and the peak of memory, as src/runners/mod.rs does.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def memory(key: str) -> int:
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return sum(1024 * int(line.split()[1]) for line in lines if line.startswith(key))


def report(work: Callable[[], Any], pairs_of: Callable[[Any], Any]) -> None:
    """Times `work` alone; `pairs_of` may give an edge more than once."""
    resident, start = memory("VmRSS:"), time.perf_counter()
    result = work()
    seconds, peak = time.perf_counter() - start, memory("VmHWM:") - resident
    pairs = np.asarray(pairs_of(result), dtype=np.uint64).reshape(-1, 2)
    keys = np.unique(pairs.min(axis=1) << np.uint64(32) | pairs.max(axis=1))
    print(seconds, len(keys), (keys * (keys >> np.uint64(13))).sum(), peak)


def sides(triangles: Array) -> Array:
    return np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2)


def time_triangle(points: Array, edges: Array) -> None:
    import triangle

    given = {"vertices": points} | ({"segments": edges} if len(edges) else {})
    switches = "pcQ" if len(edges) else "Q"
    report(lambda: triangle.triangulate(given, switches), lambda mesh: sides(mesh["triangles"]))


def time_triangle_mesh(points: Array, edges: Array, numbers: list[float]) -> None:
    """Takes and prints what `mesh` does in src/runners/meshes.rs."""
    import triangle

    angle, area, total, *holes = numbers
    given = {"vertices": points, "segments": edges} | ({"holes": np.reshape(holes, (-1, 2))} if holes else {})
    switches = f"pQq{angle}" + (f"a{area:.30f}" if np.isfinite(area) else "")
    resident, start = memory("VmRSS:"), time.perf_counter()
    mesh = triangle.triangulate(given, switches)
    seconds, peak = time.perf_counter() - start, memory("VmHWM:") - resident
    corners = (mesh["vertices"] @ [1, 1j])[mesh["triangles"]]
    turns = (np.roll(corners, 1, axis=1) - corners) * (np.roll(corners, -1, axis=1) - corners).conj()
    areas = turns[:, 0].imag / 2
    if areas.max() > area * 1.000001 or abs(areas.sum() - total) > 1e-9 * total:
        sys.exit("the triangles are too large, or cover another area")
    print(seconds, len(np.unique(mesh["triangles"])), (np.angle(turns, deg=True).min(axis=1) < angle).sum(), peak)


def rings_of(edges: Array) -> list[list[int]]:
    """The positions of directed edges, joined end to start."""
    leaving, rings = {int(start): at for at, start in enumerate(edges[:, 0])}, []
    while leaving:
        rings.append([leaving.popitem()[1]])
        while int(edges[rings[-1][-1], 1]) in leaving:
            rings[-1].append(leaving.pop(int(edges[rings[-1][-1], 1])))
    return rings


def time_gmsh(points: Array, edges: Array, words: list[str]) -> None:
    """Takes and prints what `mesh` does in src/runners/graded.rs. The inside must be one piece."""
    import gmsh

    source, (size, grade, most), first = words[0], map(float, words[1:4]), int(words[4])
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    for option in ["ExtendFromBoundary", "FromPoints", "FromCurvature"]:
        gmsh.option.setNumber(f"Mesh.MeshSize{option}", 0)
    gmsh.option.setNumber("Mesh.MeshSizeMax", most)
    shapes, field = gmsh.model.geo, gmsh.model.mesh.field
    corners = [shapes.addPoint(x, y, 0) for x, y in points]
    lines = [shapes.addLine(corners[a], corners[b]) for a, b in edges]
    rings = sorted(rings_of(edges), key=lambda ring: -np.ptp(points[edges[ring, 0], 0]))
    shapes.addPlaneSurface([shapes.addCurveLoop([lines[at] for at in ring]) for ring in rings])
    shapes.synchronize()
    if source == "shore":
        field.add("Distance", 2)
        field.setNumbers(2, "CurvesList", lines[first:])
        field.setNumber(2, "Sampling", 20)
    distance = {"point": "Sqrt((x - 0.5)^2 + (y - 0.5)^2)", "side": "y", "shore": "F2"}[source]
    field.add("MathEval", 1)
    field.setString(1, "F", f"{size} + {grade} * {distance}")
    field.setAsBackgroundMesh(1)
    start = time.perf_counter()
    gmsh.model.mesh.generate(2)
    seconds, (tags, coordinates, _) = time.perf_counter() - start, gmsh.model.mesh.getNodes()
    places = np.zeros(int(tags.max()) + 1, complex)
    places[tags] = coordinates.reshape(-1, 3) @ [1, 1j, 0]
    triangles = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3).astype(np.intp)
    ways = np.roll(places[triangles], 1, axis=1) - places[triangles]
    squares = np.abs(ways) ** 2
    quality = 12**0.5 * np.abs((ways[:, 0] * ways[:, 1].conj()).imag) / squares.sum(axis=1)
    obtuse = 2 * squares.max(axis=1) > squares.sum(axis=1)
    most_edges = np.bincount(triangles.ravel())[len(points) + 1 :].max()
    print(seconds, len(tags), (int(1e5 * quality.mean()) * 10**6 + int(1e5 * obtuse.mean())) * 100 + most_edges, 0)


def time_scipy(points: Array, _: Array) -> None:
    from scipy import sparse, spatial
    from scipy.sparse import csgraph

    def tree() -> Any:
        starts, heads = spatial.Delaunay(points).vertex_neighbor_vertices
        lengths = np.linalg.norm(points.repeat(np.diff(starts), axis=0) - points[heads], axis=1)
        return csgraph.minimum_spanning_tree(sparse.triu(sparse.csr_array((lengths, heads, starts))))

    report(tree, lambda found: np.transpose(found.nonzero()))


def time_quitefastmst(points: Array, _: Array) -> None:
    """It takes its count of threads from OMP_NUM_THREADS."""
    import quitefastmst

    report(lambda: quitefastmst.mst_euclid(points), lambda tree: tree[1])


def time_libpysal(points: Array, _: Array) -> None:
    from libpysal.graph import Graph

    def gabriel(some: Array) -> Any:
        return Graph.build_triangulation(some, method="gabriel")

    gabriel(points[:100])  # The first call compiles.
    report(lambda: gabriel(points), lambda graph: np.transpose(graph.sparse.nonzero()))


def time_pyvisgraph(points: Array, _: Array) -> None:
    import pyvisgraph

    ring = [pyvisgraph.Point(x, y) for x, y in points]
    report(lambda: pyvisgraph.VisGraph().build([ring], status=False), lambda _: [])


def time_package(points: Array, edges: Array, kind: str) -> None:
    """Not a peer, but our own Python package."""
    import proximity_constraints as pc

    report(lambda: pc.build(points, edges, kind), lambda graph: graph)


def draco_bytes(points: Array, faces: Array) -> int:
    """The size of a mesh of whole numbers, kept exactly."""
    import DracoPy

    bits = int(np.ptp(points, axis=0).max()).bit_length()
    packed = DracoPy.encode(
        points,
        faces,
        compression_level=10,
        quantization_bits=bits,
        quantization_range=2**bits - 1,
        quantization_origin=points.min(axis=0).tolist(),
    )
    if not np.array_equal(np.unique(DracoPy.decode(packed).points, axis=0), np.unique(points, axis=0)):
        sys.exit("Draco did not keep the points")
    return len(packed)


def size_draco(path: Path) -> None:
    """Prints, as the count, Draco's bytes for an OFF mesh."""
    lines = path.read_text().splitlines()
    count = int(lines[1].split()[0])
    points = np.loadtxt(lines[2 : 2 + count])
    print(0, draco_bytes(points, np.loadtxt(lines[2 + count :], dtype=np.uint32)[:, 1:]), 0, 0)


def time_delatin(path: Path, columns: int, error: float) -> None:
    """Takes and prints what `tin` does in src/runners/terrains.rs. Draco packs the mesh, if its heights are whole."""
    from pydelatin import Delatin

    heights = np.fromfile(path, "<f4").reshape(-1, columns)
    start = time.perf_counter()
    mesh = Delatin(heights, max_error=error)
    points, faces = mesh.vertices, mesh.triangles
    seconds = time.perf_counter() - start
    is_whole = (heights == heights.round()).all()
    print(seconds, len(points), draco_bytes(points.astype(np.float64), faces) if is_whole else 0, 0)


def time_track(land: Path) -> None:
    """10,000 legs of a rough track along Norway, of which some fixes are on land."""
    import proximity_constraints as pc
    import shapely

    sea = pc.Barriers(shapely.from_geojson(land.read_text()), stay="outside", max_move=np.inf, project=True)
    course = np.array([[7, 57.9], [4.9, 59.5], [4.9, 62], [10, 64.5], [13.5, 67], [15, 69], [25, 71.1], [31, 70.4]])
    fixes = np.column_stack([np.interp(np.linspace(0, 7, 10_001), range(8), axis) for axis in course.T])
    fixes += np.random.default_rng(0).normal(0, 0.1, fixes.shape)
    report(lambda: sea.paths(fixes[:-1], fixes[1:]), lambda found: np.argwhere(np.isfinite(found[0])[:, None]))


def main(peer: str, path: Path) -> None:
    if peer == "draco":
        return size_draco(path)
    if peer.startswith("delatin "):
        return time_delatin(path, int(peer.split()[1]), float(peer.split()[2]))
    if peer == "package track":
        return time_track(path)
    count = int(np.fromfile(path, "<u8", count=1)[0])
    points = np.fromfile(path, "<f8", count=2 * count, offset=16).reshape(-1, 2)
    edges = np.fromfile(path, "<i4", offset=16 + 16 * count).reshape(-1, 2)
    if peer.startswith("triangle "):
        return time_triangle_mesh(points, edges, [float(word) for word in peer.split()[1:]])
    if peer.startswith("gmsh "):
        return time_gmsh(points, edges, peer.split()[1:])
    if peer.startswith("package "):
        return time_package(points, edges, peer.split()[1])
    runners = {
        "triangle": time_triangle,
        "scipy": time_scipy,
        "quitefastmst": time_quitefastmst,
        "libpysal": time_libpysal,
        "pyvisgraph": time_pyvisgraph,
    }
    return runners[peer](points, edges)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
