//! What the three-dimensional mesh formats share.

use crate::Notice;
use crate::NoticeKind::Skipped;
use crate::error::Result;
use proximity_model::{Faces, Model, Property, Table};

#[derive(Default)]
pub(super) struct Solid {
    pub(super) points: Vec<[f64; 2]>,
    heights: Vec<f64>,
    pub(super) edges: Vec<[usize; 2]>,
    pub(super) faces: Faces,
    short_faces: usize,
}

impl Solid {
    /// A height of NaN is none.
    pub(super) fn add_vertex(&mut self, point: [f64; 2], height: f64) {
        self.points.push(point);
        self.heights.push(height);
    }

    /// A face of two corners is an edge, and a smaller one is nothing.
    pub(super) fn add_face(&mut self, corners: &[usize]) {
        match *corners {
            [] | [_] => self.short_faces += 1,
            [a, b] => self.edges.push([a, b]),
            _ => self.faces.push(corners),
        }
    }

    pub(super) fn notice(&self) -> Option<Notice> {
        Skipped.of_any("skipped {} with too few vertices", self.short_faces, "face")
    }

    pub(super) fn into_model(self) -> Result<Model> {
        let mut model = Model::new(self.points);
        model.set_edges(self.edges)?;
        model.set_faces(self.faces)?;
        if !self.heights.iter().all(|height| height.is_nan()) {
            model.set_table(Property::Height, Table::column(self.heights))?;
        }
        Ok(model)
    }
}
