//! Gives a mesh's vertices their heights, from rasters and soundings.

use super::plan::Elevation;
use crate::NoticeKind::Interpolated;
use crate::assemble::project;
use crate::message::Item;
use crate::{Document, Error, ErrorKind, Meshed, PlaneGraph, Result};
use cdt_core::{Cdt, Point, parallel};
use cdt_terrain::Grid;
use cdt_voronoi::{Interpolate, Linear};
use proximity_formats::height::Positive;
use proximity_formats::{Cells, Raster};

/// A point of the plane, its value as it was written, and which way that grows for the modellers' formats.
type Sample = (Point, f64, Positive);

impl Meshed<'_> {
    pub(super) fn drape(&mut self, sources: &[Elevation]) -> Result<()> {
        let (graph, points) = (self.graph, self.plane_points());
        let (mut found, mut samples) = (vec![None; points.len()], Vec::new());
        for source in sources {
            let missing = Vec::from_iter((0..points.len()).filter(|&it| found[it].is_none()));
            let values = match source {
                Elevation::Raster(raster) => {
                    let positions = Vec::from_iter(missing.iter().map(|&it| self.points[it]));
                    let values = match raster.cells() {
                        Cells::Singles(cells) => bilinear(graph, raster, cells, &positions),
                        Cells::Doubles(cells) => bilinear(graph, raster, cells, &positions),
                    };
                    values.map_err(|it| Error::new(it).in_file(raster.document().name()))?
                }
                Elevation::Soundings(file) => {
                    let (cdt, values) = soundings(graph, file, &mut samples)?;
                    let places = Vec::from_iter(missing.iter().map(|&it| points[it]));
                    Linear::new(&cdt).values(&values, &places).map_err(Error::new)?
                }
            };
            let way = source.document().positive_for_modellers();
            missing
                .into_iter()
                .zip(values)
                .for_each(|(at, value)| found[at] = value.map(|it| (it, way)));
        }
        if samples.is_empty() && found.iter().all(Option::is_none) {
            let error =
                ErrorKind::Invalid.error("the raster has no data at any vertex of the mesh", []);
            return Err(error.in_file(sources[0].document().name()));
        }
        let missing = Vec::from_iter((0..points.len()).filter(|&it| found[it].is_none()));
        let mut notice = None;
        if !missing.is_empty() {
            for source in sources {
                if let Elevation::Raster(raster) = source {
                    samples.extend(rim(graph, raster));
                }
            }
            let cdt = Cdt::new(&Vec::from_iter(samples.iter().map(|it| it.0)), &[])
                .map_err(Error::new)?;
            let mut farthest = (0.0, [0.0; 2]);
            for (count, &at) in missing.iter().enumerate() {
                cdt_core::progress::step("interpolating", count, Some(missing.len()));
                let nearest = cdt.nearest(points[at]).map_err(Error::new)?;
                let (point, value, way) = samples[nearest.expect("there is a sample")];
                found[at] = Some((value, way));
                let gap = (point.squared_distance(points[at].into()).sqrt(), self.points[at]);
                farthest = if gap > farthest { gap } else { farthest };
            }
            let words =
                "found no height under {}, and took the nearest; that is up to {} away, at {}";
            let distance = Item::Text(crate::assemble::three_digits(farthest.0));
            notice = Some(Interpolated.notice(
                words,
                [Item::Count(missing.len(), "vertex"), distance, Item::Place(farthest.1)],
            ));
        }
        self.findings.extend(notice);
        // Depths may stay as they were written only if no height is among them.
        let is_mixed = found.iter().flatten().any(|it| it.1 == Positive::Up);
        let as_written = |(z, way): (f64, Positive)| {
            if is_mixed { (way.convert(z), Positive::Up) } else { (z, way) }
        };
        self.values.set_heights(found.into_iter().flatten().map(as_written));
        self.depth_notices = sources.iter().filter_map(|it| it.document().depth_notice()).collect();
        Ok(())
    }
}

fn bilinear<T: Into<f64> + Copy + Sync>(
    graph: &PlaneGraph,
    raster: &Raster,
    cells: &[T],
    positions: &[[f64; 2]],
) -> std::result::Result<Vec<Option<f64>>, cdt_terrain::Error> {
    let grid = Grid::new(cells, raster.size()[0])?.placed(raster.transform())?;
    let height = |at: usize| turns(graph, positions[at]).find_map(|it| grid.height_at(it));
    Ok(parallel::collect(positions.len(), height))
}

/// A position, and on the globe the same with its longitude a turn more and less.
pub(super) fn turns(graph: &PlaneGraph, [x, y]: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    let is_on_globe = graph.projection.is_some() || graph.input.sites.in_degrees() == Some(true);
    [0.0, 360.0, -360.0]
        .into_iter()
        .take(if is_on_globe { 3 } else { 1 })
        .map(move |turn| [x + turn, y])
}

/// The triangulation of a file's points that have heights, and those. Its edges are kept, unless they cross.
fn soundings(
    graph: &PlaneGraph,
    file: &Document,
    all: &mut Vec<Sample>,
) -> Result<(Cdt, Vec<f64>)> {
    let (model, way) = (file.model(), file.positive_for_modellers());
    let sample = |vertex: usize| {
        let [x, y, z] = project(model, vertex, graph.input.options.plane);
        Some((vertex, graph.in_plane([x, y]).filter(|_| !z.is_nan())?, z))
    };
    let mut known = Vec::from_iter((0..model.points().len()).filter_map(sample));
    if known.is_empty() {
        let error = ErrorKind::Invalid.error("none of its points has a height", []);
        return Err(error.in_file(file.name()));
    }
    // Of soundings at one place the least counts, in whatever order they come.
    known.sort_by(|a, b| a.2.total_cmp(&b.2));
    let mut numbers = vec![None; model.points().len()];
    known.iter().zip(0..).for_each(|(it, number)| numbers[it.0] = Some(number));
    let edges =
        model.edges_and_sides().into_iter().filter_map(|[a, b]| Some([numbers[a]?, numbers[b]?]));
    let points = Vec::from_iter(known.iter().map(|it| it.1));
    let cdt = Cdt::new(&points, &Vec::from_iter(edges)).or_else(|_| Cdt::new(&points, &[]));
    all.extend(known.iter().map(|it| (it.1, it.2, way)));
    Ok((
        cdt.map_err(|it| Error::new(it).in_file(file.name()))?,
        known.iter().map(|it| it.2).collect(),
    ))
}

/// The cells with data that have a neighbour with none. One of those is the nearest to any place with none.
fn rim(graph: &PlaneGraph, raster: &Raster) -> impl Iterator<Item = Sample> {
    let [width, height] = raster.size();
    let cells = (0..height).flat_map(move |row| (0..width).map(move |column| [column, row]));
    cells.filter_map(|cell @ [column, row]| {
        cdt_core::progress::step("interpolating", column + row, None);
        let value = raster.cell(cell)?;
        let around = [
            [column.wrapping_sub(1), row],
            [column + 1, row],
            [column, row.wrapping_sub(1)],
            [column, row + 1],
        ];
        around.into_iter().find(|&it| raster.cell(it).is_none())?;
        Some((graph.in_plane(raster.place(cell.map(|it| it as f64 + 0.5)))?, value, Positive::Up))
    })
}
