use crate::outline::Outline;
use crate::shape::{Angle, Shape, distance, dot};
use cdt_core::predicates::twice_area;
use cdt_core::{Cdt, FaceId, HalfEdgeId, Location, Point, Regions};
use std::sync::OnceLock;

/// A refined triangulation, and what is known of it.
#[derive(Clone, Debug)]
pub struct Refined<'a> {
    pub(crate) input: &'a Cdt,
    pub(crate) cdt: Cdt,
    pub(crate) regions: Regions,
    pub(crate) outline: Outline,
    pub(crate) min_angle: f64,
    pub(crate) is_finished: bool,
    /// The hull of the input, once it is needed.
    pub(crate) hull: OnceLock<Vec<HalfEdgeId>>,
}

/// Where a vertex came from, in the numbers of the input's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The vertex was given.
    Input,
    /// The vertex is a Steiner point on this edge of the input, which is a wall as a rule. The lesser
    /// number is first.
    Edge([usize; 2]),
    /// The vertex is a Steiner point in this triangle of the input or on its border; or a few ulps past
    /// it, on the hull.
    Triangle([usize; 3]),
}

impl Refined<'_> {
    /// The triangulation of the whole hull. The input's points and constraints keep their numbers.
    /// Added points follow them, and so do constraints: on borders of regions that had none, and
    /// round slivers that floats have no room in.
    pub fn cdt(&self) -> &Cdt {
        &self.cdt
    }

    /// The region of each triangle of [`cdt`](Self::cdt).
    pub fn regions(&self) -> &Regions {
        &self.regions
    }

    /// Whether refinement ran to its end. If the [budget](crate::Options::budget) stopped it, the
    /// triangulation is valid, but may not meet the bounds.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Returns the refined triangulation and its regions.
    pub fn into_parts(self) -> (Cdt, Regions) {
        (self.cdt, self.regions)
    }

    /// The triangles of the inside, by handle. O(n).
    pub fn faces(&self) -> impl Iterator<Item = FaceId> + '_ {
        self.cdt.mesh().faces().filter(|&face| self.regions.get(face).is_some())
    }

    /// The triangles of the inside, counter-clockwise, each with its region. O(n).
    pub fn triangles(&self) -> impl Iterator<Item = ([usize; 3], usize)> + '_ {
        let mesh = self.cdt.mesh();
        let corners = |face| mesh.corners(face).map(|corner| mesh.index(corner));
        mesh.faces().filter_map(move |face| Some((corners(face), self.regions.get(face)?)))
    }

    /// A triangle's least angle, in degrees. O(1).
    pub fn least_angle(&self, face: FaceId) -> f64 {
        Shape::of(self.cdt.mesh(), face).0.least_angle()
    }

    /// A triangle's corners, counter-clockwise from the one with its least angle. O(1).
    pub fn corners_from_sharpest(&self, face: FaceId) -> [usize; 3] {
        let mesh = self.cdt.mesh();
        let sides =
            face.half_edges().map(|side| mesh.segment(side)).map(|[a, b]| (distance(a, b), [a, b]));
        let shortest = (1..3).fold(0, |a, b| if sides[b] < sides[a] { b } else { a });
        [2, 0, 1].map(|i| mesh.index(mesh.corners(face)[(shortest + i) % 3]))
    }

    /// The triangles of the inside that are left below the bound on angles, the worst first. O(n).
    pub fn poor_faces(&self) -> Vec<FaceId> {
        self.poor_faces_and_least_angle().0
    }

    /// The same, and the least angle of the inside in degrees, which is 60 if it has no triangle.
    #[doc(hidden)]
    pub fn poor_faces_and_least_angle(&self) -> (Vec<FaceId>, f64) {
        let (mesh, bound) = (self.cdt.mesh(), Angle::from_degrees(self.min_angle));
        // A triangle that clearly meets `enough` is neither poor nor the worst, and need not be measured.
        let (mut poor, mut least, mut enough) = (Vec::new(), 60.0, Angle::from_degrees(60.0));
        for face in self.faces() {
            let [a, b, c] = mesh.corners(face);
            let (a, b, c) = (mesh.point(a), mesh.point(b), mesh.point(c));
            if !enough.is_met([a, b, c], 0.5 * twice_area(a, b, c)) {
                let shape = Shape::of(mesh, face).0;
                if shape.least_angle() < least {
                    least = shape.least_angle();
                    enough = Angle::from_degrees(least.max(self.min_angle));
                }
                poor.extend(
                    shape.is_below(bound).then(|| ((shape.quality(), shape.p, shape.q), face)),
                );
            }
        }
        poor.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).expect("the measures are finite"));
        (poor.into_iter().map(|it| it.1).collect(), least)
    }

    /// The walls that are not Delaunay edges, sorted. A conforming mesh has some only where walls
    /// may not be split, or run so close that floats cannot set their vertices level. O(n).
    pub fn nonconforming_walls(&self) -> Vec<[usize; 2]> {
        let mesh = self.cdt.mesh();
        mesh.sorted_edges(|edge| mesh.is_wall(edge) && !mesh.is_locally_delaunay(edge))
    }

    /// Where a point came from, unless there is no such point. Costs a [`Cdt::locate`].
    pub fn origin(&self, index: usize) -> Option<Origin> {
        let (mesh, vertex) = (self.cdt.mesh(), self.cdt.vertex(index)?);
        let is_given = |wall: &[usize; 2]| {
            let ends = self.input.vertex(wall[0]).zip(self.input.vertex(wall[1]));
            ends.is_some_and(|(a, b)| self.input.mesh().find_edge(a, b).is_some())
        };
        Some(match self.outline.host(mesh, vertex).map(|wall| mesh.sorted_indices(wall)) {
            Some(wall) if is_given(&wall) => Origin::Edge(wall),
            None if index < self.input.index_count() => Origin::Input,
            _ => self.origin_at(mesh.point(vertex)),
        })
    }

    fn origin_at(&self, point: Point) -> Origin {
        let mesh = self.input.mesh();
        let face = match self.input.locate(point) {
            Ok(Location::Face(face)) => Some(face),
            Ok(Location::Edge(edge)) => mesh.face(edge),
            _ => None,
        };
        // Rounding may have moved a side of the hull out past it.
        let beside = || {
            let gap = |&side: &HalfEdgeId| {
                let [a, b] = mesh.segment(side);
                let past_ends = (-dot(a, b, point)).max(-dot(b, a, point)).max(0.0);
                (past_ends + twice_area(a, b, point).abs()) / distance(a, b)
            };
            let hull = self.hull.get_or_init(|| mesh.hull().collect());
            mesh.face(hull.iter().copied().min_by(|a, b| gap(a).total_cmp(&gap(b)))?)
        };
        let face = face.or_else(beside).expect("points are added only where there are triangles");
        Origin::Triangle(mesh.corners(face).map(|corner| mesh.index(corner)))
    }
}
