//! Inside and outside.

mod depth;
mod measures;
mod polygons;
mod seeds;

use crate::{Cdt, FaceId, HalfEdgeId, Mesh};
use alloc::vec;
use alloc::vec::Vec;

const OUTSIDE: u32 = u32::MAX;

/// The region of each triangle of a [`Cdt`], by number. A triangle with none is outside.
///
/// It goes by handles, so an edit of the triangulation outdates the triangles that it changes.
///
/// ```
/// use cdt_core::{Cdt, Regions};
///
/// let cdt = Cdt::new(&[[0, 0], [4, 0], [0, 4], [5, 5]], &[[0, 1], [1, 2], [2, 0]])?;
/// let regions = Regions::by_depth(&cdt);
/// let inside = cdt.mesh().faces().filter(|&face| regions.get(face).is_some());
/// assert_eq!(inside.count(), 1);
/// # Ok::<(), cdt_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Regions(Vec<u32>);

impl Regions {
    /// Asks for each triangle's region. `|_| Some(0)` makes the whole hull one. O(n).
    ///
    /// # Panics
    /// As [`set`](Self::set).
    pub fn new(cdt: &Cdt, mut region: impl FnMut(FaceId) -> Option<usize>) -> Self {
        let mut regions = Self(vec![OUTSIDE; cdt.mesh.face_slots()]);
        cdt.mesh.faces().for_each(|face| regions.set(face, region(face)));
        regions
    }

    /// The triangles of odd [depth](Cdt::depths), each with its depth as its region. O(n log n).
    pub fn by_depth(cdt: &Cdt) -> Self {
        let mut depths = cdt.depths().into_iter();
        Self::new(cdt, |_| depths.next().filter(|depth| depth % 2 == 1))
    }

    /// A triangle's region. O(1).
    #[inline]
    pub fn get(&self, face: FaceId) -> Option<usize> {
        self.0.get(face.slot()).filter(|&&region| region != OUTSIDE).map(|&region| region as usize)
    }

    /// Sets the region of a triangle, which may be a new one. O(1) amortized.
    ///
    /// # Panics
    /// If the region is 2³² − 1 or more.
    #[inline]
    pub fn set(&mut self, face: FaceId, region: Option<usize>) {
        assert!(region.is_none_or(|it| it < OUTSIDE as usize), "a region is below 2^32 - 1");
        if face.slot() >= self.0.len() {
            self.0.resize(face.slot() + 64, OUTSIDE);
        }
        self.0[face.slot()] = region.map_or(OUTSIDE, |region| region as u32);
    }
}

/// The parts into which some edges cut the plane. Part 0 reaches infinity.
struct Parts {
    of_face: Vec<u32>,
    count: usize,
}

impl Parts {
    fn new(mesh: &Mesh, is_border: impl Fn(HalfEdgeId) -> bool) -> Self {
        let mut parts = Self { of_face: vec![u32::MAX; mesh.face_slots()], count: 0 };
        let ghost = mesh.hull().take(1).map(|edge| mesh.twin(edge).triangle());
        let mut pending = Vec::new();
        for start in ghost.chain(mesh.faces()) {
            if parts.of_face[start.slot()] != u32::MAX {
                continue;
            }
            pending.push(start);
            while let Some(face) = pending.pop() {
                if parts.of_face[face.slot()] == u32::MAX {
                    parts.of_face[face.slot()] = parts.count as u32;
                    let open = face.half_edges().into_iter().filter(|&edge| !is_border(edge));
                    pending.extend(open.map(|edge| mesh.twin(edge).triangle()));
                }
            }
            parts.count += 1;
        }
        parts
    }

    fn left_of(&self, edge: HalfEdgeId) -> usize {
        self.of_face[edge.triangle().slot()] as usize
    }

    fn to_regions(&self, cdt: &Cdt, of_part: &[Option<usize>]) -> Regions {
        Regions::new(cdt, |face| of_part[self.of_face[face.slot()] as usize])
    }
}
