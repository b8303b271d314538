//! The offline method: each rival, shortest first, claims the unclaimed tree edges on its cycle.
//!
//! Each block does that for its own rivals, as far as their cycles stay inside it. One more pass
//! does it for what is left of the cycles, and an edge goes to the shorter of its two claimers.

use crate::blocks::Block;
use crate::candidates::{self, Candidate};
use crate::rooted::{self, Node};
use crate::{Edge, retained};
use cdt_core::{Mesh, parallel, radix_sort};
use std::ops::Range;

/// The tree edges above a range of vertices.
struct Claims<'a> {
    nodes: &'a [Node],
    slots: Range<usize>,
    /// Each vertex itself, or once its edge is claimed, an ancestor.
    links: Vec<u32>,
}

impl<'a> Claims<'a> {
    fn new(nodes: &'a [Node], slots: Range<usize>) -> Self {
        Self { nodes, links: slots.clone().map(|slot| slot as u32).collect(), slots }
    }

    /// The first vertex from `at` upwards whose edge is unclaimed or out of range.
    #[inline(always)]
    fn top(&mut self, mut at: usize) -> usize {
        let link = |links: &[u32], at: usize| {
            links.get(at.wrapping_sub(self.slots.start)).map_or(at, |&link| link as usize)
        };
        loop {
            let above = link(&self.links, link(&self.links, at));
            if let Some(own) = self.links.get_mut(at.wrapping_sub(self.slots.start)) {
                *own = above as u32;
            }
            at = above;
            if link(&self.links, at) == at {
                return at;
            }
        }
    }

    /// Calls `claim` with the lower end of each unclaimed edge on the path between two vertices.
    /// If the path leaves the range, stops there and returns the ends of the rest.
    #[inline(always)]
    fn walk(&mut self, [a, b]: [usize; 2], mut claim: impl FnMut(usize)) -> Option<[usize; 2]> {
        let (mut a, mut b) = (self.top(a), self.top(b));
        while a != b {
            // The one of lower rank is not above the other, so its edge is on the path.
            (a, b) = std::hint::select_unpredictable(
                self.nodes[a].rank < self.nodes[b].rank,
                (a, b),
                (b, a),
            );
            let Some(link) = self.links.get_mut(a.wrapping_sub(self.slots.start)) else {
                return Some([a, b]);
            };
            let parent = self.nodes[a].parent;
            *link = parent;
            claim(a);
            a = self.top(parent as usize);
        }
        None
    }
}

/// Each wall that a shorter rival claims, as `item` of it and that rival, in several lists. A wall
/// may come twice, with two rivals. The walls are the first `wall_count` edges of `tree`.
pub(crate) fn claim<T: Send>(
    mesh: &Mesh,
    (tree, wall_count): (&[Edge], usize),
    rivals: &[Block],
    item: impl Fn(Edge, Edge) -> T + Sync,
) -> Vec<Vec<T>> {
    if wall_count == 0 {
        return Vec::new();
    }
    let nodes = rooted::root(mesh.vertex_slots(), tree);
    // Takes the position of each claimed edge, with its claimer.
    let outweighed = |claimed: Vec<(u32, &Candidate)>| {
        let walls = retained(claimed, |(edge, _)| (edge as usize) < wall_count);
        let walls = Vec::from_iter(walls.iter().map(|&(edge, it)| (tree[edge as usize], it)));
        let walls = retained(walls, |(wall, it)| it.is_before(&Candidate::new(mesh, wall), mesh));
        Vec::from_iter(walls.iter().map(|&(wall, rival)| item(wall, rival.ends)))
    };
    let parts = parallel::map_ranges(rivals.len(), 1, |one| within(&rivals[one.start], &nodes));
    let in_blocks = || {
        parallel::map_ranges(rivals.len(), 1, |one| {
            let claimed = parts[one.start].claimed.iter();
            let candidates = &rivals[one.start].candidates;
            outweighed(claimed.map(|&[edge, at]| (edge, &candidates[at as usize])).collect())
        })
    };
    let across = || {
        let mut unfinished =
            Vec::from_iter(parts.iter().flat_map(|part| &part.unfinished).copied());
        candidates::sort(mesh, &mut unfinished, |item| &item.0);
        let (mut claims, mut claimed) = (Claims::new(&nodes, 0..nodes.len()), Vec::new());
        for (rival, [a, b]) in &unfinished {
            claims.walk([*a as usize, *b as usize], |at| claimed.push((nodes[at].edge, rival)));
        }
        outweighed(claimed)
    };
    let (last, mut found) = parallel::join(nodes.len(), across, in_blocks);
    found.push(last);
    found
}

/// What a block's rivals do inside it.
struct Part {
    /// The positions of an edge in the tree and of its claimer in the block, in the order of the
    /// vertices, so that comparing them reads memory in order.
    claimed: Vec<[u32; 2]>,
    /// Each rival whose cycle leaves the block, with the ends of the rest.
    unfinished: Vec<(Candidate, [u32; 2])>,
}

fn within(block: &Block, nodes: &[Node]) -> Part {
    const NONE: u32 = u32::MAX;
    let (mut claims, mut unfinished) = (Claims::new(nodes, block.slots.clone()), Vec::new());
    let mut claimed = Vec::from_iter(nodes[block.slots.clone()].iter().map(|it| [it.edge, NONE]));
    for (&rival, position) in block.candidates.iter().zip(0..) {
        if block.owns(rival.ends) {
            let ends = [rival.ends[0].slot(), rival.ends[1].slot()];
            let rest = claims.walk(ends, |at| claimed[at - block.slots.start][1] = position);
            unfinished.extend(rest.map(|[a, b]| (rival, [a as u32, b as u32])));
        }
    }
    // Of the rivals that stop at the same two vertices, only the shortest can claim more.
    let rest = |&(_, [a, b]): &(Candidate, [u32; 2])| u64::from(a) << 32 | u64::from(b);
    radix_sort(&mut unfinished, rest);
    unfinished.dedup_by_key(|item| item.1);
    unfinished.shrink_to_fit();
    Part { claimed: retained(claimed, |[_, claimer]| claimer != NONE), unfinished }
}
