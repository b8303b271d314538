//! Paths, and every graph of sites among barriers, beside their definitions.

use super::detours::Detours;
use super::exact::Exact;
use super::{Case, Edge, edge, generate, same, sorted};
use anyhow::{Result, ensure};
use barrier_graphs::{Beta, Link, Path, Point, Selection, Sites};
use cdt_core::UnionFind;
use cdt_paths::Paths;
use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::Float;
use std::collections::BTreeSet;

/// Sites on a lattice, then boxes and fences on it. They touch and cross, and many detours are equal.
pub(super) fn lattice(rng: &mut Rng) -> Case {
    let (size, step) = (rng.u8(3..10), [1.0, 1.0, 0.1][rng.usize(..3)]);
    let place = |rng: &mut Rng| [0, 1].map(|_| f64::from(rng.u8(..size)));
    let mut case =
        Case { points: (0..rng.usize(2..16)).map(|_| place(rng)).collect(), edges: Vec::new() };
    for _ in 0..rng.usize(1..6) {
        let ([x, y], [w, h]) = (place(rng), [0, 1].map(|_| f64::from(rng.i8(-2..3))));
        let corners = match rng.u8(..3) {
            0 => vec![[x, y], [x + w, y], [x + w, y + h], [x, y + h], [x, y]],
            1 => vec![[x, y], [x + w, y], [x + w, y + h]],
            _ => vec![[x, y], [x + w, y + h]],
        };
        case.edges.extend((case.points.len()..).take(corners.len() - 1).map(|i| [i, i + 1]));
        case.points.extend(corners);
    }
    case.points.iter_mut().flatten().for_each(|c| *c *= step);
    case
}

/// A float times 2³⁰⁰, which is whole for every coordinate and length.
fn whole(value: f64) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    if value == 0.0 { BigInt::ZERO } else { (BigInt::from(mantissa) << (exponent + 300)) * sign }
}

/// The first `count` points are the sites.
struct Scene<'a> {
    exact: &'a Exact,
    count: usize,
    paths: Vec<Vec<Option<Path>>>,
    /// Of each path's length, times 2⁶⁰⁰.
    squares: Vec<Vec<Option<BigInt>>>,
}

pub(super) fn check(case: &Case, rng: &mut Rng) -> Result<()> {
    let cdt = case.triangulate()?;
    let tidy = Case::of(&cdt);
    let points = [&tidy.points[..], &generate::probes(&tidy.points, rng)].concat();
    let (exact, finder) = (Exact::new(&points), Paths::new(&cdt)?);
    let detours = Detours::new(&exact, &tidy.edges);
    let paths: Vec<_> =
        points.iter().map(|&from| finder.to_each(from, &points)).collect::<Result<_, _>>()?;
    check_paths(&exact, &detours, &paths)?;
    for _ in 0..points.len() {
        let [a, b] = [0, 1].map(|_| rng.usize(..points.len()));
        let one = finder.between(points[a], points[b])?;
        ensure!(
            agree(one.as_ref(), paths[a][b].as_ref()),
            "alone, the path from {a} to {b} is {one:?}, and not {:?}",
            paths[a][b]
        );
    }

    let square = |path: &Path| match *path.points() {
        [a, b] => (whole(a.x) - whole(b.x)).pow(2) + (whole(a.y) - whole(b.y)).pow(2),
        _ => whole(path.length().get()).pow(2),
    };
    let count = rng.usize(..=case.points.len()).max(rng.usize(..=case.points.len())).min(16);
    let squares = paths[..count]
        .iter()
        .map(|row| row[..count].iter().map(|it| it.as_ref().map(square)).collect());
    let scene = Scene { exact: &exact, count, squares: squares.collect(), paths };
    let sites = Sites::from_cdt(&cdt, &Vec::from_iter(0..count))?;
    let groups = sites.groups();
    let grouped = groups.iter().flat_map(|it| {
        it.iter().flat_map(move |&a| it.iter().filter(move |&&b| a < b).map(move |&b| [a, b]))
    });
    same!(BTreeSet::from_iter(grouped), BTreeSet::from_iter(scene.pairs()), "the pairs in groups");
    for site in 0..count {
        let row = sites.paths_from(site);
        ensure!(
            (0..count).all(|to| agree(row[to].as_ref(), scene.paths[site][to].as_ref())),
            "site {site} has the paths {row:?}"
        );
    }
    scene.check_graphs(&sites, 1.0 + rng.f64())?;
    scene.check_pairs(&sites, rng)
}

/// Where legs vanish in the rounding of the sum, so do loops, and only the length is defined.
fn agree(a: Option<&Path>, b: Option<&Path>) -> bool {
    let loses_a_leg = |path: &Path| {
        let least = (path.length().get() * f64::EPSILON).powi(2);
        path.points().windows(2).any(|leg| leg[0].squared_distance(leg[1]) < least)
    };
    a == b
        || a.zip(b)
            .is_some_and(|(a, b)| a.length() == b.length() && (loses_a_leg(a) || loses_a_leg(b)))
}

fn check_paths(exact: &Exact, detours: &Detours<'_>, paths: &[Vec<Option<Path>>]) -> Result<()> {
    let (all, at) = (0..paths.len(), |point: usize| Point::from(exact.floats[point]));
    let first = |point: usize| all.clone().find(|&it| exact.coincide(it, point)).unwrap_or(point);
    let gaps = all.clone().flat_map(|a| (0..a).map(move |b| at(a).squared_distance(at(b))));
    let least_gap = gaps.filter(|&gap| gap > 0.0).fold(f64::INFINITY, f64::min).sqrt();
    for a in all.clone() {
        let sums = detours.sums_from(first(a));
        for b in all.clone().filter(|&b| at(a) <= at(b)) {
            let (path, ends, least) = (&paths[a][b], [a, b].map(first), sums.to(first(b)));
            let back = paths[b][a].clone().map(Path::reversed);
            ensure!(
                agree(back.as_ref(), path.as_ref()),
                "from {a} to {b}: {path:?}, but back {back:?}"
            );
            if detours.is_straight(ends) {
                same!(*path, Some(Path::straight(at(a), at(b))), "the path from {a} to {b}");
                continue;
            }
            let length = path.as_ref().map_or(f64::INFINITY, |it| it.length().get());
            same!(length, least, "the length of {path:?} from {a} to {b}");
            if let Some(path) = path.as_ref().filter(|_| least < 1e6 * least_gap) {
                let expected =
                    Vec::from_iter(detours.first_path(ends, &sums).into_iter().flatten().map(at));
                same!(path.points(), expected, "the path from {a} to {b}");
            }
        }
    }
    Ok(())
}

impl Scene<'_> {
    /// The pairs that have a path.
    fn pairs(&self) -> impl Iterator<Item = Edge> {
        let all = (0..self.count).flat_map(|a| (a + 1..self.count).map(move |b| [a, b]));
        all.filter(|&[a, b]| self.squares[a][b].is_some())
    }

    fn is_first(&self, site: usize) -> bool {
        !(0..site).any(|other| self.exact.coincide(site, other))
    }

    fn has_witness(&self, [u, v]: Edge, beta: f64) -> bool {
        let beta = BigInt::from((beta * (1_u64 << 52) as f64) as u64);
        let one = BigInt::from(1_u64 << 52);
        (0..self.count).filter(|&w| self.is_first(w) && w != u && w != v).any(|w| {
            let [Some(a), Some(b), Some(c)] =
                [&self.squares[u][w], &self.squares[v][w], &self.squares[u][v]]
            else {
                return false;
            };
            let holds = |near, far| (2 * &one - &beta) * near < &beta * (c - far);
            a < c && b < c && if beta == one { a + b <= *c } else { holds(a, b) && holds(b, a) }
        })
    }

    fn compare(
        &self,
        links: &[Link],
        expected: impl Iterator<Item = Edge>,
        what: &str,
    ) -> Result<()> {
        same!(
            Vec::from_iter(links.iter().map(|link| link.ends)),
            sorted(expected),
            "{what} of {} sites",
            self.count
        );
        let is_right =
            |link: &Link| agree(Some(&link.path), self.paths[link.ends[0]][link.ends[1]].as_ref());
        ensure!(links.iter().all(is_right), "a link of {what} has another path");
        Ok(())
    }

    fn check_graphs(&self, sites: &Sites, beta: f64) -> Result<()> {
        let distinct = || self.pairs().filter(|ends| ends.iter().all(|&end| self.is_first(end)));
        let critical = sites.critical_betas();
        for beta in [1.0, beta, 2.0] {
            let links = sites.skeleton(Beta::new(beta)?);
            self.compare(
                &links,
                distinct().filter(|&it| !self.has_witness(it, beta)),
                &format!("beta:{beta}"),
            )?;
            ensure!(
                critical
                    .iter()
                    .filter(|it| it.1 >= beta)
                    .map(|it| it.0.ends)
                    .eq(links.iter().map(|it| it.ends)),
                "a critical beta is wrong"
            );
        }

        let (mut by_length, mut trees) = (Vec::from_iter(distinct()), UnionFind::new(self.count));
        by_length.sort_by_key(|&[a, b]| {
            (&self.squares[a][b], sorted([a, b].map(|end| self.exact.place(end))))
        });
        self.compare(
            &sites.spanning_forest(),
            by_length.into_iter().filter(|&[a, b]| trees.join(a, b)),
            "mst",
        )?;

        let sees = |&[a, b]: &Edge| {
            self.paths[a][b].as_ref().is_some_and(|path| path.points().len() == 2)
                && !(0..self.count).any(|other| self.exact.is_between([a, b], other))
        };
        self.compare(&sites.visibility(usize::MAX)?, distinct().filter(sees), "visibility")
    }

    fn check_pairs(&self, sites: &Sites, rng: &mut Rng) -> Result<()> {
        self.compare(&sites.pairs(&Selection::default())?, self.pairs(), "all pairs")?;
        let lengths =
            Vec::from_iter(self.paths.iter().flatten().flatten().map(|path| path.length().get()));
        let (within, count) = (rng.choice(lengths).unwrap_or(0.0), rng.usize(..5));
        let is_within = |&[a, b]: &Edge| {
            self.paths[a][b].as_ref().is_some_and(|it| it.length().get() <= within)
        };
        let nearest_to = |a: usize| {
            let others = (0..self.count).filter(|&b| b != a && self.squares[a][b].is_some());
            let others = sorted(others.map(|b| (&self.squares[a][b], self.exact.place(b), b)));
            others.into_iter().take(count).map(move |it| edge(a, it.2))
        };
        let mut nearest = sorted((0..self.count).flat_map(nearest_to));
        nearest.dedup();
        let (close, few) =
            (Selection::default().within(within), Selection::default().nearest(count));
        self.compare(
            &sites.pairs(&close)?,
            self.pairs().filter(is_within),
            &format!("within {within}"),
        )?;
        self.compare(&sites.pairs(&few)?, nearest.iter().copied(), &format!("nearest {count}"))?;
        self.compare(
            &sites.pairs(&few.within(within))?,
            nearest.into_iter().filter(is_within),
            "both bounds",
        )
    }
}
