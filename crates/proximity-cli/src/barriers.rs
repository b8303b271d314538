//! `build --barriers` and `distances`.

use crate::arguments::{BuildJob, DistancesJob, Geometry, Layout, Rules, Target};
use crate::console::Console;
use crate::failure::Failure;
use crate::output;
use crate::stats::Stages;
use crate::wording::printable;
use proximity_constraints::Kind;
use proximity_io::{BarrierMap, Error, Format, Links, Writable};
use serde_json::json;
use std::path::PathBuf;

pub(crate) fn build(
    BuildJob { barriers, rules, job }: &BuildJob,
    console: &Console,
) -> Result<(), Failure> {
    let kind = job.graph.unwrap_or(Kind::Gabriel);
    if kind == Kind::Delaunay {
        let others = "gabriel, beta:B, rng, mst or visibility";
        return Err(Failure::usage(format_args!(
            "delaunay is not defined with --barriers; use {others}"
        )));
    }
    run(
        &job.common.geometry,
        (barriers, rules, None, job.common.snap),
        &job.common.target,
        console,
        |map| map.links(kind).map(Some),
    )
}

pub(crate) fn distances(job: &DistancesJob, console: &Console) -> Result<(), Failure> {
    let is_matrix = job.to == Some(Layout::Matrix);
    if is_matrix && (job.within.is_some() || job.nearest.is_some()) {
        return Err(Failure::usage(
            "a matrix has every pair, so it cannot go with --within or --nearest",
        ));
    }
    let mut to =
        job.to.map(|layout| if let Layout::Pairs(format) = layout { format } else { Format::Csv });
    // Bare pairs would say nothing of their distances.
    if job.output.as_deref().is_some_and(crate::names::is_standard) {
        to.get_or_insert(Format::Csv);
    }
    let ground = (&job.barriers[..], &job.rules, job.targets.as_ref(), None);
    run(&job.geometry, ground, &Target { output: job.output.clone(), to }, console, |map| {
        (!is_matrix).then(|| map.distances(job.within, job.nearest)).transpose()
    })
}

/// Where `ask` gives no links, the matrix is written.
fn run(
    geometry: &Geometry,
    (barriers, rules, targets, snap): (&[PathBuf], &Rules, Option<&PathBuf>, Option<f64>),
    target: &Target,
    console: &Console,
    ask: impl Fn(&BarrierMap) -> Result<Option<Links<'_>>, Error>,
) -> Result<(), Failure> {
    if rules.max_move.is_some() && rules.stay.is_none() && rules.clearance.is_none() {
        return Err(Failure::usage(
            "--max-move needs --stay or --clearance, since without those no side is wrong",
        ));
    }
    let destination = target.destination()?.map(|it| it.with_companion(false));
    let mut stages = Stages::start_reading(console);
    let files = geometry.read_with(barriers, "--barriers", false, targets)?;
    let name = files.sites.name().to_owned();
    let results = output::results(destination.as_ref());

    stages.next("computing");
    let map = files.build(results, console, |sites, mut others, options| {
        let options = options.clone().stay(rules.stay).max_move(rules.max_move.unwrap_or(0.0));
        let options = options.snap(snap).clearance(rules.clearance.unwrap_or(0.0));
        match others.pop_if(|_| targets.is_some()) {
            Some(targets) => BarrierMap::with_targets(sites, others, targets, &options),
            None => BarrierMap::new(sites, others, &options),
        }
    })?;
    console.notices(&name, map.graph().findings());
    let links = ask(&map);
    let notices = if let Ok(Some(links)) = &links { links.findings() } else { map.findings() };
    console.notices(&name, &notices);
    let links = links?;

    stages.next("writing");
    if let Some(destination) = &destination {
        destination.write(links.as_ref().map_or(&map as &dyn Writable, |links| links), console)?;
    }
    console.finish();
    if let Some(links) = &links
        && output::prints_summary(
            destination.as_ref().map(|it| it.paths()),
            geometry.stats.as_deref(),
            console,
        )
    {
        let lines = Vec::from_iter(links.summary().iter().map(|line| printable(line)));
        output::print(format!("{}: {}\n", printable(&name), lines.join("\n")).as_bytes())?;
    }
    let (sites, pathless) = (map.site_count(), map.pathless_count());
    let among_sites = sites as u64 * sites.saturating_sub(1) as u64 / 2;
    let pairs = map.target_count().map_or(among_sites, |count| sites as u64 * count as u64);
    let mut counts = json!({
        "vertices": map.graph().vertex_count(),
        "edges": map.graph().edge_count(),
        "sites": sites,
        "pathless_pairs": pathless,
        "result_edges": links.map_or(pairs - pathless as u64, |it| it.count() as u64),
    });
    if let Some(count) = map.target_count() {
        counts["targets"] = count.into();
    }
    stages.finish(geometry.stats.as_deref(), counts)
}
