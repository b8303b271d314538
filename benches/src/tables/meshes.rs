use super::{Table, cell, figure, lead, milliseconds, name_of, open, ours};
use crate::bench::Bench;
use crate::measurement::{Outcome, Sample};
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads::{self, Workload};
use proximity_io::proximity_model::{Model, Property};
use proximity_io::{Document, Format, GraphOptions, MeshOptions, PlaneGraph, write_model};

/// The `.poly` files that enclose something.
fn outlines(bench: &Bench) -> Result<Vec<(String, Model)>> {
    let paths = bench.files.iter().filter(|path| Format::of_path(path) == Some(Format::Poly));
    let all = paths.map(|path| Ok((name_of(path), open(path)?.model().clone())));
    Ok(all.collect::<Result<Vec<_>>>()?.into_iter().filter(|it| !it.1.edges().is_empty()).collect())
}

fn area_of(model: &Model) -> Result<f64> {
    let graph = PlaneGraph::new(
        Document::from_model(model.clone(), "outline"),
        None,
        &GraphOptions::default(),
    )?;
    Ok(graph.mesh(&MeshOptions::default(), |_| ())?.area())
}

/// Ours, Triangle's, and if the mesh `is_large`, spade's and the command's. Regional areas are left out for all.
fn compare(
    table: &mut Table<'_>,
    name: &str,
    model: &Model,
    [angle, area]: [f64; 2],
    is_large: bool,
) -> Result<Vec<Outcome>> {
    let holes = model.table(Property::Holes).map_or(&[][..], |holes| holes.values());
    let numbers = [&[angle, area, area_of(model)?], holes].concat();
    let numbers = Vec::from_iter(numbers.iter().map(f64::to_string)).join(" ");
    let [own, triangle, other] =
        ["mesh ours", "triangle", "mesh spade"].map(|it| format!("{it} {numbers}"));
    let input = table.bench.stage(&Workload::clean(model)?)?;
    let (file, mut bare) = (table.bench.scratch.path().join("in.poly"), model.clone());
    bare.set_table(Property::Regions, proximity_io::proximity_model::Table::column(Vec::new()))?;
    write_model(&bare, Format::Poly, std::fs::File::create(&file)?)?;
    let command = format!("proximity mesh --min-angle {angle} --max-area {area} -o out.edges");
    let runs = [
        Run::ours(&own, &input, 1),
        Run::peer(&triangle, &input),
        Run::peer(&other, &input),
        Run::ours(&command, &file, 1),
    ];
    table.compare(name, &runs[..if is_large { 4 } else { 2 }])
}

fn whole(outcome: &Outcome, value: impl Fn(Sample) -> u64) -> String {
    outcome.as_ref().map_or_else(String::clone, |it| value(it.first()).to_string())
}

pub(super) fn sizes(bench: &Bench) -> Result<()> {
    let columns =
        "vertices | Triangle's | ratio | poor triangles | Triangle's | ms | Triangle's | lead";
    let (mut table, mut ratios) = (Table::new(bench, "mesh size", columns), Vec::new());
    for (file, model) in outlines(bench)? {
        for angle in [20.0, 30.0, 33.0] {
            let name = format!("{file}, {angle}°");
            if !table.wants(&name) {
                continue;
            }
            let outcomes = &compare(&mut table, &name, &model, [angle, f64::INFINITY], false)?;
            let count = |it: &Outcome| it.as_ref().ok().map(|it| it.first().count as f64);
            let ratio = count(&outcomes[0]).zip(count(&outcomes[1])).map(|(a, b)| a / b);
            ratios.extend(ratio);
            let vertices = outcomes.iter().map(|it| whole(it, |run| run.count));
            let poor = outcomes.iter().map(|it| whole(it, |run| run.digest));
            let ratio = ratio.map_or("-".into(), figure);
            table.row(
                &name,
                vertices
                    .chain([ratio])
                    .chain(poor)
                    .chain(outcomes.iter().map(milliseconds))
                    .chain([lead(ours(&outcomes[0]), &outcomes[1..])]),
            );
        }
    }
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|it| it.ln()).sum::<f64>() / ratios.len() as f64).exp();
        table.row("geometric mean", ["", "", &figure(mean), "", "", "", "", ""].map(String::from));
    }
    Ok(())
}

pub(super) fn speed(bench: &Bench) -> Result<()> {
    let columns = "ms | Triangle | spade | lead | the command's, over Triangle | vertices | Triangle's | spade's | bytes a vertex";
    let mut table = Table::new(bench, "mesh at 30°", columns);
    let mut square = Model::new(vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    square.set_edges(vec![[0, 1], [1, 2], [2, 3], [3, 0]])?;
    for (file, model) in [("square".into(), square)].into_iter().chain(outlines(bench)?) {
        // The greatest of 1, 2 and 5 times a power of ten that gives Triangle a million triangles.
        let most = area_of(&model)? / bench.size(640_000) as f64;
        let steps = [5, 2, 1].map(|step| format!("{step}e{}", most.log10().floor()));
        let area =
            steps.iter().flat_map(|it| it.parse()).find(|&area| area <= most).unwrap_or(most);
        let name = format!("{file}, area {area:e}");
        if table.wants(&name) {
            let all = compare(&mut table, &name, &model, [30.0, area], true)?;
            let outcomes = &all[..3];
            let leads = [lead(ours(&all[0]), &all[1..3]), lead(ours(&all[3]), &all[1..2])];
            let times = outcomes.iter().map(milliseconds).chain(leads);
            let memory = cell(&outcomes[0], |run| run.peak_bytes as f64 / run.count as f64);
            table.row(
                &name,
                times.chain(outcomes.iter().map(|it| whole(it, |run| run.count))).chain([memory]),
            );
        }
    }
    Ok(())
}

pub(super) fn voronoi(bench: &Bench) -> Result<()> {
    let columns = "1 thread, ms | 2 threads | spade | spade with hierarchy | lead, 1";
    let mut table = Table::new(bench, "voronoi", columns);
    for job in table.wanted("uni1m", &["cells", "sibson"]) {
        let input = bench.stage(&workloads::uniform(bench.size(1_000_000)))?;
        let [own, spade, hierarchy] =
            ["ours", "spade", "hierarchy"].map(|it| format!("voronoi {it} {job}"));
        let hierarchy = if job == "cells" { "" } else { &hierarchy };
        let runs = [
            Run::ours(&own, &input, 1),
            Run::ours(&own, &input, 2),
            Run::peer(&spade, &input),
            Run::peer(hierarchy, &input),
        ];
        let outcomes = table.compare("uni1m", &runs)?;
        let one = ours(&outcomes[0]);
        outcomes[1..].iter().try_for_each(|other| one.ensure_agreement(job, other, false))?;
        table.row(
            &format!("uni1m: {job}"),
            outcomes.iter().map(milliseconds).chain([lead(one, &outcomes[2..])]),
        );
    }
    Ok(())
}
