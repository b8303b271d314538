use crate::{Beta, Forest, path};
use cdt_core::parallel::{self, GRAIN};
use cdt_core::{Cdt, HalfEdgeId};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A path that is longer than this is finished in the forest, where paths share their work.
const BUDGET: usize = 12;

/// The constrained β-skeleton of a triangulation: its walls, and each edge with no witness.
#[derive(Clone, Debug)]
pub struct Skeleton<'a> {
    cdt: &'a Cdt,
    /// By half-edge: whether a path crosses it from its left.
    crossed: Vec<bool>,
    steps: usize,
}

impl<'a> Skeleton<'a> {
    /// Finds the eliminated edges. Near-linear, as [`Forest::new`] is, and parallel.
    ///
    /// ```
    /// use elimination_forest::{Beta, Cdt, Skeleton};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [4, 0], [2, 3]], &[])?;
    /// assert_eq!(Skeleton::new(&cdt, Beta::GABRIEL).edges(), [[0, 1], [0, 2], [1, 2]]);
    /// assert_eq!(Skeleton::new(&cdt, Beta::RNG).edges(), [[0, 2], [1, 2]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(cdt: &'a Cdt, beta: Beta) -> Self {
        let mesh = cdt.mesh();
        let crossed = parallel::collect(mesh.half_edge_slots(), |_| AtomicBool::new(false));
        let walks =
            parallel::map_ranges_as("eliminating edges", mesh.face_slots(), GRAIN / 8, |slots| {
                let mut paths = path::first_steps(mesh, slots, beta);
                let mut steps = 0;
                for _ in 0..BUDGET {
                    steps += paths.len();
                    paths.iter().for_each(|path| crossed[path.0.slot()].store(true, Relaxed));
                    // An edge with any witness in its disk has one at an apex beside it.
                    if beta == Beta::GABRIEL {
                        paths.clear();
                    }
                    let before = paths.len();
                    path::step_all(mesh, &mut paths, beta);
                    // Where nearly all go on, they are long, and their next steps would be wasted.
                    if 8 * paths.len() > 7 * before {
                        break;
                    }
                }
                paths.shrink_to_fit();
                (steps, paths)
            });
        let mut crossed: Vec<_> = crossed.into_iter().map(AtomicBool::into_inner).collect();
        let mut steps = walks.iter().map(|walk| walk.0).sum();
        let long_paths = Vec::from_iter(walks.into_iter().flat_map(|walk| walk.1));
        let forest = Forest::of_paths(cdt, beta, &long_paths);
        forest.nodes().for_each(|edge| crossed[edge.slot()] = true);
        steps += forest.steps();
        Self { cdt, crossed, steps }
    }

    /// Whether an edge has a witness. O(1).
    #[inline]
    pub fn is_eliminated(&self, edge: HalfEdgeId) -> bool {
        self.crossed[edge.slot()] | self.crossed[self.cdt.mesh().twin(edge).slot()]
    }

    /// The graph, in the caller's numbering, sorted. O(n log n).
    pub fn edges(&self) -> Vec<[usize; 2]> {
        let mesh = self.cdt.mesh();
        mesh.sorted_edges(|edge| mesh.is_wall(edge) | !self.is_eliminated(edge))
    }

    /// The walls that have a witness, in the caller's numbering, sorted. O(n log n).
    pub fn essential(&self) -> Vec<[usize; 2]> {
        let mesh = self.cdt.mesh();
        mesh.sorted_edges(|edge| mesh.is_wall(edge) & self.is_eliminated(edge))
    }

    /// The steps that the paths took: a measure of work that needs no clock. O(1).
    pub fn steps(&self) -> usize {
        self.steps
    }
}
