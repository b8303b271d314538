//! The centre of the smallest cap that holds some places, about which the scale varies least.

use crate::stereographic::{Vector, cross, dot, unit};

/// The square of the chord to the rim of a hemisphere, with room for rounding.
const HEMISPHERE: f64 = 2.0 + 1e-9;
/// It takes about five.
const MOST_ROUNDS: usize = 40;

/// None if no hemisphere holds them. It finds the cap of a few, and adds the farthest of all to
/// those until none is outside. Ties go by coordinates, so the order of the places changes nothing.
pub(crate) fn of(places: &[Vector]) -> Option<Vector> {
    let (mut few, mut centre) = (Vec::new(), [1.0, 0.0, 0.0]);
    while let Some((reach, place)) = farthest(places, centre) {
        if few.contains(&place) || few.len() == MOST_ROUNDS {
            return (reach <= HEMISPHERE).then_some(centre);
        }
        few.push(place);
        let caps = candidates(&few).into_iter().filter_map(|it| Some((farthest(&few, it)?.0, it)));
        centre = caps.reduce(|a, b| if b < a { b } else { a })?.1;
    }
    Some(centre)
}

/// With the square of its chord, which unlike a cosine stays precise over a few metres.
fn farthest(places: &[Vector], from: Vector) -> Option<(f64, Vector)> {
    let chords = places.iter().map(|&place| (dot(minus(place, from), minus(place, from)), place));
    chords.reduce(|a, b| if b > a { b } else { a })
}

/// The centres of the caps with one, two or three places on the rim. Opposite places have no middle,
/// so the axes are there for a hemisphere that the equator or a meridian bounds.
fn candidates(places: &[Vector]) -> Vec<Vector> {
    let mut lines = vec![[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for (i, &a) in places.iter().enumerate() {
        for (j, &b) in places[..=i].iter().enumerate() {
            lines.push(minus(a, b.map(|c| -c)));
            lines.extend(places[..j].iter().map(|&c| cross(minus(b, a), minus(c, a))));
        }
    }
    lines.into_iter().filter_map(unit).flat_map(|line| [line, line.map(|c| -c)]).collect()
}

fn minus(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] - b[i])
}
