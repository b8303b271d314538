//! `Barriers` in the plane, kept to one side of their polygons, beside brute force.

use super::detours::Detours;
use super::exact::Exact;
use super::globe::{compare_graphs, compare_routes};
use super::obstacles::{Role, Shape, arrange, gap, has_hairline, lattice};
use super::{Case, Edge, same};
use anyhow::{Context, Result, ensure};
use barrier_graphs::{Barriers, Path, Point, Rules, Stay};
use cdt_paths::Obstacles;
use fastrand::Rng;

/// Returns whether a site was moved, a path bent, and paths stayed inside.
pub(super) fn check(seed: u64) -> Result<[bool; 3]> {
    let rng = &mut Rng::with_seed(seed);
    let place = lattice(rng);
    // The inside of a ring that crosses itself is a matter of convention.
    let is_plain = |it: &Shape| {
        it.role == Role::Line || it.role == Role::Solid && (it.rings[0].len() == 3 || is_box(it))
    };
    let count = rng.usize(1..7);
    let shapes = std::iter::repeat_with(|| Shape::random(rng, &place)).filter(is_plain);
    let shapes = Vec::from_iter(shapes.take(count));
    let mut sites = Vec::from_iter((0..8).map(|_| place([0, 1].map(|_| rng.i8(-1..9)))));
    sites.extend((0..2).map(|_| place([8, 8]).map(|c| c * rng.f64())));
    let stay = if rng.bool() { Stay::Inside } else { Stay::Outside };
    compare(&shapes, &sites, stay, rng)
        .with_context(|| format!("the sites {sites:?}, {stay:?} {shapes:?}"))
}

fn is_box(shape: &Shape) -> bool {
    let [a, b, c, d] = shape.rings[0][..] else { return false };
    (0..2).all(|axis| (a[axis] + c[axis] - b[axis] - d[axis]).abs() < 1e-9)
}

fn barriers(shapes: &[Shape], rules: Rules) -> Result<Barriers> {
    let (mut corners, mut lines, mut polygons) = (Vec::new(), Vec::new(), Vec::new());
    for shape in shapes {
        let number = |ring: &Vec<[f64; 2]>| {
            corners.extend(ring.iter().copied());
            Vec::from_iter(corners.len() - ring.len()..corners.len())
        };
        let rings = Vec::from_iter(shape.rings.iter().map(number));
        match shape.role {
            Role::Line => lines.extend(rings[0].windows(2).map(|it| [it[0], it[1]])),
            _ => polygons.push(rings),
        }
    }
    Ok(Barriers::new::<[f64; 2]>(&corners, &lines, &polygons, rules)?)
}

/// For a point that is clear of every side.
fn is_inside(shapes: &[Shape], [x, y]: [f64; 2]) -> bool {
    let is_beyond = |&[a, b]: &[[f64; 2]; 2]| {
        (a[1] <= y) != (b[1] <= y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    shapes.iter().any(|it| it.blocks(it.sides().filter(is_beyond).count()))
}

fn length(path: &Option<Path>) -> f64 {
    path.as_ref().map_or(f64::INFINITY, |it| it.length().get())
}

fn compare(shapes: &[Shape], sites: &[[f64; 2]], stay: Stay, rng: &mut Rng) -> Result<[bool; 3]> {
    let ground = barriers(shapes, Rules::default().stay(stay))?;
    let places = Vec::from_iter(ground.place(sites)?.into_iter().flatten());
    if places.is_empty() {
        let mut anywhere = (0..99).map(|_| [0, 1].map(|_| 16.0 * rng.f64() - 4.0));
        let is_empty = stay == Stay::Inside && anywhere.all(|it| !is_inside(shapes, it));
        ensure!(is_empty, "there is ground, but no place");
        return Ok([false; 3]);
    }
    same!(places.len(), sites.len(), "the sites that have a place");
    let all = ground.sites(&places)?;
    let rows = Vec::from_iter((0..places.len()).map(|site| all.paths_from(site)));
    compare_graphs(&all, &rows)?;
    compare_routes(&ground, &places, &rows, rng)?;
    compare_lengths(shapes, sites, &places, stay, &rows)?;
    if stay == Stay::Outside && rng.u8(..4) == 0 {
        compare_clearance(shapes, sites, rng)?;
    }
    Ok([
        sites.iter().zip(&places).any(|(&site, &place)| place != site.into()),
        rows.iter().flatten().flatten().any(|path| path.points().len() > 2),
        stay == Stay::Inside,
    ])
}

fn compare_lengths(
    shapes: &[Shape],
    sites: &[[f64; 2]],
    places: &[Point],
    stay: Stay,
    rows: &[Vec<Option<Path>>],
) -> Result<()> {
    let (cdt, routes) = arrange(shapes)?;
    let (tidy, mut points) = (Case::of(&cdt), Vec::new());
    let all = tidy.points.iter().copied().chain(places.iter().map(|&it| it.into()));
    let numbers = Vec::from_iter(all.map(|point| {
        points.iter().position(|&it| it == point).unwrap_or_else(|| {
            points.push(point);
            points.len() - 1
        })
    }));
    let renumbered = |wall: &Edge| super::edge(numbers[wall[0]], numbers[wall[1]]);
    let walls = Vec::from_iter(tidy.edges.iter().map(renumbered));
    // The sides of a wall are told by points beside it.
    if has_hairline(&points, &walls) {
        return Ok(());
    }
    let is_shore = |wall: &Edge| {
        let [[ax, ay], [bx, by]] = wall.map(|end| points[end]);
        let beside =
            |step: f64| [ax.midpoint(bx) + step * (ay - by), ay.midpoint(by) + step * (bx - ax)];
        is_inside(shapes, beside(1e-7)) != is_inside(shapes, beside(-1e-7))
    };
    let shores = Vec::from_iter(walls.iter().copied().filter(is_shore));
    let lines = shapes.iter().zip(&routes).filter(|it| it.0.role == Role::Line);
    let lines = Vec::from_iter(lines.flat_map(|it| it.1).map(renumbered));
    // Within a union, the sides of its parts do not block.
    let blocks =
        |wall: &Edge| stay == Stay::Outside || shores.contains(wall) || lines.contains(wall);
    let (exact, walls) = (Exact::new(&points), Vec::from_iter(walls.into_iter().filter(blocks)));
    let mut detours = Detours::new(&exact, &walls);
    detours.keep_to(std::slice::from_ref(&shores), |beyond| {
        (beyond[0] % 2 == 1) == (stay == Stay::Inside)
    });

    let ends = &numbers[tidy.points.len()..];
    for (u, &a) in ends.iter().enumerate() {
        let to_shore = shores.iter().map(|it| gap(sites[u], it.map(|end| points[end])));
        let least = to_shore.fold(f64::INFINITY, f64::min);
        // A site may be on a side, and no side runs this way.
        let clear = [sites[u][0] + 1e-11, sites[u][1] + std::f64::consts::PI * 1e-11];
        let least = if is_inside(shapes, clear) == (stay == Stay::Inside) { 0.0 } else { least };
        let moved = gap(sites[u], [points[a]; 2]);
        ensure!((moved - least).abs() < 1e-9, "site {u} is moved by {moved}, and not {least}");
        ensure!(detours.is_free(a), "site {u} is placed on the wrong side");
        let sums = detours.sums_from(a);
        for (v, &b) in ends.iter().enumerate().filter(|it| points[a] < points[*it.1]) {
            let straight = Path::straight(points[a], points[b]).length().get();
            let expected = if detours.is_straight([a, b]) { straight } else { sums.to(b) };
            same!([&rows[u][v], &rows[v][u]].map(length), [expected; 2], "the ways of {u} and {v}");
        }
    }
    Ok(())
}

/// A length lies between those among `Obstacles` with a little less clearance, and a little more.
fn compare_clearance(shapes: &[Shape], sites: &[[f64; 2]], rng: &mut Rng) -> Result<()> {
    // A line of one point has no edge.
    let shapes =
        Vec::from_iter(shapes.iter().filter(|it| it.sides().any(|[a, b]| a != b)).cloned());
    let clearance = 0.01 + 0.3 * rng.f64();
    let sea = barriers(&shapes, Rules::default().stay(Stay::Outside).clearance(clearance))?;
    let mut worlds = Vec::new();
    for radius in [clearance / 1.021, clearance * 1.021] {
        let mut world = Obstacles::with_clearance(radius)?;
        shapes.iter().try_for_each(|shape| shape.insert(&mut world).map(drop))?;
        worlds.push(world);
    }
    let has_room = |&site: &[f64; 2]| worlds[1].nearest_free(site) == Ok(Some(site.into()));
    let sites = Vec::from_iter(sites.iter().copied().filter(has_room));
    let pairs = sites.as_chunks().0;
    for (&[from, to], path) in pairs.iter().zip(sea.paths(pairs)?) {
        let (least, most) =
            (length(&worlds[0].path(from, to)?), length(&worlds[1].path(from, to)?));
        let own = length(&path);
        ensure!(least <= own && own <= most, "{clearance} from {from:?} to {to:?} gives {own}");
    }
    Ok(())
}
