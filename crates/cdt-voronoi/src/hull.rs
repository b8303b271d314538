//! The nearest point of the hull to a place outside it.

use cdt_core::{Cdt, Mesh, Point, VertexId};

/// Two vertices, the lesser point first.
type Side = [VertexId; 2];

pub(crate) struct Hull<'a> {
    mesh: &'a Mesh,
    /// The sides in about √h runs, each with the least and the greatest corner of its box.
    runs: Vec<([Point; 2], Vec<Side>)>,
}

impl<'a> Hull<'a> {
    pub(crate) fn new(cdt: &'a Cdt) -> Self {
        let mesh = cdt.mesh();
        let rising = |[a, b]: Side| if mesh.point(a) < mesh.point(b) { [a, b] } else { [b, a] };
        let mut sides = Vec::from_iter(mesh.hull().map(|edge| rising(mesh.ends(edge))));
        if sides.is_empty() {
            sides.extend(mesh.vertices().map(|only| [only; 2]));
        }
        let run = |sides: &[Side]| {
            let ends = sides.as_flattened().iter().map(|&end| mesh.point(end));
            let grow = |[min, max]: [Point; 2], p: Point| {
                [
                    Point::new(min.x.min(p.x), min.y.min(p.y)),
                    Point::new(max.x.max(p.x), max.y.max(p.y)),
                ]
            };
            (ends.fold([mesh.point(sides[0][0]); 2], grow), sides.to_vec())
        };
        Self { mesh, runs: sides.chunks(sides.len().isqrt().max(1)).map(run).collect() }
    }

    /// The nearest points, as rounding sees them: each is a side, and a share of the way along it.
    pub(crate) fn nearest(&self, at: Point) -> Vec<(Side, f64)> {
        let to_box = |[min, max]: [Point; 2]| {
            at.squared_distance(Point::new(at.x.clamp(min.x, max.x), at.y.clamp(min.y, max.y)))
        };
        let closest = self.runs.iter().min_by(|a, b| to_box(a.0).total_cmp(&to_box(b.0)));
        let (mut least, mut nearest) = (f64::INFINITY, Vec::new());
        for (bounds, sides) in closest.into_iter().chain(&self.runs) {
            for &side in if to_box(*bounds) <= least { &sides[..] } else { &[] } {
                let (foot, share) = foot(side.map(|end| self.mesh.point(end)), at);
                if at.squared_distance(foot) < least {
                    least = at.squared_distance(foot);
                    nearest.clear();
                }
                nearest.extend((at.squared_distance(foot) == least).then_some((side, share)));
            }
        }
        nearest
    }
}

/// The point of a segment that is nearest to a place, and its share of the way.
fn foot([a, b]: [Point; 2], at: Point) -> (Point, f64) {
    let along = (at.x - a.x) * (b.x - a.x) + (at.y - a.y) * (b.y - a.y);
    match along / a.squared_distance(b) {
        1.0.. => (b, 1.0),
        share @ 0.0.. => (Point::new(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)), share),
        _ => (a, 0.0),
    }
}
