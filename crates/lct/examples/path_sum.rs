//! Library Checker's "Dynamic Tree Vertex Add Path Sum", on standard input.
//!
//! `1 p x` adds x to the value of p. `2 u v` prints the sum from u to v, both included.

mod library_checker;

use lct::{NodeForest, Sum};
use library_checker::{Input, Problem, Result};

struct PathSum;

impl Problem for PathSum {
    type Monoid = Sum<u64>;

    fn value(input: &mut Input<'_>) -> Result<u64> {
        input.number()
    }

    fn change(forest: &mut NodeForest<Sum<u64>>, input: &mut Input<'_>) -> Result<()> {
        let node = input.node()?;
        let value = forest.get(node)?.checked_add(input.number()?).ok_or("a value is too large")?;
        forest.set(node, value)?;
        Ok(())
    }

    fn ask(forest: &mut NodeForest<Sum<u64>>, input: &mut Input<'_>) -> Result<u64> {
        Ok(forest.fold(input.node()?, input.node()?)?)
    }
}

fn main() -> std::process::ExitCode {
    PathSum::run()
}

#[test]
fn sums_follow_the_changes() {
    let input = "4 5  1 20 300 4000  0 1 1 2 1 3  2 0 3  1 1 5  0 1 3 3 2  2 3 0  2 2 2";
    assert_eq!(PathSum::solve(input).unwrap(), "4021\n4326\n300\n");
}

#[test]
fn bad_input_is_named() {
    for (input, cause) in [
        ("2 1  5 5  0 1", "ends too soon"),
        ("2 0  5 -5  0 1", "\"-5\" is not a whole number"),
        ("2 0  5 5  0 9999999999", "no node 9999999999"),
        ("3 0  5 5 5  0 1 1 0", "cycle"),
        ("2 1  5 5  0 1  3 0 0", "no query 3"),
        ("2 0  5 5  0 1  2 0 1", "follows the last query"),
    ] {
        let message = PathSum::solve(input).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
