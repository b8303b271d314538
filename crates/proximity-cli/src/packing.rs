//! `pack` and `unpack`.

use crate::arguments::{PackJob, UnpackJob, needs_graph};
use crate::console::Console;
use crate::failure::Failure;
use crate::stats::Stages;
use crate::{input, names, output};
use proximity_codec::Options;
use proximity_codec::proximity_model::Layout;
use proximity_formats::height::Positive;
use proximity_io::message::{Item, Setting};
use proximity_io::{Document, Format, Notice, NoticeKind};
use serde_json::json;
use std::path::Path;

pub(crate) fn pack(job: &PackJob, console: &Console) -> Result<(), Failure> {
    // The likeliest slip is to name the input again, which would replace it with packed bytes.
    if let Some(format) = Format::of_path(&job.output) {
        return Err(Failure::usage(format_args!(
            "pack does not write {format}; name the output FILE.pxc"
        )));
    }
    let mut stages = Stages::start_reading(console);
    let (document, _) = job.source.read(&[], false)?;
    let (name, model) = (document.name(), document.model());
    output::refuse_clashes(
        document.companions().iter().chain([&job.source.input]),
        [&job.output, Path::new("-")].into_iter().chain(job.stats.as_deref()),
    )?;

    stages.next("packing");
    let options = Options::default().renumber(job.renumber).keep_element_order(true);
    let packed = proximity_codec::pack(model, &options);
    let packed = packed.map_err(|error| Failure::input(format_args!("{name}: {error}")))?;
    let lost = Vec::from_iter(document.extras());
    let mut notices = document.findings().to_vec();
    notices.extend(
        (!lost.is_empty())
            .then(|| NoticeKind::NotKept.notice("not kept: {}", [Item::Text(lost.join(", "))])),
    );
    notices.extend(depth_notice(&document));
    if job.renumber && model.layout().is_some_and(Layout::fixes_order) {
        let words = "--renumber changes nothing, since other parts of the file depend on the order of its nodes and elements";
        notices.push(NoticeKind::NoEffect.notice(words, []));
    }
    console.notices(name, &notices);

    stages.next("writing");
    console.finish();
    output::save(&job.output, packed.bytes())?;
    let (sizes, total) = (packed.sizes(), packed.bytes().len());
    let parts = [
        ("coordinates", sizes.coordinates),
        ("connectivity", sizes.connectivity),
        ("order", sizes.order),
        ("other", sizes.other),
        ("total", total),
    ];
    let bits = |bytes: usize| 8.0 * bytes as f64 / model.points().len().max(1) as f64;
    let rows = parts.map(|(part, bytes)| {
        format!("{part:<12} {bytes:>10} bytes {:>8.2} bits a vertex", bits(bytes))
    });
    if output::is_standard_output(&job.output) {
        rows.iter().for_each(|row| console.say(row));
    } else {
        output::print((rows.join("\n") + "\n").as_bytes())?;
    }
    let edges = job.stats.as_ref().map(|_| model.edges_and_sides().len());
    let bytes = serde_json::Value::from_iter(parts);
    let counts = json!({ "vertices": model.points().len(), "edges": edges, "result_edges": packed.essential_edges(), "bytes": bytes });
    stages.finish(job.stats.as_deref(), counts)
}

/// A packed file does not say which way its heights grow.
pub(crate) fn depth_notice(document: &Document) -> Option<Notice> {
    let words = "the depths are packed as heights, so msh, 2dm, 14 and gr3 will have them above the water; {} down packs them below it";
    (document.positive_for_modellers() == Positive::Down)
        .then(|| NoticeKind::Assumed.notice(words, [Item::Setting(Setting::Positive)]))
}

pub(crate) fn unpack(job: &UnpackJob, console: &Console) -> Result<(), Failure> {
    let destination = job
        .target
        .destination()?
        .ok_or_else(|| Failure::usage("unpack needs -o FILE or --to FORMAT"))?;
    if needs_graph(destination.format()) {
        let format = destination.format();
        return Err(Failure::usage(format_args!(
            "unpack does not write {format}; unpack to a mesh format, then convert that"
        )));
    }
    let mut stages = Stages::start_reading(console);
    let bytes = input::read_bytes(&job.input)?;

    stages.next("unpacking");
    let name = names::of_input(&job.input);
    let model = proximity_codec::unpack(&bytes)
        .map_err(|error| Failure::input(format_args!("{name}: {error}")))?;

    let destination = destination.with_companion(!model.faces().is_empty());
    output::refuse_clashes([&job.input], destination.paths().chain(job.stats.as_deref()))?;

    stages.next("writing");
    destination.write(&model, console)?;
    let edges = job.stats.as_ref().map(|_| model.edges_and_sides().len());
    stages.finish(
        job.stats.as_deref(),
        json!({ "vertices": model.points().len(), "edges": edges, "result_edges": edges }),
    )
}
