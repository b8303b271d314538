//! What is not geometry. Its bytes go to LZMA, and each of its vertices is told from the one before.

use crate::entropy::Coder;
use crate::error::{Error, Result};
use crate::net::{Net, Pointer};
use lzma_rust2::{LzmaOptions, LzmaReader, LzmaWriter};
use proximity_model::Layout;
use std::io::{self, Read, Write};

const INVALID: Error = Error::Invalid("layout");

/// Takes its size out of `budget`. `stored` has the stored number of each vertex that `given`
/// names, and `number` is what a stored vertex unpacks as.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    net: &Net,
    budget: &mut usize,
    number: impl Fn(usize) -> usize,
    (given, stored): (&Layout, &[usize]),
) -> Result<Layout> {
    let fixes_order = coder.flag(|| given.fixes_order());
    let mut spend = |count: usize| {
        let count = usize::try_from(coder.wide(|| count as u64)).map_err(|_| INVALID)?;
        budget.checked_sub(count).map(|rest| *budget = rest).ok_or(INVALID).map(|()| count)
    };
    let (length, count) = (spend(given.bytes().len())?, spend(given.vertices().len())?);

    let truth = if C::ENCODES { compress(given.bytes()).map_err(|_| INVALID)? } else { Vec::new() };
    let size = coder.wide(|| truth.len() as u64);
    if size > 64 + 2 * length as u64 {
        return Err(INVALID);
    }
    let compressed = (0..size as usize).map(|i| coder.up_to(255, || truth[i].into()) as u8);
    let bytes = expand(&Vec::from_iter(compressed), length).map_err(|_| INVALID)?;

    let (mut pointer, mut last, mut vertices) = (Pointer::new(net), 0, Vec::new());
    if count > 0 && net.len() == 0 {
        return Err(INVALID);
    }
    for i in 0..count {
        last = pointer.near(coder, last, || stored[given.vertices()[i]])?;
        vertices.push(number(last));
    }
    Ok(Layout::new(bytes, vertices, fixes_order))
}

/// The format fixes `lc`, `lp`, `pb` and the greatest dictionary.
fn options(length: usize) -> LzmaOptions {
    let dict_size = length.clamp(1 << 12, 1 << 23) as u32;
    LzmaOptions { dict_size, lc: 3, lp: 0, pb: 0, nice_len: 273, ..LzmaOptions::with_preset(9) }
}

fn compress(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut writer = LzmaWriter::new_no_header(Vec::new(), &options(bytes.len()), false)?;
    writer.write_all(bytes)?;
    writer.finish()
}

fn expand(compressed: &[u8], length: usize) -> io::Result<Vec<u8>> {
    let (LzmaOptions { lc, lp, pb, dict_size, .. }, mut bytes) = (options(length), vec![0; length]);
    LzmaReader::new(compressed, length as u64, lc, lp, pb, dict_size, None)?
        .read_exact(&mut bytes)?;
    Ok(bytes)
}
