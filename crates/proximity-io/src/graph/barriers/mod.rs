//! The jobs of sites among barriers: a graph of the sites alone, and their distances.

pub(super) mod linework;
mod links;
mod reach;

pub use links::Links;

use super::{GraphOptions, PlaneGraph, Role};
use crate::{Document, Error, Result};
use barrier_graphs::{Beta, Link, Path, Selection, Sites, TooManyLinks};
use proximity_constraints::cdt_core::Location;
use proximity_constraints::{self as graphs, Kind};
use proximity_formats::write::{Value, write_matrix};
use reach::Reach;
use std::io::Write;

/// Sites, and the barriers that paths between them must go round. A *site* is a row that has
/// coordinates, or a vertex of a file that has no rows.
///
/// ```
/// use proximity_io::proximity_constraints::Kind;
/// use proximity_io::{BarrierMap, Document, Format, GraphOptions, ReadOptions};
///
/// let read = |text: &str, name| Document::from_bytes(text.as_bytes(), name, &ReadOptions::default());
/// let sites = read("id,x,y\nwest,0,0\neast,8,0\n", "sites.csv")?;
/// let fence = read("LINESTRING (4 -9, 4 3)", "fence.wkt")?;
/// let map = BarrierMap::new(sites, vec![fence], &GraphOptions::default())?;
/// let mut csv = Vec::new();
/// map.links(Kind::Gabriel)?.write(Format::Csv, &mut csv)?;
/// assert_eq!(csv, b"source,target,length,straight_length\nwest,east,10,8\n");
/// # Ok::<(), proximity_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BarrierMap {
    pub(crate) graph: PlaneGraph,
    pub(crate) sites: Sites,
    /// Each site's row.
    pub(crate) rows: Vec<usize>,
    /// Each site's distinct point.
    pub(crate) points: Vec<usize>,
    reach: Reach,
}

impl BarrierMap {
    /// Every edge of `barriers` is a barrier. Those of `sites` are not.
    ///
    /// # Errors
    /// Those of [`PlaneGraph::new`].
    pub fn new(sites: Document, barriers: Vec<Document>, options: &GraphOptions) -> Result<Self> {
        let graph = PlaneGraph::of(sites, barriers, Role::Barriers, options)?;
        let placed = graph
            .row_points()
            .into_iter()
            .enumerate()
            .filter_map(|(row, point)| Some((row, point?)));
        let (rows, points): (Vec<_>, Vec<_>) = placed.unzip();
        let sites =
            Sites::from_cdt(&graph.cdt, &points).map_err(|error| graph.explain_input(error))?;
        Ok(Self { reach: Reach::of(&sites), graph, sites, rows, points })
    }

    /// The sites and the barriers together, with the notices of reading them.
    pub fn graph(&self) -> &PlaneGraph {
        &self.graph
    }

    /// The number of sites, repeats included.
    pub fn site_count(&self) -> usize {
        self.points.len()
    }

    /// The number of pairs of sites that no path joins.
    pub fn pathless_count(&self) -> usize {
        self.reach.pathless
    }

    /// Which sites are cut off from the rest, in words for the user, and as a matrix names them.
    pub fn notices(&self) -> Vec<String> {
        Vec::from_iter(self.reach.notice(|| self.names(None)))
    }

    /// The graph of a kind. Sites at one place are one site.
    ///
    /// # Errors
    /// For [`Kind::Delaunay`], a β that is not from 1 to 2, or too many links.
    pub fn links(&self, kind: Kind) -> Result<Links<'_>> {
        let links = match kind {
            Kind::Gabriel => Ok(self.sites.skeleton(Beta::GABRIEL)),
            Kind::Beta(beta) => Ok(self.sites.skeleton(Beta::new(beta).map_err(Error::new)?)),
            Kind::Rng => Ok(self.sites.skeleton(Beta::RNG)),
            Kind::Mst => Ok(self.sites.spanning_forest()),
            Kind::Visibility => self.sites.visibility(self.graph.options.max_edges),
            _ => {
                let others = "gabriel, beta:B, rng, mst and visibility are";
                return Err(Error::new(format_args!(
                    "{kind} is not defined among barriers; {others}"
                )));
            }
        };
        self.answer(Some(kind), links)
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
        let mut selection = Selection::default().limit(self.graph.options.max_edges);
        selection = selection
            .within(within.unwrap_or(f64::INFINITY))
            .nearest(nearest.unwrap_or(usize::MAX));
        let metres = |path: &Path| self.length(path);
        if let Some(globe) = &self.graph.globe {
            selection = selection.measured_by(&metres, globe.greatest_scale());
        }
        self.answer(None, self.sites.pairs(&selection))
    }

    /// The distance from one site to each, which is infinite where there is no path.
    ///
    /// # Panics
    /// If there is no such site.
    pub fn distances_from(&self, site: usize) -> Vec<f64> {
        let paths = self.sites.paths_from(site).into_iter();
        paths.map(|path| path.map_or(f64::INFINITY, |path| self.length(&path))).collect()
    }

    /// Writes all distances as a square table of CSV, with the sites' names along two sides and `inf`
    /// where there is no path. Only a few rows are in memory at a time. Returns notices.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_matrix(&self, output: impl Write) -> Result<Vec<String>> {
        write_matrix("site", &self.names(None), |site| self.distances_from(site), output)?;
        Ok(Vec::from_iter(self.graph.row_id_notice()))
    }

    fn answer(
        &self,
        kind: Option<Kind>,
        links: std::result::Result<Vec<Link>, TooManyLinks>,
    ) -> Result<Links<'_>> {
        let links = links
            .map_err(|it| self.graph.explain(graphs::Error::TooManyEdges { limit: it.limit }))?;
        self.graph.check_size(links.len())?;
        Ok(Links { map: self, kind, links })
    }

    /// The points of the graph that a path starts, turns and ends at.
    pub(crate) fn indices(&self, path: &Path) -> Vec<usize> {
        let cdt = &self.graph.cdt;
        let index = |&point| match cdt.locate(point) {
            Ok(Location::Vertex(vertex)) => cdt.mesh().index(vertex),
            _ => unreachable!("a path turns only at vertices"),
        };
        path.points().iter().map(index).collect()
    }

    /// As it is reported.
    pub(crate) fn length(&self, path: &Path) -> f64 {
        if self.graph.globe.is_none() {
            return path.length().get();
        }
        let mut indices = self.indices(path);
        if path.points().last() < path.points().first() {
            indices.reverse();
        }
        indices.windows(2).map(|leg| self.graph.length([leg[0], leg[1]])).sum()
    }

    /// What each site goes by: in a graph of some kind its place, and in distances its row.
    pub(crate) fn ids(&self, kind: Option<Kind>) -> Vec<Value<'static>> {
        let ids = if kind.is_some() { self.graph.labels() } else { self.graph.row_ids() };
        let id = |(&point, &row): (&usize, &usize)| {
            let (key, number) =
                if kind.is_some() { (point, self.graph.number(point)) } else { (row, row) };
            ids.as_ref().map_or(Value::Count(number), |ids| Value::Text(ids[key].clone().into()))
        };
        self.points.iter().zip(&self.rows).map(id).collect()
    }

    /// The same, as text.
    pub(crate) fn names(&self, kind: Option<Kind>) -> Vec<String> {
        let name = |id| match id {
            Value::Text(text) => text.into_owned(),
            Value::Count(number) => number.to_string(),
            _ => unreachable!("an id is text or a number"),
        };
        self.ids(kind).into_iter().map(name).collect()
    }
}
