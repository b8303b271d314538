use crate::expansion::Expansion;
use crate::fans::Fans;
use crate::lower_bound;
use cdt_core::{Cdt, Location, parallel};
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A graph larger than this is counted before it is stored, so that refusing it takes no memory.
const STORED_ON_TRUST: usize = 1 << 24;

/// An edge of the visibility graph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sightline {
    ends: [usize; 2],
    length: f64,
    is_wall: bool,
}

impl Sightline {
    /// The two vertices, the lesser number first.
    pub fn ends(&self) -> [usize; 2] {
        self.ends
    }

    /// Whether the sightline runs along a wall.
    pub fn is_wall(&self) -> bool {
        self.is_wall
    }

    /// The sightline's weight in the Euclidean visibility graph: its length, rounded.
    pub fn euclidean_weight(&self) -> f64 {
        self.length
    }

    /// The sightline's weight in the constrained visibility graph: 0 for a wall, and else its length.
    pub fn constrained_weight(&self) -> f64 {
        if self.is_wall { 0.0 } else { self.length }
    }
}

/// The visibility graph has more edges than were allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooManyEdges {
    /// The most that were allowed.
    pub limit: usize,
}

impl fmt::Display for TooManyEdges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the visibility graph has more edges than the limit of {}", self.limit)
    }
}

impl std::error::Error for TooManyEdges {}

/// Every edge of the visibility graph once, as a stream, in no particular order.
///
/// ```
/// let cdt = visibility::Cdt::new(&[[0, 0], [4, 0], [2, -1], [2, 1]], &[[2, 3]])?;
/// let wall = visibility::sightlines(&cdt).find(|line| line.is_wall()).unwrap();
/// assert_eq!((wall.ends(), wall.euclidean_weight()), ([2, 3], 2.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Complexity
/// Half of a [`seen_from_vertex`](crate::seen_from_vertex) for each vertex, in O(n) memory.
pub fn sightlines(cdt: &Cdt) -> impl Iterator<Item = Sightline> + '_ {
    let (mesh, mut expansion) = (cdt.mesh(), Expansion::default());
    let fans = Fans::new(mesh);
    mesh.vertices().flat_map(move |from| {
        let eye = mesh.point(from);
        expansion.look(mesh, &fans, eye, Location::Vertex(from), true);
        let walls = mesh.outgoing(from).filter(|&edge| mesh.is_wall(edge));
        let mut walled: Vec<_> = walls.map(|edge| mesh.ends(edge)[1]).collect();
        walled.sort_unstable();
        expansion.seen.clone().into_iter().map(move |to| Sightline {
            ends: mesh.sorted_indices([from, to]),
            length: eye.squared_distance(mesh.point(to)).sqrt(),
            is_wall: walled.binary_search(&to).is_ok(),
        })
    })
}

/// Every pair of vertices that see each other, the lesser number first, sorted.
///
/// ```
/// let cdt = visibility::Cdt::new(&[[0, 0], [4, 0], [2, -1], [2, 1]], &[[2, 3]])?;
/// assert_eq!(visibility::graph(&cdt, 100)?, [[0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]);
/// assert!(visibility::graph(&cdt, 4).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`TooManyEdges`] if there are more than `max_edges`, found before much memory is taken. Where
/// the stretches free of walls alone have too many, it is found before any edge is.
///
/// # Complexity
/// That of [`sightlines`], in parallel, and a sort.
pub fn graph(cdt: &Cdt, max_edges: usize) -> Result<Vec<[usize; 2]>, TooManyEdges> {
    let mesh = cdt.mesh();
    if lower_bound::exceeds(mesh, max_edges) {
        return Err(TooManyEdges { limit: max_edges });
    }
    let (vertices, fans) = (Vec::from_iter(mesh.vertices()), Fans::new(mesh));
    let total = AtomicUsize::new(0);
    let pass = |stored: usize| {
        total.store(0, Relaxed);
        parallel::map_ranges_as("finding sightlines", vertices.len(), 32, |range| {
            let (mut expansion, mut pairs) = (Expansion::default(), Vec::new());
            for &from in vertices[range].iter().take_while(|_| total.load(Relaxed) <= max_edges) {
                expansion.look(mesh, &fans, mesh.point(from), Location::Vertex(from), true);
                if total.fetch_add(expansion.seen.len(), Relaxed) <= stored {
                    pairs.extend(
                        expansion
                            .seen
                            .iter()
                            .map(|&to| mesh.sorted_indices([from, to]).map(|end| end as u32)),
                    );
                }
            }
            pairs
        })
    };
    let mut parts = pass(STORED_ON_TRUST);
    if total.load(Relaxed) > max_edges {
        return Err(TooManyEdges { limit: max_edges });
    }
    if total.load(Relaxed) > STORED_ON_TRUST {
        parts = pass(usize::MAX);
    }
    Ok(parallel::sorted_pairs(parts))
}
