//! The job of meshing: decide the inside, refine it, and carry the file's values over.

mod inside;
mod values;

use super::{Plane, PlaneGraph};
use crate::{Error, Format, write};
use cdt_refine::Error::{NoRoom, TooNarrow};
use cdt_refine::cdt_core::{self, FaceId, Point};
use cdt_refine::{Refined, refine};
use inside::Inside;
use proximity_formats::message::counted;
use proximity_model::Table;
use std::fmt;
use std::io::Write;
use values::Values;
pub(super) use values::{edge_marker, vertex_marker};

/// The bounds for [`PlaneGraph::mesh`]. By default there are none, and it adds no vertex.
#[derive(Clone, Copy, Debug)]
pub struct MeshOptions {
    min_angle: Option<f64>,
    max_area: Option<f64>,
    max_vertices: usize,
}

impl Default for MeshOptions {
    fn default() -> Self {
        Self { min_angle: None, max_area: None, max_vertices: cdt_refine::Options::MAX_VERTICES }
    }
}

impl MeshOptions {
    /// Sets the least angle, in degrees. With this bound or the next, a file's regional areas apply.
    #[must_use]
    pub fn min_angle(self, min_angle: Option<f64>) -> Self {
        Self { min_angle, ..self }
    }

    /// Sets the greatest area of a triangle.
    #[must_use]
    pub fn max_area(self, max_area: Option<f64>) -> Self {
        Self { max_area, ..self }
    }

    /// Sets the most vertices that the mesh may have.
    #[must_use]
    pub fn max_vertices(self, max_vertices: usize) -> Self {
        Self { max_vertices, ..self }
    }
}

/// Why there is no mesh.
#[derive(Debug)]
#[non_exhaustive]
pub enum MeshError {
    /// The input has no inside, or a seed or a polygon of it is at fault.
    Input(Error),
    /// The bounds are bad, or ask too much.
    Bounds(cdt_refine::Error),
}

impl fmt::Display for MeshError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::Bounds(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for MeshError {}

impl From<Error> for MeshError {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// The triangles of the inside of a [`PlaneGraph`].
///
/// Its vertices are the input's that some triangle has, in their order, and then those added.
#[derive(Clone, Debug)]
pub struct Meshed<'a> {
    pub(crate) graph: &'a PlaneGraph,
    /// In the user's coordinates.
    pub(crate) points: Vec<[f64; 2]>,
    /// In the plane, if those were projected.
    projected: Option<Vec<[f64; 2]>>,
    /// Each vertex's point in the graph, counting on for those added.
    pub(crate) indices: Vec<usize>,
    pub(crate) values: Values,
    /// Each from its least corner, with its position in `regions`. Sorted.
    pub(crate) triangles: Vec<([u32; 3], u32)>,
    /// The attributes of each region, its number first.
    pub(crate) regions: Table,
    /// The edges that cover the input's, each with its marker. Sorted.
    pub(crate) walls: Vec<([usize; 2], f64)>,
    /// Those below the bound, the worst first: the corners from the sharpest on, and that angle.
    pub(crate) poor: Vec<([usize; 3], f64)>,
    /// A point in each hole that has room for one.
    pub(crate) holes: Vec<Option<[f64; 2]>>,
    pub(crate) min_angle: Option<f64>,
    edge_count: usize,
    least_angle: f64,
    area: f64,
    notices: Vec<String>,
}

impl PlaneGraph {
    /// Meshes the inside: that of the polygons or the faces, or else what the edges enclose less
    /// the holes, or else the hull. `progress` is told the number of vertices from time to time.
    ///
    /// ```
    /// use proximity_io::{Document, GraphOptions, MeshOptions, PlaneGraph, ReadOptions};
    ///
    /// let text = b"POLYGON ((0 0, 9 0, 9 3, 0 3), (1 1, 2 1, 2 2, 1 2))";
    /// let yard = Document::from_bytes(text, "yard.wkt", &ReadOptions::default())?;
    /// let graph = PlaneGraph::new(yard, None, &GraphOptions::default())?;
    /// let mesh = graph.mesh(&MeshOptions::default().min_angle(Some(30.0)), |_| ())?;
    /// assert!(mesh.area() == 26.0 && mesh.least_angle() >= 30.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A [`MeshError`].
    pub fn mesh(
        &self,
        options: &MeshOptions,
        progress: impl Fn(usize),
    ) -> Result<Meshed<'_>, MeshError> {
        let gaps = inside::gaps(self);
        let graph = &*self.with_every_source(&gaps)?;
        let inside = Inside::of(graph)?;
        let mut bounds = cdt_refine::Options::default().progress(&progress);
        bounds =
            bounds.max_vertices(options.max_vertices).min_angle(options.min_angle.unwrap_or(0.0));
        bounds = bounds.max_area(options.max_area.unwrap_or(f64::INFINITY));
        if options.min_angle.or(options.max_area).is_some() {
            bounds = inside
                .areas
                .iter()
                .fold(bounds, |it, &(region, area)| it.region_area(region, area));
        }
        let refined = refine(&graph.cdt, &inside.regions, &bounds).map_err(|error| {
            let position = |point| self.unprojected(point).into();
            MeshError::Bounds(match error {
                TooNarrow { limit, place } => TooNarrow { limit, place: position(place) },
                NoRoom(place) => NoRoom(position(place)),
                other => other,
            })
        })?;
        let mut meshed = Meshed::new(self, graph, inside, &refined)?;
        self.check_size(meshed.edge_count)?;
        meshed.min_angle = options.min_angle;
        meshed.notices.extend(
            (!gaps.is_empty()).then(|| format!("closed {} in rings", counted(gaps.len(), "gap"))),
        );
        meshed.notices.extend(meshed.poor_notice());
        Ok(meshed)
    }
}

impl<'a> Meshed<'a> {
    /// `source` is the graph that was refined, which may be a copy of `graph`.
    fn new(
        graph: &'a PlaneGraph,
        source: &PlaneGraph,
        inside: Inside,
        refined: &Refined<'_>,
    ) -> Result<Self, Error> {
        let (cdt, mesh) = (refined.cdt(), refined.cdt().mesh());
        let mut numbers = vec![u32::MAX; cdt.index_count()];
        refined.triangles().flat_map(|it| it.0).for_each(|index| numbers[index] = 0);
        let indices = Vec::from_iter((0..numbers.len()).filter(|&index| numbers[index] == 0));
        indices.iter().zip(0..).for_each(|(&index, number)| numbers[index] = number);

        let mut triangles = Vec::from_iter(refined.triangles().map(|(corners, region)| {
            let mut corners = corners.map(|corner| numbers[corner]);
            let least = (0..3).min_by_key(|&i| corners[i]).unwrap_or(0);
            corners.rotate_left(least);
            (corners, region as u32)
        }));
        cdt_core::parallel::sort_by_key(&mut triangles, |it| it.0);
        let is_inside =
            |edge| mesh.face(edge).and_then(|face| refined.regions().get(face)).is_some();
        let is_kept = |edge| is_inside(edge) || is_inside(mesh.twin(edge));
        let walls = mesh.sorted_edges(|edge| mesh.is_wall(edge) && is_kept(edge)).into_iter();
        let marked = walls.filter_map(|wall| {
            let marker = values::edge_marker(
                source,
                cdt.sources(wall).into_iter().map(|it| source.source(it)),
            )?;
            Some((wall.map(|end| numbers[end] as usize), marker))
        });
        let from_sharpest = |face: FaceId| {
            let length = |side| crate::length(mesh.segment(side).map(Point::into));
            let sides = face.half_edges().map(|side| (length(side), mesh.segment(side)));
            let shortest = (1..3).fold(0, |a, b| if sides[b] < sides[a] { b } else { a });
            let corners = mesh.corners(face).map(|corner| numbers[mesh.index(corner)] as usize);
            ([2, 0, 1].map(|i| corners[(shortest + i) % 3]), refined.least_angle(face))
        };

        let point = |index: usize| cdt.point(index).unwrap_or_default();
        let area = inside.reported_area(source);
        let Inside { holes, table, mut notices, .. } = inside;
        let left_out = cdt.vertex_count() - indices.len();
        let vertices =
            if left_out == 1 { "1 vertex".into() } else { format!("{left_out} vertices") };
        notices.extend((left_out > 0).then(|| format!("left out {vertices} in no triangle")));
        Ok(Self {
            graph,
            points: indices.iter().map(|&index| graph.position_of(index, point(index))).collect(),
            projected: graph
                .globe
                .as_ref()
                .map(|_| indices.iter().map(|&index| point(index).into()).collect()),
            values: Values::new(source, refined, &indices, &mut notices)?,
            indices,
            triangles,
            regions: table,
            walls: marked.collect(),
            poor: refined.poor_faces().into_iter().map(from_sharpest).collect(),
            holes: holes.into_iter().map(|it| Some(graph.unprojected(it?.into()))).collect(),
            min_angle: None,
            edge_count: mesh.edges().filter(|&edge| is_kept(edge)).count(),
            least_angle: refined.faces().map(|face| refined.least_angle(face)).fold(60.0, f64::min),
            area,
            notices,
        })
    }

    fn poor_notice(&self) -> Option<String> {
        let (&([corner, ..], angle), bound) = self.poor.first().zip(self.min_angle)?;
        let (count, place) =
            (counted(self.poor.len(), "triangle"), Point::from(self.points[corner]));
        let angle = write::mesh::degrees(angle);
        Some(format!("left {count} below {bound} degrees; the worst has {angle} at {place}"))
    }

    /// The vertices in the plane in which it was refined.
    pub(crate) fn plane_points(&self) -> &[[f64; 2]] {
        self.projected.as_ref().unwrap_or(&self.points)
    }

    pub(crate) fn is_projected(&self) -> bool {
        self.projected.is_some()
    }

    /// A point in a triangle, in the user's coordinates, unless it is too thin to hold one.
    pub(crate) fn seed(&self, corners: [usize; 3]) -> Option<[f64; 2]> {
        let seed = inside::seed(corners.map(|corner| self.plane_points()[corner]))?;
        Some(self.graph.unprojected(seed.into()))
    }

    pub(crate) fn plane(&self) -> Plane {
        self.graph.options.plane
    }

    /// The vertices, in the input's coordinates.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// The corners of each triangle, counter-clockwise, and the number of its region.
    pub fn triangles(&self) -> impl ExactSizeIterator<Item = ([usize; 3], f64)> {
        let region = |row: u32| self.regions.row(row as usize)[0];
        self.triangles
            .iter()
            .map(move |&(corners, row)| (corners.map(|it| it as usize), region(row)))
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.points.len()
    }

    /// The number of distinct sides of triangles.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The number of triangles.
    pub fn triangle_count(&self) -> usize {
        self.triangles.len()
    }

    /// How many of those are left below the bound on angles.
    pub fn poor_count(&self) -> usize {
        self.poor.len()
    }

    /// The least angle of any triangle, in degrees.
    pub fn least_angle(&self) -> f64 {
        self.least_angle
    }

    /// The area of the inside; in square metres, if it was projected.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// What was assumed, left out or not met, in words for the user. The graph has its own.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// Writes the mesh, and returns notices of anything that the format could not hold.
    ///
    /// # Errors
    /// If writing fails, or the format cannot be written.
    pub fn write(&self, format: Format, mut output: impl Write) -> Result<Vec<String>, Error> {
        write::mesh::write(self, format, &mut output)
    }
}

/// One line: its size, least angle and area.
impl fmt::Display for Meshed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (triangles, angle) =
            (counted(self.triangle_count(), "triangle"), write::mesh::degrees(self.least_angle));
        // Twelve digits, as the last few are rounding's.
        let area: f64 = format!("{:.11e}", self.area).parse().unwrap_or(self.area);
        write!(
            f,
            "{} vertices, {triangles}, least angle {angle} degrees, area ",
            self.vertex_count()
        )?;
        if (1e-6..1e18).contains(&area) { write!(f, "{area}") } else { write!(f, "{area:e}") }
    }
}
