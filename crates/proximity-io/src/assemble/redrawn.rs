//! A plane graph with other walls and vertices than the input's, which has the input's values.

use super::input::{Input, Role};
use super::{GraphOptions, PlaneGraph, Values};
use crate::{Document, Error, Result};
use cdt_core::{Cdt, Crossings, Options, Point};
use cdt_refine::Origin;
use proximity_model::{Model, Property, Table};
use std::sync::Arc;

/// A vertex of such a graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Site {
    /// One of the first graph's points.
    Kept(usize),
    /// A point of the plane, on the wall between two of those.
    On(Point, [usize; 2]),
}

impl PlaneGraph {
    pub(crate) fn place_of(&self, site: Site) -> Point {
        match site {
            Site::Kept(index) => self.point(index).into(),
            Site::On(point, _) => point,
        }
    }

    /// The graph of some `sites` and `edges`, in the same plane. There are `markers` for all edges or for none.
    pub(crate) fn redrawn(
        &self,
        sites: &[Site],
        edges: Vec<[usize; 2]>,
        markers: Vec<f64>,
    ) -> Result<Self> {
        let source = |row: usize| match sites[row] {
            Site::Kept(index) => (index, self.point(index).into(), Origin::Input),
            Site::On(point, ends) => (usize::MAX, point, Origin::Edge(ends)),
        };
        let values = Values::at(self, sites.len(), source)?;
        let positions = (0..sites.len()).map(source).map(|it| self.position_of(it.0, it.1));
        let mut model = Model::new(positions.collect());
        let points = Vec::from_iter(sites.iter().map(|&site| self.place_of(site)));
        let split = Options::default().crossings(Crossings::Split);
        let cdt = Cdt::with_options(&points, &edges, &split).map_err(Error::new)?;
        model.set_edges(edges)?;
        if !markers.is_empty() {
            model.set_table(Property::EdgeMarker, Table::column(markers))?;
        }
        model.set_table(Property::Height, Table::column(values.heights))?;
        model.set_table(Property::VertexAttributes, values.attributes)?;
        if self.input.has(Property::VertexMarker) {
            let marker = |index| self.vertex_marker(&self.cdt, index);
            let marker = |site: &Site| match *site {
                Site::Kept(index) => marker(index),
                Site::On(_, [a, b]) => Some(marker(a)).filter(|&it| it == marker(b)).unwrap_or(0.0),
            };
            model.set_table(
                Property::VertexMarker,
                Table::column(sites.iter().map(marker).collect()),
            )?;
        }
        let mut document = Document::from_model(model, self.input.sites.name());
        document.set_tag_names(self.input.sites.tag_names());
        let options = GraphOptions::default().project(self.projection.is_some());
        let mut input = Input::new(document, Vec::new(), Role::Walls, &options)?;
        input.elevations = values.elevations;
        Ok(Self { cdt, projection: self.projection.clone(), ..Self::unbuilt(Arc::new(input)) })
    }

    /// Names a marker for open boundaries in this graph, and returns it.
    pub(crate) fn add_open_marker(&mut self, greatest: f64) -> f64 {
        Arc::make_mut(&mut self.input).sites.add_open_marker(greatest)
    }
}
