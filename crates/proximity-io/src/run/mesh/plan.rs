//! What a mesh is asked for beside its bounds: its sizes, how its lines are redrawn, and its heights.

use crate::Document;
use proximity_formats::Raster;
use std::fmt;

/// Gives a size for each of some positions, in the user's coordinates.
pub type SizeFunction = Box<dyn Fn(&[[f64; 2]]) -> Vec<f64> + Send + Sync>;

/// The choices for [`PlaneGraph::mesh_by`](crate::PlaneGraph::mesh_by). By default there are none.
#[derive(Debug, Default)]
pub struct MeshPlan {
    /// Everything that asks for a size.
    pub sizes: Vec<SizeSource>,
    /// How fast the size may grow, if not as usual.
    pub grade: Option<f64>,
    /// Whether the outline and the walls are redrawn at the local size.
    pub resamples: bool,
    /// Whether the convex hull is meshed, whatever the edges enclose.
    pub fills_hull: bool,
    /// Whether the sides of the input's faces may go, unless they are on the outline, tagged, or between materials.
    pub repairs: bool,
    /// The heights of the vertices. The first that has a value wins.
    pub elevations: Vec<Elevation>,
    /// The lines along which the outline is open.
    pub open: Vec<Document>,
    /// Whether the vertices are numbered for a narrow matrix.
    pub renumbers: bool,
}

/// Something that asks for a length of edges.
pub enum SizeSource {
    /// One size at every point.
    Everywhere(f64),
    /// One size on the outline, but for its open parts.
    Outline(f64),
    /// One size on a file's points, lines and polygons.
    At(Box<Document>, f64),
    /// A file that was read with a field of sizes as its ids, and that field's name.
    Field(Box<Document>, String),
    /// A size in each cell.
    Raster(Box<Raster>),
    /// A function, which is sampled throughout the inside.
    Function(SizeFunction),
}

impl fmt::Debug for SizeSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Everywhere(size) => write!(f, "Everywhere({size})"),
            Self::Outline(size) => write!(f, "Outline({size})"),
            Self::At(file, size) => write!(f, "At({:?}, {size})", file.name()),
            Self::Field(file, field) => write!(f, "Field({:?}, {field:?})", file.name()),
            Self::Raster(raster) => write!(f, "Raster({:?})", raster.document().name()),
            Self::Function(_) => f.write_str("Function"),
        }
    }
}

/// Where heights come from.
#[derive(Debug)]
pub enum Elevation {
    /// Bilinear between the centres of its cells.
    Raster(Raster),
    /// Linear between its points.
    Soundings(Document),
}

impl MeshPlan {
    /// The files that it has beside the input and the walls.
    pub fn documents(&self) -> impl Iterator<Item = &Document> {
        self.files().map(|file| file.0)
    }

    /// Each file that it has beside the input, what that holds, and whether it is of no use unless it meets the mesh.
    pub(super) fn files(&self) -> impl Iterator<Item = (&Document, &'static str, bool)> {
        let sizes = self.sizes.iter().filter_map(|source| match source {
            SizeSource::At(file, _) => Some((&**file, "sizes", false)),
            SizeSource::Raster(raster) => Some((raster.document(), "sizes", true)),
            _ => None,
        });
        let heights = self.elevations.iter().map(|it| (it.document(), "heights", true));
        sizes.chain(heights).chain(self.open.iter().map(|it| (it, "open boundaries", false)))
    }
}

impl Elevation {
    /// What the file is called, and says of itself.
    pub fn document(&self) -> &Document {
        match self {
            Self::Raster(raster) => raster.document(),
            Self::Soundings(document) => document,
        }
    }
}
