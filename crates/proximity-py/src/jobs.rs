//! The inputs of the command's own jobs, and `essential_lines`.

use crate::arrays::{Column, Indices, Matrix, Reals, copy, matrix, rows};
use crate::threads::detached;
use crate::wording::{Notice, Refusal, notices, refusal};

use elimination_forest::Critical;
use numpy::IntoPyArray;

use proximity_io::proximity_model::{Model, Property, Table};
use proximity_io::{Document, GraphOptions, Piece, PlaneGraph};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use std::sync::Arc;

pub(crate) fn document(
    points: Vec<[f64; 2]>,
    edges: Vec<[usize; 2]>,
    name: &str,
) -> Result<Document, Refusal> {
    let mut model = Model::new(points);
    model.set_edges(edges)?;
    Ok(Document::from_model(model, name))
}

/// Sites, barriers or an outline.
#[pyclass(frozen)]
pub(crate) struct Source(Arc<Document>);

impl Source {
    pub(crate) fn of(document: Document) -> Self {
        Self(document.into())
    }

    pub(crate) fn document(&self) -> Arc<Document> {
        self.0.clone()
    }
}

#[pymethods]
impl Source {
    #[new]
    fn new(points: Reals<'_>, edges: Indices<'_>, name: &str) -> PyResult<Self> {
        document(rows(&points)?, rows(&edges)?, name).map(|it| Self(it.into())).map_err(refusal)
    }

    #[staticmethod]
    #[pyo3(signature = (geometries, name, ids = Vec::new()))]
    fn from_wkb(
        py: Python<'_>,
        geometries: Vec<PyBackedBytes>,
        name: String,
        ids: Vec<Option<String>>,
    ) -> PyResult<Self> {
        detached(py, move || Ok(Self::of(Document::from_wkb_with_ids(&geometries, &ids, &name)?)))
    }

    /// From rows of x, y and a height.
    #[staticmethod]
    fn of_soundings(points: Reals<'_>, name: &str) -> PyResult<Self> {
        let (points, heights) = rows(&points)?.into_iter().map(|[x, y, z]| ([x, y], z)).unzip();
        let mut model = Model::new(points);
        model.set_table(Property::Height, Table::column(heights)).map_err(refusal)?;
        Ok(Self::of(Document::from_model(model, name)))
    }

    /// The same, in the coordinate system with a code or a well-known text.
    fn in_system(&self, system: &str) -> Self {
        let mut document = (*self.0).clone();
        document.set_system(system);
        Self::of(document)
    }

    /// Its points and its edges.
    fn linework<'py>(&self, py: Python<'py>) -> PyResult<(Matrix<'py, f64>, Matrix<'py, usize>)> {
        let document = self.0.clone();
        let (points, edges) = detached(py, move || {
            Ok((document.model().points().to_vec(), document.model().edges_and_sides()))
        })?;
        Ok((matrix(py, points)?, matrix(py, edges)?))
    }
}

/// For each site, the sites that are its neighbours, from the first at the place of each.
#[pyfunction]
pub(crate) fn neighbours(
    py: Python<'_>,
    firsts: Indices<'_>,
    edges: Indices<'_>,
) -> PyResult<Vec<Vec<usize>>> {
    let (firsts, edges) = (copy(firsts.as_slice()?)?, rows(&edges)?);
    detached(py, move || {
        let places = Vec::from_iter(firsts.iter().copied().map(Some));
        let by_place = proximity_io::neighbours_by_place(firsts.len(), &places, &edges);
        Ok(firsts.iter().map(|&first| by_place[first].clone()).collect())
    })
}

/// For each piece: its feature, its two ends, the two ends of its reason, and its critical β. Then notices.
type Pieces<'py> =
    (Column<'py, usize>, Matrix<'py, f64>, Matrix<'py, f64>, Column<'py, f64>, Vec<Notice>);

/// A witness is both ends of a reason, and NaN stands for no reason.
#[pyfunction]
pub(crate) fn pieces<'py>(
    py: Python<'py>,
    lines: &Source,
    kind: &str,
    project: bool,
    snap: Option<f64>,
) -> PyResult<Pieces<'py>> {
    let (kind, options) =
        (kind.parse().map_err(refusal)?, GraphOptions::default().project(project).snap(snap));
    let lines = lines.0.clone();
    let flat = |[[a, b], [c, d]]: [[f64; 2]; 2]| [a, b, c, d];
    let reason = move |piece: &Piece| match piece.reason[..] {
        [witness] => flat([witness; 2]),
        [from, to] => flat([from, to]),
        _ => [f64::NAN; 4],
    };
    let critical = |piece: &Piece| match piece.critical {
        Critical::Always => 0.0,
        Critical::Above(threshold) => threshold,
        Critical::Never => f64::INFINITY,
    };
    let (features, ends, reasons, betas, notices) = detached(py, move || {
        let graph = PlaneGraph::new(Arc::unwrap_or_clone(lines), None, &options)?;
        let row =
            |piece: Piece| (piece.feature, flat(piece.ends), reason(&piece), critical(&piece));
        let (features, ends, reasons, betas): (Vec<_>, Vec<_>, Vec<_>, Vec<_>) =
            graph.pieces(kind)?.into_iter().map(row).collect();
        Ok((features, ends, reasons, betas, notices(graph.findings())))
    })?;
    Ok((
        features.into_pyarray(py),
        matrix(py, ends)?,
        matrix(py, reasons)?,
        betas.into_pyarray(py),
        notices,
    ))
}
