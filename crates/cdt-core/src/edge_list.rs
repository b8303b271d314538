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
        const RUN: usize = 256;
        // Large shares get huge pages.
        let ways = if self.face_slots() > GRAIN { 2 * parallel::threads() } else { 1 };
        let share = self.face_slots().div_ceil(ways).clamp(GRAIN / 4, 64 * GRAIN);
        sorted_pairs(parallel::map_ranges(self.face_slots(), share, |slots| {
            let mut all = crate::machine::with_capacity(slots.len() * 25 / 16);
            let (mut edges, mut pairs) = ([HalfEdgeId(0); 3 * RUN], [[0; 2]; 3 * RUN]);
            for start in slots.clone().step_by(RUN) {
                crate::progress::poll();
                // Neither loop has a branch to guess: each writes every item, and counts only some.
                let (mut count, mut kept) = (0, 0);
                for face in (start..slots.end.min(start + RUN)).map(|slot| FaceId(slot as u32)) {
                    let corners = self.corners(face);
                    let index =
                        |i: usize| self.indices.get(corners[i].slot()).copied().unwrap_or(0);
                    let indices = [index(0), index(1), index(2)];
                    for (edge, [a, b]) in
                        face.half_edges().into_iter().zip([[0, 1], [1, 2], [2, 0]])
                    {
                        (edges[count], pairs[count]) = (edge, [indices[a], indices[b]]);
                        count += usize::from(stands_for_edge([corners[a], corners[b]]));
                    }
                }
                for i in 0..count {
                    pairs[kept] = crate::sorted(pairs[i]);
                    kept += usize::from(keep(edges[i]));
                }
                all.extend_from_slice(&pairs[..kept]);
            }
            all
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
        // Each is its corners and then its first side.
        let mut triangles = crate::machine::with_capacity(self.face_slots());
        triangles.extend(self.faces().filter(|&face| keep(face)).map(|face| {
            let [a, b, c] = self.corners(face).map(|corner| self.indices[corner.slot()]);
            let least = usize::from((b < a) & (b < c)) + 2 * usize::from((c < a) & (c < b));
            let twice = [a, b, c, a, b];
            [twice[least], twice[least + 1], twice[least + 2], face.half_edges()[least].0]
        }));
        let mut sorted = crate::machine::zeroed(triangles.len());
        let part = |number: usize| triangles[number * GRAIN..].iter().take(GRAIN).copied();
        let first = (|it: &[u32; 4]| it[0], triangles.iter().fold(0, |bits, it| bits | it[0]));
        radix::sort_in_buckets(
            &mut sorted,
            (triangles.len().div_ceil(GRAIN), part),
            first,
            sort_by_first_side,
        );
        sorted
            .into_iter()
            .map(|[a, b, c, side]| ([a, b, c].map(|it| it as usize), HalfEdgeId(side)))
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
    let mut sorted: Vec<[usize; 2]> = crate::machine::zeroed(parts.iter().map(Vec::len).sum());
    let widen = |[a, b]: [u32; 2]| [a as usize, b as usize];
    let sort_bucket = |bucket: &mut [[usize; 2]]| {
        let keys = bucket.iter().map(|&[a, b]| (a as u64) << 32 | b as u64);
        let keys = radix::sorted_nearby(keys, |&key| key);
        bucket
            .iter_mut()
            .zip(keys)
            .for_each(|(it, key)| *it = widen([(key >> 32) as u32, key as u32]));
    };
    let share =
        if sorted.len() > GRAIN { radix::share_size(parts.len(), 1) } else { parts.len() + 1 };
    let bits = parallel::map_ranges(parts.len(), share, |some| {
        parts[some].iter().flatten().fold(0, |bits, pair| bits | pair[0])
    });
    let first = (|pair: &[usize; 2]| pair[0] as u32, bits.into_iter().max().unwrap_or(0));
    let part = |number: usize| parts[number].iter().map(|&pair| widen(pair));
    radix::sort_in_buckets(&mut sorted, (parts.len(), part), first, sort_bucket);
    sorted
}

/// No two triangles have the same first side.
#[inline]
fn sort_by_first_side(triangles: &mut [[u32; 4]]) {
    let key = |&[a, b, ..]: &[u32; 4]| u64::from(a) << 32 | u64::from(b);
    let sorted = radix::sorted_nearby(triangles.iter().copied(), key);
    triangles.copy_from_slice(&sorted);
}
