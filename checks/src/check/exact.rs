//! The definitions, in big integers.

use super::{Edge, rational};
use num_bigint::BigInt;
use num_traits::{Float, Signed, Zero};

pub(super) struct Exact {
    pub(super) floats: Vec<[f64; 2]>,
    /// The coordinates, all divided by one power of two.
    whole: Vec<[BigInt; 2]>,
    squared: Vec<Vec<BigInt>>,
    sides: Vec<i8>,
}

fn sign(value: &BigInt) -> i8 {
    i8::from(value.is_positive()) - i8::from(value.is_negative())
}

impl Exact {
    pub(super) fn new(floats: &[[f64; 2]]) -> Self {
        let parts = |c: f64| {
            let (mantissa, exponent, sign) = c.integer_decode();
            let zeros = mantissa.trailing_zeros();
            (c != 0.0).then(|| {
                (BigInt::from(mantissa >> zeros) * sign, i32::from(exponent) + zeros as i32)
            })
        };
        let exponent =
            floats.iter().flatten().filter_map(|&c| parts(c)).map(|part| part.1).min().unwrap_or(0);
        let scaled =
            |c| parts(c).map(|(mantissa, own)| mantissa << (own - exponent)).unwrap_or_default();
        let whole: Vec<_> = floats.iter().map(|point| point.map(scaled)).collect();
        let from = |p: &[BigInt; 2]| {
            whole.iter().map(|q| (&p[0] - &q[0]).pow(2) + (&p[1] - &q[1]).pow(2)).collect()
        };
        let (squared, n) = (whole.iter().map(from).collect(), floats.len());
        let mut exact = Self { floats: floats.to_vec(), whole, squared, sides: vec![0; n * n * n] };
        for (a, b, c) in
            (0..n).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| (a, b, c))))
        {
            let side = sign(&exact.area(a, b, c));
            for (p, q, r) in [(a, b, c), (b, c, a), (c, a, b)] {
                (exact.sides[(p * n + q) * n + r], exact.sides[(q * n + p) * n + r]) =
                    (side, -side);
            }
        }
        exact
    }

    /// Twice the signed area.
    pub(super) fn area(&self, a: usize, b: usize, c: usize) -> BigInt {
        let [a, b, c] = [a, b, c].map(|i| &self.whole[i]);
        (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
    }

    /// 1 if `c` is left of the line from `a` to `b`, −1 if right, and 0 if on it.
    pub(super) fn side(&self, a: usize, b: usize, c: usize) -> i8 {
        self.sides[(a * self.floats.len() + b) * self.floats.len() + c]
    }

    /// Sorts by x, then y.
    pub(super) fn place(&self, point: usize) -> &[BigInt; 2] {
        &self.whole[point]
    }

    /// Sorts by length, lesser end, greater end.
    pub(super) fn weight(&self, [a, b]: Edge) -> impl Ord {
        (&self.squared[a][b], self.place(a).min(self.place(b)), self.place(a).max(self.place(b)))
    }

    pub(super) fn is_between(&self, [a, b]: Edge, p: usize) -> bool {
        let [a_at, b_at, p_at] = [a, b, p].map(|i| self.place(i));
        self.side(a, b, p) == 0 && a_at.min(b_at) < p_at && p_at < a_at.max(b_at)
    }

    pub(super) fn cross(&self, [a, b]: Edge, [c, d]: Edge) -> bool {
        self.side(a, b, c) * self.side(a, b, d) < 0 && self.side(c, d, a) * self.side(c, d, b) < 0
    }

    /// Where two segments cross, correctly rounded, or 0 where that is below the least coordinate.
    pub(super) fn crossing(&self, [a, b]: Edge, [c, d]: Edge) -> [f64; 2] {
        let at = |point: usize| rational::place(self.floats[point]);
        let [to_a, to_b] = [a, b].map(|end| rational::area(&[c, d, end].map(at)));
        [0, 1].map(|axis| {
            let weighted = &to_a * &at(b)[axis] - &to_b * &at(a)[axis];
            let rounded = rational::rounded(&(weighted / (&to_a - &to_b)));
            if rounded.abs() < 2_f64.powi(-142) { 0.0 } else { rounded }
        })
    }

    /// Positive if `d` is strictly inside the circle through the counter-clockwise `a`, `b`, `c`.
    pub(super) fn circle(&self, [a, b, c]: [usize; 3], d: usize) -> i8 {
        let term = |p: usize, q, r| &self.squared[d][p] * self.area(d, q, r);
        sign(&(term(a, b, c) + term(b, c, a) + term(c, a, b)))
    }

    /// The closed disk at β = 1, and the open lune above.
    pub(super) fn in_region(&self, [u, v]: Edge, p: usize, beta: f64) -> bool {
        let (uv, up, vp) = (&self.squared[u][v], &self.squared[u][p], &self.squared[v][p]);
        if p == u || p == v || up >= uv || vp >= uv {
            return false;
        }
        // By the law of cosines, 2 (p − u)·(v − u) = up + uv − vp, and 2 (u − p)·(v − p) = up + vp − uv.
        if beta == 1.0 {
            return up + vp <= *uv;
        }
        let (mantissa, exponent, _) = beta.integer_decode();
        let holds =
            |near: &BigInt, far: &BigInt| near << (1 - exponent) < (near + uv - far) * mantissa;
        holds(up, vp) && holds(vp, up)
    }

    pub(super) fn coincide(&self, a: usize, b: usize) -> bool {
        self.squared[a][b].is_zero()
    }
}
