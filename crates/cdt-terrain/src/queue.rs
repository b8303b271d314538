//! The triangles that miss a sample, the worst first.
//!
//! At first that order is over the whole terrain. Later it is within each tile in turn, so that the triangles at
//! work stay in the cache, and are neighbours in memory afterwards.

use crate::ground::Key;
use cdt_core::{FaceId, VertexId};

/// A triangle and its worst sample. It is out of date once that slot has other corners.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) face: FaceId,
    pub(crate) corners: [VertexId; 3],
    pub(crate) key: Key,
    class: u32,
}

impl Entry {
    #[inline]
    pub(crate) fn new(face: FaceId, corners: [VertexId; 3], key: Key, error: f64) -> Self {
        Self { face, corners, key, class: class(error) }
    }
}

/// Errors go in eight classes to an octave, since an exact order saves no vertices.
#[inline]
fn class(error: f64) -> u32 {
    (error.to_bits() >> 49) as u32
}

pub(crate) struct Queue {
    /// By class, from that of the least error that matters.
    classes: Vec<Vec<Entry>>,
    least_class: u32,
    /// No class from this one on has an entry.
    end: usize,
    /// By tile, what waits for its turn.
    waiting: Vec<Vec<Entry>>,
    /// The last tile that has had its turn, once tiles count.
    tile: Option<usize>,
}

impl Queue {
    pub(crate) fn new(max_error: f64) -> Self {
        // With no error allowed, there would be thousands of classes below any that is used.
        let least_class = class(max_error.max(1e-9));
        Self { classes: Vec::new(), least_class, end: 0, waiting: Vec::new(), tile: None }
    }

    #[inline]
    pub(crate) fn push(&mut self, tile: usize, entry: Entry) {
        let (lists, at) = match self.tile {
            Some(current) if tile > current => (&mut self.waiting, tile),
            _ => {
                let class = entry.class.saturating_sub(self.least_class) as usize;
                self.end = self.end.max(class + 1);
                (&mut self.classes, class)
            }
        };
        if at >= lists.len() {
            lists.resize_with(at + 1, Vec::new);
        }
        lists[at].push(entry);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Entry> {
        loop {
            if self.end == 0 {
                let next = self.tile? + 1;
                self.tile = Some(next);
                let entries = std::mem::take(self.waiting.get_mut(next)?);
                entries.into_iter().for_each(|entry| self.push(next, entry));
            } else if let Some(entry) = self.classes[self.end - 1].pop() {
                return Some(entry);
            } else {
                self.end -= 1;
            }
        }
    }

    pub(crate) fn go_by_tiles(&mut self, tile: impl Fn(Key) -> usize) {
        (self.tile, self.end) = (Some(0), 0);
        for entry in std::mem::take(&mut self.classes).into_iter().flatten() {
            self.push(tile(entry.key), entry);
        }
    }

    /// How many tiles are done, and of how many, once tiles count.
    pub(crate) fn progress(&self) -> Option<(usize, usize)> {
        self.tile.map(|tile| (tile, self.waiting.len().max(tile)))
    }
}
