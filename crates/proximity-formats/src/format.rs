use crate::Error;
use std::fmt;
use std::path::Path;
use std::str::FromStr;

/// A file format. As text it is the usual extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Triangle's vertices.
    Node,
    /// Triangle's vertices, segments, holes and regions.
    Poly,
    /// Triangle's triangles.
    Ele,
    /// GeoJSON.
    GeoJson,
    /// TopoJSON. Read only.
    TopoJson,
    /// GeoJSON, TopoJSON or an array of points when read; GeoJSON when written.
    Json,
    /// Well-known text. Read only.
    Wkt,
    /// An ESRI Shapefile. Read only.
    Shapefile,
    /// A table of points when read, with any delimiter; of edges when written.
    Csv,
    /// A table that is read as CSV is, and written with tabs.
    Tsv,
    /// Wavefront OBJ.
    Obj,
    /// The Object File Format.
    Off,
    /// The Polygon File Format, ASCII or binary; written as ASCII.
    Ply,
    /// Two vertex numbers a line. Write only.
    Edges,
    /// GAL spatial weights. Write only.
    Gal,
    /// A picture. Write only.
    Svg,
    /// An interactive picture. Write only.
    Html,
    /// Gmsh's MSH as text, in version 2.2 or 4.1.
    Gmsh,
    /// SMS's 2DM.
    Sms,
    /// ADCIRC's `fort.14`, also called `.grd`.
    Adcirc,
    /// SCHISM's `.gr3`: the same, with quadrilaterals.
    Schism,
}

const NAMES: [(Format, &str); 21] = [
    (Format::Node, "node"),
    (Format::Poly, "poly"),
    (Format::Ele, "ele"),
    (Format::GeoJson, "geojson"),
    (Format::TopoJson, "topojson"),
    (Format::Json, "json"),
    (Format::Wkt, "wkt"),
    (Format::Shapefile, "shp"),
    (Format::Csv, "csv"),
    (Format::Tsv, "tsv"),
    (Format::Obj, "obj"),
    (Format::Off, "off"),
    (Format::Ply, "ply"),
    (Format::Edges, "edges"),
    (Format::Gal, "gal"),
    (Format::Svg, "svg"),
    (Format::Html, "html"),
    (Format::Gmsh, "msh"),
    (Format::Sms, "2dm"),
    (Format::Adcirc, "14"),
    (Format::Schism, "gr3"),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|(format, _)| format)
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The other names that the format parses from.
    pub fn aliases(self) -> &'static [&'static str] {
        match self {
            Self::Gmsh => &["gmsh"],
            Self::Adcirc => &["fort.14", "grd", "adcirc"],
            Self::Schism => &["schism"],
            _ => &[],
        }
    }

    /// The format that a path's extension stands for, in any case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// Whether the format can be read.
    pub fn is_readable(self) -> bool {
        !matches!(self, Self::Edges | Self::Gal | Self::Svg | Self::Html)
    }

    /// Whether the format is one of the modellers', which have materials and tagged boundaries.
    pub fn is_for_modellers(self) -> bool {
        matches!(self, Self::Gmsh | Self::Sms | Self::Adcirc | Self::Schism)
    }

    /// Whether the format lists vertices, and edges or faces by the numbers of those.
    pub fn is_for_meshes(self) -> bool {
        self.is_for_modellers()
            || matches!(
                self,
                Self::Obj | Self::Off | Self::Ply | Self::Poly | Self::Node | Self::Ele
            )
    }

    /// Whether the format can be written.
    pub fn is_writable(self) -> bool {
        !matches!(self, Self::TopoJson | Self::Wkt | Self::Shapefile)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.extension())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_it = |name: &str| name.eq_ignore_ascii_case(text);
        let format =
            Self::all().find(|it| is_it(it.extension()) || it.aliases().iter().copied().any(is_it));
        format.ok_or_else(|| Error::new(format_args!("{text:?} is not a known format")))
    }
}
