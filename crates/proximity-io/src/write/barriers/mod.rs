//! Links and distances among barriers in each format.

mod canvas;
mod pictures;

use super::gal;
use super::output::{self, Content, Output};
use crate::memory::Cost;
use crate::run::{Pair, Space};
use crate::{BarrierMap, ErrorKind, Format, Links, Notice, Result, Writable, texts};
use proximity_formats::message::Item;
use proximity_formats::write::{
    Feature, ModelWriter, Value, write_matrix, write_matrix_head, write_matrix_rows, write_pairs,
    write_rows, write_some_features, write_table,
};
use proximity_globe::arcs::along_great_circles;
use proximity_model::{Model, undirected};
use std::io::Write;

const COLUMNS: [&str; 4] = ["source", "target", "length", "straight_length"];

/// A matrix to targets is found in blocks of rows, each of which costs a search from every target.
const CELLS_A_BLOCK: usize = 1 << 23;

impl BarrierMap {
    /// Writes all distances as a table of CSV, with the names of the sites or the targets along two sides and `inf`
    /// where there is no path. Of a large one, only some rows are in memory at a time. Returns the text of each notice.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_matrix(&self, mut output: impl Write) -> Result<Vec<String>> {
        Ok(texts(&self.write_to(Format::Csv, &mut output)?))
    }

    fn row_id_notices(&self) -> Vec<Notice> {
        let graphs = [&self.graph].into_iter().chain(self.targets.as_ref().map(|it| &it.graph));
        graphs.filter_map(|graph| graph.row_id_notice()).collect()
    }
}

/// Writes [the matrix](BarrierMap::write_matrix), whose only format is CSV.
impl Writable for BarrierMap {
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>> {
        if format != Format::Csv {
            return Err(ErrorKind::Unsupported
                .error("a matrix cannot be written as {}", [Item::text(format)]));
        }
        let names = self.names(None);
        let Some(places) = self.places.as_ref().filter(|_| self.targets.is_some()) else {
            let rows = self.matrix_rows();
            write_matrix("site", &names, |site| rows.get(self, site), output)?;
            return Ok(self.row_id_notices());
        };
        let (sites, targets) = names.split_at(self.site_count());
        write_matrix_head("site", targets, &mut *output)?;
        let height = CELLS_A_BLOCK.div_ceil(targets.len().max(1));
        for (first, names) in (0..).step_by(height).zip(sites.chunks(height)) {
            let cells = places.rows(first..first + names.len());
            write_matrix_rows(
                names,
                |row| cells[row * targets.len()..][..targets.len()].to_vec(),
                &mut *output,
            )?;
        }
        Ok(self.row_id_notices())
    }
}

impl Links<'_> {
    /// Writes the pairs, and returns the text of each notice that [`Writable::write_to`] gives.
    ///
    /// # Errors
    /// Those of `write_to`.
    pub fn write(&self, format: Format, mut output: impl Write) -> Result<Vec<String>> {
        Ok(texts(&self.write_to(format, &mut output)?))
    }
}

impl Writable for Links<'_> {
    fn write_to(&self, format: Format, output: &mut dyn Write) -> Result<Vec<Notice>> {
        output::write(self, format, output)
    }
}

impl Content for Links<'_> {
    fn pairs(&self, output: &mut Output<'_>) -> Result<()> {
        if self.kind.is_none() {
            return self.each_block(|_, links| {
                write_pairs(links.len(), |i| self.rows(&links[i]), &mut *output)
            });
        }
        let edges = self.edges();
        write_pairs(edges.len(), |i| edges[i].map(|end| self.map.graph.number(end)), output)
    }

    fn weights(&self, output: &mut Output<'_>) -> Result<()> {
        match self.kind {
            None if self.map.targets.is_some() => Err(ErrorKind::Unsupported.error(
                "{} has one set of sites, and no place for targets",
                [Item::text(output.format)],
            )),
            None => {
                Cost::of("pair", 2 * size_of::<usize>()).ask(self.count())?;
                let mut neighbours = vec![Vec::new(); self.map.graph.row_points().len()];
                self.each_block(|_, links| {
                    gal::join(&mut neighbours, links.iter().map(|link| self.rows(link)));
                    Ok(())
                })?;
                gal::write(&self.map.graph, |row| &neighbours[row], output)
            }
            Some(_) => {
                // Sites that were moved to one place are one site too.
                let (map, mut points) = (self.map, self.map.graph.row_points());
                for (site, &row) in map.rows.iter().enumerate() {
                    points[row] = map.first_at_place_of(site).map(|first| map.points[first]);
                }
                gal::of_places(&map.graph, &points, &self.edges(), output)
            }
        }
    }

    fn table(&self, output: &mut Output<'_>) -> Result<()> {
        output.notices.extend(self.id_notice());
        let facts = Facts::new(self);
        write_table(&COLUMNS, 0, |_| [], output.format, &mut *output)?;
        self.each_block(|_, links| {
            write_rows(links.len(), |i| facts.of(&links[i]), output.format, &mut *output)
        })
    }

    fn features(&self, output: &mut Output<'_>) -> Result<()> {
        output.notices.extend(self.id_notice());
        features(self, output)
    }

    fn picture(&self, output: &mut Output<'_>) -> Result<()> {
        pictures::svg(self, output)
    }

    fn page(&self, output: &mut Output<'_>) -> Result<()> {
        output.notices.extend(self.id_notice());
        pictures::html(self, output)
    }

    fn model(&self, output: &mut Output<'_>) -> Result<()> {
        output
            .lacks("{} has no place for the paths, their lengths, or the sites' names and heights");
        output.write_model(ModelWriter::new(&model(self)?))
    }
}

impl Links<'_> {
    fn rows(&self, link: &Pair) -> [usize; 2] {
        let of_target = |end: usize| {
            Some(self.map.targets.as_ref()?.rows[end.checked_sub(self.map.site_count())?])
        };
        link.ends.map(|end| of_target(end).unwrap_or_else(|| self.map.rows[end]))
    }

    fn id_notice(&self) -> Vec<Notice> {
        if self.kind.is_none() {
            self.map.row_id_notices()
        } else {
            Vec::from_iter(self.map.graph.label_notice())
        }
    }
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

    fn of(&self, link: &Pair) -> [Value<'_>; 4] {
        let map = self.links.map;
        let ([source, target], straight) = (
            link.ends.map(|end| self.ids[end].clone()),
            map.space().distance(link.ends.map(|end| map.position(end))),
        );
        let length = if link.path.points().len() == 2 {
            straight
        } else {
            map.length(link.ends, &link.path)
        };
        [source, target, Value::Number(length), Value::Number(straight)]
    }
}

fn features(links: &Links<'_>, output: &mut dyn Write) -> Result<()> {
    let (map, facts) = (links.map, Facts::new(links));
    let feature = |link: &Pair, mut feature: Feature<'_>| {
        COLUMNS.iter().zip(&facts.of(link)).for_each(|(name, value)| feature.property(name, value));
        let positions = map.corners(link.ends, &link.path);
        let on_globe =
            |line: Vec<[f64; 2]>| line.into_iter().map(|[x, y]| [x, y, f64::NAN]).collect();
        match map.space() {
            Space::Flat => feature.line(positions),
            Space::Projected(_) => feature.line_on_globe(on_globe(positions)),
            Space::Globe => feature.line_on_globe(on_globe(along_great_circles(&positions))),
        }
    };
    let count = links.count();
    links.each_block(|first, block| {
        let (crs, some) = (map.graph.input.crs.as_deref(), first..first + block.len());
        write_some_features(crs, some, count, |i, it| feature(&block[i - first], it), &mut *output)
    })
}

/// The distinct sites, and a straight edge for each link.
fn model(links: &Links<'_>) -> Result<Model> {
    let (map, pairs) = (links.map, links.hold()?);
    // A site goes by its point, and the targets come after those.
    let key = |site: usize| map.points.get(site).map_or((1, site), |&point| (0, point));
    let mut places = Vec::from_iter(0..map.place_count());
    places.sort_by_key(|&site| key(site));
    places.dedup_by_key(|site| key(*site));
    let number = |site: usize| places.partition_point(|&it| key(it) < key(site));
    let mut edges = Vec::from_iter(
        pairs.iter().map(|pair| undirected(pair.ends.map(number))).filter(|[a, b]| a != b),
    );
    edges.sort_unstable();
    edges.dedup();
    let mut model = Model::new(places.iter().map(|&site| map.position(site)).collect());
    model.set_edges(edges)?;
    Ok(model)
}
