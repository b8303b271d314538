//! Each stage under criterion, for comparing one revision with another.

use cdt_core::Cdt;
use criterion::Criterion;
use lct::{Forest, NodeId};
use proximity_benches::workloads;
use proximity_constraints::{Kind, build_from, essential_from};

fn main() -> anyhow::Result<()> {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let (walled, count) = (workloads::constrained(100_000)?.without_cycles(), 100_000);
    for (name, workload) in [
        ("uniform", &workloads::uniform(count)),
        ("lattice", &workloads::lattice(count)),
        ("walled", &walled),
    ] {
        criterion.bench_function(&format!("cdt/{name}"), |timer| {
            timer.iter(|| Cdt::new(&workload.points, &workload.edges))
        });
    }
    let cdt = Cdt::new(&walled.points, &walled.edges)?;
    for kind in [Kind::Delaunay, Kind::Gabriel, Kind::Rng, Kind::Mst] {
        criterion.bench_function(&format!("build/{kind}"), |timer| {
            timer.iter(|| build_from(&cdt, kind))
        });
        criterion.bench_function(&format!("essential/{kind}"), |timer| {
            timer.iter(|| essential_from(&cdt, kind))
        });
    }
    let (mut forest, mut rng) = (Forest::with_nodes(count), fastrand::Rng::with_seed(1));
    (1..count)
        .try_for_each(|i| forest.link(NodeId::new(i), NodeId::new(rng.usize(..i)), rng.f64()))?;
    criterion.bench_function("lct/path_max", |timer| {
        timer.iter(|| {
            forest
                .path_max(NodeId::new(rng.usize(..count)), NodeId::new(rng.usize(..count)))
                .is_ok()
        });
    });
    criterion.final_summary();
    Ok(())
}
