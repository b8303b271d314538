//! What the reader of every format is given, and fills in.

use super::options::ReadOptions;
use crate::error::Result;
use crate::{Document, Error, Format};
use std::path::{Path, PathBuf};

/// The deepest nesting that a reader follows.
pub(super) const MAX_NESTING: usize = 128;

pub(super) struct Reader<'a> {
    pub(super) options: &'a ReadOptions,
    /// The format that the options or the file's name give.
    pub(super) named: Option<Format>,
    /// Companions are beside the path, or else among the members of an archive, by extension.
    pub(super) path: Option<PathBuf>,
    pub(super) members: Vec<(String, Vec<u8>)>,
    /// The size of the outermost file, and how many have been opened on the way in.
    #[cfg_attr(not(any(feature = "gzip", feature = "zip")), expect(dead_code))]
    pub(super) size: usize,
    pub(super) depth: usize,
    /// The name of a table's column of heights, if that says depth.
    pub(super) depth_column: Option<String>,
    pub(super) document: Document,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        bytes: &[u8],
        name: &str,
        path: Option<&Path>,
        options: &'a ReadOptions,
    ) -> Self {
        Self {
            options,
            named: options.format.or(Format::of_path(name)),
            path: path.map(Path::to_owned),
            members: Vec::new(),
            size: bytes.len(),
            depth: 0,
            depth_column: None,
            document: Document { name: name.to_owned(), ..Document::default() },
        }
    }

    /// The name and content of the file that differs from this one only in its extension, in
    /// either case, if there is one. It may be compressed.
    pub(super) fn companion(&mut self, extension: &str) -> Result<Option<(String, Vec<u8>)>> {
        if let Some(member) = self.members.iter().find(|member| member.0 == extension) {
            return Ok(Some((
                format!("{} (its .{extension})", self.document.name),
                member.1.clone(),
            )));
        }
        let ends = [extension.to_owned(), extension.to_uppercase(), format!("{extension}.gz")];
        let paths = ends[..2 + usize::from(cfg!(feature = "gzip"))]
            .iter()
            .map(|end| Some(self.path.as_ref()?.with_extension(end)));
        let Some(path) = paths.flatten().find(|path| path.is_file()) else { return Ok(None) };
        let name = path.display().to_string();
        let bytes = std::fs::read(&path).map_err(Error::from);
        #[cfg(feature = "gzip")]
        let bytes =
            bytes.and_then(|bytes| match bytes.starts_with(super::containers::gzip::MAGIC) {
                true => super::containers::gzip::expand(&bytes, bytes.len()),
                false => Ok(bytes),
            });
        self.document.companions.push(path);
        bytes.map_err(|error| error.in_file(&name)).map(|bytes| Some((name, bytes)))
    }
}
