use super::Obstacles;
use fastrand::Rng;
use std::cell::Cell;

thread_local!(pub(super) static WORK: Cell<usize> = const { Cell::new(0) });

fn work(job: impl FnOnce()) -> usize {
    WORK.set(0);
    job();
    WORK.get()
}

fn block(x: f64, y: f64) -> [[[f64; 2]; 4]; 1] {
    [[[x, y], [x + 2.0, y + 1.0], [x + 1.0, y + 3.0], [x - 1.0, y + 2.0]]]
}

/// Blocks in an outline. A greater world has the same ones near the origin.
fn ground(side: u32) -> Obstacles {
    let (mut world, width) = (Obstacles::new(), f64::from(5 * side));
    world.insert_outline(&[[[-9.0, -9.0], [width, -9.0], [width, width], [-9.0, width]]]).unwrap();
    for (x, y) in (0..side).flat_map(|x| (0..side).map(move |y| (x, y))) {
        let rng = &mut Rng::with_seed(u64::from(x << 16 | y));
        world.insert(&block(f64::from(5 * x) + rng.f64(), f64::from(5 * y) + rng.f64())).unwrap();
    }
    world
}

#[test]
fn an_edit_and_a_short_path_take_the_same_work_in_any_world() {
    let [small, large] = [10, 60].map(|side| {
        let mut world = ground(side);
        work(|| {
            for x in (0..20).map(f64::from) {
                let number = world.insert(&block(x + 3.3, 12.0)).unwrap();
                assert!(world.path([3.7, 9.5], [18.7, 19.5]).unwrap().unwrap().points().len() > 2);
                world.remove(number).unwrap();
            }
        })
    });
    assert!(small > 500 && 10 * large < 11 * small, "{small} steps, and then {large}");
}

#[test]
fn a_goal_that_is_walled_in_is_given_up_without_a_search_of_the_world() {
    let mut world = ground(60);
    world.insert_line(&[[13, 13], [24, 13], [24, 24], [13, 24], [13, 13]]).unwrap();
    let steps = work(|| assert_eq!(world.path([3.7, 9.5], [18.7, 19.5]), Ok(None)));
    assert!((1..4000).contains(&steps), "{steps}");
}

#[test]
fn a_world_whose_obstacles_come_and_go_does_not_grow() {
    let mut world = ground(4);
    let path = world.path([-5, -5], [19, 19]).unwrap();
    for step in 0..3000 {
        let number = world.insert(&block(f64::from(step) / 200.0, 7.0)).unwrap();
        world.remove(number).unwrap();
        assert!(world.world.vertices.len() < 100 && world.world.cdt.index_count() < 1100);
    }
    let again = world.path([-5, -5], [19, 19]).unwrap();
    assert!(again == path && again.unwrap().turns().eq(path.unwrap().turns()));
}

#[test]
fn an_end_deep_in_solid_ground_is_refused_without_a_search_for_the_way_out() {
    let mut world = ground(60);
    world.insert(&[[[-5, -5], [295, -5], [295, 295], [-5, 295]]]).unwrap();
    let steps = work(|| assert_eq!(world.path([-7, 150], [150, 150]), Ok(None)));
    assert!((1..200).contains(&steps), "{steps}");
}

#[test]
fn an_edit_beside_a_long_row_or_in_a_round_room_takes_little_work_and_changes_no_path() {
    let row = |count: u32| {
        Vec::from_iter((0..count).map(|at| block(f64::from(4 * at) - 600.0, 0.0)[0].to_vec()))
    };
    let room = |count: u32| {
        let angles =
            (0..4 * count).map(|at| f64::from(at) * std::f64::consts::FRAC_PI_2 / f64::from(count));
        vec![Vec::from_iter(angles.map(|angle| [90.0 * angle.cos(), 90.0 * angle.sin()]))]
    };
    let corridor = vec![vec![[-700.0, -9.0], [12_000.0, -9.0], [12_000.0, 40.0], [-700.0, 40.0]]];
    for (outline, rings) in
        [(None, row(3000)), (Some(corridor), row(3000)), (Some(room(3000)), Vec::new())]
    {
        let mut world = Obstacles::new();
        outline.iter().for_each(|outline| _ = world.insert_outline(outline).unwrap());
        rings.iter().for_each(|ring| _ = world.insert(&[ring]).unwrap());
        let mut edit = |x: f64| {
            let number = world.insert(&block(x, 20.0)).unwrap();
            let mut alone = Obstacles::new();
            alone.insert(&block(x, 20.0)).unwrap();
            for [from, to] in [[[x - 3.0, 21.0], [x + 5.0, 22.0]], [[x + 0.5, 21.5], [x, 30.0]]] {
                assert_eq!(world.path(from, to), alone.path(from, to));
            }
            world.remove(number).unwrap();
        };
        (0..10).for_each(|x| edit(f64::from(x)));
        let steps = work(|| (0..10).for_each(|x| edit(f64::from(x) + 0.5)));
        assert!(steps < 10 * 600, "{steps}");
    }
}
