#![doc = include_str!("../README.md")]

mod frame;
mod layer;
mod markup;
mod page;
mod picture;

pub use layer::Layer;
pub use page::{Page, Route};
pub use picture::Picture;
