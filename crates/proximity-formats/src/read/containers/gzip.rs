//! A `.gz` of any format.

use super::limit;
use crate::error::Result;
use flate2::bufread::GzDecoder;
use std::io::{self, Read, Write};

pub(in crate::read) const MAGIC: &[u8] = b"\x1f\x8b";

/// `size` is that of the file on the disk.
pub(in crate::read) fn expand(bytes: &[u8], size: usize) -> Result<Vec<u8>> {
    let damaged = |error| limit::damaged("compressed file", error);
    let length = inflate(bytes, limit::limit(size), &mut io::sink()).map_err(damaged)?;
    limit::check(length, size)?;
    let mut expanded = Vec::with_capacity(length as usize);
    inflate(bytes, length, &mut expanded).map_err(damaged)?;
    Ok(expanded)
}

/// Returns the length, or one more than `limit`. A file may have several parts, and zeros after them.
fn inflate(mut rest: &[u8], limit: u64, output: &mut impl Write) -> io::Result<u64> {
    let mut length = 0;
    while length <= limit && rest.iter().any(|&byte| byte != 0) {
        length += io::copy(&mut GzDecoder::new(&mut rest).take(limit - length + 1), output)?;
    }
    Ok(length)
}
