//! Points and polygons in exact fractions.

use num_traits::Signed;

/// With `num-rational`, two thirds of the whole check would go on reducing fractions.
pub(super) type Number = dashu_ratio::RBig;
pub(super) type Place = [Number; 2];

pub(super) fn number(value: f64) -> Number {
    Number::try_from(value).expect("the value is finite")
}

pub(super) fn place(point: impl Into<[f64; 2]>) -> Place {
    point.into().map(number)
}

pub(super) fn rounded(value: &Number) -> f64 {
    value.to_f64().value()
}

pub(super) fn sum(terms: impl IntoIterator<Item = Number>) -> Number {
    terms.into_iter().fold(Number::ZERO, |sum, term| sum + term)
}

pub(super) fn sides<T>(ring: &[T]) -> impl Iterator<Item = (&T, &T)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// Positive if the ring is counter-clockwise.
pub(super) fn area(ring: &[Place]) -> Number {
    sum(sides(ring).map(|(a, b)| &a[0] * &b[1] - &a[1] * &b[0])) / number(2.0)
}

pub(super) fn squared_distance(a: &Place, b: &Place) -> Number {
    (&a[0] - &b[0]).pow(2) + (&a[1] - &b[1]).pow(2)
}

/// Whether a ray to the right of `p` crosses a segment, counting its upper end and not its lower.
pub(super) fn is_crossed_from(p: &Place, [a, b]: [&Place; 2]) -> bool {
    let [low, high] = if a[1] < b[1] { [a, b] } else { [b, a] };
    low[1] < p[1] && p[1] <= high[1] && area(&[low, high, p].map(Place::clone)).is_positive()
}

/// The part of a convex polygon that is no further from `site` than from `other`.
pub(super) fn clip(polygon: &[Place], site: &Place, other: &Place) -> Vec<Place> {
    let lead = |p: &Place| squared_distance(p, other) - squared_distance(p, site);
    let (leads, mut kept) = (Vec::from_iter(polygon.iter().map(lead)), Vec::new());
    for ((a, b), (at_a, at_b)) in sides(polygon).zip(sides(&leads)) {
        kept.extend((!at_a.is_negative()).then(|| a.clone()));
        if !at_a.is_zero() && !at_b.is_zero() && at_a.is_negative() != at_b.is_negative() {
            let share = at_a / (at_a - at_b);
            kept.push([0, 1].map(|axis| &a[axis] + &share * (&b[axis] - &a[axis])));
        }
    }
    kept
}

/// The checks rest on this rounding, so it is first compared with the processor's own division.
pub(super) fn check_rounding() -> anyhow::Result<()> {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let [a, b] = [0, 1].map(|_| (rng.f64() - 0.5) * 2_f64.powi(rng.i32(-400..400)));
        super::same!(rounded(&(number(a) / number(b))), a / b, "{a} / {b}");
    }
    Ok(())
}
