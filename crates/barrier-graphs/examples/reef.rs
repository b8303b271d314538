//! Which dive sites are neighbours for a fish, with a hooked island among them.

use barrier_graphs::{Beta, Error, Sites};

fn main() -> Result<(), Error> {
    let names = ["Lagoon", "North Point", "West Wall", "East Bank", "South Ledge"];
    let places = [[4, 3], [4, 9], [-2, 3], [10, 4], [4, -2]];
    let coast = [[0, 0], [8, 0], [8, 2], [2, 2], [2, 5], [7, 5], [7, 7], [0, 7]];
    let shores = Vec::from_iter((0..coast.len()).map(|i| [i, (i + 1) % coast.len()]));

    for link in Sites::new(&places, &coast, &shores)?.skeleton(Beta::GABRIEL) {
        let ([from, to], capes) = (link.ends.map(|end| names[end]), link.path.points().len() - 2);
        println!("{from} to {to}: {:.2} km, capes passed: {capes}", link.path.length().get());
    }
    Ok(())
}
