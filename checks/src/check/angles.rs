//! The promise on angles, and the few triangles that are exempt from it.

use super::meshes::{corners, height, point, ulp};
use super::sorted;
use anyhow::{Result, ensure};
use cdt_refine::cdt_core::{FaceId, HalfEdgeId};
use cdt_refine::{Cdt, Point, Refined};
use std::fmt;

/// In degrees. Above this, the bound is only an aim.
pub(super) const PROMISED: f64 = 28.6;

/// Of the triangles that the promise covers, so that it can be seen how much the check lets pass.
#[derive(Default)]
pub(super) struct Counts {
    all: usize,
    in_corners: usize,
    poor: usize,
}

impl Counts {
    pub(super) fn sum(counts: Vec<Self>) -> Self {
        counts.into_iter().fold(Self::default(), |a, b| Self {
            all: a.all + b.all,
            in_corners: a.in_corners + b.in_corners,
            poor: a.poor + b.poor,
        })
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [in_corners, poor] =
            [self.in_corners, self.poor].map(|count| 100.0 * count as f64 / self.all.max(1) as f64);
        write!(f, "{in_corners:.1}% of triangles span a sharp corner, and {poor:.1}% are poor")
    }
}

/// Two walls that meet at under 60°, at `tip`.
struct Corner {
    tip: Point,
    walls: [[Point; 2]; 2],
}

impl Corner {
    /// Whether a side of the triangle runs from one of the walls to the other.
    fn is_spanned_by(&self, corners: [Point; 3], reach: f64) -> bool {
        let is_on = |i: usize, wall| corners[i] != self.tip && touches(corners[i], wall, reach);
        let on_first = (0..3).filter(|&i| is_on(i, self.walls[0]));
        on_first.into_iter().any(|i| (0..3).any(|j| j != i && is_on(j, self.walls[1])))
    }
}

/// Every triangle below the `bound` must be reported. If that is `promised`, it must be exempt too.
pub(super) fn check(
    input: &Cdt,
    mesh: &Refined<'_>,
    bound: f64,
    is_promised: bool,
    is_cut: bool,
) -> Result<Counts> {
    let (poor, sharp, reach) = (sorted(mesh.poor_faces()), sharp_corners(input), 16.0 * ulp(input));
    let is_on_sharp_wall = |&corner: &Point| {
        sharp.iter().flat_map(|it| it.walls).any(|wall| touches(corner, wall, reach))
    };
    let mut counts = Counts::default();
    for face in mesh.faces() {
        let corners @ [a, b, c] = corners(mesh.cdt(), face);
        let least = angle([a, b, c]).min(angle([b, c, a])).min(angle([c, a, b]));
        let is_reported = poor.binary_search(&face).is_ok();
        let is_told = if is_reported { least < bound + 1e-9 } else { least >= bound };
        ensure!(is_told, "{corners:?} has an angle of {least}, but is reported otherwise");
        if !is_promised {
            continue;
        }
        let is_in_corner = sharp.iter().any(|corner| corner.is_spanned_by(corners, reach));
        let is_poor = least < bound.min(PROMISED);
        counts.all += 1;
        counts.in_corners += usize::from(is_in_corner);
        counts.poor += usize::from(is_poor);
        ensure!(
            !is_poor
                || is_in_corner
                || height(corners) < reach
                || is_in_sliver(mesh.cdt(), face, is_cut, is_on_sharp_wall),
            "{corners:?} has an angle of {least}"
        );
    }
    Ok(counts)
}

/// In degrees, at the middle point.
fn angle([a, tip, b]: [Point; 3]) -> f64 {
    let [ax, ay, bx, by] = [a.x - tip.x, a.y - tip.y, b.x - tip.x, b.y - tip.y];
    (ax * by - ay * bx).abs().atan2(ax * bx + ay * by).to_degrees()
}

/// Whether all that is walled in with a triangle is very thin, and reaches a sharp corner's wall.
/// One that `is_cut` may reach it through other triangles that are as thin.
fn is_in_sliver(
    cdt: &Cdt,
    face: FaceId,
    is_cut: bool,
    is_on_sharp_wall: impl Fn(&Point) -> bool,
) -> bool {
    let mesh = cdt.mesh();
    let flood = |may_cross: &dyn Fn(HalfEdgeId, FaceId) -> bool| {
        let (mut faces, mut next) = (vec![face], 0);
        while let Some(&face) = faces.get(next) {
            for side in face.half_edges() {
                let beyond = mesh.face(mesh.twin(side));
                faces.extend(beyond.filter(|&it| !faces.contains(&it) && may_cross(side, it)));
            }
            next += 1;
        }
        faces
    };
    let part = flood(&|side, _| !mesh.is_wall(side));
    let points = Vec::from_iter(part.iter().flat_map(|&face| corners(cdt, face)));
    let reach = points.iter().map(|it| it.squared_distance(points[0]).sqrt()).fold(0.0, f64::max);
    let is_thin = |face: FaceId| height(corners(cdt, face)) < 4e-4 * reach;
    let is_at_corner = |&face: &FaceId| corners(cdt, face).iter().any(&is_on_sharp_wall);
    part.iter().copied().all(is_thin)
        && (part.iter().any(is_at_corner)
            || is_cut && flood(&|_, it| is_thin(it)).iter().any(is_at_corner))
}

fn touches(p: Point, [a, b]: [Point; 2], reach: f64) -> bool {
    let is_at = |end: Point| end.squared_distance(p) <= reach * reach;
    is_at(a) || is_at(b) || angle([a, p, b]) > 90.0 && height([a, b, p]) <= reach
}

/// A wall that ends within rounding of another meets it.
fn sharp_corners(cdt: &Cdt) -> Vec<Corner> {
    let walls = Vec::from_iter(cdt.walls().map(|wall| wall.map(|end| point(cdt, end))));
    let (reach, mut sharp) = (16.0 * ulp(cdt), Vec::new());
    for (&[p, q], &other) in walls.iter().flat_map(|a| walls.iter().map(move |b| (a, b))) {
        for [tip, far] in [[p, q], [q, p]] {
            let is_near = |&end: &Point| end != tip && angle([far, tip, end]) < 60.0;
            if [p, q] != other && touches(tip, other, reach) && other.iter().any(is_near) {
                sharp.push(Corner { tip, walls: [[p, q], other] });
            }
        }
    }
    sharp
}
