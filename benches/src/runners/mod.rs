//! The measurements that run in a child process. Each prints seconds, a count, a digest and the
//! peak of memory beyond its input, as the runners in `peers/` do.

mod barriers;
mod editing;
mod fills;
mod graded;
mod link_cut;
mod meshes;
mod obstacles;
mod polygons;
mod rings;
mod sea;
mod searches;
mod shapes;
mod terrains;

pub(crate) use fills::fill_areas;
pub(crate) use graded::measures;
pub(crate) use link_cut::operations;
pub(crate) use polygons::Polygon;
pub(crate) use rings::RING_EDITS;
pub(crate) use sea::PORTS;
pub(crate) use shapes::JOBS;
pub(crate) use terrains::ERROR_UNIT;

use anyhow::{Result, bail};
use cdt_core::Cdt;
use constrained_mst::SpanningTree;
use elimination_forest::CriticalBetas;
use proximity_benches::workloads::Workload;
use proximity_constraints::{build, build_from, essential_from};
use spade::{ConstrainedDelaunayTriangulation, DelaunayTriangulation, Point2, Triangulation};
use std::collections::HashMap;
use std::time::Instant;

/// A figure from Linux's account of a process, or 0 elsewhere.
pub(crate) fn memory(process: &str, key: &str) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
        .unwrap_or(0)
        * 1024
}

struct Stopwatch {
    start: Instant,
    resident: u64,
}

impl Stopwatch {
    fn start() -> Self {
        // Forgets the peak that reading the input made.
        _ = std::fs::write("/proc/self/clear_refs", "5");
        Self { resident: memory("self", "VmRSS:"), start: Instant::now() }
    }

    /// Stops, and only then asks for the result's pairs.
    fn report<I: IntoIterator<Item = [usize; 2]>>(self, pairs: impl FnOnce() -> I) -> Result<()> {
        let add = |[count, digest]: [u64; 2], [a, b]: [usize; 2]| {
            let key = (a.min(b) as u64) << 32 | a.max(b) as u64;
            [count + 1, digest.wrapping_add(key.wrapping_mul(key >> 13))]
        };
        self.report_summary(|| pairs().into_iter().fold([0, 0], add))
    }

    /// Stops, and only then asks for the count and the digest.
    fn report_summary(self, summary: impl FnOnce() -> [u64; 2]) -> Result<()> {
        let (seconds, peak) = (
            self.start.elapsed().as_secs_f64(),
            memory("self", "VmHWM:").saturating_sub(self.resident),
        );
        let [count, digest] = summary();
        println!("{seconds} {count} {digest} {peak}");
        Ok(())
    }
}

pub(crate) fn run(runner: &str, input: &str) -> Result<()> {
    let words: Vec<_> = runner.split(' ').collect();
    match words[..] {
        ["tree", library, shape] => return link_cut::run(library, shape, "max", input.parse()?),
        ["tree", library, shape, query] => {
            return link_cut::run(library, shape, query, input.parse()?);
        }
        ["polygons", library] => return polygons::run(library, input),
        ["fill", library, rule] => return fills::run(library, rule, input),
        ["tin", ref numbers @ ..] => return terrains::tin(numbers, input),
        ["rings"] => return rings::run(input.parse()?),
        _ => {}
    }
    if let ["paths", step] = words[..] {
        return barriers::paths(input.as_ref(), step.parse()?);
    }
    if runner == "unpack" {
        let (bytes, watch) = (std::fs::read(input)?, Stopwatch::start());
        let model = proximity_codec::unpack(&bytes)?;
        return watch.report(|| model.edges_and_sides());
    }
    let Workload { points, edges } = Workload::load(input.as_ref())?;
    match words[..] {
        ["ours"] => {
            let (watch, cdt) = (Stopwatch::start(), Cdt::new(&points, &edges)?);
            watch.report(|| cdt.edges())
        }
        ["spade"] => {
            let given = &points;
            let (points, watch) =
                (points.iter().map(|&point| Point2::from(point)).collect(), Stopwatch::start());
            if edges.is_empty() {
                let mesh = DelaunayTriangulation::<_>::bulk_load(points)?;
                // This load renumbers the points.
                return watch.report(|| {
                    let numbers: HashMap<_, _> =
                        given.iter().map(|point| point.map(f64::to_bits)).zip(0..).collect();
                    let number =
                        |point: Point2<f64>| numbers[&[point.x, point.y].map(f64::to_bits)];
                    Vec::from_iter(mesh.undirected_edges().map(|edge| edge.positions().map(number)))
                });
            }
            let mesh = ConstrainedDelaunayTriangulation::<_>::bulk_load_cdt(points, edges)?;
            watch.report(|| {
                mesh.undirected_edges().map(|edge| edge.vertices().map(|end| end.index()))
            })
        }
        ["delaunator"] => {
            let points: Vec<_> = points.iter().map(|&[x, y]| delaunator::Point { x, y }).collect();
            let (watch, mesh) = (Stopwatch::start(), delaunator::triangulate(&points));
            let halves = (0..mesh.triangles.len()).filter(|&half| half < mesh.halfedges[half]);
            watch.report(|| {
                halves.map(|half| {
                    [half, delaunator::next_halfedge(half)].map(|end| mesh.triangles[end])
                })
            })
        }
        ["whole", kind] => {
            let (watch, graph) = (Stopwatch::start(), build(&points, &edges, kind.parse()?)?);
            watch.report(|| graph)
        }
        ["mesh", library, ref numbers @ ..] => {
            meshes::mesh(library, numbers, Workload { points, edges })
        }
        ["graded", ref words @ ..] => graded::mesh(words, Workload { points, edges }),
        ["snap", tolerance] => graded::snap(tolerance.parse()?, Workload { points, edges }),
        ["barriers", job, sites] => barriers::among(job, sites.parse()?, &points, &edges),
        ["sea", job, space] => sea::run(job, space == "sphere", &Workload { points, edges }),
        ["obstacles", job, clearance] => {
            obstacles::run(job, clearance.parse()?, &Workload { points, edges })
        }
        ["voronoi", library, job] => meshes::voronoi(library, job, &points),
        ["shape", job] => shapes::run(job, &Workload { points, edges }),
        ["search", library, job] => searches::search(library, job, &Workload { points, edges }),
        ["small", library, size] => searches::small_sets(library, size.parse()?, &points),
        ["smooth", library] => terrains::smooth(library, &points),
        ["edit", library, operation] => editing::run(library, operation, &points),
        _ => {
            let (cdt, watch) = (Cdt::new(&points, &edges)?, Stopwatch::start());
            let result = match words[..] {
                ["build", kind] => build_from(&cdt, kind.parse()?)?,
                ["essential", "mst", "(link/cut)"] => {
                    SpanningTree::new(&cdt)?.essential_by_link_cut()
                }
                ["essential", kind] => essential_from(&cdt, kind.parse()?)?,
                ["critical", "beta"] => {
                    std::hint::black_box(CriticalBetas::new(&cdt));
                    Vec::new()
                }
                _ => bail!("there is no runner {runner:?}"),
            };
            watch.report(|| result)
        }
    }
}
