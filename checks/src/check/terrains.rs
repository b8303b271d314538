//! The promises of a TIN, measured at every sample in exact fractions.

use super::grading::gap;
use super::rational::{Number, Place, area, number, place, rounded, squared_distance, sum};
use super::same;
use anyhow::{Context, Result, ensure};
use cdt_terrain::{Error, Grid, Point, Tin};
use fastrand::Rng;
use num_traits::Signed;
use proximity_constraints::{Kind, essential};
use std::collections::BTreeMap;

type Position = [f64; 2];
type Transform = [[f64; 3]; 2];

/// Hills, with a cliff and a lake, in whole numbers or not.
fn landscape(rng: &mut Rng) -> impl FnMut(Position) -> f64 + use<> {
    let [wave, tilt, cliff, lake] = [0; 4].map(|_| rng.f64());
    let (noise, is_whole, mut rng) = ([0.0, 1.0, 6.0][rng.usize(..3)], rng.bool(), rng.fork());
    move |[x, y]| {
        let hills = 9.0 * (wave * x).sin() * (0.4 * y).cos() + noise * rng.f64();
        let height =
            hills.max(8.0 * lake - 8.0) + if x + tilt * y > 20.0 * cliff { 40.0 } else { 0.0 };
        if is_whole { height.round() } else { height }
    }
}

fn transform(rng: &mut Rng) -> Transform {
    let (sin, cos) = (6.3 * rng.f64()).sin_cos();
    let step = 1.0 / 1200.0;
    [
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
        [[30.0, 0.0, 5e5], [0.0, -30.0, 4e6]],
        [[step, 0.0, -84.41375], [0.0, -step, 36.7329166]],
        [[0.1, 0.0, -0.75], [0.0, -0.7, 2.0]],
        [[cos, -sin, 1000.1], [sin, cos, -3.0]],
        [[0.1, 0.0, 0.0], [0.0, -0.1, 1.0]],
    ][rng.usize(..6)]
}

fn on_map(transform: Transform, [column, row]: Position) -> Position {
    transform.map(|[across, down, start]| start + across * (column + 0.5) + down * (row + 0.5))
}

/// Some go from centre to centre, and some leave the data. Some end a few ulps from a corner, as typed numbers do.
fn walls(rng: &mut Rng, transform: Transform, size: Position) -> Vec<[Point; 2]> {
    let (count, kind) = (rng.usize(..4), rng.u8(..3));
    let mut end = || {
        let cell = size.map(|it| match (kind, (1.4 * rng.f64() - 0.2) * it) {
            (0, c) => c,
            (2, _) if rng.u8(..3) > 0 => f64::from(rng.u8(..2)) * (it - 1.0),
            (_, c) => c.round(),
        });
        let ulps = if kind == 2 { [1, 3, 3000][rng.usize(..3)] } else { 0 };
        let nudged =
            |c: f64| f64::from_bits(c.to_bits().wrapping_add_signed(rng.i64(-ulps..=ulps)));
        Point::from(
            on_map(transform, cell)
                .map(|c| if c == 0.0 && kind == 2 { 1e-17 } else { c })
                .map(nudged),
        )
    };
    (0..count).map(|_| [end(), end()]).collect()
}

fn reversed(walls: &[[Point; 2]]) -> Vec<[Point; 2]> {
    walls.iter().rev().map(|&[a, b]| [b, a]).collect()
}

struct Measured<'a> {
    tin: &'a Tin,
    places: Vec<Place>,
}

impl<'a> Measured<'a> {
    fn new(tin: &'a Tin) -> Self {
        Self { tin, places: tin.points().iter().map(|&it| place(it)).collect() }
    }

    fn area(&self, corners: [usize; 3]) -> Number {
        area(&corners.map(|it| self.places[it].clone()))
    }

    /// The height at a position, by each triangle that holds it.
    fn heights(&self, at: Position) -> Vec<Number> {
        let is_near = |corners: &&[usize; 3]| {
            let points = corners.map(|it| Position::from(self.tin.points()[it]));
            (0..2).all(|i| {
                points.iter().any(|it| it[i] <= at[i]) && points.iter().any(|it| it[i] >= at[i])
            })
        };
        let height = |&corners @ [a, b, c]: &[usize; 3]| {
            let share = |[p, q]: [usize; 2]| {
                area(&[place(at), self.places[p].clone(), self.places[q].clone()])
            };
            let shares = [[b, c], [c, a], [a, b]].map(share);
            let terms = (0..3).map(|i| &shares[i] * number(self.tin.heights()[corners[i]]));
            (!shares.iter().any(Signed::is_negative)).then(|| sum(terms) / self.area(corners))
        };
        self.tin.triangles().iter().filter(is_near).filter_map(height).collect()
    }

    fn vertex_at(&self, at: Position) -> Option<usize> {
        self.tin.points().iter().position(|&it| it == at.into())
    }

    /// Returns how many samples are only vertices of no triangle.
    fn check_errors(&self, samples: &[(Position, f64)], max_error: f64) -> Result<usize> {
        let (mut greatest, mut lone) = (0.0_f64, 0);
        for &(at, height) in samples {
            let own = self.vertex_at(at).map(|it| self.tin.heights()[it]);
            ensure!(own.is_none_or(|own| own == height), "the vertex at {at:?} has another height");
            let found = self.heights(at);
            ensure!(own.is_some() || !found.is_empty(), "the sample at {at:?} is outside");
            lone += usize::from(found.is_empty());
            for error in found.into_iter().map(|it| (it - number(height)).abs()) {
                ensure!(error <= number(max_error), "the error at {at:?} is {}", rounded(&error));
                greatest = greatest.max(rounded(&error));
            }
        }
        let reported = self.tin.greatest_error();
        ensure!(
            (reported - greatest).abs() < 1e-6,
            "the greatest error is {greatest}, not {reported}"
        );
        Ok(lone)
    }

    /// Returns whether any wall is essential.
    fn check_delaunay(&self) -> Result<bool> {
        let mut apexes = BTreeMap::new();
        for &corners @ [a, b, c] in self.tin.triangles() {
            ensure!(
                self.area(corners).is_positive(),
                "triangle {corners:?} is not counter-clockwise"
            );
            for (side, apex) in [([a, b], c), ([b, c], a), ([c, a], b)] {
                ensure!(apexes.insert(side, apex).is_none(), "triangles overlap at {side:?}");
            }
        }
        let is_wall = |[a, b]: [usize; 2]| self.tin.walls().contains(&[a.min(b), a.max(b)]);
        for (&[a, b], &c) in apexes.iter().filter(|it| !is_wall(*it.0)) {
            let Some(&d) = apexes.get(&[b, a]) else { continue };
            let term = |[p, q, r]: [usize; 3]| {
                squared_distance(&self.places[d], &self.places[p]) * self.area([d, q, r])
            };
            ensure!(
                !sum([[a, b, c], [b, c, a], [c, a, b]].map(term)).is_positive(),
                "edge {a}–{b} is not Delaunay"
            );
        }
        let edges = Vec::from_iter(apexes.keys().copied());
        let is_inner =
            |[a, b]: [usize; 2]| apexes.contains_key(&[a, b]) && apexes.contains_key(&[b, a]);
        let needed = essential(self.tin.points(), &edges, Kind::Delaunay)?;
        ensure!(
            needed.iter().all(|&edge| is_wall(edge) || !is_inner(edge)),
            "a free edge is essential"
        );
        Ok(needed.into_iter().any(is_wall))
    }

    /// Each vertex is a sample or is on a wall, and the edges of walls are on those and cover what is inside.
    fn check_walls(
        &self,
        samples: &[(Position, f64)],
        walls: &[[Point; 2]],
        hair: f64,
    ) -> Result<()> {
        let position = |vertex: usize| Position::from(self.tin.points()[vertex]);
        let is_on = |wall: &[Point; 2], at| gap(wall.map(Into::into), at) <= hair;
        for at in (0..self.places.len()).map(position) {
            let is_sample = samples.iter().any(|it| it.0 == at);
            ensure!(
                is_sample || walls.iter().any(|wall| is_on(wall, at)),
                "the vertex at {at:?} is invented"
            );
        }
        let pieces = Vec::from_iter(self.tin.walls().iter().map(|ends| ends.map(position)));
        for piece in &pieces {
            ensure!(
                walls.iter().any(|wall| piece.iter().all(|&end| is_on(wall, end))),
                "{piece:?} is no wall"
            );
        }
        // Two ends that are both put on one centre leave no wall.
        let is_point = |wall: &[Point; 2]| {
            let holds_both = |at| wall.iter().all(|&end| gap([end.into(); 2], at) <= hair);
            wall[0] == wall[1] || samples.iter().any(|it| holds_both(it.0))
        };
        for (&[a, b], step) in walls
            .iter()
            .filter(|it| !is_point(it))
            .flat_map(|it| (0..7).map(move |step| (it, step)))
        {
            let share = (f64::from(step) + 0.377) / 7.0;
            let [x, y] = [a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)];
            let around = [[x - hair, y - hair], [x + hair, y - hair], [x, y + hair]];
            let is_inside = around.into_iter().all(|it| !self.heights(it).is_empty());
            ensure!(
                !is_inside || pieces.iter().any(|&it| gap(it, [x, y]) <= hair),
                "the wall at {x}, {y} is lost"
            );
        }
        Ok(())
    }
}

/// A small raster with holes of no data.
pub(super) fn raster(seed: u64) -> Result<[bool; 4]> {
    let rng = &mut Rng::with_seed(seed);
    let (columns, rows, transform) = (rng.usize(2..22), rng.usize(2..22), transform(rng));
    let (size, mut height) = ([columns as f64, rows as f64], landscape(rng));
    let cells = Vec::from_iter(
        (0..columns * rows).map(|at| [(at % columns) as f64, (at / columns) as f64]),
    );
    let (pit, reach) = (size.map(|it| it * rng.f64()), 6.0 * rng.f64() - 2.0);
    let speckle = [0.0, 0.0, 0.05, 0.4][rng.usize(..4)];
    let is_gap = |at: Position, chance: f64| gap([pit; 2], at) < reach || chance < speckle;
    let heights = Vec::from_iter(
        cells.iter().map(|&at| if is_gap(at, rng.f64()) { f64::NAN } else { height(at) }),
    );
    let (max_error, walls) =
        ([0.0, 0.3, 1.0, 2.0, 5.0, 50.0][rng.usize(..6)], walls(rng, transform, size));
    let grid = Grid::new(&heights, columns)?.placed(transform)?;

    let squares = (0..heights.len() - columns).filter(|at| (at + 1) % columns > 0);
    let known = |at: usize| {
        [0, 1, columns, columns + 1].iter().filter(|&it| !heights[at + it].is_nan()).count()
    };
    let halves: usize = squares.map(|at| known(at).saturating_sub(2)).sum();
    let tin = match Tin::of_grid(&grid, max_error, &walls) {
        Err(Error::NoArea) if halves == 0 => return Ok([false; 4]),
        tin => tin?,
    };
    same!(Tin::of_grid(&grid, max_error, &reversed(&walls))?, tin, "with the walls reversed");

    let all = cells.iter().map(|&cell| on_map(transform, cell)).zip(heights.iter().copied());
    let (gaps, samples): (Vec<_>, Vec<_>) = all.partition(|it| it.1.is_nan());
    let mesh = Measured::new(&tin);
    let lone = mesh.check_errors(&samples, max_error)?;
    ensure!(gaps.iter().all(|it| mesh.heights(it.0).is_empty()), "a cell with no data is inside");
    let [[a, b, x], [c, d, y]] = transform;
    let (cell, total) = (a * d - b * c, sum(tin.triangles().iter().map(|&it| mesh.area(it))));
    ensure!(
        (2.0 * rounded(&total) / cell.abs() - halves as f64).abs() < 1e-6,
        "the area is not that of the data"
    );
    mesh.check_walls(&samples, &walls, 1e-8 * cell.abs().sqrt())?;
    for (point, height) in tin.points().iter().zip(tin.heights()) {
        let at = [d * (point.x - x) - b * (point.y - y), a * (point.y - y) - c * (point.x - x)];
        let tent = |centre: &Position| {
            (0..2).map(|i| (1.0 - (at[i] / cell - 0.5 - centre[i]).abs()).max(0.0)).product()
        };
        let terms = cells.iter().map(tent).zip(&heights).filter(|it| !it.1.is_nan());
        let (sum, weight) =
            terms.fold((0.0, 0.0), |(sum, all), (it, z): (f64, _)| (sum + it * z, all + it));
        ensure!((sum / weight - height).abs() < 1e-6, "the height at {point} is not the raster's");
    }
    let is_reached = max_error > 0.0 && tin.greatest_error() > 0.999_999 * max_error;
    Ok([mesh.check_delaunay()?, lone > 0, is_reached, b != 0.0])
}

/// Points at random, on a lattice or on survey lines.
pub(super) fn survey(seed: u64) -> Result<[bool; 2]> {
    let rng = &mut Rng::with_seed(seed);
    let (transform, steps, mut height) = (transform(rng), rng.usize(..3), landscape(rng));
    let mut cells = Vec::from_iter((0..rng.usize(12..200)).map(|_| {
        [0, 1].map(|axis| if axis < steps { f64::from(rng.u8(..12)) } else { 12.0 * rng.f64() })
    }));
    cells.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    cells.dedup();
    let mut samples = Vec::from_iter(cells.iter().map(|&at| (on_map(transform, at), height(at))));
    let (max_error, walls) =
        ([0.0, 1.0, 2.0, 5.0][rng.usize(..4)], walls(rng, transform, [12.0; 2]));
    let build = |samples: &[(Position, f64)], walls: &[[Point; 2]]| {
        let (points, heights): (Vec<_>, Vec<_>) = samples.iter().copied().unzip();
        Tin::of_points(&points, &heights, max_error, walls).context("the points have an area")
    };
    let tin = build(&samples, &walls)?;
    rng.shuffle(&mut samples);
    same!(build(&samples, &reversed(&walls))?, tin, "in another order");
    let mesh = Measured::new(&tin);
    same!(mesh.check_errors(&samples, max_error)?, 0, "the points of no triangle");
    mesh.check_walls(&samples, &walls, 1e-8 * transform[0][0].hypot(transform[1][0]))?;
    Ok([mesh.check_delaunay()?, samples.iter().any(|it| mesh.vertex_at(it.0).is_none())])
}
