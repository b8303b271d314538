//! Sibson's areas in plain floats, each with a bound of its error.
//!
//! A cell's area is the sum of its signed shares in the triangles at its site. So what a query takes
//! from it is its shares in the triangles that go, less those in the two that come.

use cdt_core::{HalfEdgeId, Mesh, Point};

/// Eight times an area.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    area: f64,
    /// In units of 2⁻⁵³.
    error: f64,
}

impl Estimate {
    /// The area, if it is right to 2⁻³⁵ of itself.
    #[inline]
    pub(crate) fn sure(self) -> Option<f64> {
        (self.area * f64::from(1 << 18) > self.error).then_some(self.area)
    }

    /// Adds the share of `site` in a triangle, which is negative if that is clockwise.
    #[inline(always)]
    fn add(&mut self, site: Point, a: Point, b: Point) {
        let (ax, ay, bx, by) = (a.x - site.x, a.y - site.y, b.x - site.x, b.y - site.y);
        let (to_a, to_b, scale) = (ax * ax + ay * ay, bx * bx + by * by, 1.0 / (ax * by - ay * bx));
        let size = to_a + to_b;
        let share = (2.0 * to_a * to_b - (ax * bx + ay * by) * size) * scale;
        self.area += share;
        // The dividend errs by 11 roundoffs of size², the divisor by 2 of size, and the rest by 2.
        self.error += size * scale.abs() * (11.0 * size + 3.0 * share.abs()) + self.area.abs();
    }
}

/// One for the start of each edge of the rim of `query`'s conflict zone.
#[inline]
pub(crate) fn estimate(
    mesh: &Mesh,
    query: Point,
    rim: &[HalfEdgeId],
    estimates: &mut Vec<Estimate>,
) {
    estimates.clear();
    estimates.extend(rim.iter().scan(mesh.segment(rim[rim.len() - 1])[0], |before, &edge| {
        let ([site, after], mut estimate) = (mesh.segment(edge), Estimate::default());
        estimate.add(site, query, after);
        estimate.add(site, std::mem::replace(before, site), query);
        Some(estimate)
    }));
    // Every corner of the zone's triangles in turn, back along the rim, with no branch to guess.
    let (mut position, mut spoke) = (rim.len() - 1, rim[rim.len() - 1]);
    for _ in 0..3 * (rim.len() - 2) {
        let [_, back] = mesh.other_sides(spoke).expect("the zone is inside the hull");
        let ([site, from], [to, _]) = (mesh.segment(spoke), mesh.segment(back));
        estimates[position].add(site, from, to);
        let is_last = back == rim[position.checked_sub(1).unwrap_or(rim.len() - 1)];
        spoke = std::hint::select_unpredictable(is_last, back, mesh.twin(back));
        position = position.saturating_sub(usize::from(is_last));
    }
}
