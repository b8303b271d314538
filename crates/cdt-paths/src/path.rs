use crate::plane::distance;
use cdt_core::Point;
use cdt_core::predicates::{compare_lengths, is_witness};
use std::cmp::Ordering;

/// The length of a path, which compares exactly.
///
/// That of a straight path is the true distance between its ends. That of a bent one is a sum of
/// square roots in `f64`, taken from its lesser end. Of equally short paths a straight one is
/// taken, or else the lesser sequence of points from that end. So a path is the same both ways,
/// unless it has legs so short that they vanish in the sum. Its length always is.
#[derive(Clone, Copy, Debug)]
pub struct Length(
    /// A segment that is exactly as long.
    [Point; 2],
);

impl Length {
    /// The length of a straight path.
    pub fn between(a: impl Into<Point>, b: impl Into<Point>) -> Self {
        Self([a.into(), b.into()])
    }

    /// The number, rounded if the path is straight.
    #[inline]
    pub fn get(self) -> f64 {
        // The root of a rounded square is the float itself.
        distance(self.0[0], self.0[1])
    }

    /// Whether a site at the two `distances` from the ends of a link of this length removes it
    /// from the β-skeleton. See [`is_witness`].
    #[inline]
    pub fn has_witness_at(self, distances: [Self; 2], beta: f64) -> bool {
        is_witness(self.0, [distances[0].0, distances[1].0], beta)
    }
}

/// For a finite number that is not negative.
impl From<f64> for Length {
    fn from(length: f64) -> Self {
        Self([Point::default(), Point::new(length, 0.0)])
    }
}

impl Ord for Length {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        compare_lengths(self.0, other.0)
    }
}

impl PartialOrd for Length {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Length {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Length {}

/// A shortest path. Two are equal if their points are.
#[derive(Clone, Debug)]
pub struct Path(Points);

/// Most paths among sites are straight, and need no memory of their own.
#[derive(Clone, Debug)]
enum Points {
    Straight([Point; 2]),
    /// The points, and the number of each that is a turn.
    Bent(Box<[Point]>, Box<[usize]>),
    /// The same in degrees. After the points comes one whose x is the length on the sphere.
    #[cfg_attr(not(feature = "globe"), expect(dead_code))]
    OnGlobe(Box<[Point]>, Box<[usize]>),
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.points() == other.points()
    }
}

impl Path {
    /// The straight path from one point to another.
    pub fn straight(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self(Points::Straight([from.into(), to.into()]))
    }

    /// Each turn is a point and its number.
    #[inline]
    pub(crate) fn through(ends: [Point; 2], turns: impl Iterator<Item = (Point, usize)>) -> Self {
        let mut turns = turns.peekable();
        if turns.peek().is_none() {
            return Self(Points::Straight(ends));
        }
        let count = turns.size_hint().0;
        let mut lists = (Vec::with_capacity(count + 2), Vec::with_capacity(count));
        lists.0.push(ends[0]);
        lists.extend(turns);
        lists.0.push(ends[1]);
        Self(Points::Bent(lists.0.into(), lists.1.into()))
    }

    #[cfg(feature = "globe")]
    pub(crate) fn on_globe(ends: [Point; 2], turns: &[(Point, usize)], length: f64) -> Self {
        let mut points = Vec::with_capacity(turns.len() + 3);
        points.push(ends[0]);
        points.extend(turns.iter().map(|it| it.0));
        points.extend([ends[1], Point::new(length, 0.0)]);
        Self(Points::OnGlobe(points.into(), turns.iter().map(|it| it.1).collect()))
    }

    /// The path's start, each vertex at which it turns, and its end.
    pub fn points(&self) -> &[Point] {
        match &self.0 {
            Points::Straight(points) => points,
            Points::Bent(points, _) => points,
            Points::OnGlobe(points, _) => &points[..points.len() - 1],
        }
    }

    /// The number in the triangulation of each vertex at which the path turns, from its start on.
    /// Among [`Obstacles`](crate::Obstacles), it is the number of the obstacle there.
    pub fn turns(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.turn_numbers().iter().copied()
    }

    fn turn_numbers(&self) -> &[usize] {
        match &self.0 {
            Points::Straight(_) => &[],
            Points::Bent(_, turns) | Points::OnGlobe(_, turns) => turns,
        }
    }

    /// The path's length, in O(points).
    pub fn length(&self) -> Length {
        if let Points::OnGlobe(points, _) = &self.0 {
            return points[points.len() - 1].x.into();
        }
        let legs = self.points().windows(2).map(|leg| distance(leg[0], leg[1]));
        match *self.points() {
            [a, b] => Length([a, b]),
            [a, .., b] if b < a => legs.rev().sum::<f64>().into(),
            _ => legs.sum::<f64>().into(),
        }
    }

    /// Returns this path as it runs from its other end.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        match &mut self.0 {
            Points::Straight(points) => points.reverse(),
            Points::Bent(points, turns) => {
                points.reverse();
                turns.reverse();
            }
            Points::OnGlobe(points, turns) => {
                points[..turns.len() + 2].reverse();
                turns.reverse();
            }
        }
        self
    }
}
