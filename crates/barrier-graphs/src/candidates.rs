//! The pairs that may be links of the Gabriel graph.
//!
//! A search from a site ends soon if other sites surround it. If it has open ground on one side, it
//! may cross the whole map in vain; `clusters` rules its far partners out from the sites' side instead.
//! Neither is quick on every input, so they take turns on the sites that are still *open*, each time
//! with a greater budget. Whichever closes a site lists all its links with those that were open then.

use crate::clusters::Clusters;
use crate::free_points::{self, SAMPLE};
use crate::graph::{Graph, SLACK};
use crate::sites::share;
use crate::tree::{box_round, distance};
use cdt_paths::{Hints, Search, Shortcut, Targets};
use std::convert::Infallible;

/// The steps that the first search from each site may take.
const FIRST_BUDGET: usize = 128;
/// The clusters get this many times the steps of the searches before them, since theirs are cheaper.
const CLUSTER_SHARE: usize = 16;

/// A place with no more candidates than this keeps them all.
const FEW: usize = 8;

/// The share of the map's width within which a vertex crowds a place.
const HAIR: f64 = 1.0 / 65_536.0;

/// A place that may be linked with another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(crate) place: u32,
    /// Whether the path is known to be straight.
    pub(crate) is_in_sight: bool,
    /// The length of some path to it, but for rounding.
    pub(crate) length: f64,
}

/// What is known of a place once it is closed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Closed {
    /// The turn in which it was, from 1. A stray has 0, and no candidates.
    pub(crate) turn: usize,
    /// Sorted by place.
    pub(crate) candidates: Vec<Candidate>,
}

impl Closed {
    pub(crate) fn new(turn: usize, mut candidates: Vec<Candidate>) -> Self {
        candidates.sort_unstable_by_key(|it| it.place);
        candidates.dedup_by_key(|it| it.place);
        Self { turn, candidates }
    }

    pub(crate) fn find(&self, place: usize) -> Option<&Candidate> {
        self.candidates
            .get(self.candidates.binary_search_by_key(&place, |it| it.place as usize).ok()?)
    }
}

/// What the searches from some places have found.
#[derive(Debug, Default)]
pub(crate) struct Found {
    /// The candidates of each whose search came to its end.
    pub(crate) lists: Vec<Option<Vec<Candidate>>>,
    pub(crate) shortcuts: Vec<Shortcut>,
}

impl Graph<'_> {
    /// Closes every place.
    pub(crate) fn candidates(&self) -> Vec<Closed> {
        let sites = self.sites;
        let mut closed = vec![Closed::default(); sites.places.len()];
        // Each with a length that none of its links with the others passes.
        let others = (0..closed.len()).filter(|&place| self.stray(place).is_none());
        let mut open = Vec::from_iter(others.map(|place| (place, f64::INFINITY)));
        let [min, max] = box_round(open.iter().map(|it| sites.places[it.0]));
        let (is_on_globe, mut clusters) = (sites.paths.is_on_globe(), None);
        let span = sites.paths.extent()
            + if is_on_globe { sites.paths.extent() } else { distance(min, max) };
        let (mut turn, mut budget, mut hints) =
            (0, FIRST_BUDGET, Hints { span, ..Hints::default() });
        let mut close = |open: &mut Vec<(usize, f64)>, lists: Vec<Option<Vec<Candidate>>>| {
            let mut lists = lists.into_iter();
            turn += 1;
            open.retain(|&(place, _)| {
                let Some(candidates) = lists.next().flatten() else { return true };
                closed[place] = Closed::new(turn, candidates);
                false
            });
        };
        if self.needs_free_points(self.foresee_open(&open, hints)) {
            self.add_free_points(&open);
            budget *= 4;
        }
        // A search is far shorter if it need not look for places that have a vertex within a hair. Those go first.
        let spacing = HAIR * span;
        let is_crowded = |it: &(usize, f64)| sites.near.is_crowded(it.0, spacing);
        let (mut crowded, others): (Vec<_>, Vec<_>) = open.iter().partition(|it| is_crowded(it));
        let lists = self.search_from_each(self.near(), &crowded, hints, 4 * FIRST_BUDGET).lists;
        close(&mut crowded, lists);
        hints.spacing = if crowded.is_empty() { spacing } else { 0.0 };
        open = [crowded, others].concat();
        open.sort_by_key(|it| it.0);
        // Searches that go far learn where witnesses are, in a copy of the targets.
        let mut far = None::<Targets>;
        while !open.is_empty() {
            let targets = far.as_ref().unwrap_or(self.near());
            let Found { lists, shortcuts } = self.search_from_each(targets, &open, hints, budget);
            close(&mut open, lists);
            if budget == FIRST_BUDGET && self.needs_free_points(open.len()) {
                self.add_free_points(&open);
            } else if budget > FIRST_BUDGET && !open.is_empty() {
                let clusters = clusters.get_or_insert_with(|| Clusters::new(self));
                let lists = clusters.decide(&mut open, budget.saturating_mul(CLUSTER_SHARE));
                close(&mut open, lists);
            }
            let is_winding = clusters.as_ref().is_some_and(Clusters::is_winding);
            budget = budget.saturating_mul(if is_winding { 16 } else { 4 });
            // That costs a few steps for each corner.
            if open.len().saturating_mul(budget)
                > if is_winding { 1 } else { 8 } * sites.corner_count
            {
                far.get_or_insert_with(|| self.near().clone()).spread_everywhere(&shortcuts);
            }
        }
        closed
    }

    /// About how many places the first searches would leave open, if that is a great share of them.
    fn foresee_open(&self, open: &[(usize, f64)], hints: Hints) -> usize {
        if open.len() < 16 * SAMPLE {
            return 0;
        }
        let sample = Vec::from_iter((0..SAMPLE).map(|at| open[at * open.len() / SAMPLE]));
        let lists = self.search_from_each(self.near(), &sample, hints, FIRST_BUDGET).lists;
        let failed = lists.iter().filter(|it| it.is_none()).count();
        if 8 * failed > SAMPLE { failed * (open.len() / SAMPLE) } else { 0 }
    }

    /// Whether the thin triangles that so many open places may make would cost more than a triangulation.
    fn needs_free_points(&self, open: usize) -> bool {
        open.saturating_mul(open) > 64 * (self.sites.corner_count + self.sites.places.len())
    }

    pub(crate) fn add_free_points(&self, open: &[(usize, f64)]) {
        if let Some(spread) = free_points::spread(self.sites, open.iter().map(|it| it.0)) {
            self.spread.get_or_init(|| spread);
        }
    }

    pub(crate) fn search_from_each(
        &self,
        targets: &Targets,
        open: &[(usize, f64)],
        hints: Hints,
        budget: usize,
    ) -> Found {
        let rows = self.spread.get().map(|_| self.sites.rows());
        let Ok(parts) = share(targets, open.len(), |search, at, found: &mut Found| {
            let ((place, radius), before) = (open[at], search.steps());
            let clearance = rows.map_or(0.0, |rows| rows.places.clearance(place));
            let is_done = search.try_gabriel(place, Hints { radius, clearance, ..hints }, budget);
            self.count(search.steps() - before);
            found.lists.push(is_done.then(|| reached(search, targets, place)));
            // Short searches stay where little is to be gained.
            if budget > FIRST_BUDGET {
                search.list_shortcuts(&mut found.shortcuts);
            }
            Ok::<_, Infallible>(())
        });
        let mut all = Found::default();
        for mut part in parts {
            all.lists.append(&mut part.lists);
            all.shortcuts.append(&mut part.shortcuts);
        }
        all
    }
}

/// What a search has reached, less what a nearer place is clearly a witness against.
fn reached(search: &Search<'_>, targets: &Targets, from: usize) -> Vec<Candidate> {
    let candidate =
        |(to, length)| Candidate { place: to as u32, is_in_sight: search.sees(to), length };
    let mut candidates = Vec::with_capacity(search.reached().len());
    candidates.extend(search.reached().filter(|it| it.0 != from).map(candidate));
    if candidates.len() > FEW {
        candidates.sort_unstable_by(|a, b| a.length.total_cmp(&b.length));
        let mut kept = Vec::<Candidate>::new();
        for v in candidates {
            let is_witness = |w: &Candidate| {
                let between = targets.most_between([w.place as usize, v.place as usize]);
                (w.length.powi(2) + between.powi(2)) * (1.0 + 8.0 * SLACK) < v.length.powi(2)
            };
            if !kept.iter().rev().take(FEW).any(is_witness) {
                kept.push(v);
            }
        }
        return kept;
    }
    candidates
}
