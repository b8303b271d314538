//! The words that all the modellers' formats write in the same way.

use crate::height;
use crate::write::text::Text;
use proximity_model::{Model, Property};

/// A node must have a height, so one that has none lies at 0.
pub(super) fn position(model: &Model, vertex: usize) -> [f64; 3] {
    let z = model
        .table(Property::Height)
        .map_or(0.0, |heights| height::known(heights.values()[vertex]));
    let [x, y] = model.points()[vertex];
    [x, y, if z.is_nan() { 0.0 } else { z }]
}

/// Appends the ids of some vertices, which count from 1.
pub(super) fn nodes<'a>(text: &'a mut Text, vertices: &[usize]) -> &'a mut Text {
    text.counts(vertices.iter().map(|vertex| vertex + 1))
}

/// A name that cannot end its quotes or its line, nor start a comment.
pub(super) fn quotable(name: &str) -> String {
    name.replace(|c: char| c.is_control() || c == '#', " ").replace('"', "'")
}
