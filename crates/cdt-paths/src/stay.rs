/// The side of some polygons that paths keep to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stay {
    /// The polygons are solid, as land is for a ship.
    Outside,
    /// Paths keep to their union, as to a lake.
    Inside,
}
