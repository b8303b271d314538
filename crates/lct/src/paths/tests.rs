//! The amortized bound, in rotations and recomputed summaries, on the trees that strain it most.

use super::route::ALLOWANCE;
use super::{Paths, Summarize};

const NODES: u32 = 1 << 16;

/// It has no summaries, but counts how often they would be recomputed.
type Counting = Paths<(), usize>;

impl Summarize for Counting {
    fn mirror(&mut self, _: u32) {}

    fn recompute(&mut self, _: u32) {
        self.tables += 1;
    }
}

/// Makes one long path, and runs `operation` on it for each node's number.
fn assert_logarithmic(mut operation: impl FnMut(&mut Counting, u32)) {
    let mut paths = Counting::new(0, 0);
    (0..NODES).for_each(|_| _ = paths.push(()));
    (1..NODES).for_each(|x| paths.hang(x, x - 1, x));
    (0..NODES).for_each(|x| operation(&mut paths, x));
    // The access lemma allows 3 log n for one splay, and these operations do no worse in all.
    let bound = 3 * (NODES.ilog2() * NODES) as usize;
    assert!((1..bound).contains(&paths.rotations), "{} rotations", paths.rotations);
    assert!(paths.tables < bound, "{} summaries", paths.tables);
}

fn query(paths: &mut Counting, a: u32, b: u32) {
    assert!(paths.find_route(a, b));
    paths.refresh_route();
    assert!(paths.route.steps.iter().map(|steps| steps.len()).sum::<usize>() <= 2 * ALLOWANCE);
}

#[test]
fn alternating_queries_from_end_to_end() {
    assert_logarithmic(|paths, turn| {
        let [a, b] = if turn % 2 == 0 { [0, NODES - 1] } else { [NODES - 1, 0] };
        query(paths, a, b);
        assert_eq!(paths.root(b), a);
        paths.reroot(b);
    });
}

/// Rotating a node straight to the top, with no zig-zig step, takes quadratic time on this.
#[test]
fn sweeping_the_path_twice() {
    assert_logarithmic(|paths, x| {
        paths.expose(x * 2 % NODES);
        paths.refresh(x * 2 % NODES);
    });
}

#[test]
fn scattered_queries() {
    let rng = &mut fastrand::Rng::with_seed(1);
    assert_logarithmic(|paths, _| query(paths, rng.u32(..NODES), rng.u32(..NODES)));
}
