use super::{Table, milliseconds, name_of, open, ours, ratio};
use crate::bench::Bench;
use crate::peers::home;
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads;
use proximity_codec::{Options, pack};
use proximity_constraints::Cdt;
use proximity_io::proximity_model::{Model, Property, Table as Column};
use proximity_io::{Format, write_model};
use std::fs::{self, File};
use std::process::Command;

/// A terrain of random points whose triangles are all Delaunay, or of which many are not.
pub(super) fn unpacking(bench: &Bench) -> Result<()> {
    let mut table = Table::new(
        bench,
        "unpack",
        "1 thread, ms | 2 threads | spade's triangulation | share, 1 | share, 2",
    );
    for (name, stretch, renumber) in [
        ("terrain1m, renumbered", 1.0, true),
        ("terrain1m", 1.0, false),
        ("stretched1m", 1.2, false),
    ] {
        if !table.wants(name) {
            continue;
        }
        let workload = workloads::uniform(bench.size(1_000_000));
        let mut model = Model::new(workload.points.clone());
        model.set_faces(
            Cdt::new(&Vec::from_iter(workload.points.iter().map(|&[x, y]| [stretch * x, y])), &[])?
                .triangles()
                .collect(),
        )?;
        let heights = workload
            .points
            .iter()
            .map(|[x, y]| (5e4 * (40.0 * x).sin() * (30.0 * y).cos()).round() / 100.0);
        model.set_table(Property::Height, Column::column(heights.collect()))?;
        let path = bench.scratch.path().join("packed");
        fs::write(&path, pack(&model, &Options::default().renumber(renumber))?.bytes())?;

        let points = bench.stage(&workload)?;
        let [one, two] = [1, 2].map(|threads| Run::ours("unpack", &path, threads));
        let outcomes = table.compare(name, &[one, two, Run::peer("spade", &points)])?;
        ours(&outcomes[0]).ensure_agreement(name, &outcomes[2], renumber || stretch != 1.0)?;
        let share =
            |run| outcomes[2].as_ref().map_or("-".into(), |spade| ratio(ours(run).over(spade), ""));
        table.row(name, outcomes.iter().map(milliseconds).chain(outcomes[..2].iter().map(share)));
    }
    Ok(())
}

/// xz gets the same vertices, edges and faces as OFF. Draco gets meshes of whole numbers, which it
/// can keep exactly.
pub(super) fn sizes(bench: &Bench) -> Result<()> {
    let columns = "vertices | renumbered, bytes | connectivity, bits a vertex | numbering kept | guide | xz -9e | renumbered / xz | kept / xz | Draco | renumbered / Draco";
    let mut table = Table::new(bench, "size", columns);
    for path in [&home().join("../samples/sulawesi.geojson")].into_iter().chain(&bench.files) {
        if !table.wants(&name_of(path)) {
            continue;
        }
        let (document, off) = (open(path)?, bench.scratch.path().join("model.off"));
        let model = document.model();
        write_model(model, Format::Off, File::create(&off)?)?;
        let (small, kept) =
            (pack(model, &Options::default().renumber(true))?, pack(model, &Options::default())?);
        let xz = Command::new("xz")
            .args(["-9e", "--stdout"])
            .arg(&off)
            .output()
            .ok()
            .map(|output| output.stdout.len());
        let is_whole = || {
            model
                .points()
                .iter()
                .flatten()
                .chain(model.table(Property::Height).map_or(&[][..], Column::values))
                .all(|c| c.fract() == 0.0)
        };
        let draco = if !model.faces().is_empty() && is_whole() {
            bench.compare(&[Run::peer("draco", &off)])?.remove(0).ok()
        } else {
            None
        };
        let draco = draco.map(|run| run.first().count as usize);

        let (vertices, [small_size, kept_size]) =
            (model.points().len(), [&small, &kept].map(|packed| packed.bytes().len()));
        let count = |count: Option<usize>| count.map_or("-".into(), |count| count.to_string());
        let ratio = |part: usize, whole: Option<usize>| {
            whole.map_or("-".into(), |whole| format!("{:.2}", part as f64 / whole as f64))
        };
        let connectivity = ratio(8 * small.sizes().connectivity, Some(vertices));
        let ours = [
            vertices.to_string(),
            small_size.to_string(),
            connectivity,
            kept_size.to_string(),
            small.kind().to_string(),
        ];
        let peers = [
            count(xz),
            ratio(small_size, xz),
            ratio(kept_size, xz),
            count(draco),
            ratio(small_size, draco),
        ];
        table.row(&name_of(path), [ours, peers].concat());
    }
    Ok(())
}
