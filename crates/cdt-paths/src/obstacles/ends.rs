//! The free points from which a path may start, or at which it may end.
//!
//! An end that rounding has put a hair past a side is replaced by a point on that side. The search is
//! exact from there, and the end then takes that point's place in the path.

use super::world::World;
use super::{Obstacles, sides};
use crate::Path;
use crate::edge::Edge;
use crate::plane::{Vector, distance_to_segment};
use crate::surface::{Place, Surface};
use crate::surroundings::Surroundings;
use cdt_core::predicates::{Side, side};
use cdt_core::{Error, HalfEdgeId, Point};
use smallvec::SmallVec;

/// The polygon round a corner is at most this share of the clearance outside its circle.
const EXCESS: f64 = 0.02;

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

/// Four ulps of `f32`, at the largest coordinate of some points.
#[inline]
fn tolerance(points: impl IntoIterator<Item = Point>) -> f64 {
    let largest =
        points.into_iter().fold(0.0, |most: f64, it| most.max(it.x.abs()).max(it.y.abs()));
    f64::from_bits(largest.to_bits() >> 52 << 52) * f64::from(4.0 * f32::EPSILON)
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
        let (world, mut reach, mut has_found_side) = (&self.world, EXCESS * self.clearance, false);
        for (distance, wall) in world.walls_about(point, start) {
            let own = world.tolerance_of(wall, point);
            reach = reach.max(own + EXCESS * self.clearance);
            if distance > reach && has_found_side {
                return;
            }
            if !world.is_free(wall.into()) {
                continue;
            }
            has_found_side = true;
            let may_step = footings.is_empty() && distance <= own + EXCESS * self.clearance;
            if distance > own && !may_step {
                continue;
            }
            let step = Some(world.turn_number(wall.into()));
            match world.beside(wall, point) {
                Some(place) if distance <= own => add(footings, place),
                Some(place) if self.keeps_clear([point, place.point], start, own) => {
                    footings.push(Footing { place, step, crack: None });
                }
                None if distance <= own => {
                    let crack = Some((world.mesh().segment(wall), own));
                    footings.extend([Edge::from(wall), Edge::from(wall).next()].map(|spoke| {
                        let place = Place {
                            point: world.start(spoke),
                            edges: world.spokes(spoke).collect(),
                            windows: 1,
                        };
                        Footing { place, step, crack }
                    }));
                }
                _ => {}
            }
        }
    }

    /// Whether a short step keeps the clearance. It starts between the circle round a corner and the polygon
    /// that stands for that, where an agent is put that has just bumped into the corner.
    fn keeps_clear(&self, step @ [from, to]: [Point; 2], start: Edge, tolerance: f64) -> bool {
        // Each obstacle whose circle it is in, and whose polygon it is not far inside, has a side this near.
        let near =
            self.world.walls_about(from, start).take_while(|it| it.0 <= 1.1 * self.clearance);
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

/// One place in each triangle is enough.
fn add(footings: &mut Footings, place: Place) {
    let is_known = |edge: &Edge| {
        footings
            .iter()
            .filter(|it| it.step.is_none())
            .flat_map(|it| &it.place.edges)
            .any(|it| it.face() == edge.face())
    };
    if !place.edges.iter().all(is_known) {
        footings.push(Footing::new(place));
    }
}

impl World {
    fn walls_about(&self, point: Point, start: Edge) -> impl Iterator<Item = (f64, HalfEdgeId)> {
        Surroundings::new(self.mesh(), point, start).filter(|it| self.mesh().is_wall(it.1))
    }

    /// How near a point must be to a wall to count as on it.
    fn tolerance_of(&self, wall: HalfEdgeId, point: Point) -> f64 {
        tolerance(self.sides_along(wall).flat_map(|it| it.1).chain([point]))
    }

    /// Finds the other side of each line that a free point counts as on.
    #[inline]
    fn step_over_lines(&self, point: Point, start: Edge, footings: &mut Footings) {
        // No side has a greater tolerance, and most points are farther than that from their triangle's sides.
        let Some(most) = self.largest_line().map(|largest| tolerance([largest, point])) else {
            return;
        };
        let mesh = self.mesh();
        if Edge::sides(start.face())
            .iter()
            .all(|side| distance_to_segment(point, mesh.segment(side.half(mesh))) > most)
        {
            return;
        }
        for (distance, wall) in Surroundings::new(mesh, point, start).take_while(|it| it.0 <= most)
        {
            let ([from, to], twin) = (mesh.segment(wall), mesh.twin(wall));
            if mesh.is_wall(wall)
                && side(from, to, point) == Side::Right
                && mesh.face(twin).is_some()
                && [wall, twin].iter().all(|&half| self.is_free(half.into()))
                && distance <= self.tolerance_of(wall, point)
                && let Some(place) = self.beside(wall, point)
            {
                add(footings, place);
            }
        }
    }

    /// The place on a wall that is nearest to a point, rounded to the wall's left. There is none if the free
    /// ground there is too thin to hold a float.
    fn beside(&self, wall: HalfEdgeId, point: Point) -> Option<Place> {
        let [from, to] = self.mesh().segment(wall);
        let [near, far] = if point.squared_distance(from) <= point.squared_distance(to) {
            [from, to]
        } else {
            [to, from]
        };
        let along = Vector::new(near, far);
        let foot =
            along.from(near, (Vector::new(near, point).dot(along) / along.dot(along)).max(0.0));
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
        for (distance, wall) in self.walls_about(point, any) {
            if best.is_some_and(|best| distance > crate::plane::distance(best, point)) {
                break;
            }
            if self.is_free(wall.into()) {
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
    let (points, turns): (Vec<_>, Vec<_>) = first.into_iter().chain(turns).chain(last).unzip();
    Path::new([from].into_iter().chain(points).chain([to]).collect(), turns.into())
}
