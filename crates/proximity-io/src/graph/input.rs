//! The points and edges that go into the triangulation, and the numbers that the user has for them.

use super::barriers::linework;
use super::{GraphOptions, Plane};
use crate::{Document, Error, Result};
use proximity_constraints::Point;
use proximity_formats::Numbering;
use proximity_formats::height;
use proximity_formats::message::counted;
use proximity_model::{Model, Property};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub(super) struct Input {
    /// True if the sites' model serves as it stands, and `points` and `edges` are left empty.
    is_plain: bool,
    points: Vec<[f64; 2]>,
    edges: Vec<[usize; 2]>,
    /// NaN where there is none; empty if there are none at all.
    pub(super) heights: Vec<f64>,
    /// Each point's number. Points past the end follow on from `next_number`.
    numbers: Vec<usize>,
    next_number: usize,
    /// The sites' file, then the others.
    pub(super) files: Vec<File>,
}

/// What the files after the first are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Walls,
    /// Then the edges of the first block nothing.
    Barriers,
}

/// What came from one file. Every notice and error finds its file through these ranges.
#[derive(Clone, Debug, Default)]
pub(super) struct File {
    pub(super) name: String,
    pub(super) points: Range<usize>,
    pub(super) edges: Range<usize>,
    /// The point of each of its vertices; empty if they are the same.
    vertex_points: Vec<usize>,
    /// Positions that were merged with an earlier one, and how many of them had another height.
    pub(super) repeats: usize,
    pub(super) other_heights: usize,
    /// Coordinates that were too small to keep.
    pub(super) flushed: usize,
    pub(super) notices: Vec<String>,
}

impl File {
    fn of(document: &Document) -> Self {
        let (name, notices) = (document.name().to_owned(), document.notices().to_vec());
        Self { name, notices, repeats: document.repeats(), ..Self::default() }
    }

    /// The point of one of its vertices.
    pub(super) fn point(&self, vertex: usize) -> usize {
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
    pub(super) fn new(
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
        input.append(sites, model.edges_and_sides(), |_| true, plane)?;
        if role == Role::Barriers && sites.id_is_chosen() && !sites.features().is_empty() {
            let cause = "--id names its lines and polygons, but the sites are their vertices, and there are no points with such a field";
            return Err(Error::new(cause).in_file(sites.name()));
        }
        if role == Role::Barriers && !input.edges.is_empty() {
            let edges = counted(std::mem::take(&mut input.edges).len(), "edge");
            let is_barrier_too = others.iter().any(|other| other.name() == sites.name());
            let notice = format!("took its vertices as the sites, and ignored its {edges}");
            input.files[0].notices.extend((!is_barrier_too).then_some(notice));
            input.files[0].edges = 0..0;
        }
        for other in others {
            if role == Role::Walls {
                input.append(other, other.model().edges_and_sides(), |_| true, plane)?;
                continue;
            }
            let edges = linework::edges(other, options.is_projected);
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
                return Err(Error::new(format_args!(
                    "the {plane} plane needs a z, and vertex {vertex} has none"
                ))
                .in_file(document.name()));
            }
            let place = [u, v].map(|c| {
                let is_tiny = c != 0.0 && c.abs() < Point::MIN_MAGNITUDE;
                file.flushed += usize::from(is_tiny);
                if is_tiny { 0.0 } else { c }
            });
            let mut point = self.points.len();
            // Positions that differ in height alone must not take numbers of their own.
            if document.numbering() == Numbering::Appearance {
                point = *seen.entry(place.map(|c| (c + 0.0).to_bits())).or_insert(point);
            }
            if point == self.points.len() {
                self.points.push(place);
                self.heights.push(height);
            } else {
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

    /// Adds edges that are in no file.
    pub(super) fn add_edges(&mut self, sites: &Document, more: &[[usize; 2]]) {
        if std::mem::take(&mut self.is_plain) {
            (self.points, self.edges) =
                (sites.model().points().into(), sites.model().edges().into());
        }
        self.edges.extend(more);
    }

    /// Counts the points that the triangulation found to repeat the `distinct` one.
    pub(super) fn merge(&mut self, role: Role, distinct: impl Fn(usize) -> usize) {
        let (sites, mut on_corners) = (self.files[0].points.clone(), HashSet::new());
        for file in &mut self.files {
            for point in file.points.clone().filter(|&point| distinct(point) != point) {
                let first = distinct(point);
                let height = self.heights.get(point).copied().unwrap_or(f64::NAN);
                let is_other = fill(self.heights.get_mut(first), height);
                // A barrier's corner does not repeat the site that stands on it, unless a height is lost.
                let is_under_site = sites.contains(&first) && !sites.contains(&point);
                let is_apart = role == Role::Barriers && is_under_site && on_corners.insert(first);
                if is_other || !is_apart {
                    file.count_repeat(is_other);
                }
            }
        }
    }

    pub(super) fn geometry<'a>(
        &'a self,
        sites: &'a Document,
    ) -> (&'a [[f64; 2]], &'a [[usize; 2]]) {
        if self.is_plain {
            (sites.model().points(), sites.model().edges())
        } else {
            (&self.points, &self.edges)
        }
    }

    #[inline]
    pub(super) fn number(&self, point: usize) -> usize {
        self.numbers
            .get(point)
            .copied()
            .unwrap_or_else(|| self.next_number + (point - self.numbers.len()))
    }

    /// The point of one of the sites' vertices.
    pub(super) fn site(&self, vertex: usize) -> usize {
        self.files[0].point(vertex)
    }

    pub(super) fn file_of_edge(&self, edge: usize) -> &File {
        self.files.iter().find(|file| file.edges.contains(&edge)).unwrap_or(&self.files[0])
    }
}

/// A vertex's two coordinates in the plane, then its height above it.
pub(super) fn project(model: &Model, vertex: usize, plane: Plane) -> [f64; 3] {
    let [x, y] = model.points()[vertex];
    let z = model.table(Property::Height).map_or(f64::NAN, |heights| heights.values()[vertex]);
    plane.axes().map(|axis| [x, y, height::known(z)][axis])
}
