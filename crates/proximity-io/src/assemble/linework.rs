//! The barriers of some files as lines and polygons, whatever the sites.

use super::input::project;
use super::options::GraphOptions;
use super::rings::{self, Sweep};
use super::snapping::{Snapping, check_tolerance};
use crate::{Document, Error, ErrorKind, Notice, Result};
use cdt_core::Point;
use proximity_formats::message::{Item, Setting};
use proximity_globe::Projection;
use proximity_globe::flat_map::Junctions;

/// Longitudes that are so far apart are at the two edges of a map.
const WHOLE_WIDTH: f64 = 359.99;

/// Polygons that share lines could stand for far more sides than a file holds.
pub(crate) fn most_sides(edges: usize) -> usize {
    10_000_000 + 16 * edges
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Linework {
    pub(crate) corners: Vec<[f64; 2]>,
    pub(crate) lines: Vec<[usize; 2]>,
    /// The rings of each. What an odd number of them go round is inside.
    pub(crate) polygons: Vec<Vec<Vec<usize>>>,
    /// Whether sides go the short way round the globe.
    is_in_degrees: bool,
}

/// Where a point is among polygons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Outside,
    Shore,
    Inside,
}

impl Linework {
    /// The faces of a mesh are polygons only if a side of those is to be kept to.
    pub(crate) fn of<'a>(
        files: impl IntoIterator<Item = &'a Document>,
        options: &GraphOptions,
    ) -> Result<Self> {
        let mut all = Self { is_in_degrees: options.is_projected, ..Self::default() };
        files
            .into_iter()
            .try_for_each(|file| all.append(file, options).map_err(|it| it.in_file(file.name())))?;
        Ok(all)
    }

    fn append(&mut self, file: &Document, options: &GraphOptions) -> Result<()> {
        let (model, runs) = (file.model(), file.polygons().iter().flat_map(|it| &it.sides));
        let (edges, limit) = (model.edges_and_sides(), most_sides(model.edges().len()));
        if runs.clone().map(|run| run.len()).sum::<usize>() > limit {
            return Err(ErrorKind::Limit
                .error("the polygons pass the limit of {}", [Item::Count(limit, "side")]));
        }
        let mut numbers = vec![usize::MAX; model.points().len()];
        let gaps = file.polygons().iter().flat_map(|it| &it.gaps);
        for &vertex in edges.iter().chain(gaps).flatten().chain(model.faces().iter().flatten()) {
            if numbers[vertex] == usize::MAX {
                let [x, y, _] = project(model, vertex, options.plane);
                numbers[vertex] = self.corners.len();
                self.corners.push(Point::flushed([x, y]).into());
            }
        }
        let renumber = |ends: &[usize; 2]| ends.map(|end| numbers[end]);
        let has_faces = options.stay.is_some();
        let mut is_line = vec![true; if has_faces { model.edges().len() } else { edges.len() }];
        runs.for_each(|run| is_line[run.clone()].fill(false));
        self.lines.extend(edges.iter().zip(is_line).filter(|it| it.1).map(|it| renumber(it.0)));
        for polygon in file.polygons() {
            let sides =
                polygon.sides.iter().flat_map(|run| &edges[run.clone()]).chain(&polygon.gaps);
            self.polygons.push(rings::traced(&Vec::from_iter(sides.map(renumber))));
        }
        let faces = model.faces().iter().filter(|_| has_faces);
        self.polygons.extend(faces.map(|face| vec![face.iter().map(|&it| numbers[it]).collect()]));
        Ok(())
    }

    /// Snaps the lines and the rings, if the options say so. Returns a notice of what moved.
    pub(crate) fn snap(&mut self, options: &GraphOptions) -> Result<Option<Notice>> {
        let Some(tolerance) = options.snap else { return Ok(None) };
        check_tolerance(options.snap)?;
        let words = "no hemisphere holds the barriers, so there is no plane for {} to work in";
        let refuse = |_| ErrorKind::CoordinateSystems.error(words, [Item::Setting(Setting::Snap)]);
        let (projection, points) = self
            .is_in_degrees
            .then(|| Projection::about(&self.corners))
            .transpose()
            .map_err(refuse)?
            .unzip();
        let points =
            points.map_or(self.corners.clone(), |all| all.into_iter().map(Into::into).collect());
        let position =
            |point: Point| projection.as_ref().map_or(point.into(), |it| it.position(point));
        let sides = self.polygons.iter().flatten().flat_map(|ring| rings::sides(ring));
        let edges = Vec::from_iter(self.lines.iter().copied().chain(sides));
        let snapping = Snapping::new(&points, &edges, tolerance).map_err(Error::new)?;
        self.corners
            .extend(snapping.points()[points.len()..].iter().map(|&it| position(it.into())));
        let mut next = self.lines.len();
        self.lines = (0..next).flat_map(|line| snapping.pieces(line)).collect();
        for ring in self.polygons.iter_mut().flatten() {
            next += ring.len();
            *ring = (next - ring.len()..next)
                .flat_map(|it| snapping.pieces(it))
                .map(|it| it[0])
                .collect();
        }
        self.polygons.iter_mut().for_each(|rings| rings.retain(|ring| !ring.is_empty()));
        (0..points.len())
            .for_each(|corner| self.corners[corner] = self.corners[snapping.target(corner)]);
        Ok(snapping.notice(position))
    }

    /// The polygons alone, with each corner projected.
    pub(crate) fn in_plane(&self, project: impl Fn(&[f64; 2]) -> [f64; 2]) -> Self {
        Self {
            corners: self.corners.iter().map(project).collect(),
            polygons: self.polygons.clone(),
            ..Self::default()
        }
    }

    /// Adds a corner every degree to each edge that is drawn right across the flat map, as a parallel is. On the globe its
    /// ends are one point. It must be a line by itself or the side of a box, since any other only steps over the cut.
    pub(crate) fn lay_parallels(&mut self) {
        let mut uses = vec![0_u8; self.corners.len()];
        self.lines.iter().flatten().for_each(|&end| uses[end] = uses[end].saturating_add(1));
        let corners = &mut self.corners;
        let spans = |[a, b]: [[f64; 2]; 2]| {
            (a[0] - b[0]).abs() >= WHOLE_WIDTH && a[1].abs().min(b[1].abs()) < 89.998
        };
        let lay = |corners: &mut Vec<[f64; 2]>, [a, b]: [[f64; 2]; 2]| {
            corners.extend((1..360).map(|step| {
                [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * f64::from(step) / 360.0)
            }));
            corners.len() - 359..corners.len()
        };
        for line @ [from, to] in std::mem::take(&mut self.lines) {
            let ends = line.map(|end| corners[end]);
            let stops = if spans(ends) && uses[from] == 1 && uses[to] == 1 {
                lay(corners, ends)
            } else {
                0..0
            };
            self.lines.extend(
                [from]
                    .into_iter()
                    .chain(stops.clone())
                    .zip(stops.chain([to]))
                    .map(<[usize; 2]>::from),
            );
        }
        for ring in self.polygons.iter_mut().flatten() {
            for at in (0..ring.len()).rev() {
                let [before, a, b, after] =
                    [ring.len() - 1, 0, 1, 2].map(|step| corners[ring[(at + step) % ring.len()]]);
                let is_box = (before[0] - a[0]).abs().max((after[0] - b[0]).abs()) < 0.004
                    && (before[1] - a[1]) * (after[1] - b[1]) > 0.0;
                if spans([a, b]) && is_box {
                    ring.splice(at + 1..at + 1, lay(corners, [a, b]));
                }
            }
        }
    }

    /// An edge that spans over half of the flat map, and is too long to be meant as a step over the cut.
    pub(crate) fn doubtful_edge(&self) -> Option<[[f64; 2]; 2]> {
        let sides = self.polygons.iter().flatten().flat_map(|ring| rings::sides(ring));
        let mut edges =
            self.lines.iter().copied().chain(sides).map(|ends| ends.map(|end| self.corners[end]));
        edges.find(|[a, b]| {
            (180.0..300.0).contains(&(a[0] - b[0]).abs()) && a[1].abs().max(b[1].abs()) < 89.998
        })
    }

    /// Leads each edge through the corners that are on it on the flat map, which the globe would put beside it.
    pub(crate) fn join(&mut self) -> std::result::Result<(), cdt_core::Error> {
        let sides = self.polygons.iter().flatten().flat_map(|ring| rings::sides(ring));
        let junctions = Junctions::new(
            &self.corners,
            &Vec::from_iter(self.lines.iter().copied().chain(sides)),
        )?;
        self.lines = self.lines.iter().flat_map(|&line| junctions.cut(line)).collect();
        let corners = &self.corners;
        for ring in self.polygons.iter_mut().flatten() {
            let mut led = Vec::with_capacity(ring.len());
            for side @ [from, to] in rings::sides(ring) {
                led.push(from);
                let first = led.len();
                // The map's two edges are one meridian, but a ring that jumped between them would seem to go round the globe.
                let is_on_own_edge = |&stop: &usize| {
                    side.iter().any(|&end| (corners[end][0] - corners[stop][0]).abs() < WHOLE_WIDTH)
                };
                led.extend(
                    junctions.cut(side).skip(1).map(|piece| piece[0]).filter(is_on_own_edge),
                );
                if to < from {
                    led[first..].reverse();
                }
            }
            *ring = led;
        }
        Ok(())
    }

    /// The polygons with one outline each, which comes first. Holes go with the first outline of their polygon,
    /// since only their count matters.
    pub(crate) fn outlines(&self) -> Vec<Vec<Vec<usize>>> {
        let mut all = Vec::new();
        for rings in &self.polygons {
            let mut is_hole = vec![false; rings.len()];
            if rings.len() > 1 {
                let marks =
                    Vec::from_iter(rings.iter().map(|ring| rings::mark(ring, &self.corners)));
                let sweep = Sweep::new(&marks, self.is_in_degrees, 0.0);
                for (number, ring) in rings.iter().enumerate() {
                    sweep.cross(
                        ring,
                        &self.corners,
                        |other| is_hole[other] ^= other != number,
                        |_| (),
                    );
                }
            }
            let (first, own) = (all.len(), |wanted: bool| {
                rings.iter().zip(&is_hole).filter(move |it| *it.1 == wanted)
            });
            all.extend(own(false).map(|it| vec![it.0.clone()]));
            all.get_mut(first)
                .into_iter()
                .for_each(|polygon| polygon.extend(own(true).map(|it| it.0.clone())));
        }
        all
    }

    /// Where each of some points is on the flat map. One within a `tolerance` of a side is on the shore.
    pub(crate) fn sides_of(&self, points: &[[f64; 2]], tolerance: f64) -> Vec<Side> {
        let sweep = Sweep::new(points, self.is_in_degrees, tolerance);
        let (mut sides, mut is_in, mut crossed) =
            (vec![Side::Outside; points.len()], vec![false; points.len()], Vec::new());
        let mut on_shore = Vec::new();
        for polygon in &self.polygons {
            for ring in polygon {
                let cross = |point: usize| {
                    is_in[point] ^= true;
                    crossed.extend(is_in[point].then_some(point));
                };
                sweep.cross(ring, &self.corners, cross, |point| on_shore.push(point));
            }
            for point in crossed.drain(..).filter(|&point| std::mem::take(&mut is_in[point])) {
                sides[point] = Side::Inside;
            }
        }
        on_shore.into_iter().for_each(|point| sides[point] = Side::Shore);
        sides
    }
}
