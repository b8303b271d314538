//! The crate's tests, as one program, so that they are linked once.

mod command;
mod output;
mod packing;
