/// The bytes that each part takes. They add up to the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// The bytes that x, y and z take.
    pub coordinates: usize,
    /// The bytes that the edges and faces take.
    pub connectivity: usize,
    /// The numbering of the vertices, the order of edges and faces, and the corner that each face starts from.
    pub order: usize,
    /// Markers, attributes, holes, regions, the crs, the layout, the header, padding and the checksum.
    pub other: usize,
}
