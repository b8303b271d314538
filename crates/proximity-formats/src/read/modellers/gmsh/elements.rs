//! Gmsh's types of element.

use super::super::scanner::Scanner;
use crate::error::Result;
use crate::message::quoted;

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Point,
    /// With the nodes between its ends.
    Line(usize),
    /// Its corners, its order, and the nodes inside it.
    Face(usize, usize, usize),
    /// A volume, or a type that we do not know.
    Other,
}

/// From the second order to the tenth: the types of lines, and of complete triangles and quadrangles.
const LINES: [usize; 9] = [8, 26, 27, 28, 62, 63, 64, 65, 66];
const TRIANGLES: [usize; 9] = [9, 21, 23, 25, 42, 43, 44, 45, 46];
const QUADRANGLES: [usize; 9] = [10, 36, 37, 38, 47, 48, 49, 50, 51];
/// The types of triangle that have no nodes inside, by order.
const HOLLOW_TRIANGLES: [usize; 9] = [9, 20, 22, 24, 52, 53, 54, 55, 56];
const HOLLOW_QUADRANGLES: [usize; 9] = [16, 39, 40, 41, 57, 58, 59, 60, 61];

impl Shape {
    pub(super) fn of(kind: usize) -> Self {
        let order = |types: [usize; 9]| Some(2 + types.iter().position(|&it| it == kind)?);
        match kind {
            15 => Self::Point,
            1 => Self::Line(0),
            2 => Self::Face(3, 1, 0),
            3 => Self::Face(4, 1, 0),
            _ => (order(LINES).map(|order| Self::Line(order - 1)))
                .or(order(TRIANGLES)
                    .map(|order| Self::Face(3, order, (order - 1) * (order - 2) / 2)))
                .or(order(QUADRANGLES).map(|order| Self::Face(4, order, (order - 1) * (order - 1))))
                .or(order(HOLLOW_TRIANGLES).map(|order| Self::Face(3, order, 0)))
                .or(order(HOLLOW_QUADRANGLES).map(|order| Self::Face(4, order, 0)))
                .unwrap_or(Self::Other),
        }
    }

    /// Reads an element's nodes, which end its line: the corners, those on each side in turn, and
    /// those inside.
    #[inline]
    pub(super) fn read(self, scanner: &mut Scanner<'_>) -> Result<()> {
        let inner = match self {
            Self::Point => {
                scanner.node().map(|_| scanner.keep("the point elements")).map(|()| 0)?
            }
            Self::Line(inner) => {
                let ends = [scanner.node()?, scanner.node()?];
                scanner.mesh.edges.push(ends);
                inner
            }
            Self::Face(corners, order, inner) => {
                let position = |nth: usize| match nth.checked_sub(corners) {
                    None => nth * order,
                    Some(on_sides) => on_sides / (order - 1) * order + on_sides % (order - 1) + 1,
                };
                scanner.face(corners, order, position).map(|()| inner)?
            }
            Self::Other => {
                while scanner.node().map(|_| !scanner.peek().is_empty())? {}
                0
            }
        };
        for _ in 0..inner {
            let node = scanner.node()?;
            scanner.mesh.inner.push(node);
        }
        expect_end(scanner, "an element of this type")
    }
}

pub(super) fn expect_end(scanner: &Scanner<'_>, what: &str) -> Result<()> {
    match scanner.peek() {
        "" => Ok(()),
        word => Err(scanner.error(format_args!("{} is more than {what} has", quoted(word)))),
    }
}
