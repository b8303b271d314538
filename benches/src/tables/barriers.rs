use super::{Table, cell, figure, land, milliseconds, name_of, open, ours, ratio};
use crate::bench::Bench;
use crate::run::Run;
use anyhow::{Result, ensure};
use barrier_graphs::Sites;
use proximity_benches::workloads::{self, Workload, barriers};

pub(super) fn graphs(bench: &Bench) -> Result<()> {
    let columns =
        "links | 1 thread, ms | 2 threads | triangulation | triangulations, 1 | bytes a point";
    let mut table = Table::new(bench, "barriers", columns);
    for (name, sites) in [("1k", 1000), ("10k", 10_000), ("100k", 100_000)] {
        let name = format!("fjords, {name} sites: gabriel");
        if table.wants(&name) {
            let sites = bench.size(sites);
            gabriel(&mut table, &name, &barriers::fjords(sites), sites)?;
        }
    }
    for (name, sites) in [
        ("land_clean: Atlantic track", barriers::atlantic_track(1000)),
        ("land_clean: Atlantic lattice", barriers::atlantic_lattice(10_000)),
    ] {
        if table.wants(name) {
            let (Workload { points, edges }, count) = (land()?, sites.len());
            let edges = edges.iter().map(|ends| ends.map(|end| end + count)).collect();
            let workload = Workload { points: [sites, points].concat(), edges };
            gabriel(&mut table, name, &workload, count)?;
        }
    }
    Ok(())
}

fn gabriel(table: &mut Table<'_>, name: &str, workload: &Workload, sites: usize) -> Result<()> {
    let (input, job) = (table.bench.stage(workload)?, format!("barriers gabriel {sites}"));
    let runs =
        [Run::ours(&job, &input, 1), Run::ours(&job, &input, 2), Run::ours("ours", &input, 1)];
    let outcomes = table.compare(name, &runs)?;
    let one = ours(&outcomes[0]);
    one.ensure_agreement(name, &outcomes[1], false)?;
    let memory = cell(&outcomes[0], |run| run.peak_bytes as f64 / workload.points.len() as f64);
    let cells =
        [one.first().count.to_string()].into_iter().chain(outcomes.iter().map(milliseconds));
    table.row(name, cells.chain([ratio(one.over(ours(&outcomes[2])), ""), memory]));
    Ok(())
}

/// A name, a job, the lesser size, and the workload of a size.
type Family = (&'static str, &'static str, usize, fn(usize) -> Workload);

/// Shapes that are far from uniform, each at two sizes ten times apart.
pub(super) fn growth(bench: &Bench) -> Result<()> {
    let families: [Family; 11] = [
        ("islands beside a track", "gabriel", 10_000, barriers::track),
        ("sites on ten transects", "gabriel", 2000, barriers::transects),
        ("sites on a line", "gabriel", 10_000, barriers::line),
        ("sites on a line, the nearest 3", "nearest", 10_000, barriers::line),
        ("sites on a line that land cuts", "gabriel", 2000, barriers::line_across_fjords),
        ("sites on an arc", "gabriel", 2000, barriers::arc),
        ("tiny islands", "gabriel", 10_000, barriers::tiny_islands),
        ("larger islands", "gabriel", 10_000, barriers::larger_islands),
        ("sites and one at 1e13", "gabriel", 500, |sites| barriers::stray(sites, [1e13, 0.5])),
        ("sites and one at -3.4e38", "gabriel", 500, |sites| barriers::stray(sites, [-3.4e38; 2])),
        ("corners that a path goes round", "path", 10_000, barriers::round_a_circle),
    ];
    let mut table = Table::new(bench, "growth", "count | ms | ten times as many | time | memory");
    for (name, job, count, workload) in families {
        if table.wants(name) {
            let workloads = [count, 10 * count].map(|count| workload(bench.size(count)));
            let inputs = [bench.stage(&workloads[0])?, bench.stage(&workloads[1])?];
            let jobs = workloads.map(|it| format!("barriers {job} {}", it.site_count()));
            let outcomes =
                table.compare(name, &[0, 1].map(|i| Run::ours(&jobs[i], &inputs[i], 1)))?;
            let [few, many] = [0, 1].map(|i| ours(&outcomes[i]));
            let bytes = [few, many].map(|it| it.median(|run| run.peak_bytes as f64));
            let cells = [bench.size(count).to_string()]
                .into_iter()
                .chain(outcomes.iter().map(milliseconds));
            table.row(
                name,
                cells.chain([ratio(many.over(few), "×"), figure(bytes[1] / bytes[0]) + "×"]),
            );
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
