use super::{Table, milliseconds, name_of, open, ours, ratio};
use crate::bench::Bench;
use crate::peers::home;
use crate::run::Run;
use anyhow::Result;
use cdt_core::Cdt;
use proximity_benches::workloads;
use proximity_codec::{Options, pack};
use proximity_io::proximity_model::{Element, Model, Property, Table as Column};
use proximity_io::{Format, write_model};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

/// A terrain of random points whose triangles are all Delaunay, or of which many are not.
pub(super) fn unpacking(bench: &Bench) -> Result<()> {
    let mut table = Table::new(
        bench,
        "unpack",
        "1 thread, ms | 2 threads | spade's triangulation | share, 1 | share, 2",
    );
    let (all, numbering) = (Options::default().keep_element_order(true), Options::default());
    for (name, stretch, options, is_sorted) in [
        ("terrain1m, renumbered", 1.0, Options::default().renumber(true), false),
        ("terrain1m", 1.0, numbering.clone(), false),
        ("terrain1m, faces sorted", 1.0, all.clone(), true),
        ("terrain1m, faces as built", 1.0, all.clone(), false),
        ("stretched1m", 1.2, numbering, false),
        ("stretched1m, faces sorted", 1.2, all, true),
    ] {
        if !table.wants(name) {
            continue;
        }
        let workload = workloads::uniform(bench.size(1_000_000));
        let mut model = Model::new(workload.points.clone());
        let stretched = Vec::from_iter(workload.points.iter().map(|&[x, y]| [stretch * x, y]));
        let mut triangles = Vec::from_iter(Cdt::new(&stretched, &[])?.triangles());
        if is_sorted {
            let least_first = |&[a, b, c]: &[usize; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
            triangles = triangles.iter().map(least_first).collect();
            triangles.sort_unstable();
        }
        model.set_faces(triangles.into_iter().collect())?;
        let heights = workload
            .points
            .iter()
            .map(|[x, y]| (5e4 * (40.0 * x).sin() * (30.0 * y).cos()).round() / 100.0);
        model.set_table(Property::Height, Column::column(heights.collect()))?;
        let path = bench.scratch.path().join("packed");
        let packed = pack(&model, &options)?;
        fs::write(&path, packed.bytes())?;

        let points = bench.stage(&workload)?;
        let [one, two] = [1, 2].map(|threads| Run::ours("unpack", &path, threads));
        let outcomes = table.compare(name, &[one, two, Run::peer("spade", &points)])?;
        ours(&outcomes[0]).ensure_agreement(
            name,
            &outcomes[2],
            packed.reorders(Element::Vertex) || stretch != 1.0,
        )?;
        let share =
            |run| outcomes[2].as_ref().map_or("-".into(), |spade| ratio(ours(run).over(spade), ""));
        table.row(name, outcomes.iter().map(milliseconds).chain(outcomes[..2].iter().map(share)));
    }
    Ok(())
}

/// xz gets the same vertices, edges and faces as OFF. Draco gets meshes of whole numbers, which it
/// can keep exactly.
pub(super) fn sizes(bench: &Bench) -> Result<()> {
    let columns = "vertices | renumbered, bytes | connectivity, bits a vertex | all in order | guide | xz -9e | renumbered / xz | in order / xz | Draco | renumbered / Draco";
    let mut table = Table::new(bench, "size", columns);
    for path in [&home().join("../samples/sulawesi.geojson")].into_iter().chain(&bench.files) {
        if !table.wants(&name_of(path)) || is_for_modellers(path) {
            continue;
        }
        let (document, off) = (open(path)?, bench.scratch.path().join("model.off"));
        let model = document.model();
        write_model(model, Format::Off, File::create(&off)?)?;
        let (small, kept) = (
            pack(model, &Options::default().renumber(true))?,
            pack(model, &Options::default().keep_element_order(true))?,
        );
        let xz = xz(&off);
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
        let connectivity = share(8 * small.sizes().connectivity, Some(vertices));
        let ours = [
            vertices.to_string(),
            small_size.to_string(),
            connectivity,
            kept_size.to_string(),
            small.kind().to_string(),
        ];
        let peers = [
            count(xz),
            share(small_size, xz),
            share(kept_size, xz),
            count(draco),
            share(small_size, draco),
        ];
        table.row(&name_of(path), [ours, peers].concat());
    }
    Ok(())
}

/// Here xz gets the file itself, and we must give back all its words and numbers.
pub(super) fn whole_files(bench: &Bench) -> Result<()> {
    let columns =
        "bytes | packed | coordinates | connectivity | order | other | xz -9e | packed / xz";
    let mut table = Table::new(bench, "whole file", columns);
    for path in bench.files.iter().filter(|path| is_for_modellers(path)) {
        if table.wants(&name_of(path)) {
            let (packed, xz) = (pack(open(path)?.model(), &Options::default())?, xz(path));
            let (size, parts) = (packed.bytes().len(), packed.sizes());
            let sizes = [
                fs::read(path)?.len(),
                size,
                parts.coordinates,
                parts.connectivity,
                parts.order,
                parts.other,
            ];
            table.row(
                &name_of(path),
                sizes.iter().map(usize::to_string).chain([count(xz), share(size, xz)]),
            );
        }
    }
    Ok(())
}

fn is_for_modellers(path: &Path) -> bool {
    Format::of_path(path).is_some_and(Format::is_for_modellers)
}

fn xz(path: &Path) -> Option<usize> {
    Some(Command::new("xz").args(["-9e", "--stdout"]).arg(path).output().ok()?.stdout.len())
}

fn count(count: Option<usize>) -> String {
    count.map_or("-".into(), |count| count.to_string())
}

fn share(part: usize, whole: Option<usize>) -> String {
    whole.map_or("-".into(), |whole| format!("{:.2}", part as f64 / whole as f64))
}
