use super::ground::{BarrierSet, Space};
use super::places::{self, Listed, Places};
use super::reach::Reach;
use crate::assemble::{Linework, Role, compare_targets};
use crate::memory::Cost;
use crate::{Document, GraphOptions, Notice, NoticeKind, PlaneGraph, Result, texts};
use barrier_graphs::{Matrix, Path, Sites};
use proximity_constraints::Kind;
use proximity_formats::write::Value;
use std::sync::OnceLock;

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
    /// With targets, only a page needs them.
    sites: OnceLock<Sites>,
    /// Each site's row.
    pub(crate) rows: Vec<usize>,
    /// Each site's distinct point.
    pub(crate) points: Vec<usize>,
    /// They are numbered after the sites.
    pub(crate) targets: Option<Targets>,
    /// Unless paths are found in the graph's own triangulation.
    pub(crate) places: Option<Places>,
    space: Space,
    pub(super) reach: Reach,
    notices: Vec<Notice>,
}

#[derive(Clone, Debug)]
pub(crate) struct Targets {
    pub(crate) graph: PlaneGraph,
    pub(crate) rows: Vec<usize>,
}

/// The matrix of so many sites takes 17 MB.
const MOST_IN_HELD_MATRIX: usize = 2048;

#[doc(hidden)]
#[derive(Debug)]
pub struct MatrixRows(Option<Matrix>);

impl MatrixRows {
    /// For the map that they are from.
    pub fn get(&self, map: &BarrierMap, site: usize) -> Vec<f64> {
        self.0.as_ref().map_or_else(|| map.distances_from(site), |matrix| matrix.row(site))
    }
}

/// The rows that have coordinates, and the distinct point of each.
fn placed_rows(graph: &PlaneGraph) -> Result<(Vec<usize>, Vec<usize>)> {
    let placed =
        graph.row_points().into_iter().enumerate().filter_map(|(row, point)| Some((row, point?)));
    let (rows, points): (Vec<_>, Vec<_>) = placed.unzip();
    Cost::SITE.ask(points.len()).map(|()| (rows, points))
}

fn row_ids(graph: &PlaneGraph, rows: &[usize]) -> Vec<Value<'static>> {
    let ids = graph.row_ids();
    rows.iter()
        .map(|&row| {
            ids.as_ref().map_or(Value::Count(row), |ids| Value::Text(ids[row].clone().into()))
        })
        .collect()
}

fn as_text(ids: Vec<Value<'_>>) -> Vec<String> {
    let name = |id| match id {
        Value::Text(text) => text.into_owned(),
        Value::Count(number) => number.to_string(),
        _ => unreachable!("an id is text or a number"),
    };
    ids.into_iter().map(name).collect()
}

impl BarrierMap {
    /// Every edge of `barriers` is a barrier. Those of `sites` are not.
    ///
    /// # Errors
    /// Those of [`PlaneGraph::new`]; or if a side is to be [kept to](GraphOptions::stay) and there are no polygons,
    /// or sites are too far on the other.
    pub fn new(sites: Document, barriers: Vec<Document>, options: &GraphOptions) -> Result<Self> {
        Self::on(None, sites, barriers, None, options)
    }

    /// Does the same, for the distances from each site to each of some targets. Pairs have those numbered after the sites.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn with_targets(
        sites: Document,
        barriers: Vec<Document>,
        targets: Document,
        options: &GraphOptions,
    ) -> Result<Self> {
        Self::on(None, sites, barriers, Some(targets), options)
    }

    /// Does either, with the `barriers` perhaps prepared already, under the same options.
    #[doc(hidden)]
    pub fn on(
        prepared: Option<&BarrierSet>,
        sites: Document,
        barriers: Vec<Document>,
        targets: Option<Document>,
        options: &GraphOptions,
    ) -> Result<Self> {
        let is_for_names = targets.is_some()
            || options.stay.is_some()
            || options.clearance != 0.0
            || options.snap.is_some();
        let options = &GraphOptions { is_for_names, ..options.clone() };
        let graph = PlaneGraph::of(sites, barriers, Role::Barriers, options)?;
        let (rows, points) = placed_rows(&graph)?;
        let positions = |graph: &PlaneGraph, points: &[usize]| {
            Vec::from_iter(points.iter().map(|&it| graph.position(it)))
        };
        if !is_for_names && graph.arcs.is_none() {
            let sites =
                Sites::from_cdt(&graph.cdt, &points).map_err(|error| graph.explain_input(error))?;
            let with_polygons = graph.input.others.iter().filter(|it| !it.polygons().is_empty());
            // No job is refused for the sake of a notice.
            let linework = Linework::of(with_polygons, options).unwrap_or_default();
            let space = graph.projection.clone().map_or(Space::Flat, Space::Projected);
            let (sides, notice) = places::sides(&linework, &positions(&graph, &points), &space);
            return Ok(Self {
                reach: Reach::new(sites.groups(), [points.len(), 0], &sides, false),
                notices: Vec::from_iter(notice.map(|it| it.in_file(graph.input.sites.name()))),
                space,
                sites: sites.into(),
                targets: None,
                places: None,
                graph,
                rows,
                points,
            });
        }

        let (mut of_targets, mut listed) = (None, Vec::new());
        if let Some(targets) = targets {
            let own = PlaneGraph::of(targets, Vec::new(), Role::Barriers, options)?;
            compare_targets(&graph, &own)?;
            let (rows, points) = placed_rows(&own)?;
            (listed, of_targets) = (positions(&own, &points), Some(Targets { graph: own, rows }));
        }
        let own = prepared
            .is_none()
            .then(|| BarrierSet::new(&graph.input.others, options))
            .transpose()?;
        let set = prepared.or(own.as_ref()).expect("it is one or the other");
        let target_names =
            || of_targets.iter().flat_map(|it| as_text(row_ids(&it.graph, &it.rows))).collect();
        let places = set.place(
            &Listed {
                file: graph.input.sites.name(),
                positions: &positions(&graph, &points),
                names: &|| as_text(row_ids(&graph, &rows)),
            },
            of_targets
                .as_ref()
                .map(|it| Listed {
                    file: it.graph.input.sites.name(),
                    positions: &listed,
                    names: &target_names,
                })
                .as_ref(),
        )?;
        let of_file = of_targets.iter().flat_map(|it| it.graph.findings());
        let map = Self {
            reach: places.reach(of_targets.is_some()),
            notices: of_file.chain(places.findings()).cloned().collect(),
            space: places.space().clone(),
            sites: OnceLock::new(),
            targets: of_targets,
            places: Some(places),
            graph,
            rows,
            points,
        };
        if map.targets.is_none() {
            map.sites()?;
        }
        Ok(map)
    }

    /// The sites and any targets, ready for searches among themselves.
    pub(crate) fn sites(&self) -> Result<&Sites> {
        if let (None, Some(places)) = (self.sites.get(), &self.places) {
            let sites = places.ground.barriers.sites(&places.points);
            _ = self.sites.set(sites.map_err(|it| self.graph.explain_input(it))?);
        }
        Ok(self.sites.wait())
    }

    /// The sites and the barriers together, with the notices of reading them.
    pub fn graph(&self) -> &PlaneGraph {
        &self.graph
    }

    /// The number of sites, repeats included.
    pub fn site_count(&self) -> usize {
        self.points.len()
    }

    /// The number of targets, repeats included, if there is a file of them.
    pub fn target_count(&self) -> Option<usize> {
        self.targets.as_ref().map(|it| it.rows.len())
    }

    /// Whether the legs of paths are arcs of great circles.
    #[doc(hidden)]
    pub fn is_on_globe(&self) -> bool {
        matches!(self.space, Space::Globe)
    }

    /// The number of sites and targets.
    pub(crate) fn place_count(&self) -> usize {
        self.site_count() + self.target_count().unwrap_or(0)
    }

    /// Where a site or a target is, in the user's coordinates, once it has been moved.
    pub(crate) fn position(&self, site: usize) -> [f64; 2] {
        self.places
            .as_ref()
            .map_or_else(|| self.graph.position(self.points[site]), |it| it.positions()[site])
    }

    pub(crate) fn space(&self) -> &Space {
        &self.space
    }

    /// The number of pairs that no path joins.
    pub fn pathless_count(&self) -> usize {
        self.reach.pathless
    }

    /// The first site that is at the place of this one, if there is such a site. In a graph, only
    /// that one has links.
    pub fn first_at_place_of(&self, site: usize) -> Option<usize> {
        self.sites().ok()?.first_at_place_of(site).ok()
    }

    /// Which sites were moved, may be on the wrong side, or are cut off from the rest, by their names in a matrix.
    /// The graph has its own findings.
    pub fn findings(&self) -> Vec<Notice> {
        self.findings_of(None)
    }

    /// The same, with the names that sites have in a kind of graph.
    pub(super) fn findings_of(&self, kind: Option<Kind>) -> Vec<Notice> {
        self.notices.iter().cloned().chain(self.reach.notice(|| self.names(kind))).collect()
    }

    /// The text of the [`findings`](Self::findings) but for those about the sides that sites are on.
    pub fn notices(&self) -> Vec<String> {
        let mut findings = self.findings();
        findings.retain(|it| !matches!(it.kind(), NoticeKind::Sides | NoticeKind::Shore));
        texts(&findings)
    }

    /// The distance from one site to each, or to each target, which is infinite where there is no path.
    ///
    /// # Panics
    /// If there is no such site.
    pub fn distances_from(&self, site: usize) -> Vec<f64> {
        if let Some(places) = self.places.as_ref().filter(|_| self.targets.is_some()) {
            assert!(site < self.site_count(), "there is no site {site}");
            return places.rows(site..site + 1);
        }
        let paths = self.sites.wait().paths_from(site).into_iter().enumerate();
        paths
            .map(|(to, path)| path.map_or(f64::INFINITY, |path| self.length([site, to], &path)))
            .collect()
    }

    /// What gives each site's [distances](Self::distances_from). Where the sites are few, the whole matrix is found now.
    #[doc(hidden)]
    pub fn matrix_rows(&self) -> MatrixRows {
        let is_held = self.targets.is_none() && self.site_count() <= MOST_IN_HELD_MATRIX;
        MatrixRows(is_held.then(|| self.among().matrix(|ends, path| self.length(ends, path))))
    }

    /// The length of a path between two sites, as it is reported.
    pub(crate) fn length(&self, ends: [usize; 2], path: &Path) -> f64 {
        self.space.length(path, || self.corners(ends, path))
    }

    /// Where a path between two sites starts, turns and ends, in the user's coordinates.
    pub(crate) fn corners(&self, ends: [usize; 2], path: &Path) -> Vec<[f64; 2]> {
        match &self.places {
            Some(places) => places.corners(ends, path),
            None => {
                self.indices(ends, path).into_iter().map(|it| self.graph.position(it)).collect()
            }
        }
    }

    /// The points of the graph that a path between two sites starts, turns and ends at.
    pub(crate) fn indices(&self, [from, to]: [usize; 2], path: &Path) -> Vec<usize> {
        [self.points[from]].into_iter().chain(path.turns()).chain([self.points[to]]).collect()
    }

    /// What each site and target goes by: in a graph of some kind its place, and in distances its row.
    pub(crate) fn ids(&self, kind: Option<Kind>) -> Vec<Value<'static>> {
        if kind.is_none() {
            let of_targets = self.targets.iter().flat_map(|it| row_ids(&it.graph, &it.rows));
            return row_ids(&self.graph, &self.rows).into_iter().chain(of_targets).collect();
        }
        let labels = self.graph.labels();
        let id = |&point: &usize| {
            labels.as_ref().map_or(Value::Count(self.graph.number(point)), |ids| {
                Value::Text(ids[point].clone().into())
            })
        };
        self.points.iter().map(id).collect()
    }

    /// What each goes by, as text.
    pub(crate) fn names(&self, kind: Option<Kind>) -> Vec<String> {
        as_text(self.ids(kind))
    }
}
