//! Lays the lattice in bulk, wherever it is clear of the input. That takes a third of the time that refinement
//! would take to reach the same points, and leaves it only the margins.
//!
//! Each row of the lattice is swept from left to right:
//!
//! ```text
//!    wall            vertex             wall
//!   --/--] o o o o [---*---] o o o o o [--\--      [---]  barred
//! ```

use super::stopping_rules::Scale;
use super::{FACES_BETWEEN_POLLS, Refiner};
use crate::Error;
use crate::lattice::Lattice;
use crate::shape::Shape;
use cdt_core::{HalfEdgeId, Point};
use std::collections::BTreeMap;

/// Fewer points than this are not worth a build.
const FEW: usize = 4096;
/// How far a point keeps from the input, in x or in y, in sides of the lattice.
const CLEARANCE: f64 = 0.8;

/// A row and a column; and by how much the count of insides, and that of bars, changes there.
type Event = ([i64; 2], [i32; 2]);

impl Refiner<'_> {
    pub(super) fn fill_with_lattice(&mut self) -> Result<(), Error> {
        let Some(lattices) = self.lattice_points() else { return Ok(()) };
        let points = Vec::from_iter(lattices.iter().flat_map(|it| &it.1).copied());
        let counts = Vec::from_iter(lattices.into_iter().map(|it| (it.0.side, it.1.len())));
        if self.count + points.len() >= self.options.budget {
            return Ok(());
        }
        self.options.allow(self.count + points.len())?;
        let mesh = self.cdt.mesh();
        let seeds = Vec::from_iter(self.inner_sides().map(|(side, region)| {
            (mesh.ends(side), region, mesh.face(side).is_some_and(|it| self.slivers.holds(it)))
        }));
        if !self.cdt.insert_many(&points)? {
            return Ok(());
        }
        for (side, count) in counts {
            (0..count).try_for_each(|_| self.record(None, Scale::of_squared(side * side), true))?;
        }

        // Each part of the inside is walled in, so a flood from its walls marks it again.
        (self.regions, self.slivers) = Default::default();
        let (mesh, mut pending) = (self.cdt.mesh(), Vec::new());
        for ([from, to], region, is_in_sliver) in seeds {
            pending.extend(mesh.find_edge(from, to).and_then(|side| mesh.face(side)));
            while let Some(face) = pending.pop() {
                if face.slot() % FACES_BETWEEN_POLLS == 0 {
                    cdt_core::progress::poll();
                }
                if self.regions.get(face).is_none() {
                    self.regions.set(face, Some(region));
                    self.slivers.set(face, is_in_sliver);
                    for side in face.half_edges().into_iter().filter(|&it| !mesh.is_wall(it)) {
                        pending.extend(mesh.face(mesh.twin(side)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Each half of a wall that has a region on its left, with that.
    fn inner_sides(&self) -> impl Iterator<Item = (HalfEdgeId, usize)> {
        let mesh = self.cdt.mesh();
        let halves = mesh.walls().flat_map(|wall| [wall, mesh.twin(wall)]);
        halves.filter_map(|half| Some((half, self.region(half)?)))
    }

    /// The lattice of each bound on area and its clear points, unless they are too few to pay for a build.
    fn lattice_points(&self) -> Option<Vec<(Lattice, Vec<Point>)>> {
        let (mesh, options) = (self.cdt.mesh(), self.options);
        let inside = || mesh.faces().filter_map(|face| Some((face, self.regions.get(face)?)));
        // A sum of whole numbers does not depend on their order.
        let share = |(face, region)| Shape::of(mesh, face).0.area / (2.0 * options.area_in(region));
        let expected = inside().map(|it| share(it) as usize).fold(0, usize::saturating_add);
        let worthwhile = FEW + 2 * self.cdt.vertex_count()..options.budget;
        // A wall that stays whole must keep its lens empty, which a bar does not see to.
        if !options.splits_walls || !worthwhile.contains(&expected) {
            return None;
        }

        // A vertex is a segment with no length.
        let sides = self.inner_sides().map(|(side, region)| (mesh.segment(side), region));
        let corners = inside().flat_map(|(face, region)| {
            face.half_edges().map(|side| (mesh.ends(side)[0], options.area_in(region).to_bits()))
        });
        let mut corners = Vec::from_iter(corners);
        corners.sort_unstable();
        corners.dedup();
        let segments = sides.map(|(side, region)| (side, options.area_in(region).to_bits()));
        let segments =
            segments.chain(corners.iter().map(|&(it, area)| ([mesh.point(it); 2], area)));

        let (mut sweeps, mut rows_left) = (BTreeMap::new(), 4 * expected);
        for (segment, area) in segments.filter(|it| f64::from_bits(it.1).is_finite()) {
            let new = || (Lattice::new(f64::from_bits(area), options.min_angle), Vec::new());
            let (lattice, events) = sweeps.entry(area).or_insert_with(new);
            add_events(lattice, segment, events, &mut rows_left)?;
        }
        Some(
            sweeps
                .into_values()
                .map(|(lattice, events)| (lattice, sweep(&lattice, events)))
                .collect(),
        )
    }
}

/// Notes where rows cross a segment that has the inside on its left, and where they come too near it. It gives
/// up if floats are too coarse, or if no more `rows_left` are: then the inside is mostly margin.
fn add_events(
    lattice: &Lattice,
    [from, to]: [Point; 2],
    events: &mut Vec<Event>,
    rows_left: &mut usize,
) -> Option<()> {
    lattice.near(from).and(lattice.near(to))?;
    let (low, high, change) = if from.y < to.y { (from, to, -1) } else { (to, from, 1) };
    let reach = CLEARANCE * lattice.side;
    let x_at = |y: f64, level: f64| match high.y - low.y {
        0.0 => level,
        rise => low.x + (high.x - low.x) * ((y - low.y) / rise).clamp(0.0, 1.0),
    };
    let rows = lattice.first_row_from(low.y - reach)..lattice.first_row_from(high.y + reach);
    *rows_left = rows_left.checked_sub(usize::try_from(rows.end - rows.start).ok()?)?;
    for row in rows {
        let y = lattice.point([row, 0]).y;
        let place = |x: f64| [row, lattice.first_column_from(x, row)];
        // Two walls that meet agree on whether their common end is above a row, so each row ends outside.
        if (low.y..high.y).contains(&y) {
            events.push((place(x_at(y, low.x)), [change, 0]));
        }
        let [a, b] = [x_at(y - reach, low.x), x_at(y + reach, high.x)];
        events.extend([(place(a.min(b) - reach), [0, 1]), (place(a.max(b) + reach), [0, -1])]);
    }
    Some(())
}

/// The points that are inside and not barred, row by row.
fn sweep(lattice: &Lattice, mut events: Vec<Event>) -> Vec<Point> {
    events.sort_unstable();
    let (mut points, mut insides, mut bars) = (Vec::new(), 0, 0);
    for pair in events.windows(2) {
        let (([row, start], change), ([next_row, end], _)) = (pair[0], pair[1]);
        (insides, bars) = (insides + change[0], bars + change[1]);
        debug_assert!(row == next_row || (insides, bars) == (0, 0), "each row ends outside");
        if insides > 0 && bars == 0 {
            points.extend((start..end).map(|column| lattice.point([row, column])));
        }
    }
    points
}
