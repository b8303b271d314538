//! Which triangles are inside, and in which region, by what the files hold.

use super::super::PlaneGraph;
use super::super::input::File;
use crate::{Document, Error, Result, sum};
use cdt_refine::Regions;
use cdt_refine::cdt_core::predicates::{Side, side, twice_area};
use cdt_refine::cdt_core::{self, FaceId, Mesh, Point, UnionFind};
use proximity_model::{Faces, Property, Table};
use std::collections::BTreeMap;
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
    pub(super) holes: Vec<Option<[f64; 2]>>,
    pub(super) notices: Vec<String>,
}

impl Inside {
    /// The first file that encloses anything decides. The others' edges are only kept, unless it
    /// takes them all to enclose anything.
    pub(super) fn of(graph: &PlaneGraph) -> Result<Self> {
        let refuse = |cause| Error::new(cause).in_file(graph.sites.name());
        if graph.cdt.triangles().next().is_none() {
            return Err(refuse(
                "there is nothing to mesh: it takes three points that are not on one line",
            ));
        }
        for (document, file) in graph.files() {
            let inside = match by_shapes(graph, document, file)? {
                Some(inside) => inside,
                None => by_seeds(graph, document, file.edges.clone())?,
            };
            if inside.area > 0.0 {
                return Ok(inside);
            } else if document.model().table(Property::Holes).is_some() {
                let cause = "there is nothing to mesh: every part holds the seed of a hole";
                return Err(Error::new(cause).in_file(document.name()));
            }
        }
        let mut together = by_seeds(graph, &graph.sites, 0..usize::MAX)?;
        if together.area > 0.0 {
            if graph.files().any(|it| !it.0.polygons().is_empty()) {
                together.notices.push("by the even-odd rule the polygons hold nothing, so the mesh fills what the edges enclose".into());
            }
            return Ok(together);
        }
        let mut hull =
            Self::new(graph, Regions::new(&graph.cdt, |_| Some(0)), Table::column(vec![1.0]));
        let cause = if graph.edge_count() == 0 {
            "there are no edges"
        } else {
            "the edges enclose nothing"
        };
        hull.notices.push(format!("{cause}, so the mesh fills the convex hull"));
        Ok(hull)
    }

    fn new(graph: &PlaneGraph, regions: Regions, table: Table) -> Self {
        let mesh = graph.cdt.mesh();
        let inside = mesh.faces().filter(|&face| regions.get(face).is_some());
        let (area, holes) =
            (sum(inside.map(|face| area(mesh, face)).collect()), holes(mesh, &regions));
        Self { regions, table, areas: Vec::new(), area, holes, notices: Vec::new() }
    }

    pub(super) fn reported_area(&self, graph: &PlaneGraph) -> f64 {
        let (Some(globe), mesh) = (&graph.globe, graph.cdt.mesh()) else { return self.area };
        let inside = mesh.faces().filter(|&face| self.regions.get(face).is_some());
        sum(inside
            .map(|face| globe.area(mesh.corners(face).map(|it| graph.position(mesh.index(it)))))
            .collect())
    }
}

/// The sides of polygons that are no edge of their file.
pub(super) fn gaps(graph: &PlaneGraph) -> Vec<[usize; 2]> {
    let gaps = graph.files().flat_map(|(document, file)| {
        document.polygons().iter().flat_map(|it| &it.gaps).map(|gap| gap.map(|end| file.point(end)))
    });
    gaps.filter(|&[a, b]| graph.distinct(a) != graph.distinct(b)).collect()
}

/// The polygons and the faces, unless the file has neither.
fn by_shapes(graph: &PlaneGraph, document: &Document, file: &File) -> Result<Option<Inside>> {
    let (model, polygons) = (document.model(), document.polygons());
    if polygons.is_empty() && model.faces().is_empty() {
        return Ok(None);
    }
    let refuse = |cause: String| Error::new(cause).in_file(document.name());
    let edges = &graph.input.geometry(&graph.sites).1[file.edges.clone()];
    // Polygons that share lines could stand for far more than the file holds.
    let limit = 10_000_000 + 16 * edges.len();
    let runs = || polygons.iter().flat_map(|it| &it.sides);
    let pieces = runs().flat_map(|run| &edges[run.clone()]).flat_map(|&it| graph.overlaps.cut(it));
    if runs().map(|run| run.len()).sum::<usize>() > limit
        || !graph.overlaps.is_empty() && pieces.take(limit + 1).count() > limit
    {
        return Err(refuse(format!("the polygons pass the limit of {limit} sides")));
    }
    let of_polygons = polygons.iter().map(|polygon| {
        let sides = polygon.sides.iter().flat_map(|run| &edges[run.clone()]).copied();
        Vec::from_iter(sides.chain(polygon.gaps.iter().map(|gap| gap.map(|end| file.point(end)))))
    });
    let of_faces = model.faces().iter().map(|face| {
        Vec::from_iter(Faces::sides(face).map(|side| side.map(|corner| file.point(corner))))
    });
    let as_built = |sides: Vec<_>| sides.into_iter().flat_map(|side| graph.constraints(side));
    let regions = Regions::by_polygons(&graph.cdt, of_polygons.chain(of_faces).map(as_built))
        .map_err(|error| refuse(error.to_string()))?;
    let table = model.table(Property::FaceAttributes).filter(|_| polygons.is_empty()).cloned();
    let numbers = polygons
        .iter()
        .map(|it| it.feature)
        .chain((0..model.faces().len()).map(|it| document.material(it)));
    let table = table.unwrap_or_else(|| Table::column(numbers.map(|it| (it + 1) as f64).collect()));
    Ok(Some(Inside::new(graph, regions, table)))
}

fn by_seeds(graph: &PlaneGraph, document: &Document, outline: Range<usize>) -> Result<Inside> {
    let rows = |property| {
        Vec::from_iter(document.model().table(property).into_iter().flat_map(Table::rows))
    };
    let (holes, seeds) = (rows(Property::Holes), rows(Property::Regions));
    let places = |rows: &[&[f64]]| {
        let flushed = |c: f64| if c.abs() < Point::MIN_MAGNITUDE { 0.0 } else { c };
        let place = |seed: [f64; 2]| graph.globe.as_ref().map_or(seed, |globe| globe.point(seed));
        Vec::from_iter(rows.iter().map(|row| Point::from(place([row[0], row[1]]).map(flushed))))
    };
    let refuse = |seed: usize, fault: &str| {
        let (kind, row) = holes
            .get(seed)
            .map_or_else(|| ("region", seeds[seed - holes.len()]), |row| ("hole", row));
        format!("the {kind} seed at {} is {fault}", Point::new(row[0], row[1]))
    };
    if let Some(seed) = seeds.iter().position(|seed| !seed[2].is_finite()) {
        let cause =
            refuse(holes.len() + seed, "of a region whose attribute is not a finite number");
        return Err(Error::new(cause).in_file(document.name()));
    }
    let regions = Regions::by_seeds(
        &graph.cdt,
        |edge| outline.contains(&graph.source(edge)),
        &places(&holes),
        &places(&seeds),
    );
    let regions = regions.map_err(|error| {
        let cause = match error {
            cdt_core::Error::SeedOutside(seed) => {
                refuse(seed, "outside the outline: no edges enclose it")
            }
            cdt_core::Error::SeedOnWall(seed) => {
                refuse(seed, "on an edge, so it is in no one part")
            }
            other => other.to_string(),
        };
        Error::new(cause).in_file(document.name())
    })?;
    let numbers = [1.0].into_iter().chain(seeds.iter().map(|seed| seed[2]));
    // As in Triangle, an area that is not above 0 is no bound.
    let areas = (1..).zip(seeds.iter().map(|seed| seed[seed.len() - 1])).filter(|it| it.1 > 0.0);
    Ok(Inside {
        areas: areas.collect(),
        ..Inside::new(graph, regions, Table::column(numbers.collect()))
    })
}

/// The same whichever corner comes first.
fn area(mesh: &Mesh, face: FaceId) -> f64 {
    let mut corners = mesh.corners(face).map(|corner| mesh.point(corner));
    corners.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    twice_area(corners[0], corners[1], corners[2]).abs() / 2.0
}

/// The centroid of the largest triangle of each hole, unless that is too thin to hold it. Sorted.
fn holes(mesh: &Mesh, regions: &Regions) -> Vec<Option<[f64; 2]>> {
    let outside = || mesh.faces().filter(|&face| regions.get(face).is_none());
    let (beyond_hull, mut parts) = (mesh.face_slots(), UnionFind::new(mesh.face_slots() + 1));
    for (face, side) in outside().flat_map(|face| face.half_edges().map(|side| (face, side))) {
        match mesh.face(mesh.twin(side)) {
            Some(other) if regions.get(other).is_some() => {}
            other => _ = parts.join(face.slot(), other.map_or(beyond_hull, FaceId::slot)),
        }
    }
    let mut largest = BTreeMap::new();
    for face in outside() {
        if parts.find(face.slot()) != parts.find(beyond_hull) {
            let corners = mesh.corners(face).map(|corner| mesh.point(corner).into());
            let found = seed(corners).map(|seed| (area(mesh, face), seed));
            let best = largest.entry(parts.find(face.slot())).or_insert(found);
            *best = if found > *best { found } else { *best };
        }
    }
    let mut seeds = Vec::from_iter(largest.into_values().map(|it| Some(it?.1)));
    seeds.sort_by(|a, b| a.partial_cmp(b).expect("points are finite"));
    seeds
}

/// The centroid of a counter-clockwise triangle, unless that is too thin to hold it.
pub(super) fn seed(corners @ [a, b, c]: [[f64; 2]; 3]) -> Option<[f64; 2]> {
    let centroid = [0, 1].map(|axis| {
        // Sorted, so that it is the same whichever corner comes first.
        let mut terms = corners.map(|corner| corner[axis]);
        terms.sort_by(f64::total_cmp);
        terms.iter().sum::<f64>() / 3.0
    });
    let holds =
        |&[from, to]: &[[f64; 2]; 2]| side(from.into(), to.into(), centroid.into()) == Side::Left;
    [[a, b], [b, c], [c, a]].iter().all(holds).then_some(centroid)
}
