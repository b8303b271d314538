//! A terrain mesh, from a raster or a file of points with heights.

use crate::NoticeKind::{LeftOut, NoWalls, RepeatedPoints, Skipped};
use crate::assemble::compare_walls;
use crate::message::{Item, Setting, counted};
use crate::{Document, Elevation, Error, ErrorKind, Notice, Result};
use cdt_core::Point;
use cdt_terrain::{Grid, Tin};
use proximity_formats::{Cells, Raster, height};
use proximity_model::{Faces, Model, Property, Table};
use std::fmt;

type Made = std::result::Result<Tin, cdt_terrain::Error>;

/// A mesh that is within a vertical error of its source.
#[derive(Clone, Debug)]
pub struct Terrain {
    /// What the source says of itself.
    pub(crate) source: Document,
    pub(crate) model: Model,
    pub(crate) walls: Vec<[usize; 2]>,
    greatest_error: f64,
    findings: Vec<Notice>,
}

impl Terrain {
    /// Meshes a source to within `max_error`, with the edges of `walls` as break lines.
    ///
    /// # Errors
    /// If the heights enclose no area, or the walls are in another coordinate system.
    pub fn new(source: Elevation, walls: &[Document], max_error: f64) -> Result<Self> {
        let name = source.document().name().to_owned();
        let (mut findings, mut segments) = (source.document().findings().to_vec(), Vec::new());
        for file in walls {
            let own = segments_of(file)?;
            let mut notices =
                [file.findings().to_vec(), compare_walls(source.document(), file)?].concat();
            notices.extend(
                own.is_empty()
                    .then(|| NoWalls.notice("it has no edges, so it gives no break line", [])),
            );
            if !own.is_empty() && file.model().table(Property::Height).is_some() {
                notices.push(Skipped.notice(
                    "its own heights are not used: the lines take those of {}",
                    [Item::File(name.clone())],
                ));
            }
            findings.extend(notices.into_iter().map(|it| it.in_file(file.name())));
            segments.push(own);
        }
        let all = segments.concat();
        let (tin, source) = match source {
            Elevation::Raster(raster) => {
                (of_raster(&raster, max_error, &all), raster.document().clone())
            }
            Elevation::Soundings(file) => (of_points(&file, max_error, &all, &mut findings)?, file),
        };
        let tin = tin.map_err(|it| Error::new(it).in_file(&name))?;
        for (file, own) in walls.iter().zip(&segments) {
            findings.extend(cut_notice(&tin, own).map(|it| it.in_file(file.name())));
        }
        findings.extend(lone_notice(&tin));

        let mut model = Model::new(tin.points().iter().map(|&it| it.into()).collect());
        model.set_table(Property::Height, Table::column(tin.heights().into()))?;
        model.set_faces(Faces::from_iter(tin.triangles().iter().copied()))?;
        model.set_crs(source.model().crs().map(str::to_owned));
        Ok(Self {
            source,
            model,
            walls: tin.walls().into(),
            greatest_error: tin.greatest_error(),
            findings,
        })
    }

    /// The vertices, their heights, the triangles and the coordinate system.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What the source says of itself.
    pub fn document(&self) -> &Document {
        &self.source
    }

    /// The edges that the break lines have become.
    pub fn walls(&self) -> &[[usize; 2]] {
        &self.walls
    }

    /// The greatest vertical distance from a cell or a point of the source.
    pub fn greatest_error(&self) -> f64 {
        self.greatest_error
    }

    /// What was assumed or left out, in all the files.
    pub fn findings(&self) -> &[Notice] {
        &self.findings
    }
}

/// One line: its size and its greatest error.
impl fmt::Display for Terrain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let triangles = counted(self.model.faces().len(), "triangle");
        let error: f64 = format!("{:.5e}", self.greatest_error).parse().unwrap_or(f64::NAN);
        write!(f, "{} vertices, {triangles}, greatest error ", self.model.points().len())?;
        if error == 0.0 || (1e-6..1e18).contains(&error) {
            write!(f, "{error}")
        } else {
            write!(f, "{error:e}")
        }
    }
}

fn segments_of(file: &Document) -> Result<Vec<[Point; 2]>> {
    let points = Vec::from_iter(file.model().points().iter().map(|&it| Point::flushed(it)));
    if let Some(&point) = points.iter().find(|it| !it.is_in_range()) {
        let error = cdt_core::Error::CoordinateOutOfRange { index: None, point };
        return Err(Error::new(error).in_file(file.name()));
    }
    let segments =
        file.model().edges_and_sides().into_iter().map(|ends| ends.map(|end| points[end]));
    Ok(segments.filter(|[a, b]| a != b).collect())
}

fn of_raster(raster: &Raster, max_error: f64, walls: &[[Point; 2]]) -> Made {
    let ([columns, _], transform) = (raster.size(), raster.transform());
    match raster.cells() {
        Cells::Singles(all) => {
            Tin::of_grid(&Grid::new(all, columns)?.placed(transform)?, max_error, walls)
        }
        Cells::Doubles(all) => {
            Tin::of_grid(&Grid::new(all, columns)?.placed(transform)?, max_error, walls)
        }
    }
}

fn of_points(
    file: &Document,
    max_error: f64,
    walls: &[[Point; 2]],
    findings: &mut Vec<Notice>,
) -> Result<Made> {
    let model = file.model();
    let heights = model.table(Property::Height).map_or(&[][..], Table::values);
    let samples =
        model.points().iter().zip(heights).map(|(&at, &z)| (Point::flushed(at), height::known(z)));
    let mut samples = Vec::from_iter(samples.filter(|it| !it.1.is_nan()));
    if samples.is_empty() {
        let words = "it is no raster, and none of its points has a height";
        let error = ErrorKind::Invalid
            .error(words, [])
            .and("; {} names a table's column of those", [Item::Setting(Setting::Z)]);
        return Err(error.in_file(file.name()));
    }
    findings.extend(Skipped.of_any(
        "skipped {} with no height",
        model.points().len() - samples.len(),
        "point",
    ));
    let words = "took its vertices as the points, and ignored its {}";
    findings.extend(Skipped.of_any(words, model.edges_and_sides().len(), "edge"));

    // Of heights at one place the least counts, in whatever order they come, as for soundings.
    let key = |&(point, z): &(Point, f64)| [point.x, point.y, z];
    samples.sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).expect("none is NaN"));
    let spreads =
        samples.chunk_by(|a, b| a.0 == b.0).map(|all| (all[all.len() - 1].1 - all[0].1, all[0].0));
    let spreads = Vec::from_iter(spreads.filter(|it| it.0 > 0.0));
    if let Some(&(spread, place)) = spreads.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
        let words = "took the least height at {} with several; they differ by up to {}, at {}";
        let spread = Item::Text(crate::assemble::three_digits(spread));
        findings.push(RepeatedPoints.notice(
            words,
            [Item::Count(spreads.len(), "place"), spread, Item::Place(place.into())],
        ));
    }
    samples.dedup_by_key(|it| it.0);
    let (points, heights): (Vec<_>, Vec<_>) = samples.into_iter().unzip();
    Ok(Tin::of_points(&points, &heights, max_error, walls))
}

/// Counts the segments that have an end outside the data.
fn cut_notice(tin: &Tin, segments: &[[Point; 2]]) -> Option<Notice> {
    let mut kept = Vec::from_iter(tin.walls().as_flattened().iter().map(|&end| tin.points()[end]));
    kept.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    // An end that was within rounding of a centre has been put there.
    let hair =
        1e-12 * tin.points().iter().fold(0.0_f64, |most, it| most.max(it.x.abs()).max(it.y.abs()));
    let is_lost = |end: &Point| {
        let beside = kept[kept.partition_point(|it| it.x < end.x - hair)..].iter();
        kept.get(kept.partition_point(|it| it < end)) != Some(end)
            && !beside.take_while(|it| it.x <= end.x + hair).any(|it| (it.y - end.y).abs() <= hair)
    };
    let count = segments.iter().filter(|ends| ends.iter().any(is_lost)).count();
    LeftOut.of_any("left out what lies beyond the data, of {}", count, "edge")
}

fn lone_notice(tin: &Tin) -> Option<Notice> {
    let mut is_lone = vec![true; tin.points().len()];
    tin.triangles().as_flattened().iter().for_each(|&corner| is_lone[corner] = false);
    let first = tin.points()[is_lone.iter().position(|&it| it)?];
    let count = Item::Count(is_lone.iter().filter(|&&it| it).count(), "cell");
    let words = "kept {} as vertices of no triangle, since the data there is one cell wide; the first is at {}";
    Some(LeftOut.notice(words, [count, Item::Place(first.into())]))
}
