//! Distances by sea, on two threads.

use super::{Table, cell, milliseconds, name_of, ours, ratio};
use crate::bench::Bench;
use crate::peers;
use crate::run::Run;
use crate::runners::PORTS;
use anyhow::Result;
use barrier_graphs::{Barriers, Rules, Stay};
use proximity_benches::workloads::{self, Workload, barriers};
use std::f64::consts::TAU;

/// Each job round the fjords, which are taken to be ten degrees wide.
pub(super) fn jobs(bench: &Bench) -> Result<()> {
    let columns = "plane, ms | sphere | sphere / plane | triangulations, plane | sphere";
    let mut table = Table::new(bench, "sea", columns);
    for (name, job, count) in [
        ("the nearest of 50 ports for 100k sites", "nearest", 100_000),
        ("10k pairs along a track", "track", 10_001),
        ("a matrix of 400 sites", "matrix", 400),
        ("the Gabriel graph of 10k sites", "gabriel", 10_000),
        ("the Gabriel graph of a track of 10k", "gabriel", 10_001),
    ] {
        if !table.wants(name) {
            continue;
        }
        let (coast, count) = (barriers::fjords(0).points, bench.size(count));
        let mut sites = if name.contains("track") { track(count) } else { at_sea(&coast, count)? };
        if job == "nearest" {
            sites.splice(..0, coast.iter().copied().step_by(coast.len() / PORTS));
        }
        let mut workload = Workload::among(sites, [coast]);
        workload.points.as_flattened_mut().iter_mut().for_each(|c| *c *= 10.0);
        let input = bench.stage(&workload)?;
        let runners = [format!("sea {job} plane"), format!("sea {job} sphere"), "ours".into()];
        let outcomes =
            table.compare(name, &runners.each_ref().map(|it| Run::ours(it, &input, 2)))?;
        let [plane, sphere, triangulation] = [0, 1, 2].map(|run| ours(&outcomes[run]));
        let ratios = [sphere.over(plane), plane.over(triangulation), sphere.over(triangulation)];
        table.row(
            name,
            outcomes[..2].iter().map(milliseconds).chain(ratios.map(|it| ratio(it, ""))),
        );
    }
    Ok(())
}

/// Uniform sites outside a ring.
fn at_sea(coast: &[[f64; 2]], count: usize) -> Result<Vec<[f64; 2]>> {
    let ring = vec![Vec::from_iter(0..coast.len())];
    let sea = Barriers::new(coast, &[], &[ring], Rules::default().stay(Stay::Outside))?;
    let anywhere = workloads::uniform(2 * count).points;
    let places = sea.place(&anywhere)?.into_iter().zip(anywhere);
    Ok(places
        .filter(|&(place, site)| place == Some(site.into()))
        .map(|it| it.1)
        .take(count)
        .collect())
}

/// Once round the island, across its capes.
fn track(count: usize) -> Vec<[f64; 2]> {
    let angles = (0..count).map(|fix| TAU * fix as f64 / count as f64);
    angles.map(|angle| [angle.cos(), angle.sin()].map(|c| 0.5 + 0.36 * c)).collect()
}

/// The command's matrix of a `ports.csv` among the user's files, round each of those that is a land and the 1:10m land.
pub(super) fn ports(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "ports", "seconds | MB");
    let Some(ports) = bench.files.iter().find(|path| path.ends_with("ports.csv")) else {
        return Ok(());
    };
    let finest = Some(peers::installed(FINEST)).filter(|path| path.exists());
    for land in bench.files.iter().filter(|path| name_of(path).starts_with("land")).chain(&finest) {
        let name = name_of(land);
        if !table.wants(&name) {
            continue;
        }
        // A runner's arguments can have no spaces.
        let copy = bench.scratch.path().join(name.replace(' ', "_"));
        std::fs::copy(land, &copy)?;
        let rules = "--project --stay outside --max-move inf --to matrix";
        let runner =
            format!("proximity distances --barriers {} {rules} -o out.csv", copy.display());
        let outcome = &table.compare(&name, &[Run::ours(&runner, ports, 2)])?[0];
        let seconds = cell(outcome, |run| run.files[0] + run.seconds + run.files[1]);
        table.row(&name, [seconds, cell(outcome, |run| run.peak_bytes as f64 / 1e6)]);
    }
    Ok(())
}

const FINEST: &str = "land-10m.geojson";

/// Python's `Barriers.paths`, once the world's land is prepared.
pub(super) fn python(bench: &Bench) -> Result<()> {
    let (mut table, land) = (Table::new(bench, "tracks", "paths | ms"), peers::installed(FINEST));
    let name = "land-10m: along Norway, from Python";
    if table.wants(name)
        && land.exists()
        && !bench.left_out.contains(&"package")
        && peers::install_package()
    {
        let outcome =
            &table.compare(name, &[Run { threads: 2, ..Run::peer("package track", &land) }])?[0];
        table.row(name, [cell(outcome, |run| run.count as f64), milliseconds(outcome)]);
    }
    Ok(())
}
