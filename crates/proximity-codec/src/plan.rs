//! The encoder's sorting of a model into what fits a plane graph and what goes on the side.

use crate::cover::{CLOCKWISE, COUNTER_CLOCKWISE, Cover, OPEN};
use crate::error::Result;
use crate::net::{self, Net, site_of};
use cdt_core::HalfEdgeId;
use cdt_core::{Cdt, Point};
use proximity_constraints::{Kind, essential_from};
use proximity_model::{Faces, Model, undirected};

/// The edges and faces of a model, in the stored numbering of the vertices. A decoder's is empty.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) edges: Vec<[usize; 2]>,
    pub(crate) faces: Faces,
    pub(crate) essential: Vec<[usize; 2]>,
    /// The edges, between sites, that make the plane graph.
    walls: Vec<[usize; 2]>,
}

/// Where the edges and faces of a [`Plan`] lie in the rebuilt triangulation.
#[derive(Default)]
pub(crate) struct Placement {
    pub(crate) cover: Cover,
    /// By triangle: the face that covers it.
    pub(crate) owners: Vec<usize>,
    pub(crate) side_faces: Vec<usize>,
    /// The two sites, the lesser first, and the edge between them; sorted.
    pub(crate) edges: Vec<([usize; 2], usize)>,
    pub(crate) side_edges: Vec<usize>,
}

impl Plan {
    /// `stored` has the stored number of each of the model's vertices.
    pub(crate) fn new(
        model: &Model,
        stored: &[usize],
        places: &[Point],
        delaunay: &Cdt,
    ) -> Result<Self> {
        let edges: Vec<_> = model.edges().iter().map(|ends| ends.map(|end| stored[end])).collect();
        let mut faces = model.faces().clone();
        faces.renumber(|corner| stored[corner]);
        let all = edges.iter().copied().chain(faces.iter().flat_map(Faces::sides));
        let mut walls: Vec<_> = all
            .map(|ends| undirected(ends.map(|end| site_of(delaunay, end))))
            .filter(|[a, b]| a != b)
            .collect();
        walls.sort_unstable();
        walls.dedup();
        walls.shrink_to_fit();
        // Walls that are Delaunay edges need no constraint. If they are all still there, none is crossed.
        let others =
            Vec::from_iter(walls.iter().copied().filter(|&wall| !has_edge(delaunay, wall)));
        if others.is_empty() {
            return Ok(Self { edges, faces, essential: Vec::new(), walls });
        }
        let cdt = match net::triangulate(places, &others) {
            Ok(cdt) if walls.iter().all(|&wall| has_edge(&cdt, wall)) => cdt,
            _ => keep_plane_part(delaunay.clone(), places, &mut walls),
        };
        let essential = essential_from(&cdt, Kind::Delaunay).map_err(|_| crate::Error::Mismatch)?;
        Ok(Self { edges, faces, essential, walls })
    }

    pub(crate) fn place(&self, net: &Net) -> Placement {
        let mut placement = Placement {
            cover: Cover::new(net),
            owners: vec![0; net.mesh().face_slots()],
            ..Placement::default()
        };
        let is_wall = |sites: [usize; 2]| self.walls.binary_search(&undirected(sites)).is_ok();
        for (face, corners) in self.faces.iter().enumerate() {
            let mut sites: Vec<_> = corners.iter().map(|&corner| net.site(corner)).collect();
            let is_placed = Faces::sides(&sites).all(is_wall)
                && (placement.try_to_cover(net, &sites, face, COUNTER_CLOCKWISE) || {
                    sites.reverse();
                    placement.try_to_cover(net, &sites, face, CLOCKWISE)
                });
            if !is_placed {
                placement.side_faces.push(face);
            }
        }
        for (edge, ends) in self.edges.iter().enumerate() {
            match undirected(ends.map(|end| net.site(end))) {
                sites if is_wall(sites) => placement.edges.push((sites, edge)),
                _ => placement.side_edges.push(edge),
            }
        }
        placement.edges.sort_unstable_by_key(|&(sites, edge)| (sites, self.edges[edge], edge));
        placement.side_edges.sort_by_key(|&edge| self.edges[edge]);
        placement.side_faces.sort_by_cached_key(|&face| self.faces[face].iter().min().copied());
        placement
    }
}

fn has_edge(cdt: &Cdt, [a, b]: [usize; 2]) -> bool {
    cdt.vertex(a).zip(cdt.vertex(b)).is_some_and(|(a, b)| cdt.mesh().find_edge(a, b).is_some())
}

/// Takes the edges shortest first, and keeps each that crosses nothing and passes through no vertex.
fn keep_plane_part(mut cdt: Cdt, places: &[Point], walls: &mut Vec<[usize; 2]>) -> Cdt {
    walls.sort_by_cached_key(|&[a, b]| places[a].squared_distance(places[b]).to_bits());
    walls.retain(|&[a, b]| {
        visibility::sees(&cdt, a, b) == Ok(true) && cdt.insert_constraint([a, b]).is_ok()
    });
    walls.sort_unstable();
    cdt
}

impl Placement {
    /// Claims the triangles on the left of a ring of sites, if they are free and make up a simple
    /// polygon with no vertex inside.
    fn try_to_cover(&mut self, net: &Net, sites: &[usize], face: usize, winding: u8) -> bool {
        let mesh = net.mesh();
        let find = |[a, b]: [usize; 2]| mesh.find_edge(net.cdt.vertex(a)?, net.cdt.vertex(b)?);
        let Some(rim) = Faces::sides(sites).map(find).collect::<Option<Vec<HalfEdgeId>>>() else {
            return false;
        };
        let mut distinct = sites.to_vec();
        distinct.sort_unstable();
        if distinct.windows(2).any(|pair| pair[0] == pair[1]) {
            return false;
        }
        // The triangles of such a polygon form a tree, whose leaves are its sides in order.
        let (mut entries, mut pending, mut next_side) = (Vec::new(), Vec::new(), 1);
        let mut entry = Some(rim[0]);
        while let Some(edge) = entry {
            let is_free = mesh
                .face(edge)
                .is_some_and(|triangle| self.cover.windings[triangle.slot()] == OPEN);
            let Some([first, second]) =
                mesh.other_sides(edge).filter(|_| is_free && entries.len() + 2 < sites.len())
            else {
                return false;
            };
            entries.push(edge);
            pending.extend([second, first]);
            while pending.pop_if(|side| rim.get(next_side) == Some(side)).is_some() {
                next_side += 1;
            }
            entry = pending.pop().map(|side| mesh.twin(side));
        }
        for (i, &edge) in entries.iter().enumerate() {
            if let Some(triangle) = mesh.face(edge) {
                (self.cover.windings[triangle.slot()], self.owners[triangle.slot()]) =
                    (winding, face);
            }
            self.cover.set_joined(mesh, edge, i > 0);
        }
        true
    }
}
