//! Regions, the nearest point, and the edits that refinement is made of.

use cdt_core::predicates::compare_lengths;
use cdt_core::{Cdt, ConflictZone, Error, Location, Obstacle, Point, Regions};
use scenes::Scene;

/// A square with a smaller one in it, and a point outside both.
fn nested() -> (Cdt, [[usize; 2]; 8]) {
    let points = [[0, 0], [8, 0], [8, 8], [0, 8], [2, 2], [6, 2], [6, 6], [2, 6], [20, 4]];
    let sides = [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4]];
    (Cdt::new(&points, &sides).unwrap(), sides)
}

/// In the ring, in the middle, and outside.
fn samples(cdt: &Cdt, regions: Result<Regions, Error>) -> Result<[Option<usize>; 3], Error> {
    let regions = regions?;
    Ok([[4.1, 0.5], [4.1, 3.5], [9.0, 4.0]].map(|at| match cdt.locate(at) {
        Ok(Location::Face(face)) => regions.get(face),
        other => panic!("{other:?}"),
    }))
}

#[test]
fn seeds_mark_holes_and_regions() {
    let (cdt, _) = nested();
    let seeded = |holes: &[[i32; 2]], seeds: &[_]| {
        samples(&cdt, Regions::by_seeds(&cdt, |_| true, holes, seeds))
    };
    assert_eq!(seeded(&[], &[]), Ok([Some(0), Some(0), None]));
    assert_eq!(seeded(&[[4, 4]], &[[4, 4], [1, 1], [7, 1]]), Ok([Some(3), None, None]));
    assert_eq!(seeded(&[[9, 4]], &[]), Err(Error::SeedOutside(0)));
    assert_eq!(seeded(&[[4, 4]], &[[-5, 0]]), Err(Error::SeedOutside(1)));
    assert_eq!(seeded(&[], &[[4, 2]]), Err(Error::SeedOnWall(0)));
    let outer_alone = Regions::by_seeds(&cdt, |constraint| constraint < 4, &[], &[[4, 2]]);
    assert_eq!(samples(&cdt, outer_alone), Ok([Some(1), Some(1), None]));
}

#[test]
fn the_first_polygon_that_holds_a_triangle_is_its_region() {
    let (cdt, sides) = nested();
    let (outer, inner) = sides.split_at(4);
    let of = |polygons: &[&[[usize; 2]]]| {
        samples(&cdt, Regions::by_polygons(&cdt, polygons.iter().map(|it| it.to_vec())))
    };
    assert_eq!(of(&[&sides]), Ok([Some(0), None, None]));
    assert_eq!(of(&[outer, inner]), Ok([Some(0), Some(0), None]));
    assert_eq!(of(&[inner, outer]), Ok([Some(1), Some(0), None]));
    assert_eq!(of(&[outer, &inner[1..]]), Err(Error::OpenPolygon(1)));
    assert_eq!(of(&[&[[0, 1], [1, 8], [8, 0]]]), Err(Error::NoSuchConstraint([1, 8])));
    assert_eq!(samples(&cdt, Ok(Regions::by_depth(&cdt))), Ok([Some(1), None, None]));
}

fn queries() -> impl Iterator<Item = Point> {
    (0..150).map(|i| Point::new(f64::from(i % 15) - 1.5, f64::from(i / 15) * 1.5 - 1.0))
}

#[test]
fn the_nearest_point_is_found_behind_walls() {
    Scene::check(500, |scene| {
        let cdt = scene.cdt();
        for query in queries() {
            let point = |&index: &usize| Point::from(scene.points[index]);
            let order = |a: &usize, b: &usize| {
                compare_lengths([query, point(a)], [query, point(b)])
                    .then(scene.points[*a].cmp(&scene.points[*b]))
            };
            assert_eq!(cdt.nearest(query), Ok((0..scene.points.len()).min_by(order)));
        }
    });
}

#[test]
fn a_zone_inserts_as_a_point_does_and_keeps_other_handles() {
    Scene::check(300, |scene| {
        let (mut cdt, mut plain, mut zone) = (scene.cdt(), scene.cdt(), ConflictZone::default());
        for (turn, point) in queries().enumerate() {
            let before =
                Vec::from_iter(cdt.mesh().faces().map(|face| (face, cdt.mesh().corners(face))));
            let Some(&(start, _)) = before.get(turn % before.len().max(1)) else { return };
            match zone.find(&cdt, point, start.half_edges()[turn % 3]) {
                Ok(()) => {
                    let replaced = zone.faces().to_vec();
                    let vertex = cdt.insert_zone(&mut zone).unwrap();
                    assert_eq!(plain.insert_point(point), Ok(cdt.mesh().index(vertex)));
                    let mut kept = before.iter().filter(|it| !replaced.contains(&it.0));
                    assert!(kept.all(|&(face, corners)| cdt.mesh().corners(face) == corners));
                }
                Err(Obstacle::Edge(edge)) => {
                    assert!(
                        cdt.mesh().is_wall(edge)
                            || cdt.mesh().face(cdt.mesh().twin(edge)).is_none()
                    );
                }
                Err(other) => assert_eq!(
                    Ok(other),
                    cdt.locate(point).map(|it| match it {
                        Location::Vertex(vertex) => Obstacle::Vertex(vertex),
                        _ => Obstacle::OutOfRange,
                    })
                ),
            }
        }
        assert_eq!(cdt.validate(), Ok(()));
        assert_eq!(cdt.mesh().sorted_edges(|_| true), plain.mesh().sorted_edges(|_| true));
    });
}

#[test]
fn walls_split_at_rounded_points_and_other_handles_stay() {
    Scene::check(500, |scene| {
        let (mut cdt, mut splits) = (scene.cdt(), 0);
        for turn in 0..30 {
            let mesh = cdt.mesh();
            let walls = Vec::from_iter(mesh.edges().filter(|&edge| mesh.is_wall(edge)));
            let Some(&wall) = walls.get(7 * turn % walls.len().max(1)) else { return };
            let before = Vec::from_iter(mesh.faces().map(|face| (face, mesh.corners(face))));
            let vertex = cdt.split_wall(wall, 0.37).unwrap();
            let is_new = |face| vertex.is_some_and(|it| cdt.mesh().corners(face).contains(&it));
            assert!(
                cdt.mesh()
                    .faces()
                    .all(|it| is_new(it) || before.contains(&(it, cdt.mesh().corners(it))))
            );
            assert_eq!(cdt.validate(), Ok(()));
            splits += usize::from(vertex.is_some());
        }
        assert!(splits > 0);
    });
}

#[test]
fn a_batch_locates_as_single_calls_do() {
    Scene::check(200, |scene| {
        let (cdt, queries) = (scene.cdt(), Vec::from_iter(queries()));
        let name = |location| match location {
            Location::Edge(edge) => Some(Location::Edge(edge.min(cdt.mesh().twin(edge)))),
            other => Some(other),
        };
        let singly = Vec::from_iter(queries.iter().map(|&it| name(cdt.locate(it).unwrap())));
        assert_eq!(
            cdt.locate_each(&queries, |(): &mut (), _, location| name(location)),
            Ok(singly)
        );
    });
}
