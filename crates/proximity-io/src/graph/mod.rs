//! From documents to a plane graph, and from questions about it to answers.

mod answer;
mod barriers;
mod export;
mod faces;
mod globe;
mod heights;
mod ids;
mod input;
mod mesh;
mod notices;
mod options;
mod overlaps;
mod pieces;
mod systems;
mod terrain;

pub use answer::{Answer, Question};
pub use barriers::{BarrierMap, Links};
pub use mesh::{MeshError, MeshOptions, Meshed};
pub use options::{GraphOptions, Plane};
pub use pieces::Piece;

use crate::{Document, Error, Result};
use globe::Globe;
use input::{Input, Role};
use overlaps::Overlaps;
use proximity_constraints::cdt_core::{self, Point, Tally};
use proximity_constraints::{Cdt, Options};
use std::borrow::Cow;

/// A file's points and edges, merged, split and triangulated.
#[derive(Clone, Debug)]
pub struct PlaneGraph {
    pub(crate) sites: Document,
    /// The files of walls or of barriers.
    others: Vec<Document>,
    pub(crate) cdt: Cdt,
    /// If the triangulation is of a projection.
    globe: Option<Globe>,
    pub(crate) crs: Option<String>,
    options: GraphOptions,
    input: Input,
    /// If the constraints are pieces of the input's edges, the first edge that covers each.
    firsts: Option<Vec<usize>>,
    /// Empty, unless the edges overlap too much to be triangulated whole.
    overlaps: Overlaps,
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
        Self::with_walls(sites, Vec::from_iter(walls), options)
    }

    /// The same, with any number of files of walls, whose vertices are numbered in turn.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn with_walls(
        sites: Document,
        walls: Vec<Document>,
        options: &GraphOptions,
    ) -> Result<Self> {
        Self::of(sites, walls, Role::Walls, options)
    }

    fn of(
        sites: Document,
        others: Vec<Document>,
        role: Role,
        options: &GraphOptions,
    ) -> Result<Self> {
        let sites = sites.into_corners();
        let others = Vec::from_iter(others.into_iter().map(Document::into_corners));
        let mut graph = Self {
            input: Input::new(&sites, &others, role, options)?,
            crs: systems::of_result(&sites, &others),
            sites,
            others,
            cdt: Cdt::default(),
            globe: None,
            options: options.clone(),
            firsts: None,
            overlaps: Overlaps::default(),
            tally: Cdt::default().tally(),
            notices: Vec::new(),
        };
        graph.compare_systems(role)?;
        graph.triangulate(false)?;
        let (cdt, input) = (&graph.cdt, &mut graph.input);
        if cdt.vertex_count() < cdt.index_count() {
            input.merge(role, |index| distinct(cdt, index));
        }
        graph.tally = cdt.tally();
        for number in 0..graph.input.files.len() {
            let more = notices::gather(&graph, number);
            let file = &mut graph.input.files[number];
            file.notices.extend(more);
            let place = if number > 0 { format!(" in {}", file.name) } else { String::new() };
            graph.notices.extend(file.notices.iter().map(|notice| format!("{notice}{place}")));
        }
        Ok(graph)
    }

    /// If it `lists_every_source` of each wall, edges that nearly overlap without end are refused.
    fn triangulate(&mut self, lists_every_source: bool) -> Result<()> {
        let mut projected = None;
        if self.options.is_projected {
            self.check_degrees()?;
            let (globe, points) = Globe::new(self.input.geometry(&self.sites).0)
                .map_err(|error| error.in_file(self.sites.name()))?;
            (self.globe, projected) = (Some(globe), Some(points));
        }
        let mut built = self.build(projected.as_deref(), lists_every_source);
        if matches!(built, Err(cdt_core::Error::TooManyPieces { .. })) && self.overlaps.is_empty() {
            self.overlaps = Overlaps::new(self);
            if !self.overlaps.is_empty() {
                built = self.build(projected.as_deref(), lists_every_source);
            }
        }
        built.map_err(|error| self.explain_input(error))
    }

    /// Triangulates the input's points, or the `projected` ones. An error numbers the input's edges.
    fn build(
        &mut self,
        projected: Option<&[[f64; 2]]>,
        lists_every_source: bool,
    ) -> std::result::Result<(), cdt_core::Error> {
        let (positions, edges) = self.input.geometry(&self.sites);
        // The constraints, and the edge that each is a piece of, once they are not the edges.
        let (mut constraints, mut owners) = match self.overlaps.pieces() {
            Some((pieces, owners)) => (Cow::from(pieces), Some(owners)),
            None => (Cow::from(edges), None),
        };
        let owner =
            |owners: &Option<Vec<usize>>, it: usize| owners.as_ref().map_or(it, |all| all[it]);
        if let Some((globe, points)) = self.globe.as_mut().zip(projected) {
            globe.add_edges(positions, points, &constraints)?;
            let pieces = constraints.iter().zip(0..).flat_map(|(&ends, position)| {
                let owner = owner(&owners, position);
                overlaps::through(ends, globe.stops(ends)).map(move |piece| (piece, owner))
            });
            let (pieces, of_pieces): (Vec<_>, _) = pieces.unzip();
            if pieces.len() > constraints.len() {
                (constraints, owners) = (pieces.into(), Some(of_pieces));
            }
        }
        let (points, options) =
            (projected.unwrap_or(positions), Options::default().crossings(self.options.crossings));
        let built = match lists_every_source {
            true => Cdt::with_options(points, &constraints, &options).map(|cdt| (cdt, None)),
            false => Cdt::from_linework(points, &constraints, &options),
        };
        let (cdt, firsts) = built.map_err(|error| match error {
            cdt_core::Error::Crossing(both) => {
                cdt_core::Error::Crossing(both.map(|it| owner(&owners, it)))
            }
            other => other,
        })?;
        let firsts = firsts.map(|all| all.into_iter().map(|it| owner(&owners, it)).collect());
        (self.cdt, self.firsts) = (cdt, firsts.or(owners));
        Ok(())
    }

    /// With the `gaps` in rings closed, and every edge that covers a wall known, not only the first.
    /// Where edges overlap without end, it is the first of each kind that [`Overlaps`] keeps apart.
    fn with_every_source(&self, gaps: &[[usize; 2]]) -> Result<Cow<'_, Self>> {
        if self.firsts.is_none() && gaps.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut graph = self.clone();
        if !gaps.is_empty() {
            graph.input.add_edges(&self.sites, gaps);
            graph.overlaps = Overlaps::default();
        }
        graph.triangulate(true)?;
        Ok(Cow::Owned(graph))
    }

    /// The constraints that stand for one of the input's edges, once every source is listed.
    fn constraints(&self, edge: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        self.overlaps.cut(edge).flat_map(|piece| {
            let stops = self.globe.as_ref().map_or(&[][..], |globe| globe.stops(piece));
            overlaps::through(piece, stops)
        })
    }

    /// The triangulation. Its points are those of the files in turn, in the plane in which it works.
    pub fn cdt(&self) -> &Cdt {
        &self.cdt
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
        [&self.sites].into_iter().chain(&self.others).zip(&self.input.files)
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

    /// In the plane of the triangulation.
    pub(crate) fn point(&self, index: usize) -> [f64; 2] {
        self.cdt.point(index).unwrap_or_default().into()
    }

    /// In the user's coordinates.
    pub(crate) fn position(&self, index: usize) -> [f64; 2] {
        self.position_of(index, self.cdt.point(index).unwrap_or_default())
    }

    /// The same, for a point of this triangulation or of a finer one.
    #[inline]
    fn position_of(&self, index: usize, point: Point) -> [f64; 2] {
        let given = self.globe.as_ref().and_then(|_| self.input.geometry(&self.sites).0.get(index));
        given.copied().unwrap_or_else(|| self.unprojected(point))
    }

    /// The same, for any point of the plane.
    #[inline]
    fn unprojected(&self, point: Point) -> [f64; 2] {
        self.globe.as_ref().map_or(point.into(), |globe| globe.position(point))
    }

    /// The length of an edge, as it is reported.
    pub(crate) fn length(&self, ends: [usize; 2]) -> f64 {
        let ends = ends.map(|end| self.position(end));
        self.globe.as_ref().map_or_else(|| crate::length(ends), |globe| globe.distance(ends))
    }

    /// The input's edge that a constraint is, or is a piece of. Refinement adds constraints of its own
    /// round the hull, and for those the number is that of no edge.
    fn source(&self, constraint: usize) -> usize {
        self.firsts
            .as_ref()
            .map_or(constraint, |firsts| *firsts.get(constraint).unwrap_or(&usize::MAX))
    }

    /// The input's edges that cover a wall, in order. Of edges that overlap without end, the first.
    pub(crate) fn sources(&self, wall: [usize; 2]) -> Vec<usize> {
        let mut sources = self.cdt.sources(wall);
        sources.iter_mut().for_each(|source| *source = self.source(*source));
        sources.sort_unstable();
        sources
    }

    /// The sources of each wall that ends at a point.
    fn sources_at(&self, index: usize) -> impl Iterator<Item = usize> {
        self.cdt.neighbours(index).flat_map(move |other| self.sources([index, other]))
    }

    /// An error of the triangulation, in the user's numbers and about the file at fault.
    fn explain_input(&self, error: cdt_core::Error) -> Error {
        let Self { input, sites, .. } = self;
        let (points, edges) = input.geometry(sites);
        let edge = |edge: usize| {
            let [a, b] = edges[edge].map(|end| (input.number(end), Point::from(points[end])));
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
}

fn distinct(cdt: &Cdt, index: usize) -> usize {
    cdt.vertex(index).map_or(index, |vertex| cdt.mesh().index(vertex))
}
