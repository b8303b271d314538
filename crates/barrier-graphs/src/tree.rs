//! A k-d tree of places.

use cdt_core::Point;
use cdt_paths::Length;

/// A run of the tree's members, which halves until one is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    start: usize,
    end: usize,
}

impl Node {
    pub(crate) fn len(self) -> usize {
        self.end - self.start
    }

    fn middle(self) -> usize {
        (self.start + self.end) / 2
    }

    pub(crate) fn halves(self) -> Option<[Self; 2]> {
        let (Self { start, end }, middle) = (self, self.middle());
        (self.len() > 1).then_some([Self { start, end: middle }, Self { start: middle, end }])
    }

    /// A position for data about it, below twice the number of members.
    pub(crate) fn slot(self) -> usize {
        2 * self.middle() + usize::from(self.len() == 1)
    }
}

#[derive(Debug)]
pub(crate) struct Tree {
    members: Vec<(Point, usize)>,
    /// The least and the greatest corner of the box of each node that has halves, where those meet.
    boxes: Vec<[Point; 2]>,
}

impl Tree {
    pub(crate) fn new(points: &[Point], places: impl Iterator<Item = usize>) -> Self {
        let members = Vec::from_iter(places.map(|place| (points[place], place)));
        let mut tree = Self { boxes: vec![Default::default(); members.len()], members };
        let mut pending = vec![tree.root()];
        while let Some(node) = pending.pop() {
            let Some(halves @ [first, second]) = node.halves() else { continue };
            let members = &mut tree.members[node.start..node.end];
            let bounds @ [min, max] = box_round(members.iter().map(|it| it.0));
            let is_wide = max.x - min.x >= max.y - min.y;
            let key = |it: &(Point, usize)| if is_wide { it.0.x } else { it.0.y };
            members.select_nth_unstable_by(first.len(), |a, b| key(a).total_cmp(&key(b)));
            tree.boxes[second.start] = bounds;
            pending.extend(halves);
        }
        tree
    }

    pub(crate) fn root(&self) -> Node {
        Node { start: 0, end: self.members.len() }
    }

    pub(crate) fn members(&self, node: Node) -> &[(Point, usize)] {
        &self.members[node.start..node.end]
    }

    #[inline]
    pub(crate) fn bounds(&self, node: Node) -> [Point; 2] {
        match node.halves() {
            Some([_, second]) => self.boxes[second.start],
            None => [self.members[node.start].0; 2],
        }
    }

    /// Shows `is_enough` each member whose box, and every box round that, `may_hold` one that is wanted.
    /// Returns true as soon as that does.
    pub(crate) fn any(
        &self,
        mut node: Node,
        may_hold: &impl Fn([Point; 2]) -> bool,
        is_enough: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        // Most searches are small, and pass straight down to the node that holds all that they want.
        while let Some([first, second]) = node.halves().filter(|_| node.len() > 8) {
            let (has_first, has_second) =
                (may_hold(self.boxes[first.middle()]), may_hold(self.boxes[second.middle()]));
            if has_first == has_second {
                return has_first
                    && (self.any(first, may_hold, is_enough)
                        || self.any(second, may_hold, is_enough));
            }
            node = std::hint::select_unpredictable(has_first, first, second);
        }
        self.members(node).iter().any(|&(point, place)| may_hold([point; 2]) && is_enough(place))
    }

    /// A wanted member that is near a point: the nearest, unless many are about as near, or one that
    /// stands for a wider node is `near_enough`. O(log n).
    pub(crate) fn near(
        &self,
        point: Point,
        near_enough: f64,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (mut best, mut least, enough) = (None, f64::INFINITY, near_enough * near_enough);
        let mut sample = |at: usize| {
            let (member, place) = self.members[at];
            if least > enough && member.squared_distance(point) < least && is_wanted(place) {
                (best, least) = (Some(place), member.squared_distance(point));
            }
            least
        };
        // At the centre of a circle the boxes tell nothing, and some members from all round do better.
        let mut least = (0..8).map(|eighth| sample(eighth * self.members.len() / 8)).last()?;
        let (mut pending, mut count) = ([(0.0, self.root()); 64], 1);
        for _ in 0..2 * self.members.len().ilog2() + 8 {
            let Some(top) =
                pending[..count].iter().rposition(|it| it.0 < least).filter(|_| least > enough)
            else {
                break;
            };
            let node = pending[top].1;
            (least, count) = (sample(node.middle()), top);
            if let Some(halves) = node.halves() {
                let [a, b] = halves.map(|half| (squared_gap(self.bounds(half), [point; 2]), half));
                pending[count..count + 2].copy_from_slice(&if a.0 < b.0 { [b, a] } else { [a, b] });
                count += 2;
            }
        }
        best
    }
}

/// The least and the greatest corner of the box round some points. With none, it is the origin.
pub(crate) fn box_round(points: impl Iterator<Item = Point>) -> [Point; 2] {
    let grow = |[min, max]: [Point; 2], [p, _]: [Point; 2]| {
        [Point::new(min.x.min(p.x), min.y.min(p.y)), Point::new(max.x.max(p.x), max.y.max(p.y))]
    };
    points.map(|point| [point; 2]).reduce(grow).unwrap_or_default()
}

/// The square of the least distance between two boxes.
#[inline]
pub(crate) fn squared_gap([min, max]: [Point; 2], [low, high]: [Point; 2]) -> f64 {
    // At most one of the two is positive.
    let gap = |first: f64, second: f64| {
        (if first > 0.0 { first } else { 0.0 }) + (if second > 0.0 { second } else { 0.0 })
    };
    let (x, y) = (gap(min.x - high.x, low.x - max.x), gap(min.y - high.y, low.y - max.y));
    x * x + y * y
}

pub(crate) fn midpoint(a: Point, b: Point) -> Point {
    Point::new(a.x.midpoint(b.x), a.y.midpoint(b.y))
}

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    Length::between(a, b).get()
}
