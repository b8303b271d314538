//! What `barrier-graphs` makes.

use super::sketch::{BLUE, PALE, Sketch, rings};
use anyhow::Result;
use barrier_graphs::{Beta, Point, Sites};

pub(super) fn island() -> Result<String> {
    let coast = [
        [8, 5],
        [22, 3],
        [37, 5],
        [38, 8],
        [24, 7],
        [15, 9],
        [16, 13],
        [30, 13],
        [31, 16],
        [18, 18],
        [9, 15],
    ];
    let places =
        [[2, 9], [6, 19], [13, 1], [20, 11], [24, 20], [29, 10], [33, 1], [36, 19], [45, 12]];
    let mut sketch = Sketch::default();
    sketch.area(coast.map(Point::from), PALE);
    for link in Sites::new(&places, &coast, &rings(&[coast.len()]))?.skeleton(Beta::GABRIEL) {
        sketch.lines(link.path.points().windows(2).map(|leg| [leg[0], leg[1]]), BLUE, 1.8);
    }
    places.into_iter().for_each(|place| sketch.dot(Point::from(place), "black", 7.0));
    sketch.svg("The Gabriel graph of sites round an island")
}
