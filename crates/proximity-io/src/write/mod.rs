//! The last step of a job: turning its result into what the writer of each format takes.

mod answer;
mod barriers;
mod gal;
mod mesh;
mod output;
mod terrain;

pub use gal::neighbours_by_place;
pub use output::Writable;
