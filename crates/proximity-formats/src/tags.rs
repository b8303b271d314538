//! The names of a document's tags, and the values that its features have in one field, for jobs that make
//! new models from it.

use crate::{Document, Row, crs};
use std::collections::BTreeMap;

/// The names of the markers of edges, and then those of the materials of faces.
pub type TagNames = [BTreeMap<i64, String>; 2];

#[doc(hidden)]
impl Document {
    /// Whether the name of a marker says that it is an open boundary.
    pub fn is_open(&self, marker: f64) -> bool {
        self.legend.is_open(marker)
    }

    pub fn tag_names(&self) -> TagNames {
        [self.legend.boundaries.clone(), self.legend.materials.clone()]
    }

    pub fn set_tag_names(&mut self, names: TagNames) {
        [self.legend.boundaries, self.legend.materials] = names;
    }

    /// Names a new marker as an open boundary, and returns it. It is above `greatest`, and all that have names.
    pub fn add_open_marker(&mut self, greatest: f64) -> f64 {
        let names = &mut self.legend.boundaries;
        let last = names.keys().fold(greatest.min(1e15) as i64, |a, &b| a.max(b)).max(0);
        names.insert(last.saturating_add(1), "open".into());
        last.saturating_add(1) as f64
    }

    /// Sets the coordinate system, by a code or a well-known text.
    pub fn set_system(&mut self, spelling: &str) {
        self.in_degrees = crs::System::named(spelling).in_degrees();
        self.model.set_crs(Some(crs::member(spelling)));
    }

    /// The points that are features of their own, with their ids, whatever else the file has.
    pub fn point_rows(&self) -> &[Row] {
        if self.rows.is_empty() { &self.points_among_lines } else { &self.rows }
    }
}
