//! Location and range queries against trying everything.

use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Error, Location, Point};
use fastrand::Rng;
use scenes::Scene;

/// Points at, between and outside those of a scene.
fn probes(scene: &Scene) -> Vec<Point> {
    let rng = &mut Rng::with_seed(scene.points.len() as u64);
    let probe = |_| {
        let [a, b] = [(); 2].map(|()| rng.choice(&scene.points).copied().unwrap_or_default());
        let mut coordinate = |axis: usize| {
            f64::from(a[axis] + b[axis]) / 2.0 + [0.0, 0.0, 0.0, 0.25, -1.0, 9.0][rng.usize(..6)]
        };
        Point::new(coordinate(0), coordinate(1))
    };
    (0..24).map(probe).collect()
}

fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> f64 {
    (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x)
}

/// The points that `holds` accepts, each under its first number.
fn those(cdt: &Cdt, holds: impl Fn(Point) -> bool) -> Vec<usize> {
    let mesh = cdt.mesh();
    let found = mesh.vertices().filter(|&vertex| holds(mesh.point(vertex)));
    let mut found = Vec::from_iter(found.map(|vertex| mesh.index(vertex)));
    found.sort_unstable();
    found
}

#[test]
fn a_point_is_located_where_it_lies_from_any_hint() {
    Scene::check(500, |scene| {
        let cdt = scene.cdt();
        let mesh = cdt.mesh();
        let either_half = |location| match location {
            Location::Edge(edge) => Location::Edge(edge.min(mesh.twin(edge))),
            other => other,
        };
        for p in probes(&scene) {
            let side_of = |edge| side(mesh.segment(edge)[0], mesh.segment(edge)[1], p);
            let is_between = |[a, b]: [Point; 2]| (a < p) == (p < b);
            let vertex = mesh.vertices().find(|&vertex| mesh.point(vertex) == p);
            let edge =
                mesh.edges().find(|&e| side_of(e) == Side::On && is_between(mesh.segment(e)));
            let face = mesh.faces().find(|face| face.half_edges().map(side_of) == [Side::Left; 3]);
            let expected = (vertex.map(Location::Vertex).or(edge.map(Location::Edge)))
                .or(face.map(Location::Face))
                .map_or(Location::Outside, either_half);
            assert_eq!(cdt.locate(p).map(either_half), Ok(expected));
            for hint in 0..cdt.index_count() {
                assert_eq!(cdt.locate_near(p, hint).map(either_half), Ok(expected));
            }
        }
    });
}

#[test]
fn boxes_and_circles_hold_the_points_within_and_on_them() {
    Scene::check(500, |scene| {
        let cdt = scene.cdt();
        for pair in probes(&scene).windows(2) {
            let (a, b) = (pair[0], pair[1]);
            let in_box =
                |p: Point| (p.x - a.x) * (p.x - b.x) <= 0.0 && (p.y - a.y) * (p.y - b.y) <= 0.0;
            assert_eq!(cdt.points_in_box(a, b), Ok(those(&cdt, in_box)));
            let radius = (a.x - b.x).abs();
            let in_circle = |p: Point| p.squared_distance(a) <= radius * radius;
            assert_eq!(cdt.points_in_circle(a, radius), Ok(those(&cdt, in_circle)));
            assert_eq!(cdt.points_in_circle(a, -1.0), Ok(Vec::new()));
        }
    });
}

#[test]
fn crossed_edges_come_in_order() {
    Scene::check(500, |scene| {
        let cdt = scene.cdt();
        let mesh = cdt.mesh();
        for pair in probes(&scene).windows(2) {
            let segment = [pair[0], pair[1]];
            let crossing = |edge| {
                let other = mesh.segment(edge);
                let [along, across] = [other, segment]
                    .map(|line| cross([segment[0], other[0]], line) / cross(segment, other));
                let is_inside = [along, across].iter().all(|&t| 0.0 < t && t < 1.0);
                is_inside.then(|| (along.to_bits(), mesh.edge_indices(edge)))
            };
            let mut expected = Vec::from_iter(mesh.edges().filter_map(crossing));
            expected.sort_unstable();
            let found = cdt.crossed_edges(pair[0], pair[1]).unwrap();
            assert_eq!(
                Vec::from_iter(found.into_iter().map(|edge| mesh.edge_indices(edge))),
                Vec::from_iter(expected.into_iter().map(|it| it.1))
            );
        }
    });
}

#[test]
fn asking_about_a_constraint_foretells_inserting_it() {
    Scene::check(200, |scene| {
        let cdt = scene.cdt();
        for ends in (0..=cdt.index_count()).map(|end| [end / 2, end]) {
            assert_eq!(
                cdt.can_insert_constraint(ends),
                cdt.clone().insert_constraint(ends).is_ok()
            );
        }
    });
    Scene::assert_common("a barred constraint", |cdt| {
        (0..cdt.index_count()).any(|end| !cdt.can_insert_constraint([end / 2, end]))
    });
}

#[test]
fn bad_queries_are_errors() {
    let mut cdt = Cdt::new(&[[0, 0], [1, 0]], &[]).unwrap();
    let (bad, good) = (Point::new(f64::NAN, 0.0), Point::default());
    let errors = [
        cdt.locate(bad).err(),
        cdt.points_in_box(good, bad).err(),
        cdt.points_in_circle(good, f64::INFINITY).err(),
        cdt.crossed_edges(good, bad).err(),
        cdt.insert_point_near(bad, 0).err(),
    ];
    assert!(errors.iter().all(|it| matches!(it, Some(Error::CoordinateOutOfRange { .. }))));
    assert_eq!(cdt.locate_near(good, 2), Err(Error::NoSuchPoint(2)));
    assert_eq!(cdt.insert_point_near(good, 2), Err(Error::NoSuchPoint(2)));
}
