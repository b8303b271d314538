//! Runs the tests that the examples carry.

#![allow(dead_code, reason = "no test calls a `main`")]
#![allow(clippy::duplicate_mod, reason = "three examples share `library_checker`")]

#[path = "../../examples/max_flow.rs"]
mod max_flow;
#[path = "../../examples/path_composite.rs"]
mod path_composite;
#[path = "../../examples/path_sum.rs"]
mod path_sum;
#[path = "../../examples/subtree_sum.rs"]
mod subtree_sum;
