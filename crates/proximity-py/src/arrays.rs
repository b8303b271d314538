//! Between NumPy's arrays and ours.

use numpy::{Element, IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArrayDyn};
use pyo3::prelude::*;

pub(crate) type Reals<'py> = PyReadonlyArrayDyn<'py, f64>;
pub(crate) type Indices<'py> = PyReadonlyArrayDyn<'py, usize>;
pub(crate) type Column<'py, T> = Bound<'py, PyArray1<T>>;
pub(crate) type Matrix<'py, T> = Bound<'py, PyArray2<T>>;

/// A copy, since another thread may write to the array once the interpreter's lock is released.
pub(crate) fn rows<T: Element + Copy, const N: usize>(
    array: &PyReadonlyArrayDyn<'_, T>,
) -> PyResult<Vec<[T; N]>> {
    Ok(array.as_slice()?.as_chunks().0.to_vec())
}

/// With no copy.
pub(crate) fn matrix<T: Element, const N: usize>(
    py: Python<'_>,
    rows: Vec<[T; N]>,
) -> PyResult<Matrix<'_, T>> {
    let count = rows.len();
    rows.into_flattened().into_pyarray(py).reshape([count, N])
}
