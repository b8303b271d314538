//! `essential`, `build` and `convert`.

use crate::arguments::GraphJob;
use crate::console::{Console, printable};
use crate::failure::Failure;
use crate::output;
use crate::stats::Stages;
use proximity_constraints::Kind;
use proximity_io::{Error, PlaneGraph, Question};
use serde_json::json;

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
        console.notice(&name, &[format!("it has no field {id:?}, so --id names only the walls")]);
    }
    let has_triangles = question == Question::Build(Kind::Delaunay)
        || question == Question::Convert && !sites.model().faces().is_empty();
    let destination = destination.map(|destination| destination.with_companion(has_triangles));
    let results = output::results(destination.as_ref());

    stages.next("computing");
    let graph = files.build(results, PlaneGraph::with_walls)?;
    let answer = graph.answer(question).inspect_err(|_| report(&graph, None, console))?;
    let (mut rows, mut cycle) = (vec![(question, answer.edges().len())], None);
    if destination.is_none() && kind.is_none() && question != Question::Convert {
        for question in [Kind::Gabriel, Kind::Rng, Kind::Mst].map(ask) {
            // These are no larger than the first, so only a cycle under `Mst` can be an error.
            match graph.answer(question) {
                Ok(answer) => rows.push((question, answer.edges().len())),
                Err(error) => cycle = Some(error),
            }
        }
    }
    report(&graph, cycle.as_ref(), console);

    stages.next("writing");
    if let Some(destination) = destination {
        destination.write(console, |format, output| answer.write(format, output))?;
    } else {
        console.finish();
        output::print(summary(&name, &graph, &rows).as_bytes())?;
    }
    let counts = json!({ "vertices": graph.vertex_count(), "edges": graph.edge_count(), "result_edges": rows[0].1 });
    stages.finish(job.geometry.stats.as_deref(), counts)
}

/// Prints one notice for each file that there is something to say about.
fn report(graph: &PlaneGraph, cycle: Option<&Error>, console: &Console) {
    let remark = ["the edges have a cycle, so there is no mst row".into()];
    report_with(graph, cycle.and_then(Error::file), &remark, console);
}

/// The same, with `more` to say about one file.
pub(crate) fn report_with(
    graph: &PlaneGraph,
    mut about: Option<&str>,
    more: &[String],
    console: &Console,
) {
    for (file, remarks) in graph.notices_by_file() {
        let more = about.take_if(|about| *about == file).map_or(&[][..], |_| more);
        console.notice(file, &[remarks, more].concat());
    }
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
