//! Sorted lists of edges and triangles in the caller's numbering.

use crate::mesh::stands_for_edge;
use crate::parallel::{self, GRAIN};
use crate::{FaceId, HalfEdgeId, Mesh, radix};
use alloc::vec;
use alloc::vec::Vec;

impl Mesh {
    /// The edges that `keep` accepts, in the caller's numbering, each with its lesser end first,
    /// sorted. `keep` sees one half of each edge, once. O(n log n), in parallel.
    pub fn sorted_edges(&self, keep: impl Fn(HalfEdgeId) -> bool + Sync) -> Vec<[usize; 2]> {
        sorted_pairs(parallel::map_ranges(self.face_slots(), GRAIN / 4, |slots| {
            let (mut edges, mut count) = (vec![(HalfEdgeId(0), [0; 2]); 3 * slots.len()], 0);
            for face in slots.map(|slot| FaceId(slot as u32)) {
                let corners = self.corners(face);
                let index = |i: usize| self.indices.get(corners[i].slot()).copied().unwrap_or(0);
                let indices = [index(0), index(1), index(2)];
                for (edge, [a, b]) in face.half_edges().into_iter().zip([[0, 1], [1, 2], [2, 0]]) {
                    edges[count] = (edge, crate::sorted([indices[a], indices[b]]));
                    count += usize::from(stands_for_edge([corners[a], corners[b]]));
                }
            }
            let mut kept = 0;
            for i in 0..count {
                let (edge, pair) = edges[i];
                edges[kept].1 = pair;
                kept += usize::from(keep(edge));
            }
            edges[..kept].iter().map(|edge| edge.1).collect()
        }))
    }

    /// The triangles that `keep` accepts, in the caller's numbering, each counter-clockwise from its
    /// least corner, sorted. With each comes the side that leaves that corner. O(n log n).
    ///
    /// ```
    /// let cdt = cdt_core::Cdt::new(&[[5, 5], [4, 0], [0, 3], [0, 0]], &[[1, 2]])?;
    /// assert!(cdt.mesh().sorted_triangles(|_| true).map(|it| it.0).eq([[0, 2, 1], [1, 2, 3]]));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    pub fn sorted_triangles(
        &self,
        keep: impl Fn(FaceId) -> bool,
    ) -> impl ExactSizeIterator<Item = ([usize; 3], HalfEdgeId)> {
        let mut triangles = Vec::from_iter(self.faces().filter(|&face| keep(face)).map(|face| {
            let mut corners = self.corners(face).map(|corner| self.indices[corner.slot()]);
            let least = (0..3).min_by_key(|&corner| corners[corner]).unwrap_or(0);
            corners.rotate_left(least);
            (corners, face.half_edges()[least])
        }));
        parallel::sort_by_key(&mut triangles, |triangle| triangle.0);
        triangles.into_iter().map(|(corners, side)| (corners.map(|it| it as usize), side))
    }

    /// The items that `select` makes of the [edges in](Self::edges_in) a range of face slots, and
    /// accepts. It sees each edge once. This is a filter with no branch, for verdicts that a
    /// processor cannot predict: every item is written, and only the count depends on them.
    ///
    /// ```
    /// let cdt = cdt_core::Cdt::new(&[[0, 0], [4, 0], [0, 3]], &[[2, 1]])?;
    /// let mesh = cdt.mesh();
    /// let select = |edge| (mesh.edge_indices(edge), mesh.is_wall(edge));
    /// assert_eq!(mesh.gather_edges(0..mesh.face_slots(), select), [[1, 2]]);
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    #[inline]
    pub fn gather_edges<T: Copy>(
        &self,
        slots: core::ops::Range<usize>,
        select: impl Fn(HalfEdgeId) -> (T, bool),
    ) -> Vec<T> {
        let mut edges = vec![HalfEdgeId(0); 3 * slots.len()];
        let mut count = 0;
        for face in slots.map(|slot| FaceId(slot as u32)) {
            let ([a, b, c], [ab, bc, ca]) = (self.corners(face), face.half_edges());
            for (edge, ends) in [(ab, [a, b]), (bc, [b, c]), (ca, [c, a])] {
                edges[count] = edge;
                count += usize::from(stands_for_edge(ends));
            }
        }
        let Some(&first) = edges[..count].first() else { return Vec::new() };
        let (item, accepted) = select(first);
        let (mut items, mut kept) = (vec![item; count], usize::from(accepted));
        for &edge in &edges[1..count] {
            let (item, accepted) = select(edge);
            items[kept] = item;
            kept += usize::from(accepted);
        }
        items.truncate(kept);
        items.shrink_to_fit();
        items
    }
}

/// Sorts all pairs of all `parts` into one list.
#[inline]
pub fn sorted_pairs(parts: Vec<Vec<[u32; 2]>>) -> Vec<[usize; 2]> {
    let mut sorted = crate::machine::zeroed(parts.iter().map(Vec::len).sum());
    let widen = |[a, b]: [u32; 2]| [a as usize, b as usize];
    let sort_bucket = |bucket: &mut [[usize; 2]]| {
        let keys = bucket.iter().map(|&[a, b]| (a as u64) << 32 | b as u64);
        let keys = radix::sorted_nearby(keys, |&key| key);
        bucket
            .iter_mut()
            .zip(keys)
            .for_each(|(it, key)| *it = widen([(key >> 32) as u32, key as u32]));
    };
    let bits = parallel::map_ranges(parts.len(), 16, |some| {
        parts[some].iter().flatten().fold(0, |bits, pair| bits | pair[0])
    });
    let first = (|pair: &[usize; 2]| pair[0] as u32, bits.into_iter().max().unwrap_or(0));
    let part = |number: usize| parts[number].iter().map(|&pair| widen(pair));
    radix::sort_in_buckets(&mut sorted, (parts.len(), part), first, sort_bucket);
    sorted
}
