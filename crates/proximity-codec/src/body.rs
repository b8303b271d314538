//! The coded streams, part by part. The one function here both packs and unpacks.
//!
//! The vertices' tables need only the points, so they have a stream of their own, and are coded
//! while the main stream goes on to the edges and faces.

use crate::container::{Header, Version};
use crate::entropy::{Coder, Tree, cheapest};
use crate::error::{Error, Result};
use crate::graph::{self, Graph};
use crate::net::{self, Net};
use crate::old_rng::Guess;
use crate::order::inverse;
use crate::{Sizes, layout, points, tables};
use cdt_core::parallel;
use proximity_model::{Element, Layout, Model, Property, Table};

const OF_VERTICES: [Property; 3] =
    [Property::Height, Property::VertexAttributes, Property::VertexMarker];
const OTHERS: [Property; 4] =
    [Property::EdgeMarker, Property::FaceAttributes, Property::Holes, Property::Regions];

/// The position in the given model of each stored vertex, edge and face. A decoder's are empty.
pub(crate) struct Origins {
    pub(crate) vertices: Vec<usize>,
    pub(crate) edges: Vec<usize>,
    pub(crate) faces: Vec<usize>,
}

impl Origins {
    pub(crate) fn of(&self, property: Property, row: usize) -> usize {
        match property.element() {
            Some(Element::Vertex) => self.vertices[row],
            Some(Element::Edge) => self.edges[row],
            Some(Element::Face) => self.faces[row],
            _ => row,
        }
    }
}

pub(crate) struct Body {
    pub(crate) model: Model,
    pub(crate) origins: Origins,
    /// Without `other`.
    pub(crate) sizes: Sizes,
    pub(crate) essential_edges: usize,
}

/// When encoding, this also decides `header.guide` and `header.has_exact_rng`. When decoding,
/// `given` is empty, and a file that may have another RNG needs a `guess` at it.
pub(crate) fn code<C: Coder + Send>(
    [main, second]: &mut [C; 2],
    header: &mut Header,
    given: &Model,
    guess: Option<&mut Guess>,
) -> Result<Body> {
    let version = header.version;
    let scales = C::truth(|| points::choose_scales(given.points(), version));
    let (points, vertex_origins) =
        points::code(main, version, header.vertices, scales.each_ref(), given.points())?;
    let (places, stored) = (net::places(&points), inverse(&vertex_origins));
    let delaunay = Net::new(net::triangulate(&places, &[])?);

    let (count, mut budget, mut coordinates) = (header.vertices, header.values, main.position());
    let vertex_tables = || {
        OF_VERTICES.map(|property| {
            let truth = (given.table(property), |row| vertex_origins[row]);
            let ground = Some((&delaunay, &places[..]));
            let table = tables::code(second, version, Some(count), &mut budget, ground, truth);
            coordinates += if property == Property::Height { second.position() } else { 0 };
            table
        })
    };
    let (graph, vertex_tables) = parallel::join(
        count,
        || graph::code(main, header, &delaunay, &places, (given, &stored), guess),
        vertex_tables,
    );
    let Graph {
        order,
        edges,
        faces,
        face_sequence,
        edge_origins,
        face_origins,
        essential_edges,
        sizes,
    } = graph?;
    let origins = Origins { vertices: vertex_origins, edges: edge_origins, faces: face_origins };

    let invalid = |_| Error::Invalid("tables");
    let mut model = Model::new(parallel::collect(count, |number| points[order[number]]));
    model.set_counts_from_one(header.counts_from_one);
    model.set_edges(edges).and_then(|()| model.set_faces(faces)).map_err(invalid)?;
    for (property, table) in OF_VERTICES.into_iter().zip(vertex_tables) {
        let table = table?;
        let (width, values) = (table.width(), table.values());
        let numbered =
            parallel::collect(values.len(), |i| values[order[i / width] * width + i % width]);
        model.set_table(property, Table::new(width, numbered)).map_err(invalid)?;
    }
    for property in OTHERS {
        let (rows, truth) = (property.element().map(|it| model.count(it)), given.table(property));
        let table = match face_sequence.as_deref().filter(|_| property == Property::FaceAttributes)
        {
            Some(sequence) => code_face_table(main, &mut budget, sequence, truth),
            None => {
                let truth = (truth, |row| origins.of(property, row));
                tables::code(main, version, rows, &mut budget, None, truth)
            }
        };
        model.set_table(property, table?).map_err(invalid)?;
    }
    if header.has_layout {
        let (none, numbers) = (Layout::default(), inverse(&order));
        let truth = (given.layout().unwrap_or(&none), &stored[..]);
        let layout = layout::code(main, &delaunay, &mut budget, |it| numbers[it], truth)?;
        model.set_layout(Some(layout)).map_err(invalid)?;
    }
    if header.has_crs {
        let (mut letters, text) =
            (Tree::<256>::default(), given.crs().unwrap_or_default().as_bytes());
        let bytes = (0..std::mem::take(&mut budget))
            .map(|i| letters.code(main, 8, || text[i].into()) as u8);
        model.set_crs(Some(String::from_utf8(bytes.collect()).map_err(|_| Error::Invalid("crs"))?));
    }
    let body = Body { model, origins, sizes: Sizes { coordinates, ..sizes }, essential_edges };
    (budget == 0).then_some(body).ok_or(Error::Invalid("counts"))
}

/// Where the order of faces is kept, their rows go in that order, which suits blocks of one
/// material, or else in stored order, which suits patches. `sequence` has the stored faces.
fn code_face_table<C: Coder>(
    coder: &mut C,
    budget: &mut usize,
    sequence: &[usize],
    truth: Option<&Table>,
) -> Result<Table> {
    let positions = &truth.map(|_| inverse(sequence)).unwrap_or_default();
    let rows = |is_stored: bool| (truth, move |row| if is_stored { positions[row] } else { row });
    let count = Some(sequence.len());
    let is_stored = coder.flag(|| {
        cheapest(vec![false, true], |trial, &is_stored| {
            tables::code(trial, Version::Two, count, &mut budget.clone(), None, rows(is_stored))
                .is_ok()
        })
    });
    let table = tables::code(coder, Version::Two, count, budget, None, rows(is_stored))?;
    if !is_stored || table.values().is_empty() {
        return Ok(table);
    }
    Ok(Table::new(
        table.width(),
        sequence.iter().flat_map(|&face| table.row(face)).copied().collect(),
    ))
}
