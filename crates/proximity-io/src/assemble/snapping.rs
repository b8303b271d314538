//! Snapping, as a step between the input's edges and the constraints of the triangulation.

use crate::Notice;
use crate::NoticeKind::Snapped as Moved;
use crate::message::{Item, Setting};
use cdt_core::Point;
use cdt_snap::Snapped;

/// Refuses a tolerance that cannot be snapped to.
pub(crate) fn check_tolerance(tolerance: Option<f64>) -> crate::Result<()> {
    let refuse = |error| {
        crate::ErrorKind::Choice.error("{}: {}", [Item::Setting(Setting::Snap), Item::text(error)])
    };
    tolerance.map_or(Ok(()), |it| cdt_snap::snap::<Point>(&[], &[], it).map(drop).map_err(refuse))
}

/// The result of snapping, in the numbers of the input's points. Crossings are numbered after those.
#[derive(Clone, Debug)]
pub(crate) struct Snapping {
    snapped: Snapped,
    /// The ends of each edge that was snapped, and its position. Sorted.
    edges: Vec<([usize; 2], usize)>,
    given: usize,
    /// How many of the points have moved, and how many distinct ones stay.
    moved: usize,
    kept: usize,
}

impl Snapping {
    pub(super) fn new(
        points: &[[f64; 2]],
        edges: &[[usize; 2]],
        tolerance: f64,
    ) -> Result<Self, cdt_core::Error> {
        let snapped = cdt_snap::snap(points, edges, tolerance).map_err(|error| match error {
            cdt_snap::Error::Cdt(error) => error,
            _ => unreachable!("the tolerance was checked"),
        })?;
        let mut edges = Vec::from_iter(edges.iter().copied().zip(0..));
        edges.sort_unstable();
        let kept = (0..).take_while(|&vertex| snapped.point_of(vertex).is_some()).count();
        let place = |point: usize| snapped.vertex_of(point).map(|vertex| snapped.points()[vertex]);
        let moved = (0..points.len()).filter(|&it| place(it) != Some(points[it].into())).count();
        Ok(Self { snapped, edges, given: points.len(), moved, kept })
    }

    fn number(&self, vertex: usize) -> usize {
        self.snapped.point_of(vertex).unwrap_or_else(|| self.given + vertex - self.kept)
    }

    /// The point that one has merged into, or itself.
    pub(super) fn target(&self, point: usize) -> usize {
        self.snapped.vertex_of(point).map_or(point, |vertex| self.number(vertex))
    }

    /// Where each point is now, and then the crossings.
    pub(super) fn points(&self) -> Vec<[f64; 2]> {
        let vertices = (0..self.given).filter_map(|point| self.snapped.vertex_of(point));
        let all = self.snapped.points();
        vertices.chain(self.kept..all.len()).map(|vertex| all[vertex].into()).collect()
    }

    /// The pieces of the edge at a position.
    pub(super) fn pieces(&self, edge: usize) -> impl Iterator<Item = [usize; 2]> {
        let path = self.snapped.path(edge).unwrap_or_default();
        path.windows(2).map(|pair| [pair[0], pair[1]].map(|end| self.number(end)))
    }

    /// The pieces of the edge between two points, in either direction.
    pub(super) fn cut(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let find = |ends| self.edges.binary_search_by_key(&ends, |edge| edge.0).ok();
        find([a, b]).or(find([b, a])).into_iter().flat_map(|at| self.pieces(self.edges[at].1))
    }

    /// The positions of two edges that still cross, if any do.
    pub(super) fn crossing(&self) -> Option<[usize; 2]> {
        let passes =
            |&edge: &usize| self.snapped.path(edge).is_some_and(|it| it.contains(&self.kept));
        let mut edges = (0..self.edges.len()).filter(passes);
        edges.next().map(|first| [first, edges.next_back().unwrap_or(first)])
    }

    pub(super) fn has_moved(&self) -> bool {
        self.snapped.farthest_move().is_some()
    }

    /// Says what moved, if anything did. `position` gives the user's coordinates of a point of the plane.
    pub(super) fn notice(&self, position: impl Fn(Point) -> [f64; 2]) -> Option<Notice> {
        let farthest = self.snapped.farthest_move()?;
        let items = [
            Item::Count(self.moved, "point"),
            Item::Text(three_digits(farthest.distance)),
            Item::Place(position(farthest.place)),
        ];
        Some(Moved.notice(
            "snapping merged {}; the farthest that a point or an edge moved is {}, to {}",
            items,
        ))
    }
}

/// A length to three digits, with an exponent only if it is very small or very great.
pub(crate) fn three_digits(length: f64) -> String {
    let rounded: f64 = format!("{length:.2e}").parse().unwrap_or(length);
    if (1e-4..1e15).contains(&rounded) { format!("{rounded}") } else { format!("{rounded:e}") }
}
