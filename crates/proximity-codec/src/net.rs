//! A triangulation, with an order for its parts that follows from the stored order of the points
//! alone. The layout of the mesh in memory must never reach the file.
//!
//! A *site* is a place with a vertex, and goes by the first vertex there. Its *copies* are all the
//! vertices there.

use crate::entropy::{Bit, Coder, Contexts, Number};
use crate::error::{Error, Result};
use cdt_core::parallel::{self, GRAIN};
use cdt_core::{Cdt, Point};
use cdt_core::{FaceId, HalfEdgeId, Mesh};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::ops::Range;

/// How many sites near a given one have short codes.
const NEARBY: usize = 48;
/// How many sites' edges fit in the nearest cache.
const BATCH: usize = 256;

/// A half-edge, and the site that it reaches.
#[derive(Clone, Copy)]
pub(crate) struct Spoke {
    pub(crate) edge: HalfEdgeId,
    head: u32,
}

impl Spoke {
    #[inline]
    pub(crate) fn head(self) -> usize {
        self.head as usize
    }
}

/// A half-edge; its two sites; and the neighbours of the first on its left and on its right.
#[derive(Clone, Copy)]
pub(crate) struct Wedge {
    pub(crate) edge: HalfEdgeId,
    pub(crate) sites: [u32; 4],
}

impl Wedge {
    /// The two neighbours, the lesser first.
    #[inline]
    pub(crate) fn diagonal(&self) -> [usize; 2] {
        let [.., left, right] = self.sites;
        [left.min(right) as usize, left.max(right) as usize]
    }
}

pub(crate) struct Net {
    pub(crate) cdt: Cdt,
    /// For each run of `GRAIN` vertices: where each one's spokes start, and the spokes.
    stars: Vec<(Vec<u32>, Vec<Spoke>)>,
    /// The copies of each site that has several.
    copies: BTreeMap<usize, Vec<usize>>,
}

/// Where each vertex is for the triangulation: at the origin, if it is out of range.
pub(crate) fn places(points: &[[f64; 2]]) -> Vec<Point> {
    points
        .iter()
        .map(|&point| {
            Some(Point::from(point)).filter(|point| point.is_in_range()).unwrap_or_default()
        })
        .collect()
}

pub(crate) fn triangulate(places: &[Point], walls: &[[usize; 2]]) -> Result<Cdt> {
    Cdt::new(places, walls).map_err(|error| match error {
        cdt_core::Error::TooLarge { limit } => Error::TooLarge { limit },
        _ => Error::Invalid("essential edges"),
    })
}

#[inline]
pub(crate) fn site_of(cdt: &Cdt, vertex: usize) -> usize {
    cdt.vertex(vertex).map_or(vertex, |found| cdt.mesh().index(found))
}

impl Net {
    pub(crate) fn new(cdt: Cdt) -> Self {
        let mesh = cdt.mesh();
        let stars = parallel::map_ranges(cdt.index_count(), GRAIN, |vertices| {
            let (mut starts, mut spokes) = (vec![0], Vec::with_capacity(6 * vertices.len()));
            let mut ring = Vec::new();
            for vertex in vertices {
                if let Some(site) = cdt.vertex(vertex).filter(|&site| mesh.index(site) == vertex) {
                    let mut least = u64::MAX;
                    ring.clear();
                    mesh.outgoing(site).for_each(|edge| {
                        let head = mesh.index(mesh.ends(edge)[1]) as u32;
                        least = least.min(u64::from(head) << 32 | ring.len() as u64);
                        ring.push(Spoke { edge, head });
                    });
                    let (first, len) = (least as u32 as usize, ring.len());
                    spokes.extend(
                        (first..first + len).map(|i| ring[if i < len { i } else { i - len }]),
                    );
                }
                starts.push(spokes.len() as u32);
            }
            (starts, spokes)
        });
        let mut copies = BTreeMap::new();
        if cdt.vertex_count() < cdt.index_count() {
            for (vertex, site) in (0..cdt.index_count())
                .map(|vertex| (vertex, site_of(&cdt, vertex)))
                .filter(|pair| pair.0 != pair.1)
            {
                copies.entry(site).or_insert_with(|| vec![site]).push(vertex);
            }
        }
        Self { cdt, stars, copies }
    }

    /// The triangulation of this net's points with walls. A few are inserted faster than all is built
    /// again.
    pub(crate) fn constrained(&self, places: &[Point], walls: &[[usize; 2]]) -> Result<Self> {
        if walls.len() > places.len() / 4 {
            return triangulate(places, walls).map(Self::new);
        }
        let mut cdt = self.cdt.clone();
        // No encoder's wall passes through a site, and those that do could take quadratic room.
        let is_one_edge =
            |cdt: &Cdt, [a, b]: [usize; 2]| cdt.mesh().find_edge(cdt.vertex(a)?, cdt.vertex(b)?);
        let are_inserted = walls
            .iter()
            .all(|&wall| cdt.insert_constraint(wall).is_ok() && is_one_edge(&cdt, wall).is_some());
        are_inserted.then(|| Self::new(cdt)).ok_or(Error::Invalid("essential edges"))
    }

    #[inline]
    pub(crate) fn mesh(&self) -> &Mesh {
        self.cdt.mesh()
    }

    pub(crate) fn len(&self) -> usize {
        self.cdt.index_count()
    }

    #[inline]
    pub(crate) fn site(&self, vertex: usize) -> usize {
        if self.copies.is_empty() { vertex } else { site_of(&self.cdt, vertex) }
    }

    pub(crate) fn has_copies(&self) -> bool {
        !self.copies.is_empty()
    }

    /// The site that a half-edge leaves, and the one that it reaches.
    #[inline]
    pub(crate) fn sites(&self, edge: HalfEdgeId) -> [usize; 2] {
        self.mesh().ends(edge).map(|end| self.mesh().index(end))
    }

    /// The spokes of a site, counter-clockwise from its least neighbour.
    #[inline]
    pub(crate) fn star(&self, site: usize) -> &[Spoke] {
        let (starts, spokes) = &self.stars[site / GRAIN];
        &spokes[starts[site % GRAIN] as usize..starts[site % GRAIN + 1] as usize]
    }

    /// Each edge, from its lesser site.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, Spoke)> + '_ {
        (0..self.len()).flat_map(|site| {
            self.star(site)
                .iter()
                .filter(move |spoke| spoke.head() > site)
                .map(move |&spoke| (site, spoke))
        })
    }

    /// The [`edges`](Self::edges) that leave some sites of two spokes or more, and pass a test. No
    /// branch depends on that, since about half of them do, in no pattern.
    #[inline]
    fn wedges(&self, sites: Range<usize>, passes: impl Fn(&Wedge) -> bool) -> Vec<Wedge> {
        let (mut wedges, mut count) = (Vec::new(), 0);
        for site in sites {
            let star = self.star(site);
            let &[mut spoke, .., Spoke { head: mut right, .. }] = star else { continue };
            let blank = Wedge { edge: spoke.edge, sites: [0; 4] };
            wedges.resize(wedges.len().max(count + star.len()), blank);
            for i in 1..=star.len() {
                let left = star[if i == star.len() { 0 } else { i }];
                let wedge =
                    Wedge { edge: spoke.edge, sites: [site as u32, spoke.head, left.head, right] };
                wedges[count] = wedge;
                count += usize::from((spoke.head() > site) & passes(&wedge));
                (right, spoke) = (spoke.head, left);
            }
        }
        wedges.truncate(count);
        wedges
    }

    /// The wedges of all sites, a batch at a time.
    #[inline]
    pub(crate) fn batches(
        &self,
        passes: impl Fn(&Wedge) -> bool + Copy,
    ) -> impl Iterator<Item = Vec<Wedge>> {
        (0..self.len())
            .step_by(BATCH)
            .map(move |first| self.wedges(first..self.len().min(first + BATCH), passes))
    }

    /// Each triangle from its least site: the side that leaves that, itself, and its three sites.
    #[inline]
    pub(crate) fn triangles(&self) -> impl Iterator<Item = (HalfEdgeId, FaceId, [usize; 3])> {
        self.batches(|wedge| wedge.sites[2] > wedge.sites[0]).flatten().filter_map(|wedge| {
            let [a, b, c, _] = wedge.sites;
            Some((wedge.edge, self.mesh().face(wedge.edge)?, [a as usize, b as usize, c as usize]))
        })
    }

    /// The sites that a breadth-first search meets first, as many as `is_enough` asks for.
    fn nearby(&self, site: usize, is_enough: impl Fn(&[usize]) -> bool) -> SmallVec<[usize; 64]> {
        let (mut found, mut next) = (SmallVec::from_slice(&[site]), 0);
        while next < found.len() && !is_enough(&found) {
            for spoke in self.star(found[next]).iter().take(NEARBY) {
                if found.len() < NEARBY && !found.contains(&spoke.head()) {
                    found.push(spoke.head());
                }
            }
            next += 1;
        }
        found
    }
}

/// Codes vertices one at a time: in ascending order, near another, or among the copies of a site.
pub(crate) struct Pointer<'a> {
    net: &'a Net,
    latest: usize,
    gaps: Number,
    is_nearby: Bit,
    ranks: Number,
    jumps: Number,
    copies: Contexts<Number, 1>,
}

impl<'a> Pointer<'a> {
    pub(crate) fn new(net: &'a Net) -> Self {
        let (latest, gaps, is_nearby, ranks, jumps) = Default::default();
        Self { net, latest, gaps, is_nearby, ranks, jumps, copies: Contexts::new([8]) }
    }

    fn checked(&self, vertex: Option<usize>) -> Result<usize> {
        vertex.filter(|&vertex| vertex < self.net.len()).ok_or(Error::Invalid("vertex numbers"))
    }

    /// A vertex that is not before the one from the last call.
    pub(crate) fn ascending(
        &mut self,
        coder: &mut impl Coder,
        vertex: impl FnOnce() -> usize,
    ) -> Result<usize> {
        let gap = self.gaps.count(coder, || vertex() - self.latest);
        self.latest = self.checked(self.latest.checked_add(gap))?;
        Ok(self.latest)
    }

    /// A vertex that is probably near `from`.
    pub(crate) fn near<C: Coder>(
        &mut self,
        coder: &mut C,
        from: usize,
        vertex: impl FnOnce() -> usize,
    ) -> Result<usize> {
        let (net, vertex) = (self.net, C::truth(vertex));
        let site = net.site(vertex);
        let rank = C::truth(|| {
            net.nearby(net.site(from), |found| found.contains(&site))
                .iter()
                .position(|&other| other == site)
        });
        if coder.bit(&mut self.is_nearby, || rank.is_some()) {
            let rank = self.ranks.count(coder, || rank.unwrap_or(0));
            let site = self.checked(
                net.nearby(net.site(from), |found| found.len() > rank).get(rank).copied(),
            )?;
            return self.copy(coder, site, || vertex);
        }
        let jump = self.jumps.signed(coder, || vertex as i64 - from as i64);
        self.checked(isize::try_from(jump).ok().and_then(|jump| from.checked_add_signed(jump)))
    }

    /// One of the vertices at a site. It takes no bits where there is only one.
    #[inline]
    pub(crate) fn copy(
        &mut self,
        coder: &mut impl Coder,
        site: usize,
        vertex: impl FnOnce() -> usize,
    ) -> Result<usize> {
        let Some(copies) = self.net.copies.get(&site) else { return Ok(site) };
        let rank = self
            .copies
            .at([copies.len()])
            .count(coder, || copies.binary_search(&vertex()).unwrap_or(0));
        self.checked(copies.get(rank).copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wall_through_a_site_is_refused() {
        let places = Vec::from_iter((0..8).map(|x| Point::new(x.into(), 0.0)));
        let net = Net::new(triangulate(&places, &[]).unwrap());
        assert!(
            net.constrained(&places, &[[0, 1]]).is_ok()
                && net.constrained(&places, &[[0, 2]]).is_err()
        );
    }
}
