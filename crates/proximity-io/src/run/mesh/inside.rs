//! Which triangles are inside, and in which region, by what the files hold.

use super::carrying::undo_stretching;
use crate::NoticeKind::{Hull, NoInside};
use crate::assemble::File;
use crate::run::sum;
use crate::{Document, Error, ErrorKind, Notice, PlaneGraph, Result};
use cdt_core::{Point, Regions};
use proximity_formats::message::{Item, Setting};
use proximity_model::{Faces, Property, Table};
use std::ops::Range;

pub(super) struct Inside {
    /// Each triangle's row of `table`.
    pub(super) regions: Regions,
    /// The attributes of each region, its number first.
    pub(super) table: Table,
    /// The regions that have a greatest area of their own.
    pub(super) areas: Vec<(usize, f64)>,
    /// In the plane.
    area: f64,
    /// A point in each hole that has room for one.
    pub(super) holes: Vec<Option<Point>>,
    /// Why the inside is not that of the polygons or the edges, if it is not.
    pub(super) notice: Option<Notice>,
}

impl Inside {
    /// The first file that encloses anything decides. The others' edges are only kept, unless it
    /// takes them all to enclose anything.
    pub(super) fn of(graph: &PlaneGraph) -> Result<Self> {
        refuse_flat(graph)?;
        for (document, file) in graph.input.files() {
            let inside = match by_shapes(graph, document, file)? {
                Some(inside) => inside,
                None => by_seeds(graph, document, file.edges.clone())?,
            };
            if inside.area > 0.0 {
                return Ok(inside);
            } else if document.model().table(Property::Holes).is_some() {
                let cause = "there is nothing to mesh: every part holds the seed of a hole";
                return Err(ErrorKind::NoInside.error(cause, []).in_file(document.name()));
            }
        }
        let mut together = by_seeds(graph, &graph.input.sites, 0..usize::MAX)?;
        if together.area > 0.0 {
            if graph.input.files().any(|it| !it.0.polygons().is_empty()) {
                let words = "by the even-odd rule the polygons hold nothing, so the mesh fills what the edges enclose";
                together.notice = Some(NoInside.notice(words, []));
            }
            return Ok(together);
        }
        let mut hull = Self::hull(graph)?;
        hull.notice = Some(match graph.edge_count() {
            0 => Hull.notice("there are no edges, so the mesh fills the convex hull", []),
            _ => {
                NoInside.notice("the edges enclose nothing, so the mesh fills the convex hull", [])
            }
        });
        Ok(hull)
    }

    pub(super) fn hull(graph: &PlaneGraph) -> Result<Self> {
        refuse_flat(graph)?;
        Ok(Self::new(graph, Regions::new(&graph.cdt, |_| Some(0)), Table::column(vec![1.0])))
    }

    /// The same regions, on another graph.
    pub(super) fn with_regions(self, graph: &PlaneGraph, regions: Regions) -> Self {
        Self { areas: self.areas, ..Self::new(graph, regions, self.table) }
    }

    fn new(graph: &PlaneGraph, regions: Regions, table: Table) -> Self {
        let (area, holes) = (regions.area(&graph.cdt), regions.holes(&graph.cdt));
        Self { regions, table, areas: Vec::new(), area, holes, notice: None }
    }

    pub(super) fn reported_area(&self, graph: &PlaneGraph) -> f64 {
        if graph.projection.is_none() {
            return self.area;
        }
        let mesh = graph.cdt.mesh();
        let inside = mesh.faces().filter(|&face| self.regions.get(face).is_some());
        let corners =
            inside.map(|face| mesh.corners(face).map(|it| graph.position(mesh.index(it))));
        sum(corners
            .map(|it| proximity_globe::triangle_area(it).expect("the positions are degrees"))
            .collect())
    }
}

fn refuse_flat(graph: &PlaneGraph) -> Result<()> {
    if graph.cdt.triangles().next().is_some() {
        return Ok(());
    }
    let mut error = ErrorKind::NoInside
        .error("there is nothing to mesh: it takes three points that are not on one line", []);
    if graph.has_moved() {
        error = error.and(", and {} has left no such three", [Item::Setting(Setting::Snap)]);
    }
    Err(error.in_file(graph.input.sites.name()))
}

/// The polygons and the faces, unless the file has neither.
fn by_shapes(graph: &PlaneGraph, document: &Document, file: &File) -> Result<Option<Inside>> {
    let (model, polygons) = (document.model(), document.polygons());
    if polygons.is_empty() && model.faces().is_empty() {
        return Ok(None);
    }
    let edges = &graph.edges()[file.edges.clone()];
    let limit = crate::assemble::most_sides(edges.len());
    let runs = || polygons.iter().flat_map(|it| &it.sides);
    let pieces = runs().flat_map(|run| &edges[run.clone()]).flat_map(|&it| graph.overlaps.cut(it));
    if runs().map(|run| run.len()).sum::<usize>() > limit
        || !graph.overlaps.is_empty() && pieces.take(limit + 1).count() > limit
    {
        let error = ErrorKind::Limit
            .error("the polygons pass the limit of {}", [Item::Count(limit, "side")]);
        return Err(error.in_file(document.name()));
    }
    let of_polygons = polygons.iter().map(|polygon| {
        let sides = polygon.sides.iter().flat_map(|run| &edges[run.clone()]).copied();
        Vec::from_iter(sides.chain(polygon.gaps.iter().map(|gap| gap.map(|end| file.point(end)))))
    });
    let of_faces = model.faces().iter().map(|face| {
        Vec::from_iter(Faces::sides(face).map(|side| side.map(|corner| file.point(corner))))
    });
    let as_built = |sides: Vec<_>| sides.into_iter().flat_map(|side| graph.constraints(side));
    let mut regions = Regions::by_polygons(&graph.cdt, of_polygons.chain(of_faces).map(as_built))
        .map_err(|error| Error::new(error).in_file(document.name()))?;
    if graph.has_moved() {
        undo_stretching(graph, &mut regions, || {
            let old = graph.unsnapped()?;
            let regions = by_shapes(&old, document, file).ok()??.regions;
            Some((old, regions))
        });
    }
    let table = model.table(Property::FaceAttributes).filter(|_| polygons.is_empty()).cloned();
    let numbers = polygons
        .iter()
        .map(|it| it.feature)
        .chain((0..model.faces().len()).map(|it| document.material(it)));
    let table = table.unwrap_or_else(|| Table::column(numbers.map(|it| (it + 1) as f64).collect()));
    Ok(Some(Inside::new(graph, regions, table)))
}

fn by_seeds(graph: &PlaneGraph, document: &Document, outline: Range<usize>) -> Result<Inside> {
    let tables = [Property::Holes, Property::Regions].map(|it| document.model().table(it));
    let [(holes, hole_places), (seeds, seed_places)] =
        graph.moved_seeds(tables).map(|all| all.into_iter().unzip::<_, _, Vec<_>, Vec<_>>());
    let refuse = |seed: usize, fault: &str| {
        let (kind, row) = holes
            .get(seed)
            .map_or_else(|| ("region", seeds[seed - holes.len()]), |row| ("hole", row));
        ErrorKind::Invalid.error(
            "the {} seed at {} is {}",
            [Item::text(kind), Item::Place([row[0], row[1]]), Item::text(fault)],
        )
    };
    if let Some(seed) = seeds.iter().position(|seed| !seed[2].is_finite()) {
        let cause =
            refuse(holes.len() + seed, "of a region whose attribute is not a finite number");
        return Err(cause.in_file(document.name()));
    }
    let regions = Regions::by_seeds(
        &graph.cdt,
        |edge| outline.contains(&graph.source(edge)),
        &hole_places,
        &seed_places,
    );
    let regions = regions.map_err(|error| {
        let cause = match error {
            cdt_core::Error::SeedOutside(seed) => {
                refuse(seed, "outside the outline: no edges enclose it")
            }
            cdt_core::Error::SeedOnWall(seed) => {
                refuse(seed, "on an edge, so it is in no one part")
            }
            other => Error::new(other),
        };
        cause.in_file(document.name())
    })?;
    let numbers = [1.0].into_iter().chain(seeds.iter().map(|seed| seed[2]));
    // As in Triangle, an area that is not above 0 is no bound.
    let areas = (1..).zip(seeds.iter().map(|seed| seed[seed.len() - 1])).filter(|it| it.1 > 0.0);
    Ok(Inside {
        areas: areas.collect(),
        ..Inside::new(graph, regions, Table::column(numbers.collect()))
    })
}
