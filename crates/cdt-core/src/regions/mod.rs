//! Inside and outside.

mod depth;
mod measures;
mod outlines;
mod polygons;
mod seeds;
mod winding;

pub use outlines::Outline;

use crate::{Cdt, Error, FaceId, HalfEdgeId, Mesh};
use alloc::vec;
use alloc::vec::Vec;

const OUTSIDE: u32 = u32::MAX;

/// The region of each triangle of a [`Cdt`], by number. A triangle with none is outside.
///
/// It goes by handles, so an edit of the triangulation outdates the triangles that it changes. Then make
/// the regions again, or [`set`](Self::set) those triangles; see [`check`](Self::check).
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
pub struct Regions {
    of_face: Vec<u32>,
    /// A hash of the borders as they were made, unless they have been patched since.
    borders: Option<u64>,
}

impl Regions {
    /// Asks for each triangle's region. `|_| Some(0)` makes the whole hull one. O(n).
    ///
    /// # Panics
    /// As [`set`](Self::set).
    pub fn new(cdt: &Cdt, mut region: impl FnMut(FaceId) -> Option<usize>) -> Self {
        let mut regions = Self { of_face: vec![OUTSIDE; cdt.mesh.face_slots()], borders: None };
        cdt.mesh.faces().for_each(|face| regions.set(face, region(face)));
        regions.borders = Some(regions.hash_borders(&cdt.mesh, |_| true));
        regions
    }

    /// Takes patched regions as right for a triangulation, so that they can be checked again. Every border
    /// between them must be a wall.
    #[doc(hidden)]
    #[inline]
    pub fn seal(&mut self, cdt: &Cdt) {
        self.borders = Some(self.hash_borders(&cdt.mesh, |edge| cdt.mesh.is_wall(edge)));
        debug_assert_eq!(self.check(cdt), Ok(()), "every border is a wall");
    }

    /// Refuses regions that no longer cover the ground that they were made for. Those that have been
    /// patched with [`set`](Self::set) are the caller's word, and always pass. O(n).
    ///
    /// # Errors
    /// [`Error::StaleRegions`].
    #[inline]
    pub fn check(&self, cdt: &Cdt) -> Result<(), Error> {
        let fits = self.borders.is_none_or(|made| made == self.hash_borders(&cdt.mesh, |_| true));
        fits.then_some(()).ok_or(Error::StaleRegions)
    }

    /// A sum over the sides at which a region ends, so that neither handles nor inner edges count.
    #[inline]
    fn hash_borders(&self, mesh: &Mesh, may_be_border: impl Fn(HalfEdgeId) -> bool) -> u64 {
        let mix =
            |hash: u64, word: u64| ((hash ^ hash >> 32) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut sum = 0_u64;
        for face in mesh.faces() {
            let Some(region) = self.get(face) else { continue };
            for edge in face.half_edges().into_iter().filter(|&edge| {
                may_be_border(edge) && self.left_of(mesh, mesh.twin(edge)) != Some(region)
            }) {
                let [a, b] = mesh.segment(edge);
                let words = [a.x.to_bits(), a.y.to_bits(), b.x.to_bits(), b.y.to_bits(), 0];
                sum = sum.wrapping_add(words.into_iter().fold(region as u64 + 1, mix));
            }
        }
        sum
    }

    #[inline]
    fn left_of(&self, mesh: &Mesh, edge: HalfEdgeId) -> Option<usize> {
        self.get(mesh.face(edge)?)
    }

    /// The triangles of odd [depth](Cdt::depths), each with its depth as its region. O(n log n).
    #[inline]
    pub fn by_depth(cdt: &Cdt) -> Self {
        let mut depths = cdt.depths().into_iter();
        Self::new(cdt, |_| depths.next().filter(|depth| depth % 2 == 1))
    }

    /// A triangle's region. O(1).
    #[inline]
    pub fn get(&self, face: FaceId) -> Option<usize> {
        self.of_face
            .get(face.slot())
            .filter(|&&region| region != OUTSIDE)
            .map(|&region| region as usize)
    }

    /// Sets the region of a triangle, which may be a new one. O(1) amortized.
    ///
    /// # Panics
    /// If the region is 2³² − 1 or more.
    #[inline]
    pub fn set(&mut self, face: FaceId, region: Option<usize>) {
        assert!(region.is_none_or(|it| it < OUTSIDE as usize), "a region is below 2^32 - 1");
        self.borders = None;
        if face.slot() >= self.of_face.len() {
            self.of_face.resize(face.slot() + 64, OUTSIDE);
        }
        self.of_face[face.slot()] = region.map_or(OUTSIDE, |region| region as u32);
    }
}

/// The parts into which some edges cut the plane. Part 0 reaches infinity.
struct Parts {
    of_face: Vec<u32>,
    count: usize,
}

impl Parts {
    #[inline]
    fn new(mesh: &Mesh, is_border: &dyn Fn(HalfEdgeId) -> bool) -> Self {
        let mut parts = Self { of_face: vec![u32::MAX; mesh.face_slots()], count: 0 };
        let mut pending = Vec::new();
        for start in mesh.any_ghost().into_iter().chain(mesh.faces()) {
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

    #[inline]
    fn left_of(&self, edge: HalfEdgeId) -> usize {
        self.of_face[edge.triangle().slot()] as usize
    }

    #[inline]
    fn to_regions(&self, cdt: &Cdt, of_part: &[Option<usize>]) -> Regions {
        Regions::new(cdt, |face| of_part[self.of_face[face.slot()] as usize])
    }
}
