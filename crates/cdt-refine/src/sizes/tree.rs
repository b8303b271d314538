//! A tree of the sources' boxes, which finds the least size by branch and bound.

use super::source::Source;
use cdt_core::Point;

const LEAF: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    bounds: [Point; 2],
    least_size: f64,
}

/// Node n has the children 2n and 2n + 1, which share its sources evenly.
#[derive(Clone, Debug)]
pub(super) struct Tree {
    sources: Vec<Source>,
    nodes: Vec<Node>,
}

impl Tree {
    pub(super) fn new(mut sources: Vec<Source>) -> Self {
        // Of sources that tie to within rounding, the tree's shape decides. So that must not follow their order.
        sources.sort_by(|a, b| a.partial_cmp(b).expect("sources are finite"));
        sources.dedup();
        let mut nodes = vec![Node::default(); 2 * sources.len().div_ceil(LEAF).next_power_of_two()];
        let mut pending = Vec::from_iter((!sources.is_empty()).then_some((1, &mut sources[..])));
        while let Some((at, own)) = pending.pop() {
            cdt_core::progress::step("sizing", at, None);
            let each = own.iter().map(|it| Node { bounds: it.bounds(), least_size: it.size });
            nodes[at] = each.reduce(Node::with).unwrap_or_default();
            if own.len() > LEAF {
                let ([min, max], half) = (nodes[at].bounds, own.len() / 2);
                let middle = |source: &Source| {
                    let [a, b] = source.bounds();
                    if max.x - min.x > max.y - min.y { a.x + b.x } else { a.y + b.y }
                };
                own.select_nth_unstable_by(half, |a, b| middle(a).total_cmp(&middle(b)));
                let (first, second) = own.split_at_mut(half);
                pending.extend([(2 * at, first), (2 * at + 1, second)]);
            }
        }
        Self { sources, nodes }
    }

    /// The least size that any source allows in a shape, unless that is above `least`.
    #[inline]
    pub(super) fn least(
        &self,
        [min, max]: [Point; 2],
        distance: impl Fn(&Source) -> f64,
        grade: f64,
        mut least: f64,
    ) -> f64 {
        if self.sources.is_empty() {
            return least;
        }
        let floor = |at: usize| {
            let Node { bounds: [low, high], least_size } = self.nodes[at];
            let past = |a: f64, b: f64| (a + a.abs() + (b + b.abs())) / 2.0;
            let (x, y) = (past(low.x - max.x, min.x - high.x), past(low.y - max.y, min.y - high.y));
            least_size + grade * (x * x + y * y).sqrt()
        };
        // Each has the least size that it could give, a node, and the range of its sources.
        let mut pending = [(0.0, [0_u32; 3]); 32];
        let (mut next, mut count) = ((floor(1), [1, 0, self.sources.len() as u32]), 0);
        loop {
            let (bound, [at, start, end]) = next;
            if bound < least && (end - start) as usize > LEAF {
                let middle = start + (end - start) / 2;
                let first = (floor(2 * at as usize), [2 * at, start, middle]);
                let second = (floor(2 * at as usize + 1), [2 * at + 1, middle, end]);
                (next, pending[count]) =
                    if first.0 <= second.0 { (first, second) } else { (second, first) };
                count += 1;
                continue;
            } else if bound < least {
                for source in &self.sources[start as usize..end as usize] {
                    least = least.min(source.size + grade * distance(source));
                }
            }
            if count == 0 {
                return least;
            }
            count -= 1;
            next = pending[count];
        }
    }
}

impl Node {
    fn with(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.bounds, other.bounds);
        let bounds =
            [Point::new(a.x.min(c.x), a.y.min(c.y)), Point::new(b.x.max(d.x), b.y.max(d.y))];
        Self { bounds, least_size: self.least_size.min(other.least_size) }
    }
}
