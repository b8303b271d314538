//! Great circles, drawn as short lines that are straight in degrees.

use crate::direction::Direction;

/// A drawn line is at most about so many degrees from its arc, which is 110 m.
const MOST_BOW: f64 = 0.001;
const MOST_HALVINGS: u32 = 14;

/// A line in degrees, with positions added so that it follows the shorter arc from each to the next.
/// Its longitudes are from −180° to 180°.
pub fn along_great_circles(line: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let line = Vec::from_iter(line.iter().map(|&[x, y]| [libm::remainder(x, 360.0), y]));
    let mut drawn = Vec::from_iter(line.first().copied());
    for leg in line.windows(2) {
        let [mut from, mut to] = [leg[0], leg[1]];
        // A pole is a line on the map, and an arc leaves it along the other end's meridian.
        from[0] = if from[1].abs() >= 90.0 { to[0] } else { from[0] };
        to[0] = if to[1].abs() >= 90.0 { from[0] } else { to[0] };
        drawn.extend((from != leg[0]).then_some(from));
        add_arc(&mut drawn, [from, to], MOST_HALVINGS);
        drawn.extend((to != leg[1]).then_some(leg[1]));
    }
    drawn
}

/// Adds the positions of an arc, but for its start.
fn add_arc(drawn: &mut Vec<[f64; 2]>, [from, to]: [[f64; 2]; 2], halvings: u32) {
    let east = libm::remainder(to[0] - from[0], 360.0);
    // On the map an arc bends by no more than its turn to the east, which most edges of a coast keep small.
    let most_bow = east.abs().to_radians() * (east.abs() + (to[1] - from[1]).abs()) / 4.0;
    let Some([a, b]) = Direction::of(from)
        .ok()
        .zip(Direction::of(to).ok())
        .filter(|_| halvings > 0 && most_bow > MOST_BOW)
        .map(<[_; 2]>::from)
    else {
        return drawn.push(to);
    };
    let middle = match a.is_antipode_of(b) {
        true => [libm::remainder(from[0] + east / 2.0, 360.0), 0.0],
        false => Direction::along([0, 1, 2].map(|axis| a.unit()[axis] + b.unit()[axis])).position(),
    };
    // The middle of an arc across the equator is on the line though the rest is not, so a long one is always halved.
    let (right, up) = (libm::remainder(middle[0] - from[0], 360.0), middle[1] - from[1]);
    let (bow, length) =
        ((east * up - (to[1] - from[1]) * right).abs(), libm::hypot(east, to[1] - from[1]));
    if length < 2.0 && bow <= MOST_BOW * length {
        return drawn.push(to);
    }
    add_arc(drawn, [from, middle], halvings - 1);
    add_arc(drawn, [middle, to], halvings - 1);
}

/// That line in pieces, cut where it crosses the edge of the map. It has at least one, if it has two positions.
pub fn pieces_on_map(line: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let drawn = along_great_circles(line).into_iter().map(|[x, y]| [x, y, f64::NAN]);
    let pieces = crate::seam::cut_line(drawn.collect()).into_iter().filter(|piece| piece.len() > 1);
    pieces.map(|piece| piece.into_iter().map(|[x, y, _]| [x, y]).collect()).collect()
}
