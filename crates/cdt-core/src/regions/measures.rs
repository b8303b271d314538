//! The area of the inside, and its holes.

use super::{Parts, Regions};
use crate::predicates::{centroid, twice_area};
use crate::{Cdt, FaceId, Mesh, Point};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

impl Regions {
    /// The area of all the triangles that have a region. It is the same to the last bit for any
    /// order of the input. O(n log n).
    pub fn area(&self, cdt: &Cdt) -> f64 {
        let inside = cdt.mesh.faces().filter(|&face| self.get(face).is_some());
        let mut areas = Vec::from_iter(inside.map(|face| area(&cdt.mesh, face)));
        areas.sort_unstable_by(f64::total_cmp);
        areas.iter().fold(0.0, |sum, area| sum + area)
    }

    /// A seed for each hole in the inside, sorted: the [`centroid`] of its largest
    /// triangle that has one. A hole that is too thin for any has none. O(n log n).
    ///
    /// ```
    /// use cdt_core::{Cdt, Regions};
    ///
    /// let points = [[0, 0], [20, 0], [0, 20], [1, 1], [4, 1], [1, 4]];
    /// let cdt = Cdt::new(&points, &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]])?;
    /// let regions = Regions::by_depth(&cdt);
    /// assert_eq!((regions.area(&cdt), regions.holes(&cdt)), (195.5, vec![Some([2, 2].into())]));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    pub fn holes(&self, cdt: &Cdt) -> Vec<Option<Point>> {
        let mesh = &cdt.mesh;
        let is_inside = |edge| mesh.face(edge).is_some_and(|face| self.get(face).is_some());
        let parts = Parts::new(mesh, |edge| is_inside(edge) != is_inside(mesh.twin(edge)));
        let mut largest = BTreeMap::new();
        for face in mesh.faces().filter(|&face| self.get(face).is_none()) {
            if let part @ 1.. = parts.of_face[face.slot()] {
                let found = centroid(mesh.corners(face).map(|it| mesh.point(it)))
                    .map(|seed| (area(mesh, face), seed));
                let best = largest.entry(part).or_insert(found);
                *best = if found > *best { found } else { *best };
            }
        }
        let mut seeds = Vec::from_iter(largest.into_values().map(|it| Some(it?.1)));
        seeds.sort_by_key(|seed| seed.map(Point::key));
        seeds
    }
}

/// A triangle's area, which is the same whichever corner comes first.
fn area(mesh: &Mesh, face: FaceId) -> f64 {
    let mut corners = mesh.corners(face).map(|corner| mesh.point(corner));
    corners.sort_by_key(|corner| corner.key());
    twice_area(corners[0], corners[1], corners[2]).abs() / 2.0
}
