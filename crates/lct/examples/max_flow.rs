//! Maximum flow by Dinic's algorithm on dynamic trees, in O(nm log n) (Sleator and Tarjan, 1983).
//!
//! Each phase saturates the shortest paths from the source to the sink. A node's current arc is its
//! edge to its parent, so the source's root is as far as the known path goes. When that is the sink,
//! one fold finds the bottleneck and one update sends the flow, however long the path.

use lct::{EdgeForest, Error, Monoid, NodeId, Update};
use std::collections::VecDeque;

/// An edge holds its arc's spare capacity and number, so that the least also says where it is.
struct Bottleneck;

impl Monoid for Bottleneck {
    type Value = (u64, usize);
    const IS_COMMUTATIVE: bool = true;

    fn identity() -> (u64, usize) {
        (u64::MAX, usize::MAX)
    }

    fn combine(first: &(u64, usize), second: &(u64, usize)) -> (u64, usize) {
        *first.min(second)
    }
}

#[derive(Clone)]
struct Push(u64);

impl Update<Bottleneck> for Push {
    fn apply(&self, &(spare, arc): &(u64, usize), _count: usize) -> (u64, usize) {
        (spare - self.0, arc)
    }

    fn then(&self, later: &Self) -> Self {
        Self(self.0 + later.0)
    }
}

/// Arcs come in pairs: arc `i ^ 1` is the reverse of arc `i`.
struct Network {
    heads: Vec<usize>,
    spare: Vec<u64>,
    leaving: Vec<Vec<usize>>,
}

impl Network {
    /// An arc is its tail, its head and its capacity.
    fn new(nodes: usize, arcs: &[(usize, usize, u64)]) -> Self {
        let (mut heads, mut spare, mut leaving) = (Vec::new(), Vec::new(), vec![Vec::new(); nodes]);
        for &(from, to, capacity) in arcs {
            for (tail, head, capacity) in [(from, to, capacity), (to, from, 0)] {
                leaving[tail].push(heads.len());
                heads.push(head);
                spare.push(capacity);
            }
        }
        Self { heads, spare, leaving }
    }

    fn max_flow(&mut self, source: usize, sink: usize) -> Result<u64, Error> {
        assert_ne!(source, sink, "a flow has two ends");
        let mut flow = 0;
        while let Some(levels) = self.levels(source, sink) {
            flow += self.blocking_flow(source, sink, levels)?;
        }
        Ok(flow)
    }

    /// Each node's distance from the source over arcs with room, if the sink is reached.
    fn levels(&self, source: usize, sink: usize) -> Option<Vec<Option<usize>>> {
        let mut levels = vec![None; self.leaving.len()];
        let mut queue = VecDeque::from([(source, 0)]);
        while let Some((node, level)) = queue.pop_front() {
            if levels[node].is_none() {
                levels[node] = Some(level);
                let open = self.leaving[node].iter().filter(|&&arc| self.spare[arc] > 0);
                queue.extend(open.map(|&arc| (self.heads[arc], level + 1)));
            }
        }
        levels[sink].map(|_| levels)
    }

    fn blocking_flow(
        &mut self,
        source: usize,
        sink: usize,
        mut levels: Vec<Option<usize>>,
    ) -> Result<u64, Error> {
        let id = NodeId::new;
        let mut forest = EdgeForest::<Bottleneck, Push>::with_nodes(levels.len());
        let (mut untried, mut flow) = (self.leaving.clone(), 0);
        while levels[source].is_some() {
            let tip = forest.root(id(source))?.index();
            if tip == sink {
                // Send what the bottleneck has room for, and cut it. Others as narrow come next.
                let (room, arc) = forest.fold(id(source), id(sink))?;
                forest.update_path(id(source), id(sink), Push(room))?;
                self.record(forest.cut(id(self.heads[arc ^ 1]))?);
                flow += room;
            } else if let Some(arc) = untried[tip].pop() {
                let head = self.heads[arc];
                if self.spare[arc] > 0 && levels[head] == levels[tip].map(|level| level + 1) {
                    forest.link(id(tip), id(head), (self.spare[arc], arc))?;
                }
            } else {
                // A dead end leaves the phase, with the arcs that lead to it.
                levels[tip] = None;
                for position in 0..self.leaving[tip].len() {
                    let neighbour = id(self.heads[self.leaving[tip][position]]);
                    if forest.parent(neighbour)? == Some(id(tip)) {
                        self.record(forest.cut(neighbour)?);
                    }
                }
            }
        }
        forest.values().for_each(|(_, &edge)| self.record(edge));
        Ok(flow)
    }

    /// Takes over the flow that an arc was sent while it was in the forest.
    fn record(&mut self, (spare, arc): (u64, usize)) {
        self.spare[arc ^ 1] += self.spare[arc] - spare;
        self.spare[arc] = spare;
    }
}

fn main() -> Result<(), Error> {
    let arcs =
        [(0, 1, 9), (0, 2, 7), (1, 2, 3), (1, 3, 4), (2, 4, 8), (4, 3, 2), (3, 5, 10), (4, 5, 5)];
    let mut network = Network::new(6, &arcs);
    println!("{} can flow from node 0 to node 5", network.max_flow(0, 5)?);
    for ((from, to, capacity), pair) in arcs.iter().zip(network.spare.chunks(2)) {
        println!("{from} to {to} carries {} of {capacity}", pair[1]);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sends flow along one shortest path at a time, in a matrix of capacities.
    fn by_augmenting_paths(nodes: usize, arcs: &[(usize, usize, u64)]) -> u64 {
        let (mut room, mut flow) = (vec![vec![0; nodes]; nodes], 0);
        arcs.iter().for_each(|&(from, to, capacity)| room[from][to] += capacity);
        loop {
            let (mut queue, mut seen) = (VecDeque::from([vec![0]]), vec![false; nodes]);
            let path = loop {
                let Some(path) = queue.pop_front() else { return flow };
                let last = path[path.len() - 1];
                if last == nodes - 1 {
                    break path;
                } else if !std::mem::replace(&mut seen[last], true) {
                    let open = (0..nodes).filter(|&next| room[last][next] > 0);
                    queue.extend(open.map(|next| [&path[..], &[next]].concat()));
                }
            };
            let least = path.windows(2).map(|arc| room[arc[0]][arc[1]]).min().unwrap();
            for arc in path.windows(2) {
                room[arc[0]][arc[1]] -= least;
                room[arc[1]][arc[0]] += least;
            }
            flow += least;
        }
    }

    #[test]
    fn the_flow_is_feasible_and_as_great_as_by_augmenting_paths() {
        for seed in 0..1000 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let (nodes, reach, most) = (rng.usize(2..40), rng.usize(2..12), rng.u64(1..100));
            // Short arcs make long paths. Loops, parallel arcs and empty arcs all occur.
            let arcs = Vec::from_iter((0..rng.usize(..10 * nodes)).map(|_| {
                let from = rng.usize(..nodes);
                let to = rng.usize(from.saturating_sub(reach)..nodes.min(from + reach));
                (from, to, rng.u64(..=most))
            }));
            let mut network = Network::new(nodes, &arcs);
            let flow = network.max_flow(0, nodes - 1).unwrap();
            assert_eq!(flow, by_augmenting_paths(nodes, &arcs), "seed {seed}");

            let mut excess = vec![0; nodes];
            (excess[0], excess[nodes - 1]) = (flow as i64, -(flow as i64));
            for (&(from, to, capacity), pair) in arcs.iter().zip(network.spare.chunks(2)) {
                assert_eq!(pair[0] + pair[1], capacity, "seed {seed}");
                excess[from] -= pair[1] as i64;
                excess[to] += pair[1] as i64;
            }
            assert_eq!(excess, vec![0; nodes], "seed {seed}");
        }
    }
}
