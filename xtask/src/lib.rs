//! What the tasks share.

pub mod shell;
