//! What `cdt-refine` and `cdt-voronoi` make.

use super::sketch::{BLUE, PALE, RED, Sketch, rings};
use anyhow::{Context, Result};
use cdt_refine::{Cdt, Options, Regions, refine};
use cdt_voronoi::{Interpolate, Point, Voronoi};

pub(super) fn plate() -> Result<String> {
    let outline = [[0, 0], [120, 0], [120, 50], [71, 50], [70, 30], [69, 50], [0, 50]];
    let hole = [[25, 15], [35, 15], [40, 25], [35, 35], [25, 35], [20, 25]];
    let cdt = Cdt::new(&[&outline[..], &hole].concat(), &rings(&[7, 6]))?;
    let size = |p: Point| 0.6 + p.squared_distance([70, 30].into()) / 40.0;
    let refined =
        refine(&cdt, &Regions::by_depth(&cdt), &Options::default().min_angle(30.0).size(&size))?;
    let (mesh, mut sketch) = (refined.cdt().mesh(), Sketch::default());
    let sides = || refined.faces().flat_map(|face| face.half_edges());
    let inner = sides().filter(|&side| !mesh.is_wall(side)).map(|side| mesh.segment(side));
    sketch.lines(inner.filter(|[a, b]| a < b), BLUE, 0.8);
    sketch.lines(sides().filter(|&it| mesh.is_wall(it)).map(|it| mesh.segment(it)), "black", 2.0);
    sketch.svg("A plate at 30°, finest at the tip of its notch")
}

pub(super) fn cells() -> Result<String> {
    let sites = [[4, 4], [6, 15], [15, 9], [19, 18], [23, 2], [27, 14], [33, 6], [38, 17], [45, 8]];
    let (query, frame) = ([23, 9], [[0, 0], [48, 20]]);
    let (cdt, with_query) =
        (Cdt::new(&sites, &[])?, Cdt::new(&[&[query], &sites[..]].concat(), &[])?);
    let mut sketch = Sketch::default();
    sketch.area(Voronoi::new(&with_query).cells(frame[0], frame[1])?[0].to_vec(), PALE);
    for (cell, site) in Voronoi::new(&cdt).cells(frame[0], frame[1])?.iter().zip(sites) {
        sketch.lines(
            cell.iter().zip(cell.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]),
            BLUE,
            1.2,
        );
        sketch.dot(Point::from(site), "black", 7.0);
    }
    for (site, weight) in Voronoi::new(&cdt).weights(query)?.context("it is in the hull")? {
        let [x, y] = sites[site].map(f64::from);
        sketch.label(Point::new(x + 2.2, y), &format!("{weight:.2}"), RED);
    }
    sketch.dot(Point::from(query), RED, 8.0);
    sketch.svg("Cells, and the shares that a query takes from them")
}
