/// Whether two coordinate systems give a place the same coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    /// The two are one system, perhaps under two names.
    Same,
    /// The systems are unknown to us, or alike but for the datum, which moves points by metres.
    Unsure,
    /// A place has other coordinates in each.
    Different,
}
