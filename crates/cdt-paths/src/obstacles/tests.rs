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
