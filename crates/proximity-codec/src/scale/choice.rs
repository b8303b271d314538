//! The encoder's search for scales that suit some numbers. A decoder needs none of this.

use super::grid::{BINARY_BIAS, Grid, MOST_DECIMALS, MOST_DIGITS, rank};
use super::{Ruler, Scale};
use crate::container::Version;
use crate::entropy::bit_length;

const SAMPLE: usize = 2000;
/// The bits that a patch is reckoned to cost beyond its own: its flag and length, and the help
/// from neighbours that it goes without.
const PATCH_COST: i64 = 10;

/// A few scales that are worth a trial.
pub(crate) fn candidates(values: &[f64], version: Version) -> Vec<Scale> {
    let mut list = values.to_vec();
    list.sort_unstable_by(f64::total_cmp);
    list.dedup_by_key(|value| value.to_bits());
    let steps = steps(&list);
    let grids = |values: &[f64]| grids(values, &steps, version);
    let mut scales: Vec<_> = grids(values)
        .into_iter()
        .map(|grid| Scale { ruler: Ruler::fit(grid, values), ..Scale::default() })
        .collect();
    let clusters = if version == Version::Two { clusters(&list) } else { Vec::new() };
    let is_clustered = clusters.len() <= list.len() / 2;
    for (list, has_clusters) in [(&list, false), (&clusters, true)] {
        if list.len() > 1 && list.len() <= values.len() / 4 * 3 && (is_clustered || !has_clusters) {
            let ruler = Ruler::fit(grids(list)[0], list);
            scales.push(Scale { ruler, list: list.clone(), has_clusters });
        }
    }
    scales
}

/// The greatest of each run of sorted values that agree in about nine digits of their whole range.
fn clusters(sorted: &[f64]) -> Vec<f64> {
    let range = sorted.last().zip(sorted.first()).map_or(0.0, |(last, first)| last - first);
    let runs = sorted.chunk_by(|a, b| b - a < range / f64::from(1 << 30));
    runs.map(|run| run[run.len() - 1]).collect()
}

/// Grids on which the closest two of the sorted values are one step apart.
fn steps(sorted: &[f64]) -> Vec<Grid> {
    let Some(closest) = sorted
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .filter(|gap| gap.is_normal())
        .min_by(f64::total_cmp)
    else {
        return Vec::new();
    };
    // Each value further from the origin tells the step more precisely.
    let origin = sorted[0];
    let refine = |unit, &value: &f64| match (Grid::Steps { origin, unit }).whole(value) {
        0 => unit,
        whole => (value - origin) / whole as f64,
    };
    let unit = sorted.iter().fold(closest, refine);
    let units = [unit, unit.next_down(), unit.next_up()]
        .into_iter()
        .filter(|unit| unit.is_normal() && origin.is_finite());
    // A few values lie on some such grid by chance, and it takes 16 bytes to state.
    units.filter(|_| sorted.len() >= 16).map(|unit| Grid::Steps { origin, unit }).collect()
}

/// The grid that saves most on a sample, then the best that needs no patch there, if another.
/// One that only version 2 has comes last, if it saves more.
fn grids(values: &[f64], steps: &[Grid], version: Version) -> Vec<Grid> {
    let telling: Vec<_> = values.iter().copied().filter(|value| value.is_normal()).collect();
    // An irregular stride, so as not to fall in step with the rows of a lattice.
    let pick = |i: u64| telling[(i * 2_654_435_761 % telling.len() as u64) as usize];
    let sample: Vec<_> = (0..SAMPLE.min(telling.len()) as u64).map(pick).collect();

    let lowest_bit = |value: &f64| {
        (value.to_bits() >> 52 & 0x7ff) as usize
            + (value.to_bits() | 1 << 52).trailing_zeros() as usize
    };
    let mut lowest_bits: Vec<_> = sample.iter().map(lowest_bit).collect();
    lowest_bits.sort_unstable();
    let binary = [0, sample.len() / 20, sample.len() / 2]
        .into_iter()
        .filter_map(|i| (lowest_bits.get(i)? + BINARY_BIAS).checked_sub(1075));
    let binary = binary.filter(|&biased| biased < 2 * BINARY_BIAS).map(Grid::Binary);
    let decimal = [Grid::Decimal, Grid::DecimalSingle]
        .into_iter()
        .flat_map(|grid| (0..=MOST_DECIMALS).map(grid));
    let all =
        decimal.chain(binary).chain([Grid::Single, Grid::Double]).chain(steps.iter().copied());
    let scored: Vec<_> = all.filter_map(|grid| Some((grid, saving(grid, &sample)?))).collect();

    let best = |exact: bool| {
        scored.iter().filter(|(_, saving)| saving.1 || !exact).min_by_key(|(_, saving)| -saving.0)
    };
    let mut grids: Vec<_> =
        [false, true].into_iter().filter_map(best).map(|&(grid, _)| grid).collect();
    grids.dedup();

    let of_digits =
        [Grid::Significant, Grid::SingleSignificant].map(|grid| (1..=MOST_DIGITS).map(grid));
    let printed =
        of_digits.into_iter().flatten().chain((0..=MOST_DECIMALS).map(Grid::SingleDecimal));
    let printed = printed.filter(|_| version == Version::Two);
    let printed = printed.filter_map(|grid| Some((grid, saving(grid, &sample)?.0)));
    let to_beat = best(false).map_or(0, |(_, saving)| saving.0);
    grids.extend(printed.filter(|it| it.1 > to_beat).min_by_key(|it| -it.1).map(|it| it.0));
    grids
}

/// The bits saved against plain floats, and whether every value is on the grid. None if the grid
/// is finer than floats are.
fn saving(grid: Grid, sample: &[f64]) -> Option<(i64, bool)> {
    let (mut saved, mut is_exact) = (0, true);
    for &value in sample {
        let whole = grid.whole(value);
        let here = rank(grid.value(whole));
        let spacing = match grid {
            Grid::DecimalSingle(decimals) => {
                let [low, high] =
                    [whole, whole + 1].map(|whole| rank(Grid::Decimal(decimals).value(whole)));
                high.abs_diff(low)
            }
            Grid::SingleDecimal(_) | Grid::SingleSignificant(_) => {
                rank(Grid::Single.value(whole + 1)).abs_diff(rank(Grid::Single.value(whole))).max(1)
            }
            Grid::Significant(_) => rank(grid.value(whole + 1)).abs_diff(here).max(1),
            _ => rank(grid.value(whole + 1)).abs_diff(here),
        };
        let patch = rank(value).abs_diff(here);
        saved += i64::from(spacing.checked_ilog2()?)
            - if patch == 0 { 0 } else { bit_length(patch) as i64 + PATCH_COST };
        is_exact &= patch == 0;
    }
    Some((saved, is_exact))
}

impl Ruler {
    fn fit(grid: Grid, values: &[f64]) -> Self {
        let wholes = || values.iter().map(|&value| grid.whole(value));
        let base = wholes().min().unwrap_or(0);
        let step = wholes().fold(0, |step, whole| gcd(whole.abs_diff(base), step)).max(1);
        let last = wholes().max().unwrap_or(0).abs_diff(base) / step;
        let needs_patches =
            values.iter().any(|&value| grid.value(grid.whole(value)).to_bits() != value.to_bits());
        Self { grid, base, step, last, needs_patches }
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
