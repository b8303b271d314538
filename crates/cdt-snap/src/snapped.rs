//! The three steps of snapping, and their result in the caller's numbers.

use crate::Error;
use crate::leading::{Stop, arrange};
use crate::merging::{self, in_point_order};
use crate::network::{Edge, Network, edge, sort_distinct};
use crate::tolerance::Tolerance;
use crate::tree::{Cloud, Cursor};
use cdt_core::predicates::twice_area;
use cdt_core::{Cdt, Point, parallel};
use std::collections::HashMap;

/// Linework that has been snapped, and where each part of it came from.
///
/// A *point* is one of the input's, and a *vertex* one of the result's.
#[derive(Clone, Debug)]
pub struct Snapped {
    points: Vec<Point>,
    edges: Vec<[usize; 2]>,
    /// The vertex of each point, and the point of each vertex that is no crossing.
    vertices: Vec<usize>,
    origins: Vec<usize>,
    paths: Paths<usize>,
    farthest_move: Option<Move>,
}

/// How far something was moved, and where to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The distance from a point to its vertex, or from an edge to a vertex of its path.
    pub distance: f64,
    /// That vertex.
    pub place: Point,
}

/// A list of vertices for each edge.
#[derive(Clone, Debug, Default)]
struct Paths<T> {
    vertices: Vec<T>,
    ends: Vec<usize>,
}

impl<T> Paths<T> {
    fn get(&self, edge: usize) -> Option<&[T]> {
        let end = *self.ends.get(edge)?;
        Some(&self.vertices[edge.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.ends.len()).filter_map(|edge| self.get(edge))
    }

    fn end_path(&mut self) {
        self.ends.push(self.vertices.len());
    }
}

/// Snaps points and the edges between them to a tolerance. The [crate's page](crate) has the promises.
///
/// ```
/// let cross = [[0, 0], [8, 8], [0, 8], [8, 0]];
/// let snapped = cdt_snap::snap(&cross, &[[0, 1], [2, 3]], 1.0)?;
/// assert_eq!((snapped.points()[4], snapped.point_of(4)), ([4, 4].into(), None));
/// # Ok::<(), cdt_snap::Error>(())
/// ```
///
/// # Errors
/// Any [`Error`].
///
/// # Complexity
/// Typically that of a few triangulations, and O(log n) for each point that is near an edge.
pub fn snap<P: Into<Point> + Copy + Sync>(
    points: &[P],
    edges: &[[usize; 2]],
    tolerance: f64,
) -> Result<Snapped, Error> {
    let tolerance = Tolerance::new(tolerance)?;
    for (constraint, ends) in edges.iter().enumerate() {
        if let Some(&index) = ends.iter().find(|&&end| end >= points.len()) {
            return Err(cdt_core::Error::EndOutOfRange { constraint, index }.into());
        }
    }
    // Distinct points go by their slots from here on, since those keep neighbours together.
    let cdt = Cdt::new(points, &[])?;
    let mesh = cdt.mesh();
    let cloud = Cloud::new(mesh.vertices().map(|it| mesh.point(it)).collect());
    let slots = (0..points.len()).filter_map(|index| Some(cdt.vertex(index)?.slot() as u32));
    let slots = Vec::from_iter(slots);
    let targets = merging::targets(mesh, &cloud.points, tolerance);
    drop(cdt);

    let (mut kept, mut numbers) = (Vec::new(), vec![0; targets.len()]);
    for slot in (0..targets.len()).filter(|&slot| targets[slot] as usize == slot) {
        numbers[slot] = kept.len() as u32;
        kept.push(cloud.points[slot]);
    }
    let merged = Vec::from_iter(targets.iter().map(|&target| numbers[target as usize]));
    let ends = Vec::from_iter(edges.iter().map(|ends| ends.map(|end| slots[end])));
    let mut paths = first_paths(&cloud, &merged, &ends, tolerance);

    let (mut pieces, mut doubtful) = (Vec::new(), Vec::new());
    for (path, ends) in paths.iter().zip(&ends) {
        let own = path.windows(2).map(|pair| edge(pair[0], pair[1]));
        // An edge that has not moved was tested against every point that is left.
        let is_clear = path.len() == 2 && ends.iter().all(|&end| targets[end as usize] == end);
        if is_clear { pieces.extend(own) } else { doubtful.extend(own) }
    }
    sort_distinct(&mut doubtful);
    pieces.extend(&doubtful);
    sort_distinct(&mut pieces);
    let network = Network::settle(kept, pieces, doubtful, tolerance)?;
    if !network.steps.is_empty() {
        paths = follow(&paths, &network)?;
    }

    let stays = |index: usize| targets[slots[index] as usize] == slots[index];
    let vertices = Vec::from_iter(slots.iter().map(|&slot| merged[slot as usize]));
    let mut snapped = Snapped::new(&network, &vertices, stays, &paths);
    snapped.farthest_move = snapped.measure(|index| points[index].into(), edges);
    Ok(snapped)
}

/// Each edge as the vertices of its ends, and of the points that are too close to it where they were given.
fn first_paths(cloud: &Cloud, merged: &[u32], ends: &[Edge], tolerance: Tolerance) -> Paths<u32> {
    let mut order = Vec::from_iter(ends.iter().copied().zip(0_u32..));
    cdt_core::radix_sort(&mut order, |it| it.0[0].into());
    let parts = parallel::map_ranges_as("snapping", order.len(), parallel::GRAIN, |range| {
        let (mut found, mut stops) = (Vec::new(), Vec::<Stop>::new());
        let mut cursor = Cursor::new(cloud);
        for &(ends, number) in &order[range] {
            let segment = ends.map(|end| cloud.points[end as usize]);
            let [first, last] = ends.map(|end| merged[end as usize]);
            cursor.near(segment, tolerance.reach(segment), |slot, point| {
                let vertex = merged[slot];
                if vertex != first && vertex != last && tolerance.attracts(segment, point) {
                    stops.push((point, vertex));
                }
            });
            arrange(segment, &mut stops);
            stops.dedup_by_key(|stop| stop.1);
            found.extend(stops.drain(..).map(|stop| (number, stop.1)));
        }
        found
    });
    let mut stops = parts.concat();
    stops.sort_by_key(|stop| stop.0);
    let (mut paths, mut stops) = (Paths::default(), stops.into_iter().peekable());
    for (ends, number) in ends.iter().zip(0..) {
        let [first, last] = ends.map(|end| merged[end as usize]);
        paths.vertices.push(first);
        while let Some((_, vertex)) = stops.next_if(|stop| stop.0 == number) {
            paths.vertices.push(vertex);
        }
        if paths.vertices.last() != Some(&last) {
            paths.vertices.push(last);
        }
        paths.end_path();
    }
    paths
}

/// The paths after all of a network's steps.
fn follow(paths: &Paths<u32>, network: &Network) -> Result<Paths<u32>, Error> {
    let mut history = HashMap::<Edge, Vec<(usize, &[u32])>>::new();
    let mut is_touched = vec![false; network.points.len()];
    for (time, step) in network.steps.iter().enumerate() {
        for (&edge, stops) in step {
            history.entry(edge).or_default().push((time, stops));
            is_touched[edge[0] as usize] = true;
        }
    }
    let limit = network.most_pieces + paths.vertices.len();
    // The vertices that are yet to be reached, the next last, each with the first step that may lead the way there.
    let (mut result, mut ahead) = (Paths::default(), Vec::new());
    for path in paths.iter() {
        let mut here = path[0];
        result.vertices.push(here);
        ahead.extend(path[1..].iter().rev().map(|&vertex| (vertex, 0)));
        while let Some((next, since)) = ahead.pop() {
            let piece = edge(here, next);
            let steps = is_touched[piece[0] as usize].then(|| history.get(&piece)).flatten();
            let Some(&(time, stops)) = steps.and_then(|all| all.iter().find(|it| it.0 >= since))
            else {
                result.vertices.push(next);
                here = next;
                if result.vertices.len() > limit {
                    return Err(cdt_core::Error::TooManyPieces { limit }.into());
                }
                continue;
            };
            ahead.push((next, time + 1));
            let first = ahead.len();
            ahead.extend(stops.iter().map(|&vertex| (vertex, time + 1)));
            if here < next {
                ahead[first..].reverse();
            }
        }
        result.end_path();
    }
    Ok(result)
}

impl Snapped {
    /// `vertices` has the network's vertex for each point.
    fn new(
        network: &Network,
        vertices: &[u32],
        stays: impl Fn(usize) -> bool,
        paths: &Paths<u32>,
    ) -> Self {
        let (mut numbers, mut origins) = (vec![usize::MAX; network.points.len()], Vec::new());
        let mut points = Vec::with_capacity(network.points.len());
        for (index, vertex) in vertices.iter().map(|&it| it as usize).enumerate() {
            if stays(index) && numbers[vertex] == usize::MAX {
                numbers[vertex] = points.len();
                points.push(network.points[vertex]);
                origins.push(index);
            }
        }
        let mut crossings = Vec::from_iter(points.len()..network.points.len());
        crossings.sort_unstable_by(|&a, &b| in_point_order(network.points[a], network.points[b]));
        for vertex in crossings {
            numbers[vertex] = points.len();
            points.push(network.points[vertex]);
        }

        // Where each vertex's edges start among the network's.
        let mut starts = vec![0; points.len() + 1];
        network.edges.iter().for_each(|edge| starts[edge[0] as usize + 1] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let (mut edges, mut is_listed) = (Vec::new(), vec![false; network.edges.len()]);
        for pair in paths.iter().flat_map(|path| path.windows(2)) {
            let piece = edge(pair[0], pair[1]);
            let own = starts[piece[0] as usize]..starts[piece[0] as usize + 1];
            let at = network.edges[own.clone()].binary_search(&piece).expect("a piece is in force");
            if !std::mem::replace(&mut is_listed[own.start + at], true) {
                edges.push([pair[0], pair[1]].map(|end| numbers[end as usize]));
            }
        }
        let renumber = |all: &[u32]| all.iter().map(|&vertex| numbers[vertex as usize]).collect();
        let paths = Paths { vertices: renumber(&paths.vertices), ends: paths.ends.clone() };
        Self { points, edges, vertices: renumber(vertices), origins, paths, farthest_move: None }
    }

    fn measure(&self, point: impl Fn(usize) -> Point, edges: &[[usize; 2]]) -> Option<Move> {
        let mut farthest = (0.0, Point::default());
        let mut consider = |squared: f64, place: Point| {
            if (squared, place) > farthest {
                farthest = (squared, place);
            }
        };
        for (index, &vertex) in self.vertices.iter().enumerate() {
            consider(point(index).squared_distance(self.points[vertex]), self.points[vertex]);
        }
        for (path, ends) in self.paths.iter().zip(edges).filter(|it| it.0.len() > 2) {
            for &vertex in &path[1..path.len() - 1] {
                let place = self.points[vertex];
                consider(squared_distance(ends.map(&point), place), place);
            }
        }
        (farthest.0 > 0.0).then(|| Move { distance: farthest.0.sqrt(), place: farthest.1 })
    }

    /// The vertices: the points that stay, in their order, and then the crossings, by x and then y.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The distinct edges, by their vertices, each in the order and the direction in which a path first has it.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// The vertex that a point is or has merged into, unless there is no such point. O(1).
    pub fn vertex_of(&self, point: usize) -> Option<usize> {
        self.vertices.get(point).copied()
    }

    /// The first point that was given at a vertex, unless that is a crossing or no vertex. O(1).
    pub fn point_of(&self, vertex: usize) -> Option<usize> {
        self.origins.get(vertex).copied()
    }

    /// The vertices that an edge of the input now runs through, from its first end to its second, unless
    /// there is no such edge. One that has collapsed has a single vertex. O(1).
    pub fn path(&self, edge: usize) -> Option<&[usize]> {
        self.paths.get(edge)
    }

    /// The farthest that a point or an edge has moved, if any has.
    pub fn farthest_move(&self) -> Option<Move> {
        self.farthest_move
    }
}

/// The squared distance from a point to a segment, whichever way that runs.
pub(crate) fn squared_distance([a, b]: [Point; 2], p: Point) -> f64 {
    let [a, b] = if a < b { [a, b] } else { [b, a] };
    let is_before =
        |a: Point, b: Point| (p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y) <= 0.0;
    if is_before(a, b) || is_before(b, a) {
        return p.squared_distance(a).min(p.squared_distance(b));
    }
    twice_area(a, b, p).powi(2) / a.squared_distance(b)
}
