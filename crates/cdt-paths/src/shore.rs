//! The walls of a cut mesh: the nearest open point on them, and their chains.

use crate::chart::{Chart, Located};
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::position::Position;
use crate::surface::{Place, Surface};
use cdt_core::Point;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// Ground that is narrower than 2 to this power, in ulps, is a crack.
const CRACK: u32 = 10;

impl<C: Chart> CutMesh<C> {
    /// The point itself if it touches an open triangle, or else the nearest that does, rounded to the open side.
    /// If it finds no ground but cracks, it takes their nearest corner.
    ///
    /// It enters triangles in the order of their distance. The straight way to a wall passes only nearer ones.
    pub(crate) fn nearest_open(
        &self,
        given: Point,
        located @ (point, _): Located<C>,
    ) -> Option<Point> {
        let around = self.chart.place(located, |_| true).edges;
        if around.iter().any(|edge| self.is_open(edge.face())) {
            return Some(given);
        }
        let mut queue = BinaryHeap::from_iter(around.iter().map(|edge| (Reverse(0), edge.0)));
        let (mut entered, mut best, mut corner) = (BTreeSet::new(), None::<(f64, Point)>, None);
        let keep_nearer = |best: &mut Option<(f64, Point)>, it: Point| {
            let found = (Position::distance(point, C::position(it)), it);
            if best.is_none_or(|best| found < best) {
                *best = Some(found);
            }
        };
        while let Some((Reverse(gap), entry)) = queue.pop() {
            let entry = Edge(entry);
            if best.is_some_and(|best| f64::from_bits(gap) > best.0) {
                break;
            }
            if self.is_open(entry.face()) && self.twin(entry).is_none() {
                match self.beside(entry, point) {
                    Some(place) => keep_nearer(&mut best, place),
                    None => [entry, entry.next()]
                        .into_iter()
                        .for_each(|end| keep_nearer(&mut corner, self.chart.given(end))),
                }
            }
            if entered.insert(entry.face()) {
                for side in Edge::sides(entry.face()) {
                    let gap = Position::distance(point, point.foot_on(self.chart.segment(side)));
                    queue
                        .extend(self.chart.twin(side).map(|twin| (Reverse(gap.to_bits()), twin.0)));
                }
            }
        }
        best.or(corner).map(|it| it.1)
    }

    /// The place on a wall that is nearest to a point, moved to the left until it is on open ground.
    /// There is none if the ground there is only a crack that rounding has left between two polygons.
    fn beside(&self, wall: Edge, point: C::Position) -> Option<Point> {
        let ends @ [from, to] = self.chart.segment(wall);
        let (foot, apex) = (point.foot_on(ends), self.start(wall.previous()));
        // Each end of a wall has its own wedge, which may be of another part.
        let is_open = |&it: &Point| {
            let is_beside = |place: Place<_>| {
                place.edges.iter().any(|&edge| self.part(edge) == self.part(wall))
            };
            self.chart.locate(it).is_ok_and(|it| is_beside(self.place(it)))
        };
        // In a sharp corner only the way into the triangle is open.
        let nudged =
            |power: u32| foot.nudged([from, to, apex], f64::from(1 << power)).map(C::point);
        nudged(CRACK).iter().any(is_open).then_some(())?;
        let corner = [wall, wall.next()].into_iter().find(|&end| self.start(end) == foot);
        let exact = corner.map_or(C::point(foot), |it| self.chart.given(it));
        [exact].into_iter().chain((0..=CRACK).flat_map(nudged)).find(is_open)
    }

    /// A distance from a place within which there is no wall. It looks at a few triangles only, in the order of their distance.
    pub(crate) fn clearance(&self, place: &Place<C::Position>) -> f64 {
        let (point, mut entered) = (place.point, SmallVec::<[usize; 32]>::new());
        let mut queue =
            BinaryHeap::from_iter(place.edges.iter().map(|edge| (Reverse(0), Some(edge.0))));
        while let Some((Reverse(gap), entry)) = queue.pop() {
            let Some(entry) = entry.map(Edge).filter(|_| entered.len() < 24) else {
                return 0.999 * f64::from_bits(gap);
            };
            if !entered.contains(&entry.face()) {
                entered.push(entry.face());
                for side in Edge::sides(entry.face()) {
                    let twin = self.twin(side);
                    if twin.is_none_or(|twin| !entered.contains(&twin.face())) {
                        let gap = Position::distance(
                            point,
                            point.foot_on([side, side.next()].map(|end| self.start(end))),
                        );
                        queue.push((Reverse(gap.to_bits()), twin.map(|twin| twin.0)));
                    }
                }
            }
        }
        if entered.is_empty() { 0.0 } else { f64::INFINITY }
    }

    /// The walls, each once, joined where just two meet. They depend on no order but that of the points.
    pub(crate) fn wall_chains(&self) -> Vec<Vec<C::Position>> {
        let walls = self
            .open_sides()
            .filter(|&it| self.twin(it).is_none() && self.chart.twin(it).is_some());
        let mut halves = Vec::from_iter(
            walls.map(|it| self.chart.segment(it)).flat_map(|[a, b]| [[a, b], [b, a]]),
        );
        halves.sort_unstable_by(|a, b| a.partial_cmp(b).expect("points are finite"));
        halves.dedup();
        let leaving = |point| {
            halves.partition_point(|it| it[0] < point)..halves.partition_point(|it| it[0] <= point)
        };
        let (mut is_taken, mut chains) = (vec![false; halves.len()], Vec::new());
        // Rings come last, since they may start anywhere.
        let (ends, others): (Vec<_>, Vec<_>) =
            (0..halves.len()).partition(|&at| leaving(halves[at][0]).len() != 2);
        for first in ends.into_iter().chain(others) {
            let (mut chain, mut next) = (vec![halves[first][0]], Some(first));
            while let Some(at) = next.filter(|&at| !is_taken[at]) {
                let ([from, to], onward) = (halves[at], leaving(halves[at][1]));
                let back = onward
                    .clone()
                    .find(|&it| halves[it][1] == from)
                    .expect("each is there both ways");
                (is_taken[at], is_taken[back]) = (true, true);
                next = (onward.len() == 2).then(|| onward.start + onward.end - 1 - back);
                chain.push(to);
            }
            chains.extend((chain.len() > 1).then_some(chain));
        }
        chains
    }
}
