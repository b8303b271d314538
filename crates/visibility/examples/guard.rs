//! What a guard sees in a square room with a screen in it.

use visibility::{Cdt, Error};

fn main() -> Result<(), Error> {
    let corners = [[0, 0], [9, 0], [9, 9], [0, 9], [4, 3], [4, 9]];
    let room = Cdt::new(&corners, &[[0, 1], [1, 2], [2, 3], [3, 0], [4, 5]])?;
    let guard = [2, 5];
    println!("corners in sight: {:?}", visibility::seen_from_point(&room, guard)?);
    let outline = Vec::from_iter(visibility::region(&room, guard)?.iter().map(ToString::to_string));
    println!("floor in sight: {}", outline.join(", "));
    Ok(())
}
