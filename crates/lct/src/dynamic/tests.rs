//! The amortized bound, by counting work on one long path.

use crate::{Add, Error, NodeForest, NodeId, Sum};

const NODES: usize = 1 << 14;
const FIRST: NodeId = NodeId::new(0);
const LAST: NodeId = NodeId::new(NODES - 1);

type Forest = NodeForest<Sum<usize>, Add<usize>>;

/// Runs `operation` as often as there are nodes. Each holds 1.
fn assert_logarithmic(mut operation: impl FnMut(&mut Forest, usize) -> Result<(), Error>) {
    let parents = (0..NODES).map(|node| (node.checked_sub(1).map(NodeId::new), 1));
    let mut forest = Forest::from_parents(parents).unwrap();
    (0..NODES).try_for_each(|turn| operation(&mut forest, turn)).unwrap();
    // The access lemma allows 3 log n rotations for one splay. A rotation takes about two visits.
    let (work, bound) = (forest.paths.work, 3 * NODES.ilog2() as usize * NODES);
    assert!(work.rotations <= bound && (NODES..=3 * bound).contains(&work.visits), "{work:?}");
}

/// Along the path, twice. Without the zig-zig step of a splay, the second pass is quadratic.
fn sweep(turn: usize) -> usize {
    2 * turn % NODES
}

#[test]
fn alternating_queries_from_end_to_end() {
    assert_logarithmic(|forest, turn| {
        let [a, b] = if turn % 2 == 0 { [FIRST, LAST] } else { [LAST, FIRST] };
        assert_eq!((forest.fold(a, b)?, forest.root(b)?), (NODES, a));
        forest.reroot(b)
    });
}

#[test]
fn roots() {
    // The first half leaves the root at the bottom of a splay tree that is one long chain.
    assert_logarithmic(|forest, turn| {
        match NodeId::new(turn) {
            node if turn <= NODES / 2 => assert_eq!(forest.depth(node)?, turn),
            _ => assert_eq!(forest.root(NodeId::new(NODES / 2))?, FIRST),
        }
        Ok(())
    });
}

#[test]
fn kth_nodes() {
    assert_logarithmic(|forest, turn| {
        assert_eq!(forest.kth_node(FIRST, LAST, sweep(turn))?, Some(NodeId::new(sweep(turn))));
        Ok(())
    });
}

#[test]
fn subtree_sums() {
    assert_logarithmic(|forest, turn| {
        assert_eq!(forest.subtree_sum(NodeId::new(sweep(turn)))?, NODES - sweep(turn));
        Ok(())
    });
}

#[test]
fn updates() {
    assert_logarithmic(|forest, turn| forest.update_path(NodeId::new(sweep(turn)), LAST, Add(1)));
}

#[test]
fn scattered_folds() {
    let rng = &mut fastrand::Rng::with_seed(1);
    assert_logarithmic(|forest, _| {
        let [a, b] = [(); 2].map(|()| rng.usize(..NODES));
        assert_eq!(forest.fold(NodeId::new(a), NodeId::new(b))?, a.abs_diff(b) + 1);
        Ok(())
    });
}

#[test]
fn links_at_the_far_end() {
    let mut end = LAST;
    assert_logarithmic(|forest, _| {
        let node = forest.add_node(1);
        forest.link(node, core::mem::replace(&mut end, node))
    });
}
