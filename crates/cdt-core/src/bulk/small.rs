//! Triangulates a small set by adding its points one by one, and testing each against every triangle.
//!
//! That is quadratic, but it has few branches to guess, fills a vector with 32-bit floats, and is so little
//! code that a process's first call has little to load. As in `few.rs`, the triangles and ghosts are the faces of
//! a convex hull, of the points on a paraboloid and one infinitely far above. A new point replaces the faces
//! that it is outside. If rounding leaves any test in doubt, the general method takes over.

use super::delaunay::{self, FEW};
use crate::bits::ones;
use crate::mesh::{CORNERS, GHOST, TWINS};
use crate::point::Bounds;
use crate::z_order::Grid;
use crate::{Mesh, Point};
use alloc::vec::Vec;
use core::array::from_fn;

/// Sets of faces are then the bits of a word. Corner `MOST` is infinity.
const MOST: usize = 32;

/// The mesh and the vertex of each point, unless the general method is needed.
pub(super) fn triangulate(
    count: usize,
    given: &dyn Fn(usize) -> Point,
    constraints: &[[usize; 2]],
) -> Option<(Mesh, Vec<u32>)> {
    // Old packed files rely on the order in which the general method stores the triangles among walls.
    if !(3..=MOST).contains(&count) || !constraints.is_empty() {
        return None;
    }
    let points = Vec::from_iter((0..count).map(given));
    if !points.iter().fold(true, |all, point| all & point.is_in_range()) {
        return None;
    }
    // In Z-order, as every mesh is, so that the order of the input leaves no trace.
    let bounds = Bounds::around(points.iter().copied());
    let (grid, mut keys) = (Grid::<15>::over(bounds), [i32::MAX; MOST]);
    keys.iter_mut().zip(&points).for_each(|(key, &point)| *key = grid.key(point) as i32);
    let rank = |key: &i32| keys.iter().map(|other| u32::from(other < key)).sum::<u32>();
    let vertices = Vec::from_iter(keys[..count].iter().map(rank));
    // Equal keys share the lower rank.
    if vertices.iter().sum::<u32>() as usize != count * (count - 1) / 2 {
        return None;
    }
    let (spokes, indices) = (vertices.clone(), vertices.clone());
    let triangles = Vec::from_iter(core::iter::repeat_n([[0; 3]; 2], 2 * count - 2));
    let mut mesh = Mesh { points, spokes, indices, triangles };
    for (&vertex, index) in vertices.iter().zip(0..) {
        mesh.points[vertex as usize] = given(index as usize).canonical();
        mesh.indices[vertex as usize] = index;
    }
    if count <= FEW {
        return delaunay::triangulate_few(&mut mesh).then_some((mesh, vertices));
    }
    let faces = Hull::faces(&mesh.points, bounds)?;
    link(&mut mesh, &faces);
    Some((mesh, vertices))
}

/// The planes of 32 faces: the factors of x, y, height and 1 in a test that is negative outside, and its error.
type Planes = [[f32; 32]; 5];

struct Hull {
    /// The points in the unit square, their heights, and a weight that is 0 for infinity and else 1.
    lifted: [[f64; 4]; MOST + 1],
    faces: [[u8; 3]; 2 * MOST],
    planes: [Planes; 2],
}

impl Hull {
    /// The corners of each face, counter-clockwise.
    #[inline(always)]
    fn faces(points: &[Point], bounds: Bounds) -> Option<[[u8; 3]; 2 * MOST]> {
        let lifted = [[0.0, 0.0, 1.0, 0.0]; MOST + 1];
        let mut hull = Self { lifted, faces: [[0; 3]; 2 * MOST], planes: [[[0.0; 32]; 5]; 2] };
        let scale = 1.0 / bounds.size()[0].max(bounds.size()[1]);
        for (lifted, point) in hull.lifted.iter_mut().zip(points) {
            let [x, y] = [(point.x - bounds.min.x) * scale, (point.y - bounds.min.y) * scale];
            *lifted = [x, y, x * x + y * y, 1.0];
        }
        hull.set(0, [0, MOST, 1]);
        hull.set(1, [MOST, 0, 1]);
        // The corners that follow and precede each in the faces that go.
        let (mut after, mut before) = ([0_u64; MOST + 1], [0_u64; MOST + 1]);
        for new in 2..points.len() {
            let count = 2 * new - 2;
            let (gone, mut rim) = (hull.outside(new, count)?, 0_u64);
            for face in ones(gone) {
                let [a, b, c] = hull.faces[face].map(usize::from);
                for [corner, next, last] in [[a, b, c], [b, c, a], [c, a, b]] {
                    after[corner] |= 1 << next;
                    before[corner] |= 1 << last;
                    rim |= 1 << corner;
                }
            }
            debug_assert_eq!(rim.count_ones(), gone.count_ones() + 2, "no corner is lost");
            // An edge that two of those faces share runs both ways, and one on their rim only forwards.
            for (corner, face) in ones(rim).zip(ones(gone | 3 << count)) {
                let next =
                    core::mem::take(&mut after[corner]) & !core::mem::take(&mut before[corner]);
                hull.set(face, [corner, next.trailing_zeros() as usize, new]);
            }
        }
        Some(hull.faces)
    }

    /// The last corner must be finite.
    #[inline(always)]
    fn set(&mut self, face: usize, corners @ [a, b, c]: [usize; 3]) {
        let [x, y, height, _] = self.lifted[c];
        let way =
            |[a, b, c, weight]: [f64; 4]| [a - weight * x, b - weight * y, c - weight * height];
        let (u, v) = (way(self.lifted[a]), way(self.lifted[b]));
        let normal =
            [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
        let offset = -(normal[0] * x + normal[1] * y + normal[2] * height);
        // Heights are at most 2. Each term of a test has 5 roundings to 32 bits, and the 64-bit steps, on
        // numbers that are all below 16, err by less than a thousand roundoffs in all.
        let terms = normal[0].abs() + normal[1].abs() + 2.0 * normal[2].abs() + offset.abs();
        let error = 3.5 * f64::from(f32::EPSILON) * terms + 1e-12;
        let plane = [normal[0], normal[1], normal[2], offset, error];
        for (column, value) in self.planes[face / 32].iter_mut().zip(plane) {
            column[face % 32] = value as f32;
        }
        self.faces[face] = corners.map(|it| it as u8);
    }

    /// Those of `count` faces that a point is outside, unless any is in doubt.
    #[inline(always)]
    fn outside(&self, point: usize, count: usize) -> Option<u64> {
        let [x, y, height, _] = self.lifted[point].map(|it| it as f32);
        let (bits, mut outside, mut doubts) = (from_fn::<u32, 32, _>(|lane| 1 << lane), 0, 0);
        for (half, [xs, ys, heights, offsets, errors]) in
            self.planes.iter().enumerate().take(count.div_ceil(32))
        {
            let mut found = 0;
            // Spare lanes are zeros, which pass both tests.
            for (i, &bit) in bits.iter().enumerate() {
                let test = (xs[i] * x + ys[i] * y) + (heights[i] * height + offsets[i]);
                found |= if test < 0.0 { bit } else { 0 };
                doubts |= u32::from(test.abs() < errors[i]);
            }
            outside |= u64::from(found) << (32 * half);
        }
        (doubts == 0).then_some(outside)
    }
}

/// Gives the mesh its corners, twins and spokes.
#[inline(always)]
fn link(mesh: &mut Mesh, faces: &[[u8; 3]]) {
    // The half-edge from each corner to each other, and one from each to any.
    let (mut edges, mut leaving) = ([[0_u8; MOST + 1]; MOST + 1], [0; MOST + 1]);
    let corners = |face: usize| faces[face].map(usize::from);
    for face in 0..mesh.triangles.len() {
        let ([a, b, c], edge) = (corners(face), 4 * face as u8);
        (edges[a][b], edges[b][c], edges[c][a]) = (edge, edge + 1, edge + 2);
        (leaving[a], leaving[b], leaving[c]) = (edge, edge + 1, edge + 2);
    }
    for (face, triangle) in mesh.triangles.iter_mut().enumerate() {
        let [a, b, c] = corners(face);
        triangle[CORNERS] = [a, b, c].map(|it| if it == MOST { GHOST.0 } else { it as u32 });
        triangle[TWINS] = [edges[b][a], edges[c][b], edges[a][c]].map(u32::from);
    }
    mesh.spokes.iter_mut().zip(leaving).for_each(|(spoke, edge)| *spoke = edge.into());
}

#[cfg(test)]
#[test]
fn what_raises_no_doubt_is_the_delaunay_triangulation_and_most_does_not() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut passed = [0; 4];
    for case in 0..8000 {
        let noise = 0.1_f64.powi(rng.i32(3..9));
        let mut point = || match (case % 4, rng.f64(), rng.f64()) {
            (0, x, y) => Point::new(x, y),
            // Ties, and a line and a circle that are rough by about as much as 32 bits can tell.
            (1, x, y) => Point::new((60.0 * x).floor(), (60.0 * y).floor()),
            (2, x, y) => Point::new(x, x + 1e3 * noise * y),
            (_, x, y) => Point::new((6.3 * x).cos() * (1.0 + noise * y), (6.3 * x).sin()),
        };
        let points = Vec::from_iter((0..3 + case / 4 % (MOST - 2)).map(|_| point()));
        let Some((mesh, vertices)) = triangulate(points.len(), &|it| points[it], &[]) else {
            continue;
        };
        assert!(
            vertices.iter().zip(&points).all(|(&it, &point)| mesh.points[it as usize] == point)
        );
        assert_eq!(crate::Cdt::assemble(mesh, vertices, Default::default()).validate(), Ok(()));
        passed[case % 4] += 1;
    }
    assert!(
        passed[0] > 1950 && passed[1..].iter().all(|it| (200..1900).contains(it)),
        "{passed:?}"
    );
}
