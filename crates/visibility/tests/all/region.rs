//! Views from points that are not vertices, against trying each wall.

use scenes::Scene;
use visibility::cdt_core::Location;
use visibility::cdt_core::predicates::{Side, side};
use visibility::{Cdt, Point, region, seen_from_point};

fn is_blocked(cdt: &Cdt, eye: Point, goal: Point) -> bool {
    let parts = |[a, b]: [Point; 2], [p, q]: [Point; 2]| {
        let sides = [side(a, b, p), side(a, b, q)];
        sides.contains(&Side::Left) && sides.contains(&Side::Right)
    };
    let mut walls = cdt.walls().map(|wall| wall.map(|end| cdt.point(end).unwrap()));
    walls.any(|wall| parts(wall, [eye, goal]) && parts([eye, goal], wall))
}

/// At vertices, on edges and in line with them, and sometimes outside the hull.
fn eyes(scene: &Scene) -> impl Iterator<Item = Point> {
    scene.points.windows(2).take(12).zip([0.0, 0.5, 1.0, -1.0].into_iter().cycle()).map(
        |(ends, t)| {
            let [a, b] = [ends[0], ends[1]].map(Point::from);
            Point::new(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y))
        },
    )
}

#[test]
fn a_point_sees_the_vertices_that_nothing_hides() {
    Scene::check(300, |scene| {
        let (cdt, points) =
            (scene.cdt(), Vec::from_iter(scene.points.iter().map(|&p| Point::from(p))));
        for eye in eyes(&scene) {
            let is_seen = |&index: &usize| {
                let goal = points[index];
                let hides = |&p: &Point| {
                    p != eye
                        && p != goal
                        && side(eye, goal, p) == Side::On
                        && (eye < p) == (p < goal)
                };
                let is_first = goal != eye && !points[..index].contains(&goal);
                is_first && !points.iter().any(hides) && !is_blocked(&cdt, eye, goal)
            };
            assert_eq!(seen_from_point(&cdt, eye), Ok((0..points.len()).filter(is_seen).collect()));
        }
    });
}

#[test]
fn the_region_holds_what_is_seen_and_has_no_false_corner() {
    Scene::check(300, |scene| {
        let cdt = scene.cdt();
        for eye in eyes(&scene) {
            let corners = region(&cdt, eye).unwrap();
            let corner = |i: usize| corners[i % corners.len()];
            // These are in line with no two points of the lattice.
            let goals = scene.points.iter().map(|&p| Point::from(p));
            for goal in goals.map(|p| Point::new(p.x + 0.414_213_562, p.y + 0.271_828_183)) {
                let is_right = |&i: &usize| {
                    let (a, b) = (corner(i), corner(i + 1));
                    (a.y < goal.y) != (b.y < goal.y)
                        && (side(a, b, goal) == Side::Left) == (a.y < b.y)
                };
                let is_seen =
                    cdt.locate(goal) != Ok(Location::Outside) && !is_blocked(&cdt, eye, goal);
                assert_eq!(
                    (0..corners.len()).filter(is_right).count() % 2 == 1,
                    is_seen,
                    "{eye} {goal}"
                );
            }
            for [a, b, c] in (0..corners.len()).map(|i| [i, i + 1, i + 2].map(corner)) {
                let is_given = b == eye || matches!(cdt.locate(b), Ok(Location::Vertex(_)));
                let is_straight = side(a, b, c) == Side::On && (a < b) == (b < c);
                assert!(is_given || !is_straight, "{b}, from {eye}");
            }
        }
    });
    Scene::assert_common("a shadow", |cdt| {
        let corners = cdt.point(0).map(|eye| region(cdt, eye).unwrap()).unwrap_or_default();
        corners.iter().any(|&corner| !matches!(cdt.locate(corner), Ok(Location::Vertex(_))))
    });
}

#[test]
fn a_free_point_makes_no_corner_in_any_direction() {
    let square = [[0, 0], [9, 0], [9, 9], [0, 9]];
    for (free, eye) in [([4, 5], [4, 1]), ([4, 1], [4, 5]), ([5, 4], [1, 4]), ([1, 4], [5, 4])] {
        let cdt = Cdt::new(&[&square[..], &[free]].concat(), &[]).unwrap();
        let mut corners = region(&cdt, eye).unwrap();
        let least = corners.iter().position(|&corner| corner == Point::default()).unwrap();
        corners.rotate_left(least);
        assert_eq!(corners, square.map(Point::from));
    }
}
