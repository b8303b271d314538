//! A mesh in each format.

mod model;
mod pictures;
mod sides;

use super::gal;
use super::output::{self, Content, Output, title};
use crate::{Format, Meshed, Notice, Result, Writable, texts};
use proximity_formats::write::{
    Feature, ModelWriter, Value, write_features, write_gal, write_pairs, write_table,
};
use sides::{corners, edges};
use std::io::Write;

impl Meshed<'_> {
    /// Writes the mesh, and returns the text of each notice that [`Writable::write_to`] gives.
    ///
    /// # Errors
    /// Those of `write_to`.
    pub fn write(&self, format: Format, mut output: impl Write) -> Result<Vec<String>> {
        Ok(texts(&self.write_to(format, &mut output)?))
    }
}

impl Writable for Meshed<'_> {
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>> {
        output::write(self, format, output)
    }
}

impl Content for Meshed<'_> {
    fn pairs(&self, output: &mut Output<'_>) -> Result<()> {
        self.note_lost_triangles(output);
        let edges = edges(self);
        write_pairs(edges.len(), |i| edges[i].map(|end| self.number(end)), output)
    }

    fn weights(&self, output: &mut Output<'_>) -> Result<()> {
        self.note_lost_triangles(output);
        let neighbours = gal::neighbours(self.points.len(), edges(self));
        let ids = Vec::from_iter((0..self.points.len()).map(|it| self.number(it).to_string()));
        write_gal(title(self.graph), "vertex", &ids, |it| &neighbours[it], output).map(drop)
    }

    fn table(&self, output: &mut Output<'_>) -> Result<()> {
        self.note_values(output);
        table(self, output.format, output)
    }

    fn features(&self, output: &mut Output<'_>) -> Result<()> {
        self.note_values(output);
        features(self, output)
    }

    fn picture(&self, output: &mut Output<'_>) -> Result<()> {
        pictures::svg(self, output)
    }

    fn page(&self, output: &mut Output<'_>) -> Result<()> {
        pictures::html(self, output)
    }

    fn model(&self, output: &mut Output<'_>) -> Result<()> {
        let (model, notice) = model::of(self, output.format)?;
        output.notices.extend(self.values.notice());
        let writer = ModelWriter::new(&model).derived_from(&self.graph.input.sites);
        output.write_model(writer.regions(self.regions.width() == 1))?;
        output.notices.extend(notice);
        Ok(())
    }
}

impl Meshed<'_> {
    /// The number that the user knows a vertex by.
    fn number(&self, vertex: usize) -> usize {
        self.graph.number(self.indices[vertex])
    }

    fn note_lost_triangles(&self, output: &mut Output<'_>) {
        output.lacks(match self.indices.last() {
            Some(&last) if last >= self.graph.cdt.index_count() => {
                "{} has no place for the triangles, nor for where the added vertices are"
            }
            _ => "{} has no place for the triangles",
        });
    }

    /// A table or a list of features has the heights, but no other value of a vertex.
    fn note_values(&self, output: &mut Output<'_>) {
        output.notices.extend(self.values.notice());
        if !self.values.attributes.values().is_empty() || !self.values.markers.is_empty() {
            output.lacks("{} has no place for the attributes and markers of vertices");
        }
    }
}

/// The corners, and the first again.
fn ring(mesh: &Meshed<'_>, triangle: usize) -> [impl Iterator<Item = f64>; 4] {
    let [a, b, c] = corners(&mesh.triangles[triangle]);
    [a, b, c, a].map(|it| mesh.points[it].into_iter().chain(mesh.values.heights.get(it).copied()))
}

fn region(mesh: &Meshed<'_>, triangle: usize) -> Value<'static> {
    Value::Number(mesh.regions.row(mesh.triangles[triangle].1 as usize)[0])
}

fn features(mesh: &Meshed<'_>, output: &mut dyn Write) -> Result<()> {
    let feature = |triangle: usize, mut feature: Feature<'_>| {
        feature.property("region", &region(mesh, triangle));
        feature.polygon(ring(mesh, triangle))
    };
    write_features(mesh.graph.input.crs.as_deref(), mesh.triangles.len(), feature, output)
}

/// A row to a triangle, with its geometry as well-known text.
fn table(mesh: &Meshed<'_>, format: Format, output: &mut dyn Write) -> Result<()> {
    let name = if mesh.values.heights.is_empty() { "POLYGON" } else { "POLYGON Z" };
    let row = |triangle: usize| {
        let ring =
            ring(mesh, triangle).map(|it| Vec::from_iter(it.map(|c| format!("{c:?}"))).join(" "));
        [region(mesh, triangle), Value::Text(format!("{name} (({}))", ring.join(", ")).into())]
    };
    write_table(&["region", "wkt"], mesh.triangles.len(), row, format, output)
}
