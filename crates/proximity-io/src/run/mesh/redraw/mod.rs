//! Gives the ground other walls before it is refined: fewer for a repair, marked as open, or resampled.

mod chords;
mod islands;
mod open;
mod resample;

pub(super) use open::mark_open;
pub(super) use resample::resample;

use super::ground::Ground;
use super::segments;
use crate::assemble::Site;
use crate::message::{Item, Setting};
use crate::{Error, ErrorKind, Result};
use cdt_core::{HalfEdgeId, Regions};
use proximity_model::Property;
use std::borrow::Cow;
use std::collections::HashMap;

/// An edge that the mesh must have.
#[derive(Clone, Copy)]
struct Wall {
    ends: [Site; 2],
    /// The regions on its left and on its right.
    sides: [Option<usize>; 2],
    marker: f64,
}

/// The walls of the next ground, and the points of this one that stay, whether or not they end a wall.
struct Draft {
    walls: Vec<Wall>,
    is_kept: Vec<bool>,
}

impl Ground<'_> {
    fn wall(&self, half: HalfEdgeId) -> Wall {
        let mesh = self.graph.cdt.mesh();
        Wall {
            ends: mesh.ends(half).map(|end| Site::Kept(mesh.index(end))),
            sides: [half, mesh.twin(half)].map(|it| self.region(it)),
            marker: self.marker(half),
        }
    }

    /// The edges between regions, and the walls within one.
    fn walls(&self) -> impl Iterator<Item = HalfEdgeId> {
        let mesh = self.graph.cdt.mesh();
        mesh.edges().filter(|&edge| {
            self.region(edge) != self.region(mesh.twin(edge))
                || mesh.is_wall(edge) && self.region(edge).is_some()
        })
    }

    /// The ground of a draft. Its regions are carried by the walls between them, which is exact.
    fn redrawn(self, Draft { walls, mut is_kept }: Draft) -> Result<Self> {
        let mut added = Vec::new();
        for &site in walls.iter().flat_map(|wall| &wall.ends) {
            match site {
                Site::Kept(index) => is_kept[index] = true,
                Site::On(..) => added.push(site),
            }
        }
        let place = |site: &Site| self.graph.place_of(*site);
        added.sort_by(|a, b| place(a).partial_cmp(&place(b)).expect("points are finite"));
        added.dedup_by_key(|site| place(site));
        let kept = Vec::from_iter((0..is_kept.len()).filter(|&index| is_kept[index]));
        let number = |site: Site| match site {
            Site::Kept(index) => kept.partition_point(|&it| it < index),
            Site::On(point, _) => kept.len() + added.partition_point(|it| place(it) < point),
        };
        let edges = Vec::from_iter(walls.iter().map(|wall| wall.ends.map(number)));
        let mut borders = vec![Vec::new(); self.inside.table.rows().len()];
        for (wall, &edge) in walls.iter().zip(&edges).filter(|it| it.0.sides[0] != it.0.sides[1]) {
            wall.sides.iter().flatten().for_each(|&region| borders[region].push(edge));
        }
        let has_markers =
            self.graph.input.has(Property::EdgeMarker) || walls.iter().any(|it| it.marker != 0.0);
        let markers = walls.iter().filter(|_| has_markers).map(|wall| wall.marker).collect();
        let sites =
            Vec::from_iter(kept.iter().map(|&it| Site::Kept(it)).chain(added.iter().copied()));
        let graph = self.graph.redrawn(&sites, edges, markers)?;
        let regions = Regions::by_polygons(&graph.cdt, borders).map_err(Error::new)?;
        let kept = match &self.kept {
            Some(before) => kept.iter().filter_map(|&index| before.get(index).copied()).collect(),
            None => kept,
        };
        let inside = self.inside.with_regions(&graph, regions);
        Ok(Self { graph: Cow::Owned(graph), inside, plane: self.plane, kept: Some(kept) })
    }
}

/// Frees the sides of a mesh's faces, but for its outline, its tagged edges and the borders of its materials.
pub(super) fn free_sides(mut ground: Ground<'_>) -> Result<Ground<'_>> {
    let (input, table) = (&ground.graph.input, &ground.inside.table);
    let model = input.sites.model();
    if model.faces().is_empty() {
        let words = "{} takes a mesh, but it has no faces";
        let error = ErrorKind::Choice.error(words, [Item::Setting(Setting::Repair)]);
        return Err(error.in_file(input.sites.name()));
    }
    // Each face has a row of its own. The first with the same values now stands for them all.
    let mut firsts = HashMap::new();
    let key = |row: &[f64]| Vec::from_iter(row.iter().map(|value| value.to_bits()));
    let firsts = Vec::from_iter(
        table.rows().zip(0..).map(|(row, at)| *firsts.entry(key(row)).or_insert(at)),
    );
    let merged = |face| ground.inside.regions.get(face).map(|row| firsts[row]);
    ground.inside.regions = Regions::new(&ground.graph.cdt, merged);

    let is_meant = |source: usize| match input.is_tagged(source) {
        true => input.edge_marker([source]) != Some(0.0),
        false => source < model.edges().len() || !input.files[0].edges.contains(&source),
    };
    let twin = |edge| ground.graph.cdt.mesh().twin(edge);
    let walls = ground.walls().filter(|&edge| {
        ground.region(edge) != ground.region(twin(edge))
            || ground.sources(edge).into_iter().any(is_meant)
    });
    let draft =
        Draft { walls: walls.map(|it| ground.wall(it)).collect(), is_kept: ground.used_points() };
    ground.redrawn(draft)
}
