//! `mesh`, and meshes to and from files.

use crate::arrays::{Column, Indices, Matrix, Reals, copy, matrix, rows};
use crate::jobs::Source;
use crate::threads::detached;
use crate::wording::{Notice, Refusal, notices, refusal, worded};
use numpy::IntoPyArray;
use proximity_formats::write::{GeoPackage, ModelWriter};
use proximity_formats::{Raster, TagNames};
use proximity_io::cdt_refine::Error::TooNarrow;
use proximity_io::memory::Cost;
use proximity_io::message::Item;
use proximity_io::proximity_model::{Faces, Model, Property, Table, undirected};
use proximity_io::{
    Document, Elevation, ErrorKind, Format, GraphOptions, MeshError, MeshOptions, MeshPlan, Meshed,
    PlaneGraph, ReadOptions, SizeSource, Writable,
};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

/// A file to read, or what has been read.
#[derive(FromPyObject)]
pub(crate) enum Given<'py> {
    Read(PyRef<'py, Source>),
    File(PathBuf),
}

impl Given<'_> {
    pub(crate) fn owned(self) -> Result<Arc<Document>, PathBuf> {
        match self {
            Self::Read(source) => Ok(source.document()),
            Self::File(path) => Err(path),
        }
    }
}

pub(crate) fn open(given: Result<Arc<Document>, PathBuf>) -> Result<Document, proximity_io::Error> {
    let options = ReadOptions::default().tolerant(true);
    given.map(Arc::unwrap_or_clone).or_else(|path| Document::open(path, &options))
}

pub(crate) fn elevation(
    given: Result<Arc<Document>, PathBuf>,
) -> Result<Elevation, proximity_io::Error> {
    match &given {
        Err(path) if Raster::is_at(path) => {
            Raster::open(path, &ReadOptions::default()).map(Elevation::Raster)
        }
        _ => open(given).map(Elevation::Soundings),
    }
}

/// The keywords of `mesh`, as the Python half has checked them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request<'py> {
    min_angle: Option<f64>,
    max_area: Option<f64>,
    max_vertices: usize,
    size: Option<f64>,
    function: Option<Py<PyAny>>,
    outline_size: Option<f64>,
    size_at: Vec<(Given<'py>, f64)>,
    fields: Vec<(PyRef<'py, Source>, String)>,
    size_raster: Vec<PathBuf>,
    grade: Option<f64>,
    resample: bool,
    hull: bool,
    repair: bool,
    elevation: Vec<Given<'py>>,
    open: Vec<Given<'py>>,
    renumber: bool,
}

/// A mesh's arrays, before they are Python's.
struct Arrays {
    points: Vec<[f64; 2]>,
    triangles: Vec<[usize; 3]>,
    regions: Vec<f64>,
    heights: Vec<f64>,
    tagged: Vec<([usize; 2], f64)>,
    names: TagNames,
    /// The least angle and the area.
    measures: [f64; 2],
    qualities: Vec<f64>,
    notices: Vec<Notice>,
}

/// The points, triangles, regions and heights; the tagged edges, their markers and the tags' names; the least angle
/// and the area; the qualities in the plane, if it was projected; and notices.
type Mesh<'py> = (
    (Matrix<'py, f64>, Matrix<'py, usize>, Column<'py, f64>, Column<'py, f64>),
    (Matrix<'py, usize>, Column<'py, f64>, TagNames),
    [f64; 2],
    Column<'py, f64>,
    Vec<Notice>,
);

impl Arrays {
    fn of(mesh: &Meshed<'_>, is_projected: bool) -> Self {
        let (triangles, regions) = mesh.triangles().unzip();
        Self {
            points: mesh.points().to_vec(),
            triangles,
            regions,
            heights: mesh.heights().to_vec(),
            tagged: mesh.tagged_edges().collect(),
            names: mesh.document().tag_names(),
            measures: [mesh.least_angle(), mesh.area()],
            qualities: if is_projected { mesh.qualities().collect() } else { Vec::new() },
            notices: notices(mesh.findings()),
        }
    }

    /// A file of triangles as it stands, since results are stored by the numbers of nodes and elements.
    fn of_triangles(file: &Document) -> Self {
        let (model, way) = (file.model(), file.positive_for_modellers());
        let column = |property| model.table(property).map_or(&[][..], Table::values);
        let region = |face: usize| match model.table(Property::FaceAttributes) {
            Some(table) => table.row(face)[0],
            None => 1.0 + file.material(face) as f64,
        };
        let tagged =
            model.edges().iter().copied().zip(column(Property::EdgeMarker).iter().copied());
        Self {
            points: model.points().to_vec(),
            triangles: model.faces().iter().map(|it| [it[0], it[1], it[2]]).collect(),
            regions: (0..model.faces().len()).map(region).collect(),
            heights: column(Property::Height)
                .iter()
                .map(|&z| way.convert(proximity_formats::height::known(z)))
                .collect(),
            tagged: tagged.filter(|it| it.1 != 0.0).collect(),
            names: file.tag_names(),
            measures: [f64::NAN; 2],
            qualities: Vec::new(),
            notices: notices(file.findings()),
        }
    }

    fn into_python(self, py: Python<'_>) -> PyResult<Mesh<'_>> {
        let (edges, markers): (_, Vec<_>) = self.tagged.into_iter().unzip();
        let (regions, heights) = (self.regions.into_pyarray(py), self.heights.into_pyarray(py));
        Ok((
            (matrix(py, self.points)?, matrix(py, self.triangles)?, regions, heights),
            (matrix(py, edges)?, markers.into_pyarray(py), self.names),
            self.measures,
            self.qualities.into_pyarray(py),
            self.notices,
        ))
    }
}

/// An outline and its walls, triangulated. Its notices can be told before a long refinement.
#[pyclass(frozen)]
pub(crate) struct Outline(Arc<PlaneGraph>, bool);

#[pymethods]
impl Outline {
    #[new]
    fn new(
        py: Python<'_>,
        outline: &Source,
        walls: Option<&Source>,
        snap: Option<f64>,
        project: bool,
    ) -> PyResult<Self> {
        let (outline, walls) = (outline.document(), walls.map(Source::document));
        let options = GraphOptions::default().project(project).snap(snap).for_mesh(true);
        detached(py, move || {
            let graph = PlaneGraph::new(
                Arc::unwrap_or_clone(outline),
                walls.map(Arc::unwrap_or_clone),
                &options,
            )?;
            Ok(Self(graph.into(), project))
        })
    }

    fn notices(&self) -> Vec<Notice> {
        notices(self.0.findings())
    }

    fn mesh<'py>(&self, py: Python<'py>, request: Request<'py>) -> PyResult<Mesh<'py>> {
        let bounds = MeshOptions::default().min_angle(request.min_angle).max_area(request.max_area);
        let bounds = bounds.max_vertices(request.max_vertices);
        let mut plan = MeshPlan {
            grade: request.grade,
            resamples: request.resample,
            fills_hull: request.hull,
            repairs: request.repair,
            renumbers: request.renumber,
            ..MeshPlan::default()
        };
        plan.sizes.extend(request.size.map(SizeSource::Everywhere));
        plan.sizes.extend(request.outline_size.map(SizeSource::Outline));
        let raised = Arc::new(Mutex::new(None));
        plan.sizes.extend(request.function.map(|it| sampler(it, raised.clone())));
        let fields = Vec::from_iter(request.fields.into_iter().map(|it| (it.0.document(), it.1)));
        let size_at = Vec::from_iter(request.size_at.into_iter().map(|it| (it.0.owned(), it.1)));
        let [elevations, lines] = [request.elevation, request.open]
            .map(|all| Vec::from_iter(all.into_iter().map(Given::owned)));
        let (graph, is_projected, rasters) = (self.0.clone(), self.1, request.size_raster);
        let arrays = detached(py, move || {
            plan.sizes.extend(
                fields
                    .into_iter()
                    .map(|(file, name)| SizeSource::Field(Arc::unwrap_or_clone(file).into(), name)),
            );
            for (given, size) in size_at {
                plan.sizes.push(SizeSource::At(open(given)?.into(), size));
            }
            for path in rasters {
                plan.sizes
                    .push(SizeSource::Raster(Raster::open(path, &ReadOptions::default())?.into()));
            }
            plan.elevations = elevations.into_iter().map(elevation).collect::<Result<_, _>>()?;
            plan.open = lines.into_iter().map(open).collect::<Result<_, _>>()?;
            match graph.mesh_by(&plan, &bounds, &|_| ()) {
                Err(MeshError::Bounds(error @ TooNarrow { place, .. })) => {
                    let advice = graph.narrow_advice(place).map(|it| worded(&it, |_| None));
                    Err(Refusal::Value(format!("{error}{}", advice.unwrap_or_default())))
                }
                mesh => Ok(Arrays::of(&mesh?, is_projected)),
            }
        });
        let raised = raised.lock().unwrap_or_else(PoisonError::into_inner).take();
        raised.map_or(arrays, Err)?.into_python(py)
    }
}

/// Calls a function of an n × 2 array. If that raises, it gives no sizes, which ends the job.
fn sampler(function: Py<PyAny>, raised: Arc<Mutex<Option<PyErr>>>) -> SizeSource {
    SizeSource::Function(Box::new(move |points| {
        let sizes = Python::attach(|py| {
            let sizes = function.bind(py).call1((matrix(py, points.to_vec())?,))?;
            copy(sizes.extract::<numpy::PyReadonlyArray1<'_, f64>>()?.as_slice()?)
        });
        sizes.unwrap_or_else(|error| {
            *raised.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
            Vec::new()
        })
    }))
}

/// The mesh in a file, the name of its coordinate system, and the file again if it is ADCIRC's. Other faces than triangles are cut into those.
#[pyfunction]
pub(crate) fn read_mesh(
    py: Python<'_>,
    path: PathBuf,
) -> PyResult<(Mesh<'_>, Option<String>, Option<Bound<'_, PyBytes>>)> {
    let (arrays, crs, grid) = detached(py, move || {
        // A map of triangles that `write` has made names their regions so.
        let options = ReadOptions::default().tolerant(true).feature_id(Some("region".into()));
        let file = Document::open(path, &options)?;
        let mut grid = Vec::new();
        if file.is_grid_of(Format::Adcirc) {
            file.model().write_to(Format::Adcirc, &mut grid)?;
        }
        let file = file.into_corners();
        let named = file
            .features()
            .iter()
            .filter_map(|it| Some((it.position + 1, it.id.as_ref()?.parse::<f64>().ok()?)));
        let named = HashMap::<_, _>::from_iter(named);
        let (faces, crs) = (file.model().faces(), file.model().crs().map(str::to_owned));
        if !faces.is_empty() && faces.iter().all(|face| face.len() == 3) {
            return Ok((Arrays::of_triangles(&file), crs, grid));
        } else if file.model().edges().is_empty() && faces.is_empty() {
            let error = ErrorKind::Invalid.error("it has only points, and so is no mesh", []);
            return Err(error.in_file(file.name()).into());
        }
        let graph = PlaneGraph::new(file, None, &GraphOptions::default().for_mesh(true))?;
        let mut arrays = Arrays::of(&graph.mesh(&MeshOptions::default(), |_| ())?, false);
        let regions = arrays.regions.iter().map(|&it| named.get(&(it as usize)).copied());
        arrays.regions = regions.collect::<Option<_>>().unwrap_or(arrays.regions);
        Ok((arrays, crs, grid))
    })?;
    Ok((arrays.into_python(py)?, crs, (!grid.is_empty()).then(|| PyBytes::new(py, &grid))))
}

/// A mesh as an input, with its outline and its tagged edges. The last two of its columns may be empty.
#[pyfunction]
pub(crate) fn mesh_source(
    faces: (Reals<'_>, Indices<'_>),
    tags: (Indices<'_>, TagNames),
    columns: [Reals<'_>; 3],
) -> PyResult<Source> {
    let ((points, triangles), (edges, names), [markers, regions, heights]) = (faces, tags, columns);
    let mut model = Model::new(rows(&points)?);
    model.set_faces(Faces::from_iter(rows::<_, 3>(&triangles)?)).map_err(refusal)?;
    let tagged = Vec::from_iter(rows(&edges)?.into_iter().zip(copy(markers.as_slice()?)?));
    let mut markers = HashMap::<_, _>::from_iter(tagged.iter().map(|it| (undirected(it.0), it.1)));
    let outline = model.faces().outline().into_iter();
    let mut all =
        Vec::from_iter(outline.map(|it| (it, markers.remove(&undirected(it)).unwrap_or(0.0))));
    all.extend(tagged.into_iter().filter(|it| markers.remove(&undirected(it.0)).is_some()));
    let (edges, markers) = all.into_iter().unzip();
    model.set_edges(edges).map_err(refusal)?;
    let regions = Some(copy(regions.as_slice()?)?).filter(|all| all.iter().any(|&it| it != 1.0));
    let tables = [
        (Property::EdgeMarker, markers),
        (Property::FaceAttributes, regions.unwrap_or_default()),
        (Property::Height, copy(heights.as_slice()?)?),
    ];
    for (property, values) in tables.into_iter().filter(|it| !it.1.is_empty()) {
        model.set_table(property, Table::column(values)).map_err(refusal)?;
    }
    let mut document = Document::from_model(model, "mesh");
    document.set_tag_names(names);
    Ok(Source::of(document))
}

type File<'py> = (PathBuf, Bound<'py, PyBytes>);

/// The triangles give the outline back, so it is listed only if it has tags.
fn packed(model: &Model) -> Result<Vec<u8>, Refusal> {
    let mut plain = Model::new(model.points().to_vec());
    plain.set_faces(model.faces().clone())?;
    plain.set_crs(model.crs().map(str::to_owned));
    let is_tagged =
        model.table(Property::EdgeMarker).is_some_and(|it| it.values().iter().any(|&it| it != 0.0));
    for (property, table) in model.tables().filter(|it| it.0 != Property::EdgeMarker) {
        plain.set_table(property, table.clone())?;
    }
    Cost::PACKED.ask(model.points().len())?;
    let options = proximity_codec::Options::default().keep_element_order(true);
    Ok(proximity_codec::pack(if is_tagged { model } else { &plain }, &options)?.bytes().to_vec())
}

/// The files of a mesh, each with its content, and notices. One that `keeps_numbers` is written as it stands,
/// if the format has faces. `grid` is the solver's grid that it came from, which alone has the values of its weirs.
#[pyfunction]
pub(crate) fn mesh_files<'py>(
    py: Python<'py>,
    mesh: &Source,
    path: PathBuf,
    project: bool,
    keeps_numbers: bool,
    grid: Option<PyBackedBytes>,
) -> PyResult<(Vec<File<'py>>, Vec<Notice>)> {
    let document = mesh.document();
    let (files, told) = detached(py, move || {
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("pxc")) {
            return Ok((vec![(path, packed(document.model())?)], Vec::new()));
        }
        let is_package = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("gpkg"));
        let format = Format::of_path(&path).or(is_package.then_some(Format::GeoJson));
        let Some(format) = format.filter(|it| it.is_writable()) else {
            let written = Format::all().filter(|it| it.is_writable()).map(Format::extension);
            let written = Item::Text(Vec::from_iter(written.chain(["gpkg", "pxc"])).join(", "));
            let words = "the name is of no format that is written, which are {}";
            return Err(ErrorKind::Unsupported
                .error(words, [written])
                .in_file(&path.to_string_lossy())
                .into());
        };
        let grid = grid.filter(|_| format == Format::Adcirc);
        let as_adcirc = ReadOptions::default().format(Some(Format::Adcirc)).tolerant(true);
        let mut source =
            grid.map(|bytes| Document::from_bytes(&bytes, "mesh", &as_adcirc)).transpose()?;
        source.iter_mut().for_each(|it| it.set_tag_names(document.tag_names()));
        let keeps_numbers = keeps_numbers || source.is_some();
        let as_it_stands = keeps_numbers && format.is_for_meshes() && format != Format::Poly;
        let options = GraphOptions::default().project(project).for_mesh(true);
        let graph = (!as_it_stands)
            .then(|| PlaneGraph::new((*document).clone(), None, &options))
            .transpose()?;
        let meshed =
            graph.as_ref().map(|it| it.mesh(&MeshOptions::default(), |_| ())).transpose()?;
        let write = |format, output: &mut dyn std::io::Write| match &meshed {
            Some(meshed) => meshed.write_to(format, output),
            None => ModelWriter::new(document.model())
                .derived_from(source.as_ref().unwrap_or(&document))
                .regions(true)
                .write(format, output),
        };
        let (mut files, mut told) = (Vec::new(), Vec::new());
        let pair = [Format::Ele, Format::Node];
        for own in if pair.contains(&format) { pair.into() } else { vec![format] } {
            let (mut bytes, mut package) = (Vec::new(), GeoPackage::default());
            told.extend(write(own, if is_package { &mut package } else { &mut bytes })?);
            if is_package {
                package
                    .finish(&path.file_stem().unwrap_or_default().to_string_lossy(), &mut bytes)?;
            }
            files.push((
                if own == format { path.clone() } else { path.with_extension(own.extension()) },
                bytes,
            ));
        }
        Ok((files, notices(&told)))
    })?;
    Ok((files.into_iter().map(|(path, bytes)| (path, PyBytes::new(py, &bytes))).collect(), told))
}
