//! The plane graph, and how its points and walls stand to the user's.

use super::arcs::Arcs;
use super::input::Input;
use super::snapping::Snapping;
use crate::Notice;
use cdt_core::{Cdt, Overlaps, Point, Tally};
use proximity_globe::Projection;
use proximity_globe::flat_map::{Junctions, beside};
use std::sync::Arc;

/// A file's points and edges, merged, split and triangulated.
#[derive(Clone, Debug)]
pub struct PlaneGraph {
    pub(crate) input: Arc<Input>,
    pub(crate) cdt: Cdt,
    /// If the triangulation is of a projection.
    pub(crate) projection: Option<Projection>,
    /// The input's edges and then the gaps in its rings, if there are any and they are closed.
    pub(super) with_gaps: Option<Vec<[usize; 2]>>,
    /// Empty, unless the edges overlap too much to be triangulated whole.
    pub(crate) overlaps: Overlaps,
    /// The edges, if they are not in the triangulation.
    pub(crate) arcs: Option<Arcs>,
    /// Empty, unless it is projected.
    pub(super) junctions: Junctions,
    pub(super) snapping: Option<Arc<Snapping>>,
    /// If the constraints are pieces of the input's edges, the first edge that covers each.
    pub(super) firsts: Option<Vec<usize>>,
    /// Whether every edge that covers a wall is known, and not only the first. Where there are
    /// `overlaps`, it is the first of each kind that those keep apart.
    pub(super) lists_every_source: bool,
    pub(super) tally: Tally,
    /// The text of every notice, and that of each file's.
    pub(super) texts: (Vec<String>, Vec<Vec<String>>),
}

impl PlaneGraph {
    /// The triangulation. Its points are those of the files in turn, in the plane in which it works.
    pub fn cdt(&self) -> &Cdt {
        &self.cdt
    }

    /// The number of distinct vertices, those added at crossings included.
    pub fn vertex_count(&self) -> usize {
        self.cdt.vertex_count()
    }

    /// The number of distinct edges, after splitting.
    pub fn edge_count(&self) -> usize {
        self.tally.walls
    }

    /// What was skipped, assumed, merged or split on the way, file by file.
    pub fn findings(&self) -> impl Iterator<Item = &Notice> {
        self.input.files.iter().flat_map(|file| &file.notices)
    }

    /// The text of each of the [`findings`](Self::findings). One about a later file ends with its name.
    pub fn notices(&self) -> &[String] {
        &self.texts.0
    }

    /// The name of each file, the sites' first, with the text of each finding about it.
    pub fn notices_by_file(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.input.files.iter().zip(&self.texts.1).map(|(file, texts)| (&file.name[..], &texts[..]))
    }

    /// The edges that were triangulated: the input's, and then any that close gaps.
    pub(crate) fn edges(&self) -> &[[usize; 2]] {
        self.with_gaps.as_deref().unwrap_or(self.input.edges())
    }

    /// The constraints that stand for one of the edges, if every source is listed.
    pub(crate) fn constraints(&self, edge: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let pieces = self.overlaps.cut(edge).flat_map(|piece| self.junctions.cut(piece));
        pieces.flat_map(|piece| {
            let snapped = self.snapping.iter().flat_map(move |it| it.cut(piece));
            snapped.chain(self.snapping.is_none().then_some(piece))
        })
    }

    /// Whether snapping has moved anything.
    pub(crate) fn has_moved(&self) -> bool {
        self.snapping.as_ref().is_some_and(|it| it.has_moved())
    }

    /// Where one of the user's positions is in the plane, unless it has no place there.
    pub(crate) fn in_plane(&self, position: [f64; 2]) -> Option<Point> {
        let point = match &self.projection {
            Some(projection) => {
                projection.point([position[0], position[1].clamp(-90.0, 90.0)]).ok()?.into()
            }
            None => position,
        };
        Some(Point::flushed(point)).filter(|it| it.is_in_range())
    }

    pub(crate) fn walls(&self) -> Vec<[usize; 2]> {
        let mesh = self.cdt.mesh();
        self.arcs
            .as_ref()
            .map_or_else(|| mesh.sorted_edges(|edge| mesh.is_wall(edge)), Arcs::distinct)
    }

    /// Whether edges go the short way round the globe.
    pub(crate) fn is_on_globe(&self) -> bool {
        self.projection.is_some() || self.arcs.is_some()
    }

    /// The number that the user knows a point of the triangulation by.
    #[inline]
    pub(crate) fn number(&self, index: usize) -> usize {
        self.input.number(index)
    }

    /// The first point at the place of this one, or the one that it was snapped to.
    pub(crate) fn distinct(&self, index: usize) -> usize {
        self.cdt.vertex(index).map_or(index, |vertex| self.cdt.mesh().index(vertex))
    }

    /// Where a point is in the plane of the triangulation.
    pub(crate) fn point(&self, index: usize) -> [f64; 2] {
        self.cdt.point(index).unwrap_or_default().into()
    }

    /// Where a point is in the user's coordinates.
    pub(crate) fn position(&self, index: usize) -> [f64; 2] {
        self.position_of(index, self.cdt.point(index).unwrap_or_default())
    }

    /// The user's coordinates of a point of this triangulation, or of a finer one.
    #[inline]
    pub(crate) fn position_of(&self, index: usize, point: Point) -> [f64; 2] {
        let kept = || self.snapping.as_ref().map_or(index, |it| it.target(index));
        let given = self.projection.as_ref().and_then(|_| self.input.points().get(kept()));
        given.copied().unwrap_or_else(|| self.unprojected(point))
    }

    /// The user's coordinates of any point of the plane.
    #[inline]
    pub(crate) fn unprojected(&self, point: Point) -> [f64; 2] {
        self.projection.as_ref().map_or(point.into(), |it| it.position(point))
    }

    /// The length of an edge, as it is reported.
    pub(crate) fn length(&self, ends: [usize; 2]) -> f64 {
        let [a, b] = ends.map(|end| self.position(end));
        match self.projection {
            Some(_) => proximity_globe::distance(a, b).expect("the positions are degrees"),
            None if self.arcs.is_some() => {
                Point::from(a).squared_distance(beside([a; 2], b).into()).sqrt()
            }
            // A square root is rounded the same way on every platform, which `hypot` is not.
            None => Point::from(a).squared_distance(b.into()).sqrt(),
        }
    }

    /// The input's edge that a constraint is, or is a piece of. Refinement adds constraints of its own
    /// round the hull, and for those the number is that of no edge.
    pub(crate) fn source(&self, constraint: usize) -> usize {
        self.firsts
            .as_ref()
            .map_or(constraint, |firsts| *firsts.get(constraint).unwrap_or(&usize::MAX))
    }

    /// The input's edges that cover a wall, in order. Of edges that overlap without end, the first.
    pub(crate) fn sources(&self, wall: [usize; 2]) -> Vec<usize> {
        if let Some(arcs) = &self.arcs {
            return arcs.sources(wall);
        }
        let mut sources = self.cdt.sources(wall);
        sources.iter_mut().for_each(|source| *source = self.source(*source));
        sources.sort_unstable();
        sources
    }

    /// The sources of each wall that ends at a point.
    pub(super) fn sources_at(&self, index: usize) -> impl Iterator<Item = usize> {
        self.cdt.neighbours(index).flat_map(move |other| self.sources([index, other]))
    }
}
