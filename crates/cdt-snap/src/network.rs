//! The edges between the vertices that stay, which are led and split until none is too close to a vertex or
//! crosses another.
//!
//! It ends because an edge is only led through vertices in the disk of which it is a diameter, so that each
//! piece is shorter than it. That holds for a crossing x that merges, too: the vertex nearest to x is no
//! farther from it than either end, and such a circle about x lies in the disk. New vertices are the
//! tolerance apart, so there are only so many. Crossings are rounded, which the argument leaves out, so the
//! rounds and the pieces are bounded as well.

use crate::Error;
use crate::leading::{Stop, arrange};
use crate::merging::{by_distance, in_point_order};
use crate::tolerance::Tolerance;
use crate::tree::{Bounds, Cloud, Cursor, Tree};
use cdt_core::{Cdt, Crossings, Options, Point, parallel, progress};
use std::collections::HashMap;

const MAX_ROUNDS: usize = 256;

/// Two vertices, the lesser number first.
pub(crate) type Edge = [u32; 2];

pub(crate) fn edge(a: u32, b: u32) -> Edge {
    [a.min(b), a.max(b)]
}

pub(crate) fn sort_distinct(edges: &mut Vec<Edge>) {
    cdt_core::radix_sort(edges, |&[a, b]| u64::from(a) << 32 | u64::from(b));
    edges.dedup();
}

pub(crate) struct Network {
    pub(crate) points: Vec<Point>,
    /// Those in force, sorted.
    pub(crate) edges: Vec<Edge>,
    /// What has been done, step by step: the vertices that each edge was led through, from its first end on.
    pub(crate) steps: Vec<HashMap<Edge, Vec<u32>>>,
    /// All the points, in runs that were added together, each with the number of its first.
    clouds: Vec<(u32, Cloud)>,
    tolerance: Tolerance,
    pub(crate) most_pieces: usize,
}

impl Network {
    /// `points` are the tolerance apart. Of the `edges`, only the `doubtful` may be too close to one.
    pub(crate) fn settle(
        points: Vec<Point>,
        edges: Vec<Edge>,
        doubtful: Vec<Edge>,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let most_pieces = 64 * (points.len() + edges.len()) + (1 << 24);
        let clouds = vec![(0, Cloud::new(points.clone()))];
        let mut network = Self { points, edges, steps: Vec::new(), clouds, tolerance, most_pieces };
        network.lead_all(doubtful, &mut Vec::new())?;
        let mut suspects = network.edges.clone();
        for _ in 0..MAX_ROUNDS {
            let known = network.clouds.len();
            let splits = network.crossings(&suspects)?;
            if splits.is_empty() {
                return Ok(network);
            }
            let mut changed = network.apply(splits)?;
            let leads = network.leads(&network.edges, known);
            changed.extend(network.apply(leads)?);
            sort_distinct(&mut changed);
            changed.retain(|it| network.edges.binary_search(it).is_ok());
            network.lead_all(changed.clone(), &mut changed)?;
            suspects = network.near_to(changed);
        }
        Err(cdt_core::Error::CrossingsUnsettled { rounds: MAX_ROUNDS }.into())
    }

    fn segment(&self, edge: Edge) -> [Point; 2] {
        edge.map(|end| self.points[end as usize])
    }

    /// Leads some edges, and then their pieces, until all are clear. Adds every new piece to `changed`.
    fn lead_all(&mut self, mut edges: Vec<Edge>, changed: &mut Vec<Edge>) -> Result<(), Error> {
        while !edges.is_empty() {
            edges = self.apply(self.leads(&edges, 0))?;
            changed.extend(&edges);
        }
        Ok(())
    }

    /// The edges that are too close to a vertex of the clouds from `first_cloud` on, with their stops.
    fn leads(&self, edges: &[Edge], first_cloud: usize) -> HashMap<Edge, Vec<u32>> {
        let parts = parallel::map_ranges_as("snapping", edges.len(), parallel::GRAIN, |range| {
            let (mut leads, mut stops) = (Vec::new(), Vec::<Stop>::new());
            let mut cursors = Vec::from_iter(
                self.clouds[first_cloud..].iter().map(|it| (it.0, Cursor::new(&it.1))),
            );
            for &edge in &edges[range] {
                let segment = self.segment(edge);
                for (first, cursor) in &mut cursors {
                    cursor.near(segment, self.tolerance.reach(segment), |at, point| {
                        if self.tolerance.attracts(segment, point) {
                            stops.push((point, *first + at as u32));
                        }
                    });
                }
                if !stops.is_empty() {
                    arrange(segment, &mut stops);
                    leads.push((edge, stops.drain(..).map(|stop| stop.1).collect()));
                }
            }
            leads
        });
        parts.into_iter().flatten().collect()
    }

    /// Replaces edges by their pieces, and returns those that were not in force already.
    fn apply(&mut self, step: HashMap<Edge, Vec<u32>>) -> Result<Vec<Edge>, Error> {
        let mut pieces = Vec::new();
        if step.is_empty() {
            return Ok(pieces);
        }
        for (&[a, b], stops) in &step {
            let starts = [a].into_iter().chain(stops.iter().copied());
            pieces.extend(starts.zip(stops.iter().chain([&b])).map(|(from, &to)| edge(from, to)));
        }
        sort_distinct(&mut pieces);
        let mut gone = Vec::from_iter(step.keys().copied());
        sort_distinct(&mut gone);
        let mut gone = gone.into_iter().peekable();
        self.edges.retain(|it| gone.next_if_eq(it).is_none());
        pieces.retain(|it| self.edges.binary_search(it).is_err());
        self.edges.extend(&pieces);
        // This sort merges the two runs.
        self.edges.sort();
        self.steps.push(step);
        if self.edges.len() > self.most_pieces {
            return Err(cdt_core::Error::TooManyPieces { limit: self.most_pieces }.into());
        }
        Ok(pieces)
    }

    /// The edges in force that may cross one of the `changed`. No others cross anything.
    fn near_to(&self, mut changed: Vec<Edge>) -> Vec<Edge> {
        if 8 * changed.len() > self.edges.len() {
            return self.edges.clone();
        }
        sort_distinct(&mut changed);
        let item = |at: usize| Bounds::of(self.segment(changed[at]));
        let tree = Tree::new(changed.len(), item);
        let is_near = |&edge: &Edge| {
            let mut is_near = false;
            tree.near(self.segment(edge), 0.0, item, |_| is_near = true);
            is_near
        };
        self.edges.iter().copied().filter(is_near).collect()
    }

    /// The edges that cross, with the vertex at each crossing, which may be a new one.
    fn crossings(&mut self, edges: &[Edge]) -> Result<HashMap<Edge, Vec<u32>>, Error> {
        let (mut numbers, mut vertices) = (vec![usize::MAX; self.points.len()], Vec::new());
        let mut number = |end: u32| {
            if numbers[end as usize] == usize::MAX {
                numbers[end as usize] = vertices.len();
                vertices.push(end);
            }
            numbers[end as usize]
        };
        let constraints = Vec::from_iter(edges.iter().map(|edge| edge.map(&mut number)));
        let points = Vec::from_iter(vertices.iter().map(|&it| self.points[it as usize]));
        let options = Options::default().crossings(Crossings::Split);
        let cdt = Cdt::with_options(&points, &constraints, &options)?;
        let mut splits = HashMap::new();
        if cdt.tally().split == 0 {
            return Ok(splits);
        }
        let crossings =
            Vec::from_iter((points.len()..cdt.index_count()).flat_map(|it| cdt.point(it)));
        vertices.extend(self.place(&crossings)?);
        for (&edge, &ends) in edges.iter().zip(&constraints) {
            let mut path =
                Vec::from_iter(cdt.points_along(ends)?.into_iter().map(|it| vertices[it]));
            path.dedup();
            if path.len() > 2 {
                splits.insert(edge, path[1..path.len() - 1].to_vec());
            }
        }
        Ok(splits)
    }

    /// Adds the crossings that have room, in point order. Returns the vertex that is nearest to each.
    fn place(&mut self, crossings: &[Point]) -> Result<Vec<u32>, Error> {
        // A triangulation's slots keep neighbours together, as a cloud needs.
        let cdt = Cdt::new(crossings, &[])?;
        let (mesh, tolerance) = (cdt.mesh(), self.tolerance);
        let all = Cloud::new(mesh.vertices().map(|it| mesh.point(it)).collect());
        let mut has_room = Vec::from_iter(all.points.iter().map(|&it| self.nearest(it).is_none()));
        let mut order = Vec::from_iter((0..has_room.len()).filter(|&at| has_room[at]));
        order.sort_unstable_by(|&a, &b| in_point_order(all.points[a], all.points[b]));
        for (count, at) in order.into_iter().enumerate() {
            progress::step("snapping", count, None);
            if has_room[at] {
                all.near([all.points[at]; 2], tolerance.0, |other, point| {
                    has_room[other] &= other == at || !tolerance.joins(all.points[at], point);
                });
            }
        }
        let kept = all.points.iter().zip(has_room).filter(|it| it.1);
        let kept = Cloud::new(kept.map(|it| *it.0).collect());
        let first = self.points.len() as u32;
        self.points.extend(&kept.points);
        self.clouds.extend((!kept.points.is_empty()).then_some((first, kept)));
        Ok(parallel::collect(crossings.len(), |at| {
            self.nearest(crossings[at]).expect("a crossing stays unless a vertex is near")
        }))
    }

    /// The nearest vertex, if it is closer than the tolerance.
    fn nearest(&self, to: Point) -> Option<u32> {
        let mut best = None::<Stop>;
        for (first, cloud) in &self.clouds {
            cloud.near([to; 2], self.tolerance.0, |at, point| {
                if self.tolerance.joins(to, point)
                    && best.is_none_or(|it| by_distance(to, point, it.0).is_lt())
                {
                    best = Some((point, first + at as u32));
                }
            });
        }
        best.map(|it| it.1)
    }
}
