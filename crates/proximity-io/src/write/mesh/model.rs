//! A mesh as a model, for the mesh formats.

use super::sides::{corners, edges, wall};
use crate::NoticeKind::NotKept;
use crate::{Format, Meshed, Notice, Result};
use proximity_model::{Faces, Model, Property, Table, undirected};

/// In a format of solids the axes are the file's own again.
pub(super) fn of(mesh: &Meshed<'_>, format: Format) -> Result<(Model, Option<Notice>)> {
    let plane = mesh.plane().in_format(format);
    let (mut points, mut heights) = (mesh.points.clone(), mesh.values.heights_in(format).to_vec());
    plane.restore(&mut points, &mut heights);
    let mut model = Model::new(points);
    model.set_table(Property::Height, Table::column(heights))?;
    model.set_table(Property::VertexAttributes, mesh.values.attributes.clone())?;
    // Markers that only repeat those of the boundaries are no loss to a format that has these.
    if !format.is_for_modellers() || mesh.graph.input.has(Property::VertexMarker) {
        model.set_table(Property::VertexMarker, Table::column(mesh.values.markers.clone()))?;
    }

    // Regions that are all 1 are no loss to a format that lacks them.
    let rows = || mesh.triangles.iter().flat_map(|it| mesh.regions.row(it.1 as usize));
    let has_regions = format == Format::Ele || rows().any(|&region| region != 1.0);
    if format == Format::Poly {
        model.set_edges(edges(mesh))?;
        if mesh.graph.input.has(Property::EdgeMarker) || mesh.tagged_edges().next().is_some() {
            let markers = model.edges().iter().map(|&edge| wall(mesh, edge).unwrap_or(0.0));
            model.set_table(Property::EdgeMarker, Table::column(markers.collect()))?;
        }
        model.set_table(
            Property::Holes,
            Table::new(2, mesh.holes.iter().flatten().flatten().copied().collect()),
        )?;
        // Each triangle is walled in, and so needs a seed of its own. An area of −1 is no bound.
        let row = |triangle: &_| {
            let [x, y] = mesh.seed(corners(triangle))?;
            Some([x, y, mesh.regions.row(triangle.1 as usize)[0], -1.0])
        };
        let seeds = Vec::from_iter(mesh.triangles.iter().filter(|_| has_regions).map(row));
        model.set_table(
            Property::Regions,
            Table::new(4, seeds.iter().flatten().flatten().copied().collect()),
        )?;
        let thin = mesh.holes.iter().filter(|it| it.is_none()).count()
            + seeds.iter().filter(|it| it.is_none()).count();
        let words = "no seed fits in {}, which will be read as region 1";
        return Ok((model, NotKept.of_any(words, thin, "sliver")));
    }
    model.set_faces(Faces::from_iter(
        mesh.triangles.iter().map(corners).map(|it| plane.facing_up(it)),
    ))?;
    if has_regions {
        model.set_table(
            Property::FaceAttributes,
            Table::new(mesh.regions.width(), rows().copied().collect()),
        )?;
    }
    if format.is_for_modellers() {
        set_boundaries(mesh, &mut model)?;
    }
    Ok((model, None))
}

/// The outline, and the other edges that have a marker.
fn set_boundaries(mesh: &Meshed<'_>, model: &mut Model) -> Result<()> {
    let mut edges = model.faces().outline();
    let is_inner = |&[a, b]: &[usize; 2]| {
        [[a, b], [b, a]].iter().all(|side| edges.binary_search(side).is_err())
    };
    let marked = mesh.tagged_edges().map(|wall| wall.0);
    edges.extend(Vec::from_iter(marked.filter(is_inner)));
    let markers =
        Vec::from_iter(edges.iter().map(|&edge| wall(mesh, undirected(edge)).unwrap_or(0.0)));
    model.set_edges(edges)?;
    Ok(model.set_table(Property::EdgeMarker, Table::column(markers))?)
}
