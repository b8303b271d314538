//! The state of a search, and the loop that runs it.

use super::goals::{Goals, One};
use super::memory::{Cone, Label, Memory, NONE, Spare, Task, UNREACHED};
use super::witnesses::Hints;
use crate::Scope;
use crate::plane::Vector;
use crate::position::Position;
use crate::surface::{Place, Surface};
use cdt_core::{Point, progress};

/// The share of a length by which it, or a bound of it, may be off. It allows for 10⁵ roundings in one sum.
pub(crate) const ROUNDING: f64 = 1.0 / (1_u64 << 35) as f64;
/// A search starts again if a path is this many times longer than its margins were made for.
const WINDING: f64 = 64.0;

#[derive(Debug)]
pub(crate) struct Engine<'a, P: Position, S, G> {
    pub(super) mesh: &'a S,
    pub(super) goals: &'a G,
    pub(super) memory: Memory<P>,
    spare: &'a Spare<P>,
    pub(super) source: P,
    scope: Scope,
    /// That of [`Scope::Ellipse`], as a position.
    pub(crate) other_focus: P,
    /// How many targets will do, and how many must be reached before `limit` is next lowered.
    wanted: usize,
    next_count: usize,
    /// The greatest rank that is worth following.
    pub(super) limit: f64,
    /// How far off a target may be. Ways that clearly differ here can tie in a sum that long.
    pub(super) span: f64,
    /// If the source is far from the walls, a point among them. Lengths then leave out the way to there.
    pub(crate) origin: Option<Point>,
    pub(crate) hints: Hints,
    /// In a search for Gabriel neighbours, the target that the source is.
    pub(crate) own_target: Option<usize>,
    /// A path between two points of the hull stays in it.
    pub(super) may_leave_hull: bool,
    /// How many triangles it has entered, over all its runs.
    pub(crate) steps: usize,
}

impl<'a, P: Position, S: Surface<P>, G: Goals<P>> Engine<'a, P, S, G> {
    #[inline]
    pub(crate) fn new(mesh: &'a S, goals: &'a G, spare: &'a Spare<P>) -> Self {
        let mut memory = spare.take();
        memory.corners.resize(mesh.corner_slots(), UNREACHED);
        memory.targets.resize(memory.targets.len().max(goals.count()), UNREACHED);
        Self {
            mesh,
            goals,
            memory,
            spare,
            source: P::default(),
            scope: Scope::All,
            other_focus: P::default(),
            wanted: 0,
            next_count: 0,
            limit: f64::INFINITY,
            span: 0.0,
            origin: None,
            hints: Hints::default(),
            own_target: None,
            may_leave_hull: false,
            steps: 0,
        }
    }

    /// Searches until it has the `wanted` nearest targets, or all that are in the scope and at most
    /// `radius` away. They are thought to be within `span`.
    ///
    /// Now and then it tells `goes_on` the steps so far. If that refuses, it gives up and returns false.
    pub(crate) fn run(
        &mut self,
        from: &Place<P>,
        (scope, wanted, radius): (Scope, usize, f64),
        span: f64,
        mut goes_on: impl FnMut(usize) -> bool,
    ) -> bool {
        (self.source, self.scope, self.wanted, self.span) =
            (from.point, scope, wanted, span.max(P::LEAST_SPAN));
        self.may_leave_hull = from.edges.iter().all(|&edge| self.goals.is_outside(edge));
        loop {
            self.memory.clear();
            let most = match scope {
                Scope::Within(most) | Scope::Ellipse { sum: most, .. } => most,
                Scope::Nearest(_) => radius,
                _ => f64::INFINITY,
            };
            (self.limit, self.next_count) = (self.widened(most), wanted);
            if wanted == 0 {
                return true;
            }
            self.start(from, self.widened(radius));
            if !self.spread(&mut goes_on) {
                return false;
            }
            let longest = self.reached().map(|it| it.1.min(self.limit)).fold(0.0, f64::max);
            if longest <= WINDING * self.span || self.origin.is_some() {
                return true;
            }
            self.span = longest;
        }
    }

    fn spread(&mut self, goes_on: &mut impl FnMut(usize) -> bool) -> bool {
        let (mut next_check, mut next_poll) = (self.steps + 64, self.steps);
        loop {
            if self.steps >= next_check {
                if !goes_on(self.steps) {
                    return false;
                }
                next_check = self.steps + 64;
            }
            if self.steps >= next_poll {
                progress::poll();
                next_poll = self.steps + 4096;
            }
            if let Some(cone) = self.memory.stack.pop() {
                self.follow(cone);
                continue;
            }
            match self.memory.queue.pop().filter(|it| it.rank <= self.limit).map(|it| it.task) {
                Some(Task::Root(root)) => self.fill_shadow(root),
                Some(Task::Cone(place)) => {
                    self.memory.vacant.push(place);
                    self.resume(self.memory.queued[place as usize]);
                }
                None => return true,
            }
        }
    }

    #[inline(always)]
    pub(super) fn scope(&self) -> Scope {
        if G::IS_ONE { Scope::Nearest(1) } else { self.scope }
    }

    /// Where the search heads for, as A* does.
    #[inline(always)]
    pub(super) fn focus(&self) -> Option<P> {
        match self.scope() {
            Scope::Nearest(_) if G::IS_ONE || self.goals.count() == 1 => Some(self.goals.point(0)),
            Scope::Ellipse { .. } => Some(self.other_focus),
            _ => None,
        }
    }

    /// Each target that was reached, with its length but for rounding.
    pub(crate) fn reached(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let Memory { reached_targets, targets, .. } = &self.memory;
        reached_targets.iter().map(|&it| (it as usize, targets[it as usize].length))
    }

    /// The targets that were reached, and the labels of all.
    pub(crate) fn labels(&self) -> (&[u32], &[Label]) {
        (&self.memory.reached_targets, &self.memory.targets)
    }

    /// Each corner that was reached, with its length but for rounding.
    pub(crate) fn corners(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let Memory { reached_corners, corners, .. } = &self.memory;
        reached_corners.iter().map(|&it| (it as usize, corners[it as usize].length))
    }

    /// Whether the source sees a target that was reached, with no corner on the way.
    pub(crate) fn sees(&self, target: usize) -> bool {
        self.memory.legs(self.memory.targets[target].head).any(|leg| leg.from == 0)
    }

    /// How far a length, or a bound of one, may be from the truth. A search drops only what loses
    /// by more, so that no result depends on how it rounds.
    #[inline(always)]
    pub(crate) fn margin(&self, length: f64) -> f64 {
        ROUNDING * (length.abs() + self.span)
    }

    /// The most that a length can seem to be if it is no more than this one.
    #[inline(always)]
    pub(super) fn widened(&self, length: f64) -> f64 {
        length + self.margin(length)
    }

    /// The length of the path through a root, and then straight to a point.
    #[inline(always)]
    pub(super) fn length_by(&self, root: u32, point: P) -> f64 {
        if !G::IS_ONE
            && root == 0
            && let (Some(origin), Some(source), Some(point)) =
                (self.origin, self.source.in_plane(), point.in_plane())
        {
            // The difference of the two distances, with no cancellation.
            let [own, other] = [point, origin].map(|it| Vector::new(source, it));
            return Vector::new(origin, point).dot(own.plus(1.0, other))
                / (own.length() + other.length())
                + self.span;
        }
        let root = &self.memory.roots[root as usize];
        root.length + P::distance(root.point, point)
    }

    /// The length of the path through a root to a point that it sees, if that is in the scope.
    #[inline(always)]
    pub(super) fn extend(&self, cone: &Cone<P>, point: P) -> Option<f64> {
        let root = &self.memory.roots[cone.root as usize];
        let length = self.length_by(cone.root, point);
        let is_wanted = match self.scope() {
            Scope::Straight => cone.root == 0 || P::is_straight(self.source, root.point, point),
            Scope::Gabriel => !self.is_witnessed(cone, point, length),
            _ => true,
        };
        // Every way to an antipode is as long, and one of them grazes a corner. That one has a direction.
        let has_direction = !point.is_antipode_of(root.point) || !self.mesh.has_walls();
        (is_wanted && has_direction && length <= cone.radius).then_some(length)
    }

    #[inline]
    pub(super) fn reach_target(&mut self, target: usize, root: u32, length: f64) {
        let label = self.memory.targets[target];
        if length > self.widened(label.length) {
            return;
        }
        let others = if self.widened(length) < label.length { NONE } else { label.head };
        let head = self.memory.add_leg(others, root, length);
        self.memory.targets[target] = Label { length: length.min(label.length), head };
        if label.head == NONE {
            self.memory.reached_targets.push(target as u32);
        }
        let count = self.memory.reached_targets.len();
        if count >= self.next_count {
            // Each time there are a quarter more, so that this costs O(1) a target.
            self.next_count = count + count / 4;
            let mut lengths =
                smallvec::SmallVec::<[f64; 16]>::from_iter(self.reached().map(|it| it.1));
            let last = *lengths.select_nth_unstable_by(self.wanted - 1, f64::total_cmp).1;
            self.limit = self.limit.min(self.widened(self.widened(last)));
        }
    }
}

impl<P: Position, S: Surface<P>> Engine<'_, P, S, One<'_, P>> {
    /// Searches for the one target, if that is at most `radius` away. See [`run`](Self::run).
    pub(crate) fn head_for_it(
        &mut self,
        from: &Place<P>,
        radius: f64,
        goes_on: impl FnMut(usize) -> bool,
    ) -> bool {
        let span = P::distance(from.point, self.goals.point(0));
        self.run(from, (Scope::Nearest(1), 1, radius), span, goes_on)
    }
}

impl<P: Position, S, G> Drop for Engine<'_, P, S, G> {
    fn drop(&mut self) {
        self.memory.clear();
        self.spare.keep(std::mem::take(&mut self.memory));
    }
}
