"""Lines in, features out."""

import math

import geopandas
import numpy as np
import pandas
import proximity_constraints as pc
import pytest
import shapely


def network(crs=None):
    rng = np.random.default_rng(2)
    lines = [shapely.LineString(rng.random(2) * 4 + np.cumsum(rng.normal(size=(5, 2)) / 2, axis=0)) for _ in range(12)]
    return geopandas.GeoDataFrame(geometry=lines, index=[f"r{i}" for i in range(12)], crs=crs)


@pytest.mark.parametrize("kind", ["delaunay", "gabriel", "beta:1.5", "rng"])
def test_it_agrees_with_the_answer_on_vertex_numbers(kind):
    rivers = network(32633)
    found = pc.essential_lines(rivers, kind)
    points, ends = np.unique(shapely.get_coordinates(found.geometry), axis=0, return_inverse=True)
    edges = np.sort(ends.reshape(-1, 2))
    reasons = pc.reasons(points, edges, kind)
    expected = [
        shapely.Point(points[reasons[edge]]) if edge in reasons else None for edge in map(tuple, edges.tolist())
    ]
    assert found.reason.tolist() == expected and found.essential.tolist() == [it is not None for it in expected]
    assert len(found) > 48 and 0 < found.essential.sum() < len(found) and found.crs == found.reason.crs == rivers.crs
    if beta := {"gabriel": 1, "beta:1.5": 1.5, "rng": 2}.get(kind):
        assert (found.critical_beta < beta).tolist() == found.essential.tolist()


def test_the_pieces_of_a_feature_join_up_from_its_start_to_its_end():
    rivers = network()
    for name, pieces in pc.essential_lines(rivers).groupby("feature"):
        ends, line = shapely.get_coordinates(pieces.geometry).reshape(-1, 2, 2), rivers.geometry[name]
        assert np.array_equal(ends[1:, 0], ends[:-1, 1]) and pieces.length.sum() == pytest.approx(line.length)
        assert (tuple(ends[0, 0]), tuple(ends[-1, 1])) == (line.coords[0], line.coords[-1])


def test_a_shared_border_has_a_row_for_each_side_and_a_point_is_a_witness():
    shapes = [shapely.box(0, 0, 4, 4), None, shapely.box(4, 0, 8, 4), shapely.Point(5, 2)]
    index = pandas.MultiIndex.from_product([["a", "b"], [1, 2]])
    found = pc.essential_lines(geopandas.GeoSeries(shapes, index))
    assert found.feature.tolist() == [("a", 1)] * 4 + [("b", 1)] * 4
    essential = found[found.essential]
    assert essential.feature.tolist() == [("a", 1), ("b", 1)] and essential.critical_beta.tolist() == [0, 0]
    assert set(essential.reason) == {shapes[3]} and pc.essential_lines(shapes).feature.tolist() == [0] * 4 + [2] * 4


def test_the_reason_under_mst_is_the_shorter_edge():
    found = pc.essential_lines(shapely.LineString([(0, 0), (4, 0), (3, 1)]), "mst")
    assert found.reason.tolist() == [shapely.LineString([(0, 0), (3, 1)]), None]
    assert found.critical_beta.tolist() == [0, math.inf]


def test_degrees_are_projected_on_request_and_come_back_as_they_were():
    lines = geopandas.GeoSeries.from_wkt(["LINESTRING (10 60, 12 60)", "LINESTRING (11 60.7, 11 62)"], crs=4326)
    found = pc.essential_lines(lines, project=True)
    assert found.geometry.tolist() == lines.tolist() and not found.essential.any()
    with pytest.warns(pc.ProximityWarning, match="degrees"):
        assert pc.essential_lines(lines).essential.any()


def test_pieces_stay_on_their_own_side_of_the_antimeridian():
    found = pc.essential_lines([shapely.box(179, 0, 180, 1), shapely.box(-180, 0, -179, 2)], project=True)
    assert found.feature.tolist() == [0] * 4 + [1] * 5 and found.length.max() == 2


@pytest.mark.parametrize("nothing", [[], [None], geopandas.GeoSeries([]), shapely.LineString(), shapely.Point(1, 2)])
def test_no_lines_give_no_rows(nothing):
    found = pc.essential_lines(nothing)
    assert len(found) == 0 and list(found) == ["feature", "essential", "reason", "critical_beta", "geometry"]


@pytest.mark.parametrize(
    ("given", "kind", "error", "words"),
    [
        ([[0, 0], [1, 1]], "gabriel", TypeError, "geometries"),
        (shapely.box(0, 0, 1, 1), "mst", ValueError, r"from \(.*\) is on a cycle"),
        (shapely.box(0, 0, 1, 1), "visibility", ValueError, "visibility"),
        (shapely.LineString([(0, 0), (1, math.inf)]), "rng", ValueError, "geometry 0"),
    ],
)
def test_bad_input_is_refused_with_its_cause(given, kind, error, words):
    with pytest.raises(error, match=words):
        pc.essential_lines(given, kind)
