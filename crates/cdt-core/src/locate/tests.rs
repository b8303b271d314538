//! The indexes against brute force, and the steps that they take.

use super::nearest::is_nearer;
use super::{Hierarchy, Location, Trapezoids};
use crate::{Cdt, Point};
use alloc::vec::Vec;
use core::f64::consts::TAU;
use fastrand::Rng;

/// Lines that are upright, level and at odd angles, a circle, and a wheel. All are within 1 of the origin.
fn thin_shapes(count: usize) -> [Vec<Point>; 5] {
    let lines = |place: fn(f64, f64) -> [f64; 2]| {
        let point = |i: usize| place((i % 4) as f64 / 4.0, i as f64 / count as f64).into();
        Vec::from_iter((0..count).map(point))
    };
    let circle = lines(|_, along| [(TAU * along).cos(), (TAU * along).sin()]);
    [
        lines(|line, along| [line, along]),
        lines(|line, along| [along, line]),
        lines(|line, along| [along - 0.5, line * (0.2 + along) - 0.3 * along]),
        [&circle[..], &[Point::default()]].concat(),
        circle,
    ]
}

fn anywhere(rng: &mut Rng) -> Point {
    Point::new(2.2 * rng.f64() - 1.1, 2.2 * rng.f64() - 1.1)
}

#[test]
fn walks_among_thin_triangles_become_short_and_find_the_same() {
    let rng = &mut Rng::with_seed(1);
    for points in thin_shapes(20_000) {
        let cdt = Cdt::new(&points, &[]).unwrap();
        cdt.trapezoids.charge(usize::MAX / 2, 1, || Trapezoids::new(&cdt.mesh));
        let mut all_steps = 0;
        for _ in 0..300 {
            let (goal, mut steps) = (anywhere(rng), 0);
            for goal in [points[rng.usize(..points.len())], goal] {
                let start = cdt.mesh.edge_beside(cdt.landmarks.near(&cdt.mesh, goal).unwrap());
                let plain = cdt.mesh.walk(start.unwrap(), goal, &mut 0, usize::MAX).unwrap();
                steps = 0;
                assert_eq!(cdt.publish(cdt.find_counting(goal, &mut steps)), cdt.publish(plain));
            }
            all_steps += steps;
        }
        assert!(all_steps < 300 * 40, "{all_steps} steps");
    }
}

#[test]
fn long_searches_build_the_indexes_and_edits_do_not_mislead_them() {
    let rng = &mut Rng::with_seed(2);
    let mut points = thin_shapes(8000)[2].clone();
    let mut cdt = Cdt::new(&points, &[]).unwrap();
    for _ in 0..20_000 {
        cdt.locate(anywhere(rng)).and(cdt.nearest(anywhere(rng))).unwrap();
    }
    assert!(cdt.trapezoids.get().is_some() && cdt.hierarchy.get().is_some());
    for _ in 0..9 {
        for _ in 0..200 {
            let goal = anywhere(rng);
            let nearest =
                points.iter().copied().reduce(|a, b| if is_nearer(goal, b, a) { b } else { a });
            assert_eq!(cdt.nearest(goal).unwrap().and_then(|it| cdt.point(it)), nearest);
            let is_in = |face: crate::FaceId| {
                face.half_edges()
                    .iter()
                    .all(|&it| cdt.mesh.side_of(it, goal) == crate::predicates::Side::Left)
            };
            match cdt.locate(goal).unwrap() {
                Location::Face(face) => assert!(is_in(face)),
                other => assert!(other == Location::Outside && !cdt.mesh.faces().any(is_in)),
            }
        }
        for _ in 0..points.len() * 2 / 3 {
            let gone = points.swap_remove(rng.usize(..points.len()));
            let Ok(Location::Vertex(vertex)) = cdt.locate(gone) else { panic!("{gone} is lost") };
            cdt.remove_point(cdt.mesh.index(vertex)).unwrap();
        }
        points.push(anywhere(rng));
        cdt.insert_point(points[points.len() - 1]).unwrap();
    }
}

#[test]
fn the_hierarchy_finds_the_least_of_the_nearest_round_a_hub() {
    // Whole points on a circle, and on two lines that are tangent to many circles through the hub.
    let radius = 5 * 13 * 17 * 29_i64;
    let on_circle = (-radius..=radius).flat_map(|x| {
        let y = (radius * radius - x * x).isqrt();
        (x * x + y * y == radius * radius).then_some([[x, y], [x, -y]]).into_iter().flatten()
    });
    let circle = Vec::from_iter(on_circle.map(|[x, y]| Point::new(x as f64, y as f64)));
    let lines = Vec::from_iter((-100..100).flat_map(|x| [[x, 300], [x, -300]]).map(Point::from));
    // Once a point of the circle is drawn in, it is a hub. On the circle itself, ties make one.
    let half = Vec::from_iter(circle.iter().copied().filter(|it| it.x > 0.0));
    let rim = Point::new(-radius as f64, 0.0);
    let rng = &mut Rng::with_seed(3);
    for (others, hub) in
        [(&circle, [0, 0].into()), (&lines, [3, 1].into()), (&half, rim), (&half, [9, 9].into())]
    {
        for turn in
            [|p: Point| p, |p: Point| Point::new(-p.x, p.y), |p: Point| Point::new(p.y, p.x)]
        {
            let points =
                Vec::from_iter(others.iter().chain([&hub]).map(|&it| turn(it).canonical()));
            let cdt = Cdt::new(&points, &[[0, points.len() - 1]]).unwrap();
            let hierarchy = Hierarchy::new(&cdt.mesh, false);
            let halfway =
                points.iter().map(|p| [(p.x + turn(hub).x) / 2.0, (p.y + turn(hub).y) / 2.0]);
            let random =
                (0..2000).map(|i| [0; 2].map(|_| (rng.i64(-radius..radius) >> (i % 16)) as f64));
            for goal in halfway.chain(random).chain([[0.0; 2]]).map(Point::from) {
                let nearest =
                    points.iter().copied().reduce(|a, b| if is_nearer(goal, b, a) { b } else { a });
                assert_eq!(Some(points[hierarchy.nearest(goal)]), nearest, "{goal}");
            }
        }
    }
}

/// The steps of a search once many others like it have had their effect.
fn settled_steps(cdt: &Cdt, mut goal: impl FnMut() -> Point) -> usize {
    (0..3000).for_each(|_| _ = cdt.find(goal()));
    let steps = |_| {
        let mut steps = 0;
        cdt.find_counting(goal(), &mut steps);
        steps
    };
    (0..100).map(steps).sum::<usize>() / 100
}

#[test]
fn a_goal_beside_a_fan_is_not_sought_through_it() {
    for hub in [[1.0, 0.5], [-1.0, 0.5], [1.0, 3.0]].map(Point::from) {
        let rim = (0..10_000).map(|i| Point::new(0.0, f64::from(i) / 1e4));
        let cdt = Cdt::new(&Vec::from_iter(rim.chain([hub])), &[]).unwrap();
        cdt.trapezoids.charge(usize::MAX / 2, 1, || Trapezoids::new(&cdt.mesh));
        for x in [-2.0, -1.0, 0.0, 1.0, 2.0] {
            for y in [-1.0, 0.0, 0.3, 0.5, 1.0, 9.0] {
                let mut steps = 0;
                cdt.find_counting(Point::new(x, y), &mut steps);
                assert!(steps < 200, "{steps} steps to ({x}, {y}), with the hub at {hub}");
            }
        }
    }
}

#[test]
fn queries_alone_replace_an_index_that_edits_have_outgrown() {
    let rng = &mut Rng::with_seed(4);
    let lines = |count: u32, from: f64| {
        (0..count).map(move |i| [from + f64::from(i % 2), f64::from(i) / f64::from(count)])
    };
    let mut cdt = Cdt::new(&Vec::from_iter(lines(2000, 0.0)), &[]).unwrap();
    assert!(
        settled_steps(&cdt, || Point::new(rng.f64(), rng.f64())) < 40
            && cdt.trapezoids.get().is_some()
    );
    let mut more = Vec::from_iter(lines(8000, 2.0));
    rng.shuffle(&mut more);
    more.into_iter().for_each(|point| _ = cdt.insert_point(point).unwrap());
    assert!(settled_steps(&cdt, || Point::new(2.0 + rng.f64(), rng.f64())) < 40);
}

#[test]
fn an_index_changes_nothing_that_edits_do() {
    let points = Vec::from_iter((0..200).map(|i| [10 * (i / 2), 300 * (i % 2)]));
    for index in 0..points.len() {
        let [plain, indexed] = [false, true].map(|is_indexed| {
            let mut cdt = Cdt::new(&points, &[]).unwrap();
            if is_indexed {
                cdt.trapezoids.charge(usize::MAX / 2, 1, || Trapezoids::new(&cdt.mesh));
            }
            let [x, _] = points[index];
            cdt.move_point(index, [x + 3, 150]).unwrap();
            for point in [[x + 20, 100], [x + 5, 400], [990 - x, 150], [-50, x]] {
                cdt.insert_point(point).unwrap();
            }
            assert_eq!(cdt.validate(), Ok(()));
            cdt.mesh.triangles
        });
        assert_eq!(plain, indexed);
    }
}
