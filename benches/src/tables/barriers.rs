use super::{Table, cell, lead, milliseconds, name_of, open, ours, ratio};
use crate::bench::Bench;
use crate::run::Run;
use anyhow::{Context, Result, ensure};
use barrier_graphs::Sites;
use proximity_benches::workloads::{self, Workload};

pub(super) fn graphs(bench: &Bench) -> Result<()> {
    let columns =
        "links | 1 thread, ms | 2 threads | triangulation | triangulations, 1 | bytes a point";
    let mut table = Table::new(bench, "barriers", columns);
    for (name, sites) in [("1k", 1000), ("10k", 10_000), ("100k", 100_000)] {
        let name = format!("fjords, {name} sites: gabriel");
        if table.wants(&name) {
            let workload = workloads::fjords(bench.size(sites));
            let (input, job) =
                (bench.stage(&workload)?, format!("barriers gabriel {}", bench.size(sites)));
            let runs = [
                Run::ours(&job, &input, 1),
                Run::ours(&job, &input, 2),
                Run::ours("ours", &input, 1),
            ];
            let outcomes = table.compare(&name, &runs)?;
            let one = ours(&outcomes[0]);
            one.ensure_agreement(&name, &outcomes[1], false)?;
            let memory =
                cell(&outcomes[0], |run| run.peak_bytes as f64 / workload.points.len() as f64);
            let cells = [one.first().count.to_string()]
                .into_iter()
                .chain(outcomes.iter().map(milliseconds));
            table.row(&name, cells.chain([ratio(one.over(ours(&outcomes[2])), ""), memory]));
        }
    }
    Ok(())
}

/// Round each map of the world's countries among the user's files.
pub(super) fn distances(bench: &Bench) -> Result<()> {
    let mut table =
        Table::new(bench, "distances", "pairs | 1 thread, ms | 2 threads | bytes a pair");
    for path in bench.files.iter().filter(|path| name_of(path).contains("countries")) {
        let (count, name) = (bench.size(1000), format!("{}: sites at sea", name_of(path)));
        if !table.wants(&name) {
            continue;
        }
        let document = open(path)?;
        let (corners, edges) = (document.model().points(), document.model().edges());
        let anywhere = workloads::uniform(3 * count)
            .points
            .into_iter()
            .map(|[x, y]| [360.0 * x - 180.0, 180.0 * y - 90.0]);
        let anywhere = Vec::from_iter(anywhere);
        let sea = Sites::new(&anywhere, corners, edges)?
            .groups()
            .into_iter()
            .max_by_key(Vec::len)
            .unwrap_or_default();
        ensure!(sea.len() >= count, "{name}: there is too little sea");
        let input = bench.stage(&Workload {
            points: sea[..count]
                .iter()
                .map(|&site| anywhere[site])
                .chain(corners.iter().copied())
                .collect(),
            edges: edges.iter().map(|ends| ends.map(|end| end + count)).collect(),
        })?;
        let job = format!("barriers all {count}");
        let outcomes =
            table.compare(&name, &[1, 2].map(|threads| Run::ours(&job, &input, threads)))?;
        ours(&outcomes[0]).ensure_agreement(&name, &outcomes[1], false)?;
        let memory = cell(&outcomes[1], |run| run.peak_bytes as f64 / run.count as f64);
        let pairs = ours(&outcomes[0]).first().count.to_string();
        table.row(&name, [pairs, milliseconds(&outcomes[0]), milliseconds(&outcomes[1]), memory]);
    }
    Ok(())
}

pub(super) fn paths(bench: &Bench) -> Result<()> {
    let mut table =
        Table::new(bench, "paths", "count | µs a path | polyanya, merged | triangles | lead");
    if table.wants("aurora") {
        let folder = crate::peers::polyanya().context("cargo cannot build polyanya's runner")?;
        let runs = [
            Run::ours("paths 5", &folder, 1),
            Run::peer("polyanya aurora-merged 5", &folder),
            Run::peer("polyanya aurora 5", &folder),
        ];
        let outcomes = table.compare("aurora", &runs)?;
        let found = ours(&outcomes[0]).first();
        for peer in outcomes[1..].iter().flatten().map(|it| it.first()) {
            // Its floats have 24 bits.
            let agrees = peer.count == found.count
                && peer.digest.abs_diff(found.digest) <= 1 + found.digest / 100_000;
            ensure!(
                agrees,
                "{} paths are {} long, but polyanya's {} are {}",
                found.count,
                found.digest,
                peer.count,
                peer.digest
            );
        }
        let times = outcomes.iter().map(|it| cell(it, |run| 1e6 * run.seconds / run.count as f64));
        table.row(
            "aurora",
            [found.count.to_string()]
                .into_iter()
                .chain(times)
                .chain([lead(ours(&outcomes[0]), &outcomes[1..])]),
        );
    }
    Ok(())
}
