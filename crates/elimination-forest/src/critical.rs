//! An edge's critical β is the least at which some apex whose path reaches it is in its lune, as
//! `docs/paper.md` proves. So every path is walked at β = 2, lowering the thresholds of the edges
//! that it passes.
//!
//! To walk them all to the end is quadratic on a spiral, so they go in stages:
//!
//! 1. The first step finds the edges that are not Gabriel, and sets most thresholds.
//! 2. Sixteen more end nearly every path on real data.
//! 3. Then come 64, 256 and so on, as long as that costs less than a pass over the mesh.
//! 4. The paths that are left look ahead by the [`Ceilings`], and walk only to an edge whose
//!    threshold they may lower. They go in random rounds, so that few of them find one.

use crate::ceilings::Ceilings;
use crate::path::{self, Path};
use crate::{Beta, Forest};
use cdt_core::parallel::{self, GRAIN};
use cdt_core::predicates::{in_disk, in_lune, lune_threshold};
use cdt_core::{Cdt, HalfEdgeId, Mesh, Point};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The steps of the second stage.
const EARLY_STEPS: usize = 16;

/// The values of β at which an edge has a witness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Critical {
    /// The edge has a witness already at β = 1.
    Always,
    /// The edge has a witness exactly when β is greater than this float, which is at least 1 and below
    /// 2.
    Above(f64),
    /// The edge has no witness for any β up to 2.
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
    /// About three steps a point on real data, and near-linear on spirals and curls too. O(n²) at
    /// worst: that takes many edges, each with its own best witness far along a path.
    pub fn new(cdt: &Cdt) -> Self {
        let least = Least::new(cdt.mesh());
        let paths = least.walk_while_cheap();
        least.finish(cdt, paths);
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

    /// The first two stages, for some paths at their first edges. Returns those that go on.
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

    /// The first three stages. Returns the paths that go on.
    fn walk_while_cheap(&self) -> Vec<Path> {
        let mesh = self.mesh;
        let begin = |slots| self.begin(path::first_steps(mesh, slots, Beta::RNG));
        let mut paths =
            parallel::map_ranges_as("eliminating edges", mesh.face_slots(), GRAIN / 8, begin)
                .concat();
        let mut steps = 4 * EARLY_STEPS;
        while !paths.is_empty() && paths.len().saturating_mul(steps) < mesh.face_slots() {
            let walk = |&(edge, apex): &Path| {
                let last = (0..steps).try_fold(edge, |edge, _| self.pass(edge, apex))?;
                Some((last, apex))
            };
            let advance =
                |range: Range<usize>| Vec::from_iter(paths[range].iter().filter_map(walk));
            paths = parallel::map_ranges(paths.len(), GRAIN / 8, advance).concat();
            steps *= 4;
        }
        paths
    }

    /// The last stage. Returns how many edges it looked at, which measures its work.
    fn finish(&self, cdt: &Cdt, paths: Vec<Path>) -> usize {
        if paths.is_empty() {
            return 0;
        }
        let mut ceilings = Ceilings::new(self.mesh, &Forest::of_paths(cdt, Beta::RNG, &paths));
        let finish_round = |round: Vec<Path>| {
            ceilings.update(|edge| self.get(edge));
            let finish = |&path: &Path| self.finish_path(path, &ceilings);
            let sum = |range: Range<usize>| round[range].iter().map(finish).sum::<usize>();
            parallel::map_ranges(round.len(), GRAIN / 8, sum).into_iter().sum::<usize>()
        };
        path::random_rounds(&paths).into_iter().map(finish_round).sum()
    }

    fn finish_path(&self, (mut edge, apex): Path, ceilings: &Ceilings) -> usize {
        cdt_core::progress::poll();
        let (mut work, mut ahead) = (0, Some(edge));
        while let Some(looked_at) = ahead {
            work += 1;
            if self.holds(looked_at, apex, self.get(looked_at)) {
                // Looking ahead proves nothing: from behind a wall, the path may never get there.
                while edge != looked_at {
                    work += 1;
                    let Some(next) = self.pass(edge, apex) else { return work };
                    edge = next;
                }
                self.pass(edge, apex);
            }
            ahead = ceilings.next(looked_at, |beta| self.holds(looked_at, apex, beta));
        }
        work
    }

    /// Lowers the threshold of an edge that a path has reached, and takes the next step.
    fn pass(&self, edge: HalfEdgeId, apex: Point) -> Option<HalfEdgeId> {
        if self.holds(edge, apex, self.get(edge)) {
            let [u, v] = self.mesh.segment(edge);
            self.lower(edge, lune_threshold(u, v, apex));
        }
        path::step(self.mesh, edge, apex, Beta::RNG)
    }

    /// Whether `apex` gives an edge a threshold below `beta`.
    fn holds(&self, edge: HalfEdgeId, apex: Point, beta: f64) -> bool {
        let [u, v] = self.mesh.segment(edge);
        beta > 1.0 && in_lune(u, v, apex, beta)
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

#[test]
fn the_last_stage_is_reached_and_takes_near_linear_work() {
    use scenes::Spiral;
    for (family, make) in Spiral::FAMILIES {
        let work = |count| {
            let of_seed = |seed| {
                let cdt = make(seed, count).cdt();
                let least = Least::new(cdt.mesh());
                least.finish(&cdt, least.walk_while_cheap())
            };
            (0..6).map(of_seed).sum::<usize>()
        };
        let [small, large] = [1000, 10_000].map(work);
        assert!(small >= 1000 && large <= 20 * small, "{family}: {small} steps, then {large}");
    }
}
