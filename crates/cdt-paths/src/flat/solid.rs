//! The mesh of a layout in the plane.

use super::{Ground, Plane};
use crate::cut_mesh::CutMesh;
use crate::layout::{Layout, Stay, sides};
use cdt_core::predicates::twice_area;
use cdt_core::{Cdt, Crossings, Error, Options, Regions};

pub(super) fn cut(layout: &Layout) -> Result<CutMesh<Plane>, Error> {
    let Layout { corners, lines, polygons, stay, bands } = layout;
    let oriented = |(number, ring): (usize, &Vec<usize>)| {
        let area: f64 =
            sides(ring).map(|[a, b]| twice_area(corners[ring[0]], corners[a], corners[b])).sum();
        if (area < 0.0) == (number > 0) {
            ring.clone()
        } else {
            ring.iter().rev().copied().collect()
        }
    };
    let rings =
        Vec::from_iter(polygons.iter().flat_map(|rings| rings.iter().enumerate().map(oriented)));
    let walls = Vec::from_iter(
        lines.iter().copied().chain(rings.iter().chain(bands).flat_map(|ring| sides(ring))),
    );
    let cdt = Cdt::with_options(corners, &walls, &Options::default().crossings(Crossings::Split))?;
    if stay.is_none() && bands.is_empty() {
        return CutMesh::new(cdt, Ground::All);
    }
    let [inside, near] =
        [&rings, bands].map(|rings| Regions::by_winding(&cdt, rings, |it| (it != 0).then_some(0)));
    let (inside, near, is_inside) = (inside?, near?, *stay == Some(Stay::Inside));
    let marked = Regions::new(&cdt, |face| {
        let windings = [&inside, &near].map(|regions| i32::from(regions.get(face).is_some()));
        (layout.is_open(windings) == is_inside).then_some(0)
    });
    CutMesh::new(
        cdt,
        if is_inside { Ground::Union(&marked, lines.len()) } else { Ground::Outside(&marked) },
    )
}
