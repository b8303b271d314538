//! Kruskal's algorithm, a block of vertices at a time.
//!
//! Taking all edges by length would jump all over memory. But near vertices have near slots, so a
//! block of slots can decide most of its edges alone, in the cache and in parallel: an edge that
//! closes a cycle within the block is out, and the shortest edge from a part that has not yet
//! reached outside the block is in. Only the rest wait for one pass over the whole.

use crate::blocks::Block;
use crate::{Edge, candidates};
use cdt_core::{Mesh, UnionFind, VertexId, parallel};
use std::hint::select_unpredictable;
use std::mem::take;

/// Marks the candidates that complete a minimum spanning tree, which starts from the blocks' walls
/// if it is `walled`. Fails on a wall that closes a cycle.
pub(crate) fn span(mesh: &Mesh, blocks: &[Block], walled: bool) -> Result<Vec<Vec<bool>>, Edge> {
    let outcomes = parallel::map_ranges_as("spanning", blocks.len(), 1, |one| {
        let block = &blocks[one.start];
        run_on_block(block, if walled { &block.walls } else { &[] })
    });
    let mut outcomes = outcomes.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut marks, mut sure): (Vec<_>, Vec<_>) =
        outcomes.iter_mut().map(|it| (take(&mut it.marks), take(&mut it.sure))).unzip();
    let size = blocks.first().map_or(1, |block| block.slots.len());
    let mut set = |end: VertexId| {
        let (number, offset) = (end.slot() / size, end.slot() % size);
        (number * size + sure[number].find(offset)) as u32
    };

    let (mut parts, mut waiting) = (UnionFind::new(mesh.vertex_slots()), Vec::new());
    for (number, (block, it)) in blocks.iter().zip(&outcomes).enumerate() {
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

/// What a block can tell alone.
struct Outcome {
    /// Which candidates are certainly in the tree.
    marks: Vec<bool>,
    /// The positions of those left in doubt, and the walls that may close a cycle elsewhere.
    doubtful: Vec<u32>,
    doubtful_walls: Vec<Edge>,
    /// The sets that the other walls and the marked candidates make.
    sure: UnionFind,
}

/// Runs Kruskal's algorithm on one block alone, after joining `walls`. Fails on one that
/// closes a cycle.
fn run_on_block(block: &Block, walls: &[Edge]) -> Result<Outcome, Edge> {
    let count = block.slots.len();
    // `parts` are joined by all edges, and `sure` only by those that are certainly in. A part
    // that has not reached out is a set of both, with the same root.
    let (mut parts, mut sure) = (UnionFind::new(count), UnionFind::new(count + 1));
    let mut reaches_out = vec![false; count];
    // Returns whether the edge may be in, and whether that is in doubt.
    let mut add = |ends: Edge| {
        let offset = |end: usize| ends[end].slot().wrapping_sub(block.slots.start);
        let (u, v) = (offset(0), offset(1));
        if u.max(v) >= count {
            // The lesser offset is the end inside. Only the block of the first end passes it on.
            reaches_out[parts.find(u.min(v))] = true;
            return (u < count, true);
        }
        let (a, b) = (parts.find(u), parts.find(v));
        let (a_reaches, b_reaches) = (reaches_out[a], reaches_out[b]);
        // A part that reaches out stays the root. The other is then whole in `sure`, and is hung
        // from the edge's `end` in the part that stays.
        let keeps_a = a_reaches | !b_reaches & (a < b);
        let (root, end) =
            (select_unpredictable(keeps_a, a, b), select_unpredictable(keeps_a, u, v));
        let other = select_unpredictable(keeps_a, b, a);
        let is_in_doubt = a_reaches & b_reaches;
        parts.attach(other, root);
        // An edge that is not certainly in goes to a spare slot, which saves a branch.
        let or_spare = |slot| select_unpredictable((a != b) & !is_in_doubt, slot, count);
        sure.attach(or_spare(other), or_spare(end));
        (a != b, is_in_doubt)
    };
    let mut doubtful_walls = Vec::new();
    for &wall in walls {
        match add(wall) {
            (true, true) => doubtful_walls.push(wall),
            (false, _) if block.holds(wall) => return Err(wall),
            _ => {}
        }
    }
    let mut marks = vec![false; block.candidates.len()];
    let (mut doubtful, mut doubts) = (vec![0; marks.len()], 0);
    for ((candidate, mark), position) in block.candidates.iter().zip(&mut marks).zip(0..) {
        let (may_be_in, is_in_doubt) = add(candidate.ends);
        (*mark, doubtful[doubts]) = (may_be_in & !is_in_doubt, position);
        doubts += usize::from(may_be_in & is_in_doubt);
    }
    let doubtful = doubtful[..doubts].to_vec();
    Ok(Outcome { marks, doubtful, doubtful_walls, sure })
}
