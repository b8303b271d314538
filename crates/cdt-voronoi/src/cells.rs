use crate::centres::Centres;
use crate::clip::{Edge, Frame};
use crate::tidy::{precedes, tidy};
use crate::voronoi::copy_to_repeats;
use crate::{Error, Voronoi};
use cdt_core::{HalfEdgeId, Mesh, Point, VertexId, machine, parallel};
use std::ops::Index;

/// The triangles of this many sites fit the cache.
const RUN: usize = 4096;
/// Few cells have more corners than this.
const MOST: usize = 12;

/// The cell of each site, by the site's number: its corners, counter-clockwise from the least.
///
/// A cell is empty if it misses the box, or its point was removed. Repeats of a point have its cell.
#[derive(Clone, Debug)]
pub struct Cells {
    /// The corners of each share of the sites, as one thread made them.
    shares: Vec<Vec<Point>>,
    /// Each cell's share, and its start and end there.
    spans: Vec<[u32; 3]>,
}

impl Cells {
    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// Whether there are no sites.
    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// Each cell, in the order of the sites.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        (0..self.len()).map(|site| &self[site])
    }
}

/// Panics if there is no such site.
impl Index<usize> for Cells {
    type Output = [Point];

    #[inline]
    fn index(&self, site: usize) -> &[Point] {
        let [share, start, end] = self.spans[site].map(|it| it as usize);
        self.shares.get(share).map_or(&[], |corners| &corners[start..end])
    }
}

impl Voronoi<'_> {
    /// The cells, clipped to the upright box with these opposite corners. O(n), on all threads.
    ///
    /// Each corner is the exact one, correctly rounded, and neighbours share it. So the cells tile
    /// the box, and each is a simple polygon that is convex but for that rounding. Where one is so
    /// thin that rounding would twist it, it is replaced by its convex hull, or by nothing.
    ///
    /// ```
    /// let cdt = cdt_voronoi::Cdt::new(&[[1, 1], [3, 1], [99, 1]], &[])?;
    /// let cells = cdt_voronoi::Voronoi::new(&cdt).cells([0, 0], [4, 2])?;
    /// assert_eq!(cells[0], [[0, 0], [2, 0], [2, 2], [0, 2]].map(Into::into));
    /// assert!(cells[2].is_empty());
    /// # Ok::<(), cdt_voronoi::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cdt`] if a corner is out of range.
    pub fn cells(
        &self,
        corner: impl Into<Point>,
        opposite: impl Into<Point>,
    ) -> Result<Cells, Error> {
        let [a, b] = [corner.into(), opposite.into()];
        if let Some(point) = [a, b].into_iter().find(|point| !point.is_in_range()) {
            return Err(cdt_core::Error::CoordinateOutOfRange { index: None, point }.into());
        }
        let pick = |end: fn(f64, f64) -> f64| Point::new(end(a.x, b.x) + 0.0, end(a.y, b.y) + 0.0);
        let (frame, mesh) = (Frame { min: pick(f64::min), max: pick(f64::max) }, self.plain.mesh());
        let mut sites = machine::with_capacity(self.plain.vertex_count());
        sites.extend(mesh.vertices());
        let share = sites.len().div_ceil(4 * parallel::threads()).clamp(RUN, 64 * RUN);
        let shares = parallel::map_ranges_as("making cells", sites.len(), share, |range| {
            let mut corners = machine::with_capacity(6 * range.len() + range.len() / 16 + MOST);
            let (mut ends, mut ring) =
                (Vec::with_capacity(range.len()), [Point::default(); 2 * MOST]);
            for run in sites[range].chunks(RUN) {
                cdt_core::progress::poll();
                let centres = Centres::near(mesh, run);
                for &site in run {
                    if append_inner_cell(mesh, &centres, frame, site, &mut ring, &mut corners)
                        .is_none()
                    {
                        append_cell(mesh, &centres, frame, site, &mut corners);
                    }
                    ends.push(corners.len() as u32);
                }
            }
            (corners, ends)
        });
        let mut spans = machine::zeroed(self.input.index_count());
        for (share, (sites, (_, ends))) in sites.chunks(share).zip(&shares).enumerate() {
            for (&site, (&start, &end)) in sites.iter().zip([0].iter().chain(ends).zip(ends)) {
                spans[self.number(site)] = [share as u32, start, end];
            }
        }
        copy_to_repeats(self.input, &mut spans);
        Ok(Cells { shares: shares.into_iter().map(|share| share.0).collect(), spans })
    }
}

/// Nearly every cell is within the box, convex, and of a few corners. None, if this one is not.
///
/// The count of its corners is a branch that no processor can guess, so only one loop depends on it.
#[inline(always)]
fn append_inner_cell(
    mesh: &Mesh,
    centres: &Centres<'_>,
    frame: Frame,
    site: VertexId,
    ring: &mut [Point; 2 * MOST],
    corners: &mut Vec<Point>,
) -> Option<()> {
    // Bit i is set if corner i is greater than the one before it.
    let (mut count, mut rises, mut is_plain) = (0, 0_u32, true);
    // As in `side`, but a turn that is in doubt is left to the general way.
    let turns_left = |a: Point, b: Point, c: Point| {
        let (left, right) = ((b.x - a.x) * (c.y - b.y), (b.y - a.y) * (c.x - b.x));
        left - right > 2.0 * f64::EPSILON * (left + right).abs()
    };
    let [mut before, mut last] = [frame.max; 2];
    for spoke in mesh.outgoing(site) {
        let centre = centres.get(mesh.face(spoke)?);
        *ring[..MOST].get_mut(count)? = centre;
        is_plain &= frame.holds(centre) & ((count < 2) | turns_left(before, last, centre));
        rises |= u32::from(precedes(last, centre)) << count;
        (before, last, count) = (last, centre, count + 1);
    }
    let [first, second, _, ..] = ring[..count] else { return None };
    (is_plain && turns_left(before, last, first) && turns_left(last, first, second)).then(|| {
        let closes = u32::from(precedes(last, first));
        let rises = rises | closes | closes << count;
        let least = (!rises & rises >> 1).trailing_zeros() as usize;
        (0..MOST).for_each(|i| ring[count + i] = ring[i]);
        let end = corners.len() + count;
        corners.extend_from_slice(&ring[least..][..MOST]);
        corners.truncate(end);
    })
}

#[inline(never)]
fn append_cell(
    mesh: &Mesh,
    centres: &Centres<'_>,
    frame: Frame,
    site: VertexId,
    corners: &mut Vec<Point>,
) {
    let start = corners.len();
    let centre = |edge| mesh.face(edge).map(|face| centres.get(face));
    let is_within = mesh.outgoing(site).all(|spoke| {
        let centre = centre(spoke).filter(|&centre| frame.holds(centre));
        corners.extend(centre);
        centre.is_some()
    });
    if !is_within || corners.len() == start {
        corners.truncate(start);
        let end =
            |half: HalfEdgeId| centre(half).unwrap_or_else(|| at_infinity(mesh.segment(half)));
        let edge =
            |spoke| Edge { sites: mesh.segment(spoke), ends: [end(mesh.twin(spoke)), end(spoke)] };
        frame.clip(&Vec::from_iter(mesh.outgoing(site).map(edge)), corners);
    }
    tidy(corners, start);
}

/// The far end of the bisector, on the left of the way from one site to the other.
fn at_infinity([from, to]: [Point; 2]) -> Point {
    let far = |way: f64, a: f64, b: f64| match a.midpoint(b) {
        _ if way != 0.0 => f64::INFINITY.copysign(way),
        middle if middle.abs() < Point::MIN_MAGNITUDE => 0.0,
        middle => middle,
    };
    Point::new(far(from.y - to.y, from.x, to.x), far(to.x - from.x, from.y, to.y))
}
