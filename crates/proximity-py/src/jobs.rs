//! `links`, `distances`, `mesh` and `essential_lines`, which are the command's own jobs.

use crate::arrays::{Column, Indices, Matrix, Reals, in_our_words, matrix, refusal, rows};
use crate::threads::detached;
use numpy::{IntoPyArray, PyReadwriteArray2};
use proximity_constraints::elimination_forest::Critical;
use proximity_io::proximity_model::Model;
use proximity_io::{BarrierMap, Document, Error, GraphOptions, MeshOptions, Piece, PlaneGraph};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;

pub(crate) fn document(
    points: Vec<[f64; 2]>,
    edges: Vec<[usize; 2]>,
    name: &str,
) -> PyResult<Document> {
    let mut model = Model::new(points);
    model.set_edges(edges).map_err(refusal)?;
    Ok(Document::from_model(model, name))
}

/// Sites, barriers or an outline.
#[pyclass(frozen)]
pub(crate) struct Source(Document);

#[pymethods]
impl Source {
    #[new]
    fn new(points: Reals<'_>, edges: Indices<'_>, name: &str) -> PyResult<Self> {
        document(rows(&points)?, rows(&edges)?, name).map(Self)
    }

    #[staticmethod]
    fn from_wkb(py: Python<'_>, geometries: Vec<PyBackedBytes>, name: &str) -> PyResult<Self> {
        detached(py, || Document::from_wkb(&geometries, name).map(Self))
    }

    /// Its points and its edges.
    fn linework<'py>(&self, py: Python<'py>) -> PyResult<(Matrix<'py, f64>, Matrix<'py, usize>)> {
        Ok((
            matrix(py, self.0.model().points().to_vec())?,
            matrix(py, self.0.model().edges_and_sides())?,
        ))
    }
}

fn map(sites: &Source, barriers: Option<&Source>, project: bool) -> Result<BarrierMap, Error> {
    let barriers = Vec::from_iter(barriers.map(|barriers| barriers.0.clone()));
    BarrierMap::new(sites.0.clone(), barriers, &GraphOptions::default().project(project))
}

/// Each after the name of the argument that it is about.
pub(crate) fn notices(graph: &PlaneGraph, more: &[String]) -> Vec<String> {
    let own = graph
        .notices_by_file()
        .flat_map(|(name, all)| all.iter().map(move |it| format!("{name}: {it}")));
    own.chain(more.iter().cloned()).map(|notice| in_our_words(&notice)).collect()
}

/// The pairs, their lengths, the points of all paths, where each path ends among those, the first site
/// at the place of each, and notices.
type Links<'py> = (
    Matrix<'py, usize>,
    Column<'py, f64>,
    Matrix<'py, f64>,
    Column<'py, usize>,
    Column<'py, usize>,
    Vec<String>,
);

#[pyfunction]
pub(crate) fn links<'py>(
    py: Python<'py>,
    sites: &Source,
    barriers: Option<&Source>,
    kind: &str,
    project: bool,
) -> PyResult<Links<'py>> {
    let kind = kind.parse().map_err(refusal)?;
    let (mut pairs, mut lengths, mut points, mut ends) =
        <(Vec<_>, Vec<_>, Vec<_>, Vec<_>)>::default();
    let (firsts, notices) = detached(py, || {
        let map = map(sites, barriers, project)?;
        let links = map.links(kind)?;
        let all: Vec<_> =
            (0..links.count()).into_par_iter().filter_map(|link| links.get(link)).collect();
        for (pair, length, path) in all {
            pairs.push(pair);
            lengths.push(length);
            points.extend(path);
            ends.push(points.len());
        }
        let cdt = map.graph().cdt();
        let first = |site| cdt.vertex(site).map_or(site, |vertex| cdt.mesh().index(vertex));
        let firsts = Vec::from_iter((0..map.site_count()).map(first));
        Ok::<_, Error>((firsts, notices(map.graph(), &links.notices())))
    })?;
    Ok((
        matrix(py, pairs)?,
        lengths.into_pyarray(py),
        matrix(py, points)?,
        ends.into_pyarray(py),
        firsts.into_pyarray(py),
        notices,
    ))
}

/// Fills a matrix that nobody else has seen yet. NumPy makes it, so that too large a one is an exception.
#[pyfunction]
pub(crate) fn distances(
    py: Python<'_>,
    sites: &Source,
    barriers: Option<&Source>,
    project: bool,
    mut matrix: PyReadwriteArray2<'_, f64>,
) -> PyResult<Vec<String>> {
    let cells = matrix.as_slice_mut()?;
    detached(py, || {
        let map = map(sites, barriers, project)?;
        let rows = cells.par_chunks_exact_mut(map.site_count().max(1)).take(map.site_count());
        rows.enumerate().for_each(|(site, row)| row.copy_from_slice(&map.distances_from(site)));
        Ok::<_, Error>(notices(map.graph(), &map.notices()))
    })
}

/// The points, triangles and regions; the least angle and the area; and notices.
type Mesh<'py> = (Matrix<'py, f64>, Matrix<'py, usize>, Column<'py, f64>, [f64; 2], Vec<String>);

#[pyfunction]
pub(crate) fn mesh<'py>(
    py: Python<'py>,
    outline: &Source,
    min_angle: Option<f64>,
    max_area: Option<f64>,
    max_vertices: usize,
    project: bool,
) -> PyResult<Mesh<'py>> {
    let graph = detached(py, || {
        PlaneGraph::new(outline.0.clone(), None, &GraphOptions::default().project(project))
    })?;
    let options =
        MeshOptions::default().min_angle(min_angle).max_area(max_area).max_vertices(max_vertices);
    let mesh = detached(py, || graph.mesh(&options, |_| ()))?;
    let (triangles, regions): (_, Vec<_>) = mesh.triangles().unzip();
    let (points, measures) =
        (matrix(py, mesh.points().to_vec())?, [mesh.least_angle(), mesh.area()]);
    Ok((
        points,
        matrix(py, triangles)?,
        regions.into_pyarray(py),
        measures,
        notices(&graph, mesh.notices()),
    ))
}

/// For each piece: its feature, its two ends, the two ends of its reason, and its critical β. Then notices.
type Pieces<'py> =
    (Column<'py, usize>, Matrix<'py, f64>, Matrix<'py, f64>, Column<'py, f64>, Vec<String>);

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
    let (pieces, notices) = detached(py, || {
        let graph = PlaneGraph::new(lines.0.clone(), None, &options)?;
        Ok::<_, Error>((graph.pieces(kind)?, notices(&graph, &[])))
    })?;
    let flat = |[[a, b], [c, d]]: [[f64; 2]; 2]| [a, b, c, d];
    let reason = |piece: &Piece| match piece.reason[..] {
        [witness] => flat([witness; 2]),
        [from, to] => flat([from, to]),
        _ => [f64::NAN; 4],
    };
    let critical = |piece: &Piece| match piece.critical {
        Critical::Always => 0.0,
        Critical::Above(threshold) => threshold,
        Critical::Never => f64::INFINITY,
    };
    Ok((
        Vec::from_iter(pieces.iter().map(|piece| piece.feature)).into_pyarray(py),
        matrix(py, pieces.iter().map(|piece| flat(piece.ends)).collect())?,
        matrix(py, pieces.iter().map(reason).collect())?,
        Vec::from_iter(pieces.iter().map(critical)).into_pyarray(py),
        notices,
    ))
}
