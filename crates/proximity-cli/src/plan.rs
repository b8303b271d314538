//! Reads the files of a mesh: its input and walls, and those of its sizes, heights and open boundaries.

use crate::arguments::{MeshJob, Source};
use crate::failure::Failure;
use crate::input::{
    Files, piped, read_bytes, read_first_that_fits, refuse_two_pipes, refuse_unused,
};
use crate::names::{self, is_standard};
use proximity_formats::Raster;
use proximity_io::{Document, Elevation, MeshPlan, ReadOptions, SizeSource};
use std::path::Path;

pub(crate) fn read(job: &MeshJob) -> Result<(Files<'_>, MeshPlan), Failure> {
    let (geometry, sizing) = (&job.common.geometry, &job.sizing);
    let source = &geometry.source;
    let size_at = Vec::from_iter(sizing.size_at.iter().map(|it| it.0.clone()));
    let further = [
        (&size_at, "--size-at"),
        (&sizing.size_raster, "--size-raster"),
        (&job.elevation, "--elevation"),
        (&job.open, "--open"),
    ];
    let flags = [(&job.common.walls, "--walls")].into_iter().chain(further);
    refuse_two_pipes(
        &source.input,
        flags.flat_map(|(paths, flag)| paths.iter().map(move |it| (it, flag))),
    )?;
    let mut reader = Reader::new(source);

    // The columns that are chosen are the soundings', if the input has no use for them.
    let mut plan = MeshPlan::default();
    let mut for_input = source.for_input();
    let has_no_columns = |file: &Path| proximity_io::Format::of_path(file).is_some_and(is_for_maps);
    let chosen = (!job.elevation.is_empty() && has_no_columns(&source.input)).then(|| {
        for_input = reader.any_file.clone().format(source.from);
        source.for_input().format(None)
    });
    let field = sizing.size_field.as_ref();
    let sites = reader.with_field(&source.input, for_input.id(source.id.clone()), field)?;
    let walls =
        job.common.walls.iter().map(|it| reader.with_field(it, source.for_any_file(), field));
    let walls: Vec<_> = walls.collect::<Result<_, _>>()?;

    plan.sizes.extend(sizing.size.map(SizeSource::Everywhere));
    plan.sizes.extend(sizing.outline_size.map(SizeSource::Outline));
    if let Some(field) = field {
        let has_value = |file: &&Document| {
            let ids = file
                .features()
                .iter()
                .map(|it| &it.id)
                .chain(file.point_rows().iter().map(|it| &it.id));
            file.id_is_chosen() && ids.flatten().any(|id| !id.trim().is_empty())
        };
        let files = Vec::from_iter([&sites].into_iter().chain(&walls).filter(has_value));
        if files.is_empty() {
            let name = sites.name();
            return Err(Failure::input(format_args!(
                "{name}: --size-field names {field:?}, but no feature has such a field"
            )));
        }
        plan.sizes.extend(
            files.into_iter().map(|it| SizeSource::Field(it.clone().into(), field.clone())),
        );
    }
    for (path, size) in &sizing.size_at {
        plan.sizes.push(SizeSource::At(reader.document(path)?.into(), *size));
    }
    for path in &sizing.size_raster {
        let options = ReadOptions::default().no_data(source.nodata);
        plan.sizes
            .push(SizeSource::Raster(raster(path, piped(path)?.as_deref(), &options)?.into()));
    }
    for path in &job.elevation {
        plan.elevations.push(reader.elevation(path, chosen.as_ref())?);
    }
    if (source.x.is_some() || source.y.is_some() || source.z.is_some())
        && chosen.is_some()
        && plan.elevations.iter().all(|it| matches!(it, Elevation::Raster(_)))
    {
        return Err(Failure::input(format_args!(
            "{}: --x, --y and --z are for tables, and no file is one",
            sites.name()
        )));
    }
    plan.open = job.open.iter().map(|path| reader.document(path)).collect::<Result<_, _>>()?;
    refuse_unused(&reader.layers, &sites, &walls)?;
    (plan.grade, plan.resamples, plan.renumbers) = (sizing.grade, sizing.resample, job.renumber);
    (plan.fills_hull, plan.repairs) = (job.inside.is_some(), job.repair);

    let mut files = Files::new(geometry, sites, walls, &job.common.walls);
    files.also_read.extend(further.into_iter().flat_map(|it| it.0).cloned());
    files.also_read.extend(plan.documents().flat_map(Document::companions).cloned());
    Ok((files, plan))
}

/// Whether a format has no columns to choose.
fn is_for_maps(format: proximity_io::Format) -> bool {
    use proximity_io::Format::{Csv, Ele, Node, Poly, Tsv};
    !matches!(format, Csv | Tsv | Node | Poly | Ele)
}

pub(crate) struct Reader {
    /// Those that no file has taken yet.
    pub(crate) layers: Vec<String>,
    any_file: ReadOptions,
}

impl Reader {
    pub(crate) fn new(source: &Source) -> Self {
        Self { layers: source.layer.clone(), any_file: source.for_any_file() }
    }

    pub(crate) fn document(&mut self, path: &Path) -> Result<Document, Failure> {
        self.with_field(path, self.any_file.clone(), None)
    }

    /// If the file has the `field`, that is read as its ids, which a mesh has no other use for.
    fn with_field(
        &mut self,
        path: &Path,
        options: ReadOptions,
        field: Option<&String>,
    ) -> Result<Document, Failure> {
        let options = match field {
            Some(field) => vec![options.clone().id(Some(field.clone())), options.id(None)],
            None => vec![options],
        };
        read_first_that_fits(path, piped(path)?.as_deref(), &options, &mut self.layers)
    }

    pub(crate) fn elevation(
        &mut self,
        path: &Path,
        columns: Option<&ReadOptions>,
    ) -> Result<Elevation, Failure> {
        // Only a plain file can be looked at first and read again.
        let bytes = (is_standard(path) || !path.is_file()).then(|| read_bytes(path)).transpose()?;
        if bytes.as_ref().map_or_else(|| Raster::is_at(path), |it| Raster::is_one(path, it)) {
            return raster(path, bytes.as_deref(), &self.any_file).map(Elevation::Raster);
        }
        let options = [columns.unwrap_or(&self.any_file).clone()];
        read_first_that_fits(path, bytes.as_deref(), &options, &mut self.layers)
            .map(Elevation::Soundings)
    }
}

fn raster(path: &Path, bytes: Option<&[u8]>, options: &ReadOptions) -> Result<Raster, Failure> {
    Ok(match bytes {
        Some(bytes) => Raster::from_bytes(bytes, &names::of_input(path), options),
        None => Raster::open(path, options),
    }?)
}
