//! `pack` and `unpack`. Faces come and go as all their corners, and where each face ends among those.

use crate::arrays::{Column, Indices, Matrix, Reals, matrix, rows};
use crate::threads::detached;
use crate::wording::refusal;
use numpy::{IntoPyArray, PyArrayMethods, ToPyArray};
use proximity_codec::Options;
use proximity_codec::proximity_model::{Model, Property, Table};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

#[pyfunction]
pub(crate) fn pack<'py>(
    py: Python<'py>,
    points: Reals<'_>,
    heights: Reals<'_>,
    edges: Indices<'_>,
    faces: (Indices<'_>, Indices<'_>),
    renumber: bool,
) -> PyResult<Bound<'py, PyBytes>> {
    let (mut model, corners, ends) =
        (Model::new(rows(&points)?), faces.0.as_slice()?, faces.1.as_slice()?);
    let faces = [0]
        .iter()
        .chain(ends)
        .zip(ends)
        .map(|(&start, &end)| corners.get(start..end).unwrap_or_default());
    model.set_edges(rows(&edges)?).and(model.set_faces(faces.collect())).map_err(refusal)?;
    model
        .set_table(Property::Height, Table::column(heights.as_slice()?.to_vec()))
        .map_err(refusal)?;
    let options = Options::default().renumber(renumber).keep_element_order(true);
    Ok(PyBytes::new(
        py,
        detached(py, move || Ok(proximity_codec::pack(&model, &options)?))?.bytes(),
    ))
}

/// The points, edges and faces, each table by its name, and the crs.
type Unpacked<'py> = (
    Matrix<'py, f64>,
    Matrix<'py, usize>,
    [Column<'py, usize>; 2],
    Vec<(String, Matrix<'py, f64>)>,
    Option<String>,
);

#[pyfunction]
pub(crate) fn unpack(py: Python<'_>, bytes: PyBackedBytes) -> PyResult<Unpacked<'_>> {
    let model = detached(py, move || Ok(proximity_codec::unpack(&bytes)?))?;
    let (mut corners, mut ends) = (Vec::new(), Vec::new());
    for face in model.faces().iter() {
        corners.extend(face);
        ends.push(corners.len());
    }
    let tables = model.tables().map(|(property, table)| {
        Ok((
            property.to_string(),
            table.values().to_pyarray(py).reshape([table.rows().len(), table.width()])?,
        ))
    });
    Ok((
        matrix(py, model.points().to_vec())?,
        matrix(py, model.edges().to_vec())?,
        [corners, ends].map(|column| column.into_pyarray(py)),
        tables.collect::<PyResult<_>>()?,
        model.crs().map(str::to_owned),
    ))
}
