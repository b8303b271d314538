use crate::link::{Link, Quota, TooManyLinks, sorted};
use crate::sites::{Sites, share};
use cdt_core::predicates::{Side, side};
use cdt_paths::{Path, Scope};
use std::cmp::Ordering;

impl Sites {
    /// The pairs whose path is straight, and passes through no other site.
    ///
    /// # Errors
    /// [`TooManyLinks`], as soon as it has found more than `limit`.
    ///
    /// # Complexity
    /// For each site, a sort of those that it sees.
    pub fn visibility(&self, limit: usize) -> Result<Vec<Link>, TooManyLinks> {
        let (quota, places) = (Quota::new(limit), &self.places);
        let parts = share(&self.rows().places, places.len(), |search, u, part: &mut Vec<_>| {
            quota.take(0)?;
            search.run_from_target(u, Scope::Straight);
            // The greater points lie in a half-plane, and on each ray the least is the nearest.
            let mut seen =
                Vec::from_iter(search.reached().map(|it| it.0).filter(|&v| places[v] > places[u]));
            seen.sort_unstable_by(|&a, &b| match side(places[u], places[a], places[b]) {
                Side::Left => Ordering::Less,
                Side::Right => Ordering::Greater,
                Side::On => places[a].partial_cmp(&places[b]).expect("points are finite"),
            });
            seen.dedup_by(|a, b| side(places[u], places[*a], places[*b]) == Side::On);
            quota.take(seen.len())?;
            part.extend(
                seen.into_iter()
                    .map(|v| Link::new(self.firsts([u, v]), Path::straight(places[u], places[v]))),
            );
            Ok(())
        });
        parts.map(sorted)
    }
}
