//! Builds the plane graph, with one triangulation of its own plane.

use super::arcs::Arcs;
use super::graph::PlaneGraph;
use super::input::{Input, Role};
use super::snapping::{Snapping, check_tolerance};
use super::{GraphOptions, findings, systems};
use crate::memory::Cost;
use crate::{Document, Error, ErrorKind, Result, texts};
use cdt_core::{Cdt, Crossings, Options, Overlaps, Point};
use proximity_formats::message::Item;
use proximity_globe::Projection;
use proximity_globe::flat_map::{self, Junctions};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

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

    /// Triangulates a document with any number of files of walls, whose vertices are numbered in turn.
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

    pub(crate) fn of(
        sites: Document,
        others: Vec<Document>,
        role: Role,
        options: &GraphOptions,
    ) -> Result<Self> {
        check_tolerance(options.snap)?;
        let mut input = Input::new(sites, others, role, options)?;
        input.crs = systems::of_result(&input.sites, &input.others);
        input.compare_systems(role)?;
        Cost::POINT.ask(input.points().len()).map_err(|it| it.in_file(input.sites.name()))?;
        let is_for_mesh = options.is_for_mesh && role == Role::Walls;
        let is_on_globe = role == Role::Barriers && options.is_projected && {
            input.check_degrees()?;
            options.is_for_names || Projection::about(input.points()).is_err()
        };
        let snap = options.snap.filter(|_| role == Role::Walls);
        let mut graph = match is_on_globe || input.has_arcs(role)? {
            true => Self::of_arcs(Arc::new(input))?,
            false => Self::triangulate(Arc::new(input), [is_for_mesh; 2], snap)?,
        };
        if snap.is_some() {
            graph.refuse_arcs()?;
        }
        let cdt = &graph.cdt;
        if cdt.vertex_count() < cdt.index_count() {
            let distinct = |index| cdt.vertex(index).map_or(index, |it| cdt.mesh().index(it));
            Arc::make_mut(&mut graph.input).merge(role, distinct);
        }
        for number in 0..graph.input.files.len() {
            let more = findings::gather(&graph, number);
            let file = &mut Arc::make_mut(&mut graph.input).files[number];
            file.notices =
                file.notices.drain(..).chain(more).map(|it| it.in_file(&file.name)).collect();
            let place = if number > 0 { format!(" in {}", file.name) } else { String::new() };
            graph.texts.0.extend(file.notices.iter().map(|notice| format!("{notice}{place}")));
            graph.texts.1.push(texts(&file.notices));
        }
        let snapped = graph.snapping.as_ref().and_then(|it| it.notice(|at| graph.position_at(at)));
        let more = Vec::from_iter(
            snapped.into_iter().chain(is_for_mesh.then(|| graph.gap_notice()).flatten()),
        );
        graph.texts.0.extend(texts(&more));
        graph.texts.1[0].extend(texts(&more));
        let file = &mut Arc::make_mut(&mut graph.input).files[0];
        file.notices.extend(more.into_iter().map(|it| it.in_file(&file.name)));
        Ok(graph)
    }

    /// This graph, if it knows every edge that covers a wall and has the gaps closed that it should.
    /// Otherwise, a second triangulation of the same input.
    pub(crate) fn with_every_source(&self, closes_gaps: bool) -> Result<Cow<'_, Self>> {
        self.refuse_arcs()?;
        let needs_gaps = closes_gaps && self.input.gaps().next().is_some();
        if self.lists_every_source && needs_gaps == self.with_gaps.is_some() {
            return Ok(Cow::Borrowed(self));
        }
        Self::triangulate(self.input.clone(), [true, closes_gaps], self.input.options.snap)
            .map(Cow::Owned)
    }

    /// The graph of a mesh's input as it was given, unless only snapping makes one of that.
    pub(crate) fn unsnapped(&self) -> Option<Self> {
        Self::triangulate(self.input.clone(), [true; 2], None).ok()
    }

    pub(super) fn unbuilt(input: Arc<Input>) -> Self {
        Self {
            input,
            cdt: Cdt::default(),
            projection: None,
            with_gaps: None,
            overlaps: Overlaps::default(),
            arcs: None,
            junctions: Junctions::default(),
            snapping: None,
            firsts: None,
            lists_every_source: true,
            tally: Cdt::default().tally(),
            texts: Default::default(),
        }
    }

    /// Triangulates the points alone, which finds those that repeat.
    fn of_arcs(input: Arc<Input>) -> Result<Self> {
        let mut graph = Self::unbuilt(input);
        graph.cdt = Cdt::new(graph.input.points(), &[]).map_err(|it| graph.explain_input(it))?;
        if graph.input.options.is_projected && graph.input.options.crossings == Crossings::Error {
            // An edge that passes 180° keeps its number, but has no place on the flat map.
            let (points, options) =
                (graph.input.points(), Options::default().crossings(Crossings::Error));
            let flat = |&[a, b]: &[usize; 2]| {
                [a, if (points[a][0] - points[b][0]).abs() > 180.0 { a } else { b }]
            };
            let edges = Vec::from_iter(graph.edges().iter().map(flat));
            Cdt::from_linework(points, &edges, &options).map_err(|it| graph.explain_input(it))?;
        }
        let (arcs, tally) = (Arcs::of(&graph), &mut graph.tally);
        (tally.constraints, tally.walls) = (arcs.count(), arcs.distinct().len());
        tally.repeated = tally.constraints - tally.walls;
        Ok(Self { arcs: Some(arcs), ..graph })
    }

    /// If it `lists_every_source` of each wall, edges that nearly overlap without end are refused.
    fn triangulate(
        input: Arc<Input>,
        [lists_every_source, closes_gaps]: [bool; 2],
        snap: Option<f64>,
    ) -> Result<Self> {
        let (projection, points) =
            input.options.is_projected.then(|| project(&input)).transpose()?.unzip();
        let gaps = Vec::from_iter(input.gaps().filter(|_| closes_gaps));
        let with_gaps = (!gaps.is_empty()).then(|| [input.edges(), &gaps].concat());
        let mut graph = Self { with_gaps, projection, lists_every_source, ..Self::unbuilt(input) };
        let mut built = graph.build(points.as_deref(), snap);
        if matches!(built, Err(cdt_core::Error::TooManyPieces { .. })) {
            graph.overlaps = graph.find_overlaps();
            if !graph.overlaps.is_empty() {
                built = graph.build(points.as_deref(), snap);
            }
        }
        built.map_err(|error| graph.explain_input(error))?;
        graph.tally = graph.cdt.tally();
        if !gaps.is_empty() {
            // A wall that only closes a gap is not one of the user's edges.
            let is_gap = |&wall: &_| graph.sources(wall)[0] >= graph.input.edges().len();
            graph.tally.walls -= graph.cdt.walls().filter(is_gap).count();
        }
        Ok(graph)
    }

    /// Triangulates the input's points, or the `projected` ones. An error numbers the input's edges.
    fn build(
        &mut self,
        projected: Option<&[[f64; 2]]>,
        snap: Option<f64>,
    ) -> std::result::Result<(), cdt_core::Error> {
        let positions = self.input.points();
        // The constraints, and the edge that each is a piece of, once they are not the edges.
        let (mut constraints, mut owners) = (Cow::from(self.edges()), None);
        if !self.overlaps.is_empty() {
            let mut pieces = self.overlaps.pieces().to_vec();
            pieces.sort_unstable();
            let (firsts, pieces): (_, Vec<_>) = pieces.into_iter().unzip();
            (constraints, owners) = (pieces.into(), Some(firsts));
        }
        let owner =
            |owners: &Option<Vec<usize>>, it: usize| owners.as_ref().map_or(it, |all| all[it]);
        let mut junctions = Junctions::default();
        if projected.is_some() {
            junctions = Junctions::new(positions, &constraints)?;
            let pieces = constraints.iter().zip(0..).flat_map(|(&ends, position)| {
                let owner = owner(&owners, position);
                junctions.cut(ends).map(move |piece| (piece, owner))
            });
            let (pieces, of_pieces): (Vec<_>, _) = pieces.unzip();
            if pieces.len() > constraints.len() {
                (constraints, owners) = (pieces.into(), Some(of_pieces));
            }
        }
        let (mut points, crossings) =
            (Cow::from(projected.unwrap_or(positions)), self.input.options.crossings);
        let snapping =
            snap.map(|tolerance| Snapping::new(&points, &constraints, tolerance)).transpose()?;
        if let Some(snapping) = &snapping {
            if let Some(both) =
                (crossings == Crossings::Error).then(|| snapping.crossing()).flatten()
            {
                return Err(cdt_core::Error::Crossing(both.map(|it| owner(&owners, it))));
            }
            let pieces = (0..constraints.len()).flat_map(|position| {
                let owner = owner(&owners, position);
                snapping.pieces(position).map(move |piece| (piece, owner))
            });
            let (pieces, of_pieces): (Vec<_>, _) = pieces.unzip();
            (points, constraints, owners) =
                (snapping.points().into(), pieces.into(), Some(of_pieces));
        }
        // The graph that snapping is compared with may have crossings that it takes away.
        let is_for_comparison = snap != self.input.options.snap && self.lists_every_source;
        let (points, options) = (
            &*points,
            Options::default().crossings(if is_for_comparison {
                Crossings::Split
            } else {
                crossings
            }),
        );
        let built = match self.lists_every_source {
            true => Cdt::with_options(points, &constraints, &options).map(|cdt| (cdt, None)),
            false => Cdt::from_linework(points, &constraints, &options),
        };
        let (mut cdt, firsts) = built.map_err(|error| match error {
            cdt_core::Error::Crossing(both) => {
                cdt_core::Error::Crossing(both.map(|it| owner(&owners, it)))
            }
            other => other,
        })?;
        if let Some(snapping) = &snapping {
            cdt.report_as((0..positions.len()).map(|point| snapping.target(point)));
        }
        self.snapping = snapping.map(Arc::new);
        self.lists_every_source = firsts.is_none();
        let firsts = firsts.map(|all| all.into_iter().map(|it| owner(&owners, it)).collect());
        (self.cdt, self.firsts, self.junctions) = (cdt, firsts.or(owners), junctions);
        Ok(())
    }

    /// Only the first edge on a piece stays known. So edges are merged only with those of their own
    /// kind: from the same file, with a marker or without, and on the same flat map.
    fn find_overlaps(&self) -> Overlaps {
        let (input, mut kinds) = (&self.input, BTreeMap::<_, Vec<_>>::new());
        for (edge, &ends) in self.edges().iter().enumerate() {
            let given = ends.map(|end| input.points()[end]);
            let (points, passes_180) = match self.projection {
                Some(_) => flat_map::laid_out(given),
                None => (given.map(Point::from), false),
            };
            let file = input.files.iter().position(|file| file.edges.contains(&edge));
            let is_marked = input.edge_marker([edge]).is_some_and(|marker| marker != 0.0);
            kinds.entry((file, is_marked, passes_180)).or_default().push((edge, ends, points));
        }
        let mut overlaps = Overlaps::default();
        kinds.into_values().for_each(|segments| overlaps.add(segments));
        overlaps
    }

    /// An error of the triangulation, in the user's numbers and about the file at fault.
    pub(crate) fn explain_input(&self, error: cdt_core::Error) -> Error {
        use cdt_core::Error::{CoordinateOutOfRange, Crossing};
        let input = &self.input;
        let mut files = input.files.iter().rev();
        let (kind, file) = match error {
            Crossing(both) => {
                let end = |end| [Item::Vertex(input.number(end)), Item::Place(input.points()[end])];
                let ends = both.into_iter().flat_map(|edge| self.edges()[edge]).flat_map(end);
                let words = "the edge from {} {} to {} {} crosses the edge from {} {} to {} {}";
                let [first, second] = both.map(|edge| &input.file_of_edge(edge).name);
                let error = ErrorKind::Crossing.error(words, ends).in_file(first);
                return if first == second {
                    error
                } else {
                    error.and(" of {}", [Item::File(second.clone())])
                };
            }
            CoordinateOutOfRange { index: Some(index), .. } => {
                (ErrorKind::Invalid, files.find(|file| file.points.contains(&index)))
            }
            _ => (ErrorKind::Limit, files.max_by_key(|file| file.edges.len())),
        };
        kind.error("{}", [Item::text(error)]).in_file(&file.unwrap_or(&input.files[0]).name)
    }
}

fn project(input: &Input) -> Result<(Projection, Vec<[f64; 2]>)> {
    input.check_degrees()?;
    let words = "no hemisphere holds the points of all the files, so no one plane can stand for them; keep only a part";
    let (projection, points) = Projection::about(input.points())
        .map_err(|_| ErrorKind::CoordinateSystems.error(words, []).in_file(input.sites.name()))?;
    Ok((projection, points.into_iter().map(Into::into).collect()))
}
