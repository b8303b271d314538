//! Lower bounds of the lengths that a cone can lead to.

use super::Search;
use crate::Scope;
use crate::memory::{Cone, Ray, RayKind};
use crate::plane::{distance, is_straight};
use cdt_core::Point;
use cdt_core::predicates::twice_area;

/// The difference of two points.
#[derive(Clone, Copy)]
pub(super) struct Vector(f64, f64);

impl Vector {
    #[inline(always)]
    pub(super) fn new(from: Point, to: Point) -> Self {
        Self(to.x - from.x, to.y - from.y)
    }

    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    #[inline(always)]
    fn cross(self, other: Self) -> f64 {
        self.0 * other.1 - self.1 * other.0
    }
}

/// The part of its window that a cone lights. A place on the window goes by its share of the way
/// from the right end, since coordinates may be too coarse for it.
pub(super) struct Interval {
    pub(super) shares: [f64; 2],
    /// From the root to the right end.
    pub(super) start: Vector,
    /// From the right end to the left.
    pub(super) along: Vector,
}

impl Interval {
    #[inline(always)]
    fn new(cone: &Cone, root: Point, [right, left]: [Point; 2]) -> Self {
        let shares = [
            if cone.right.point == right { 0.0 } else { share(root, cone.right, [right, left]) },
            if cone.left.point == left { 1.0 } else { share(root, cone.left, [right, left]) },
        ];
        Self { shares, start: Vector::new(root, right), along: Vector::new(right, left) }
    }

    /// The distance to a place from the point that is `start` short of the right end.
    #[inline(always)]
    pub(super) fn distance(&self, start: Vector, share: f64) -> f64 {
        let way = Vector(start.0 + share * self.along.0, start.1 + share * self.along.1);
        way.dot(way).sqrt()
    }

    #[inline(always)]
    fn clamp(&self, share: f64) -> f64 {
        share.max(self.shares[0]).min(self.shares[1])
    }

    /// The least distance from the root.
    #[inline(always)]
    fn nearest(&self) -> f64 {
        self.distance(
            self.start,
            self.clamp(-self.start.dot(self.along) / self.along.dot(self.along)),
        )
    }

    /// The shortest way from the root through the interval to the point that is `goal` short of
    /// the right end. Without the interval's ends, it would meet the line as a ray of light does.
    #[inline(always)]
    fn detour(&self, goal: Vector) -> f64 {
        let (near, far) = (-self.start.dot(self.along), -goal.dot(self.along));
        let (up, down) = (self.start.cross(self.along).abs(), goal.cross(self.along).abs());
        let between = if up > 0.0 { up / (up + down) } else { 0.0 };
        let share = self.clamp((near + (far - near) * between) / self.along.dot(self.along));
        self.distance(self.start, share) + self.distance(goal, share)
    }
}

/// Where a ray meets a window.
#[inline(always)]
fn share(root: Point, ray: Ray, [right, left]: [Point; 2]) -> f64 {
    let to_right = twice_area(root, ray.point, right).abs();
    to_right / (to_right + twice_area(root, ray.point, left).abs())
}

impl Search<'_> {
    /// Whether the way by one end of the window is clearly shorter to the other end, and so to all
    /// between (Xin and Wang, 2009).
    #[inline(always)]
    fn is_overtaken(&self, cone: &Cone) -> bool {
        let (right, left) = (self.mesh.wedge(cone.window), self.mesh.wedge(cone.window.next()));
        let (to_right, to_left) =
            (self.memory.wedges[right].length, self.memory.wedges[left].length);
        let (known, near, far) =
            if to_right < to_left { (to_right, right, left) } else { (to_left, left, right) };
        let (root, far) = (&self.memory.roots[cone.root as usize], self.mesh.point(far));
        known.is_finite()
            && self.widened(known + distance(self.mesh.point(near), far))
                < root.length + distance(root.point, far)
    }

    /// A lower bound of the lengths through a cone, unless none is in the scope. It may lower the
    /// cone's radius.
    #[inline(always)]
    pub(super) fn rank(&self, cone: &mut Cone) -> Option<f64> {
        let root = &self.memory.roots[cone.root as usize];
        match self.scope {
            Scope::Straight => {
                let goes_on = |ray: Ray| {
                    ray.kind == RayKind::Onward || is_straight(self.source, root.point, ray.point)
                };
                return (cone.root == 0 || goes_on(cone.right) || goes_on(cone.left))
                    .then_some(0.0);
            }
            Scope::Gabriel | Scope::Ellipse { .. } => {}
            _ if self.is_overtaken(cone) => return None,
            Scope::All if self.limit.is_infinite() => return Some(0.0),
            _ => {}
        }
        // An edge to the frame is too long to measure along.
        if self.may_leave_hull && self.mesh.is_outside(cone.window) {
            return Some(root.length);
        }
        let ends = [self.mesh.start(cone.window), self.mesh.start(cone.window.next())];
        let interval = Interval::new(cone, root.point, ends);
        let rank = root.length
            + match self.focus {
                Some(focus) => interval.detour(Vector::new(focus, ends[0])),
                None => interval.nearest(),
            };
        let is_wanted = match self.scope {
            Scope::Gabriel => !self.is_all_witnessed(cone, &interval, rank),
            Scope::Ellipse { .. } => {
                rank <= self.limit && root.length + interval.nearest() <= cone.radius
            }
            _ => rank <= self.limit,
        };
        is_wanted.then_some(rank)
    }
}
