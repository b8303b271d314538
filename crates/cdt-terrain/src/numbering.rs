//! Lists the finished mesh in an order that follows from its coordinates, and that costs nothing to pack.

use crate::draft::Draft;
use crate::ground::Sample;
use crate::linework::compare;
use cdt_core::{VertexId, progress, radix_sort};

pub(crate) struct Numbered {
    pub(crate) samples: Vec<Sample>,
    pub(crate) triangles: Vec<[usize; 3]>,
    pub(crate) walls: Vec<[usize; 2]>,
}

impl Draft<'_> {
    /// `inside` goes by slot, unless all triangles are. Each part is dropped once it is listed, to save memory.
    pub(crate) fn numbered(self, inside: Option<&[bool]>) -> Numbered {
        progress::report("numbering", 0, None);
        let mesh = self.cdt.mesh();
        let mut placed = Vec::from_iter(mesh.vertices().map(|it| (mesh.point(it), it)));
        placed.sort_unstable_by(|a, b| compare(&a.0, &b.0));
        let vertices = Vec::from_iter(placed.iter().map(|it| it.1));
        drop(placed);
        let mut numbers = vec![0_u32; mesh.vertex_slots()];
        vertices.iter().zip(0..).for_each(|(it, number)| numbers[it.slot()] = number);
        let number = |vertex: VertexId| numbers[vertex.slot()];
        progress::poll();

        let faces = mesh.faces().filter(|face| inside.is_none_or(|it| it[face.slot()]));
        let from_least = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
        let mut triangles =
            Vec::from_iter(faces.map(|it| from_least(mesh.corners(it).map(number))));
        let walls = mesh.edges().filter(|&edge| self.is_break_line(edge));
        let walls = walls.map(|edge| mesh.ends(edge).map(|end| number(end) as usize));
        let mut walls = Vec::from_iter(walls.map(|[a, b]| [a.min(b), a.max(b)]));
        walls.sort_unstable();
        let by_slot = self.into_samples();
        let samples = vertices.iter().map(|vertex| by_slot[vertex.slot()]).collect();
        drop(by_slot);
        progress::poll();

        radix_sort(&mut triangles, |it| u64::from(it[0]) * numbers.len() as u64 + u64::from(it[1]));
        let triangles = triangles.iter().map(|corners| corners.map(|it| it as usize)).collect();
        Numbered { samples, triangles, walls }
    }
}
