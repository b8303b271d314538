//! Paths from one set of points to another.

use crate::link::{Quota, TooManyLinks};
use crate::sites::share;
use crate::{Path, Selection, free_points};
use cdt_core::{Error, Point, parallel};
use cdt_paths::{Paths, Scope, Search, Targets};
use std::collections::BinaryHeap;
use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// For more of the nearest than this, to rank the targets at each corner costs more than it saves.
const MOST_RANKS: usize = 32;

/// About so many routes may be held that will not be kept.
const MOST_IN_DOUBT: usize = 1 << 20;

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
        let parted = (crowd.len() >= 64)
            .then(|| free_points::among(paths, &crowd, 0..crowd.len()))
            .flatten();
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
    /// For the k nearest, typically that of k + 1 searches of the whole map. Where most targets are about as far
    /// from a site as its nearest, as between two dense tracks, it is up to that of the matrix.
    pub fn select(&self, selection: &Selection<'_>) -> Result<Vec<Route>, TooManyLinks> {
        let (count, stretch) = (selection.nearest, selection.scale * selection.scale);
        let (radius, is_cut) = (selection.within * selection.scale, count < self.points[1].len());
        if count == 0 {
            return Ok(Vec::new());
        }
        // By site, a length that none of its routes passes. Searches lower it, which only spares others some work.
        let mut limited = None;
        let most = match is_cut && self.is_reversed {
            true if count <= MOST_RANKS => limited
                .insert(self.sought.clone())
                .keep_to_nearest(self.sources(), count, stretch)
                .expect("they were located before"),
            true => self.reach_of_each(count, radius).into_iter().map(|it| stretch * it).collect(),
            false => Vec::new(),
        };
        let most = Vec::from_iter(most.into_iter().map(|it| AtomicU64::new(it.to_bits())));
        let may_be_kept = self.first_at_each_place(count);
        let quota = Quota::new(if is_cut { usize::MAX } else { selection.limit });
        let find = |search: &mut Search<'_>, source: usize, part: &mut Vec<Route>| {
            quota.take(0)?;
            if self.is_reversed && !may_be_kept[source] {
                return Ok(());
            }
            let mut radius = radius;
            if is_cut && !self.is_reversed {
                radius = radius.min(stretch * self.reach_of_nearest(search, source, count));
            }
            self.run(search, source, up_to(radius));
            let before = part.len();
            for (sought, length) in
                search.reached().filter(|it| self.is_reversed || may_be_kept[it.0])
            {
                let margin = 2.0 * search.margin(length);
                let own = most.get(sought);
                if length - margin
                    > own.map_or(radius, |it| radius.min(f64::from_bits(it.load(Relaxed))))
                {
                    continue;
                }
                own.filter(|_| count == 1)
                    .map(|it| it.fetch_min((stretch * (length + margin)).to_bits(), Relaxed));
                // A measure may cost more than its path, so it is taken only where it decides something.
                let is_sure = (length + margin) * selection.scale < selection.within;
                let is_within = |it: &Route| {
                    is_sure
                        || selection.is_within(selection.length(|| [it.site, it.target], &it.path))
                };
                part.extend(self.route(search, source, sought).filter(is_within));
            }
            quota.take(part.len() - before)
        };
        // Where many targets are about as near as the nearest, the losers are dropped now and then.
        let (sources, sought) =
            (self.sources().len(), self.points[usize::from(!self.is_reversed)].len());
        let batch = (MOST_IN_DOUBT / sought.max(1)).max(32 * parallel::threads());
        let (mut found, mut kept) = (Vec::new(), 0);
        for first in (0..sources).step_by(batch) {
            let some = batch.min(sources - first);
            found.extend(share(
                limited.as_ref().unwrap_or(&self.sought),
                some,
                |search, at, part| find(search, first + at, part),
            )?);
            if is_cut && found.iter().map(Vec::len).sum::<usize>() > 2 * kept + MOST_IN_DOUBT {
                found = vec![self.keep_nearest(found, selection)];
                kept = found[0].len();
            }
        }
        let routes = self.keep_nearest(found, selection);
        Quota::new(selection.limit).take(routes.len()).map(|()| routes)
    }

    /// By target, whether it is among the first so many at its place. The others lose every tie.
    fn first_at_each_place(&self, count: usize) -> Vec<bool> {
        let targets = &self.points[1];
        let (mut order, mut is_first) =
            (Vec::from_iter(0..targets.len()), vec![false; targets.len()]);
        order.sort_by(|&a, &b| targets[a].partial_cmp(&targets[b]).expect("points are finite"));
        for repeats in order.chunk_by(|&a, &b| targets[a] == targets[b]) {
            repeats.iter().take(count).for_each(|&target| is_first[target] = true);
        }
        is_first
    }

    /// Sorts some routes, and keeps the first few of each site.
    fn keep_nearest(&self, mut found: Vec<Vec<Route>>, selection: &Selection<'_>) -> Vec<Route> {
        let mut order = Vec::new();
        for (part, own) in (0_u32..).zip(&found) {
            order.extend(own.iter().zip(0_u32..).map(|(route, at)| (route.site, part, at)));
        }
        cdt_core::radix_sort(&mut order, |it| it.0 as u64);
        let mut of_sites =
            Vec::from_iter(order.chunk_by_mut(|a, b| a.0 == b.0).filter(|own| own.len() > 1));
        parallel::update_each(&mut Vec::from_iter(of_sites.chunks_mut(256)), |_, some| {
            let mut ranked = Vec::new();
            for own in some.iter_mut() {
                ranked.extend(own.iter().map(|&entry @ (site, part, at)| {
                    let Route { target, ref path, .. } = found[part as usize][at as usize];
                    (
                        selection.length(|| [site, target], path),
                        self.points[1][target],
                        target,
                        entry,
                    )
                }));
                ranked.sort_unstable_by(|a, b| a.partial_cmp(b).expect("points are finite"));
                own.iter_mut().zip(ranked.drain(..)).for_each(|(entry, it)| *entry = it.3);
            }
        });
        let kept =
            || order.chunk_by(|a, b| a.0 == b.0).flat_map(|own| own.iter().take(selection.nearest));
        let mut routes = Vec::with_capacity(kept().count());
        routes.extend(kept().map(|&(_, part, at)| {
            let route = &mut found[part as usize][at as usize];
            Route {
                path: std::mem::replace(&mut route.path, Path::straight([0, 0], [0, 0])),
                ..*route
            }
        }));
        parallel::update_each(&mut found, |_, others| others.clear());
        routes
    }

    /// For each site, a length within which it has so many targets, or infinity. The searches start at the targets, and keep no path.
    fn reach_of_each(&self, count: usize, radius: f64) -> Vec<f64> {
        let nearest = Vec::from_iter(self.points[0].iter().map(|_| Mutex::new(BinaryHeap::new())));
        let Ok(_) = share(&self.sought, self.sources().len(), |search, target, (): &mut ()| {
            self.run(search, target, up_to(radius));
            for (site, length) in search.reached() {
                let mut own = nearest[site].lock().unwrap_or_else(PoisonError::into_inner);
                own.push((length + 2.0 * search.margin(length)).to_bits());
                if own.len() > count {
                    own.pop();
                }
            }
            Ok::<_, Infallible>(())
        });
        let reach = |own: BinaryHeap<u64>| {
            own.peek().filter(|_| own.len() == count).map(|&it| f64::from_bits(it))
        };
        nearest
            .into_iter()
            .map(|own| own.into_inner().ok().and_then(reach).unwrap_or(f64::INFINITY))
            .collect()
    }

    /// A length within which a site has so many targets, or all that it can reach.
    fn reach_of_nearest(&self, search: &mut Search<'_>, site: usize, count: usize) -> f64 {
        self.run(search, site, Scope::Nearest(count));
        let mut lengths = Vec::from_iter(search.reached().map(|it| it.1));
        lengths.sort_unstable_by(f64::total_cmp);
        lengths.into_iter().take(count).next_back().map_or(0.0, |last| last + search.margin(last))
    }
}

fn up_to(radius: f64) -> Scope {
    if radius.is_finite() { Scope::Within(radius) } else { Scope::All }
}
