//! Finds the nearest vertex in expected O(log n) steps, whatever the shape (Devillers, 2002).
//!
//! Each level is the Delaunay graph of a random sample of the level below. There only the nearest vertex has no
//! nearer neighbour, so a search steps to ever nearer ones, and then goes down a level. Each vertex that it
//! passes there was as likely to be in the sample, so it passes few.

use super::nearest::is_nearer;
use crate::predicates::{ROUNDOFF, Side, compare_inverted, in_disk, side};
use crate::random::Random;
use crate::{Cdt, Mesh, Point, VertexId, sort};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// A level has one in this many of the vertices below it.
const SPARSENESS: usize = 8;
/// The neighbours of a vertex that has more are searched by halving.
const MANY: usize = 48;

pub(crate) struct Hierarchy {
    /// From the whole mesh up.
    levels: Vec<Level>,
    /// A vertex of the top level.
    start: u32,
}

struct Level {
    points: Vec<Point>,
    /// Each vertex's number in the level below, or else for the caller.
    below: Vec<u32>,
    /// Where each vertex's `neighbours` start.
    starts: Vec<u32>,
    /// If they are many: those greater than the vertex, then the lesser, each counter-clockwise.
    neighbours: Vec<u32>,
}

impl Hierarchy {
    /// The mesh must have a vertex.
    #[cold]
    #[inline]
    pub(super) fn new(mesh: &Mesh, is_delaunay: bool) -> Self {
        let mut vertices = Vec::from_iter(mesh.vertices().map(|vertex| vertex.0));
        let mut levels = Vec::new();
        if is_delaunay {
            levels.push(Level::new(mesh, mesh.indices.clone()));
        } else {
            let mut level = Level::of_sample(&mesh.points, &vertices);
            level.below.iter_mut().for_each(|it| *it = mesh.indices[*it as usize]);
            vertices = Vec::from_iter(0..vertices.len() as u32);
            levels.push(level);
        }
        let mut random = Random::default();
        while vertices.len() > SPARSENESS {
            let sample = vertices.chunks(SPARSENESS).map(|some| some[random.below(some.len())]);
            let level = Level::of_sample(&levels[levels.len() - 1].points, &Vec::from_iter(sample));
            vertices = Vec::from_iter(0..level.points.len() as u32);
            levels.push(level);
        }
        Self { levels, start: vertices[0] }
    }

    /// The caller's number for the nearest point.
    #[inline]
    pub(super) fn nearest(&self, goal: Point) -> usize {
        let descend = |mut vertex: u32, level: &Level| {
            while let Some(nearer) = level.nearer(vertex as usize, goal) {
                vertex = nearer;
            }
            level.below[vertex as usize]
        };
        self.levels.iter().rev().fold(self.start, descend) as usize
    }
}

impl Level {
    #[inline]
    fn of_sample(points: &[Point], sample: &[u32]) -> Self {
        let points = Vec::from_iter(sample.iter().map(|&it| points[it as usize]));
        let Cdt { mesh, .. } = Cdt::new(&points, &[]).expect("the points are a mesh's");
        Self::new(&mesh, mesh.indices.iter().map(|&it| sample[it as usize]).collect())
    }

    #[inline]
    fn new(mesh: &Mesh, below: Vec<u32>) -> Self {
        let (mut starts, mut neighbours) =
            (Vec::from([0]), Vec::with_capacity(3 * mesh.face_slots()));
        for (&centre, vertex) in mesh.points.iter().zip(0..) {
            let start = neighbours.len();
            neighbours.extend(mesh.outgoing(VertexId(vertex)).map(|edge| mesh.ends(edge)[1].0));
            if neighbours.len() - start > MANY {
                sort::by(&mut neighbours[start..], |&a, &b| {
                    let [a, b] = mesh.points_of([VertexId(a), VertexId(b)]);
                    if (a > centre) == (b > centre) {
                        side(centre, a, b) == Side::Left
                    } else {
                        a > b
                    }
                });
            }
            starts.push(neighbours.len() as u32);
        }
        Self { points: mesh.points.clone(), below, starts, neighbours }
    }

    /// A neighbour that is nearer to the goal, if there is one.
    #[inline]
    fn nearer(&self, vertex: usize, goal: Point) -> Option<u32> {
        let neighbours =
            &self.neighbours[self.starts[vertex] as usize..self.starts[vertex + 1] as usize];
        let (centre, point) = (self.points[vertex], |it: u32| self.points[it as usize]);
        let square = |it: u32| (point(it).squared_distance(goal), it);
        let lesser = |a: (f64, u32), b: (f64, u32)| select_unpredictable(a.0 < b.0, a, b);
        let halved;
        let neighbours = if neighbours.len() > MANY {
            halved = self.likeliest(centre, neighbours, goal);
            &halved
        } else {
            neighbours
        };
        let (least, best) = neighbours.iter().map(|&it| square(it)).reduce(lesser)?;
        let own = centre.squared_distance(goal);
        // Each square errs by 4 roundoffs.
        if (least - own).abs() > 5.0 * ROUNDOFF * (least + own) {
            return (least < own).then_some(best);
        }
        neighbours.iter().copied().find(|&it| is_nearer(goal, point(it), centre))
    }

    /// Four of many `neighbours`. If any is nearer to the goal than the `centre` is, one of these is.
    ///
    /// Invert the plane about the centre. Its neighbours become a convex polygon, since their circles were
    /// empty. A point's *reach* is how far its image lies in the direction of the goal, and it is nearer than the
    /// centre if that passes a threshold. So only the greatest reach matters.
    ///
    /// ```text
    ///   reach      o--o
    ///            o      o           one half of the polygon, in order
    ///   0 -----o----------o------
    ///                       o  o
    /// ```
    ///
    /// In each half, the points with a positive reach come first or last, and their reach rises and then falls.
    /// Several at the top are on one circle with the centre, and may tie with it. The centre's neighbours on that
    /// circle are the first and the last of them, and it is the least point there unless one of those two is less.
    #[inline]
    fn likeliest(&self, centre: Point, neighbours: &[u32], goal: Point) -> [u32; 4] {
        let point = |it: u32| self.points[it as usize];
        let is_ahead = |it: u32| !in_disk(goal, point(it), centre);
        let (greater, lesser) =
            neighbours.split_at(neighbours.partition_point(|&it| point(it) > centre));
        let mut found = [neighbours[0]; 4];
        for (half, found) in [greater, lesser].into_iter().zip(found.chunks_mut(2)) {
            let Some(starts_ahead) = half.first().map(|&it| is_ahead(it)) else { continue };
            let (early, late) =
                half.split_at(half.partition_point(|&it| is_ahead(it) == starts_ahead));
            let ahead = if starts_ahead { early } else { late };
            for (found, passes_level) in found.iter_mut().zip([false, true]) {
                let mut rest = ahead;
                while rest.len() > 1 {
                    let (low, high) = rest.split_at(rest.len() / 2);
                    let rise =
                        compare_inverted(centre, goal, [high[0], low[low.len() - 1]].map(point));
                    rest = if rise.is_gt() || rise.is_eq() && passes_level { high } else { low };
                }
                *found = rest.first().map_or(*found, |&it| it);
            }
        }
        found
    }
}
