//! A grid in degrees that is not projected, and that the flat map cannot hold. Its edges are arcs on the
//! globe. They stay out of the triangulation, which would split them the long way round.

use super::PlaneGraph;
use super::input::{Input, Role};
use super::options::Plane;
use crate::{Document, Error, ErrorKind, Result};
use proximity_formats::message::{Item, Setting};
use proximity_globe::Projection;
use proximity_model::undirected;

/// The distinct ends of each of the input's edges that has a length, and its number. Sorted.
#[derive(Clone, Debug)]
pub(crate) struct Arcs(Vec<([usize; 2], usize)>);

impl Arcs {
    pub(super) fn of(graph: &PlaneGraph) -> Self {
        let ends = graph.edges().iter().map(|edge| undirected(edge.map(|end| graph.distinct(end))));
        let mut arcs = Vec::from_iter(ends.zip(0..).filter(|([a, b], _)| a != b));
        arcs.sort_unstable();
        Self(arcs)
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn distinct(&self) -> Vec<[usize; 2]> {
        self.0.chunk_by(|a, b| a.0 == b.0).map(|alike| alike[0].0).collect()
    }

    pub(super) fn sources(&self, ends: [usize; 2]) -> Vec<usize> {
        let onward = &self.0[self.0.partition_point(|arc| arc.0 < undirected(ends))..];
        onward.iter().take_while(|arc| arc.0 == undirected(ends)).map(|arc| arc.1).collect()
    }
}

impl Input {
    /// Whether the edges are arcs. Those cannot meet another file's edges.
    pub(super) fn has_arcs(&self, role: Role) -> Result<bool> {
        if self.options.is_projected || self.options.plane != Plane::Xy {
            return Ok(false);
        } else if role == Role::Walls && self.others.is_empty() {
            return Ok(self.sites.crosses_seam()
                || self.options.is_for_conversion
                    && self.options.snap.is_none()
                    && self.sites.is_on_globe());
        }
        let with_edges = self.files().filter(|it| !it.1.edges.is_empty());
        with_edges
            .map(|it| it.0)
            .find(|it| it.crosses_seam())
            .map_or(Ok(false), |it| Err(refusal(it)))
    }
}

impl PlaneGraph {
    /// Every job but a conversion needs the edges to be walls of the triangulation.
    pub(crate) fn refuse_arcs(&self) -> Result<()> {
        self.arcs.as_ref().map_or(Ok(()), |_| Err(refusal(&self.input.sites)))
    }
}

fn refusal(grid: &Document) -> Error {
    let words = "the grid seems to be in degrees, with elements across 180° or across a pole, where the flat map is cut";
    let error = ErrorKind::CoordinateSystems.error(words, []);
    let advice = match Projection::about(grid.model().points()) {
        Ok(_) => "; {} works on the globe",
        Err(_) => "; it can only be converted, since no hemisphere holds it, as {} needs",
    };
    error.and(advice, [Item::Setting(Setting::Project)]).in_file(grid.name())
}
