use super::map::BarrierMap;
use super::stream::{Census, Stream};
use crate::memory::Cost;
use crate::{ErrorKind, Notice, Result, texts};
use barrier_graphs::{Link, Path, Selection, Sites, TooManyLinks};
use cdt_core::parallel;
use proximity_constraints::{self as graphs, Kind, build_among};
use proximity_formats::message::counted;
use proximity_model::undirected;
use std::ops::Range;
use std::sync::OnceLock;

/// Of pairs within a distance, more than so many are not held, but found again as they are written.
const MOST_HELD: usize = 1 << 20;

/// Two sites, or a site and a target, and the path from the first.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub(crate) ends: [usize; 2],
    pub(crate) path: Path,
}

impl Pair {
    pub(crate) fn of(Link { ends, path, .. }: Link) -> Self {
        Self { ends, path }
    }

    pub(super) fn all(links: Vec<Link>) -> Vec<Self> {
        links.into_iter().map(Self::of).collect()
    }
}

/// Pairs of the sites of a [`BarrierMap`], each with its path.
#[derive(Clone, Debug)]
pub struct Links<'a> {
    pub(crate) map: &'a BarrierMap,
    /// None for distances.
    pub(crate) kind: Option<Kind>,
    /// If there is a `stream`, these are found only when something needs them all at once.
    held: OnceLock<Vec<Pair>>,
    stream: Option<Stream>,
}

impl BarrierMap {
    /// The graph of a kind. Sites at one place are one site.
    ///
    /// # Errors
    /// For [`Kind::Delaunay`], a β that is not from 1 to 2, too many links, or a map that has targets.
    pub fn links(&self, kind: Kind) -> Result<Links<'_>> {
        if self.targets.is_some() {
            return Err(
                ErrorKind::Choice.error("a graph links sites alone, and cannot have targets", [])
            );
        }
        let (most, sites) = (self.site_count().saturating_pow(2), self.sites()?);
        let links =
            self.graph.within_limits(Cost::LINK, most, |limit| build_among(sites, kind, limit))?;
        Ok(Links { map: self, kind: Some(kind), held: Pair::all(links).into(), stream: None })
    }

    /// The pairs of sites that have a path: all, or those at most `within` apart, or those of which
    /// one is among the other's `nearest`. With both bounds, a pair must meet both.
    ///
    /// With targets, a pair is a site and a target, and `nearest` gives each site its own, from the nearest on.
    ///
    /// # Errors
    /// If there are too many.
    pub fn distances(&self, within: Option<f64>, nearest: Option<usize>) -> Result<Links<'_>> {
        let within = within.unwrap_or(f64::INFINITY);
        let pairs = |limit: usize| {
            let nearest = nearest.unwrap_or(usize::MAX);
            let found = match self.targets {
                Some(_) => self.to_targets(0..self.site_count(), within, nearest, limit),
                None => self
                    .with_selection(within, |it| {
                        self.among().pairs(&it.nearest(nearest).limit(limit))
                    })
                    .map(Pair::all),
            };
            found.map_err(|it| graphs::Error::TooManyEdges { limit: it.limit })
        };
        let held =
            if nearest.is_some_and(|count| count < self.site_count() || self.targets.is_some()) {
                Some(self.graph.within_limits(Cost::LINK, self.reach.joined, pairs)?)
            } else if within < f64::INFINITY || self.reach.joined == 0 {
                pairs(MOST_HELD.min(self.graph.input.options.max_edges)).ok()
            } else {
                None
            };
        let stream = held.is_none().then(|| Stream::new(self, within)).transpose()?;
        Ok(Links {
            map: self,
            kind: None,
            held: held.map_or_else(OnceLock::new, Into::into),
            stream,
        })
    }

    /// The sites, of a map that has no targets.
    pub(super) fn among(&self) -> &Sites {
        self.sites().expect("they were made with the map")
    }

    /// The pairs of some sites and the targets. Unless only the nearest are wanted, those are in their own order.
    pub(super) fn to_targets(
        &self,
        sites: Range<usize>,
        within: f64,
        nearest: usize,
        limit: usize,
    ) -> std::result::Result<Vec<Pair>, TooManyLinks> {
        let mut pairs = self
            .places
            .as_ref()
            .expect("targets are placed")
            .select(sites, within, nearest, limit)?;
        if nearest == usize::MAX {
            parallel::sort_by_key(&mut pairs, |pair| pair.ends);
        }
        Ok(pairs)
    }

    /// Does some work with the selection of the pairs that are at most `within` apart, as that is reported.
    pub(super) fn with_selection<T>(
        &self,
        within: f64,
        work: impl FnOnce(Selection<'_>) -> T,
    ) -> T {
        let (selection, metres) =
            (Selection::default().within(within), |ends, path: &Path| self.length(ends, path));
        work(
            self.space()
                .scale()
                .map_or(selection, |scale| selection.measured_between(&metres, scale)),
        )
    }
}

impl Links<'_> {
    /// The number of pairs.
    pub fn count(&self) -> usize {
        self.stream
            .as_ref()
            .map_or_else(|| self.all().len(), |stream| stream.census(self.map).count)
    }

    /// Hands over the links in order, in one block or in many, each with the position of its first.
    pub(crate) fn each_block(
        &self,
        mut take: impl FnMut(usize, &[Pair]) -> Result<()>,
    ) -> Result<()> {
        match (&self.stream, self.held.get()) {
            (Some(stream), None) => stream.each_block(self.map, take),
            _ => take(0, self.all()),
        }
    }

    /// All the links at once, if there is memory for them.
    pub(crate) fn hold(&self) -> Result<&[Pair]> {
        let more = if self.held.get().is_some() { 0 } else { self.count() };
        Cost::of("link", size_of::<Pair>()).ask(more).map(|()| self.all())
    }

    fn all(&self) -> &[Pair] {
        // Not under the lock: a thread that waits for its helpers takes other work, which may ask too.
        if let (Some(stream), None) = (&self.stream, self.held.get()) {
            let mut all = Vec::with_capacity(self.count());
            let gathered = stream.each_block(self.map, |_, links| {
                all.extend_from_slice(links);
                Ok(())
            });
            _ = gathered.map(|()| self.held.set(all));
        }
        self.held.get().map_or(&[], Vec::as_slice)
    }

    /// A pair's two sites, its length as it is reported, and its path in the input's coordinates.
    pub fn get(&self, pair: usize) -> Option<([usize; 2], f64, Vec<[f64; 2]>)> {
        let Pair { ends, path } = self.all().get(pair)?;
        Some((*ends, self.map.length(*ends, path), self.map.corners(*ends, path)))
    }

    /// Which sites were moved, may be on the wrong side, or are cut off from the rest, by their names here.
    pub fn findings(&self) -> Vec<Notice> {
        self.map.findings_of(self.kind)
    }

    /// The text of each of the [`findings`](Self::findings).
    pub fn notices(&self) -> Vec<String> {
        texts(&self.findings())
    }

    /// Lines for the user: how many there are and how long, the parts that they join the sites
    /// into, and the sites that are alone.
    pub fn summary(&self) -> Vec<String> {
        let (map, mut of_held) = (self.map, Census::new(self.map.place_count()));
        if self.stream.is_none() {
            self.all().iter().for_each(|link| of_held.add(link.ends));
        }
        let Census { joins, is_linked, .. } =
            self.stream.as_ref().map_or(&of_held, |it| it.census(map));
        let members = self.members();
        let alone = Vec::from_iter(members.iter().copied().filter(|&site| !is_linked[site]));

        let what = match self.kind {
            Some(kind) => format!("{kind}: {}", counted(self.count(), "link")),
            None => counted(self.count(), "pair"),
        };
        let sites = counted(members.len(), "site");
        let mut lines = vec![match map.target_count() {
            Some(count) => format!("{sites}, {}, {what}", counted(count, "target")),
            None => format!("{sites}, {what} in {}", counted(members.len() - joins, "part")),
        }];
        if self.kind.is_some() {
            lines[0] += &format!(", total length {}", self.total_length());
        }
        let pathless = Some(map.pathless_count()).filter(|&it| it > 0 && self.kind.is_none());
        lines.extend(pathless.map(|count| format!("no path: {}", counted(count, "pair"))));
        if !alone.is_empty() {
            let names = map.names(self.kind);
            lines.push(format!(
                "alone: {}",
                Vec::from_iter(alone.iter().map(|&site| names[site].as_str())).join(", ")
            ));
        }
        lines
    }

    /// The sites that may have links: in a graph, only the first at each place.
    pub(crate) fn members(&self) -> Vec<usize> {
        let is_first =
            |&site: &usize| self.kind.is_none() || self.map.first_at_place_of(site) == Some(site);
        (0..self.map.site_count()).filter(is_first).collect()
    }

    /// The pairs of distinct points, sorted.
    pub(crate) fn edges(&self) -> Vec<[usize; 2]> {
        let edges =
            self.all().iter().map(|link| undirected(link.ends.map(|end| self.map.points[end])));
        let mut edges = Vec::from_iter(edges.filter(|[a, b]| a != b));
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// To seven digits, or to the unit.
    fn total_length(&self) -> String {
        let total = crate::run::sum(parallel::collect(self.count(), |link| {
            self.map.length(self.all()[link].ends, &self.all()[link].path)
        }));
        let rounded = if total < 1e7 {
            format!("{total:.6e}").parse().unwrap_or(total)
        } else {
            total.round()
        };
        let number = if total == 0.0 || (1e-6..1e18).contains(&total) {
            format!("{rounded}")
        } else {
            format!("{total:.6e}")
        };
        if self.map.graph.input.options.is_projected { number + " m" } else { number }
    }
}
