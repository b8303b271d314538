//! What can only be found by cutting the inside into small triangles: the sizes that a function asks for, and
//! how many vertices a field will take.

use super::{Sizes, checked_size};
use crate::shape::{Shape, between, distance, in_range};
use crate::{Error, Options, refine};
use cdt_core::predicates::twice_area;
use cdt_core::{Cdt, FaceId, Location, Point, Regions, progress};

/// A function is first sampled in at least so many triangles.
const FIRST_SAMPLES: f64 = 4096.0;

/// The most triangles that are looked at to count vertices.
const MOST_COUNTED: usize = 1 << 16;

type Triangle = [Point; 3];

impl Sizes {
    /// Asks for the sizes that a function gives, throughout the triangles that have a region.
    ///
    /// A function can only be sampled. It is given lists of points of the inside, and returns a size for each:
    /// first for some thousands, and then for more wherever they are farther apart than the size. So a fine
    /// patch that falls between the first points is missed; give that as a polygon.
    ///
    /// # Errors
    /// [`Error::BadSize`], which a missing size is too; [`Error::TooManyVertices`] once the sizes show that
    /// a mesh would pass `max_vertices`; or those of [`refine`].
    pub fn add_function(
        &mut self,
        cdt: &Cdt,
        regions: &Regions,
        max_vertices: usize,
        mut function: impl FnMut(&[Point]) -> Vec<f64>,
    ) -> Result<(), Error> {
        let area = (regions.area(cdt) / FIRST_SAMPLES).max(f64::MIN_POSITIVE);
        let options = Options::default().max_area(area).min_angle(10.0);
        let budget = 4 * cdt.vertex_count() + 4 * FIRST_SAMPLES as usize;
        let coarse = refine(cdt, regions, &options.budget(budget))?;
        let (mut open, mut found) = (triangles(coarse.cdt(), coarse.regions()), Vec::new());
        let mut settled = 0.0;
        while !open.is_empty() {
            progress::report("sizing", found.len(), None);
            // The last three are close to the corners, but not on the outline, past which it may have no value.
            let probes = |&[a, b, c]: &Triangle| {
                [
                    centre([a, b, c], 1.0),
                    centre([a, b, c], 60.0),
                    centre([b, c, a], 60.0),
                    centre([c, a, b], 60.0),
                ]
            };
            let points = Vec::from_iter(open.iter().flat_map(probes));
            let mut sizes = function(&points);
            sizes.resize(points.len(), f64::NAN);
            sizes.iter().try_for_each(|&size| checked_size(size).map(drop))?;
            let (mut next, mut expected) = (Vec::new(), 0.0);
            for (&triangle, own) in open.iter().zip(sizes.chunks(4)) {
                let [least, most] =
                    [f64::min, f64::max].map(|f| own.iter().copied().fold(own[0], f));
                let is_even = most <= 1.1 * least && longest(triangle) <= 16.0 * least;
                match halves(triangle).filter(|_| longest(triangle) > least && !is_even) {
                    Some(halves) => {
                        expected += vertices(triangle, most);
                        next.extend(halves);
                    }
                    None => {
                        settled += vertices(triangle, own[0]);
                        found.push((triangle, own[0]));
                    }
                }
            }
            let count = (settled + expected).max((found.len() + next.len()) as f64 / 16.0);
            if count > max_vertices as f64 {
                return Err(Error::TooManyVertices { limit: max_vertices });
            }
            open = next;
        }
        found.into_iter().for_each(|(triangle, size)| self.add(triangle, size));
        Ok(())
    }

    /// A number of vertices that a mesh is sure to need. It is near the truth only if that is above `limit`.
    #[doc(hidden)]
    pub fn least_vertices(&self, cdt: &Cdt, regions: &Regions, limit: usize) -> usize {
        let finest = self.sources.iter().fold(self.everywhere, |least, it| least.min(it.size));
        let (mesh, is_inside) =
            (cdt.mesh(), |face: Option<FaceId>| face.is_some_and(|it| regions.get(it).is_some()));
        let walls = mesh.walls();
        let walls =
            walls.filter(|&it| is_inside(mesh.face(it)) || is_inside(mesh.face(mesh.twin(it))));
        let walls = Vec::from_iter(walls.map(|it| mesh.segment(it)));
        let length = walls.iter().map(|&[a, b]| distance(a, b)).sum::<f64>();
        if (regions.area(cdt) / finest + length) / finest < limit as f64 {
            return 0;
        }
        // A fine line has too little area for the triangles below to find it.
        let pieces =
            |[a, b]: [Point; 2]| (distance(a, b) / (2.0 * self.most_over([a, b, b]))) as usize;
        let mut on_lines = walls.into_iter().map(pieces).fold(0, usize::saturating_add);
        for [a, b, _] in self.sources.iter().map(|it| it.corners) {
            if distance(a, b) > limit as f64 * finest
                && let Ok(Location::Face(face)) = cdt.locate(between(a, b, 0.5))
                && is_inside(Some(face))
                && cdt.crossed_edges(a, b).is_ok_and(|all| {
                    all.iter()
                        .all(|&it| is_inside(mesh.face(it)) && is_inside(mesh.face(mesh.twin(it))))
                })
            {
                on_lines = on_lines.max(pieces([a, b]));
            }
        }
        let (mut open, mut settled) = (triangles(cdt, regions), 0.0);
        loop {
            let (mut next, mut bounds) = (Vec::new(), [settled; 2]);
            for &triangle in &open {
                let spread = self.slope() * longest(triangle);
                let size = self.size(centre(triangle, 1.0));
                let least = vertices(triangle, self.most_over(triangle));
                let most = vertices(triangle, (size - spread).max(finest));
                bounds = [bounds[0] + least, bounds[1] + most];
                match halves(triangle).filter(|_| most > 2.0 * least) {
                    Some(halves) => next.extend(halves),
                    None => settled += least,
                }
            }
            let is_decided = bounds[0] > 2.0 * limit as f64 || bounds[1] < limit as f64;
            if is_decided || next.is_empty() || next.len() > MOST_COUNTED {
                // Edges may be a little longer than the size.
                return on_lines.max((0.8 * bounds[0]) as usize);
            }
            open = next;
        }
    }
}

/// The triangles of the inside, in an order that follows from their coordinates.
fn triangles(cdt: &Cdt, regions: &Regions) -> Vec<Triangle> {
    let inside = cdt.mesh().faces().filter(|&face| regions.get(face).is_some());
    let shapes = inside.map(|face| Shape::of(cdt.mesh(), face).0);
    let mut triangles = Vec::from_iter(shapes.map(|it| [it.p, it.q, it.apex]));
    triangles.sort_by(|a, b| a.partial_cmp(b).expect("points are finite"));
    triangles
}

/// How many vertices a lattice of some size has in a triangle.
fn vertices([a, b, c]: Triangle, size: f64) -> f64 {
    twice_area(a, b, c).abs() / (3_f64.sqrt() * size * size)
}

/// The mean of the corners, of which the first has a `weight`.
fn centre([a, b, c]: Triangle, weight: f64) -> Point {
    let mean = |a: f64, b: f64, c: f64| in_range(a + ((b - a) + (c - a)) / (2.0 + weight));
    Point::new(mean(a.x, b.x, c.x), mean(a.y, b.y, c.y))
}

fn longest([a, b, c]: Triangle) -> f64 {
    distance(a, b).max(distance(b, c)).max(distance(c, a))
}

/// Cuts the longest side in two, unless floats have no room for that.
fn halves(triangle @ [a, b, c]: Triangle) -> Option<[Triangle; 2]> {
    let turns = [[a, b, c], [b, c, a], [c, a, b]];
    let [a, b, c] = turns.into_iter().find(|it| distance(it[0], it[1]) == longest(triangle))?;
    let middle = Point::new(in_range(a.x.midpoint(b.x)), in_range(a.y.midpoint(b.y)));
    (distance(a, b) > crate::shape::room(triangle)).then_some([[a, middle, c], [middle, b, c]])
}
