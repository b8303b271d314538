//! Guesses a vertex's value from the vertices before it. Only +, −, × and ÷ are used, in a fixed
//! order, so every platform guesses alike.

use crate::net::Net;
use cdt_core::Point;

/// The most spokes of one site that are looked at, and the most vertices that are used.
const MOST: usize = 12;
/// Pulls the plane towards level, by this share of the vertices' squared distance.
const DAMPING: f64 = 0.03;

pub(super) struct Guess {
    pub(super) value: f64,
    /// The mean bit length of the errors made nearby.
    pub(super) doubt: usize,
}

/// The vertices so far.
pub(super) struct Surface<'a> {
    net: &'a Net,
    places: &'a [Point],
    fits_plane: bool,
    /// By vertex, one more than the last vertex that it has helped, or `USELESS`. So one comparison
    /// says whether it is known, finite, and not yet among the helpers.
    stamps: Vec<u32>,
}

const USELESS: u32 = u32::MAX;

impl<'a> Surface<'a> {
    pub(super) fn new(net: &'a Net, places: &'a [Point], fits_plane: bool) -> Self {
        Self { net, places, fits_plane, stamps: vec![USELESS; places.len()] }
    }

    /// The first of `helpers` are the vertices to go by. Returns how many.
    #[inline]
    fn find_helpers(&mut self, vertex: usize, site: usize, helpers: &mut [usize; 32]) -> usize {
        let (stamps, stamp) = (&mut self.stamps[..], vertex as u32 + 1);
        if site < vertex {
            helpers[0] = site;
            return usize::from(stamps[site] != USELESS);
        }
        let (mut count, mut first_ring, mut centre) = (0, 0, site);
        for next in 0.. {
            // With no branch, since whether a neighbour is of use is a toss of a coin.
            for other in self.net.star(centre).iter().take(MOST).map(|spoke| spoke.head()) {
                helpers[count % 32] = other;
                count += usize::from(stamps[other] < stamp);
                stamps[other] = stamps[other].max(stamp);
            }
            first_ring = if next == 0 { count } else { first_ring };
            if !self.fits_plane || next == first_ring || count >= MOST {
                break;
            }
            centre = helpers[next % 32];
        }
        count.min(MOST)
    }

    /// A guess for the vertex after those `known`, unless nothing finite can be said. It must be
    /// asked for each in turn.
    #[inline]
    pub(super) fn guess(&mut self, known: &[f64], misses: &[u8]) -> Option<Guess> {
        let (vertex, site, places) = (known.len(), self.net.site(known.len()), self.places);
        if known.last().is_some_and(|value| value.is_finite()) {
            self.stamps[vertex - 1] = 0;
        }
        let mut helpers = [0; 32];
        let count = self.find_helpers(vertex, site, &mut helpers);
        let (helpers, mut distances) = (&helpers[..count], [0.0; MOST]);
        let (mut nearest, mut closest, mut missed) = (*helpers.first()?, u64::MAX, 0);
        for (&other, distance) in helpers.iter().zip(&mut distances) {
            *distance = places[other].squared_distance(places[vertex]);
            nearest = std::hint::select_unpredictable(distance.to_bits() < closest, other, nearest);
            closest = closest.min(distance.to_bits());
            missed += u32::from(misses[other]);
        }
        let doubt = ((missed + count as u32 / 2) / count as u32) as usize;
        if !self.fits_plane || site < vertex {
            return Some(Guess { value: known[nearest], doubt });
        }

        // Weighted least squares about the vertex, in sums of w, wx, wy, wz, wxx, wxy, wyy, wxz, wyz.
        let (closest, mut sums) = (f64::from_bits(closest), [0.0; 9]);
        for (&other, distance) in helpers.iter().zip(distances) {
            let (x, y, z) = (
                places[other].x - places[vertex].x,
                places[other].y - places[vertex].y,
                known[other] - known[nearest],
            );
            let nearness = closest / distance;
            let w = nearness * nearness;
            let (wx, wy) = (w * x, w * y);
            for (sum, term) in
                sums.iter_mut().zip([w, wx, wy, w * z, wx * x, wx * y, wy * y, wx * z, wy * z])
            {
                *sum += term;
            }
        }
        let [_, x, y, z, xx, xy, yy, xz, yz] = sums.map(|sum| sum / sums[0]);
        let damping = DAMPING * (xx + yy);
        let (xx, xy, yy, xz, yz) =
            (xx - x * x + damping, xy - x * y, yy - y * y + damping, xz - x * z, yz - y * z);
        let rise = (x * (xz * yy - yz * xy) + y * (yz * xx - xz * xy)) / (xx * yy - xy * xy);
        Some(Guess { value: known[nearest] + (z - rise), doubt })
            .filter(|guess| guess.value.is_finite())
    }
}
