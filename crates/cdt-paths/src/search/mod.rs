//! A search by intervals (Cui, Harabor and Grastien, 2017), with no visibility graph.
//!
//! ```text
//!                  . ' shadow          Cones spread from the source, triangle by triangle. Each
//!   source ------ o - - - - -          corner that one reaches becomes a *root*, whose own cones
//!          ` .     \ wall              fill the shadow behind it.
//! ```
//!
//! Cones are closed, and their rays are placed exactly. Lengths are rounded, so every path that is
//! within a margin of the shortest is kept, and `ties` chooses among those.

mod bounds;
mod cones;
mod roots;
mod ties;
mod witnesses;

use crate::cut_mesh::CutMesh;
use crate::memory::{Cone, Label, Memory, NONE, Task, UNREACHED};
use crate::plane::{canonical, distance, is_straight};
use crate::{Path, Scope, Targets};
use cdt_core::{Error, Location, Point, progress};

/// A search for [`Targets`], with what its last run found.
///
/// ```
/// use cdt_paths::{Cdt, Paths, Scope};
///
/// let paths = Paths::new(&Cdt::new(&[[1, -9], [1, 9]], &[[0, 1]])?)?;
/// let targets = paths.targets(&[[2, 0], [-5, 0]])?;
/// let mut search = targets.search();
/// search.run([0, 0], Scope::Nearest(1))?;
/// let nearest = search.reached().min_by_key(|it| search.path(it.0).map(|path| path.length()));
/// assert_eq!(nearest, Some((1, 5.0)));
/// # Ok::<(), cdt_paths::Error>(())
/// ```
#[derive(Debug)]
pub struct Search<'a> {
    mesh: &'a CutMesh,
    targets: &'a Targets,
    memory: Memory,
    scope: Scope,
    source: Point,
    /// Where the search heads for, as A* does.
    focus: Option<Point>,
    /// The greatest rank that is worth following.
    limit: f64,
    /// How many targets will do, and how many must be reached before `limit` is next lowered.
    wanted: usize,
    next_count: usize,
    /// A path between two points of the hull stays in it.
    may_leave_hull: bool,
    /// How far off a target may be. Ways that clearly differ here can tie in a sum that long.
    span: f64,
}

impl Targets {
    /// A search, to be run from any number of points in turn. Each thread needs its own.
    pub fn search(&self) -> Search<'_> {
        Search::new(self)
    }
}

impl<'a> Search<'a> {
    fn new(targets: &'a Targets) -> Self {
        let shared = &*targets.prepared;
        let mut memory = shared.spare.lock().ok().and_then(|mut it| it.pop()).unwrap_or_default();
        memory.wedges.resize(shared.mesh.wedge_count(), UNREACHED);
        memory.targets.resize(memory.targets.len().max(targets.points.len()), UNREACHED);
        Self {
            mesh: &shared.mesh,
            targets,
            memory,
            scope: Scope::All,
            source: Point::default(),
            focus: None,
            limit: f64::INFINITY,
            wanted: 0,
            next_count: 0,
            may_leave_hull: false,
            span: 0.0,
        }
    }

    /// Searches from a point, and forgets what it found before.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    pub fn run(&mut self, from: impl Into<Point>, scope: Scope) -> Result<(), Error> {
        let source = canonical(from.into());
        self.run_at(source, self.mesh.cdt.locate(source)?, scope);
        Ok(())
    }

    /// Searches from one of the targets, which need not be located again.
    ///
    /// # Panics
    /// If there is no such target.
    pub fn run_from_target(&mut self, target: usize, scope: Scope) {
        self.run_at(self.targets.points[target], self.targets.locations[target], scope);
    }

    /// Each target that was reached, in no particular order, with its length but for rounding.
    pub fn reached(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let Memory { reached_targets, targets, .. } = &self.memory;
        reached_targets.iter().map(|&it| (it as usize, targets[it as usize].length))
    }

    /// A bound of the rounding in a length that [`reached`](Self::reached) gives.
    pub fn margin(&self, length: f64) -> f64 {
        self.mesh.margin(length)
    }

    /// The path to a target, if it was reached.
    pub fn path(&self, target: usize) -> Option<Path> {
        let label = self.memory.targets.get(target).filter(|label| label.head != NONE)?;
        Some(self.choose_path(*label, self.targets.points[target]))
    }

    fn run_at(&mut self, source: Point, location: Location, scope: Scope) {
        let (mesh, targets) = (self.mesh, self.targets);
        self.memory.clear();
        (self.source, self.scope, self.focus, self.limit) = (source, scope, None, f64::INFINITY);
        (self.wanted, self.may_leave_hull) = (usize::MAX, targets.has_any_outside);
        self.span = targets.span_from(source);
        let mut radius = f64::INFINITY;
        match scope {
            Scope::All => self.wanted = self.reachable(location),
            Scope::Nearest(count) => {
                self.wanted = self.reachable(location).min(count);
                self.focus = Some(&targets.points).filter(|it| it.len() == 1).map(|it| it[0]);
            }
            Scope::Within(most) => self.limit = self.widened(most),
            Scope::Ellipse { focus, sum, radius: most } => {
                (self.focus, self.limit, radius) =
                    (Some(focus), self.widened(sum), self.widened(most));
            }
            Scope::Straight | Scope::Gabriel => {}
        }
        self.next_count = self.wanted;
        if self.wanted == 0 {
            return;
        }
        self.may_leave_hull |= mesh.edges_at(location).all(|edge| mesh.is_outside(edge));
        self.start(location, radius);
        for round in 0_usize.. {
            if round % 256 == 0 {
                progress::poll();
            }
            while let Some(cone) = self.memory.stack.pop() {
                self.follow(cone);
            }
            match self.memory.queue.pop().filter(|it| f64::from_bits(it.0.0) <= self.limit) {
                Some((_, Task::Root(root))) => self.fill_shadow(root),
                Some((_, Task::Cone(cone))) => {
                    self.memory.vacant.push(cone);
                    self.follow(self.memory.queued[cone as usize]);
                }
                None => break,
            }
        }
    }

    /// How many targets have a path from a location.
    fn reachable(&self, location: Location) -> usize {
        let mut parts = self.mesh.edges_at(location).map(|edge| self.mesh.part(edge));
        let Some(first) = parts.next() else { return 0 };
        let mut others = Vec::from_iter(parts.filter(|&part| part != first));
        let targets = |part: u32| self.targets.in_parts.get(part as usize);
        if others.is_empty() {
            return targets(first).len();
        }
        others.dedup();
        let mut all = Vec::from_iter(others.into_iter().chain([first]).flat_map(targets));
        all.sort_unstable();
        all.dedup();
        all.len()
    }

    /// The most that a length can seem to be if it is no more than this one.
    #[inline(always)]
    fn widened(&self, length: f64) -> f64 {
        length + self.mesh.margin(length + self.span)
    }

    /// The length of the path through a root to a point that it sees, if that is in the scope.
    #[inline(always)]
    fn extend(&self, cone: &Cone, point: Point) -> Option<f64> {
        let root = &self.memory.roots[cone.root as usize];
        let length = root.length + distance(root.point, point);
        let is_wanted = match self.scope {
            Scope::Straight => cone.root == 0 || is_straight(self.source, root.point, point),
            Scope::Gabriel => !self.is_witnessed(cone, point, length),
            _ => true,
        };
        (is_wanted && length <= cone.radius).then_some(length)
    }

    #[inline]
    fn reach_target(&mut self, target: usize, root: u32, length: f64) {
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
            let mut lengths = Vec::from_iter(self.reached().map(|it| it.1));
            let last = *lengths.select_nth_unstable_by(self.wanted - 1, f64::total_cmp).1;
            self.limit = self.widened(self.widened(last));
        }
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        self.memory.clear();
        if let Ok(mut spare) = self.targets.prepared.spare.lock() {
            spare.push(std::mem::take(&mut self.memory));
        }
    }
}
