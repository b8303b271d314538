//! Inserts the short constraints patch by patch, in parallel.
//!
//! Near vertices have near slots, and their triangles have slots near twice those. So a range of
//! each is a *patch*: a piece of the mesh, which a thread copies into a small mesh of its own. In the
//! copy, a vertex that has a triangle elsewhere becomes infinity, so no cavity reaches beyond.

use crate::constraints::Record;
use crate::mesh::{CORNERS, GHOST, NO_EDGE, TWINS, Triangle, WALL};
use crate::parallel;
use crate::segment::Cavity;
use crate::{Mesh, Point, VertexId};
use alloc::vec;
use alloc::vec::Vec;

/// The vertices of a patch.
const SIZE: usize = 1 << 14;
/// The half-edge numbers that go with a vertex: two triangles, of four each.
const EDGES: u32 = 8;

struct Patch<'a> {
    first: u32,
    points: &'a [Point],
    spokes: &'a mut [u32],
    triangles: &'a mut [Triangle],
}

/// Makes walls of most of the sorted `records` that are `wanted` and are one edge each, and
/// returns the positions of the others, in order.
pub(super) fn insert_most(
    mesh: &mut Mesh,
    records: &[Record],
    wanted: &(impl Fn(&Record) -> bool + Sync),
) -> Vec<u32> {
    in_patches_of(SIZE, mesh, records, wanted)
}

fn in_patches_of(
    size: usize,
    mesh: &mut Mesh,
    records: &[Record],
    wanted: &(impl Fn(&Record) -> bool + Sync),
) -> Vec<u32> {
    if mesh.points.len() <= size {
        return (0..records.len() as u32).collect();
    }
    let vertices = mesh.points.chunks(size).zip(mesh.spokes.chunks_mut(size));
    let (mut patches, mut start) = (Vec::new(), 0);
    // A last vertex that is alone has no triangles, and is the first end of no record.
    for ((points, spokes), triangles) in vertices.zip(mesh.triangles.chunks_mut(2 * size)) {
        let first = (patches.len() * size) as u32;
        let end = records.partition_point(|record| record.ends[0].0 < first + size as u32) as u32;
        patches.push((Patch { first, points, spokes, triangles }, start..end, Vec::new()));
        start = end;
    }
    parallel::update_each(&mut patches, |_, (patch, own, rest)| {
        *rest = patch.insert(&records[own.start as usize..own.end as usize], wanted);
        rest.iter_mut().for_each(|position| *position += own.start);
        rest.shrink_to_fit();
    });
    patches.into_iter().flat_map(|(.., rest)| rest).collect()
}

impl Patch<'_> {
    /// Takes the records whose first end is here, and returns the positions of those that are left.
    fn insert(&mut self, records: &[Record], wanted: impl Fn(&Record) -> bool) -> Vec<u32> {
        // A few constraints do not pay for a pass over the patch.
        let few = self.points.len() / 8;
        let mut rest = Vec::from_iter(0..records.len() as u32);
        if rest.len() >= few {
            self.mark_edges(records, &wanted, &mut rest);
        }
        let last = self.first + self.points.len() as u32;
        let is_inside = |position: u32| records[position as usize].ends[1].0 < last;
        if rest.iter().filter(|&&position| is_inside(position)).count() >= few {
            let (mut mesh, mut cavity) = (self.copy(), Cavity::default());
            rest.retain(|&position| {
                let record @ &Record { ends: [a, b], .. } = &records[position as usize];
                let ends = [VertexId(a.0 - self.first), VertexId(b.0 - self.first)];
                !(is_inside(position) && wanted(record) && cavity.raise_whole(&mut mesh, ends))
            });
            self.store(&mesh);
        }
        rest
    }

    /// Makes walls of the records that are edges already, and leaves the others in `rest`. It reads
    /// no coordinates and has no branch to guess: each half-edge looks itself up in a hash table.
    #[inline(never)]
    fn mark_edges(
        &mut self,
        records: &[Record],
        wanted: impl Fn(&Record) -> bool,
        rest: &mut Vec<u32>,
    ) {
        const WAYS: usize = 8;
        const FOUND: u32 = 1 << 31;
        let (first, count, edges) =
            (self.first, self.points.len() as u32, 4 * self.triangles.len() as u32);
        // The greater end, by the lesser. A record that loses its place to another is not found.
        let mut table = vec![[0; WAYS]; self.points.len() + 1];
        let place = |a: u32, b: u32| (a.wrapping_sub(first).min(count) as usize, b as usize % WAYS);
        for &Record { ends: [a, b], .. } in records.iter().filter(|record| wanted(record)) {
            let (row, way) = place(a.0, b.0);
            table[row][way] = b.0;
        }
        for [corners, twins] in &mut *self.triangles {
            for (twin, [a, b]) in twins.iter_mut().zip([[0, 1], [1, 2], [2, 0]]) {
                let [a, b] = crate::sorted([corners[a], corners[b]]);
                let (row, way) = place(a, b);
                let is_wall =
                    (table[row][way] & !FOUND == b) & (twin.wrapping_sub(EDGES * first) < edges);
                table[row][way] |= FOUND * u32::from(is_wall);
                *twin |= WALL * u32::from(is_wall);
            }
        }
        let mut kept = 0;
        for (&Record { ends: [a, b], .. }, position) in records.iter().zip(0..) {
            let (row, way) = place(a.0, b.0);
            rest[kept] = position;
            kept += usize::from(table[row][way] != b.0 | FOUND);
        }
        rest.truncate(kept);
    }

    /// The patch as a mesh, numbered from 0. Links that lead out of it are all one past its last.
    #[inline(never)]
    fn copy(&self) -> Mesh {
        let (count, outside) = (self.points.len() as u32, 4 * self.triangles.len() as u32);
        let local_edge =
            |edge: u32| (edge & !WALL).wrapping_sub(EDGES * self.first).min(outside) | edge & WALL;
        let local_vertex = |vertex: u32| vertex.wrapping_sub(self.first).min(count) as usize;
        let mut spokes = Vec::from_iter(self.spokes.iter().map(|&spoke| local_edge(spoke)));
        spokes.push(outside);
        let mut triangles = Vec::from_iter(self.triangles.iter().map(|&[corners, [a, b, c]]| {
            let twins = [local_edge(a), local_edge(b), local_edge(c)];
            if twins.contains(&outside) {
                corners.into_iter().for_each(|corner| spokes[local_vertex(corner)] = outside);
            }
            [corners, twins]
        }));
        for [corners, _] in &mut triangles {
            for corner in corners {
                let vertex = local_vertex(*corner);
                *corner = if spokes[vertex] == outside { GHOST.0 } else { vertex as u32 };
            }
        }
        spokes.iter_mut().filter(|spoke| **spoke == outside).for_each(|spoke| *spoke = NO_EDGE);
        Mesh { points: self.points.to_vec(), spokes, triangles, indices: Vec::new() }
    }

    /// Whatever the copy lacks has not changed.
    #[inline(never)]
    fn store(&mut self, mesh: &Mesh) {
        let (first, outside) = (self.first, 4 * self.triangles.len() as u32);
        for (own, copy) in self.triangles.iter_mut().zip(&mesh.triangles) {
            for i in 0..3 {
                let (corner, link) = (copy[CORNERS][i], copy[TWINS][i]);
                own[CORNERS][i] = if corner == GHOST.0 { own[CORNERS][i] } else { corner + first };
                own[TWINS][i] = if link == outside { own[TWINS][i] } else { link + EDGES * first };
            }
        }
        for (own, &spoke) in self.spokes.iter_mut().zip(&mesh.spokes) {
            *own = if spoke == NO_EDGE { *own } else { spoke + EDGES * first };
        }
    }
}

#[cfg(test)]
#[test]
fn small_patches_and_the_rest_make_the_same_mesh_as_one_pass() {
    use crate::Cdt;
    use crate::segment::Stretch;

    let mut random = crate::random::Random::default();
    // The lattice has ties, and constraints that run through other points.
    for (span, size) in [(1 << 20, 64), (1 << 20, 500), (50, 128), (50, 1000)] {
        let mut draw = || random.below(span) as f64;
        let points = Vec::from_iter((0..2001).map(|_| [draw(), draw()]));
        let stretched = Vec::from_iter(points.iter().map(|&[x, y]| [4.0 * x, y]));
        let edges = Vec::from_iter(Cdt::new(&stretched, &[]).unwrap().edges().step_by(2));
        let mut cdt = Cdt::new(&points, &[]).unwrap();
        let records = Record::sorted(&edges, &cdt.numbers.slots);
        let rest = in_patches_of(size, &mut cdt.mesh, &records, &|_| true);
        assert!(!rest.is_empty() && rest.len() < records.len() / 4 * 3, "{} are left", rest.len());
        for position in rest {
            let mut stretch = Stretch(records[position as usize].ends);
            while stretch.raise(&mut cdt.mesh, &mut cdt.cavity, usize::MAX).is_some() {}
        }
        let whole = Cdt::new(&points, &edges).unwrap();
        cdt.constraints = whole.constraints.clone();
        assert_eq!(cdt.validate(), Ok(()));
        assert_eq!(cdt.mesh.sorted_edges(|_| true), whole.mesh.sorted_edges(|_| true));
    }
}
