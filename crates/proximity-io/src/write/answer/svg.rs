//! The picture of an answer. The three classes of edge differ in width and darkness, not in hue alone.

use crate::write::output::{title, weight};
use crate::{Answer, Question, Result};
use proximity_constraints::Kind;
use proximity_draw::{Layer, Picture};
use std::io::Write;

pub(super) fn write(answer: &Answer<'_>, output: &mut dyn Write) -> Result<()> {
    let graph = answer.graph;
    let weight = weight(graph.vertex_count());
    let kind = answer.question.kind().map(|kind| format!(", {kind}")).unwrap_or_default();
    let points = (0..graph.cdt.index_count()).map(|index| graph.point(index));
    let picture = Picture::new(&format!("{}{kind}", title(graph)), points).weight(weight);

    // Among many vertices, only those that no wall shows get a dot.
    let dots = if graph.vertex_count() > 200 {
        graph.lone_points()
    } else {
        (0..graph.cdt.index_count()).filter(|&point| graph.distinct(point) == point).collect()
    };
    let dots = Layer::dots(dots).class("vertices").colour("#222").width(3.6);
    Ok(edge_layers(answer, weight)?
        .into_iter()
        .fold(picture, Picture::layer)
        .layer(dots)
        .write(output)?)
}

/// From the bottom up.
fn edge_layers(answer: &Answer<'_>, weight: f64) -> Result<Vec<Layer>> {
    let (graph, walls) = (answer.graph, answer.graph.walls());
    let ask = |question| {
        if question == answer.question {
            Ok(answer.edges.clone())
        } else {
            graph.answer(question).map(|other| other.edges)
        }
    };
    let layer = |class, label, edges: Vec<[usize; 2]>| {
        let legend = format!("{label}: {}", edges.len());
        Layer::lines(edges).class(class).legend(&legend)
    };
    let mut layers = Vec::new();
    if let Some(kind) = answer.question.kind() {
        let mut edges = ask(Question::Build(kind))?;
        edges.retain(|edge| walls.binary_search(edge).is_err());
        // With no walls, the added edges are the whole picture.
        let colour = if walls.is_empty() { "#5f93bf" } else { "#9dbddb" };
        layers.push(layer("added", "added edges", edges).colour(colour).width(0.8));
    }
    layers.push(layer("input", "input edges (walls)", walls).colour("#737b85").width(1.4));
    if let Some(kind) = answer.question.kind().filter(|&kind| kind != Kind::Visibility) {
        let edges = ask(Question::Essential(kind))?;
        // A few among thousands need a bolder stroke to be found.
        let width = if edges.len() < 1000 { 3.0 / weight.min(1.0) } else { 3.0 };
        layers.push(layer("essential", "essential edges", edges).colour("#a50f15").width(width));
    }
    Ok(layers)
}
