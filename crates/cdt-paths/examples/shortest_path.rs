//! The shortest way between two points, round two solid obstacles.

use cdt_paths::{Cdt, Error, Paths};

fn main() -> Result<(), Error> {
    let corners = [[2, -3], [4, -3], [4, 2], [2, 2], [7, -1], [9, -2], [9, 5], [7, 4]];
    let sides = Vec::from_iter((0..8).map(|i| [i, i / 4 * 4 + (i + 1) % 4]));
    let paths = Paths::new(&Cdt::new(&corners, &sides)?)?;

    // The second goal is inside an obstacle.
    for goal in [[12, 1], [8, 1]] {
        match paths.between([0, 0], goal)? {
            Some(path) => {
                let points = Vec::from_iter(path.points().iter().map(ToString::to_string));
                println!("{:.2} long: {}", path.length().get(), points.join(" to "));
            }
            None => println!("there is no way to {goal:?}"),
        }
    }
    Ok(())
}
