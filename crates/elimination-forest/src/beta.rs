use cdt_core::Point;
use cdt_core::predicates::{in_disk, in_lune};
use std::fmt;

/// The shape of an edge's region: a number from 1 to 2.
///
/// The region is what two disks share. Each is β times as wide as the edge is long, and has
/// one end on its rim.
///
#[doc = include_str!("../images/lunes.svg")]
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Beta(f64);

impl Beta {
    /// β = 1, the closed disk of the Gabriel graph.
    pub const GABRIEL: Self = Self(1.0);
    /// β = 2, the open lune of the relative neighbourhood graph.
    pub const RNG: Self = Self(2.0);

    /// Takes `value` as the exact float that it is.
    ///
    /// # Errors
    /// [`BetaOutOfRange`] unless it is from 1 to 2.
    pub fn new(value: f64) -> Result<Self, BetaOutOfRange> {
        (1.0..=2.0).contains(&value).then_some(Self(value)).ok_or(BetaOutOfRange { value })
    }

    /// The value of β.
    pub fn get(self) -> f64 {
        self.0
    }

    #[inline(always)]
    pub(crate) fn region_holds(self, [u, v]: [Point; 2], p: Point) -> bool {
        if self == Self::GABRIEL { in_disk(u, v, p) } else { in_lune(u, v, p, self.0) }
    }
}

/// A β that is not from 1 to 2.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BetaOutOfRange {
    /// The number that was given.
    pub value: f64,
}

impl fmt::Display for BetaOutOfRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "beta is {}, but must be from 1 to 2", self.value)
    }
}

impl std::error::Error for BetaOutOfRange {}
