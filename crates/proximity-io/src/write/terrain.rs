//! A terrain mesh in each format.

use super::output::{file_name, unit_of, weight};
use crate::{Format, Notice, Result, Terrain, Writable};
use proximity_draw::{Layer, Page, Picture};
use proximity_formats::write::ModelWriter;
use proximity_model::{Faces, Property, Table, undirected};
use std::io::Write;

/// From the lowest ground to the highest.
const TINTS: [&str; 8] =
    ["#b9dcae", "#cde3b0", "#e2eab4", "#f3ecb8", "#efd9a4", "#e2c096", "#d6b39c", "#eee6e0"];

impl Writable for Terrain {
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>> {
        cdt_core::progress::report("writing", 0, None);
        match format {
            Format::Svg => self.picture(output).map(|()| Vec::new()),
            Format::Html => self.page(output).map(|()| Vec::new()),
            // It has edges in place of faces.
            Format::Poly => {
                let mut model = self.model.clone();
                model.set_edges(self.edges())?;
                model.set_faces(Faces::default())?;
                model.write_to(format, output)
            }
            _ if format.is_for_modellers() => {
                let (mut model, way) = (self.model.clone(), self.source.positive_for_modellers());
                let heights = self.heights().iter().map(|&z| way.convert(z));
                model.set_table(Property::Height, Table::column(heights.collect()))?;
                let notices = ModelWriter::new(&model).write(format, output)?;
                Ok(self.source.depth_notice().into_iter().chain(notices).collect())
            }
            _ => self.model.write_to(format, output),
        }
    }
}

impl Terrain {
    fn heights(&self) -> &[f64] {
        self.model.table(Property::Height).map_or(&[], Table::values)
    }

    /// Sorted, each from its lesser end.
    fn edges(&self) -> Vec<[usize; 2]> {
        let mut edges = Vec::from_iter(self.model.edges_and_sides().into_iter().map(undirected));
        edges.sort_unstable();
        edges
    }

    fn picture(&self, output: &mut dyn Write) -> Result<()> {
        let (points, heights) = (self.model.points(), self.heights());
        let caption = format!("{}, {} vertices", file_name(self.source.name()), points.len());
        let mut picture =
            Picture::new(&caption, points.iter().copied()).weight(weight(points.len()));
        let [low, high] =
            [f64::min, f64::max].map(|pick| heights.iter().copied().fold(f64::NAN, pick));
        let band = |face: &[usize]| {
            let share = (face.iter().map(|&corner| heights[corner]).sum::<f64>() / 3.0 - low)
                / (high - low);
            ((share * TINTS.len() as f64) as usize).min(TINTS.len() - 1)
        };
        for (number, tint) in TINTS.iter().enumerate() {
            let faces = self.model.faces().iter().filter(|face| band(face) == number);
            picture = picture.layer(Layer::areas(faces).class("heights").colour(tint));
        }
        picture =
            picture.layer(Layer::lines(self.edges()).class("added").colour("#7a7468").width(0.6));
        if !self.walls.is_empty() {
            let walls = Layer::lines(self.walls.iter().copied()).class("input").colour("#1f63a8");
            picture = picture.layer(walls.width(2.5).legend("break lines"));
        }
        Ok(picture.write(output)?)
    }

    fn page(&self, output: &mut dyn Write) -> Result<()> {
        let mut page = Page::default();
        page.kind = "mesh".into();
        page.points = self.model.points().into();
        (page.heights, page.unit) =
            (self.heights().into(), unit_of(&self.source).unwrap_or_default());
        page.triangles = self.model.faces().iter().map(|face| [0, 1, 2].map(|i| face[i])).collect();
        page.ends = self.edges();
        page.walls = page.ends.iter().map(|edge| self.walls.binary_search(edge).is_ok()).collect();
        page.thresholds = vec![2.0; page.ends.len()];
        Ok(page.write(file_name(self.source.name()), output)?)
    }
}
