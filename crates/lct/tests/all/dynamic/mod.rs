//! Compares `NodeForest` and `EdgeForest` with an array of parents.

mod cases;
mod numbers;
mod plain;
mod replay;

use lct::{Add, Min, Monoid, OnEdges, OnNodes, Sum, Update};
use replay::{Step, Subject, Sums, replay, without_sums};

/// Sequences of bytes, which commute only if they must.
struct Spelling;

impl Monoid for Spelling {
    type Value = Vec<u8>;

    fn identity() -> Vec<u8> {
        Vec::new()
    }

    fn combine(first: &Vec<u8>, second: &Vec<u8>) -> Vec<u8> {
        [&first[..], second].concat()
    }
}

/// x ↦ ax + b, so updates do not commute either.
#[derive(Clone)]
struct Affine([u8; 2]);

impl Affine {
    fn at(&self, x: u8) -> u8 {
        x.wrapping_mul(self.0[0]).wrapping_add(self.0[1])
    }
}

impl Update<Spelling> for Affine {
    fn apply(&self, fold: &Vec<u8>, count: usize) -> Vec<u8> {
        assert!(count > 0 && count == fold.len());
        fold.iter().map(|&x| self.at(x)).collect()
    }

    fn then(&self, later: &Self) -> Self {
        Self([self.0[0].wrapping_mul(later.0[0]), later.at(self.0[1])])
    }
}

fn spelling<P: Subject>(steps: Vec<Step>) {
    replay::<P, Spelling, _>(&steps, |x| vec![x], |x| Affine([x | 1, x / 2]), without_sums);
}

fn minimum<P: Subject>(steps: Vec<Step>) {
    replay::<P, Min<i32>, _>(&steps, i32::from, |x| Add(i32::from(x) - 128), without_sums);
}

fn sum<P: Subject>(steps: Vec<Step>) {
    let sums: Sums<P, Sum<u16>, Add<u16>> =
        |forest, a, b| Some([forest.subtree_sum(a), forest.side_sum(a, b)]);
    replay(&steps, u16::from, |x| Add(u16::from(x) * 77), sums);
}

fn check(property: fn(Vec<Step>)) {
    quickcheck::QuickCheck::new()
        .rng(quickcheck::Gen::from_size_and_seed(1500, 1))
        .tests(150)
        .quickcheck(property);
}

#[test]
fn nodes_fold_in_order() {
    check(spelling::<OnNodes>);
}

#[test]
fn edges_fold_in_order() {
    check(spelling::<OnEdges>);
}

#[test]
fn minima_follow_additions() {
    check(minimum::<OnNodes>);
    check(minimum::<OnEdges>);
}

#[test]
fn subtrees_sum_among_updates_and_rerooting() {
    check(sum::<OnNodes>);
    check(sum::<OnEdges>);
}
