use super::BarrierMap;
use crate::{Format, Result, write};
use barrier_graphs::Link;
use proximity_constraints::Kind;
use proximity_constraints::cdt_core::{UnionFind, parallel};
use proximity_formats::message::counted;
use proximity_model::undirected;
use std::io::Write;

/// Pairs of the sites of a [`BarrierMap`], each with its path.
#[derive(Clone, Debug)]
pub struct Links<'a> {
    pub(crate) map: &'a BarrierMap,
    /// None for distances.
    pub(crate) kind: Option<Kind>,
    pub(crate) links: Vec<Link>,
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
            map.length(path),
            map.indices(path).into_iter().map(|it| map.graph.position(it)).collect(),
        ))
    }

    /// Which sites are cut off from the rest, in words for the user, and by their names here.
    pub fn notices(&self) -> Vec<String> {
        Vec::from_iter(self.map.reach.notice(|| self.map.names(self.kind)))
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

    /// Writes them, and returns notices of anything that the format could not hold.
    ///
    /// # Errors
    /// If writing fails, or the format cannot be written.
    pub fn write(&self, format: Format, mut output: impl Write) -> Result<Vec<String>> {
        write::barriers::write(self, format, &mut output)
    }

    /// The sites that may have links: in a graph, only the first at each place.
    pub(crate) fn members(&self) -> Vec<usize> {
        let mut is_seen = vec![false; self.map.graph.cdt.index_count()];
        let is_first = |&site: &usize| {
            !std::mem::replace(&mut is_seen[self.map.points[site]], self.kind.is_some())
        };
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
        let total = crate::sum(parallel::collect(self.count(), |link| {
            self.map.length(&self.links[link].path)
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
        if self.map.graph.globe.is_some() { number + " m" } else { number }
    }
}
