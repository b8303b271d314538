//! A triangulation, with a number for each triangle that does not depend on its place in memory.

use crate::arrays::{Column, Indices, Matrix, Reals, matrix, rows};
use crate::threads::detached;
use cdt_voronoi::{Interpolate, Linear, Voronoi};
use numpy::{IntoPyArray, PyArray1};
use proximity_constraints::Cdt;
use proximity_constraints::cdt_core::{Error, HalfEdgeId, Location, parallel};
use pyo3::prelude::*;
use rayon::prelude::*;
use std::sync::OnceLock;

#[pyclass(frozen)]
pub(crate) struct Triangulation {
    cdt: Cdt,
    numbering: OnceLock<Numbering>,
}

struct Numbering {
    /// Each triangle's corners from the least, and its sides from the one opposite that. Sorted.
    triangles: Vec<([usize; 3], [HalfEdgeId; 3])>,
    /// By slot.
    numbers: Vec<isize>,
}

impl Triangulation {
    fn numbering(&self) -> &Numbering {
        // Not `get_or_init`: a thread that waits for its sort may take up another call, and come here again.
        if self.numbering.get().is_none() {
            let mesh = self.cdt.mesh();
            let mut triangles = Vec::from_iter(mesh.faces().map(|face| {
                let (mut corners, mut sides) =
                    (mesh.corners(face).map(|it| mesh.index(it)), face.half_edges());
                let least = (0..3).min_by_key(|&corner| corners[corner]).unwrap_or(0);
                corners.rotate_left(least);
                sides.rotate_left((least + 1) % 3);
                (corners, sides)
            }));
            parallel::sort_by_key(&mut triangles, |triangle| triangle.0);
            let mut numbers = vec![-1; mesh.face_slots()];
            for (face, number) in triangles.iter().filter_map(|it| mesh.face(it.1[0])).zip(0..) {
                numbers[face.slot()] = number;
            }
            _ = self.numbering.set(Numbering { triangles, numbers });
        }
        self.numbering.wait()
    }

    /// The number of the triangle on the left of a half-edge.
    fn left_of(&self, numbering: &Numbering, edge: HalfEdgeId) -> Option<isize> {
        self.cdt.mesh().face(edge).map(|face| numbering.numbers[face.slot()])
    }
}

#[pymethods]
impl Triangulation {
    #[new]
    fn new(py: Python<'_>, points: Reals<'_>, edges: Indices<'_>) -> PyResult<Self> {
        let (points, edges) = (rows::<_, 2>(&points)?, rows(&edges)?);
        Ok(Self { cdt: detached(py, || Cdt::new(&points, &edges))?, numbering: OnceLock::new() })
    }

    fn triangles<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py, usize>> {
        matrix(
            py,
            detached(py, || {
                Ok::<_, Error>(self.numbering().triangles.iter().map(|it| it.0).collect())
            })?,
        )
    }

    fn neighbours<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py, isize>> {
        let all = || {
            let numbering = self.numbering();
            let across = |side| self.left_of(numbering, self.cdt.mesh().twin(side)).unwrap_or(-1);
            Ok::<_, Error>(numbering.triangles.iter().map(|it| it.1.map(across)).collect())
        };
        matrix(py, detached(py, all)?)
    }

    /// The least of the triangles that touch each query, or −1.
    fn locate<'py>(&self, py: Python<'py>, queries: Reals<'_>) -> PyResult<Column<'py, isize>> {
        let (queries, mesh) = (rows::<_, 2>(&queries)?, self.cdt.mesh());
        let all = || {
            let numbering = self.numbering();
            let left_of = |edge| self.left_of(numbering, edge);
            self.cdt.locate_each(&queries, |_: &mut (), _, location| {
                let found = match location {
                    Location::Face(face) => Some(numbering.numbers[face.slot()]),
                    Location::Edge(edge) => {
                        [edge, mesh.twin(edge)].into_iter().filter_map(left_of).min()
                    }
                    Location::Vertex(vertex) => mesh.outgoing(vertex).filter_map(left_of).min(),
                    Location::Outside => None,
                };
                found.unwrap_or(-1)
            })
        };
        Ok(detached(py, all)?.into_pyarray(py))
    }

    fn nearest<'py>(&self, py: Python<'py>, queries: Reals<'_>) -> PyResult<Column<'py, isize>> {
        let queries = rows::<_, 2>(&queries)?;
        let nearest =
            |&query| Ok::<_, Error>(self.cdt.nearest(query)?.map_or(-1, |it| it as isize));
        Ok(detached(py, || queries.par_iter().map(nearest).collect::<Result<Vec<_>, _>>())?
            .into_pyarray(py))
    }

    fn interpolate<'py>(
        &self,
        py: Python<'py>,
        values: Reals<'_>,
        queries: Reals<'_>,
        is_natural: bool,
    ) -> PyResult<Column<'py, f64>> {
        let (values, queries) = (values.as_slice()?.to_vec(), rows::<_, 2>(&queries)?);
        let found = detached(py, || match is_natural {
            true => Voronoi::new(&self.cdt).values(&values, &queries),
            false => Linear::new(&self.cdt).values(&values, &queries),
        })?;
        Ok(PyArray1::from_iter(py, found.into_iter().map(|value| value.unwrap_or(f64::NAN))))
    }

    /// The corners of all cells, and where each cell ends among those.
    fn voronoi<'py>(
        &self,
        py: Python<'py>,
        corner: [f64; 2],
        opposite: [f64; 2],
    ) -> PyResult<(Matrix<'py, f64>, Column<'py, usize>)> {
        let (cells, mut corners, mut ends) = (
            detached(py, || Voronoi::new(&self.cdt).cells(corner, opposite))?,
            Vec::new(),
            Vec::new(),
        );
        for cell in cells.iter() {
            corners.extend(cell.iter().map(|&point| <[f64; 2]>::from(point)));
            ends.push(corners.len());
        }
        Ok((matrix(py, corners)?, ends.into_pyarray(py)))
    }
}
