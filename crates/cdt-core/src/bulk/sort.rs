//! Puts points in Z-order and merges repeats. The order is that of the leaves of a tree that
//! halves the plane by x and by y in turn, and the triangulation follows that tree.
//!
//! A run of points is sorted on a grid over its own box, and then so is each cell that holds
//! several. Every grid resolves at least four more bits, so the range of coordinates bounds the
//! recursion at about 100.

use crate::machine::zeroed;
use crate::parallel::{self, GRAIN};
use crate::point::Bounds;
use crate::radix::{self, Layout};
use crate::z_order::Grid;
use crate::{Mesh, Point};
use alloc::vec::Vec;

/// The depth in the tree of the line that parts a point from the one before it. A line of even
/// depth is vertical. The root is at depth 2, so that 0 stands for no line, before the first point.
pub(super) type Cut = u16;
/// No line parts a repeated point from the one before it.
const REPEAT: Cut = Cut::MAX;

/// A longer run is dealt into the cells of a coarse grid, so that each is sorted in the cache.
const LONG_RUN: usize = 3 * GRAIN;
/// The bits of a column or row of that grid, and of the grid for shorter runs.
const COARSE: u32 = 4;
const FINE: u32 = 11;

pub(super) struct Sorted {
    /// The distinct points, with no triangles yet.
    pub(super) mesh: Mesh,
    pub(super) cuts: Vec<Cut>,
    /// The input index and the vertex of each point that repeats an earlier one.
    pub(super) repeats: Vec<[u32; 2]>,
}

pub(super) fn sort(count: usize, point: &(impl Fn(usize) -> Point + Sync)) -> Sorted {
    let mut points: Vec<_> = zeroed::<[f64; 2]>(count).into_iter().map(Point::from).collect();
    let (mut indices, mut cuts) = (zeroed(count), zeroed(count));
    let run = Run { points: &mut points, indices: &mut indices, cuts: &mut cuts, depth: 2 };
    run.fill(&|index| (point(index).canonical(), index as u32));

    let mut repeats = Vec::new();
    let start = if cuts.contains(&REPEAT) { 0 } else { count };
    let mut distinct = start;
    for i in start..count {
        if cuts[i] == REPEAT {
            repeats.push([indices[i], distinct as u32 - 1]);
        } else {
            (points[distinct], indices[distinct], cuts[distinct]) =
                (points[i], indices[i], cuts[i]);
            distinct += 1;
        }
    }
    cuts.truncate(distinct);
    let mesh = Mesh {
        points: fitted(points, distinct),
        indices: fitted(indices, distinct),
        ..Mesh::default()
    };
    Sorted { mesh, cuts, repeats }
}

fn fitted<T>(mut items: Vec<T>, len: usize) -> Vec<T> {
    items.truncate(len);
    items.shrink_to_fit();
    items
}

/// The vertex of each input point.
pub(super) fn vertices(indices: &[u32], repeats: &[[u32; 2]]) -> Vec<u32> {
    let mut vertices = zeroed(indices.len() + repeats.len());
    indices.iter().zip(0..).for_each(|(&index, vertex)| vertices[index as usize] = vertex);
    repeats.iter().for_each(|&[index, vertex]| vertices[index as usize] = vertex);
    vertices
}

/// The places of the points in one branch of the tree. The first cut belongs to a higher branch.
struct Run<'a> {
    points: &'a mut [Point],
    indices: &'a mut [u32],
    cuts: &'a mut [Cut],
    depth: Cut,
}

impl Run<'_> {
    fn sort(self) {
        if self.points.iter().all(|&point| point == self.points[0]) {
            return self.cuts[1..].fill(REPEAT);
        }
        let (points, indices) = (self.points.to_vec(), self.indices.to_vec());
        self.fill(&|i| (points[i], indices[i]));
    }

    /// Fills the run in Z-order, with points and their input indices.
    fn fill(self, entry: &(impl Fn(usize) -> (Point, u32) + Sync)) {
        match self.points.len() {
            0 => {}
            1..=LONG_RUN => self.fill_short(entry),
            _ => self.fill_long(entry),
        }
    }

    fn fill_long(self, entry: &(impl Fn(usize) -> (Point, u32) + Sync)) {
        let Self { points, indices, cuts, depth } = self;
        let (count, size) = (points.len(), radix::share_size(points.len(), GRAIN));
        let boxes = parallel::map_ranges(count, size, |it| Bounds::around(it.map(|i| entry(i).0)));
        let grid =
            Grid::<COARSE>::over(Bounds::around(boxes.iter().flat_map(|it| [it.min, it.max])));
        let share = |share: usize| (share * size..count.min((share + 1) * size)).map(entry);

        let layout = Layout::new(boxes.len(), 1 << (2 * COARSE), |number| {
            share(number).map(|(point, _)| grid.key(point) as usize)
        });
        let mut places =
            Vec::from_iter(layout.places(points).into_iter().zip(layout.places(indices)));
        parallel::update_each(&mut places, |number, (points, indices)| {
            for (point, index) in share(number) {
                let cell = grid.key(point) as usize;
                radix::put(&mut points[cell], point);
                radix::put(&mut indices[cell], index);
            }
        });

        let (mut cells, mut last) = (Vec::new(), None);
        let slices = layout.buckets(points).zip(layout.buckets(indices)).zip(layout.buckets(cuts));
        for (key, ((points, indices), cuts)) in (0..).zip(slices).filter(|it| !it.1.1.is_empty()) {
            if let Some(last) = last.replace(key) {
                cuts[0] = depth + grid.parting(last, key);
            }
            cells.push(Some(Run { points, indices, cuts, depth: depth + 2 * COARSE as Cut }));
        }
        parallel::update_each(&mut cells, |_, cell| cell.take().into_iter().for_each(Run::sort));
    }

    fn fill_short(self, entry: &impl Fn(usize) -> (Point, u32)) {
        let Self { points, indices, cuts, depth } = self;
        let count = points.len();
        let grid = Grid::<FINE>::over(Bounds::around((0..count).map(|i| entry(i).0)));
        // Each has its key in the high half, and its position in the low.
        let mut order = Vec::from_iter((0..count).map(|i| grid.key(entry(i).0) << 32 | i as u64));
        match count {
            0..radix::FEW => order.sort_unstable(),
            _ => radix::sort(&mut order, |it| it >> 32),
        }
        for ((point, index), &from) in points.iter_mut().zip(&mut *indices).zip(&order) {
            (*point, *index) = entry(from as u32 as usize);
        }
        let mut start = 0;
        for end in 1..=count {
            if let Some(key) = order.get(end).map(|it| it >> 32) {
                if key == order[start] >> 32 {
                    continue;
                }
                cuts[end] = depth + grid.parting(order[start] >> 32, key);
            }
            if end - start > 1 {
                let (points, indices) = (&mut points[start..end], &mut indices[start..end]);
                Run {
                    points,
                    indices,
                    cuts: &mut cuts[start..end],
                    depth: depth + 2 * FINE as Cut,
                }
                .sort();
            }
            start = end;
        }
    }
}
