//! The result of meshing, in the user's numbers and with the input's values.

use super::ground::Ground;
use crate::NoticeKind::PoorTriangles;
use crate::assemble::Values;
use crate::{Document, Error, Notice, Plane, PlaneGraph};
use cdt_core::{FaceId, Point, predicates};
use cdt_refine::Refined;
use proximity_formats::message::{Item, counted};
use proximity_model::Table;
use std::fmt;

/// The triangles of the inside of a [`PlaneGraph`].
///
/// Its vertices are the input's that some triangle has, in their order, and then those added.
#[derive(Clone, Debug)]
pub struct Meshed<'a> {
    pub(crate) graph: &'a PlaneGraph,
    /// In the user's coordinates.
    pub(crate) points: Vec<[f64; 2]>,
    /// In the plane, if those were projected.
    pub(super) projected: Option<Vec<[f64; 2]>>,
    /// Each vertex's point in the graph, counting on for those added.
    pub(crate) indices: Vec<usize>,
    /// Whether the vertices have left that order, and go by their positions.
    pub(crate) is_renumbered: bool,
    pub(crate) values: Values,
    /// Each from its least corner, with its position in `regions`. Sorted.
    pub(crate) triangles: Vec<([u32; 3], u32)>,
    /// The attributes of each region, its number first.
    pub(crate) regions: Table,
    /// The edges that cover the input's, each with its marker. Sorted.
    pub(crate) walls: Vec<([usize; 2], f64)>,
    /// The input with the names of the markers, if it lacks some.
    tagged: Option<Box<Document>>,
    /// Those below the bound, the worst first: the corners from the sharpest on, and that angle.
    pub(crate) poor: Vec<([usize; 3], f64)>,
    /// A point in each hole that has room for one.
    pub(crate) holes: Vec<Option<[f64; 2]>>,
    pub(crate) min_angle: Option<f64>,
    edge_count: usize,
    least_angle: f64,
    area: f64,
    pub(super) findings: Vec<Notice>,
    /// What the modellers' formats make of the signs of the files of heights.
    pub(crate) depth_notices: Vec<Notice>,
    pub(super) texts: Vec<String>,
}

impl<'a> Meshed<'a> {
    /// `graph` is the one that was asked, and `refined` is of the `ground`.
    pub(super) fn new(
        graph: &'a PlaneGraph,
        ground: &Ground<'_>,
        refined: &Refined<'_>,
        min_angle: Option<f64>,
        findings: Vec<Notice>,
    ) -> Result<Self, Error> {
        let source = &*ground.graph;
        cdt_core::progress::report("numbering", 0, None);
        let (cdt, mesh) = (refined.cdt(), refined.cdt().mesh());
        let mut numbers = vec![u32::MAX; cdt.index_count()];
        let region = |face: FaceId| refined.regions().get(face);
        let (mut wall_sides, mut rows) = (Vec::new(), vec![0; mesh.face_slots()]);
        for face in refined.faces() {
            rows[face.slot()] = region(face).unwrap_or(0) as u32;
            mesh.corners(face).into_iter().for_each(|corner| numbers[mesh.index(corner)] = 0);
            wall_sides.extend(face.half_edges().into_iter().filter(|&side| mesh.is_wall(side)));
        }
        let indices = Vec::from_iter((0..numbers.len()).filter(|&index| numbers[index] == 0));
        indices.iter().zip(0..).for_each(|(&index, number)| numbers[index] = number);

        // The numbers are in the order of the points, so the triangles stay sorted.
        let triangles = mesh
            .sorted_triangles(|face| region(face).is_some())
            .map(|(corners, side)| (corners.map(|corner| numbers[corner]), rows[side.slot() / 4]));
        let triangles = Vec::from_iter(triangles);
        let mut walls = Vec::from_iter(wall_sides.iter().map(|&side| mesh.edge_indices(side)));
        walls.sort_unstable();
        walls.dedup();
        // The inside ends only at walls, so every other edge is a side of two triangles.
        let edge_count = (3 * triangles.len() - wall_sides.len()) / 2 + walls.len();
        let marked = walls.into_iter().filter_map(|wall| {
            let marker = source
                .input
                .edge_marker(cdt.sources(wall).into_iter().map(|it| source.source(it)))?;
            Some((wall.map(|end| numbers[end] as usize), marker))
        });
        let from_sharpest = |face: FaceId| {
            (
                refined.corners_from_sharpest(face).map(|it| numbers[it] as usize),
                refined.least_angle(face),
            )
        };

        let point = |index: usize| cdt.point(index).unwrap_or_default();
        let in_input = |&index: &usize| match &ground.kept {
            Some(kept) => kept
                .get(index)
                .copied()
                .unwrap_or_else(|| graph.cdt.index_count() + index - kept.len()),
            None => index,
        };
        let names = source.input.sites.tag_names();
        let tagged = (names != graph.input.sites.tag_names()).then(|| {
            let mut document = graph.input.sites.clone();
            document.set_tag_names(names);
            Box::new(document)
        });
        let (poor, least_angle) = refined.poor_faces_and_least_angle();
        let mut meshed = Self {
            graph,
            points: indices.iter().map(|&index| source.position_of(index, point(index))).collect(),
            projected: graph
                .projection
                .as_ref()
                .map(|_| indices.iter().map(|&index| point(index).into()).collect()),
            values: Values::new(source, Some(refined), &indices)?,
            indices: indices.iter().map(in_input).collect(),
            is_renumbered: false,
            triangles,
            regions: ground.inside.table.clone(),
            walls: marked.collect(),
            tagged,
            poor: poor.into_iter().map(from_sharpest).collect(),
            holes: ground.inside.holes.iter().map(|&it| Some(graph.unprojected(it?))).collect(),
            min_angle,
            edge_count,
            least_angle,
            area: ground.inside.reported_area(source),
            findings,
            depth_notices: Vec::new(),
            texts: Vec::new(),
        };
        meshed.findings.extend(meshed.poor_notice());
        Ok(meshed)
    }

    fn poor_notice(&self) -> Option<Notice> {
        let (&([corner, ..], angle), bound) = self.poor.first().zip(self.min_angle)?;
        let items = [
            Item::Count(self.poor.len(), "triangle"),
            Item::text(bound),
            Item::Text(degrees(angle)),
            Item::Place(self.points[corner]),
        ];
        Some(PoorTriangles.notice("left {} below {} degrees; the worst has {} at {}", items))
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
        let seed =
            predicates::centroid(corners.map(|corner| Point::from(self.plane_points()[corner])))?;
        Some(self.graph.unprojected(seed))
    }

    pub(crate) fn plane(&self) -> Plane {
        self.graph.input.options.plane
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

    /// The height of each vertex, positive up, or none at all.
    #[doc(hidden)]
    pub fn heights(&self) -> &[f64] {
        self.values.heights_in(crate::Format::Gmsh)
    }

    /// The edges that have a marker other than 0, with it.
    #[doc(hidden)]
    pub fn tagged_edges(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        self.walls.iter().copied().filter(|wall| wall.1 != 0.0)
    }

    /// The file that names the markers and the materials.
    #[doc(hidden)]
    pub fn document(&self) -> &Document {
        self.tagged.as_deref().unwrap_or(&self.graph.input.sites)
    }

    /// The quality of each triangle in the plane: 4√3 times its area, over the sum of its squared sides. O(n).
    #[doc(hidden)]
    pub fn qualities(&self) -> impl ExactSizeIterator<Item = f64> {
        self.triangles.iter().map(|(corners, _)| {
            let [a, b, c] = corners.map(|corner| Point::from(self.plane_points()[corner as usize]));
            let squares = a.squared_distance(b) + b.squared_distance(c) + c.squared_distance(a);
            12_f64.sqrt() * predicates::twice_area(a, b, c) / squares
        })
    }

    /// The length of the shortest edge in the plane, and where its lesser end is. O(n).
    #[doc(hidden)]
    pub fn shortest_edge(&self) -> (f64, [f64; 2]) {
        let sides = self
            .triangles()
            .flat_map(|([a, b, c], _)| [[a, b], [b, c], [c, a], [b, a], [c, b], [a, c]]);
        let plane = |vertex: usize| Point::from(self.plane_points()[vertex]);
        let each = sides.map(|[a, b]| (plane(a).squared_distance(plane(b)), self.points[a]));
        let (squared, place) =
            each.fold((f64::INFINITY, [0.0; 2]), |a, b| if b < a { b } else { a });
        (squared.sqrt(), place)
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

    /// How many triangles are left below the bound on angles.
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

    /// What was assumed, left out or not met. The graph has its own findings.
    pub fn findings(&self) -> &[Notice] {
        &self.findings
    }

    /// The text of each of the [`findings`](Self::findings), but for one that the mesh has [grown](crate::NoticeKind::Grown).
    pub fn notices(&self) -> &[String] {
        &self.texts
    }
}

/// One line: its size, least angle and area.
impl fmt::Display for Meshed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (triangles, angle) =
            (counted(self.triangle_count(), "triangle"), degrees(self.least_angle));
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

/// An angle to four digits, rounded down so that it is never said to meet a bound that it misses.
fn degrees(angle: f64) -> String {
    match angle {
        10.0.. => format!("{:.2}", (angle * 1e2 + 1e-9).floor() / 1e2),
        0.01.. => format!("{:.3}", (angle * 1e3 + 1e-9).floor() / 1e3),
        _ => format!("{angle:.1e}"),
    }
}
