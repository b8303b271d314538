//! The points and edges that go into the triangulation, and the numbers that the user has for them.

use super::options::{GraphOptions, Plane};
use crate::NoticeKind::Skipped;
use crate::{Document, ErrorKind, Notice, Result};
use cdt_core::Point;
use proximity_formats::Numbering;
use proximity_formats::height::{self, Positive};
use proximity_formats::message::{Item, Setting};
use proximity_globe::flat_map;
use proximity_model::{Model, Property, Table};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub(crate) struct Input {
    pub(crate) sites: Document,
    /// The files of walls or of barriers.
    pub(crate) others: Vec<Document>,
    pub(crate) options: GraphOptions,
    /// The coordinate system of the result.
    pub(crate) crs: Option<String>,
    /// True if the sites' model serves as it stands, and `points` and `edges` are left empty.
    is_plain: bool,
    points: Vec<[f64; 2]>,
    edges: Vec<[usize; 2]>,
    /// NaN where there is none; empty if there are none at all.
    pub(crate) heights: Vec<f64>,
    /// The same for the modellers' formats, with depths turned over; empty if no file has any.
    pub(crate) elevations: Vec<f64>,
    has_depths: bool,
    /// Each point's number. Points past the end follow on from `next_number`.
    numbers: Vec<usize>,
    next_number: usize,
    /// The sites' file, then the others.
    pub(crate) files: Vec<File>,
}

/// What the files after the first are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Walls,
    /// Then the edges of the first block nothing.
    Barriers,
}

/// What came from one file. Every notice and error finds its file through these ranges.
#[derive(Clone, Debug, Default)]
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) points: Range<usize>,
    pub(crate) edges: Range<usize>,
    /// The point of each of its vertices; empty if they are the same.
    vertex_points: Vec<usize>,
    /// Positions that were merged with an earlier one, and how many of them had another height.
    pub(crate) repeats: usize,
    pub(crate) other_heights: usize,
    /// Coordinates that were too small to keep.
    pub(crate) flushed: usize,
    pub(crate) notices: Vec<Notice>,
}

impl File {
    fn of(document: &Document) -> Self {
        let (name, notices) = (document.name().to_owned(), document.findings().to_vec());
        Self { name, notices, repeats: document.repeats(), ..Self::default() }
    }

    /// The point of one of its vertices.
    pub(crate) fn point(&self, vertex: usize) -> usize {
        self.vertex_points.get(vertex).copied().unwrap_or(vertex)
    }

    fn count_repeat(&mut self, has_other_height: bool) {
        self.repeats += 1;
        self.other_heights += usize::from(has_other_height);
    }
}

/// The first height that is known stands. True if this one is known too, and differs.
fn fill(kept: Option<&mut f64>, height: f64) -> bool {
    let Some(kept) = kept else { return false };
    if kept.is_nan() {
        *kept = height;
    }
    *kept != height && !height.is_nan()
}

impl Input {
    pub(crate) fn new(
        sites: Document,
        others: Vec<Document>,
        role: Role,
        options: &GraphOptions,
    ) -> Result<Self> {
        let mut sites = sites.into_corners();
        let mut others = Vec::from_iter(others.into_iter().map(Document::into_corners));
        if role == Role::Walls && !others.is_empty() {
            sites.unite_markers(&mut others);
        }
        let linework = Self::linework(&sites, &others, role, options)?;
        Ok(Self { sites, others, options: options.clone(), ..linework })
    }

    fn linework(
        sites: &Document,
        others: &[Document],
        role: Role,
        options: &GraphOptions,
    ) -> Result<Self> {
        let (mut input, model, plane) = (Self::default(), sites.model(), options.plane);
        let is_flat = model.table(Property::Height).is_none() && plane == Plane::Xy;
        if others.is_empty()
            && role == Role::Walls
            && is_flat
            && sites.numbering() != Numbering::Rows
            && model.faces().is_empty()
            && model.points().iter().all(|&point| Point::from(point).is_in_range())
        {
            let (points, edges) = (0..model.points().len(), 0..model.edges().len());
            let files = vec![File { points, edges, ..File::of(sites) }];
            return Ok(Self { is_plain: true, files, ..input });
        }
        let is_down = |document: &Document| document.positive_for_modellers() == Positive::Down;
        input.has_depths = plane == Plane::Xy && [sites].into_iter().chain(others).any(is_down);
        input.append(sites, model.edges_and_sides(), |_| true, plane)?;
        if role == Role::Barriers && sites.id_is_chosen() && !sites.features().is_empty() {
            let words = "{} names its lines and polygons, but the sites are their vertices, and there are no points with such a field";
            return Err(ErrorKind::Choice
                .error(words, [Item::Setting(Setting::Id)])
                .in_file(sites.name()));
        }
        if role == Role::Barriers && !input.edges.is_empty() {
            let edges = std::mem::take(&mut input.edges).len();
            let is_barrier_too = others.iter().any(|other| other.name() == sites.name());
            let notice =
                Skipped.of_any("took its vertices as the sites, and ignored its {}", edges, "edge");
            input.files[0].notices.extend(notice.filter(|_| !is_barrier_too));
            input.files[0].edges = 0..0;
        }
        for other in others {
            if role == Role::Walls {
                input.append(other, other.model().edges_and_sides(), |_| true, plane)?;
                continue;
            }
            let mut edges = other.model().edges_and_sides();
            if options.is_projected && !other.polygons().is_empty() {
                flat_map::remove_cut(other.model().points(), &mut edges);
            }
            let mut is_used = vec![false; other.model().points().len()];
            edges.iter().flatten().for_each(|&end| is_used[end] = true);
            input.append(other, edges, |vertex| is_used[vertex], plane)?;
        }
        if input.heights.iter().all(|height| height.is_nan()) {
            input.heights = Vec::new();
        }
        Ok(input)
    }

    fn append(
        &mut self,
        document: &Document,
        edges: Vec<[usize; 2]>,
        is_kept: impl Fn(usize) -> bool,
        plane: Plane,
    ) -> Result<()> {
        let (first, mut seen, mut file) = (self.points.len(), HashMap::new(), File::of(document));
        let mut points = vec![usize::MAX; document.model().points().len()];
        for vertex in (0..points.len()).filter(|&vertex| is_kept(vertex)) {
            let [u, v, height] = project(document.model(), vertex, plane);
            if v.is_nan() {
                let items = [Item::text(plane), Item::Vertex(vertex)];
                return Err(ErrorKind::Choice
                    .error("the {} plane needs a z, and {} has none", items)
                    .in_file(document.name()));
            }
            let place = [u, v].map(|c| {
                let is_tiny = c != 0.0 && c.abs() < Point::MIN_MAGNITUDE;
                file.flushed += usize::from(is_tiny);
                if is_tiny { 0.0 } else { c }
            });
            let (mut point, elevation) =
                (self.points.len(), document.positive_for_modellers().convert(height));
            // Positions that differ in height alone must not take numbers of their own.
            if document.numbering() == Numbering::Appearance {
                point = *seen.entry(place.map(|c| (c + 0.0).to_bits())).or_insert(point);
            }
            if point == self.points.len() {
                self.points.push(place);
                self.heights.push(height);
                self.elevations.extend(self.has_depths.then_some(elevation));
            } else {
                fill(self.elevations.get_mut(point), elevation);
                file.count_repeat(fill(self.heights.get_mut(point), height));
            }
            points[vertex] = point;
        }
        let added = self.points.len() - first;
        if document.numbering() == Numbering::Rows {
            let placed = document
                .rows()
                .iter()
                .zip(self.next_number..)
                .filter(|(row, _)| row.vertex.is_some_and(&is_kept));
            self.numbers.extend(placed.map(|(_, number)| number));
            self.next_number += document.rows().len();
        } else {
            let (first, left_out) = (self.next_number, document.left_out());
            self.next_number += added + left_out.len();
            let is_there = |number: &usize| left_out.binary_search(&(number - first)).is_err();
            self.numbers.extend((first..self.next_number).filter(is_there).take(added));
        }
        let first_edge = self.edges.len();
        self.edges.extend(edges.into_iter().map(|ends| ends.map(|end| points[end])));
        (file.points, file.edges) = (first..self.points.len(), first_edge..self.edges.len());
        self.files.push(File { vertex_points: points, ..file });
        Ok(())
    }

    /// Counts the points that the triangulation found to repeat the `distinct` one.
    pub(crate) fn merge(&mut self, role: Role, distinct: impl Fn(usize) -> usize) {
        let (sites, mut on_corners) = (self.files[0].points.clone(), HashSet::new());
        let given = if self.is_plain { self.sites.model().points() } else { &self.points };
        for file in &mut self.files {
            for point in file.points.clone().filter(|&point| distinct(point) != point) {
                let first = distinct(point);
                let is_snapped = self.options.snap.is_some() && given[first] != given[point];
                let height = self.heights.get(point).copied().unwrap_or(f64::NAN);
                let is_other = fill(self.heights.get_mut(first), height);
                if let Some(&elevation) = self.elevations.get(point) {
                    fill(self.elevations.get_mut(first), elevation);
                }
                // A barrier's corner does not repeat the site that stands on it, unless a height is lost.
                let is_under_site = sites.contains(&first) && !sites.contains(&point);
                let is_apart = role == Role::Barriers && is_under_site && on_corners.insert(first);
                if !is_snapped && (is_other || !is_apart) {
                    file.count_repeat(is_other);
                }
            }
        }
    }

    /// In the user's coordinates, file by file.
    pub(crate) fn points(&self) -> &[[f64; 2]] {
        if self.is_plain { self.sites.model().points() } else { &self.points }
    }

    pub(crate) fn edges(&self) -> &[[usize; 2]] {
        if self.is_plain { self.sites.model().edges() } else { &self.edges }
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = (&Document, &File)> {
        [&self.sites].into_iter().chain(&self.others).zip(&self.files)
    }

    /// Whether any file has a table.
    pub(crate) fn has(&self, property: Property) -> bool {
        self.files().any(|it| it.0.model().table(property).is_some())
    }

    /// The sides of polygons that are no edge of their file.
    pub(crate) fn gaps(&self) -> impl Iterator<Item = [usize; 2]> {
        self.files().flat_map(|(document, file)| {
            document
                .polygons()
                .iter()
                .flat_map(|it| &it.gaps)
                .map(|gap| gap.map(|end| file.point(end)))
        })
    }

    /// The marker that prevails among some edges, unless none of them is in a file.
    pub(crate) fn edge_marker(&self, edges: impl IntoIterator<Item = usize>) -> Option<f64> {
        let markers = edges.into_iter().filter_map(|edge| {
            let (document, file) = self.files().find(|it| it.1.edges.contains(&edge))?;
            let markers =
                document.model().table(Property::EdgeMarker).map_or(&[][..], Table::values);
            Some(markers.get(edge - file.edges.start).copied().unwrap_or(0.0))
        });
        markers.reduce(|first, next| self.sites.prevailing_marker(first, next))
    }

    /// Whether a file of tagged boundaries lists an edge, and does not only have it as the side of a face.
    pub(crate) fn is_tagged(&self, edge: usize) -> bool {
        self.files().any(|(document, file)| {
            let count =
                document.model().table(Property::EdgeMarker).map_or(0, |it| it.values().len());
            file.edges.contains(&edge) && edge - file.edges.start < count
        })
    }

    #[inline]
    pub(crate) fn number(&self, point: usize) -> usize {
        self.numbers
            .get(point)
            .copied()
            .unwrap_or_else(|| self.next_number + (point - self.numbers.len()))
    }

    /// The point of one of the sites' vertices.
    pub(crate) fn site(&self, vertex: usize) -> usize {
        self.files[0].point(vertex)
    }

    pub(crate) fn file_of_edge(&self, edge: usize) -> &File {
        self.files.iter().find(|file| file.edges.contains(&edge)).unwrap_or(&self.files[0])
    }
}

/// A vertex's two coordinates in the plane, then its height above it.
pub(crate) fn project(model: &Model, vertex: usize, plane: Plane) -> [f64; 3] {
    let [x, y] = model.points()[vertex];
    let z = model.table(Property::Height).map_or(f64::NAN, |heights| heights.values()[vertex]);
    plane.axes().map(|axis| [x, y, height::known(z)][axis])
}
