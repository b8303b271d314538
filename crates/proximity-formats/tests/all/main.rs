//! The crate's tests, as one program, so that they are linked once.

mod containers;
mod modellers;
mod reading;
