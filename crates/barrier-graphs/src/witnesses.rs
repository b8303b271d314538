//! Tests a link against every site that could be its witness.

use crate::candidates::Candidate;
use crate::globe::{box_of_cap, least_angle};
use crate::graph::{Graph, SLACK, Witness};
use crate::tree::squared_gap;
use cdt_core::Point;
use cdt_paths::{Length, Path, Scope, Search};

/// The steps that the first try at a link may take.
const FIRST_BUDGET: usize = 1024;

/// A link between two places, in one skeleton.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial<'a> {
    pub(crate) ends: [usize; 2],
    pub(crate) length: Length,
    pub(crate) beta: f64,
    /// The candidates of each end, which are the likeliest witnesses against a link that winds.
    pub(crate) neighbours: [&'a [Candidate]; 2],
}

impl Graph<'_> {
    /// The path between two places that is known to be at most `length` long.
    pub(crate) fn path(&self, ends: [usize; 2], length: f64) -> Path {
        let (mut near, mut far) = (FIRST_BUDGET, usize::MAX);
        let path = self.sites.for_paths_among(0).between(ends, length, &mut near);
        let path = path.or_else(|| {
            self.sites.for_paths_among(self.sites.places.len()).between(ends, length, &mut far)
        });
        self.count(FIRST_BUDGET - near + (usize::MAX - far));
        path.flatten().expect("a path of that length was found before")
    }

    /// The witnesses against a link: all of them, or at least as many as are `wanted`.
    pub(crate) fn witnesses(
        &self,
        search: &mut Search<'_>,
        trial: Trial<'_>,
        wanted: usize,
    ) -> Vec<Witness> {
        let Trial { ends: [u, v], length, beta, .. } = trial;
        if let Some((stray, other)) =
            self.stray(u).map(|it| (it, v)).or(self.stray(v).map(|it| (it, u)))
        {
            return stray.witnesses(self.sites, other, length, beta).take(wanted).collect();
        }
        if !self.any_suspect(trial, true, &mut |_| true) {
            return Vec::new();
        }
        // A path to each is best among many corners, and one search for all among many sites. Sites that are
        // vertices keep a short search from the rest, but a row of them splits a long one into slivers.
        let budgets =
            std::iter::successors(Some(FIRST_BUDGET), |budget| Some(budget.saturating_mul(4)));
        let mut tries = budgets.filter_map(|budget| {
            let in_rows =
                || self.search_for_all(&mut self.sites.rows().places.search(), trial, budget);
            self.measure_each(trial, wanted, budget)
                .or_else(|| (budget > FIRST_BUDGET).then(in_rows)?)
                .or_else(|| self.search_for_all(search, trial, budget))
        });
        tries.next().expect("the budgets have no end")
    }

    /// Shows `is_enough` the sites that would be witnesses, or nearly, if their paths were straight.
    ///
    /// With m the point that is β/2 of the way from u to v, (2 − β)|uw|² + β|vw|² is 2|mw|² + (2 − β)β|uv|²/2.
    /// So they are in two disks. If it `may_repeat` some, a long link is first tried with sites from all over:
    /// across a circle, the boxes tell nothing, and one island may hide a whole run.
    fn any_suspect(
        &self,
        trial: Trial<'_>,
        may_repeat: bool,
        is_enough: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        let Trial { ends, length, beta, .. } = trial;
        let [u, v] = ends.map(|end| self.sites.places[end]);
        if self.sites.paths.is_on_globe() {
            let (most, unit) = (length.get() * (1.0 + SLACK) + 1e-6, self.sites.paths.extent());
            let all = self.tree.bounds(self.tree.root());
            let [near_u, near_v] = [u, v].map(|end| box_of_cap(end, most / unit, all));
            let may_hold = |bounds: [Point; 2]| {
                let least = || [u, v].map(|end| (unit * least_angle([end; 2], bounds)).into());
                // Those boxes cost far less than the angles, and so does one that holds an end.
                squared_gap(bounds, near_u) == 0.0
                    && squared_gap(bounds, near_v) == 0.0
                    && (squared_gap(bounds, [u; 2]) == 0.0
                        || Length::from(most).has_witness_at(least(), beta))
            };
            return self.tree.any(self.tree.root(), &may_hold, &mut |place| {
                !ends.contains(&place) && is_enough(place)
            });
        }
        let squared_radius = beta / 2.0
            * (length.get().powi(2) * (1.0 + 4.0 * SLACK)
                - (1.0 - beta / 2.0) * u.squared_distance(v));
        // All is measured from u, since coordinates may be too coarse for the centres.
        let from_u =
            |point: Point, share: f64| Point::new(share * (point.x - u.x), share * (point.y - u.y));
        let centres = [beta / 2.0, 1.0 - beta / 2.0].map(|share| [from_u(v, share); 2]);
        let may_hold = |bounds: [Point; 2]| {
            let bounds = [from_u(bounds[0], 1.0), from_u(bounds[1], 1.0)];
            squared_gap(bounds, centres[0]) <= squared_radius
                && (beta == 1.0 || squared_gap(bounds, centres[1]) <= squared_radius)
        };
        let mut is_enough = |place| !ends.contains(&place) && is_enough(place);
        let all = self.tree.members(self.tree.root());
        let [min, max] = self.tree.bounds(self.tree.root());
        let is_long = 64.0 * squared_radius > min.squared_distance(max);
        let count = if may_repeat && is_long && all.len() > 256 { 32 } else { 0 };
        let mut samples = (0..count).map(|at| all[at * all.len() / count]);
        samples.any(|(point, place)| may_hold([point; 2]) && is_enough(place))
            || self.tree.any(self.tree.root(), &may_hold, &mut is_enough)
    }

    fn search_for_all(
        &self,
        search: &mut Search<'_>,
        trial: Trial<'_>,
        budget: usize,
    ) -> Option<Vec<Witness>> {
        let (Trial { ends: [u, v], length, beta, .. }, places) = (trial, &self.sites.places);
        // The sum of a witness's distances is greatest when they are equal.
        let radius = length.get() * (1.0 + SLACK);
        let round = |focus: usize| Scope::Ellipse {
            focus: places[focus],
            sum: radius * (2.0 * beta).sqrt(),
            radius,
        };
        let run = |search: &mut Search<'_>, [from, to]: [usize; 2]| {
            let before = search.steps();
            let is_done = search.try_from_target(from, round(to), budget);
            self.count(search.steps() - before);
            is_done.then_some(())
        };
        run(search, [u, v])?;
        let is_suspect = |&(w, a): &(usize, f64)| {
            let least =
                [a, self.sites.distance([w, v])].map(|it| (it - SLACK * radius).max(0.0).into());
            w != u && w != v && Length::from(radius).has_witness_at(least, beta)
        };
        let length_to = |search: &Search<'_>, w| Some(search.path(w)?.length());
        let suspects = search.reached().filter(is_suspect);
        let suspects =
            Vec::from_iter(suspects.filter_map(|(w, _)| Some((w, length_to(search, w)?))));
        if !suspects.is_empty() {
            run(search, [v, u])?;
        }
        let distances = suspects.into_iter().filter_map(|(w, a)| Some([a, length_to(search, w)?]));
        Some(distances.filter(|&it| length.has_witness_at(it, beta)).collect())
    }

    fn measure_each(&self, trial: Trial<'_>, wanted: usize, budget: usize) -> Option<Vec<Witness>> {
        let (Trial { ends: [u, v], length, beta, .. }, places) = (trial, &self.sites.places);
        let targets =
            self.sites.for_paths_among(if budget == FIRST_BUDGET { 0 } else { places.len() });
        let (mut left, mut found) = (budget, Vec::new());
        let square = length.get().powi(2) * (1.0 + 4.0 * SLACK);
        // How far from one end a witness can be, if it is at least so far from the other.
        let radius = |other: f64| (square - (2.0 / beta - 1.0) * other * other).max(0.0).sqrt();
        let mut is_enough = |w: usize| {
            left = left.saturating_sub(16);
            let mut length_to =
                |end, other| Some(targets.between([end, w], radius(other), &mut left)??.length());
            let distances = length_to(u, self.sites.distance([v, w]))
                .and_then(|a| Some([a, length_to(v, a.get())?]));
            found.extend(distances.filter(|&it| length.has_witness_at(it, beta)));
            found.len() >= wanted || left == 0
        };
        let count = if wanted == 1 && budget > FIRST_BUDGET { 8 } else { 0 };
        let likely = trial
            .neighbours
            .iter()
            .flat_map(|all| all.iter().filter(|it| 2.0 * it.length < length.get()).take(count));
        let is_cut_short =
            likely.map(|it| it.place as usize).filter(|w| ![u, v].contains(w)).any(&mut is_enough)
                || self.any_suspect(trial, wanted == 1, &mut is_enough);
        self.count(budget - left);
        (found.len() >= wanted || !is_cut_short).then_some(found)
    }
}
