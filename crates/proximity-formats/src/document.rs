use crate::height::Positive;
use crate::legend::Legend;
use crate::notice::Notice;
use proximity_model::{Element, Faces, Model, Table};
use std::collections::BTreeSet;

/// A file that has been read: its [`Model`], and what else is known of it.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub(crate) name: String,
    pub(crate) model: Model,
    pub(crate) numbering: Numbering,
    pub(crate) rows: Vec<Row>,
    /// The rows of the points, in a file that has no `rows` because it has lines too.
    pub(crate) points_among_lines: Vec<Row>,
    pub(crate) polygons: Vec<Polygon>,
    pub(crate) features: Vec<Feature>,
    /// Where the material changes: the first face, and the material.
    pub(crate) materials: Vec<[usize; 2]>,
    pub(crate) id_column: Option<String>,
    /// Whether its features have the field of ids.
    pub(crate) has_feature_ids: bool,
    /// Whether it has points with ids beside those features.
    pub(crate) has_named_points: bool,
    pub(crate) id_is_chosen: bool,
    /// Whether the faces are six-node triangles, each from a corner on.
    pub(crate) is_second_order: bool,
    /// If it has elements of a higher order.
    pub(crate) corners: Option<Corners>,
    pub(crate) left_out: Vec<usize>,
    pub(crate) legend: Legend,
    /// A column of heights that is called depth, and which way its values seem to grow.
    pub(crate) depths: Option<(String, Positive)>,
    /// Such a column, in a table that has no heights.
    pub(crate) unused_depths: Option<String>,
    pub(crate) layer: Option<String>,
    pub(crate) has_features: bool,
    pub(crate) in_degrees: Option<bool>,
    /// Whether it is a modeller's mesh that folds over on the flat map, but not on the globe.
    pub(crate) is_on_globe: bool,
    pub(crate) repeats: usize,
    pub(crate) notices: Vec<Notice>,
    /// The text of each notice, once the file has been read.
    pub(crate) notice_texts: Vec<String>,
    pub(crate) extras: BTreeSet<String>,
    pub(crate) companions: Vec<std::path::PathBuf>,
}

/// What is left of a mesh with higher-order elements when each is taken as its corners.
#[derive(Clone, Debug)]
pub(crate) struct Corners {
    pub(crate) faces: Faces,
    /// By vertex.
    pub(crate) is_left_out: Vec<bool>,
}

/// How the user counts the vertices of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbering {
    /// Vertices count by position in the file's list of them.
    #[default]
    Listed,
    /// Vertices count by row, where a row without coordinates still takes a number.
    Rows,
    /// Vertices count by the first appearance of each x and y.
    Appearance,
}

/// A record of a table, or a feature of a file of points.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Row {
    /// What the row's id column holds.
    pub id: Option<String>,
    /// The row's vertex in the model, unless it has no coordinates.
    pub vertex: Option<usize>,
}

/// A feature of a map that has lines, polygons or faces.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Feature {
    /// The feature's position among all those of the file.
    pub position: usize,
    /// What the feature's id field holds.
    pub id: Option<String>,
    /// Runs of the model's [`edges_and_sides`](Model::edges_and_sides). Two runs are the same or apart.
    pub edges: Vec<std::ops::Range<usize>>,
}

/// A polygon of a map. A feature may have several, and a Shapefile's record is one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Polygon {
    /// The position of the polygon's feature among all those of the file.
    pub feature: usize,
    /// The sides of its rings, as runs of the model's edges.
    pub sides: Vec<std::ops::Range<usize>>,
    /// Further sides, by their vertices, where one run stops short of the next.
    pub gaps: Vec<[usize; 2]>,
}

impl Document {
    /// A document that holds a model and nothing else.
    pub fn from_model(model: Model, name: &str) -> Self {
        Self { name: name.to_owned(), model, ..Self::default() }
    }

    /// The name that messages call it by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file's points, edges, faces and tables. In a format with no list of vertices, equal
    /// positions are one vertex.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What the reader skipped or assumed.
    pub fn findings(&self) -> &[Notice] {
        &self.notices
    }

    /// The text of each of the [`findings`](Self::findings).
    pub fn notices(&self) -> &[String] {
        &self.notice_texts
    }

    /// What the file holds that the model does not, such as "normals", in words for the user.
    pub fn extras(&self) -> impl Iterator<Item = &str> {
        self.extras.iter().map(String::as_str)
    }

    /// The other files that were read with it, such as the `.node` of an `.ele`.
    pub fn companions(&self) -> &[std::path::PathBuf] {
        &self.companions
    }

    /// How the user counts the file's vertices.
    pub fn numbering(&self) -> Numbering {
        self.numbering
    }

    /// The records of a table, or the features of a file of points. Empty for other files.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The polygons of a map, in the order of their features. Empty for other files.
    pub fn polygons(&self) -> &[Polygon] {
        &self.polygons
    }

    /// The features of a map that have lines, polygons or faces, in order. Empty for other files.
    pub fn features(&self) -> &[Feature] {
        &self.features
    }

    /// A face's material, by the order in which the file's are first used; 0 if it names none.
    pub fn material(&self, face: usize) -> usize {
        let changes = &self.materials[..self.materials.partition_point(|change| change[0] <= face)];
        changes.last().map_or(0, |change| change[1])
    }

    /// The name of the column that the rows' ids came from.
    pub fn id_column(&self) -> Option<&str> {
        self.id_column.as_deref()
    }

    /// Whether the options named the column of ids, of the rows or of the features.
    pub fn id_is_chosen(&self) -> bool {
        self.id_is_chosen
    }

    /// Whether some feature has several vertices.
    pub fn has_features(&self) -> bool {
        self.has_features
    }

    /// Whether the file says that its coordinates are degrees, if it says.
    pub fn in_degrees(&self) -> Option<bool> {
        self.in_degrees
    }

    /// Whether it is a modeller's mesh in degrees that folds over on the flat map, but not on the globe.
    #[doc(hidden)]
    pub fn is_on_globe(&self) -> bool {
        self.is_on_globe
    }

    /// Whether it is such a mesh, and has elements across ±180°.
    #[doc(hidden)]
    pub fn crosses_seam(&self) -> bool {
        self.is_on_globe && crate::surface::crosses_seam(&self.model)
    }

    /// Whether it would make more sense as such a mesh, whatever its format.
    #[doc(hidden)]
    pub fn may_cross_seam(&self) -> bool {
        self.in_degrees != Some(false) && crate::surface::may_cross_seam(&self.model)
    }

    /// How many positions were merged with an earlier one while reading.
    pub fn repeats(&self) -> usize {
        self.repeats
    }

    /// The layer or sheet that was read, in a format that may have several.
    pub fn layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    /// The document with each higher-order element of a modeller's file as its corners. Until then
    /// the face of such an element has every node round it, so that it packs whole.
    #[must_use]
    pub fn into_corners(mut self) -> Self {
        let Some(Corners { mut faces, is_left_out }) = self.corners.take() else { return self };
        let (left_out, kept): (Vec<_>, Vec<_>) =
            (0..is_left_out.len()).partition(|&it| is_left_out[it]);
        let (whole, number) = (&self.model, |vertex| kept.partition_point(|&it| it < vertex));
        let mut model = Model::new(kept.iter().map(|&vertex| whole.points()[vertex]).collect());
        model.set_counts_from_one(whole.counts_from_one());
        faces.renumber(number);
        let edges = whole.edges().iter().map(|ends| ends.map(number)).collect();
        let joined = model.set_edges(edges).and(model.set_faces(faces));
        let mut tables = whole.tables().map(|(property, table)| match property.element() {
            Some(Element::Vertex) => {
                let rows = kept.iter().flat_map(|&vertex| table.row(vertex));
                (property, Table::new(table.width(), rows.copied().collect()))
            }
            _ => (property, table.clone()),
        });
        let filled = tables.try_for_each(|(property, table)| model.set_table(property, table));
        drop(tables);
        joined.and(filled).expect("no corner is left out");
        Self { model, left_out, ..self }
    }

    /// The positions in the file's list of the vertices that [`into_corners`](Self::into_corners)
    /// left out, in order.
    pub fn left_out(&self) -> &[usize] {
        &self.left_out
    }

    pub(crate) fn note_extra(&mut self, what: &str) {
        if !self.extras.contains(what) {
            self.extras.insert(what.to_owned());
        }
    }
}
