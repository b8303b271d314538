//! The crate's tests, as one program, so that they are linked once.

mod models;
mod round_trip;
mod second_format;
