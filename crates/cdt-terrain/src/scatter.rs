//! Heights at scattered points, in a k-d tree.

use crate::Error;
use crate::facet::{Bias, Facet};
use crate::ground::{Corners, Ground, Key, Miss, NO_KEY, Outline, Sample, check_heights};
use crate::linework::compare;
use cdt_core::predicates::{Side, line_intersection, side};
use cdt_core::{Cdt, Point, progress};
use cdt_voronoi::Linear;

/// A leaf has at most so many points.
const LEAF: usize = 12;
/// A search for a miss near a place may stop after so many leaves.
const ENOUGH_LEAVES: usize = 32;

pub(crate) struct Scatter {
    /// The Delaunay triangulation of all the points, on which the ground is linear.
    cdt: Cdt,
    /// By the numbers of its points.
    heights: Vec<f64>,
    /// In the order of the tree, where each node is a range and its children are the halves.
    samples: Vec<(Point, f64)>,
    /// The least and the greatest corner of each node's box. The children of node i are 2i + 1 and 2i + 2.
    boxes: Vec<[Point; 2]>,
}

impl Scatter {
    pub(crate) fn new(points: &[Point], heights: &[f64]) -> Result<Self, Error> {
        if points.len() != heights.len() {
            return Err(Error::HeightCount { points: points.len(), heights: heights.len() });
        }
        check_heights(heights)?;
        let known = Vec::from_iter((0..points.len()).filter(|&it| !heights[it].is_nan()));
        if let Some(&index) = known.iter().find(|&&it| !points[it].is_in_range()) {
            let (point, index) = (points[index], Some(index));
            return Err(cdt_core::Error::CoordinateOutOfRange { index, point }.into());
        }
        let cdt = Cdt::new(&Vec::from_iter(known.iter().map(|&it| points[it])), &[])?;
        let mut samples = Vec::with_capacity(known.len());
        for (at, &index) in known.iter().enumerate() {
            let vertex = cdt.vertex(at).expect("no point has been removed");
            let first = known[cdt.mesh().index(vertex)];
            if heights[first] != heights[index] {
                return Err(Error::TwoHeights([first, index]));
            }
            samples
                .extend((first == index).then(|| (cdt.mesh().point(vertex), heights[index] + 0.0)));
        }
        let boxes =
            vec![[Point::default(); 2]; 2 * samples.len().div_ceil(LEAF).next_power_of_two()];
        let heights = known.iter().map(|&it| heights[it] + 0.0).collect();
        let mut scatter = Self { cdt, heights, samples, boxes };
        scatter.build_tree();
        Ok(scatter)
    }

    /// Each node is halved across its longer side. The leaves are sorted, so the input's order leaves no trace.
    fn build_tree(&mut self) {
        let mut pending = vec![(0, &mut self.samples[..])];
        while let Some((node, samples)) = pending.pop() {
            progress::step("sorting", node, None);
            let bound = |pick: fn(f64, f64) -> f64| {
                let points = samples.iter().map(|it| it.0);
                points.reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
            };
            let [min, max] = [bound(f64::min), bound(f64::max)];
            self.boxes[node] = [min, max];
            let is_wide = max.x - min.x >= max.y - min.y;
            let turned = |point: Point| if is_wide { point } else { Point::new(point.y, point.x) };
            let order = |a: &(Point, f64), b: &(Point, f64)| compare(&turned(a.0), &turned(b.0));
            if samples.len() <= LEAF {
                samples.sort_by(order);
                continue;
            }
            samples.select_nth_unstable_by(samples.len() / 2, order);
            let (low, high) = samples.split_at_mut(samples.len() / 2);
            pending.extend([(2 * node + 1, low), (2 * node + 2, high)]);
        }
    }

    /// The worst miss in a triangle. Given a `focus`, it looks there first, and may stop once it has one.
    fn search(&self, corners: Corners<'_>, limit: f64, focus: Option<Point>) -> Option<Miss> {
        let triangle = corners.map(|corner| corner.point);
        let facet = Facet::new(corners, &triangle.map(Into::into), 0.0, limit);
        let (mut best, mut worst) = (-1.0, None);
        let bias = |all: [f64; 3]| {
            Bias::new([f64::min, f64::max].map(|pick| all.into_iter().fold(all[0], pick)))
        };
        let [across, along] = [triangle.map(|it| it.x), triangle.map(|it| it.y)].map(bias);
        // Each is a node and its range. The tree has under 2³² points, and so under 32 levels.
        let (mut pending, mut count) = ([[0, 0, self.samples.len() as u32]; 33], 1);
        let mut leaves = 0;
        while count > 0 && !(focus.is_some() && worst.is_some() && leaves > ENOUGH_LEAVES) {
            count -= 1;
            let [node, start, end] = pending[count];
            if !meets(self.boxes[node as usize], triangle) {
                continue;
            } else if (end - start) as usize > LEAF {
                let middle = start + (end - start) / 2;
                pending[count] = [2 * node + 2, middle, end];
                pending[count + 1] = [2 * node + 1, start, middle];
                let gap =
                    |half: u32, focus| squared_gap(self.boxes[(2 * node + half) as usize], focus);
                let is_large = (end - start) as usize > ENOUGH_LEAVES * LEAF;
                if is_large && focus.is_some_and(|focus| gap(2, focus) < gap(1, focus)) {
                    pending.swap(count, count + 1);
                }
                count += 2;
                continue;
            }
            leaves += 1;
            for sample in (start..end).map(|at| self.sample([0, at])) {
                let error = facet.estimate(sample.point.into(), sample.height);
                let score = error * across.at(sample.point.x) * along.at(sample.point.y);
                if error > facet.threshold() && score > best && facet.misses(sample, error) {
                    (best, worst) = (score, Some(Miss { key: sample.key, error }));
                }
            }
        }
        worst
    }
}

fn squared_gap([min, max]: [Point; 2], point: Point) -> f64 {
    point.squared_distance(Point::new(point.x.clamp(min.x, max.x), point.y.clamp(min.y, max.y)))
}

/// Whether a box and a counter-clockwise triangle have a point in common.
#[inline]
fn meets([min, max]: [Point; 2], [a, b, c]: [Point; 3]) -> bool {
    let overlaps =
        |[a, b, c]: [f64; 3], low, high| a.min(b).min(c) <= high && a.max(b).max(c) >= low;
    let is_beyond = |from: Point, to: Point| {
        let x = if to.y > from.y { min.x } else { max.x };
        let y = if to.x > from.x { max.y } else { min.y };
        side(from, to, Point::new(x, y)) == Side::Right
    };
    overlaps([a.x, b.x, c.x], min.x, max.x)
        && overlaps([a.y, b.y, c.y], min.y, max.y)
        && !(is_beyond(a, b) || is_beyond(b, c) || is_beyond(c, a))
}

impl Ground for Scatter {
    fn sample_count(&self) -> usize {
        self.samples.len()
    }

    fn sample(&self, key: Key) -> Sample {
        let (point, height) = self.samples[key[1] as usize];
        Sample { point, height, key }
    }

    fn tile(&self, key: Key) -> usize {
        key[1] as usize / 4096
    }

    fn worst(&self, corners: Corners<'_>, limit: f64) -> Option<Miss> {
        self.search(corners, limit, None)
    }

    fn miss_near(&self, corners: Corners<'_>, limit: f64, place: Point) -> Option<Miss> {
        self.search(corners, limit, Some(place))
    }

    fn outline(&self) -> Outline {
        let mesh = self.cdt.mesh();
        let sides = mesh.hull().filter(|&edge| mesh.face(edge).is_some());
        Outline {
            sides: sides.map(|edge| mesh.segment(edge)).collect(),
            lone: Vec::new(),
            is_hull: true,
        }
    }

    fn samples_at(&self, places: &[Point]) -> Result<Vec<Sample>, Error> {
        let heights = Linear::new(&self.cdt).values_or_nearest(&self.heights, places);
        let heights = heights.expect("the places are in range, and each point has a height");
        Ok(places
            .iter()
            .zip(heights)
            .map(|(&point, height)| Sample { point, height, key: NO_KEY })
            .collect())
    }

    /// Where the segment crosses the edges of the triangulation.
    fn profile(&self, segment @ [a, b]: [Point; 2]) -> Result<Vec<Point>, Error> {
        let crossed = self.cdt.crossed_edges(a, b)?.into_iter();
        let places =
            crossed.filter_map(|edge| line_intersection(segment, self.cdt.mesh().segment(edge)));
        Ok(places.filter(|place| !segment.contains(place)).collect())
    }
}
