//! What can be asked of a world.

use super::ends::{self, Footing};
use super::flood::Flood;
use super::{Obstacles, count_work};
use crate::Path;
use crate::plane::{canonical, distance};
use crate::search::{Engine, One};
use crate::surface::Surface;
use cdt_core::{Error, Point};

impl Obstacles {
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
        let turns = is_done.then(|| engine.turns(0))??;
        Some(Path::through(
            [from.point, to.point],
            turns.iter().map(|&it| (self.world.start(it), self.world.turn_number(it))),
        ))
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
            if beside.any(|end| self.world.stop(&start.place, end).is_none()) {
                return Ok(None);
            }
            if from.squared_distance(hit) > from.squared_distance(farthest) {
                farthest = hit;
            }
        }
        Ok(Some(farthest))
    }
}
