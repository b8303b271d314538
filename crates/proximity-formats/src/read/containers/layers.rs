//! The choice among a file's layers or sheets.

use crate::Error;
use crate::error::Result;
use crate::message::quoted;
use crate::read::Reader;

const MOST_LISTED: usize = 50;

/// The position of the first that the options name, or else of the only one.
pub(super) fn choose(reader: &mut Reader<'_>, names: &[String], noun: &str) -> Result<usize> {
    let find = |wanted: &String| {
        let alike = || names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        names.iter().position(|name| name == wanted).or_else(alike)
    };
    let wanted = &reader.options.layers;
    let Some(chosen) = wanted.iter().find_map(find).or((names.len() == 1).then_some(0)) else {
        let mut list =
            Vec::from_iter(names.iter().take(MOST_LISTED).map(|name| format!("{name:?}")));
        list.extend((names.len() > MOST_LISTED).then(|| "...".into()));
        let (count, list) = (names.len(), list.join(", "));
        let cause = match wanted.first() {
            Some(name) => {
                format!("there is no {noun} {}, but there are {count}: {list}", quoted(name))
            }
            None => format!("there are {count} {noun}s: {list}"),
        };
        return Err(Error::new(cause).among(names));
    };
    reader.document.layer = Some(names[chosen].clone());
    if names.len() > 1 {
        reader.document.note_extra(&format!("the other {noun}s"));
    }
    Ok(chosen)
}
