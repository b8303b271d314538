//! The concepts of `cdt-core`.

use super::sketch::{BLUE, PALE, RED, Sketch, between, centre, rings};
use anyhow::{Context, Result};
use cdt_core::{Cdt, Point};

pub(super) fn half_edges() -> Result<String> {
    let cdt = Cdt::new(&[[0, -9], [0, 9], [-20, 0], [20, 0]], &[])?;
    let (mesh, mut sketch) = (cdt.mesh(), Sketch::default());
    let mut halves = mesh.faces().flat_map(|face| face.half_edges());
    let edge = halves.find(|&edge| mesh.ends(edge).map(|end| mesh.index(end)) == [0, 1]);
    let edge = edge.context("the short diagonal is an edge")?;
    let [first, second] = mesh.other_sides(edge).context("it has a face")?;
    let apex = |half| mesh.apex(half).map(|apex| mesh.point(apex)).unwrap_or_default();
    let ([from, to], tip) = (mesh.segment(edge), apex(edge));

    sketch.area([from, to, tip], PALE);
    sketch.triangulation(&cdt);
    for (half, name, colour, aside) in [
        (edge, "edge", RED, 0.17),
        (mesh.twin(edge), "twin(edge)", BLUE, 0.25),
        (first, "other_sides(edge)[0]", BLUE, -0.28),
        (second, "other_sides(edge)[1]", BLUE, -0.28),
    ] {
        let [a, b] = mesh.segment(half);
        sketch.arrow([a, b].map(|end| between(end, centre([a, b, apex(half)]), 0.2)), colour);
        sketch.label(between(between(a, b, 0.5), apex(half), aside), name, colour);
    }
    sketch.label(between(centre([from, to, tip]), tip, 0.25), "face(edge)", "black");
    for (place, name, rise) in
        [(from, "ends(edge)[0]", -1.5), (to, "ends(edge)[1]", 1.5), (tip, "apex(edge)", 3.0)]
    {
        sketch.dot(place, "black", 8.0);
        sketch.label(Point::new(place.x, place.y + rise), name, "black");
    }
    sketch.at([-22, 0]);
    sketch.svg("A half-edge has its face on its left")
}

pub(super) fn depth() -> Result<String> {
    let outline = [[0, 0], [14, 3], [30, 0], [29, 13], [1, 13]];
    let (hole, island) = ([[6, 4], [24, 5], [23, 11], [7, 10]], [[12, 6], [19, 6], [16, 9]]);
    let cdt = Cdt::new(&[&outline[..], &hole, &island].concat(), &rings(&[5, 4, 3]))?;
    let corners = |triangle: [usize; 3]| triangle.map(|it| cdt.point(it).unwrap_or_default());
    let mut sketch = Sketch::default();
    cdt.inside_triangles().for_each(|triangle| sketch.area(corners(triangle), PALE));
    sketch.triangulation(&cdt);
    for (triangle, depth) in cdt.triangles().zip(cdt.depths()) {
        sketch.label(centre(corners(triangle)), &depth.to_string(), BLUE);
    }
    sketch.svg("Depth counts the walls crossed; odd is inside")
}
