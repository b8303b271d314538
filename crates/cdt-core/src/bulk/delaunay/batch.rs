//! Sews many seams at once, a step each at a time.
//!
//! One seam alone is slow: each step waits for a circle test whose outcome no processor can guess.
//! Here the tests of all seams are one loop with no branch, which the compiler vectorizes, and then
//! the seams that make the same move make it together.

use super::seam::{LEFT, RIGHT, Seam};
use super::workspace::Workspace;
use crate::Point;
use crate::bits::ones;
use crate::machine::with_wide_vectors;
use crate::predicates::{Angle, Guess};

/// One seam for each bit of a word.
const LANES: usize = 64;
/// The bit of each lane. A shift in its place would keep the loop from being vectorized.
const BITS: [u64; LANES] = {
    let (mut bits, mut lane) = ([0; LANES], 0);
    while lane < LANES {
        bits[lane] = 1 << lane;
        lane += 1;
    }
    bits
};
/// Fewer seams than this are sewn one by one.
const LEAST: usize = 4;

/// One point of every seam.
#[derive(Clone, Copy)]
struct Column {
    x: [f64; LANES],
    y: [f64; LANES],
}

impl Column {
    #[inline(always)]
    fn get(&self, lane: usize) -> Point {
        Point::new(self.x[lane], self.y[lane])
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, point: Point) {
        (self.x[lane], self.y[lane]) = (point.x, point.y);
    }
}

/// The points on one side of every seam.
#[derive(Clone, Copy)]
struct Flank {
    near: Column,
    far: Column,
    behind: Column,
}

pub(super) struct Batch {
    len: usize,
    seams: [Seam; LANES],
    flanks: [Flank; 2],
}

impl Default for Batch {
    fn default() -> Self {
        let column = Column { x: [0.0; LANES], y: [0.0; LANES] };
        let flank = Flank { near: column, far: column, behind: column };
        Self { len: 0, seams: [Seam::default(); LANES], flanks: [flank; 2] }
    }
}

impl Batch {
    #[inline(always)]
    pub(super) fn add(&mut self, workspace: &mut Workspace<'_>, seam: Seam) {
        while self.len >= LANES {
            self.step(workspace);
        }
        self.place(workspace, self.len, seam);
        self.len += 1;
    }

    pub(super) fn finish(&mut self, workspace: &mut Workspace<'_>) {
        while self.len >= LEAST {
            self.step(workspace);
        }
        self.seams[..core::mem::take(&mut self.len)].iter().for_each(|&seam| workspace.sew(seam));
    }

    #[inline(always)]
    fn place(&mut self, workspace: &mut Workspace<'_>, lane: usize, seam: Seam) {
        self.seams[lane] = seam;
        self.flanks[LEFT].load::<LEFT>(workspace, lane, &seam);
        self.flanks[RIGHT].load::<RIGHT>(workspace, lane, &seam);
    }

    /// Makes one move in every seam. One that ends, or needs an exact test, is finished alone.
    #[inline(never)]
    fn step(&mut self, workspace: &mut Workspace<'_>) {
        let Verdicts { is_above, holds_behind, holds_right, is_in_doubt } =
            self.test_widely(workspace.points.len());
        let all = u64::MAX >> (LANES - self.len);
        let [left, right] = is_above.map(|bits| bits & all & !is_in_doubt);
        let removes = [left & holds_behind[LEFT], right & holds_behind[RIGHT]];
        let rises = (left | right) & !(removes[LEFT] | removes[RIGHT]);
        let takes_right = right & (holds_right | !left);

        let workspace = &mut workspace.reborrow();
        ones(removes[LEFT]).for_each(|lane| self.remove::<LEFT>(workspace, lane));
        ones(removes[RIGHT]).for_each(|lane| self.remove::<RIGHT>(workspace, lane));
        ones(rises & !takes_right).for_each(|lane| self.rise::<LEFT>(workspace, lane));
        ones(rises & takes_right).for_each(|lane| self.rise::<RIGHT>(workspace, lane));
        // From the last lane down, so that the seam that moves into a free lane is unfinished.
        for lane in ones((all & !(left | right)).reverse_bits()).map(|bit| LANES - 1 - bit) {
            let seam = self.take(lane);
            if is_in_doubt >> lane & 1 == 0 {
                workspace.close(seam);
            } else {
                workspace.reborrow().sew(seam);
            }
        }
    }

    /// Takes a seam out, and moves the last into its lane.
    #[inline(always)]
    fn take(&mut self, lane: usize) -> Seam {
        self.len -= 1;
        let last = self.len % LANES;
        for flank in &mut self.flanks {
            for column in [&mut flank.near, &mut flank.far, &mut flank.behind] {
                column.set(lane, column.get(last));
            }
        }
        let last = self.seams[last];
        core::mem::replace(&mut self.seams[lane], last)
    }

    #[inline(never)]
    fn test_widely(&self, points: usize) -> Verdicts {
        with_wide_vectors(
            points > 2000,
            #[inline(always)]
            || self.test_all(),
        )
    }

    /// All the tests that any move could need. With no point behind, they fail and raise no doubt.
    #[inline(always)]
    fn test_all(&self) -> Verdicts {
        let ([left, right], mut verdicts) = (&self.flanks, Verdicts::default());
        for (lane, &bit) in BITS[..self.len.next_multiple_of(4)].iter().enumerate() {
            let base = [left.near.get(lane), right.near.get(lane)];
            let angle = |column: &Column| Angle::at(column.get(lane), base);
            let (far_left, far_right) = (angle(&left.far), angle(&right.far));
            let mut is_in_doubt = false;
            let mut note = |bits: &mut u64, guess: Guess| {
                *bits |= if guess.holds { bit } else { 0 };
                is_in_doubt |= guess.is_in_doubt;
            };
            note(&mut verdicts.is_above[LEFT], far_left.is_left());
            note(&mut verdicts.is_above[RIGHT], far_right.is_left());
            note(&mut verdicts.holds_behind[LEFT], far_left.encloses(angle(&left.behind)));
            note(&mut verdicts.holds_behind[RIGHT], far_right.encloses(angle(&right.behind)));
            note(&mut verdicts.holds_right, far_left.encloses(far_right));
            verdicts.is_in_doubt |= if is_in_doubt { bit } else { 0 };
        }
        verdicts
    }

    #[inline(always)]
    fn remove<const SIDE: usize>(&mut self, workspace: &mut Workspace<'_>, lane: usize) {
        let (seam, flank) = (&mut self.seams[lane], &mut self.flanks[SIDE]);
        workspace.remove::<SIDE>(seam);
        flank.far.set(lane, flank.behind.get(lane));
        flank.behind.set(lane, *workspace.behind(seam.ghosts[SIDE]).unwrap_or(&Point::NOWHERE));
    }

    #[inline(always)]
    fn rise<const SIDE: usize>(&mut self, workspace: &mut Workspace<'_>, lane: usize) {
        let (seam, flank) = (&mut self.seams[lane], &mut self.flanks[SIDE]);
        workspace.rise::<SIDE>(seam);
        flank.load::<SIDE>(workspace, lane, seam);
    }
}

/// The seams for which each test holds, as bits.
#[derive(Default)]
struct Verdicts {
    /// By side: the far point is above the base.
    is_above: [u64; 2],
    /// By side: the circle through the far point holds the point behind it.
    holds_behind: [u64; 2],
    /// The circle through the left far point holds the right one.
    holds_right: u64,
    /// Rounding leaves one of those in doubt.
    is_in_doubt: u64,
}

impl Flank {
    #[inline(always)]
    fn load<const SIDE: usize>(&mut self, workspace: &mut Workspace<'_>, lane: usize, seam: &Seam) {
        let far = workspace.end::<SIDE>(seam.ghosts[SIDE]);
        self.near.set(lane, workspace.point(seam.ends[SIDE]));
        self.far.set(lane, workspace.point(far));
        self.behind.set(lane, *workspace.behind(seam.ghosts[SIDE]).unwrap_or(&Point::NOWHERE));
    }
}

#[cfg(test)]
#[test]
fn wide_vectors_give_the_verdicts_of_plain_ones() {
    let (rng, mut batch) =
        (&mut fastrand::Rng::with_seed(1), Batch { len: LANES, ..Batch::default() });
    let bits = |it: Verdicts| (it.is_above, it.holds_behind, it.holds_right, it.is_in_doubt);
    for _ in 0..200 {
        // Tenths are rounded, so there are ties and near ties.
        let mut coordinates = || {
            [0; LANES]
                .map(|_| if rng.u8(..) == 0 { f64::NAN } else { 0.1 * f64::from(rng.u8(..6)) })
        };
        let mut column = || Column { x: coordinates(), y: coordinates() };
        batch.flanks = [0; 2].map(|_| Flank { near: column(), far: column(), behind: column() });
        assert_eq!(bits(batch.test_widely(usize::MAX)), bits(batch.test_widely(0)));
    }
}
