//! Terrain meshes beside delatin's, and smooth heights beside spade's.

use super::{Table, cell, lead, milliseconds, name_of, ours, ratio};
use crate::bench::Bench;
use crate::measurement::{Outcome, Sample};
use crate::run::Run;
use crate::runners::ERROR_UNIT;
use anyhow::Result;
use proximity_benches::workloads::{self, terrains};
use proximity_formats::Raster;
use proximity_io::ReadOptions;
use std::fs::File;
use std::io::BufWriter;
use tiff::encoder::{TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;

const TRANSFORM: [[f64; 3]; 2] = [[30.0, 0.0, 5e5], [0.0, -30.0, 4e6]];

/// The nearest of 1, 2, 3 and 5 times a power of ten.
fn round_number(value: f64) -> f64 {
    let steps = [1, 2, 3, 5, 10].map(|step| format!("{step}e{}", value.log10().floor()));
    let distance = |it: &f64| (it / value).ln().abs();
    steps
        .iter()
        .flat_map(|it| it.parse())
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(value)
}

/// Each terrain is meshed to about a 400th, a 100th and a 30th of its relief.
pub(super) fn beside_delatin(bench: &Bench) -> Result<()> {
    let columns = "vertices | delatin's | share | ms | delatin | time / delatin's | packed, bytes | Draco | packed / Draco";
    let mut table = Table::new(bench, "terrain", columns);
    let side = bench.size(1000);
    let mut inputs = Vec::new();
    for path in &bench.rasters {
        let raster = Raster::open(path, &ReadOptions::default())?;
        let [columns, rows] = raster.size();
        let cells = (0..columns * rows)
            .map(|at| raster.cell([at % columns, at / columns]).map(|it| it as f32));
        // delatin has no holes.
        inputs.extend(
            cells
                .collect::<Option<_>>()
                .map(|all| (name_of(path), columns, raster.transform(), all)),
        );
    }
    inputs.push(("mountains".into(), side, TRANSFORM, terrains::fractal(side, 2.0)));
    inputs.push(("terraces".into(), side, TRANSFORM, terrains::terraces(side)));
    for (file, columns, transform, heights) in inputs {
        let [low, high] =
            [f32::min, f32::max].map(|pick| heights.iter().copied().fold(f32::NAN, pick));
        for error in [400.0, 100.0, 30.0].map(|parts| round_number(f64::from(high - low) / parts)) {
            let name = format!("{file}, {error} m");
            if !table.wants(&name) {
                continue;
            }
            let input = bench.scratch.path().join("heights");
            std::fs::write(&input, Vec::from_iter(heights.iter().flat_map(|it| it.to_le_bytes())))?;
            let place =
                Vec::from_iter(transform.as_flattened().iter().map(f64::to_string)).join(" ");
            let (own, peer) =
                (format!("tin {columns} {error} {place}"), format!("delatin {columns} {error}"));
            let outcomes =
                table.compare(&name, &[Run::ours(&own, &input, 1), Run::peer(&peer, &input)])?;
            let both = |figure: fn(&Sample) -> u64| {
                let [own, peer] = [0, 1].map(|at| {
                    outcomes[at].as_ref().ok().map(|it| figure(&it.first())).filter(|&it| it > 0)
                });
                let share =
                    own.zip(peer).map(|(own, peer)| format!("{:.3}", own as f64 / peer as f64));
                [own.map(|it| it.to_string()), peer.map(|it| it.to_string()), share]
                    .map(|it| it.unwrap_or("-".into()))
            };
            let slowness = outcomes[1]
                .as_ref()
                .map_or("-".into(), |peer| ratio(ours(&outcomes[0]).over(peer), ""));
            let times = [milliseconds(&outcomes[0]), milliseconds(&outcomes[1]), slowness];
            table.row(&name, [both(|it| it.count), times, both(|it| it.digest)].concat());
        }
    }
    Ok(())
}

/// The whole command, from a GeoTIFF of 32-bit floats that is not compressed.
pub(super) fn large(bench: &Bench) -> Result<()> {
    let mut table =
        Table::new(bench, "large raster", "vertices | read, s | mesh, s | pack, s | peak, MB");
    let (side, path) = (bench.size(10_000), bench.scratch.path().join("large.tif"));
    for job in table.wanted("10,000 × 10,000", &["30 m", "10 m", "5 m"]) {
        if !path.exists() {
            let mut file = TiffEncoder::new(BufWriter::new(File::create(&path)?))?;
            let mut image = file.new_image::<Gray32Float>(side as u32, side as u32)?;
            image.encoder().write_tag(Tag::ModelPixelScaleTag, &[30.0, 30.0, 0.0][..])?;
            image
                .encoder()
                .write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 5e5, 4e6, 0.0][..])?;
            image.write_data(&terrains::fractal(side, 2.0))?;
        }
        let (name, error) = (format!("10,000 × 10,000: {job}"), job.trim_end_matches(" m"));
        let command = format!("proximity tin --max-error {error} -o out.pxc");
        let outcome: Outcome = table.compare(&name, &[Run::ours(&command, &path, 1)])?.remove(0);
        let figures: [fn(&Sample) -> f64; 5] = [
            |it| it.count as f64,
            |it| it.files[0],
            |it| it.seconds,
            |it| it.files[1],
            |it| it.peak_bytes as f64 / 1e6,
        ];
        table.row(&name, figures.map(|figure| cell(&outcome, figure)));
    }
    Ok(())
}

pub(super) fn smooth(bench: &Bench) -> Result<()> {
    let columns = "ms | spade | lead | error of heights | spade's | error of gradients | spade's";
    let mut table = Table::new(bench, "smooth heights", columns);
    for (name, count) in [("uni1k", 1000), ("uni100k", 100_000), ("uni1m", 1_000_000)] {
        if table.wants(name) {
            let input = bench.stage(&workloads::uniform(bench.size(count)))?;
            let runs = [Run::ours("smooth ours", &input, 1), Run::peer("smooth spade", &input)];
            let outcomes = table.compare(name, &runs)?;
            let errors = |figure: fn(&Sample) -> u64| {
                let error = move |it: &Outcome| {
                    it.as_ref().map_or("-".into(), |it| {
                        format!("{:.1e}", figure(&it.first()) as f64 * ERROR_UNIT)
                    })
                };
                outcomes.iter().map(error)
            };
            let times =
                outcomes.iter().map(milliseconds).chain([lead(ours(&outcomes[0]), &outcomes[1..])]);
            table.row(name, times.chain(errors(|it| it.count)).chain(errors(|it| it.digest)));
        }
    }
    Ok(())
}
