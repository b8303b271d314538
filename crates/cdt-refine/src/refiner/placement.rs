//! Where a free Steiner point goes.
//!
//! A poor triangle's shortest side pq makes a good triangle with any point of its *petal*. Some of
//! those are tried, from the off-centre (Üngör, 2004) on, and the best stands (Erten and Üngör, 2009).
//!
//! ```text
//!         . o .       o  the off-centre
//!       *   *   *     *  other places
//!       *   *   *
//!        .  *  .
//!         p---q
//! ```

use super::fans::WIDE_CAVITY;
use super::stopping_rules::Scale;
use super::{Pass, Refiner};
use crate::Error;
use crate::lattice::Lattice;
use crate::shape::{Angle, Shape};
use cdt_core::predicates::{Side, side};
use cdt_core::{HalfEdgeId, Obstacle, Point};

/// The sine and cosine of 3.5°. A corner that is left unrefined is sharper than this.
const SLIVER: Angle = Angle { sin: 0.061_049, cos: 0.998_135 };

/// The places to try, as [`Shape::point_at`] takes them. The first is the off-centre.
pub(super) fn places(min_angle: f64) -> Vec<[f64; 2]> {
    // A little above the bound, so that rounding cannot take a new triangle below it.
    let aim = Angle::from_degrees(min_angle + 0.3);
    let (radius, mut places) = (0.5 / aim.sin, Vec::new());
    for (share, turns) in [(1.0, 5), (2.0 / 3.0, 4), (1.0 / 3.0, 2), (0.0, 0)] {
        for turn in outwards(turns) {
            let way = Angle::from_degrees(60.0 * turn);
            places.push([share * radius * way.sin, radius * (aim.cos + share * way.cos)]);
        }
    }
    places
}

/// From 0 out to −1 and 1, in this many steps each way.
fn outwards(steps: u8) -> impl Iterator<Item = f64> {
    let shares = (1..=steps).map(move |step| f64::from(step) / f64::from(steps));
    [0.0].into_iter().chain(shares.flat_map(|share| [-share, share]))
}

/// A point that can be inserted.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    point: Point,
    /// The squared distance to the nearest vertex.
    pub(super) spacing: f64,
}

impl Refiner<'_> {
    /// Finds the zone of a point, or else the wall that hides it, or whose lens holds it.
    #[inline]
    pub(super) fn try_point(
        &mut self,
        point: Point,
        start: HalfEdgeId,
    ) -> Result<Trial, Option<HalfEdgeId>> {
        self.last_tried = point;
        match self.zone.find(&self.cdt, point, start) {
            Ok(()) => {}
            Err(Obstacle::Edge(wall)) => return Err(Some(wall)),
            Err(_) => return Err(None),
        }
        let (mesh, mut spacing) = (self.cdt.mesh(), f64::INFINITY);
        for &edge in self.zone.rim() {
            let segment = mesh.segment(edge);
            if self.lens.is_in_lens(segment, point)
                && let Some(wall) = self.wall_behind(edge, point)
            {
                return Err(Some(wall));
            }
            spacing = spacing.min(point.squared_distance(segment[0]));
        }
        Ok(Trial { point, spacing })
    }

    /// The wall that an edge is, or that only slivers hide, if a point in the edge's lens is in the
    /// wall's too. A sharp corner leaves slivers, and a point close to one is as close to its wall.
    ///
    /// ```text
    ///                 * point
    ///    -------o._
    ///   tip __--''  ''--..__ edge
    ///    ----------------------o   wall
    /// ```
    fn wall_behind(&self, mut edge: HalfEdgeId, point: Point) -> Option<HalfEdgeId> {
        let mesh = self.cdt.mesh();
        while !mesh.is_wall(edge) {
            let twin = mesh.twin(edge);
            mesh.face(twin).filter(|&face| Shape::of(mesh, face).0.is_below(SLIVER))?;
            // It goes only away from the point, and so cannot go round for ever.
            let is_next = |&next: &HalfEdgeId| {
                let segment @ [a, b] = mesh.segment(next);
                self.lens.is_in_lens(segment, point) && side(a, b, point) == Side::Left
            };
            edge = mesh.other_sides(twin)?.into_iter().find(is_next)?;
        }
        Some(edge)
    }

    #[inline]
    pub(super) fn mend_large(
        &mut self,
        shape: &Shape,
        base: HalfEdgeId,
        region: usize,
    ) -> Result<bool, Error> {
        let centre = shape.point_at([0.0, shape.centre_height()]);
        if self.pass == Pass::Lattice {
            let area = self.options.area_in(region);
            if self.lattice.area != area {
                self.lattice = Lattice::new(area, self.options.min_angle);
            }
            let (side, point) = (self.lattice.side, self.lattice.near(centre));
            return match point.map(|point| self.try_point(point, base)) {
                Some(Ok(trial)) if trial.spacing > 0.4 * side * side => {
                    self.insert(region, Scale::of_squared(side * side))
                }
                Some(Err(Some(wall))) if self.squared_length(wall) > 1.5 * side * side => {
                    self.split(wall, Scale::default())
                }
                _ => Ok(false),
            };
        }
        match self.try_point(centre, base) {
            Ok(trial) => return self.insert(region, Scale::of_squared(trial.spacing)),
            Err(Some(wall)) if self.split(wall, Scale::default())? => return Ok(true),
            Err(_) => {}
        }
        if !self.is_over_area(shape, region)? {
            return Ok(false);
        }
        // The area is a promise, so here a point may be as near a wall as it must.
        let centroid = shape.centroid();
        self.zone.find(&self.cdt, centroid, base).map_err(|_| Error::NoRoom(centroid))?;
        self.insert(region, Scale::of_squared(shape.sides[0]))
    }

    pub(super) fn mend_poor(
        &mut self,
        shape: &Shape,
        base: HalfEdgeId,
        region: usize,
    ) -> Result<bool, Error> {
        let height = shape.centre_height();
        if self.has_fans && self.is_in_fan(shape) && self.break_fan(shape, base, region)? {
            return Ok(true);
        }
        let off_centre = self.try_point(shape.point_at([0.0, height.min(self.places[0][1])]), base);
        if let Some(trial) = off_centre.ok().filter(|_| self.is_hasty) {
            return self.insert(region, self.scale_of(base).max(Scale::of_squared(trial.spacing)));
        }
        self.has_fans |= self.zone.rim().len() > WIDE_CAVITY;
        let mut best =
            off_centre.ok().map(|trial| (self.cost(trial.point, self.zone.rim(), region), trial));
        if !self.is_hasty && best.is_none_or(|(cost, _)| cost > 0) {
            best = self.best_place(shape, base, region, best);
        }
        let scale = self.scale_of(base);
        if let Err(Some(wall)) = off_centre
            && best.is_none_or(|(cost, _)| cost > 0)
            && self.split(wall, scale)?
        {
            return Ok(true);
        }
        let Some((_, trial)) = best else { return Ok(false) };
        if self.last_tried != trial.point && self.try_point(trial.point, base).is_err() {
            return Ok(false);
        }
        self.insert(region, scale.max(Scale::of_squared(trial.spacing)))
    }

    /// The best of the places and its cost, given that of the off-centre.
    fn best_place(
        &mut self,
        shape: &Shape,
        base: HalfEdgeId,
        region: usize,
        mut best: Option<(usize, Trial)>,
    ) -> Option<(usize, Trial)> {
        let height = shape.centre_height();
        // A point nearer to a vertex than the shortest side is long could beget ever closer ones.
        let least = 0.99 * shape.sides[0] * (0.25 + height * height).min(1.0);
        let is_in_circle = |[x, y]: [f64; 2]| x * x + y * (y - 2.0 * height) < 0.25;
        let mut open = (1..self.places.len())
            .map(|i| u32::from(is_in_circle(self.places[i])) << i)
            .sum::<u32>();
        let [second, third] = self.cdt.mesh().other_sides(base)?;
        let rating =
            self.rate((self.petal, open), [shape.p, shape.q], &[base, second, third], region);
        // Another list is asked for only if none of the last can be inserted.
        while open != 0 {
            let mut listed = rating.shortlist(open, (least / shape.sides[0]) as f32);
            open &= if listed == 0 { 0 } else { !listed };
            while listed != 0 && best.is_none_or(|(cost, _)| cost > 0) {
                let point = shape.point_at(self.places[listed.trailing_zeros() as usize]);
                listed &= listed - 1;
                if let Ok(trial) = self.try_point(point, base)
                    && trial.spacing >= least
                {
                    let cost = self.cost(point, self.zone.rim(), region);
                    let is_better = |(most, other): (usize, Trial)| {
                        (cost, other.spacing) < (most, trial.spacing)
                    };
                    best = if best.is_none_or(is_better) { Some((cost, trial)) } else { best };
                    open = 0;
                }
            }
        }
        best
    }

    /// How many of the triangles between a point and some edges would need mending.
    #[inline]
    pub(super) fn cost(&self, point: Point, rim: &[HalfEdgeId], region: usize) -> usize {
        let (mesh, most) = (self.cdt.mesh(), self.options.area_in(region));
        let is_flawed = |&&edge: &&HalfEdgeId| {
            let [a, b] = mesh.segment(edge);
            let area =
                0.5 * ((a.x - point.x) * (b.y - point.y) - (a.y - point.y) * (b.x - point.x));
            (area > most) | !self.bound.is_met([a, b, point], area)
        };
        rim.iter().filter(is_flawed).count()
    }

    pub(super) fn squared_length(&self, edge: HalfEdgeId) -> f64 {
        let [a, b] = self.cdt.mesh().segment(edge);
        a.squared_distance(b)
    }
}
