//! Damaged files get an answer or an error that names the file, and never a panic.

use fastrand::Rng;
use proximity_io::proximity_constraints::Kind;
use proximity_io::{Document, Format, GraphOptions, PlaneGraph, Question, ReadOptions};

const TOKENS: [&str; 14] = [
    "0",
    "-1",
    "4294967296",
    "18446744073709551615",
    "1e999",
    "nan",
    "\n",
    " ",
    ",",
    "\"",
    "(",
    "]",
    "#",
    "é",
];

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let start = rng.usize(..=bytes.len());
    let end = bytes.len().min(start + rng.usize(..4));
    match rng.u8(..8) {
        0 => bytes.truncate(start),
        1 | 2 => bytes[start..end].fill(rng.u8(..)),
        3 => bytes[start..end].fill(b'0' + rng.u8(..4)),
        4 => _ = bytes.drain(start..end),
        _ => _ = bytes.splice(start..end, TOKENS[rng.usize(..TOKENS.len())].bytes()),
    }
}

#[test]
fn every_reader_survives() {
    let (folder, rng) = (tempfile::tempdir().unwrap(), &mut Rng::with_seed(1));
    let fixtures =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures")).unwrap();
    let mut files: Vec<_> = fixtures
        .flatten()
        .map(|file| (folder.path().join(file.file_name()), std::fs::read(file.path()).unwrap()))
        .collect();
    files.sort();
    files.iter().for_each(|(path, bytes)| std::fs::write(path, bytes).unwrap());
    let outputs: Vec<_> = Format::all()
        .filter(|format| format.is_writable() && *format != Format::Gal && *format != Format::Ele)
        .collect();
    for (path, original) in &files {
        let entry =
            if Format::of_path(path).is_some() { path.clone() } else { path.with_extension("shp") };
        Document::open(&entry, &ReadOptions::default()).unwrap();
        for _ in 0..1000 {
            let mut bytes = original.clone();
            (0..rng.u8(1..4)).for_each(|_| mutate(&mut bytes, rng));
            std::fs::write(path, bytes).unwrap();
            match Document::open(&entry, &ReadOptions::default())
                .and_then(|document| PlaneGraph::new(document, None, &GraphOptions::default()))
            {
                Ok(graph) => {
                    _ = graph
                        .answer(Question::Build(Kind::Rng))
                        .unwrap()
                        .write(outputs[rng.usize(..outputs.len())], Vec::new())
                        .unwrap()
                }
                Err(error) => assert!(error.file().is_some(), "{error}"),
            }
        }
        std::fs::write(path, original).unwrap();
    }
}
