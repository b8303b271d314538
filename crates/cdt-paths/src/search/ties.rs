//! Chooses among the paths to a target that are too close in length for the search to tell.

use super::memory::{Label, Leg, NONE};
use super::{Engine, Goals};
use crate::edge::Edge;
use crate::position::Position;
use crate::surface::Surface;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

impl<P: Position, S: Surface<P>, G: Goals<P>> Engine<'_, P, S, G> {
    /// For each turn of the path to a target that was reached, an edge that leaves it.
    pub(crate) fn turns(&self, target: usize) -> Option<SmallVec<[Edge; 32]>> {
        let label = *self.memory.targets.get(target).filter(|label| label.head != NONE)?;
        let roots = self.choose_roots(label, self.goals.point(target));
        Some(roots.into_iter().map(|root| self.memory.roots[root as usize].spoke).collect())
    }

    fn choose_roots(&self, label: Label, target: P) -> Turns {
        let is_close = |leg: &&Leg| leg.length <= self.widened(label.length);
        let last = self.memory.legs(label.head).filter(is_close).map(|leg| leg.from);
        if last.clone().any(|root| root == 0) {
            return Turns::new();
        }
        self.only_path(last.clone(), target)
            .unwrap_or_else(|| self.rivals(last.collect(), target).best())
    }

    fn before(&self, root: u32) -> impl Iterator<Item = u32> {
        self.memory.legs(self.memory.roots[root as usize].legs).map(|leg| leg.from)
    }

    /// Whether a path goes straight through a root on its way to a point.
    fn passes(&self, id: u32, next: P) -> bool {
        let root = &self.memory.roots[id as usize];
        id != 0 && P::is_straight(root.behind, root.point, next)
    }

    /// The roots at which the path turns, from the source on, unless it has a rival.
    fn only_path(&self, last: impl Iterator<Item = u32>, target: P) -> Option<Turns> {
        let (mut turns, mut next, mut root) = (Turns::new(), target, only(last)?);
        while root != 0 {
            if !self.passes(root, next) {
                turns.push(root);
                next = self.memory.roots[root as usize].point;
            }
            root = only(self.before(root))?;
        }
        turns.reverse();
        Some(turns)
    }

    /// Goes back from the target along every leg, and joins those that are in line.
    fn rivals(&self, last: Vec<u32>, target: P) -> Rivals<P> {
        let (mut points, mut legs) = (vec![target, self.source], Vec::new());
        let mut owners = vec![0, 0];
        let (mut turns, mut waiting) = (BTreeMap::from([(0, SOURCE)]), vec![(TARGET, last)]);
        while let Some((to, mut roots)) = waiting.pop() {
            let mut next = 0;
            while let Some(&root) = roots.get(next) {
                next += 1;
                if self.passes(root, points[to]) {
                    let more = Vec::from_iter(self.before(root).filter(|it| !roots.contains(it)));
                    roots.extend(more);
                    continue;
                }
                let from = *turns.entry(root).or_insert_with(|| {
                    waiting.push((points.len(), self.before(root).collect()));
                    points.push(self.memory.roots[root as usize].point);
                    owners.push(root);
                    points.len() - 1
                });
                legs.push([from, to]);
            }
        }
        let mut ends = [SOURCE, TARGET];
        if target < self.source {
            legs.iter_mut().chain([&mut ends]).for_each(|leg| leg.reverse());
        }
        legs.sort_unstable();
        Rivals { points, roots: owners, legs, ends }
    }
}

/// Most paths turn so seldom that their turns need no allocation.
type Turns = SmallVec<[u32; 32]>;

fn only(mut items: impl Iterator<Item = u32>) -> Option<u32> {
    items.next().filter(|_| items.next().is_none())
}

const TARGET: usize = 0;
const SOURCE: usize = 1;

/// Paths as a graph of their turns, directed from the lesser end.
struct Rivals<P> {
    points: Vec<P>,
    /// The root at each of those that is a turn.
    roots: Vec<u32>,
    /// Sorted.
    legs: Vec<[usize; 2]>,
    ends: [usize; 2],
}

impl<P: Position> Rivals<P> {
    fn after(&self, turn: usize) -> impl Iterator<Item = usize> {
        let rest = &self.legs[self.legs.partition_point(|leg| leg[0] < turn)..];
        rest.iter().take_while(move |leg| leg[0] == turn).map(|leg| leg[1])
    }

    /// The roots at which the best path turns, from the source on. At each fork it takes the least point from which the least sum can be had.
    /// A turn is passed only once, since a tiny loop may add nothing to a rounded sum.
    fn best(&self) -> Turns {
        let [start, end] = self.ends;
        if self.legs.binary_search(&self.ends).is_ok() {
            return Turns::new();
        }
        let mut is_passed = vec![false; self.points.len()];
        let least = self.least_sum(&[start], 0.0, &is_passed);
        let (mut path, mut here, mut sum) = (Turns::new(), vec![start], 0.0);
        while !here.contains(&end) {
            here.iter().for_each(|&turn| is_passed[turn] = true);
            let mut next = Vec::from_iter(
                here.iter().flat_map(|&it| self.after(it)).filter(|&it| !is_passed[it]),
            );
            next.sort_by(|&a, &b| {
                self.points[a].partial_cmp(&self.points[b]).expect("points are finite")
            });
            let sum_at =
                |turns: &[usize]| sum + P::distance(self.points[here[0]], self.points[turns[0]]);
            let mut ways = next.chunk_by(|&a, &b| self.points[a] == self.points[b]);
            let last = ways.next_back().expect("some way has the least sum");
            let way = ways
                .find(|way| self.least_sum(way, sum_at(way), &is_passed) == least)
                .unwrap_or(last);
            path.extend((!way.contains(&end)).then(|| self.roots[way[0]]));
            (sum, here) = (sum_at(way), way.to_vec());
        }
        if start == TARGET {
            path.reverse();
        }
        path
    }

    /// Dijkstra's algorithm, which is exact for rounded sums too: a greater one never rounds to less.
    fn least_sum(&self, starts: &[usize], sum: f64, is_passed: &[bool]) -> f64 {
        let mut is_done = is_passed.to_vec();
        let mut queue =
            BinaryHeap::from_iter(starts.iter().map(|&turn| (Reverse(sum.to_bits()), turn)));
        while let Some((Reverse(sum), turn)) = queue.pop() {
            let sum = f64::from_bits(sum);
            if turn == self.ends[1] {
                return sum;
            }
            if !std::mem::replace(&mut is_done[turn], true) {
                let sum_at = |next: usize| sum + P::distance(self.points[turn], self.points[next]);
                queue.extend(self.after(turn).map(|next| (Reverse(sum_at(next).to_bits()), next)));
            }
        }
        f64::INFINITY
    }
}
