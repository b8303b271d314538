//! All the distances among some sites, with each pair found from one end only.
//!
//! The sites take their turns from the outside in, and each looks only for those that come after it.
//! Those lie ever closer together, so the searches cover ever less of the map.

use crate::{Length, Path, Sites};
use cdt_core::{parallel, progress};
use cdt_paths::Scope;

/// How many times the places that are still sought are listed anew.
const BATCHES: usize = 24;
/// Among so many places, the middle one is chosen.
const SAMPLE: usize = 32;

/// A symmetric matrix, of which one half is kept.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Matrix {
    count: usize,
    cells: Vec<f64>,
}

impl Matrix {
    fn cell([a, b]: [usize; 2]) -> usize {
        a.max(b) * (a.max(b) + 1) / 2 + a.min(b)
    }

    /// It has infinity where there is no path.
    pub fn row(&self, site: usize) -> Vec<f64> {
        (0..self.count).map(|other| self.cells[Self::cell([site, other])]).collect()
    }
}

impl Sites {
    /// Some measure of the path between every two sites, which must be the same both ways. It takes
    /// about half as long as [`paths_from`](Self::paths_from) each.
    #[doc(hidden)]
    pub fn matrix(&self, measure: impl Fn([usize; 2], &Path) -> f64 + Sync) -> Matrix {
        let (count, order) = (self.count(), self.outside_in());
        let mut cells = vec![f64::INFINITY; count * (count + 1) / 2];
        let size = order.len().div_ceil(BATCHES).max(8 * parallel::threads());
        for first in (0..order.len()).step_by(size) {
            progress::report("measuring", first, Some(order.len()));
            let (sought, rows) = (&order[first..], self.rows());
            // Only the rows know how to reach a stray quickly.
            let targets = self.strays.is_empty().then(|| {
                let points = Vec::from_iter(sought.iter().map(|&place| self.places[place]));
                rows.paths.targets(&points).expect("they were located before")
            });
            let found = parallel::map_ranges(size.min(sought.len()), 1, |one| {
                let (from, later) = (sought[one.start], &sought[one.start..]);
                let paths = match &targets {
                    Some(targets) => {
                        let mut search = targets.search();
                        search.run_from_target(one.start, Scope::All);
                        (one.start..sought.len()).map(|to| search.path(to)).collect()
                    }
                    None => rows.get(from, later.iter().copied()),
                };
                let mut own = Vec::with_capacity(later.len());
                for (&to, path) in later.iter().zip(&paths) {
                    let Some(path) = path else { continue };
                    let pairs = self
                        .at(from)
                        .iter()
                        .flat_map(|&a| self.at(to).iter().map(move |&b| [a, b]));
                    own.extend(pairs.map(|ends| (Matrix::cell(ends), measure(ends, path))));
                }
                own
            });
            found.into_iter().flatten().for_each(|(cell, value)| cells[cell] = value);
        }
        Matrix { count, cells }
    }

    /// The places, from the farthest from a crowded one to that one itself. This order changes no path.
    fn outside_in(&self) -> Vec<usize> {
        let count = self.places.len();
        let sample = Vec::from_iter((0..count).step_by(count.div_ceil(SAMPLE).max(1)));
        let straight = |ends| Length::from(self.distance(ends));
        let reach_of_a_third = |&from: &usize| {
            let mut lengths = Vec::from_iter(sample.iter().map(|&to| straight([from, to])));
            *lengths.select_nth_unstable(sample.len() / 3).1
        };
        let Some(middle) = sample.iter().copied().min_by_key(reach_of_a_third) else {
            return Vec::new();
        };
        let (paths, mut order) = (self.rows().get(middle, 0..count), Vec::from_iter(0..count));
        order.sort_by_cached_key(|&place| {
            let length =
                paths[place].as_ref().map_or_else(|| straight([middle, place]), Path::length);
            std::cmp::Reverse(length)
        });
        order
    }
}
