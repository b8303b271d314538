//! Each graph and each essential set, straight from its definition.

use super::exact::Exact;
use super::{Edge, edge};
use num_traits::Signed;
use proximity_constraints::{Kind, Reason};

/// A plane graph. The points of `exact` past its vertices are only for queries.
pub(super) struct Reference<'a> {
    pub(super) exact: &'a Exact,
    /// The first point at each place.
    pub(super) vertices: Vec<usize>,
    pub(super) walls: Vec<Edge>,
    count: usize,
}

pub(super) fn beta_of(kind: Kind) -> Option<f64> {
    match kind {
        Kind::Gabriel => Some(1.0),
        Kind::Beta(beta) => Some(beta),
        Kind::Rng => Some(2.0),
        _ => None,
    }
}

impl<'a> Reference<'a> {
    pub(super) fn new(exact: &'a Exact, count: usize, walls: Vec<Edge>) -> Self {
        let vertices = (0..count).filter(|&i| (0..i).all(|j| !exact.coincide(i, j))).collect();
        Self { exact, vertices, walls, count }
    }

    pub(super) fn with_walls(&self, walls: impl IntoIterator<Item = Edge>) -> Self {
        Self { walls: walls.into_iter().collect(), vertices: self.vertices.clone(), ..*self }
    }

    pub(super) fn without(&self, wall: Edge) -> Self {
        self.with_walls(self.walls.iter().copied().filter(|&other| other != wall))
    }

    /// The points that are there for queries.
    pub(super) fn probes(&self) -> std::ops::Range<usize> {
        self.count..self.exact.floats.len()
    }

    pub(super) fn sees(&self, a: usize, b: usize) -> bool {
        !self.exact.coincide(a, b)
            && !self.walls.iter().any(|&wall| self.exact.cross([a, b], wall))
            && !self.vertices.iter().any(|&p| self.exact.is_between([a, b], p))
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Edge> {
        self.vertices
            .iter()
            .flat_map(|&a| self.vertices.iter().filter(move |&&b| a < b).map(move |&b| [a, b]))
    }

    fn seeing_both(&self, [u, v]: Edge) -> impl Iterator<Item = usize> {
        self.vertices.iter().copied().filter(move |&p| self.sees(p, u) && self.sees(p, v))
    }

    /// Of the vertices, the one nearest the edge, and of those the least.
    fn nearest(&self, [u, v]: Edge, vertices: impl Iterator<Item = usize>) -> Option<usize> {
        vertices.min_by_key(|&p| (self.exact.area(u, v, p).abs(), self.exact.place(p)))
    }

    fn witnesses(&self, pair @ [u, v]: Edge, beta: f64) -> impl Iterator<Item = usize> {
        let inside = self.vertices.iter().filter(move |&&p| self.exact.in_region(pair, p, beta));
        inside.copied().filter(move |&p| self.sees(p, u) && self.sees(p, v))
    }

    pub(super) fn has_witness(&self, pair: Edge, beta: f64) -> bool {
        self.witnesses(pair, beta).next().is_some()
    }

    /// Whether some circle through the pair holds no vertex that sees both.
    fn is_delaunay(&self, [u, v]: Edge) -> bool {
        let (left, right): (Vec<_>, Vec<_>) =
            self.seeing_both([u, v]).partition(|&p| self.exact.side(u, v, p) > 0);
        let greatest = |a: usize, b: usize| self.exact.place(a).max(self.exact.place(b));
        let beats = |p, q| match self.exact.circle([u, v, p], q) {
            0 => greatest(u, v) > greatest(p, q),
            inside => inside > 0,
        };
        !left.iter().any(|&p| right.iter().any(|&q| beats(p, q)))
    }

    pub(super) fn has(&self, pair: Edge, kind: Kind) -> bool {
        self.walls.contains(&pair)
            || self.sees(pair[0], pair[1])
                && match (kind, beta_of(kind)) {
                    (_, Some(beta)) => !self.has_witness(pair, beta),
                    (Kind::Delaunay, _) => self.is_delaunay(pair),
                    (Kind::Mst, _) => self.build(kind).contains(&pair),
                    _ => true,
                }
    }

    pub(super) fn build(&self, kind: Kind) -> Vec<Edge> {
        match kind {
            Kind::Mst => super::sorted(
                self.forest(self.walls.iter().copied().chain(self.visible_by_length())),
            ),
            _ => self.pairs().filter(|&pair| self.has(pair, kind)).collect(),
        }
    }

    /// The walls that the graph lacks once they are not walls.
    pub(super) fn essential(&self, kind: Kind) -> Vec<Edge> {
        self.walls.iter().copied().filter(|&wall| !self.without(wall).has(wall, kind)).collect()
    }

    pub(super) fn reason(&self, wall: Edge, kind: Kind) -> Option<Reason> {
        match (kind, beta_of(kind)) {
            (_, Some(beta)) => self.nearest(wall, self.witnesses(wall, beta)).map(Reason::Witness),
            (Kind::Mst, _) => {
                let rest = self.build(kind).into_iter().filter(|&other| other != wall);
                self.forest(rest.chain(self.visible_by_length())).pop().map(Reason::Replacement)
            }
            _ => {
                let beside = self
                    .triangles()
                    .into_iter()
                    .filter(|triangle| wall.iter().all(|end| triangle.contains(end)));
                self.nearest(wall, beside.flatten().filter(|corner| !wall.contains(corner)))
                    .map(Reason::Witness)
            }
        }
    }

    fn visible_by_length(&self) -> Vec<Edge> {
        let mut pairs = self.build(Kind::Visibility);
        pairs.sort_by_key(|&pair| self.exact.weight(pair));
        pairs
    }

    /// Kruskal's algorithm: the edges, in order, that close no cycle.
    fn forest(&self, edges: impl IntoIterator<Item = Edge>) -> Vec<Edge> {
        let mut colours: Vec<_> = (0..self.count).collect();
        let joins = |&[a, b]: &Edge| {
            let (from, to) = (colours[a], colours[b]);
            colours.iter_mut().filter(|colour| **colour == from).for_each(|colour| *colour = to);
            from != to
        };
        edges.into_iter().filter(joins).collect()
    }

    pub(super) fn is_forest(&self) -> bool {
        self.forest(self.walls.iter().copied()).len() == self.walls.len()
    }

    /// The paper's Algorithm 1, as written.
    pub(super) fn algorithm_1(&self) -> Vec<Edge> {
        let (by_length, constrained) =
            (self.forest(self.visible_by_length()), self.build(Kind::Mst));
        let mut essential = std::collections::BTreeSet::new();
        for rival in by_length.into_iter().filter(|rival| !constrained.contains(rival)) {
            let is_on_cycle = |wall: Edge| {
                self.forest(
                    constrained.iter().copied().filter(|&other| other != wall).chain([rival]),
                )
                .contains(&rival)
            };
            essential.extend(self.walls.iter().filter(|&&wall| {
                self.exact.weight(wall) > self.exact.weight(rival) && is_on_cycle(wall)
            }));
        }
        essential.into_iter().collect()
    }

    /// The Delaunay triangles, counter-clockwise from the least number, sorted.
    pub(super) fn triangles(&self) -> Vec<[usize; 3]> {
        let edges = self.build(Kind::Delaunay);
        let thirds =
            |[a, b]: Edge| self.vertices.iter().filter(move |&&c| c > a).map(move |&c| [a, b, c]);
        let is_face = |&[a, b, c]: &[usize; 3]| {
            self.exact.side(a, b, c) > 0
                && edges.contains(&edge(b, c))
                && edges.contains(&edge(a, c))
                && !self.vertices.iter().any(|&p| self.is_inside([a, b, c], p))
        };
        edges.iter().copied().flat_map(thirds).filter(is_face).collect()
    }

    pub(super) fn is_inside(&self, [a, b, c]: [usize; 3], p: usize) -> bool {
        [[a, b], [b, c], [c, a]].iter().all(|&[from, to]| self.exact.side(from, to, p) > 0)
    }
}
