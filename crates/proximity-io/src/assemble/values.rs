//! The heights, attributes and markers of every vertex: given, at a crossing, missing, or added by a mesh.

use super::PlaneGraph;
use crate::NoticeKind::Interpolated;
use crate::{Error, Format, Notice, Result};
use cdt_core::{Cdt, Point, parallel};
use cdt_refine::{Origin, Refined};
use cdt_voronoi::Linear;
use proximity_formats::height::Positive;
use proximity_model::{Property, Table};

/// A row for each vertex of a result. What the input lacks is empty.
#[derive(Clone, Debug)]
pub(crate) struct Values {
    pub(crate) heights: Vec<f64>,
    /// The heights for the modellers' formats, if those differ.
    pub(super) elevations: Vec<f64>,
    /// How many of the input's were missing.
    filled_heights: usize,
    pub(crate) attributes: Table,
    pub(crate) markers: Vec<f64>,
}

impl Values {
    /// The values at some distinct points of a graph, or of its refinement. A Steiner point is placed
    /// on the graph's own triangles, so the surface that those make is kept.
    pub(crate) fn new(
        graph: &PlaneGraph,
        refined: Option<&Refined<'_>>,
        points: &[usize],
    ) -> Result<Self> {
        let cdt = refined.map_or(&graph.cdt, Refined::cdt);
        let source = |row: usize| {
            let origin = refined.and_then(|it| it.origin(points[row])).unwrap_or(Origin::Input);
            (points[row], cdt.point(points[row]).unwrap_or_default(), origin)
        };
        let has_markers =
            graph.input.has(Property::VertexMarker) || graph.input.has(Property::EdgeMarker);
        let mut markers = Vec::new();
        if has_markers {
            // Most vertices of a mesh are added, and touch no wall.
            let mut may_have_one = vec![true; graph.cdt.index_count()];
            may_have_one.resize(cdt.index_count(), false);
            cdt.walls().flatten().for_each(|end| may_have_one[end] = true);
            let marker = |&index: &usize| {
                if may_have_one[index] { graph.vertex_marker(cdt, index) } else { 0.0 }
            };
            markers.extend(points.iter().map(marker));
        }
        Ok(Self { markers, ..Self::at(graph, points.len(), source)? })
    }

    /// All but the markers, for so many rows. `source` gives each one's number in the graph if it is one of its
    /// points, its place, and where it came from.
    pub(super) fn at(
        graph: &PlaneGraph,
        count: usize,
        source: impl Fn(usize) -> (usize, Point, Origin) + Sync + Send,
    ) -> Result<Self> {
        let mut columns = Vec::from_iter(graph.heights());
        let has_heights = !columns.is_empty();
        let filled_heights = columns.first_mut().map_or(Ok(0), |it| graph.fill(it))?;
        if !graph.input.elevations.is_empty() {
            let mut elevations = graph.with_crossings(&graph.input.elevations);
            graph.fill(&mut elevations)?;
            columns.push(elevations);
        }
        let surfaces = columns.len();
        columns.extend(graph.attributes()?);
        let (heights, attributes) = columns.split_at(surfaces);
        let (heights, elevations) = heights.split_at(usize::from(has_heights));
        let surface = Linear::new(&graph.cdt);
        let count = if columns.is_empty() { 0 } else { count };
        let sources = parallel::collect(count, source);
        let rows = |columns: &[Vec<f64>]| {
            parallel::collect(count * columns.len(), |cell| {
                let (row, values) = (cell / columns.len(), &columns[cell % columns.len()]);
                let value = match sources[row] {
                    (_, at, Origin::Edge(ends)) => surface.along(values, ends, at),
                    (_, at, Origin::Triangle(corners)) => surface.within(values, corners, at),
                    (index, ..) => Ok(values[index]),
                };
                value.expect("every point of the graph has a value")
            })
        };
        Ok(Self {
            heights: rows(heights),
            elevations: rows(elevations),
            filled_heights,
            attributes: Table::new(attributes.len(), rows(attributes)),
            markers: Vec::new(),
        })
    }

    /// Replaces the heights. Each comes with the way that it grows for the modellers' formats.
    pub(crate) fn set_heights(&mut self, heights: impl Iterator<Item = (f64, Positive)>) {
        (self.heights, self.elevations) = heights.map(|(z, way)| (z, way.convert(z))).unzip();
        self.filled_heights = 0;
    }

    /// Puts the rows in another order, in which each is listed by its old position.
    pub(crate) fn reorder(&mut self, order: &[usize]) {
        for column in [&mut self.heights, &mut self.elevations, &mut self.markers] {
            *column = order.iter().filter_map(|&row| column.get(row).copied()).collect();
        }
        if !self.attributes.values().is_empty() {
            let rows = order.iter().flat_map(|&row| self.attributes.row(row));
            self.attributes = Table::new(self.attributes.width(), rows.copied().collect());
        }
    }

    /// The heights as a format gets them.
    pub(crate) fn heights_in(&self, format: Format) -> &[f64] {
        if format.is_for_modellers() && !self.elevations.is_empty() {
            &self.elevations
        } else {
            &self.heights
        }
    }

    /// The notice of heights that were filled in, if any were.
    pub(crate) fn notice(&self) -> Option<Notice> {
        Interpolated.of_any("interpolated {}", self.filled_heights, "missing height")
    }
}

impl PlaneGraph {
    /// Each point's height, if any has one; NaN where it has none.
    pub(crate) fn heights(&self) -> Option<Vec<f64>> {
        (!self.input.heights.is_empty()).then(|| self.with_crossings(&self.input.heights))
    }

    /// Each column of the sites' vertex attributes, with a value for every distinct point.
    fn attributes(&self) -> Result<Vec<Vec<f64>>> {
        let Some(table) = self.input.sites.model().table(Property::VertexAttributes) else {
            return Ok(Vec::new());
        };
        let column = |column: usize| {
            let values = table.rows().map(|row| row[column]).chain(std::iter::repeat(f64::NAN));
            let mut values =
                self.with_crossings(&Vec::from_iter(values.take(self.input.points().len())));
            self.fill(&mut values).map(|_| values)
        };
        (0..table.width()).map(column).collect()
    }

    /// The values of the given points, and then those of the crossings: midway between the least
    /// and the greatest on the edges that pass.
    fn with_crossings(&self, given: &[f64]) -> Vec<f64> {
        let at_crossing = |index: usize| {
            let passing = self.sources_at(index).map(|source| {
                // An end that repeats a point and has no value of its own takes that point's.
                let ends = self.edges()[source]
                    .map(|end| if given[end].is_nan() { self.distinct(end) } else { end });
                Linear::new(&self.cdt)
                    .along(given, ends, self.point(index).into())
                    .expect("edges end at given points")
            });
            let (low, high) =
                passing.fold((f64::NAN, f64::NAN), |(low, high), z| (z.min(low), z.max(high)));
            low.midpoint(high)
        };
        let crossings = (given.len()..self.cdt.index_count()).map(at_crossing);
        given.iter().copied().chain(crossings).collect()
    }

    /// Gives each distinct point a value, from the triangulation of those that have one and of the
    /// walls between them. Returns how many had none.
    fn fill(&self, values: &mut [f64]) -> Result<usize> {
        let distinct = (0..values.len()).filter(|&index| self.distinct(index) == index);
        let (missing, known): (Vec<_>, Vec<_>) =
            distinct.partition(|&index| values[index].is_nan());
        if missing.is_empty() || known.is_empty() {
            return Ok(0);
        }
        let among_known = |ends: [usize; 2]| match ends.map(|end| known.binary_search(&end)) {
            [Ok(a), Ok(b)] => Some([a, b]),
            _ => None,
        };
        let points = |indices: &[usize]| Vec::from_iter(indices.iter().map(|&it| self.point(it)));
        let walls = Vec::from_iter(self.cdt.walls().filter_map(among_known));
        let surface = Cdt::new(&points(&known), &walls).map_err(Error::new)?;
        let samples = Vec::from_iter(known.iter().map(|&index| values[index]));
        let found = Linear::new(&surface)
            .values_or_nearest(&samples, &points(&missing))
            .map_err(Error::new)?;
        missing.iter().zip(found).for_each(|(&index, value)| values[index] = value);
        Ok(missing.len())
    }

    /// A point's own marker, or else that of its edges. Where edges have none, it is that which their
    /// two ends share. `cdt` is this graph's, or a refinement of it.
    pub(super) fn vertex_marker(&self, cdt: &Cdt, index: usize) -> f64 {
        let own = |index: usize| {
            let (document, file) = self.input.files().find(|it| it.1.points.contains(&index))?;
            document
                .model()
                .table(Property::VertexMarker)?
                .values()
                .get(index - file.points.start)
                .copied()
        };
        let of_edges = || {
            let spokes =
                cdt.vertex(index).into_iter().flat_map(|vertex| cdt.mesh().outgoing(vertex));
            let walls = spokes.filter(|&edge| cdt.mesh().is_wall(edge));
            let constraints = walls.flat_map(|edge| cdt.sources(cdt.mesh().edge_indices(edge)));
            let mut sources = Vec::from_iter(constraints.map(|it| self.source(it)));
            sources.sort_unstable();
            let [a, b] = self.edges().get(*sources.first()?)?.map(own);
            a.filter(|_| a == b && !self.input.has(Property::EdgeMarker))
                .or(self.input.edge_marker(sources))
        };
        own(index).or_else(of_edges).unwrap_or(0.0)
    }
}
