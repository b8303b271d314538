//! Seeded workloads, and the file format that hands them to other programs.

pub mod barriers;
pub mod shapes;
pub mod terrains;

use anyhow::{Context, Result};
use cdt_core::{Cdt, Crossings, Options};
use fastrand::Rng;
use lct::{Forest, NodeId};
use proximity_io::proximity_model::Model;
use std::f64::consts::TAU;
use std::path::Path;

/// Distinct points, and constraints that cross nothing.
#[derive(Clone, Debug, Default)]
pub struct Workload {
    /// The points.
    pub points: Vec<[f64; 2]>,
    /// The constraints.
    pub edges: Vec<[usize; 2]>,
}

impl FromIterator<[f64; 2]> for Workload {
    fn from_iter<I: IntoIterator<Item = [f64; 2]>>(points: I) -> Self {
        Self { points: points.into_iter().collect(), edges: Vec::new() }
    }
}

impl Workload {
    /// A model's distinct points, and those of its edges that need no splitting, since the peers
    /// fail on the others.
    ///
    /// # Errors
    /// If it cannot be triangulated.
    pub fn clean(model: &Model) -> Result<Self> {
        let edges = model.edges_and_sides();
        let cdt = Cdt::with_options(
            model.points(),
            &edges,
            &Options::default().crossings(Crossings::Split),
        )?;
        let mesh = cdt.mesh();
        let mut kept: Vec<_> = mesh
            .vertices()
            .map(|vertex| mesh.index(vertex))
            .filter(|&index| index < model.points().len())
            .collect();
        kept.sort_unstable_by(|&a, &b| {
            model.points()[a].partial_cmp(&model.points()[b]).unwrap_or(std::cmp::Ordering::Equal)
        });
        let mut numbers = vec![0; cdt.index_count()];
        kept.iter().zip(0..).for_each(|(&index, number)| numbers[index] = number);
        let is_whole = |wall: &[usize; 2]| {
            cdt.sources(*wall).iter().all(|&source| {
                wall.iter()
                    .all(|&end| edges[source].map(|i| cdt.point(i)).contains(&cdt.point(end)))
            })
        };
        let mut edges: Vec<_> =
            cdt.walls().filter(is_whole).map(|wall| wall.map(|end| numbers[end])).collect();
        edges.sort_unstable();
        Ok(Self { points: kept.iter().map(|&index| model.points()[index]).collect(), edges })
    }

    /// Leaves out each constraint that closes a cycle.
    #[must_use]
    pub fn without_cycles(mut self) -> Self {
        let mut forest = Forest::with_nodes(self.points.len());
        self.edges.retain(|&[a, b]| forest.connect(NodeId::new(a), NodeId::new(b), ()).is_ok());
        self
    }

    /// Writes, little-endian: the two counts as u64, the points as f64, the constraints as u32.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: &Path) -> Result<()> {
        let counts = [self.points.len(), self.edges.len()]
            .into_iter()
            .flat_map(|count| (count as u64).to_le_bytes());
        let points = self.points.iter().flatten().flat_map(|c| c.to_le_bytes());
        let edges = self.edges.iter().flatten().flat_map(|&end| (end as u32).to_le_bytes());
        Ok(std::fs::write(path, Vec::from_iter(counts.chain(points).chain(edges)))?)
    }

    /// Reads what [`save`](Self::save) wrote.
    ///
    /// # Errors
    /// If the file cannot be read, or is cut short.
    pub fn load(path: &Path) -> Result<Self> {
        let bytes = std::fs::read(path)?;
        let count = u64::from_le_bytes(*bytes.first_chunk().context("an empty workload")?) as usize;
        let (points, edges) = bytes
            .get(16..)
            .and_then(|rest| rest.split_at_checked(16 * count))
            .context("a cut workload")?;
        Ok(Self {
            points: points
                .as_chunks()
                .0
                .as_chunks()
                .0
                .iter()
                .map(|point: &[_; 2]| point.map(f64::from_le_bytes))
                .collect(),
            edges: edges
                .as_chunks()
                .0
                .as_chunks()
                .0
                .iter()
                .map(|ends: &[_; 2]| ends.map(|end| u32::from_le_bytes(end) as usize))
                .collect(),
        })
    }
}

/// Uniform in the unit square.
pub fn uniform(count: usize) -> Workload {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|_| [rng.f64(), rng.f64()]).collect()
}

/// Uniform points and a shuffled half of the Delaunay edges that they have when stretched four
/// times in x. About 44% of those are not Delaunay.
///
/// # Errors
/// If there are too many points.
pub fn constrained(count: usize) -> Result<Workload> {
    let Workload { points, .. } = uniform(count);
    let mut edges = Cdt::new(&Vec::from_iter(points.iter().map(|&[x, y]| [4.0 * x, y])), &[])?
        .mesh()
        .sorted_edges(|_| true);
    Rng::with_seed(2).shuffle(&mut edges);
    edges.truncate(edges.len() / 2);
    Ok(Workload { points, edges })
}

/// A square lattice of whole numbers.
pub fn lattice(count: usize) -> Workload {
    let side = count.isqrt();
    (0..side * side).map(|i| [(i / side) as f64, (i % side) as f64]).collect()
}

/// Two rows, and one constraint between them that crosses every triangle.
pub fn rows(count: usize) -> Workload {
    let length = count / 2;
    let rows = [1.0, -1.0].into_iter().flat_map(|y| (0..length).map(move |x| [x as f64, y]));
    Workload {
        points: rows.chain([[-1.0, 0.0], [length as f64, 0.0]]).collect(),
        edges: vec![[2 * length, 2 * length + 1]],
    }
}

/// Evenly spaced on the unit circle.
pub fn circle(count: usize) -> Workload {
    (0..count)
        .map(|i| i as f64 * (TAU / count as f64))
        .map(|angle| [angle.cos(), angle.sin()])
        .collect()
}

/// The circle and its centre, with every spoke a constraint.
pub fn fan(count: usize) -> Workload {
    Workload {
        points: [circle(count).points, vec![[0.0; 2]]].concat(),
        edges: (0..count).map(|i| [count, i]).collect(),
    }
}

/// The origin, and an arc of radius 1 + t / 10⁴ at the angles t from 0 to 1.
pub fn spiral(count: usize) -> Workload {
    let arc = (0..count)
        .map(|i| i as f64 / count as f64)
        .map(|t| [t.cos(), t.sin()].map(|c| c * (1.0 + t / 1e4)));
    arc.chain([[0.0; 2]]).collect()
}

/// Uniform points, sorted by x.
pub fn sorted(count: usize) -> Workload {
    let mut workload = uniform(count);
    workload.points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    workload
}

/// A hundred clusters, each a millionth as wide as the whole.
pub fn clusters(count: usize) -> Workload {
    let points = uniform(count).points;
    points
        .iter()
        .zip(points[..100].iter().cycle())
        .map(|(p, centre)| [centre[0] + 1e-6 * p[0], centre[1] + 1e-6 * p[1]])
        .collect()
}

/// Uniform points, and one 10¹² away.
pub fn outlier(count: usize) -> Workload {
    uniform(count).points.into_iter().chain([[1e12, 1e12]]).collect()
}

/// Uniform points, and √n constraints in order that each run right across them.
pub fn long(count: usize) -> Workload {
    let (mut workload, lines) = (uniform(count), count.isqrt());
    let mut rng = Rng::with_seed(3);
    for line in 0..lines {
        workload.edges.push([workload.points.len(), workload.points.len() + 1]);
        workload.points.extend(
            [-0.01, 1.01].map(|x| [x + 1e-3 * rng.f64(), (line as f64 + rng.f64()) / lines as f64]),
        );
    }
    workload
}
