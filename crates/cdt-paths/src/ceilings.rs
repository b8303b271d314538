//! For each wedge, a length beyond which a path cannot be one of the few shortest from some sources.
//!
//! If k sources have ways to a wedge that are all clearly shorter than a path, they are shorter to all
//! that lies beyond too. So a search from each source stays about where that source is among the k nearest,
//! and together they cover the map little more than k times. Ways along edges are enough for that.

use crate::chart::{Chart, Located};
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::position::Position;
use crate::surface::{Place, Surface};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// By wedge, the length within which `count` of the sources have a way to it along edges; or infinity.
pub(crate) fn along_edges<C: Chart>(
    mesh: &CutMesh<C>,
    sources: &[Located<C>],
    count: usize,
) -> Vec<f64> {
    // Dijkstra's algorithm, in which each wedge keeps its best few ways, sorted, and passes each on in its turn.
    let mut ways = vec![(f64::INFINITY, u32::MAX); count * mesh.corner_slots()];
    let mut queue = BinaryHeap::new();
    let offer =
        |ways: &mut [(f64, u32)], queue: &mut BinaryHeap<_>, wedge: usize, way: (f64, u32)| {
            let own = &mut ways[count * wedge..][..count];
            let old = own.iter().position(|it| it.1 == way.1).unwrap_or(count - 1);
            if way.0 < own[old].0 {
                let new = own.partition_point(|it| it.0 <= way.0);
                own[old] = way;
                own[new..=old].rotate_right(1);
                queue.push((Reverse(way.0.to_bits()), wedge as u32, way.1));
            }
        };
    for (source, &located) in (0..).zip(sources) {
        for (wedge, length) in corners_about(mesh, &mesh.place(located)) {
            offer(&mut ways, &mut queue, wedge, (length, source));
        }
    }
    while let Some((Reverse(length), wedge, source)) = queue.pop() {
        let (length, wedge) = (f64::from_bits(length), wedge as usize);
        if ways[count * wedge..][..count].contains(&(length, source)) {
            for next in mesh.neighbours(wedge) {
                if length < ways[count * next + count - 1].0 {
                    let step = Position::distance(mesh.point(wedge), mesh.point(next));
                    offer(&mut ways, &mut queue, next, (length + step, source));
                }
            }
        }
    }
    ways.chunks(count).map(|own| own[count - 1].0).collect()
}

/// The wedges of the triangles that a place touches, each with its distance.
pub(crate) fn corners_about<C: Chart>(
    mesh: &CutMesh<C>,
    place: &Place<C::Position>,
) -> impl Iterator<Item = (usize, f64)> {
    let sides = place.edges.iter().flat_map(|edge| Edge::sides(edge.face()));
    sides.map(|side| (mesh.wedge(side), Position::distance(place.point, mesh.start(side))))
}
