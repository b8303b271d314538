//! One search for many targets.

use crate::chart::{Chart, Either, Globe, Located, either};
use crate::cut_mesh::CutMesh;
use crate::flat::Plane;
use crate::plane::distance;
use crate::search::{Engine, Hints, Nearby};
use crate::surface::Surface;
use crate::target_set::TargetSet;
use crate::{Path, Scope, Shortcut, Targets};
use cdt_core::{Error, Point};

/// With no more wedges and targets than this, a search can afford to keep every way that may tie.
/// Twice as many wedges cost about thirty times as much.
const SMALL_MAP: usize = 64;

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
pub struct Search<'a>(Either<Searcher<'a, Plane>, Searcher<'a, Globe>>);

#[derive(Debug)]
struct Searcher<'a, C: Chart> {
    targets: &'a TargetSet<C>,
    engine: Engine<'a, C::Position, CutMesh<C>, TargetSet<C>>,
    /// That of the last run.
    source: Option<Located<C>>,
}

impl Targets {
    /// A search, to be run from any number of points in turn. Each thread needs its own.
    pub fn search(&self) -> Search<'_> {
        Search(either!(&self.0, targets => wrap Searcher {
            targets,
            engine: Engine::new(&targets.prepared.mesh, targets, &targets.prepared.spare),
            source: None,
        }))
    }
}

impl<'a> Search<'a> {
    /// Searches from a point, and forgets what it found before.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    pub fn run(&mut self, from: impl Into<Point>, scope: Scope) -> Result<(), Error> {
        let from = from.into();
        either!(&mut self.0, it => it.run(it.targets.prepared.mesh.chart.locate(from)?, scope, usize::MAX));
        Ok(())
    }

    /// Searches from one of the targets, which need not be located again.
    ///
    /// # Panics
    /// If there is no such target.
    pub fn run_from_target(&mut self, target: usize, scope: Scope) {
        self.try_from_target(target, scope, usize::MAX);
    }

    /// Searches from a target, but gives up and returns false after about so many [`steps`](Self::steps).
    #[doc(hidden)]
    pub fn try_from_target(&mut self, target: usize, scope: Scope, budget: usize) -> bool {
        either!(&mut self.0, it => it.run(it.targets.points[target], scope, budget))
    }

    /// Does what [`Scope::Gabriel`] does, with hints. It gives up as [`try_from_target`](Self::try_from_target) does.
    #[doc(hidden)]
    pub fn try_gabriel(&mut self, target: usize, hints: Hints, budget: usize) -> bool {
        either!(&mut self.0, it => it.try_gabriel(target, hints, budget))
    }

    /// What that search has found that [`Targets::spread_everywhere`] does not know.
    #[doc(hidden)]
    pub fn list_shortcuts(&self, list: &mut Vec<Shortcut>) {
        either!(&self.0, it => list.extend(it.shortcuts()));
    }

    /// Searches for all from a target that may be very far from the walls; [`reached`](Self::reached) then
    /// gives no true lengths.
    ///
    /// In so long a sum, ways that clearly differ among the walls would tie, and there are too many to keep.
    /// So unless the map is small, only those within 2⁻¹² of the walls' width of the truly shortest are compared as rounded sums.
    #[doc(hidden)]
    pub fn run_from_afar(&mut self, target: usize) {
        match &mut self.0 {
            Either::Plane(searcher) => searcher.run_from_afar(target),
            Either::Globe(_) => self.run_from_target(target, Scope::All),
        }
    }

    /// How many triangles all its runs have entered.
    #[doc(hidden)]
    pub fn steps(&self) -> usize {
        either!(&self.0, it => it.engine.steps)
    }

    /// Whether a target that was reached is in plain sight of the source.
    #[doc(hidden)]
    pub fn sees(&self, target: usize) -> bool {
        either!(&self.0, it => it.engine.sees(target))
    }

    /// Each target that was reached, in no particular order, with its length but for rounding.
    pub fn reached(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let (reached, labels) = either!(&self.0, it => it.engine.labels());
        reached.iter().map(|&target| (target as usize, labels[target as usize].length))
    }

    /// A bound of the rounding in a length that [`reached`](Self::reached) gives.
    pub fn margin(&self, length: f64) -> f64 {
        either!(&self.0, it => it.engine.margin(length))
    }

    /// The path to a target, if it was reached.
    pub fn path(&self, target: usize) -> Option<Path> {
        either!(&self.0, it => it.path(target))
    }
}

impl Searcher<'_, Plane> {
    fn run_from_afar(&mut self, target: usize) {
        let (from, mesh) = (self.targets.place(target), &self.targets.prepared.mesh);
        let (origin, extent) = (mesh.chart.near_walls, mesh.extent);
        let ratio = distance(from.point, origin) / extent;
        if extent == 0.0 || ratio < 4096.0 {
            self.run(self.targets.points[target], Scope::All, usize::MAX);
            return;
        }
        let times = if ratio > (1_u64 << 58) as f64 {
            // Every leg among the walls vanishes in the sum, so there is nothing to compare.
            2.0
        } else if mesh.corner_slots() + self.targets.points.len() <= SMALL_MAP {
            ratio / 512.0
        } else {
            (ratio / 512.0).min(f64::from(1 << 23))
        };
        (self.engine.origin, self.source) = (Some(origin), Some(self.targets.points[target]));
        self.engine.run(&from, (Scope::All, usize::MAX, f64::INFINITY), times * extent, |_| true);
        self.engine.origin = None;
    }
}

impl<C: Chart> Searcher<'_, C> {
    fn path(&self, target: usize) -> Option<Path> {
        self.targets.prepared.path(
            &self.engine,
            target,
            [self.source?, self.targets.points[target]],
        )
    }

    fn try_gabriel(&mut self, target: usize, hints: Hints, budget: usize) -> bool {
        (self.engine.hints, self.engine.own_target) = (hints, Some(target));
        self.source = Some(self.targets.points[target]);
        let (from, last) = (self.targets.place(target), self.engine.steps.saturating_add(budget));
        let scope = (Scope::Gabriel, usize::MAX, hints.radius);
        self.engine.run(&from, scope, hints.span, |steps| steps < last)
    }

    fn shortcuts(&self) -> impl Iterator<Item = Shortcut> {
        self.engine.corners().filter_map(|(corner, length)| {
            let nearby = Nearby { target: self.engine.own_target?, length };
            (length < self.targets.catchments().nearby[corner].length)
                .then_some(Shortcut { corner, nearby })
        })
    }

    fn run(&mut self, source: Located<C>, scope: Scope, budget: usize) -> bool {
        let (targets, last) = (self.targets, self.engine.steps.saturating_add(budget));
        let from = &targets.prepared.mesh.place(source);
        (self.engine.hints, self.engine.own_target, self.source) =
            (Hints::default(), None, Some(source));
        let (all, farthest) = (usize::MAX, targets.span_from(from.point));
        let (wanted, radius, span) = match scope {
            Scope::All => (targets.reachable(from), f64::INFINITY, farthest),
            // One stray target must not widen the margins of a search for those that are near.
            Scope::Nearest(count) => (
                targets.reachable(from).min(count),
                f64::INFINITY,
                farthest.min(targets.prepared.mesh.extent),
            ),
            Scope::Within(most) => (all, f64::INFINITY, farthest.min(most.max(0.0))),
            Scope::Ellipse { focus, radius, .. } => {
                self.engine.other_focus = C::position(focus);
                (all, radius, radius)
            }
            Scope::Straight | Scope::Gabriel => {
                (all, f64::INFINITY, farthest + targets.prepared.mesh.extent)
            }
        };
        self.engine.run(from, (scope, wanted, radius), span, |steps| steps < last)
    }
}
