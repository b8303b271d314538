//! Rules out links between whole clusters of sites.
//!
//! ```text
//!      .-A-.            w            .-B-.       Every site of A has a path of at most r to its centre p,
//!     (  p  )- - - - - -o- - - - - -(  q  )      and every site of B one of at most s to q. No path between
//!      '---'                         '---'       them is shorter than the gap c between the clusters.
//! ```
//!
//! So if (d(p, w) + r)² + (d(q, w) + s)² < c², then w is a witness against every link from A to B. If no
//! such w is found, the wider cluster is halved. What comes down to two sites is a candidate.

use crate::candidates::Candidate;
use crate::estimates::Estimates;
use crate::graph::{Graph, SLACK};
use crate::tree::{Node, Tree, midpoint, squared_gap};
use crate::{Sites, globe};
use cdt_core::{Point, progress};
use std::collections::VecDeque;

/// What it will cost to test a candidate, in steps.
const TEST: usize = 64;

pub(crate) struct Clusters<'a> {
    graph: &'a Graph<'a>,
    groups: Vec<Vec<usize>>,
    estimates: Estimates<'a>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Cluster {
    centre: usize,
    /// How far its sites may be from the centre: round the barriers, and straight.
    radius: f64,
    straight_radius: f64,
    is_off_walls: bool,
}

impl<'a> Clusters<'a> {
    pub(crate) fn new(graph: &'a Graph<'a>) -> Self {
        let groups = graph.sites.near.groups();
        Self { graph, estimates: Estimates::new(graph, &groups), groups }
    }

    pub(crate) fn is_winding(&self) -> bool {
        self.estimates.is_winding()
    }

    /// For each open place, its candidates among the others, if so many steps for `each` find them all.
    /// If they do not, it may lower the place's radius.
    pub(crate) fn decide(
        &mut self,
        open: &mut [(usize, f64)],
        each: usize,
    ) -> Vec<Option<Vec<Candidate>>> {
        let sites = self.graph.sites;
        self.estimates.open = open.len();
        let position = |place: usize| open.binary_search_by_key(&place, |it| it.0).ok();
        let (mut lists, mut radii) = (vec![Vec::new(); open.len()], vec![None; open.len()]);
        for (number, group) in (0..).zip(&self.groups) {
            let tree = Tree::new(
                &sites.places,
                group.iter().copied().filter(|&it| position(it).is_some()),
            );
            if tree.root().len() < 2 {
                continue;
            }
            (self.estimates.budget, self.estimates.cap) = (each * tree.root().len(), each / 2);
            let mut pairs = Pairs::new(&tree, sites, &mut self.estimates, number);
            for (ends, length) in pairs.sift() {
                for [from, to] in [ends, [ends[1], ends[0]]] {
                    let candidate = Candidate { place: to as u32, is_in_sight: false, length };
                    position(from).into_iter().for_each(|at| lists[at].push(candidate));
                }
            }
            for (place, radius) in pairs.undecided_places() {
                position(place).into_iter().for_each(|at| raise(&mut radii[at], radius));
            }
        }
        let mut outcomes = Vec::with_capacity(open.len());
        for ((list, radius), open) in lists.into_iter().zip(radii).zip(open) {
            if let Some(radius) = radius {
                let radius =
                    list.iter().fold(radius, |most: f64, it: &Candidate| it.length.max(most));
                open.1 = open.1.min(radius * (1.0 + SLACK));
            }
            outcomes.push(radius.is_none().then_some(list));
        }
        outcomes
    }
}

fn raise(most: &mut Option<f64>, value: f64) {
    *most = Some(most.map_or(value, |most| most.max(value)));
}

/// The pairs of clusters of the open sites of one group.
struct Pairs<'a, 'b> {
    tree: &'a Tree,
    sites: &'a Sites,
    estimates: &'a mut Estimates<'b>,
    group: u32,
    /// By node.
    clusters: Vec<Cluster>,
    /// By node: if it has a partner that is not decided, a length that no path between them passes.
    undecided: Vec<Option<f64>>,
}

impl<'a, 'b> Pairs<'a, 'b> {
    fn new(tree: &'a Tree, sites: &'a Sites, estimates: &'a mut Estimates<'b>, group: u32) -> Self {
        let slots = 2 * tree.root().len();
        let (clusters, undecided) = (vec![Cluster::default(); slots], vec![None; slots]);
        let mut pairs = Self { tree, sites, estimates, group, clusters, undecided };
        pairs.measure(tree.root());
        pairs
    }

    fn measure(&mut self, node: Node) -> Cluster {
        let (members, [min, max]) = (self.tree.members(node), self.tree.bounds(node));
        let is_on_wall = |place: usize| self.estimates.groups[place].is_none();
        let rank = |it: &&(Point, usize)| {
            (is_on_wall(it.1), it.0.squared_distance(midpoint(min, max)).to_bits())
        };
        let &(_, centre) = members.iter().min_by_key(rank).expect("a node has members");
        let mut cluster = Cluster {
            centre,
            radius: 0.0,
            straight_radius: members
                .iter()
                .map(|it| self.sites.distance([it.1, centre]))
                .fold(0.0, f64::max),
            is_off_walls: !members.iter().any(|it| is_on_wall(it.1)),
        };
        let is_centre_on_wall = is_on_wall(centre);
        for half in node.halves().into_iter().flatten() {
            let half = self.measure(half);
            let radius = match is_centre_on_wall || half.radius.is_infinite() {
                true => f64::INFINITY,
                false => half.radius + self.estimates.upper([centre, half.centre], self.group),
            };
            cluster.radius = cluster.radius.max(radius);
        }
        self.clusters[node.slot()] = cluster;
        cluster
    }

    /// The candidates that the budget is enough for, each with its length. Wide pairs go first, so
    /// that what is left undecided is short.
    fn sift(&mut self) -> Vec<([usize; 2], f64)> {
        // Each pair has a length that no path between its sites passes.
        let mut queue = VecDeque::from([([self.tree.root(); 2], f64::INFINITY)]);
        let (mut candidates, mut done) = (Vec::new(), 0_usize);
        while let Some((nodes @ [a, b], mut most)) = queue.pop_front() {
            done += 1;
            if done.is_multiple_of(256) {
                progress::poll();
            }
            let [p, q] = nodes.map(|node| self.clusters[node.slot()]);
            self.estimates.spend(2);
            if a == b {
                most = most.min(2.0 * p.radius);
                let pairs = a.halves().into_iter().flat_map(|[c, d]| [[c, c], [d, d], [c, d]]);
                queue.extend(pairs.map(|pair| (pair, most)));
            } else if self.estimates.budget == 0 {
                nodes.iter().for_each(|node| raise(&mut self.undecided[node.slot()], most));
            } else if !self.is_ruled_out(nodes, &mut most) {
                let is_first_wider =
                    b.len() == 1 || a.len() > 1 && p.straight_radius >= q.straight_radius;
                let [wider, other] = if is_first_wider { [a, b] } else { [b, a] };
                if let Some(halves) = wider.halves() {
                    queue.extend(halves.map(|half| ([half, other], most)));
                } else if let Some(measure) = self.estimates.exact([p.centre, q.centre]) {
                    self.estimates.spend(TEST);
                    candidates.push(([p.centre, q.centre], measure.length));
                } else {
                    nodes.iter().for_each(|node| raise(&mut self.undecided[node.slot()], most));
                }
            }
        }
        candidates
    }

    /// It may lower the `most` that a path between the clusters can be.
    fn is_ruled_out(&mut self, nodes: [Node; 2], most: &mut f64) -> bool {
        let pair @ [p, q] = nodes.map(|node| self.clusters[node.slot()]);
        let (centres, [first, second]) =
            ([p.centre, q.centre], nodes.map(|it| self.tree.bounds(it)));
        let (straight, paths) = (self.sites.distance(centres), &self.sites.paths);
        let (between_boxes, doubt) = match paths.is_on_globe() {
            true => (paths.extent() * globe::least_angle(first, second), globe::DOUBT),
            false => (squared_gap(first, second).sqrt(), 0.0),
        };
        let gap = (straight * (1.0 - SLACK) - p.straight_radius - q.straight_radius)
            .max(between_boxes)
            - doubt;
        // No witness does better than one in the very middle.
        if !rules_out(pair, [straight / 2.0; 2], gap) {
            return false;
        }
        let witness = self.estimates.site_near(self.estimates.straight(centres), self.group);
        if witness.is_some_and(|it| self.is_witness(pair, it, gap)) {
            return true;
        }
        // A path that bends may leave a wider gap, and has another middle.
        let are_sites = nodes.iter().all(|node| node.len() == 1);
        let measure = if are_sites {
            self.estimates.exact(centres)
        } else {
            self.estimates.cheaply_exact(centres)
        };
        let Some(measure) = measure else { return false };
        *most = most.min(measure.length + p.radius + q.radius);
        let is_joined = p.is_off_walls && q.is_off_walls || are_sites;
        let bent_gap = measure.length * (1.0 - SLACK) - p.radius - q.radius - doubt;
        is_joined
            && bent_gap > gap
            && self
                .estimates
                .site_near(measure, self.group)
                .is_some_and(|it| self.is_witness(pair, it, bent_gap))
    }

    /// Tries straight distances, then bounds, then the true distances, each only if the last left hope.
    fn is_witness(&mut self, pair: [Cluster; 2], site: usize, gap: f64) -> bool {
        let legs = pair.map(|cluster| [cluster.centre, site]);
        let mut distances = legs.map(|leg| self.sites.distance(leg));
        if !rules_out(pair, distances, gap) {
            return false;
        }
        if rules_out(pair, legs.map(|leg| self.estimates.upper(leg, self.group)), gap) {
            return true;
        }
        // To halve a cluster is cheaper than to measure long paths.
        pair.iter().all(|cluster| cluster.radius < 0.02 * gap)
            && (0..2).all(|end| {
                distances[end] =
                    self.estimates.exact(legs[end]).map_or(f64::INFINITY, |it| it.length);
                rules_out(pair, distances, gap)
            })
    }

    /// Each place that has a partner that is not decided, with a length that no path to those passes.
    fn undecided_places(&self) -> Vec<(usize, f64)> {
        let (mut pending, mut places) = (vec![(self.tree.root(), None)], Vec::new());
        while let Some((node, mut most)) = pending.pop() {
            self.undecided[node.slot()].into_iter().for_each(|own| raise(&mut most, own));
            match node.halves() {
                Some(halves) => pending.extend(halves.map(|half| (half, most))),
                None => places.extend(most.map(|most| (self.tree.members(node)[0].1, most))),
            }
        }
        places
    }
}

/// Whether a site at some distances from two centres is clearly a witness against every link between
/// their clusters, none of which is shorter than `gap`.
fn rules_out([p, q]: [Cluster; 2], [to_p, to_q]: [f64; 2], gap: f64) -> bool {
    let (a, b) = (to_p + p.radius, to_q + q.radius);
    gap > 0.0 && (a * a + b * b) * (1.0 + 4.0 * SLACK) < gap * gap
}
