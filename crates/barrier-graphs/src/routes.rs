//! Paths from one set of points to another.

use crate::link::{Quota, TooManyLinks};
use crate::sites::share;
use crate::{Path, Selection};
use cdt_core::{Error, Point, parallel};
use cdt_paths::{Length, Paths, Scope, Search, Targets};
use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// For more of the nearest than this, to rank the targets at each corner costs more than it saves.
const MOST_RANKS: usize = 32;

/// A triangle with more points than this slows each cone that enters it. One point in so many tells which have.
const CROWD: usize = 64;
const SAMPLED: usize = 16;

/// The shortest path from a site to a target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The site's number.
    pub site: usize,
    /// The target's number.
    pub target: usize,
    /// It starts at the site.
    pub path: Path,
}

/// Sites and targets among [`Barriers`](crate::Barriers). Each search starts in the smaller of the two sets,
/// and serves all of the other. No path depends on the other sites or targets.
///
/// ```
/// use barrier_graphs::{Barriers, Rules, Selection};
///
/// let fence = Barriers::new(&[[1, -9], [1, 9]], &[[0, 1]], &[], Rules::default())?;
/// let routes = fence.routes(&[[0, 0], [3, 0]], &[[2, 0], [-5, 0]])?;
/// let nearest = routes.select(&Selection::default().nearest(1))?;
/// assert!(nearest.iter().map(|route| route.target).eq([1, 0]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Routes {
    /// The sites, and the targets.
    points: [Vec<Point>; 2],
    /// Whether searches start at the targets.
    is_reversed: bool,
    /// The set that they look for.
    sought: Targets,
}

impl Routes {
    pub(crate) fn new(paths: &Paths, points: [Vec<Point>; 2]) -> Result<Self, Error> {
        let is_reversed = points[1].len() <= points[0].len();
        let locate = |paths: &Paths, set: usize| {
            paths.targets(&points[set]).map_err(|error| match error {
                Error::CoordinateOutOfRange { index, point } => Error::CoordinateOutOfRange {
                    index: index.map(|it| it + set * points[0].len()),
                    point,
                },
                other => other,
            })
        };
        let set = usize::from(!is_reversed);
        locate(paths, 1 - set)?;
        // A few of them as vertices part the crowds in wide triangles, and cost less than they save.
        let sample = Vec::from_iter(points[set].iter().copied().step_by(SAMPLED));
        let crowd = paths.targets(&sample).map_or(Vec::new(), |it| it.crowd(CROWD / SAMPLED));
        let crowd = Vec::from_iter(crowd.into_iter().map(|it| sample[it]));
        let parted = (crowd.len() >= 64).then(|| paths.with_points(&crowd)).transpose()?;
        let sought = locate(parted.as_ref().unwrap_or(paths), set)?;
        Ok(Self { points, is_reversed, sought })
    }

    fn sources(&self) -> &[Point] {
        &self.points[usize::from(self.is_reversed)]
    }

    fn run(&self, search: &mut Search<'_>, source: usize, scope: Scope) {
        search.run(self.sources()[source], scope).expect("it was located before");
    }

    /// The site and the target, of a source and a point that it looks for.
    fn ends(&self, source: usize, sought: usize) -> [usize; 2] {
        if self.is_reversed { [sought, source] } else { [source, sought] }
    }

    fn route(&self, search: &Search<'_>, source: usize, sought: usize) -> Option<Route> {
        let ([site, target], path) = (self.ends(source, sought), search.path(sought)?);
        Some(Route { site, target, path: if self.is_reversed { path.reversed() } else { path } })
    }

    /// A row for each site, with some measure of its route to each target, or infinity where it has none.
    ///
    /// ```
    /// let open = barrier_graphs::Barriers::new::<[i32; 2]>(&[], &[], &[], Default::default())?;
    /// let routes = open.routes(&[[0, 0]], &[[3, 4], [0, 2]])?;
    /// assert_eq!(routes.matrix(|route| route.path.length().get()), [5.0, 2.0]);
    /// # Ok::<(), barrier_graphs::Error>(())
    /// ```
    pub fn matrix(&self, measure: impl Fn(&Route) -> f64 + Sync) -> Vec<f64> {
        let width = self.points[1].len();
        let cells = Vec::from_iter(
            (0..self.points[0].len() * width).map(|_| AtomicU64::new(f64::INFINITY.to_bits())),
        );
        let Ok(_) = share(&self.sought, self.sources().len(), |search, source, (): &mut ()| {
            self.run(search, source, Scope::All);
            for route in search.reached().filter_map(|it| self.route(search, source, it.0)) {
                cells[route.site * width + route.target].store(measure(&route).to_bits(), Relaxed);
            }
            Ok::<_, Infallible>(())
        });
        cells.into_iter().map(|cell| f64::from_bits(cell.into_inner())).collect()
    }

    /// The routes that a selection keeps, sorted by site and then from the nearest. Here `nearest` gives each site
    /// its own nearest targets, and nor may a measure be more than `scale` times its path.
    ///
    /// # Errors
    /// [`TooManyLinks`].
    ///
    /// # Complexity
    /// For the k nearest, typically that of k + 1 searches of the whole map.
    pub fn select(&self, selection: &Selection<'_>) -> Result<Vec<Route>, TooManyLinks> {
        let (count, stretch) = (selection.nearest, selection.scale * selection.scale);
        let (radius, is_cut) = (selection.within * selection.scale, count < self.points[1].len());
        if count == 0 {
            return Ok(Vec::new());
        }
        // By site, a length that none of its routes passes. Searches lower it, which only spares others some work.
        let (mut limited, mut most) = (None, Vec::new());
        if is_cut && self.is_reversed && count <= MOST_RANKS {
            let ceilings =
                limited.insert(self.sought.clone()).keep_to_nearest(self.sources(), count, stretch);
            most.extend(
                ceilings
                    .expect("they were located before")
                    .into_iter()
                    .map(|it| AtomicU64::new(it.to_bits())),
            );
        }
        let quota = Quota::new(if is_cut { usize::MAX } else { selection.limit });
        let parts = share(
            limited.as_ref().unwrap_or(&self.sought),
            self.sources().len(),
            |search, source, part: &mut Vec<_>| {
                quota.take(0)?;
                let mut radius = radius;
                if is_cut && !self.is_reversed {
                    radius = radius.min(stretch * self.reach_of_nearest(search, source, count));
                }
                self.run(
                    search,
                    source,
                    if radius.is_finite() { Scope::Within(radius) } else { Scope::All },
                );
                let before = part.len();
                for (sought, length) in search.reached() {
                    let margin = 2.0 * search.margin(length);
                    let own = most.get(sought);
                    if length - margin
                        > own.map_or(radius, |it| radius.min(f64::from_bits(it.load(Relaxed))))
                    {
                        continue;
                    }
                    own.filter(|_| count == 1)
                        .map(|it| it.fetch_min((stretch * (length + margin)).to_bits(), Relaxed));
                    let measured = self
                        .route(search, source, sought)
                        .map(|it| (selection.length(|| [it.site, it.target], &it.path), it));
                    part.extend(measured.filter(|it| selection.is_within(it.0)));
                }
                quota.take(part.len() - before)
            },
        )?;
        let rank = |it: &(Length, Route)| (it.0, self.points[1][it.1.target], it.1.target);
        let (mut found, mut order) = (parts, Vec::new());
        for (part, own) in found.iter().enumerate() {
            order.extend(own.iter().enumerate().map(|(at, it)| (it.1.site, part, at)));
        }
        cdt_core::radix_sort(&mut order, |it| it.0 as u64);
        let mut routes =
            Vec::with_capacity(order.len().min(count.saturating_mul(self.points[0].len())));
        for own in order.chunk_by_mut(|a, b| a.0 == b.0) {
            own.sort_unstable_by(|a, b| {
                let [a, b] = [a, b].map(|it| rank(&found[it.1][it.2]));
                a.partial_cmp(&b).expect("points are finite")
            });
            routes.extend(own.iter().take(count).map(|&(_, part, at)| {
                let route = &mut found[part][at].1;
                Route {
                    path: std::mem::replace(&mut route.path, Path::straight([0, 0], [0, 0])),
                    ..*route
                }
            }));
        }
        parallel::update_each(&mut found, |_, losers| losers.clear());
        Quota::new(selection.limit).take(routes.len()).map(|()| routes)
    }

    /// A length within which a site has so many targets, or all that it can reach.
    fn reach_of_nearest(&self, search: &mut Search<'_>, site: usize, count: usize) -> f64 {
        self.run(search, site, Scope::Nearest(count));
        let mut lengths = Vec::from_iter(search.reached().map(|it| it.1));
        lengths.sort_unstable_by(f64::total_cmp);
        lengths.into_iter().take(count).next_back().map_or(0.0, |last| last + search.margin(last))
    }
}
