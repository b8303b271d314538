//! Closes the gaps that removals leave in the numbers.

use crate::constraints::{Constraints, Record};
use crate::locate::Landmarks;
use crate::mesh::{CORNERS, GHOST, VACANT};
use crate::numbers::Numbers;
use crate::rings::NO_SIDE;
use crate::{Cdt, VertexId, sort};
use alloc::vec::Vec;

/// What [`Cdt::compact`] did to the numbers.
#[derive(Clone, Debug)]
pub struct Renumbering {
    /// Each old number that was in use, in order, with its new one.
    points: Vec<[u32; 2]>,
    old_points: Vec<usize>,
    old_constraints: Vec<usize>,
}

impl Renumbering {
    /// A point's new number, unless it had been removed. O(log n).
    #[inline]
    pub fn point(&self, old: usize) -> Option<usize> {
        let position = self.points.binary_search_by_key(&old, |it| it[0] as usize).ok()?;
        Some(self.points[position][1] as usize)
    }

    /// A constraint's new number, unless it had been removed. O(log n).
    #[inline]
    pub fn constraint(&self, old: usize) -> Option<usize> {
        self.old_constraints.binary_search(&old).ok()
    }

    /// The old number of each point, in ascending order.
    #[inline]
    pub fn old_points(&self) -> &[usize] {
        &self.old_points
    }

    /// The old number of each constraint, in ascending order.
    #[inline]
    pub fn old_constraints(&self) -> &[usize] {
        &self.old_constraints
    }
}

impl Cdt {
    /// Numbers the points, and the constraints, from 0 with no gaps and in the same order. Repeats of a
    /// point get one number, and rings keep theirs. Handles of vertices change. O(n log n).
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::new(&[[0, 0], [1, 1], [4, 0], [0, 4]], &[])?;
    /// let heights = [10, 11, 12, 13];
    /// cdt.remove_point(1)?;
    /// let map = cdt.compact();
    /// assert_eq!((map.point(1), map.point(3), cdt.index_count()), (None, Some(2), 3));
    /// assert!(map.old_points().iter().map(|&old| heights[old]).eq([10, 12, 13]));
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    #[inline]
    pub fn compact(&mut self) -> Renumbering {
        self.note_edit();
        let mut points = self.numbers.in_use(&self.mesh);
        let mesh = &mut self.mesh;
        // The slots keep their order, so what is sorted by them stays so.
        let (mut new_slots, mut count) = (alloc::vec![VACANT; mesh.vertex_slots()], 0);
        for (old, new) in new_slots.iter_mut().enumerate() {
            if mesh.indices[old] != VACANT {
                (mesh.points[count], mesh.spokes[count]) = (mesh.points[old], mesh.spokes[old]);
                *new = count as u32;
                count += 1;
            }
        }
        mesh.points = mesh.points[..count].to_vec();
        mesh.spokes = mesh.spokes[..count].to_vec();
        mesh.indices = alloc::vec![VACANT; count];
        mesh.triangles.shrink_to_fit();
        for corner in
            mesh.triangles.iter_mut().flat_map(|it| &mut it[CORNERS]).filter(|it| **it != GHOST.0)
        {
            *corner = new_slots[*corner as usize];
        }
        let (mut slots, mut old_points) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for entry in &mut points {
            let slot = new_slots[entry[1] as usize];
            if mesh.indices[slot as usize] == VACANT {
                mesh.indices[slot as usize] = slots.len() as u32;
                slots.push(slot);
                old_points.push(entry[0] as usize);
            }
            entry[1] = mesh.indices[slot as usize];
        }
        (self.numbers, self.vacant) = (Numbers::new(slots), Vec::new());
        self.trapezoids = Default::default();
        self.landmarks = Landmarks::new(&mesh.points, &mesh.indices);

        let old_constraints =
            Vec::from_iter(self.constraints.by_number().iter().map(|it| it.id as usize));
        let map = Renumbering { points, old_points, old_constraints };
        self.renumber_constraints(&new_slots, &map);
        map
    }

    #[inline]
    fn renumber_constraints(&mut self, new_slots: &[u32], map: &Renumbering) {
        let vertex = |old: VertexId| VertexId(new_slots[old.slot()]);
        let id = |old: u32| map.constraint(old as usize).map_or(NO_SIDE, |new| new as u32);
        let (mut all, mut pieces, mut lengthless) = (Vec::new(), Vec::new(), Vec::new());
        for old in self.constraints.with_lengthless() {
            let new = Record::new(old.ends.map(vertex), id(old.id));
            pieces.extend(
                self.constraints.route(old.id).map(|it| Record::new(it.map(vertex), new.id)),
            );
            if old.ends[0] == old.ends[1] { lengthless.push(new) } else { all.push(new) }
        }
        sort::ascending(&mut all);
        self.constraints = Constraints::new(all, pieces, map.old_constraints.len());
        lengthless.into_iter().for_each(|it| self.constraints.add(it, &[]));

        let old = core::mem::take(&mut self.rings);
        self.rings.set_issued(old.issued);
        for (&new, slot) in new_slots.iter().zip(0..) {
            if old.is_bend(VertexId(slot)) {
                self.rings.set_bend(VertexId(new), true);
            }
            if old.is_transient(VertexId(slot)) {
                self.rings.make_transient(VertexId(new));
            }
        }
        for (&number, corners) in &old.all {
            let corners = corners.iter().map(|&[slot, side]| [new_slots[slot as usize], id(side)]);
            self.rings.add(number, corners.collect());
        }
    }
}
