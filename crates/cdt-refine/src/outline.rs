//! Which whole wall each vertex lies on, and where two walls meet at a sharp corner.

use crate::shape::dot;
use cdt_core::{HalfEdgeId, Mesh, Point, VertexId};
use smallvec::SmallVec;

/// The ends of a wall as it was before it was split.
pub(crate) type Wall = [VertexId; 2];

const FREE: u32 = u32::MAX;

/// Added vertices go by the caller's numbers here, since they may fill vacant slots.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// By slot, the far ends of the walls that end at a vertex, sorted.
    far_ends: Vec<SmallVec<[VertexId; 4]>>,
    /// By slot, whether a vertex has two walls less than 60° apart.
    is_tip: Vec<bool>,
    has_tips: bool,
    /// The number of the first added vertex.
    given: usize,
    /// For each added vertex, a position in `split`, or `FREE`.
    hosts: Vec<u32>,
    split: Vec<Wall>,
}

impl Outline {
    /// Only a corner on the left of a half-edge that `counts` can be sharp.
    pub(crate) fn new(mesh: &Mesh, given: usize, counts: impl Fn(HalfEdgeId) -> bool) -> Self {
        let slots = mesh.vertex_slots();
        let (mut far_ends, mut tips) = (vec![SmallVec::new(); slots], vec![false; slots]);
        for [a, b] in mesh.walls().map(|wall| mesh.ends(wall)) {
            far_ends[a.slot()].push(b);
            far_ends[b.slot()].push(a);
        }
        for vertex in mesh.vertices() {
            let ends: &mut [VertexId] = &mut far_ends[vertex.slot()];
            ends.sort_unstable();
            // Most have two walls that are far apart, which shows without a walk round them.
            let may_be_tip = match *ends {
                [a, b] => is_sharp(mesh.point(vertex), mesh.point(a), mesh.point(b)),
                _ => ends.len() > 2,
            };
            tips[vertex.slot()] = may_be_tip && is_tip(mesh, vertex, &counts);
        }
        Self { far_ends, has_tips: tips.contains(&true), is_tip: tips, given, ..Self::default() }
    }

    /// Records an edge that has just been made a wall.
    pub(crate) fn add_wall(&mut self, mesh: &Mesh, [a, b]: Wall) {
        self.far_ends.resize(mesh.vertex_slots(), SmallVec::new());
        self.is_tip.resize(mesh.vertex_slots(), false);
        for [end, other] in [[a, b], [b, a]] {
            let ends = &mut self.far_ends[end.slot()];
            ends.insert(ends.partition_point(|&it| it < other), other);
            self.is_tip[end.slot()] |= is_tip(mesh, end, |_| true);
            self.has_tips |= self.is_tip[end.slot()];
        }
    }

    fn far_ends(&self, vertex: VertexId) -> &[VertexId] {
        self.far_ends.get(vertex.slot()).map_or(&[], SmallVec::as_slice)
    }

    fn is_whole(&self, [a, b]: Wall) -> bool {
        self.far_ends(a).binary_search(&b).is_ok()
    }

    /// Records the next added vertex, which is free or on a wall.
    #[inline]
    pub(crate) fn add_vertex(&mut self, wall: Option<Wall>) {
        self.hosts.push(wall.map_or(FREE, |_| self.split.len() as u32));
        self.split.extend(wall);
    }

    /// The number of the first added vertex.
    pub(crate) fn given(&self) -> usize {
        self.given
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
        self.split.get(host as usize).copied()
    }

    /// Whether a vertex was added away from the walls.
    #[inline]
    pub(crate) fn is_free(&self, mesh: &Mesh, vertex: VertexId) -> bool {
        self.is_added(mesh, vertex) && self.host(mesh, vertex).is_none()
    }

    /// The wall of which an edge is a piece.
    pub(crate) fn whole(&self, mesh: &Mesh, piece: HalfEdgeId) -> Wall {
        let [a, b] = mesh.ends(piece);
        let newer = if mesh.index(a) > mesh.index(b) { a } else { b };
        self.host(mesh, newer).filter(|_| !self.is_whole([a, b])).unwrap_or([a, b])
    }

    /// Whether there is any sharp corner.
    pub(crate) fn has_tips(&self) -> bool {
        self.has_tips
    }

    pub(crate) fn is_tip(&self, vertex: VertexId) -> bool {
        self.is_tip.get(vertex.slot()) == Some(&true)
    }

    /// Whether a vertex is on a wall, or is one of its ends.
    pub(crate) fn is_on(&self, mesh: &Mesh, vertex: VertexId, [a, b]: Wall) -> bool {
        [a, b].contains(&vertex)
            || self.host(mesh, vertex).is_some_and(|it| it == [a, b] || it == [b, a])
    }

    /// The wall from `tip` that a vertex is on.
    fn wall_from(&self, mesh: &Mesh, tip: VertexId, vertex: VertexId) -> Option<Wall> {
        match self.host(mesh, vertex) {
            Some([a, b] | [b, a]) if a == tip => Some([a, b]),
            _ => Some([tip, vertex]).filter(|&wall| self.is_whole(wall)),
        }
    }

    /// The two walls, each from their common end, of the longest sharp corner that `p` and `q` span.
    pub(crate) fn corner(&self, mesh: &Mesh, [p, q]: [VertexId; 2]) -> Option<[Wall; 2]> {
        // The tip is a far end or an end of the host, of both. So it is enough to try the one with fewer far ends.
        let one = if self.far_ends(p).len() <= self.far_ends(q).len() { p } else { q };
        let host = self.host(mesh, one);
        let tips = self.far_ends(one).iter().chain(host.as_slice().as_flattened());
        let corners = tips.filter(|&&tip| self.is_tip(tip)).filter_map(|&tip| {
            let walls = [self.wall_from(mesh, tip, p)?, self.wall_from(mesh, tip, q)?];
            let [tip, a, b] = [tip, walls[0][1], walls[1][1]].map(|it| mesh.point(it));
            (a != b && is_sharp(tip, a, b)).then_some((
                tip.squared_distance(mesh.point(p)),
                tip,
                walls,
            ))
        });
        corners.reduce(|a, b| if (a.0, a.1) > (b.0, b.1) { a } else { b }).map(|it| it.2)
    }
}

fn walls_at(mesh: &Mesh, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> {
    mesh.outgoing(vertex).filter(|&edge| mesh.is_wall(edge))
}

fn is_tip(mesh: &Mesh, vertex: VertexId, counts: impl Fn(HalfEdgeId) -> bool) -> bool {
    let walls = || walls_at(mesh, vertex);
    walls().zip(walls().skip(1).chain(walls().take(1))).any(|(first, second)| {
        let ([tip, a], [_, b]) = (mesh.segment(first), mesh.segment(second));
        counts(first) && a != b && is_sharp(tip, a, b)
    })
}

/// Whether the ways from `tip` to two points are less than 60° apart.
fn is_sharp(tip: Point, a: Point, b: Point) -> bool {
    let along = dot(tip, a, b);
    along > 0.0 && 4.0 * along * along > tip.squared_distance(a) * tip.squared_distance(b)
}
