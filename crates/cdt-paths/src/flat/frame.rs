//! Extends a triangulation over the whole range of coordinates, so that paths can pass outside it.

use crate::plane::diagonal;
use cdt_core::{Cdt, Error, Point, VertexId};

pub(crate) struct Framed {
    pub(crate) cdt: Cdt,
    /// The sides of the old hull that are walls only to keep them in place, each both ways, sorted.
    pub(crate) gaps: Vec<[VertexId; 2]>,
    /// By slot, whether a triangle is outside that hull.
    pub(crate) is_outside: Vec<bool>,
}

pub(crate) fn frame(mut cdt: Cdt) -> Result<Framed, Error> {
    let far = Point::MAX_MAGNITUDE;
    give_area(&mut cdt)?;
    let mesh = cdt.mesh();
    let hull = Vec::from_iter(mesh.hull().map(|edge| (mesh.ends(edge), mesh.is_wall(edge))));
    let is_at_limit = |point: Point| point.x.abs() == far || point.y.abs() == far;
    if let Some(end) = hull.iter().map(|side| side.0[0]).find(|&end| is_at_limit(mesh.point(end))) {
        let (index, point) = (Some(mesh.index(end)), mesh.point(end));
        return Err(Error::CoordinateOutOfRange { index, point });
    }
    let mut gaps = Vec::new();
    for &([a, b], _) in hull.iter().filter(|side| !side.1) {
        cdt.insert_constraint(cdt.mesh().sorted_indices([a, b]))?;
        gaps.extend([[a, b], [b, a]]);
    }
    gaps.sort_unstable();
    let given = cdt.index_count();
    for corner in [[-far, -far], [far, -far], [far, far], [-far, far]] {
        cdt.insert_point(corner)?;
    }

    // The hull is convex, so each triangle outside it has a corner of the frame.
    let (mesh, mut is_outside) = (cdt.mesh(), vec![false; cdt.mesh().face_slots()]);
    let corners = (given..cdt.index_count()).filter_map(|index| cdt.vertex(index));
    for face in corners.flat_map(|it| mesh.outgoing(it)).filter_map(|edge| mesh.face(edge)) {
        is_outside[face.slot()] = true;
    }
    Ok(Framed { cdt, gaps, is_outside })
}

/// Whether a vertex is a corner of a frame. No other point is at the limit.
#[inline]
pub(crate) fn is_frame(point: Point) -> bool {
    point.x.abs() == Point::MAX_MAGNITUDE
}

/// Adds free points, near by if it can, until there is a triangle.
fn give_area(cdt: &mut Cdt) -> Result<(), Error> {
    let is_flat = |cdt: &Cdt| cdt.mesh().faces().next().is_none();
    let Some(Point { x, y }) = is_flat(cdt).then(|| hull_points(cdt).next().unwrap_or_default())
    else {
        return Ok(());
    };
    let step = diagonal(hull_points(cdt));
    for point in [[x + step, y], [x, y + step], [0.0, 0.0], [1.0, 0.0], [0.0, 1.0]] {
        let fits = point.iter().all(|c| c.abs() < Point::MAX_MAGNITUDE);
        if is_flat(cdt) && fits && Point::from(point).is_in_range() {
            cdt.insert_point(point)?;
        }
    }
    Ok(())
}

fn hull_points(cdt: &Cdt) -> impl Iterator<Item = Point> {
    cdt.hull().into_iter().filter_map(|index| cdt.point(index))
}
