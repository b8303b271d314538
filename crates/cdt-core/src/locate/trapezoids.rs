//! Starts a walk among long thin triangles, where a vertex that is near may be many triangles away.
//!
//! It keeps a random sample of the edges, and finds one of the first of them straight above the goal. Each edge
//! on the way down from there was as likely to be kept, so there are few on average, whatever the mesh. The
//! upper hull is kept whole, for a goal with no other edge above it. A goal that is left or right of the whole hull
//! is outside one of the two sides that meet at that end.
//!
//! A tree cuts the plane into trapezoids (Preparata, 1981). Each node cuts its own along an edge that spans it,
//! or if there is none, upright through the end of an edge:
//!
//! ```text
//!     |  o--------|--o     |
//!   --|-----------+--------|--  1
//!     |     o-----|2     o-|---
//! ```
//!
//! All this only guesses, in plain floats, and an exact walk follows. So edits make it slow but never wrong.

use crate::predicates::Side;
use crate::random::Random;
use crate::{HalfEdgeId, Mesh, Point, VertexId, sort};
use alloc::vec::Vec;
use arrayvec::ArrayVec;
use core::hint::select_unpredictable;

/// One edge in this many is in the sample.
const SPARSENESS: usize = 12;
/// A trapezoid that no more of them meet is not cut.
const FEW: usize = 1;
/// In place of a node.
const LEAF: u32 = u32::MAX;

/// A half-edge, which as a rule runs to the left and so has its triangle below it. Or an upright line, with an
/// infinite slope.
#[derive(Clone, Copy)]
struct Line {
    left: Point,
    slope: f64,
    edge: HalfEdgeId,
    /// The vertex that it reaches, which mostly outlasts it.
    end: VertexId,
}

impl Line {
    #[inline]
    fn new(mesh: &Mesh, edge: HalfEdgeId) -> Self {
        let ([right, left], [_, end]) = (mesh.segment(edge), mesh.ends(edge));
        Self { left, slope: (right.y - left.y) / (right.x - left.x), edge, end }
    }

    /// Whether its handle still stands for a side of a triangle, with the same end.
    #[inline]
    fn exists(&self, mesh: &Mesh) -> bool {
        self.edge.slot() < mesh.half_edge_slots()
            && !mesh.is_ghost(self.edge.triangle())
            && mesh.ends(self.edge)[1] == self.end
    }

    #[inline]
    fn height(&self, x: f64) -> f64 {
        self.left.y + self.slope * (x - self.left.x)
    }
}

pub(crate) struct Trapezoids {
    /// The upper hull, from left to right.
    roof: Vec<Line>,
    /// The two sides of the hull at its left end, and the two at its right; and the x of those ends.
    gables: [([Line; 2], f64); 2],
    /// Each cut, with the nodes below and above it. Right of an upright one counts as below.
    nodes: Vec<(Line, [u32; 2])>,
}

impl Trapezoids {
    /// The mesh must have a triangle.
    #[cold]
    #[inline]
    pub(super) fn new(mesh: &Mesh) -> Self {
        let runs_left = |&edge: &HalfEdgeId| mesh.segment(edge)[0].x > mesh.segment(edge)[1].x;
        // The hull starts at its least point, so the roof comes last but for an upright side.
        let hull = Vec::from_iter(mesh.hull());
        let first = hull.iter().position(runs_left).expect("the hull has an upper side");
        let end = first + hull[first..].iter().take_while(|it| runs_left(it)).count();
        let line = |position: usize| Line::new(mesh, hull[position % hull.len()]);
        let roof = Vec::from_iter((first..end).rev().map(line));
        let gables = [end, first].map(|at| ([line(at - 1), line(at)], line(at - 1).left.x));
        // Each edge is kept with the x of its right end.
        let (mut random, mut sample) = (Random::default(), Vec::new());
        for first in (0..mesh.half_edge_slots()).step_by(SPARSENESS) {
            let edge = HalfEdgeId((first + random.below(SPARSENESS)) as u32);
            let exists = edge.corner() < 3 && edge.slot() < mesh.half_edge_slots();
            if exists && !mesh.is_ghost(edge.triangle()) && runs_left(&edge) {
                sample.push((Line::new(mesh, edge), mesh.segment(edge)[0].x));
            }
        }
        random.shuffle(&mut sample);

        // Each trapezoid that waits has its parent's place for it, its span, and where its edges start in the stack.
        let (mut nodes, mut pending) = (Vec::new(), Vec::from([((0, 0), [f64::MIN, f64::MAX], 0)]));
        let (mut stack, mut edges) = (sample, Vec::new());
        while let Some(((parent, side), span @ [low, high], start)) = pending.pop() {
            edges.clear();
            edges.extend(stack.drain(start..));
            let Some(cut) = cut(&edges, span) else { continue };
            let (number, is_upright) = (nodes.len(), cut.slope.is_infinite());
            nodes
                .get_mut(parent)
                .into_iter()
                .for_each(|it: &mut (_, [_; 2])| it.1[side] = number as u32);
            nodes.push((cut, [LEAF; 2]));
            for side in 0..2 {
                let span =
                    if is_upright { [[cut.left.x, high], [low, cut.left.x]][side] } else { span };
                let meets = |&(line, right): &(Line, f64)| {
                    let (from, to) = (line.left.x.max(span[0]), right.min(span[1]));
                    let is_above = line.height(0.5 * (from + to)) > cut.height(0.5 * (from + to));
                    (from < to) & (is_upright | (is_above == (side == 1)) & (line.edge != cut.edge))
                };
                let (start, mut end) = (stack.len(), stack.len());
                stack.extend_from_slice(&edges);
                for edge in &edges {
                    stack[end] = *edge;
                    end += usize::from(meets(edge));
                }
                stack.truncate(end);
                pending.push(((number, side), span, start));
            }
        }
        Self { roof, gables, nodes }
    }

    /// The top of the goal's trapezoid, or else the roof above it.
    #[inline]
    fn above(&self, Point { x, y }: Point) -> &Line {
        let (mut number, mut top) = (0, usize::MAX);
        while let Some((line, children)) = self.nodes.get(number) {
            // On an upright line the height is NaN, so the goal counts as on its right.
            let is_above = y > line.height(x);
            top = select_unpredictable(is_above | line.slope.is_infinite(), top, number);
            number = children[usize::from(is_above)] as usize;
        }
        let roof = || &self.roof[self.roof[1..].partition_point(|it| it.left.x <= x)];
        self.nodes.get(top).map_or_else(roof, |node| &node.0)
    }

    /// An edge to walk from, which is at the goal unless edits have got in the way. It counts its `steps`.
    #[inline]
    pub(super) fn near(&self, mesh: &Mesh, goal: Point, steps: &mut usize) -> Option<HalfEdgeId> {
        let [(left_sides, least), (right_sides, greatest)] = &self.gables;
        if !(*least..*greatest).contains(&goal.x) {
            let sides = if goal.x < *least { left_sides } else { right_sides };
            let mut sides = sides.iter().filter(|it| it.exists(mesh)).map(|it| it.edge);
            return sides.find(|&side| mesh.side_of(side, goal) == Side::Right);
        }
        let top @ &Line { mut edge, end, .. } = self.above(goal);
        if !top.exists(mesh) {
            // A vertex that is being moved has no edge.
            return mesh.has_vertex(end).then(|| mesh.edge_beside(end))?;
        }
        mesh.ends(edge).into_iter().for_each(|end| mesh.prefetch_around(end));
        let [mut right, mut left] = mesh.segment(edge);
        // Each edge is below the last and spans the goal's x, so this ends.
        while (left.x..right.x).contains(&goal.x)
            && (right.x - left.x) * (goal.y - left.y) < (right.y - left.y) * (goal.x - left.x)
            && let Some(apex) = mesh.apex(edge).map(|apex| mesh.point(apex))
        {
            let is_left = apex.x <= goal.x;
            edge = mesh.twin(select_unpredictable(is_left, edge.previous(), edge.next()));
            (left, right) = select_unpredictable(is_left, (apex, right), (left, apex));
            *steps += 1;
        }
        Some(edge)
    }
}

/// The line to cut a trapezoid along, which is the middle one of a few that would do. Either way, each part is
/// left with fewer edges or fewer ends.
#[inline]
fn cut(edges: &[(Line, f64)], [low, high]: [f64; 2]) -> Option<Line> {
    if edges.len() <= FEW {
        return None;
    }
    let spanning = edges.iter().filter(|(line, right)| (line.left.x <= low) & (high <= *right));
    let mut lines: ArrayVec<_, 7> =
        spanning.map(|it| (it.0.height(0.5 * (low + high)), it.0)).take(7).collect();
    if lines.is_empty() {
        lines.extend(edges.iter().take(7).map(|&(line, right)| {
            let x = if line.left.x > low { line.left.x } else { right };
            (x, Line { left: Point::new(x, 0.0), slope: f64::INFINITY, ..line })
        }));
    }
    sort::by_key(&mut lines, |it| it.0);
    Some(lines[lines.len() / 2].1)
}
