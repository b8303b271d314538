//! Tries out the removal of a vertex, or its move to another sample, with no change to the mesh.
//!
//! The *ring* is the vertex's neighbours, counter-clockwise. A chord from corner j back to corner i takes, of the
//! corners between them, the one on its left whose circle holds no other. That leaves two shorter chords.
//!
//! ```text
//!           k
//!        .-/ \-.
//!       : /   \ :
//!        j --> i
//! ```
//!
//! If each chord finds a corner, the triangles all turn one way and have the ring as their border, so they tile the
//! hole. Across i–k, the circle of a triangle lies left of j–i, where the choice of k left no corner in it. So
//! they are Delaunay, and are those that a removal gives. Beside a wall a chord may find none, and the vertex stays.

use crate::draft::Draft;
use crate::ground::{Corners, Key, Sample};
use cdt_core::predicates::{Side, in_circle, side};
use cdt_core::{HalfEdgeId, VertexId};

/// A vertex with more neighbours stays, since the filling is quadratic.
const MOST: usize = 32;
/// In place of a triangle, what is beyond the ring.
const BEYOND: u8 = u8::MAX;

#[derive(Clone, Copy, Default)]
struct Triangle {
    /// Positions in the ring.
    corners: [u8; 3],
    /// The triangle beyond the side that leaves each corner.
    neighbours: [u8; 3],
}

/// One value serves for many vertices in turn.
#[derive(Default)]
pub(crate) struct Hole {
    ring: [Sample; MOST],
    /// From the vertex to each corner of the ring.
    spokes: Vec<HalfEdgeId>,
    triangles: [Triangle; MOST],
    /// A bit for each triangle that misses a sample.
    missing: u32,
    /// The worst sample of each of those.
    worst: [Key; MOST],
    /// Sides of a cavity that are yet to be looked at.
    pending: Vec<HalfEdgeId>,
}

impl Hole {
    /// Finds the ring. False if the vertex must stay where it is.
    #[inline]
    pub(crate) fn open(&mut self, draft: &Draft<'_>, vertex: VertexId) -> bool {
        let mesh = draft.cdt.mesh();
        self.spokes.clear();
        for spoke in mesh.outgoing(vertex) {
            if mesh.is_wall(spoke) || self.spokes.len() == MOST {
                return false;
            }
            self.ring[self.spokes.len()] = *draft.sample(mesh.ends(spoke)[1]);
            self.spokes.push(spoke);
        }
        true
    }

    #[inline(always)]
    fn corners(&self, triangle: usize) -> Corners<'_> {
        self.triangles[triangle % MOST].corners.map(|corner| &self.ring[usize::from(corner) % MOST])
    }

    /// Triangulates the hole, and finds the samples that are then missed. False if that fails, or if one is missed
    /// and `stops_early`.
    pub(crate) fn fill(&mut self, draft: &Draft<'_>, stops_early: bool) -> bool {
        let count = self.spokes.len();
        self.triangles[0] = Triangle { corners: [0, 0, count as u8 - 1], neighbours: [BEYOND; 3] };
        self.missing = 0;
        let mut begun = 1;
        for at in 0..count - 2 {
            let [i, _, j] = self.triangles[at].corners;
            let point = |corner: u8| self.ring[usize::from(corner) % MOST].point;
            let (from, to) = (point(j), point(i));
            let on_left = (i + 1..j).filter(|&k| side(from, to, point(k)) == Side::Left);
            let better =
                |k, other| if in_circle(from, to, point(k), point(other)) { other } else { k };
            let Some(k) = on_left.reduce(better) else { return false };
            self.triangles[at].corners[1] = k;
            for (side, [i, j]) in [[i, k], [k, j]].into_iter().enumerate() {
                let is_chord = j > i + 1;
                self.triangles[begun] =
                    Triangle { corners: [i, 0, j], neighbours: [BEYOND, BEYOND, at as u8] };
                self.triangles[at].neighbours[side] = if is_chord { begun as u8 } else { BEYOND };
                begun += usize::from(is_chord);
            }
            if let Some(miss) = draft.ground.worst(self.corners(at), draft.max_error) {
                if stops_early {
                    return false;
                }
                (self.missing, self.worst[at]) = (self.missing | 1 << at, miss.key);
            }
        }
        debug_assert_eq!(begun, count - 2, "a polygon has two triangles fewer than corners");
        true
    }

    pub(crate) fn misses_nothing(&self) -> bool {
        self.missing == 0
    }

    /// Another sample that can take the place of the vertex, with none missed. Those that are tried are the worst
    /// of each triangle, and first of the triangles that miss one. A sample that hardly stands out is not worth it.
    pub(crate) fn substitute(&mut self, draft: &Draft<'_>, vertex: VertexId) -> Option<Sample> {
        let others = !self.missing & ((1 << (self.spokes.len() - 2)) - 1);
        let mut tried = draft.sample(vertex).key;
        for at in bits(self.missing).chain(bits(others)) {
            let key = match self.missing >> at & 1 {
                1 => Some(self.worst[at]).filter(|&key| key != draft.sample(vertex).key),
                _ => draft.ground.worst(self.corners(at), draft.max_error / 8.0).map(|it| it.key),
            };
            // A sample on a chord is in two triangles.
            if let Some(key) = key.filter(|&key| key != tried) {
                let sample = draft.ground.sample(key);
                if self.is_mended_by(draft, vertex, &sample, at) {
                    return Some(sample);
                }
                tried = key;
            }
        }
        None
    }

    /// Whether no sample would be missed once `new` is added, which is in triangle `start`. Its cavity (Bowyer,
    /// 1981; Watson, 1981) must take every triangle that misses one, and the fan that fills it must miss none.
    fn is_mended_by(
        &mut self,
        draft: &Draft<'_>,
        vertex: VertexId,
        new: &Sample,
        start: usize,
    ) -> bool {
        let holds = |[a, b, c]: Corners<'_>| in_circle(a.point, b.point, c.point, new.point);
        if !bits(self.missing & !(1 << start)).all(|at| holds(self.corners(at))) {
            return false;
        }
        let is_good = |a: &Sample, b: &Sample| {
            side(a.point, b.point, new.point) == Side::Left
                && draft.ground.worst([a, b, new], draft.max_error).is_none()
        };
        let (mesh, mut cavity, mut fresh) = (draft.cdt.mesh(), 0_u32, 1_u32 << start);
        self.pending.clear();
        while let Some(at) = bits(fresh).next() {
            (cavity, fresh) = (cavity | 1 << at, fresh & !(1 << at));
            let Triangle { corners, neighbours } = self.triangles[at];
            for (side, next) in neighbours.map(usize::from).into_iter().enumerate() {
                let [a, b] = [side, (side + 1) % 3].map(|end| usize::from(corners[end]));
                if next == usize::from(BEYOND) {
                    self.pending.extend(mesh.other_sides(self.spokes[a]).map(|sides| sides[0]));
                } else if cavity >> next & 1 == 1 {
                    continue;
                } else if self.missing >> next & 1 == 1 || holds(self.corners(next)) {
                    fresh |= 1 << next;
                } else if !is_good(&self.ring[a], &self.ring[b]) {
                    return false;
                }
            }
        }
        while let Some(edge) = self.pending.pop() {
            let (twin, [a, b]) = (mesh.twin(edge), mesh.ends(edge).map(|end| draft.sample(end)));
            match mesh.apex(twin).filter(|_| !mesh.is_wall(edge)) {
                // The cavity has gone round a corner of the ring, and come back to the hole.
                Some(apex) if apex == vertex => return false,
                Some(apex) if holds([b, a, draft.sample(apex)]) => {
                    self.pending.extend(mesh.other_sides(twin).into_iter().flatten());
                }
                _ if is_good(a, b) => {}
                _ => return false,
            }
        }
        self.missing & !cavity == 0
    }
}

/// The positions of the ones, from the lowest.
#[inline(always)]
fn bits(mut word: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}
