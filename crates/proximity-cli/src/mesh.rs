//! `mesh`.

use crate::arguments::MeshJob;
use crate::console::Console;
use crate::failure::Failure;
use crate::output;
use crate::stats::Stages;
use crate::wording::printable;
use cdt_refine::Error::{TooManyVertices, TooNarrow};
use proximity_io::{MeshError, MeshOptions, PlaneGraph};
use serde_json::json;

pub(crate) fn run(job: &MeshJob, console: &Console) -> Result<(), Failure> {
    let common = &job.common;
    let destination = common.target.destination()?.map(|it| it.with_companion(true));
    let mut stages = Stages::start_reading(console);
    let files = common.geometry.read(&common.walls, "--walls", false)?;
    let name = files.sites.name().to_owned();
    let results = output::results(destination.as_ref());

    stages.next("meshing");
    let graph = files.build(results, console, |sites, walls, options| {
        PlaneGraph::with_walls(sites, walls, &options.clone().for_mesh(true))
    })?;
    console.notices(&name, graph.findings());
    let options = MeshOptions::default().min_angle(job.min_angle).max_area(job.max_area);
    let mesh = graph.mesh(&options.max_vertices(job.max_vertices), |_| ());
    let mesh = mesh.map_err(|error| match error {
        MeshError::Input(error) => error.into(),
        MeshError::Bounds(TooManyVertices { .. } | TooNarrow { .. }) => {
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
    if output::prints_summary(destination.as_ref(), common.geometry.stats.as_deref(), console) {
        output::print(format!("{summary}\n").as_bytes())?;
    } else {
        console.say(&summary);
    }
    let counts = json!({
        "vertices": graph.vertex_count(),
        "edges": graph.edge_count(),
        "result_vertices": mesh.vertex_count(),
        "result_edges": mesh.edge_count(),
        "triangles": mesh.triangle_count(),
        "poor_triangles": mesh.poor_count(),
        "least_angle": mesh.least_angle(),
        "area": mesh.area(),
    });
    stages.finish(common.geometry.stats.as_deref(), counts)
}
