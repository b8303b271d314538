//! Many locations at once.

use super::Location;
use crate::parallel::{self, GRAIN};
use crate::point::Bounds;
use crate::z_order::Grid;
use crate::{Cdt, Error, HalfEdgeId, Mesh, Point};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

impl Cdt {
    /// Locates each of `queries`, and returns what `answer` makes of it, in their order.
    ///
    /// They are visited along a curve that keeps near points near, and shared among threads. A
    /// run of them has one `S`, for `answer` to keep its memory in.
    ///
    /// ```
    /// use cdt_core::{Cdt, Location};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [4, 0], [0, 4]], &[])?;
    /// let is_outside = |_: &mut (), _, location| location == Location::Outside;
    /// assert_eq!(cdt.locate_each(&[[3, 3], [1, 1]], is_outside)?, [true, false]);
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// A sort, and at most that of [`locate`](Self::locate) for each query; O(1) where they are
    /// as dense as the vertices.
    pub fn locate_each<P, S: Default, T: Default + Send>(
        &self,
        queries: &[P],
        answer: impl Fn(&mut S, Point, Location) -> T + Sync,
    ) -> Result<Vec<T>, Error>
    where
        P: Into<Point> + Copy + Sync,
    {
        let point = |index: usize| queries[index].into().canonical();
        (0..queries.len()).try_for_each(|index| point(index).checked(Some(index)).map(drop))?;
        let grid = Grid::<32>::over(Bounds::around((0..queries.len()).map(point)));
        let mut order = parallel::collect(queries.len(), |index| (grid.key(point(index)), index));
        let key = |it: &(u64, usize)| it.0;
        parallel::sort_by_key(&mut order, key);
        // One cell may hold a whole cluster, or all but an outlier.
        for cell in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|cell| cell.len() > 16) {
            let grid = Grid::<32>::over(Bounds::around(cell.iter().map(|it| point(it.1))));
            cell.iter_mut().for_each(|it| it.0 = grid.key(point(it.1)));
            parallel::sort_by_key(cell, key);
        }
        let runs = parallel::map_ranges_as("locating", order.len(), GRAIN / 4, |range| {
            // These reads miss the cache, so they get a loop of their own, in which they overlap.
            let goals = Vec::from_iter(order[range].iter().map(|it| point(it.1)));
            let (mut state, mut last) = (S::default(), Location::Outside);
            let locate = |goal| {
                last = self.locate_after(last, goal);
                answer(&mut state, goal, last)
            };
            Vec::from_iter(goals.into_iter().map(locate))
        });
        let mut answers = Vec::from_iter(queries.iter().map(|_| T::default()));
        runs.into_iter().flatten().zip(order).for_each(|(answer, it)| answers[it.1] = answer);
        Ok(answers)
    }

    /// Walks on from the last location, unless the goal is many triangles away.
    #[inline]
    fn locate_after(&self, last: Location, goal: Point) -> Location {
        let mesh = &self.mesh;
        let start = match last {
            Location::Face(face) => Some(face.half_edges()[0]),
            Location::Edge(edge) => Some(edge),
            Location::Vertex(vertex) => mesh.outgoing(vertex).next(),
            Location::Outside => None,
        };
        let is_near = |&edge: &_| {
            let [from, to] = mesh.segment(edge);
            from.squared_distance(goal) < 400.0 * from.squared_distance(to)
        };
        self.publish(match start.filter(is_near) {
            Some(edge) => self.find_from(approach(mesh, edge, goal), goal),
            None => self.find(goal),
        })
    }
}

/// A side of a triangle that most likely holds a point near by. It steps by plain floats, and so
/// has only one branch to guess: when to stop. An exact walk must follow.
#[inline]
fn approach(mesh: &Mesh, mut edge: HalfEdgeId, goal: Point) -> HalfEdgeId {
    let is_past =
        |a: Point, b: Point| (a.x - goal.x) * (b.y - goal.y) < (a.y - goal.y) * (b.x - goal.x);
    let [from, to] = mesh.segment(edge);
    edge = select_unpredictable(is_past(from, to), mesh.twin(edge), edge);
    for _ in 0..16 {
        let Some(apex) = mesh.apex(edge).map(|apex| mesh.point(apex)) else { break };
        let [from, to] = mesh.segment(edge);
        let (is_past_next, is_past_previous) = (is_past(to, apex), is_past(apex, from));
        if !(is_past_next | is_past_previous) {
            break;
        }
        edge = mesh.twin(select_unpredictable(is_past_next, edge.next(), edge.previous()));
    }
    edge
}
