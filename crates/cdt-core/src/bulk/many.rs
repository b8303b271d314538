//! Adds many points at once, by building the triangles anew.

use super::{Draft, Limits, check_input};
use crate::locate::Landmarks;
use crate::mesh::{CORNERS, GHOST};
use crate::{Cdt, Error, Mesh, Point};
use alloc::vec;
use alloc::vec::Vec;

impl Cdt {
    /// Inserts `points` in their order, at the cost of a bulk build of all. Vertices keep their handles, and
    /// triangles do not. If any point is a repeat or is on a wall, it returns `false` and changes nothing.
    ///
    /// ```
    /// use cdt_core::{Cdt, Point};
    ///
    /// let mut cdt = Cdt::new(&[[0, 0], [8, 0], [0, 8], [8, 8]], &[[0, 3]])?;
    /// assert!(!cdt.insert_many(&[Point::new(5.0, 1.0), Point::new(4.0, 4.0)])?);
    /// assert!(cdt.insert_many(&[Point::new(5.0, 1.0), Point::new(1.0, 5.0)])?);
    /// assert_eq!((cdt.point(5), cdt.triangles().count()), (Some([1, 5].into()), 6));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] or [`Error::TooLarge`].
    #[doc(hidden)]
    #[inline]
    pub fn insert_many(&mut self, points: &[Point]) -> Result<bool, Error> {
        let (mesh, mut vertices) = (&self.mesh, Vec::from_iter(self.mesh.vertices()));
        let mut positions = vec![0; mesh.vertex_slots()];
        vertices.iter().enumerate().for_each(|(position, it)| positions[it.slot()] = position);
        let walls = mesh.walls().map(|wall| mesh.ends(wall).map(|end| positions[end.slot()]));
        let (walls, count) = (Vec::from_iter(walls), vertices.len() + points.len());
        let point = |position: usize| match vertices.get(position) {
            Some(&vertex) => mesh.point(vertex),
            None => points[position - vertices.len()],
        };
        check_input(count, &point, &walls)?;
        let draft = Draft::new(count, &point, &walls, &[], Limits::new(count, walls.len()))?;
        let Cdt { mesh: built, .. } = draft.finish(&|wall| wall)?;
        if built.vertex_slots() != count || built.walls().count() != walls.len() {
            return Ok(false);
        }

        // Taking the parts apart frees the copy of the points before this mesh makes room for them.
        let Mesh { points: copy, indices: positions, mut triangles, spokes } = built;
        drop(copy);
        self.make_room(points.len())?;
        for point in points {
            vertices.push(self.new_vertex(point.canonical())?);
        }
        let slots = Vec::from_iter(positions.into_iter().map(|it| vertices[it as usize].0));
        let corners = triangles.iter_mut().flat_map(|it| &mut it[CORNERS]);
        corners.filter(|it| **it != GHOST.0).for_each(|it| *it = slots[*it as usize]);
        slots.iter().zip(spokes).for_each(|(&slot, spoke)| self.mesh.spokes[slot as usize] = spoke);
        self.mesh.triangles = triangles;
        self.note_edit();
        self.trapezoids = Default::default();
        self.landmarks = Landmarks::new(&self.mesh.points, &self.mesh.indices);
        Ok(true)
    }

    /// Refuses more vertices than there are numbers for, before any is added.
    #[inline]
    fn make_room(&mut self, count: usize) -> Result<(), Error> {
        if self.index_count() + count >= crate::mesh::VACANT as usize {
            return Err(Error::TooLarge { limit: super::MAX_VERTICES });
        }
        let Mesh { points, indices, spokes, .. } = &mut self.mesh;
        points.reserve(count);
        [indices, spokes, &mut self.numbers.slots].into_iter().for_each(|it| it.reserve(count));
        Ok(())
    }
}
