/// Whether two coordinate systems give a place the same coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    /// One system, perhaps under two names.
    Same,
    /// Unknown to us, or alike but for the datum, which moves points by metres.
    Unsure,
    /// A place has other coordinates in each.
    Different,
}
