//! What a packed file holds of a mesh.

use super::sketch::{GREY, RED, Sketch};
use anyhow::{Result, ensure};
use cdt_core::Point;
use proximity_codec::{Options, pack};
use proximity_constraints::{Kind, essential};
use proximity_io::{Document, ReadOptions};
use xtask::shell;

pub(super) fn terrain() -> Result<String> {
    let path = shell::root().join("samples/terrain.obj");
    let document = Document::open(&path, &ReadOptions::default())?;
    let (points, edges) = (document.model().points(), document.model().edges_and_sides());
    let stored = essential(points, &edges, Kind::Delaunay)?;
    let packed = pack(document.model(), &Options::default().keep_element_order(true))?;
    ensure!(packed.essential_edges() == stored.len(), "the file holds other edges than are drawn");

    let mut sketch = Sketch::default();
    let panels = [
        (0.0, &edges, GREY, 1.0, "OBJ", path.metadata()?.len()),
        (660.0, &stored, RED, 2.0, "packed", packed.bytes().len() as u64),
    ];
    for (left, edges, colour, width, name, bytes) in panels {
        let place = |i: usize| Point::new(left + points[i][0], points[i][1]);
        sketch.lines(edges.iter().map(|ends| ends.map(place)), colour, width);
        sketch.lines((0..points.len()).map(|i| [place(i); 2]), "black", 2.5);
        let caption = format!("{name}: {} edges, {bytes} bytes", edges.len());
        sketch.label([left + 300.0, -50.0], &caption, "black");
    }
    sketch.svg("The points and the essential edges give back every triangle")
}
