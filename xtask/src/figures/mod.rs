//! The pictures in the crates' documentation. Each shows what the libraries really compute.

mod barriers;
mod dynamic_tree;
mod graphs;
mod mesh;
mod refinement;
mod sketch;
mod splay;

use anyhow::Result;

/// Each picture's place under `crates/`, and its SVG.
pub(crate) fn all() -> Result<[(&'static str, String); 10]> {
    Ok([
        ("barrier-graphs/images/island.svg", barriers::island()?),
        ("cdt-core/images/half-edges.svg", mesh::half_edges()?),
        ("cdt-core/images/depth.svg", mesh::depth()?),
        ("cdt-refine/images/plate.svg", refinement::plate()?),
        ("cdt-voronoi/images/cells.svg", refinement::cells()?),
        ("elimination-forest/images/lunes.svg", graphs::lunes()?),
        ("elimination-forest/images/path.svg", graphs::path()?),
        ("visibility/images/region.svg", graphs::region()?),
        ("lct/images/example.svg", dynamic_tree::example()?),
        ("lct/images/splay.svg", splay::splay()?),
    ])
}
