//! A sample of the vertices in Z-order, to start walks near their goals.

use crate::mesh::VACANT;
use crate::point::Bounds;
use crate::z_order::{self, Grid};
use crate::{Mesh, Point, VertexId};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A place on the curve. The grid's key is quick; within a cell, which may hold a whole cluster,
/// the coordinates decide.
#[derive(Clone, Copy, Debug)]
struct Place(u64, Point);

impl Ord for Place {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0).then_with(|| z_order::compare(self.1, other.1))
    }
}

impl PartialOrd for Place {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Place {}

impl Place {
    fn of(point: Point, grid: Grid<32>) -> Self {
        Self(grid.key(point), point)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Landmarks {
    grid: Grid<32>,
    sample: BTreeMap<Place, VertexId>,
    /// The vertex of the last edit. It serves where the points have outgrown the grid.
    recent: Option<VertexId>,
    /// Insertions left until the grid is laid anew.
    credit: usize,
}

impl Default for Landmarks {
    #[inline]
    fn default() -> Self {
        Self::new(&[], &[])
    }
}

/// One vertex of each run of so many slots is a landmark.
const RUN: u32 = 32;
/// The first runs have none, since a walk right across a mesh so small is short.
const FIRST_RUN: u32 = 4;

/// The golden ratio spreads them, whatever pattern the slots have.
#[inline]
fn landmark_of(run: u32) -> VertexId {
    VertexId(RUN * run + run.wrapping_mul(0x9e37_79b9) / (u32::MAX / RUN + 1))
}

fn is_sampled(vertex: VertexId) -> bool {
    vertex.0 >= RUN * FIRST_RUN && vertex == landmark_of(vertex.0 / RUN)
}

impl Landmarks {
    /// Takes a mesh's points and indices, since a build has those before its triangles.
    #[inline]
    pub(crate) fn new(points: &[Point], indices: &[u32]) -> Self {
        let recent = indices.iter().position(|&it| it != VACANT).map(|slot| VertexId(slot as u32));
        let (grid, credit) = (Grid::over(Bounds::around([])), points.len() / 2 + 32);
        let mut landmarks = Self { grid, sample: BTreeMap::new(), recent, credit };
        if points.len() as u32 > RUN * FIRST_RUN {
            landmarks.take_sample(points, indices);
        }
        landmarks
    }

    #[inline(never)]
    fn take_sample(&mut self, points: &[Point], indices: &[u32]) {
        let exists = |vertex: &VertexId| indices.get(vertex.slot()).is_some_and(|&it| it != VACANT);
        let sampled = (FIRST_RUN..=points.len() as u32 / RUN).map(landmark_of).filter(exists);
        let sampled = Vec::from_iter(sampled.map(|vertex| (points[vertex.slot()], vertex)));
        let grid = Grid::over(Bounds::around(sampled.iter().map(|it| it.0)));
        let sample = sampled.iter().map(|&(at, vertex)| (Place::of(at, grid), vertex)).collect();
        (self.grid, self.sample) = (grid, sample);
    }

    pub(crate) fn add(&mut self, mesh: &Mesh, vertex: VertexId) {
        self.credit -= 1;
        if self.credit == 0 {
            *self = Self::new(&mesh.points, &mesh.indices);
        } else if is_sampled(vertex) {
            self.sample.insert(Place::of(mesh.point(vertex), self.grid), vertex);
        }
        self.recent = Some(vertex);
    }

    pub(crate) fn remove(&mut self, mesh: &Mesh, vertex: VertexId, neighbour: Option<VertexId>) {
        if is_sampled(vertex) {
            self.sample.remove(&Place::of(mesh.point(vertex), self.grid));
        }
        self.recent = neighbour;
    }

    /// A vertex near `goal`, unless the mesh is empty.
    pub(crate) fn near(&self, mesh: &Mesh, goal: Point) -> Option<VertexId> {
        let place = Place::of(goal, self.grid);
        let beside = [self.sample.range(..place).next_back(), self.sample.range(place..).next()];
        let beside = beside.into_iter().flatten().map(|(place, &vertex)| (place.1, vertex));
        let candidates = beside.chain(self.recent.map(|vertex| (mesh.point(vertex), vertex)));
        candidates.min_by_key(|it| it.0.squared_distance(goal).to_bits()).map(|it| it.1)
    }
}

#[cfg(test)]
#[test]
fn a_landmark_is_near_at_every_scale() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let clusters = [(0.0, 1.0), (-1e12, 1.0), (-3.0, 1e-9), (1e-20, 1e-22)];
    let mut point = |i: usize| {
        let (corner, size) = clusters[i % 4];
        Point::new(corner + size * rng.f64(), corner + size * rng.f64())
    };
    let cdt = crate::Cdt::new(&Vec::from_iter((0..100_000).map(&mut point)), &[]).unwrap();
    let mut squares = [0.0; 4];
    for i in 0..4000 {
        let goal = point(i);
        let near = cdt.mesh.point(cdt.landmarks.near(&cdt.mesh, goal).unwrap());
        squares[i % 4] +=
            (near.squared_distance(goal) / clusters[i % 4].1.powi(2)).min(1.0) / 1000.0;
    }
    // Two random points of a unit square are 1/3 apart in the mean square, and landmarks 1/800.
    assert!(squares.iter().all(|&mean| mean < 0.01), "{squares:?}");
}
