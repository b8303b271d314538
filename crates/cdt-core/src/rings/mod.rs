//! Rings: closed chains of constraints that may cross anything, and that leave no trace when they go.

mod lone;
mod patch;
mod relay;

use crate::constraints::Record;
use crate::mesh::{MAX_VERTICES, VACANT};
use crate::predicates::{Side, side};
use crate::random::Random;
use crate::{Cdt, Crossings, Error, HalfEdgeId, Options, Point, VertexId};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// In place of a side that has no length.
pub(crate) const NO_SIDE: u32 = u32::MAX;
/// The corners of a longer ring go in at random, since a convex curve in order takes quadratic time.
const SHORT: usize = 32;
/// So many numbers must be left for the crossings of an edit, or it is refused.
const SPARE: usize = 1 << 24;

type Settle = fn(&mut Cdt, VertexId, Point) -> Result<(), Error>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rings {
    /// By number: the slot of each corner, and the constraint that runs from it to the next.
    pub(crate) all: BTreeMap<usize, Vec<[u32; 2]>>,
    pub(crate) issued: usize,
    pub(crate) sides: BTreeSet<u32>,
    /// By slot, as far as any ring has needed.
    claims: Vec<Claim>,
    /// At least the margin of every split constraint, once that is known, and the work since it was found.
    margin: Option<f64>,
    work: usize,
    /// [`Cdt::settle`], once there has been a ring. So a program with no rings does not compile it.
    pub(crate) settle: Option<Settle>,
    /// The vertices near the walls that were last laid afresh. Some may be gone.
    touched: Vec<VertexId>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Claim {
    /// How many corners of rings the vertex is.
    corners: u32,
    /// Whether rings added it, and the caller has not taken it over.
    is_transient: bool,
    /// Whether a wall was led through it on purpose, as refinement does, and must keep that way.
    is_bend: bool,
}

impl Rings {
    #[inline]
    pub(crate) fn set_issued(&mut self, issued: usize) {
        (self.issued, self.settle) = (issued, (issued > 0).then_some(Cdt::settle as Settle));
    }

    #[inline]
    fn claim(&self, vertex: VertexId) -> Claim {
        self.claims.get(vertex.slot()).copied().unwrap_or_default()
    }

    #[inline]
    fn claim_mut(&mut self, vertex: VertexId) -> &mut Claim {
        self.claims.resize(self.claims.len().max(vertex.slot() + 1), Claim::default());
        &mut self.claims[vertex.slot()]
    }

    #[inline]
    pub(crate) fn is_side(&self, constraint: u32) -> bool {
        self.sides.contains(&constraint)
    }

    #[inline]
    pub(crate) fn is_transient(&self, vertex: VertexId) -> bool {
        self.claim(vertex).is_transient
    }

    /// Whether the vertex is there only while constraints cross at it.
    #[inline]
    pub(crate) fn is_crossing(&self, vertex: VertexId) -> bool {
        self.is_transient(vertex) && self.claim(vertex).corners == 0
    }

    #[inline]
    pub(crate) fn make_transient(&mut self, vertex: VertexId) {
        self.claim_mut(vertex).is_transient = true;
    }

    /// Lets the vertex outlast the rings.
    #[inline]
    pub(crate) fn keep(&mut self, vertex: VertexId) {
        if let Some(claim) = self.claims.get_mut(vertex.slot()) {
            claim.is_transient = false;
        }
    }

    #[inline]
    pub(crate) fn is_bend(&self, vertex: VertexId) -> bool {
        self.claim(vertex).is_bend
    }

    /// Until there has been a ring, there is nothing to record.
    #[inline]
    pub(crate) fn set_bend(&mut self, vertex: VertexId, is_bend: bool) {
        if self.issued > 0 {
            self.claim_mut(vertex).is_bend = is_bend;
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, number: usize, corners: Vec<[u32; 2]>) {
        for &[slot, side] in &corners {
            self.claim_mut(VertexId(slot)).corners += 1;
            self.sides.extend((side != NO_SIDE).then_some(side));
        }
        self.all.insert(number, corners);
    }

    /// The first ring that has this corner. O(n) if there is one.
    #[inline]
    pub(crate) fn with_corner(&self, vertex: VertexId) -> Option<usize> {
        (self.claim(vertex).corners > 0).then(|| self.first_with(&|[slot, _]| slot == vertex.0))?
    }

    /// The ring that has this side. O(n) if there is one.
    #[inline]
    pub(crate) fn with_side(&self, constraint: u32) -> Option<usize> {
        self.is_side(constraint).then(|| self.first_with(&|[_, side]| side == constraint))?
    }

    #[inline]
    fn first_with(&self, is_wanted: &dyn Fn([u32; 2]) -> bool) -> Option<usize> {
        self.all.iter().find(|ring| ring.1.iter().any(|&it| is_wanted(it))).map(|ring| *ring.0)
    }
}

/// The sides of a ring that have a length.
#[inline]
pub(crate) fn sides(corners: &[[u32; 2]]) -> Vec<Record> {
    let side = |at: usize| {
        let ends = [at, (at + 1) % corners.len()].map(|at| VertexId(corners[at][0]));
        Record::new(ends, corners[at][1])
    };
    (0..corners.len()).map(side).filter(|side| side.id != NO_SIDE).collect()
}

impl Cdt {
    /// Adds a closed ring of constraints, such as the outline of an obstacle, and returns its number.
    /// Rings are numbered from 0, apart from points and constraints.
    ///
    /// It may touch, overlap and cross anything, itself included. A crossing is the exact one of the two
    /// constraints as they were given, rounded to the nearest floats. So whatever rings have come and
    /// gone, the mesh is what a build with [`Crossings::Split`](crate::Crossings::Split) makes of the
    /// corners, the caller's other points, and the constraints.
    ///
    /// New corners take the next numbers, in order, and crossings those after. A corner where a point is
    /// already is that point, and [moves](Self::move_point) with it. A wall keeps the bends that
    /// [`split_wall`](Self::split_wall) gave it.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::default();
    /// let first = cdt.insert_ring(&[[0, 0], [4, 0], [4, 4], [0, 4]])?;
    /// cdt.insert_ring(&[[2, 2], [6, 2], [6, 6], [2, 6]])?;
    /// assert_eq!((cdt.vertex_count(), cdt.point(8)), (10, Some([2, 4].into())));
    /// cdt.remove_ring(first)?;
    /// assert_eq!((cdt.vertex_count(), cdt.walls().count()), (4, 4));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`], or [`Error::TooLarge`] if the numbers have run out; then
    /// [`compact`](Self::compact) makes room.
    ///
    /// # Complexity
    /// O(k log n) for the k edges that meet the ring, or a piece of a wall that it meets. What is within 512 ulps
    /// of the largest coordinate of any split constraint counts as meeting.
    pub fn insert_ring<P: Into<Point> + Copy>(&mut self, points: &[P]) -> Result<usize, Error> {
        let checked = points.iter().enumerate().map(|(i, &point)| point.into().checked(Some(i)));
        self.add_ring(&checked.collect::<Result<Vec<_>, _>>()?)
    }

    #[inline]
    fn add_ring(&mut self, points: &[Point]) -> Result<usize, Error> {
        self.check_room(points.len())?;
        self.note_edit();
        let number = self.rings.issued;
        self.rings.set_issued(number + 1);
        if number == 0 {
            self.find_bends();
        }
        let (known, vertices) = (self.index_count(), self.add_corners(points)?);
        let mut corners = Vec::with_capacity(points.len());
        for (at, &vertex) in vertices.iter().enumerate() {
            let has_length = vertex != vertices[(at + 1) % vertices.len()];
            corners.push([vertex.0, if has_length { self.constraints.issue() } else { NO_SIDE }]);
        }
        let mut sides = sides(&corners);
        self.rings.add(number, corners);
        let lone = vertices
            .first()
            .filter(|_| sides.is_empty())
            .map(|&vertex| (vertex, self.mesh.point(vertex)));
        self.rings.touched.clear();
        self.rings
            .touched
            .extend(vertices.iter().filter(|&&vertex| self.mesh.index(vertex) < known));
        self.lay_lone_sides(&mut sides);
        if lone.is_some() || !sides.is_empty() {
            self.relay(lone.as_slice(), &sides)?;
        }
        Ok(number)
    }

    /// The triangulation that inserting some rings in turn would make, by one bulk build. Their points are
    /// numbered as they are given, and their sides too. No side may have zero length.
    ///
    /// It also tells, by slot, which vertices are *lone*: the corner of one ring, with no walls but its two sides.
    #[doc(hidden)]
    #[inline]
    pub fn from_rings(rings: &[&[Point]]) -> Result<(Self, Vec<bool>), Error> {
        let mut ends = Vec::new();
        for ring in rings {
            let first = ends.len();
            ends.extend((0..ring.len()).map(|at| [first + at, first + (at + 1) % ring.len()]));
        }
        let options = Options::default().crossings(Crossings::Split);
        let (mut cdt, mut side) = (Self::with_options(&rings.concat(), &ends, &options)?, 0);
        cdt.rings.set_issued(rings.len());
        for (number, ring) in rings.iter().enumerate() {
            let corner = |side: usize| Ok([cdt.existing_vertex(side)?.0, side as u32]);
            let corners = (side..side + ring.len()).map(corner).collect::<Result<_, Error>>()?;
            cdt.rings.add(number, corners);
            side += ring.len();
        }
        cdt.mesh.vertices().for_each(|vertex| cdt.rings.make_transient(vertex));
        let mut is_lone = alloc::vec![false; cdt.mesh.vertex_slots()];
        for (corner, vertex) in (0..side).filter_map(|corner| Some((corner, cdt.vertex(corner)?))) {
            is_lone[vertex.slot()] =
                cdt.mesh.index(vertex) == corner && cdt.mesh.walls_at(vertex).count() == 2;
        }
        for constraint in cdt.constraints.split() {
            cdt.constraints
                .route(constraint.id)
                .flatten()
                .for_each(|end| is_lone[end.slot()] = false);
        }
        Ok((cdt, is_lone))
    }

    /// Before the first ring, a bend is a vertex at which one wall turns, and that no other wall meets.
    #[inline]
    fn find_bends(&mut self) {
        for constraint in self.constraints.split() {
            let [a, b] = self.mesh.points_of(constraint.ends);
            for vertex in self.constraints.route(constraint.id).flatten() {
                if side(a, b, self.mesh.point(vertex)) != Side::On
                    && self.mesh.walls_at(vertex).count() == 2
                {
                    self.rings.set_bend(vertex, true);
                }
            }
        }
    }

    /// Refuses an edit that adds so many points and constraints, with room for its crossings.
    #[inline]
    pub(crate) fn check_room(&self, count: usize) -> Result<(), Error> {
        let numbers = self.index_count().max(self.constraints.issued);
        let room = (MAX_VERTICES - self.vertex_count()).min(VACANT as usize - numbers);
        let fits = count.saturating_add(SPARE) < room && self.rings.issued < usize::MAX;
        fits.then_some(()).ok_or(Error::TooLarge { limit: MAX_VERTICES })
    }

    #[inline]
    fn add_corners(&mut self, points: &[Point]) -> Result<Vec<VertexId>, Error> {
        let (first, mut order) = (self.index_count(), Vec::from_iter(0..points.len()));
        if points.len() > SHORT {
            Random::default().shuffle(&mut order);
        }
        let mut vertices = alloc::vec![VertexId(0); points.len()];
        for at in order {
            let spot = match at.checked_sub(1).filter(|_| points.len() <= SHORT) {
                Some(last) => self.find_near(vertices[last], points[at]),
                None => self.find(points[at]),
            };
            vertices[at] = self.vertex_at(points[at], spot)?;
        }
        let mut next = first;
        for &vertex in &vertices {
            if self.mesh.index(vertex) >= first && !self.rings.is_transient(vertex) {
                self.rings.make_transient(vertex);
                self.numbers.reassign(&mut self.mesh, next, vertex);
                next += 1;
            }
        }
        Ok(vertices)
    }

    /// Removes a ring, with its crossings and the corners that it added. A corner stays while another
    /// ring has it. A point stays for good once the caller has inserted it too, or tied a constraint to it.
    ///
    /// # Errors
    /// [`Error::NoSuchRing`].
    ///
    /// # Complexity
    /// That of [`insert_ring`](Self::insert_ring).
    #[inline]
    pub fn remove_ring(&mut self, ring: usize) -> Result<(), Error> {
        let corners = self.rings.all.remove(&ring).ok_or(Error::NoSuchRing(ring))?;
        self.note_edit();
        let mut changed = Vec::with_capacity(corners.len());
        for (at, &[slot, side]) in corners.iter().enumerate() {
            self.rings.claim_mut(VertexId(slot)).corners -= 1;
            self.rings.sides.remove(&side);
            let next = VertexId(corners[(at + 1) % corners.len()][0]);
            changed.push((VertexId(slot), self.mesh.point(next)));
        }
        self.rings.touched.clear();
        self.take_constraints(&sides(&corners));
        self.relay(&changed, &[])
    }

    /// The vertices whose walls the last edit of a ring may have changed, or moved a wall past. New
    /// corners that no other wall comes near are left out.
    #[doc(hidden)]
    #[inline]
    pub fn touched_by_ring(&self) -> impl Iterator<Item = VertexId> + '_ {
        self.rings.touched.iter().copied().filter(|&vertex| self.mesh.has_vertex(vertex))
    }

    /// The number and the ends of each constraint that covers an edge, as often as it does.
    #[doc(hidden)]
    #[inline]
    pub fn passes_along(&self, edge: HalfEdgeId) -> impl Iterator<Item = (usize, [Point; 2])> + '_ {
        let ends = self.mesh.ends(edge);
        self.constraints.covering(ends).into_iter().flat_map(move |constraint| {
            let times = self.constraints.times(constraint.id, ends).max(1);
            core::iter::repeat_n(
                (constraint.id as usize, self.mesh.points_of(constraint.ends)),
                times as usize,
            )
        })
    }

    /// The number of each point that a ring was given, in order. O(log n), and O(1) for each.
    ///
    /// # Errors
    /// [`Error::NoSuchRing`].
    #[inline]
    pub fn ring_points(&self, ring: usize) -> Result<Vec<usize>, Error> {
        let corners = self.rings.all.get(&ring).ok_or(Error::NoSuchRing(ring))?;
        Ok(corners.iter().map(|&[slot, _]| self.mesh.index(VertexId(slot))).collect())
    }
}
