//! Proves a visibility graph too large without building it.
//!
//! The vertices are cut into convex groups that no wall enters. Within one, a line through i
//! vertices carries i − 1 edges. If at most two thirds of k points are on one line, the sum of i
//! over all lines is at least k(k + 3)/3. As i − 1 ≥ i/2, the group has at least k(k + 3)/6 edges.
//! Where that is not enough to decide, rays are counted.
//!
//! That inequality is the dual, with points for lines, of Proposition 11.3.1 in A. Langer, "Logarithmic
//! orbifold Euler numbers of surfaces with applications" (2003).

use cdt_core::predicates::{Side, side};
use cdt_core::{Mesh, Point, parallel};
use std::cmp::Ordering;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A group of this size that walls still enter is given up.
const SMALL: usize = 64;

/// True only if the graph has more than `limit` edges.
pub(crate) fn exceeds(mesh: &Mesh, limit: usize) -> bool {
    if pairs(mesh.vertex_slots()) <= limit {
        return false;
    }
    let mut points: Vec<_> = mesh.vertices().map(|vertex| mesh.point(vertex)).collect();
    // A wall on the hull blocks nothing.
    let blocks =
        |&edge: &_| mesh.is_wall(edge) && mesh.apex(edge).and(mesh.apex(mesh.twin(edge))).is_some();
    let walls = mesh.edges().filter(blocks).map(|edge| mesh.segment(edge)).collect();
    let mut groups = open_groups(&mut points, walls);
    let bounds: Vec<_> = groups.iter().map(|group| at_least(group)).collect();
    if sum(bounds.iter().copied()) > limit {
        return true;
    }
    // Counting takes a step for each pair, which only pays where many of them are edges.
    let mut bounds = bounds.into_iter();
    groups.retain(|group| bounds.next().is_some_and(|bound| bound >= pairs(group.len()) / 4));
    sum(groups.iter().map(|group| pairs(group.len()))) > limit && rays_exceed(groups, limit)
}

fn pairs(points: usize) -> usize {
    points.saturating_mul(points.saturating_sub(1)) / 2
}

fn sum(counts: impl Iterator<Item = usize>) -> usize {
    counts.fold(0, usize::saturating_add)
}

fn in_order(p: &Point, q: &Point) -> Ordering {
    p.partial_cmp(q).unwrap_or(Ordering::Equal)
}

/// Halves the points until no wall meets their box. A point between two of a group is in it too.
fn open_groups(points: &mut [Point], walls: Vec<[Point; 2]>) -> Vec<&mut [Point]> {
    let (mut groups, mut pending) = (Vec::new(), vec![(points, walls)]);
    while let Some((group, mut walls)) = pending.pop() {
        let [min, max] = bounding_box(group);
        walls.retain(|&wall| meets(wall, [min, max]));
        if walls.is_empty() {
            groups.push(group);
        } else if group.len() > SMALL {
            let is_wide = max.x - min.x > max.y - min.y;
            let turned = |p: &Point| if is_wide { *p } else { Point::new(p.y, p.x) };
            let middle = group.len() / 2;
            group.select_nth_unstable_by(middle, |p, q| in_order(&turned(p), &turned(q)));
            let (low, high) = group.split_at_mut(middle);
            pending.extend([(low, walls.clone()), (high, walls)]);
        }
    }
    groups
}

fn bounding_box(points: &[Point]) -> [Point; 2] {
    points.iter().fold(
        [Point::new(f64::MAX, f64::MAX), Point::new(f64::MIN, f64::MIN)],
        |[min, max], p| {
            [Point::new(min.x.min(p.x), min.y.min(p.y)), Point::new(max.x.max(p.x), max.y.max(p.y))]
        },
    )
}

/// False only if the wall keeps clear of the closed box.
fn meets([a, b]: [Point; 2], [min, max]: [Point; 2]) -> bool {
    let [low, high] = bounding_box(&[a, b]);
    let corners = [min, max, Point::new(min.x, max.y), Point::new(max.x, min.y)];
    let all_on = |wanted| corners.iter().all(|&corner| side(a, b, corner) == wanted);
    low.x <= max.x
        && min.x <= high.x
        && low.y <= max.y
        && min.y <= high.y
        && !all_on(Side::Left)
        && !all_on(Side::Right)
}

/// A number of edges that points with no walls have at least. O(k).
fn at_least(points: &[Point]) -> usize {
    // Sets triangles aside until the rest is on one line. No line holds over two thirds of those.
    let mut rest = Vec::new();
    for &p in points {
        match rest[..] {
            [.., a, b] if side(a, b, p) != Side::On => rest.truncate(rest.len() - 2),
            _ => rest.push(p),
        }
    }
    let k = points.len() - rest.len();
    let on_line = match rest[..] {
        [a, b, ..] => points.iter().filter(|&&p| side(a, b, p) == Side::On).count(),
        _ => 0,
    };
    // Each point off that line has an edge towards each point on it.
    (k.saturating_mul(k + 3) / 6).max(on_line.saturating_mul(points.len() - on_line))
}

/// Whether the rays from each point to the greater ones of its group are more than `limit`. Each
/// ray has one edge. Rays that are not told apart count once, so the count is never too high.
fn rays_exceed(groups: Vec<&mut [Point]>, limit: usize) -> bool {
    let total = AtomicUsize::new(0);
    for group in groups {
        group.sort_unstable_by(in_order);
        parallel::map_ranges(group.len(), 256, |eyes| {
            let mut seen = vec![0_u64; group.len().next_power_of_two()];
            for eye in eyes.take_while(|_| total.load(Relaxed) <= limit) {
                seen.fill(0);
                let mask = 64 * seen.len() - 1;
                for sector in group[eye + 1..].iter().filter_map(|&p| sector(group[eye], p)) {
                    let bit = (sector.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
                    seen[bit / 64] |= 1 << (bit % 64);
                }
                total.fetch_add(seen.iter().map(|word| word.count_ones() as usize).sum(), Relaxed);
            }
        });
    }
    total.load(Relaxed) > limit
}

/// One of 2⁴¹ sectors of the half-plane, unless rounding could have put `p` in the wrong one.
#[inline]
fn sector(eye: Point, p: Point) -> Option<u64> {
    let (x, y) = (p.x - eye.x, p.y - eye.y);
    // The slope is within 2⁻⁵⁰ of the true one, and the sum adds 2⁻⁵², so this is right to within
    // 2.25 steps. The odd offset keeps the slopes of a lattice away from the borders.
    let step = ((y / (x + y.abs()) + 1.377) * (1_u64 << 50) as f64) as i64 as u64;
    (3..1021).contains(&(step % 1024)).then_some(step / 1024)
}

#[cfg(test)]
mod tests {
    use super::*;
    use cdt_core::Cdt;

    fn edges(cdt: &Cdt) -> usize {
        crate::sightlines(cdt).count()
    }

    #[test]
    fn a_graph_within_the_limit_is_never_refused() {
        fn property(points: Vec<(u8, u8)>, on_line: u8, shape: u8, walls: Vec<(u8, u8)>) {
            let (width, height) = (1 + shape % 16, 1 + shape / 16);
            let lattice = points.iter().map(|&(x, y)| [x % width, y % height]);
            let points: Vec<_> = lattice.chain((0..on_line).map(|i| [i, i])).collect();
            let mut cdt = Cdt::new(&points, &[]).unwrap();
            for (a, b) in walls.into_iter().take(usize::from(shape % 3)) {
                _ = cdt.insert_constraint([a, b].map(|end| usize::from(end) % points.len().max(1)));
            }
            assert!(!exceeds(cdt.mesh(), edges(&cdt)));
        }
        scenes::seeded(1000).quickcheck(property as fn(_, _, _, _));
    }

    #[test]
    fn without_walls_the_bound_is_within_a_few_percent() {
        let lattice = Vec::from_iter((0..900).map(|i| Point::from([i % 30, i / 30])));
        let parabola = Vec::from_iter((0..900).map(|i| Point::from([i, i * i])));
        for points in [lattice, parabola] {
            let cdt = Cdt::new(&points, &[]).unwrap();
            assert_eq!(at_least(&points).min(130_000), 130_000);
            assert!(
                exceeds(cdt.mesh(), edges(&cdt) * 97 / 100) && !exceeds(cdt.mesh(), edges(&cdt))
            );
        }
    }

    #[test]
    fn a_wall_leaves_the_groups_beside_it() {
        let lattice = |side: u32| Vec::from_iter((0..side * side).map(|i| [i % side, i / side]));
        let cdt = Cdt::new(&lattice(32), &[[4, 996]]).unwrap();
        // The wall is at x = 4, so the two quarters on the right are open.
        let quarter = edges(&Cdt::new(&lattice(16), &[]).unwrap());
        assert!(exceeds(cdt.mesh(), 2 * quarter * 97 / 100) && !exceeds(cdt.mesh(), edges(&cdt)));
    }
}
