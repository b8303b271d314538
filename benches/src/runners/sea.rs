//! Jobs round solid land, in the plane or on the sphere.

use super::Stopwatch;
use anyhow::{Context, Result, bail};
use barrier_graphs::{Barriers, Beta, Rules, Selection, Stay};
use proximity_benches::workloads::Workload;

/// The time includes preparing the land and placing the sites. For "nearest", the first `PORTS` are the targets.
pub(super) fn run(job: &str, is_on_globe: bool, workload: &Workload) -> Result<()> {
    let (sites, mut numbers) = (&workload.points[..workload.site_count()], 0..);
    let polygons = workload.rings().map(|ring| vec![numbers.by_ref().take(ring.len()).collect()]);
    let (polygons, rules) = (Vec::from_iter(polygons), Rules::default().stay(Stay::Outside));
    let rules = if is_on_globe { rules.on_globe() } else { rules };

    let watch = Stopwatch::start();
    let sea = Barriers::new(&workload.points[sites.len()..], &[], &polygons, rules)?;
    let places: Option<Vec<_>> = sea.place(sites)?.into_iter().collect();
    let places = places.context("there is no sea")?;
    match job {
        "nearest" => {
            let (ports, sites) = places.split_at(PORTS);
            let routes = sea.routes(sites, ports)?.select(&Selection::default().nearest(1))?;
            watch.report(|| routes.iter().map(|it| [it.site, it.target]))
        }
        "track" => {
            let paths = sea.paths(&Vec::from_iter(places.windows(2).map(|it| [it[0], it[1]])))?;
            watch.report(|| {
                paths.iter().flatten().map(|it| it.points().len()).enumerate().map(Into::into)
            })
        }
        "matrix" => {
            let matrix = sea.sites(&places)?.matrix(|_, path| path.length().get());
            let cells = (0..places.len()).flat_map(|site| matrix.row(site));
            watch.report_summary(|| [cells.filter(|it| it.is_finite()).count() as u64, 0])
        }
        "gabriel" => {
            let links = sea.sites(&places)?.skeleton(Beta::GABRIEL);
            watch.report(|| links.iter().map(|link| link.ends))
        }
        _ => bail!("there is no job {job:?} at sea"),
    }
}

pub(crate) const PORTS: usize = 50;
