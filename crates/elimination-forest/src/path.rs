use crate::Beta;
use cdt_core::{Cdt, HalfEdgeId, Mesh, Point};

/// The edge that a path has reached, and the apex that it started from.
pub(crate) type Path = (HalfEdgeId, Point);

/// Whether neither apex beside an edge is in its closed disk (the paper's Algorithm 3). That
/// holds exactly when the edge has no Gabriel witness at all. O(1).
pub fn is_locally_gabriel(cdt: &Cdt, edge: HalfEdgeId) -> bool {
    let mesh = cdt.mesh();
    [edge, mesh.twin(edge)].into_iter().all(|half| start(mesh, half, Beta::GABRIEL).is_none())
}

/// The edges that the apex on the left of `edge` eliminates, from `edge` on (Algorithm 4).
/// Each has the apex on its left. O(1) a step, and up to O(n) steps.
///
/// The path stops at every wall, which it still eliminates. Each edge on it has a witness, but
/// that need not be this apex; see [`witness`](crate::witness).
///
/// ```
/// use elimination_forest::{Beta, Cdt, elimination_path};
///
/// let cdt = Cdt::new(&[[0, 0], [100, 0], [100, 19], [96, 39], [88, 59]], &[])?;
/// let starts = cdt.mesh().faces().flat_map(|face| face.half_edges());
/// let lengths = starts.map(|edge| elimination_path(&cdt, edge, Beta::RNG).count());
/// assert_eq!(lengths.max(), Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc = include_str!("../images/path.svg")]
pub fn elimination_path(
    cdt: &Cdt,
    edge: HalfEdgeId,
    beta: Beta,
) -> impl Iterator<Item = HalfEdgeId> + '_ {
    let mesh = cdt.mesh();
    let first = start(mesh, edge, beta).map(|apex| (edge, apex));
    let next = move |&(edge, apex): &_| Some((step(mesh, edge, apex, beta)?, apex));
    std::iter::successors(first, next).map(|(edge, _)| edge)
}

/// The apex on the left of `edge`, if it is in the edge's region.
#[inline(always)]
pub(crate) fn start(mesh: &Mesh, edge: HalfEdgeId, beta: Beta) -> Option<Point> {
    let apex = mesh.point(mesh.apex(edge)?);
    beta.region_holds(mesh.segment(edge), apex).then_some(apex)
}

/// The far side of the next triangle whose region holds `apex`. For a path that has reached `edge`,
/// only the longer one can (fact 2 of `docs/paper.md`).
#[inline(always)]
pub(crate) fn step(mesh: &Mesh, edge: HalfEdgeId, apex: Point, beta: Beta) -> Option<HalfEdgeId> {
    let (next, goes_on) = try_step(mesh, edge, apex, beta);
    goes_on.then_some(next)
}

/// The next step of a path as an edge and whether it is taken, which a caller can use without a branch.
#[inline(always)]
pub(crate) fn try_step(
    mesh: &Mesh,
    edge: HalfEdgeId,
    apex: Point,
    beta: Beta,
) -> (HalfEdgeId, bool) {
    let Some([first, second]) = mesh.other_sides(mesh.twin(edge)) else { return (edge, false) };
    let ([u, v], far) = (mesh.segment(edge), mesh.segment(second)[0]);
    let (takes_first, takes_second) =
        (beta.region_holds([u, far], apex), beta.region_holds([v, far], apex));
    (
        std::hint::select_unpredictable(takes_first, first, second),
        (takes_first | takes_second) & !mesh.is_wall(edge),
    )
}

/// Each edge whose region holds the apex on its left, with that apex.
pub(crate) fn first_steps(mesh: &Mesh, slots: std::ops::Range<usize>, beta: Beta) -> Vec<Path> {
    let Some(any) = mesh.faces_in(slots.clone()).next() else { return Vec::new() };
    // Only a triangle's longest side can qualify, so there is at most one for each.
    let (mut paths, mut count) =
        (vec![(any.half_edges()[0], Point::default()); slots.len() + 1], 0);
    for face in mesh.faces_in(slots) {
        let ([a, b, c], [ab, bc, ca]) = (mesh.corners(face), face.half_edges());
        let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
        paths[count] = (ab, c);
        count += usize::from(beta.region_holds([a, b], c));
        paths[count] = (bc, a);
        count += usize::from(beta.region_holds([b, c], a));
        paths[count] = (ca, b);
        count += usize::from(beta.region_holds([c, a], b));
    }
    paths.truncate(count);
    paths
}

/// Takes the next step of every path, and drops those that end. No branch waits on an outcome.
#[inline(always)]
pub(crate) fn step_all(mesh: &Mesh, paths: &mut Vec<Path>, beta: Beta) {
    let mut count = 0;
    for i in 0..paths.len() {
        let (edge, apex) = paths[i];
        let (next, goes_on) = try_step(mesh, edge, apex, beta);
        paths[count] = (next, apex);
        count += usize::from(goes_on);
    }
    paths.truncate(count);
}

/// Deals the paths into pseudo-random rounds, each about as large as all before it together.
///
/// By any one measure, O(1) paths of a round are expected to beat all those of the earlier rounds.
/// Within a round they keep their order, for the cache.
pub(crate) fn random_rounds(paths: &[Path]) -> Vec<Vec<Path>> {
    let last = paths.len().max(1).ilog2();
    let mut rounds = vec![Vec::new(); last as usize + 1];
    for (&path, position) in paths.iter().zip(1_u32..) {
        let rarity = position.wrapping_mul(0x9e37_79b9).leading_zeros();
        rounds[last.saturating_sub(rarity) as usize].push(path);
    }
    rounds
}
