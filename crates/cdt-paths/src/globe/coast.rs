//! Lines and polygons in degrees, as arcs of the sphere.
//!
//! A flat map is cut along one meridian, and each pole is a line on it. The sides that only run along
//! those are no coast. They are moved exactly onto the meridian or the pole, where they cancel.

use super::{cube, locate};
use crate::Stay;
use cdt_core::{Error, Point};
use proximity_globe::direction::Direction;
use std::f64::consts::{PI, TAU};

/// Files miss the cut and the poles by up to so many degrees.
const NEAR_CUT: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Line,
    /// A side of a polygon, which is on its left.
    Side,
    /// Such a side along the cut.
    Cut,
}

/// Pieces of arcs, each in one face of the cube.
#[derive(Debug, Default)]
pub(super) struct Coast {
    /// The caller's positions, as they were given.
    pub(super) given: Vec<Point>,
    /// One for each of those, and then those that were added.
    pub(super) points: Vec<Direction>,
    pub(super) pieces: Vec<([usize; 2], Role)>,
    /// The sum of the polygons' areas on the unit sphere, as the flat map has them.
    pub(super) area: f64,
    pub(super) stay: Option<Stay>,
}

impl Coast {
    pub(super) fn new(given: Vec<Point>, lines: &[[usize; 2]], polygons: &[Vec<Vec<usize>>], stay: Option<Stay>) -> Result<Self, Error> {
        let rings = polygons.iter().flatten();
        let mut used = lines.iter().flatten().chain(rings.clone().flatten());
        if let Some(&end) = used.find(|&&end| end >= given.len()) {
            return Err(Error::NoSuchPoint(end));
        }
        let cut = Cut::of(rings.clone().flatten().chain(lines.iter().flatten()).map(|&end| given[end]));
        let (mut positions, mut degrees) = (given.clone(), vec![0_u8; given.len()]);
        lines.iter().flatten().for_each(|&end| degrees[end] = degrees[end].saturating_add(1));
        let along_cut = rings.flat_map(|ring| sides(ring)).filter(|side| cut.holds(side.map(|end| given[end])));
        for end in along_cut.flatten().chain((0..given.len()).filter(|&end| degrees[end] == 1)) {
            positions[end] = cut.snap(given[end]);
        }
        let points = (0..).zip(&positions).map(|(index, &it)| locate(it, Some(index))).collect::<Result<_, _>>()?;

        let mut coast = Self { points, stay, ..Self::default() };
        lines.iter().for_each(|&ends| coast.add(ends, Role::Line, &positions));
        for (number, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
            let (area, is_hole) = (flat_area(ring, &positions), number > 0);
            coast.area += if is_hole { -area.abs() } else { area.abs() };
            for [a, b] in sides(ring) {
                let role = if cut.holds([given[a], given[b]]) { Role::Cut } else { Role::Side };
                coast.add(if (area < 0.0) == is_hole { [a, b] } else { [b, a] }, role, &positions);
            }
        }
        Ok(Self { given, ..coast })
    }

    fn add(&mut self, ends @ [from, to]: [usize; 2], role: Role, positions: &[Point]) {
        // Antipodes have no shorter arc, so the flat map says which way is meant.
        if self.points[from].is_antipode_of(self.points[to]) {
            let [a, b] = ends.map(|end| positions[end]);
            let middle = Direction::of([a.x.midpoint(b.x), 0.0]).expect("the ends are degrees");
            let middle = self.push(middle);
            self.add_arc([from, middle], role);
            self.add_arc([middle, to], role);
        } else {
            self.add_arc(ends, role);
        }
    }

    fn add_arc(&mut self, [mut from, to]: [usize; 2], role: Role) {
        for stop in cube::stops(self.points[from], self.points[to]) {
            let next = self.push(stop);
            self.pieces.push(([std::mem::replace(&mut from, next), next], role));
        }
        self.pieces.push(([from, to], role));
    }

    fn push(&mut self, point: Direction) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }
}

fn sides(ring: &[usize]) -> impl Iterator<Item = [usize; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The longitudes of a map's two edges.
#[derive(Clone, Copy)]
struct Cut([f64; 2]);

impl Cut {
    fn of(positions: impl Iterator<Item = Point>) -> Self {
        let (west, east) = positions.fold((0.0, 0.0), |(west, east), it| (it.x.min(west), it.x.max(east)));
        Self(if west >= -NEAR_CUT && east >= 360.0 - NEAR_CUT { [0.0, 360.0] } else { [-180.0, 180.0] })
    }

    fn snap(self, Point { x, y }: Point) -> Point {
        let snap = |c: f64, marks: [f64; 2]| marks.into_iter().find(|mark| (c - mark).abs() <= NEAR_CUT).unwrap_or(c);
        Point::new(snap(x, self.0), snap(y, [-90.0, 90.0]))
    }

    /// Whether a side runs along the cut or a pole.
    fn holds(self, side: [Point; 2]) -> bool {
        let [a, b] = side.map(|end| self.snap(end));
        self.0.contains(&a.x) && self.0.contains(&b.x) || a.y.abs() == 90.0 && a.y == b.y
    }
}

/// The area that a ring has on an equal-area map of the unit sphere. It is negative if the ring runs clockwise.
fn flat_area(ring: &[usize], positions: &[Point]) -> f64 {
    let height = |end: usize| Direction::of(positions[end].into()).map_or(0.0, |it| it.unit()[2]);
    let base = ring.first().map_or(0.0, |&first| height(first));
    let (mut area, mut turn) = (0.0, 0.0);
    for side in sides(ring) {
        let [a, b] = side.map(|end| positions[end]);
        // A side goes the short way round, unless it is the top or the foot of the map, or spans it.
        let (mut east, is_at_pole) = ((b.x - a.x).to_radians(), a.y.abs() == 90.0 && b.y == a.y);
        if east.abs() > PI && !is_at_pole && (b.x - a.x).abs() != 360.0 {
            east -= TAU * (east / TAU).round();
        }
        area -= east * (height(side[0]).midpoint(height(side[1])) - base);
        turn += east;
    }
    // A ring that goes round the globe with no cut holds the nearer pole.
    let laps = TAU * (turn / TAU).round();
    let [north, south] = [1.0, -1.0].map(|pole| area + laps * (pole - base));
    if north.abs() <= south.abs() { north } else { south }
}
