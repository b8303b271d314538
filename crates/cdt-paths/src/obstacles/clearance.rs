//! Grows an obstacle by a clearance, to rings that do not cross.

use super::covers::Role;
use super::{Ring, offset};
use crate::plane::{distance, largest_coordinate};
use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Crossings, Error, Options, Point, Regions};

/// A longer chain is grown in halves. Its curve could cross itself the square of its length.
const SHORT: usize = 32;
/// Points are merged that are this share of the largest coordinate apart, which is 32 ulps.
const GRAIN: f64 = 32.0 * f64::EPSILON;
/// The radius has so many grains to spare, for those points and for the rounding of corners and crossings.
const SPARE: f64 = 16.0;

/// The rings of all that is within a radius of a polygon or a line, or of all that is deeper in an outline.
pub(super) fn grown(rings: &[Ring], role: Role, radius: f64) -> Result<Vec<Ring>, Error> {
    let largest = largest_coordinate(rings.iter().flatten().copied()).max(radius);
    let (grain, is_outline) = (GRAIN * largest, role == Role::Outline);
    let radius = radius + SPARE * grain;
    let mut rings = Vec::from_iter(
        rings.iter().filter(|ring| !ring.is_empty()).map(|ring| thinned(ring, grain)),
    );
    if let [ring] = &mut rings[..]
        && let Some(grown) = grown_on_one_side(ring, is_outline, radius)?
    {
        return Ok(grown);
    }
    let mut all = Vec::new();
    for ring in &rings {
        match ring.len() {
            1 => all.push(offset::of_ring(ring, radius)),
            count => {
                // A line comes back the way that it went, so its first turn back is enough at each end.
                let last =
                    if role == Role::Line && is_line(ring) { count / 2 + 2 } else { count + 1 };
                all.extend(band(
                    &Vec::from_iter((0..=last).map(|at| ring[(at + count - 1) % count])),
                    radius,
                )?);
            }
        }
    }
    let bands = all.len();
    all.extend(rings.into_iter().filter(|_| role != Role::Line));
    let overlay = Overlay::new(&all)?;
    let (near, inside) = (
        overlay.regions(0..bands, |it| it > 0)?,
        overlay.regions(bands..all.len(), |it| it % 2 != 0)?,
    );
    overlay.outlines(&Regions::new(&overlay.cdt, |face| match is_outline {
        true => inside.get(face).filter(|_| near.get(face).is_none()),
        false => inside.get(face).or(near.get(face)),
    }))
}

fn thinned(ring: &[Point], grain: f64) -> Ring {
    let mut ring = ring.to_vec();
    ring.dedup_by(|next, last| distance(*next, *last) <= grain);
    while ring.len() > 1 && distance(ring[0], ring[ring.len() - 1]) <= grain {
        ring.pop();
    }
    ring
}

fn is_line(ring: &[Point]) -> bool {
    ring.len().is_multiple_of(2) && ring[1..].iter().eq(ring[1..].iter().rev())
}

/// A simple ring has a known outside, so one curve is enough.
fn grown_on_one_side(
    ring: &mut Ring,
    is_outline: bool,
    radius: f64,
) -> Result<Option<Vec<Ring>>, Error> {
    if ring.len() <= 2 {
        return Ok(Some(Vec::from_iter((!is_outline).then(|| offset::of_ring(ring, radius)))));
    }
    let Some(shape) = Simple::of(ring) else { return Ok(None) };
    if shape.is_counter_clockwise == is_outline {
        ring.reverse();
    }
    let curve = offset::of_ring(ring, radius);
    let is_done = |curve: Simple| curve.is_counter_clockwise != is_outline;
    if shape.is_convex && !is_outline || Simple::of(&curve).is_some_and(is_done) {
        return Ok(Some(vec![curve]));
    }
    // An outline runs clockwise, so what no rectangle covers is gone round −1 times.
    let is_wanted = |winding: i32| if is_outline { winding < 0 } else { winding > 0 };
    (ring.len() <= SHORT).then(|| Overlay::filled(&[curve], is_wanted)).transpose()
}

/// The rings of all that is within a radius of a chain, with square ends.
fn band(chain: &[Point], radius: f64) -> Result<Vec<Ring>, Error> {
    let rings = match chain.len() / 2 {
        _ if chain.len() <= SHORT => vec![offset::of_chain(chain, radius)],
        // The halves share a side, so that rounding leaves no crack between them.
        middle => [band(&chain[..middle + 2], radius)?, band(&chain[middle..], radius)?].concat(),
    };
    Overlay::filled(&rings, |winding| winding > 0)
}

/// A ring that does not touch itself.
struct Simple {
    is_counter_clockwise: bool,
    is_convex: bool,
}

impl Simple {
    fn of(ring: &[Point]) -> Option<Self> {
        let count = ring.len();
        let turn =
            |at: usize| side(ring[(at + count - 1) % count], ring[at], ring[(at + 1) % count]);
        let is_least = |at: &usize| {
            ring[*at] < ring[(at + 1) % count] && ring[*at] < ring[(at + count - 1) % count]
        };
        let least =
            (0..count).reduce(|least, at| if ring[at] < ring[least] { at } else { least })?;
        let is_convex = turn(least) != Side::On
            && (0..count).all(|at| turn(at) == turn(least))
            && (0..count).filter(is_least).count() == 1;
        let touches = || {
            let cdt = Cdt::new(ring, &Vec::from_iter((0..count).map(|at| [at, (at + 1) % count])));
            !cdt.is_ok_and(|cdt| cdt.vertex_count() == count && cdt.tally().split == 0)
        };
        (is_convex || !touches())
            .then(|| Self { is_counter_clockwise: turn(least) == Side::Left, is_convex })
    }
}

/// Rings, split where they cross.
struct Overlay {
    cdt: Cdt,
    /// The numbers of each one's points.
    rings: Vec<Vec<usize>>,
}

impl Overlay {
    fn new(rings: &[Ring]) -> Result<Self, Error> {
        let (mut numbers, mut sides) = (Vec::new(), Vec::new());
        for ring in rings {
            let (first, count) = (sides.len(), ring.len());
            numbers.push(Vec::from_iter(first..first + count));
            sides.extend((0..count).map(|at| [first + at, first + (at + 1) % count]));
        }
        let cdt = Cdt::with_options(
            &rings.concat(),
            &sides,
            &Options::default().crossings(Crossings::Split),
        )?;
        Ok(Self { cdt, rings: numbers })
    }

    /// The rings of what some rings go round a wanted number of times.
    fn filled(rings: &[Ring], is_wanted: impl Fn(i32) -> bool) -> Result<Vec<Ring>, Error> {
        let overlay = Self::new(rings)?;
        overlay.outlines(&overlay.regions(0..rings.len(), is_wanted)?)
    }

    fn regions(
        &self,
        rings: std::ops::Range<usize>,
        is_wanted: impl Fn(i32) -> bool,
    ) -> Result<Regions, Error> {
        Regions::by_winding(&self.cdt, &self.rings[rings], |winding| {
            is_wanted(winding).then_some(0)
        })
    }

    fn outlines(&self, regions: &Regions) -> Result<Vec<Ring>, Error> {
        let rings = regions.outlines(&self.cdt)?.into_iter().flat_map(|outline| outline.rings);
        Ok(rings
            .map(|ring| ring.into_iter().filter_map(|index| self.cdt.point(index)).collect())
            .collect())
    }
}
