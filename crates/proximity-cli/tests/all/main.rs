//! The crate's tests, as one program, so that they are linked once.

mod command;
#[cfg(target_os = "linux")]
mod memory;
mod meshing;
mod output;
mod packing;
mod terrain;
