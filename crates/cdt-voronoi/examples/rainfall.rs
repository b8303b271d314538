//! The mean rainfall of a field from its gauges: by Thiessen's polygons, and by interpolation.

use cdt_voronoi::{Cdt, Error, Interpolate, Point, Voronoi};

fn area(cell: &[Point]) -> f64 {
    cell.iter().zip(cell.iter().cycle().skip(1)).map(|(a, b)| a.x * b.y - a.y * b.x).sum::<f64>()
        / 2.0
}

fn main() -> Result<(), Error> {
    let gauges = Cdt::new(&[[-1, -2], [12, -1], [11, 12], [-2, 11], [3, 4], [7, 8]], &[])?;
    let millimetres = [31.0, 44.0, 52.0, 38.0, 35.0, 47.0];
    let voronoi = Voronoi::new(&gauges);

    let cells = voronoi.cells([0, 0], [10, 10])?;
    let total: f64 = cells.iter().zip(millimetres).map(|(cell, rain)| area(cell) * rain).sum();
    println!("by cells: {:.1} mm", total / 100.0);

    let grid = Vec::from_iter((0..100).map(|i| [i % 10, i / 10].map(|c| f64::from(c) + 0.5)));
    let total: f64 = voronoi.values(&millimetres, &grid)?.into_iter().flatten().sum();
    println!("by natural neighbours: {:.1} mm", total / 100.0);
    Ok(())
}
