//! The pictures that the command does not draw. Each shows what the libraries really compute.

mod barriers;
mod dynamic_tree;
mod graphs;
mod mesh;
mod packing;
mod refinement;
mod sketch;
mod snapping;
mod splay;

use anyhow::Result;

/// Each picture's place in the repository, and its SVG.
pub(crate) fn all() -> Result<[(&'static str, String); 14]> {
    Ok([
        ("crates/barrier-graphs/images/island.svg", barriers::island()?),
        ("crates/cdt-core/images/half-edges.svg", mesh::half_edges()?),
        ("crates/cdt-core/images/depth.svg", mesh::depth()?),
        ("crates/cdt-paths/images/agents.svg", barriers::agents()?),
        ("crates/cdt-refine/images/plate.svg", refinement::plate()?),
        ("crates/cdt-snap/images/parcels.svg", snapping::parcels()?),
        ("crates/cdt-voronoi/images/cells.svg", refinement::cells()?),
        ("crates/elimination-forest/images/lunes.svg", graphs::lunes()?),
        ("crates/elimination-forest/images/path.svg", graphs::path()?),
        ("crates/visibility/images/region.svg", graphs::region()?),
        ("crates/lct/images/example.svg", dynamic_tree::example()?),
        ("crates/lct/images/splay.svg", splay::splay()?),
        ("docs/images/curl.svg", graphs::curl()?),
        ("docs/images/packed.svg", packing::terrain()?),
    ])
}
