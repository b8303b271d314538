//! Edges that overlap on one line, as their distinct pieces.
//!
//! To record every edge on every wall that it covers takes quadratic room when they nest. A mesh and
//! a projection need that record, so they get it of the pieces, which do not overlap.
//!
//! ```text
//!    o-----------------------o      edges
//!          o-----------o
//!    o=====o===========o=====o      pieces, between the stops of one run
//! ```

use super::mesh::edge_marker;
use super::{PlaneGraph, globe};
use proximity_constraints::Point;
use proximity_constraints::cdt_core::predicates::{Side, compare_distances_to_line, side};
use proximity_model::undirected;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub(super) struct Overlaps {
    /// The ends of the edges of each run of overlapping ones, in order along it.
    stops: Vec<usize>,
    /// By the ends of an edge that overlaps another, the lesser first: its own among the `stops`.
    spans: HashMap<[usize; 2], Range<usize>>,
    /// Each piece, and each edge that overlaps none, after the first edge that covers it. Sorted.
    pieces: Vec<(usize, [usize; 2])>,
}

/// An edge, from its lesser point to its greater.
#[derive(Clone, Copy)]
struct Segment {
    edge: usize,
    ends: [usize; 2],
    points: [Point; 2],
}

impl Overlaps {
    /// Only the first edge on a piece stays known. So edges are merged only with those of their own
    /// kind: from the same file, with a marker or without, and on the same flat map. O(n log n).
    pub(super) fn new(graph: &PlaneGraph) -> Self {
        let (positions, edges) = graph.input.geometry(&graph.sites);
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for (edge, &(mut ends)) in edges.iter().enumerate() {
            let given = ends.map(|end| positions[end]);
            let (mut points, passes_180) = if graph.globe.is_some() {
                globe::laid_out(given)
            } else {
                (given.map(Point::from), false)
            };
            if points[1] < points[0] {
                (ends, points) = ([ends[1], ends[0]], [points[1], points[0]]);
            }
            let file = graph.input.files.iter().position(|file| file.edges.contains(&edge));
            let is_marked = edge_marker(graph, [edge]).is_some_and(|marker| marker != 0.0);
            let segment = (points[0] != points[1]).then_some(Segment { edge, ends, points });
            kinds.entry((file, is_marked, passes_180)).or_default().extend(segment);
        }
        let mut overlaps = Self::default();
        for mut segments in kinds.into_values() {
            segments.sort_by(|a, b| compare_lines(a, b).then(in_order(a.points[0], b.points[0])));
            for mut line in segments.chunk_by(|a, b| compare_lines(a, b).is_eq()) {
                while let Some(first) = line.first() {
                    let mut reach = first.points[1];
                    let overlaps_run = |next: &&Segment| {
                        let overlaps = next.points[0] < reach;
                        reach = if reach < next.points[1] { next.points[1] } else { reach };
                        overlaps
                    };
                    let (run, rest) = line.split_at(line.iter().take_while(overlaps_run).count());
                    overlaps.add_run(run);
                    line = rest;
                }
            }
        }
        overlaps.pieces.sort_unstable();
        overlaps
    }

    /// The `run` is sorted by the start of each segment.
    fn add_run(&mut self, run: &[Segment]) {
        if let [only] = run {
            return self.pieces.push((only.edge, only.ends));
        }
        let mut stops =
            Vec::from_iter(run.iter().flat_map(|it| it.points.into_iter().zip(it.ends)));
        stops.sort_by(|a, b| in_order(a.0, b.0));
        stops.dedup_by_key(|stop| stop.0);
        let position = |point: Point| stops.partition_point(|stop| stop.0 < point);
        // The edges that have begun, the first on top, each with the position of its end.
        let (mut ahead, mut begun) = (run.iter().peekable(), BTreeSet::new());
        for (start, piece) in stops.windows(2).enumerate() {
            while let Some(segment) = ahead.next_if(|it| it.points[0] == piece[0].0) {
                let (end, offset) = (position(segment.points[1]), self.stops.len());
                begun.insert((segment.edge, end));
                self.spans.insert(undirected(segment.ends), offset + start..offset + end + 1);
            }
            while begun.first().is_some_and(|&(_, end)| end <= start) {
                begun.pop_first();
            }
            let (first, _) = begun.first().expect("a run has no gap");
            self.pieces.push((*first, [piece[0].1, piece[1].1]));
        }
        self.stops.extend(stops.iter().map(|stop| stop.1));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// The constraints that stand for all the edges, and the first edge that covers each.
    pub(super) fn pieces(&self) -> Option<(Vec<[usize; 2]>, Vec<usize>)> {
        (!self.is_empty()).then(|| self.pieces.iter().map(|&(first, ends)| (ends, first)).unzip())
    }

    /// The pieces of an edge; or the edge itself, if it overlaps none.
    pub(super) fn cut(&self, ends: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let stops = self.spans.get(&undirected(ends)).map(|span| &self.stops[span.clone()]);
        let pieces = stops.unwrap_or_default().windows(2).map(|piece| [piece[0], piece[1]]);
        pieces.chain(stops.is_none().then_some(ends))
    }
}

fn in_order(p: Point, q: Point) -> Ordering {
    p.partial_cmp(&q).expect("points are finite")
}

/// Orders lines by slope, then from right to left. All segments point into one half-plane.
fn compare_lines(a: &Segment, b: &Segment) -> Ordering {
    let ([from, to], [start, end]) = (a.points, b.points);
    // How a point's height above the line of `a` compares with 0.
    let sign = |point| match side(from, to, point) {
        Side::Left => Ordering::Greater,
        Side::On => Ordering::Equal,
        Side::Right => Ordering::Less,
    };
    let rise = sign(end).cmp(&sign(start)).then_with(|| match sign(start) {
        Ordering::Greater => compare_distances_to_line(a.points, end, start),
        Ordering::Equal => Ordering::Equal,
        Ordering::Less => compare_distances_to_line(a.points, start, end),
    });
    rise.then(sign(start)).reverse()
}

/// An edge, cut at `stops`, which are in order from its lesser end.
pub(super) fn through(ends: [usize; 2], stops: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let [first, last] = if stops.is_empty() { ends } else { undirected(ends) };
    let starts = [first].into_iter().chain(stops.iter().copied());
    starts.zip(stops.iter().copied().chain([last])).map(Into::into)
}
