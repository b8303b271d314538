//! What `barrier-graphs` and `cdt-paths` make.

use super::sketch::{BLUE, PALE, RED, Sketch, rings};
use anyhow::{Context, Result};
use barrier_graphs::{Beta, Point, Sites};
use cdt_paths::Obstacles;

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

pub(super) fn agents() -> Result<String> {
    let polygons: [&[[i32; 2]]; 5] = [
        &[[8, 4], [13, 2], [15, 9], [10, 11]],
        &[[12, 7], [19, 8], [18, 11], [12, 10]],
        &[[20, 13], [24, 12], [26, 19], [13, 19], [13, 16], [21, 16]],
        &[[22, 0], [28, 0], [27, 9], [21, 10]],
        &[[32, 8], [37, 6], [36, 14]],
    ];
    let (mut sketch, ends) = (Sketch::default(), [[2, 8], [44, 9]].map(Point::from));
    polygons.iter().for_each(|ring| sketch.area(ring.iter().map(|&it| it.into()), PALE));
    for (radius, colour) in [(0.5, BLUE), (1.8, RED)] {
        let mut world = Obstacles::with_clearance(radius)?;
        polygons.iter().try_for_each(|ring| world.insert(&[ring]).map(drop))?;
        let path = world.path(ends[0], ends[1])?.context("there is no path")?;
        sketch.lines(path.points().windows(2).map(|leg| [leg[0], leg[1]]), colour, 1.8);
        let on_circle = |step: i32| {
            let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / 32.0).sin_cos();
            Point::new(ends[0].x + radius * cos, ends[0].y + radius * sin)
        };
        sketch.lines((0..32).map(|step| [on_circle(step), on_circle(step + 1)]), colour, 1.0);
    }
    ends.into_iter().for_each(|end| sketch.dot(end, "black", 5.0));
    sketch.svg("The paths of a small agent and a large one")
}
