use super::{Generator, Table, figure, lead, milliseconds, name_of, open, ours, ratio};
use crate::bench::Bench;
use crate::measurement::Measurement;
use crate::peers::home;
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads::{self, Workload};
use proximity_io::proximity_model::Model;

/// Each stage after the triangulation, up to its sorted list of edges, as a share of triangulating
/// `uni1m` in the same rounds.
pub(super) fn stages(bench: &Bench) -> Result<()> {
    let mut columns = String::from("triangulations of uni1m, 1 thread | 2 threads");
    if let Some(revision) = &bench.revision {
        columns += &format!(" | of those by {}, 1 | 2", revision.name);
    }
    let mut table = Table::new(bench, "stages", &columns);
    let size = bench.size(1_000_000);
    let groups: [(&str, Generator, &[&str]); 5] = [
        (
            "uni1m",
            |size| Ok(workloads::uniform(size)),
            &["build delaunay", "build gabriel", "build beta:1.5", "build rng", "build mst"],
        ),
        (
            "cons1m",
            workloads::constrained,
            &["essential delaunay", "essential gabriel", "essential beta:1.5", "essential rng"],
        ),
        (
            "forest1m",
            |size| Ok(workloads::constrained(size)?.without_cycles()),
            &["build mst", "essential mst", "essential mst (link/cut)"],
        ),
        ("spiral50k", |size| Ok(workloads::spiral(size / 20)), &["whole rng"]),
        ("spiral500k", |size| Ok(workloads::spiral(size / 2)), &["whole rng"]),
    ];

    for (name, generate, runners) in groups {
        let runners = table.wanted(name, runners);
        if runners.is_empty() {
            continue;
        }
        let uniform = bench.stage(&workloads::uniform(size))?;
        let input = bench.stage(&generate(size)?)?;
        let stages = runners.iter().map(|&runner| (runner, &input));
        let runs = [("ours", &uniform)].into_iter().chain(stages);
        let runs = runs.flat_map(|(runner, input)| [1, 2].map(|n| Run::ours(runner, input, n)));
        let outcomes = table.compare(name, &Vec::from_iter(runs))?;
        // The yardstick has its row in the first table.
        table.against.retain(|row| !row.contains(": ours |"));
        let (pairs, _) = outcomes.as_chunks::<2>();
        let now = pairs[0].each_ref().map(ours);
        let then = now.into_iter().filter_map(|whole| whole.revision.as_deref()?.as_ref().ok());
        let wholes: Vec<&Measurement> = now.into_iter().chain(then).collect();
        for (runner, pair) in runners.iter().zip(&pairs[1..]) {
            ours(&pair[0]).ensure_agreement(name, &pair[1], false)?;
            let shares = wholes.iter().zip(pair.iter().cycle());
            let shares = shares.map(|(whole, stage)| ratio(ours(stage).over(whole), ""));
            table.row(&format!("{name}: {runner}"), shares);
        }
    }
    Ok(())
}

/// All the β-skeletons at once, beside one of them.
pub(super) fn critical_betas(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "critical betas", "times `build rng`, 1 thread | 2 threads");
    if table.wants("uni1m") {
        let input = bench.stage(&workloads::uniform(bench.size(1_000_000)))?;
        let runs =
            [1, 2].map(|n| ["critical beta", "build rng"].map(|it| Run::ours(it, &input, n)));
        let outcomes = table.compare("uni1m", runs.as_flattened())?;
        let share = |[all, one]: &[_; 2]| ratio(ours(all).over(ours(one)), "");
        table.row("uni1m", outcomes.as_chunks().0.iter().map(share));
    }
    Ok(())
}

pub(super) fn from_points(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "from points", "threads, each | ms | peer | lead");
    for (input, size, kind, peer, threads) in [
        ("uni1m", 1_000_000, "mst", "quitefastmst", 1),
        ("uni1m", 1_000_000, "mst", "quitefastmst", 2),
        ("uni100k", 100_000, "mst", "scipy", 1),
        ("uni100k", 100_000, "gabriel", "libpysal", 1),
    ] {
        let (name, runner) = (format!("{input}: {kind}, beside {peer}"), format!("whole {kind}"));
        if table.wants(&name) {
            let path = bench.stage(&workloads::uniform(bench.size(size)))?;
            let runs =
                [Run::ours(&runner, &path, threads), Run { threads, ..Run::peer(peer, &path) }];
            let outcomes = table.compare(input, &runs)?;
            let ours = ours(&outcomes[0]);
            ours.ensure_agreement(&name, &outcomes[1], false)?;
            let [own, peer] = [0, 1].map(|run| milliseconds(&outcomes[run]));
            table.row(&name, [threads.to_string(), own, peer, lead(ours, &outcomes[1..])]);
        }
    }
    Ok(())
}

/// pyvisgraph leaves out a polygon's inside, so it is only timed.
pub(super) fn visibility(bench: &Bench) -> Result<()> {
    let mut table = Table::new(
        bench,
        "visibility",
        "points | edges | 1 thread, ms | 2 threads | ns an edge | pyvisgraph | lead, 1",
    );
    let mut rows = Vec::new();
    for path in [&home().join("../samples/sulawesi.geojson")].into_iter().chain(&bench.files) {
        let name = name_of(path);
        if table.wants(&name) {
            let model = open(path)?.model().clone();
            if let Some(ring) = longest_ring(&model) {
                rows.extend(
                    (ring.points.len() <= 600)
                        .then(|| (format!("{name}, longest ring"), ring, "pyvisgraph")),
                );
                rows.push((name, Workload::clean(&model)?, ""));
            }
        }
    }
    if table.wants("free points") {
        rows.push(("free points".into(), workloads::uniform(bench.size(4000)), ""));
    }
    for (name, workload, peer) in rows {
        let input = bench.stage(&workload)?;
        let [one, two] = [1, 2].map(|threads| Run::ours("whole visibility", &input, threads));
        let outcomes = table.compare(&name, &[one, two, Run::peer(peer, &input)])?;
        let ours = ours(&outcomes[0]);
        ours.ensure_agreement(&name, &outcomes[1], false)?;
        let [one, two, peer] = [0, 1, 2].map(|runner| milliseconds(&outcomes[runner]));
        let (points, edges) = (workload.points.len().to_string(), ours.first().count);
        let each = figure(1e9 * ours.seconds() / edges as f64);
        let lead = lead(ours, &outcomes[2..]);
        table.row(&name, [points, edges.to_string(), one, two, each, peer, lead]);
    }
    Ok(())
}

/// The longest run of edges that follow on from each other and close.
fn longest_ring(model: &Model) -> Option<Workload> {
    let rings = model
        .edges()
        .chunk_by(|a, b| a[1] == b[0])
        .filter(|run| run.len() > 2 && run[0][0] == run[run.len() - 1][1]);
    let is_simple = |ring: &&[[usize; 2]]| {
        std::collections::BTreeSet::from_iter(ring.iter().map(|edge| edge[0])).len() == ring.len()
    };
    let ring = rings.filter(is_simple).max_by_key(|ring| ring.len())?;
    let edges = (0..ring.len()).map(|i| [i, (i + 1) % ring.len()]).collect();
    Some(Workload { points: ring.iter().map(|edge| model.points()[edge[0]]).collect(), edges })
}
