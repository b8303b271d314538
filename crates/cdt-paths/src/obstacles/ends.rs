//! The free points from which a path may start, or at which it may end.
//!
//! An end that rounding has put a hair past a side is replaced by a point on that side. The search is
//! exact from there, and the end then takes that point's place in the path.

use super::world::World;
use super::{Obstacles, count_work, sides};
use crate::Path;
use crate::edge::Edge;
use crate::flat::is_frame;
use crate::plane::{Vector, distance_to_segment, largest_coordinate};
use crate::position::Position;
use crate::surface::{Place, Surface};
use crate::surroundings::Surroundings;
use cdt_core::predicates::{Side, side, twice_area};
use cdt_core::{Error, HalfEdgeId, Point};
use smallvec::SmallVec;

/// The polygon round a corner is at most this share of the clearance outside its circle.
const EXCESS: f64 = 0.02;

/// A width that is this share of the tolerance is a few thousand ulps of `f64`.
const HAIR: f64 = 1.0 / (1 << 20) as f64;

/// How many edges are looked at beyond a point's own tolerance.
const FEW_EDGES: usize = 64;

/// A free place that stands for an end.
#[derive(Debug)]
pub(super) struct Footing {
    pub(super) place: Place,
    /// If the end is too far away to take its place, the obstacle that the path steps away from.
    step: Option<usize>,
    /// If the end is in a crack that is too thin to hold a float: its wall, at one of whose ends the
    /// place is, and the tolerance.
    crack: Option<([Point; 2], f64)>,
}

impl Footing {
    fn new(place: Place) -> Self {
        Self { place, step: None, crack: None }
    }

    pub(super) fn is_in_crack(&self) -> bool {
        self.crack.is_some()
    }
}

/// Whether two ends are in one crack, so that the way between them is along it.
pub(super) fn share_a_crack(ends: [(Point, &Footings); 2]) -> bool {
    (0..2).any(|end| {
        let mut cracks = ends[end].1.iter().filter_map(|footing| footing.crack);
        cracks.any(|(wall, tolerance)| distance_to_segment(ends[1 - end].0, wall) <= tolerance)
    })
}

pub(super) type Footings = SmallVec<[Footing; 1]>;

/// Four ulps of `f32`, at some coordinate.
#[inline]
fn tolerance(largest: f64) -> f64 {
    f64::from_bits(largest.to_bits() >> 52 << 52) * f64::from(4.0 * f32::EPSILON)
}

/// Whether a point may be within some distance of the line through a segment.
#[inline(always)]
fn may_be_within(point: Point, [from, to]: [Point; 2], distance: f64) -> bool {
    twice_area(from, to, point).abs() <= distance * Vector::new(from, to).size()
}

impl Obstacles {
    /// The places that stand for a point: itself first, if it is free. None if it is in an obstacle.
    #[inline]
    pub(super) fn footings(&self, point: Point) -> Result<Footings, Error> {
        let (place, any) = self.world.locate(point)?;
        let mut footings = Footings::new();
        if place.edges.is_empty() {
            self.step_out(point, any, &mut footings);
        } else {
            footings.push(Footing::new(place));
            self.world.step_over_lines(point, any, &mut footings);
        }
        Ok(footings)
    }

    /// Finds the sides that a point is a hair inside.
    fn step_out(&self, point: Point, start: Edge, footings: &mut Footings) {
        let (world, excess) = (&self.world, EXCESS * self.clearance);
        let mut reach = tolerance(largest_coordinate([point])) + excess;
        for ((distance, wall), count) in Surroundings::new(world.mesh(), point, start).zip(0..) {
            count_work(1);
            // A long side has a wider tolerance than the point, so it looks a little farther for one.
            if distance > reach && count >= FEW_EDGES {
                return;
            }
            if !world.mesh().is_wall(wall) || world.mesh().face(world.mesh().twin(wall)).is_none() {
                continue;
            }
            let own = world.tolerance_of(wall, point);
            reach = reach.max(own + excess);
            if distance > own + excess || !world.is_free(wall.into()) {
                continue;
            }
            if distance <= own {
                world.stand_on(wall, point, own, footings);
            } else if footings.is_empty() {
                let place = world
                    .beside(wall, point)
                    .filter(|it| self.keeps_clear([point, it.point], start, own));
                let step = Some(world.turn_number(wall.into()));
                footings.extend(place.map(|place| Footing { place, step, crack: None }));
            }
        }
    }

    /// Whether a short step keeps the clearance. It starts between the circle round a corner and the polygon
    /// that stands for that, where an agent is put that has just bumped into the corner.
    fn keeps_clear(&self, step @ [from, to]: [Point; 2], start: Edge, tolerance: f64) -> bool {
        // Each obstacle whose circle it is in, and whose polygon it is not far inside, has a side this near.
        let near = Surroundings::new(self.world.mesh(), from, start)
            .take_while(|it| it.0 <= 1.1 * self.clearance);
        let mut numbers = Vec::from_iter(
            near.flat_map(|it| self.world.sides_along(it.1)).map(|it| it.0.number()),
        );
        numbers.sort_unstable();
        numbers.dedup();
        let rings = numbers.iter().flat_map(|number| &self.shapes[number].rings);
        rings.flat_map(|ring| sides(ring)).all(|side @ [corner, _]| {
            let gaps = [
                distance_to_segment(from, side),
                distance_to_segment(to, side),
                distance_to_segment(corner, step),
            ];
            gaps.iter().all(|&gap| gap >= self.clearance - tolerance)
        })
    }
}

impl World {
    /// How near a point must be to a wall to count as on it.
    fn tolerance_of(&self, wall: HalfEdgeId, point: Point) -> f64 {
        tolerance(largest_coordinate(self.sides_along(wall).flat_map(|it| it.1).chain([point])))
    }

    /// Finds the other side of each line that a free point counts as on. A polygon that has no width, but
    /// for rounding, is a line too.
    #[inline]
    fn step_over_lines(&self, point: Point, start: Edge, footings: &mut Footings) {
        let sides = Edge::sides(start.face())
            .map(|side| (side, [self.start(side), self.start(side.next())]));
        let walls = sides.iter().filter(|it| self.twin(it.0).is_none()).flat_map(|it| it.1);
        let own = tolerance(largest_coordinate(walls.filter(|&end| !is_frame(end)).chain([point])));
        let most = own.max(tolerance(self.largest_line()));
        if sides.iter().any(|it| may_be_within(point, it.1, most)) {
            self.cross_lines(point, start, [own, most], footings);
        }
    }

    #[cold]
    fn cross_lines(
        &self,
        point: Point,
        start: Edge,
        [own, most]: [f64; 2],
        footings: &mut Footings,
    ) {
        let mesh = self.mesh();
        // One vast line must not send every end on a search of all that is within its tolerance.
        let edges = Surroundings::new(mesh, point, start).zip(0..);
        let edges = edges.take_while(|&((distance, _), count)| {
            distance <= if count < FEW_EDGES { most } else { own }
        });
        let is_open_wall = |wall| {
            mesh.is_wall(wall) && mesh.face(mesh.twin(wall)).is_some() && self.is_free(wall.into())
        };
        let walls = Vec::from_iter(edges.map(|it| it.0).filter(|it| is_open_wall(it.1)));
        let Some(&(nearest, _)) = walls.first() else { return };
        let facing = walls
            .iter()
            .map(|it| mesh.segment(it.1))
            .filter(|&[from, to]| side(from, to, point) != Side::Right);
        let corner = facing
            .flatten()
            .map(|end| crate::plane::distance(point, end))
            .fold(f64::INFINITY, f64::min);
        for &(distance, wall) in &walls {
            // It must be where the nearest wall is, or the nearest corner on this side, or else have no width itself.
            let tolerance = self.tolerance_of(wall, point);
            let is_there = |other: f64| (distance - other).abs() <= HAIR * tolerance;
            let is_line =
                is_there(nearest) || is_there(corner) || self.is_free(mesh.twin(wall).into());
            if distance <= tolerance && is_line {
                self.stand_on(wall, point, tolerance, footings);
            }
        }
    }

    /// Adds the footings on the left of a wall, for a point that counts as on it.
    fn stand_on(&self, wall: HalfEdgeId, point: Point, tolerance: f64, footings: &mut Footings) {
        let (edge, place) = (Edge::from(wall), self.beside(wall, point));
        let is_beside = place.iter().flat_map(|it| &it.edges).any(|it| it.face() == edge.face());
        if let Some(place) = place {
            let known =
                || footings.iter().filter(|it| it.step.is_none()).flat_map(|it| &it.place.edges);
            let is_new = |edge: &Edge| known().all(|it| it.face() != edge.face());
            // A free point gains nothing from a place that it sees, unless that has another side.
            let has_one_side = match place.edges[..] {
                [first, ..] if place.is_vertex() => self.spokes(first).count() == place.edges.len(),
                [first, _] => self.twin(first).is_some(),
                _ => true,
            };
            let sees = |own: &Footing| {
                own.place.point == point && self.stop(&own.place, place.point).is_none()
            };
            let is_in_sight = has_one_side && footings.first().is_some_and(sees);
            if place.edges.iter().any(is_new) && !is_in_sight {
                footings.push(Footing::new(place));
            }
        }
        if !is_beside {
            let crack = Some((self.mesh().segment(wall), tolerance));
            footings.extend([edge, edge.next()].map(|spoke| {
                let place = Place::at_wedge(self.start(spoke), self.spokes(spoke));
                Footing { place, step: Some(self.turn_number(spoke)), crack }
            }));
        }
    }

    /// The place on a wall that is nearest to a point, rounded to the wall's left. There is none if the free
    /// ground there is too thin to hold a float.
    fn beside(&self, wall: HalfEdgeId, point: Point) -> Option<Place> {
        let [from, to] = self.mesh().segment(wall);
        let foot = point.foot_on([from, to]);
        let (right, mut nudged) = (Vector::new(from, to).right(), foot);
        let mut nudge =
            (0.5 * f64::EPSILON * foot.x.abs().max(foot.y.abs())).max(Point::MIN_MAGNITUDE);
        while side(from, to, nudged) == Side::Right {
            (nudged, nudge) = (right.from(foot, -nudge / right.length()), 2.0 * nudge);
        }
        Some(self.locate(nudged).ok()?.0).filter(|place| !place.edges.is_empty())
    }

    pub(super) fn nearest_free(&self, point: Point) -> Result<Option<Point>, Error> {
        let (place, any) = self.locate(point)?;
        if !place.edges.is_empty() {
            return Ok(Some(point));
        }
        let mut best: Option<Point> = None;
        for (distance, wall) in Surroundings::new(self.mesh(), point, any) {
            if best.is_some_and(|best| distance > crate::plane::distance(best, point)) {
                break;
            }
            if self.mesh().is_wall(wall) && self.is_free(wall.into()) {
                // The ends of a wall are floats, however thin the ground beside it.
                let found = self
                    .beside(wall, point)
                    .map_or(self.mesh().segment(wall), |place| [place.point; 2]);
                let rank = |it: &Point| (it.squared_distance(point), *it);
                best = best
                    .into_iter()
                    .chain(found)
                    .min_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("points are finite"));
            }
        }
        Ok(best)
    }
}

/// Puts the ends that were asked for on a path between their footings.
#[inline]
pub(super) fn joined(
    path: Path,
    ends @ [(from, start), (to, end)]: [(Point, &Footing); 2],
) -> Path {
    if ends.iter().all(|(point, footing)| *point == footing.place.point) {
        return path;
    }
    if from == to {
        return Path::straight(from, to);
    }
    let [first, last] =
        [start, end].map(|footing| footing.step.map(|number| (footing.place.point, number)));
    let turns = path.points()[1..].iter().copied().zip(path.turns());
    Path::through([from, to], first.into_iter().chain(turns).chain(last))
}
