//! The paper's Algorithm 2.

use crate::Edge;
use crate::candidates::{self, Candidate};
use cdt_core::Mesh;
use lct::{Error, Forest, NodeId};

/// The positions of the tree edges that are longer than a rival whose cycle they are on.
pub(crate) fn outweighed(mesh: &Mesh, tree: &[Edge], rivals: &[Edge]) -> Result<Vec<usize>, Error> {
    // Costs are exact ranks from 1 up, which leaves 0 for an edge that has been found.
    let edges = tree.iter().chain(rivals).map(|&ends| Candidate::new(mesh, ends));
    let mut order = Vec::from_iter(edges.zip(0_u32..));
    candidates::sort(mesh, &mut order, |edge| &edge.0);
    let mut ranks = vec![0; order.len()];
    order.iter().zip(1_u32..).for_each(|(edge, rank)| ranks[edge.1 as usize] = rank);

    let nodes = |edge: &Edge| edge.map(|end| NodeId::new(end.slot()));
    let mut forest = Forest::with_nodes(mesh.vertex_slots());
    for ([a, b], &rank) in tree.iter().map(nodes).zip(&ranks) {
        forest.connect(a, b, rank)?;
    }
    let mut found = Vec::new();
    for ([a, b], &rank) in rivals.iter().map(nodes).zip(&ranks[tree.len()..]) {
        while let Some(heaviest) = forest.path_max(a, b)?.filter(|edge| *edge.cost() > rank) {
            found.push(order[*heaviest.cost() as usize - 1].1 as usize);
            let [u, v] = heaviest.ends();
            let child = if forest.parent(u) == Some(v) { u } else { v };
            forest.update(child, 0)?;
        }
    }
    Ok(found)
}
