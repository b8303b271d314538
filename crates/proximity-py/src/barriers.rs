//! `Barriers`, on which `links` and `distances` run too.

use crate::arrays::{Column, Indices, Matrix, Reals, copy, matrix, rows};
use crate::jobs::Source;
use crate::threads::detached;
use crate::wording::{Notice, notices, refusal};
use cdt_core::parallel;
use numpy::{IntoPyArray, PyReadwriteArray2};
use proximity_io::memory::Cost;
use proximity_io::{BarrierMap, BarrierSet, Document, Error, GraphOptions, Listed, Places, Stay};
use pyo3::prelude::*;
use std::sync::Arc;

/// So many paths are held twice, on their way into one array.
const LINKS_AT_ONCE: usize = 1 << 16;
/// So many cells of a matrix to targets are, and each such block costs a search from every target.
const CELLS_AT_ONCE: usize = 1 << 23;

#[pyclass(frozen)]
pub(crate) struct Barriers(Arc<Shared>);

struct Shared {
    files: Vec<Document>,
    options: GraphOptions,
    set: BarrierSet,
}

/// The name of an argument, its positions, and the names of those unless they go by their numbers.
type Given<'py> = (String, Reals<'py>, Option<Bound<'py, PyAny>>);

impl Shared {
    fn map(&self, sites: Arc<Document>) -> Result<BarrierMap, Error> {
        BarrierMap::on(
            Some(&self.set),
            Arc::unwrap_or_clone(sites),
            self.files.clone(),
            None,
            &self.options,
        )
    }
}

impl Barriers {
    /// Places one or two sets. If it `asks_reach`, the notices say which are cut off.
    fn places(
        &self,
        py: Python<'_>,
        sets: Vec<Given<'_>>,
        asks_reach: bool,
    ) -> PyResult<(Arc<Places>, Vec<Notice>)> {
        let lists = sets
            .iter()
            .map(|it| Ok((it.0.clone(), rows::<f64, 2>(&it.1)?)))
            .collect::<PyResult<Vec<_>>>()?;
        let (shared, counts) = (self.0.clone(), Vec::from_iter(lists.iter().map(|it| it.1.len())));
        let placed = detached(py, move || {
            let numbers =
                |count: usize| move || Vec::from_iter((0..count).map(|it| it.to_string()));
            let names = Vec::from_iter(lists.iter().map(|it| numbers(it.1.len())));
            let listed =
                Vec::from_iter(lists.iter().zip(&names).map(|((file, positions), names)| Listed {
                    file,
                    positions,
                    names,
                }));
            Ok(shared.set.place(&listed[0], listed.get(1)).map(|places| {
                let cut_off = asks_reach
                    .then(|| places.cut_off(&|| names.iter().flat_map(|it| it()).collect()))
                    .flatten();
                (places, cut_off)
            }))
        })?;
        // A message about one argument numbers its own points, and one about both numbers them in turn.
        let name = |file: Option<&str>, site: usize| {
            let set = file.map_or(Some(usize::from(site >= counts[0])), |file| {
                sets.iter().position(|it| it.0 == file)
            })?;
            let own = if file.is_none() && set == 1 { site - counts[0] } else { site };
            Some(sets[set].2.as_ref()?.get_item(own).ok()?.to_string())
        };
        let (places, cut_off) = placed.map_err(|error| {
            crate::wording::refusal_naming(&error, |site| name(error.file(), site))
        })?;
        let named = |notice: &proximity_io::Notice| {
            Notice::naming(notice, |site| name(notice.file(), site))
        };
        let notices = places.findings().iter().chain(&cut_off).map(named).collect();
        Ok((places.into(), notices))
    }
}

/// The pairs, their lengths, the points of all paths, where each path ends among those, the first site
/// at the place of each, whether paths are on the sphere, and notices.
type Links<'py> = (
    Matrix<'py, usize>,
    Column<'py, f64>,
    Matrix<'py, f64>,
    Column<'py, usize>,
    Column<'py, usize>,
    bool,
    Vec<Notice>,
);

/// The lengths, the points of all paths, where each path ends among those, and notices.
type Paths<'py> = (Column<'py, f64>, Matrix<'py, f64>, Column<'py, usize>, Vec<Notice>);

#[pymethods]
impl Barriers {
    #[new]
    fn new(
        py: Python<'_>,
        barriers: Option<&Source>,
        is_inside: Option<bool>,
        distances: [f64; 2],
        project: bool,
        snap: Option<f64>,
    ) -> PyResult<Self> {
        let stay = is_inside.map(|is_inside| if is_inside { Stay::Inside } else { Stay::Outside });
        let options = GraphOptions::default()
            .project(project)
            .snap(snap)
            .stay(stay)
            .max_move(distances[0])
            .clearance(distances[1]);
        let barriers = barriers.map(Source::document);
        detached(py, move || {
            let files = Vec::from_iter(barriers.map(Arc::unwrap_or_clone));
            Ok(Self(Arc::new(Shared { set: BarrierSet::new(&files, &options)?, files, options })))
        })
    }

    fn prepare(&self, py: Python<'_>) -> PyResult<()> {
        let shared = self.0.clone();
        detached(py, move || Ok(shared.set.prepare()?))
    }

    fn place<'py>(
        &self,
        py: Python<'py>,
        sites: Given<'py>,
    ) -> PyResult<(Matrix<'py, f64>, Vec<Notice>)> {
        let (places, notices) = self.places(py, vec![sites], false)?;
        Ok((matrix(py, copy(places.positions())?)?, notices))
    }

    /// With no `kind`, the pairs that are `within` and among the `nearest`.
    fn links<'py>(
        &self,
        py: Python<'py>,
        sites: &Source,
        kind: Option<&str>,
        within: Option<f64>,
        nearest: Option<usize>,
    ) -> PyResult<Links<'py>> {
        let kind = kind.map(str::parse).transpose().map_err(refusal)?;
        let (shared, sites) = (self.0.clone(), sites.document());
        let (pairs, lengths, points, ends, firsts, is_on_globe, notices) =
            detached(py, move || {
                let map = shared.map(sites)?;
                let links =
                    kind.map_or_else(|| map.distances(within, nearest), |kind| map.links(kind))?;
                // A link has two sites, a length, at least two points, and the end of those.
                let count = links.count();
                Cost::of("link", 64).ask(count)?;
                let (mut pairs, mut lengths) =
                    (Vec::with_capacity(count), Vec::with_capacity(count));
                let (mut points, mut ends) =
                    (Vec::with_capacity(2 * count), Vec::with_capacity(count));
                // The first finds any that are not held, which the threads would each do.
                links.get(0);
                for first in (0..count).step_by(LINKS_AT_ONCE) {
                    let some =
                        parallel::map_ranges(LINKS_AT_ONCE.min(count - first), 1024, |some| {
                            Vec::from_iter(some.filter_map(|link| links.get(first + link)))
                        });
                    for (pair, length, path) in some.into_iter().flatten() {
                        pairs.push(pair);
                        lengths.push(length);
                        points.extend(path);
                        ends.push(points.len());
                    }
                }
                let first =
                    |site| if kind.is_some() { map.first_at_place_of(site) } else { Some(site) };
                let firsts = Vec::from_iter((0..map.site_count()).filter_map(first));
                Ok((
                    pairs,
                    lengths,
                    points,
                    ends,
                    firsts,
                    map.is_on_globe(),
                    notices(map.graph().findings().chain(&links.findings())),
                ))
            })?;
        Ok((
            matrix(py, pairs)?,
            lengths.into_pyarray(py),
            matrix(py, points)?,
            ends.into_pyarray(py),
            firsts.into_pyarray(py),
            is_on_globe,
            notices,
        ))
    }

    /// Fills a matrix that nobody else has seen yet. NumPy makes it, so that too large a one is an exception.
    fn square(
        &self,
        py: Python<'_>,
        sites: &Source,
        mut matrix: PyReadwriteArray2<'_, f64>,
    ) -> PyResult<Vec<Notice>> {
        let (shared, sites) = (self.0.clone(), sites.document());
        let found = detached(py, move || {
            let map = shared.map(sites)?;
            Ok(Arc::new((map.matrix_rows(), map)))
        })?;
        let map = &found.1;
        // Work that is abandoned must not write to the matrix, so it makes blocks of rows for this thread to copy.
        let count = map.site_count().max(1);
        let size = (64 * std::thread::available_parallelism().map_or(1, usize::from))
            .max((1 << 20) / count);
        for (first, block) in
            (0..).step_by(size).zip(matrix.as_slice_mut()?.chunks_mut(size * count))
        {
            let (found, height) = (found.clone(), block.len() / count);
            let row = move |row: std::ops::Range<usize>| found.0.get(&found.1, first + row.start);
            let rows = detached(py, move || Ok(parallel::map_ranges(height, 1, row)))?;
            block.chunks_mut(count).zip(rows).for_each(|(cells, row)| cells.copy_from_slice(&row));
        }
        Ok(notices(map.graph().findings().chain(&map.findings())))
    }

    /// Likewise, from some sites to some targets.
    fn matrix<'py>(
        &self,
        py: Python<'py>,
        sites: Given<'py>,
        targets: Given<'py>,
        mut matrix: PyReadwriteArray2<'_, f64>,
    ) -> PyResult<Vec<Notice>> {
        let width = (targets.1.as_slice()?.len() / 2).max(1);
        let ((places, notices), size) =
            (self.places(py, vec![sites, targets], true)?, CELLS_AT_ONCE.div_ceil(width));
        for (first, block) in
            (0..).step_by(size).zip(matrix.as_slice_mut()?.chunks_mut(size * width))
        {
            let (places, sites) = (places.clone(), first..first + block.len() / width);
            block.copy_from_slice(&detached(py, move || Ok(places.rows(sites)))?);
        }
        Ok(notices)
    }

    /// The lengths and the numbers of `count` targets for each site, and notices.
    fn nearest<'py>(
        &self,
        py: Python<'py>,
        sites: Given<'py>,
        targets: Given<'py>,
        count: usize,
        within: f64,
    ) -> PyResult<(Column<'py, f64>, Column<'py, isize>, Vec<Notice>)> {
        let cells = (sites.1.as_slice()?.len() / 2).saturating_mul(count);
        let (places, notices) = self.places(py, vec![sites, targets], true)?;
        let (lengths, numbers): (Vec<_>, Vec<_>) = detached(py, move || {
            Cost::LINK.ask(cells)?;
            let cell = |it: Option<(usize, f64)>| {
                it.map_or((f64::INFINITY, -1), |(target, length)| (length, target as isize))
            };
            Ok(places.nearest(count, within).into_iter().map(cell).unzip())
        })?;
        Ok((lengths.into_pyarray(py), numbers.into_pyarray(py), notices))
    }

    fn paths<'py>(
        &self,
        py: Python<'py>,
        starts: Given<'py>,
        ends: Given<'py>,
    ) -> PyResult<Paths<'py>> {
        let (places, notices) = self.places(py, vec![starts, ends], false)?;
        let (lengths, points, ends) = detached(py, move || {
            let (mut lengths, mut points, mut ends) = (Vec::new(), Vec::new(), Vec::new());
            for (length, path) in
                places.paths().into_iter().map(|it| it.unwrap_or((f64::INFINITY, Vec::new())))
            {
                lengths.push(length);
                points.extend(path);
                ends.push(points.len());
            }
            Ok((lengths, points, ends))
        })?;
        Ok((lengths.into_pyarray(py), matrix(py, points)?, ends.into_pyarray(py), notices))
    }
}

/// Paths in degrees as a flat map has them: the points of all pieces, where each piece ends among those, and its path.
#[pyfunction]
pub(crate) fn on_map<'py>(
    py: Python<'py>,
    points: Reals<'py>,
    ends: Indices<'py>,
) -> PyResult<(Matrix<'py, f64>, Column<'py, usize>, Column<'py, usize>)> {
    let (points, ends) = (rows::<f64, 2>(&points)?, copy(ends.as_slice()?)?);
    let (drawn, piece_ends, owners) = detached(py, move || {
        let (mut drawn, mut piece_ends, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (owner, (&start, &end)) in [0].iter().chain(&ends).zip(&ends).enumerate() {
            for piece in proximity_io::pieces_on_map(points.get(start..end).unwrap_or_default()) {
                drawn.extend(piece);
                piece_ends.push(drawn.len());
                owners.push(owner);
            }
        }
        Ok((drawn, piece_ends, owners))
    })?;
    Ok((matrix(py, drawn)?, piece_ends.into_pyarray(py), owners.into_pyarray(py)))
}
