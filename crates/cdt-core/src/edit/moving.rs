//! Moves a vertex. A small step only bends its edges; any other takes it out and puts it in again.

use crate::constraints::Record;
use crate::locate::Spot;
use crate::predicates::{Side, in_circle, segments_cross, side};
use crate::{Cdt, Error, Point, VertexId, sort};
use alloc::vec::Vec;

/// A step of fewer lengths of an edge than this is walked, with no jump to a landmark.
const SHORT_STEP: f64 = 4.0;

impl Cdt {
    /// Moves a point, which keeps its number and its vertex. The constraints that end there go with it,
    /// and keep their numbers. One that it only splits stays where it is. Points at one place are one point,
    /// so every ring that has a corner there goes with it too.
    ///
    /// The sides of [rings](Self::insert_ring) may come to cross anything; other constraints may not
    /// cross each other, even if they did before.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::new(&[[0, 0], [4, 0], [2, 1], [2, 3]], &[[0, 1], [2, 3]])?;
    /// cdt.move_point(2, [1, 2])?;
    /// assert_eq!((cdt.point(2), cdt.sources([2, 3])), (Some([1, 2].into()), vec![1]));
    /// assert_eq!(cdt.move_point(2, [2, -1]), Err(cdt_core::Error::WouldCross(0)));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], [`Error::CoordinateOutOfRange`], [`Error::Occupied`] if another point is
    /// there, [`Error::WouldCross`], [`Error::PointInUse`] if it is a crossing, or [`Error::TooLarge`].
    ///
    /// # Complexity
    /// O(degree) while it stays among its neighbours. Otherwise that of removing and inserting it and its
    /// constraints.
    #[inline]
    pub fn move_point(&mut self, index: usize, to: impl Into<Point>) -> Result<(), Error> {
        self.move_vertex(self.existing_vertex(index)?, to.into().checked(None)?)
    }

    #[inline]
    fn move_vertex(&mut self, vertex: VertexId, to: Point) -> Result<(), Error> {
        // Where rings have bent two constraints apart, those may still cross when the last ring is gone.
        let has_rings = self.rings.issued > 0;
        if to == self.mesh.point(vertex) {
            return Ok(());
        } else if has_rings {
            self.check_room(0)?;
        }
        if !self.can_slide(vertex, to) {
            self.doubtful.clear();
            return self.jump(vertex, to, has_rings);
        }
        self.note_edit();
        self.landmarks.remove(&self.mesh, vertex, None);
        self.mesh.points[vertex.slot()] = to;
        self.landmarks.add(&self.mesh, vertex);
        self.mesh.restore_delaunay(&mut self.doubtful);
        // A constraint that rounding has bent may now be met where its pieces are not.
        if !has_rings
            || !self.constraints.has_routes()
            || self.mesh.walls_at(vertex).next().is_none()
        {
            return self.settle(vertex, to);
        }
        self.relay(
            &Vec::from_iter(
                self.mesh.walls_at(vertex).map(|it| (vertex, self.mesh.segment(it)[1])),
            ),
            &[],
        )
    }

    /// Whether every triangle at a vertex would keep its winding, and every wall there is a whole
    /// constraint. If so, the edges that would have to flip are the `doubtful`.
    #[inline]
    fn can_slide(&mut self, vertex: VertexId, to: Point) -> bool {
        let mesh = &self.mesh;
        let Some(first) = mesh.spoke(vertex) else { return false };
        // There is no point for the vertex at infinity.
        let start = |edge| mesh.points.get(mesh.origin(edge).slot()).copied();
        let (Some(mut before), Some(mut right)) =
            (start(mesh.twin(first).previous()), start(first.next()))
        else {
            return false;
        };
        let mut spoke = first;
        loop {
            let Some(left) = start(spoke.previous()) else { return false };
            let is_piece = mesh.is_wall(spoke) && self.constraints.is_piece(mesh.ends(spoke));
            if is_piece || side(right, left, to) != Side::Left {
                return false;
            }
            if in_circle(to, right, left, before) {
                self.doubtful.push(spoke);
            }
            if start(mesh.twin(spoke.next()).previous())
                .is_some_and(|beyond| in_circle(to, right, left, beyond))
            {
                self.doubtful.push(spoke.next());
            }
            (before, right) = (right, left);
            spoke = mesh.turn(spoke);
            if spoke == first {
                return true;
            }
        }
    }

    #[inline]
    fn jump(&mut self, vertex: VertexId, to: Point, has_rings: bool) -> Result<(), Error> {
        let from = self.mesh.point(vertex);
        let neighbour = self.mesh.outgoing(vertex).next().map(|edge| self.mesh.ends(edge)[1]);
        let hint = neighbour.filter(|&it| {
            from.squared_distance(to)
                < SHORT_STEP * SHORT_STEP * from.squared_distance(self.mesh.point(it))
        });
        let find = |cdt: &Self| hint.map_or_else(|| cdt.find(to), |hint| cdt.find_near(hint, to));
        if let Spot::Vertex(other) = find(self) {
            return Err(Error::Occupied(self.mesh.index(other)));
        }
        let mut taken = self.constraints_at(vertex);
        let chord = if taken.is_empty() { None } else { self.check_move(vertex, to, &taken)? };

        self.note_edit();
        // Among rings, any number of constraints may pass through, so those are laid afresh too.
        taken.retain(|it| has_rings || it.ends.contains(&vertex));
        let left = taken.iter().map(|it| match it.ends {
            [a, b] if a == vertex => (b, from),
            [a, b] => (a, self.mesh.point(b)),
        });
        let mut changed = Vec::from_iter(left);
        self.take_constraints(&taken);
        let chord = chord.filter(|_| !has_rings);
        for end in chord.into_iter().flatten() {
            self.lower_wall([vertex, end]);
        }
        self.lift(vertex, chord);
        self.mesh.points[vertex.slot()] = to;
        self.rings.set_bend(vertex, false);
        self.place(vertex, find(self));
        if has_rings {
            changed.push((vertex, to));
            return self.relay(&changed, &taken);
        }
        for constraint in taken {
            let pieces = self.raise_wall(constraint.ends);
            self.constraints.add(constraint, &pieces);
        }
        Ok(())
    }

    /// Refuses a move after which two constraints would cross that are not sides of rings. Returns the
    /// segment that must replace the walls of those that only pass through the vertex.
    #[inline]
    fn check_move(
        &self,
        vertex: VertexId,
        to: Point,
        here: &[Record],
    ) -> Result<Option<[VertexId; 2]>, Error> {
        let mesh = &self.mesh;
        let in_use =
            |id: u32| Error::PointInUse { index: mesh.index(vertex), constraint: id as usize };
        if self.rings.is_crossing(vertex) {
            return Err(in_use(here[0].id));
        }
        let stays = |it: &Record| !it.ends.contains(&vertex) && !self.rings.is_side(it.id);
        let staying = |wall| {
            let mut ids = Vec::from_iter(
                self.constraints.covering(wall).into_iter().filter(stays).map(|it| it.id),
            );
            sort::ascending(&mut ids);
            ids
        };
        let barrier = |from: VertexId, to: Point| {
            let mut near = Vec::new();
            mesh.find_edges_near(from, to, 0.0, &mut near);
            let walls = near.into_iter().filter(|&edge| {
                mesh.is_wall(edge)
                    && !mesh.ends(edge).contains(&vertex)
                    && segments_cross([mesh.point(from), to], mesh.segment(edge))
            });
            walls.filter_map(|wall| staying(mesh.ends(wall)).first().copied()).min()
        };

        let mut chord = None;
        if let Some(passing) = here.iter().find(|it| stays(it)) {
            let mut walls = mesh
                .walls_at(vertex)
                .map(|wall| mesh.ends(wall))
                .filter(|&it| !staying(it).is_empty());
            let (Some(before), Some(after), None) = (walls.next(), walls.next(), walls.next())
            else {
                return Err(in_use(passing.id));
            };
            if staying(before) != staying(after)
                || barrier(before[1], mesh.point(after[1])).is_some()
            {
                return Err(in_use(passing.id));
            }
            chord = Some(([before[1], after[1]], passing.id));
        }
        for own in here.iter().filter(|it| it.ends.contains(&vertex) && !self.rings.is_side(it.id))
        {
            let fixed = own.ends[usize::from(own.ends[0] == vertex)];
            let crossed =
                chord.filter(|it| segments_cross([mesh.point(fixed), to], mesh.points_of(it.0)));
            if let Some(id) = crossed.map(|it| it.1).or_else(|| barrier(fixed, to)) {
                return Err(Error::WouldCross(id as usize));
            }
        }
        Ok(chord.map(|it| it.0))
    }
}
