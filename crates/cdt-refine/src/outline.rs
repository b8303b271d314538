//! Which wall of the input each vertex lies on, and where two of those walls meet at a sharp corner.

use crate::shape::dot;
use cdt_core::{HalfEdgeId, Mesh, Point, VertexId};

/// The ends of a wall of the input.
pub(crate) type Wall = [VertexId; 2];

const FREE: u32 = u32::MAX;

/// Vertices are known by the caller's numbers here, since added ones may fill vacant slots.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// Each wall both ways, sorted.
    walls: Vec<Wall>,
    /// The number of the first added vertex.
    given: usize,
    /// For each added vertex, its wall's position, or `FREE`.
    hosts: Vec<u32>,
    /// By slot, whether a vertex of the input has walls less than 60° apart.
    is_sharp: Vec<bool>,
}

impl Outline {
    /// Only a corner that has a half-edge which `counts` on its inside can be sharp.
    pub(crate) fn new(mesh: &Mesh, given: usize, counts: impl Fn(HalfEdgeId) -> bool) -> Self {
        let (mut walls, mut is_sharp) = (Vec::new(), vec![false; mesh.vertex_slots()]);
        let mut around = Vec::new();
        for vertex in mesh.vertices() {
            around.clear();
            around.extend(mesh.outgoing(vertex).filter(|&edge| mesh.is_wall(edge)));
            walls.extend(around.iter().map(|&edge| mesh.ends(edge)));
            let mut pairs = around.iter().zip(around.iter().cycle().skip(1));
            is_sharp[vertex.slot()] = pairs.any(|(&first, &second)| {
                let ([tip, a], [_, b]) = (mesh.segment(first), mesh.segment(second));
                counts(first) && a != b && is_sharp_at(tip, a, b)
            });
        }
        walls.sort_unstable();
        Self { walls, given, hosts: Vec::new(), is_sharp }
    }

    /// Records the next added vertex, which is free or on a wall.
    #[inline]
    pub(crate) fn add(&mut self, wall: Option<Wall>) {
        self.hosts
            .push(wall.map_or(FREE, |wall| self.walls.partition_point(|&it| it < wall) as u32));
    }

    pub(crate) fn added(&self) -> usize {
        self.hosts.len()
    }

    #[inline]
    pub(crate) fn is_added(&self, mesh: &Mesh, vertex: VertexId) -> bool {
        mesh.index(vertex) >= self.given
    }

    /// The wall that a vertex was added on.
    #[inline]
    pub(crate) fn host(&self, mesh: &Mesh, vertex: VertexId) -> Option<Wall> {
        let host = self.hosts[mesh.index(vertex).checked_sub(self.given)?];
        self.walls.get(host as usize).copied()
    }

    /// Whether a vertex was added away from the walls.
    #[inline]
    pub(crate) fn is_free(&self, mesh: &Mesh, vertex: VertexId) -> bool {
        self.is_added(mesh, vertex) && self.host(mesh, vertex).is_none()
    }

    /// The wall of which an edge is a piece.
    pub(crate) fn whole(&self, mesh: &Mesh, piece: HalfEdgeId) -> Wall {
        let [a, b] = mesh.ends(piece);
        self.host(mesh, a).or(self.host(mesh, b)).unwrap_or([a, b])
    }

    pub(crate) fn is_sharp(&self, mesh: &Mesh, vertex: VertexId) -> bool {
        !self.is_added(mesh, vertex) && self.is_sharp[vertex.slot()]
    }

    /// Whether a vertex is on a wall, or is one of its ends.
    pub(crate) fn is_on(&self, mesh: &Mesh, vertex: VertexId, [a, b]: Wall) -> bool {
        [a, b].contains(&vertex)
            || self.host(mesh, vertex).is_some_and(|it| it == [a, b] || it == [b, a])
    }

    /// The wall from `tip` that a vertex is on.
    pub(crate) fn wall_from(&self, mesh: &Mesh, tip: VertexId, vertex: VertexId) -> Option<Wall> {
        match self.host(mesh, vertex) {
            Some([a, b]) if a == tip => Some([a, b]),
            Some([a, b]) => (b == tip).then_some([b, a]),
            None => self.walls.binary_search(&[tip, vertex]).is_ok().then_some([tip, vertex]),
        }
    }

    /// The two walls, each from their common end, of the sharpest corner that `p` and `q` span.
    pub(crate) fn corner(&self, mesh: &Mesh, [p, q]: [VertexId; 2]) -> Option<[Wall; 2]> {
        let ends_of = |vertex: VertexId| {
            let from = &self.walls[self.walls.partition_point(|wall| wall[0] < vertex)..];
            &from[..from.partition_point(|wall| wall[0] == vertex)]
        };
        let host = self.host(mesh, p).or(self.host(mesh, q));
        let listed = if host.is_some() {
            &[]
        } else {
            std::cmp::min_by_key(ends_of(p), ends_of(q), |it| it.len())
        };
        let tips = host.into_iter().flatten().chain(listed.iter().map(|wall| wall[1]));
        let corners = tips.filter_map(|tip| {
            let walls = [self.wall_from(mesh, tip, p)?, self.wall_from(mesh, tip, q)?];
            let [tip, a, b] = [tip, walls[0][1], walls[1][1]].map(|it| mesh.point(it));
            (a != b && is_sharp_at(tip, a, b)).then_some((
                tip.squared_distance(mesh.point(p)),
                tip,
                walls,
            ))
        });
        corners.reduce(|a, b| if (a.0, a.1) > (b.0, b.1) { a } else { b }).map(|it| it.2)
    }
}

/// Whether the ways from `tip` to two points are less than 60° apart.
fn is_sharp_at(tip: Point, a: Point, b: Point) -> bool {
    let along = dot(tip, a, b);
    along > 0.0 && 4.0 * along * along > tip.squared_distance(a) * tip.squared_distance(b)
}
