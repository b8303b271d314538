//! Edges, joined end to end.

use super::elements::winding;
use proximity_model::{Faces, Model};
use std::collections::{BTreeMap, HashMap};

/// A part of a mesh's outline, with the mesh on its left.
pub(super) struct Ring {
    /// It ends where it started, unless the mesh folds over.
    pub(super) vertices: Vec<usize>,
    pub(super) is_island: bool,
}

/// Rings that touch at a vertex stay apart.
pub(super) fn outline(model: &Model, faces: &Faces) -> Vec<Ring> {
    let (sides, mut rings) = (faces.outline(), Vec::new());
    let mut onward = HashMap::<_, Vec<_>>::new();
    sides.iter().rev().for_each(|&[from, to]| onward.entry(from).or_default().push(to));
    for &[start, _] in &sides {
        let (mut path, mut places) = (vec![start], HashMap::from([(start, 0)]));
        while let Some(next) = onward.get_mut(&path[path.len() - 1]).and_then(Vec::pop) {
            let place = *places.entry(next).or_insert(path.len());
            if place < path.len() {
                let is_island = winding(&path[place..], |vertex| model.points()[vertex]) < 0.0;
                rings.push(Ring { vertices: [&path[place..], &[next]].concat(), is_island });
                path.drain(place + 1..).for_each(|vertex| _ = places.remove(&vertex));
            } else {
                path.push(next);
            }
        }
        rings.extend((path.len() > 1).then_some(Ring { vertices: path, is_island: false }));
    }
    rings
}

/// Paths that take each edge once, each the way that most of its edges point.
pub(super) fn paths(edges: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut at = BTreeMap::<_, Vec<_>>::new();
    for (edge, ends) in edges.iter().enumerate().rev() {
        ends.iter().for_each(|&end| at.entry(end).or_default().push(edge));
    }
    let ends = Vec::from_iter(at.iter().filter(|it| it.1.len() % 2 == 1).map(|it| *it.0));
    let (mut is_taken, mut paths) = (vec![false; edges.len()], Vec::new());
    for start in ends.into_iter().chain(edges.iter().map(|edge| edge[0])) {
        let (mut path, mut forward) = (vec![start], 0);
        while let Some(edge) = at.get_mut(&path[path.len() - 1]).and_then(Vec::pop) {
            if !std::mem::replace(&mut is_taken[edge], true) {
                let is_forward = edges[edge][0] == path[path.len() - 1];
                forward += usize::from(is_forward);
                path.push(edges[edge][usize::from(is_forward)]);
            }
        }
        if 2 * forward + 1 < path.len() {
            path.reverse();
        }
        paths.extend((path.len() > 1).then_some(path));
    }
    paths
}
