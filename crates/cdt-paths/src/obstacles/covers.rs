//! Which polygons cover the ground about each vertex, kept up as rings come and go.
//!
//! Every side blocks, so a search that starts on free ground stays on it, and only its ends need ask.
//! The answer is kept by wedge and not by triangle, since an edit renumbers triangles that are far away.

use super::world::World;
use super::{count_work, sides};
use crate::edge::Edge;
use crate::flat::is_frame;
use cdt_core::predicates::{Side, side};
use cdt_core::{HalfEdgeId, Point, VertexId};
use smallvec::SmallVec;
use std::num::NonZeroU64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Solid,
    Line,
    Outline,
}

/// An obstacle's number and its role, in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(NonZeroU64);

impl Key {
    /// No cover has it, so an update by it changes only the vertices that are listed.
    pub(super) const NONE: Self = Self(NonZeroU64::MAX);

    pub(super) fn new(number: usize, role: Role) -> Self {
        Self(NonZeroU64::MIN | ((number as u64) << 3 | (role as u64) << 1))
    }

    pub(super) fn number(self) -> usize {
        (self.0.get() >> 3) as usize
    }

    pub(super) fn is(self, role: Role) -> bool {
        self.0.get() >> 1 & 3 == role as u64
    }
}

/// The polygons and outlines that some ground is inside.
#[derive(Debug, Default)]
pub(super) struct Cover(SmallVec<[Key; 2]>);

/// The derived one goes key by key, and is much of a build.
impl Clone for Cover {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Cover {
    /// Crosses a side.
    fn toggle(&mut self, key: Key) {
        match self.0.iter().position(|&it| it == key) {
            Some(at) => _ = self.0.swap_remove(at),
            None => self.0.extend((!key.is(Role::Line)).then_some(key)),
        }
    }

    /// How many outlines the ground is inside, unless it is solid.
    pub(super) fn outlines(&self) -> Option<usize> {
        self.0.iter().all(|key| key.is(Role::Outline)).then_some(self.0.len())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Wedge {
    /// The far end of its first wall, counter-clockwise; or the vertex itself, if that has none.
    to: VertexId,
    cover: Cover,
    /// Which of its vertex's corners it is, if it is one and may be free. There are at most two.
    pub(super) corner: Option<u8>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Vertex {
    /// Empty while they are out of date, and at the frame.
    wedges: SmallVec<[Wedge; 2]>,
    /// The first obstacle that has a wall here. While it is out of date, the only one, if that is known.
    pub(super) owner: Option<Key>,
}

impl Vertex {
    pub(super) fn is_covered_by(&self, key: Key) -> bool {
        self.wedges.iter().any(|wedge| wedge.cover.0.contains(&key))
    }
}

/// The vertices that an edit has put out of date.
#[derive(Default)]
pub(super) struct Changed {
    /// The new ones that have no walls but the two of their own ring, each with its obstacle.
    pub(super) lone: Vec<(VertexId, Key)>,
    /// Those that have other walls than before, or that rounding may have moved a wall past.
    pub(super) others: Vec<VertexId>,
}

/// What a search needs to know of a vertex's wedges that may be free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Corners {
    #[default]
    None,
    /// There is one, and it is a corner between the walls to these two. It is in so many outlines.
    Sole([VertexId; 2], u32),
    /// The vertex has no walls.
    Free,
    Some,
}

impl World {
    /// The wedge that a half-edge leaves, for a vertex that is up to date.
    pub(super) fn wedge(&self, mut spoke: HalfEdgeId) -> Option<&Wedge> {
        let mesh = self.mesh();
        let wedges = &self.vertices[mesh.ends(spoke)[0].slot()].wedges;
        if wedges.len() < 2 {
            return wedges.first();
        }
        while !mesh.is_wall(spoke) {
            spoke = Edge::from(mesh.twin(spoke)).next().half(mesh);
        }
        wedges.iter().find(|wedge| wedge.to == mesh.ends(spoke)[1])
    }

    /// Whether paths may use an edge's triangle.
    #[inline]
    pub(super) fn is_free(&self, edge: Edge) -> bool {
        // One of the corners may have very many triangles, so it goes round all three in turn.
        let (mesh, mut spokes) = (self.mesh(), Edge::sides(edge.face()));
        loop {
            for spoke in &mut spokes {
                let half = spoke.half(mesh);
                let [from, to] = mesh.ends(half);
                let outlines = match (self.corners[from.slot()], mesh.is_wall(half)) {
                    (Corners::Sole([first, _], outlines), true) => {
                        (to == first).then_some(outlines as usize)
                    }
                    (Corners::Free, _) | (_, true) => {
                        self.wedge(half).map_or(Some(0), |it| it.cover.outlines())
                    }
                    _ => {
                        *spoke = Edge::from(mesh.twin(half)).next();
                        continue;
                    }
                };
                return outlines == Some(self.outline_count);
            }
        }
    }

    /// Brings the vertices up to date after an obstacle has gained a ring, or else has gone.
    pub(super) fn update(
        &mut self,
        Changed { lone, others: mut changed }: Changed,
        key: Key,
        ring: Option<&[Point]>,
    ) {
        let slots = self.mesh().vertex_slots();
        self.vertices.resize(slots, Vertex::default());
        self.corners.resize(slots, Corners::None);
        changed.retain(|&vertex| !is_frame(self.mesh().point(vertex)));
        changed.iter().for_each(|vertex| self.vertices[vertex.slot()] = Vertex::default());
        lone.iter().for_each(|&(vertex, key)| {
            self.vertices[vertex.slot()] = Vertex { owner: Some(key), ..Vertex::default() }
        });
        let mut pending = Vec::new();
        for vertex in changed.into_iter().chain(lone.into_iter().map(|it| it.0)) {
            pending.extend(self.first_cover(vertex, ring, key));
            while let Some((spoke, cover)) = pending.pop() {
                if self.is_stale(spoke, &cover, key) {
                    self.go_round(spoke, cover, key, &mut pending);
                }
            }
        }
    }

    /// For a vertex that is out of date, the cover left of one of its edges, if a neighbour knows it.
    fn first_cover(
        &self,
        vertex: VertexId,
        ring: Option<&[Point]>,
        key: Key,
    ) -> Option<(HalfEdgeId, Cover)> {
        let mesh = self.mesh();
        let is_known = |vertex: VertexId| {
            is_frame(self.mesh().point(vertex)) || !self.vertices[vertex.slot()].wedges.is_empty()
        };
        if is_known(vertex) {
            return None;
        }
        let spoke = mesh.outgoing(vertex).find(|&spoke| is_known(mesh.ends(spoke)[1]))?;
        let neighbour = mesh.ends(spoke)[1];
        if is_frame(self.mesh().point(neighbour)) {
            return Some((spoke, Cover::default()));
        }
        // No update has come to that neighbour, or it would have gone on to this vertex.
        let mut cover = self.wedge(Edge::from(spoke).next().half(mesh))?.cover.clone();
        if ring.map_or(cover.0.contains(&key), |ring| goes_round(ring, mesh.point(neighbour))) {
            cover.toggle(key);
        }
        Some((spoke, cover))
    }

    /// Whether the start of a spoke must be gone round, given the true cover on its left.
    fn is_stale(&self, spoke: HalfEdgeId, cover: &Cover, key: Key) -> bool {
        let vertex = self.mesh().ends(spoke)[0];
        let is_inside = cover.0.contains(&key);
        let differs = |wedge: &Wedge| wedge.cover.0.contains(&key) != is_inside;
        match self.vertices[vertex.slot()].wedges[..] {
            [] => !is_frame(self.mesh().point(vertex)),
            [ref only] => differs(only),
            [ref first, ref second] if differs(first) == differs(second) => differs(first),
            _ => self.wedge(spoke).is_some_and(differs),
        }
    }

    /// Finds a vertex's wedges from the cover left of one spoke, and lists the neighbours that are stale.
    fn go_round(
        &mut self,
        first: HalfEdgeId,
        mut cover: Cover,
        key: Key,
        pending: &mut Vec<(HalfEdgeId, Cover)>,
    ) {
        let (mesh, mut spoke) = (self.mesh(), first);
        let (vertex, mut wedges) = (mesh.ends(first)[0], SmallVec::<[Wedge; 2]>::new());
        let old = &self.vertices[vertex.slot()];
        let only = old.owner.filter(|_| old.wedges.is_empty());
        let mut owner = only;
        loop {
            spoke = mesh.twin(Edge::from(spoke).previous().half(mesh));
            if mesh.is_wall(spoke) {
                match only {
                    Some(key) => cover.toggle(key),
                    None => self.sides_along(spoke).for_each(|(key, _)| {
                        cover.toggle(key);
                        owner = Some(owner.map_or(key, |first| first.min(key)));
                    }),
                }
                wedges.push(Wedge { to: mesh.ends(spoke)[1], cover: cover.clone(), corner: None });
            }
            count_work(1);
            let onward = Edge::from(spoke).next().half(mesh);
            if self.is_stale(onward, &cover, key) {
                pending.push((onward, cover.clone()));
            }
            if spoke == first {
                break;
            }
        }
        if wedges.is_empty() {
            wedges.push(Wedge { to: vertex, cover, corner: None });
            (self.vertices[vertex.slot()], self.corners[vertex.slot()]) =
                (Vertex { wedges, owner: None }, Corners::Free);
            return;
        }

        // Ground that is in fewer outlines than other ground is outside one.
        let most = wedges.iter().filter_map(|it| it.cover.outlines()).max();
        let (mut free, mut corners, mut walls) = (0, 0, [vertex; 2]);
        for at in 0..wedges.len() {
            if most.is_some() && wedges[at].cover.outlines() == most {
                (free, walls) = (free + 1, [wedges[at].to, wedges[(at + 1) % wedges.len()].to]);
                if side(mesh.point(vertex), mesh.point(walls[0]), mesh.point(walls[1]))
                    != Side::Left
                {
                    wedges[at].corner = Some(corners);
                    corners += 1;
                }
            }
        }
        self.corners[vertex.slot()] = match (free, corners) {
            (_, 0) => Corners::None,
            (1, _) => Corners::Sole(walls, most.unwrap_or(0) as u32),
            _ => Corners::Some,
        };
        self.vertices[vertex.slot()] = Vertex { wedges, owner };
    }
}

/// Whether a ring goes an odd number of times round a point that is not on it.
fn goes_round(ring: &[Point], point: Point) -> bool {
    let passes_right = |&[a, b]: &[Point; 2]| {
        (a.y <= point.y) != (b.y <= point.y) && (side(a, b, point) == Side::Left) == (a.y < b.y)
    };
    sides(ring).filter(passes_right).count() % 2 == 1
}
