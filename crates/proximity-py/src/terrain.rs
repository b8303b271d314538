//! `tin`.

use crate::arrays::{Column, Matrix, copy, matrix};
use crate::meshes::{Given, elevation, open};
use crate::threads::detached;
use crate::wording::{Notice, notices};
use numpy::{IntoPyArray, PyReadonlyArray2, PyUntypedArrayMethods};
use proximity_formats::Raster;
use proximity_io::proximity_model::Property;
use proximity_io::{Elevation, Terrain};
use pyo3::prelude::*;

/// The heights of a grid, in the type that NumPy has them in, or a file or points.
#[derive(FromPyObject)]
pub(crate) enum Heights<'py> {
    Singles(PyReadonlyArray2<'py, f32>),
    Doubles(PyReadonlyArray2<'py, f64>),
    Other(Given<'py>),
}

/// The points, heights, triangles and walls; the greatest error; the coordinate system; and notices.
type Tin<'py> = (
    (Matrix<'py, f64>, Column<'py, f64>, Matrix<'py, usize>, Matrix<'py, usize>),
    f64,
    Option<String>,
    Vec<Notice>,
);

type Reading = Box<dyn FnOnce() -> Result<Elevation, proximity_io::Error> + Send>;

/// Copies an array now, and leaves the rest for a thread that does not hold the interpreter.
fn of_array<T>(array: &PyReadonlyArray2<'_, T>, transform: [[f64; 3]; 2]) -> PyResult<Reading>
where
    T: numpy::Element + Copy + Into<f64> + 'static,
{
    let (size, cells) = ([array.shape()[1], array.shape()[0]], copy(array.as_slice()?)?);
    Ok(Box::new(move || {
        let cells = cells.into_iter().map(Into::into).collect();
        Raster::new("heights", size, transform, cells).map(Elevation::Raster)
    }))
}

#[pyfunction]
pub(crate) fn tin<'py>(
    py: Python<'py>,
    heights: Heights<'py>,
    transform: [[f64; 3]; 2],
    max_error: f64,
    walls: Vec<Given<'py>>,
) -> PyResult<Tin<'py>> {
    let read = match heights {
        Heights::Singles(array) => of_array(&array, transform)?,
        Heights::Doubles(array) => of_array(&array, transform)?,
        Heights::Other(given) => {
            let given = given.owned();
            Box::new(|| elevation(given))
        }
    };
    let walls = Vec::from_iter(walls.into_iter().map(Given::owned));
    let (terrain, triangles) = detached(py, move || {
        let walls: Vec<_> = walls.into_iter().map(open).collect::<Result<_, _>>()?;
        let terrain = Terrain::new(read()?, &walls, max_error)?;
        let triangles =
            Vec::from_iter(terrain.model().faces().iter().map(|it| [it[0], it[1], it[2]]));
        Ok((terrain, triangles))
    })?;
    let (model, way) = (terrain.model(), terrain.document().positive_for_modellers());
    let mut heights = copy(model.table(Property::Height).map_or(&[], |it| it.values()))?;
    heights.iter_mut().for_each(|z| *z = way.convert(*z));
    let (points, walls) = (matrix(py, copy(model.points())?)?, matrix(py, copy(terrain.walls())?)?);
    Ok((
        (points, heights.into_pyarray(py), matrix(py, triangles)?, walls),
        terrain.greatest_error(),
        model.crs().map(str::to_owned),
        notices(terrain.findings()),
    ))
}
