//! Where sites, paths and barriers are drawn.
//!
//! On the globe that is a map in degrees, about the paths and cut at the meridian that is farthest from them.

use crate::BarrierMap;
use crate::run::{Pair, Space};
use proximity_globe::arcs::along_great_circles;
use std::collections::HashMap;

/// The share of the paths' width that is shown on each side of them.
const MARGIN: f64 = 0.15;

/// A line, as runs of points. It has several where it leaves one edge of the map for the other.
pub(super) type Runs = Vec<Vec<usize>>;

pub(super) struct Canvas<'a> {
    map: &'a BarrierMap,
    pub(super) points: Vec<[f64; 2]>,
    numbers: HashMap<[u64; 2], usize>,
    /// On the globe.
    view: Option<View>,
}

#[derive(Clone, Copy)]
struct View {
    /// The longitude of the map's middle.
    middle: f64,
    /// The least and the greatest corner of what is shown, with longitudes from the middle.
    bounds: [[f64; 2]; 2],
}

impl View {
    fn about(positions: Vec<[f64; 2]>) -> Self {
        let mut longitudes = Vec::from_iter(positions.iter().map(|it| it[0].rem_euclid(360.0)));
        longitudes.sort_unstable_by(f64::total_cmp);
        let next =
            longitudes.iter().skip(1).copied().chain(longitudes.first().map(|it| it + 360.0));
        let gaps =
            longitudes.iter().zip(next).map(|(&west, east)| (east - west, west.midpoint(east)));
        let (gap, far_side) = gaps.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, 180.0));
        let (south, north) = positions
            .iter()
            .fold((90.0, -90.0), |(south, north), it| (it[1].min(south), it[1].max(north)));
        let margin = MARGIN * (360.0 - gap).max(north - south) + 0.01;
        let half = 180.0 - gap / 2.0 + margin;
        // A map of the whole world is best known as it is usually cut.
        let middle = if gap < 20.0 { 0.0 } else { far_side - 180.0 };
        Self { middle, bounds: [[-half, south - margin], [half, north + margin]] }
    }

    fn shifted(self, [x, y]: [f64; 2]) -> [f64; 3] {
        let x = x - self.middle;
        [if x.abs() <= 180.0 { x } else { (x + 180.0).rem_euclid(360.0) - 180.0 }, y, f64::NAN]
    }

    /// A degree of longitude has about its true width in the middle of a small map.
    fn point(self, [x, y, _]: [f64; 3]) -> [f64; 2] {
        let [[_, south], [half, north]] = self.bounds;
        let latitude =
            if half > 90.0 { 0.0 } else { south.midpoint(north).clamp(-75.0, 75.0).to_radians() };
        [x * (1.0 - latitude * latitude / 2.0 * (1.0 - latitude * latitude / 12.0)), y]
    }

    fn pieces(self, line: &[[f64; 2]]) -> Vec<Vec<[f64; 3]>> {
        proximity_globe::seam::cut_line(
            along_great_circles(line).into_iter().map(|it| self.shifted(it)).collect(),
        )
    }

    fn shows(self, [x, y, _]: [f64; 3]) -> bool {
        let [[west, south], [east, north]] = self.bounds;
        (west..=east).contains(&x) && (south..=north).contains(&y)
    }
}

impl<'a> Canvas<'a> {
    /// It has room for the sites, and for the paths of some pairs.
    pub(super) fn new<'b>(map: &'a BarrierMap, pairs: impl Iterator<Item = &'b Pair>) -> Self {
        let view = matches!(map.space(), Space::Globe).then(|| {
            let paths =
                pairs.flat_map(|pair| along_great_circles(&map.corners(pair.ends, &pair.path)));
            let mut cells = Vec::from_iter(paths.map(|it| it.map(|c| (4.0 * c).round() as i16)));
            cells.sort_unstable();
            cells.dedup();
            let paths = cells.into_iter().map(|it| it.map(|c| f64::from(c) / 4.0));
            View::about(
                (0..map.place_count()).map(|site| map.position(site)).chain(paths).collect(),
            )
        });
        let mut canvas = Self { map, points: Vec::new(), numbers: HashMap::new(), view };
        // Where nothing has moved, the points keep the triangulation's numbers.
        if map.places.is_none() {
            canvas
                .points
                .extend((0..map.graph.cdt.index_count()).map(|index| map.graph.point(index)));
        }
        canvas
    }

    fn number(&mut self, point: [f64; 2]) -> usize {
        *self.numbers.entry(point.map(f64::to_bits)).or_insert_with(|| {
            self.points.push(point);
            self.points.len() - 1
        })
    }

    fn line(&mut self, positions: &[[f64; 2]]) -> Runs {
        let Some(view) = self.view else {
            let space = self.map.space();
            return vec![positions.iter().map(|&it| self.number(space.point(it).into())).collect()];
        };
        let pieces = view.pieces(positions).into_iter();
        pieces
            .map(|piece| piece.into_iter().map(|it| self.number(view.point(it))).collect())
            .collect()
    }

    /// The point of a site or a target.
    pub(super) fn place(&mut self, site: usize) -> usize {
        let (map, position) = (self.map, self.map.position(site));
        match self.view {
            _ if map.places.is_none() => map.points[site],
            Some(view) => self.number(view.point(view.shifted(position))),
            None => self.number(map.space().point(position).into()),
        }
    }

    pub(super) fn path(&mut self, Pair { ends, path }: &Pair) -> Runs {
        if self.map.places.is_none() {
            return vec![self.map.indices(*ends, path)];
        }
        let mut runs = self.line(&self.map.corners(*ends, path));
        // At the edge of the map, a site is drawn on one side only.
        let [first, last] = ends.map(|end| self.place(end));
        if runs.first().is_none_or(|run| run[0] != first) {
            runs.insert(0, vec![first]);
        }
        if runs.last().and_then(|run| run.last()) != Some(&last) {
            runs.push(vec![last]);
        }
        runs
    }

    /// The edges of the barriers that are shown, and how many there are in all.
    pub(super) fn barriers(&mut self) -> (Vec<[usize; 2]>, usize) {
        let (graph, mut shown) = (&self.map.graph, Vec::new());
        let walls = graph.walls();
        if self.map.places.is_none() {
            return (walls.clone(), walls.len());
        }
        for ends in walls.iter().map(|wall| wall.map(|end| graph.position(end))) {
            let Some(view) = self.view else {
                shown.extend(self.line(&ends).into_iter().map(|run| [run[0], run[1]]));
                continue;
            };
            for piece in view.pieces(&ends) {
                let steps = piece.windows(2).filter(|step| step.iter().any(|&it| view.shows(it)));
                shown.extend(
                    steps.map(|step| [step[0], step[1]].map(|it| self.number(view.point(it)))),
                );
            }
        }
        (shown, walls.len())
    }
}
