//! The consistency check: the product against a brute force that shares no predicate with it.

mod angles;
mod barriers;
mod cells;
mod clearances;
mod data;
mod detours;
mod exact;
mod families;
mod generate;
mod globe;
mod grading;
mod graphs;
mod grids;
mod meshes;
mod neighbours;
mod obstacles;
mod outlines;
mod paper;
mod plane;
mod queries;
mod rational;
mod reference;
mod shores;
mod snapping;
mod terrains;

use anyhow::{Context, Result, anyhow};
use cdt_core::{Cdt, Crossings, Options};
use rayon::prelude::*;
use std::fmt;
use std::path::PathBuf;

type Edge = [usize; 2];

/// Fails with both values unless they are equal.
macro_rules! same {
    ($product:expr, $expected:expr, $($what:tt)+) => {{
        let (product, expected) = (&$product, &$expected);
        anyhow::ensure!(product == expected, "{}: got {product:?}, expected {expected:?}", format_args!($($what)+));
    }};
}
use same;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// How many seeded cases to run
    #[arg(long, default_value_t = 10_000)]
    cases: u64,
    /// The seed of the first case; each next case takes the next number
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Run only the families whose names have this word
    #[arg(long, value_name = "WORD")]
    family: Option<String>,
    /// Also check the files in a folder, and the counts in its expected.tsv
    #[arg(long, value_name = "DIR")]
    data: Vec<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    if let Some(word) = &arguments.family {
        return families::check(
            &(arguments.seed..arguments.seed.saturating_add(arguments.cases)),
            word,
        );
    }
    rational::check_rounding()?;
    paper::check()?;
    let seeds = arguments.seed..arguments.seed.saturating_add(arguments.cases);
    seeds.into_par_iter().try_for_each(|seed| {
        let case = generate::case(seed);
        check_case(&case, seed)
            .with_context(|| format!("seed {seed} failed on this .poly:\n{case}"))
    })?;
    let seeds = arguments.seed..arguments.seed.saturating_add(arguments.cases);
    let scenes = Vec::from_iter(seeds.filter(|seed| seed % 5 < 2));
    scenes.par_iter().try_for_each(|&seed| {
        let mut rng = fastrand::Rng::with_seed(!seed);
        let case = if seed % 5 == 0 { barriers::lattice(&mut rng) } else { generate::case(seed) };
        without_panic(|| barriers::check(&case, &mut rng.clone()))
            .with_context(|| format!("seed {seed} failed among the barriers of:\n{case}"))
    })?;
    // An outline costs far more than a case, so it takes one seed in ten.
    let outlines = arguments.seed / 10..arguments.seed.saturating_add(arguments.cases).div_ceil(10);
    let mesh = |seed| {
        let (outline, rng) = (outlines::outline(seed), fastrand::Rng::with_seed(!seed));
        without_panic(|| meshes::check(&outline, &mut rng.clone())).with_context(|| {
            format!(
                "seed {seed}0 failed to mesh the polygons {:?} of:\n{}",
                outline.polygons, outline.case
            )
        })
    };
    let angles: Vec<_> = outlines.into_par_iter().map(mesh).collect::<Result<_>>()?;
    let (cases, outlines) = (arguments.cases, angles.len());
    println!("the paper's cases and {cases} seeded cases agree with brute force");
    println!("so do the paths and links of {} scenes with barriers", scenes.len());
    println!("{outlines} seeded outlines mesh as promised; {}", angles::Counts::sum(angles));
    families::check(&(arguments.seed..arguments.seed.saturating_add(arguments.cases)), "")?;
    arguments.data.iter().try_for_each(|folder| data::check(folder))
}

/// An input, as untidy as it comes.
#[derive(Clone, Default)]
struct Case {
    points: Vec<[f64; 2]>,
    edges: Vec<Edge>,
}

impl Case {
    fn triangulate(&self) -> Result<Cdt> {
        Ok(Cdt::with_options(
            &self.points,
            &self.edges,
            &Options::default().crossings(Crossings::Split),
        )?)
    }

    /// The plane graph that a triangulation holds.
    fn of(cdt: &Cdt) -> Self {
        let points = (0..cdt.index_count())
            .map(|index| cdt.point(index).unwrap_or_default().into())
            .collect();
        Self { points, edges: sorted(cdt.walls()) }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} 2 0 0", self.points.len())?;
        self.points
            .iter()
            .enumerate()
            .try_for_each(|(i, [x, y])| writeln!(f, "{i} {x:?} {y:?}"))?;
        writeln!(f, "{} 0", self.edges.len())?;
        self.edges.iter().enumerate().try_for_each(|(i, [a, b])| writeln!(f, "{i} {a} {b}"))?;
        writeln!(f, "0")
    }
}

fn check_case(case: &Case, seed: u64) -> Result<()> {
    without_panic(|| {
        let (cdt, rng) = (case.triangulate()?, &mut fastrand::Rng::with_seed(!seed));
        cdt.validate()?;
        let tidy = Case::of(&cdt);
        let probes = generate::probes(&tidy.points, rng);
        let exact = exact::Exact::new(&[&tidy.points[..], &probes].concat());
        let reference = reference::Reference::new(&exact, tidy.points.len(), tidy.edges.clone());
        plane::check(case, &cdt, &reference)?;
        plane::check_shuffled(case, &cdt, rng)?;
        graphs::check(&cdt, &reference, rng)?;
        queries::check(case, &cdt, &reference, rng)?;
        // Fractions are slow.
        if seed.is_multiple_of(10) && cdt.vertex_count() <= 16 {
            cells::check(&cdt, rng)
        } else {
            Ok(())
        }
    })
}

fn without_panic<T>(check: impl FnOnce() -> Result<T> + std::panic::UnwindSafe) -> Result<T> {
    std::panic::catch_unwind(check).unwrap_or_else(|_| Err(anyhow!("a panic")))
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

fn edge(a: usize, b: usize) -> Edge {
    [a.min(b), a.max(b)]
}
