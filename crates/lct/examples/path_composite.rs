//! Library Checker's "Dynamic Tree Vertex Set Path Composite", on standard input.
//!
//! A value `a b` is the function x ↦ ax + b, and `1 p a b` sets that of p. `2 u v x` prints x put
//! through the functions of the path, u's first, modulo 998244353.

mod library_checker;

use lct::{Monoid, NodeForest};
use library_checker::{Input, Problem, Result};

const MODULUS: u64 = 998_244_353;

fn affine([a, b]: [u32; 2], x: u64) -> u32 {
    ((u64::from(a) * x + u64::from(b)) % MODULUS) as u32
}

/// Functions, one after another. The order matters, and the forest keeps it.
struct Composite;

impl Monoid for Composite {
    type Value = [u32; 2];

    fn identity() -> [u32; 2] {
        [1, 0]
    }

    fn combine(&[a, b]: &[u32; 2], &[c, d]: &[u32; 2]) -> [u32; 2] {
        [affine([c, 0], a.into()), affine([c, d], b.into())]
    }
}

impl Problem for Composite {
    type Monoid = Self;

    fn value(input: &mut Input<'_>) -> Result<[u32; 2]> {
        Ok([input.number()?, input.number()?].map(|number| (number % MODULUS) as u32))
    }

    fn change(forest: &mut NodeForest<Self>, input: &mut Input<'_>) -> Result<()> {
        forest.set(input.node()?, Self::value(input)?)?;
        Ok(())
    }

    fn ask(forest: &mut NodeForest<Self>, input: &mut Input<'_>) -> Result<u64> {
        let function = forest.fold(input.node()?, input.node()?)?;
        Ok(affine(function, input.number()? % MODULUS).into())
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
