//! `mesh` and `essential_lines`, which are the command's own jobs.

use crate::arrays::{Column, Indices, Matrix, Reals, copy, matrix, rows};
use crate::threads::detached;
use crate::wording::{Notice, Refusal, notices, refusal};

use elimination_forest::Critical;
use numpy::IntoPyArray;

use proximity_io::proximity_model::Model;
use proximity_io::{Document, GraphOptions, MeshOptions, Piece, PlaneGraph};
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
    fn from_wkb(py: Python<'_>, geometries: Vec<PyBackedBytes>, name: String) -> PyResult<Self> {
        detached(py, move || Ok(Self(Document::from_wkb(&geometries, &name)?.into())))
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

/// The points, triangles and regions; the least angle and the area; and notices.
type Mesh<'py> = (Matrix<'py, f64>, Matrix<'py, usize>, Column<'py, f64>, [f64; 2], Vec<Notice>);

#[pyfunction]
pub(crate) fn mesh<'py>(
    py: Python<'py>,
    outline: &Source,
    min_angle: Option<f64>,
    max_area: Option<f64>,
    max_vertices: usize,
    project: bool,
) -> PyResult<Mesh<'py>> {
    let (outline, options) =
        (outline.0.clone(), GraphOptions::default().project(project).for_mesh(true));
    let bounds =
        MeshOptions::default().min_angle(min_angle).max_area(max_area).max_vertices(max_vertices);
    let (points, triangles, regions, measures, notices) = detached(py, move || {
        let graph = PlaneGraph::new(Arc::unwrap_or_clone(outline), None, &options)?;
        let mesh = graph.mesh(&bounds, |_| ())?;
        let (triangles, regions): (_, Vec<_>) = mesh.triangles().unzip();
        let notices = notices(graph.findings().chain(mesh.findings()));
        Ok((mesh.points().to_vec(), triangles, regions, [mesh.least_angle(), mesh.area()], notices))
    })?;
    Ok((matrix(py, points)?, matrix(py, triangles)?, regions.into_pyarray(py), measures, notices))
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
) -> PyResult<Pieces<'py>> {
    let (kind, options) =
        (kind.parse().map_err(refusal)?, GraphOptions::default().project(project));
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
