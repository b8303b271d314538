//! Turns the user's sources of sizes into one field, in the plane of the mesh.

use super::ground::Ground;
use super::plan::{MeshPlan, SizeSource};
use crate::assemble::{project, rings};
use crate::memory::Cost;
use crate::message::{Item, quoted};
use crate::{Document, ErrorKind, MeshError, PlaneGraph};
use cdt_core::Point;
use cdt_refine::Sizes;
use proximity_formats::Raster;

type Result<T> = std::result::Result<T, MeshError>;

/// A raster is passed over in blocks of so many cells each way, where it is too far off to matter.
const BLOCK: usize = 32;

const CELL: Cost = Cost::of("cell", 300);

/// None if nothing asks for a size.
pub(super) fn field(
    ground: &Ground<'_>,
    plan: &MeshPlan,
    max_vertices: usize,
) -> Result<Option<Sizes>> {
    let (graph, grade) = (&*ground.graph, plan.grade.unwrap_or(Sizes::GRADE));
    let mut sizes = Sizes::new(grade)?;
    // The field drops each source that asks for no less than these.
    let mut most = 2.0 * graph.extent();
    for source in &plan.sizes {
        if let SizeSource::Everywhere(size) = *source {
            sizes.add_everywhere(size)?;
            most = most.min(size);
        }
    }
    let plane = ground.plane;
    for source in &plan.sizes {
        match source {
            SizeSource::Everywhere(_) => {}
            SizeSource::Outline(size) => {
                let shore = ground.outline().filter(|&side| !ground.is_open(side));
                shore
                    .map(|side| graph.cdt.mesh().segment(side))
                    .try_for_each(|it| sizes.add_line(&it, *size))?;
            }
            SizeSource::At(file, size) => {
                Features { graph, file, plane }.add_all(&mut sizes, *size)?
            }
            SizeSource::Field(file, name) => {
                Features { graph, file, plane }.add_each(&mut sizes, name)?
            }
            SizeSource::Raster(raster) => add_cells(&mut sizes, graph, raster, [most, grade])?,
            SizeSource::Function(function) => {
                let at = |points: &[Point]| {
                    function(&Vec::from_iter(points.iter().map(|&it| graph.unprojected(it))))
                };
                sizes.add_function(
                    &graph.cdt,
                    &ground.inside.regions,
                    Cost::VERTEX.room(max_vertices),
                    at,
                )?;
            }
        }
    }
    Ok((!plan.sizes.is_empty()).then_some(sizes))
}

/// A file whose points, lines and polygons ask for sizes.
struct Features<'a> {
    graph: &'a PlaneGraph,
    file: &'a Document,
    plane: crate::Plane,
}

impl Features<'_> {
    fn points(&self, vertices: &[usize]) -> Vec<Point> {
        let place = |&vertex: &usize| {
            let [x, y, _] = project(self.file.model(), vertex, self.plane);
            self.graph.in_plane([x, y])
        };
        vertices.iter().filter_map(place).collect()
    }

    fn add_all(&self, sizes: &mut Sizes, size: f64) -> Result<()> {
        let (model, mut is_alone) =
            (self.file.model(), vec![true; self.file.model().points().len()]);
        if model.points().is_empty() {
            return Err(ErrorKind::Invalid
                .error("it has nothing to ask for a size on", [])
                .in_file(self.file.name())
                .into());
        }
        for edge in model.edges() {
            sizes.add_line(&self.points(edge), size)?;
            edge.iter().for_each(|&end| is_alone[end] = false);
        }
        model.faces().iter().try_for_each(|face| sizes.add_polygon(&[self.points(face)], size))?;
        let mut alone = (0..is_alone.len()).filter(|&vertex| is_alone[vertex]);
        alone.try_for_each(|vertex| sizes.add_line(&self.points(&[vertex]), size))?;
        self.add_polygons(sizes, |_| Some(size))
    }

    /// The ids are the sizes. A feature that has none asks for nothing.
    fn add_each(&self, sizes: &mut Sizes, field: &str) -> Result<()> {
        let size_of = |id: &Option<String>| {
            let Some(text) = id.as_deref().map(str::trim).filter(|it| !it.is_empty()) else {
                return Ok(None);
            };
            let is_grouped = |(high, low): (&str, &str)| {
                (1..=3).contains(&high.len()) && !high.starts_with('0') && low.len() == 3
            };
            if text.split_once(',').is_some_and(is_grouped) {
                let words = "a feature's {} is {}, whose comma may mark decimals or thousands; write a point, or no mark";
                let items = [quoted(field), quoted(text)].map(Item::Text);
                return Err(ErrorKind::Invalid.error(words, items).in_file(self.file.name()));
            }
            let size = text
                .replacen(',', ".", 1)
                .parse()
                .ok()
                .filter(|&it: &f64| it > 0.0 && it.is_finite());
            let words = "a feature's {} is {}, but a size must be a number above 0";
            let refusal =
                || ErrorKind::Invalid.error(words, [quoted(field), quoted(text)].map(Item::Text));
            size.map(Some).ok_or_else(|| refusal().in_file(self.file.name()))
        };
        let (edges, mut of_features) = (self.file.model().edges_and_sides(), Vec::new());
        for feature in self.file.features() {
            let Some(size) = size_of(&feature.id)? else { continue };
            of_features.push((feature.position, size));
            let mut own = feature.edges.iter().flat_map(|run| &edges[run.clone()]);
            own.try_for_each(|edge| sizes.add_line(&self.points(edge), size))?;
        }
        for row in self.file.point_rows() {
            if let Some((size, vertex)) = size_of(&row.id)?.zip(row.vertex) {
                sizes.add_line(&self.points(&[vertex]), size)?;
            }
        }
        self.add_polygons(sizes, |feature| {
            of_features.binary_search_by_key(&feature, |it| it.0).ok().map(|at| of_features[at].1)
        })
    }

    fn add_polygons(
        &self,
        sizes: &mut Sizes,
        size_of: impl Fn(usize) -> Option<f64>,
    ) -> Result<()> {
        let edges = self.file.model().edges();
        for polygon in self.file.polygons() {
            let Some(size) = size_of(polygon.feature) else { continue };
            let sides =
                polygon.sides.iter().flat_map(|run| &edges[run.clone()]).chain(&polygon.gaps);
            let rings = rings::traced(&Vec::from_iter(sides.copied()));
            sizes.add_polygon(&Vec::from_iter(rings.iter().map(|ring| self.points(ring))), size)?;
        }
        Ok(())
    }
}

/// A size that has grown to `most` before it reaches the mesh asks for nothing.
fn add_cells(
    sizes: &mut Sizes,
    graph: &PlaneGraph,
    raster: &Raster,
    [most, grade]: [f64; 2],
) -> Result<()> {
    let ([width, height], [min, max], name) =
        (raster.size(), graph.bounds(), raster.document().name());
    let corners = |[left, right]: [usize; 2], [top, bottom]: [usize; 2]| {
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        let [a, b, c, d] = corners.map(|it| graph.in_plane(raster.place(it.map(|c| c as f64))));
        Some([a?, b?, c?, d?])
    };
    let (mut runs, mut has_data) = (Vec::new(), false);
    for (top, left) in (0..height)
        .step_by(BLOCK)
        .flat_map(|top| (0..width).step_by(BLOCK).map(move |it| (top, it)))
    {
        cdt_core::progress::report("sizing", top, Some(height));
        let (right, bottom) = (width.min(left + BLOCK), height.min(top + BLOCK));
        let gap = corners([left, right], [top, bottom]).map_or(0.0, |[a, b, c, d]| {
            let to_mesh =
                a.squared_distance(Point::new(a.x.clamp(min.x, max.x), a.y.clamp(min.y, max.y)));
            let across = [b, c, d].iter().fold(0.0, |most, &it| a.squared_distance(it).max(most));
            (to_mesh.sqrt() - 1.5 * across.sqrt()).max(0.0)
        });
        for row in top..bottom {
            let cells =
                Vec::from_iter((left..right).map(|column| (column, raster.cell([column, row]))));
            for run in cells.chunk_by(|a, b| a.1 == b.1) {
                let (column, Some(size)) = run[0] else { continue };
                if size <= 0.0 {
                    let place = Item::Place(raster.place([column, row].map(|it| it as f64 + 0.5)));
                    let words = "the size in the cell at {} is {}, but must be above 0";
                    return Err(ErrorKind::Invalid
                        .error(words, [place, Item::text(size)])
                        .in_file(name)
                        .into());
                }
                has_data = true;
                runs.extend((size + grade * gap < most).then_some((
                    [column, column + run.len()],
                    row,
                    size,
                )));
            }
        }
    }
    if !has_data {
        return Err(ErrorKind::Invalid.error("no cell has data", []).in_file(name).into());
    }
    CELL.ask(runs.len()).map_err(|it| it.in_file(name))?;
    for (count, (columns, row, size)) in runs.into_iter().enumerate() {
        cdt_core::progress::step("sizing", count, None);
        if let Some([a, b, c, d]) = corners(columns, [row, row + 1]) {
            [[a, b, c], [a, c, d]].iter().try_for_each(|half| sizes.add_polygon(&[half], size))?;
        }
    }
    Ok(())
}
