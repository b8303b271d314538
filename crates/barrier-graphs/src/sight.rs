use crate::link::{Link, Quota, TooManyLinks, sorted};
use crate::sites::{Sites, share};
use cdt_paths::Scope;

impl Sites {
    /// The pairs whose path is straight, and passes through no other site.
    ///
    /// # Errors
    /// [`TooManyLinks`], as soon as it has found more than `limit`.
    ///
    /// # Complexity
    /// For each site, a sort of those that it sees; on the globe, a search of the whole map.
    pub fn visibility(&self, limit: usize) -> Result<Vec<Link>, TooManyLinks> {
        let (quota, places) = (Quota::new(limit), &self.places);
        let parts = share(&self.rows().places, places.len(), |search, u, part: &mut Vec<_>| {
            quota.take(0)?;
            let is_on_globe = self.paths.is_on_globe();
            // There a way along a shore bends by a rounding, where it passes between two faces of the cube.
            search.run_from_target(u, if is_on_globe { Scope::All } else { Scope::Straight });
            let is_straight = |v: usize| search.path(v).is_some_and(|it| it.points().len() == 2);
            let is_greater = |&v: &usize| places[v] > places[u];
            // In the plane the greater points make a half-plane, so no other hides one.
            let may_hide =
                |v: &usize| *v != u && if is_on_globe { is_straight(*v) } else { is_greater(v) };
            let mut seen = Vec::from_iter(search.reached().map(|it| it.0).filter(may_hide));
            self.rows().places.keep_nearest_on_rays(u, &mut seen);
            seen.retain(is_greater);
            quota.take(seen.len())?;
            part.extend(
                seen.into_iter().map(|v| Link::new(self.firsts([u, v]), self.straight([u, v]))),
            );
            Ok(())
        });
        parts.map(sorted)
    }
}
