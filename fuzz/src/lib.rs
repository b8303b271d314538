//! What the fuzz targets share.

use proximity_io::proximity_constraints::Kind;
use proximity_io::{
    Document, Format, GraphOptions, PlaneGraph, Question, ReadOptions, write_model,
};
use std::sync::LazyLock;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// Reads `bytes` as a file of this name.
pub fn read(name: &str, bytes: &[u8]) {
    if let Ok(document) = Document::from_bytes(bytes, name, &ReadOptions::default()) {
        exercise(document, bytes.len());
    }
}

/// Cuts `bytes` at the first `|||` into a file and its companion, and reads them.
pub fn read_pair(extensions: [&str; 2], bytes: &[u8]) {
    let cut = bytes.windows(3).position(|window| window == b"|||").unwrap_or(bytes.len());
    let paths = extensions.map(|extension| FOLDER.path().join("input").with_extension(extension));
    std::fs::write(&paths[0], &bytes[..cut]).unwrap();
    std::fs::write(&paths[1], bytes.get(cut + 3..).unwrap_or_default()).unwrap();
    if let Ok(document) = Document::open(&paths[0], &ReadOptions::default()) {
        exercise(document, bytes.len());
    }
}

/// Whatever can be read must pack, triangulate and be written.
fn exercise(document: Document, choice: usize) {
    if choice.is_multiple_of(4) {
        let options = proximity_codec::Options::default().keep_element_order(true);
        proximity_codec::pack(document.model(), &options.renumber(choice.is_multiple_of(8)))
            .unwrap();
    }
    // The text of a layout must read as the same model, and give itself again.
    if let Some(format) = Format::all().find(|&format| document.is_kept_whole_by(format)) {
        let mut texts = [Vec::new(), Vec::new()];
        write_model(document.model(), format, &mut texts[0]).unwrap();
        let again =
            Document::from_bytes(&texts[0], "again", &ReadOptions::default().format(Some(format)))
                .unwrap();
        write_model(again.model(), format, &mut texts[1]).unwrap();
        assert_eq!(
            (again.model().points(), again.model().faces()),
            (document.model().points(), document.model().faces())
        );
        assert!(again.model().tables().eq(document.model().tables()) && texts[0] == texts[1]);
    }
    let graph = PlaneGraph::new(document, None, &GraphOptions::default()).unwrap();
    let questions = [
        Question::Convert,
        Question::Build(Kind::Delaunay),
        Question::Build(Kind::Visibility),
        Question::Essential(Kind::Rng),
        Question::Build(Kind::Mst),
    ];
    if let (Ok(answer), Some(format)) =
        (graph.answer(questions[choice % 5]), Format::all().nth(choice % 21))
    {
        _ = answer.write(format, std::io::sink());
    }
}
