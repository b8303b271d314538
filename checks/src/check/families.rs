//! Families of inputs that are built to break one argument each.
//!
//! A family that no longer reaches its branch would pass without testing anything, so each case says
//! which branches it reached, and too few is a failure.

use super::exact::Exact;
use super::reference::Reference;
use super::{
    Case, barriers, check_case, clearances, globe, grading, graphs, grids, meshes, neighbours,
    obstacles, outlines, same, shores, snapping, terrains, without_panic,
};
use anyhow::{Context, Result, ensure};
use barrier_graphs::Sites;
use cdt_core::Cdt;
use cdt_paths::Paths;
use elimination_forest::{Beta, Forest, Skeleton, elimination_path};
use fastrand::Rng;
use proximity_constraints::Kind;
use rayon::prelude::*;
use scenes::Spiral;
use std::ops::Range;

/// Among fewer cases than this, a branch may be missed by chance.
const ENOUGH: u64 = 30;

/// Each family whose name has the `word` takes one in so many of the `seeds`.
pub(super) fn check(seeds: &Range<u64>, word: &str) -> Result<()> {
    let seeds = (seeds, word);
    let trap = "a jump to a root would go wrong";
    run("small curls", seeds, 50, [trap], small_curl)?;
    run("spirals", seeds, 100, [trap, "paths join the forest", "paths meet the ceilings"], spiral)?;
    run("far sites", seeds, 50, ["rounding chooses the way"], far_site)?;
    run("curves", seeds, 200, ["a path turns 30 times"], curve)?;
    let branches = ["a path bends", "an end is inside", "a rounded position is inside"];
    run("worlds of obstacles", seeds, 10, branches, obstacles::check)?;
    run(
        "clearances",
        seeds,
        20,
        ["a path bends", "a path steps out from a corner"],
        clearances::check,
    )?;
    run(
        "shores",
        seeds,
        20,
        ["a site is moved", "a path bends", "paths stay inside"],
        shores::check,
    )?;
    let branches = [
        "a path goes over half way round",
        "one passes a pole",
        "a site is moved",
        "land holds a pole",
    ];
    run("globes", seeds, 40, branches, globe::check)?;
    let branches = ["a point merges", "an edge is led", "a crossing stays", "nothing moves"];
    run("snappings", seeds, 10, branches, snapping::linework)?;
    run("snapped parcels", seeds, 20, ["all stay", "the tolerance is coarse"], snapping::gaps)?;
    let branches = ["a polygon asks", "the source is tiny", "the area is bounded too"];
    run("graded meshes", seeds, 50, branches, grading::sizes)?;
    run("cells of sizes", seeds, 50, ["they are a raster", "one is outside"], grading::cells)?;
    let branches = ["an island is dropped", "one stays", "a channel is narrow"];
    run("resampled shores", seeds, 50, branches, grading::resampling)?;
    run(
        "tide grids",
        seeds,
        50,
        ["part of a side is open", "the shore is resampled"],
        grids::tide,
    )?;
    run("narrow gaps", seeds, 50, ["the blocks are apart"], grids::narrow_gap)?;
    let branches =
        ["a wall is essential", "a cell is lone", "the error is reached", "the grid is turned"];
    run("terrains", seeds, 20, branches, terrains::raster)?;
    run(
        "surveyed terrains",
        seeds,
        20,
        ["a wall is essential", "a point is left out"],
        terrains::survey,
    )?;
    let branches = [
        "a wall hides a site",
        "a place is rounded out",
        "one is far out",
        "a cell has a hole or two parts",
    ];
    run("natural neighbours", seeds, 20, branches, neighbours::check)?;
    run("walls through the origin", seeds, 50, ["a hairline is split near it"], origin)
}

fn run<const N: usize>(
    family: &str,
    (seeds, word): (&Range<u64>, &str),
    one_in: u64,
    branches: [&str; N],
    check: fn(u64) -> Result<[bool; N]>,
) -> Result<()> {
    if !family.contains(word) {
        return Ok(());
    }
    let seeds = seeds.start / one_in..seeds.end.div_ceil(one_in);
    let check = |seed: u64| {
        without_panic(|| check(seed))
            .with_context(|| format!("seed {} failed among the {family}", seed * one_in))
    };
    let reached: Vec<_> = seeds.clone().into_par_iter().map(check).collect::<Result<_>>()?;
    let (count, mut line) = (reached.len(), format!("{} {family} pass", reached.len()));
    for (i, branch) in branches.into_iter().enumerate() {
        let hits = reached.iter().filter(|it| it[i]).count();
        let is_common = 10 * hits >= count || seeds.end - seeds.start < ENOUGH;
        ensure!(is_common, "{branch} in only {hits} of {count} {family}");
        line += &format!("; {branch} in {hits}");
    }
    println!("{line}");
    Ok(())
}

fn small_curl(seed: u64) -> Result<[bool; 1]> {
    let curl = Spiral::curl(seed, 6 + seed as usize % 6);
    let [is_trap, ..] = check_spiral(&curl)?;
    let case = Case { points: curl.points, edges: curl.walls };
    check_case(&case, seed).with_context(|| format!("this .poly:\n{case}"))?;
    Ok([is_trap])
}

/// Half are curls. Some of those have the edge that they lead to as a wall.
fn spiral(seed: u64) -> Result<[bool; 3]> {
    let count = Rng::with_seed(seed).usize(70..110);
    let mut spiral =
        [Spiral::curl, Spiral::fan, Spiral::curl, Spiral::oval][seed as usize % 4](seed, count);
    spiral.walls.extend(seed.is_multiple_of(8).then_some([0, 1]));
    check_spiral(&spiral)
}

fn check_spiral(spiral: &Spiral) -> Result<[bool; 3]> {
    let cdt = spiral.cdt();
    let case = Case::of(&cdt);
    let exact = Exact::new(&case.points);
    let reference = Reference::new(&exact, case.points.len(), case.edges.clone());
    graphs::check_skeleton(&cdt, &reference, Kind::Beta(spiral.beta))
        .with_context(|| format!("beta {} on this .poly:\n{case}", spiral.beta))?;

    let beta = Beta::new(spiral.beta)?;
    // If every path were walked to its end, the steps would add up to their lengths.
    let joins_forest = Skeleton::new(&cdt, beta).steps() != path_lengths(&cdt, beta).sum::<usize>();
    // `CriticalBetas` takes 17 steps of each path, and 64 more only if that is cheaper than the ceilings.
    let long_paths = path_lengths(&cdt, Beta::RNG).filter(|&length| length > 17).count();
    Ok([has_trap(&cdt, &reference, beta), joins_forest, 64 * long_paths >= cdt.mesh().face_slots()])
}

fn path_lengths(cdt: &Cdt, beta: Beta) -> impl Iterator<Item = usize> {
    let starts = cdt.mesh().faces().flat_map(|face| face.half_edges());
    starts.map(move |start| elimination_path(cdt, start, beta).count())
}

/// Whether some apex is in the lunes of its root and of an edge beyond, which has no witness.
fn has_trap(cdt: &Cdt, reference: &Reference<'_>, beta: Beta) -> bool {
    let (mesh, forest) = (cdt.mesh(), Forest::new(cdt, beta));
    forest.nodes().any(|start| {
        let root =
            std::iter::successors(Some(start), |&it| forest.parent(it)).last().unwrap_or(start);
        let holds = |edge| {
            let apex = mesh.apex(start).map(|apex| mesh.index(apex));
            apex.is_some_and(|it| {
                reference.exact.in_region(mesh.edge_indices(edge), it, beta.get())
            })
        };
        let mut beyond = mesh.other_sides(mesh.twin(root)).into_iter().flatten();
        [start, root].into_iter().all(holds)
            && !mesh.is_wall(root)
            && beyond
                .any(|it| holds(it) && !reference.has_witness(mesh.edge_indices(it), beta.get()))
    })
}

/// Two ways round a fence differ by less than an ulp of the distance to a far site, which both
/// reach by the same corner.
///
/// ```text
///              corner  _ . top
///                 o '     \   ' .
///              .  | ' .    \      o site
///    far  . '     |     ' bottom
/// ```
fn far_site(seed: u64) -> Result<[bool; 1]> {
    let rng = &mut Rng::with_seed(seed);
    let (site, corner, reach) = ([7.0, 0.0], [0.0, 0.0], 10_f64.powf(7.0 + 5.0 * rng.f64()));
    let by = |[x, y]: [f64; 2]| x.hypot(y) + (x - site[0]).hypot(y);
    let (top, x) = ([2.0 + 3.0 * rng.f64(), 0.5 + rng.f64()], 2.0 + 4.0 * rng.f64());
    let goal = by(top) + reach * f64::EPSILON * (rng.f64() - 0.5);
    let halve = |[low, high]: [f64; 2], _| match low.midpoint(high) {
        middle if by([x, middle]) < goal => [middle, high],
        middle => [low, middle],
    };
    let bottom = [x, -(0..60).fold([0.0, 3.0], halve)[0]];
    let far = [-reach * (0.2 + rng.f64()), -reach];
    let yard = [[0.0, -4.0], [9.0, -4.0], [9.0, 4.0]];
    // The sum is taken from the lesser end, which a half turn makes the other one.
    let turn = if rng.bool() { 1.0 } else { -1.0 };
    let points = [site, far, corner, top, bottom].into_iter().chain(yard);
    let points = Vec::from_iter(points.map(|point| point.map(|c| c * turn + 0.0)));
    let case = Case { points, edges: vec![[3, 4], [2, 5], [5, 6], [6, 7]] };
    let context = || format!("the barriers of this .poly:\n{case}");
    barriers::check(&case, rng).with_context(context)?;

    // Without the sites among its vertices, the map is far smaller than the path is long.
    let edges = Vec::from_iter(case.edges.iter().map(|ends| ends.map(|end| end - 2)));
    let (small, whole) =
        (Paths::new(&Cdt::new(&case.points[2..], &edges)?)?, Paths::new(&case.triangulate()?)?);
    let path = |paths: &Paths, from: usize, to: usize| {
        paths.between(case.points[from], case.points[to])?.context("there is a path")
    };
    let sites = Sites::new(&case.points[..2], &case.points[2..], &edges)?;
    for [from, to] in [[0, 1], [1, 0]] {
        same!(sites.paths_from(from)[to], Some(path(&whole, from, to)?), "{}", context());
        same!(path(&small, from, to)?, path(&whole, from, to)?, "{}", context());
    }
    Ok([path(&small, 0, 1)?.points()[1] != path(&small, 0, 2)?.points()[1]])
}

/// A path that hugs a curve sends its cones on as a funnel. The curve is smooth or dented, and has a
/// fence, a bank and a few points beside it, which split the funnel.
fn curve(seed: u64) -> Result<[bool; 1]> {
    let rng = &mut Rng::with_seed(seed);
    let (count, dent) = (rng.usize(40..50), [0.0, 0.0, 0.004][rng.usize(..3)]);
    let at = |share: f64, reach: f64| [(2.5 * share).cos(), (2.5 * share).sin()].map(|c| c * reach);
    let mut case = Case { points: vec![at(0.0, 1.01), at(1.0, 1.01)], edges: Vec::new() };
    let loose = (0..rng.usize(..4)).map(|_| at(rng.f64(), 1.0 + 0.5 * rng.f64().powi(3)));
    case.points.extend(loose);
    let mut bank = Vec::from_iter(
        (0..=count).map(|i| at(i as f64 / count as f64, 1.0 - dent * rng.f64().powi(8))),
    );
    bank.insert(0, [0.0, -9.0]);
    let fence = Vec::from_iter((0..rng.usize(..5)).map(|_| at(rng.f64(), 1.2 + rng.f64())));
    for line in [bank, fence] {
        let first = case.points.len();
        case.edges.extend((1..line.len()).map(|i| [first + i - 1, first + i]));
        case.points.extend(line);
    }
    let mirror = if rng.bool() { 1.0 } else { -1.0 };
    case.points.iter_mut().for_each(|point| point[0] = mirror * point[0] + 0.0);
    barriers::check(&case, rng).with_context(|| format!("the barriers of this .poly:\n{case}"))?;
    let path = Paths::new(&case.triangulate()?)?.between(case.points[0], case.points[1])?;
    Ok([path.is_some_and(|path| path.turns().len() >= 30)])
}

fn origin(seed: u64) -> Result<[bool; 1]> {
    let rng = &mut Rng::with_seed(seed);
    let (outline, angle) = (outlines::through_the_origin(rng), 20.0 + 8.6 * rng.f64());
    let on_walls = meshes::check_angle(&outline, angle, rng)
        .with_context(|| format!("this .poly:\n{}", outline.case))?;
    // The wall's ends are over 3 from the origin, so their ulps are far coarser than such a point's.
    Ok([on_walls.iter().any(|point| point.x.abs().min(point.y.abs()) < 0.25)])
}
