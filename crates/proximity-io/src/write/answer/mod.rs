//! The edges of an answer in each format.

mod faces;
mod html;
mod model;
mod rows;
mod svg;

use super::gal;
use super::output::{self, Content, Output};
use crate::{Answer, Format, Notice, Question, Result, Writable, texts};
use proximity_formats::write::{ModelWriter, write_pairs};
use std::io::Write;

impl Answer<'_> {
    /// Writes the answer, and returns the text of each notice that [`Writable::write_to`] gives.
    ///
    /// # Errors
    /// Those of `write_to`.
    pub fn write(&self, format: Format, mut output: impl Write) -> Result<Vec<String>> {
        Ok(texts(&self.write_to(format, &mut output)?))
    }
}

impl Writable for Answer<'_> {
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>> {
        output::write(self, format, output)
    }
}

impl Content for Answer<'_> {
    fn pairs(&self, output: &mut Output<'_>) -> Result<()> {
        self.note_lost_mesh(output);
        write_pairs(self.edges.len(), |i| self.edges[i].map(|end| self.graph.number(end)), output)
    }

    fn weights(&self, output: &mut Output<'_>) -> Result<()> {
        gal::of_points(self.graph, &self.edges, output)
    }

    fn table(&self, output: &mut Output<'_>) -> Result<()> {
        if self.question == Question::Convert && self.edges.is_empty() {
            output.lacks("{} lists edges, and the input has none");
        } else {
            output.notices.extend(self.graph.label_notice());
            self.note_lost_mesh(output);
        }
        rows::table(self, output.format, output)
    }

    fn features(&self, output: &mut Output<'_>) -> Result<()> {
        output.notices.extend(self.graph.label_notice());
        self.note_lost_mesh(output);
        rows::features(self, output)
    }

    fn picture(&self, output: &mut Output<'_>) -> Result<()> {
        svg::write(self, output)
    }

    fn page(&self, output: &mut Output<'_>) -> Result<()> {
        self.graph.refuse_arcs()?;
        output.notices.extend(self.graph.label_notice());
        html::write(self, output)
    }

    fn model(&self, output: &mut Output<'_>) -> Result<()> {
        let sites = &self.graph.input.sites;
        if self.is_its_input(output.format) {
            output.notices.extend(sites.breaches(output.format));
            return output.write_model(ModelWriter::new(sites.model()));
        }
        let (model, plane) = self.to_model(output)?;
        output.write_result((self.graph, &self.graph.input.sites), ModelWriter::new(&model), &plane)
    }
}

impl Answer<'_> {
    /// A conversion of a modeller's file to a list of edges loses all the rest.
    fn note_lost_mesh(&self, output: &mut Output<'_>) {
        let sites = &self.graph.input.sites;
        let is_modellers = sites.model().layout().is_some() || !sites.left_out().is_empty();
        if is_modellers && self.question == Question::Convert {
            output.lacks("{} has the edges alone, and no place for faces, materials, tags or the file's other text");
        }
    }
}
