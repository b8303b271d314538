//! Geomview's Object File Format, as text.

use super::Reader;
use super::lines::Lines;
use super::solid::Solid;
use super::words::Words;
use crate::NoticeKind::{Assumed, Skipped};
use crate::error::Result;
use crate::message::Item;
use crate::{Document, height};

/// `OFF`, with the prefixes for texture coordinates, colours and normals.
pub(super) fn is_keyword(word: &str) -> bool {
    ["ST", "C", "N"]
        .iter()
        .fold(word, |rest, prefix| rest.strip_prefix(prefix).unwrap_or(rest))
        .eq_ignore_ascii_case("OFF")
}

/// How rows lie on lines.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// Each has its own, as nearly all programs write them.
    Lines,
    /// Anyhow, with this many numbers after each z, and none after a face.
    Free(usize),
    /// Lines may break anywhere, but a face's colour runs to the end of its line.
    Coloured(usize),
}

pub(super) fn read(reader: &mut Reader<'_>, text: &str) -> Result<()> {
    let keyword = Lines::new(text).next().and_then(|mut line| line.word());
    let keyword = keyword.filter(|word| is_keyword(word)).unwrap_or_default();
    let sizes = [("ST", 2), ("C", 4), ("N", 3)];
    let extras = sizes.iter().filter(|it| keyword.contains(it.0)).map(|it| it.1).sum();
    let attempt = |layout| {
        let mut document = reader.document.clone();
        parse(text, layout, &mut document).map(|()| document)
    };
    // A free layout must account for every word, and its errors would only point further on.
    reader.document = attempt(Layout::Lines).or_else(|error| {
        attempt(Layout::Free(extras)).or_else(|_| attempt(Layout::Coloured(extras))).or(Err(error))
    })?;
    Ok(())
}

fn parse(text: &str, layout: Layout, document: &mut Document) -> Result<()> {
    // Some writers run the keyword and the first count together.
    let lines = Lines::new(text.strip_prefix("OFF").unwrap_or(text));
    let mut words = Words::new(lines, layout != Layout::Lines);
    words.start_row("the header")?;
    if words.line().clone().word().is_some_and(is_keyword) {
        words.line().word();
        if !words.row_has_more() {
            words.start_row("the number of vertices")?;
        }
    }
    let vertices = words.line().count("OFF or the number of vertices")?;
    let faces = words.line().count("the number of faces")?;
    let edges = words.line().count("the number of edges");
    let edges = if layout == Layout::Lines { edges.unwrap_or(0) } else { edges? };

    let (mut solid, mut corners) = (Solid::default(), Vec::new());
    let (next_vertex, next_face) = (
        format!("one of the {vertices} vertices announced"),
        format!("one of the {faces} faces announced"),
    );
    for _ in 0..vertices {
        words.start_row(&next_vertex)?;
        let [x, y, z] = ["a number for x", "a number for y", "a number for z"]
            .map(|what| words.line().float(what));
        let at_line = |error: crate::Error| error.at(words.number());
        let point = super::range::bounded([x?, y?]).map_err(at_line)?;
        solid.add_vertex(point, height::checked(z?).map_err(at_line)?);
        let has_extras = match layout {
            Layout::Lines => words.row_has_more(),
            Layout::Free(extras) | Layout::Coloured(extras) => {
                (0..extras).try_for_each(|_| words.line().float("a number").map(drop))?;
                extras > 0
            }
        };
        if has_extras {
            document.note_extra("vertex colours, normals or texture coordinates");
        }
    }
    for _ in 0..faces {
        words.start_row(&next_face)?;
        corners.clear();
        let count = words.line().count("the number of corners")?;
        // A number out of step would mostly show as a face that is too small.
        if count < 2 && layout != Layout::Lines {
            return Err(words.line().error("a face has too few corners"));
        }
        for _ in 0..count {
            corners.push(words.line().vertex(0, vertices)?);
        }
        solid.add_face(&corners);
        if !matches!(layout, Layout::Free(_)) && words.end_line() > 0 {
            document.note_extra("face colours");
        }
    }
    document.notices.extend(solid.notice());
    document.model = solid.into_model()?;
    if layout != Layout::Lines {
        document.notices.push(Assumed.notice(Words::WRAPPED, []));
    }
    let mut rest = words.finish()?;
    if edges > 0 && is_edge_list(rest, edges, vertices) {
        document.notices.push(
            Skipped.notice("skipped a list of {} after the faces", [Item::Count(edges, "edge")]),
        );
        return Ok(());
    }
    rest.expect_end()
}

/// The format counts the edges and does not list them, but some programs do.
fn is_edge_list(lines: Lines<'_>, edges: usize, vertices: usize) -> bool {
    let is_vertex = |word: &str| word.parse().is_ok_and(|vertex: usize| vertex < vertices);
    lines.count() == edges && { lines }
        .all(|line| line.words().count() == 2 && line.words().all(is_vertex))
}
