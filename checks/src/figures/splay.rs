//! A splay tree before and after its deepest node is lifted. `lct` keeps its own trees private.

use super::sketch::{BLUE, GREY, PALE, RED, Sketch};
use anyhow::Result;
use cdt_core::Point;

const NODES: usize = 7;

/// The parent of each node. The nodes are in order, so a lesser child is a left one.
type Parents = [Option<usize>; NODES];

fn rotate(parents: &mut Parents, x: usize) {
    let Some(parent) = parents[x] else { return };
    let is_inner = |&child: &usize| parents[child] == Some(x) && (child < x) == (parent < x);
    if let Some(inner) = (0..NODES).find(is_inner) {
        parents[inner] = Some(parent);
    }
    (parents[x], parents[parent]) = (parents[parent], Some(x));
}

fn splayed(mut parents: Parents, x: usize) -> Parents {
    while let Some(parent) = parents[x] {
        if let Some(top) = parents[parent] {
            rotate(&mut parents, if (x < parent) == (parent < top) { parent } else { x });
        }
        rotate(&mut parents, x);
    }
    parents
}

pub(super) fn splay() -> Result<String> {
    let before: Parents = std::array::from_fn(|node| Some(node + 1).filter(|&next| next < NODES));
    let mut sketch = Sketch::default();
    for (left, parents) in [(0.0, before), (10.0, splayed(before, 0))] {
        let place = |node: usize| {
            let depth = std::iter::successors(parents[node], |&above| parents[above]).count();
            Point::new(left + node as f64, -(depth as f64))
        };
        sketch.lines(
            (0..NODES).filter_map(|node| Some([node, parents[node]?].map(place))),
            GREY,
            2.0,
        );
        for (node, name) in (0..NODES).zip('a'..) {
            sketch.dot(place(node), if node == 0 { RED } else { PALE }, 26.0);
            sketch.label(place(node), &name.to_string(), if node == 0 { "white" } else { "black" });
        }
    }
    sketch.arrow([[6.5, -3.0], [9.0, -3.0]].map(Point::from), BLUE);
    sketch.svg("Splaying a lifts it, and keeps a to g in order")
}
