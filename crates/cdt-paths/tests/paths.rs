//! The rules of paths, one by one. `cargo xtask check` compares them all with brute force.

use cdt_paths::{Cdt, Error, Paths, Point};
use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use scenes::Scene;

fn along(lines: &[&[[i32; 2]]]) -> Paths {
    let ends = Vec::from_iter(lines.iter().flat_map(|line| line.windows(2).flatten().copied()));
    let walls = Vec::from_iter((0..ends.len() / 2).map(|wall| [2 * wall, 2 * wall + 1]));
    Paths::new(&Cdt::new(&ends, &walls).unwrap()).unwrap()
}

/// The vertices at which the path turns, which must be the same both ways.
fn turns(paths: &Paths, from: [i32; 2], to: [i32; 2]) -> Option<Vec<[i32; 2]>> {
    let path = paths.between(from, to).unwrap();
    assert_eq!(paths.between(to, from).unwrap().map(|it| it.reversed()), path);
    let points = Vec::from_iter(path?.points().iter().map(|it| [it.x as i32, it.y as i32]));
    Some(points[1..points.len() - 1].into())
}

#[test]
fn a_path_slips_neither_through_a_vertex_nor_between_walls_that_touch() {
    let bent = along(&[&[[1, 5], [0, 0], [1, -9]]]);
    assert_eq!(turns(&bent, [-2, 0], [2, 0]), Some(vec![[1, 5]]));
    let boxes = along(&[
        &[[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]],
        &[[0, 0], [-3, 0], [-3, -3], [0, -3], [0, 0]],
    ]);
    assert_eq!(turns(&boxes, [-1, 1], [1, -1]), Some(vec![[0, 2], [2, 2], [2, 0]]));
}

#[test]
fn a_path_may_run_along_a_wall_but_not_change_sides_there() {
    let step = along(&[&[[1, 4], [1, 0], [3, 0], [3, -9]]]);
    assert_eq!(turns(&step, [0, 0], [4, 0]), Some(vec![[1, 4]]));
    let cup = along(&[&[[1, 4], [1, 0], [3, 0], [3, 4]]]);
    assert_eq!(turns(&cup, [0, 0], [4, 0]), Some(vec![]));
    // With no wall between the two ends, it can.
    let gate = along(&[&[[1, 4], [1, 0]], &[[3, 0], [3, -9]]]);
    assert_eq!(turns(&gate, [0, 0], [4, 0]), Some(vec![]));
}

#[test]
fn an_end_on_a_wall_has_both_sides_but_joins_neither_to_the_other() {
    let room = along(&[&[[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]]]);
    let (inside, outside) = ([1, 1], [-3, 2]);
    for door in [[0, 2], [0, 0]] {
        assert_eq!(
            [inside, outside].map(|end| turns(&room, door, end)),
            [Some(vec![]), Some(vec![])]
        );
    }
    assert_eq!(turns(&room, inside, outside), None);
}

#[test]
fn of_equal_detours_the_lesser_points_are_taken() {
    // Forty posts, with a gate behind each. The upper way mirrors the lower.
    let stage =
        |x| [[[x + 4, -3], [x + 4, 3]], [[x + 8, 1], [x + 8, 900]], [[x + 8, -1], [x + 8, -900]]];
    let walls = Vec::from_iter((0..40).flat_map(|i| stage(8 * i)));
    let paths = along(&Vec::from_iter(walls.iter().map(|wall| &wall[..])));
    let lower = (0..40).flat_map(|i| [[8 * i + 4, -3], [8 * i + 8, -1]]).take(79);
    assert_eq!(turns(&paths, [0, 0], [320, 0]), Some(lower.collect()));
}

#[test]
fn there_may_be_no_wall_and_no_triangle_but_no_point_out_of_range() {
    let open = along(&[]);
    assert_eq!(open.between([1, 1], [4, 5]).unwrap().unwrap().length().get(), 5.0);
    assert_eq!(turns(&open, [1, 1], [1, 1]), Some(vec![]));
    assert!(matches!(
        open.between([0, 0], [f64::NAN, 0.0]),
        Err(Error::CoordinateOutOfRange { .. })
    ));
    let vast = Cdt::new(&[[0.0, 0.0], [Point::MAX_MAGNITUDE, 0.0]], &[[0, 1]]).unwrap();
    assert!(matches!(Paths::new(&vast), Err(Error::CoordinateOutOfRange { index: Some(1), .. })));
}

/// Where no two walls touch, a path may turn at any vertex.
#[test]
fn among_lone_walls_lengths_are_those_in_the_visibility_graph() {
    fn lone_walls(cdt: &Cdt) -> Cdt {
        let points = Vec::from_iter((0..cdt.index_count()).filter_map(|index| cdt.point(index)));
        let (mut walls, mut is_taken) = (Vec::from_iter(cdt.walls()), vec![false; points.len()]);
        walls.retain(|&[a, b]| {
            !std::mem::replace(&mut is_taken[a], true) & !std::mem::replace(&mut is_taken[b], true)
        });
        Cdt::new(&points, &walls).unwrap()
    }
    fn from_first(cdt: &Cdt) -> Vec<Option<cdt_paths::Path>> {
        let points = Vec::from_iter((0..cdt.index_count()).filter_map(|index| cdt.point(index)));
        points
            .first()
            .map_or(Vec::new(), |&first| Paths::new(cdt).unwrap().to_each(first, &points).unwrap())
    }
    Scene::check(300, |scene| {
        let cdt = lone_walls(&scene.cdt());
        let lines = visibility::sightlines(&cdt)
            .map(|it| (it.ends()[0] as u32, it.ends()[1] as u32, it.euclidean_weight()));
        let graph = UnGraph::<(), f64>::from_edges(lines.chain([(0, 0, 0.0)]));
        let paths = from_first(&cdt);
        for (node, length) in dijkstra(&graph, NodeIndex::new(0), None, |edge| *edge.weight()) {
            let found =
                paths.get(node.index()).map_or(0.0, |path| path.as_ref().unwrap().length().get());
            assert!((found - length).abs() < 1e-10, "{found} to {node:?}, not {length}");
        }
    });
    Scene::assert_common("a path with two turns", |cdt| {
        from_first(&lone_walls(cdt)).iter().flatten().any(|path| path.points().len() > 3)
    });
}

#[test]
fn the_length_to_a_far_point_is_the_same_both_ways() {
    // The two ways round the fence differ by about an ulp of the whole length.
    for step in 0..200 {
        let bottom = [6.0, -0.734263 - 5e-10 * f64::from(step)];
        let points = [[0.0, 0.0], [0.0, -4.0], [9.0, -4.0], [9.0, 4.0], [4.0, 1.0], bottom];
        let cdt = Cdt::new(&points, &[[0, 1], [1, 2], [2, 3], [4, 5]]).unwrap();
        let (paths, near, far) = (Paths::new(&cdt).unwrap(), [7.0, 0.0], [-1e7, -1e7]);
        let by = |end| {
            let legs = [[far, [0.0; 2]], [[0.0; 2], end], [end, near]];
            legs.map(|[a, b]| cdt_paths::Length::between(a, b).get()).iter().sum::<f64>()
        };
        for [from, to] in [[near, far], [far, near]] {
            let length = paths.between(from, to).unwrap().unwrap().length().get();
            assert_eq!(length, by(points[4]).min(by(bottom)), "step {step}");
        }
    }
}

#[test]
fn a_path_has_the_numbers_of_its_turns_even_where_ways_tie() {
    let corners = [[2, -1], [3, -1], [3, 1], [2, 1], [6, 2], [6, -2]];
    let cdt = Cdt::new(&corners, &[[0, 1], [1, 2], [2, 3], [3, 0], [4, 5]]).unwrap();
    let paths = Paths::new(&cdt).unwrap();
    for (to, expected) in [([5, 0], &[0, 1][..]), ([7, 1], &[3, 4]), ([1, 5], &[])] {
        let there = paths.between([0, 0], to).unwrap().unwrap();
        let back = paths.between(to, [0, 0]).unwrap().unwrap().reversed();
        assert_eq!([there, back].map(|path| Vec::from_iter(path.turns())), [expected; 2]);
    }
}

#[test]
fn a_way_through_a_dead_end_ties_whether_or_not_a_target_is_there() {
    // An island lies just inside a bay's mouth. The way behind it is longer by less than the sum can show.
    let island = [[3.0, -2e-9], [5.0, -3e-9]];
    let points = [[0.0, 0.0], [4.0, -9.0], [8.0, 0.0], island[0], island[1]];
    let paths = Paths::new(&Cdt::new(&points, &[[0, 1], [1, 2], [3, 4]]).unwrap()).unwrap();
    let (from, to) = ([-1.0, -1.0], [9.0, -1.0]);
    let alone = paths.between(from, to).unwrap().unwrap();
    assert!(alone.turns().eq([0, 3, 4, 2]), "{alone:?}");
    assert_eq!(paths.to_each(from, &[to, [4.0, -5.0]]).unwrap()[0], Some(alone));
}

#[test]
fn to_a_far_end_a_way_behind_an_island_deep_in_a_dead_end_can_tie() {
    let points = [[0.0, 0.0], [4.0, -9.0], [8.0, 0.0], [3.0, -0.125], [5.0, -0.125]];
    let paths = Paths::new(&Cdt::new(&points, &[[0, 1], [1, 2], [3, 4]]).unwrap()).unwrap();
    let (from, to) = ([-0.125, -0.125], [1e15, -1e14]);
    let alone = paths.between(from, to).unwrap();
    assert_eq!(paths.to_each(from, &[to, [4.0, -5.0]]).unwrap()[0], alone);
}
