use crate::body::{self, Origins};
use crate::container::{self, Guide, Header, Version};
use crate::entropy::{Decoder, Encoder};
use crate::error::Error;
use crate::old_rng::Guess;
use crate::plane::Plane;
use crate::sizes::Sizes;
use proximity_constraints::Kind;
use proximity_model::{Element, Layout, Model};

/// On fewer vertices the methods of version 2 gain next to nothing, so unless one of its parts is
/// needed, the file is one that every release opens.
const SMALL: usize = 256;

/// Choices for [`pack`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    renumber: bool,
    keep_element_order: bool,
}

impl Options {
    /// Gives up the order of the vertices, edges and faces, for a smaller file, unless the model's
    /// layout [fixes it](Layout::fixes_order). See [`Packed::original_numbers`].
    #[must_use]
    pub fn renumber(self, renumber: bool) -> Self {
        Self { renumber, ..self }
    }

    /// Keeps the order of edges and of faces, and the corner that each face starts from, as long as
    /// the vertices keep theirs. A model with a [`Layout`] keeps them without being asked.
    #[must_use]
    pub fn keep_element_order(self, keep_element_order: bool) -> Self {
        Self { keep_element_order, ..self }
    }
}

/// A packed model, and what there is to know about it.
#[derive(Clone, Debug)]
pub struct Packed {
    bytes: Vec<u8>,
    sizes: Sizes,
    guide: Guide,
    essential_edges: usize,
    original_numbers: Vec<usize>,
    reordered: Vec<Element>,
}

impl Packed {
    /// The bytes of the packed file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The sizes of its parts.
    pub fn sizes(&self) -> Sizes {
        self.sizes
    }

    /// The kind of graph that predicted the edges best.
    pub fn kind(&self) -> Kind {
        [Kind::Delaunay, Kind::Gabriel, Kind::Rng, Kind::Mst][self.guide as usize]
    }

    /// How many edges were stored as essential to the triangulation.
    pub fn essential_edges(&self) -> usize {
        self.essential_edges
    }

    /// For each vertex of the unpacked model, its number in the model that was packed.
    pub fn original_numbers(&self) -> &[usize] {
        &self.original_numbers
    }

    /// Whether these elements unpack in another order, or for faces, from another corner.
    pub fn reorders(&self, element: Element) -> bool {
        self.reordered.contains(&element)
    }
}

/// Packs a model, then unpacks it and compares, so that success means that nothing was lost.
///
/// ```
/// use proximity_codec::{Options, pack, proximity_model::Model, unpack};
///
/// let model = Model::new(vec![[9.0, 9.0], [0.0, 0.0], [5.0, 1.0]]);
/// let packed = pack(&model, &Options::default().renumber(true))?;
/// for (point, &number) in unpack(packed.bytes())?.points().iter().zip(packed.original_numbers()) {
///     assert_eq!(*point, model.points()[number]);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`], or [`Error::Mismatch`] if the comparison fails.
///
/// # Complexity
/// O(n log n): five triangulations at most, and several trial codings of each part. Twice that for
/// a mesh that folds less in xz or yz than in xy, which is tried in both planes.
pub fn pack(model: &Model, options: &Options) -> Result<Packed, Error> {
    let level = pack_in(Plane::Xy, model, model, options)?;
    match Plane::folding_least(model) {
        Plane::Xy => Ok(level),
        plane => {
            let turned = pack_in(plane, &plane.apply(model)?, model, options)?;
            Ok(if turned.bytes.len() < level.bytes.len() { turned } else { level })
        }
    }
}

/// `turned` is the model with `plane` as its xy.
fn pack_in(
    plane: Plane,
    turned: &Model,
    model: &Model,
    options: &Options,
) -> Result<Packed, Error> {
    let (layout, has_elements) =
        (model.layout(), model.edges().len() > 1 || !model.faces().is_empty());
    let keeps_numbering = !options.renumber || layout.is_some_and(Layout::fixes_order);
    let keeps_element_order =
        keeps_numbering && has_elements && (options.keep_element_order || layout.is_some());
    let is_plain = plane == Plane::Xy && !keeps_element_order && layout.is_none();
    let mut header = Header {
        version: if is_plain && model.points().len() < SMALL { Version::One } else { Version::Two },
        guide: Guide::Delaunay,
        has_exact_rng: false,
        plane,
        keeps_numbering,
        keeps_element_order,
        has_layout: layout.is_some(),
        counts_from_one: model.counts_from_one(),
        has_crs: model.crs().is_some(),
        vertices: model.points().len(),
        edges: model.edges().len(),
        corners: model.faces().iter().map(<[usize]>::len).sum(),
        values: model.tables().map(|(_, table)| table.values().len()).sum::<usize>()
            + model.crs().map_or(0, str::len)
            + layout.map_or(0, |it| it.bytes().len() + it.vertices().len()),
    };
    let (encoders, body::Body { mut origins, mut sizes, essential_edges, .. }) = loop {
        let mut encoders = <[Encoder; 2]>::default();
        let body = body::code(&mut encoders, &mut header, turned, None)?;
        if !header.has_exact_rng || header.version == Version::Two {
            break (encoders, body);
        }
        // Only now is it known to need format 3, which has the methods of format 2.
        header.version = Version::Two;
    };
    let bytes = container::seal(&header, encoders.map(Encoder::finish));
    sizes.other = bytes.len() - sizes.coordinates - sizes.connectivity - sizes.order;
    if keeps_numbering {
        origins.vertices = (0..header.vertices).collect();
    }
    let unpacked = unpack(&bytes).ok().filter(|unpacked| is_same(model, unpacked, &origins));
    let reordered = reordered(model, &unpacked.ok_or(Error::Mismatch)?, &origins);
    if keeps_element_order && !reordered.is_empty() {
        return Err(Error::Mismatch);
    }
    Ok(Packed {
        bytes,
        sizes,
        guide: header.guide,
        essential_edges,
        original_numbers: origins.vertices,
        reordered,
    })
}

fn reordered(model: &Model, unpacked: &Model, origins: &Origins) -> Vec<Element> {
    let is_shuffled = |origins: &[usize]| !origins.is_sorted();
    let mut faces = unpacked.faces().iter().zip(model.faces().iter());
    let is_turned =
        faces.any(|(face, given)| !face.iter().map(|&corner| &origins.vertices[corner]).eq(given));
    let verdicts = [
        (Element::Vertex, is_shuffled(&origins.vertices)),
        (Element::Edge, is_shuffled(&origins.edges)),
        (Element::Face, is_shuffled(&origins.faces) || is_turned),
    ];
    verdicts.into_iter().filter(|verdict| verdict.1).map(|verdict| verdict.0).collect()
}

/// Unpacks a file of this or any earlier release.
///
/// ```
/// use proximity_codec::{Options, pack, proximity_model::Model, unpack};
///
/// let model = Model::new(vec![[9.0, 9.0], [0.0, 0.0], [5.0, 1.0]]);
/// let mut bytes = pack(&model, &Options::default())?.bytes().to_vec();
/// assert_eq!(unpack(&bytes)?, model);
/// bytes[9] ^= 1;
/// assert!(unpack(&bytes).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotPacked`], [`Error::UnknownVersion`], [`Error::Truncated`], [`Error::Altered`] or
/// [`Error::Invalid`].
///
/// # Complexity
/// O(n log n): two triangulations at most. A file holds at most 65,536 items and 256 more for each
/// of its bytes, which bounds the memory that any input can ask for. A rare file of format 1 or 2
/// is decoded several times, to find the graph that its writer coded it against.
pub fn unpack(bytes: &[u8]) -> Result<Model, Error> {
    let (mut header, streams) = container::open(bytes)?;
    let mut guess = (!header.has_exact_rng).then(Guess::default);
    loop {
        let mut decoders = streams.map(Decoder::new);
        let error = match body::code(&mut decoders, &mut header, &Model::default(), guess.as_mut())
        {
            Ok(body) if decoders.iter().all(Decoder::ended_cleanly) => {
                return header.plane.undo(body.model);
            }
            Ok(_) => Error::Invalid("length"),
            Err(error) => error,
        };
        let Some(guess) = &mut guess else { return Err(error) };
        if !guess.advance(header.items()) {
            let may_be_whole = guess.is_unfinished() && header.version == Version::One;
            let doubt = "edges, unless release 0.1.0 wrote it; then unpack it with that release";
            return Err(if may_be_whole { Error::Invalid(doubt) } else { error });
        }
    }
}

/// Whether `unpacked` is `model`, bit for bit, once its parts are put back in their `origins`.
fn is_same(model: &Model, unpacked: &Model, origins: &Origins) -> bool {
    let is_shuffle = |origins: &[usize], element| {
        let mut sorted = origins.to_vec();
        sorted.sort_unstable();
        sorted.into_iter().eq(0..model.count(element))
            && unpacked.count(element) == model.count(element)
    };
    let same_bits =
        |a: &[f64], b: &[f64]| a.iter().map(|x| x.to_bits()).eq(b.iter().map(|x| x.to_bits()));
    let vertex = |&unpacked: &usize| origins.vertices[unpacked];
    let is_turn_of = |face: &[usize], given: &[usize]| {
        (0..given.len()).any(|start| {
            face.iter().map(vertex).eq(given[start..].iter().chain(&given[..start]).copied())
        })
    };
    let renumbered = |layout: &Layout| {
        let vertices = layout.vertices().iter().map(vertex).collect();
        Layout::new(layout.bytes().to_vec(), vertices, layout.fixes_order())
    };
    is_shuffle(&origins.vertices, Element::Vertex)
        && is_shuffle(&origins.edges, Element::Edge)
        && is_shuffle(&origins.faces, Element::Face)
        && unpacked
            .points()
            .iter()
            .zip(&origins.vertices)
            .all(|(point, &origin)| same_bits(point, &model.points()[origin]))
        && unpacked
            .edges()
            .iter()
            .zip(&origins.edges)
            .all(|(edge, &origin)| edge.each_ref().map(vertex) == model.edges()[origin])
        && unpacked
            .faces()
            .iter()
            .zip(&origins.faces)
            .all(|(face, &origin)| is_turn_of(face, &model.faces()[origin]))
        && unpacked.tables().count() == model.tables().count()
        && unpacked.tables().zip(model.tables()).all(|((property, table), (wanted, given))| {
            let mut rows = table.rows().enumerate();
            property == wanted
                && rows.len() == given.rows().len()
                && rows.all(|(row, values)| same_bits(values, given.row(origins.of(property, row))))
        })
        && (unpacked.crs(), unpacked.counts_from_one()) == (model.crs(), model.counts_from_one())
        && unpacked.layout().map(renumbered).as_ref() == model.layout()
}
