//! Shortest paths by brute force. A straight run keeps a hair to the left or the right of its
//! line, and may change sides between any two points on it.

use super::Edge;
use super::exact::Exact;
use std::collections::{BTreeMap, VecDeque};

/// 1 for the left, and −1 for the right.
const HANDS: [i8; 2] = [1, -1];

/// The end of a straight run: where it came from, where it is, and on which hand.
type Arrival = (usize, usize, i8);

pub(super) struct Detours<'a> {
    exact: &'a Exact,
    /// The distinct points, in order.
    points: Vec<usize>,
    /// For each point, the ends of the walls that it is on.
    spokes: Vec<Vec<usize>>,
    /// For each point, the hand on which a straight run can leave it, and where that can end.
    runs: Vec<Vec<(i8, Arrival)>>,
}

impl<'a> Detours<'a> {
    pub(super) fn new(exact: &'a Exact, walls: &[Edge]) -> Self {
        let all = 0..exact.floats.len();
        let mut points =
            Vec::from_iter(all.clone().filter(|&p| !(0..p).any(|q| exact.coincide(p, q))));
        points.sort_by_key(|&point| exact.place(point));
        let spokes = |p: usize| {
            let on = walls.iter().filter(|&&wall| wall.contains(&p) || exact.is_between(wall, p));
            on.flatten().copied().filter(|&end| end != p).collect()
        };
        let mut detours =
            Self { exact, points, spokes: all.clone().map(spokes).collect(), runs: Vec::new() };
        let runs = |a| {
            let is_open = |&&b: &&usize| {
                !exact.coincide(a, b) && !walls.iter().any(|&wall| exact.cross([a, b], wall))
            };
            let tries =
                detours.points.iter().filter(is_open).flat_map(|&b| HANDS.map(|hand| (hand, b)));
            tries
                .flat_map(|(hand, b)| {
                    detours
                        .last_hands([a, b], hand)
                        .into_iter()
                        .map(move |last| (hand, (a, b, last)))
                })
                .collect()
        };
        detours.runs = all.map(runs).collect();
        detours
    }

    /// Keeps paths to the ground that `is_free`, which is told how many of each shape's sides lie beyond a place.
    /// No run crosses a wall, so it is enough to ask where each starts.
    pub(super) fn keep_to(&mut self, shapes: &[Vec<Edge>], is_free: impl Fn(&[usize]) -> bool) {
        let exact = self.exact;
        for runs in &mut self.runs {
            runs.retain(|&(hand, (a, b, _))| {
                let is_left = |p: usize| {
                    [-hand, exact.side(a, b, p)][usize::from(exact.side(a, b, p) != 0)] > 0
                };
                let is_ahead = |&&[p, q]: &&Edge| {
                    is_left(p) != is_left(q)
                        && exact.side(p, q, a) == if is_left(q) { 1 } else { -1 }
                };
                is_free(&Vec::from_iter(
                    shapes.iter().map(|sides| sides.iter().filter(is_ahead).count()),
                ))
            });
        }
    }

    /// Whether any run leaves a point.
    pub(super) fn is_free(&self, point: usize) -> bool {
        !self.runs[point].is_empty()
    }

    fn last_hands(&self, [a, b]: Edge, first: i8) -> Vec<i8> {
        let mut passed = Vec::from_iter(
            self.points.iter().copied().filter(|&p| self.exact.is_between([a, b], p)),
        );
        if self.exact.place(b) < self.exact.place(a) {
            passed.reverse();
        }
        let mut hands = vec![first];
        for p in [a].into_iter().chain(passed) {
            let is_clear =
                |&hand: &i8| self.spokes[p].iter().all(|&end| self.exact.side(a, b, end) != hand);
            hands.retain(|hand| p == a || is_clear(hand));
            // It can cross the line before the next point, unless a wall runs along it.
            let is_ahead = |&end: &usize| {
                let [here, there, goal] = [p, end, b].map(|it| self.exact.place(it));
                self.exact.side(a, b, end) == 0 && (here < there) == (here < goal)
            };
            if !hands.is_empty() && !self.spokes[p].iter().any(is_ahead) {
                hands = HANDS.into();
            }
        }
        hands
    }

    /// The runs that can follow one. It must turn round the walls at its end, with all of them inside the turn.
    fn after(&self, (a, b, hand): Arrival) -> impl Iterator<Item = Arrival> {
        let (exact, walls) = (self.exact, &self.spokes[b]);
        let is_taut = move |c: usize| match exact.side(a, b, c) {
            0 => [c]
                .iter()
                .chain(walls)
                .all(|&p| exact.side(a, b, p) == 0 && !exact.is_between([a, p], b)),
            turn => {
                turn == -hand
                    && walls
                        .iter()
                        .all(|&p| exact.side(a, b, p) != hand && exact.side(b, c, p) != hand)
            }
        };
        self.runs[b]
            .iter()
            .filter(move |run| !walls.is_empty() && run.0 == hand && is_taut(run.1.1))
            .map(|run| run.1)
    }

    fn length(&self, (a, b, _): Arrival) -> f64 {
        let [[ax, ay], [bx, by]] = [a, b].map(|point| self.exact.floats[point]);
        ((ax - bx) * (ax - bx) + (ay - by) * (ay - by)).sqrt()
    }

    pub(super) fn is_straight(&self, [a, b]: Edge) -> bool {
        self.exact.coincide(a, b) || self.runs[a].iter().any(|run| self.exact.coincide(run.1.1, b))
    }

    /// The least sum from a point to each arrival, by Bellman and Ford.
    pub(super) fn sums_from(&self, start: usize) -> Sums {
        let mut least = BTreeMap::new();
        let mut open =
            VecDeque::from_iter(self.runs[start].iter().map(|run| (run.1, self.length(run.1))));
        while let Some((arrival, sum)) = open.pop_front() {
            if least.get(&arrival).is_none_or(|&old| sum < old) {
                least.insert(arrival, sum);
                open.extend(self.after(arrival).map(|next| (next, sum + self.length(next))));
            }
        }
        Sums(least)
    }

    /// The least sequence of points from `start` to `end` with the least sum. No leg may be negligible.
    pub(super) fn first_path(&self, [start, end]: Edge, sums: &Sums) -> Option<Vec<usize>> {
        let mut open = Vec::from_iter(self.runs[start].iter().map(|run| (vec![start], run.1, 0.0)));
        let (least, mut found) = (sums.to(end), Vec::new());
        while let Some((mut path, arrival, sum)) = open.pop() {
            let sum = sum + self.length(arrival);
            path.push(arrival.1);
            if arrival.1 == end && sum == least {
                found.push(path);
            } else if sum <= sums.0[&arrival].min(least) + 1e-13 * least {
                open.extend(self.after(arrival).map(|next| (path.clone(), next, sum)));
            }
        }
        found
            .into_iter()
            .min_by_key(|path| Vec::from_iter(path.iter().map(|&it| self.exact.place(it))))
    }
}

pub(super) struct Sums(BTreeMap<Arrival, f64>);

impl Sums {
    pub(super) fn to(&self, point: usize) -> f64 {
        self.0.iter().filter(|it| it.0.1 == point).fold(f64::INFINITY, |least, it| least.min(*it.1))
    }
}
