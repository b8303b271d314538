//! Upper bounds of the distances between targets: the way along a spanning tree of known paths.
//!
//! Among targets that lie on a line or a curve, that is about the true distance.

use crate::buckets::Buckets;
use cdt_core::UnionFind;

#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    /// An ancestor, by which any other is O(log n) moves away (Myers, 1983).
    jump: u32,
    level: u32,
    /// The length of the way from the root. Each sum is rounded up, so no difference is too small.
    depth: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct TreeBounds(Vec<Node>);

impl TreeBounds {
    /// Each path is a length and two of `count` targets.
    pub(crate) fn new(count: usize, mut paths: Vec<(f64, [usize; 2])>) -> Self {
        paths.sort_unstable_by_key(|it| (it.0.to_bits(), it.1));
        let mut trees = UnionFind::new(count);
        paths.retain(|&(_, [a, b])| trees.join(a, b));
        let ends = (0..).zip(&paths).flat_map(|(at, path)| path.1.map(|end| [end as u32, at]));
        let by_end = Buckets::new(ends.collect(), count);

        let root = |own| Node { parent: own, jump: own, level: 0, depth: 0.0 };
        let mut nodes = Vec::from_iter((0..count as u32).map(root));
        let (mut pending, mut is_root) = (Vec::new(), vec![false; count]);
        // Each root is at its tree's shortest path. At a stray, it would make every depth too great to tell a difference.
        for first in paths.iter().map(|path| path.1[0]) {
            pending.extend(
                (nodes[first].level == 0 && !std::mem::replace(&mut is_root[first], true))
                    .then_some(first),
            );
            while let Some(parent) = pending.pop() {
                let own = nodes[parent];
                let above = nodes[own.jump as usize];
                let is_even =
                    own.level - above.level == above.level - nodes[above.jump as usize].level;
                for (length, [a, b]) in by_end.get(parent).map(|at| paths[at]) {
                    let child = a + b - parent;
                    if child != own.parent as usize {
                        nodes[child] = Node {
                            parent: parent as u32,
                            jump: if is_even { above.jump } else { parent as u32 },
                            level: own.level + 1,
                            depth: (own.depth + length).next_up(),
                        };
                        pending.push(child);
                    }
                }
            }
        }
        Self(nodes)
    }

    /// The length of some path between two targets, but for the rounding of its parts; or infinity.
    pub(crate) fn between(&self, ends: [usize; 2]) -> f64 {
        let node = |at: u32| &self.0[at as usize];
        let [mut a, mut b] = ends.map(|end| end as u32);
        while a != b {
            if node(a).level < node(b).level {
                (a, b) = (b, a);
            }
            let (deeper, other) = (node(a), node(b));
            if deeper.level == 0 {
                return f64::INFINITY;
            } else if deeper.level > other.level {
                a = if node(deeper.jump).level < other.level { deeper.parent } else { deeper.jump };
            } else if deeper.jump == other.jump {
                (a, b) = (deeper.parent, other.parent);
            } else {
                (a, b) = (deeper.jump, other.jump);
            }
        }
        ends.iter().map(|&end| self.0[end].depth - node(a).depth).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::TreeBounds;

    #[test]
    fn a_bound_is_the_way_along_the_least_tree() {
        // A line of 300 with a branch of 100 at its middle, a longer way that closes a loop, and one apart.
        let line = (1..300).map(|at| (1.0, [at - 1, at]));
        let branch = (300..400).map(|at| (2.0, [if at == 300 { 150 } else { at - 1 }, at]));
        let tree = TreeBounds::new(401, line.chain(branch).chain([(3.0, [0, 399])]).collect());
        let place = |at: usize| if at < 300 { [at, 0] } else { [150, 2 * (at - 299)] };
        for (a, b) in (0..400).flat_map(|a| (0..400).map(move |b| (a, b))) {
            let way =
                (place(a)[0].abs_diff(place(b)[0]) + place(a)[1].abs_diff(place(b)[1])) as f64;
            assert!((way..way + 1e-9).contains(&tree.between([a, b])), "{a} and {b}");
        }
        assert_eq!(tree.between([7, 400]), f64::INFINITY);
    }

    #[test]
    fn a_stray_loosens_no_other_bound() {
        let tree = TreeBounds::new(4, vec![(1e38, [0, 1]), (2.0, [1, 2]), (1.0, [2, 3])]);
        assert!((3.0..3.001).contains(&tree.between([1, 3])));
    }
}
