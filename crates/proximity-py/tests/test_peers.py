"""Our answers beside those of libpysal, SciPy, shapely, NetworkX and pyproj."""

import pickle
from itertools import combinations

import geopandas
import networkx
import numpy as np
import proximity_constraints as pc
import pyproj
import pytest
import shapely
from libpysal.graph import Graph
from scipy import interpolate, sparse, spatial

ISLAND = shapely.Polygon([(0.2, 0.2), (0.8, 0.25), (0.5, 0.5), (0.75, 0.8), (0.25, 0.7)])


def pairs(edges):
    return sorted({tuple(sorted(map(int, edge))) for edge in edges})


def areas(points, triangles):
    a, b = (points[triangles[:, k]] - points[triangles[:, 0]] for k in (1, 2))
    return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


@pytest.mark.filterwarnings("ignore:.*numba")
@pytest.mark.parametrize(
    ("ours", "theirs"), [("delaunay", "delaunay"), ("gabriel", "gabriel"), ("rng", "relative_neighborhood")]
)
def test_graphs_are_libpysals(points, ours, theirs):
    expected = pairs(Graph.build_triangulation(points[:80], method=theirs).adjacency.index)
    assert list(map(tuple, pc.build(points[:80], kind=ours).tolist())) == expected
    if ours != "delaunay":
        assert pairs(pc.links(points[:80], kind=ours).to_libpysal().adjacency.index) == expected


def test_sites_at_one_place_have_the_same_weights():
    wells = geopandas.GeoSeries.from_xy([0, 1, -0.0, 2], [0, 0, 0, 0], index=list("abcd"))
    with pytest.warns(pc.ProximityWarning, match="site 'c'"):
        weights = pc.links(wells).to_libpysal()
    assert weights.neighbors == {"a": ("b",), "b": ("a", "c", "d"), "c": ("b",), "d": ("b",)}


def test_the_spanning_tree_is_scipys(points):
    tree = sparse.csgraph.minimum_spanning_tree(spatial.distance_matrix(points, points))
    assert pairs(pc.build(points, kind="mst")) == pairs(zip(*tree.nonzero()))
    assert abs(pc.links(points, kind="mst").to_scipy() - (tree + tree.T)).max() < 1e-15


@pytest.mark.parametrize("kind", ["delaunay", "gabriel", "beta:1.5", "rng", "mst"])
def test_essential_edges_rebuild_the_graph_and_have_reasons(points, kind):
    edges = pc.build(points * [1, 4], kind="mst")
    fewest, reasons = pc.essential(points, edges, kind), pc.reasons(points, edges, kind)
    assert 0 < len(fewest) < len(edges) and list(reasons) == pairs(fewest)
    assert np.array_equal(pc.build(points, fewest, kind), pc.build(points, edges, kind))
    for (a, b), why in reasons.items():
        length = np.linalg.norm(points[a] - points[b])
        if kind == "mst":
            assert np.linalg.norm(points[why[0]] - points[why[1]]) < length
        elif kind != "delaunay":
            assert np.linalg.norm(points[[a, b]] - points[why], axis=1).max() < length


def test_a_triangulation_is_scipys(points):
    ours, theirs = pc.Triangulation(points), spatial.Delaunay(points)
    number = {frozenset(corners): i for i, corners in enumerate(ours.triangles.tolist())}
    mapped = np.array([number[frozenset(corners)] for corners in theirs.simplices.tolist()] + [-1])
    assert len(number) == len(theirs.simplices) and (areas(points, ours.triangles) > 0).all()
    for i, corners, across in zip(mapped, theirs.simplices, mapped[theirs.neighbors]):
        assert dict(zip(ours.triangles[i], ours.neighbours[i])) == dict(zip(corners, across))

    queries, values = np.random.default_rng(2).random((500, 2)) * 1.2 - 0.1, np.sin(9 * points)
    assert np.array_equal(ours.locate(queries), mapped[theirs.find_simplex(queries)])
    assert np.array_equal(ours.nearest(queries), spatial.KDTree(points).query(queries)[1])
    expected = interpolate.LinearNDInterpolator(theirs, values)(queries)
    np.testing.assert_allclose(ours.interpolate(values, queries), expected, atol=1e-12)
    assert ours.locate(points[:1])[0] == np.flatnonzero((ours.triangles == 0).any(axis=1))[0]


def test_cells_and_natural_neighbours_are_shapelys(points):
    def cells(sites):
        return shapely.voronoi_polygons(
            shapely.MultiPoint(sites), extend_to=shapely.box(-9, -9, 9, 9), ordered=True
        ).geoms

    box, triangulation, values = shapely.box(0.1, 0.1, 2, 0.9), pc.Triangulation(points), np.cos(7 * points[:, 0])
    for ours, theirs in zip(triangulation.voronoi(box), cells(points), strict=True):
        assert shapely.Polygon(ours).symmetric_difference(theirs & box).area < 1e-12
    new = cells([(0.4, 0.6), *points])[0]
    expected = sum((cell & new).area * value for cell, value in zip(cells(points), values)) / new.area
    assert triangulation.interpolate(values, [[0.4, 0.6]], "natural")[0] == pytest.approx(expected, abs=1e-9)


def test_distances_and_links_are_those_of_a_visibility_graph_in_networkx(points):
    sites = np.array([point for point in points[:40] if not ISLAND.covers(shapely.Point(point))])
    graph, nodes = networkx.Graph(), [*sites, *ISLAND.exterior.coords[:-1]]
    for a, b in combinations(range(len(nodes)), 2):
        line = shapely.LineString([nodes[a], nodes[b]])
        if line.relate_pattern(ISLAND, "F********"):
            graph.add_edge(a, b, weight=line.length)
    expected = networkx.floyd_warshall_numpy(graph, range(len(nodes)))[: len(sites), : len(sites)]
    np.testing.assert_allclose(pc.distances(sites, ISLAND), expected, rtol=1e-12)

    links, squares = pc.links(sites, ISLAND), expected**2
    every = combinations(range(len(sites)), 2)
    kept = [(a, b) for a, b in every if np.delete(squares[a] + squares[b], [a, b]).min() > squares[a, b]]
    assert list(map(tuple, links.edges.tolist())) == kept
    np.testing.assert_allclose(links.lengths, expected[tuple(links.edges.T)], rtol=1e-12)
    np.testing.assert_allclose(links.to_geopandas().length, links.lengths, rtol=1e-12)
    assert all(np.array_equal(path[[0, -1]], sites[ends]) for path, ends in zip(links.paths, links.edges))


def test_a_mesh_fills_its_polygons_within_its_bounds():
    parts = geopandas.GeoSeries(
        [shapely.box(0, 0, 1, 1) - shapely.box(0.4, 0.4, 0.6, 0.6), None, shapely.box(1, 0, 2, 1)]
    )
    mesh = pc.mesh(parts, min_angle=28, max_area=0.01)
    sizes, corners = areas(mesh.points, mesh.triangles), (mesh.points @ [1, 1j])[mesh.triangles]
    angles = np.angle((np.roll(corners, 1, axis=1) - corners) / (np.roll(corners, -1, axis=1) - corners), deg=True)
    assert 0 < sizes.min() and sizes.max() <= 0.01 and angles.min() >= 28 and set(mesh.regions) == {1, 3}
    for region in (1, 3):
        union = shapely.union_all(shapely.polygons(mesh.points[mesh.triangles[mesh.regions == region]]))
        assert union.symmetric_difference(parts[region - 1]).area < 1e-12


def test_projected_lengths_are_pyprojs_metres():
    sites = geopandas.GeoSeries.from_xy([10, 11, 10.5], [60, 60, 60.3], crs=4326)
    expected = pyproj.Geod(ellps="WGS84").inv(10, 60, 11, 60)[2]
    assert pc.distances(sites, project=True)[0, 1] == pytest.approx(expected, rel=1e-12)
    # In degrees the third site lies within the circle on the other two, but on the ground it does not.
    assert [0, 1] in pc.build(sites, kind="gabriel", project=True).tolist()
    assert [0, 1] not in pc.build(sites.get_coordinates(), kind="gabriel").tolist()
    assert pc.links(sites, project=True).lengths[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("sites", [[[180, 0], [-180, 0], [179, 1]], [[10, 90], [70, 90], [0, 89]]])
def test_sites_at_one_place_on_the_globe_have_the_same_neighbours(sites):
    with pytest.warns(pc.ProximityWarning, match="site 1 is at the place of an earlier one"):
        found = pc.links(sites, project=True)
    assert found.to_libpysal().neighbors == {0: (2,), 1: (2,), 2: (0, 1)}


def test_links_pickled_by_0_2_0_still_convert():
    with pytest.warns(pc.ProximityWarning):
        found = pc.links([[0, 0], [0, 0], [3, 4]])
    del found.__dict__["_firsts"]
    assert pickle.loads(pickle.dumps(found)).to_libpysal().neighbors == {0: (2,), 1: (2,), 2: (0, 1)}
