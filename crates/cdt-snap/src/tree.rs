//! A tree of bounding boxes over items in a row. It is quick if neighbours in the row are near each other,
//! as the vertices and edges of a triangulation are, and right in any order.

use cdt_core::Point;

const FAN: usize = 8;

/// The least and the greatest x and y.
#[derive(Clone, Copy)]
pub(crate) struct Bounds([f64; 4]);

impl Bounds {
    #[inline]
    pub(crate) fn of([a, b]: [Point; 2]) -> Self {
        Self([least(a.x, b.x), least(a.y, b.y), greatest(a.x, b.x), greatest(a.y, b.y)])
    }

    #[inline]
    fn with(self, Self(other): Self) -> Self {
        let Self([west, south, east, north]) = self;
        let (west, south) = (least(west, other[0]), least(south, other[1]));
        Self([west, south, greatest(east, other[2]), greatest(north, other[3])])
    }
}

#[inline]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greatest(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// All that is within some reach of a segment, and a little more for rounding.
struct Band {
    bounds: Bounds,
    from: Point,
    way: Point,
    /// The reach, times at least the length.
    width: f64,
}

impl Band {
    #[inline]
    fn new(segment @ [from, to]: [Point; 2], reach: f64) -> Self {
        // Rounding keeps order, so it cannot take a side past a coordinate that is within reach.
        let Bounds([west, south, east, north]) = Bounds::of(segment);
        let bounds = Bounds([west - reach, south - reach, east + reach, north + reach]);
        let way = Point::new(to.x - from.x, to.y - from.y);
        Self { bounds, from, way, width: reach * (way.x.abs() + way.y.abs()) }
    }

    #[inline]
    fn overlaps(&self, Bounds([west, south, east, north]): Bounds) -> bool {
        let own = self.bounds.0;
        (west <= own[2]) & (south <= own[3]) & (own[0] <= east) & (own[1] <= north)
    }

    /// Whether a box is not wholly to one side.
    #[inline]
    fn straddles(&self, Bounds([west, south, east, north]): Bounds) -> bool {
        let [a, b] = [south, north].map(|y| self.way.x * (y - self.from.y));
        let [c, d] = [west, east].map(|x| self.way.y * (x - self.from.x));
        let rounding = 8.0 * f64::EPSILON * (a.abs() + b.abs() + c.abs() + d.abs() + self.width);
        greatest(least(a, b) - greatest(c, d), least(c, d) - greatest(a, b))
            <= self.width + rounding
    }
}

pub(crate) struct Tree {
    count: usize,
    /// A box of the first level holds `FAN` items, and one of any other holds `FAN` boxes of the level before.
    levels: Vec<Vec<Bounds>>,
}

impl Tree {
    pub(crate) fn new(count: usize, item: impl Fn(usize) -> Bounds) -> Self {
        let leaf = |first: usize| (first..count.min(first + FAN)).map(&item).reduce(Bounds::with);
        let mut levels = vec![Vec::from_iter((0..count).step_by(FAN).filter_map(leaf))];
        while let Some(last) = levels.last().filter(|level| level.len() > FAN) {
            let boxes = last.chunks(FAN).filter_map(|it| it.iter().copied().reduce(Bounds::with));
            levels.push(boxes.collect());
        }
        Self { count, levels }
    }

    pub(crate) fn of_points(points: &[Point]) -> Self {
        Self::new(points.len(), |at| Bounds::of([points[at]; 2]))
    }

    /// Visits every item whose box is within `reach` of a segment, and some others.
    #[inline]
    pub(crate) fn near(
        &self,
        segment: [Point; 2],
        reach: f64,
        item: impl Fn(usize) -> Bounds,
        visit: impl FnMut(usize),
    ) {
        self.walk(&Band::new(segment, reach), item, visit);
    }

    #[inline]
    fn walk(&self, band: &Band, item: impl Fn(usize) -> Bounds, mut visit: impl FnMut(usize)) {
        // For each level on the way down: the first of its boxes in view, and a bit for each that is left.
        let (mut firsts, mut left) = ([0; 16], [0_u32; 16]);
        let hits = |level: usize, first: usize| {
            let boxes = self.levels[level][first..].iter().take(FAN).enumerate();
            boxes.fold(0, |bits, (at, &it)| bits | u32::from(band.overlaps(it)) << at)
        };
        let mut level = self.levels.len() - 1;
        left[level] = hits(level, 0);
        while level < self.levels.len() {
            if left[level] == 0 {
                level += 1;
                continue;
            }
            let at = firsts[level] + left[level].trailing_zeros() as usize;
            left[level] &= left[level] - 1;
            if level == 0 {
                let items = FAN * at..self.count.min(FAN * (at + 1));
                items.filter(|&it| band.overlaps(item(it))).for_each(&mut visit);
            } else if band.straddles(self.levels[level][at]) {
                level -= 1;
                (firsts[level], left[level]) = (FAN * at, hits(level, FAN * at));
            }
        }
    }
}

/// Points, with a tree of them.
pub(crate) struct Cloud {
    pub(crate) points: Vec<Point>,
    tree: Tree,
}

impl Cloud {
    pub(crate) fn new(points: Vec<Point>) -> Self {
        Self { tree: Tree::of_points(&points), points }
    }

    /// Visits every point within `reach` of a segment, and some others.
    #[inline]
    pub(crate) fn near(
        &self,
        segment: [Point; 2],
        reach: f64,
        mut visit: impl FnMut(usize, Point),
    ) {
        let item = |at: usize| Bounds::of([self.points[at]; 2]);
        self.tree.near(segment, reach, item, |at| visit(at, self.points[at]));
    }
}

/// Answers queries that follow each other closely. The points round one short segment are kept for the next few.
pub(crate) struct Cursor<'a> {
    cloud: &'a Cloud,
    /// A box, and all the points in it with their positions.
    window: Bounds,
    held: Vec<(Point, usize)>,
    /// How many queries are to go straight to the tree, since a window was too full to be of use.
    rest: usize,
}

/// The most points that a window may hold.
const HELD: usize = 256;

impl<'a> Cursor<'a> {
    pub(crate) fn new(cloud: &'a Cloud) -> Self {
        Self { cloud, window: Bounds([f64::NAN; 4]), held: Vec::new(), rest: 0 }
    }

    /// Does what [`Cloud::near`] does.
    #[inline]
    pub(crate) fn near(
        &mut self,
        segment: [Point; 2],
        reach: f64,
        mut visit: impl FnMut(usize, Point),
    ) {
        let band = Band::new(segment, reach);
        let (Bounds([west, south, east, north]), window) = (band.bounds, self.window.0);
        if !(window[0] <= west && window[1] <= south && east <= window[2] && north <= window[3]) {
            if self.rest > 0 {
                self.rest -= 1;
                return self.cloud.near(segment, reach, visit);
            }
            let margin = 2.0 * greatest(east - west, north - south);
            let corners = [
                Point::new(west - margin, south - margin),
                Point::new(east + margin, north + margin),
            ];
            self.held.clear();
            self.window = Bounds::of(corners);
            let (points, all) = (
                &self.cloud.points,
                Band { bounds: self.window, ..Band::new([corners[0]; 2], 0.0) },
            );
            self.cloud.tree.walk(
                &all,
                |at| Bounds::of([points[at]; 2]),
                |at| self.held.push((points[at], at)),
            );
            if self.held.len() > HELD {
                // To rest as long as it took keeps the waste to a point for each query.
                (self.window, self.rest) = (Bounds([f64::NAN; 4]), self.held.len());
                return self.cloud.near(segment, reach, visit);
            }
        }
        for &(point, at) in &self.held {
            if band.overlaps(Bounds([point.x, point.y, point.x, point.y])) {
                visit(at, point);
            }
        }
    }
}
