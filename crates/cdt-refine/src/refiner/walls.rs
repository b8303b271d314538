//! Where a subsegment, which is a wall of the mesh, is split.
//!
//! The two walls of a sharp corner must be split at the same distances from its tip, or each
//! split would call for another on the far wall. So they are split level with a vertex that is
//! there, or else on one of the same concentric shells (Ruppert, 1995).

use super::Refiner;
use super::stopping_rules::Scale;
use crate::Error;
use crate::shape::{distance, dot, room};
use cdt_core::{HalfEdgeId, Point, VertexId};

/// How many places on a wall are tried.
const SHARES: usize = 17;

impl Refiner<'_> {
    /// Returns whether anything changed. `scale` is that of the vertex that calls for it.
    pub(super) fn split(&mut self, wall: HalfEdgeId, scale: Scale) -> Result<bool, Error> {
        let mesh = self.cdt.mesh();
        if !self.may_split(wall) {
            return Ok(false);
        }
        let regions = [wall, mesh.twin(wall)].map(|half| self.region(half));
        let share = self.level_share(wall).unwrap_or_else(|| self.best_share(wall, regions));
        Ok(self.split_at(wall, share, scale)?.is_some() || self.seal(wall)?)
    }

    pub(super) fn may_split(&self, wall: HalfEdgeId) -> bool {
        let (segment @ [a, b], ends) = (self.cdt.mesh().segment(wall), self.cdt.mesh().ends(wall));
        self.kept.binary_search(&ends).is_err() && distance(a, b) >= room(segment)
    }

    /// Returns the new vertex, unless floats have no room for one.
    pub(super) fn split_at(
        &mut self,
        wall: HalfEdgeId,
        share: f64,
        scale: Scale,
    ) -> Result<Option<VertexId>, Error> {
        let mesh = self.cdt.mesh();
        let (whole, end) = (self.outline.whole(mesh, wall), mesh.ends(wall)[1]);
        let sides = [wall, mesh.twin(wall)].map(|half| match mesh.face(half) {
            Some(face) => (self.regions.get(face), self.slivers.holds(face)),
            None => (None, false),
        });
        let Some(vertex) = self.cdt.split_wall(wall, share)? else { return Ok(None) };
        self.record(Some(whole), Scale::default(), sides.iter().any(|side| side.0.is_some()))?;
        *self.scales.last_mut().expect("it was recorded") = self.scale_on_wall(vertex, scale);
        self.update_star(vertex, end, sides)?;
        Ok(Some(vertex))
    }

    /// A wall with a sliver on each side has no room for a vertex. The sliver's other sides then
    /// become walls, to be split in its place. Returns whether any did.
    fn seal(&mut self, wall: HalfEdgeId) -> Result<bool, Error> {
        let mut is_sealed = false;
        for side in self.cdt.mesh().other_sides(wall).into_iter().flatten() {
            let (mesh, ends) = (self.cdt.mesh(), self.cdt.mesh().ends(side));
            if !mesh.is_wall(side) {
                // It is an edge already, so the handles stay as they are.
                self.cdt.insert_constraint(mesh.sorted_indices(ends))?;
                // But if a wall between its ends has been bent, the constraint follows that one.
                if self.cdt.mesh().is_wall(side) {
                    self.outline.add_wall(self.cdt.mesh(), ends);
                    is_sealed = true;
                }
            }
        }
        Ok(is_sealed)
    }

    /// Gives the triangles about a vertex on a wall their region and whether they are in a sliver, and
    /// queues the flawed. From the edge to `first` on they are on one side, and past a wall on the other.
    fn update_star(
        &mut self,
        vertex: VertexId,
        first: VertexId,
        [mut side, other]: [(Option<usize>, bool); 2],
    ) -> Result<(), Error> {
        let mut spokes = std::mem::take(&mut self.spokes);
        let mesh = self.cdt.mesh();
        spokes.clear();
        spokes.extend(mesh.outgoing(vertex));
        let start = spokes.iter().position(|&spoke| mesh.ends(spoke)[1] == first).unwrap_or(0);
        for (i, &spoke) in spokes[start..].iter().chain(&spokes[..start]).enumerate() {
            let mesh = self.cdt.mesh();
            if i > 0 && mesh.is_wall(spoke) {
                side = other;
            }
            if let Some(face) = mesh.face(spoke) {
                let (region, is_in_sliver) = side;
                self.regions.set(face, region);
                self.slivers.set(face, is_in_sliver);
                self.enqueue_if_flawed(face)?;
            }
        }
        self.spokes = spokes;
        Ok(())
    }

    /// A neighbour that belongs to another part of the input is a reason to be small.
    fn scale_on_wall(&self, vertex: VertexId, inherited: Scale) -> Scale {
        let (mesh, outline) = (self.cdt.mesh(), &self.outline);
        let neighbours = || {
            let to = |edge| mesh.ends(edge)[1];
            mesh.outgoing(vertex)
                .map(move |edge| (edge, mesh.point(to(edge)).squared_distance(mesh.point(vertex))))
        };
        let spacing = neighbours().fold(f64::INFINITY, |least, it| it.1.min(least));
        let is_foreign = |edge| {
            let other = mesh.ends(edge)[1];
            !mesh.is_wall(edge) && !outline.is_free(mesh, other)
        };
        let has_reason =
            neighbours().any(|(edge, length)| length < 4.0 * spacing && is_foreign(edge));
        Scale::of_squared(spacing).max(if has_reason { Scale::default() } else { inherited })
    }

    /// The share of the way along a wall, where a sharp corner or conformity decides it.
    fn level_share(&self, wall: HalfEdgeId) -> Option<f64> {
        let (mesh, outline) = (self.cdt.mesh(), &self.outline);
        let (ends, [a, b]) = (mesh.ends(wall), mesh.segment(wall));
        let share_at = |tip: Point, radius: f64| {
            (radius - distance(tip, a)) / (distance(tip, b) - distance(tip, a))
        };
        let is_central = |share: &f64| (0.2..=0.8).contains(share);
        let mut tip = ends.into_iter().find(|&end| outline.is_tip(end));
        let whole = outline.whole(mesh, wall);
        for apex in [wall, mesh.twin(wall)].into_iter().filter_map(|half| mesh.apex(half)) {
            let point = mesh.point(apex);
            let mut corners = ends.into_iter().filter_map(|end| outline.corner(mesh, [end, apex]));
            let corner = corners.find(|walls| walls[0].iter().all(|end| whole.contains(end)));
            let level = match corner.map(|walls| walls[0][0]) {
                Some(own) => {
                    tip = tip.or(Some(own));
                    share_at(mesh.point(own), distance(mesh.point(own), point))
                }
                None if self.options.is_conforming
                    && !mesh.is_locally_delaunay(wall)
                    && dot(point, a, b) < 0.0 =>
                {
                    dot(a, b, point) / a.squared_distance(b)
                }
                None => continue,
            };
            if is_central(&level) {
                return Some(level);
            }
        }
        let tip = mesh.point(tip?);
        Some(share_at(tip, shell(distance(tip, a), distance(tip, b)))).filter(is_central)
    }

    /// The share that leaves the least to mend, and of equals the nearest to a half.
    fn best_share(&mut self, wall: HalfEdgeId, regions: [Option<usize>; 2]) -> f64 {
        let (segment, mut costs) = (self.cdt.mesh().segment(wall), [0; SHARES]);
        for (half, region) in [wall, self.cdt.mesh().twin(wall)].into_iter().zip(regions) {
            let Some((sides, region)) = self.cdt.mesh().other_sides(half).zip(region) else {
                continue;
            };
            let rating = self.rate((self.on_wall, (1 << SHARES) - 1), segment, &sides, region);
            costs.iter_mut().zip(rating.costs).for_each(|(sum, cost)| *sum += cost);
        }
        share((0..SHARES).min_by_key(|&i| costs[i]).unwrap_or(0))
    }
}

/// The shares of a wall that are tried, from a half out to a quarter from each end.
pub(super) fn share(number: usize) -> f64 {
    0.5 + number.div_ceil(2) as f64 / if number % 2 == 1 { -32.0 } else { 32.0 }
}

/// The number with the fewest bits in the middle third between two distances.
fn shell(a: f64, b: f64) -> f64 {
    let (low, high) = ((2.0 * a.min(b) + a.max(b)) / 3.0, (a.min(b) + 2.0 * a.max(b)) / 3.0);
    let dropped = (low.to_bits() ^ high.to_bits()).checked_ilog2().unwrap_or(0).min(52);
    f64::from_bits(high.to_bits() >> dropped << dropped)
}
