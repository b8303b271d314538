//! The predicates against big integers, on input that is a tie or within a few ulps of one.

use cdt_core::Point;
use cdt_core::predicates::*;
use fastrand::Rng;
use num_bigint::BigInt as Exact;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// In units of 2⁻²⁰⁰, of which every coordinate in range is a multiple.
fn exact(value: f64) -> Exact {
    Exact::from_f64(value * 2_f64.powi(200)).unwrap()
}

fn vector([from, to]: [Point; 2]) -> [Exact; 2] {
    [exact(to.x) - exact(from.x), exact(to.y) - exact(from.y)]
}

fn dot(first: [Point; 2], second: [Point; 2]) -> Exact {
    let ([a, b], [c, d]) = (vector(first), vector(second));
    a * c + b * d
}

fn cross(first: [Point; 2], second: [Point; 2]) -> Exact {
    let ([a, b], [c, d]) = (vector(first), vector(second));
    a * d - b * c
}

/// Four points of a small lattice or of one circle, scaled, turned, moved and nudged.
fn quadruple(rng: &mut Rng) -> [Point; 4] {
    let (on_circle, is_uneven) = (rng.bool(), rng.u8(..4) == 0);
    let scale = [1.0, 1.0, 0.1, 5e7, 3e8, 1e9 + 1.0, 1e-15, 1e50, rng.f64() + 0.5][rng.usize(..9)];
    let (sin, cos) = if rng.bool() { rng.f64().sin_cos() } else { (0.0, 1.0) };
    let shift = [0.0, 0.0, 1.0 / 3.0, 1e3][rng.usize(..4)];
    let (ulps, steps) = ([0, 0, 2, 20][rng.usize(..4)], i32::from(rng.u8(..4) == 0 && scale > 9.0));
    [(); 4].map(|()| {
        let [x, y] = match on_circle {
            true => {
                [[0, 5], [3, 4], [4, 3], [5, 0]][rng.usize(..4)].map(|c| [c, -c][rng.usize(..2)])
            }
            false => [(); 2].map(|()| rng.i32(-2..=2)),
        }
        .map(f64::from);
        // On a circle through the origin, at distances of every order of magnitude.
        let t = (rng.f64() - 0.5) * 2_f64.powi(rng.i32(-20..4));
        let [x, y] = if is_uneven { [t * t, t].map(|c| c / (1.0 + t * t)) } else { [x, y] };
        Point::from([x * cos - y * sin, x * sin + y * cos].map(|c| {
            let c = (c + shift) * scale + f64::from(rng.i32(-steps..=steps));
            if c == 0.0 { 0.0 } else { f64::from_bits(c.to_bits() + rng.u64(..=ulps)) }
        }))
    })
}

/// `property` says whether its case was a tie, and some must be.
#[track_caller]
fn check(property: impl Fn([Point; 4]) -> bool) {
    let rng = &mut Rng::with_seed(1);
    let ties = (0..20_000).filter(|_| property(quadruple(rng))).count();
    assert!((200..15_000).contains(&ties), "{ties} ties");
}

#[test]
fn sides() {
    check(|[a, b, p, _]| {
        let expected = match cross([a, b], [a, p]).cmp(&Exact::zero()) {
            Ordering::Greater => Side::Left,
            Ordering::Equal => Side::On,
            Ordering::Less => Side::Right,
        };
        assert_eq!(side(a, b, p), expected, "{a} {b} {p}");
        expected == Side::On
    });
}

/// Compares the circle test with the determinant, and says whether that is 0.
fn is_on_circle([a, b, c, p]: [Point; 4]) -> bool {
    if !cross([a, b], [a, c]).is_positive() || [a, b, c].contains(&p) {
        return false;
    }
    // The determinant is linear in each point's lifted height.
    let weights = [
        (a, cross([p, b], [p, c])),
        (b, cross([p, c], [p, a])),
        (c, cross([p, a], [p, b])),
        (p, -cross([a, b], [a, c])),
    ];
    let inside: Exact = weights.iter().map(|(q, weight)| dot([p, *q], [p, *q]) * weight).sum();
    let greatest = weights.iter().max_by(|v, w| v.0.partial_cmp(&w.0).unwrap()).unwrap();
    let expected = if inside.is_zero() { &greatest.1 } else { &inside }.is_positive();
    assert_eq!(in_circle(a, b, c, p), expected, "{a} {b} {c} {p}");
    inside.is_zero()
}

#[test]
fn circles_with_the_greatest_point_moved_out() {
    check(is_on_circle);
}

#[test]
fn circles_through_the_rounded_centres_of_cells() {
    let rng = &mut Rng::with_seed(1);
    let ties = (0..20_000).filter(|_| {
        // The differences have from 20 to 50 bits, so some fit the integer test and some do not.
        let (step, start) = ((1.0 + rng.f64()) * 2_f64.powi(rng.i32(-34..-4)), [-1.3, 1.1]);
        let mut cell =
            || [[1, 8], [4, 7], [7, 4], [8, 1]][rng.usize(..4)].map(|c| [c, -c][rng.usize(..2)]);
        let centre =
            |cell: [i32; 2]| [0, 1].map(|at| start[at] + step * f64::from(cell[at])).into();
        is_on_circle([cell(), cell(), cell(), cell()].map(centre))
    });
    assert!(ties.count() > 200);
}

#[test]
fn integers_that_miss_a_large_circle_by_a_hair_are_no_tie() {
    let r = 100_000_000;
    let (mut corners, mut probes) = ([[r, 1], [-1, r], [-r, -1]], [[0, -r], [2, -r]]);
    for _ in 0..4 {
        let [a, b, c] = corners.map(Point::from);
        assert_eq!(probes.map(|p| in_circle(a, b, c, p.into())), [true, false]);
        (corners, probes) = (corners.map(|[x, y]| [-y, x]), probes.map(|[x, y]| [-y, x]));
    }
}

#[test]
fn lengths_and_the_order_of_edges() {
    check(|[a, b, c, d]| {
        let expected = dot([a, b], [a, b]).cmp(&dot([c, d], [c, d]));
        assert_eq!(compare_lengths([a, b], [c, d]), expected, "{a} {b} {c} {d}");
        let [first, second] = [[a, b], [c, d]].map(|[p, q]| if q < p { (q, p) } else { (p, q) });
        assert_eq!(
            compare_edges([a, b], [c, d]),
            expected.then(first.partial_cmp(&second).unwrap())
        );
        expected.is_eq()
    });
}

#[test]
fn distances_to_a_line_and_the_order_of_witnesses() {
    check(|[a, b, p, q]| {
        let expected = cross([a, b], [a, p]).abs().cmp(&cross([a, b], [a, q]).abs());
        assert_eq!(compare_distances_to_line([a, b], p, q), expected, "{a} {b} {p} {q}");
        assert_eq!(compare_witnesses([a, b], p, q), expected.then(p.partial_cmp(&q).unwrap()));
        expected.is_eq()
    });
}

#[test]
fn disks_are_closed() {
    check(|[u, v, p, _]| {
        assert_eq!(in_disk(u, v, p), !dot([p, u], [p, v]).is_positive(), "{u} {v} {p}");
        dot([p, u], [p, v]).is_zero()
    });
}

#[test]
fn lunes_are_open_and_begin_just_above_their_threshold() {
    check(|[u, v, p, _]| {
        let terms =
            [[u, v], [v, u]].map(|[u, v]| (dot([u, p], [u, p]) * exact(1.0), dot([u, p], [u, v])));
        let holds = |beta| terms.iter().all(|(square, along)| *square < exact(beta) * along);
        let threshold = lune_threshold(u, v, p);
        assert!((1.0..=2.0).contains(&threshold));
        for beta in [1.0, 1.25, 2.0, threshold, threshold.next_up().min(2.0)] {
            assert_eq!(in_lune(u, v, p, beta), holds(beta), "{u} {v} {p} {beta}");
            assert!(beta == 1.0 || holds(beta) == (beta > threshold), "{u} {v} {p} {beta}");
        }
        threshold > 1.0 && terms.iter().any(|(square, along)| *square == exact(threshold) * along)
    });
}

#[test]
fn a_threshold_is_exact_close_to_an_end_of_a_long_edge() {
    let (tiny, far) = (-7.174648137343064e-43, [-9.903520314283043e26, -4.9517601571415214e26]);
    assert_eq!(lune_threshold([tiny, -2.0].into(), far.into(), [-1.0, tiny].into()), 1.25);

    let (mut rng, mut within) = (Rng::with_seed(1), 0);
    for _ in 0..2000 {
        // But for the nudge of `u`, the way to `p` is square to the edge.
        let [x, y] = [0, 1].map(|_| f64::from(rng.i32(1..9)));
        let length = 2_f64.powi(rng.i32(20..120));
        let u = Point::new(-(0.5 + rng.f64()) * (x * x + y * y) / (x * length), 0.0);
        let (v, p) = (Point::new(x * length, y * length), Point::new(-y, x));
        let threshold = lune_threshold(u, v, p);
        if 1.0 < threshold && threshold < 2.0 {
            within += 1;
            assert!(
                !in_lune(u, v, p, threshold) && in_lune(u, v, p, threshold.next_up()),
                "{u} {v} {p}"
            );
        }
    }
    assert!(within > 500, "{within}");
}

#[test]
fn intersections_are_rounded_to_the_nearest() {
    check(|[a, b, c, d]| {
        let scale = cross([a, b], [c, d]);
        let expected = (!scale.is_zero()).then(|| {
            let (along, [x, y]) = (cross([a, c], [c, d]), vector([a, b]));
            Point::from([(a.x, x), (a.y, y)].map(|(start, step)| {
                let value = BigRational::new_raw(
                    exact(start) * &scale + step * &along,
                    exact(1.0) * &scale,
                );
                Some(value.to_f64().unwrap())
                    .filter(|c| c.abs() >= Point::MIN_MAGNITUDE)
                    .unwrap_or(0.0)
            }))
        });
        assert_eq!(line_intersection([a, b], [c, d]), expected, "{a} {b} {c} {d}");
        expected.is_none()
    });
}

#[test]
fn an_intersection_midway_goes_to_the_even_float_and_a_tiny_one_to_zero() {
    let midway = |low: f64, high: f64| {
        let axis = [Point::new(0.0, 0.0), Point::new(1.0, 0.0)];
        line_intersection([Point::new(low, -1.0), Point::new(high, 1.0)], axis).unwrap().x
    };
    let (odd, least) = (1.0_f64.next_up(), Point::MIN_MAGNITUDE);
    assert_eq!([midway(1.0, odd), midway(odd, odd.next_up())], [1.0, odd.next_up()]);
    assert_eq!([0.0, 1.5, 2.0].map(|times| midway(0.0, times * least)), [0.0, 0.0, least]);
}
