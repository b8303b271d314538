//! Kruskal's algorithm, a block of vertices at a time.
//!
//! Taking all edges by length would jump all over memory. But near vertices have near slots, so a
//! block of slots can settle most of its edges alone, in the cache and in parallel: an edge that
//! closes a cycle within the block is out, and the shortest edge from a part that has not yet
//! reached outside the block is in. Only the rest wait for one pass over the whole.

use crate::candidates::{self, Candidate, LongestSides};
use crate::{Edge, retained};
use cdt_core::{Mesh, UnionFind, VertexId, parallel};
use std::hint::select_unpredictable;
use std::mem::take;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) slots: Range<usize>,
    /// The walls that have an end here.
    pub(crate) walls: Vec<Edge>,
    /// The candidates that have an end here, shortest first.
    pub(crate) candidates: Vec<Candidate>,
}

impl Block {
    /// An edge between two blocks is listed in both, and belongs to that of its first end.
    #[inline]
    pub(crate) fn owns(&self, edge: Edge) -> bool {
        self.slots.contains(&edge[0].slot())
    }

    /// Runs Kruskal's algorithm on the block alone, after joining `walls`. Fails on one that
    /// closes a cycle.
    fn settle(&self, walls: &[Edge]) -> Result<Settled, Edge> {
        let count = self.slots.len();
        // `parts` are joined by all edges, and `sure` only by those that are certainly in. A part
        // that has not reached out is a set of both, with the same root.
        let (mut parts, mut sure) = (UnionFind::new(count), UnionFind::new(count + 1));
        let mut reaches_out = vec![false; count];
        // Returns whether the edge may be in, and whether that is in doubt.
        let mut add = |ends: Edge| {
            let offset = |end: usize| ends[end].slot().wrapping_sub(self.slots.start);
            let (u, v) = (offset(0), offset(1));
            if u.max(v) >= count {
                reaches_out[parts.find(u.min(v))] = true;
                return (u < v, true);
            }
            let (a, b) = (parts.find(u), parts.find(v));
            let (a_reaches, b_reaches) = (reaches_out[a], reaches_out[b]);
            let keeps_a = a_reaches | !b_reaches & (a < b);
            let (root, end) =
                (select_unpredictable(keeps_a, a, b), select_unpredictable(keeps_a, u, v));
            let other = a ^ b ^ root;
            let is_in_doubt = a_reaches & b_reaches;
            parts.attach(other, root);
            // Any other edge goes to a spare slot, which saves a branch.
            let or_spare = |slot| select_unpredictable((a != b) & !is_in_doubt, slot, count);
            sure.attach(or_spare(other), or_spare(end));
            (a != b, is_in_doubt)
        };
        let mut doubtful_walls = Vec::new();
        for &wall in walls {
            match add(wall) {
                (true, true) => doubtful_walls.push(wall),
                (false, _) if self.holds(wall) => return Err(wall),
                _ => {}
            }
        }
        let mut marks = vec![false; self.candidates.len()];
        let (mut doubtful, mut doubts) = (vec![0; marks.len()], 0);
        for ((candidate, mark), position) in self.candidates.iter().zip(&mut marks).zip(0..) {
            let (may_be_in, is_in_doubt) = add(candidate.ends);
            (*mark, doubtful[doubts]) = (may_be_in & !is_in_doubt, position);
            doubts += usize::from(may_be_in & is_in_doubt);
        }
        let doubtful = doubtful[..doubts].to_vec();
        Ok(Settled { marks, doubtful, doubtful_walls, sure })
    }

    #[inline]
    fn holds(&self, [a, b]: Edge) -> bool {
        self.slots.contains(&a.slot()) & self.slots.contains(&b.slot())
    }

    /// Keeps the candidates whose mark is `wanted`, and those that belong to another block.
    pub(crate) fn keep(&mut self, marks: &[bool], wanted: bool) {
        let (candidates, mut marks) = (take(&mut self.candidates), marks.iter());
        self.candidates =
            retained(candidates, |it| (marks.next() == Some(&wanted)) | !self.owns(it.ends));
    }

    pub(crate) fn marked(&self, marks: &[bool]) -> Vec<Edge> {
        let (edges, mut marks) = (self.candidates.iter().map(|it| it.ends), marks.iter());
        retained(edges.collect(), |_| marks.next() == Some(&true))
    }
}

/// What a block can tell alone.
struct Settled {
    /// Which candidates are certainly in the tree.
    marks: Vec<bool>,
    /// The positions of those left in doubt, and the walls that may close a cycle elsewhere.
    doubtful: Vec<u32>,
    doubtful_walls: Vec<Edge>,
    /// The sets that the other walls and the marked candidates make.
    sure: UnionFind,
}

/// Shares out the walls and the candidates among blocks of 2^`bits` slots.
pub(crate) fn divide(mesh: &Mesh, bits: usize) -> Vec<Block> {
    let longest = LongestSides::new(mesh);
    // A block's triangles mostly have twice the slots of its vertices. The other edges are strays.
    let gathered = parallel::map_ranges(mesh.vertex_slots(), 1 << bits, |slots| {
        let faces = mesh.face_slots().min(2 * slots.start)..mesh.face_slots().min(2 * slots.end);
        let mut block = Block { slots, walls: Vec::new(), candidates: Vec::new() };
        let is_wanted = |edge| mesh.is_wall(edge) | !longest.contains(mesh, edge);
        let edges = mesh.gather_edges(faces, |edge| (edge, is_wanted(edge)));
        let mut short = Vec::from_iter(edges.iter().map(|&edge| mesh.ends(edge)));
        let (mut walls, mut strays) = (short.clone(), Vec::new());
        let (mut wall_count, mut short_count) = (0, 0);
        for (position, edge) in edges.into_iter().enumerate() {
            let ends = short[position];
            if block.holds(ends) {
                (walls[wall_count], short[short_count]) = (ends, ends);
                wall_count += usize::from(mesh.is_wall(edge));
                short_count += usize::from(!longest.contains(mesh, edge));
            } else {
                strays.push(edge);
            }
        }
        // With room for the strays.
        block.walls.reserve(wall_count + wall_count / 8);
        block.walls.extend(&walls[..wall_count]);
        block.candidates.reserve(short_count + short_count / 8);
        block.candidates.extend(short[..short_count].iter().map(|&it| Candidate::new(mesh, it)));
        (block, strays)
    });
    let (mut blocks, strays): (Vec<_>, Vec<_>) = gathered.into_iter().unzip();
    for edge in strays.into_iter().flatten() {
        let (ends, is_wall) = (mesh.ends(edge), mesh.is_wall(edge));
        let is_short = !longest.contains(mesh, edge);
        let [a, b] = ends.map(|end| end.slot() >> bits);
        for home in std::iter::once(a).chain((a != b).then_some(b)) {
            blocks[home].walls.extend(is_wall.then_some(ends));
            blocks[home].candidates.extend(is_short.then(|| Candidate::new(mesh, ends)));
        }
    }
    parallel::update_each(&mut blocks, |_, block| {
        candidates::sort(mesh, &mut block.candidates, |candidate| candidate)
    });
    blocks
}

/// Marks the candidates that complete a minimum spanning tree, which starts from the blocks' walls
/// if it is `walled`. Fails on a wall that closes a cycle.
pub(crate) fn span(mesh: &Mesh, blocks: &[Block], walled: bool) -> Result<Vec<Vec<bool>>, Edge> {
    let settled = parallel::map_ranges(blocks.len(), 1, |one| {
        let block = &blocks[one.start];
        block.settle(if walled { &block.walls } else { &[] })
    });
    let mut settled = settled.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut marks, mut sure): (Vec<_>, Vec<_>) =
        settled.iter_mut().map(|it| (take(&mut it.marks), take(&mut it.sure))).unzip();
    let size = blocks.first().map_or(1, |block| block.slots.len());
    let mut set = |end: VertexId| {
        let (number, offset) = (end.slot() / size, end.slot() % size);
        (number * size + sure[number].find(offset)) as u32
    };

    let (mut parts, mut waiting) = (UnionFind::new(mesh.vertex_slots()), Vec::new());
    for (number, (block, it)) in blocks.iter().zip(&settled).enumerate() {
        for &wall in &it.doubtful_walls {
            if !parts.join(set(wall[0]) as usize, set(wall[1]) as usize) {
                return Err(wall);
            }
        }
        waiting.extend(it.doubtful.iter().map(|&position| {
            let candidate = block.candidates[position as usize];
            let sets = [set(candidate.ends[0]), set(candidate.ends[1])];
            (candidate, sets, [number as u32, position])
        }));
    }
    candidates::sort(mesh, &mut waiting, |item| &item.0);
    for (_, [a, b], [number, position]) in waiting {
        marks[number as usize][position as usize] = parts.join(a as usize, b as usize);
    }
    Ok(marks)
}
