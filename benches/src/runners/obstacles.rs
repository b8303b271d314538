//! Paths among solid obstacles, and edits of those.

use super::Stopwatch;
use anyhow::{Context, Result};
use cdt_paths::Obstacles;
use proximity_benches::workloads::Workload;

/// The workload has the ends of the paths, the obstacles, and last the outline. The count is that of the
/// paths, and the digest their total length.
pub(super) fn run(job: &str, clearance: f64, workload: &Workload) -> Result<()> {
    let mut rings = Vec::from_iter(workload.rings().map(<[_]>::to_vec));
    let outline = rings.pop().context("there is no outline")?;
    let building = Stopwatch::start();
    let mut world = Obstacles::with_clearance(clearance)?;
    world.insert_outline(&[outline])?;
    let mut numbers: Vec<_> = match job {
        "insert" => rings.iter().map(|ring| world.insert(&[ring])).collect::<Result<_, _>>()?,
        _ => world.insert_all(rings.iter().map(|ring| [ring]))?.collect(),
    };

    let watch = if matches!(job, "build" | "insert") { building } else { Stopwatch::start() };
    let (mut rng, mut lengths) = (fastrand::Rng::with_seed(1), Vec::new());
    for &[from, to] in workload.points[..workload.site_count()].as_chunks().0 {
        if job == "move" {
            let (moved, [x, y]) = (rng.usize(..rings.len()), [0, 1].map(|_| 0.2 * rng.f64() - 0.1));
            rings[moved].iter_mut().for_each(|corner| *corner = [corner[0] + x, corner[1] + y]);
            world.remove(numbers[moved])?;
            numbers[moved] = world.insert(&[&rings[moved]])?;
        }
        lengths.extend(world.path(from, to)?.map(|path| path.length().get()));
    }
    watch.report_summary(|| [lengths.len() as u64, lengths.iter().sum::<f64>() as u64])
}
