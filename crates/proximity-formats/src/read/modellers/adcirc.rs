//! ADCIRC's `fort.14`, and SCHISM's `.gr3`, which may have quadrilaterals and need have no
//! boundaries. Fortran reads the numbers that it expects of a line, and passes over the rest.

use super::mesh::NodeList;
use super::scanner::Scanner;
use crate::Format;
use crate::NoticeKind::Assumed;
use crate::error::Result;
use crate::layout::slot;
use crate::legend::Boundary;
use crate::read::lines::float;

/// The format has no mark, so it is known by its two counts, its first nodes and its first element.
pub(in crate::read) fn is_grid(text: &str) -> bool {
    let numbers = |line: &str| {
        let words = line.split([' ', '\t', ',', '!', '=', '/']).filter(|word| !word.is_empty());
        Vec::from_iter(words.map_while(float).take(5))
    };
    let mut lines = text.lines().skip(1).filter(|line| !line.trim_ascii().is_empty());
    let counts = lines.next().map(numbers).unwrap_or_default();
    let [elements, nodes @ (3.0..)] = counts[..] else { return false };
    [elements, nodes].iter().all(|count| count.fract() == 0.0)
        && lines
            .clone()
            .take(2)
            .map(numbers)
            .filter(|node| node.len() == 4 && node[0].fract() == 0.0)
            .count()
            == 2
        && lines
            .nth(nodes as usize)
            .map(numbers)
            .is_none_or(|it| matches!(it[..], [_, 3.0 | 4.0, _, _, _]))
}

pub(super) fn read(scanner: &mut Scanner<'_>, format: Format) -> Result<()> {
    scanner.mesh.legend.is_grid = true;
    scanner.next_line();
    if !scanner.text().is_empty() {
        scanner.keep("the title");
    }
    scanner.expect_line("the numbers of elements and nodes")?;
    let (elements, nodes) = (scanner.count("elements")?, scanner.count("nodes")?);
    scanner.skip("the comments");
    for node in 0..nodes {
        scanner.expect_row(node, nodes, "nodes")?;
        scanner.node_id()?;
        scanner.vertex(slot::DEPTH)?;
        scanner.skip("the further values of nodes");
    }
    for element in 0..elements {
        scanner.expect_row(element, elements, "elements")?;
        scanner.element_id()?;
        match scanner.kind("the number of an element's nodes")? {
            corners @ (3 | 4) => scanner.face(corners, 1, |corner| corner)?,
            other => {
                return Err(scanner.error(format_args!("an element has 3 or 4 nodes, not {other}")));
            }
        }
        scanner.skip("the further values of elements");
    }

    let mut has_more = scanner.next_filled_line();
    if has_more && scanner.has_number() {
        let open = boundaries(scanner, true, 0)?;
        scanner.expect_line("the number of land boundaries")?;
        boundaries(scanner, false, open)?;
        has_more = scanner.next_filled_line();
    } else if format == Format::Adcirc {
        scanner.mesh.notices.push(Assumed.notice("no boundaries follow the elements", []));
    }
    while has_more {
        match scanner.has_number() {
            true => scanner.keep_in_order("the lines after the boundaries"),
            false => scanner.skip_comment(),
        }
        has_more = scanner.next_filled_line();
    }
    Ok(())
}

/// Reads the open boundaries or the land ones, and returns their count. Their markers count on
/// from `before`.
fn boundaries(scanner: &mut Scanner<'_>, are_open: bool, before: usize) -> Result<usize> {
    let what = if are_open { "open boundaries" } else { "land boundaries" };
    let count = scanner.count(what)?;
    scanner.skip("the comments");
    // Programs disagree on whether this counts pairs once or twice, and the solvers do not mind.
    let total = format!("the number of nodes on {what}");
    scanner.expect_line(&total)?;
    scanner.whole(&total)?;
    scanner.skip("the comments");
    for number in 1..=count {
        scanner.expect_row(number - 1, count, what)?;
        let length = scanner.count("nodes on a boundary")?;
        let kind = match scanner.has_number() {
            _ if are_open => Boundary::Open,
            true => Boundary::Land(scanner.whole("the type of a boundary")?),
            false => Boundary::Land(0),
        };
        scanner.skip("the types of open boundaries");
        let mut sides = [Vec::new(), Vec::new()];
        for row in 0..length {
            scanner.expect_row(row, length, "nodes of a boundary")?;
            for side in &mut sides[..1 + usize::from(kind.is_paired())] {
                side.push(scanner.node()?);
            }
            for _ in 0..kind.values() {
                scanner.float("the height or a coefficient of a weir")?;
                scanner.keep("the heights and coefficients of weirs");
            }
            scanner.skip("the further values of boundaries");
        }
        let (marker, is_ring) = (before + number, kind.is_island());
        scanner.mesh.legend.boundaries.insert(marker as i64, kind.name(number));
        scanner.mesh.lists.extend(sides.map(|nodes| NodeList {
            nodes,
            marker: marker as f64,
            is_ring,
        }));
    }
    Ok(count)
}
