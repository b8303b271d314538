//! How documents are to be taken as a plane graph.

use crate::Format;
use barrier_graphs::Stay;
use cdt_core::Crossings;
use proximity_constraints::MAX_EDGES;
use std::fmt;

/// The two coordinates that are taken as the plane. The third is the height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Plane {
    /// z is up.
    #[default]
    Xy,
    /// y is up.
    Xz,
    /// x is up.
    Yz,
}

impl Plane {
    /// The axes of the plane, then that of the height.
    pub(crate) fn axes(self) -> [usize; 3] {
        match self {
            Self::Xy => [0, 1, 2],
            Self::Xz => [0, 2, 1],
            Self::Yz => [1, 2, 0],
        }
    }

    /// The plane to [`restore`](Self::restore) from. Only formats of solids get the file's own axes.
    pub(crate) fn in_format(self, format: Format) -> Self {
        match format {
            Format::Obj | Format::Off | Format::Ply | Format::Gmsh => self,
            _ => Self::Xy,
        }
    }

    /// A counter-clockwise triangle, wound so that it faces up. In xz it would face down.
    pub(crate) fn facing_up(self, [a, b, c]: [usize; 3]) -> [usize; 3] {
        if self == Self::Xz { [a, c, b] } else { [a, b, c] }
    }

    /// Takes points of the plane and their heights back to a file's x and y, and its z.
    pub(crate) fn restore(self, points: &mut [[f64; 2]], heights: &mut [f64]) {
        for (point, height) in points.iter_mut().zip(heights) {
            let (mut position, values) = ([0.0; 3], [point[0], point[1], *height]);
            self.axes().into_iter().zip(values).for_each(|(axis, value)| position[axis] = value);
            (*point, *height) = ([position[0], position[1]], position[2]);
        }
    }
}

impl fmt::Display for Plane {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.axes()[..2].iter().try_for_each(|&axis| f.write_str(["x", "y", "z"][axis]))
    }
}

/// Choices for [`PlaneGraph::new`](crate::PlaneGraph::new).
#[derive(Clone, Debug)]
pub struct GraphOptions {
    pub(crate) plane: Plane,
    pub(crate) crossings: Crossings,
    pub(crate) max_edges: usize,
    pub(crate) is_projected: bool,
    pub(crate) snap: Option<f64>,
    pub(crate) is_for_mesh: bool,
    pub(crate) is_for_conversion: bool,
    pub(crate) stay: Option<Stay>,
    pub(crate) max_move: f64,
    pub(crate) clearance: f64,
    /// Whether the graph only numbers and names the points, since paths are found on a ground of their own.
    pub(crate) is_for_names: bool,
}

/// The xy plane, crossings split, and at most [`MAX_EDGES`] in an answer.
impl Default for GraphOptions {
    fn default() -> Self {
        Self {
            plane: Plane::Xy,
            crossings: Crossings::Split,
            max_edges: MAX_EDGES,
            is_projected: false,
            snap: None,
            is_for_mesh: false,
            is_for_conversion: false,
            stay: None,
            max_move: 0.0,
            clearance: 0.0,
            is_for_names: false,
        }
    }
}

impl GraphOptions {
    /// Sets the plane.
    #[must_use]
    pub fn plane(self, plane: Plane) -> Self {
        Self { plane, ..self }
    }

    /// Sets what happens to edges that cross.
    #[must_use]
    pub fn crossings(self, crossings: Crossings) -> Self {
        Self { crossings, ..self }
    }

    /// Sets the most edges that an answer may have.
    #[must_use]
    pub fn max_edges(self, max_edges: usize) -> Self {
        Self { max_edges, ..self }
    }

    /// Sets whether x and y are longitude and latitude. Edges are then chosen in a stereographic plane
    /// about the data's centre, and lengths and areas are metric ones on WGS 84.
    #[must_use]
    pub fn project(self, is_projected: bool) -> Self {
        Self { is_projected, ..self }
    }

    /// Sets a tolerance to which all the files are first snapped, as `cdt-snap` does; in metres, with a projection.
    /// A point that merges goes by the number of the one that stays. Among barriers, only those are snapped.
    #[must_use]
    pub fn snap(self, snap: Option<f64>) -> Self {
        Self { snap, ..self }
    }

    /// Sets the side of the barriers' polygons that paths keep to. With a projection, they are then found on the sphere.
    #[must_use]
    pub fn stay(self, stay: Option<Stay>) -> Self {
        Self { stay, ..self }
    }

    /// Sets how far a site may be moved from the wrong side of the barriers. A rounding is always allowed.
    #[must_use]
    pub fn max_move(self, max_move: f64) -> Self {
        Self { max_move, ..self }
    }

    /// Sets how far paths keep from the barriers. With a projection, they are then found on the sphere.
    #[must_use]
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// Sets whether the graph is built as [`PlaneGraph::mesh`](crate::PlaneGraph::mesh) needs it, with
    /// the gaps in rings closed. Otherwise a mesh of untidy input may take a second triangulation.
    #[must_use]
    pub fn for_mesh(self, is_for_mesh: bool) -> Self {
        Self { is_for_mesh, ..self }
    }

    /// Sets whether the graph will only be converted. A grid that folds over on the flat map, but not on
    /// the globe, then keeps its edges whole.
    #[doc(hidden)]
    #[must_use]
    pub fn for_conversion(self, is_for_conversion: bool) -> Self {
        Self { is_for_conversion, ..self }
    }
}
