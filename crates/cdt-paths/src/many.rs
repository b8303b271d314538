//! One search for many targets.

use crate::cut_mesh::CutMesh;
use crate::plane::distance;
use crate::search::{Engine, Hints, Nearby};
use crate::surface::Place;
use crate::{Path, Scope, Shortcut, Targets};
use cdt_core::{Error, Point};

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
    targets: &'a Targets,
    engine: Engine<'a, CutMesh, Targets>,
}

impl Targets {
    /// A search, to be run from any number of points in turn. Each thread needs its own.
    pub fn search(&self) -> Search<'_> {
        Search {
            targets: self,
            engine: Engine::new(&self.prepared.mesh, self, &self.prepared.spare),
        }
    }
}

impl<'a> Search<'a> {
    /// Searches from a point, and forgets what it found before.
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`].
    pub fn run(&mut self, from: impl Into<Point>, scope: Scope) -> Result<(), Error> {
        self.run_at(&self.targets.prepared.mesh.locate(from.into())?, scope, usize::MAX);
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
        self.run_at(&self.targets.place(target), scope, budget)
    }

    /// Does what [`Scope::Gabriel`] does, with hints. It gives up as [`try_from_target`](Self::try_from_target) does.
    #[doc(hidden)]
    pub fn try_gabriel(&mut self, target: usize, hints: Hints, budget: usize) -> bool {
        (self.engine.hints, self.engine.own_target) = (hints, Some(target));
        let (from, last) = (self.targets.place(target), self.steps().saturating_add(budget));
        let scope = (Scope::Gabriel, usize::MAX, hints.radius);
        self.engine.run(&from, scope, hints.span, |steps| steps < last)
    }

    /// What that search has found that [`Targets::spread_everywhere`] does not know.
    #[doc(hidden)]
    pub fn shortcuts(&self) -> impl Iterator<Item = Shortcut> {
        self.engine.corners().filter_map(|(corner, length)| {
            let nearby = Nearby { target: self.engine.own_target?, length };
            (length < self.targets.catchments().nearby[corner].length)
                .then_some(Shortcut { corner, nearby })
        })
    }

    /// Searches for all from a target that may be very far from the walls; [`reached`](Self::reached) then
    /// gives no true lengths.
    ///
    /// In so long a sum, ways that clearly differ among the walls would tie, and there are too many to keep.
    /// So only those within 2⁻¹² of the walls' width of the truly shortest are compared as rounded sums.
    #[doc(hidden)]
    pub fn run_from_afar(&mut self, target: usize) {
        let (from, mesh) = (self.targets.place(target), &self.targets.prepared.mesh);
        let (origin, extent) = (mesh.near_walls, mesh.extent);
        let ratio = distance(from.point, origin) / extent;
        if extent == 0.0 || ratio < 4096.0 {
            return self.run_from_target(target, Scope::All);
        }
        // If every leg among the walls vanishes in the sum, there is nothing to compare.
        let times = if ratio > (1_u64 << 58) as f64 {
            2.0
        } else {
            (ratio / 512.0).min(f64::from(1 << 23))
        };
        self.engine.origin = Some(origin);
        self.engine.run(&from, (Scope::All, usize::MAX, f64::INFINITY), times * extent, |_| true);
        self.engine.origin = None;
    }

    /// How many triangles all its runs have entered.
    #[doc(hidden)]
    pub fn steps(&self) -> usize {
        self.engine.steps
    }

    /// Whether a target that was reached is in plain sight of the source.
    #[doc(hidden)]
    pub fn sees(&self, target: usize) -> bool {
        self.engine.sees(target)
    }

    /// Each target that was reached, in no particular order, with its length but for rounding.
    pub fn reached(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        self.engine.reached()
    }

    /// A bound of the rounding in a length that [`reached`](Self::reached) gives.
    pub fn margin(&self, length: f64) -> f64 {
        self.engine.margin(length)
    }

    /// The path to a target, if it was reached.
    pub fn path(&self, target: usize) -> Option<Path> {
        self.engine.path(target)
    }

    fn run_at(&mut self, from: &Place, scope: Scope, budget: usize) -> bool {
        let (targets, last) = (self.targets, self.steps().saturating_add(budget));
        (self.engine.hints, self.engine.own_target) = (Hints::default(), None);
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
            Scope::Ellipse { radius, .. } => (all, radius, radius),
            Scope::Straight | Scope::Gabriel => {
                (all, f64::INFINITY, farthest + targets.prepared.mesh.extent)
            }
        };
        self.engine.run(from, (scope, wanted, radius), span, |steps| steps < last)
    }
}
