//! The points that searches look for, by the triangle or the wedge that holds each.

use crate::buckets::Buckets;
use crate::catchments::{Catchments, Shortcut};
use crate::ceilings;
use crate::chart::{Chart, Located};
use crate::cut_mesh::CutMesh;
use crate::dead_ends::holds_any;
use crate::edge::Edge;
use crate::flat::Plane;
use crate::plane::bounds;
use crate::position::Position;
use crate::prepared::Prepared;
use crate::search::{Goals, Nearby};
use crate::surface::{Place, Surface};
use crate::surroundings::Surroundings;
use cdt_core::predicates::Side;
use cdt_core::{Error, Location, Point, parallel};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub(crate) struct TargetSet<C: Chart> {
    pub(crate) prepared: Arc<Prepared<C>>,
    pub(crate) points: Arc<Vec<Located<C>>>,
    in_faces: Buckets,
    at_wedges: Buckets,
    in_parts: Buckets,
    dead_ends: Vec<u32>,
    has_any_outside: bool,
    /// The least and the greatest corner of the box round the targets.
    bounds: [Point; 2],
    /// Only the search for Gabriel neighbours needs them.
    catchments: OnceLock<Catchments>,
    /// By wedge, if searches are only for the nearest of some sources.
    ceilings: Vec<f64>,
}

impl<C: Chart> Clone for TargetSet<C> {
    fn clone(&self) -> Self {
        Self {
            prepared: self.prepared.clone(),
            points: self.points.clone(),
            in_faces: self.in_faces.clone(),
            at_wedges: self.at_wedges.clone(),
            in_parts: self.in_parts.clone(),
            dead_ends: self.dead_ends.clone(),
            catchments: self.catchments.clone(),
            ceilings: self.ceilings.clone(),
            ..*self
        }
    }
}

/// Where some targets are, before that is sorted.
#[derive(Default)]
struct Entries {
    in_faces: Vec<[u32; 2]>,
    at_wedges: Vec<[u32; 2]>,
    in_parts: Vec<[u32; 2]>,
    dead_ends: Vec<u32>,
    has_any_outside: bool,
}

impl Entries {
    fn of<C: Chart>(mesh: &CutMesh<C>, points: &[Located<C>], some: Range<usize>) -> Self {
        let mut all = Self::default();
        for (target, &point) in (some.start as u32..).zip(&points[some]) {
            let (place, mut last_wedge) = (mesh.place(point), None);
            for &edge in &place.edges {
                all.dead_ends.push(mesh.dead_end(edge.face()));
                if !place.is_vertex() {
                    all.in_faces.push([edge.face() as u32, target]);
                } else if last_wedge.replace(mesh.wedge(edge)) != Some(mesh.wedge(edge)) {
                    all.at_wedges.push([mesh.wedge(edge) as u32, target]);
                } else {
                    continue;
                }
                all.in_parts.push([mesh.part(edge), target]);
            }
            all.has_any_outside |= place.edges.iter().all(|&edge| mesh.is_outside(edge));
        }
        all
    }

    fn and(mut self, other: Self) -> Self {
        self.in_faces.extend(other.in_faces);
        self.at_wedges.extend(other.at_wedges);
        self.in_parts.extend(other.in_parts);
        self.dead_ends.extend(other.dead_ends);
        Self { has_any_outside: self.has_any_outside || other.has_any_outside, ..self }
    }
}

impl<C: Chart> TargetSet<C> {
    pub(crate) fn new<T: Into<Point> + Copy + Sync>(
        prepared: Arc<Prepared<C>>,
        given: &[T],
    ) -> Result<Self, Error> {
        let (mesh, points) = (&prepared.mesh, prepared.mesh.chart.locate_all(given)?);
        let parts =
            parallel::map_ranges(points.len(), 8192, |some| Entries::of(mesh, &points, some));
        let Entries { in_faces, at_wedges, in_parts, mut dead_ends, has_any_outside } =
            parts.into_iter().reduce(Entries::and).unwrap_or_default();
        let ((in_faces, at_wedges), in_parts) = parallel::join(
            points.len(),
            || {
                (
                    Buckets::new(in_faces, mesh.face_count()),
                    Buckets::new(at_wedges, mesh.corner_slots()),
                )
            },
            || {
                cdt_core::radix_sort(&mut dead_ends, |&number| number.into());
                dead_ends.dedup();
                Buckets::new(in_parts, mesh.part_count())
            },
        );
        Ok(Self {
            bounds: bounds(given.iter().map(|&point| point.into())).unwrap_or_default(),
            dead_ends,
            points: points.into(),
            in_faces,
            at_wedges,
            in_parts,
            has_any_outside,
            catchments: OnceLock::new(),
            ceilings: Vec::new(),
            prepared,
        })
    }

    pub(crate) fn groups(&self) -> Vec<Vec<usize>> {
        let mut parts = Vec::from_iter(self.in_parts.entries.chunk_by(|a, b| a[0] == b[0]));
        parts.sort_by_key(|part| std::cmp::Reverse(self.prepared.mesh.part_size(part[0][0])));
        parts.into_iter().map(|part| part.iter().map(|entry| entry[1] as usize).collect()).collect()
    }

    pub(crate) fn is_on_wall(&self, target: usize) -> bool {
        let (mesh, place) = (&self.prepared.mesh, self.place(target));
        place.edges.windows(2).any(|pair| mesh.wedge(pair[0]) != mesh.wedge(pair[1]))
    }

    pub(crate) fn place(&self, target: usize) -> Place<C::Position> {
        self.prepared.mesh.place(self.points[target])
    }

    /// How many targets have a path from a place.
    pub(crate) fn reachable(&self, place: &Place<C::Position>) -> usize {
        let mut parts = place.edges.iter().map(|&edge| self.prepared.mesh.part(edge));
        let Some(first) = parts.next() else { return 0 };
        let mut others = Vec::from_iter(parts.filter(|&part| part != first));
        let targets = |part: u32| self.in_parts.get(part as usize);
        if others.is_empty() {
            return targets(first).len();
        }
        others.dedup();
        let mut all = Vec::from_iter(others.into_iter().chain([first]).flat_map(targets));
        all.sort_unstable();
        all.dedup();
        all.len()
    }

    /// No target is farther from a point than this, in a straight line.
    pub(crate) fn span_from(&self, point: C::Position) -> f64 {
        C::span(point, self.bounds)
    }

    /// Readies the search for Gabriel neighbours to go far from the targets.
    pub(crate) fn spread_everywhere(&mut self, shortcuts: &[Shortcut]) {
        let mut catchments = self.catchments.take().unwrap_or_else(|| Catchments::local(self));
        catchments.extend(self, shortcuts);
        self.catchments = catchments.into();
    }

    pub(crate) fn keep_to_nearest(
        &mut self,
        sources: &[Point],
        count: usize,
        stretch: f64,
    ) -> Result<Vec<f64>, Error> {
        let mesh = &self.prepared.mesh;
        let mut ceilings = ceilings::along_edges(mesh, &mesh.chart.locate_all(sources)?, count);
        let of_target = |target| {
            let place = self.place(target);
            ceilings::corners_about(mesh, &place)
                .map(|(wedge, step)| ceilings[wedge] + step)
                .fold(f64::INFINITY, f64::min)
        };
        let most = parallel::collect(self.points.len(), |target| stretch * of_target(target));
        // A path that is a share longer than another in the end may be so much longer from the start.
        let farthest = most.iter().copied().filter(|it| it.is_finite()).fold(0.0, f64::max);
        ceilings.iter_mut().for_each(|it| *it += (stretch - 1.0) * farthest);
        self.ceilings = ceilings;
        Ok(most)
    }

    pub(crate) fn crowd(&self, most: usize) -> Vec<usize> {
        let faces =
            self.in_faces.entries.chunk_by(|a, b| a[0] == b[0]).filter(|face| face.len() > most);
        faces.flat_map(|face| face.iter().step_by(most)).map(|entry| entry[1] as usize).collect()
    }

    pub(crate) fn vertex(&self, target: usize) -> Option<usize> {
        let place = self.place(target);
        place
            .edges
            .iter()
            .map(|&edge| self.prepared.mesh.wedge(edge))
            .min()
            .filter(|_| place.is_vertex())
    }

    pub(crate) fn keep_nearest_on_rays(&self, from: usize, seen: &mut Vec<usize>) {
        let (source, point) = (self.points[from].0, |target: usize| self.points[target].0);
        let side = |a: usize, b: usize| Position::side(source, point(a), point(b));
        let Some(&first) = seen.first() else { return };
        let is_opposite = |a, b| Position::is_between(point(a), source, point(b));
        let half = |it: usize| match side(first, it) {
            Side::On => is_opposite(first, it),
            turn => turn == Side::Right,
        };
        let hides = |a: usize, b: usize| Position::is_straight(source, point(a), point(b));
        seen.sort_by(|&a, &b| {
            half(a).cmp(&half(b)).then_with(|| match side(a, b) {
                Side::On => hides(b, a).cmp(&hides(a, b)),
                turn => (turn == Side::Right).cmp(&(turn == Side::Left)),
            })
        });
        seen.dedup_by(|next, last| hides(*last, *next));
    }

    #[inline(always)]
    pub(crate) fn catchments(&self) -> &Catchments {
        self.catchments.get_or_init(|| Catchments::local(self))
    }

    /// Each wedge that is a target, and that target.
    pub(crate) fn wedges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.at_wedges.entries.iter().map(|&[wedge, target]| (wedge as usize, target as usize))
    }
}

impl TargetSet<Plane> {
    pub(crate) fn is_crowded(&self, target: usize, distance: f64) -> bool {
        let (mesh, (point, location)) = (self.prepared.mesh.chart.cdt.mesh(), self.points[target]);
        let Location::Vertex(vertex) = location else { return true };
        mesh.outgoing(vertex)
            .any(|edge| mesh.segment(edge)[1].squared_distance(point) < distance * distance)
    }

    pub(crate) fn clearance(&self, target: usize) -> f64 {
        let (mesh, place) = (&self.prepared.mesh, self.place(target));
        let Some(&start) = place.edges.first() else { return 0.0 };
        let mut edges = Surroundings::new(mesh.chart.cdt.mesh(), place.point, start).enumerate();
        let last =
            edges.find(|&(count, (_, half))| count == 32 || mesh.twin(half.into()).is_none());
        last.map_or(0.0, |(_, (distance, _))| 0.999 * distance)
    }
}

impl<C: Chart> Goals<C::Position> for TargetSet<C> {
    const IS_ONE: bool = false;

    fn count(&self) -> usize {
        self.points.len()
    }

    #[inline(always)]
    fn point(&self, target: usize) -> C::Position {
        self.points[target].0
    }

    #[inline(always)]
    fn in_face(&self, face: usize) -> impl ExactSizeIterator<Item = usize> {
        self.in_faces.get(face)
    }

    #[inline(always)]
    fn at_start(&self, edge: Edge) -> impl ExactSizeIterator<Item = usize> {
        self.at_wedges.get(self.prepared.mesh.wedge(edge))
    }

    #[inline(always)]
    fn is_in(&self, dead_end: Range<u32>) -> bool {
        holds_any(dead_end, &self.dead_ends)
    }

    #[inline(always)]
    fn is_outside(&self, edge: Edge) -> bool {
        !self.has_any_outside && self.prepared.mesh.is_outside(edge)
    }

    #[inline(always)]
    fn nearby(&self, edge: Edge) -> Nearby {
        self.catchments().nearby[self.prepared.mesh.wedge(edge)]
    }

    #[inline(always)]
    fn ceiling(&self, edge: Edge) -> f64 {
        if self.ceilings.is_empty() {
            f64::INFINITY
        } else {
            self.ceilings[self.prepared.mesh.wedge(edge)]
        }
    }

    fn most_between(&self, ends: [usize; 2]) -> f64 {
        self.catchments().between.as_ref().map_or(f64::INFINITY, |it| it.between(ends))
    }
}
