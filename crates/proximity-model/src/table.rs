use std::fmt;

/// What the rows of a [`Table`] belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// One row for each vertex.
    Vertex,
    /// One row for each edge.
    Edge,
    /// One row for each face.
    Face,
}

/// A kind of numbers that a model can carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Property {
    /// Each vertex's z, or NaN where it has none.
    Height,
    /// Any number of attributes for each vertex.
    VertexAttributes,
    /// Each vertex's boundary marker.
    VertexMarker,
    /// Each edge's boundary marker.
    EdgeMarker,
    /// Any number of attributes for each face.
    FaceAttributes,
    /// The x and y of a point in each hole.
    Holes,
    /// The x and y of a point in each region, its attribute and perhaps its greatest area.
    Regions,
}

impl Property {
    /// What there is a row for, unless the rows stand alone.
    pub fn element(self) -> Option<Element> {
        match self {
            Self::Height | Self::VertexAttributes | Self::VertexMarker => Some(Element::Vertex),
            Self::EdgeMarker => Some(Element::Edge),
            Self::FaceAttributes => Some(Element::Face),
            Self::Holes | Self::Regions => None,
        }
    }

    pub(crate) fn allows_width(self, width: usize) -> bool {
        match self {
            Self::Height | Self::VertexMarker | Self::EdgeMarker => width == 1,
            Self::VertexAttributes | Self::FaceAttributes => true,
            Self::Holes => width == 2,
            Self::Regions => width == 3 || width == 4,
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Height => "heights",
            Self::VertexAttributes => "vertex attributes",
            Self::VertexMarker => "vertex markers",
            Self::EdgeMarker => "edge markers",
            Self::FaceAttributes => "face attributes",
            Self::Holes => "holes",
            Self::Regions => "regions",
        })
    }
}

/// Rows of numbers, all of one width. Tables are equal when their numbers have the same bits.
#[derive(Clone, Debug)]
pub struct Table {
    width: usize,
    values: Vec<f64>,
}

impl Table {
    /// A table of `values`, row after row. A width of 0 makes an empty table.
    pub fn new(width: usize, values: Vec<f64>) -> Self {
        if width == 0 { Self::column(Vec::new()) } else { Self { width, values } }
    }

    /// A table of width 1.
    pub fn column(values: Vec<f64>) -> Self {
        Self { width: 1, values }
    }

    /// The length of a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// All values, row after row.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values of each row in turn.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks_exact(self.width)
    }

    /// The values of one row.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.width..][..self.width]
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let bits = |value: &f64| value.to_bits();
        self.width == other.width && self.values.iter().map(bits).eq(other.values.iter().map(bits))
    }
}
