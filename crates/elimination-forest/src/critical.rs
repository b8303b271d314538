//! An edge's critical β is the least at which some apex whose path reaches it is in its lune. So
//! every path is walked at β = 2, lowering the thresholds of the edges that it passes.
//!
//! To walk them all to the end is quadratic on a spiral, so they go in rounds:
//!
//! 1. The first step, which finds the edges that are not Gabriel, and sets most thresholds.
//! 2. Sixteen more, which ends nearly every path on real data.
//! 3. Then 64, 256 and so on. Before a round that could cost more than a pass over the mesh, every
//!    edge gets a *ceiling*: the highest threshold from it to the root of its elimination tree. A
//!    path that does not get past an edge even at the ceiling can lower nothing ahead, and is
//!    dropped. Each round lowers the ceilings, and the steps grow fourfold so that there are few
//!    rounds to pay for.

use crate::path::{self, Path};
use crate::{Beta, Forest};
use cdt_core::parallel::{self, GRAIN};
use cdt_core::predicates::{in_disk, in_lune, lune_threshold};
use cdt_core::{Cdt, HalfEdgeId, Mesh};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The steps of the second round.
const EARLY_STEPS: usize = 16;

/// The values of β at which an edge has a witness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Critical {
    /// It has one at 1 already.
    Always,
    /// It has one exactly when β is greater than this float, which is at least 1 and below 2.
    Above(f64),
    /// It has none up to 2.
    Never,
}

impl Critical {
    /// Whether the edge has a witness at `beta`.
    pub fn is_eliminated_at(self, beta: Beta) -> bool {
        match self {
            Self::Always => true,
            Self::Above(threshold) => beta.get() > threshold,
            Self::Never => false,
        }
    }
}

/// The critical β of every edge, which answers for all skeletons at once.
///
/// It does not follow edits of the triangulation; see [`is_stale`](Self::is_stale).
#[derive(Clone, Debug)]
pub struct CriticalBetas {
    /// By [`place`]: 0 for always, 2 for never, or else the threshold.
    thresholds: Vec<f64>,
    revision: u64,
}

impl CriticalBetas {
    /// Walks the elimination paths at β = 2, in parallel, each as far as it can still matter.
    ///
    /// ```
    /// use elimination_forest::{Beta, Cdt, CriticalBetas};
    ///
    /// let cdt = Cdt::new(&[[0, 0], [4, 0], [2, 3]], &[[0, 1]])?;
    /// let wall = cdt.mesh().edges().find(|&edge| cdt.mesh().is_wall(edge)).unwrap();
    /// let critical = CriticalBetas::new(&cdt).get(wall);
    /// assert!(critical.is_eliminated_at(Beta::RNG) && !critical.is_eliminated_at(Beta::new(1.5)?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Complexity
    /// About three steps a point on real data, and near-linear on a tight spiral too. O(n²) at
    /// worst: that takes many long paths that all end at an edge with a much higher threshold.
    pub fn new(cdt: &Cdt) -> Self {
        let mesh = cdt.mesh();
        let least = Least::new(mesh);
        let begin = |slots| least.begin(path::first_steps(mesh, slots, Beta::RNG));
        let mut paths = parallel::map_ranges(mesh.face_slots(), GRAIN / 8, begin).concat();
        let (mut forest, mut steps) = (None, EARLY_STEPS);
        while !paths.is_empty() {
            steps *= 4;
            paths = if paths.len().saturating_mul(steps) < mesh.face_slots() {
                least.advance(&paths, steps, |_| 2.0)
            } else {
                let forest = forest.get_or_insert_with(|| Forest::new(cdt, Beta::RNG));
                let ceilings = least.ceilings(forest);
                least.advance(&paths, steps, |edge| ceilings[edge.slot()].unwrap_or(2.0))
            };
        }
        Self {
            revision: cdt.revision(),
            thresholds: least
                .bits
                .into_iter()
                .map(|bits| f64::from_bits(bits.into_inner()))
                .collect(),
        }
    }

    /// Whether `cdt`, which this was built from, has been edited since. If so its half-edges have
    /// changed, and the answers here are about the old ones. O(1).
    pub fn is_stale(&self, cdt: &Cdt) -> bool {
        self.revision != cdt.revision()
    }

    /// The critical β of an edge. O(1).
    pub fn get(&self, edge: HalfEdgeId) -> Critical {
        match self.thresholds[place(edge)] {
            0.0 => Critical::Always,
            2.0 => Critical::Never,
            threshold => Critical::Above(threshold),
        }
    }
}

/// A half-edge's slot, without the gap that follows each triangle's three.
#[inline(always)]
fn place(edge: HalfEdgeId) -> usize {
    edge.slot() - edge.slot() / 4
}

/// The least threshold so far of each half-edge. Floats that are not negative sort as their bits do.
struct Least<'a> {
    mesh: &'a Mesh,
    bits: Vec<AtomicU64>,
}

impl<'a> Least<'a> {
    fn new(mesh: &'a Mesh) -> Self {
        Self {
            mesh,
            bits: parallel::collect(3 * mesh.face_slots(), |_| AtomicU64::new(2_f64.to_bits())),
        }
    }

    fn get(&self, edge: HalfEdgeId) -> f64 {
        f64::from_bits(self.bits[place(edge)].load(Relaxed))
    }

    fn lower(&self, edge: HalfEdgeId, threshold: f64) {
        for half in [edge, self.mesh.twin(edge)] {
            self.bits[place(half)].fetch_min(threshold.to_bits(), Relaxed);
        }
    }

    /// The first two rounds, for some paths at their first edges. Returns those that go on.
    fn begin(&self, mut paths: Vec<Path>) -> Vec<Path> {
        let (mesh, mut chosen) = (self.mesh, Vec::new());
        choose(&paths, &mut chosen, |(edge, apex)| {
            let [u, v] = mesh.segment(edge);
            in_disk(u, v, apex)
        });
        for half in chosen.iter().flat_map(|&(edge, _)| [edge, mesh.twin(edge)]) {
            self.bits[place(half)].store(0, Relaxed);
        }
        for _ in 0..=EARLY_STEPS {
            choose(&paths, &mut chosen, |(edge, _)| self.get(edge) > 1.0);
            for &(edge, apex) in &chosen {
                let [u, v] = mesh.segment(edge);
                self.lower(edge, lune_threshold(u, v, apex));
            }
            path::step_all(mesh, &mut paths, Beta::RNG);
        }
        paths.shrink_to_fit();
        paths
    }

    /// Takes some steps on each path, and returns those that go on. A path ends at an edge whose
    /// lune does not hold its apex even at that edge's `ceiling`.
    fn advance(
        &self,
        paths: &[Path],
        steps: usize,
        ceiling: impl Fn(HalfEdgeId) -> f64 + Sync,
    ) -> Vec<Path> {
        let walk = |&(mut edge, apex): &Path| {
            for _ in 0..steps {
                let [u, v] = self.mesh.segment(edge);
                let holds_at = |beta: f64| beta > 1.0 && in_lune(u, v, apex, beta);
                if holds_at(self.get(edge)) {
                    self.lower(edge, lune_threshold(u, v, apex));
                }
                edge = path::step(self.mesh, edge, apex, Beta::RNG)
                    .filter(|_| holds_at(ceiling(edge)))?;
            }
            Some((edge, apex))
        };
        parallel::map_ranges(paths.len(), GRAIN / 8, |range| {
            Vec::from_iter(paths[range].iter().filter_map(walk))
        })
        .concat()
    }

    /// For each node, the highest threshold from there to its root. Only a path that exists at a
    /// lower β can lower one of them.
    fn ceilings(&self, forest: &Forest) -> Vec<Option<f64>> {
        let (mut ceilings, mut climb) = (vec![None; self.mesh.half_edge_slots()], Vec::new());
        for node in forest.nodes() {
            let ancestors = std::iter::successors(Some(node), |&edge| forest.parent(edge));
            climb.extend(ancestors.take_while(|edge| ceilings[edge.slot()].is_none()));
            while let Some(edge) = climb.pop() {
                let above = forest.parent(edge).and_then(|parent| ceilings[parent.slot()]);
                ceilings[edge.slot()] = Some(self.get(edge).max(above.unwrap_or(0.0)));
            }
        }
        ceilings
    }
}

/// A filter with no branch to guess.
#[inline(always)]
fn choose(paths: &[Path], chosen: &mut Vec<Path>, keep: impl Fn(Path) -> bool) {
    paths.clone_into(chosen);
    let mut count = 0;
    for &path in paths {
        chosen[count] = path;
        count += usize::from(keep(path));
    }
    chosen.truncate(count);
}
