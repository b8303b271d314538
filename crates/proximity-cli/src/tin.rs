//! `tin`.

use crate::arguments::TinJob;
use crate::console::Console;
use crate::failure::Failure;
use crate::input::{refuse_two_pipes, refuse_unused};
use crate::output::{self, Destination};
use crate::plan::Reader;
use crate::stats::Stages;
use crate::wording::printable;
use proximity_codec::Options;
use proximity_io::memory::Cost;
use proximity_io::{Document, Elevation, Format, Terrain};
use serde_json::json;
use std::path::Path;

pub(crate) fn run(job: &TinJob, console: &Console) -> Result<(), Failure> {
    let is_packed =
        |path: &&Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pxc"));
    let packed = job.target.output.as_deref().filter(is_packed).filter(|_| job.target.to.is_none());
    let destination = if packed.is_some() { None } else { job.target.destination()? };
    let destination = destination.map(|it| it.with_companion(true));
    if destination.as_ref().map(Destination::format) == Some(Format::Gal) {
        return Err(Failure::usage(
            "tin does not write gal; write a mesh format, then convert that",
        ));
    }
    let mut stages = Stages::start_reading(console);
    let (source, walls) = read(job)?;
    let name = source.document().name().to_owned();
    let results = packed.map_or_else(|| output::results(destination.as_ref()), |path| vec![path]);
    let companions = walls.iter().chain([source.document()]).flat_map(Document::companions);
    output::refuse_clashes(
        companions.chain(&job.walls).chain([&job.source.input]),
        results.iter().copied().chain(job.stats.as_deref()),
    )?;

    stages.next("meshing");
    let terrain = Terrain::new(source, &walls, job.max_error)?;
    console.notices(&name, terrain.findings());

    stages.next("writing");
    let model = terrain.model();
    if let Some(path) = packed {
        Cost::PACKED.ask(model.points().len()).map_err(|it| it.in_file(&name))?;
        let packed = proximity_codec::pack(model, &Options::default().keep_element_order(true));
        let packed = packed.map_err(|error| Failure::input(format_args!("{name}: {error}")))?;
        console.notices(&name, &crate::packing::depth_notice(terrain.document()));
        output::save(path, packed.bytes())?;
    } else if let Some(destination) = &destination {
        destination.write(&terrain, console)?;
    }
    console.finish();
    let size = |path: &&Path| {
        let file =
            path.metadata().ok().filter(|it| it.is_file() && !output::is_standard_output(path));
        file.map(|it| it.len())
    };
    let bytes: Option<u64> = results.iter().map(size).sum();
    let size = bytes.map(|bytes| format!(", {bytes} bytes")).unwrap_or_default();
    let summary = format!("{}: {terrain}{size}", printable(&name));
    let files = (packed.is_some() || destination.is_some()).then(|| results.iter().copied());
    if output::prints_summary(files, job.stats.as_deref(), console) {
        output::print(format!("{summary}\n").as_bytes())?;
    } else {
        console.say(&summary);
    }
    let counts = json!({
        "result_vertices": model.points().len(),
        "triangles": model.faces().len(),
        "greatest_error": terrain.greatest_error(),
        "bytes": { "total": bytes },
    });
    stages.finish(job.stats.as_deref(), counts)
}

fn read(job: &TinJob) -> Result<(Elevation, Vec<Document>), Failure> {
    let (source, mut reader) = (&job.source, Reader::new(&job.source));
    refuse_two_pipes(&source.input, job.walls.iter().map(|path| (path, "--walls")))?;
    let heights = reader.elevation(&source.input, Some(&source.for_input()))?;
    let has_columns = [&source.x, &source.y, &source.z].iter().any(|it| it.is_some());
    if matches!(heights, Elevation::Raster(_)) && (has_columns || source.from.is_some()) {
        let name = heights.document().name();
        return Err(Failure::input(format_args!(
            "{name}: it is a raster, and --x, --y, --z and --from are for points"
        )));
    }
    let walls = job.walls.iter().map(|path| reader.document(path).map(Document::into_corners));
    let walls: Vec<_> = walls.collect::<Result<_, _>>()?;
    refuse_unused(&reader.layers, heights.document(), &walls).map(|()| (heights, walls))
}
