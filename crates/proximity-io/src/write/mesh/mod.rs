//! Turns a mesh into what the writer of each format takes.

mod pictures;

use crate::{Error, Format, Meshed, Plane, Result};
use proximity_formats::message::counted;
use proximity_formats::write::{
    Feature, Value, write_features, write_gal, write_pairs, write_table,
};
use proximity_model::{Faces, Model, Property, Table, undirected};
use std::io::Write;

pub(crate) fn write(
    mesh: &Meshed<'_>,
    format: Format,
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    let number = |vertex: usize| mesh.graph.number(mesh.indices[vertex]);
    let filled = crate::interpolated(mesh.values.filled_heights);
    match format {
        _ if format.is_for_meshes() => {
            let (model, notice) = model(mesh, format)?;
            let notices = mesh.graph.sites.write_derived(&model, format, output)?;
            // To the user, a face's only attribute is its region.
            let name =
                if mesh.regions.width() == 1 { "the regions" } else { "the face attributes" };
            let notices = notices.iter().map(|it| it.replace("the face attributes", name));
            return Ok(filled.into_iter().chain(notices).chain(notice).collect());
        }
        Format::GeoJson | Format::Json => features(mesh, output)?,
        Format::Csv | Format::Tsv => table(mesh, format, output)?,
        Format::Svg => pictures::svg(mesh, output)?,
        Format::Html => pictures::html(mesh, output)?,
        Format::Edges => {
            let edges = edges(mesh);
            write_pairs(edges.len(), |i| edges[i].map(number), output)?;
        }
        Format::Gal => {
            let neighbours = super::gal::neighbours(mesh.points.len(), edges(mesh));
            let ids = Vec::from_iter((0..mesh.points.len()).map(|it| number(it).to_string()));
            write_gal(super::title(mesh.graph), "vertex", &ids, |it| &neighbours[it], output)?;
        }
        _ => return Err(Error::new(format_args!("{format} is a format that can only be read"))),
    }
    let lacks_places = matches!(format, Format::Edges | Format::Gal);
    let is_refined = mesh.indices.last().is_some_and(|&last| last >= mesh.graph.cdt.index_count());
    let Meshed { values, .. } = mesh;
    let has_values = !values.attributes.values().is_empty() || !values.markers.is_empty();
    let lost = match format {
        _ if lacks_places && is_refined => Some(format!(
            "{format} has no place for the triangles, nor for where the added vertices are"
        )),
        _ if lacks_places => Some(format!("{format} has no place for the triangles")),
        Format::Svg | Format::Html => return Ok(Vec::new()),
        _ => has_values
            .then(|| format!("{format} has no place for the attributes and markers of vertices")),
    };
    Ok(filled.filter(|_| !lacks_places).into_iter().chain(lost).collect())
}

/// An angle to four digits, rounded down so that it is never said to meet a bound that it misses.
pub(crate) fn degrees(angle: f64) -> String {
    match angle {
        10.0.. => format!("{:.2}", (angle * 1e2 + 1e-9).floor() / 1e2),
        0.01.. => format!("{:.3}", (angle * 1e3 + 1e-9).floor() / 1e3),
        _ => format!("{angle:.1e}"),
    }
}

fn corners(triangle: &([u32; 3], u32)) -> [usize; 3] {
    triangle.0.map(|corner| corner as usize)
}

/// The distinct sides, sorted.
fn edges(mesh: &Meshed<'_>) -> Vec<[usize; 2]> {
    let sides = mesh.triangles.iter().map(corners).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
    let mut sides = Vec::from_iter(sides.map(undirected));
    sides.sort_unstable();
    sides.dedup();
    sides
}

/// The marker of an edge that covers one of the input's.
fn wall(mesh: &Meshed<'_>, edge: [usize; 2]) -> Option<f64> {
    Some(mesh.walls[mesh.walls.binary_search_by_key(&edge, |wall| wall.0).ok()?].1)
}

/// In a format of solids the axes are the file's own again.
fn model(mesh: &Meshed<'_>, format: Format) -> Result<(Model, Option<String>)> {
    let plane = mesh.plane().in_format(format);
    let (mut points, mut heights) = (mesh.points.clone(), mesh.values.heights.clone());
    plane.restore(&mut points, &mut heights);
    let mut model = Model::new(points);
    model.set_table(Property::Height, Table::column(heights))?;
    model.set_table(Property::VertexAttributes, mesh.values.attributes.clone())?;
    // Markers that only repeat those of the boundaries are no loss to a format that has these.
    if !format.is_for_modellers() || mesh.graph.has(Property::VertexMarker) {
        model.set_table(Property::VertexMarker, Table::column(mesh.values.markers.clone()))?;
    }

    // Regions that are all 1 are no loss to a format that lacks them.
    let rows = || mesh.triangles.iter().flat_map(|it| mesh.regions.row(it.1 as usize));
    let has_regions = format == Format::Ele || rows().any(|&region| region != 1.0);
    if format == Format::Poly {
        model.set_edges(edges(mesh))?;
        if mesh.graph.has(Property::EdgeMarker) {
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
        let notice =
            format!("no seed fits in {}, which will be read as region 1", counted(thin, "sliver"));
        return Ok((model, (thin > 0).then_some(notice)));
    }
    // Counter-clockwise in xz would face down.
    let turned = |[a, b, c]: [usize; 3]| if plane == Plane::Xz { [a, c, b] } else { [a, b, c] };
    model.set_faces(Faces::from_iter(mesh.triangles.iter().map(corners).map(turned)))?;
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
    let marked = mesh.walls.iter().filter(|wall| wall.1 != 0.0).map(|wall| wall.0);
    edges.extend(Vec::from_iter(marked.filter(is_inner)));
    let markers =
        Vec::from_iter(edges.iter().map(|&edge| wall(mesh, undirected(edge)).unwrap_or(0.0)));
    model.set_edges(edges)?;
    Ok(model.set_table(Property::EdgeMarker, Table::column(markers))?)
}

/// The corners, and the first again.
fn ring(mesh: &Meshed<'_>, triangle: usize) -> [impl Iterator<Item = f64>; 4] {
    let [a, b, c] = corners(&mesh.triangles[triangle]);
    [a, b, c, a].map(|it| mesh.points[it].into_iter().chain(mesh.values.heights.get(it).copied()))
}

fn region(mesh: &Meshed<'_>, triangle: usize) -> Value<'static> {
    Value::Number(mesh.regions.row(mesh.triangles[triangle].1 as usize)[0])
}

fn features(mesh: &Meshed<'_>, output: &mut dyn Write) -> Result<()> {
    let feature = |triangle: usize, mut feature: Feature<'_>| {
        feature.property("region", &region(mesh, triangle));
        feature.polygon(ring(mesh, triangle))
    };
    write_features(mesh.graph.crs.as_deref(), mesh.triangles.len(), feature, output)
}

/// A row to a triangle, with its geometry as well-known text.
fn table(mesh: &Meshed<'_>, format: Format, output: &mut dyn Write) -> Result<()> {
    let name = if mesh.values.heights.is_empty() { "POLYGON" } else { "POLYGON Z" };
    let row = |triangle: usize| {
        let ring =
            ring(mesh, triangle).map(|it| Vec::from_iter(it.map(|c| format!("{c:?}"))).join(" "));
        [region(mesh, triangle), Value::Text(format!("{name} (({}))", ring.join(", ")).into())]
    };
    write_table(&["region", "wkt"], mesh.triangles.len(), row, format, output)
}
