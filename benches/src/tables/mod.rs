//! The tables, and how they are printed.

mod barriers;
mod command;
mod fills;
mod graded;
mod graphs;
mod meshes;
mod packing;
mod paths;
mod polygons;
mod python;
mod sea;
mod shapes;
mod structures;
mod terrains;
mod triangulation;

use crate::bench::Bench;
use crate::measurement::{Measurement, Outcome, Sample, Spread};
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads::Workload;
use proximity_io::{Document, ReadOptions};
use std::path::Path;

/// Makes a workload of about this many points.
type Generator = fn(usize) -> Result<Workload>;

pub(crate) fn print_all(bench: &Bench) -> Result<()> {
    let processor = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let processor = processor
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1))
        .unwrap_or(std::env::consts::ARCH);
    println!(
        "{processor}, {} cores. Medians of {} rounds, and the range of each ratio.",
        std::thread::available_parallelism()?,
        bench.rounds
    );
    if !bench.left_out.is_empty() {
        println!("Left out: {}. benches/peers/install fetches them.", bench.left_out.join(", "));
    }
    let tables = [
        triangulation::print,
        shapes::small_sets,
        shapes::searches,
        shapes::growth,
        polygons::print,
        fills::print,
        graphs::stages,
        graphs::critical_betas,
        graphs::from_points,
        graphs::visibility,
        meshes::sizes,
        meshes::speed,
        graded::beside_gmsh,
        graded::dense_outlines,
        graded::snapping,
        graded::provinces,
        meshes::voronoi,
        terrains::smooth,
        terrains::beside_delatin,
        terrains::large,
        barriers::graphs,
        barriers::distances,
        barriers::growth,
        sea::jobs,
        sea::ports,
        sea::python,
        paths::single,
        paths::building,
        paths::moves,
        structures::link_cut,
        structures::editing,
        structures::rings,
        command::print,
        python::print,
        packing::unpacking,
        packing::sizes,
        packing::whole_files,
    ];
    tables.into_iter().try_for_each(|table| table(bench))
}

/// Prints its heading before its first row, so that a table with no rows leaves no trace. When it
/// is dropped, it prints how our runs compare with the other revision's.
struct Table<'a> {
    bench: &'a Bench,
    name: &'static str,
    columns: Option<String>,
    against: Vec<String>,
}

impl<'a> Table<'a> {
    fn new(bench: &'a Bench, name: &'static str, columns: &str) -> Self {
        Self { bench, name, columns: Some(columns.into()), against: Vec::new() }
    }

    fn wants(&self, row: &str) -> bool {
        self.bench.wants(self.name, row)
    }

    /// Those of the jobs on one input that are wanted.
    fn wanted<'j>(&self, input: &str, jobs: &[&'j str]) -> Vec<&'j str> {
        jobs.iter().copied().filter(|job| self.wants(&format!("{input}: {job}"))).collect()
    }

    fn compare(&mut self, input: &str, runs: &[Run<'_>]) -> Result<Vec<Outcome>> {
        let outcomes = self.bench.compare(runs)?;
        for (run, outcome) in runs.iter().zip(&outcomes) {
            if let Ok(now @ Measurement { revision: Some(then), .. }) = outcome {
                let [lead, result] = match &**then {
                    Ok(then) => [ratio(then.over(now), "×"), verdict(then, outcome).into()],
                    Err(_) => ["-", "-"].map(String::from),
                };
                let [now, then] = [outcome, then].map(milliseconds);
                let Run { runner, threads, .. } = run;
                self.against.push(format!(
                    "| {input}: {runner} | {threads} | {now} | {then} | {lead} | {result} |"
                ));
            }
        }
        Ok(outcomes)
    }

    fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        if let Some(columns) = self.columns.take() {
            print_heading(self.name, &columns);
        }
        println!("| {name} | {} |", Vec::from_iter(cells).join(" | "));
    }
}

impl Drop for Table<'_> {
    fn drop(&mut self) {
        if let Some(revision) = self.bench.revision.as_ref().filter(|_| !self.against.is_empty()) {
            let name = format!("{}, against {}", self.name, revision.name);
            print_heading(&name, "threads | now, ms | then | lead | result");
            println!("{}", self.against.join("\n"));
        }
    }
}

/// Whether the other revision's answer is ours.
fn verdict(then: &Measurement, now: &Outcome) -> &'static str {
    match then.ensure_agreement("", now, false) {
        Ok(()) if then.first().digest == 0 => "none to compare",
        Ok(()) => "same",
        Err(_) => "DIFFERENT",
    }
}

fn print_heading(name: &str, columns: &str) {
    println!("\n| {name} | {columns} |\n|---{}|", "|--:".repeat(columns.split('|').count()));
}

/// Three figures, or all before the point.
fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize)
}

fn cell(outcome: &Outcome, value: impl Fn(&Sample) -> f64) -> String {
    outcome.as_ref().map_or_else(String::clone, |measurement| figure(measurement.median(value)))
}

fn milliseconds(outcome: &Outcome) -> String {
    cell(outcome, |sample| 1e3 * sample.seconds)
}

fn ratio(Spread { least, median, greatest }: Spread, unit: &str) -> String {
    let [least, median, greatest] = [least, median, greatest]
        .map(|value| if value < 1.0 { format!("{value:.2}") } else { figure(value) });
    if least == greatest { median + unit } else { format!("{median}{unit} ({least}–{greatest})") }
}

/// How many times faster we are than the fastest of the peers.
fn lead(ours: &Measurement, peers: &[Outcome]) -> String {
    let leads = peers.iter().flatten().map(|peer| peer.over(ours));
    leads.min_by(|a, b| a.median.total_cmp(&b.median)).map_or("-".into(), |lead| ratio(lead, "×"))
}

fn ours(outcome: &Outcome) -> &Measurement {
    outcome.as_ref().expect("`Bench::compare` fails if one of our own runs does")
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn open(path: &Path) -> Result<Document> {
    Ok(Document::open(path, &ReadOptions::default())?)
}

/// The world's coasts at 1:10m.
fn land() -> Result<Workload> {
    Workload::clean(
        open(&crate::peers::installed("node_modules/world-atlas/land-10m.json"))?.model(),
    )
}
