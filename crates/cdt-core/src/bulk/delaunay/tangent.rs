//! Starts a merge: finds the lower common tangent of two parts that a line separates.

use super::seam::Seam;
use super::workspace::{Part, Workspace, slot_of};
use crate::Point;
use crate::bulk::sort::Cut;
use crate::mesh::{CORNERS, GHOST, NO_EDGE};
use crate::predicates::{Side, side};
use core::hint::select_unpredictable;

impl Workspace<'_> {
    /// Joins two parts by that tangent, with `low` to the left of the cut or below it. Returns what
    /// they will be once the seam is sewn.
    #[inline(always)]
    pub(super) fn bridge(&mut self, low: Part, high: Part, cut: Cut) -> (Part, Seam) {
        let (bottom, top) = (slot_of(high.first - 1), slot_of(high.first - 1) + 4);
        let axis = usize::from(cut & 1);
        let rank = |p: &Point| ([p.x, p.y][axis], [p.y, p.x][axis]);
        // The ghosts that fall away from l and from r.
        let (mut l, mut below_l) = match low.ghosts {
            [NO_EDGE, _] => (low.first, None),
            ghosts => {
                let ghost = self.climb(ghosts, rank);
                (self.end::<0>(ghost), Some(ghost))
            }
        };
        let (mut r, mut below_r) = match high.ghosts {
            [NO_EDGE, _] => (high.first, None),
            ghosts => {
                let ghost = self.climb(ghosts, |p| (-rank(p).0, -rank(p).1));
                (self.end::<0>(ghost), Some(self.beyond::<0>(ghost)))
            }
        };
        let mut first_pass = true;
        loop {
            if let Some(ghost) = &mut below_l {
                let moved = self.descend::<1>(ghost, &mut l, r);
                if !moved && !first_pass {
                    break;
                }
            }
            if !below_r.as_mut().is_some_and(|ghost| self.descend::<0>(ghost, &mut r, l)) {
                break;
            }
            first_pass = false;
        }
        // A lone point has `bottom` itself rising from it, with nothing behind.
        *self.triangle(bottom) = [[r, l, GHOST.0], [bottom, 0, 0]];
        let mut ghosts = [bottom; 2];
        if let Some(ghost) = below_l {
            ghosts[0] = self.beyond::<0>(ghost);
            self.chain(bottom, ghost);
        }
        if let Some(ghost) = below_r {
            ghosts[1] = self.beyond::<1>(ghost);
            self.chain(ghost, bottom);
        }
        (Part { ghosts: [bottom, top], ..low }, Seam { ends: [l, r], ghosts, base: bottom, top })
    }

    /// The ghost that starts at the hull vertex of the highest `rank`, sought from the nearer
    /// of two `ghosts`.
    #[inline(always)]
    fn climb(&mut self, ghosts: [u32; 2], rank: impl Fn(&Point) -> (f64, f64)) -> u32 {
        let rises = |this: &mut Self, ghost| {
            let [from, to, _] = this.triangle(ghost)[CORNERS];
            rank(&this.point(to)) > rank(&this.point(from))
        };
        let mut height = |ghost| {
            let [from, to, _] = self.triangle(ghost)[CORNERS];
            let (from, to) = (rank(&self.point(from)).0, rank(&self.point(to)).0);
            if from > to { from } else { to }
        };
        let is_first_nearer = height(ghosts[0]) > height(ghosts[1]);
        let mut ghost = select_unpredictable(is_first_nearer, ghosts[0], ghosts[1]);
        if rises(self, ghost) {
            loop {
                ghost = self.beyond::<1>(ghost);
                if !rises(self, ghost) {
                    return ghost;
                }
            }
        }
        loop {
            let before = self.beyond::<0>(ghost);
            if rises(self, before) {
                return ghost;
            }
            ghost = before;
        }
    }

    /// Moves one end of the base down its hull until the base is tangent there.
    #[inline(always)]
    fn descend<const END: usize>(&mut self, ghost: &mut u32, vertex: &mut u32, other: u32) -> bool {
        let (start, other) = (*vertex, self.point(other));
        loop {
            let [from, to, _] = self.triangle(*ghost)[CORNERS];
            if side(self.point(from), self.point(to), other) != Side::Left {
                return *vertex != start;
            }
            *vertex = self.end::<END>(*ghost);
            *ghost = self.beyond::<END>(*ghost);
        }
    }
}
