//! The nearest vertex.

use super::Spot;
use super::hierarchy::Hierarchy;
use crate::predicates::{compare_lengths, twice_area};
use crate::{Cdt, Error, Mesh, Point, VertexId};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// A vertex's share in building the hierarchy, and an edge of a flood, in looks at a neighbour.
const PRICE: usize = 3;
const FLOODED: usize = 4;

impl Cdt {
    /// The point that is nearest in a straight line, whatever walls lie between; of several, the
    /// least. `None` if there are no points.
    ///
    /// ```
    /// let cdt = cdt_core::Cdt::new(&[[0, 0], [9, 0], [4, 1], [4, -7]], &[[0, 1]])?;
    /// assert_eq!(cdt.nearest([4, -1])?, Some(2));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    ///
    /// # Complexity
    /// Expected O(log n), amortized over the calls since the last edit. Where searches prove long, it builds
    /// an index of some 55 bytes a point, which the next edit drops.
    #[inline]
    pub fn nearest(&self, point: impl Into<Point>) -> Result<Option<usize>, Error> {
        let goal = point.into().checked(None)?;
        if let Some(hierarchy) = self.hierarchy.get() {
            return Ok(Some(hierarchy.nearest(goal)));
        }
        let (mesh, mut steps) = (&self.mesh, 0);
        let mut best = match self.find_counting(goal, &mut steps) {
            Spot::Empty => return Ok(None),
            Spot::Vertex(vertex) => return Ok(Some(mesh.index(vertex))),
            Spot::Past(vertex) => vertex,
            Spot::Edge(edge) | Spot::LeftOf(edge) => mesh.origin(edge),
        };
        // In a Delaunay triangulation only the nearest vertex has no nearer neighbour.
        let is_delaunay = self.constraints.is_empty() || mesh.is_flat();
        loop {
            let neighbours = mesh.outgoing(best).map(|edge| mesh.ends(edge)[1]);
            let next = neighbours.fold(best, |a, b| {
                steps += 1;
                if is_nearer(goal, mesh.point(b), mesh.point(a)) { b } else { a }
            });
            let hidden =
                || if is_delaunay { None } else { mesh.nearer_than(best, goal, &mut steps) };
            let Some(nearer) = Some(next).filter(|&next| next != best).or_else(hidden) else {
                break;
            };
            best = nearer;
        }
        self.hierarchy
            .charge(steps, PRICE * mesh.face_slots() / 2, || Hierarchy::new(mesh, is_delaunay));
        Ok(Some(mesh.index(best)))
    }
}

#[inline]
pub(super) fn is_nearer(goal: Point, point: Point, than: Point) -> bool {
    let order = compare_lengths([goal, point], [goal, than]);
    order.is_lt() || order.is_eq() && point < than
}

impl Mesh {
    /// Floods the triangles that meet the disk about `goal` through `best`.
    #[inline]
    fn nearer_than(&self, best: VertexId, goal: Point, steps: &mut usize) -> Option<VertexId> {
        // Wide enough to cover rounding. To take in an edge too many only costs time.
        let reach = 1.001 * goal.squared_distance(self.point(best));
        let may_meet = |[a, b]: [Point; 2]| {
            let clamp = |c: f64, a: f64, b: f64| c.clamp(a.min(b), a.max(b));
            let in_box = Point::new(clamp(goal.x, a.x, b.x), clamp(goal.y, a.y, b.y));
            let area = twice_area(a, b, goal);
            goal.squared_distance(in_box) <= reach && area * area <= reach * a.squared_distance(b)
        };
        let far_sides = self.outgoing(best).filter_map(|edge| Some(self.other_sides(edge)?[0]));
        let (mut pending, mut passed) = (Vec::from_iter(far_sides), BTreeSet::new());
        while let Some(edge) = pending.pop() {
            let twin = self.twin(edge);
            *steps += FLOODED;
            if let Some(apex) = self.apex(twin)
                && may_meet(self.segment(edge))
                && passed.insert(twin.triangle().0)
            {
                if is_nearer(goal, self.point(apex), self.point(best)) {
                    return Some(apex);
                }
                pending.extend([twin.next(), twin.previous()]);
            }
        }
        None
    }
}
