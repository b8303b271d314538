//! The crate's tests, as one program, so that they are linked once.

mod properties;
mod region;
