//! The files that people really have: each is read rightly, or refused with its cause.

mod barriers;
mod columns;
mod features;
mod findings;
mod globe;
mod heights;
mod ids;
mod meshes;
mod meshing;
mod modellers;
mod mutations;
mod notices;
mod overlaps;
mod seam;
mod seas;
mod shapefiles;
mod solvers;
mod systems;
mod tables;
mod writing;

use proximity_io::proximity_constraints::Kind;
use proximity_io::proximity_model::Property;
use proximity_io::{Document, Error, Format, GraphOptions, PlaneGraph, Question, ReadOptions};

const DELAUNAY: Question = Question::Build(Kind::Delaunay);

/// `choices` is like "x=lon z=3".
fn options(choices: &str) -> ReadOptions {
    let choice = |name| choices.split(' ').find_map(|it| it.strip_prefix(name)).map(str::to_owned);
    let options = ReadOptions::default().tolerant(true);
    options.x(choice("x=")).y(choice("y=")).z(choice("z=")).id(choice("id="))
}

fn try_read(name: &str, text: impl AsRef<[u8]>, choices: &str) -> Result<Document, Error> {
    Document::from_bytes(text.as_ref(), name, &options(choices))
}

#[track_caller]
fn read(name: &str, text: impl AsRef<[u8]>) -> Document {
    try_read(name, text, "").unwrap()
}

/// The vertices as "x y z, x y z", without z where the model has none.
fn positions(document: &Document) -> String {
    let (points, heights) = (document.model().points(), document.model().table(Property::Height));
    let position = |(i, [x, y]): (usize, &[f64; 2])| match heights {
        Some(heights) => format!("{x} {y} {}", heights.values()[i]),
        None => format!("{x} {y}"),
    };
    Vec::from_iter(points.iter().enumerate().map(position)).join(", ")
}

#[track_caller]
fn assert_table(text: &str, choices: &str, expected: &str) {
    let read = try_read("t.csv", text, choices).map(|document| positions(&document));
    assert_eq!(read, Ok(expected.to_owned()), "{text:?}");
}

#[track_caller]
fn assert_refused(name: &str, text: &str, line: usize, cause: &str) {
    let error = try_read(name, text, "").map(|it| positions(&it)).expect_err(text);
    assert!(error.line() == Some(line) && error.to_string().contains(cause), "{text:?}: {error}");
}

#[track_caller]
fn assert_says(notices: &[String], words: &str) {
    assert!(notices.iter().any(|notice| notice.contains(words)), "{notices:?} lack {words:?}");
}

fn try_graph(sites: Document, walls: Option<Document>) -> Result<PlaneGraph, Error> {
    PlaneGraph::new(sites, walls, &GraphOptions::default())
}

#[track_caller]
fn graph(name: &str, text: &str) -> PlaneGraph {
    try_graph(read(name, text), None).unwrap()
}

/// The output, and the notices of writing it.
#[track_caller]
fn written(graph: &PlaneGraph, question: Question, format: Format) -> (String, Vec<String>) {
    let mut bytes = Vec::new();
    let notices = graph.answer(question).unwrap().write(format, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), notices)
}

/// The ids of the entries in a file of weights.
fn entries(gal: &str) -> String {
    let ids = gal.lines().skip(1).step_by(2).filter_map(|line| line.split(' ').next());
    Vec::from_iter(ids).join(" ")
}
