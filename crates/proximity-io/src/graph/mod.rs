//! From documents to a plane graph, and from questions about it to answers.

mod answer;
mod export;
mod faces;
mod heights;
mod ids;
mod input;
mod mesh;
mod notices;
mod systems;
mod terrain;

pub use answer::{Answer, Question};
pub use mesh::{MeshError, MeshOptions, Meshed};

use crate::{Document, Error, Result};
use input::Input;
use proximity_constraints::cdt_core::{self, Tally};
use proximity_constraints::{Cdt, Crossings, MAX_EDGES, Options};
use std::fmt;

/// The two coordinates that are taken as the plane. The third is the height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Plane {
    /// z is up.
    #[default]
    Xy,
    /// y is up.
    Xz,
    /// x is up.
    Yz,
}

impl Plane {
    /// The axes of the plane, then that of the height.
    fn axes(self) -> [usize; 3] {
        match self {
            Self::Xy => [0, 1, 2],
            Self::Xz => [0, 2, 1],
            Self::Yz => [1, 2, 0],
        }
    }

    /// Takes points of the plane and their heights back to a file's x and y, and its z.
    pub(crate) fn restore(self, points: &mut [[f64; 2]], heights: &mut [f64]) {
        for (point, height) in points.iter_mut().zip(heights) {
            let (mut position, values) = ([0.0; 3], [point[0], point[1], *height]);
            self.axes().into_iter().zip(values).for_each(|(axis, value)| position[axis] = value);
            (*point, *height) = ([position[0], position[1]], position[2]);
        }
    }
}

impl fmt::Display for Plane {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.axes()[..2].iter().try_for_each(|&axis| f.write_str(["x", "y", "z"][axis]))
    }
}

/// Choices for [`PlaneGraph::new`].
#[derive(Clone, Debug)]
pub struct GraphOptions {
    plane: Plane,
    crossings: Crossings,
    max_edges: usize,
}

/// The xy plane, crossings split, and at most [`MAX_EDGES`] in an answer.
impl Default for GraphOptions {
    fn default() -> Self {
        Self { plane: Plane::Xy, crossings: Crossings::Split, max_edges: MAX_EDGES }
    }
}

impl GraphOptions {
    /// Sets the plane.
    #[must_use]
    pub fn plane(self, plane: Plane) -> Self {
        Self { plane, ..self }
    }

    /// Sets what happens to edges that cross.
    #[must_use]
    pub fn crossings(self, crossings: Crossings) -> Self {
        Self { crossings, ..self }
    }

    /// Sets the most edges that an answer may have.
    #[must_use]
    pub fn max_edges(self, max_edges: usize) -> Self {
        Self { max_edges, ..self }
    }
}

/// A file's points and edges, merged, split and triangulated.
#[derive(Clone, Debug)]
pub struct PlaneGraph {
    pub(crate) sites: Document,
    /// The file of walls, if there is one.
    second: Option<Document>,
    pub(crate) cdt: Cdt,
    pub(crate) crs: Option<String>,
    options: GraphOptions,
    input: Input,
    /// If the constraints are pieces of the input's edges, the first edge that covers each.
    firsts: Option<Vec<usize>>,
    tally: Tally,
    notices: Vec<String>,
}

impl PlaneGraph {
    /// Triangulates a document, at the cost of [`Cdt::with_options`]. The vertices of `walls` are
    /// vertices of the graph too, numbered after those of `sites`.
    ///
    /// ```
    /// use proximity_io::{Document, GraphOptions, PlaneGraph, ReadOptions};
    ///
    /// let read = |text: &str, name| Document::from_bytes(text.as_bytes(), name, &ReadOptions::default());
    /// let sites = read("x,y\n0,0\n4,0\n", "sites.csv")?;
    /// let walls = read("LINESTRING (2 -1, 2 1)", "fence.wkt")?;
    /// let graph = PlaneGraph::new(sites, Some(walls), &GraphOptions::default())?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()), (4, 1));
    /// # Ok::<(), proximity_io::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two are in different coordinate systems, the plane needs a z that is missing, edges
    /// cross and may not, or a limit is passed.
    pub fn new(sites: Document, walls: Option<Document>, options: &GraphOptions) -> Result<Self> {
        let mut input = Input::new(&sites, walls.as_ref(), options.plane)?;
        if let Some(walls) = &walls {
            let (points, _) = input.geometry(&sites);
            let extents = [0, 1].map(|file| &points[input.files[file].points.clone()]);
            let notices = systems::compare(&sites, walls, extents)?;
            input.files[1].notices.extend(notices);
        }
        let (points, edges) = input.geometry(&sites);
        let built =
            Cdt::from_linework(points, edges, &Options::default().crossings(options.crossings));
        let (cdt, firsts) = built.map_err(|error| explain(error, &input, &sites))?;
        if cdt.vertex_count() < cdt.index_count() {
            input.merge(|index| distinct(&cdt, index));
        }
        let mut graph = Self {
            tally: cdt.tally(),
            cdt,
            firsts,
            crs: systems::of_result(&sites, walls.as_ref()),
            sites,
            second: None,
            input,
            options: options.clone(),
            notices: Vec::new(),
        };
        for file in 0..graph.input.files.len() {
            let more = notices::gather(&graph, file);
            let file_notices = &mut graph.input.files[file].notices;
            file_notices.extend(more);
            let place =
                walls.as_ref().filter(|_| file > 0).map(|walls| format!(" in {}", walls.name()));
            let place = place.unwrap_or_default();
            graph.notices.extend(file_notices.iter().map(|notice| format!("{notice}{place}")));
        }
        Ok(Self { second: walls, ..graph })
    }

    /// The number of distinct vertices, those added at crossings included.
    pub fn vertex_count(&self) -> usize {
        self.cdt.vertex_count()
    }

    /// The number of distinct edges, after splitting.
    pub fn edge_count(&self) -> usize {
        self.tally.walls
    }

    /// What was skipped, assumed, merged or split on the way, in words for the user.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// The same, under the name of the file that they are about: the sites', then the walls'.
    pub fn notices_by_file(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.input.files.iter().map(|file| (file.name.as_str(), &file.notices[..]))
    }

    fn files(&self) -> impl Iterator<Item = (&Document, &input::File)> {
        [&self.sites].into_iter().chain(&self.second).zip(&self.input.files)
    }

    /// Whether any file has a table.
    pub(crate) fn has(&self, property: proximity_model::Property) -> bool {
        self.files().any(|it| it.0.model().table(property).is_some())
    }

    /// The number that the user knows a point of the triangulation by.
    #[inline]
    pub(crate) fn number(&self, index: usize) -> usize {
        self.input.number(index)
    }

    /// The first point at the place of this one.
    pub(crate) fn distinct(&self, index: usize) -> usize {
        distinct(&self.cdt, index)
    }

    pub(crate) fn point(&self, index: usize) -> [f64; 2] {
        self.cdt.point(index).unwrap_or_default().into()
    }

    /// The input's edges that cover a wall, in order. Of edges that overlap without end, the first.
    fn sources(&self, wall: [usize; 2]) -> Vec<usize> {
        let mut sources = self.cdt.sources(wall);
        if let Some(firsts) = &self.firsts {
            sources.iter_mut().for_each(|source| *source = firsts[*source]);
            sources.sort_unstable();
        }
        sources
    }

    /// The sources of each wall that ends at a point.
    fn sources_at(&self, index: usize) -> impl Iterator<Item = usize> {
        self.cdt.neighbours(index).flat_map(move |other| self.sources([index, other]))
    }
}

fn distinct(cdt: &Cdt, index: usize) -> usize {
    cdt.vertex(index).map_or(index, |vertex| cdt.mesh().index(vertex))
}

/// An error of the triangulation, in the user's numbers and about the file at fault.
fn explain(error: cdt_core::Error, input: &Input, sites: &Document) -> Error {
    let (points, edges) = input.geometry(sites);
    let edge = |edge: usize| {
        let [a, b] = edges[edge].map(|end| (input.number(end), cdt_core::Point::from(points[end])));
        format!("the edge from vertex {} {} to vertex {} {}", a.0, a.1, b.0, b.1)
    };
    let files = input.files.iter().rev();
    let file = match error {
        cdt_core::Error::Crossing([a, b]) => {
            let [first, second] = [a, b].map(|edge| &input.file_of_edge(edge).name);
            let other = if first == second { String::new() } else { format!(" of {second}") };
            return Error::new(format_args!("{} crosses {}{other}", edge(a), edge(b)))
                .in_file(first);
        }
        cdt_core::Error::CoordinateOutOfRange { index: Some(index), .. } => {
            files.into_iter().find(|file| file.points.contains(&index))
        }
        _ => files.max_by_key(|file| file.edges.len()),
    };
    Error::new(error).in_file(file.map_or(sites.name(), |file| &file.name))
}
