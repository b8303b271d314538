//! Distances: from one site to all, or between the sites that are near.

use crate::link::{Link, Quota, TooManyLinks, sorted};
use crate::sites::{Sites, share};
use cdt_paths::{Length, Path, Scope, Search};
use std::fmt;

/// Which pairs [`Sites::pairs`] lists. By default, all that have a path.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    pub(crate) within: f64,
    pub(crate) nearest: usize,
    pub(crate) limit: usize,
    measure: Option<Measure<'a>>,
    pub(crate) scale: f64,
}

#[derive(Clone, Copy)]
enum Measure<'a> {
    OfPath(&'a (dyn Fn(&Path) -> f64 + Sync)),
    WithSites(&'a (dyn Fn([usize; 2], &Path) -> f64 + Sync)),
}

impl Default for Selection<'_> {
    fn default() -> Self {
        Self {
            within: f64::INFINITY,
            nearest: usize::MAX,
            limit: usize::MAX,
            measure: None,
            scale: 1.0,
        }
    }
}

impl<'a> Selection<'a> {
    /// Keeps the pairs that are at most this far apart, by the number that [`Length::get`] gives.
    #[must_use]
    pub fn within(self, within: f64) -> Self {
        Self { within, ..self }
    }

    /// Keeps a pair if either site is among this many that are nearest to the other. Of sites that
    /// are equally near, the lesser point goes first, and of those at one place the first.
    #[must_use]
    pub fn nearest(self, nearest: usize) -> Self {
        Self { nearest, ..self }
    }

    /// Sets the most pairs that there may be.
    #[must_use]
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// Has the two bounds go by another measure of each path, such as its length on the globe. That
    /// must be finite and the same both ways, and no path may be longer than `scale` times its measure.
    #[must_use]
    pub fn measured_by(self, measure: &'a (dyn Fn(&Path) -> f64 + Sync), scale: f64) -> Self {
        Self { measure: Some(Measure::OfPath(measure)), scale, ..self }
    }

    /// Does what [`measured_by`](Self::measured_by) does, with a measure that is also told the sites
    /// at the start and the end of the path. Of several at one place, it is told the first.
    #[must_use]
    pub fn measured_between(
        self,
        measure: &'a (dyn Fn([usize; 2], &Path) -> f64 + Sync),
        scale: f64,
    ) -> Self {
        Self { measure: Some(Measure::WithSites(measure)), scale, ..self }
    }

    pub(crate) fn length(&self, sites: impl FnOnce() -> [usize; 2], path: &Path) -> Length {
        match self.measure {
            None => path.length(),
            Some(Measure::OfPath(measure)) => measure(path).into(),
            Some(Measure::WithSites(measure)) => measure(sites(), path).into(),
        }
    }

    pub(crate) fn is_within(&self, length: Length) -> bool {
        length.get() <= self.within
    }
}

impl fmt::Debug for Selection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { within, nearest, limit, .. } = self;
        let mut fields = f.debug_struct("Selection");
        fields
            .field("within", within)
            .field("nearest", nearest)
            .field("limit", limit)
            .finish_non_exhaustive()
    }
}

impl Sites {
    /// The shortest path from one site to each, or none where barriers keep them apart. Rows of the
    /// matrix of distances can be had one at a time in this way, and are symmetric to the last bit.
    ///
    /// ```
    /// let pond = [[0, 0], [9, 0], [0, 9]];
    /// let sites = barrier_graphs::Sites::new(&[[1, 1], [4, 5], [9, 9]], &pond, &[[0, 1], [1, 2], [2, 0]])?;
    /// let row = sites.paths_from(0).into_iter().map(|path| Some(path?.length().get()));
    /// assert!(row.eq([Some(0.0), Some(5.0), None]));
    /// # Ok::<(), barrier_graphs::Error>(())
    /// ```
    ///
    /// # Panics
    /// If there is no such site.
    pub fn paths_from(&self, site: usize) -> Vec<Option<Path>> {
        let mut row = self.rows().get(self.place_of[site], 0..self.places.len());
        let has_repeats = self.places.len() < self.count();
        let path =
            |&place: &usize| if has_repeats { row[place].clone() } else { row[place].take() };
        self.place_of.iter().map(path).collect()
    }

    /// The pairs of sites that a selection keeps, repeats included.
    ///
    /// ```
    /// use barrier_graphs::{Selection, Sites};
    ///
    /// let sites = Sites::new(&[[0, 0], [2, 0], [-5, 0]], &[[1, -9], [1, 9]], &[[0, 1]])?;
    /// let pairs = sites.pairs(&Selection::default().within(5.0))?;
    /// assert!(pairs.iter().map(|link| link.ends).eq([[0, 2]]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`TooManyLinks`].
    pub fn pairs(&self, selection: &Selection<'_>) -> Result<Vec<Link>, TooManyLinks> {
        let is_mutual = selection.nearest >= self.count();
        let is_all = is_mutual && selection.within == f64::INFINITY;
        // A pair is found from one end if it is sure to be mutual, and else perhaps from both.
        let quota = Quota::new(selection.limit.saturating_mul(if is_mutual { 1 } else { 2 }));
        let rows = is_all.then(|| self.rows());
        let targets = if is_all { &self.near } else { self.for_neighbours() };
        let parts = share(targets, self.places.len(), |search, place, part: &mut Vec<_>| {
            quota.take(0)?;
            let found = if let Some(rows) = rows {
                let later = place..self.places.len();
                later.clone().zip(rows.get(place, later)).filter(|it| it.1.is_some()).collect()
            } else if is_mutual {
                self.in_reach(search, place, selection, |to| to >= place)
            } else {
                self.nearest(search, place, selection)
            };
            for &site in self.at(place) {
                let others = found.iter().flat_map(|(to, path)| {
                    self.at(*to).iter().map(move |&other| (other, *to, path))
                });
                let others = others.filter(|&(other, to, _)| {
                    other != site && !(is_mutual && to == place && other < site)
                });
                let before = part.len();
                for (other, _, path) in others.take(selection.nearest) {
                    part.extend(path.clone().map(|path| Link::new([site, other], path)));
                }
                quota.take(part.len() - before)?;
            }
            Ok(())
        });
        let mut links =
            sorted(parts.map_err(|_: TooManyLinks| TooManyLinks { limit: selection.limit })?);
        links.dedup_by_key(|link| link.ends);
        Quota::new(selection.limit).take(links.len()).map(|()| links)
    }

    /// The links of [`pairs`](Self::pairs) that start at one site, so that a list too long to hold can be
    /// had in parts. The selection's `nearest` and `limit` are not heeded.
    #[doc(hidden)]
    pub fn pairs_from(&self, site: usize, selection: &Selection<'_>) -> Vec<Link> {
        let place = self.place_of[site];
        if selection.within == f64::INFINITY {
            let paths = self.rows().get(place, self.place_of[site + 1..].iter().copied());
            return (site + 1..)
                .zip(paths)
                .filter_map(|(other, path)| Some(Link::new([site, other], path?)))
                .collect();
        }
        let mut links = Vec::new();
        let has_later = |to: usize| self.at(to).last() > Some(&site);
        for (to, path) in
            self.in_reach(&mut self.for_neighbours().search(), place, selection, has_later)
        {
            let later = self.at(to).iter().filter(|&&other| other > site);
            links.extend(later.filter_map(|&other| Some(Link::new([site, other], path.clone()?))));
        }
        links.sort_unstable_by_key(|link| link.ends);
        links
    }

    /// The paths to the wanted places that are in a scope, and perhaps to others.
    fn found(
        &self,
        search: &mut Search<'_>,
        place: usize,
        scope: Scope,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<(usize, Path)> {
        if self.strays.contains(&place) {
            let wanted = (0..self.places.len()).filter(|&to| is_wanted(to));
            let paths = wanted.clone().zip(self.rows().get(place, wanted));
            return paths.filter_map(|(to, path)| Some((to, path?))).collect();
        }
        search.run_from_target(place, scope);
        search
            .reached()
            .filter(|it| is_wanted(it.0))
            .filter_map(|it| Some((it.0, search.path(it.0)?)))
            .collect()
    }

    /// The places that are `within`, of those that are wanted, so that each pair is found from one end.
    fn in_reach(
        &self,
        search: &mut Search<'_>,
        place: usize,
        selection: &Selection<'_>,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<(usize, Option<Path>)> {
        let paths = self
            .found(search, place, Scope::Within(selection.within * selection.scale), is_wanted)
            .into_iter();
        let kept = paths.filter(|it| {
            selection.is_within(selection.length(|| self.firsts([place, it.0]), &it.1))
        });
        kept.map(|(to, path)| (to, Some(path))).collect()
    }

    /// Enough of the nearest places, its own included, in order. One that is not `within` has no path
    /// but keeps its rank, since rounding may let a farther one pass.
    fn nearest(
        &self,
        search: &mut Search<'_>,
        place: usize,
        selection: &Selection<'_>,
    ) -> Vec<(usize, Option<Path>)> {
        let mut first = |scope: Scope, length: &dyn Fn(usize, &Path) -> Length| {
            let paths = self.found(search, place, scope, |_| true).into_iter();
            let mut found = Vec::from_iter(
                paths.map(|(to, path)| ((length(to, &path), self.places[to]), to, path)),
            );
            found.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).expect("points are finite"));
            found.truncate(selection.nearest + 1);
            found
        };
        let mut found = first(Scope::Nearest(selection.nearest + 1), &|_, path| path.length());
        if selection.measure.is_some() {
            let measure = |to, path: &Path| selection.length(|| self.firsts([place, to]), path);
            // By that measure, one that is farther in the plane may be nearer.
            let most = found.iter().map(|it| measure(it.1, &it.2).get()).fold(0.0, f64::max);
            found = first(Scope::Within(most.min(selection.within) * selection.scale), &measure);
        }
        found.into_iter().map(|it| (it.1, selection.is_within(it.0.0).then_some(it.2))).collect()
    }
}
