use super::{Generator, Table, cell, land, lead, milliseconds, name_of, open, ours};
use crate::bench::Bench;
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads::{self, Workload};

/// The name, the generator, the size, and whether ties leave the libraries a choice of edges.
const WORKLOADS: [(&str, Generator, usize, bool); 12] = [
    ("uni1m", |count| Ok(workloads::uniform(count)), 1_000_000, false),
    ("cons1m", workloads::constrained, 1_000_000, false),
    ("land_clean", |_| land(), 0, true),
    ("grid1m", |count| Ok(workloads::lattice(count)), 1_000_000, true),
    ("rows", |count| Ok(workloads::rows(count)), 100_000, true),
    ("circle", |count| Ok(workloads::circle(count)), 100_000, true),
    ("sorted", |count| Ok(workloads::sorted(count)), 1_000_000, false),
    ("clusters", |count| Ok(workloads::clusters(count)), 1_000_000, false),
    ("outlier", |count| Ok(workloads::outlier(count)), 1_000_000, false),
    ("fan", |count| Ok(workloads::fan(count)), 100_000, false),
    ("long", |count| Ok(workloads::long(count)), 250_000, false),
    ("uni10m", |count| Ok(workloads::uniform(count)), 10_000_000, false),
];

pub(super) fn print(bench: &Bench) -> Result<()> {
    let columns = "1 thread, ms | 2 threads | spade | CGAL | Triangle | delaunator (inexact) | lead, 1 | lead, 2 | bytes a point | spade's";
    let mut table = Table::new(bench, "triangulation", columns);
    for (name, generate, size, has_ties) in WORKLOADS {
        if table.wants(name) {
            row(&mut table, name, &generate(bench.size(size))?, has_ties)?;
        }
    }
    for path in &bench.files {
        if table.wants(&name_of(path)) {
            row(&mut table, &name_of(path), &Workload::clean(open(path)?.model())?, true)?;
        }
    }
    Ok(())
}

fn row(table: &mut Table<'_>, name: &str, workload: &Workload, has_ties: bool) -> Result<()> {
    let (input, is_huge) = (table.bench.stage(workload)?, workload.points.len() > 2_000_000);
    let peer = |name, applies| Run::peer(if applies { name } else { "" }, &input);
    let runs = [
        Run::ours("ours", &input, 1),
        Run::ours("ours", &input, 2),
        peer("spade", true),
        peer("cgal", !is_huge),
        peer("triangle", !is_huge),
        peer("delaunator", !is_huge && workload.edges.is_empty()),
    ];
    let mut outcomes = table.compare(name, &runs)?;
    if ours(&outcomes[0]).ensure_agreement(name, &outcomes[5], true).is_err() {
        outcomes[5] = Err("wrong".into());
    }
    let (one, two, exact) = (ours(&outcomes[0]), ours(&outcomes[1]), &outcomes[2..5]);
    one.ensure_agreement(name, &outcomes[1], false)?;
    exact.iter().try_for_each(|peer| one.ensure_agreement(name, peer, has_ties))?;
    let memory = |runner: usize| {
        cell(&outcomes[runner], |run| run.peak_bytes as f64 / workload.points.len() as f64)
    };
    let rest = [lead(one, exact), lead(two, exact), memory(1), memory(2)];
    table.row(name, outcomes.iter().map(milliseconds).chain(rest));
    Ok(())
}
