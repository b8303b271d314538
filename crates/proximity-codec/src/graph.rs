//! The edges, the faces and the order of all, in the order in which they are coded.

use crate::container::{Guide, Header};
use crate::entropy::{Coder, cheapest};
use crate::error::Result;
use crate::lists::Lists;
use crate::net::Net;
use crate::old_rng::{self, Guess};
use crate::order::corners;
use crate::order::elements;
use crate::order::incidence::Elements;
use crate::plan::Plan;
use crate::{Sizes, edges, essential, faces, order};
use cdt_core::HalfEdgeId;
use cdt_core::Point;
use proximity_model::{Faces, Model};

pub(crate) struct Graph {
    /// The stored vertex that has each number. The edges and faces use the numbers.
    pub(crate) order: Vec<usize>,
    pub(crate) edges: Vec<[usize; 2]>,
    pub(crate) faces: Faces,
    /// The stored face at each position, if their order is kept.
    pub(crate) face_sequence: Option<Vec<usize>>,
    pub(crate) edge_origins: Vec<usize>,
    pub(crate) face_origins: Vec<usize>,
    pub(crate) essential_edges: usize,
    /// Only `connectivity` and `order`.
    pub(crate) sizes: Sizes,
}

/// `stored` has the stored number of each vertex of `given`.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    header: &mut Header,
    delaunay: &Net,
    places: &[Point],
    (given, stored): (&Model, &[usize]),
    guess: Option<&mut Guess>,
) -> Result<Graph> {
    let start = coder.position();
    let plan =
        if C::ENCODES { Plan::new(given, stored, places, &delaunay.cdt)? } else { Plan::default() };
    let essential = essential::code(coder, header, delaunay, places, &plan.essential)?;
    let constrained =
        if essential.is_empty() { None } else { Some(delaunay.constrained(places, &essential)?) };
    let net = constrained.as_ref().unwrap_or(delaunay);

    let placement = C::truth(|| plan.place(net));
    let faces::Coded { cover, mut faces, origins: mut face_origins } =
        faces::code(coder, header, net, &plan, &placement)?;
    let mut is_listed = vec![false; net.mesh().half_edge_slots()];
    if header.edges > 0 {
        if C::ENCODES {
            header.guide = cheapest(Guide::ALL.into(), |trial, &guide| {
                edges::code_presence(trial, net, guide, None, &cover, &placement).is_ok()
            });
            header.has_exact_rng = header.guide >= Guide::Rng && !old_rng::is_exact(&net.cdt);
        }
        is_listed = edges::code_presence(coder, net, header.guide, guess, &cover, &placement)?;
    }

    let before_order = coder.position();
    let is_wall =
        |edge: HalfEdgeId| is_listed[edge.slot()] || cover.faces_beside(net.mesh(), edge) > 0;
    let order = if header.keeps_numbering {
        order::vertices::code(coder, header.version, net, places, is_wall, stored)?
    } else {
        (0..net.len()).collect()
    };
    let (order_size, numbers) = (coder.position() - before_order, order::inverse(&order));

    let (mut edges, mut edge_origins) = match header.edges {
        0 => Default::default(),
        count => {
            edges::code_details(coder, net, (count, is_listed), &numbers, (&plan, &placement))?
        }
    };
    let connectivity = coder.position() - start - order_size;
    drop((plan, placement));

    let mut face_sequence = None;
    if header.keeps_element_order {
        let mut code_order = |lists: &Lists, origins: &[usize]| {
            let all = Elements { lists, places, numbers: &numbers, order: &order };
            elements::code(coder, &all, &order::inverse(origins))
        };
        let mut lists = Lists::with_capacity(2 * edges.len());
        edges.iter().for_each(|&edge| lists.push(edge));
        edges = code_order(&lists, &edge_origins)?.into_iter().map(|edge| edges[edge]).collect();
        face_sequence = Some(code_order(&faces, &face_origins)?);
        edge_origins.sort_unstable();
        face_origins.sort_unstable();
    }
    edges.iter_mut().flatten().for_each(|end| *end = numbers[*end]);
    faces.renumber(&numbers);
    let faces = match face_sequence.as_ref().filter(|_| faces.len() > 0) {
        Some(sequence) => corners::code(
            coder,
            &faces.in_sequence(sequence),
            |number| places[order[number]],
            given.faces(),
        ),
        None => faces.to_faces(faces.len(), |_, _| 0),
    };
    let sizes =
        Sizes { connectivity, order: coder.position() - start - connectivity, ..Sizes::default() };
    Ok(Graph {
        order,
        edges,
        faces,
        face_sequence,
        edge_origins,
        face_origins,
        essential_edges: essential.len(),
        sizes,
    })
}
