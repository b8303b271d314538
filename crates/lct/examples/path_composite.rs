//! Library Checker's "Dynamic Tree Vertex Set Path Composite", on standard input.
//!
//! A value `a b` is the function x ↦ ax + b, and `1 p a b` sets that of p. `2 u v x` prints x put
//! through the functions of the path, u's first, modulo 998244353.

mod judge;

use judge::{Input, Problem, Result};
use lct::{Monoid, NodeForest};

const MODULUS: u64 = 998_244_353;

/// Functions, one after another. The order matters, and the forest keeps it.
struct Composite;

impl Monoid for Composite {
    type Value = [u64; 2];

    fn identity() -> [u64; 2] {
        [1, 0]
    }

    fn combine(&[a, b]: &[u64; 2], &[c, d]: &[u64; 2]) -> [u64; 2] {
        [c * a % MODULUS, (c * b + d) % MODULUS]
    }
}

impl Problem for Composite {
    type Monoid = Self;

    fn value(input: &mut Input<'_>) -> Result<[u64; 2]> {
        Ok([input.number()? % MODULUS, input.number()? % MODULUS])
    }

    fn change(forest: &mut NodeForest<Self>, input: &mut Input<'_>) -> Result<()> {
        forest.set(input.node()?, Self::value(input)?)?;
        Ok(())
    }

    fn ask(forest: &mut NodeForest<Self>, input: &mut Input<'_>) -> Result<u64> {
        let [a, b] = forest.fold(input.node()?, input.node()?)?;
        Ok((a * (input.number()? % MODULUS) + b) % MODULUS)
    }
}

fn main() -> std::process::ExitCode {
    Composite::run()
}

#[test]
fn functions_apply_from_the_first_end() {
    let input =
        "3 5  2 1 3 0 1 5  0 1 1 2  2 0 2 10  2 2 0 10  1 1 998244352 0  0 1 2 2 0  2 2 1 10";
    assert_eq!(Composite::solve(input).unwrap(), "68\n91\n998244322\n");
}
