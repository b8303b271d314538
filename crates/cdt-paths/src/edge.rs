/// A side of a triangle, which lies on its left: four times the triangle's slot, plus 0, 1 or 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Edge(pub(crate) u32);

impl Edge {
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
        Self(if self.position() == 2 { self.0 - 2 } else { self.0 + 1 })
    }

    #[inline(always)]
    pub(crate) fn previous(self) -> Self {
        Self(if self.position() == 0 { self.0 + 2 } else { self.0 - 1 })
    }
}
