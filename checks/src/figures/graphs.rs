//! The concepts of the graphs.

use super::sketch::{BLUE, GREY, PALE, RED, Sketch, between, rings};
use anyhow::{Context, Result, ensure};
use cdt_core::predicates::in_lune;
use cdt_core::{Cdt, Point};
use elimination_forest::{Beta, Forest, elimination_path};

/// The outline of a lune, found by asking the predicate along rays from its middle.
fn lune([u, v]: [Point; 2], beta: f64) -> Vec<Point> {
    let (middle, corners) = (between(u, v, 0.5), [[1, 1], [-1, 1], [-1, -1], [1, -1], [1, 1]]);
    let corners = corners.map(|[x, y]: [i8; 2]| {
        let (x, y, dx, dy) = (f64::from(x), f64::from(y), v.x - u.x, v.y - u.y);
        Point::new(middle.x + x * dx - y * dy, middle.y + x * dy + y * dx)
    });
    let rim = |i: usize| {
        let far = between(corners[i / 24], corners[i / 24 + 1], (i % 24) as f64 / 24.0);
        let halve = |[inside, outside]: [Point; 2], _| match between(inside, outside, 0.5) {
            half if in_lune(u, v, half, beta) => [half, outside],
            half => [inside, half],
        };
        (0..20).fold([middle, far], halve)[0]
    };
    (0..96).map(rim).collect()
}

pub(super) fn lunes() -> Result<String> {
    let mut sketch = Sketch::default();
    for (left, beta) in [(0.0, 1.0), (7.0, 1.5), (14.0, 2.0)] {
        let [u, v, p] = [[0.0, 0.0], [4.0, 0.0], [2.0, 3.0]].map(|[x, y]| Point::new(left + x, y));
        sketch.area(lune([u, v], beta), PALE);
        sketch.lines([[u, v]], "black", 2.0);
        sketch.lines([[u; 2], [v; 2]], "black", 8.0);
        sketch.dot(p, if in_lune(u, v, p, beta) { RED } else { GREY }, 8.0);
        sketch.label([left + 2.0, -4.0], &format!("β = {beta}"), "black");
    }
    sketch.svg("The region of an edge grows with β")
}

pub(super) fn path() -> Result<String> {
    // On a spiral, each spoke is longer than the one before, and holds the first tip in its lune.
    let points = [[0, 0], [100, 0], [100, 19], [96, 39], [88, 59], [76, 77], [30, 62]];
    let cdt = Cdt::new(&points, &[[0, 4]])?;
    let mesh = cdt.mesh();
    let starts = mesh.faces().flat_map(|face| face.half_edges());
    let paths = starts.map(|edge| Vec::from_iter(elimination_path(&cdt, edge, Beta::RNG)));
    let longest = paths.max_by_key(Vec::len).context("there are triangles")?;
    let apex = mesh.point(mesh.apex(longest[0]).context("a path has an apex")?);

    let mut sketch = Sketch::default();
    sketch.triangulation(&cdt);
    let free = longest.iter().filter(|&&edge| !mesh.is_wall(edge));
    sketch.lines(free.map(|&edge| mesh.segment(edge)), RED, 2.0);
    let mut from = apex;
    for &edge in &longest {
        let [tip, hub] = mesh.segment(edge);
        let [tip, hub] = if hub < tip { [tip, hub] } else { [hub, tip] };
        let to = between(hub, tip, 0.8);
        sketch.arrow([from, to], BLUE);
        from = to;
    }
    sketch.dot(apex, BLUE, 10.0);
    sketch.label([apex.x + 9.0, apex.y], "apex", BLUE);
    sketch.label([from.x - 6.0, from.y + 4.0], "wall", "black");
    _ = (sketch.at([-35, 0]), sketch.at([135, 0]));
    sketch.svg("The lune of each edge on the path holds the apex")
}

pub(super) fn curl() -> Result<String> {
    let [u, v, end, far] = [[0, 0], [1000, 0], [280, 700], [980, 250]].map(Point::from);
    // Whole numbers, so that the picture is the same on every platform.
    let spiral = [
        [104, -22],
        [106, 27],
        [87, 73],
        [48, 107],
        [-4, 120],
        [-58, 109],
        [-103, 75],
        [-129, 23],
        [-130, -37],
    ]
    .map(|[x, y]: [i32; 2]| Point::new(end.x + f64::from(x), end.y + f64::from(y)));
    let cdt = Cdt::new(&[&[u, v, end, far][..], &spiral].concat(), &[[2, 3]])?;
    let (mesh, forest) = (cdt.mesh(), Forest::new(&cdt, Beta::RNG));
    let starts = mesh.faces().flat_map(|face| face.half_edges());
    let from_p = |&edge: &_| mesh.apex(edge) == cdt.vertex(4) && mesh.edge_indices(edge) == [2, 5];
    let first =
        starts.into_iter().find(from_p).context("the first point of the spiral has a path")?;
    let way = Vec::from_iter(std::iter::successors(Some(first), |&edge| forest.parent(edge)));
    let root = way[way.len() - 1];
    ensure!(mesh.edge_indices(root) == [0, 3], "the paths lead to the triangle on uv");
    ensure!(in_lune(u, far, spiral[0], 2.0) && in_lune(u, v, spiral[0], 2.0), "p is in both lunes");

    let mut sketch = Sketch::default();
    sketch.area(lune([u, v], 2.0).into_iter().filter(|point| point.y > -1.0), PALE);
    sketch.triangulation(&cdt);
    sketch.lines(way.iter().map(|&edge| mesh.segment(edge)), RED, 2.0);
    sketch.lines([[u, v]], BLUE, 3.0);
    let mut from = spiral[0];
    for [a, b] in way.iter().map(|&edge| mesh.segment(edge)) {
        // The arrows keep to the rim of the spiral, where they have room.
        let to = between(
            a,
            b,
            if spiral.contains(&a) {
                0.2
            } else if spiral.contains(&b) {
                0.8
            } else {
                0.5
            },
        );
        sketch.arrow([std::mem::replace(&mut from, to), to], BLUE);
    }
    sketch.dot(spiral[0], BLUE, 10.0);
    let labels = [
        ([425, 690], "p"),
        ([-35, -10], "u"),
        ([1035, -10], "v"),
        ([720, 455], "wall"),
        ([560, 95], "root"),
    ];
    labels.into_iter().for_each(|(place, text)| sketch.label(place, text, "black"));
    _ = (sketch.at([-200, -40]), sketch.at([1200, 900]));
    sketch.svg("The paths lead from p to the root, yet uv has no witness")
}

pub(super) fn region() -> Result<String> {
    let room = [[0, 0], [30, 0], [30, 13], [0, 13]];
    let (pillar, wall) = ([[17, 3], [21, 4], [19, 7]], [[5, 5], [8, 10]]);
    let walls = [rings(&[4, 3]), vec![[7, 8]]].concat();
    let (cdt, eye) =
        (Cdt::new(&[&room[..], &pillar, &wall].concat(), &walls)?, Point::new(12.0, 6.0));
    let mut sketch = Sketch::default();
    sketch.area(visibility::region(&cdt, eye)?, PALE);
    sketch.triangulation(&cdt);
    sketch.dot(eye, RED, 10.0);
    sketch.svg("The region seen from the red point")
}
