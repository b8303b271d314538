//! Solid obstacles, in a world that changes while it is searched.

mod clearance;
mod covers;
mod ends;
mod fans;
mod flood;
mod hints;
mod offset;
mod queries;
mod ray;
#[cfg(test)]
mod tests;
mod world;

use crate::plane::{canonical, largest_coordinate};
use crate::search::Spare;
use cdt_core::{Error, Point};
use covers::{Key, Role};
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
    /// As it was given, if there is a clearance; else the world has those. A line runs there and back.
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
        check_clearance(radius)?;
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
    /// O(k log n) amortized, for the k edges that meet the polygon or lie in it.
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
        self.add(there_and_back(points)?, Role::Line)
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

    /// Adds many solid polygons, and returns their numbers. For a whole level, one bulk build takes the place of
    /// an [`insert`](Self::insert) for each, and the world is the same.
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
        if self.clearance == 0.0 {
            return Ok((Shape { rings: Vec::new(), role, in_world: Vec::new() }, rings));
        }
        let laid = clearance::grown(&rings, role, self.clearance)?;
        let role = if role == Role::Line { Role::Solid } else { role };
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
}

pub(crate) fn check_clearance(radius: f64) -> Result<(), Error> {
    let fits = radius == 0.0 || (LEAST_CLEARANCE..=MOST).contains(&radius);
    fits.then_some(()).ok_or(Error::DistanceOutOfRange(radius))
}

/// The rings of all that is within a radius of a line, which is on their left.
pub(crate) fn band(line: &[Point], radius: f64) -> Result<Vec<Ring>, Error> {
    clearance::grown(&there_and_back(line)?, Role::Line, radius)
}

/// A line as a ring.
fn there_and_back<P: Into<Point> + Copy>(points: &[P]) -> Result<Vec<Ring>, Error> {
    let mut rings = checked(&[points])?;
    let back = Vec::from_iter(rings[0].iter().rev().skip(1).copied());
    rings[0].extend(back);
    Ok(rings)
}

/// The rings, with no point twice in a row.
fn checked<P: Into<Point> + Copy>(rings: &[impl AsRef<[P]>]) -> Result<Vec<Ring>, Error> {
    let mut indices = 0..;
    let mut check = |&point: &P| {
        let (point, index) = (canonical(point.into()), indices.next());
        let fits = point.is_in_range() && largest_coordinate([point]) <= MOST;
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

/// Tests count the steps of searches, and the edges that edits look at.
#[inline(always)]
fn count_work(_steps: usize) {
    #[cfg(test)]
    tests::WORK.set(tests::WORK.get() + _steps);
}
