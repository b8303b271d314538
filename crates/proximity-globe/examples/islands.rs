//! The Delaunay edges among islands on both sides of 180°, with their lengths.

use proximity_globe::cdt_core::Cdt;
use proximity_globe::{Projection, distance};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let names = ["Suva", "Apia", "Nuku'alofa", "Funafuti"];
    let positions = [[178.44, -18.14], [-171.76, -13.83], [-175.2, -21.14], [179.19, -8.52]];
    let (_, points) = Projection::about(&positions)?;
    for [a, b] in Cdt::new(&points, &[])?.edges() {
        println!(
            "{} to {}: {:.0} km",
            names[a],
            names[b],
            distance(positions[a], positions[b])? / 1e3
        );
    }
    Ok(())
}
