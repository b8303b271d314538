//! What a search keeps as it goes: its roots, their cones, and the best ways so far.

use crate::edge::Edge;
use crate::position::Position;
use cdt_core::Point;
use cdt_core::predicates::Side;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Mutex;

/// A side of a cone: the way from its root through a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray<P> {
    pub(crate) point: P,
    /// Whether the point is behind the root, so that the ray goes straight on as the rim of a shadow.
    pub(crate) is_onward: bool,
    /// A target on this side that rules out part of the cone, or `NONE`; see `witnesses`.
    pub(crate) witness: u32,
}

impl<P: Position> Ray<P> {
    #[inline(always)]
    pub(crate) fn side(self, root: P, point: P) -> Side {
        let [a, b] = if self.is_onward { [self.point, root] } else { [root, self.point] };
        P::side(a, b, point)
    }
}

/// The directions in which a root sees through the side of a triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cone<P> {
    pub(crate) root: u32,
    /// The root is on its left, so it runs from right to left.
    pub(crate) window: Edge,
    pub(crate) right: Ray<P>,
    pub(crate) left: Ray<P>,
    /// No path through it that is longer than this is wanted.
    pub(crate) radius: f64,
}

/// Which way round a corner its shadow spreads, from straight ahead to the wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    Left,
    Right,
}

/// The source, or a corner as it is reached from one direction. Paths that tie share it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root<P> {
    pub(crate) point: P,
    /// Where one of its legs comes from.
    pub(crate) behind: P,
    pub(crate) length: f64,
    /// A lower bound of the lengths that it can lead to.
    pub(crate) rank: f64,
    /// The radius of the cone that reached it.
    pub(crate) radius: f64,
    /// The head of its list of legs.
    pub(crate) legs: u32,
    /// The next root at its corner.
    pub(crate) next: u32,
    /// It leaves the corner, in the triangle that its first leg comes through.
    pub(crate) spoke: Edge,
    pub(crate) turn: Turn,
    /// How many times in a row its path has turned that way, up to 255.
    pub(crate) curl: u8,
    /// Whether its cones have been sent out.
    pub(crate) is_filled: bool,
}

pub(crate) const NONE: u32 = u32::MAX;

/// The least length so far to a corner or a target, and the head of its list of roots or legs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) length: f64,
    pub(crate) head: u32,
}

pub(crate) const UNREACHED: Label = Label { length: f64::INFINITY, head: NONE };

/// The last straight piece of a path, in a list of those that end at one root or target.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) from: u32,
    pub(crate) next: u32,
    /// Of the whole path.
    pub(crate) length: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Task {
    Root(u32),
    Cone(u32),
}

/// A task in the queue. The greatest is the one of least rank.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waiting {
    /// A lower bound of the lengths that it can lead to. It is not negative, so its bits are in order.
    pub(crate) rank: f64,
    pub(crate) task: Task,
}

impl Ord for Waiting {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        other.rank.to_bits().cmp(&self.rank.to_bits())
    }
}

impl PartialOrd for Waiting {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}

/// All that a search keeps, which the next one can use again.
#[derive(Debug, Default)]
pub(crate) struct Memory<P> {
    pub(crate) corners: Vec<Label>,
    pub(crate) targets: Vec<Label>,
    pub(crate) reached_corners: Vec<u32>,
    pub(crate) reached_targets: Vec<u32>,
    /// The first is the source.
    pub(crate) roots: Vec<Root<P>>,
    pub(crate) legs: Vec<Leg>,

    pub(crate) queue: BinaryHeap<Waiting>,
    /// The cones in the queue, and the places among them that are free again.
    pub(crate) queued: Vec<Cone<P>>,
    pub(crate) vacant: Vec<u32>,
    /// The cones that go before the queue.
    pub(crate) stack: Vec<Cone<P>>,
    /// Room for the source's cones.
    pub(crate) first_cones: Vec<Cone<P>>,
}

impl<P> Memory<P> {
    pub(crate) fn clear(&mut self) {
        self.reached_corners.drain(..).for_each(|it| self.corners[it as usize] = UNREACHED);
        self.reached_targets.drain(..).for_each(|it| self.targets[it as usize] = UNREACHED);
        self.roots.clear();
        self.legs.clear();
        self.queue.clear();
        self.queued.clear();
        self.vacant.clear();
        self.stack.clear();
    }

    pub(crate) fn legs(&self, head: u32) -> impl Iterator<Item = &Leg> + Clone {
        std::iter::successors(self.legs.get(head as usize), |leg| self.legs.get(leg.next as usize))
    }

    /// Returns the new head of the list. A leg that is listed twice only costs time.
    #[inline]
    pub(crate) fn add_leg(&mut self, head: u32, from: u32, length: f64) -> u32 {
        if self.legs(head).take(4).any(|leg| leg.from == from) {
            return head;
        }
        self.legs.push(Leg { from, next: head, length });
        self.legs.len() as u32 - 1
    }
}

/// What finished searches have left, so that the next need not clear O(n) of its own.
#[derive(Debug, Default)]
pub(crate) struct Spare<P = Point>(Mutex<Vec<Memory<P>>>);

impl<P: Default> Spare<P> {
    pub(crate) fn take(&self) -> Memory<P> {
        self.0.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default()
    }

    pub(crate) fn keep(&self, memory: Memory<P>) {
        if let Ok(mut spare) = self.0.lock() {
            spare.push(memory);
        }
    }
}

/// A clone makes its own.
impl<P: Default> Clone for Spare<P> {
    fn clone(&self) -> Self {
        Self::default()
    }
}
