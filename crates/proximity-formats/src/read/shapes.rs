//! What the map formats share: they repeat positions where others list vertices.

use super::range::bounded;
use super::solid::Solid;
use crate::NoticeKind::Skipped;
use crate::crs::{Agreement, System};
use crate::document::{Feature, Numbering, Polygon, Row};
use crate::error::Result;
use crate::{Document, Error, height};
use proximity_model::{Faces, Model, undirected};
use std::collections::HashMap;
use std::ops::Range;

/// x, y and z, which is NaN if there is none.
pub(super) type Position = [f64; 3];

/// One piece of a feature's geometry.
pub(super) enum Part {
    /// It may have no place.
    Point(Option<Position>),
    Line(Vec<Position>),
    /// Its rings, which are closed if the file left them open.
    Polygon(Vec<Vec<Position>>),
    /// A ring that is a face of a mesh, and so shares its corners by design.
    Face(Vec<Position>),
}

impl Part {
    /// Formats with no word for an empty point give it NaN for x and y, or no data.
    pub(super) fn point(position: Position) -> Self {
        let is_empty = position[..2].iter().all(|c| c.is_nan() || *c < -1e300);
        Self::Point((!is_empty).then_some(position))
    }

    /// A polygon with no rings is no part at all.
    pub(super) fn polygon(rings: Vec<Vec<Position>>) -> Option<Self> {
        (!rings.is_empty()).then_some(Self::Polygon(rings))
    }

    pub(super) fn positions_mut(&mut self) -> impl Iterator<Item = &mut Position> {
        let (own, rings): (&mut [_], &mut [_]) = match self {
            Self::Point(position) => (position.as_mut_slice(), &mut []),
            Self::Line(all) | Self::Face(all) => (all, &mut []),
            Self::Polygon(rings) => (&mut [], rings),
        };
        own.iter_mut().chain(rings.iter_mut().flatten())
    }
}

/// Where a shared line is in the model.
pub(super) struct Arc {
    pub(super) edges: Range<usize>,
    /// Its first and last vertices, if it has any.
    pub(super) ends: Option<[usize; 2]>,
}

/// What a run of positions stands for.
#[derive(Clone, Copy, PartialEq)]
enum Path {
    Line,
    Ring,
    /// A line that shares its ends with others by design.
    Arc,
    Face,
}

#[derive(Default)]
pub(super) struct Shapes {
    solid: Solid,
    vertices: HashMap<[u64; 3], usize>,
    repeats: usize,
    is_numbered_by_row: bool,
    /// One for each point, and for each feature without geometry.
    rows: Vec<Row>,
    /// How many features there have been.
    count: usize,
    pub(super) features: Vec<Feature>,
    /// The faces of those of the `features` that have any.
    faces: Vec<(usize, Range<usize>)>,
    pub(super) polygons: Vec<Polygon>,
    has_lines: bool,
    has_multipoints: bool,
    crs: Option<String>,
}

impl Shapes {
    /// For a table of single points, where each row is a vertex of its own.
    pub(super) fn numbered_by_row() -> Self {
        Self { is_numbered_by_row: true, ..Self::default() }
    }

    /// Adds a feature. One with no geometry still takes a row.
    pub(super) fn add(
        &mut self,
        parts: impl IntoIterator<Item = Part>,
        id: Option<String>,
    ) -> Result<()> {
        let (rows_before, mut has_lines) = (self.rows.len(), false);
        let (first_edge, first_face) = (self.solid.edges.len(), self.solid.faces.len());
        for part in parts {
            match part {
                Part::Point(position) => {
                    let vertex = position.map(|position| self.vertex(position, true));
                    self.rows.push(Row { id: id.clone(), vertex: vertex.transpose()? });
                }
                Part::Line(all) => has_lines |= self.add_path(&all, Path::Line)?.is_some(),
                Part::Face(all) => has_lines |= self.add_path(&all, Path::Face)?.is_some(),
                Part::Polygon(rings) => {
                    let first = self.solid.edges.len();
                    for ring in rings {
                        has_lines |= self.add_path(&ring, Path::Ring)?.is_some();
                    }
                    let sides = Vec::from_iter(Some(first..self.solid.edges.len()));
                    self.polygons.push(Polygon { feature: self.count, sides, gaps: Vec::new() });
                }
            }
        }
        if has_lines {
            let faces = first_face..self.solid.faces.len();
            self.faces.extend((!faces.is_empty()).then_some((self.features.len(), faces)));
            let edges = Vec::from_iter(Some(first_edge..self.solid.edges.len()));
            self.features.push(Feature { position: self.count, id: id.clone(), edges });
        }
        self.count += 1;
        self.has_lines |= has_lines;
        match self.rows.len() - rows_before {
            0 if !has_lines => self.rows.push(Row { id, vertex: None }),
            rows => self.has_multipoints |= rows > 1,
        }
        Ok(())
    }

    fn vertex(&mut self, [x, y, z]: Position, counts_repeat: bool) -> Result<usize> {
        cdt_core::progress::step("reading", self.solid.points.len(), None);
        let (point, z) = (bounded([x, y])?, height::checked(z)?);
        let key = [x, y, height::known(z)].map(|c| (c + 0.0).to_bits());
        let count = self.solid.points.len();
        let vertex = if self.is_numbered_by_row {
            count
        } else {
            *self.vertices.entry(key).or_insert(count)
        };
        if vertex == count {
            self.solid.add_vertex(point, z);
        } else {
            self.repeats += usize::from(counts_repeat);
        }
        Ok(vertex)
    }

    /// Adds a line that features share.
    pub(super) fn add_arc(&mut self, positions: &[Position]) -> Result<Arc> {
        let first = self.solid.edges.len();
        let ends = self.add_path(positions, Path::Arc)?;
        self.has_lines |= ends.is_some();
        if ends.is_none() {
            self.add([], None)?;
        }
        Ok(Arc { edges: first..self.solid.edges.len(), ends })
    }

    /// Returns its first and last vertices, if it has any.
    fn add_path(&mut self, all: &[Position], kind: Path) -> Result<Option<[usize; 2]>> {
        let mut path = Vec::with_capacity(all.len() + 1);
        for (i, &position) in all.iter().enumerate() {
            let is_last = i + 1 == all.len();
            let is_meant = match kind {
                Path::Face => true,
                Path::Arc => i == 0 || is_last,
                _ => is_last && i > 1 && position[..2] == all[0][..2],
            };
            path.push(self.vertex(position, !is_meant)?);
        }
        if matches!(kind, Path::Ring | Path::Face) && path.first() != path.last() {
            path.push(path[0]);
        }
        match (kind, &path[..]) {
            (Path::Face, [corners @ .., _]) if corners.len() > 2 => self.solid.add_face(corners),
            _ => self.solid.edges.extend(path.windows(2).map(|pair| [pair[0], pair[1]])),
        }
        Ok(path.first().zip(path.last()).map(|(&first, &last)| [first, last]))
    }

    /// Records a GeoJSON `crs` member. A file has one system.
    pub(super) fn declare(&mut self, crs: String) -> Result<()> {
        let first = self.crs.get_or_insert_with(|| crs.clone());
        if *first != crs
            && let Some((a, b)) = System::of(first).zip(System::of(&crs))
            && a.compare(&b) == Agreement::Different
        {
            return Err(Error::new(format_args!("the file mixes two systems, {a} and {b}")));
        }
        Ok(())
    }

    pub(super) fn finish(mut self, document: &mut Document) -> Result<()> {
        let placeless = self.rows.iter().filter(|row| row.vertex.is_none()).count();
        document.notices.extend(Skipped.of_any("skipped {} with no geometry", placeless, "record"));
        if self.has_lines {
            document.note_extra("the grouping of edges into lines, rings and features");
            document.has_feature_ids = document.id_column.take().is_some();
            document.has_named_points =
                self.rows.iter().any(|it| it.vertex.and(it.id.as_ref()).is_some());
            document.points_among_lines = self.rows;
        } else {
            if self.repeats > 0 {
                document.note_extra("the repeats of points at one position");
            }
            if self.has_multipoints {
                document.note_extra("the grouping of points into features");
            }
            document.rows = self.rows;
        }
        document.has_features = self.has_lines || self.has_multipoints;
        document.numbering =
            if self.is_numbered_by_row { Numbering::Rows } else { Numbering::Appearance };
        document.repeats = self.repeats;
        document.polygons = self.polygons;
        document.model = self.solid.into_model()?;
        add_sides(&mut self.features, self.faces, &document.model);
        document.features = self.features;
        document.in_degrees = self.crs.as_deref().and_then(|crs| System::of(crs)?.in_degrees());
        document.model.set_crs(self.crs);
        Ok(())
    }
}

/// Gives features the sides of their `faces`, which follow the model's edges in sorted order.
fn add_sides(features: &mut [Feature], faces: Vec<(usize, Range<usize>)>, model: &Model) {
    let all = if faces.is_empty() { Vec::new() } else { model.edges_and_sides() };
    let first = model.edges().len();
    for (feature, faces) in faces {
        let sides = faces.flat_map(|face| Faces::sides(&model.faces()[face])).map(undirected);
        let positions = sides.map(|side| first + all[first..].partition_point(|&it| it < side));
        features[feature].edges.extend(positions.map(|position| position..position + 1));
    }
}
