//! Moves the free vertices to where their triangles are most nearly equilateral.
//!
//! A triangle's quality is q = 4√3 A / S, for its area A and the sum S of its squared sides. Over the triangles
//! about a vertex, the sum of 1/q is least where the vertex is the mean of the points that would make each
//! equilateral, weighted by 1/A. A step goes towards that mean, and the triangulation flips its edges to suit.

use super::Refiner;
use super::stopping_rules::Scale;
use crate::Error;
use crate::shape::{MARGIN, between, distance, in_range};
use cdt_core::{Point, VertexId};

/// The sweeps of smoothing in one turn.
const SWEEPS: usize = 4;
/// The shares of the way to the mean that are tried in turn. To overshoot takes fewer sweeps.
const STEPS: [f64; 3] = [1.3, 0.5, 0.2];
/// A vertex rests within this share of an edge from that mean.
const STILL: f64 = 0.025;
/// Solvers allow few edges at a node.
const MOST_EDGES: usize = 8;

impl Refiner<'_> {
    /// Moves the restless vertices, and then their neighbours, for a few sweeps.
    pub(super) fn smooth(&mut self) -> Result<(), Error> {
        let (mut ring, mut neighbours) = (Vec::new(), Vec::new());
        self.is_restless.resize(self.cdt.mesh().vertex_slots(), true);
        for _ in 0..SWEEPS {
            for index in self.outline.given()..self.cdt.index_count() {
                cdt_core::progress::step("smoothing", index, None);
                let Some(vertex) = self.cdt.vertex(index) else { continue };
                let here = self.cdt.mesh().point(vertex);
                if std::mem::take(&mut self.is_restless[vertex.slot()])
                    && self.gather(vertex, &mut ring, &mut neighbours)
                    && let Some(to) = self.better_place(here, &ring)
                {
                    neighbours.iter().for_each(|it| self.is_restless[it.slot()] = true);
                    self.cdt.move_point(index, to)?;
                    // The size is kept as one that is no greater than the truth, which saves a search.
                    self.sizes[index] -= self.slope() * distance(here, to);
                }
            }
        }
        Ok(())
    }

    /// Lists the neighbours of a free vertex, and their points from the least on, with the first again. Returns whether
    /// it is free.
    #[inline]
    fn gather(
        &self,
        vertex: VertexId,
        ring: &mut Vec<Point>,
        neighbours: &mut Vec<VertexId>,
    ) -> bool {
        let mesh = self.cdt.mesh();
        neighbours.clear();
        let (mut first, mut least) = (0, Point::new(f64::INFINITY, 0.0));
        for spoke in mesh.outgoing(vertex) {
            if mesh.is_wall(spoke) {
                return false;
            }
            let next = mesh.ends(spoke)[1];
            if mesh.point(next) < least {
                (first, least) = (neighbours.len(), mesh.point(next));
            }
            neighbours.push(next);
        }
        // Sums are rounded, so their order must not follow the layout in memory.
        ring.clear();
        ring.extend(
            neighbours[first..].iter().chain(&neighbours[..=first]).map(|&it| mesh.point(it)),
        );
        true
    }

    /// A place for the vertex within a `ring` that is better, and takes no angle below the bound or further below.
    #[inline]
    fn better_place(&self, here: Point, ring: &[Point]) -> Option<Point> {
        let (mut x, mut y, mut weights, mut areas, mut before) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for pair in ring.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|it| Point::new(it.x - here.x, it.y - here.y));
            let area = a.x * b.y - a.y * b.x;
            let squares = a.x * a.x + a.y * a.y + b.x * b.x + b.y * b.y + a.squared_distance(b);
            let weight = 1.0 / area;
            let height = 0.25 * squares * weight;
            x += weight * (0.5 * (a.x + b.x) - height * (b.y - a.y));
            y += weight * (0.5 * (a.y + b.y) + height * (b.x - a.x));
            (weights, areas, before) = (weights + weight, areas + area, before + squares * weight);
        }
        let (x, y) = (x / weights, y / weights);
        // Twice the area of six equilateral triangles is about five squares of their side.
        let is_far = 5.0 * (x * x + y * y) > STILL * STILL * areas;
        let bound = MARGIN * self.bound.sin * self.bound.sin;
        STEPS.into_iter().filter(|_| is_far).find_map(|share| {
            let to = Point::new(in_range(here.x + share * x), in_range(here.y + share * y));
            let (after, least) = rate(to, ring, bound)?;
            let is_allowed =
                || least >= bound || rate(here, ring, bound).is_some_and(|it| least >= it.1);
            (after < before && is_allowed()).then_some(to)
        })
    }

    /// Adds a vertex beside each added one that has too many edges. Returns whether there was any.
    pub(super) fn relieve_hubs(&mut self) -> Result<bool, Error> {
        let count = self.cdt.index_count();
        for index in self.outline.given()..count {
            let mesh = self.cdt.mesh();
            let Some(hub) = self.cdt.vertex(index) else { continue };
            if mesh.outgoing(hub).filter(|&it| self.is_meshed(it)).count() <= MOST_EDGES
                || self.is_spent()
            {
                continue;
            }
            // Halfway along a spoke, it cuts off that one and those beside it.
            let free =
                mesh.outgoing(hub).filter(|&it| !mesh.is_wall(it) && self.region(it).is_some());
            let mut spokes =
                Vec::from_iter(free.map(|it| (self.squared_length(it), mesh.segment(it), it)));
            spokes.sort_by(|a, b| (b.0, b.1).partial_cmp(&(a.0, a.1)).expect("points are finite"));
            let region =
                |spoke| self.regions.get(mesh.face(spoke).filter(|&it| !self.slivers.holds(it))?);
            let spokes = Vec::from_iter(
                spokes.into_iter().filter_map(|it| Some((it.1, it.2, region(it.2)?))),
            );
            for ([from, to], spoke, region) in spokes {
                let Ok(trial) = self.try_point(between(from, to, 0.5), spoke) else { continue };
                let stays =
                    self.zone.rim().iter().filter(|&&it| self.cdt.mesh().ends(it).contains(&hub));
                let cut = self
                    .zone
                    .faces()
                    .iter()
                    .filter(|&&it| self.cdt.mesh().corners(it).contains(&hub));
                if stays.count() == 2 && cut.count() > 2 {
                    self.insert(region, Scale::of_squared(trial.spacing))?;
                    break;
                }
            }
        }
        Ok(self.cdt.index_count() > count)
    }

    /// Lets the neighbours of the vertices from a number on move again.
    pub(super) fn wake_round(&mut self, first: usize) {
        let mesh = self.cdt.mesh();
        self.is_restless.resize(mesh.vertex_slots(), true);
        for vertex in (first..self.cdt.index_count()).filter_map(|index| self.cdt.vertex(index)) {
            mesh.outgoing(vertex).for_each(|it| self.is_restless[mesh.ends(it)[1].slot()] = true);
        }
    }
}

/// For the triangles from a `centre` to a ring: the sum of S / 2A, and the squared sine of the least angle, or the
/// `bound` if that is less. None unless each is clearly counter-clockwise.
#[inline]
fn rate(centre: Point, ring: &[Point], bound: f64) -> Option<(f64, f64)> {
    let (mut sum, mut least) = (0.0, bound);
    for pair in ring.windows(2) {
        let [a, b] = [pair[0], pair[1]].map(|it| Point::new(it.x - centre.x, it.y - centre.y));
        let (u, v, w) = (a.x * a.x + a.y * a.y, b.x * b.x + b.y * b.y, a.squared_distance(b));
        let area = a.x * b.y - a.y * b.x;
        if area <= 1e-9 * (u + v) {
            return None;
        }
        sum += (u + v + w) / area;
        for product in [u * v, v * w, w * u] {
            if area * area < least * product {
                least = area * area / product;
            }
        }
    }
    Some((sum, least))
}
