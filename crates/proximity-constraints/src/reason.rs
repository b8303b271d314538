use crate::kind::Method;
use crate::{Cdt, Error, Kind};
use cdt_core::predicates::compare_witnesses;
use cdt_core::{HalfEdgeId, Mesh, VertexId};
use constrained_mst::SpanningTree;
use elimination_forest::{Skeleton, witness};

/// Why an edge is essential.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// This vertex sees both ends and is in the edge's region: the nearest such to the edge, and
    /// the least point of equals. For `Delaunay` it is the nearer of the two apexes beside the
    /// edge, each of which is in the other's circle.
    Witness(usize),
    /// This shorter edge would take its place in the spanning tree.
    Replacement([usize; 2]),
}

/// The edges of [`essential_from`](crate::essential_from), each with its reason. Costs that, and a
/// search for each [`witness`].
///
/// ```
/// use proximity_constraints::{Cdt, Kind, Reason, reasons};
///
/// let cdt = Cdt::new(&[[0, 0], [4, 0], [2, 1]], &[[0, 1]])?;
/// assert_eq!(reasons(&cdt, Kind::Gabriel)?, [([0, 1], Reason::Witness(2))]);
/// # Ok::<(), proximity_constraints::Error>(())
/// ```
///
/// # Errors
/// Those of [`essential_from`](crate::essential_from).
pub fn reasons(cdt: &Cdt, kind: Kind) -> Result<Vec<([usize; 2], Reason)>, Error> {
    let mesh = cdt.mesh();
    Ok(match kind.method()? {
        Method::Triangulation => witnesses(mesh, |wall| {
            nearer_apex(mesh, wall).filter(|_| !mesh.is_locally_delaunay(wall))
        }),
        Method::Skeleton(beta) => {
            let skeleton = Skeleton::new(cdt, beta);
            witnesses(mesh, |wall| {
                skeleton.is_eliminated(wall).then(|| witness(cdt, wall, beta))?
            })
        }
        Method::Tree => {
            let replacements = SpanningTree::new(cdt)?.replacements().into_iter();
            replacements.map(|(wall, shorter)| (wall, Reason::Replacement(shorter))).collect()
        }
        Method::Visibility => return Err(Error::NoEssentialEdges(kind)),
    })
}

fn witnesses(
    mesh: &Mesh,
    find: impl Fn(HalfEdgeId) -> Option<VertexId>,
) -> Vec<([usize; 2], Reason)> {
    let reason = |wall| Some((mesh.edge_indices(wall), Reason::Witness(mesh.index(find(wall)?))));
    let mut reasons: Vec<_> = mesh.walls().filter_map(reason).collect();
    reasons.sort_unstable_by_key(|&(wall, _)| wall);
    reasons
}

fn nearer_apex(mesh: &Mesh, edge: HalfEdgeId) -> Option<VertexId> {
    let (left, right) = mesh.apex(edge).zip(mesh.apex(mesh.twin(edge)))?;
    let order = compare_witnesses(mesh.segment(edge), mesh.point(left), mesh.point(right));
    Some(if order.is_lt() { left } else { right })
}
