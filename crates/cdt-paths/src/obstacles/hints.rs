//! A vertex near each cell of a grid, from which to walk to a point.
//!
//! To locate its ends is most of the work of a short path. The grid is hashed into a table that keeps one
//! vertex a slot, and nothing is taken out of it, so a hint may be missing or far. It is then not used.

use crate::flat::is_frame;
use cdt_core::{Mesh, Point, VertexId};

#[derive(Clone, Debug, Default)]
pub(super) struct Hints {
    /// Its length is a power of two.
    table: Vec<Option<VertexId>>,
    cells_in_unit: f64,
    /// How many more vertices may come before it is made again.
    credit: usize,
}

impl Hints {
    pub(super) fn new(mesh: &Mesh) -> Self {
        let vertices = Vec::from_iter(mesh.vertices().filter(|&it| !is_frame(mesh.point(it))));
        // A cell is half as wide as the open ground beside a typical vertex.
        let longest = |&vertex: &VertexId| {
            let squares = mesh
                .outgoing(vertex)
                .map(|edge| mesh.segment(edge))
                .map(|[a, b]| a.squared_distance(b));
            squares.fold(0.0, f64::max).to_bits()
        };
        let mut gaps =
            Vec::from_iter(vertices.iter().step_by(1 + vertices.len() / 64).map(longest));
        gaps.sort_unstable();
        let Some(&typical) = gaps.get(gaps.len() / 2) else { return Self::default() };
        let mut hints = Self {
            table: vec![None; (4 * vertices.len()).next_power_of_two()],
            cells_in_unit: 2.0 / f64::from_bits(typical).sqrt(),
            credit: vertices.len() + 16,
        };
        vertices.into_iter().for_each(|vertex| hints.offer(mesh, vertex));
        hints
    }

    pub(super) fn add(&mut self, mesh: &Mesh, vertex: VertexId) {
        match self.credit.checked_sub(1) {
            Some(credit) => {
                self.credit = credit;
                self.offer(mesh, vertex);
            }
            None => *self = Self::new(mesh),
        }
    }

    /// Unless another is there already, gives a vertex its own cell, and those round that have none as near.
    fn offer(&mut self, mesh: &Mesh, vertex: VertexId) {
        let [x, y] = self.in_cells(mesh.point(vertex));
        if self.gap(mesh, [x, y]).is_some_and(|(gap, other)| gap < 0.4 && other != vertex) {
            return;
        }
        for (right, up) in (0..9).map(|at| (at % 3 - 1, at / 3 - 1)) {
            let cell = [
                (x as i64 as f64) + f64::from(right) + 0.5,
                (y as i64 as f64) + f64::from(up) + 0.5,
            ];
            let own = (cell[0] - x).abs().max((cell[1] - y).abs());
            if self.gap(mesh, cell).is_none_or(|it| it.0 > own) {
                let slot = self.slot(cell);
                self.table[slot] = Some(vertex);
            }
        }
    }

    /// A vertex that is near a point. In the midst of open ground, a cell some way off has one.
    #[inline]
    pub(super) fn near(&self, mesh: &Mesh, point: Point) -> Option<VertexId> {
        let [x, y] = self.in_cells(point);
        let mut cells =
            [[0.0, 0.0], [1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]].into_iter();
        cells.find_map(|[right, up]| {
            Some(self.gap(mesh, [x + right, y + up]).filter(|it| it.0 < 3.0)?.1)
        })
    }

    /// The vertex that a place's cell has, and how many cells it is from that place.
    #[inline]
    fn gap(&self, mesh: &Mesh, place: [f64; 2]) -> Option<(f64, VertexId)> {
        let vertex = (*self.table.get(self.slot(place))?).filter(|&it| mesh.has_vertex(it))?;
        let [x, y] = self.in_cells(mesh.point(vertex));
        Some(((x - place[0]).abs().max((y - place[1]).abs()), vertex))
    }

    #[inline]
    fn in_cells(&self, point: Point) -> [f64; 2] {
        // Far from zero, a cast rounds down.
        let shift = (1_u64 << 40) as f64;
        [point.x * self.cells_in_unit + shift, point.y * self.cells_in_unit + shift]
    }

    #[inline]
    fn slot(&self, [x, y]: [f64; 2]) -> usize {
        let [x, y] = [x as i64 as u64, y as i64 as u64];
        // The cells of a row stay together.
        (y.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32).wrapping_add(x) as usize
            & self.table.len().wrapping_sub(1)
    }
}
