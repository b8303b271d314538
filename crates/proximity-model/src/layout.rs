/// What a file held besides its [`Model`](crate::Model), so that it can be written again word for
/// word: its ids, lists and comments. `proximity-formats` makes it and reads it; to others it is opaque.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    bytes: Vec<u8>,
    vertices: Vec<usize>,
    fixes_order: bool,
}

impl Layout {
    /// A layout from its three parts.
    pub fn new(bytes: Vec<u8>, vertices: Vec<usize>, fixes_order: bool) -> Self {
        Self { bytes, vertices, fixes_order }
    }

    /// All that is not a vertex.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The vertices that it mentions, by position. They are apart so that they can be renumbered.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// Whether the layout would be wrong for any other order of the vertices or of the faces.
    pub fn fixes_order(&self) -> bool {
        self.fixes_order
    }
}
