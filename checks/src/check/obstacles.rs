//! `Obstacles` after random edits, and paths within regions, beside brute force.

use super::detours::Detours;
use super::exact::Exact;
use super::{Case, Edge, same, sorted};
use anyhow::{Context, Result, ensure};
use barrier_graphs::Sites;
use cdt_core::{Cdt, Regions};
use cdt_paths::{Obstacles, Path, Paths, Point};
use fastrand::Rng;

/// Far more than the tolerance of `f32` at these coordinates, and far less than any feature.
const NEAR: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Solid,
    Line,
    Outline,
}

#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub(super) role: Role,
    pub(super) rings: Vec<Vec<[f64; 2]>>,
}

impl Shape {
    pub(super) fn insert(&self, world: &mut Obstacles) -> Result<usize> {
        Ok(match self.role {
            Role::Solid => world.insert(&self.rings)?,
            Role::Line => world.insert_line(&self.rings[0])?,
            Role::Outline => world.insert_outline(&self.rings)?,
        })
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = [[f64; 2]; 2]> {
        self.rings.iter().flat_map(|ring| {
            let count =
                if self.role == Role::Line && ring.len() > 1 { ring.len() - 1 } else { ring.len() };
            (0..count).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
        })
    }

    /// Whether it blocks a place that has so many of its sides beyond it.
    pub(super) fn blocks(&self, beyond: usize) -> bool {
        self.role != Role::Line && (beyond % 2 == 1) == (self.role == Role::Solid)
    }

    /// Boxes, frames and any rings at all on a lattice, so that they touch, overlap and cross.
    pub(super) fn random(rng: &mut Rng, place: &impl Fn([i8; 2]) -> [f64; 2]) -> Self {
        let ([x, y], [w, h]) = ([0, 1].map(|_| rng.i8(0..6)), [0, 1].map(|_| rng.i8(1..4)));
        let boxed = |by: i8| {
            vec![
                [x - by, y - by],
                [x + w + by, y - by],
                [x + w + by, y + h + by],
                [x - by, y + h + by],
            ]
        };
        let any =
            Vec::from_iter((0..rng.usize(1..6)).map(|_| [x + rng.i8(-2..3), y + rng.i8(-2..3)]));
        let (role, mut rings) = match rng.u8(..12) {
            0 => (Role::Outline, vec![boxed(3)]),
            1 => (Role::Outline, vec![boxed(4), any]),
            2 => (Role::Solid, vec![boxed(1), boxed(0)]),
            3 | 4 => (Role::Line, vec![any]),
            5..8 => (Role::Solid, vec![any]),
            _ => (Role::Solid, vec![boxed(0)]),
        };
        rings.iter_mut().filter(|_| rng.bool()).for_each(|ring| ring.reverse());
        Self {
            role,
            rings: rings.into_iter().map(|ring| ring.into_iter().map(place).collect()).collect(),
        }
    }
}

/// A lattice as it is, or in tenths, or turned, so that rounding parts what would touch.
pub(super) fn lattice(rng: &mut Rng) -> impl Fn([i8; 2]) -> [f64; 2] + use<> {
    let [cos, sin] = [[1.0, 0.0], [1.0, 0.0], [0.1, 0.0], [0.8, 0.6]][rng.usize(..4)];
    move |[x, y]| {
        [
            cos * f64::from(x) - sin * f64::from(y) + 0.0,
            sin * f64::from(x) + cos * f64::from(y) + 0.0,
        ]
    }
}

pub(super) fn gap([x, y]: [f64; 2], [[ax, ay], [bx, by]]: [[f64; 2]; 2]) -> f64 {
    let (dx, dy) = (bx - ax, by - ay);
    let share = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE))
        .clamp(0.0, 1.0);
    (ax + share * dx - x).hypot(ay + share * dy - y)
}

/// Returns whether a path bent, an end was refused, and a rounded position was inside an obstacle.
pub(super) fn check(seed: u64) -> Result<[bool; 3]> {
    let rng = &mut Rng::with_seed(seed);
    let (place, mut world, mut shapes) =
        (lattice(rng), Obstacles::new(), Vec::<(usize, Shape)>::new());
    for _ in 0..rng.usize(1..16) {
        if shapes.len() > rng.usize(..8).min(4) {
            world.remove(shapes.swap_remove(rng.usize(..shapes.len())).0)?;
        } else if rng.u8(..6) == 0 {
            let solids =
                (0..3).map(|_| Shape::random(rng, &place)).filter(|it| it.role == Role::Solid);
            let solids = Vec::from_iter(solids);
            shapes.extend(world.insert_all(solids.iter().map(|it| &it.rings))?.zip(solids.clone()));
        } else {
            let shape = Shape::random(rng, &place);
            shapes.push((shape.insert(&mut world)?, shape));
        }
    }
    let shapes = Vec::from_iter(shapes.into_iter().map(|it| it.1));
    let mut ends = Vec::from_iter((0..4).map(|_| place([0, 1].map(|_| rng.i8(-1..9)))));
    let middles = Vec::from_iter(
        shapes
            .iter()
            .flat_map(Shape::sides)
            .map(|[a, b]| [a[0].midpoint(b[0]), a[1].midpoint(b[1])]),
    );
    ends.extend((0..3).filter_map(|_| rng.choice(middles.iter().copied())));
    ends.extend([place([-20, 3]), place([8, 8]).map(|c| c * rng.f64())]);
    compare(&world, &shapes, &ends, rng).with_context(|| format!("{shapes:?}"))
}

/// The shapes as walls that are split where they cross, and the walls along each.
pub(super) fn arrange(shapes: &[Shape]) -> Result<(Cdt, Vec<Vec<Edge>>)> {
    let (mut case, mut ranges) = (Case::default(), Vec::new());
    for shape in shapes {
        let first = case.edges.len();
        for side in shape.sides().filter(|side| side[0] != side[1]) {
            case.edges.push([case.points.len(), case.points.len() + 1]);
            case.points.extend(side);
        }
        ranges.push(first..case.edges.len());
    }
    let (cdt, mut routes) = (case.triangulate()?, Vec::new());
    for range in ranges {
        let along: Vec<_> = case.edges[range]
            .iter()
            .map(|&side| cdt.points_along(side))
            .collect::<Result<_, _>>()?;
        routes.push(
            along.iter().flat_map(|it| it.windows(2)).map(|wall| [wall[0], wall[1]]).collect(),
        );
    }
    Ok((cdt, routes))
}

fn compare(
    world: &Obstacles,
    shapes: &[Shape],
    ends: &[[f64; 2]],
    rng: &mut Rng,
) -> Result<[bool; 3]> {
    let (cdt, routes) = arrange(shapes)?;
    // Repeats would only slow the brute force.
    let tidy = Case::of(&cdt);
    let mut points = Vec::new();
    let mut number = |point: &[f64; 2]| {
        points.iter().position(|it| it == point).unwrap_or_else(|| {
            points.push(*point);
            points.len() - 1
        })
    };
    let numbers = Vec::from_iter(tidy.points.iter().chain(ends).map(&mut number));
    let renumbered =
        |walls: &Vec<Edge>| Vec::from_iter(walls.iter().map(|wall| wall.map(|end| numbers[end])));
    let (walls, routes) = (renumbered(&tidy.edges), Vec::from_iter(routes.iter().map(renumbered)));
    let exact = Exact::new(&points);
    let mut detours = Detours::new(&exact, &walls);
    detours.keep_to(&routes, |beyond| {
        !shapes.iter().zip(beyond).any(|(shape, &count)| shape.blocks(count))
    });

    // An end that is a hair from a wall may count as on it, and then brute force gives only a bound.
    let is_sure = |end: usize| {
        let is_clear = |&wall: &Edge| {
            wall.contains(&end)
                || exact.is_between(wall, end)
                || gap(points[end], wall.map(|it| points[it])) > NEAR
        };
        walls.iter().all(is_clear)
    };
    let mut chosen = numbers[tidy.points.len()..].to_vec();
    chosen.extend((0..4).map(|_| rng.usize(..points.len())));
    let mut reached = [false; 3];
    for &a in &chosen {
        let sums = detours.sums_from(a);
        for &b in chosen.iter().filter(|&&b| points[a] < points[b]) {
            let (from, to, least) = (points[a], points[b], sums.to(b));
            let (path, hit) = (world.path(from, to)?, world.first_hit(from, to)?);
            let length = path.as_ref().map_or(f64::INFINITY, |it| it.length().get());
            ensure!(length <= least + NEAR, "from {from:?} to {to:?} is {path:?}, and not {least}");
            if is_sure(a) && is_sure(b) {
                let is_straight = detours.is_straight([a, b]);
                same!(hit.is_none(), is_straight, "that nothing is hit from {from:?} to {to:?}");
                ensure!(
                    is_straight || length == least,
                    "from {from:?} to {to:?} is {path:?}, and not {least}"
                );
                ensure!(
                    !is_straight || path == Some(Path::straight(from, to)),
                    "{path:?} is not straight"
                );
                same!(
                    world.path(to, from)?.map(|it| it.length().get()),
                    path.as_ref().map(|_| length),
                    "the way back from {to:?} to {from:?}"
                );
                reached[1] |= !detours.is_free(a);
            }
            hit.into_iter().try_for_each(|hit| check_hit(world, [from, to], hit.into()))?;
            if let Some(path) = path {
                reached[0] |= path.points().len() > 2;
                reached[2] |= walk(world, &path, rng)?;
            }
        }
        let sides = walls.iter().filter(|&&wall| detours.is_straight(wall));
        let gaps = sides.map(|wall| gap(points[a], wall.map(|end| points[end])));
        let least = if detours.is_free(a) { Some(0.0) } else { gaps.reduce(f64::min) };
        check_nearest(world, points[a], least, has_hairline(&points, &walls))?;
    }
    check_regions(&cdt, &exact, &walls, &numbers[..tidy.points.len()]).map(|()| reached)
}

/// Whether some wall comes within a hair of a point that it does not end at.
pub(super) fn has_hairline(points: &[[f64; 2]], walls: &[Edge]) -> bool {
    let is_near = |wall: &Edge| {
        walls
            .iter()
            .flatten()
            .any(|end| !wall.contains(end) && gap(points[*end], wall.map(|it| points[it])) < NEAR)
    };
    walls.iter().any(is_near)
}

fn along([from, to]: [[f64; 2]; 2], share: f64) -> [f64; 2] {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The hit is on the line, and not past the first side that stops it.
fn check_hit(world: &Obstacles, line @ [from, _]: [[f64; 2]; 2], hit: [f64; 2]) -> Result<()> {
    ensure!(gap(hit, line) < NEAR, "the hit {hit:?} is not on {line:?}");
    ensure!(
        hit == from || world.path(hit, hit)?.is_some(),
        "the hit {hit:?} of {line:?} is inside an obstacle"
    );
    Ok(())
}

fn check_nearest(
    world: &Obstacles,
    point: [f64; 2],
    least: Option<f64>,
    has_hairline: bool,
) -> Result<()> {
    let found = world.nearest_free(point)?;
    same!(found.is_some(), least.is_some(), "that a point near {point:?} is free");
    let Some((found, least)) = found.zip(least) else { return Ok(()) };
    same!(world.nearest_free(found)?, Some(found), "the free point nearest to a free one");
    let excess = found.squared_distance(point.into()).sqrt() - least;
    // Free ground that is a hair wide may hold no float.
    ensure!(
        excess > -1e-12 && (excess < 1e-12 || has_hairline),
        "{found} is not {least} from {point:?}"
    );
    Ok(())
}

/// An agent that stands on its path, as `f32` has it, has the rest of that path. Returns whether one stood inside.
fn walk(world: &Obstacles, path: &Path, rng: &mut Rng) -> Result<bool> {
    let (points, mut was_inside) = (path.points(), false);
    let (goal, mut rest) = (points[points.len() - 1], 0.0);
    for leg in points.windows(2).rev() {
        let (length, share) = (leg[0].squared_distance(leg[1]).sqrt(), rng.f64());
        let position = along([leg[0].into(), leg[1].into()], share).map(|c| c as f32);
        let (again, expected) = (world.path(position, goal)?, rest + (1.0 - share) * length);
        let again =
            again.with_context(|| format!("no path from {position:?}, which is on {path:?}"))?;
        ensure!(
            again.length().get() < expected + NEAR,
            "from {position:?} on {path:?} it is {again:?}"
        );
        same!(
            [again.points()[0], again.points()[again.points().len() - 1]],
            [position.into(), goal],
            "the ends"
        );
        was_inside |= world.nearest_free(position)? != Some(Point::from(position));
        rest += length;
    }
    Ok(was_inside)
}

/// Keeps paths to what an odd number of walls part from the outside.
fn check_regions(cdt: &Cdt, exact: &Exact, walls: &[Edge], numbers: &[usize]) -> Result<()> {
    let (mesh, regions) = (cdt.mesh(), Regions::by_depth(cdt));
    let is_inside = |half| mesh.face(half).is_some_and(|face| regions.get(face).is_some());
    let borders = mesh.edges().filter(|&half| is_inside(half) != is_inside(mesh.twin(half)));
    let borders =
        Vec::from_iter(borders.map(|half| mesh.edge_indices(half).map(|end| numbers[end])));
    let mut detours = Detours::new(exact, walls);
    detours.keep_to(&[borders], |beyond| beyond[0] % 2 == 1);
    let chosen = sorted(mesh.vertices().map(|vertex| mesh.index(vertex)).step_by(3));
    let (paths, sites) = (Paths::within(cdt, &regions)?, Sites::within(cdt, &chosen, &regions)?);
    for (site, a) in chosen.iter().map(|&it| numbers[it]).enumerate() {
        let (sums, row) = (detours.sums_from(a), sites.paths_from(site));
        let others = chosen.iter().map(|&it| numbers[it]).zip(row);
        for (b, of_sites) in others.filter(|it| exact.floats[a] < exact.floats[it.0]) {
            let (from, to) = (exact.floats[a], exact.floats[b]);
            let expected = if detours.is_straight([a, b]) {
                Path::straight(from, to).length().get()
            } else {
                sums.to(b)
            };
            for path in [paths.between(from, to)?, of_sites] {
                same!(
                    path.map_or(f64::INFINITY, |it| it.length().get()),
                    expected,
                    "the length within regions from {from:?} to {to:?}"
                );
            }
        }
    }
    Ok(())
}
