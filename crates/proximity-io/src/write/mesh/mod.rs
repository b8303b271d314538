//! A mesh in each format.

mod model;
mod pictures;
mod sides;

use super::gal;
use super::output::{self, Content, Output, title};
use crate::NoticeKind::IncompleteGrid;
use crate::message::{Item, Message, Setting};
use crate::{Format, Meshed, Notice, Result, Writable, texts};
use proximity_formats::write::{
    Feature, ModelWriter, Value, write_features, write_gal, write_pairs, write_table,
};
use proximity_globe::seam;
use sides::{corners, edges};
use std::io::Write;

impl Meshed<'_> {
    /// Writes the mesh, and returns the text of each notice that [`Writable::write_to`] gives, but for
    /// those of an [incomplete grid](IncompleteGrid).
    ///
    /// # Errors
    /// Those of `write_to`.
    pub fn write(&self, format: Format, mut output: impl Write) -> Result<Vec<String>> {
        let notices = self.write_to(format, &mut output)?;
        Ok(texts(notices.iter().filter(|it| it.kind() != IncompleteGrid)))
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
        let mut neighbours = vec![Vec::new(); self.points.len()];
        gal::join(&mut neighbours, edges(self));
        let ids = Vec::from_iter((0..self.points.len()).map(|it| self.number(it).to_string()));
        write_gal(title(self.graph), "", &ids, |it| &neighbours[it], output).map(drop)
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
        let writer = ModelWriter::new(&model).regions(self.regions.width() == 1);
        if output.format.is_for_modellers() {
            output.notices.extend(self.depth_notices.iter().cloned());
        }
        output.write_result((self.graph, self.document()), writer, self.plane_points())?;
        if matches!(output.format, Format::Adcirc | Format::Schism) {
            output.notices.extend(self.lacks_for_solver());
        }
        output.notices.extend(notice);
        Ok(())
    }
}

impl Meshed<'_> {
    /// The number that the user knows a vertex by.
    fn number(&self, vertex: usize) -> usize {
        if self.is_renumbered { vertex } else { self.graph.number(self.indices[vertex]) }
    }

    /// What a tide model will want, and this grid has not.
    fn lacks_for_solver(&self) -> impl Iterator<Item = Notice> {
        let notice = |words, advice, setting| {
            Notice::new(IncompleteGrid, Message::from(words).and(advice, [Item::Setting(setting)]))
        };
        let is_flat = self.values.heights.is_empty();
        let is_closed = !self.tagged_edges().any(|edge| self.document().is_open(edge.1));
        let of_depths = is_flat
            .then(|| notice("the grid has no depths", "; {} gives them", Setting::Elevation));
        let of_open = is_closed
            .then(|| notice("the grid has no open boundary", "; {} marks one", Setting::Open));
        of_depths.into_iter().chain(of_open)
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

/// A height of NaN is none.
fn positions(mesh: &Meshed<'_>, triangle: usize) -> [[f64; 3]; 3] {
    corners(&mesh.triangles[triangle]).map(|corner| {
        let [x, y] = mesh.points[corner];
        [x, y, mesh.values.heights.get(corner).copied().unwrap_or(f64::NAN)]
    })
}

/// The corners, and the first again.
fn ring(mesh: &Meshed<'_>, triangle: usize) -> [[f64; 3]; 4] {
    let [a, b, c] = positions(mesh, triangle);
    [a, b, c, a]
}

fn known(position: [f64; 3]) -> impl Iterator<Item = f64> {
    position.into_iter().filter(|c| !c.is_nan())
}

fn region(mesh: &Meshed<'_>, triangle: usize) -> Value<'static> {
    Value::Number(mesh.regions.row(mesh.triangles[triangle].1 as usize)[0])
}

fn features(mesh: &Meshed<'_>, output: &mut dyn Write) -> Result<()> {
    let feature = |triangle: usize, mut feature: Feature<'_>| {
        feature.property("region", &region(mesh, triangle));
        match mesh.is_projected() {
            true => feature.face_on_globe(&positions(mesh, triangle)),
            false => feature.polygon(ring(mesh, triangle).map(known)),
        }
    };
    write_features(mesh.graph.input.crs.as_deref(), mesh.triangles.len(), feature, output)
}

/// A row to a triangle, with its geometry as well-known text.
fn table(mesh: &Meshed<'_>, format: Format, output: &mut dyn Write) -> Result<()> {
    let name = if mesh.values.heights.is_empty() { "POLYGON" } else { "POLYGON Z" };
    let row = |triangle: usize| {
        let pieces = match mesh.is_projected() {
            true => seam::cut_face(&positions(mesh, triangle)),
            false => vec![ring(mesh, triangle).into()],
        };
        let position =
            |&it: &[f64; 3]| Vec::from_iter(known(it).map(|c| format!("{c:?}"))).join(" ");
        let polygon =
            |ring: &Vec<_>| format!("(({}))", Vec::from_iter(ring.iter().map(position)).join(", "));
        let text = match &pieces[..] {
            [ring] => format!("{name} {}", polygon(ring)),
            _ => format!("MULTI{name} ({})", Vec::from_iter(pieces.iter().map(polygon)).join(", ")),
        };
        [region(mesh, triangle), Value::Text(text.into())]
    };
    write_table(&["region", "wkt"], mesh.triangles.len(), row, format, output)
}
