//! Two parcels were drawn apart, so their common border is there twice. This finds it.

use std::collections::BTreeMap;

fn main() -> Result<(), cdt_snap::Error> {
    let parcels = [
        ("Mill Field", [[0.0, 0.0], [40.02, 0.01], [39.97, 30.0], [0.0, 30.0]]),
        ("The Paddock", [[40.0, 0.0], [70.0, 0.0], [70.0, 18.0], [40.01, 18.0]]),
    ];
    let points = Vec::from_iter(parcels.iter().flat_map(|parcel| parcel.1));
    let sides = Vec::from_iter((0..points.len()).map(|at| [at, at / 4 * 4 + (at + 1) % 4]));
    let snapped = cdt_snap::snap(&points, &sides, 0.1)?;

    let mut owners = BTreeMap::<_, Vec<_>>::new();
    for side in 0..sides.len() {
        for pair in snapped.path(side).unwrap_or_default().windows(2) {
            let piece = [pair[0].min(pair[1]), pair[0].max(pair[1])];
            owners.entry(piece).or_default().push(parcels[side / 4].0);
        }
    }
    for (piece, names) in owners.iter().filter(|it| it.1.len() > 1) {
        let [from, to] = piece.map(|end| snapped.points()[end]);
        println!("{} meet from {from} to {to}", names.join(" and "));
    }
    if let Some(moved) = snapped.farthest_move() {
        println!("the farthest move is {:.3}, at {}", moved.distance, moved.place);
    }
    Ok(())
}
