//! `mesh`.

use crate::arguments::MeshJob;
use crate::console::Console;
use crate::failure::Failure;
use crate::output;
use crate::stats::Stages;
use crate::wording::{printable, worded};
use cdt_refine::Error::{TooManyVertices, TooNarrow};
use proximity_io::{MeshError, MeshOptions, Notice, NoticeKind, PlaneGraph};
use serde_json::json;

pub(crate) fn run(job: &MeshJob, console: &Console) -> Result<(), Failure> {
    let common = &job.common;
    let destination = common.target.destination()?.map(|it| it.with_companion(true));
    let mut stages = Stages::start_reading(console);
    let (files, plan) = crate::plan::read(job)?;
    let name = files.sites.name().to_owned();
    let results = output::results(destination.as_ref());

    stages.next("meshing");
    let graph = files.build(results, console, |sites, walls, options| {
        PlaneGraph::with_walls(sites, walls, &options.clone().snap(common.snap).for_mesh(true))
    })?;
    // A field of sizes is read as ids, but names nothing.
    let is_told = |it: &&Notice| it.kind() != NoticeKind::Ids || job.sizing.size_field.is_none();
    console.notices(&name, graph.findings().filter(is_told));
    let options = MeshOptions::default().min_angle(job.min_angle).max_area(job.max_area);
    let mesh = graph.mesh_by(&plan, &options.max_vertices(job.max_vertices), &|_| ());
    let mesh = mesh.map_err(|error| match error {
        MeshError::Input(error) => error.into(),
        MeshError::Bounds(TooNarrow { place, .. }) => {
            let advice = graph.narrow_advice(place).as_ref().map(worded).unwrap_or_default();
            Failure::input(format_args!("{name}: {error}; --max-vertices raises it{advice}"))
        }
        MeshError::Bounds(TooManyVertices { .. }) => {
            Failure::input(format_args!("{name}: {error}; --max-vertices raises it"))
        }
        _ => Failure::input(format_args!("{name}: {error}")),
    })?;
    console.notices(&name, mesh.findings());

    stages.next("writing");
    if let Some(destination) = &destination {
        destination.write(&mesh, console)?;
    }
    console.finish();
    let summary = format!("{}: {mesh}", printable(&name));
    if output::prints_summary(
        destination.as_ref().map(|it| it.paths()),
        common.geometry.stats.as_deref(),
        console,
    ) {
        output::print(format!("{summary}\n").as_bytes())?;
    } else {
        console.say(&summary);
    }
    let mut counts = json!({
        "vertices": graph.vertex_count(),
        "edges": graph.edge_count(),
        "result_vertices": mesh.vertex_count(),
        "result_edges": mesh.edge_count(),
        "triangles": mesh.triangle_count(),
        "poor_triangles": mesh.poor_count(),
        "least_angle": mesh.least_angle(),
        "area": mesh.area(),
    });
    if common.geometry.stats.is_some() {
        let (length, place) = mesh.shortest_edge();
        counts["mean_quality"] =
            json!(mesh.qualities().sum::<f64>() / mesh.triangle_count() as f64);
        counts["least_quality"] = json!(mesh.qualities().fold(1.0, f64::min));
        (counts["shortest_edge"], counts["shortest_edge_place"]) = (json!(length), json!(place));
    }
    stages.finish(common.geometry.stats.as_deref(), counts)
}
