use crate::centres::Centres;
use crate::clip::{Edge, Frame};
use crate::tidy::{is_convex, precedes, tidy};
use crate::voronoi::copy_to_repeats;
use crate::{Error, Voronoi};
use cdt_core::parallel;
use cdt_core::{HalfEdgeId, Mesh, Point, VertexId};
use std::hint::select_unpredictable;
use std::ops::Index;

/// How many sites a thread takes at a time. Their triangles fit its cache.
const RUN: usize = 4096;

/// The cell of each site, by the site's number: its corners, counter-clockwise from the least.
///
/// A cell is empty if it misses the box, or its point was removed. Repeats of a point have its cell.
#[derive(Clone, Debug)]
pub struct Cells {
    /// The corners of a run of sites, as one thread made them.
    runs: Vec<Vec<Point>>,
    /// Each cell's run, and its start and end there.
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
        let [run, start, end] = self.spans[site].map(|it| it as usize);
        self.runs.get(run).map_or(&[], |corners| &corners[start..end])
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
        let sites = Vec::from_iter(mesh.vertices());
        let runs = parallel::map_ranges_as("making cells", sites.len(), RUN, |range| {
            let centres = Centres::near(mesh, range.clone());
            let mut corners = Vec::with_capacity(6 * range.len() + RUN / 8);
            let mut end_of = |&site| {
                if append_inner_cell(mesh, &centres, frame, site, &mut corners).is_none() {
                    append_cell(mesh, &centres, frame, site, &mut corners);
                }
                corners.len() as u32
            };
            let ends = Vec::from_iter(sites[range].iter().map(&mut end_of));
            (corners, ends)
        });
        let mut spans = vec![[0; 3]; self.input.index_count()];
        for (run, (sites, (_, ends))) in sites.chunks(RUN).zip(&runs).enumerate() {
            for (&site, (&start, &end)) in sites.iter().zip([0].iter().chain(ends).zip(ends)) {
                spans[self.number(site)] = [run as u32, start, end];
            }
        }
        copy_to_repeats(self.input, &mut spans);
        Ok(Cells { runs: runs.into_iter().map(|run| run.0).collect(), spans })
    }
}

/// Nearly every cell is within the box, convex, and of a few corners. None, if this one is not.
#[inline(always)]
fn append_inner_cell(
    mesh: &Mesh,
    centres: &Centres<'_>,
    frame: Frame,
    site: VertexId,
    corners: &mut Vec<Point>,
) -> Option<()> {
    let (mut ring, mut count) = ([Point::default(); 12], 0);
    let (mut least, mut is_within) = ((0, frame.max), true);
    for spoke in mesh.outgoing(site) {
        let centre = centres.get(mesh.face(spoke)?);
        *ring.get_mut(count)? = centre;
        is_within &= frame.holds(centre);
        least = select_unpredictable(precedes(centre, least.1), (count, centre), least);
        count += 1;
    }
    (is_within && is_convex(&ring[..count])).then(|| {
        let wrapped = |i: usize| select_unpredictable(i < count, i, i.wrapping_sub(count));
        corners.extend((least.0..least.0 + count).map(|i| ring[wrapped(i)]));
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
