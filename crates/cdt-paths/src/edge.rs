use cdt_core::{HalfEdgeId, Mesh};

/// A side of a triangle, which lies on its left: four times the triangle's slot, plus 0, 1 or 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edge(pub(crate) u32);

impl From<HalfEdgeId> for Edge {
    #[inline(always)]
    fn from(half: HalfEdgeId) -> Self {
        Self(half.slot() as u32)
    }
}

impl Edge {
    #[inline(always)]
    pub(crate) fn half(self, mesh: &Mesh) -> HalfEdgeId {
        mesh.half_edge(self.0 as usize)
    }

    pub(crate) fn sides(face: usize) -> [Self; 3] {
        [0, 1, 2].map(|i| Self(4 * face as u32 + i))
    }

    #[inline(always)]
    pub(crate) fn face(self) -> usize {
        (self.0 / 4) as usize
    }

    #[inline(always)]
    pub(crate) fn position(self) -> usize {
        (self.0 % 4) as usize
    }

    #[inline(always)]
    pub(crate) fn next(self) -> Self {
        // The constant lists positions 1, 2 and 0, two bits each.
        Self(self.0 & !3 | 0b00_10_01 >> (2 * self.position()) & 3)
    }

    #[inline(always)]
    pub(crate) fn previous(self) -> Self {
        Self(self.0 & !3 | 0b01_00_10 >> (2 * self.position()) & 3)
    }
}
