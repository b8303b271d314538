//! Meshes a cone with a crater, keeps a road across its flank, and prints the mesh as OBJ.

use cdt_terrain::{Error, Grid, Point, Tin};

fn main() -> Result<(), Error> {
    let height = |at: i32| {
        let radius = 10.0 * f64::from(at % 201 - 100).hypot(f64::from(at / 201 - 100));
        600.0 * (-(radius - 150.0).abs() / 400.0).exp()
    };
    let heights = Vec::from_iter((0..201 * 201).map(height));
    let grid = Grid::new(&heights, 201)?.placed([[10.0, 0.0, 0.0], [0.0, -10.0, 2010.0]])?;
    let road = [[0.0, 300.0], [1200.0, 650.0], [2010.0, 1500.0]].map(Point::from);
    let tin = Tin::of_grid(&grid, 2.0, &[[road[0], road[1]], [road[1], road[2]]])?;

    println!(
        "# {} of {} cells, within {:.3} m",
        tin.points().len(),
        heights.len(),
        tin.greatest_error()
    );
    for (point, height) in tin.points().iter().zip(tin.heights()) {
        println!("v {} {} {height}", point.x, point.y);
    }
    for [a, b, c] in tin.triangles() {
        println!("f {} {} {}", a + 1, b + 1, c + 1);
    }
    Ok(())
}
