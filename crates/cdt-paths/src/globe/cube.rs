//! The six faces of the cube, and arcs cut into a piece for each face that they pass.

use super::position::{minus, plus};
use crate::position::Position;
use cdt_core::Point;
use cdt_core::predicates::Side;
use proximity_globe::direction::{Direction, cross};
use smallvec::SmallVec;

/// Twice an axis, plus 1 for the face at −1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Face(pub(super) usize);

impl Face {
    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..6).map(Self)
    }

    /// The faces that hold a point: two on a border, and three at a corner.
    #[inline]
    pub(super) fn of(point: Direction) -> impl Iterator<Item = Self> {
        Self::all().filter(move |face| face.holds(point))
    }

    #[inline(always)]
    pub(super) fn holds(self, point: Direction) -> bool {
        point.on_cube()[self.0 / 2] == self.height()
    }

    #[inline(always)]
    fn height(self) -> f64 {
        [1.0, -1.0][self.0 % 2]
    }

    /// The axes of its plane, which is seen from outside.
    #[inline(always)]
    fn axes(self) -> [usize; 2] {
        [1 + self.0 % 2, 2 - self.0 % 2].map(|step| (self.0 / 2 + step) % 3)
    }

    #[inline]
    pub(super) fn flatten(self, point: Direction) -> Point {
        self.axes().map(|axis| point.on_cube()[axis]).into()
    }

    #[inline]
    pub(super) fn lift(self, point: Point) -> Direction {
        let (mut vector, [x, y]) = ([self.height(); 3], self.axes());
        (vector[x], vector[y]) = (point.x, point.y);
        Direction::at(vector)
    }
}

pub(super) fn corners() -> impl Iterator<Item = Direction> {
    (0..8)
        .map(|bits| Direction::along([1, 2, 4].map(|bit| if bits & bit == 0 { 1.0 } else { -1.0 })))
}

/// The faces that hold a point, as bits.
#[inline]
fn faces(point: Direction) -> u8 {
    Face::all().map(|face| u8::from(face.holds(point)) << face.0).sum()
}

#[inline]
pub(super) fn is_on_border(point: Direction) -> bool {
    faces(point).count_ones() > 1
}

/// The points at which an arc passes from one face to another, in order. They are the same both ways, and
/// each shares a face with the next. The ends are not antipodes.
pub(super) fn stops(from: Direction, to: Direction) -> SmallVec<[Direction; 4]> {
    if faces(from) & faces(to) != 0 {
        return SmallVec::new();
    } else if to < from {
        return stops(to, from).into_iter().rev().collect();
    }
    // Each has the faces that it would have with no rounding, which may put it at a corner.
    let on_arc = corners().filter(|&corner| Direction::is_straight(from, corner, to));
    let mut found = Vec::from_iter(on_arc.map(|corner| (corner, faces(corner))));
    for (a, b) in corners().flat_map(|a| corners().map(move |b| (a, b))) {
        let shared = faces(a) & faces(b);
        if a < b && shared.count_ones() == 2 {
            found.extend(crossing([from, to], [a, b]).map(|point| (point, shared)));
        }
    }
    // A face is convex, so an arc never comes back to one.
    let (mut stops, mut here) = (SmallVec::new(), faces(from));
    while let Some(next) = found.iter().position(|stop| stop.1 & here != 0) {
        let (point, faces) = found.swap_remove(next);
        stops.push(point);
        here = faces;
    }
    debug_assert!(found.is_empty() && here & faces(to) != 0);
    stops
}

/// Where an arc crosses a border between its ends, rounded along the border.
fn crossing([from, to]: [Direction; 2], [a, b]: [Direction; 2]) -> Option<Direction> {
    let side = Direction::side;
    let turn = side(from, to, b);
    let crosses =
        turn != Side::On && [side(to, from, a), side(a, b, from), side(b, a, to)] == [turn; 3];
    if !crosses {
        return None;
    }
    // The heights of the ends over the border's plane are differences of two coordinates, and so have no doubt.
    let normal = cross(a.on_cube(), b.on_cube());
    let [start, end] = [from, to].map(Direction::on_cube);
    let [before, after] = [start, end].map(|it| proximity_globe::direction::dot(normal, it).abs());
    let meeting = plus(start, before / (before + after), minus(end, start));
    let along = (0..3).find(|&axis| a.on_cube()[axis] != b.on_cube()[axis])?;
    let mut point = a.on_cube();
    let share = meeting[along] / meeting[(along + 1) % 3].abs();
    point[along] = if share.is_nan() { 0.0 } else { share.clamp(-1.0, 1.0) };
    Some(Direction::along(point))
}
