//! Solid obstacles, in a world that changes while it is searched.

mod clearance;
mod covers;
mod ends;
mod flood;
mod hints;
mod offset;
mod ray;
#[cfg(test)]
mod tests;
mod world;

use crate::Path;
use crate::plane::{canonical, distance};
use crate::search::{Engine, One, Spare};
use cdt_core::{Error, Point};
use covers::{Key, Role};
use ends::Footing;
use flood::Flood;
use std::collections::BTreeMap;
use std::ops::Range;
use world::World;

type Ring = Vec<Point>;
type Prepared = (Shape, Vec<Ring>);

/// Obstacles must leave room for their clearance, and for paths to pass them.
const MOST: f64 = f64::from_bits((1023 + 190) << 52);
const LEAST_CLEARANCE: f64 = f64::from_bits((1023 - 100) << 52);

/// A plane with solid polygons, lines and outlines in it, which may come and go between searches.
///
/// ```
/// let mut world = cdt_paths::Obstacles::new();
/// let block = world.insert(&[[[0, 0], [4, 0], [4, 3], [0, 3]]])?;
/// assert_eq!(world.path([0, 0], [4, 3])?.unwrap().length().get(), 7.0);
/// assert_eq!(world.path([0, 0], [2, 2])?, None);
/// world.remove(block)?;
/// assert_eq!(world.path([0, 0], [4, 3])?.unwrap().length().get(), 5.0);
/// # Ok::<(), cdt_paths::Error>(())
/// ```
///
/// Obstacles may touch and overlap. A path may run along one, but never enters it, and does not slip
/// between two that touch. The answers are the same whatever has come and gone before.
///
/// # Ends that are rounded
/// Games hold positions in `f32`. So an end counts as on a side if it is within 4 such ulps of it, taken at
/// the largest coordinate of the end and the side. An agent that stands on its own path then has a path.
/// That is about 0.0005 at 1,000 from the origin, and 2 at 5,000,000; keep the origin near.
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    world: World,
    clearance: f64,
    shapes: BTreeMap<usize, Shape>,
    issued: usize,
    spare: Spare,
}

#[derive(Clone, Debug)]
struct Shape {
    /// As it was given. A line runs there and back.
    rings: Vec<Ring>,
    role: Role,
    /// The numbers of its rings in the world, which have the clearance added.
    in_world: Vec<usize>,
}

impl Obstacles {
    /// An open plane.
    pub fn new() -> Self {
        Self::default()
    }

    /// An open plane for agents of some radius. A path keeps at least that far from every obstacle, line
    /// and outline, and is no longer than the shortest that keeps 1.02 times as far.
    ///
    /// ```
    /// let mut world = cdt_paths::Obstacles::with_clearance(1.0)?;
    /// world.insert_line(&[[0, -50], [0, 0]])?;
    /// world.insert_line(&[[0.0, 1.9], [0.0, 50.0]])?;
    /// assert!(world.path([-5, 1], [5, 1])?.unwrap().length().get() > 100.0);
    /// # Ok::<(), cdt_paths::Error>(())
    /// ```
    ///
    /// The second promise needs a radius of over 10⁻⁹ of the coordinates.
    ///
    /// # Errors
    /// [`Error::DistanceOutOfRange`].
    pub fn with_clearance(radius: f64) -> Result<Self, Error> {
        if radius != 0.0 && !(LEAST_CLEARANCE..=MOST).contains(&radius) {
            return Err(Error::DistanceOutOfRange(radius));
        }
        Ok(Self { clearance: radius, ..Self::default() })
    }

    /// Adds a solid polygon and returns its number. Numbers count from 0, and none is used again.
    ///
    /// What an odd number of its rings go round is solid, whichever way they run. So the rings after the
    /// first are usually holes. They may cross, and need not repeat their first point.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`], which counts the points through all the rings, if a coordinate is
    /// over 2¹⁹⁰ too; or [`Error::TooLarge`]. Then nothing changes.
    ///
    /// # Complexity
    /// O(k log n), for the k edges that meet the polygon or lie in it.
    pub fn insert<P: Into<Point> + Copy>(
        &mut self,
        rings: &[impl AsRef<[P]>],
    ) -> Result<usize, Error> {
        self.add(checked(rings)?, Role::Solid)
    }

    /// Adds a line through some points, such as a fence, which has two sides and no inside.
    ///
    /// # Errors
    /// Those of [`insert`](Self::insert).
    pub fn insert_line<P: Into<Point> + Copy>(&mut self, points: &[P]) -> Result<usize, Error> {
        let mut rings = checked(&[points])?;
        let back = Vec::from_iter(rings[0].iter().rev().skip(1).copied());
        rings[0].extend(back);
        self.add(rings, Role::Line)
    }

    /// Adds a polygon to stay within: all that is outside it is solid. If there are several, a path stays
    /// within them all. Rooms that lie apart are rings of one.
    ///
    /// # Errors
    /// Those of [`insert`](Self::insert).
    pub fn insert_outline<P: Into<Point> + Copy>(
        &mut self,
        rings: &[impl AsRef<[P]>],
    ) -> Result<usize, Error> {
        self.add(checked(rings)?, Role::Outline)
    }

    /// Adds many solid polygons, and returns their numbers. For a whole level, that is several times as fast as
    /// to [`insert`](Self::insert) each, and the world is the same.
    ///
    /// ```
    /// let posts = (0..100).map(|x| [[[3 * x, 0], [3 * x + 1, 0], [3 * x, 1]]]);
    /// assert_eq!(cdt_paths::Obstacles::with_clearance(0.5)?.insert_all(posts)?, 0..100);
    /// # Ok::<(), cdt_paths::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `insert`. A point is counted within its polygon, and none of them is added.
    pub fn insert_all<P: Into<Point> + Copy, R: AsRef<[P]>>(
        &mut self,
        polygons: impl IntoIterator<Item = impl AsRef<[R]>>,
    ) -> Result<Range<usize>, Error> {
        let prepare = |rings: &[R]| self.prepare(checked(rings)?, Role::Solid);
        let new = polygons
            .into_iter()
            .map(|rings| prepare(rings.as_ref()))
            .collect::<Result<Vec<_>, _>>()?;
        let (first, corners) =
            (self.issued, new.iter().flat_map(|it| &it.1).map(Vec::len).sum::<usize>());
        if corners < self.world.vertices.len() || !self.rebuild(&new) {
            for prepared in new {
                if let Err(error) = self.lay(prepared) {
                    return (first..self.issued)
                        .try_for_each(|number| self.remove(number))
                        .and(Err(error));
                }
            }
        }
        Ok(first..self.issued)
    }

    fn add(&mut self, rings: Vec<Ring>, role: Role) -> Result<usize, Error> {
        self.lay(self.prepare(rings, role)?)
    }

    /// A shape, and its rings with the clearance added.
    fn prepare(&self, rings: Vec<Ring>, role: Role) -> Result<Prepared, Error> {
        let (role, laid) = match role {
            _ if self.clearance == 0.0 => (role, rings.clone()),
            Role::Outline => (role, clearance::grown(&rings, role, self.clearance)?),
            _ => (Role::Solid, clearance::grown(&rings, role, self.clearance)?),
        };
        Ok((Shape { rings, role, in_world: Vec::new() }, laid))
    }

    fn lay(&mut self, (shape, rings): Prepared) -> Result<usize, Error> {
        if self.world.is_worn() {
            self.rebuild(&[]);
        }
        let in_world = self.world.insert(rings, Key::new(self.issued, shape.role))?;
        self.shapes.insert(self.issued, Shape { in_world, ..shape });
        self.issued += 1;
        Ok(self.issued - 1)
    }

    /// Builds the world again, with some new shapes. A bulk build has limits that edits have not, and
    /// past those this changes nothing and returns false.
    fn rebuild(&mut self, new: &[Prepared]) -> bool {
        let old = self.shapes.iter().map(|(&number, shape)| {
            (
                Key::new(number, shape.role),
                shape.in_world.iter().map(|&ring| self.world.ring(ring).to_vec()).collect(),
            )
        });
        let keyed = (self.issued..)
            .zip(new)
            .map(|(number, it)| (Key::new(number, it.0.role), it.1.clone()));
        let Ok((world, numbers)) = World::new(old.chain(keyed).collect()) else { return false };
        self.shapes.extend((self.issued..).zip(new.iter().map(|it| it.0.clone())));
        self.shapes.values_mut().zip(numbers).for_each(|(shape, numbers)| shape.in_world = numbers);
        (self.world, self.issued) = (world, self.issued + new.len());
        true
    }

    /// Removes a polygon, a line or an outline. To move one, remove it and insert it again.
    ///
    /// # Errors
    /// [`Error::NoSuchObstacle`].
    ///
    /// # Complexity
    /// That of [`insert`](Self::insert).
    pub fn remove(&mut self, obstacle: usize) -> Result<(), Error> {
        let shape = self.shapes.remove(&obstacle).ok_or(Error::NoSuchObstacle(obstacle))?;
        self.world.remove(&shape.in_world, Key::new(obstacle, shape.role))
    }

    /// The shortest path from one point to another, unless either is in an obstacle or obstacles keep them
    /// apart. Its [`turns`](Path::turns) are the numbers of the obstacles that it goes round.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// An A* search: about in step with the triangles that a path of that length could reach. If there is
    /// none, with those of the smaller of the two parts.
    pub fn path(
        &self,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> Result<Option<Path>, Error> {
        let (from, to) = (canonical(from.into()), canonical(to.into()));
        let starts = self.footings(from)?;
        // Most short paths are straight, and then the end need not be located.
        let own = starts.first().filter(|start| start.place.point == from && to.is_in_range());
        if own.is_some_and(|start| self.world.stop(&start.place, to).is_none()) {
            return Ok(Some(Path::straight(from, to)));
        }
        let ends = self.footings(to)?;
        if ends::share_a_crack([(from, &starts), (to, &ends)]) {
            return Ok(Some(Path::straight(from, to)));
        }
        let mut best: Option<Path> = None;
        for start in &starts {
            for end in &ends {
                let most = best.as_ref().map_or(f64::INFINITY, |best| best.length().get());
                let slack = distance(from, start.place.point) + distance(to, end.place.point);
                let path = self
                    .between(start, end, most + slack)
                    .map(|path| ends::joined(path, [(from, start), (to, end)]));
                if path.as_ref().is_some_and(|path| {
                    best.as_ref().is_none_or(|best| path.length() < best.length())
                }) {
                    best = path;
                }
            }
        }
        Ok(best)
    }

    fn between(&self, from: &Footing, to: &Footing, radius: f64) -> Option<Path> {
        let (from, to) = (&from.place, &to.place);
        let (goal, mut flood) =
            (One::new(&self.world, to, None), Flood::new(&self.world, to, from));
        let mut engine = Engine::new(&self.world, &goal, &self.spare);
        let is_done = engine.head_for_it(from, radius, |steps| flood.may_meet(steps));
        count_work(engine.steps);
        is_done.then(|| engine.path(0))?
    }

    /// The nearest point that is in no obstacle and keeps the clearance, unless there is none at all.
    /// That is the point itself if it is free, and else one on a side, rounded to the outside.
    ///
    /// ```
    /// let mut world = cdt_paths::Obstacles::new();
    /// world.insert(&[[[0, 0], [4, 0], [4, 9], [0, 9]]])?;
    /// assert_eq!(world.nearest_free([3, 5])?, Some([4, 5].into()));
    /// # Ok::<(), cdt_paths::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// O(k log k), for the k triangles that are nearer than the answer.
    pub fn nearest_free(&self, point: impl Into<Point>) -> Result<Option<Point>, Error> {
        self.world.nearest_free(canonical(point.into()))
    }

    /// Where the straight line from one point to another first enters an obstacle or its clearance, or
    /// crosses a line. It may touch and run along them as a path may, so there is no hit if it is a path.
    ///
    /// ```
    /// let mut world = cdt_paths::Obstacles::new();
    /// world.insert(&[[[0, 0], [4, 0], [4, 9], [0, 9]]])?;
    /// assert_eq!(world.first_hit([-2, 1], [6, 5])?, Some([0, 2].into()));
    /// assert_eq!(world.first_hit([-2, 0], [6, 0])?, None);
    /// # Ok::<(), cdt_paths::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// In step with the triangles that the line crosses.
    pub fn first_hit(
        &self,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> Result<Option<Point>, Error> {
        let (from, to) = (canonical(from.into()), canonical(to.into()));
        let (starts, ends) = (self.footings(from)?, self.footings(to)?);
        if ends::share_a_crack([(from, &starts), (to, &ends)]) {
            return Ok(None);
        }
        let mut farthest = from;
        for start in starts.iter().filter(|start| !start.is_in_crack()) {
            let Some(hit) = self.world.cast(&start.place, to) else { return Ok(None) };
            let mut beside = ends
                .iter()
                .filter(|end| !end.is_in_crack())
                .map(|end| end.place.point)
                .filter(|&end| end != to);
            if beside.any(|end| self.world.cast(&start.place, end).is_none()) {
                return Ok(None);
            }
            if from.squared_distance(hit) > from.squared_distance(farthest) {
                farthest = hit;
            }
        }
        Ok(Some(farthest))
    }
}

/// The rings, with no point twice in a row.
fn checked<P: Into<Point> + Copy>(rings: &[impl AsRef<[P]>]) -> Result<Vec<Ring>, Error> {
    let mut indices = 0..;
    let mut check = |&point: &P| {
        let (point, index) = (canonical(point.into()), indices.next());
        let fits = point.is_in_range() && point.x.abs().max(point.y.abs()) <= MOST;
        fits.then_some(point).ok_or(Error::CoordinateOutOfRange { index, point })
    };
    let mut rings: Vec<Ring> = rings
        .iter()
        .map(|ring| ring.as_ref().iter().map(&mut check).collect())
        .collect::<Result<_, _>>()?;
    rings.iter_mut().for_each(Vec::dedup);
    Ok(rings)
}

/// The sides of a ring.
fn sides(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> + '_ {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Tests count the steps of searches, and the vertices that edits go round.
#[inline(always)]
fn count_work(_steps: usize) {
    #[cfg(test)]
    tests::WORK.set(tests::WORK.get() + _steps);
}
