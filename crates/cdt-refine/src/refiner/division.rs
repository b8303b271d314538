//! Divides the walls into pieces of the local size, before any free vertex is added.

use super::Refiner;
use super::stopping_rules::Scale;
use crate::Error;
use crate::shape::{between, room};
use cdt_core::{HalfEdgeId, Point, VertexId};

impl Refiner<'_> {
    pub(super) fn divide_walls(&mut self) -> Result<(), Error> {
        let mesh = self.cdt.mesh();
        let walls = mesh.edges().filter(|&it| mesh.is_wall(it) && self.is_meshed(it));
        let forwards = |wall| {
            let [a, b] = mesh.segment(wall);
            if a < b { wall } else { mesh.twin(wall) }
        };
        let mut walls = Vec::from_iter(walls.map(forwards).map(|it| (mesh.segment(it), it)));
        walls.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).expect("points are finite"));
        let (mut pending, mut count) = (Vec::new(), self.count);
        for (_, wall) in walls {
            let shares = self.shares(wall, count)?;
            count += shares.len() - 2;
            pending.extend((shares.len() > 2).then(|| (mesh.ends(wall), shares)));
        }
        // Each round halves every run of pieces. From end to end, each split would flip a whole fan,
        // and the roundings would add up.
        let mut runs = Vec::from_iter(pending.iter().map(|(ends, shares)| (*ends, &shares[..])));
        while !runs.is_empty() {
            for ([from, to], shares) in std::mem::take(&mut runs) {
                let (middle, last) = (shares.len() / 2, shares.len() - 1);
                let share = (shares[middle] - shares[0]) / (shares[last] - shares[0]);
                let mesh = self.cdt.mesh();
                if let Some(wall) = mesh.find_edge(from, to).filter(|&it| mesh.is_wall(it))
                    && !self.is_spent()
                    && self.may_split(wall)
                    && let Some(vertex) = self.split_at(wall, share, Scale::default())?
                {
                    let halves =
                        [([from, vertex], &shares[..=middle]), ([vertex, to], &shares[middle..])];
                    runs.extend(halves.into_iter().filter(|half| half.1.len() > 2));
                }
            }
        }
        Ok(())
    }

    /// Where a wall's vertices should be, from 0 to 1. The mesh has `count` others.
    fn shares(&self, wall: HalfEdgeId, count: usize) -> Result<Vec<f64>, Error> {
        let mesh = self.cdt.mesh();
        let (segment @ [a, b], length) = (mesh.segment(wall), self.squared_length(wall).sqrt());
        let most = [wall, mesh.twin(wall)].map(|half| self.longest_in(mesh.face(half)));
        let size = |share: f64| self.size(between(a, b, share)).min(most[0]).min(most[1]);
        // The two walls of a sharp corner start with equal pieces, or each would call for splits of the other.
        let first_piece = |end: VertexId, share: f64| {
            let piece = size(share) / length;
            if self.outline.is_tip(end) && piece < 0.36 { piece } else { 0.0 }
        };
        let [from, to] = mesh.ends(wall);
        let (start, end) = (first_piece(from, 0.0), 1.0 - first_piece(to, 1.0));

        // The number of pieces up to each share, by the trapezium rule. No step can jump over a fine place.
        let stride = (0.1 / self.slope()).clamp(0.02, 8.0);
        let (mut sums, mut here) = (vec![(start, 0.0)], (start, size(start), 0.0));
        while here.0 < end && (count + here.2 as usize) / 2 <= self.options.budget {
            if here.1 < 4.0 * room(segment) {
                return Err(Error::NoRoom(between(a, b, here.0)));
            }
            let next = (here.0 + stride * here.1 / length).max(here.0.next_up()).min(end);
            let there = size(next);
            here = (next, there, here.2 + (next - here.0) * length * (0.5 / here.1 + 0.5 / there));
            sums.push((next, here.2));
            cdt_core::progress::step("refining", count + sums.len(), None);
            self.options.expect(count + here.2 as usize)?;
        }
        // Of the two whole numbers nearest to the sum, this has the smaller ratio to it.
        let (total, whole) = (here.2, here.2.floor());
        let pieces = if total * total > whole * (whole + 1.0) { whole + 1.0 } else { whole };
        let inner = (1..pieces as usize).map(|piece| {
            let wanted = total * piece as f64 / pieces;
            let after = sums.partition_point(|it| it.1 < wanted).clamp(1, sums.len() - 1);
            let ((x0, y0), (x1, y1)) = (sums[after - 1], sums[after]);
            x0 + (x1 - x0) * (wanted - y0) / (y1 - y0)
        });
        let mut shares = Vec::from_iter([0.0, start].into_iter().chain(inner).chain([end, 1.0]));
        shares.dedup();
        Ok(shares)
    }

    /// The length of the sides of an equilateral triangle that is well within the bound on area.
    pub(super) fn longest_in(&self, face: Option<cdt_core::FaceId>) -> f64 {
        let region =
            face.filter(|_| self.options.has_area()).and_then(|face| self.regions.get(face));
        region.map_or(f64::INFINITY, |region| (1.7 * self.options.area_in(region)).sqrt())
    }

    #[inline]
    pub(super) fn size(&self, point: Point) -> f64 {
        self.options.sizes.map_or(f64::INFINITY, |sizes| sizes.size(point))
    }

    pub(super) fn slope(&self) -> f64 {
        self.options.sizes.map_or(0.0, |sizes| sizes.slope())
    }
}
