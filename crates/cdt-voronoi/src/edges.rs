//! The edges of the diagram, unclipped.

use crate::Voronoi;
use crate::centres::centre;
use cdt_core::{HalfEdgeId, Point, parallel};

/// The border between the cells of two sites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    /// From its lesser end to its greater. Both are correctly rounded, and may be far out of range.
    Segment([Point; 2]),
    /// Between two sites that are neighbours on the hull.
    Ray {
        /// Where it starts.
        from: Point,
        /// The way that it goes. This is as long as the sites are apart.
        direction: [f64; 2],
    },
    /// Where all the sites are on one line.
    Line {
        /// The point midway between the two sites.
        through: Point,
        /// One of the two ways that it goes. This is as long as the sites are apart.
        direction: [f64; 2],
    },
}

impl Voronoi<'_> {
    /// Each edge, with its two sites by number, the lesser first. The list is sorted by those. O(n log n).
    ///
    /// Sites whose cells meet only at a point, as across a square, have no edge.
    ///
    /// ```
    /// use cdt_voronoi::{Cdt, Edge, Voronoi};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [4, 0], [4, 4], [0, 4]], &[])?;
    /// let edges = Voronoi::new(&cdt).edges();
    /// assert_eq!(edges.len(), 4);
    /// assert_eq!(edges[0], ([0, 1], Edge::Ray { from: [2, 2].into(), direction: [0.0, -4.0] }));
    /// # Ok::<(), cdt_voronoi::Error>(())
    /// ```
    pub fn edges(&self) -> Vec<([usize; 2], Edge)> {
        let mesh = self.plain.mesh();
        let edge = |half: HalfEdgeId| {
            let ([a, b], [first, second]) =
                (mesh.segment(half), mesh.ends(half).map(|it| self.number(it)));
            let to_right_of = |a: Point, b: Point| [b.y - a.y, a.x - b.x];
            let edge = match [half, mesh.twin(half)]
                .map(|it| mesh.face(it).map(|face| centre(mesh, face)))
            {
                [Some(p), Some(q)] if p == q => return None,
                [Some(p), Some(q)] => Edge::Segment(if p < q { [p, q] } else { [q, p] }),
                [Some(from), None] => Edge::Ray { from, direction: to_right_of(a, b) },
                [None, Some(from)] => Edge::Ray { from, direction: to_right_of(b, a) },
                [None, None] => Edge::Line {
                    through: Point::new(a.x.midpoint(b.x), a.y.midpoint(b.y)),
                    direction: if a < b { to_right_of(a, b) } else { to_right_of(b, a) },
                },
            };
            Some(([first.min(second), first.max(second)], edge))
        };
        let runs =
            parallel::map_ranges_as("making edges", mesh.face_slots(), parallel::GRAIN, |slots| {
                Vec::from_iter(mesh.edges_in(slots).filter_map(edge))
            });
        let mut edges = runs.concat();
        parallel::sort_by_key(&mut edges, |edge| edge.0);
        edges
    }
}
