//! Paths on the sphere, beside a graph of all that the corners of convex lands see of each other.
//!
//! That graph is in floats, so it is made twice: with each land a hair smaller, and a hair larger. A true
//! length lies between the two, which differ only where lands touch.

use super::same;
use anyhow::{Context, Result, ensure};
use barrier_graphs::{Barriers, Beta, Path, Rules, Selection, Stay};
use fastrand::Rng;
use std::f64::consts::{PI, TAU};

type Vector = [f64; 3];
type Ring = Vec<[f64; 2]>;

const RADIUS: f64 = 6_371_008.8;
/// In radians.
const HAIR: f64 = 1e-9;

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

/// The direction of a sum of multiples.
fn blend(terms: &[(f64, Vector)]) -> Vector {
    let sum = [0, 1, 2].map(|axis| terms.iter().map(|term| term.0 * term.1[axis]).sum());
    sum.map(|c| c / dot(sum, sum).sqrt())
}

fn angle(a: Vector, b: Vector) -> f64 {
    dot(cross(a, b), cross(a, b)).sqrt().atan2(dot(a, b))
}

fn vector(position: impl Into<[f64; 2]>) -> Vector {
    let [x, y] = position.into().map(f64::to_radians);
    [y.cos() * x.cos(), y.cos() * x.sin(), y.sin()]
}

fn position([x, y, z]: Vector) -> [f64; 2] {
    [y.atan2(x), z.atan2(x.hypot(y))].map(f64::to_degrees)
}

fn anywhere(rng: &mut Rng) -> Vector {
    vector([360.0 * rng.f64() - 180.0, (2.0 * rng.f64() - 1.0).asin().to_degrees()])
}

/// A convex land, with the inward normal of each side.
struct Land {
    corners: Vec<Vector>,
    normals: Vec<Vector>,
}

impl Land {
    fn new(ring: &Ring) -> Self {
        let corners = Vec::from_iter(ring.iter().map(|&it| vector(it)));
        let sign = dot(cross(corners[0], corners[1]), corners[2]).signum();
        let next = corners.iter().cycle().skip(1);
        let normals =
            corners.iter().zip(next).map(|(&a, &b)| blend(&[(sign, cross(a, b))])).collect();
        Self { corners, normals }
    }

    /// Whether an arc has a point that is over some depth inside every side.
    fn blocks(&self, [a, b]: [Vector; 2], depth: f64) -> bool {
        if dot(a, b) < 0.0 {
            let middle = blend(&[(1.0, a), (1.0, b)]);
            return self.blocks([a, middle], depth) || self.blocks([middle, b], depth);
        }
        let (mut low, mut high) = (0.0_f64, 1.0_f64);
        for [from, to] in self.normals.iter().map(|&it| [dot(it, a) - depth, dot(it, b) - depth]) {
            match (from > 0.0, to > 0.0) {
                (false, false) => return false,
                (false, true) => low = low.max(from / (from - to)),
                (true, false) => high = high.min(from / (from - to)),
                (true, true) => {}
            }
        }
        low < high
    }

    /// The corners, each moved out until it is some distance from both its sides.
    fn nodes(&self, gap: f64) -> impl Iterator<Item = Vector> {
        let count = self.corners.len();
        (0..count).map(move |at| {
            let [before, after] = [self.normals[(at + count - 1) % count], self.normals[at]];
            let times = -gap / (1.0 + dot(before, after));
            blend(&[(1.0, self.corners[at]), (times, before), (times, after)])
        })
    }

    fn distance(&self, point: Vector) -> f64 {
        let count = self.corners.len();
        let to_side = |at: usize| {
            let (a, b) = (self.corners[at], self.corners[(at + 1) % count]);
            let is_beside =
                dot(cross(a, point), cross(a, b)) > 0.0 && dot(cross(point, b), cross(a, b)) > 0.0;
            if is_beside { dot(self.normals[at], point).abs().asin() } else { angle(a, point) }
        };
        (0..count).map(to_side).fold(PI, f64::min)
    }
}

/// The radians between every two sites, by Floyd and Warshall. The lands are grown by a `gap`.
fn brute_force(lands: &[Land], sites: &[Vector], gap: f64) -> Vec<Vec<f64>> {
    let corners = lands.iter().flat_map(|land| land.nodes(4.0 * gap.max(0.0)));
    let nodes = Vec::from_iter(sites.iter().copied().chain(corners));
    let is_clear = |arc| !lands.iter().any(|land| land.blocks(arc, -gap));
    let length = |a: Vector, b: Vector| match angle(a, b) {
        // Antipodes have no one arc. If a way is clear, then so is one by a corner.
        angle if angle < PI - 1e-6 && is_clear([a, b]) => angle,
        _ => f64::INFINITY,
    };
    let mut table =
        Vec::from_iter(nodes.iter().map(|&a| Vec::from_iter(nodes.iter().map(|&b| length(a, b)))));
    for by in sites.len()..nodes.len() {
        let own = table[by].clone();
        for row in &mut table {
            let first = row[by];
            row.iter_mut().zip(&own).for_each(|(cell, rest)| *cell = cell.min(first + rest));
        }
    }
    table
}

/// On a lattice, edges run along the equator, the meridians and the borders of the cube's faces.
fn lattice_point(rng: &mut Rng) -> [f64; 2] {
    let step = [15, 45][rng.usize(..2)];
    [rng.i32(-180 / step..180 / step), rng.i32(-90 / step..=90 / step)]
        .map(|it| f64::from(it * step))
}

fn ring(rng: &mut Rng, is_on_lattice: bool) -> Ring {
    if is_on_lattice {
        let ring = Vec::from_iter((0..3).map(|_| lattice_point(rng)));
        let [a, b, c] = [0, 1, 2].map(|at| vector(ring[at]));
        // A side on the cut would be no coast, and a large land has its inside from the flat map.
        let is_plain = ring.iter().filter(|it| it[0] == -180.0 || it[1].abs() == 90.0).count() < 2
            && dot(cross(a, b), c).abs() > 1e-3
            && [dot(a, b), dot(b, c), dot(c, a)].iter().all(|&it| it > -0.01);
        return if is_plain { ring } else { self::ring(rng, true) };
    }
    let centres =
        [anywhere(rng), anywhere(rng), [0.0, 0.0, 1.0], [0.0, 0.0, -1.0], [-1.0, 0.0, 0.0]];
    let (up, count) = (centres[rng.usize(..5)], [3, 4, 7, 7, 120][rng.usize(..5)]);
    let east = blend(&[(1.0, cross(up, anywhere(rng)))]);
    let [wide, high] = [0, 1].map(|_| [0.1, 0.5, 1.0, 3.0][rng.usize(..4)] * (0.5 + rng.f64()));
    let corner = |at: usize| {
        let (sin, cos) = (TAU * at as f64 / count as f64).sin_cos();
        position(blend(&[(1.0, up), (wide * cos, east), (high * sin, cross(up, east))]))
    };
    let ring = Vec::from_iter((0..count).map(corner));
    if rng.bool() { ring } else { ring.into_iter().rev().collect() }
}

fn barriers(rings: &[Ring], rules: Rules) -> Result<Barriers> {
    let mut numbers = 0..;
    let polygons =
        Vec::from_iter(rings.iter().map(|ring| vec![numbers.by_ref().take(ring.len()).collect()]));
    Ok(Barriers::new(&rings.concat(), &[], &polygons, rules.on_globe())?)
}

fn radians(path: &Option<Path>) -> f64 {
    path.as_ref().map_or(f64::INFINITY, |path| path.length().get() / RADIUS)
}

/// Returns whether a path went over half way round, one passed near a pole, a site was moved, and land held a pole.
pub(super) fn check(seed: u64) -> Result<[bool; 4]> {
    let rng = &mut Rng::with_seed(seed);
    let is_on_lattice = seed.is_multiple_of(2);
    let mut rings = Vec::from_iter((0..rng.usize(1..8)).map(|_| ring(rng, is_on_lattice)));
    while rings.concat().len() > 160 {
        rings.pop();
    }
    let mut sites = Vec::new();
    for _ in 0..7 {
        let (corners, free) = (rings.concat(), position(anywhere(rng)));
        let own =
            [lattice_point(rng), lattice_point(rng), free, corners[rng.usize(..corners.len())]];
        let [x, y] = own[rng.usize(..4)];
        sites.extend([
            [x, y],
            if rng.bool() { [x - 180_f64.copysign(x), -y] } else { position(anywhere(rng)) },
        ]);
    }
    compare(&rings, &sites, is_on_lattice, rng)
        .with_context(|| format!("the sites {sites:?} round {rings:?}"))
}

fn compare(
    rings: &[Ring],
    sites: &[[f64; 2]],
    is_on_lattice: bool,
    rng: &mut Rng,
) -> Result<[bool; 4]> {
    let (lands, sea) = (
        Vec::from_iter(rings.iter().map(Land::new)),
        barriers(rings, Rules::default().stay(Stay::Outside))?,
    );
    let is_inland =
        |point: Vector, depth: f64| lands.iter().any(|land| land.blocks([point; 2], depth));
    let Some(places) = sea.place(sites)?.into_iter().collect::<Option<Vec<_>>>() else {
        ensure!((0..99).all(|_| is_inland(anywhere(rng), -HAIR)), "there is sea, but no place");
        return Ok([false; 4]);
    };
    let points = Vec::from_iter(places.iter().map(|&it| vector(it)));
    for (&site, &place) in sites.iter().zip(&points) {
        let (from, moved) = (vector(site), angle(vector(site), place));
        ensure!(!is_inland(place, HAIR), "{site:?} is placed inland, at {:?}", position(place));
        ensure!(is_inland(from, -HAIR) || moved == 0.0, "{site:?} is at sea, and was moved");
        let east = blend(&[(1.0, cross(from, anywhere(rng)))]);
        let nearer = (0..64).map(|at| (TAU * f64::from(at) / 64.0).sin_cos());
        let reach = (moved - HAIR).max(0.0);
        let mut nearer = nearer.map(|(sin, cos)| {
            blend(&[
                (reach.cos(), from),
                (reach.sin() * cos, east),
                (reach.sin() * sin, cross(from, east)),
            ])
        });
        ensure!(
            moved == 0.0 || nearer.all(|it| is_inland(it, -HAIR)),
            "{site:?} has nearer sea than {:?}",
            position(place)
        );
    }

    // For the larger lands, a site on a shore steps back from it.
    let step_back = |&point: &Vector| {
        let normals = lands
            .iter()
            .filter(|land| land.blocks([point; 2], -HAIR))
            .flat_map(|land| &land.normals);
        let near = normals.filter(|&&it| dot(it, point).abs() < HAIR).map(|&it| (-1e-6, it));
        blend(&Vec::from_iter(near.chain([(1.0, point)])))
    };
    let least = brute_force(&lands, &points, -HAIR);
    let most = brute_force(&lands, &Vec::from_iter(points.iter().map(step_back)), HAIR);
    let all = sea.sites(&places)?;
    let rows = Vec::from_iter((0..sites.len()).map(|site| all.paths_from(site)));
    let pairs =
        Vec::from_iter((0..sites.len()).flat_map(|u| (0..sites.len()).map(move |v| [u, v])));
    let single = sea.paths(&Vec::from_iter(pairs.iter().map(|pair| pair.map(|it| places[it]))))?;
    let mut is_polar = false;
    for (&[u, v], single) in pairs.iter().zip(&single) {
        let length = radians(&rows[u][v]);
        // Where two lands touch, rounding chooses the side that a site is on.
        let is_pinched =
            |site: usize| lands.iter().filter(|it| it.blocks([points[site]; 2], -HAIR)).count() > 1;
        let high = if is_pinched(u) || is_pinched(v) { f64::INFINITY } else { most[u][v] + 1e-4 };
        let low = least[u][v] - 1e-6;
        ensure!(
            low <= length && length <= high,
            "{u} to {v} is {length}, and not from {low} to {high}"
        );
        same!(radians(&rows[v][u]), length, "the way back from {v} to {u}");
        same!(radians(single), length, "the single path from {u} to {v}");
        let legs = rows[u][v]
            .iter()
            .flat_map(|it| it.points().windows(2))
            .map(|leg| [vector(leg[0]), vector(leg[1])]);
        for leg @ [a, b] in legs.filter(|&[a, b]| angle(a, b) < PI - 1e-6) {
            ensure!(!lands.iter().any(|land| land.blocks(leg, HAIR)), "{u} to {v} goes overland");
            is_polar |= blend(&[(1.0, a), (1.0, b)])[2].abs() > 0.98;
        }
    }
    compare_graphs(&all, &rows)?;
    compare_routes(&sea, &places, &rows, rng)?;
    if !is_on_lattice {
        compare_turned(rings, sites, &rows, rng)?;
        compare_clearance(rings, &lands, sites, rng)?;
    }
    let is_long = rows.iter().flatten().any(|it| (PI..f64::INFINITY).contains(&radians(it)));
    let holds_pole = [1.0, -1.0].iter().any(|&z| is_inland([0.0, 0.0, z], HAIR));
    Ok([
        is_long,
        is_polar,
        sites.iter().zip(places).any(|(&site, place)| place != site.into()),
        holds_pole,
    ])
}

/// The skeletons beside their definition, and the matrix and the links in sight beside the rows.
pub(super) fn compare_graphs(
    sites: &barrier_graphs::Sites,
    rows: &[Vec<Option<Path>>],
) -> Result<()> {
    let firsts =
        Vec::from_iter((0..rows.len()).filter(|&it| sites.first_at_place_of(it) == Ok(it)));
    let length = |u: usize, v: usize| rows[u][v].as_ref().map(Path::length);
    let pairs =
        firsts.iter().flat_map(|&u| firsts.iter().map(move |&v| [u, v])).filter(|[u, v]| u < v);
    for beta in [1.0, 1.5, 2.0] {
        let is_link = |&[u, v]: &[usize; 2]| {
            let others = firsts.iter().filter(|&&w| w != u && w != v);
            let mut distances = others.filter_map(|&w| Some([length(u, w)?, length(v, w)?]));
            length(u, v).is_some_and(|own| !distances.any(|it| own.has_witness_at(it, beta)))
        };
        let links = sites.skeleton(Beta::new(beta)?).into_iter().map(|link| link.ends);
        same!(
            Vec::from_iter(links),
            Vec::from_iter(pairs.clone().filter(is_link)),
            "the skeleton at {beta}"
        );
    }
    let matrix = sites.matrix(|_, path| path.length().get());
    for u in 0..rows.len() {
        let row = (0..rows.len()).map(|v| length(u, v).map_or(f64::INFINITY, |it| it.get()));
        same!(matrix.row(u), Vec::from_iter(row), "row {u} of the matrix");
    }
    let in_sight = Vec::from_iter(sites.visibility(usize::MAX)?.into_iter().map(|link| link.ends));
    for [u, v] in pairs {
        let is_straight = rows[u][v].as_ref().is_some_and(|path| path.points().len() == 2);
        let sum = |w: usize| Some(length(u, w)?.get() + length(w, v)?.get());
        let detour = |w: usize| Some(sum(w)? / length(u, v)?.get() - 1.0);
        let mut detours = firsts.iter().filter(|&&w| w != u && w != v).filter_map(|&w| detour(w));
        // Only a site that is on the way, but for rounding, may hide one from another.
        let is_listed = in_sight.contains(&[u, v]);
        let is_right = is_listed == is_straight || is_straight && detours.any(|it| it < 1e-12);
        ensure!(is_right, "that {u} sees {v} is {is_listed}, and the path is {:?}", rows[u][v]);
    }
    Ok(())
}

/// The routes from the first sites to the others, beside the rows of all.
pub(super) fn compare_routes(
    barriers: &Barriers,
    places: &[cdt_core::Point],
    rows: &[Vec<Option<Path>>],
    rng: &mut Rng,
) -> Result<()> {
    let (split, count) = (rng.usize(1..places.len()), rng.usize(1..4));
    let routes = barriers.routes(&places[..split], &places[split..])?;
    let length = |path: &Option<Path>| path.as_ref().map_or(f64::INFINITY, |it| it.length().get());
    let cells =
        Vec::from_iter(rows[..split].iter().flat_map(|row| row[split..].iter().map(length)));
    same!(routes.matrix(|route| route.path.length().get()), cells, "the matrix from {split} sites");
    let within = [f64::INFINITY, cells[rng.usize(..cells.len())]][rng.usize(..2)];
    let mut expected = Vec::new();
    for (site, row) in rows[..split].iter().enumerate() {
        let reached = (split..places.len())
            .filter_map(|to| Some((row[to].as_ref()?.length(), places[to], to - split)));
        let mut own = Vec::from_iter(reached.filter(|it| it.0.get() <= within));
        own.sort_by(|a, b| a.partial_cmp(b).expect("points are finite"));
        expected.extend(own.into_iter().take(count).map(|it| [site, it.2]));
    }
    let found = routes.select(&Selection::default().nearest(count).within(within))?;
    same!(
        Vec::from_iter(found.iter().map(|it| [it.site, it.target])),
        expected,
        "the nearest {count} within {within} of {split} sites"
    );
    Ok(())
}

/// Turning the globe changes no route. Nor does it matter that the lands are only barriers, to sites at sea.
fn compare_turned(
    rings: &[Ring],
    sites: &[[f64; 2]],
    rows: &[Vec<Option<Path>>],
    rng: &mut Rng,
) -> Result<()> {
    let up = anywhere(rng);
    let east = blend(&[(1.0, cross(up, anywhere(rng)))]);
    let turn = |ring: &[[f64; 2]]| {
        Vec::from_iter(
            ring.iter()
                .map(|&it| position([east, cross(up, east), up].map(|axis| dot(axis, vector(it))))),
        )
    };
    let (lands, corners) = (Vec::from_iter(rings.iter().map(Land::new)), rings.concat());
    let is_at_sea =
        |site: usize| !lands.iter().any(|land| land.blocks([vector(sites[site]); 2], -HAIR));
    let rings = Vec::from_iter(rings.iter().map(|ring| turn(ring)));
    for rules in [Rules::default(), Rules::default().stay(Stay::Outside)] {
        let turned = barriers(&rings, rules)?.sites(&turn(sites))?;
        for u in (0..sites.len()).filter(|&it| is_at_sea(it)) {
            for (v, path) in
                turned.paths_from(u).into_iter().enumerate().filter(|it| is_at_sea(it.0))
            {
                let [old, new] = [&rows[u][v], &path].map(radians);
                ensure!(
                    old == new || (old - new).abs() < 1e-7,
                    "{u} to {v} is {old}, but {new} once turned"
                );
                // Ways may tie, so the one that it takes is measured on the first globe.
                let Some(path) = path.filter(|it| it.turns().all(|turn| turn < corners.len()))
                else {
                    continue;
                };
                let way = Vec::from_iter(
                    [sites[u]]
                        .into_iter()
                        .chain(path.turns().map(|it| corners[it]))
                        .chain([sites[v]])
                        .map(vector),
                );
                let length: f64 = way.windows(2).map(|leg| angle(leg[0], leg[1])).sum();
                ensure!((length - old).abs() < 1e-7, "{u} to {v} takes another way once turned");
            }
        }
    }
    Ok(())
}

/// Sites and paths keep a clearance, and no site that keeps a little more is moved.
fn compare_clearance(
    rings: &[Ring],
    lands: &[Land],
    sites: &[[f64; 2]],
    rng: &mut Rng,
) -> Result<()> {
    if rings.len() > 2 || rng.u8(..4) > 0 {
        return Ok(());
    }
    let clearance = 0.015 * rng.f64() + 1e-6;
    let sea = barriers(rings, Rules::default().stay(Stay::Outside).clearance(clearance * RADIUS))?;
    let room = |point: Vector| {
        let own =
            |land: &Land| if land.blocks([point; 2], 0.0) { 0.0 } else { land.distance(point) };
        lands.iter().map(own).fold(PI, f64::min)
    };
    let places = Vec::from_iter(sea.place(sites)?.into_iter().flatten());
    for (&site, &place) in sites.iter().zip(&places) {
        let is_moved = place != site.into();
        ensure!(
            !is_moved || room(vector(place)) <= 1.02 * clearance,
            "{site:?} is moved too far out"
        );
        ensure!(
            !is_moved || room(vector(site)) <= 1.02 * clearance,
            "{site:?} has room, and is moved"
        );
    }
    for path in sea.paths(places.as_chunks().0)?.into_iter().flatten() {
        for [a, b] in path
            .points()
            .windows(2)
            .map(|leg| [vector(leg[0]), vector(leg[1])])
            .filter(|&[a, b]| angle(a, b) < 3.1)
        {
            let samples = (0..=16).map(|at| blend(&[(f64::from(at), a), (f64::from(16 - at), b)]));
            let least = samples.map(room).fold(PI, f64::min);
            ensure!(least >= clearance - 1e-12, "a path keeps {least}, and not {clearance}");
        }
    }
    Ok(())
}
