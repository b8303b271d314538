//! Sews together two Delaunay triangulations that a line separates.
//!
//! The seam rises from the lower common tangent to the upper one. Each step turns one ghost into a
//! triangle by giving it a real third corner:
//!
//! ```text
//!            far         far
//!            /|  .        |\
//!      behind |     .     | behind      The two edges that rise from the base
//!            \|        .  |/            are the candidates. Each has a ghost.
//!             l --------- r
//!                 base
//! ```

use super::workspace::Workspace;
use crate::mesh::{CORNERS, GHOST, TWINS};
use crate::predicates::{Side, in_circle, side};
use crate::{HalfEdgeId, Point};

/// The sides of a seam. Each is also the end of its ghost that is the far one.
pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Seam {
    /// The vertices l and r.
    pub(super) ends: [u32; 2],
    /// The ghosts of the candidates.
    pub(super) ghosts: [u32; 2],
    /// The half-edge from r to l, which waits for its twin.
    pub(super) base: u32,
    /// The slot for the ghost of the upper tangent.
    pub(super) top: u32,
}

impl Workspace<'_> {
    /// Finishes a seam from any stage.
    #[inline(never)]
    pub(super) fn sew(&mut self, mut seam: Seam) {
        let mut this = self.reborrow();
        let [mut l, mut r] = seam.ends.map(|end| this.point(end));
        loop {
            let left = this.candidate::<LEFT>(&mut seam, l, r);
            match (left, this.candidate::<RIGHT>(&mut seam, l, r)) {
                (None, None) => return this.close(seam),
                (_, Some(right)) if left.is_none_or(|left| in_circle(l, r, left, right)) => {
                    this.rise::<RIGHT>(&mut seam);
                    r = right;
                }
                (left, _) => {
                    this.rise::<LEFT>(&mut seam);
                    l = left.unwrap_or(l);
                }
            }
        }
    }

    /// The far point on one side, if it is above the base. First removes each edge whose circle
    /// with the base would hold the point behind it.
    #[inline(always)]
    fn candidate<const SIDE: usize>(
        &mut self,
        seam: &mut Seam,
        l: Point,
        r: Point,
    ) -> Option<Point> {
        let far = self.end::<SIDE>(seam.ghosts[SIDE]);
        let mut far = self.point(far);
        if side(l, r, far) != Side::Left {
            return None;
        }
        while let Some(&behind) = self.behind(seam.ghosts[SIDE])
            && in_circle(l, r, far, behind)
        {
            self.remove::<SIDE>(seam);
            far = behind;
        }
        Some(far)
    }

    /// Makes a triangle of the base and one candidate. Its third side is the next base.
    #[inline(always)]
    pub(super) fn rise<const SIDE: usize>(&mut self, seam: &mut Seam) {
        let Seam { ends, base, .. } = *seam;
        let face = seam.ghosts[SIDE];
        (seam.ends[SIDE], seam.ghosts[SIDE]) = (self.end::<SIDE>(face), self.beyond::<SIDE>(face));
        let (lower, upper) = (1 + SIDE as u32, 2 - SIDE as u32);
        self.triangle(face)[CORNERS][2] = ends[1 - SIDE];
        self.triangle(face)[TWINS][lower as usize] = base;
        *self.twin(base) = face + lower;
        self.anchor(ends[SIDE], face + upper - 1);
        seam.base = face + upper;
    }

    /// Removes one candidate, by turning the triangle behind it into a ghost:
    ///
    /// ```text
    ///             far                        far
    ///            /   |                      / ghost
    ///      behind    | ghost    =>    behind
    ///            \   |                      \ fresh
    ///            near                        near
    /// ```
    #[inline(always)]
    pub(super) fn remove<const SIDE: usize>(&mut self, seam: &mut Seam) {
        let ghost = seam.ghosts[SIDE];
        let inner = HalfEdgeId(self.triangle(ghost)[TWINS][0]);
        let (fresh, next, previous) =
            (inner.0 & !3, inner.next().corner(), inner.previous().corner());
        let [corners, twins] = self.triangle(fresh);
        let (behind, sides) = (corners[previous], [twins[next], twins[previous]]);
        let (far_side, near_side) = (sides[SIDE], sides[1 - SIDE]);
        (corners[SIDE], corners[1 - SIDE], corners[2]) = (behind, seam.ends[SIDE], GHOST.0);
        twins[0] = near_side;
        self.triangle(ghost)[CORNERS][1 - SIDE] = behind;
        self.triangle(ghost)[TWINS][0] = far_side;
        *self.twin(near_side) = fresh;
        *self.twin(far_side) = ghost;
        let pair = [ghost, fresh];
        self.chain(pair[SIDE], pair[1 - SIDE]);
        seam.ghosts[SIDE] = fresh;
    }

    /// Gives the base, which is the upper tangent, its ghost.
    #[inline(always)]
    pub(super) fn close(&mut self, Seam { ends: [l, r], ghosts, base, top }: Seam) {
        *self.triangle(top) = [[l, r, GHOST.0], [base, 0, 0]];
        *self.twin(base) = top;
        self.chain(ghosts[LEFT], top);
        self.chain(top, ghosts[RIGHT]);
        self.anchor(l, top);
        self.anchor(r, top + 1);
    }
}
