//! Where input comes from.

use crate::arguments::{Geometry, Source};
use crate::console::Console;
use crate::failure::Failure;
use crate::names::{self, is_standard};
use crate::output::refuse_clashes;
use crate::wording::worded;
use proximity_formats::Numbering;
use proximity_io::{Document, Error, ErrorKind, GraphOptions, ReadOptions};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = if is_standard(path) {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    read.map_err(Error::from).map_err(Failure::at(names::of_input(path)))
}

/// A file's bytes if it is standard input, which can be read only once.
pub(crate) fn piped(path: &Path) -> Result<Option<Vec<u8>>, Failure> {
    is_standard(path).then(|| read_bytes(path)).transpose()
}

/// Takes the layer that it reads out of `layers`.
fn read_document(
    path: &Path,
    piped: Option<&[u8]>,
    options: ReadOptions,
    layers: &mut Vec<String>,
) -> Result<Document, Failure> {
    read_first_that_fits(path, piped, &[options], layers)
}

/// Does the same, with the first options whose choices the file has. Any other fault is final.
pub(crate) fn read_first_that_fits(
    path: &Path,
    piped: Option<&[u8]>,
    options: &[ReadOptions],
    layers: &mut Vec<String>,
) -> Result<Document, Failure> {
    let read = |options: &ReadOptions| {
        let options = options.clone().tolerant(true).layers(layers.clone());
        match piped {
            Some(bytes) => Document::from_bytes(bytes, &names::of_input(path), &options),
            None => Document::open(path, &options),
        }
    };
    let document = options[1..].iter().fold(read(&options[0]), |before, options| match before {
        Err(error) if error.kind() == ErrorKind::Choice => read(options),
        other => other,
    });
    let document = document.map_err(|error| match error.layers() {
        [] => error.into(),
        _ => Failure::input(worded(&error.message().and("; --layer picks one", []))),
    })?;
    let is_read =
        |name: &String| document.layer().is_some_and(|it| it.to_lowercase() == name.to_lowercase());
    layers.iter().position(is_read).map(|position| layers.remove(position));
    Ok(document)
}

impl Source {
    pub(crate) fn for_any_file(&self) -> ReadOptions {
        ReadOptions::default().positive(self.positive).no_data(self.nodata)
    }

    pub(crate) fn for_input(&self) -> ReadOptions {
        let options = self.for_any_file().format(self.from).decimal(self.decimal);
        options.x(self.x.clone()).y(self.y.clone()).z(self.z.clone())
    }

    /// The input, and then the `others`. If those `are_named`, `--id` is for their features too.
    pub(crate) fn read(
        &self,
        others: &[PathBuf],
        are_named: bool,
    ) -> Result<(Document, Vec<Document>), Failure> {
        self.read_with(others, are_named, None)
    }

    /// Does the same, with any `targets` last among the others.
    fn read_with(
        &self,
        others: &[PathBuf],
        are_named: bool,
        targets: Option<&Path>,
    ) -> Result<(Document, Vec<Document>), Failure> {
        let (common, options) = (self.for_any_file(), self.for_input());
        let feature_id = self.id.clone().filter(|_| are_named && !others.is_empty());
        let (mut layers, bytes) = (self.layer.clone(), piped(&self.input)?);
        let mut read =
            |id| read_document(&self.input, bytes.as_deref(), options.clone().id(id), &mut layers);
        // The input may lack the field, as long as some walls have it.
        let (input, lack) = match read(self.id.clone()) {
            Err(failure) if feature_id.is_some() => match read(None) {
                Ok(input) => (input, Some(failure)),
                Err(_) => return Err(failure),
            },
            input => (input?, None),
        };
        drop(bytes);
        let (of_sites, options) = (options.format(None), common.clone().feature_id(feature_id));
        let others = others
            .iter()
            .map(|path| read_document(path, piped(path)?.as_deref(), options.clone(), &mut layers));
        let mut others = others.collect::<Result<Vec<_>, _>>()?;
        if let Some(path) = targets {
            // The columns that are chosen for the sites are the targets' too, as far as they have them.
            let (id, plain) = (self.id.clone(), common.decimal(self.decimal));
            let options = [of_sites.clone().id(id.clone()), of_sites, plain.clone().id(id), plain];
            others.push(read_first_that_fits(
                path,
                piped(path)?.as_deref(),
                &options,
                &mut layers,
            )?);
        }
        if let Some(failure) = lack.filter(|_| !others.iter().any(Document::id_is_chosen)) {
            return Err(failure);
        }
        refuse_unused(&layers, &input, &others).map(|()| (input, others))
    }
}

/// Refuses the `layers` that no file has taken.
pub(crate) fn refuse_unused(
    layers: &[String],
    input: &Document,
    others: &[Document],
) -> Result<(), Failure> {
    let Some(unused) = layers.first() else { return Ok(()) };
    let layered = [input].into_iter().chain(others).find_map(|it| Some((it.name(), it.layer()?)));
    Err(Failure::input(match layered {
        Some((name, layer)) => {
            format!("{name}: --layer names {unused:?}, but the layer that was read is {layer:?}")
        }
        None => format!("{}: --layer names {unused:?}, but the file has no layers", input.name()),
    }))
}

/// Standard input can be read only once. Each of the `others` comes with the flag that gave it.
pub(crate) fn refuse_two_pipes<'a>(
    input: &'a PathBuf,
    others: impl Iterator<Item = (&'a PathBuf, &'a str)>,
) -> Result<(), Failure> {
    let mut piped = [(input, "the input")].into_iter().chain(others).filter(|it| is_standard(it.0));
    piped.next().zip(piped.next()).map_or(Ok(()), |((_, first), (_, second))| {
        Err(Failure::usage(format_args!("{first} and {second} cannot both be standard input")))
    })
}

/// The input, and the files of walls or of barriers.
pub(crate) struct Files<'a> {
    pub(crate) sites: Document,
    others: Vec<Document>,
    /// Further files that the job reads.
    pub(crate) also_read: Vec<PathBuf>,
    paths: &'a [PathBuf],
    /// If there are any, they are the last of the others.
    targets: Option<&'a PathBuf>,
    geometry: &'a Geometry,
}

impl Geometry {
    /// `flag` is what gave the other files. If they `are_named`, `--id` is for their features too.
    pub(crate) fn read<'a>(
        &'a self,
        paths: &'a [PathBuf],
        flag: &str,
        are_named: bool,
    ) -> Result<Files<'a>, Failure> {
        self.read_with(paths, flag, are_named, None)
    }

    pub(crate) fn read_with<'a>(
        &'a self,
        paths: &'a [PathBuf],
        flag: &str,
        are_named: bool,
        targets: Option<&'a PathBuf>,
    ) -> Result<Files<'a>, Failure> {
        let named =
            paths.iter().map(|path| (path, flag)).chain(targets.map(|path| (path, "--targets")));
        refuse_two_pipes(&self.source.input, named)?;
        let (sites, others) =
            self.source.read_with(paths, are_named, targets.map(PathBuf::as_path))?;
        Ok(Files { targets, ..Files::new(self, sites, others, paths) })
    }
}

impl<'a> Files<'a> {
    pub(crate) fn new(
        geometry: &'a Geometry,
        sites: Document,
        others: Vec<Document>,
        paths: &'a [PathBuf],
    ) -> Self {
        Self { sites, others, also_read: Vec::new(), paths, targets: None, geometry }
    }

    /// Sees that none of the `results` would take the place of an input, or of another.
    pub(crate) fn refuse_clashes(&self, results: Vec<&'a Path>) -> Result<(), Failure> {
        let companions = self.others.iter().chain([&self.sites]).flat_map(|it| it.companions());
        refuse_clashes(
            companions
                .chain(&self.also_read)
                .chain(self.paths)
                .chain(self.targets)
                .chain([&self.geometry.source.input]),
            results.into_iter().chain(self.geometry.stats.as_deref()),
        )
    }

    /// First refuses the `results` that clash.
    pub(crate) fn build<T>(
        self,
        results: Vec<&'a Path>,
        console: &Console,
        build: impl FnOnce(Document, Vec<Document>, &GraphOptions) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        self.refuse_clashes(results)?;
        let Self { sites, others, geometry, .. } = self;
        let maps =
            others.iter().chain([&sites]).filter(|it| it.numbering() == Numbering::Appearance);
        console.set_maps(maps.map(|it| it.name().to_owned()).collect());
        let options = GraphOptions::default().plane(geometry.plane).crossings(geometry.crossings);
        Ok(build(sites, others, &options.max_edges(geometry.max_edges).project(geometry.project))?)
    }
}
