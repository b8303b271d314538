//! `build`, `essential` and `reasons`.

use crate::arrays::{Indices, Matrix, Reals, matrix, refusal, rows};
use crate::jobs::{document, notices};
use crate::threads::detached;
use proximity_constraints::{self as graphs, Cdt, Crossings, Kind, Reason};
use proximity_io::{GraphOptions, PlaneGraph};
use pyo3::prelude::*;

/// Answers a question about the triangulation, in which edges may not cross. Also returns notices.
fn ask<T: Send>(
    py: Python<'_>,
    (points, edges): (Reals<'_>, Indices<'_>),
    kind: &str,
    project: bool,
    question: impl Fn(&Cdt, Kind) -> Result<T, graphs::Error> + Send + Sync,
) -> PyResult<(T, Vec<String>)> {
    let (points, edges, kind) = (rows(&points)?, rows(&edges)?, kind.parse().map_err(refusal)?);
    if !project {
        return Ok((detached(py, || question(&Cdt::new(&points, &edges)?, kind))?, Vec::new()));
    }
    let (sites, options) =
        (document(points, edges, "points")?, GraphOptions::default().crossings(Crossings::Error));
    let graph = detached(py, || PlaneGraph::new(sites, None, &options.project(true)))?;
    Ok((detached(py, || question(graph.cdt(), kind))?, notices(&graph, &[])))
}

#[pyfunction]
pub(crate) fn graph<'py>(
    py: Python<'py>,
    given: (Reals<'_>, Indices<'_>),
    kind: &str,
    project: bool,
    is_essential: bool,
) -> PyResult<(Matrix<'py, usize>, Vec<String>)> {
    let question = if is_essential { graphs::essential_from } else { graphs::build_from };
    let (edges, notices) = ask(py, given, kind, project, question)?;
    Ok((matrix(py, edges)?, notices))
}

/// A row for each essential edge: its ends, then its witness twice or the ends of the shorter edge.
#[pyfunction]
pub(crate) fn reasons<'py>(
    py: Python<'py>,
    given: (Reals<'_>, Indices<'_>),
    kind: &str,
    project: bool,
) -> PyResult<(Matrix<'py, usize>, Vec<String>)> {
    let row = |([a, b], reason): ([usize; 2], Reason)| match reason {
        Reason::Witness(point) => Ok([a, b, point, point]),
        Reason::Replacement([c, d]) => Ok([a, b, c, d]),
        other => {
            Err(refusal(format_args!("{other:?} is a reason that this package does not know")))
        }
    };
    let (reasons, notices) = ask(py, given, kind, project, graphs::reasons)?;
    Ok((matrix(py, reasons.into_iter().map(row).collect::<PyResult<_>>()?)?, notices))
}
