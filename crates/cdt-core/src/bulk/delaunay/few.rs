//! Triangulates a few points by trying every triangle, with no branch that depends on them.
//!
//! Lift the points onto a paraboloid, and add one more infinitely far above. The faces of their
//! convex hull are then the Delaunay triangles and the ghosts. Three points make a face unless
//! others lie on both sides of their plane, and one determinant of four points tells on which side
//! each is from the other three. Sets of triples are kept as bits.

use super::workspace::{Part, Workspace, slot_of};
use crate::Point;
use crate::mesh::GHOST;
use crate::predicates::ROUNDOFF;

/// Above this many points, merging is the faster.
pub(crate) const FEW: usize = 7;

/// The bit for `i` < `j` < `k`. The triples of fewer points come first.
const fn rank(i: usize, j: usize, k: usize) -> usize {
    i + j * (j - 1) / 2 + k * (k - 1) * (k - 2) / 6
}

/// The triple of each rank, as it is and turned over.
const TRIPLES: [[[u8; 4]; 2]; 64] = {
    let (mut triples, mut code) = ([[[0; 4]; 2]; 64], 0);
    while code < 8 * 8 * 8 {
        let (i, j, k) = (code % 8, code / 8 % 8, code / 64);
        if i < j && j < k {
            triples[rank(i, j, k)] =
                [[i as u8, j as u8, k as u8, 0], [j as u8, i as u8, k as u8, 0]];
        }
        code += 1;
    }
    triples
};

/// Runs `$body` for each triple `$i` < `$j` < `$k` of `$count` points, which are at most `FEW`. The
/// compiler does not unroll nested loops so far, and then every rank would be worked out at run time.
macro_rules! for_each_triple {
    (|$i:ident, $j:ident, $k:ident| in $count:expr => $body:block) => {
        for_each_triple!($i $j $k, $count, $body,
            0 1 2,
            0 1 3, 0 2 3, 1 2 3,
            0 1 4, 0 2 4, 1 2 4, 0 3 4, 1 3 4, 2 3 4,
            0 1 5, 0 2 5, 1 2 5, 0 3 5, 1 3 5, 2 3 5, 0 4 5, 1 4 5, 2 4 5, 3 4 5,
            0 1 6, 0 2 6, 1 2 6, 0 3 6, 1 3 6, 2 3 6, 0 4 6, 1 4 6, 2 4 6, 3 4 6, 0 5 6, 1 5 6, 2 5 6, 3 5 6, 4 5 6,
        )
    };
    ($i:ident $j:ident $k:ident, $count:expr, $body:block, $($a:literal $b:literal $c:literal,)*) => {
        $(if const { $c < $count } { let [$i, $j, $k]: [usize; 3] = [$a, $b, $c]; $body })*
    };
}

/// Triples by rank. Of `N` points, corner `N` is infinity.
struct Faces {
    faces: u64,
    /// Those that run clockwise when their corners ascend.
    turned: u64,
}

impl Faces {
    /// Takes out the first face. Its corners are counter-clockwise, and infinity comes last.
    #[inline(always)]
    fn pop(&mut self) -> [usize; 3] {
        let rank = self.faces.trailing_zeros() as usize & 63;
        self.faces &= self.faces - 1;
        let [a, b, c, _] = TRIPLES[rank][(self.turned >> rank & 1) as usize];
        [a as usize & 7, b as usize & 7, c as usize & 7]
    }
}

/// The faces of the hull, unless rounding leaves the sign of any determinant in doubt.
#[inline(always)]
fn faces<const N: usize>(points: &[Point; N]) -> Option<Faces> {
    let offsets = points.map(|p| Point::new(p.x - points[0].x, p.y - points[0].y));
    let heights = offsets.map(|p| p.x * p.x + p.y * p.y);
    let cross = |i: usize, j: usize| offsets[i].x * offsets[j].y - offsets[i].y * offsets[j].x;
    let area = |i, j, k| if i == 0 { cross(j, k) } else { cross(i, j) + cross(j, k) - cross(i, k) };

    // The triples that have a point on that side of their plane.
    let (mut above, mut below) = (0_u64, 0_u64);
    let mut note = |[i, j, k, l]: [usize; 4], volume: f64| {
        let even = 1 << rank(i, j, k) | 1 << rank(i, k, l);
        let odd = 1 << rank(i, j, l) | 1 << rank(j, k, l);
        let first = core::hint::select_unpredictable(volume > 0.0, even, odd);
        above |= first;
        below |= first ^ (even | odd);
    };
    // `f64::min` would test for NaN too.
    let least = |a: f64, b: f64| if a < b { a } else { b };
    let (mut least_area, mut least_volume) = (f64::MAX, f64::MAX);
    for_each_triple!(|i, j, k| in N => {
        note([i, j, k, N], area(i, j, k));
        least_area = least(least_area, area(i, j, k).abs());
        for l in k + 1..N {
            let mut volume = heights[l] * area(i, j, k) - heights[k] * area(i, j, l)
                + heights[j] * area(i, k, l);
            if i > 0 { volume -= heights[i] * area(j, k, l); }
            note([i, j, k, l], volume);
            least_volume = least(least_volume, volume.abs());
        }
    });
    // In roundoffs of the greatest height, an area errs by 17 and is at most 2.6 heights. In
    // roundoffs of its square, each term of a volume then errs by 30, and their sum by 24 more.
    let size = heights.into_iter().fold(0.0, |a, b| if a > b { a } else { b });
    (least(least_area * size, least_volume) > 160.0 * ROUNDOFF * size * size)
        .then_some(Faces { faces: above ^ below, turned: below })
}

impl Workspace<'_> {
    /// Triangulates `count` points, unless rounding leaves their mesh in doubt.
    #[inline(always)]
    pub(super) fn triangulate_few(&mut self, offset: usize, count: usize) -> Option<Part> {
        let first = self.lone(offset).first;
        let is_done = match count {
            1 => return Some(self.lone(offset)),
            2 => {
                let (bottom, top) = (slot_of(first), slot_of(first) + 4);
                let (triangles, spokes) = self.slots(offset, 2);
                triangles[0] = [[first + 1, first, GHOST.0], [top, top + 2, top + 1]];
                triangles[1] = [[first, first + 1, GHOST.0], [bottom, bottom + 2, bottom + 1]];
                spokes.copy_from_slice(&[top, bottom]);
                Some(())
            }
            3 => self.triangulate::<3>(offset),
            4 => self.triangulate::<4>(offset),
            5 => self.triangulate::<5>(offset),
            6 => self.triangulate::<6>(offset),
            7 => self.triangulate::<7>(offset),
            _ => None,
        };
        // Ghosts rank last.
        is_done.map(|()| Part {
            first,
            ghosts: [8, 4].map(|back| slot_of(first + count as u32 - 1) - back),
        })
    }

    #[inline(never)]
    fn triangulate<const N: usize>(&mut self, offset: usize) -> Option<()> {
        let first = self.lone(offset).first;
        let mut faces = faces::<N>(self.points[first as usize..].first_chunk()?)?;
        let (triangles, spokes) = self.slots(offset, N);
        // The half-edge from each corner to each other, and one from each to any.
        let (mut edges, mut leaving) = ([[0; 8]; 8], [0; 8]);
        let mut list = [[0; 3]; 2 * FEW];
        for (corners, edge) in list[..2 * N - 2].iter_mut().zip((slot_of(first)..).step_by(4)) {
            let [a, b, c] = faces.pop();
            (edges[a][b], edges[b][c], edges[c][a]) = (edge, edge + 1, edge + 2);
            (leaving[a], leaving[b], leaving[c]) = (edge, edge + 1, edge + 2);
            *corners = [a, b, c];
        }
        let mut vertices: [_; 8] = core::array::from_fn(|corner| first + corner as u32);
        vertices[N] = GHOST.0;
        for (triangle, [a, b, c]) in triangles.iter_mut().zip(list) {
            *triangle =
                [[vertices[a], vertices[b], vertices[c]], [edges[b][a], edges[c][b], edges[a][c]]];
        }
        spokes.copy_from_slice(&leaving[..N]);
        Some(())
    }
}
