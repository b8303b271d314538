//! The relative neighbourhood graph of formats 1 and 2, which is not quite the true one.
//!
//! Their writers let a long elimination path jump to the root of its tree without walking there. Round
//! the end of a wall that can eliminate an edge with no witness, and whether it does depends on the
//! order in which the mesh stores its triangles. Files were coded against that graph, so the jump is
//! replayed here, and must never be corrected. `docs/format.md` specifies it.

use crate::net::Net;
use cdt_core::parallel::{self, GRAIN};
use cdt_core::predicates::{Side, in_lune, side};
use cdt_core::{Cdt, Point};
use cdt_core::{HalfEdgeId, Mesh, UnionFind};
use elimination_forest::{Beta, Skeleton, elimination_path};
use std::collections::BTreeSet;

/// How many edges of a path were walked before it could jump.
const WALKED: usize = 12;
/// A damaged file must not take for ever, so the attempts decode about `MAX_WORK` items in all.
const MAX_ATTEMPTS: u64 = 1024;
const MIN_ATTEMPTS: u64 = 8;
const MAX_WORK: u64 = 1 << 23;

/// The edge that a path has reached, and its apex.
type Path = (HalfEdgeId, Point);

/// Whether the old graph is the true one in any order: no apex is hidden, or no path jumps.
pub(crate) fn is_exact(cdt: &Cdt) -> bool {
    long_paths(cdt).is_empty()
}

/// One guess at the graph that a file's writer had.
///
/// The first guess replays the jumps in the order of today's mesh. A writer's mesh may have had
/// another, so later guesses reverse the verdicts on some *doubtful* edges, the fewest first.
#[derive(Default)]
pub(crate) struct Guess {
    /// Positions among the doubtful edges, ascending.
    reversed: Vec<usize>,
    /// How many edges are doubtful. It is 0 until decoding has come that far.
    doubtful: usize,
    failures: u64,
}

impl Guess {
    /// The net's edges on which this guess contradicts the `exact` graph.
    pub(crate) fn errors(&mut self, net: &Net, exact: &Skeleton<'_>) -> BTreeSet<HalfEdgeId> {
        let paths = long_paths(&net.cdt);
        if paths.is_empty() {
            return BTreeSet::new();
        }
        let mut jumps = Jumps::new(&net.cdt);
        let mut replay = || {
            paths.iter().for_each(|&path| jumps.add(path));
            let edges = net.edges().map(|(_, spoke)| spoke.edge);
            BTreeSet::from_iter(edges.filter(|&it| jumps.eliminates(it) != exact.is_eliminated(it)))
        };
        let mut errors = replay();
        // Once every tree is whole, each path can make the jumps that another order would allow it.
        let doubtful = Vec::from_iter(&replay() | &errors);
        self.doubtful = doubtful.len();
        for edge in self.reversed.iter().map(|&position| doubtful[position]) {
            if !errors.remove(&edge) {
                errors.insert(edge);
            }
        }
        errors
    }

    /// Whether there are guesses left, even if [`advance`](Self::advance) has given up.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.reversed.len() <= self.doubtful
    }

    /// Moves on after a failure to decode a file of so many `items`. Returns whether there is another guess.
    pub(crate) fn advance(&mut self, items: u64) -> bool {
        self.failures += 1;
        // The next combination: raise the last position that has room, and let the rest follow it.
        let size = self.reversed.len();
        match (0..size).rfind(|&i| self.reversed[i] + size - i < self.doubtful) {
            Some(i) => {
                let from = self.reversed[i] + 1;
                self.reversed.splice(i.., from..from + size - i);
            }
            None => self.reversed = (0..=size).collect(),
        }
        self.is_unfinished()
            && self.failures < (MAX_WORK / items.max(1)).clamp(MIN_ATTEMPTS, MAX_ATTEMPTS)
    }
}

/// The paths that may jump wrongly, where they stop walking, in the order of their first triangles.
fn long_paths(cdt: &Cdt) -> Vec<Path> {
    let mesh = cdt.mesh();
    if cdt.walls().next().is_none() {
        return Vec::new();
    }
    let long = |start| {
        let edge = elimination_path(cdt, start, Beta::RNG).nth(WALKED)?;
        Some((edge, mesh.point(mesh.apex(start)?)))
    };
    let in_range = |slots| {
        Vec::from_iter(mesh.faces_in(slots).flat_map(|face| face.half_edges()).filter_map(long))
    };
    parallel::map_ranges(mesh.face_slots(), GRAIN, in_range).concat()
}

/// The elimination forest as it was built.
struct Jumps<'a> {
    mesh: &'a Mesh,
    /// By slot: each half-edge that a path has reached.
    reached: Vec<Option<HalfEdgeId>>,
    trees: UnionFind,
}

impl<'a> Jumps<'a> {
    fn new(cdt: &'a Cdt) -> Self {
        let mesh = cdt.mesh();
        let mut reached = vec![None; mesh.half_edge_slots()];
        for start in mesh.faces().flat_map(|face| face.half_edges()) {
            let walked = elimination_path(cdt, start, Beta::RNG).take(WALKED);
            walked.for_each(|edge| reached[edge.slot()] = Some(edge));
        }
        Self { mesh, reached, trees: UnionFind::new(mesh.half_edge_slots()) }
    }

    fn root(&mut self, edge: HalfEdgeId) -> HalfEdgeId {
        self.reached[edge.slot()] = Some(edge);
        self.reached[self.trees.find(edge.slot())].expect("a root has been reached")
    }

    fn add(&mut self, (edge, apex): Path) {
        let mesh = self.mesh;
        let holds = |&edge: &HalfEdgeId| {
            let [u, v] = mesh.segment(edge);
            in_lune(u, v, apex, 2.0)
        };
        let mut root = self.root(edge);
        loop {
            let [from, to] = mesh.segment(root);
            if !holds(&root) || side(from, to, apex) != Side::Left || mesh.is_wall(root) {
                return;
            }
            let next = mesh.other_sides(mesh.twin(root)).into_iter().flatten().find(holds);
            let Some(next_root) = next.map(|it| self.root(it)).filter(|&it| it != root) else {
                return;
            };
            self.trees.attach(root.slot(), next_root.slot());
            root = next_root;
        }
    }

    fn eliminates(&self, edge: HalfEdgeId) -> bool {
        [edge, self.mesh.twin(edge)].iter().any(|half| self.reached[half.slot()].is_some())
    }
}

#[test]
fn guesses_reverse_every_set_of_doubtful_edges_the_smallest_first() {
    let mut guess = Guess { doubtful: 3, ..Guess::default() };
    let sets = std::iter::from_fn(|| guess.advance(1).then(|| guess.reversed.clone()));
    let expected: [&[usize]; 7] = [&[0], &[1], &[2], &[0, 1], &[0, 2], &[1, 2], &[0, 1, 2]];
    assert_eq!(Vec::from_iter(sets), expected);
    assert!(!Guess::default().advance(1));
}
