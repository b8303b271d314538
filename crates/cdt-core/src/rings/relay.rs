//! Lays the constraints near an edit afresh, just as a bulk build would.
//!
//! A build first cuts each constraint at its *first stops*: the given points on it, and its rounded
//! crossings with the others. Those depend only on what is near, so an edit changes only the *first
//! pieces* that are near it. Later rounds mend the crossings that rounding has made among the pieces,
//! and look at nothing but the pieces.
//!
//! ```text
//!     ====o=======o-------o---x---o-------o=======o====      x  the edit
//!         |  rim  |         loose         |  rim  |
//! ```
//!
//! So we cut the loose stretches into first pieces, and run the later rounds on those and the rim. If
//! every wall of the rim comes out whole, it was whole in every round, and nothing that is loose can have
//! met anything beyond it. If one does not, it is loosened, and we try again.
//!
//! That takes the rest of the mesh to be as a build lays it. Where an edit with a history has left it
//! otherwise, the result is still valid, since any piece that meets a wall is split as it goes in.

use super::patch::{Patch, margin_of};
use crate::bulk::{BoxTree, mend_pieces, sort_along};
use crate::constraints::Record;
use crate::point::rising;
use crate::predicates::{Side, line_intersection, segments_cross, side};
use crate::{Cdt, Error, Point, VertexId, sort};
use alloc::vec::Vec;

/// A constraint, and the ends of a piece of it, the lesser first.
type Piece = (u32, [Point; 2]);

/// A part of a constraint between two first stops.
#[derive(Clone, Copy)]
struct Stretch {
    constraint: Record,
    ends: [VertexId; 2],
}

impl Cdt {
    /// `changed` has the segments along which something came or went, each from a vertex. The `new`
    /// constraints have numbers, but are not yet recorded.
    #[inline]
    pub(crate) fn relay(
        &mut self,
        changed: &[(VertexId, Point)],
        new: &[Record],
    ) -> Result<(), Error> {
        let mut segments = changed.to_vec();
        segments.extend(new.iter().map(|it| (it.ends[0], self.mesh.point(it.ends[1]))));
        let mut patch = Patch::new(self, &segments, self.rings.margin.unwrap_or(0.0));
        if self.review_margin(patch.vertices.len()) {
            patch = Patch::new(self, &segments, self.rings.margin.unwrap_or(0.0));
        }
        loop {
            patch.close(self);
            if patch.needed > patch.margin {
                patch = Patch::new(self, &segments, patch.needed);
                continue;
            }
            let old = self.loose_pieces(&patch);
            let (mut pieces, is_bent) = self.first_pieces(&patch, &old, new);
            if !is_bent || self.mend(&mut patch, &mut pieces) {
                self.exchange(&patch, &old, new, &pieces)?;

                if old
                    .iter()
                    .map(|it| &it.constraint)
                    .chain(new)
                    .any(|it| self.constraints.is_split(it.id))
                {
                    self.rings.margin = self.rings.margin.map(|it| it.max(patch.needed));
                }
                return Ok(());
            }
        }
    }

    /// After an edit that is not of a ring: lays afresh what rounding may have bent near the segment from a
    /// vertex to a point. Until there has been a ring, such an edit leaves other constraints as they lie.
    #[inline]
    pub(crate) fn settle(&mut self, from: VertexId, to: Point) -> Result<(), Error> {
        self.rings.touched.clear();
        let is_alone =
            |margin| to == self.mesh.point(from) && self.mesh.is_far_from_walls(from, margin);
        if self.rings.issued == 0
            || !self.constraints.has_routes()
            || self.rings.margin.is_some_and(is_alone)
        {
            return Ok(());
        }
        self.relay(&[(from, to)], &[])
    }

    /// Only a split constraint can be off its line. Finds their greatest margin again when the `work` since
    /// the last time has paid for that, so that one that was huge is forgotten. Returns whether it has changed.
    #[inline]
    fn review_margin(&mut self, work: usize) -> bool {
        self.rings.work += work;
        if self.rings.margin.is_some() && self.rings.work < self.constraints.split().len() {
            return false;
        }
        let margin = self
            .constraints
            .split()
            .fold(0.0, |most, it| margin_of(self.mesh.points_of(it.ends)).max(most));
        self.rings.work = 0;
        self.rings.margin.replace(margin) != Some(margin)
    }

    /// Each loose wall with each constraint that covers it, as often as it does, in order of constraint.
    #[inline]
    fn loose_pieces(&self, patch: &Patch) -> Vec<Stretch> {
        let mut pieces = Vec::new();
        for &Record { ends, .. } in &patch.loose {
            for constraint in self.constraints.covering(ends) {
                let times = self.constraints.times(constraint.id, ends).max(1);
                pieces.extend(core::iter::repeat_n(Stretch { constraint, ends }, times as usize));
            }
        }
        sort::by_key(&mut pieces, |piece| piece.constraint.id);
        pieces
    }

    /// Joins the pieces of each constraint. A vertex at which an odd number end is the end of a stretch.
    #[inline]
    fn stretches(&self, pieces: &[Stretch]) -> Vec<Stretch> {
        let (mut stretches, mut ends) = (Vec::new(), Vec::new());
        for run in pieces.chunk_by(|a, b| a.constraint.id == b.constraint.id) {
            let constraint = run[0].constraint;
            ends.clear();
            ends.extend(
                run.iter().flat_map(|piece| piece.ends).map(|end| (self.mesh.point(end), end)),
            );
            sort_along(rising(self.mesh.points_of(constraint.ends)), &mut ends, |end| end.0);
            let odd = ends.chunk_by(|a, b| a.1 == b.1).filter(|alike| alike.len() % 2 == 1);
            let mut odd = odd.map(|alike| alike[0].1);
            while let Some((from, to)) = odd.next().zip(odd.next()) {
                stretches.push(Stretch { constraint, ends: [from, to] });
            }
        }
        stretches
    }

    /// The first pieces of what is loose or new, in order of constraint; and whether those, or the rim,
    /// may stray from their constraints.
    #[inline]
    fn first_pieces(&self, patch: &Patch, old: &[Stretch], new: &[Record]) -> (Vec<Piece>, bool) {
        let (mut stretches, mut near) = (self.stretches(old), Vec::new());
        stretches
            .extend(new.iter().map(|&constraint| Stretch { constraint, ends: constraint.ends }));
        sort::by_key(&mut stretches, |stretch| stretch.constraint.id);
        let mut is_bent = stretches.iter().any(|it| crate::sorted(it.ends) != it.constraint.ends);
        near.extend(stretches.iter().map(|stretch| stretch.constraint.ends));
        for wall in &patch.rim {
            for Record { ends, .. } in self.constraints.covering(wall.ends) {
                is_bent |= ends != wall.ends;
                near.push(ends);
            }
        }
        // A given point is a segment of no length.
        let vertices = patch.vertices.iter().map(|&slot| VertexId(slot));
        near.extend(vertices.filter(|&vertex| !self.rings.is_crossing(vertex)).map(|it| [it; 2]));
        sort::ascending(&mut near);
        near.dedup();
        let tree = BoxTree::new(&mut near.iter().map(|&ends| self.mesh.points_of(ends)));

        let (mut pieces, mut stops) = (Vec::new(), Vec::new());
        for Stretch { constraint, ends } in stretches {
            let (own @ [a, b], bounds) =
                (rising(self.mesh.points_of(constraint.ends)), self.mesh.points_of(ends));
            stops.clear();
            stops.extend(bounds);
            let earlier = old[old.partition_point(|it| it.constraint.id < constraint.id)..].iter();
            for end in earlier.take_while(|it| it.constraint == constraint).flat_map(|it| it.ends) {
                if self.rings.is_bend(end) {
                    is_bent = true;
                    stops.push(self.mesh.point(end));
                }
            }
            tree.near(bounds, patch.margin, &mut |other @ [p, q], _| {
                if p == q {
                    stops.extend((side(a, b, p) == Side::On).then_some(p));
                } else if segments_cross(own, other) {
                    is_bent = true;
                    stops.extend(line_intersection(own, other));
                }
            });
            sort_along(own, &mut stops, |&stop| stop);
            stops.dedup();
            let mut within = stops.iter().skip_while(|stop| !bounds.contains(stop));
            let Some(mut from) = within.next() else { continue };
            for to in within {
                pieces.push((constraint.id, rising([*core::mem::replace(&mut from, to), *to])));
                if bounds.contains(to) {
                    break;
                }
            }
        }
        (pieces, is_bent)
    }

    /// Runs the later rounds. Returns false if they cut the rim, having loosened what they cut.
    #[inline]
    fn mend(&self, patch: &mut Patch, pieces: &mut Vec<Piece>) -> bool {
        let rim = Vec::from_iter(patch.rim.iter().map(|wall| wall.ends));
        let mut points = Vec::new();
        points.extend(rim.iter().flat_map(|&ends| self.mesh.points_of(ends)));
        points.extend(pieces.iter().flat_map(|piece| piece.1));
        let count = points.len() / 2;
        let vertices = patch.vertices.iter().map(|&slot| VertexId(slot));
        points.extend(
            vertices.filter(|&it| !self.rings.is_crossing(it)).map(|it| self.mesh.point(it)),
        );
        // Where a build would give up, the pieces are left to be split one by one as they go in.
        let Ok(mended) = mend_pieces(&points, count) else { return true };
        let mut is_whole = true;
        for (&wall, _) in rim.iter().zip(0..).filter(|it| mended.constraints.is_split(it.1)) {
            patch.loosen(self, wall);
            is_whole = false;
        }
        for ((id, ends), own) in core::mem::take(pieces).into_iter().zip(rim.len() as u32..) {
            let before = pieces.len();
            pieces.extend(
                mended.constraints.route(own).map(|it| (id, rising(mended.mesh.points_of(it)))),
            );
            pieces.extend((pieces.len() == before).then_some((id, ends)));
        }
        is_whole
    }

    /// Puts the `pieces` in place of the `old` ones. Walls and vertices that both have are not touched.
    #[inline]
    fn exchange(
        &mut self,
        patch: &Patch,
        old: &[Stretch],
        new: &[Record],
        pieces: &[Piece],
    ) -> Result<(), Error> {
        old.iter().for_each(|piece| self.constraints.clear_piece(piece.constraint, piece.ends));
        let mut walls = Vec::from_iter(pieces.iter().map(|piece| piece.1));
        sort::ascending(&mut walls);
        for &Record { ends: ends @ [a, b], .. } in &patch.loose {
            if !holds(&walls, rising(self.mesh.points_of(ends))) {
                self.unmark_wall(self.mesh.find_edge(a, b));
            }
        }
        self.mesh.restore_delaunay(&mut self.doubtful);

        let mut points = walls.as_flattened().to_vec();
        sort::ascending(&mut points);
        points.dedup();
        let mut vertices = alloc::vec![None; points.len()];
        for vertex in patch.vertices.iter().map(|&slot| VertexId(slot)) {
            let point = self.mesh.point(vertex);
            if holds(&points, point) {
                vertices[position(&points, point)] = Some(vertex);
            } else if self.rings.is_crossing(vertex) && self.mesh.walls_at(vertex).next().is_none()
            {
                self.discard_vertex(vertex);
            }
        }
        for (&point, vertex) in points.iter().zip(&mut vertices).filter(|it| it.1.is_none()) {
            let first = self.index_count();
            let found = *vertex.insert(self.vertex_at(point, self.find(point))?);
            if self.mesh.index(found) >= first {
                self.rings.make_transient(found);
            }
        }

        self.rings.touched.extend(patch.vertices.iter().map(|&slot| VertexId(slot)));
        self.rings.touched.extend(vertices.iter().flatten());

        let vertex = |point| vertices[position(&points, point)].expect("every point has a vertex");

        new.iter().for_each(|&constraint| self.constraints.add_unlaid(constraint));
        let mut pending = Vec::with_capacity(pieces.len());
        for &(id, ends) in pieces {
            self.constraints.add_pieces(id, &[ends.map(vertex)]);
            pending.push((ends.map(vertex), 1));
        }
        for constraint in old.iter().map(|piece| piece.constraint).chain(new.iter().copied()) {
            self.constraints.simplify(constraint);
        }
        self.raise_all(pending)
    }
}

fn position<T: PartialOrd>(sorted: &[T], item: T) -> usize {
    sorted.partition_point(|other| *other < item)
}

fn holds<T: PartialOrd + Copy>(sorted: &[T], item: T) -> bool {
    sorted.get(position(sorted, item)) == Some(&item)
}
