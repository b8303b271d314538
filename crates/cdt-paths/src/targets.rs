//! The points that searches look for, by the triangle or the wedge that holds each.

use crate::Path;
use crate::buckets::Buckets;
use crate::catchments::{Catchments, Shortcut};
use crate::dead_ends::holds_any;
use crate::edge::Edge;
use crate::paths::Prepared;
use crate::plane::{bounds, canonical, distance};
use crate::search::{Goals, Nearby};
use crate::surface::{Place, Surface};
use crate::surroundings::Surroundings;
use cdt_core::{Error, Location, Point};

use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Points to look for, numbered as they were given to [`Paths::targets`](crate::Paths::targets).
///
/// A search tests every target in each triangle that it enters. So to find the few that are near
/// among many, have them be vertices of the triangulation; to find them all, do not.
#[derive(Clone, Debug)]
pub struct Targets {
    pub(crate) prepared: Arc<Prepared>,
    points: Vec<Point>,
    locations: Vec<Location>,
    in_faces: Buckets,
    at_wedges: Buckets,
    in_parts: Buckets,
    dead_ends: Vec<u32>,
    has_any_outside: bool,
    /// The least and the greatest corner of the box round the targets.
    bounds: [Point; 2],
    /// Only the search for Gabriel neighbours needs them.
    catchments: OnceLock<Catchments>,
}

impl Targets {
    pub(crate) fn new<P: Into<Point> + Copy + Sync>(
        prepared: Arc<Prepared>,
        points: &[P],
    ) -> Result<Self, Error> {
        let mesh = &prepared.mesh;
        let locations = match points {
            &[point] => vec![mesh.cdt.locate(point)?],
            _ => mesh
                .cdt
                .locate_each(points, |(): &mut (), _, it| Some(it))?
                .into_iter()
                .flatten()
                .collect(),
        };
        let [mut in_faces, mut at_wedges, mut in_parts] = [const { Vec::new() }; 3];
        let (mut dead_ends, mut has_any_outside) = (Vec::new(), false);
        for ((target, &location), &point) in (0..).zip(&locations).zip(points) {
            let place = mesh.place(point.into(), location);
            let mut last_wedge = None;
            for &edge in &place.edges {
                dead_ends.push(mesh.dead_end(edge.face()));
                if !place.is_vertex() {
                    in_faces.push([edge.face() as u32, target]);
                } else if last_wedge.replace(mesh.wedge(edge)) != Some(mesh.wedge(edge)) {
                    at_wedges.push([mesh.wedge(edge) as u32, target]);
                } else {
                    continue;
                }
                in_parts.push([mesh.part(edge), target]);
            }
            has_any_outside |= place.edges.iter().all(|&edge| mesh.is_outside(edge));
        }
        cdt_core::radix_sort(&mut dead_ends, |&number| number.into());
        dead_ends.dedup();
        Ok(Self {
            bounds: bounds(points.iter().map(|&point| point.into())).unwrap_or_default(),
            dead_ends,
            points: points.iter().map(|&point| canonical(point.into())).collect(),
            locations,
            in_faces: Buckets::new(in_faces, mesh.face_count()),
            at_wedges: Buckets::new(at_wedges, mesh.corner_slots()),
            in_parts: Buckets::new(in_parts, mesh.part_count()),
            has_any_outside,
            catchments: OnceLock::new(),
            prepared,
        })
    }

    /// The targets of each part of the plane that walls keep apart, in no particular order. Two have
    /// a path exactly if some group has both.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let parts = self.in_parts.entries.chunk_by(|a, b| a[0] == b[0]);
        parts.map(|part| part.iter().map(|entry| entry[1] as usize).collect()).collect()
    }

    /// The shortest path between two targets, if there is one that is at most about `radius` long.
    /// It takes its [steps](crate::Search::steps) from the `budget`, and has no answer if that runs out.
    #[doc(hidden)]
    pub fn between(
        &self,
        ends: [usize; 2],
        radius: f64,
        budget: &mut usize,
    ) -> Option<Option<Path>> {
        self.prepared.between(ends.map(|end| self.place(end)).each_ref(), radius, budget)
    }

    /// Whether walls part the triangles about a target that is a vertex, so that two paths that meet there may not join up.
    #[doc(hidden)]
    pub fn is_on_wall(&self, target: usize) -> bool {
        let (mesh, place) = (&self.prepared.mesh, self.place(target));
        place.edges.windows(2).any(|pair| mesh.wedge(pair[0]) != mesh.wedge(pair[1]))
    }

    /// Whether a target that is a vertex sees another vertex within some distance. The nearest is a neighbour.
    #[doc(hidden)]
    pub fn is_crowded(&self, target: usize, distance: f64) -> bool {
        let (mesh, point) = (self.prepared.mesh.cdt.mesh(), self.points[target]);
        let Location::Vertex(vertex) = self.locations[target] else { return true };
        mesh.outgoing(vertex)
            .any(|edge| mesh.segment(edge)[1].squared_distance(point) < distance * distance)
    }

    /// A distance from a target within which there is no wall. O(1).
    #[doc(hidden)]
    pub fn clearance(&self, target: usize) -> f64 {
        let (mesh, place) = (&self.prepared.mesh, self.place(target));
        let Some(&start) = place.edges.first() else { return 0.0 };
        let mut edges = Surroundings::new(mesh.cdt.mesh(), place.point, start).enumerate();
        let last =
            edges.find(|&(count, (_, half))| count == 32 || mesh.twin(half.into()).is_none());
        last.map_or(0.0, |(_, (distance, _))| 0.999 * distance)
    }

    pub(crate) fn place(&self, target: usize) -> Place {
        self.prepared.mesh.place(self.points[target], self.locations[target])
    }

    /// How many targets have a path from a place.
    pub(crate) fn reachable(&self, place: &Place) -> usize {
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
    pub(crate) fn span_from(&self, point: Point) -> f64 {
        let [min, max] = self.bounds;
        let farther = |at: f64, low: f64, high: f64| if at - low > high - at { low } else { high };
        distance(point, Point::new(farther(point.x, min.x, max.x), farther(point.y, min.y, max.y)))
    }

    /// Readies the search for Gabriel neighbours to go far from the targets.
    #[doc(hidden)]
    pub fn spread_everywhere(&mut self, shortcuts: &[Shortcut]) {
        let mut catchments = self.catchments.take().unwrap_or_else(|| Catchments::local(self));
        catchments.extend(self, shortcuts);
        self.catchments = catchments.into();
    }

    /// After that, the length of some path between two targets, but for rounding; or infinity.
    #[doc(hidden)]
    pub fn most_between(&self, ends: [usize; 2]) -> f64 {
        self.catchments().between.as_ref().map_or(f64::INFINITY, |it| it.between(ends))
    }

    #[inline(always)]
    pub(crate) fn catchments(&self) -> &Catchments {
        self.catchments.get_or_init(|| Catchments::local(self))
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    /// Each wedge that is a target, and that target.
    pub(crate) fn wedges(&self) -> impl Iterator<Item = (usize, usize)> {
        self.at_wedges.entries.iter().map(|&[wedge, target]| (wedge as usize, target as usize))
    }
}

impl Goals for Targets {
    const IS_ONE: bool = false;

    fn count(&self) -> usize {
        self.points.len()
    }

    #[inline(always)]
    fn point(&self, target: usize) -> Point {
        self.points[target]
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

    fn most_between(&self, ends: [usize; 2]) -> f64 {
        Self::most_between(self, ends)
    }
}
