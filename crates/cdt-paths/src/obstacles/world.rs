//! The triangulation of the obstacles' rings, which a search crosses just as it stands.

use super::Ring;
use super::covers::{Changed, Corners, Key, Role, Vertex};
use super::hints::Hints;
use crate::dead_ends::DeadEnd;
use crate::edge::Edge;
use crate::plane::largest_coordinate;
use crate::surface::{Place, Surface};
use cdt_core::{Cdt, Error, HalfEdgeId, Mesh, Point, VertexId};
use std::collections::{BTreeMap, BTreeSet};

/// A triangulation numbers its points and its sides in 32 bits, and never uses a number again.
const MOST_NUMBERS: usize = if cfg!(test) { 1 << 10 } else { 1 << 31 };

/// A ring at the limit of the coordinates gives every point a triangle.
const FRAME: [Point; 4] = {
    let far = Point::MAX_MAGNITUDE;
    [Point::new(-far, -far), Point::new(far, -far), Point::new(far, far), Point::new(-far, far)]
};

#[derive(Clone, Debug)]
pub(super) struct World {
    pub(super) cdt: Cdt,
    /// By the number of its first side: each ring's number in the triangulation, its obstacle and its points.
    rings: BTreeMap<usize, (usize, Key, Ring)>,
    sides_issued: usize,
    /// How many corners the rings have now, and how many free points there are.
    corner_count: usize,
    free_count: usize,
    /// By slot.
    pub(super) vertices: Vec<Vertex>,
    pub(super) corners: Vec<Corners>,
    pub(super) outline_count: usize,
    /// For each line, the bits of its largest coordinate, and its ring.
    lines: BTreeSet<(u64, usize)>,
    hints: Hints,
}

impl Default for World {
    fn default() -> Self {
        Self::new(Vec::new()).expect("the frame is in range").0
    }
}

impl World {
    /// Builds the world of some obstacles at once, and also returns what [`insert`](Self::insert) would for each.
    pub(super) fn new(obstacles: Vec<(Key, Vec<Ring>)>) -> Result<(Self, Vec<Vec<usize>>), Error> {
        let mut world = Self {
            cdt: Cdt::default(),
            rings: BTreeMap::new(),
            sides_issued: FRAME.len(),
            corner_count: 0,
            free_count: 0,
            vertices: Vec::new(),
            corners: Vec::new(),
            outline_count: obstacles.iter().filter(|it| it.0.is(Role::Outline)).count(),
            lines: BTreeSet::new(),
            hints: Hints::default(),
        };
        let mut record = |key, rings: Vec<Ring>| {
            Vec::from_iter(
                rings
                    .into_iter()
                    .filter_map(tidied)
                    .map(|ring| world.record(world.rings.len() + 1, key, ring)),
            )
        };
        let numbers = obstacles.into_iter().map(|(key, rings)| record(key, rings)).collect();
        let rings = world.rings.values().map(|ring| &ring.2[..]);
        let is_lone;
        (world.cdt, is_lone) =
            Cdt::from_rings(&Vec::from_iter([&FRAME[..]].into_iter().chain(rings)))?;
        world.hints = Hints::new(world.mesh());

        let mut all = Changed::default();
        all.others.extend(world.mesh().vertices().filter(|vertex| !is_lone[vertex.slot()]));
        for (&first, (_, key, ring)) in &world.rings {
            let corners = (first..first + ring.len()).filter_map(|index| world.cdt.vertex(index));
            all.lone.extend(
                corners.filter(|vertex| is_lone[vertex.slot()]).map(|vertex| (vertex, *key)),
            );
        }
        world.update(all, Key::NONE, None);
        world.break_fans(0);
        Ok((world, numbers))
    }

    /// Returns the number of the ring's first side.
    fn record(&mut self, number: usize, key: Key, ring: Ring) -> usize {
        let first_side = self.sides_issued;
        self.sides_issued += ring.len();
        self.corner_count += ring.len();
        self.lines.extend(as_line(&ring, first_side, key));
        self.rings.insert(first_side, (number, key, ring));
        first_side
    }

    #[inline(always)]
    pub(super) fn mesh(&self) -> &Mesh {
        self.cdt.mesh()
    }

    /// An edge as the triangle across it has it, unless it is a wall.
    #[inline(always)]
    pub(super) fn twin(&self, edge: Edge) -> Option<Edge> {
        let half = edge.half(self.mesh());
        (!self.mesh().is_wall(half)).then(|| self.mesh().twin(half).into())
    }

    /// The edges that leave the same wedge as one.
    pub(super) fn spokes(&self, first: Edge) -> impl Iterator<Item = Edge> + '_ {
        let next = move |spoke: &Edge| self.twin(spoke.previous()).filter(|&it| it != first);
        let right = std::iter::successors(Some(first), |&spoke| self.twin(spoke).map(Edge::next));
        let has_walls =
            self.corners[self.mesh().ends(first.half(self.mesh()))[0].slot()] != Corners::Free;
        std::iter::successors(Some(first), next).chain(right.skip(1).take_while(move |_| has_walls))
    }

    /// Whether it should be built again: its numbers may run out, or its free points have outlived their fans.
    pub(super) fn is_worn(&self) -> bool {
        self.cdt.index_count().max(self.sides_issued) > MOST_NUMBERS.max(8 * self.vertices.len())
            || self.free_count > 2 * self.corner_count + 4096
    }

    pub(super) fn may_add_free_point(&self) -> bool {
        self.free_count < self.corner_count
    }

    pub(super) fn add_free_point(&mut self, point: Point) -> Option<VertexId> {
        let (known, mut changed) = (self.cdt.index_count(), Changed::default());
        let index = self.cdt.insert_point(point).ok()?;
        self.free_count += 1;
        self.note_changes(known, None, &mut changed);
        self.update(changed, Key::NONE, None);
        self.cdt.vertex(index)
    }

    pub(super) fn ring(&self, number: usize) -> &[Point] {
        &self.rings[&number].2
    }

    /// The largest coordinate of any line, or 0.
    #[inline]
    pub(super) fn largest_line(&self) -> f64 {
        self.lines.last().map_or(0.0, |line| f64::from_bits(line.0))
    }

    /// Adds an obstacle's rings, and returns the number of each that has a side.
    pub(super) fn insert(&mut self, rings: Vec<Ring>, key: Key) -> Result<Vec<usize>, Error> {
        self.outline_count += usize::from(key.is(Role::Outline));
        let mut numbers = Vec::with_capacity(rings.len());
        for ring in rings.into_iter().filter_map(tidied) {
            let known = self.cdt.index_count();
            let number = match self.cdt.insert_ring(&ring) {
                Ok(number) => number,
                Err(error) => return self.remove(&numbers, key).and(Err(error)),
            };
            numbers.push(self.record(number, key, ring.clone()));
            let mut changed = Changed::default();
            self.note_changes(known, (ring.len() > 2).then_some(key), &mut changed);
            self.update(changed, key, Some(&ring));
            self.break_fans(known);
        }
        Ok(numbers)
    }

    pub(super) fn remove(&mut self, rings: &[usize], key: Key) -> Result<(), Error> {
        self.outline_count -= usize::from(key.is(Role::Outline));
        let mut changed = Changed::default();
        for first_side in rings {
            self.list_covered_neighbours(self.rings[first_side].0, key, &mut changed.others)?;
        }
        for first_side in rings {
            let (known, (number, _, ring)) =
                (self.cdt.index_count(), self.rings.remove(first_side).expect("it was inserted"));
            self.cdt.remove_ring(number)?;
            self.corner_count -= ring.len();
            as_line(&ring, *first_side, key).iter().for_each(|line| _ = self.lines.remove(line));
            self.note_changes(known, None, &mut changed);
        }
        changed.others.retain(|&vertex| self.mesh().has_vertex(vertex));
        self.update(changed, key, None);
        Ok(())
    }

    /// Once a ring is gone, nothing else would lead to the vertices that it covers.
    fn list_covered_neighbours(
        &self,
        ring: usize,
        key: Key,
        list: &mut Vec<VertexId>,
    ) -> Result<(), Error> {
        let (mesh, corners) = (self.mesh(), self.cdt.ring_points(ring)?);
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            for vertex in
                self.cdt.points_along([from, to])?[1..].iter().filter_map(|&it| self.cdt.vertex(it))
            {
                let neighbours = mesh.outgoing(vertex).map(|spoke| mesh.ends(spoke)[1]);
                list.extend(neighbours.filter(|it| self.vertices[it.slot()].is_covered_by(key)));
            }
        }
        Ok(())
    }

    /// Lists the vertices that the last edit of a ring has changed. Points from the number `known` on are new,
    /// and may be lone corners of an `owner`.
    fn note_changes(
        &mut self,
        known: usize,
        owner: Option<Key>,
        Changed { lone, others }: &mut Changed,
    ) {
        let (mesh, mut touched) = (self.cdt.mesh(), Vec::from_iter(self.cdt.touched_by_ring()));
        touched.sort_unstable();
        for vertex in (known..self.cdt.index_count()).filter_map(|index| self.cdt.vertex(index)) {
            self.hints.add(mesh, vertex);
            let walls = || mesh.outgoing(vertex).filter(|&it| mesh.is_wall(it));
            match owner {
                _ if touched.binary_search(&vertex).is_ok() => {}
                Some(key) if walls().count() == 2 => lone.push((vertex, key)),
                _ => others.extend(walls().map(|wall| mesh.ends(wall)[1]).chain([vertex])),
            }
        }
        others.extend(touched);
    }

    /// The obstacle and the ends of each side that runs along a wall, as often as it does.
    pub(super) fn sides_along(
        &self,
        wall: HalfEdgeId,
    ) -> impl Iterator<Item = (Key, [Point; 2])> + '_ {
        self.cdt
            .passes_along(wall)
            .filter_map(|(side, ends)| Some((self.rings.range(..=side).next_back()?.1.1, ends)))
    }

    /// The number that [`Path::turns`](crate::Path::turns) gives for the start of an edge.
    pub(super) fn turn_number(&self, edge: Edge) -> usize {
        self.vertices[self.mesh().ends(edge.half(self.mesh()))[0].slot()]
            .owner
            .map_or(0, Key::number)
    }

    /// A point with its free triangles, and any triangle that it touches.
    #[inline]
    pub(super) fn locate(&self, point: Point) -> Result<(Place, Edge), Error> {
        let location = match self.hints.near(self.mesh(), point) {
            Some(hint) => self.cdt.locate_from(point, hint)?,
            None => self.cdt.locate(point)?,
        };
        let mut place = Place::new(self.mesh(), point, location, |_| true);
        let any = place.edges[0];
        place.edges.retain(|&mut edge| self.is_free(edge));
        Ok((place, any))
    }
}

/// A ring whose sides all have a length, unless it has none. A single point blocks nothing.
fn tidied(mut ring: Ring) -> Option<Ring> {
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    (!ring.is_empty()).then_some(ring)
}

/// A ring's entry among the lines. A polygon of two points is one too.
fn as_line(ring: &[Point], first_side: usize, key: Key) -> Option<(u64, usize)> {
    let is_line = key.is(Role::Line) || ring.len() == 2;
    is_line.then(|| (largest_coordinate(ring.iter().copied()).to_bits(), first_side))
}

impl Surface for World {
    #[inline(always)]
    fn start(&self, edge: Edge) -> Point {
        self.mesh().point(self.mesh().ends(edge.half(self.mesh()))[0])
    }

    #[inline(always)]
    fn across(&self, edge: Edge, _: impl FnOnce(DeadEnd) -> bool) -> Option<Edge> {
        self.twin(edge)
    }

    fn dead_end(&self, _: usize) -> u32 {
        0
    }

    #[inline(always)]
    fn corner(&self, edge: Edge) -> Option<usize> {
        let half = edge.half(self.mesh());
        let slot = self.mesh().ends(half)[0].slot();
        match self.corners[slot] {
            Corners::None | Corners::Free => None,
            Corners::Sole(..) => Some(slot),
            Corners::Some => {
                Some(slot + usize::from(self.wedge(half)?.corner?) * self.corners.len())
            }
        }
    }

    #[inline(always)]
    fn walls(&self, corner: usize) -> Option<[Point; 2]> {
        let &Corners::Sole([first, last], _) = self.corners.get(corner)? else { return None };
        Some([self.mesh().point(first), self.mesh().point(last)])
    }

    fn corner_slots(&self) -> usize {
        2 * self.corners.len()
    }
}
