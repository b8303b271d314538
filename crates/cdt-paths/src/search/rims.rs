//! The half-planes of `witnesses`, on the unit sphere.
//!
//! Let w be a from the root and b from x, and x be c from the root. With n the way on from w, of length sin a, the
//! law of cosines is cos c = cos a cos b − x · n. Now cos a cos b is the mean of cos √u at u = a² + b² ± 2ab, and
//! that function's second derivative is at most 1/12. So (c² − a² − b²) / 2 is at least x · n − a²b² / 6.
//!
//! A right angle thus makes no witness, but one that passes it by a little does. That *sag* is treated as
//! more rounding. To bound it, a witness is used only within some reach.

type Vector = [f64; 3];

/// The longest chord from a witness to its root, or to what it rules out. No arc is then over 1.011 times its chord.
const REACH: f64 = 0.5;

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The part of a chord that is along the sphere at a point.
fn along_at(point: Vector, chord: Vector) -> Vector {
    let up = dot(chord, point);
    minus(chord, point.map(|c| up * c))
}

/// The great circle through a witness that is square to the way from the root.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    root: Vector,
    witness: Vector,
    normal: Vector,
    /// The sag for each unit of a squared chord from the witness.
    sag: f64,
}

impl Rim {
    #[inline(always)]
    pub(super) fn new(root: Vector, witness: Vector) -> Option<Self> {
        let chord = minus(witness, root);
        let (square, normal) = (dot(chord, chord), along_at(witness, chord));
        (square <= REACH * REACH).then_some(Self { root, witness, normal, sag: square / 5.0 })
    }

    /// At two points, a lower bound of (c² − a² − b²) / 2. If it is linear between them, and is positive, it holds there too.
    #[inline(always)]
    pub(super) fn depths(self, points: [Vector; 2]) -> Option<[f64; 2]> {
        let chords = points.map(|point| minus(point, self.witness));
        let square = dot(chords[0], chords[0]).max(dot(chords[1], chords[1]));
        (square <= REACH * REACH).then(|| chords.map(|it| dot(it, self.normal) - self.sag * square))
    }

    /// The x · n beyond which no point can come between the witness and the first that it rules out on any way.
    /// An arc bows beyond its ends by less than the tenth that is added.
    fn clear_depth(self, doubt: f64) -> f64 {
        1.1 * (doubt + self.sag * REACH * REACH)
    }

    /// Whether an apex is so deep.
    #[inline(always)]
    pub(super) fn is_passed_by(self, apex: Vector, doubt: f64) -> bool {
        dot(minus(apex, self.witness), self.normal) > self.clear_depth(doubt)
    }

    /// Whether the ray through an apex gets so deep within some radians of the root. A sine is over 0.95 of its angle there.
    pub(super) fn is_met_within(self, apex: Vector, radians: f64, doubt: f64) -> bool {
        let heading = along_at(self.root, minus(apex, self.root));
        let needed = dot(self.normal, self.normal) + self.clear_depth(doubt);
        0.95 * radians.min(REACH) * dot(heading, self.normal)
            > needed * dot(heading, heading).sqrt()
    }
}

/// An upper bound of the radians between two points.
pub(super) fn most_angle(a: Vector, b: Vector) -> f64 {
    1.6 * dot(minus(a, b), minus(a, b)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_depth_is_no_more_than_the_lengths_give_and_not_much_less() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let arc = |a: Vector, b: Vector| 2.0 * (dot(minus(a, b), minus(a, b)).sqrt() / 2.0).asin();
        let mut positive = 0;
        for _ in 0..20_000 {
            let width = 0.4 * rng.f64();
            let [root, witness, x] = [0; 3].map(|_| {
                let [(sin, cos), (z, radius)] = [0, 1].map(|_| (width * rng.f64()).sin_cos());
                [radius * cos, radius * sin, z]
            });
            let Some([depth, _]) = Rim::new(root, witness).and_then(|it| it.depths([x; 2])) else {
                continue;
            };
            let [a, b, c] = [arc(root, witness), arc(witness, x), arc(root, x)];
            let truth = (c * c - a * a - b * b) / 2.0;
            if depth > 0.0 {
                positive += 1;
                assert!(depth <= truth + 1e-15 && truth - depth < 0.1 * a * b, "{depth} {truth}");
            }
        }
        assert!(positive > 2000);
    }
}
