//! Divides the plane into tiles, so that the work in each stays in the cache.

use cdt_core::Point;

/// A tile holds at most about so many of the places that it was made for.
const MOST_PLACES: usize = 2048;

/// The leaves of a balanced k-d tree, numbered from left to right. They do not depend on the places' order.
#[derive(Default)]
pub(crate) struct Tiles {
    /// For each inner node, an axis and a coordinate on it. The children of node i are 2i + 1 and 2i + 2.
    cuts: Vec<(usize, f64)>,
}

impl Tiles {
    /// A few tiles' worth fit the cache as they are, and so make one tile.
    pub(crate) fn new(places: impl ExactSizeIterator<Item = Point>) -> Self {
        if places.len() <= 4 * MOST_PLACES {
            return Self::default();
        }
        let mut places = Vec::from_iter(places.map(<[f64; 2]>::from));
        let count = places.len().div_ceil(MOST_PLACES).next_power_of_two();
        let (mut cuts, mut pending) = (vec![(0, 0.0); count - 1], vec![(0, &mut places[..])]);
        while let Some((node, places)) = pending.pop() {
            let Some(cut) = cuts.get_mut(node) else { continue };
            let extent = |axis: usize| {
                let widen =
                    |[min, max]: [f64; 2], it: &[f64; 2]| [min.min(it[axis]), max.max(it[axis])];
                let [min, max] = places.iter().fold([f64::MAX, f64::MIN], widen);
                max - min
            };
            let (axis, middle) = (usize::from(extent(1) > extent(0)), places.len() / 2);
            // The other coordinate breaks ties, so that each half is the same set in any order.
            let key = |it: &[f64; 2]| [it[axis], it[1 - axis]];
            places.select_nth_unstable_by(middle, |a, b| {
                key(a).partial_cmp(&key(b)).expect("points are finite")
            });
            *cut = (axis, places[middle][axis]);
            let (low, high) = places.split_at_mut(middle);
            pending.extend([(2 * node + 1, low), (2 * node + 2, high)]);
        }
        Self { cuts }
    }

    pub(crate) fn count(&self) -> usize {
        self.cuts.len() + 1
    }

    /// The number of the tile that holds a point.
    #[inline]
    pub(crate) fn of(&self, point: Point) -> usize {
        let (place, mut node) = (<[f64; 2]>::from(point), 0);
        while let Some(&(axis, at)) = self.cuts.get(node) {
            node = 2 * node + 1 + usize::from(place[axis] >= at);
        }
        node - self.cuts.len()
    }
}

#[cfg(test)]
#[test]
fn tiles_are_even_and_ignore_the_order_of_their_places() {
    let mut places =
        Vec::from_iter((0..20_000).map(|i| Point::new(f64::from(i % 200), f64::from(i / 200))));
    let tiles = Tiles::new(places.iter().copied());
    let mut counts = vec![0; tiles.count()];
    places.iter().for_each(|&place| counts[tiles.of(place)] += 1);
    assert!(
        counts.iter().all(|count| (MOST_PLACES / 2..MOST_PLACES).contains(count)),
        "{counts:?}"
    );
    fastrand::Rng::with_seed(1).shuffle(&mut places);
    assert_eq!(Tiles::new(places.into_iter()).cuts, tiles.cuts);
}
