//! How times grow on shapes that are far from uniform, and what the smallest inputs take.

use super::{Table, cell, figure, land, lead, milliseconds, ours, ratio};
use crate::bench::Bench;
use crate::run::Run;
use crate::runners::JOBS;
use anyhow::Result;
use proximity_benches::workloads::shapes::{SHAPES, THIN, western_part};
use proximity_benches::workloads::{Workload, uniform};
use std::cell::LazyCell;

/// An answer that grows by more than this, for ten times the points, is noted beside the time.
const STEEP: f64 = 13.0;

/// Each cell is the time for ten times the points, over the time for the lesser count.
pub(super) fn growth(bench: &Bench) -> Result<()> {
    let columns = format!("points | {} | coast", SHAPES.map(|it| it.0).join(" | "));
    let (mut table, coast) = (Table::new(bench, "shapes", &columns), LazyCell::new(|| land().ok()));
    for (job, count) in JOBS {
        let count = bench.size(count).max(500);
        let (runner, mut cells) = (format!("shape {job}"), vec![count.to_string()]);
        for (name, shape) in SHAPES {
            cells.push(if table.wants(&format!("{job}: {name}")) {
                growth_of(&mut table, name, &runner, [count, 10 * count].map(shape))?
            } else {
                "-".into()
            });
        }
        let is_wanted =
            table.wants(&format!("{job}: coast")) && !bench.left_out.contains(&"land_clean");
        cells.push(if is_wanted && let Some(coast) = &*coast {
            let count = count.min(coast.points.len() / 10);
            let parts = [count, 10 * count].map(|it| western_part(coast, it));
            growth_of(&mut table, "coast", &runner, parts)?
        } else {
            "-".into()
        });
        if cells[1..].iter().any(|it| it != "-") {
            table.row(job, cells);
        }
    }
    Ok(())
}

fn growth_of(
    table: &mut Table<'_>,
    name: &str,
    runner: &str,
    [few, many]: [Workload; 2],
) -> Result<String> {
    let inputs = [table.bench.stage(&few)?, table.bench.stage(&many)?];
    let outcomes = table.compare(name, &inputs.each_ref().map(|it| Run::ours(runner, it, 1)))?;
    let [few, many] = [0, 1].map(|i| ours(&outcomes[i]));
    let answer = many.first().count as f64 / few.first().count.max(1) as f64;
    let note = if answer > STEEP { format!(" (answer {})", figure(answer)) } else { String::new() };
    Ok(figure(many.over(few).median) + &note)
}

pub(super) fn searches(bench: &Bench) -> Result<()> {
    let columns = "10,000, ms | spade | lead | 100,000, ms | spade | lead | growth";
    let mut table = Table::new(bench, "searches", columns);
    for (shape, generate) in THIN {
        for job in table.wanted(shape, &["locate", "nearest"]) {
            let (name, [own, peer]) = (
                format!("{shape}: {job}"),
                ["ours", "spade"].map(|it| format!("search {it} {job}")),
            );
            let inputs = [
                bench.stage(&generate(bench.size(10_000)))?,
                bench.stage(&generate(bench.size(100_000)))?,
            ];
            let runs =
                inputs.each_ref().map(|input| [Run::ours(&own, input, 1), Run::peer(&peer, input)]);
            let outcomes = table.compare(shape, runs.as_flattened())?;
            let mut cells = Vec::new();
            for pair in outcomes.chunks(2) {
                ours(&pair[0]).ensure_agreement(&name, &pair[1], false)?;
                cells.extend(
                    pair.iter().map(milliseconds).chain([lead(ours(&pair[0]), &pair[1..])]),
                );
            }
            cells.push(ratio(ours(&outcomes[2]).over(ours(&outcomes[0])), "×"));
            table.row(&name, cells);
        }
    }
    Ok(())
}

pub(super) fn small_sets(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "small sets", "µs a set | spade | lead");
    let many = [4, 10, 30, 100, 300]
        .map(|size| (format!("{size} points"), size, bench.size(600_000) / size));
    for (name, size, sets) in
        many.into_iter().chain([("30 points, a process's first".into(), 30, 1)])
    {
        if table.wants(&name) {
            let input = bench.stage(&uniform(size * sets))?;
            let [own, peer] = ["ours", "spade"].map(|it| format!("small {it} {size}"));
            let outcomes =
                table.compare(&name, &[Run::ours(&own, &input, 1), Run::peer(&peer, &input)])?;
            ours(&outcomes[0]).ensure_agreement(&name, &outcomes[1], false)?;
            let times = outcomes.iter().map(|it| cell(it, |run| 1e6 * run.seconds / sets as f64));
            table.row(&name, times.chain([lead(ours(&outcomes[0]), &outcomes[1..])]));
        }
    }
    Ok(())
}
