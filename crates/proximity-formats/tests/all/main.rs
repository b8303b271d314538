//! The crate's tests, as one program, so that they are linked once.

mod containers;
mod modellers;
#[cfg(feature = "geotiff")]
mod rasters;
mod reading;
