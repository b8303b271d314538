//! The offline method: each rival, shortest first, claims the unclaimed tree edges on its cycle.
//!
//! Each block does that for its own rivals, as far as their cycles stay inside it. One more pass
//! does it for what is left of the cycles, and an edge goes to the shorter of its two claimers.

use crate::blocks::Block;
use crate::candidates::{self, Candidate};
use crate::rooted::{self, Node};
use crate::{Edge, retained};
use cdt_core::{Mesh, parallel};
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

    /// Calls `claim` with the lower end of each unclaimed edge on the path between two vertices. If the path leaves
    /// the range, stops there and returns the ends of the rest.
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

/// Each wall that a shorter rival claims, with that rival. A wall may come twice, with two rivals.
/// The walls are the first `wall_count` edges of `tree`.
pub(crate) fn claim(
    mesh: &Mesh,
    tree: &[Edge],
    wall_count: usize,
    rivals: &[Block],
) -> Vec<(usize, Edge)> {
    if wall_count == 0 {
        return Vec::new();
    }
    let nodes = rooted::root(mesh.vertex_slots(), tree);
    let is_wall = |edge: u32| (edge as usize) < wall_count;
    let keep_shorter = |claimed: Vec<(u32, Candidate)>| {
        let shorter = retained(claimed, |(edge, rival)| {
            rival.is_before(&Candidate::new(mesh, tree[edge as usize]), mesh)
        });
        Vec::from_iter(shorter.into_iter().map(|(edge, rival)| (edge as usize, rival.ends)))
    };
    let parts = parallel::map_ranges(rivals.len(), 1, |one| {
        let block = &rivals[one.start];
        let (mut claims, mut unfinished) = (Claims::new(&nodes, block.slots.clone()), Vec::new());
        // By vertex, so that the walls are later compared in the order of memory.
        let own = &nodes[block.slots.clone()];
        let mut claimers = Vec::from_iter(own.iter().map(|node| (node.edge, u32::MAX)));
        for (rival, position) in block.candidates.iter().zip(0..) {
            if block.owns(rival.ends) {
                let ends = [rival.ends[0].slot(), rival.ends[1].slot()];
                let rest = claims.walk(ends, |at| claimers[at - block.slots.start].1 = position);
                unfinished.extend(rest.map(|rest| (*rival, rest)));
            }
        }
        let claimers =
            retained(claimers, |(edge, position)| is_wall(edge) & (position != u32::MAX));
        let claimed = claimers.into_iter().map(|(edge, at)| (edge, block.candidates[at as usize]));
        // Of the rivals that stop at the same two vertices, only the shortest can claim more.
        unfinished.sort_by_key(|item| item.1);
        unfinished.dedup_by_key(|item| item.1);
        (keep_shorter(claimed.collect()), unfinished)
    });
    let (mut found, unfinished): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let mut unfinished = unfinished.concat();
    candidates::sort(mesh, &mut unfinished, |item| &item.0);
    let (mut claims, mut claimed) = (Claims::new(&nodes, 0..nodes.len()), Vec::new());
    for (rival, rest) in unfinished {
        claims.walk(rest, |at| claimed.push((nodes[at].edge, rival)));
    }
    found.push(keep_shorter(retained(claimed, |(edge, _)| is_wall(edge))));
    found.concat()
}
