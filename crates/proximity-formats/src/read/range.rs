//! The coordinates that a file may hold.

use super::text::line_at;
use crate::Error;
use crate::error::Result;

/// 2⁻¹⁴² and 2²⁰¹: between them, geometry on floats can be exact with no overflow or underflow.
const LEAST: f64 = f64::from_bits((1023 - 142) << 52);
const GREATEST: f64 = f64::from_bits((1023 + 201) << 52);

fn is_tiny(coordinate: f64) -> bool {
    coordinate != 0.0 && coordinate.abs() < LEAST
}

#[cold]
fn out_of_range([x, y]: [f64; 2]) -> Error {
    Error::new(format_args!(
        "({x:?}, {y:?}) is out of range: a coordinate must be 0 or of a magnitude from 2^-142 to 2^201"
    ))
}

/// Passes on a point unless it is too large or no number. Tiny ones are checked once all are read.
#[inline]
pub(super) fn bounded(point: [f64; 2]) -> Result<[f64; 2]> {
    let fits = point.iter().all(|c| c.abs() <= GREATEST);
    if fits { Ok(point) } else { Err(out_of_range(point)) }
}

/// Refuses the first tiny coordinate, at the line where `text` spells it.
pub(super) fn refuse_tiny(points: &[[f64; 2]], text: &str) -> Result<()> {
    let Some(&point) = points.iter().find(|point| point.iter().any(|&c| is_tiny(c))) else {
        return Ok(());
    };
    let is_culprit = |c: f64| is_tiny(c) && point.contains(&c);
    let mut numbers = text.split(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c));
    let error = out_of_range(point);
    Err(match numbers.find(|number| number.parse().is_ok_and(is_culprit)) {
        Some(number) => error.at(line_at(text, number.as_ptr().addr() - text.as_ptr().addr())),
        None => error,
    })
}
