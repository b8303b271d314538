//! Merging, splitting, and independence of order.

use super::reference::Reference;
use super::{Case, Edge, edge, same, sorted};
use anyhow::{Result, ensure};
use cdt_core::Cdt;
use fastrand::Rng;
use proximity_constraints::{Kind, build_from, essential_from};

/// The edges that each constraint covers, if none cross.
pub(super) fn pieces(case: &Case, reference: &Reference<'_>) -> Vec<Vec<Edge>> {
    let exact = reference.exact;
    let pieces_of = |&[a, b]: &Edge| {
        let is_on = |&p: &usize| {
            exact.coincide(p, a) || exact.coincide(p, b) || exact.is_between([a, b], p)
        };
        let mut stops: Vec<_> = reference.vertices.iter().copied().filter(is_on).collect();
        stops.sort_by_key(|&stop| exact.place(stop));
        stops.windows(2).map(|pair| edge(pair[0], pair[1])).collect()
    };
    case.edges.iter().map(pieces_of).collect()
}

pub(super) fn check(case: &Case, cdt: &Cdt, reference: &Reference<'_>) -> Result<()> {
    let (exact, given) = (reference.exact, case.points.len());
    same!(exact.floats[..given], case.points[..], "points");
    same!(
        sorted(cdt.mesh().vertices().map(|vertex| cdt.mesh().index(vertex))),
        reference.vertices,
        "vertices"
    );
    ensure!(
        reference.walls.iter().all(|&[a, b]| reference.sees(a, b)),
        "the walls are not a plane graph"
    );

    let pieces = pieces(case, &Reference::new(exact, given, Vec::new()));
    let all = pieces.concat();
    let crossings: Vec<_> = all
        .iter()
        .flat_map(|&a| all.iter().map(move |&b| (a, b)))
        .filter(|&(a, b)| exact.cross(a, b))
        .collect();
    match Cdt::new(&case.points, &case.edges) {
        Ok(_) => same!(crossings.len(), 0, "crossings that were not refused"),
        Err(cdt_core::Error::Crossing([a, b])) => {
            ensure!(exact.cross(case.edges[a], case.edges[b]), "edges {a} and {b} do not cross")
        }
        Err(other) => return Err(other.into()),
    }
    if crossings.is_empty() {
        for wall in reference.pairs() {
            same!(
                cdt.sources(wall),
                Vec::from_iter((0..pieces.len()).filter(|&i| pieces[i].contains(&wall))),
                "sources of {wall:?}"
            );
        }
    }
    let points = &exact.floats[..cdt.index_count()];
    ensure!(points[given..].is_sorted(), "added points are not in point order");
    for (a, b) in crossings {
        ensure!(
            points.contains(&exact.crossing(a, b)),
            "no vertex at the crossing {:?}",
            exact.crossing(a, b)
        );
    }
    Ok(())
}

pub(super) fn check_shuffled(case: &Case, cdt: &Cdt, rng: &mut Rng) -> Result<()> {
    let mut places: Vec<_> = (0..case.points.len()).collect();
    rng.shuffle(&mut places);
    let mut shuffled = case.clone();
    places.iter().zip(&case.points).for_each(|(&place, &point)| shuffled.points[place] = point);
    shuffled.edges.iter_mut().for_each(|ends| *ends = [places[ends[1]], places[ends[0]]]);
    rng.shuffle(&mut shuffled.edges);
    let other = shuffled.triangulate()?;
    for kind in [Kind::Delaunay, Kind::Gabriel, Kind::Rng, Kind::Mst] {
        for answer in [build_from, essential_from] {
            let [first, second] =
                [cdt, &other].map(|cdt| answer(cdt, kind).ok().map(|edges| by_place(cdt, edges)));
            ensure!(first == second, "{kind} depends on the order of the input");
        }
    }
    Ok(())
}

/// Edges by the bits of their ends, so that numberings can differ.
pub(super) fn by_place(
    cdt: &Cdt,
    edges: impl IntoIterator<Item = Edge>,
) -> Vec<[Option<[u64; 2]>; 2]> {
    let bits = |end| cdt.point(end).map(|point| [point.x.to_bits(), point.y.to_bits()]);
    sorted(edges.into_iter().map(|[a, b]| [bits(a).min(bits(b)), bits(a).max(bits(b))]))
}
