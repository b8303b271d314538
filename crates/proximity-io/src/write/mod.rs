//! Turns an answer into what the writer of each format takes.

pub(crate) mod barriers;
mod gal;
mod html;
mod links;
pub(crate) mod mesh;
mod svg;

use crate::{Answer, Error, Format, PlaneGraph, Question, Result, write_model};
use proximity_formats::write::write_pairs;
use std::io::Write;

pub(crate) fn answer(
    answer: &Answer<'_>,
    format: Format,
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    match format {
        Format::Edges => write_pairs(
            answer.edges.len(),
            |i| answer.edges[i].map(|end| answer.graph.number(end)),
            output,
        )?,
        Format::Csv | Format::Tsv => {
            links::table(answer, format, output)?;
            if answer.question == Question::Convert && answer.edges.is_empty() {
                return Ok(vec![format!("{format} lists edges, and the input has none")]);
            }
        }
        Format::GeoJson | Format::Json => links::features(answer, output)?,
        Format::Gal => return gal::of_points(answer.graph, &answer.edges, output),
        Format::Svg => svg::write(answer, output)?,
        Format::Html => html::write(answer, output)?,
        _ if answer.is_its_input(format) => {
            return write_model(answer.graph.sites.model(), format, output);
        }
        _ if format.is_for_meshes() => {
            let (model, notices) = answer.to_model(format)?;
            return Ok(
                [notices, answer.graph.sites.write_derived(&model, format, output)?].concat()
            );
        }
        _ => return Err(Error::new(format_args!("{format} is a format that can only be read"))),
    }
    let has_labels = !matches!(format, Format::Edges | Format::Svg);
    let mut notices = Vec::from_iter(has_labels.then(|| answer.graph.label_notice()).flatten());
    let sites = &answer.graph.sites;
    let is_modellers = sites.model().layout().is_some() || !sites.left_out().is_empty();
    if is_modellers
        && answer.question == Question::Convert
        && !matches!(format, Format::Svg | Format::Html)
    {
        notices.push(format!("{format} has the edges alone, and no place for faces, materials, tags or the file's other text"));
    }
    Ok(notices)
}

/// The name of the input without its folder, so that outputs do not give away a path.
fn title(graph: &PlaneGraph) -> &str {
    let name = graph.sites.name();
    std::path::Path::new(name).file_name().and_then(|name| name.to_str()).unwrap_or(name)
}
