//! The paths from one place to all the others, among the barriers' own triangles.
//!
//! A search must keep every way that could tie in the sum to its farthest target. One stray site, such
//! as a row with no data, would so slow the search from every other. Instead each stray is searched
//! from once, and its paths serve both ways.

use cdt_core::{Error, Point};
use cdt_paths::{Path, Paths, Scope, Targets};
use std::sync::OnceLock;

#[derive(Clone, Debug)]
pub(crate) struct Rows {
    pub(crate) paths: Paths,
    pub(crate) places: Targets,
    count: usize,
    /// If there are strays: the places, with another standing in for each of them.
    without_strays: Option<Targets>,
    /// Each stray place, with its path to every place once that is asked for.
    strays: Vec<(usize, OnceLock<Vec<Option<Path>>>)>,
}

impl Rows {
    pub(crate) fn new(paths: &Paths, places: &[Point], strays: &[usize]) -> Result<Self, Error> {
        let paths = paths.with_points(&[])?;
        let stand_in = (0..places.len()).find(|place| !strays.contains(place));
        let without_strays = stand_in.filter(|_| !strays.is_empty()).map(|stand_in| {
            let mut others = places.to_vec();
            strays.iter().for_each(|&stray| others[stray] = places[stand_in]);
            paths.targets(&others)
        });
        Ok(Self {
            places: paths.targets(places)?,
            count: places.len(),
            without_strays: without_strays.transpose()?,
            strays: strays.iter().map(|&stray| (stray, OnceLock::new())).collect(),
            paths,
        })
    }

    /// The path from a place to each of some others, or none where barriers keep them apart.
    pub(crate) fn get(&self, from: usize, to: impl Iterator<Item = usize>) -> Vec<Option<Path>> {
        let stray = |place: usize| self.strays.binary_search_by_key(&place, |stray| stray.0).ok();
        let of_other = |other: usize| self.of_stray(other)[from].clone().map(Path::reversed);
        if let Some(own) = stray(from) {
            let path = |place| match stray(place).filter(|&other| other < own) {
                Some(other) => of_other(other),
                None => self.of_stray(own)[place].clone(),
            };
            return to.map(path).collect();
        }
        let mut search = self.without_strays.as_ref().unwrap_or(&self.places).search();
        search.run_from_target(from, Scope::All);
        to.map(|place| stray(place).map_or_else(|| search.path(place), of_other)).collect()
    }

    fn of_stray(&self, stray: usize) -> &[Option<Path>] {
        let (place, row) = &self.strays[stray];
        row.get_or_init(|| {
            let mut search = self.places.search();
            search.run_from_afar(*place);
            (0..self.count).map(|to| search.path(to)).collect()
        })
    }
}
