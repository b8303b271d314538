use cdt_core::Point;

/// The targets that a search must reach. It may reach others too, by paths that are not shortest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scope {
    /// Every target that has a path.
    All,
    /// The targets that are at most this far.
    Within(f64),
    /// This many of the nearest targets, and any that are as near as the last.
    Nearest(usize),
    /// The targets with a straight path. It reaches no others.
    Straight,
    // These two serve `barrier-graphs`, and a search for a path has no use for them.
    /// The neighbours in the Gabriel graph: those that no other target is a
    /// [witness](crate::Length::has_witness_at) against. The source is one of the targets.
    #[doc(hidden)]
    Gabriel,
    /// The targets that are at most `radius` away, and whose path and straight way on to `focus` are at
    /// most `sum` long together.
    #[doc(hidden)]
    Ellipse {
        /// The other focus.
        focus: Point,
        /// The greatest sum of the distances to the foci.
        sum: f64,
        /// The greatest distance from the source.
        radius: f64,
    },
}
