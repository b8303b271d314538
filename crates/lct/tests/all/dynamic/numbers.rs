//! The ready-made monoids and updates.

use lct::{Add, Assign, EdgeForest, Group, Max, Min, Monoid, NodeId, Sum, Update, Xor};
use std::fmt::Debug;

fn fold<M: Monoid>(values: impl IntoIterator<Item = M::Value>) -> M::Value {
    values.into_iter().fold(M::identity(), |a, b| M::combine(&a, &b))
}

/// Updating a fold is folding the updated values, whose effect on one is `each`.
fn assert_lawful<M: Monoid<Value: Copy + PartialEq + Debug>>(
    values: [M::Value; 4],
    [first, second]: [impl Update<M>; 2],
    each: impl Fn(M::Value) -> M::Value,
) {
    for count in 1..=4 {
        let values = values[..count].iter().copied();
        let updated = first.then(&second).apply(&fold::<M>(values.clone()), count);
        assert_eq!(updated, fold::<M>(values.map(&each)));
    }
}

#[test]
fn updates_distribute_over_folds() {
    let (bytes, floats) = ([200u8, 90, 250, 7], [1.5, -8.0, 4.25, 0.0]);
    let less_five = [Add(2), Add(7u8.wrapping_neg())];
    assert_lawful::<Sum<u8>>(bytes, less_five, |x| x - 5);
    assert_lawful::<Min<u8>>(bytes, less_five, |x| x - 5);
    assert_lawful::<Max<u8>>(bytes, less_five, |x| x - 5);
    assert_lawful::<Sum<u8>>(bytes, [1, 99].map(Assign), |_| 99);
    assert_lawful::<Xor<u8>>(bytes, [1, 99].map(Assign), |_| 99);
    assert_lawful::<Min<u8>>(bytes, [1, 99].map(Assign), |_| 99);
    assert_lawful::<Max<f64>>(floats, [1.0, 0.5].map(Assign), |_| 0.5);
    assert_lawful::<Sum<f64>>(floats, [1.0, 0.5].map(Assign), |_| 0.5);
}

#[test]
fn folds_have_their_values() {
    let values = [6, -3, 5];
    let folds = [fold::<Sum<i8>>, fold::<Min<i8>>, fold::<Max<i8>>, fold::<Xor<i8>>];
    assert_eq!(folds.map(|fold| fold(values)), [8, -3, 6, -2]);
    assert_eq!([Sum::<u8>::subtract(&1, &2), Xor::<u8>::subtract(&6, &3)], [255, 5]);
    assert_eq!([fold::<Min<f32>>([2.0, -1.0]), fold::<Max<f32>>([-2.0, -1.0])], [-1.0; 2]);
    for values in [[1.0, f64::NAN], [f64::NAN, 1.0]] {
        assert!(fold::<Min<f64>>(values).is_nan() && fold::<Max<f64>>(values).is_nan());
    }
}

#[test]
fn a_sum_that_fits_is_right_among_sums_that_do_not() {
    let parents = (0..100usize).map(|node| Some((NodeId::new(node.checked_sub(1)?), 100)));
    let mut forest = EdgeForest::<Sum<u8>>::from_parents(parents).unwrap();
    assert_eq!(forest.depth(NodeId::new(99)), Ok(99));
    assert_eq!(forest.fold(NodeId::new(40), NodeId::new(42)), Ok(200));
    assert_eq!(forest.side_sum(NodeId::new(1), NodeId::new(2)), Ok(100));
}
