use cdt_core::{Cdt, VertexId};
use std::borrow::Cow;

/// The Voronoi diagram of a triangulation's points, which are its *sites*. Walls play no part.
#[derive(Clone, Debug)]
pub struct Voronoi<'a> {
    pub(crate) input: &'a Cdt,
    /// The Delaunay triangulation of the sites, with no walls.
    pub(crate) plain: Cow<'a, Cdt>,
    /// If that had to be built, the caller's number for each of its points.
    numbers: Vec<usize>,
}

impl<'a> Voronoi<'a> {
    /// Makes the Voronoi diagram of a triangulation's points. That takes O(1) if it never had a wall.
    /// If it has any, the sites are triangulated anew.
    pub fn new(cdt: &'a Cdt) -> Self {
        if cdt.tally().walls == 0 {
            return Self { input: cdt, plain: Cow::Borrowed(cdt), numbers: Vec::new() };
        }
        let mesh = cdt.mesh();
        let (points, numbers): (Vec<_>, _) =
            mesh.vertices().map(|vertex| (mesh.point(vertex), mesh.index(vertex))).unzip();
        let plain = Cdt::new(&points, &[]).expect("the points have been triangulated once");
        Self { input: cdt, plain: Cow::Owned(plain), numbers }
    }

    /// The caller's number for a vertex of `plain`.
    #[inline]
    pub(crate) fn number(&self, vertex: VertexId) -> usize {
        let index = self.plain.mesh().index(vertex);
        self.numbers.get(index).copied().unwrap_or(index)
    }
}

/// Gives each repeat of a point the item of the first.
pub(crate) fn copy_to_repeats<T: Clone>(cdt: &Cdt, items: &mut [T]) {
    for index in (0..items.len()).take_while(|_| cdt.vertex_count() < cdt.index_count()) {
        let first = cdt.vertex(index).map(|vertex| cdt.mesh().index(vertex));
        if let Some(first) = first.filter(|&first| first != index) {
            items[index] = items[first].clone();
        }
    }
}
