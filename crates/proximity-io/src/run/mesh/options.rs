//! What a mesh is asked to meet, and why there may be none.

use crate::Error;
use std::fmt;

/// The bounds for [`PlaneGraph::mesh`](crate::PlaneGraph::mesh). By default there are none, and it adds no vertex.
#[derive(Clone, Copy, Debug)]
pub struct MeshOptions {
    pub(super) min_angle: Option<f64>,
    pub(super) max_area: Option<f64>,
    pub(super) max_vertices: usize,
}

impl Default for MeshOptions {
    fn default() -> Self {
        Self { min_angle: None, max_area: None, max_vertices: cdt_refine::Options::MAX_VERTICES }
    }
}

impl MeshOptions {
    /// Sets the least angle, in degrees. With this bound or the next, a file's regional areas apply.
    #[must_use]
    pub fn min_angle(self, min_angle: Option<f64>) -> Self {
        Self { min_angle, ..self }
    }

    /// Sets the greatest area of a triangle.
    #[must_use]
    pub fn max_area(self, max_area: Option<f64>) -> Self {
        Self { max_area, ..self }
    }

    /// Sets the most vertices that the mesh may have.
    #[must_use]
    pub fn max_vertices(self, max_vertices: usize) -> Self {
        Self { max_vertices, ..self }
    }
}

/// Why there is no mesh.
#[derive(Debug)]
#[non_exhaustive]
pub enum MeshError {
    /// The input has no inside, or a seed or a polygon of it is at fault.
    Input(Error),
    /// The bounds are bad, or ask too much.
    Bounds(cdt_refine::Error),
}

impl fmt::Display for MeshError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::Bounds(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for MeshError {}

impl From<Error> for MeshError {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<cdt_refine::Error> for MeshError {
    fn from(error: cdt_refine::Error) -> Self {
        Self::Bounds(error)
    }
}
