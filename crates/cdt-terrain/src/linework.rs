//! The edges that the mesh must have: the outline of the data, and the walls, cut to that and draped.

use crate::Error;
use crate::ground::{Ground, Outline, Sample};
use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Crossings, HalfEdgeId, Options, Point, progress};
use std::cmp::Ordering;
use std::collections::VecDeque;

type Segment = [Point; 2];

#[derive(Debug, Default)]
pub(crate) struct Linework {
    pub(crate) outline: Vec<Segment>,
    pub(crate) walls: Vec<Segment>,
    /// Vertices that are on no segment.
    lone: Vec<Point>,
}

impl Linework {
    pub(crate) fn new(
        ground: &dyn Ground,
        walls: &[Segment],
        max_error: f64,
    ) -> Result<Self, Error> {
        let Outline { sides, lone, is_hull } = ground.outline();
        let mut lines = Self { outline: sides, walls: Vec::new(), lone };
        if lines.outline.is_empty() {
            return Err(Error::NoArea);
        }
        if let Some(&point) = walls.as_flattened().iter().find(|end| !end.is_in_range()) {
            return Err(cdt_core::Error::CoordinateOutOfRange { index: None, point }.into());
        }
        if !walls.is_empty() {
            // An end that was typed as a centre is taken as that, and not as a second vertex an ulp away.
            lines.walls = walls.iter().map(|wall| wall.map(|end| ground.settled(end))).collect();
            lines = lines.clipped(ground)?;
            lines.walls = draped(ground, &lines.walls, max_error)?;
            // The draped points are rounded, so a wall that ran beside another line may now cross it.
            lines = lines.clipped(ground)?;
            if is_hull {
                // A rounded crossing may have dented it, and left samples outside.
                let cdt = Cdt::new(&lines.points(), &[])?;
                lines.outline = cdt.mesh().hull().map(|edge| cdt.mesh().segment(edge)).collect();
            }
        }
        lines.join_straight_sides();
        Ok(lines)
    }

    fn segments(&self) -> impl Iterator<Item = &Segment> {
        self.outline.iter().chain(&self.walls)
    }

    /// Sorted, so that no number follows the order of the input.
    fn points(&self) -> Vec<Point> {
        let mut points = Vec::from_iter(self.segments().flatten().chain(&self.lone).copied());
        points.sort_unstable_by(compare);
        points.dedup();
        points
    }

    /// The outline's constraints come first.
    pub(crate) fn triangulate(&self) -> Result<Cdt, Error> {
        let points = self.points();
        let number = |end: Point| points.partition_point(|&point| point < end);
        let constraints = Vec::from_iter(self.segments().map(|ends| ends.map(number)));
        Ok(Cdt::with_options(
            &points,
            &constraints,
            &Options::default().crossings(Crossings::Split),
        )?)
    }

    /// The same lines, split where they meet, without the parts of walls that are outside.
    fn clipped(self, ground: &dyn Ground) -> Result<Self, Error> {
        let (cdt, count) = (self.triangulate()?, self.outline.len());
        let (mesh, inside) = (cdt.mesh(), inside(&cdt, count));
        let is_inside = |edge| mesh.face(edge).is_some_and(|face| inside[face.slot()]);
        // A crossing that is an ulp from a corner of the outline could cut that corner off.
        let given = self.points().len();
        let place = |vertex| match mesh.point(vertex) {
            point if mesh.index(vertex) < given => point,
            crossing => ground.settled(crossing),
        };
        let mut lines = Self { lone: self.lone, ..Self::default() };
        for edge in mesh.walls() {
            let ([a, b], sides) =
                (mesh.ends(edge).map(place), [edge, mesh.twin(edge)].map(is_inside));
            if a == b {
                continue;
            }
            let segment = if a < b { [a, b] } else { [b, a] };
            lines.outline.extend((sides[0] != sides[1]).then_some(segment));
            lines.walls.extend(
                (is_break_line(&cdt, count, edge) && sides != [false; 2]).then_some(segment),
            );
        }
        // Among points, nothing keeps a crossing from such a corner, so the corner is kept for the new hull.
        let mut kept = lines.outline.concat();
        kept.sort_unstable_by(compare);
        let is_lost = |corner: &Point| kept.binary_search_by(|it| compare(it, corner)).is_err();
        lines.lone.extend(self.outline.into_iter().flatten().filter(is_lost));
        sort(&mut lines.outline);
        sort(&mut lines.walls);
        Ok(lines)
    }

    /// Drops each vertex at which the outline goes exactly straight on. Where rounding bends it, the vertex
    /// stays, or else its cell could be left outside.
    fn join_straight_sides(&mut self) {
        let sides = self.outline.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
        let mut spokes = Vec::from_iter(sides);
        sort(&mut spokes);
        // The next vertex, if the outline goes straight on.
        let onward = |from: Point, at: Point| {
            let rest = &spokes[spokes.partition_point(|spoke| spoke[0] < at)..];
            match *rest.chunk_by(|a, b| a[0] == b[0]).next()? {
                [[_, before], [_, after]] if before < at && at < after => (side(before, at, after)
                    == Side::On)
                    .then_some(if from < at { after } else { before }),
                _ => None,
            }
        };
        let starts = spokes.iter().filter(|&&[a, b]| a < b && onward(b, a).is_none());
        let joined = starts.map(|&[start, mut end]| {
            while let Some(next) = onward(start, end) {
                end = next;
            }
            [start, end]
        });
        self.outline = joined.collect();
    }
}

pub(crate) fn compare(a: &Point, b: &Point) -> Ordering {
    a.partial_cmp(b).expect("no coordinate is NaN")
}

fn sort(segments: &mut [Segment]) {
    segments.sort_unstable_by(|a, b| compare(&a[0], &b[0]).then(compare(&a[1], &b[1])));
}

/// Divides each wall until it is within the error of the ground's profile, by Douglas and Peucker's rule.
fn draped(ground: &dyn Ground, walls: &[Segment], max_error: f64) -> Result<Vec<Segment>, Error> {
    let (mut places, mut starts) = (Vec::new(), vec![0]);
    for (done, &[a, b]) in walls.iter().enumerate() {
        progress::report("draping", done, Some(walls.len()));
        places.extend([a].into_iter().chain(ground.profile([a, b])?).chain([b]));
        starts.push(places.len());
    }
    let (samples, mut pieces) = (ground.samples_at(&places)?, Vec::new());
    let mut pending = Vec::from_iter(starts.windows(2).map(|span| &samples[span[0]..span[1]]));
    while let Some(part @ [first, .., last]) = pending.pop() {
        let along = |it: &Sample| first.point.squared_distance(it.point).sqrt();
        let slope = (last.height - first.height) / along(last);
        let error = |it: &Sample| (it.height - first.height - slope * along(it)).abs();
        let errors = (1..part.len() - 1).map(|at| (at, error(&part[at])));
        match errors.filter(|it| it.1 > max_error).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((worst, _)) => pending.extend([&part[worst..], &part[..=worst]]),
            None => pieces.push([first.point, last.point]),
        }
    }
    Ok(pieces)
}

/// Whether to cross an edge leads in or out. The first `outline` constraints are the outline's.
pub(crate) fn is_outline(cdt: &Cdt, outline: usize, edge: HalfEdgeId) -> bool {
    let sources = || cdt.sources(cdt.mesh().edge_indices(edge));
    cdt.mesh().is_wall(edge) && sources().partition_point(|&it| it < outline) % 2 == 1
}

/// Whether one of the caller's walls covers an edge.
pub(crate) fn is_break_line(cdt: &Cdt, outline: usize, edge: HalfEdgeId) -> bool {
    cdt.mesh().is_wall(edge) && cdt.sources(cdt.mesh().edge_indices(edge)).last() >= Some(&outline)
}

/// By the slot of each triangle, whether it is inside the outline.
pub(crate) fn inside(cdt: &Cdt, outline: usize) -> Vec<bool> {
    let mesh = cdt.mesh();
    let (mut inside, mut is_known) =
        (vec![false; mesh.face_slots()], vec![false; mesh.face_slots()]);
    // Each is an edge that leads into a triangle, and whether it comes from the inside.
    let mut pending = VecDeque::from_iter(mesh.hull().take(1).map(|edge| (edge, false)));
    while let Some((edge, from_inside)) = pending.pop_front() {
        let Some((face, others)) = mesh.face(edge).zip(mesh.other_sides(edge)) else { continue };
        if !std::mem::replace(&mut is_known[face.slot()], true) {
            inside[face.slot()] = from_inside != is_outline(cdt, outline, edge);
            pending.extend(others.map(|side| (mesh.twin(side), inside[face.slot()])));
        }
    }
    inside
}
