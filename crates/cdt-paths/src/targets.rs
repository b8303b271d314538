//! The points that searches look for.

use crate::chart::{Either, Globe, either};
use crate::flat::Plane;
use crate::position::Position;
use crate::search::Goals;
use crate::target_set::TargetSet;
use crate::{Path, Shortcut};
use cdt_core::{Error, Point};

/// Points to look for, numbered as they were given to [`Paths::targets`](crate::Paths::targets).
///
/// A search tests every target in each triangle that it enters. So to find the few that are near
/// among many, have them be vertices of the triangulation; to find them all, do not.
#[derive(Clone, Debug)]
pub struct Targets(pub(crate) Either<TargetSet<Plane>, TargetSet<Globe>>);

impl Targets {
    /// The targets of each part of the plane that walls keep apart, in no particular order. Two have
    /// a path exactly if some group has both.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        either!(&self.0, it => it.groups())
    }

    /// The shortest path between two targets, if there is one that is at most about `radius` long.
    /// It takes its [steps](crate::Search::steps) from the `budget`, and has no answer if that runs out.
    #[doc(hidden)]
    pub fn between(
        &self,
        ends: [usize; 2],
        radius: f64,
        budget: &mut usize,
    ) -> Option<Option<Path>> {
        either!(&self.0, it => it.prepared.between(ends.map(|end| it.points[end]), radius, budget))
    }

    /// The distance between two targets, if nothing were in the way.
    #[doc(hidden)]
    #[inline]
    pub fn distance(&self, [a, b]: [usize; 2]) -> f64 {
        either!(&self.0, it => Position::distance(it.point(a), it.point(b)))
    }

    /// Whether walls part the triangles about a target that is a vertex, so that two paths that meet there may not join up.
    #[doc(hidden)]
    pub fn is_on_wall(&self, target: usize) -> bool {
        either!(&self.0, it => it.is_on_wall(target))
    }

    /// Whether a target that is a vertex may see another vertex within some distance.
    #[doc(hidden)]
    pub fn is_crowded(&self, target: usize, distance: f64) -> bool {
        // Only a shortcut of the plane asks.
        let Either::Plane(set) = &self.0 else { return false };
        set.is_crowded(target, distance)
    }

    /// A distance from a target within which there is no wall. O(1).
    #[doc(hidden)]
    pub fn clearance(&self, target: usize) -> f64 {
        match &self.0 {
            Either::Plane(set) => set.clearance(target),
            Either::Globe(set) => set.prepared.mesh.clearance(&set.place(target)),
        }
    }

    /// Readies the search for Gabriel neighbours to go far from the targets.
    #[doc(hidden)]
    pub fn spread_everywhere(&mut self, shortcuts: &[Shortcut]) {
        either!(&mut self.0, it => it.spread_everywhere(shortcuts));
    }

    /// After that, the length of some path between two targets, but for rounding; or infinity.
    #[doc(hidden)]
    pub fn most_between(&self, ends: [usize; 2]) -> f64 {
        either!(&self.0, it => it.most_between(ends))
    }

    /// Has a search from one of some sources reach a target only if at most `count` − 1 others have paths to it that
    /// are over `stretch` times shorter. It returns a length for each target that no such path passes, but for rounding.
    #[doc(hidden)]
    pub fn keep_to_nearest(
        &mut self,
        sources: &[Point],
        count: usize,
        stretch: f64,
    ) -> Result<Vec<f64>, Error> {
        either!(&mut self.0, it => it.keep_to_nearest(sources, count, stretch))
    }

    /// Some targets that, as vertices, would leave about `most` in each triangle that has more.
    #[doc(hidden)]
    pub fn crowd(&self, most: usize) -> Vec<usize> {
        either!(&self.0, it => it.crowd(most))
    }

    /// For a target that is a vertex on open ground, a number that only those at its place share.
    #[doc(hidden)]
    pub fn vertex(&self, target: usize) -> Option<usize> {
        either!(&self.0, it => it.vertex(target))
    }

    /// Of some targets at other places than one, keeps those that no other of them is straight before.
    #[doc(hidden)]
    pub fn keep_nearest_on_rays(&self, from: usize, seen: &mut Vec<usize>) {
        either!(&self.0, it => it.keep_nearest_on_rays(from, seen));
    }
}
