//! Lines and polygons in degrees, as arcs of the sphere.
//!
//! A flat map is cut along one meridian, and each pole is a line on it. The sides that only run along
//! those are no coast. They are moved exactly onto the meridian or the pole, where they cancel.

use super::{cube, locate};
use crate::layout::{Layout, sides};
use cdt_core::{Error, Point, parallel};
use proximity_globe::direction::{Direction, dot};
use std::f64::consts::{FRAC_1_PI, LN_2, PI, TAU};

/// Files miss the cut and the poles by up to so many degrees.
const NEAR_CUT: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Line,
    /// A side of a polygon, which is on its left.
    Side,
    /// Such a side along the cut.
    Cut,
    /// A side of a band, which is on its left.
    Band,
}

/// Pieces of arcs, each in one face of the cube.
#[derive(Debug, Default)]
pub(super) struct Coast {
    /// The caller's corners, with those at the cut moved onto it.
    pub(super) positions: Vec<Point>,
    /// One for each of those, and then those that were added.
    pub(super) points: Vec<Direction>,
    pub(super) pieces: Vec<([usize; 2], Role)>,
    /// The sums of the areas of the polygons and of the bands, on the unit sphere.
    pub(super) areas: [f64; 2],
    /// A layout that has only the rules.
    pub(super) rules: Layout,
}

impl Coast {
    pub(super) fn new(
        Layout { corners: given, lines, polygons, stay, bands }: &Layout,
    ) -> Result<Self, Error> {
        let rings = polygons.iter().flatten();
        let cut =
            Cut::of(rings.clone().flatten().chain(lines.iter().flatten()).map(|&end| given[end]));
        let (mut positions, mut degrees) = (given.clone(), vec![0_u8; given.len()]);
        lines.iter().flatten().for_each(|&end| degrees[end] = degrees[end].saturating_add(1));
        let along_cut =
            rings.flat_map(|ring| sides(ring)).filter(|side| cut.holds(side.map(|end| given[end])));
        for end in along_cut.flatten().chain((0..given.len()).filter(|&end| degrees[end] == 1)) {
            positions[end] = cut.snap(given[end]);
        }
        let points = parallel::collect(given.len(), |index| locate(positions[index], Some(index)));
        let (points, rules) = (
            points.into_iter().collect::<Result<_, _>>()?,
            Layout { stay: *stay, ..Layout::default() },
        );

        let mut coast = Self { positions, points, rules, ..Self::default() };
        for &line in lines {
            let stops = coast.parted(&[line]);
            stops.into_iter().for_each(|ends| coast.add(ends, Role::Line));
        }
        for (number, ring) in polygons.iter().flat_map(|rings| rings.iter().enumerate()) {
            let sides = coast.parted(&Vec::from_iter(sides(ring)));
            let (area, is_hole) = (coast.area(&sides), number > 0);
            coast.areas[0] += if is_hole { -area.abs() } else { area.abs() };
            for [a, b] in sides {
                let role = if cut.holds([a, b].map(|end| coast.positions[end])) {
                    Role::Cut
                } else {
                    Role::Side
                };
                coast.add(if (area < 0.0) == is_hole { [a, b] } else { [b, a] }, role);
            }
        }
        for sides in bands.iter().map(|ring| Vec::from_iter(sides(ring))) {
            coast.areas[1] += coast.fan_area(&sides);
            sides.into_iter().for_each(|ends| coast.add(ends, Role::Band));
        }
        coast.positions.truncate(given.len());
        Ok(coast)
    }

    /// Halves each edge whose ends are antipodes. They have no shorter arc, so the flat map says which is meant.
    fn parted(&mut self, edges: &[[usize; 2]]) -> Vec<[usize; 2]> {
        let mut parts = Vec::with_capacity(edges.len());
        for &[mut from, to] in edges {
            if self.points[from].is_antipode_of(self.points[to]) {
                let middle = Point::new(self.positions[from].x.midpoint(self.positions[to].x), 0.0);
                let number = self.push(locate(middle, None).expect("the ends are degrees"), middle);
                parts.push([std::mem::replace(&mut from, number), number]);
            }
            parts.push([from, to]);
        }
        parts
    }

    /// The area inside a ring, on the unit sphere. It is negative if the ring runs clockwise.
    fn area(&self, sides: &[[usize; 2]]) -> f64 {
        let fan = self.fan_area(sides);
        fan + 4.0 * PI * ((self.flat_area(sides) - fan) / (4.0 * PI)).round()
    }

    /// That area, but for a multiple of the whole sphere's.
    fn fan_area(&self, sides: &[[usize; 2]]) -> f64 {
        let Some(first) = sides.first().map(|side| self.points[side[0]]) else { return 0.0 };
        // The hub is near a small ring, so that its sign is right. For a large one it is at no round position,
        // since it must not be the antipode of a corner.
        let is_small =
            sides.iter().all(|side| dot(self.points[side[0]].on_cube(), first.on_cube()) > 0.0);
        let hub = if is_small { first } else { Direction::along([1.0, LN_2, FRAC_1_PI]) };
        sides.iter().map(|&[a, b]| Direction::area([hub, self.points[a], self.points[b]])).sum()
    }

    /// About that area, as an equal-area map has it.
    fn flat_area(&self, sides: &[[usize; 2]]) -> f64 {
        let (mut area, mut turn) = (0.0, 0.0);
        for side in sides {
            let ([a, b], heights) =
                (side.map(|end| self.positions[end]), side.map(|end| self.points[end].unit()[2]));
            // A side goes the short way round, unless it spans the map. One that meets a pole runs along that first.
            let (mut east, pole) =
                ((b.x - a.x).to_radians(), heights.into_iter().find(|it| it.abs() == 1.0));
            if east.abs() > PI && pole.is_none() && (b.x - a.x).abs() != 360.0 {
                east -= TAU * (east / TAU).round();
            }
            area -= east * pole.unwrap_or(heights[0].midpoint(heights[1]));
            turn += east;
        }
        // A ring that goes round the globe with no cut holds the nearer pole.
        let [north, south] = [1.0, -1.0].map(|pole| area + pole * TAU * (turn / TAU).round());
        if north.abs() <= south.abs() { north } else { south }
    }

    fn add(&mut self, [mut from, to]: [usize; 2], role: Role) {
        for stop in cube::stops(self.points[from], self.points[to]) {
            let next = self.push(stop, Point::default());
            self.pieces.push(([std::mem::replace(&mut from, next), next], role));
        }
        self.pieces.push(([from, to], role));
    }

    fn push(&mut self, point: Direction, position: Point) -> usize {
        self.points.push(point);
        self.positions.push(position);
        self.points.len() - 1
    }
}

/// The longitudes of a map's two edges.
#[derive(Clone, Copy)]
struct Cut([f64; 2]);

impl Cut {
    fn of(positions: impl Iterator<Item = Point>) -> Self {
        let (west, east) =
            positions.fold((0.0, 0.0), |(west, east), it| (it.x.min(west), it.x.max(east)));
        Self(if west >= -NEAR_CUT && east >= 360.0 - NEAR_CUT {
            [0.0, 360.0]
        } else {
            [-180.0, 180.0]
        })
    }

    fn snap(self, Point { x, y }: Point) -> Point {
        let snap = |c: f64, marks: [f64; 2]| {
            marks.into_iter().find(|mark| (c - mark).abs() <= NEAR_CUT).unwrap_or(c)
        };
        Point::new(snap(x, self.0), snap(y, [-90.0, 90.0]))
    }

    /// Whether a side runs along the cut or a pole.
    fn holds(self, side: [Point; 2]) -> bool {
        let [a, b] = side.map(|end| self.snap(end));
        self.0.contains(&a.x) && self.0.contains(&b.x) || a.y.abs() == 90.0 && a.y == b.y
    }
}
