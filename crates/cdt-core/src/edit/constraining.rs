//! Inserts and removes constraints that cross nothing, and raises and lowers their walls.

use crate::constraints::Record;
use crate::mesh::MAX_VERTICES;
use crate::segment::{Raised, Stretch};
use crate::{Cdt, Error, HalfEdgeId, VertexId};
use smallvec::SmallVec;

impl Cdt {
    /// Adds a constraint between two points and returns its number. It is split at each vertex
    /// on it, and may overlap others. One of zero length covers nothing, and goes when it or its
    /// point is removed.
    ///
    /// A repeat follows the first, even round a rounded crossing, and adds no wall. A constraint with
    /// other ends runs straight, so it passes beside such a bend and not through it.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::new(&[[0, 0], [4, -1], [8, 0], [4, 1]], &[])?;
    /// let long = cdt.insert_constraint([0, 2])?;
    /// assert_eq!(cdt.insert_constraint([1, 3]), Err(cdt_core::Error::WouldCross(long)));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], [`Error::WouldCross`] or [`Error::TooLarge`].
    ///
    /// # Complexity
    /// Expected O(log n + k) if it crosses k edges.
    pub fn insert_constraint(&mut self, ends: [usize; 2]) -> Result<usize, Error> {
        let ends = self.existing_ends(ends)?;
        if self.constraints.issued >= u32::MAX as usize - 1 {
            return Err(Error::TooLarge { limit: MAX_VERTICES });
        }
        let pieces = match self.constraints.route_between(ends) {
            Some(pieces) => pieces,
            None if ends[0] != ends[1] && self.try_as_one_wall(ends) => {
                return Ok(self.issue_for(ends) as usize);
            }
            None => match self.mesh.obstacle(ends).map(|wall| self.mesh.ends(wall)) {
                Some(wall) => return Err(Error::WouldCross(self.constraints.first_source(wall))),
                None => self.raise_wall(ends),
            },
        };
        Ok(self.record_constraint(ends, &pieces))
    }

    /// Records the next constraint and raises it, if it is short and one piece. Or else changes nothing.
    fn try_as_one_wall(&mut self, ends: [VertexId; 2]) -> bool {
        // The record is made first, while the triangles are on their way from memory.
        let record = Record::new(ends, self.constraints.issued as u32);
        self.constraints.add(record, &[ends]);
        let is_raised = self.cavity.raise_whole(&mut self.mesh, ends);
        if !is_raised {
            self.constraints.remove(record);
        }
        is_raised
    }

    fn issue_for(&mut self, ends: [VertexId; 2]) -> u32 {
        self.note_edit();
        ends.into_iter().for_each(|end| self.rings.keep(end));
        self.constraints.issue()
    }

    pub(super) fn record_constraint(
        &mut self,
        ends: [VertexId; 2],
        pieces: &[[VertexId; 2]],
    ) -> usize {
        let id = self.issue_for(ends);
        self.constraints.add(Record::new(ends, id), pieces);
        id as usize
    }

    /// Whether both points exist and [`insert_constraint`](Self::insert_constraint) would cross no
    /// wall. O(log n + k) if it crosses k edges.
    ///
    /// ```
    /// let cdt = cdt_core::Cdt::new(&[[0, 0], [2, 2], [2, 0], [0, 2]], &[[0, 1]])?;
    /// assert!(cdt.can_insert_constraint([1, 2]) && !cdt.can_insert_constraint([2, 3]));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    #[inline]
    pub fn can_insert_constraint(&self, ends: [usize; 2]) -> bool {
        self.existing_ends(ends).is_ok_and(|ends| {
            self.mesh.obstacle(ends).is_none() || self.constraints.route_between(ends).is_some()
        })
    }

    /// Removes the newest constraint with these ends, in either order, and returns its number.
    /// Edges that other constraints cover stay walls.
    ///
    /// A vertex that was added at a crossing stays, and the other constraint still bends through
    /// it. Removing that point straightens it, unless a wall bars the straight way. The crossings that
    /// [rings](Self::insert_ring) have added go by themselves.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::new(&[[0, 0], [4, -1], [8, 0], [4, 1]], &[[0, 2]])?;
    /// assert_eq!(cdt.remove_constraint([2, 0])?, 0);
    /// assert!(cdt.edges().any(|edge| edge == [1, 3]));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], [`Error::NoSuchConstraint`], or [`Error::InRing`] if only the side of a ring
    /// has these ends.
    ///
    /// # Complexity
    /// O(log n) a piece, plus the flips: O(k²) at worst if k edges come to cross its place.
    #[inline]
    pub fn remove_constraint(&mut self, [a, b]: [usize; 2]) -> Result<usize, Error> {
        let (ends, missing) = (self.existing_ends([a, b])?, Error::NoSuchConstraint([a, b]));
        if ends[0] == ends[1] {
            let id = self.constraints.remove_lengthless(ends[0]).ok_or(missing)?;
            self.note_edit();
            return Ok(id);
        }
        // It is nearly always one edge. To seek that first lets the misses of the cache overlap.
        let whole = self.mesh.find_edge(ends[0], ends[1]);
        let (mut newest, mut count) = (None, 0);
        for id in self.constraints.between(ends) {
            newest = newest.max(Some(id).filter(|&id| !self.rings.is_side(id)));
            count += 1;
        }
        let Some(id) = newest else {
            let ring = self.constraints.between(ends).find_map(|id| self.rings.with_side(id));
            return Err(ring.map_or(missing, Error::InRing));
        };
        self.note_edit();
        let is_alone = count == 1 && !self.constraints.has_routes();
        for piece @ [a, b] in self.constraints.remove(Record::new(ends, id)) {
            if is_alone || !self.constraints.covers(piece) {
                self.unmark_wall(if piece == crate::sorted(ends) {
                    whole
                } else {
                    self.mesh.find_edge(a, b)
                });
            }
        }
        self.mesh.restore_delaunay(&mut self.doubtful);
        if let Some(settle) = self.rings.settle {
            settle(self, ends[0], self.mesh.point(ends[1]))?;
        }
        Ok(id as usize)
    }

    /// Forgets some constraints, and lowers the walls that no other covers.
    #[inline]
    pub(crate) fn take_constraints(&mut self, constraints: &[Record]) {
        for &constraint in constraints {
            for piece @ [a, b] in self.constraints.remove(constraint) {
                if !self.constraints.covers(piece) {
                    self.unmark_wall(self.mesh.find_edge(a, b));
                }
            }
        }
        self.mesh.restore_delaunay(&mut self.doubtful);
    }

    /// Leaves the edge among the `doubtful`.
    pub(crate) fn unmark_wall(&mut self, edge: Option<HalfEdgeId>) {
        if let Some(edge) = edge {
            self.mesh.set_wall(edge, false);
            self.doubtful.push(edge);
        }
    }

    #[inline]
    pub(super) fn lower_wall(&mut self, [a, b]: [VertexId; 2]) {
        self.unmark_wall(self.mesh.find_edge(a, b));
        self.mesh.restore_delaunay(&mut self.doubtful);
    }

    /// Turns a segment that crosses no wall into walls, and returns them.
    pub(crate) fn raise_wall(&mut self, ends: [VertexId; 2]) -> SmallVec<[[VertexId; 2]; 2]> {
        let (mut rest, mut pieces) = (Stretch(ends), SmallVec::new());
        while let Some(Raised::Wall(piece)) =
            rest.raise(&mut self.mesh, &mut self.cavity, usize::MAX)
        {
            pieces.push(piece);
        }
        debug_assert_eq!(rest.0[0], rest.0[1], "the segment crosses no wall");
        pieces
    }
}
