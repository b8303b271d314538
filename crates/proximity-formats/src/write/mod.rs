//! Writers: of a model as it stands, and of lists whose rows the caller makes.
//!
//! Rows are asked for by number, from several threads, and written in order.

mod features;
mod gal;
#[cfg(feature = "geopackage")]
mod geopackage;
mod model;
mod modellers;
mod report;
mod solids;
mod table;
mod text;
mod triangle;
mod value;

pub use features::{Feature, Finished, write_features, write_some_features};
pub use gal::{write_gal, write_gal_with_findings};
#[cfg(feature = "geopackage")]
pub use geopackage::GeoPackage;
pub use model::{ModelWriter, write_model};
pub use table::{
    write_matrix, write_matrix_head, write_matrix_rows, write_pairs, write_rows, write_table,
};
pub use value::Value;
