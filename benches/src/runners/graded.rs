//! Graded meshes, and snapping.

use super::Stopwatch;
use anyhow::{Result, bail};
use cdt_core::predicates::twice_area;
use cdt_refine::{Cdt, Options, Regions, Sizes, refine};
use proximity_benches::workloads::Workload;
use proximity_io::proximity_model::Faces;

/// `words` are the source (`point`, `side` or `shore`), its size, the grade and the greatest size. The point is the
/// middle of the unit square, and the side its lower one. The shore is all the edges but so many that come first.
pub(super) fn mesh(words: &[&str], Workload { points, edges }: Workload) -> Result<()> {
    let [source, size, grade, most, open] = words[..] else { bail!("a size is missing") };
    let (size, watch) = (size.parse()?, Stopwatch::start());
    let mut sizes = Sizes::new(grade.parse()?)?;
    sizes.add_everywhere(most.parse()?)?;
    match source {
        "point" => sizes.add_line(&[[0.5, 0.5]], size)?,
        "side" => sizes.add_line(&[[0, 0], [1, 0]], size)?,
        _ => edges[open.parse()?..]
            .iter()
            .try_for_each(|it| sizes.add_line(&it.map(|end| points[end]), size))?,
    }
    let cdt = Cdt::new(&points, &edges)?;
    let mesh =
        refine(&cdt, &Regions::by_depth(&cdt), &Options::default().min_angle(28.0).sizes(&sizes))?;
    watch.report_summary(|| {
        let (mut degrees, mut quality, mut obtuse) = (vec![0; mesh.cdt().index_count()], 0.0, 0.0);
        let faces = Faces::from_iter(mesh.triangles().map(|it| it.0));
        for corners in faces.iter() {
            let [a, b, c] = [0, 1, 2].map(|at| mesh.cdt().point(corners[at]).unwrap_or_default());
            let squares = [a.squared_distance(b), b.squared_distance(c), c.squared_distance(a)];
            let sum = squares.iter().sum::<f64>();
            quality += 12_f64.sqrt() * twice_area(a, b, c) / sum;
            obtuse += f64::from(u8::from(squares.iter().any(|it| 2.0 * it > sum)));
            corners.iter().for_each(|&it| degrees[it] += 1);
        }
        faces.outline().iter().for_each(|side| degrees[side[0]] += 1);
        let [quality, obtuse] = [quality, obtuse].map(|it| (1e5 * it / faces.len() as f64) as u64);
        let most_edges = degrees[points.len()..].iter().copied().max().unwrap_or(0);
        [degrees.len() as u64, (quality * 1_000_000 + obtuse) * 100 + most_edges]
    })
}

/// The mean quality, the share of obtuse triangles and the most edges at an added vertex, from a digest of `mesh`.
pub(crate) fn measures(digest: u64) -> [f64; 3] {
    [
        (digest / 100_000_000) as f64 / 1e5,
        (digest / 100 % 1_000_000) as f64 / 1e5,
        (digest % 100) as f64,
    ]
}

pub(super) fn snap(tolerance: f64, Workload { points, edges }: Workload) -> Result<()> {
    let (watch, snapped) = (Stopwatch::start(), cdt_snap::snap(&points, &edges, tolerance)?);
    watch.report_summary(|| [snapped.points().len() as u64, snapped.edges().len() as u64])
}
