//! The points that searches look for, by the triangle or the wedge that holds each.

use crate::cut_mesh::CutMesh;
use crate::plane::{bounds, canonical, distance};
use crate::prepared::Prepared;
use cdt_core::{Error, Location, Point};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, OnceLock};

/// Points to look for, numbered as they were given to [`Paths::targets`](crate::Paths::targets).
///
/// A search tests every target in each triangle that it enters. So to find the few that are near
/// among many, have them be vertices of the triangulation; to find them all, do not.
#[derive(Clone, Debug)]
pub struct Targets {
    pub(crate) prepared: Arc<Prepared>,
    pub(crate) points: Vec<Point>,
    pub(crate) locations: Vec<Location>,
    pub(crate) in_faces: Buckets,
    pub(crate) at_wedges: Buckets,
    pub(crate) in_parts: Buckets,
    /// The numbers of the triangles of dead ends that targets touch, sorted.
    pub(crate) in_dead_ends: Vec<u32>,
    pub(crate) has_any_outside: bool,
    /// The least and the greatest corner of the box round the targets.
    bounds: [Point; 2],
    nearby: OnceLock<Vec<Nearby>>,
}

/// A target, and the length of some path to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nearby {
    pub(crate) target: usize,
    pub(crate) length: f64,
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
        let (mut in_dead_ends, mut has_any_outside) = (Vec::new(), false);
        for (target, &location) in (0..).zip(&locations) {
            for edge in mesh.edges_at(location) {
                in_dead_ends.extend(mesh.dead_ends.number(edge.face()));
                let (list, key) = match location {
                    Location::Vertex(_) => (&mut at_wedges, mesh.wedge(edge) as u32),
                    _ => (&mut in_faces, edge.face() as u32),
                };
                for (list, entry) in
                    [(list, [key, target]), (&mut in_parts, [mesh.part(edge), target])]
                {
                    list.extend((list.last() != Some(&entry)).then_some(entry));
                }
            }
            has_any_outside |= mesh.edges_at(location).all(|edge| mesh.is_outside(edge));
        }
        in_dead_ends.sort_unstable();
        in_dead_ends.dedup();
        Ok(Self {
            bounds: bounds(points.iter().map(|&point| point.into())).unwrap_or_default(),
            in_dead_ends,
            points: points.iter().map(|&point| canonical(point.into())).collect(),
            locations,
            in_faces: Buckets::new(in_faces, mesh.face_count()),
            at_wedges: Buckets::new(at_wedges, mesh.wedge_count()),
            in_parts: Buckets::new(in_parts, mesh.face_count()),
            has_any_outside,
            nearby: OnceLock::new(),
            prepared,
        })
    }

    /// The targets of each part of the plane that walls keep apart, in no particular order. Two have
    /// a path exactly if some group has both.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let parts = self.in_parts.entries.chunk_by(|a, b| a[0] == b[0]);
        parts.map(|part| part.iter().map(|entry| entry[1] as usize).collect()).collect()
    }

    /// No target is farther from a point than this, in a straight line.
    pub(crate) fn span_from(&self, point: Point) -> f64 {
        let [min, max] = self.bounds;
        let farther = |at: f64, low: f64, high: f64| if at - low > high - at { low } else { high };
        distance(point, Point::new(farther(point.x, min.x, max.x), farther(point.y, min.y, max.y)))
    }

    /// By wedge, the target that is nearest along edges.
    pub(crate) fn nearby(&self) -> &[Nearby] {
        self.nearby.get_or_init(|| self.spread(&self.prepared.mesh))
    }

    /// Dijkstra's algorithm, from all the targets at once.
    fn spread(&self, mesh: &CutMesh) -> Vec<Nearby> {
        let mut nearby = vec![Nearby { target: 0, length: f64::INFINITY }; mesh.wedge_count()];
        let mut queue = BinaryHeap::new();
        for &[wedge, target] in &self.at_wedges.entries {
            nearby[wedge as usize] = Nearby { target: target as usize, length: 0.0 };
        }
        let mut offer =
            |queue: &mut BinaryHeap<_>, from: Point, Nearby { target, length }, wedge: usize| {
                if nearby[wedge].length > length {
                    let length = length + distance(from, mesh.point(wedge));
                    if length < nearby[wedge].length {
                        nearby[wedge] = Nearby { target, length };
                        queue.push((Reverse(length.to_bits()), wedge, target));
                    }
                }
            };
        for (target, (&point, &location)) in self.points.iter().zip(&self.locations).enumerate() {
            for edge in mesh.edges_at(location).flat_map(|it| [it, it.next(), it.previous()]) {
                offer(&mut queue, point, Nearby { target, length: 0.0 }, mesh.wedge(edge));
            }
        }
        let mut is_done = vec![false; mesh.wedge_count()];
        while let Some((Reverse(length), wedge, target)) = queue.pop() {
            if !std::mem::replace(&mut is_done[wedge], true) {
                let here = Nearby { target, length: f64::from_bits(length) };
                for edge in mesh.spokes(wedge).flat_map(|it| [it.next(), it.previous()]) {
                    offer(&mut queue, mesh.point(wedge), here, mesh.wedge(edge));
                }
            }
        }
        nearby
    }
}

/// Targets by a key.
#[derive(Clone, Debug)]
pub(crate) struct Buckets {
    /// A key and a target, sorted.
    entries: Vec<[u32; 2]>,
    /// Where each key's entries start. It is empty for a few, so that one path costs no O(n).
    starts: Vec<u32>,
}

impl Buckets {
    fn new(mut entries: Vec<[u32; 2]>, keys: usize) -> Self {
        cdt_core::radix_sort(&mut entries, |&[key, target]| {
            u64::from(key) << 32 | u64::from(target)
        });
        entries.dedup();
        let mut starts = Vec::new();
        if entries.len() > 16 {
            for (position, &[key, _]) in (0..).zip(&entries) {
                starts.resize(key as usize + 1, position);
            }
            starts.resize(keys + 1, entries.len() as u32);
        }
        Self { entries, starts }
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: usize) -> impl ExactSizeIterator<Item = usize> {
        let entries = match self.starts.get(key..key + 2) {
            Some(&[start, end]) => &self.entries[start as usize..end as usize],
            _ => self
                .entries
                .chunk_by(|a, b| a[0] == b[0])
                .find(|it| it[0][0] as usize == key)
                .unwrap_or_default(),
        };
        entries.iter().map(|entry| entry[1] as usize)
    }
}
