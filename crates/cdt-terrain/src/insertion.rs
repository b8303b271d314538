//! Greedy insertion (Garland and Heckbert, 1995): add the sample that is missed by most, until none is missed.

use crate::Error;
use crate::draft::Draft;
use crate::queue::{Entry, Queue};
use cdt_core::predicates::twice_area;
use cdt_core::{ConflictZone, FaceId, Point, progress};

/// Once one sample in so many is a vertex, triangles are small beside a tile, and the tiles are taken in turn.
const COARSE: usize = 32;
/// A sliver is this many times as long as it is high.
const SLIVER: f64 = 128.0;
/// The error of one that spans the terrain counts this many times, and that of a shorter one in proportion.
const URGENT: f64 = 1e6;

impl Draft<'_> {
    /// Returns whether any triangle is outside.
    pub(crate) fn insert_missed(&mut self) -> Result<bool, Error> {
        let mut queue = Queue::new(self.max_error);
        let (mut inside, mut zone) = (self.inside(), ConflictZone::default());
        let mesh = self.cdt.mesh();
        let hull = || mesh.hull().map(|side| mesh.segment(side)[0]);
        let least = hull().next().unwrap_or_default();
        let extent = hull().map(|it| it.squared_distance(least)).fold(0.0, f64::max).sqrt();
        let sides = mesh.sorted_triangles(|face| inside[face.slot()]).map(|it| it.1);
        sides
            .filter_map(|side| mesh.face(side))
            .for_each(|face| self.enqueue(face, extent, &mut queue));
        while let Some(Entry { face, corners, key, .. }) = queue.pop() {
            if self.cdt.mesh().corners(face) != corners {
                continue;
            }
            let added = self.cdt.index_count() - self.fixed;
            if added == self.ground.sample_count() / COARSE {
                queue.go_by_tiles(|key| self.ground.tile(key));
            }
            if added.is_multiple_of(1 << 10) {
                let (done, total) = queue.progress().map_or((added, None), |it| (it.0, Some(it.1)));
                progress::report("adding vertices", done, total);
            }
            let sample = self.ground.sample(key);
            if zone.find(&self.cdt, sample.point, face.half_edges()[0]).is_ok() {
                let vertex = self.cdt.insert_zone(&mut zone)?;
                self.set_sample(vertex, sample);
                inside.extend([true; 2]);
                zone.faces().iter().for_each(|&face| self.enqueue(face, extent, &mut queue));
                continue;
            }
            // The sample is on a wall or on the outline, which it splits.
            let index =
                self.cdt.insert_point_near(sample.point, self.cdt.mesh().index(corners[0]))?;
            let vertex = self.cdt.vertex(index).expect("it has just been added");
            self.set_sample(vertex, sample);
            inside.extend([false; 2]);
            let mesh = self.cdt.mesh();
            for spoke in mesh.outgoing(vertex) {
                let Some((face, [far, _])) = mesh.face(spoke).zip(mesh.other_sides(spoke)) else {
                    continue;
                };
                let beyond = mesh.face(mesh.twin(far)).is_some_and(|it| inside[it.slot()]);
                inside[face.slot()] = beyond != self.is_outline(far);
                if inside[face.slot()] {
                    self.enqueue(face, extent, &mut queue);
                }
            }
        }
        Ok(self.cdt.mesh().faces().any(|face| !inside[face.slot()]))
    }

    /// Slivers go first, the longest first. While one is left whole, each vertex beside it makes long triangles
    /// to its ends, and to scan them all would take quadratic time.
    #[inline]
    fn enqueue(&self, face: FaceId, extent: f64, queue: &mut Queue) {
        let corners = self.corners(face);
        let [a, b, c] = corners.map(|corner| corner.point);
        let sides = [[a, b], [b, c], [c, a]].map(|it @ [from, to]| (from.squared_distance(to), it));
        let longer = |a: (f64, [Point; 2]), b| if a > b { a } else { b };
        let (square, [from, to]) = longer(longer(sides[0], sides[1]), sides[2]);
        let found = if square > SLIVER * twice_area(a, b, c) {
            let middle = Point::new(0.5 * (from.x + to.x), 0.5 * (from.y + to.y));
            let miss = self.ground.miss_near(corners, self.max_error, middle);
            miss.map(|it| (it.key, it.error * (URGENT * square.sqrt() / extent).max(1.0)))
        } else {
            self.ground.worst(corners, self.max_error).map(|it| (it.key, it.error))
        };
        if let Some((key, urgency)) = found {
            let entry = Entry::new(face, self.cdt.mesh().corners(face), key, urgency);
            queue.push(self.ground.tile(key), entry);
        }
    }
}

#[cfg(test)]
#[test]
fn ridges_of_one_height_are_divided_in_the_middle() {
    use crate::ground::Ground;
    for [columns, rows] in [[8, 1001], [1001, 8]] {
        let along = |at: usize| if rows > columns { at / columns } else { at % columns };
        let heights = Vec::from_iter((0..columns * rows).map(|at| (along(at) % 2) as f64));
        let grid = crate::Grid::new(&heights, columns).unwrap();
        let [right, top] = [columns, rows].map(|it| it as u32 - 1);
        let corners = [[0, 0], [0, right], [top, right]].map(|key| grid.sample(key));
        let worst = grid.worst(corners.each_ref(), 0.2).unwrap();
        assert!((300..700).contains(&worst.key[usize::from(rows < columns)]), "{worst:?}");
    }
}

#[cfg(test)]
#[test]
fn the_scans_of_a_ridged_strip_grow_in_step_with_its_length() {
    use crate::ground::{Corners, Ground, Key, Miss, Outline, Sample};
    use cdt_core::Point;

    /// Adds up the rows that its triangles span.
    struct Counted<'a>(&'a dyn Ground, std::cell::Cell<f64>);

    impl Ground for Counted<'_> {
        fn worst(&self, corners: Corners<'_>, limit: f64) -> Option<Miss> {
            let [a, b, c] = corners.map(|corner| corner.point.y);
            self.1.set(self.1.get() + a.max(b).max(c) - a.min(b).min(c));
            self.0.worst(corners, limit)
        }
        fn sample_count(&self) -> usize {
            self.0.sample_count()
        }
        fn sample(&self, key: Key) -> Sample {
            self.0.sample(key)
        }
        fn tile(&self, key: Key) -> usize {
            self.0.tile(key)
        }
        fn outline(&self) -> Outline {
            self.0.outline()
        }
        fn samples_at(&self, places: &[Point]) -> Result<Vec<Sample>, Error> {
            self.0.samples_at(places)
        }
        fn profile(&self, segment: [Point; 2]) -> Result<Vec<Point>, Error> {
            self.0.profile(segment)
        }
    }

    let [short, long] = [1000, 10_000].map(|rows| {
        let heights = Vec::from_iter((0..8 * rows).map(|at| f64::from(at / 8 % 2)));
        let grid = crate::Grid::new(&heights, 8).unwrap();
        let ground = Counted(&grid, 0.0.into());
        let lines = crate::linework::Linework::new(&ground, &[], 0.2).unwrap();
        Draft::new(&ground, &lines, 0.2).unwrap().insert_missed().unwrap();
        ground.1.get()
    });
    assert!(long < 20.0 * short, "{short} rows, and then {long}");
}
