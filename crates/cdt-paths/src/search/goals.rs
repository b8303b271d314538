//! What a search asks of the points that it looks for.

use crate::dead_ends::holds_any;
use crate::edge::Edge;
use crate::landmarks::Guide;
use crate::surface::{Place, Surface};
use smallvec::SmallVec;
use std::ops::Range;

pub(crate) trait Goals<P> {
    /// Whether there is one target. The search then heads for it, and has no use for a scope.
    const IS_ONE: bool;

    fn count(&self) -> usize;

    fn point(&self, target: usize) -> P;

    /// The targets that touch a triangle, but for those that [`at_start`](Self::at_start) gives.
    fn in_face(&self, face: usize) -> impl ExactSizeIterator<Item = usize>;

    /// The targets at the wedge that an edge leaves.
    fn at_start(&self, _: Edge) -> impl ExactSizeIterator<Item = usize> {
        std::iter::empty()
    }

    /// Whether a target touches a dead end, by the [numbers](Surface::dead_end) of its triangles.
    fn is_in(&self, dead_end: Range<u32>) -> bool;

    /// Whether [`least_from`](Self::least_from) knows anything.
    fn has_guide(&self) -> bool {
        false
    }

    /// A length that no path from a corner to a target is shorter than.
    fn least_from(&self, _corner: usize) -> f64 {
        0.0
    }

    /// Whether an edge's triangle is outside the hull of the walls and the targets.
    fn is_outside(&self, _: Edge) -> bool {
        false
    }

    /// No path that is longer than this at the start of an edge is wanted.
    fn ceiling(&self, _: Edge) -> f64 {
        f64::INFINITY
    }

    /// A target near the wedge that an edge leaves.
    fn nearby(&self, _: Edge) -> Nearby {
        Nearby::NONE
    }

    /// The length of some path between two targets, or infinity.
    fn most_between(&self, _: [usize; 2]) -> f64 {
        f64::INFINITY
    }
}

/// A target, and the length of some path to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Nearby {
    pub(crate) target: usize,
    pub(crate) length: f64,
}

impl Nearby {
    pub(crate) const NONE: Self = Self { target: 0, length: f64::INFINITY };
}

/// A single target.
#[derive(Debug)]
pub(crate) struct One<'a, P> {
    guide: Option<Guide<'a>>,
    point: P,
    /// The triangles that it touches, sorted, and the least and the greatest of them.
    faces: SmallVec<[u32; 6]>,
    range: [u32; 2],
    /// Likewise their numbers in dead ends.
    dead_ends: SmallVec<[u32; 6]>,
    dead_end_range: [u32; 2],
}

impl<'a, P: Copy> One<'a, P> {
    #[inline]
    pub(crate) fn new(mesh: &impl Surface<P>, place: &Place<P>, guide: Option<Guide<'a>>) -> Self {
        let mut faces = SmallVec::from_iter(place.edges.iter().map(|edge| edge.face() as u32));
        let mut dead_ends =
            SmallVec::from_iter(faces.iter().map(|&face| mesh.dead_end(face as usize)));
        faces.sort_unstable();
        dead_ends.sort_unstable();
        let range = |sorted: &[u32]| [*sorted.first().unwrap_or(&0), *sorted.last().unwrap_or(&0)];
        Self {
            guide,
            point: place.point,
            range: range(&faces),
            dead_end_range: range(&dead_ends),
            faces,
            dead_ends,
        }
    }
}

impl<P: Copy> Goals<P> for One<'_, P> {
    const IS_ONE: bool = true;

    fn count(&self) -> usize {
        1
    }

    #[inline(always)]
    fn point(&self, _: usize) -> P {
        self.point
    }

    #[inline(always)]
    fn in_face(&self, face: usize) -> impl ExactSizeIterator<Item = usize> {
        let [first, last] = self.range;
        let is_in_range = (face as u32).wrapping_sub(first) <= last - first;
        0..usize::from(is_in_range && self.faces.binary_search(&(face as u32)).is_ok())
    }

    #[inline(always)]
    fn is_in(&self, dead_end: Range<u32>) -> bool {
        let [least, most] = self.dead_end_range;
        dead_end.start <= most && least < dead_end.end && holds_any(dead_end, &self.dead_ends)
    }

    #[inline(always)]
    fn has_guide(&self) -> bool {
        self.guide.is_some()
    }

    #[inline(always)]
    fn least_from(&self, corner: usize) -> f64 {
        let Some(guide) = &self.guide else { return 0.0 };
        guide.least_from(corner)
    }
}
