//! Library Checker's "Dynamic Tree Vertex Add Subtree Sum", on standard input.
//!
//! `1 p x` adds x to the value of p. `2 v p` prints the sum on v's side of the edge vp.

mod library_checker;

use lct::{NodeForest, Sum};
use library_checker::{Input, Problem, Result};

struct SubtreeSum;

impl Problem for SubtreeSum {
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
        Ok(forest.side_sum(input.node()?, input.node()?)?)
    }
}

fn main() -> std::process::ExitCode {
    SubtreeSum::run()
}

#[test]
fn sums_follow_the_changes() {
    let input = "4 5  1 20 300 4000  0 1 1 2 1 3  2 1 2  1 1 5  0 1 3 3 2  2 1 2  2 2 1";
    assert_eq!(SubtreeSum::solve(input).unwrap(), "4021\n26\n4300\n");
}
