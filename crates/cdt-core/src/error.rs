use crate::Point;
use core::fmt;

/// Why a build or an edit was refused. A refused edit changes nothing.
///
/// Every number is in the caller's numbering of points, constraints or triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN, infinite, or outside the range of [`Point::is_in_range`].
    CoordinateOutOfRange {
        /// The point's place in the input, if it came in a list.
        index: Option<usize>,
        /// The point.
        point: Point,
    },
    /// A constraint names a point that does not exist.
    EndOutOfRange {
        /// The constraint.
        constraint: usize,
        /// The missing point.
        index: usize,
    },
    /// No vertex has this index, or it has been removed.
    NoSuchPoint(usize),
    /// No constraint has these two ends.
    NoSuchConstraint([usize; 2]),
    /// These two constraints cross.
    Crossing([usize; 2]),
    /// The new constraint would cross this one.
    WouldCross(usize),
    /// The point cannot be removed, because the constraint needs it.
    PointInUse {
        /// The point.
        index: usize,
        /// A constraint that ends there, or that would cross another without it.
        constraint: usize,
    },
    /// This triangle is flat, names a missing point, or overlaps another triangle or a point.
    BadTriangle(usize),
    /// There are more points or constraints than the handles can number.
    TooLarge {
        /// The most that fit.
        limit: usize,
    },
    /// Crossings and overlaps would cut the constraints into too many pieces.
    TooManyPieces {
        /// The most allowed for an input of this size.
        limit: usize,
    },
    /// Rounded crossing points kept making new crossings.
    CrossingsUnsettled {
        /// The rounds of splitting that were tried.
        rounds: usize,
    },
    /// This seed is in nothing that the walls enclose. Those of holes are numbered first.
    SeedOutside(usize),
    /// This seed is on a wall between two parts. Those of holes are numbered first.
    SeedOnWall(usize),
    /// The sides of this polygon do not close up into rings.
    OpenPolygon(usize),
    /// A point cannot move there, because this one is there.
    Occupied(usize),
    /// No ring has this number, or it has been removed.
    NoSuchRing(usize),
    /// The side or the corner can only go with this whole ring.
    InRing(usize),
    /// The [`Regions`](crate::Regions) are of another triangulation, or of this one before an edit.
    StaleRegions,
    /// The [`ConflictZone`](crate::ConflictZone) is empty, of another triangulation, or of this one before an edit.
    StaleZone,
    /// No obstacle has this number, or it has been removed.
    NoSuchObstacle(usize),
    /// A distance is negative, too great for the range of coordinates, or not a number.
    DistanceOutOfRange(f64),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::CoordinateOutOfRange { index, point } => {
                match index {
                    Some(index) => write!(f, "point {index} is at {point}")?,
                    None => write!(f, "the point is at {point}")?,
                }
                f.write_str(", but a coordinate must be 0 or of a magnitude from 2^-142 to 2^201")
            }
            Self::EndOutOfRange { constraint, index } => {
                write!(f, "constraint {constraint} ends at point {index}, which does not exist")
            }
            Self::NoSuchPoint(index) => write!(f, "there is no point {index}"),
            Self::NoSuchConstraint([a, b]) => write!(f, "no constraint runs from {a} to {b}"),
            Self::Crossing([a, b]) => write!(f, "constraints {a} and {b} cross"),
            Self::WouldCross(other) => write!(f, "the constraint would cross constraint {other}"),
            Self::PointInUse { index, constraint } => {
                write!(f, "constraint {constraint} needs point {index}")
            }
            Self::BadTriangle(index) => write!(
                f,
                "triangle {index} is flat, names a missing point, or overlaps a triangle or a point"
            ),
            Self::TooLarge { limit } => {
                write!(f, "the limit is {limit} points, or three times as many constraints")
            }
            Self::TooManyPieces { limit } => {
                write!(
                    f,
                    "the edges cross or overlap so much that they pass the limit of {limit} pieces"
                )
            }
            Self::CrossingsUnsettled { rounds } => {
                write!(f, "edges still cross at the limit of {rounds} rounds of splitting")
            }
            Self::Occupied(index) => write!(f, "point {index} is there already"),
            Self::NoSuchRing(ring) => write!(f, "there is no ring {ring}"),
            Self::NoSuchObstacle(obstacle) => write!(f, "there is no obstacle {obstacle}"),
            Self::DistanceOutOfRange(distance) => {
                write!(f, "the distance is {distance:e}, but must be 0 or from 2^-100 to 2^190")
            }
            Self::InRing(ring) => {
                write!(f, "it is part of ring {ring}, which can only be removed whole")
            }
            Self::StaleRegions => {
                f.write_str("the regions do not fit the triangulation as it is now")
            }
            Self::StaleZone => {
                f.write_str("the zone was not found in the triangulation as it is now")
            }
            Self::SeedOutside(seed) => write!(f, "seed {seed} is outside the outline"),
            Self::SeedOnWall(seed) => write!(f, "seed {seed} is on an edge between two parts"),
            Self::OpenPolygon(polygon) => write!(f, "the sides of polygon {polygon} do not close"),
        }
    }
}

impl core::error::Error for Error {}
