//! The walls as pieces of the features that they came from.

use crate::{ErrorKind, PlaneGraph, Result};
use elimination_forest::{Critical, CriticalBetas};
use proximity_constraints::{Kind, Reason, reasons};
use proximity_formats::message::Item;
use proximity_globe::flat_map;
use proximity_model::undirected;
use std::collections::{BTreeSet, HashSet};

/// One straight piece of a line or a polygon, in the input's coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// The position of the piece's feature among all those of the file.
    pub feature: usize,
    /// The piece's ends, in the direction of the feature.
    pub ends: [[f64; 2]; 2],
    /// Why the piece is essential: its witness, or the two ends of a shorter edge. Empty if it is not.
    pub reason: Vec<[f64; 2]>,
    /// The values of β at which it is essential to the β-skeleton.
    pub critical: Critical,
}

impl PlaneGraph {
    /// Cuts the lines and polygons of the first file at every vertex and crossing, and says which
    /// pieces are essential for a kind of graph. They come feature by feature, in order along each.
    /// A piece that features share comes once for each of them.
    ///
    /// ```
    /// use proximity_io::proximity_constraints::Kind;
    /// use proximity_io::{Document, GraphOptions, PlaneGraph, ReadOptions};
    ///
    /// let text = b"LINESTRING (4 0, 0 0) LINESTRING (2 1, 2 9)";
    /// let roads = Document::from_bytes(text, "roads.wkt", &ReadOptions::default())?;
    /// let pieces = PlaneGraph::new(roads, None, &GraphOptions::default())?.pieces(Kind::Gabriel)?;
    /// assert_eq!((pieces[0].ends, &pieces[0].reason[..]), ([[4.0, 0.0], [0.0, 0.0]], &[[2.0, 1.0]][..]));
    /// assert!(pieces[1].feature == 1 && pieces[1].reason.is_empty());
    /// # Ok::<(), proximity_io::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`reasons`], or if features overlap so much that their pieces pass the limit.
    pub fn pieces(&self, kind: Kind) -> Result<Vec<Piece>> {
        let graph = &*self.with_every_source(false)?;
        if !graph.overlaps.is_empty() {
            let cause = "the features overlap in over 4 million pieces, which is the limit";
            return Err(ErrorKind::Limit.error(cause, []).in_file(self.input.sites.name()));
        }
        let (cdt, mesh) = (&graph.cdt, graph.cdt.mesh());
        let reasons = reasons(cdt, kind).map_err(|error| match error {
            // Pieces have no vertex numbers to go by.
            proximity_constraints::Error::Cycle(cycle) => {
                let words = "the piece from {} to {} is on a cycle, but mst needs a forest; rng takes any lines";
                ErrorKind::Cycle.error(words, cycle.edge.map(|end| Item::Place(graph.position(end)))).in_file(self.input.sites.name())
            }
            other => graph.explain(other),
        })?;
        let critical = CriticalBetas::new(cdt);
        let piece = |feature: usize, edge: usize, ends: [usize; 2]| {
            let found = reasons.binary_search_by_key(&undirected(ends), |entry| entry.0);
            let reason = match found.map(|position| reasons[position].1) {
                Ok(Reason::Witness(point)) => vec![graph.position(point)],
                Ok(Reason::Replacement(shorter)) => shorter.map(|end| graph.position(end)).into(),
                _ => Vec::new(),
            };
            let wall = cdt.vertex(ends[0]).zip(cdt.vertex(ends[1]));
            let wall = wall.and_then(|(a, b)| mesh.find_edge(a, b)).expect("a piece is a wall");
            let (ends, critical) =
                (ends.map(|end| graph.position_on(edge, end)), critical.get(wall));
            Piece { feature, ends, reason, critical }
        };
        let (routes, mut pieces) = (graph.routes(), Vec::new());
        for feature in graph.input.sites.features() {
            let mut seen = HashSet::new();
            for edge in feature.edges.iter().cloned().flatten() {
                let walls = routes[edge].iter().filter(|&&wall| seen.insert(undirected(wall)));
                pieces.extend(walls.map(|&wall| piece(feature.position, edge, wall)));
            }
        }
        Ok(pieces)
    }

    /// Where a vertex is, as one of the input's edges would write it. On the globe, a place at 180° or
    /// at a pole has several positions, and another's would send a piece across the whole map.
    fn position_on(&self, edge: usize, vertex: usize) -> [f64; 2] {
        let ends = self.edges()[edge];
        if let Some(own) = ends.into_iter().find(|&end| self.distinct(end) == vertex) {
            return self.position(own);
        }
        match self.projection {
            Some(_) => flat_map::beside(ends.map(|end| self.position(end)), self.position(vertex)),
            None => self.position(vertex),
        }
    }

    /// The walls that each of the input's edges covers, in its direction, from its start on.
    fn routes(&self) -> Vec<Vec<[usize; 2]>> {
        let edges = self.edges();
        let mut routes = vec![Vec::new(); edges.len()];
        for wall in self.walls() {
            self.sources(wall).into_iter().for_each(|source| routes[source].push(wall));
        }
        for (route, &[start, _]) in routes.iter_mut().zip(edges) {
            let mut left = BTreeSet::from_iter(route.drain(..).flat_map(|[a, b]| [[a, b], [b, a]]));
            let mut at = self.distinct(start);
            // Rounding could lead an edge through one vertex twice, and then the chain has a branch.
            while let Some(&[a, b]) = left.range([at, 0]..[at + 1, 0]).next().or(left.first()) {
                left.remove(&[a, b]);
                left.remove(&[b, a]);
                route.push([a, b]);
                at = b;
            }
        }
        routes
    }
}
