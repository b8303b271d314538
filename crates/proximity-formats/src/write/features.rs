//! GeoJSON, one feature a line.

use super::Value;
use super::text::{Text, lines, position};
use crate::error::Result;
use proximity_model::{Faces, Model};
use std::io::Write;

/// A feature that is being written: its properties first, and then its geometry.
///
/// A position is x, y and perhaps z, all finite. That is not checked: what is given is written.
#[derive(Debug)]
pub struct Feature<'a> {
    text: &'a mut Text,
    has_properties: bool,
}

/// The proof that a [`Feature`] was given its geometry.
#[derive(Debug)]
pub struct Finished(());

impl Feature<'_> {
    fn name(&mut self, name: &str) -> &mut Text {
        let comma = if std::mem::replace(&mut self.has_properties, true) { "," } else { "" };
        self.text.str(comma).json_string(name).str(":")
    }

    /// Adds a property.
    pub fn property(&mut self, name: &str, value: &Value<'_>) {
        value.append(self.name(name), "null", |text, value| _ = text.json_string(value));
    }

    /// Ends the feature as a point.
    pub fn point(self, position: impl IntoIterator<Item = f64>) -> Finished {
        self.geometry("Point", 0, [position])
    }

    /// Ends the feature as a line through two positions or more.
    pub fn line<P: IntoIterator<Item = f64>>(
        self,
        positions: impl IntoIterator<Item = P>,
    ) -> Finished {
        self.geometry("LineString", 1, positions)
    }

    /// Ends the feature as a polygon with no holes. The ring is counter-clockwise, and ends where it
    /// began.
    pub fn polygon<P: IntoIterator<Item = f64>>(
        self,
        ring: impl IntoIterator<Item = P>,
    ) -> Finished {
        self.geometry("Polygon", 2, ring)
    }

    fn geometry<P: IntoIterator<Item = f64>>(
        self,
        name: &str,
        depth: usize,
        positions: impl IntoIterator<Item = P>,
    ) -> Finished {
        let text = self.text.str(r#"},"geometry":{"type":""#).str(name).str(r#"","coordinates":"#);
        text.str(&"[["[..depth]);
        for (i, position) in positions.into_iter().enumerate() {
            text.str(if i > 0 { ",[" } else { "[" }).floats(",", position).str("]");
        }
        text.str(&"]]"[..depth]);
        Finished(())
    }
}

/// Writes a collection of `count` features. `crs` is as in [`Model::crs`].
///
/// ```
/// use proximity_formats::write::{Feature, Value, write_features};
///
/// let mut text = Vec::new();
/// let road = |_, mut feature: Feature| {
///     feature.property("lanes", &Value::Count(2));
///     feature.line([[0.0, 0.0], [3.0, 4.0]])
/// };
/// write_features(None, 1, road, &mut text)?;
/// assert!(String::from_utf8_lossy(&text).contains(r#""properties":{"lanes":2}"#));
/// # Ok::<(), proximity_formats::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_features(
    crs: Option<&str>,
    count: usize,
    feature: impl Fn(usize, Feature<'_>) -> Finished + Sync,
    mut output: impl Write,
) -> Result<()> {
    // A model may come from anywhere, so its text is not trusted to be JSON.
    let crs =
        crs.map(|crs| serde_json::from_str(crs).unwrap_or_else(|_| serde_json::Value::from(crs)));
    let crs = crs.map(|crs| format!(r#""crs":{crs},"#)).unwrap_or_default();
    writeln!(output, r#"{{"type":"FeatureCollection",{crs}"features":["#)?;
    lines(&mut output, count, |i, text| {
        text.str(r#"{"type":"Feature","properties":{"#);
        feature(i, Feature { text, has_properties: false });
        text.str(if i + 1 < count { "}}," } else { "}}" });
    })?;
    Ok(writeln!(output, "]}}")?)
}

pub(super) fn model(model: &Model, output: &mut dyn Write) -> Result<()> {
    let mut shapes: Vec<&[usize]> =
        model.edges().iter().map(|edge| &edge[..]).chain(model.faces().iter()).collect();
    let mut is_used = vec![false; model.points().len()];
    shapes.iter().copied().flatten().for_each(|&vertex| is_used[vertex] = true);
    let lone = Vec::from_iter((0..is_used.len()).filter(|&vertex| !is_used[vertex]));
    shapes.extend(lone.chunks(1));
    let feature = |i: usize, mut feature: Feature<'_>| {
        let (shape, place) = (shapes[i], |&vertex: &usize| position(model, vertex));
        let numbers = shape.iter().map(|&vertex| vertex as f64);
        feature.name("vertices").str("[").floats(",", numbers).str("]");
        match shape {
            [vertex] => feature.point(place(vertex)),
            [_, _] => feature.line(shape.iter().map(place)),
            _ => {
                // RFC 7946 wants rings counter-clockwise; `vertices` keeps the true winding.
                let mut ring = shape.to_vec();
                if Faces::twice_area(shape, |vertex| model.points()[vertex]) < 0.0 {
                    ring.reverse();
                }
                feature.polygon(ring.iter().chain(ring.first()).map(place))
            }
        }
    };
    write_features(model.crs(), shapes.len(), feature, output)
}
