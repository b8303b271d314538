//! Turns links among barriers into what the writer of each format takes.

mod pictures;

use super::gal;
use crate::{Error, Format, Links, Result, write_model};
use proximity_formats::write::{Feature, Value, write_features, write_pairs, write_table};
use proximity_model::Model;
use std::io::Write;

const COLUMNS: [&str; 4] = ["source", "target", "length", "straight_length"];

pub(crate) fn write(
    links: &Links<'_>,
    format: Format,
    output: &mut dyn Write,
) -> Result<Vec<String>> {
    let (map, graph) = (links.map, &links.map.graph);
    let rows = |link: usize| links.links[link].ends.map(|end| map.rows[end]);
    match format {
        Format::Edges if links.kind.is_none() => write_pairs(links.count(), rows, output)?,
        Format::Edges => {
            let edges = links.edges();
            write_pairs(edges.len(), |i| edges[i].map(|end| graph.number(end)), output)?;
        }
        Format::Gal if links.kind.is_none() => {
            return gal::of_rows(graph, (0..links.count()).map(rows), output);
        }
        Format::Gal => return gal::of_points(graph, &links.edges(), output),
        Format::Csv | Format::Tsv => {
            let facts = Facts::new(links);
            write_table(&COLUMNS, links.count(), |link| facts.of(link), format, output)?;
        }
        Format::GeoJson | Format::Json => features(links, output)?,
        Format::Svg => pictures::svg(links, output)?,
        Format::Html => pictures::html(links, output)?,
        _ if format.is_for_meshes() => {
            let notice = format!(
                "{format} has no place for the paths, their lengths, or the sites' names and heights"
            );
            return Ok([vec![notice], write_model(&model(links)?, format, output)?].concat());
        }
        _ => return Err(Error::new(format_args!("{format} is a format that can only be read"))),
    }
    Ok(Vec::from_iter(match format {
        Format::Edges | Format::Svg => None,
        _ if links.kind.is_none() => graph.row_id_notice(),
        _ => graph.label_notice(),
    }))
}

/// What can be said about each link.
struct Facts<'a> {
    links: &'a Links<'a>,
    ids: Vec<Value<'static>>,
}

impl<'a> Facts<'a> {
    fn new(links: &'a Links<'a>) -> Self {
        Self { links, ids: links.map.ids(links.kind) }
    }

    fn of(&self, link: usize) -> [Value<'_>; 4] {
        let (map, link) = (self.links.map, &self.links.links[link]);
        let ([source, target], straight) = (
            link.ends.map(|end| self.ids[end].clone()),
            map.graph.length(link.ends.map(|end| map.points[end])),
        );
        let length = if link.path.points().len() == 2 { straight } else { map.length(&link.path) };
        [source, target, Value::Number(length), Value::Number(straight)]
    }
}

fn features(links: &Links<'_>, output: &mut dyn Write) -> Result<()> {
    let (map, facts) = (links.map, Facts::new(links));
    let feature = |link: usize, mut feature: Feature<'_>| {
        COLUMNS.iter().zip(&facts.of(link)).for_each(|(name, value)| feature.property(name, value));
        feature
            .line(map.indices(&links.links[link].path).into_iter().map(|it| map.graph.position(it)))
    };
    write_features(map.graph.crs.as_deref(), links.count(), feature, output)
}

/// The distinct sites, and a straight edge for each link.
fn model(links: &Links<'_>) -> Result<Model> {
    let mut points = links.map.points.clone();
    points.sort_unstable();
    points.dedup();
    let mut model =
        Model::new(points.iter().map(|&point| links.map.graph.position(point)).collect());
    let renumber = |end: usize| points.partition_point(|&point| point < end);
    model.set_edges(links.edges().into_iter().map(|ends| ends.map(renumber)).collect())?;
    Ok(model)
}
