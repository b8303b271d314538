//! A triangulation, with a number for each triangle that does not depend on its place in memory.

use crate::arrays::{Column, Indices, Matrix, Reals, copy, matrix, rows};
use crate::threads::detached;
use crate::wording::Refusal;
use cdt_core::{Cdt, FillRule, HalfEdgeId, Location, parallel};
use cdt_voronoi::{Interpolate, Linear, Natural, Smooth, Voronoi};
use numpy::IntoPyArray;
use proximity_io::memory::Cost;
use pyo3::prelude::*;
use std::sync::{Arc, OnceLock};

#[pyclass(frozen)]
pub(crate) struct Triangulation(Arc<Numbered>);

struct Numbered {
    cdt: Cdt,
    numbering: OnceLock<Numbering>,
}

struct Numbering {
    /// Each triangle's corners from the least, and the side that leaves that one. Sorted.
    triangles: Vec<([usize; 3], HalfEdgeId)>,
    /// By slot.
    numbers: Vec<isize>,
}

impl Numbered {
    fn numbering(&self) -> &Numbering {
        // Not `get_or_init`: a thread that waits for its sort may take up another call, and come here again.
        if self.numbering.get().is_none() {
            let mesh = self.cdt.mesh();
            let triangles = Vec::from_iter(mesh.sorted_triangles(|_| true));
            let mut numbers = vec![-1; mesh.face_slots()];
            for (face, number) in triangles.iter().filter_map(|it| mesh.face(it.1)).zip(0..) {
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

impl Triangulation {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&Numbered) -> Result<T, Refusal> + Send + 'static,
    ) -> PyResult<T> {
        let numbered = self.0.clone();
        detached(py, move || question(&numbered))
    }
}

#[pymethods]
impl Triangulation {
    #[new]
    fn new(py: Python<'_>, points: Reals<'_>, edges: Indices<'_>) -> PyResult<Self> {
        let (points, edges) = (rows::<_, 2>(&points)?, rows(&edges)?);
        let cdt = detached(py, move || {
            Cost::POINT.ask(points.len())?;
            Ok(Cdt::new(&points, &edges)?)
        })?;
        Ok(Self(Arc::new(Numbered { cdt, numbering: OnceLock::new() })))
    }

    fn triangles<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py, usize>> {
        matrix(py, self.ask(py, |it| Ok(it.numbering().triangles.iter().map(|it| it.0).collect()))?)
    }

    /// For each corner of each triangle, the triangle across the opposite side, or −1.
    fn neighbours<'py>(&self, py: Python<'py>) -> PyResult<Matrix<'py, isize>> {
        let all = |it: &Numbered| {
            let (numbering, mesh) = (it.numbering(), it.cdt.mesh());
            let across = |side| it.left_of(numbering, mesh.twin(side)).unwrap_or(-1);
            let row = |&(_, first): &(_, HalfEdgeId)| {
                let [second, third] = mesh.other_sides(first).expect("a triangle has three sides");
                [second, third, first].map(across)
            };
            Ok(numbering.triangles.iter().map(row).collect())
        };
        matrix(py, self.ask(py, all)?)
    }

    /// The least of the triangles that touch each query, or −1.
    fn locate<'py>(&self, py: Python<'py>, queries: Reals<'_>) -> PyResult<Column<'py, isize>> {
        let queries = rows::<_, 2>(&queries)?;
        let all = move |it: &Numbered| {
            let (numbering, mesh) = (it.numbering(), it.cdt.mesh());
            let left_of = |edge| it.left_of(numbering, edge);
            Ok(it.cdt.locate_each(&queries, |_: &mut (), _, location| {
                let found = match location {
                    Location::Face(face) => Some(numbering.numbers[face.slot()]),
                    Location::Edge(edge) => {
                        [edge, mesh.twin(edge)].into_iter().filter_map(left_of).min()
                    }
                    Location::Vertex(vertex) => mesh.outgoing(vertex).filter_map(left_of).min(),
                    Location::Outside => None,
                };
                found.unwrap_or(-1)
            })?)
        };
        Ok(self.ask(py, all)?.into_pyarray(py))
    }

    fn nearest<'py>(&self, py: Python<'py>, queries: Reals<'_>) -> PyResult<Column<'py, isize>> {
        let queries = rows::<_, 2>(&queries)?;
        let all = move |it: &Numbered| {
            let nearest = |&query| Ok(it.cdt.nearest(query)?.map_or(-1, |it| it as isize));
            let parts = parallel::map_ranges(queries.len(), 1024, |some| {
                queries[some].iter().map(nearest).collect()
            });
            Ok(parts.into_iter().collect::<Result<Vec<Vec<_>>, Refusal>>()?.concat())
        };
        Ok(self.ask(py, all)?.into_pyarray(py))
    }

    fn interpolate<'py>(
        &self,
        py: Python<'py>,
        values: Reals<'_>,
        queries: Reals<'_>,
        method: String,
        takes_nearest: bool,
    ) -> PyResult<Column<'py, f64>> {
        let (values, queries) = (copy(values.as_slice()?)?, rows::<_, 2>(&queries)?);
        let found = self.ask(py, move |it| {
            let mut found = match method.as_str() {
                "linear" => Linear::new(&it.cdt).values(&values, &queries)?,
                "natural" => Voronoi::new(&it.cdt).values(&values, &queries)?,
                "constrained" => Natural::new(&it.cdt).values(&values, &queries)?,
                _ => Smooth::new(&it.cdt, &values)?.values(&queries)?,
            };
            if takes_nearest {
                let outside =
                    queries.iter().zip(&found).filter(|it| it.1.is_none()).map(|it| *it.0);
                let nearest =
                    Linear::new(&it.cdt).values_or_nearest(&values, &Vec::from_iter(outside))?;
                found
                    .iter_mut()
                    .filter(|it| it.is_none())
                    .zip(nearest)
                    .for_each(|(it, z)| *it = Some(z));
            }
            Ok(Vec::from_iter(found.into_iter().map(|value| value.unwrap_or(f64::NAN))))
        })?;
        Ok(found.into_pyarray(py))
    }

    /// The corners of all cells, and where each cell ends among those.
    fn voronoi<'py>(
        &self,
        py: Python<'py>,
        corner: [f64; 2],
        opposite: [f64; 2],
    ) -> PyResult<(Matrix<'py, f64>, Column<'py, usize>)> {
        let (corners, ends) = self.ask(py, move |it| {
            let (mut corners, mut ends) = (Vec::new(), Vec::new());
            for cell in Voronoi::new(&it.cdt).cells(corner, opposite)?.iter() {
                corners.extend(cell.iter().map(|&point| <[f64; 2]>::from(point)));
                ends.push(corners.len());
            }
            Ok((corners, ends))
        })?;
        Ok((matrix(py, corners)?, ends.into_pyarray(py)))
    }

    /// The corners of all cells within some rings, and where each ring, each polygon and each cell ends.
    fn voronoi_within<'py>(
        &self,
        py: Python<'py>,
        rings: Vec<Reals<'_>>,
    ) -> PyResult<(Matrix<'py, f64>, [Column<'py, usize>; 3])> {
        let rings: Vec<_> = rings.iter().map(rows::<_, 2>).collect::<PyResult<_>>()?;
        let (corners, ends) = self.ask(py, move |it| {
            let (mut corners, mut ends) = (Vec::new(), [vec![0], vec![0], vec![0]]);
            for cell in Voronoi::new(&it.cdt).cells_within(&rings, FillRule::NonZero)? {
                for polygon in cell {
                    for ring in polygon {
                        corners
                            .extend(ring.iter().chain(&ring[..1]).map(|&it| <[f64; 2]>::from(it)));
                        ends[0].push(corners.len());
                    }
                    ends[1].push(ends[0].len() - 1);
                }
                ends[2].push(ends[1].len() - 1);
            }
            Ok((corners, ends))
        })?;
        Ok((matrix(py, corners)?, ends.map(|it| it.into_pyarray(py))))
    }
}
