//! The native half of `proximity_constraints`. The Python half checks and converts what it is given,
//! so every array here is contiguous and has its shape.

mod arrays;
mod barriers;
mod graphs;
mod jobs;
mod memory;
mod meshes;
mod packing;
mod terrain;
mod threads;
mod triangulation;
mod wording;

#[pyo3::pymodule]
mod _native {
    use super::arrays::{Indices, Reals, rows};
    use super::memory::IS_COMMAND;
    use proximity_draw::{Layer, Picture};
    use pyo3::prelude::*;
    use std::ffi::OsString;
    use std::sync::atomic::Ordering::Relaxed;

    #[pymodule_export]
    use super::{
        barriers::{Barriers, on_map},
        graphs::{graph, reasons},
        jobs::{Source, neighbours, pieces},
        meshes::{Outline, mesh_files, mesh_source, read_mesh},
        packing::{pack, unpack},
        terrain::tin,
        triangulation::Triangulation,
        wording::Notice,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        IS_COMMAND.store(true, Relaxed);
        let status = py.detach(|| proximity_cli::main(arguments));
        IS_COMMAND.store(false, Relaxed);
        status
    }

    /// The first `dots` points are drawn, and the last `walls` lines are dark.
    #[pyfunction]
    fn picture(
        py: Python<'_>,
        title: &str,
        points: Reals<'_>,
        lines: Indices<'_>,
        walls: usize,
        dots: usize,
    ) -> PyResult<String> {
        let (points, mut lines, mut text) = (rows(&points)?, rows(&lines)?, Vec::new());
        let title = title.to_owned();
        super::threads::detached(py, move || {
            let weight = (30.0 / (lines.len() as f64).sqrt()).clamp(0.25, 1.0);
            let walls = lines.split_off(lines.len().saturating_sub(walls));
            let picture = Picture::new(&title, points).width(560).weight(weight);
            let picture = picture.layer(Layer::lines(walls).colour("#55606b"));
            let picture = picture.layer(Layer::lines(lines).colour("#2a6fb0"));
            picture
                .layer(Layer::dots(0..dots))
                .write(&mut text)
                .map_err(proximity_io::Error::from)?;
            Ok(String::from_utf8_lossy(&text).into_owned())
        })
    }
}
