use super::{Table, cell, lead, milliseconds, ours, ratio};
use crate::bench::Bench;
use crate::measurement::Outcome;
use crate::run::Run;
use anyhow::{Context, Result, ensure};
use proximity_benches::workloads::barriers::open_ground;
use std::path::PathBuf;

const OBSTACLES: usize = 2000;
const MOVES: usize = 4000;
const CLEARANCE: f64 = 0.5;
const GROUNDS: [(&str, f64); 2] = [("open ground", 0.0), ("clearance", CLEARANCE)];

fn polyanya() -> Result<PathBuf> {
    crate::peers::polyanya().context("cargo cannot build polyanya's runner")
}

pub(super) fn single(bench: &Bench) -> Result<()> {
    let mut table =
        Table::new(bench, "paths", "count | µs a path | polyanya, merged | triangles | lead");
    if table.wants("aurora") {
        let folder = polyanya()?;
        let runs = [
            Run::ours("paths 5", &folder, 1),
            Run::peer("polyanya aurora-merged 5", &folder),
            Run::peer("polyanya aurora 5", &folder),
        ];
        // Its floats have 24 bits.
        row(&mut table, "aurora", &runs, 1e-5)?;
    }
    for (ground, radius) in GROUNDS {
        for (kind, count, reach) in [("long", 300, f64::INFINITY), ("short", 10_000, 20.0)] {
            let name = format!("{ground}: {kind}");
            if table.wants(&name) {
                polyanya()?;
                let input = bench.stage(&open_ground(OBSTACLES, count, reach))?;
                let jobs = ["obstacles", "polyanya merged", "polyanya triangles"]
                    .map(|runner| format!("{runner} paths {radius}"));
                let runs = [
                    Run::ours(&jobs[0], &input, 1),
                    Run::peer(&jobs[1], &input),
                    Run::peer(&jobs[2], &input),
                ];
                // Its polygons lie within the circles at corners, and ours round them.
                row(&mut table, &name, &runs, if radius > 0.0 { 1e-2 } else { 1e-4 })?;
            }
        }
    }
    Ok(())
}

/// Fails unless the peers find as many paths, whose total length is within a share of ours.
fn row(table: &mut Table<'_>, name: &str, runs: &[Run<'_>], share: f64) -> Result<()> {
    let outcomes = table.compare(name, runs)?;
    let found = ours(&outcomes[0]).first();
    for peer in outcomes[1..].iter().flatten().map(|it| it.first()) {
        let difference = peer.digest.abs_diff(found.digest) as f64;
        ensure!(
            peer.count == found.count && difference <= 1.0 + share * found.digest as f64,
            "{name}: {} paths are {} long, but polyanya's {} are {}",
            found.count,
            found.digest,
            peer.count,
            peer.digest
        );
    }
    let times = outcomes.iter().map(|it| cell(it, |run| 1e6 * run.seconds / run.count as f64));
    let cells = [found.count.to_string()].into_iter().chain(times);
    table.row(name, cells.chain([lead(ours(&outcomes[0]), &outcomes[1..])]));
    Ok(())
}

pub(super) fn building(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "obstacles", "ms | polyanya, merged | triangles | lead");
    let kinds = [("build", "insert_all"), ("insert", "one by one")];
    for ((ground, radius), (job, kind)) in
        GROUNDS.into_iter().flat_map(|it| kinds.map(|kind| (it, kind)))
    {
        let name = &format!("{ground}: {kind}");
        if table.wants(name) {
            polyanya()?;
            let input = bench.stage(&open_ground(OBSTACLES, 0, 0.0))?;
            let jobs =
                [&format!("obstacles {job}"), "polyanya merged build", "polyanya triangles build"]
                    .map(|runner| format!("{runner} {radius}"));
            let runs = [
                Run::ours(&jobs[0], &input, 1),
                Run::peer(&jobs[1], &input),
                Run::peer(&jobs[2], &input),
            ];
            let outcomes = table.compare(name, &runs)?;
            let lead = lead(ours(&outcomes[0]), &outcomes[1..]);
            table.row(name, outcomes.iter().map(milliseconds).chain([lead]));
        }
    }
    Ok(())
}

pub(super) fn moves(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "moves", "µs among 200 | among 20,000 | growth");
    for (name, radius) in [("a move and a short path", 0.0), ("with a clearance", CLEARANCE)] {
        if table.wants(name) {
            let (job, moves) = (format!("obstacles move {radius}"), bench.size(MOVES));
            let [few, many] =
                [200, bench.size(20_000)].map(|count| open_ground(count, moves, 20.0));
            let inputs = [bench.stage(&few)?, bench.stage(&many)?];
            let outcomes =
                table.compare(name, &inputs.each_ref().map(|it| Run::ours(&job, it, 1)))?;
            let time = |it: &Outcome| cell(it, |run| 1e6 * run.seconds / moves as f64);
            let growth = ratio(ours(&outcomes[1]).over(ours(&outcomes[0])), "×");
            table.row(name, outcomes.iter().map(time).chain([growth]));
        }
    }
    Ok(())
}
