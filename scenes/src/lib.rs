//! Random valid input for properties. A failure shrinks to a few points and walls.

mod spirals;

pub use spirals::Spiral;

use cdt_core::Cdt;
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// Runs a property `count` times, on the same inputs in every run, so that a failure can be repeated.
pub fn seeded(count: u64) -> QuickCheck {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(count)
}

/// Points of a lattice, and walls that do not cross. The lattice is often small, so that points
/// repeat, walls overlap, and ties are the rule.
#[derive(Clone, Debug)]
pub struct Scene {
    /// None is negative.
    pub points: Vec<[i32; 2]>,
    /// None has zero length.
    pub walls: Vec<[usize; 2]>,
}

impl Scene {
    /// Its triangulation.
    pub fn cdt(&self) -> Cdt {
        Cdt::new(&self.points, &self.walls).expect("a scene is valid")
    }

    /// Checks a property of many scenes, and prints the least one that fails.
    pub fn check(count: u64, property: fn(Self)) {
        seeded(count).max_tests(count).quickcheck(property);
    }

    /// Fails unless one scene in twenty is a `case`: a property says nothing of what it never meets.
    #[track_caller]
    pub fn assert_common(name: &str, case: impl Fn(&Cdt) -> bool) {
        let source = &mut Gen::from_size_and_seed(100, 1);
        let count = (0..200).filter(|_| case(&Self::arbitrary(source).cdt())).count();
        assert!(count >= 10, "only {count} of 200 scenes have {name}");
    }

    fn without_point(&self, gone: usize) -> Self {
        let mut points = self.points.clone();
        points.remove(gone);
        let walls = self.walls.iter().filter(|wall| !wall.contains(&gone));
        let walls = walls.map(|wall| wall.map(|end| end - usize::from(end > gone))).collect();
        Self { points, walls }
    }

    fn without_wall(&self, gone: usize) -> Self {
        let mut scene = self.clone();
        scene.walls.remove(gone);
        scene
    }
}

impl Arbitrary for Scene {
    fn arbitrary(source: &mut Gen) -> Self {
        // quickcheck favours the extremes of a type, which single bits do not have.
        let mut below = |limit: usize| {
            (0..16).fold(0, |bits, _| 2 * bits + usize::from(bool::arbitrary(source))) % limit
        };
        let [width, height] = [(); 2].map(|()| [1, 3, 5, 8, 12, 16, 40, 256][below(8)]);
        let points =
            Vec::from_iter((0..below(48)).map(|_| [width, height].map(|n| below(n) as i32)));
        let mut cdt = Cdt::new(&points, &[]).expect("the points are in range");
        let mut walls = Vec::new();
        for _ in 0..below(points.len().max(1)) {
            let [a, b] = [(); 2].map(|()| below(points.len()));
            if points[a] != points[b] && cdt.insert_constraint([a, b]).is_ok() {
                walls.push([a, b]);
            }
        }
        Self { points, walls }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let fewer_points = (0..self.points.len()).map(|point| self.without_point(point));
        let fewer_walls = (0..self.walls.len()).map(|wall| self.without_wall(wall));
        // Two walls may meet at the point that went.
        let is_valid = |scene: &Self| Cdt::new(&scene.points, &scene.walls).is_ok();
        Box::new(Vec::from_iter(fewer_points.chain(fewer_walls)).into_iter().filter(is_valid))
    }
}

#[cfg(test)]
#[test]
fn scenes_reach_the_hard_cases_and_shrink() {
    Scene::assert_common("a repeated point", |cdt| cdt.vertex_count() < cdt.index_count());
    Scene::assert_common("one line", |cdt| cdt.vertex_count() > 2 && cdt.triangles().count() == 0);
    Scene::assert_common("a split wall", |cdt| cdt.tally().split > 0);
    Scene::assert_common("ten walls", |cdt| cdt.walls().count() >= 10);

    let (points, walls) = (vec![[0, 0], [2, 2], [2, 0], [0, 2], [1, 1]], vec![[0, 1], [2, 3]]);
    let smaller = Scene { points, walls }.shrink().map(|scene| scene.cdt().walls().count());
    assert_eq!(Vec::from_iter(smaller), [2; 6]);
}
