//! The example of `lct`'s README, before and after its changes.

use super::sketch::{BLUE, GREY, PALE, RED, Sketch};
use anyhow::Result;
use cdt_core::Point;
use lct::{Add, NodeForest, NodeId, Sum};

type Forest = NodeForest<Sum<i64>, Add<i64>>;

/// Draws the tree with its nodes this far across, and the path between `ends` in red.
fn draw(
    sketch: &mut Sketch,
    forest: &mut Forest,
    across: [f64; 5],
    ends: [NodeId; 2],
) -> Result<()> {
    let mut places = Vec::new();
    for (node, x) in across.into_iter().enumerate() {
        places.push(Point::new(x, -1.5 * forest.depth(NodeId::new(node))? as f64));
    }
    let place = |node: NodeId| places[node.index()];
    sketch.lines(forest.edges().map(|edge| edge.map(place)), GREY, 2.0);
    let path = (0..).map_while(|k| forest.kth_node(ends[0], ends[1], k).ok()?);
    sketch.lines(Vec::from_iter(path.map(place)).array_windows().copied(), RED, 4.0);
    for ((node, value), name) in forest.values().zip('a'..) {
        sketch.dot(place(node), PALE, 44.0);
        sketch.label(place(node), &format!("{name}: {value}"), "black");
    }
    Ok(())
}

pub(super) fn example() -> Result<String> {
    let [a, b, c, d, _] = std::array::from_fn::<_, 5, _>(NodeId::new);
    let parents = [None, Some(a), Some(a), Some(b), Some(b)];
    let mut forest = Forest::from_parents(parents.into_iter().zip([3, 1, 4, 5, 9]))?;
    let mut sketch = Sketch::default();
    draw(&mut sketch, &mut forest, [2.0, 1.0, 3.0, 0.0, 2.0], [d, c])?;
    sketch.label([1.5, -5.6], &format!("fold(d, c) = {}", forest.fold(d, c)?), "black");

    forest.cut(b)?;
    forest.link(b, c)?;
    forest.update_path(d, c, Add(10))?;
    draw(&mut sketch, &mut forest, [9.0, 9.0, 9.0, 8.0, 10.0], [d, c])?;
    sketch.label([9.0, -5.6], &format!("subtree_sum(b) = {}", forest.subtree_sum(b)?), "black");

    sketch.arrow([[4.3, -2.2], [7.3, -2.2]].map(Point::from), BLUE);
    sketch.label([5.8, -1.7], "cut, link, Add(10)", BLUE);
    // A margin, so that no node or caption is cut off.
    [[-0.8, 0.5], [11.0, -5.8]].into_iter().for_each(|corner| _ = sketch.at(corner));
    sketch.svg("Paths and subtrees of a tree that changes")
}
