//! Chooses the chords that stand for one line.

use super::segments::{Segment, between, dot, length, nearest};
use crate::PlaneGraph;
use crate::assemble::Site;
use cdt_core::Point;
use cdt_core::predicates::twice_area;
use cdt_refine::Sizes;

/// How far a line may move, in sizes. The promise is a half, and the size changes a little between stations.
const FARTHEST: f64 = 0.45;
/// A chord may end at about so many places in each size of a line's length.
const STATIONS_A_SIZE: f64 = 8.0;
/// A longer chord would be halved by the refiner.
const LONGEST: f64 = 1.33;
/// A chord passes at most so many of those places, however the line is coiled.
const MOST_PASSED: usize = 96;

/// A place on a line: one of its vertices, or one between them.
#[derive(Clone, Copy)]
pub(super) struct Station {
    pub(super) site: Site,
    pub(super) point: Point,
    pub(super) size: f64,
}

/// A line of walls between two vertices that stay.
pub(super) struct Line {
    pub(super) stations: Vec<Station>,
    /// The positions of the stations at which its chords end, the first and the last included.
    pub(super) stops: Vec<usize>,
    /// The regions on its left and on its right.
    pub(super) sides: [Option<usize>; 2],
    pub(super) marker: f64,
}

/// The vertices of a line, and places between them. Also returns the positions at which a chord may end.
pub(super) fn stations(
    graph: &PlaneGraph,
    vertices: &[usize],
    sizes: &Sizes,
) -> (Vec<Station>, Vec<usize>) {
    let station = |site: Site| {
        let point = graph.place_of(site);
        Station { site, point, size: sizes.at(point).unwrap_or(f64::INFINITY) }
    };
    let (mut stations, mut ends) = (vec![station(Site::Kept(vertices[0]))], vec![0]);
    let mut since_end = 0.0;
    for pair in vertices.windows(2) {
        let (mut here, last) = (stations[stations.len() - 1], station(Site::Kept(pair[1])));
        let (segment, mut share) = ([here.point, last.point], 0.0);
        while share < 1.0 {
            // The step before a vertex is from a half to one and a half of the usual.
            let step = (here.size / STATIONS_A_SIZE / length(segment)).max(1e-9);
            share = if share + 1.5 * step < 1.0 && vertices.len() > 2 { share + step } else { 1.0 };
            let next = if share < 1.0 {
                station(Site::On(between(segment, share), [pair[0], pair[1]]))
            } else {
                last
            };
            since_end += length([here.point, next.point]);
            if 2.0 * STATIONS_A_SIZE * since_end >= next.size {
                ends.push(stations.len());
                since_end = 0.0;
            }
            cdt_core::progress::step("resampling", stations.len(), None);
            stations.push(next);
            here = next;
        }
    }
    ends.extend(Some(stations.len() - 1).filter(|last| ends.last() != Some(last)));
    (stations, ends)
}

impl Line {
    pub(super) fn chord(&self, [from, to]: [usize; 2]) -> Segment {
        [self.stations[from].point, self.stations[to].point]
    }

    /// The station between two others that is farthest from their chord, and that distance in sizes.
    pub(super) fn farthest(&self, ends @ [from, to]: [usize; 2]) -> Option<(usize, f64)> {
        let (chord, stations) = (self.chord(ends), &self.stations);
        let each =
            (from + 1..to).map(|at| (at, nearest(chord, stations[at].point).1 / stations[at].size));
        each.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    pub(super) fn moves_too_far(&self, ends: [usize; 2]) -> bool {
        self.farthest(ends).is_some_and(|it| it.1 > FARTHEST)
    }

    /// The area that a chord takes from the left of the line and gives to the right.
    pub(super) fn cut_area(&self, [from, to]: [usize; 2]) -> f64 {
        let (first, passed) = (self.stations[from].point, self.stations[from..=to].windows(2));
        passed.map(|pair| twice_area(first, pair[0].point, pair[1].point) / 2.0).sum()
    }

    /// Finds the cheapest chords between the stations at `ends`, as a shortest path. A chord costs more as its length
    /// leaves the size, as the line moves, and as it makes a sharp corner of the inside with the chord before.
    pub(super) fn choose(&mut self, ends: &[usize]) {
        // For each end, the least cost of reaching it, and the end before.
        let mut best = vec![(f64::INFINITY, 0); ends.len()];
        best[0].0 = 0.0;
        for from in 0..ends.len() - 1 {
            cdt_core::progress::step("resampling", from, None);
            let before = (from > 0).then(|| self.chord([ends[best[from].1], ends[from]]));
            for to in from + 1..ends.len().min(from + MOST_PASSED) {
                let pair = [ends[from], ends[to]];
                let chord = self.chord(pair);
                let ratio = length(chord)
                    / self.stations[pair[0]].size.midpoint(self.stations[pair[1]].size);
                if ratio > LONGEST && to > from + 1 {
                    break;
                }
                let ratio = ratio.clamp(1e-3, 1e3);
                let cost = best[from].0 + ratio + 1.0 / ratio - 2.0
                    + before.map_or(0.0, |it| self.corner_cost(it, chord));
                if cost < best[to].0 {
                    let moved = self.farthest(pair).map_or(0.0, |it| it.1);
                    let cost = cost + 0.5 * moved * moved;
                    if cost < best[to].0 && (moved <= FARTHEST || to == from + 1) {
                        best[to] = (cost, from);
                    }
                }
            }
        }
        let back = std::iter::successors(Some(ends.len() - 1), |&at| (at > 0).then(|| best[at].1));
        self.stops = back.map(|at| ends[at]).collect();
        self.stops.reverse();
    }

    /// Nothing for a corner of 60° or more, or one that is outside.
    fn corner_cost(&self, before: Segment, after: Segment) -> f64 {
        let turns_left = twice_area(before[0], before[1], after[1]) > 0.0;
        let cosine = -dot(before, after) / (length(before) * length(after));
        let is_inside = self.sides[usize::from(!turns_left)].is_some();
        if is_inside && cosine > 0.5 { 40.0 * (cosine - 0.5).powi(2) } else { 0.0 }
    }
}
