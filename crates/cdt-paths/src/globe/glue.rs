//! Triangulates the six faces, and joins them along their borders.

use super::Globe;
use super::coast::{Coast, Role};
use super::cube::{self, Face};
use crate::cut_mesh::{CutMesh, OpenTriangle};
use crate::edge::Edge;
use crate::layout::Stay;
use cdt_core::{Cdt, Crossings, Error, Options, parallel};
use proximity_globe::direction::{Direction, RADIUS};
use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::Arc;

/// The triangulation of one face.
#[derive(Debug, Default)]
pub(super) struct Sheet {
    pub(super) cdt: Cdt,
    /// For each of its points, the number in the coast. Free points and crossings come after those.
    pub(super) numbers: Vec<u32>,
    /// The slots that the faces before it take, for triangles and for vertices.
    pub(super) first_face: usize,
    first_vertex: usize,
}

/// The walls of a sheet, by its own points.
type Pieces = Vec<([usize; 2], Role)>;

impl Sheet {
    fn new(
        face: Face,
        coast: &Coast,
        is_used: &[bool],
        free: &[Direction],
    ) -> Result<(Self, Pieces), Error> {
        let mut own = vec![u32::MAX; coast.points.len()];
        let (mut points, mut numbers) = (Vec::new(), Vec::new());
        for (number, &point) in
            coast.points.iter().enumerate().filter(|it| is_used[it.0] && face.holds(*it.1))
        {
            own[number] = points.len() as u32;
            points.push(face.flatten(point));
            numbers.push(number as u32);
        }
        let others = free.iter().copied().chain(cube::corners()).filter(|&it| face.holds(it));
        points.extend(others.map(|it| face.flatten(it)));
        // A piece along a border goes to the first of its faces, since rounding could lead it two ways.
        let holds =
            |other: Face, ends: [usize; 2]| ends.iter().all(|&end| other.holds(coast.points[end]));
        let in_face = coast.pieces.iter().filter(|piece| {
            piece.0.iter().all(|&end| own[end] != u32::MAX)
                && !Face::all().take(face.0).any(|it| holds(it, piece.0))
        });
        let pieces = in_face.map(|&(ends, role)| (ends.map(|end| own[end] as usize), role));
        let pieces = Vec::from_iter(pieces.filter(|&([a, b], _)| points[a] != points[b]));
        let walls = Vec::from_iter(pieces.iter().map(|piece| piece.0));
        let cdt =
            Cdt::with_options(&points, &walls, &Options::default().crossings(Crossings::Split))?;
        Ok((Self { cdt, numbers, ..Self::default() }, pieces))
    }

    pub(super) fn edge(&self, half: cdt_core::HalfEdgeId) -> Edge {
        Edge(Edge::from(half).0 + 4 * self.first_face as u32)
    }
}

/// A point's bits, by which it is found again on a border.
fn key(point: Direction) -> [u64; 3] {
    point.on_cube().map(f64::to_bits)
}

/// Triangulates each face. A crossing may round onto a border, and then the face beyond needs it too.
fn sheets(coast: &Coast, mut free: Vec<Direction>) -> Result<Vec<(Sheet, Pieces)>, Error> {
    let mut is_used = vec![false; coast.points.len()];
    coast.pieces.iter().flat_map(|piece| piece.0).for_each(|end| is_used[end] = true);
    loop {
        let sheets =
            parallel::map_ranges(6, 1, |one| Sheet::new(Face(one.start), coast, &is_used, &free));
        let sheets = sheets.into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut on_borders = BTreeMap::new();
        for (face, (Sheet { cdt, .. }, _)) in Face::all().zip(&sheets) {
            for point in cdt.mesh().hull().map(|side| face.lift(cdt.mesh().segment(side)[0])) {
                on_borders.entry(key(point)).or_insert((point, 0)).1 += 1;
            }
        }
        let count = free.len();
        free.extend(
            on_borders.into_values().filter(|it| it.1 < Face::of(it.0).count()).map(|it| it.0),
        );
        if free.len() == count {
            return Ok(sheets);
        }
    }
}

/// What runs along the side of a triangle.
#[derive(Clone, Copy, Default)]
struct Along {
    /// How many more polygons, and how many more bands, are on its left than on its right.
    rise: [i32; 2],
    has_line: bool,
    has_side: bool,
}

impl Globe {
    pub(super) fn glue(coast: Arc<Coast>, free: Vec<Direction>) -> Result<CutMesh<Self>, Error> {
        let (mut sheets, pieces): (Vec<_>, Vec<_>) = sheets(&coast, free)?.into_iter().unzip();
        let mut slots = [0, 0];
        for sheet in &mut sheets {
            [sheet.first_face, sheet.first_vertex] = slots;
            slots = [
                slots[0] + sheet.cdt.mesh().face_slots(),
                slots[1] + sheet.cdt.mesh().vertex_slots(),
            ];
        }
        let mut globe = Self { coast, sheets, twins: vec![Edge::default(); 4 * slots[0]] };
        let vertices = globe.join(slots[1]);
        let along = globe.along(&pieces)?;
        let (rules, stay) = (&globe.coast.rules, globe.coast.rules.stay);
        let [polygons, bands] = [0, 1].map(|kind| globe.windings(&along, &vertices, kind));
        let is_open =
            Vec::from_iter(polygons.into_iter().zip(bands).map(|it| rules.is_open(it.into())));
        let twin = |side: Edge| {
            let (twin, Along { rise, has_line, has_side }) =
                (globe.twins[side.0 as usize], along[side.0 as usize]);
            // Polygons that are stayed in make one, and where a cut has land on one side only it is a coast.
            let blocks = has_line || stay != Some(Stay::Inside) && (has_side || rise[0] != 0);
            (!blocks && is_open[twin.face()]).then_some(twin)
        };
        let open = globe.sheets.iter().flat_map(|sheet| {
            let mesh = sheet.cdt.mesh();
            let (vertices, is_open, twin) = (&vertices, &is_open, &twin);
            let faces = mesh.faces().filter(move |it| is_open[sheet.first_face + it.slot()]);
            faces.map(move |face| OpenTriangle {
                slot: sheet.first_face + face.slot(),
                corners: mesh.corners(face).map(|it| vertices[sheet.first_vertex + it.slot()]),
                twins: face.half_edges().map(|half| twin(sheet.edge(half))),
                is_outside: false,
            })
        });
        let (mut cut, _) = CutMesh::cut(open, slots);
        (cut.chart, cut.extent) = (globe, RADIUS);
        Ok(cut)
    }

    /// Finds the twins. For each slot of a vertex it returns the first that is at its place, and that place.
    fn join(&mut self, vertex_slots: usize) -> Vec<(usize, Direction)> {
        let (mut vertices, mut firsts) = (vec![Default::default(); vertex_slots], BTreeMap::new());
        let mut borders = BTreeMap::new();
        for (face, sheet) in Face::all().zip(&self.sheets) {
            let mesh = sheet.cdt.mesh();
            for vertex in mesh.vertices() {
                let (slot, point) =
                    (sheet.first_vertex + vertex.slot(), face.lift(mesh.point(vertex)));
                let is_shared = cube::is_on_border(point);
                vertices[slot] = (
                    if is_shared { *firsts.entry(key(point)).or_insert(slot) } else { slot },
                    point,
                );
            }
            for half in mesh.faces().flat_map(|it| it.half_edges()) {
                let side = sheet.edge(half);
                if mesh.face(mesh.twin(half)).is_some() {
                    self.twins[side.0 as usize] = sheet.edge(mesh.twin(half));
                    continue;
                }
                let [from, to] =
                    mesh.ends(half).map(|end| vertices[sheet.first_vertex + end.slot()].0);
                match borders.remove(&[to, from]) {
                    Some(twin @ Edge(slot)) => {
                        (self.twins[side.0 as usize], self.twins[slot as usize]) = (twin, side)
                    }
                    None => _ = borders.insert([from, to], side),
                }
            }
        }
        assert!(borders.is_empty(), "two faces have the same points on their border");
        vertices
    }

    /// By edge.
    fn along(&self, pieces: &[Pieces]) -> Result<Vec<Along>, Error> {
        let mut along = vec![Along::default(); self.twins.len()];
        for (sheet, pieces) in self.sheets.iter().zip(pieces) {
            let parts = parallel::map_ranges(pieces.len(), 4096, |some| {
                self.walls_of(sheet, &pieces[some])
            });
            for part in parts {
                for (left, role) in part? {
                    for (side, rise) in [(left, 1), (self.twins[left.0 as usize], -1)] {
                        let own = &mut along[side.0 as usize];
                        own.rise[usize::from(role == Role::Band)] +=
                            if role == Role::Line { 0 } else { rise };
                        own.has_line |= role == Role::Line;
                        own.has_side |= role == Role::Side;
                    }
                }
            }
        }
        Ok(along)
    }

    /// The edges along some pieces of a sheet, each as the triangle on its left has it.
    fn walls_of(
        &self,
        sheet: &Sheet,
        pieces: &[([usize; 2], Role)],
    ) -> Result<Vec<(Edge, Role)>, Error> {
        let (cdt, mesh, mut walls) =
            (&sheet.cdt, sheet.cdt.mesh(), Vec::with_capacity(pieces.len()));
        for &(ends, role) in pieces {
            for step in cdt.points_along(ends)?.windows(2) {
                let [from, to] =
                    [step[0], step[1]].map(|end| cdt.vertex(end).expect("it is on a wall"));
                let half = mesh.find_edge(from, to).expect("a wall is an edge");
                let beyond = || self.twins[sheet.edge(mesh.twin(half)).0 as usize];
                walls.push((mesh.face(half).map_or_else(beyond, |_| sheet.edge(half)), role));
            }
        }
        Ok(walls)
    }

    /// By triangle, how many polygons it is in; or for kind 1, how many bands.
    ///
    /// A sphere has no outside to count from. So it counts from anywhere, and then adds the number that
    /// makes the total area that of the flat map. One more would add the whole sphere.
    fn windings(&self, along: &[Along], vertices: &[(usize, Direction)], kind: usize) -> Vec<i32> {
        if [self.coast.rules.stay.is_none(), self.coast.areas[1] == 0.0][kind] {
            return vec![0; along.len() / 4];
        }
        let first = self.sheets[0].cdt.mesh().faces().next().expect("a face has corners").slot();
        let (mut windings, mut pending) = (vec![None; along.len() / 4], vec![(first, 0)]);
        windings[first] = Some(0);
        while let Some((face, winding)) = pending.pop() {
            for side in Edge::sides(face) {
                let next = self.twins[side.0 as usize].face();
                if windings[next].is_none() {
                    let beyond = winding - along[side.0 as usize].rise[kind];
                    windings[next] = Some(beyond);
                    pending.push((next, beyond));
                }
            }
        }
        let mut area = 0.0;
        for sheet in &self.sheets {
            let mesh = sheet.cdt.mesh();
            for face in mesh.faces() {
                if let Some(winding) =
                    windings[sheet.first_face + face.slot()].filter(|&it| it != 0)
                {
                    let corners =
                        mesh.corners(face).map(|it| vertices[sheet.first_vertex + it.slot()].1);
                    area += f64::from(winding) * Direction::area(corners);
                }
            }
        }
        let more = ((self.coast.areas[kind] - area) / (4.0 * PI)).round() as i32;
        windings.into_iter().map(|it| it.unwrap_or(0) + more).collect()
    }
}
