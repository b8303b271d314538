//! Insertion in two steps (Bowyer, 1981; Watson, 1981): see what would change, and then decide.

use crate::mesh::{CORNERS, TWINS};
use crate::predicates::{Side, in_circle, side};
use crate::revision::Stamp;
use crate::{Cdt, Error, FaceId, HalfEdgeId, Mesh, Point, VertexId};
use alloc::vec::Vec;

/// The cavity of a new point: the triangles that it sees and whose circles hold it, which it would
/// replace. One value serves for many points in turn, and keeps its memory.
///
/// ```
/// use cdt_core::{Cdt, ConflictZone};
///
/// let mut cdt = Cdt::new(&[[0, 0], [4, 0], [0, 4], [5, 5]], &[])?;
/// let start = cdt.mesh().hull().next().unwrap();
/// let mut zone = ConflictZone::default();
/// assert_eq!(zone.find(&cdt, [3, 3].into(), start), Ok(()));
/// assert_eq!(zone.rim().len(), 4);
/// let vertex = cdt.insert_zone(&mut zone)?;
/// assert_eq!(cdt.mesh().outgoing(vertex).count(), 4);
/// # Ok::<(), cdt_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ConflictZone {
    point: Point,
    /// The state of the triangulation in which the zone was found, if one was.
    stamp: Option<Stamp>,
    faces: Vec<FaceId>,
    rim: Vec<HalfEdgeId>,
    /// For each edge of the rim, its origin and the link to its twin.
    links: Vec<(VertexId, u32)>,
    pending: Vec<HalfEdgeId>,
}

/// Why a point has no [`ConflictZone`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The point is on or behind this wall or side of the hull. The walk came from its left.
    Edge(HalfEdgeId),
    /// The point is this vertex.
    Vertex(VertexId),
    /// The point is not [in range](Point::is_in_range).
    OutOfRange,
}

impl ConflictZone {
    /// Walks straight to `point` from the triangle on the left of `start`, and finds its zone. The
    /// outcome depends on coordinates alone. O(1) for each triangle passed or found.
    ///
    /// # Errors
    /// The [`Obstacle`], which leaves the zone empty.
    #[inline]
    pub fn find(&mut self, cdt: &Cdt, point: Point, start: HalfEdgeId) -> Result<(), Obstacle> {
        let mesh = &cdt.mesh;
        self.stamp = None;
        self.faces.clear();
        self.rim.clear();
        self.links.clear();
        self.point = point.checked(None).map_err(|_| Obstacle::OutOfRange)?;
        let first = walk(mesh, start, point)?;
        self.faces.push(first.triangle());
        self.pending.extend([first.previous(), first.next(), first]);
        while let Some(mut edge) = self.pending.pop() {
            // The zone is a tree of triangles, so that to go depth first lists its rim in order.
            loop {
                let (twin, [a, b]) = (mesh.twin(edge), mesh.segment(edge));
                let beyond = mesh.apex(twin).filter(|_| !mesh.is_wall(edge));
                if !beyond.is_some_and(|apex| in_circle(b, a, mesh.point(apex), point)) {
                    self.links.push((mesh.origin(edge), mesh.link_of(edge)));
                    break self.rim.push(edge);
                }
                self.faces.push(twin.triangle());
                self.pending.push(twin.previous());
                edge = twin.next();
            }
        }
        self.stamp = Some(cdt.revision.stamp());
        Ok(())
    }

    /// The edges round the zone, counter-clockwise. Each would make a triangle with the point.
    #[inline]
    pub fn rim(&self) -> &[HalfEdgeId] {
        &self.rim
    }

    /// The triangles of the zone. Once its point is inserted, the new ones, in the order of the rim.
    #[inline]
    pub fn faces(&self) -> &[FaceId] {
        &self.faces
    }
}

/// A side of the triangle that holds `goal`, where that is on no wall and not on the hull.
#[inline]
fn walk(mesh: &Mesh, start: HalfEdgeId, goal: Point) -> Result<HalfEdgeId, Obstacle> {
    let side_of = |edge| {
        let [from, to] = mesh.segment(edge);
        side(from, to, goal)
    };
    let is_closed = |edge| mesh.is_wall(edge) || mesh.apex(mesh.twin(edge)).is_none();
    mesh.apex(start).ok_or(Obstacle::Edge(mesh.twin(start)))?;
    let (mut entry, mut entry_side) = (start, side_of(start));
    // The walk follows the line from this point of the first triangle.
    let mut source = None;
    loop {
        let edges = [entry, entry.next(), entry.previous()];
        let sides = [entry_side, side_of(edges[1]), side_of(edges[2])];
        let exit = match sides.map(|side| side == Side::Right) {
            [false, false, false] => {
                let mut touched = (0..3).filter(|&i| sides[i] == Side::On).map(|i| edges[i]);
                return match (touched.next(), touched.next()) {
                    (Some(a), Some(b)) => {
                        Err(Obstacle::Vertex(mesh.origin(if a.next() == b { b } else { a })))
                    }
                    (Some(edge), None) if is_closed(edge) => Err(Obstacle::Edge(edge)),
                    _ => Ok(entry),
                };
            }
            [false, true, true] => {
                let apex = mesh.point(mesh.origin(edges[2]));
                edges[1 + usize::from(
                    source.is_some_and(|source| side(source, goal, apex) == Side::Right),
                )]
            }
            // Of two ways out of the first triangle, it takes the one that ends at their corner.
            [true, _, false] => edges[0],
            [false, true, _] => edges[1],
            _ => edges[2],
        };
        if is_closed(exit) {
            return Err(Obstacle::Edge(exit));
        }
        source = source.or_else(|| {
            let is_past_corner = side_of(exit.next()) == Side::Right;
            Some(mesh.point(mesh.origin(if is_past_corner {
                exit.next()
            } else {
                exit.previous()
            })))
        });
        (entry, entry_side) = (mesh.twin(exit), Side::Left);
    }
}

impl Cdt {
    /// Adds the point of a zone, and returns its vertex. The half-edges outside the zone, and so
    /// their triangles, keep their handles. O(1) for each edge of the rim, amortized.
    ///
    /// # Errors
    /// [`Error::TooLarge`], or [`Error::StaleZone`] unless the zone was found in this triangulation, or in one
    /// that it is a clone of, with no edit since.
    #[inline]
    pub fn insert_zone(&mut self, zone: &mut ConflictZone) -> Result<VertexId, Error> {
        if zone.stamp != Some(self.revision.stamp()) {
            return Err(Error::StaleZone);
        }
        let vertex = self.new_vertex(zone.point)?;
        self.note_edit();
        self.mesh.fill(zone, vertex);
        self.landmarks.add(&self.mesh, vertex);
        Ok(vertex)
    }
}

impl Mesh {
    /// Replaces a zone with a fan about `vertex`, which has two triangles more.
    #[inline]
    fn fill(&mut self, zone: &mut ConflictZone, vertex: VertexId) {
        debug_assert_eq!(zone.rim.len(), zone.faces.len() + 2, "the zone has no inner vertex");
        let first_new = self.triangles.len() as u32;
        self.triangles.extend([[[0; 3]; 2]; 2]);
        zone.faces.extend([FaceId(first_new), FaceId(first_new + 1)]);
        zone.rim.clear();
        let mut before = FaceId(first_new + 1);
        for (i, (&face, &(from, link))) in zone.faces.iter().zip(&zone.links).enumerate() {
            let next = if i + 1 == zone.links.len() { 0 } else { i + 1 };
            let triangle = &mut self.triangles[face.slot()];
            triangle[CORNERS] = [from.0, zone.links[next].0.0, vertex.0];
            triangle[TWINS] = [link, zone.faces[next].half_edges()[2].0, before.half_edges()[1].0];
            self.link(face.half_edges()[0], link);
            self.spokes[from.slot()] = face.half_edges()[0].0;
            before = face;
        }
        self.spokes[vertex.slot()] = before.half_edges()[2].0;
    }
}
