use super::map::BarrierMap;
use crate::{Notice, Result, texts};
use barrier_graphs::{Link, Path, Selection};
use cdt_core::{UnionFind, parallel};
use proximity_constraints::{self as graphs, Kind, build_among};
use proximity_formats::message::counted;
use proximity_model::undirected;

/// Pairs of the sites of a [`BarrierMap`], each with its path.
#[derive(Clone, Debug)]
pub struct Links<'a> {
    pub(crate) map: &'a BarrierMap,
    /// None for distances.
    pub(crate) kind: Option<Kind>,
    pub(crate) links: Vec<Link>,
}

impl BarrierMap {
    /// The graph of a kind. Sites at one place are one site.
    ///
    /// # Errors
    /// For [`Kind::Delaunay`], a β that is not from 1 to 2, or too many links.
    pub fn links(&self, kind: Kind) -> Result<Links<'_>> {
        let links = build_among(&self.sites, kind, self.graph.input.options.max_edges);
        Ok(Links {
            map: self,
            kind: Some(kind),
            links: links.map_err(|it| self.graph.explain(it))?,
        })
    }

    /// The pairs of sites that have a path: all, or those at most `within` apart, or those of which
    /// one is among the other's `nearest`. With both bounds, a pair must meet both.
    ///
    /// # Errors
    /// If there are too many.
    pub fn distances(&self, within: Option<f64>, nearest: Option<usize>) -> Result<Links<'_>> {
        if within.is_none() && nearest.is_none() {
            self.graph.check_size(self.reach.joined)?;
        }
        let mut selection = Selection::default().limit(self.graph.input.options.max_edges);
        selection = selection
            .within(within.unwrap_or(f64::INFINITY))
            .nearest(nearest.unwrap_or(usize::MAX));
        let metres = |ends, path: &Path| self.length(ends, path);
        if let Some(projection) = &self.graph.projection {
            // Between the points, the scale can pass theirs only by the ellipsoid's flattening.
            selection = selection.measured_between(&metres, 1.01 * projection.scales()[1]);
        }
        let links = self
            .sites
            .pairs(&selection)
            .map_err(|it| graphs::Error::TooManyEdges { limit: it.limit });
        Ok(Links { map: self, kind: None, links: links.map_err(|it| self.graph.explain(it))? })
    }
}

impl Links<'_> {
    /// The number of pairs.
    pub fn count(&self) -> usize {
        self.links.len()
    }

    /// A pair's two sites, its length as it is reported, and its path in the input's coordinates.
    pub fn get(&self, pair: usize) -> Option<([usize; 2], f64, Vec<[f64; 2]>)> {
        let (map, Link { ends, path, .. }) = (self.map, self.links.get(pair)?);
        Some((
            *ends,
            map.length(*ends, path),
            map.indices(*ends, path).into_iter().map(|it| map.graph.position(it)).collect(),
        ))
    }

    /// Which sites are cut off from the rest, by their names here.
    pub fn findings(&self) -> Vec<Notice> {
        Vec::from_iter(self.map.reach.notice(|| self.map.names(self.kind)))
    }

    /// The text of each of the [`findings`](Self::findings).
    pub fn notices(&self) -> Vec<String> {
        texts(&self.findings())
    }

    /// Lines for the user: how many there are and how long, the parts that they join the sites
    /// into, and the sites that are alone.
    pub fn summary(&self) -> Vec<String> {
        let (map, count) = (self.map, self.map.site_count());
        let (mut parts, mut is_linked) = (UnionFind::new(count), vec![false; count]);
        let joins = self.links.iter().filter(|link| parts.join(link.ends[0], link.ends[1])).count();
        self.links.iter().flat_map(|link| link.ends).for_each(|end| is_linked[end] = true);
        let members = self.members();
        let alone = Vec::from_iter(members.iter().copied().filter(|&site| !is_linked[site]));

        let what = match self.kind {
            Some(kind) => format!("{kind}: {}", counted(self.count(), "link")),
            None => counted(self.count(), "pair"),
        };
        let parts = counted(members.len() - joins, "part");
        let mut lines = vec![format!("{}, {what} in {parts}", counted(members.len(), "site"))];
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
            self.links.iter().map(|link| undirected(link.ends.map(|end| self.map.points[end])));
        let mut edges = Vec::from_iter(edges.filter(|[a, b]| a != b));
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// To seven digits, or to the unit.
    fn total_length(&self) -> String {
        let total = crate::run::sum(parallel::collect(self.count(), |link| {
            self.map.length(self.links[link].ends, &self.links[link].path)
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
        if self.map.graph.projection.is_some() { number + " m" } else { number }
    }
}
