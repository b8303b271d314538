use super::{Generator, Table, cell, land, ours};
use crate::bench::Bench;
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads::{self, Workload};
use proximity_io::proximity_model::Model;
use proximity_io::{Format, write_model};
use std::fs::File;

/// The default graph is `delaunay`.
const BUILD: &str = "build -o out.edges";

const GROUPS: [(&str, Generator, usize, &[&str]); 4] = [
    ("uni1m", |count| Ok(workloads::uniform(count)), 1_000_000, &[BUILD]),
    (
        "cons1m",
        workloads::constrained,
        1_000_000,
        &[BUILD, "build -o out.poly", "essential -o out.poly"],
    ),
    ("land_clean", |_| land(), 0, &[BUILD]),
    ("circle", |count| Ok(workloads::circle(count)), 100_000, &[BUILD]),
];

/// From a `.poly` file to another file, by the command's own `--stats`.
pub(super) fn print(bench: &Bench) -> Result<()> {
    let columns = "threads | read, ms | compute | write | (read + write) / compute";
    let mut table = Table::new(bench, "command", columns);
    let input = bench.scratch.path().join("in.poly");
    for (name, generate, size, jobs) in GROUPS {
        let jobs = table.wanted(name, jobs);
        if jobs.is_empty() {
            continue;
        }
        let Workload { points, edges } = generate(bench.size(size))?;
        let mut model = Model::new(points);
        model.set_edges(edges)?;
        write_model(&model, Format::Poly, File::create(&input)?)?;
        for job in jobs {
            let (row, runner) = (format!("{name}: {job}"), format!("proximity {job}"));
            let runs = [1, 2].map(|threads| Run::ours(&runner, &input, threads));
            let outcomes = table.compare(name, &runs)?;
            ours(&outcomes[0]).ensure_agreement(&row, &outcomes[1], false)?;
            for (run, outcome) in runs.iter().zip(&outcomes) {
                let cells = [
                    run.threads.to_string(),
                    cell(outcome, |run| 1e3 * run.files[0]),
                    cell(outcome, |run| 1e3 * run.seconds),
                    cell(outcome, |run| 1e3 * run.files[1]),
                    cell(outcome, |run| (run.files[0] + run.files[1]) / run.seconds),
                ];
                table.row(&row, cells);
            }
        }
    }
    Ok(())
}
