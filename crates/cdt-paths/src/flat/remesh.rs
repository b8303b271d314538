//! Triangulates the walls of a cut mesh again, with other free points.

use super::{Ground, Plane};
use crate::cut_mesh::CutMesh;
use crate::layout::Stay;
use cdt_core::{Cdt, Error, Point, Regions};

impl CutMesh<Plane> {
    /// The same walls, with some `free` points in place of the others.
    pub(crate) fn with_points(&self, free: &[Point]) -> Result<Self, Error> {
        let mesh = self.chart.cdt.mesh();
        let (mut points, mut numbers, mut walls) = (Vec::new(), Vec::new(), Vec::new());
        let (mut positions, mut marked_sides) = (vec![u32::MAX; mesh.vertex_slots()], Vec::new());
        for face in mesh.faces().filter(|face| self.is_open(face.slot())) {
            for half in face.half_edges().into_iter().filter(|&it| self.twin(it.into()).is_none()) {
                // The frame is no wall.
                let Some(beyond) = mesh.face(mesh.twin(half)) else { continue };
                let ends = mesh.ends(half).map(|vertex| {
                    if positions[vertex.slot()] == u32::MAX {
                        positions[vertex.slot()] = points.len() as u32;
                        points.push(mesh.point(vertex));
                        numbers.push(self.chart.number(vertex));
                    }
                    positions[vertex.slot()] as usize
                });
                walls.extend((ends[0] < ends[1] || !self.is_open(beyond.slot())).then_some(ends));
                match self.chart.stay {
                    Some(Stay::Inside) => marked_sides.push(ends),
                    Some(Stay::Outside) if !self.is_open(beyond.slot()) => {
                        marked_sides.push([ends[1], ends[0]])
                    }
                    _ => {}
                }
            }
        }
        points.extend(free);
        let cdt = Cdt::new(&points, &walls)?;
        let regions = left_of(&cdt, &marked_sides);
        let ground = match self.chart.stay {
            None => Ground::All,
            Some(Stay::Inside) => Ground::Union(&regions, usize::MAX),
            Some(Stay::Outside) => Ground::Outside(&regions),
        };
        let mut cut = Self::new(cdt, ground)?;
        (cut.chart.numbers, cut.extent, cut.chart.near_walls) =
            (numbers, self.extent, self.chart.near_walls);
        Ok(cut)
    }
}

/// All that is on the left of some walls, as far as the next.
fn left_of(cdt: &Cdt, walls: &[[usize; 2]]) -> Regions {
    let (mesh, mut regions) = (cdt.mesh(), Regions::default());
    let half = |&ends: &[usize; 2]| {
        // A free point may have split the wall.
        let along = cdt.points_along(ends).ok()?;
        mesh.find_edge(cdt.vertex(along[0])?, cdt.vertex(along[1])?)
    };
    let mut pending = Vec::from_iter(walls.iter().filter_map(half));
    while let Some(entry) = pending.pop() {
        if let Some(face) = mesh.face(entry).filter(|&face| regions.get(face).is_none()) {
            regions.set(face, Some(0));
            let exits = face.half_edges().into_iter().filter(|&it| !mesh.is_wall(it));
            pending.extend(exits.map(|exit| mesh.twin(exit)));
        }
    }
    regions
}
