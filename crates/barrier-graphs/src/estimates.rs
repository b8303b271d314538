//! Distances between sites and upper bounds of them, within a budget of steps.

use crate::globe;
use crate::graph::Graph;
use crate::tree::{distance, midpoint};
use cdt_core::Point;
use std::collections::HashMap;

/// What it costs to start a search, or to ask the tree, in steps.
const OVERHEAD: usize = 12;
/// A path that takes no more steps than this is cheaper than a chain of shorter ones.
const QUICK: usize = 64;
/// A chain may go by a site that makes the straight way this much longer.
const DETOUR: f64 = 1.06;

/// A path winds if it is this much longer than the straight way. If many do, each step counts as so many.
const WINDING: f64 = 1.25;
const WINDING_PRICE: usize = 64;

/// The length of a shortest path, and its middle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    pub(crate) length: f64,
    pub(crate) middle: Point,
}

#[derive(Clone, Copy, Debug)]
enum Known {
    Exact(Measure),
    /// The length of some path, and the steps in which no search found the shortest.
    AtMost(f64, usize),
}

pub(crate) struct Estimates<'a> {
    graph: &'a Graph<'a>,
    known: HashMap<[u32; 2], Known>,
    /// For each place that is on no wall, its group. Paths that meet at any other need not join up.
    pub(crate) groups: Vec<Option<u32>>,
    /// The steps that are left, and the most that one search may take.
    pub(crate) budget: usize,
    pub(crate) cap: usize,
    /// How many places are open.
    pub(crate) open: usize,
    /// How many paths were measured, and how many of them wind.
    measured: usize,
    winding: usize,
}

impl<'a> Estimates<'a> {
    pub(crate) fn new(graph: &'a Graph<'a>, groups: &[Vec<usize>]) -> Self {
        let mut of_place = vec![None; graph.sites.places.len()];
        for (number, group) in (0..).zip(groups) {
            let off_walls = group.iter().filter(|&&place| !graph.sites.near.is_on_wall(place));
            off_walls.for_each(|&place| of_place[place] = Some(number));
        }
        graph.strays.iter().for_each(|stray| of_place[stray.place] = None);
        Self {
            graph,
            known: HashMap::new(),
            groups: of_place,
            budget: 0,
            cap: 0,
            open: 0,
            measured: 0,
            winding: 0,
        }
    }

    /// The way between two places if nothing blocked it.
    pub(crate) fn straight(&self, ends: [usize; 2]) -> Measure {
        let sites = self.graph.sites;
        let points @ [from, to] = ends.map(|end| sites.places[end]);
        let middle =
            if sites.paths.is_on_globe() { globe::middle(&points) } else { midpoint(from, to) };
        Measure { length: sites.distance(ends), middle }
    }

    /// Where many paths wind, straight gaps rule out little, and the searches from each site do better.
    pub(crate) fn is_winding(&self) -> bool {
        self.winding > 4 + self.measured / 32
    }

    pub(crate) fn spend(&mut self, steps: usize) {
        self.graph.count(steps);
        let price = if self.is_winding() { WINDING_PRICE } else { 1 };
        self.budget = self.budget.saturating_sub(price * steps);
    }

    /// A site of a group that is near the middle of a way, and on no wall. Many ways get the same one, so
    /// that their distances to it are known already.
    pub(crate) fn site_near(
        &mut self,
        Measure { length, middle }: Measure,
        group: u32,
    ) -> Option<usize> {
        self.spend(OVERHEAD);
        let paths = &self.graph.sites.paths;
        let length =
            if paths.is_on_globe() { (length / paths.extent()).to_degrees() } else { length };
        self.graph.tree.near(middle, 0.12 * length, |place| self.groups[place] == Some(group))
    }

    /// Measures the path between two places of a group, unless that takes too long.
    pub(crate) fn exact(&mut self, ends: [usize; 2]) -> Option<Measure> {
        self.search(ends, self.cap)
    }

    /// Does so only if that is far cheaper, for a pair of clusters that could be halved instead.
    pub(crate) fn cheaply_exact(&mut self, ends: [usize; 2]) -> Option<Measure> {
        self.search(ends, self.cap / 16)
    }

    fn search(&mut self, ends: [usize; 2], cap: usize) -> Option<Measure> {
        let (cap, most) = match self.known.get(&key(ends)) {
            Some(&Known::Exact(measure)) => return Some(measure),
            Some(&Known::AtMost(_, tried)) if tried >= cap.min(self.budget) => return None,
            Some(&Known::AtMost(most, _)) => (cap.min(self.budget), most),
            None => (cap.min(self.budget), f64::INFINITY),
        };
        let mut left = cap;
        let path =
            self.graph.sites.for_paths_among(self.open).between(ends, most, &mut left).flatten();
        self.spend(OVERHEAD + cap - left);
        let measure = path.map(|path| {
            let (points, length) = (path.points(), path.length().get());
            self.measured += 1;
            self.winding += usize::from(length > WINDING * self.graph.sites.distance(ends));
            let is_on_globe = self.graph.sites.paths.is_on_globe();
            let middle =
                if is_on_globe { globe::middle(points) } else { point_along(points, length / 2.0) };
            Measure { length, middle }
        });
        self.known.insert(key(ends), measure.map_or(Known::AtMost(most, cap), Known::Exact));
        measure
    }

    /// The length of some path between two places of a group, or infinity. A long one is put
    /// together from short ones, which are far cheaper, and which other pairs need too.
    pub(crate) fn upper(&mut self, ends @ [from, to]: [usize; 2], group: u32) -> f64 {
        if from == to {
            return 0.0;
        }
        match self.known.get(&key(ends)) {
            Some(&Known::Exact(measure)) => return measure.length,
            Some(&Known::AtMost(most, _)) if most.is_finite() => return most,
            _ if self.budget == 0 => return f64::INFINITY,
            _ => {}
        }
        if let Some(measure) = self.search(ends, QUICK) {
            return measure.length;
        }
        let (sites, straight) = (self.graph.sites, self.straight(ends));
        let is_on_the_way = |&stop: &usize| {
            let [first, second] = ends.map(|end| sites.distance([end, stop]));
            first + second <= DETOUR * straight.length && first.max(second) <= 0.8 * straight.length
        };
        match self.site_near(straight, group).filter(is_on_the_way) {
            Some(stop) => {
                let most = self.upper([from, stop], group) + self.upper([stop, to], group);
                self.known.insert(key(ends), Known::AtMost(most, QUICK));
                most
            }
            None => self.exact(ends).map_or(f64::INFINITY, |it| it.length),
        }
    }
}

fn key([a, b]: [usize; 2]) -> [u32; 2] {
    [a.min(b) as u32, a.max(b) as u32]
}

fn point_along(points: &[Point], mut length: f64) -> Point {
    for leg in points.windows(2) {
        let share = length / distance(leg[0], leg[1]);
        if share <= 1.0 {
            return Point::new(
                leg[0].x + share * (leg[1].x - leg[0].x),
                leg[0].y + share * (leg[1].y - leg[0].y),
            );
        }
        length -= distance(leg[0], leg[1]);
    }
    points[points.len() - 1]
}
