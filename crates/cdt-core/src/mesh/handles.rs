/// With 2n triangles of four slots each, this leaves the top bit of a half-edge for `WALL`.
pub(crate) const MAX_VERTICES: usize = (1 << 28) - 1;
/// Set in the link to a twin when a constraint covers the edge.
pub(crate) const WALL: u32 = 1 << 31;
/// The vertex at infinity.
pub(crate) const GHOST: VertexId = VertexId(u32::MAX);
pub(crate) const NO_EDGE: u32 = u32::MAX;

/// A vertex of a [`Mesh`](crate::Mesh). It stays valid until that vertex is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub(crate) u32);

/// A triangle of a [`Mesh`](crate::Mesh). An edit invalidates it, unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceId(pub(crate) u32);

/// One direction of an edge; its triangle lies on its left. It is valid as long as that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HalfEdgeId(pub(crate) u32);

impl VertexId {
    /// A position for data about this vertex. For the caller's numbering, see
    /// [`Mesh::index`](crate::Mesh::index).
    #[inline]
    pub fn slot(self) -> usize {
        self.0 as usize
    }
}

impl FaceId {
    /// A position for data about this triangle.
    #[inline]
    pub fn slot(self) -> usize {
        self.0 as usize
    }

    /// The triangle's three sides, counter-clockwise. Side i leaves corner i.
    #[inline]
    pub fn half_edges(self) -> [HalfEdgeId; 3] {
        [HalfEdgeId(4 * self.0), HalfEdgeId(4 * self.0 + 1), HalfEdgeId(4 * self.0 + 2)]
    }
}

impl HalfEdgeId {
    /// A position for data about this half-edge.
    #[inline]
    pub fn slot(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn triangle(self) -> FaceId {
        FaceId(self.0 >> 2)
    }

    #[inline]
    pub(crate) fn corner(self) -> usize {
        (self.0 & 3) as usize
    }

    #[inline]
    pub(crate) fn next(self) -> Self {
        // The constant lists corners 1, 2 and 0, two bits each.
        Self(self.0 & !3 | 0b00_10_01 >> (2 * self.corner()) & 3)
    }

    #[inline]
    pub(crate) fn previous(self) -> Self {
        Self(self.0 & !3 | 0b01_00_10 >> (2 * self.corner()) & 3)
    }
}
