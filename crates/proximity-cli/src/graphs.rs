//! `essential`, `build` and `convert`.

use crate::arguments::GraphJob;
use crate::console::Console;
use crate::failure::Failure;
use crate::output::{self, Destination};
use crate::stats::Stages;
use crate::wording::printable;
use cdt_core::Crossings;
use proximity_constraints::{Kind, MAX_EDGES};
use proximity_io::message::Item;
use proximity_io::proximity_model::undirected;
use proximity_io::{Document, ErrorKind, NoticeKind, Plane, PlaneGraph, Question};
use serde_json::json;
use std::collections::BTreeSet;

pub(crate) fn run(
    job: &GraphJob,
    ask: fn(Kind) -> Question,
    kind: Option<Kind>,
    console: &Console,
) -> Result<(), Failure> {
    let (question, destination) = (ask(kind.unwrap_or_default()), job.target.destination()?);
    if question == Question::Essential(Kind::Visibility) {
        return Err(Failure::usage("essential edges are not defined for visibility; use build"));
    }

    let mut stages = Stages::start_reading(console);
    let files = job.geometry.read(&job.walls, "--walls", true)?;
    let (sites, name) = (&files.sites, files.sites.name().to_owned());
    if let Some(id) = job.geometry.source.id.as_ref().filter(|_| !sites.id_is_chosen()) {
        let words = "it has no field {}, so --id names only the walls";
        console.notices(&name, [&NoticeKind::Ids.notice(words, [Item::Text(format!("{id:?}"))])]);
    }
    let has_triangles = question == Question::Build(Kind::Delaunay)
        || question == Question::Convert && !sites.model().faces().is_empty();
    let destination = destination.map(|destination| destination.with_companion(has_triangles));
    let results = output::results(destination.as_ref());

    stages.next("computing");
    if let Some(destination) = destination.as_ref().filter(|_| question == Question::Convert)
        && asks_no_change(job)
        && sites.is_grid_of(destination.format())
    {
        files.refuse_clashes(results)?;
        return copy(job, sites, destination, stages, console);
    }
    let graph = files.build(results, console, |sites, walls, options| {
        let options = options.clone().snap(job.snap).for_conversion(question == Question::Convert);
        PlaneGraph::with_walls(sites, walls, &options)
    })?;
    console.notices(&name, graph.findings());
    let answer = graph.answer(question)?;
    let mut rows = vec![(question, answer.edges().len())];
    if destination.is_none() && kind.is_none() && question != Question::Convert {
        for question in [Kind::Gabriel, Kind::Rng, Kind::Mst].map(ask) {
            match graph.answer(question) {
                Ok(answer) => rows.push((question, answer.edges().len())),
                Err(error) if error.kind() == ErrorKind::Cycle => {
                    let notice = NoticeKind::Cycle
                        .notice("the edges have a cycle, so there is no mst row", []);
                    console.notices(error.file().unwrap_or(&name), [&notice]);
                }
                Err(error) => return Err(error.into()),
            }
        }
    }

    stages.next("writing");
    if let Some(destination) = destination {
        destination.write(&answer, console)?;
    } else {
        console.finish();
        output::print(summary(&name, &graph, &rows).as_bytes())?;
    }
    let counts = json!({ "vertices": graph.vertex_count(), "edges": graph.edge_count(), "result_edges": rows[0].1 });
    stages.finish(job.geometry.stats.as_deref(), counts)
}

fn asks_no_change(job: &GraphJob) -> bool {
    let geometry = &job.geometry;
    job.walls.is_empty()
        && job.snap.is_none()
        && geometry.plane == Plane::Xy
        && geometry.crossings == Crossings::Split
        && geometry.max_edges >= MAX_EDGES
}

/// Converts a solver's grid to its own format. No graph is built, so nothing is merged or split.
fn copy(
    job: &GraphJob,
    grid: &Document,
    destination: &Destination,
    mut stages: Stages<'_>,
    console: &Console,
) -> Result<(), Failure> {
    console.notices(grid.name(), grid.findings());
    console.notices(grid.name(), &grid.breaches(destination.format()));
    stages.next("writing");
    destination.write(grid.model(), console)?;
    let edges = job.geometry.stats.as_ref().map(|_| {
        BTreeSet::from_iter(grid.model().edges_and_sides().into_iter().map(undirected)).len()
    });
    let counts =
        json!({ "vertices": grid.model().points().len(), "edges": edges, "result_edges": edges });
    stages.finish(job.geometry.stats.as_deref(), counts)
}

fn summary(name: &str, graph: &PlaneGraph, rows: &[(Question, usize)]) -> String {
    let given = graph.edge_count();
    let mut text =
        format!("{}: {} vertices, {given} edges\n", printable(name), graph.vertex_count());
    for (i, &(question, count)) in rows.iter().enumerate() {
        let (kind, headings, last) = match question {
            Question::Build(kind) => (kind, ["edges", "added"], (count - given).to_string()),
            Question::Essential(kind) => (
                kind,
                ["essential", "share"],
                format!("{:.1}%", 100.0 * count as f64 / given.max(1) as f64),
            ),
            _ => break,
        };
        if i == 0 {
            text += &format!("{:<10} {:>10} {:>10}\n", "graph", headings[0], headings[1]);
        }
        text += &format!("{kind:<10} {count:>10} {last:>10}\n");
    }
    text
}
