//! Meshes a plate with a hole, finely near one corner, and says where the vertices came from.

use cdt_refine::{Cdt, Error, Options, Origin, Point, Regions, refine};

fn main() -> Result<(), Error> {
    let points = [[0, 0], [12, 0], [12, 5], [0, 5], [2, 2], [4, 2], [3, 4]];
    let sides = [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 4]];
    let cdt = Cdt::new(&points, &sides)?;
    let plate = Regions::by_seeds(&cdt, |_| true, &[[3, 3]], &[])?;

    let size = |at: Point| 0.01 + 0.02 * at.squared_distance([12, 0].into());
    let mesh = refine(&cdt, &plate, &Options::default().min_angle(30.0).size(&size))?;

    let least = mesh.faces().map(|face| mesh.least_angle(face)).fold(60.0, f64::min);
    println!("{} triangles, with no angle below {least:.1}°", mesh.faces().count());
    let added = points.len()..mesh.cdt().index_count();
    let on_sides = added.clone().filter(|&it| matches!(mesh.origin(it), Some(Origin::Edge(_))));
    println!("{} vertices were added, {} of them on sides", added.len(), on_sides.count());
    Ok(())
}
