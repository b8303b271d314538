//! Strays: a few sites that are far from all the rest, such as rows with no data.
//!
//! The rounding of so long a path is greater than the gaps among the other sites, so no search could
//! rule it out with a margin to spare. Instead each stray is searched from once, and then compared with every site.

use crate::Sites;
use crate::graph::{SLACK, Witness};
use crate::tree::distance;
use cdt_core::Point;
use cdt_paths::{Length, Path};

/// A stray is this many times farther from the middle than the barriers and the other sites are wide.
const REMOTE: f64 = 4096.0;
/// No more than this many places are taken for strays.
const MOST: usize = 64;

/// The strays among some places, in order. The barriers are `extent` wide.
pub(crate) fn find(places: &[Point], extent: f64) -> Vec<usize> {
    let Some(last) = places.len().checked_sub(1) else { return Vec::new() };
    let nth = |rank: usize, value: &dyn Fn(Point) -> f64| {
        let mut values = Vec::from_iter(places.iter().map(|&place| value(place)));
        *values.select_nth_unstable_by(rank, f64::total_cmp).1
    };
    let middle = Point::new(nth(last / 2, &|it| it.x), nth(last / 2, &|it| it.y));
    let width = extent.max(nth(last - MOST.min(last / 2), &|it| distance(it, middle)));
    (0..=last).filter(|&place| distance(places[place], middle) > REMOTE * width).collect()
}

#[derive(Debug)]
pub(crate) struct Stray {
    pub(crate) place: usize,
    /// Its path to each place.
    pub(crate) paths: Vec<Option<Path>>,
    /// The other places that have one, from the nearest.
    by_length: Vec<(Length, usize)>,
    /// The paths from the nearest, which is a witness against nearly every other.
    from_nearest: Vec<Option<Path>>,
}

impl Stray {
    pub(crate) fn new(sites: &Sites, place: usize) -> Self {
        let row = |from: usize| sites.rows().get(from, 0..sites.places.len());
        let paths = row(place);
        let others = paths.iter().enumerate().filter(|it| it.0 != place);
        let mut by_length =
            Vec::from_iter(others.filter_map(|(to, path)| Some((path.as_ref()?.length(), to))));
        by_length.sort_unstable();
        let from_nearest = by_length.first().map_or(Vec::new(), |nearest| row(nearest.1));
        Self { place, paths, by_length, from_nearest }
    }

    /// The witnesses against its link with a place.
    pub(crate) fn witnesses(
        &self,
        sites: &Sites,
        place: usize,
        length: Length,
        beta: f64,
    ) -> impl Iterator<Item = Witness> {
        let nearer = self.by_length.iter().take_while(move |it| it.0 < length).enumerate();
        nearer.filter_map(move |(rank, &(to_stray, other))| {
            let least = (1.0 - SLACK) * distance(sites.places[place], sites.places[other]);
            let distances = [Length::from(least), to_stray];
            length.has_witness_at(distances, beta).then_some(())?;
            let to_place = match rank {
                0 => self.from_nearest[place].as_ref()?.length(),
                _ => sites
                    .rows()
                    .places
                    .between([place, other], f64::INFINITY, &mut { usize::MAX })??
                    .length(),
            };
            Some([to_place, to_stray]).filter(|&it| length.has_witness_at(it, beta))
        })
    }
}
