//! The triangles that wait to be mended. Their order follows from the order of the pushes alone.
//!
//! Where many are poor, they are taken tile by tile, and in their order within each.

use crate::tiles::Tiles;
use cdt_core::{FaceId, Mesh, Point, VertexId};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

/// A triangle, as it was when it was queued.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Task {
    pub(crate) face: FaceId,
    corners: [VertexId; 3],
}

impl Task {
    #[inline]
    pub(crate) fn new(mesh: &Mesh, face: FaceId) -> Self {
        Self { face, corners: mesh.corners(face) }
    }

    #[inline]
    pub(crate) fn exists(&self, mesh: &Mesh) -> bool {
        mesh.corners(self.face) == self.corners
    }
}

/// Triangles by a rank that many share: the least rank first, and of one rank the oldest. That is far quicker than a heap.
#[derive(Default)]
pub(crate) struct Buckets(BTreeMap<u16, VecDeque<Task>>);

impl Buckets {
    #[inline]
    pub(crate) fn push(&mut self, task: Task, rank: u16) {
        self.0.entry(rank).or_default().push_back(task);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Task> {
        loop {
            let mut first = self.0.first_entry()?;
            match first.get_mut().pop_front() {
                None => drop(first.remove()),
                task => return task,
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Queue {
    /// Those with a wall to split. They come first, or free vertices would crowd that wall.
    pub(crate) encroached: Vec<Task>,
    /// Those that are too large. The newest is next, as it is in the cache.
    pub(crate) large: Vec<Task>,
    /// Those with a small angle. To take the shortest side first adds the fewest vertices.
    poor: BinaryHeap<(Reverse<u64>, u64, Task)>,
    pushes: u64,
    /// The same in a rough order, once fans have made them many.
    pub(crate) roughly_poor: Buckets,
    tiles: Tiles,
    /// The tile whose turn it is.
    tile: usize,
    /// By tile, the triangles that wait for its turn.
    waiting: Vec<Vec<Task>>,
}

impl Queue {
    pub(crate) fn new(tiles: Tiles) -> Self {
        Self { waiting: vec![Vec::new(); tiles.count()], tiles, ..Self::default() }
    }

    /// Sets a task aside if the tile of its `place` has yet to have its turn. Returns whether it did.
    #[inline]
    pub(crate) fn defer(&mut self, task: Task, place: Point) -> bool {
        let tile = self.tiles.of(place);
        if tile > self.tile {
            self.waiting[tile].push(task);
        }
        tile > self.tile
    }

    /// Goes on to the next tile, and returns what was set aside for it.
    pub(crate) fn next_tile(&mut self) -> Option<Vec<Task>> {
        self.tile += 1;
        self.waiting.get_mut(self.tile).map(std::mem::take)
    }

    pub(crate) fn push_poor(&mut self, task: Task, shortest_side: f64) {
        self.pushes += 1;
        self.poor.push((Reverse(shortest_side.to_bits()), self.pushes, task));
    }

    /// The next triangle that still exists.
    #[inline]
    pub(crate) fn pop(&mut self, mesh: &Mesh) -> Option<Task> {
        loop {
            let task = self.encroached.pop().or_else(|| self.large.pop());
            let task =
                task.or_else(|| self.roughly_poor.pop()).or_else(|| Some(self.poor.pop()?.2))?;
            if task.exists(mesh) {
                return Some(task);
            }
        }
    }
}
