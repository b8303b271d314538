//! Rasters as GDAL writes them, which `fixtures/make` has it do, and damaged ones.

use proximity_formats::crs::{Agreement, System};
use proximity_formats::{Raster, ReadOptions};
use std::path::PathBuf;

fn fixtures() -> impl Iterator<Item = (String, PathBuf)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures")).unwrap();
    let all = folder.flatten().map(|it| (it.file_name().into_string().unwrap(), it.path()));
    all.filter(|it| it.0.ends_with(".tif") || it.0.ends_with(".asc"))
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Raster, String> {
    Raster::from_bytes(bytes.as_ref(), "bed", &ReadOptions::default()).map_err(|it| it.to_string())
}

#[test]
fn every_encoding_gives_the_same_cells_in_the_same_place() {
    let readable = Vec::from_iter(fixtures().filter(|it| !it.0.starts_with("refused")));
    assert_eq!(readable.len(), 13);
    for (name, path) in readable {
        let raster = Raster::open(path, &ReadOptions::default()).unwrap();
        assert_eq!(
            (raster.size(), raster.place([0.0, 0.0])),
            ([18, 17], [5e5, 6_000_170.0]),
            "{name}"
        );
        for cell @ [column, row] in (0..18 * 17).map(|at| [at % 18, at / 18]) {
            let value = (cell != [2, 1]).then_some(((7 * column + 3 * row) % 100) as f64);
            assert_eq!(raster.cell(cell), value, "{name} at {cell:?}");
        }
        let system = System::of(raster.document().model().crs().unwrap()).unwrap();
        assert_eq!(system.compare(&System::named("EPSG:32633")), Agreement::Same, "{name}");
    }
}

#[test]
fn what_would_be_misread_is_refused_by_its_cause() {
    for (end, cause) in [
        ("bands", "2 bands"),
        ("zstd", "LZW or Deflate"),
        ("mask", "a mask"),
        ("place", "where it lies"),
    ] {
        let path = fixtures().find(|it| it.0.ends_with(&format!("{end}.tif"))).unwrap().1;
        let error = read(std::fs::read(path).unwrap()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_cut_file_is_refused() {
    for (name, path) in fixtures().filter(|it| !it.0.starts_with("refused")) {
        let bytes = std::fs::read(path).unwrap();
        // Nothing can show that a text has lost its last digit.
        let end = bytes.len() - if name.ends_with(".asc") { 4 } else { 0 };
        for length in (0..end).rev().step_by(3) {
            assert!(read(&bytes[..length]).is_err(), "{name} at {length}");
        }
    }
}

#[test]
fn a_text_may_give_its_first_centre_and_have_decimal_commas() {
    let raster = read("NCOLS 3\r\nNROWS 2\r\nXLLCENTER 0\r\nYLLCENTER 0\r\nCELLSIZE 2\r\n4 8 -9999\r\n0 2,5 6\r\n").unwrap();
    let cells = [[0, 0], [2, 0], [1, 1]];
    assert_eq!(cells.map(|it| raster.cell(it)), [Some(4.0), None, Some(2.5)]);
    assert_eq!(raster.place([0.5, 1.5]), [0.0, 0.0]);
}

#[test]
fn a_value_that_needs_a_double_keeps_it() {
    let raster = read("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 0.1").unwrap();
    assert_eq!(raster.cell([1, 0]), Some(0.1));
}

#[test]
fn a_bad_text_is_named_with_its_line() {
    let header = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n";
    assert_eq!(read(format!("{header}1 x")).unwrap_err(), "bed: line 6: \"x\" is not a number");
    assert!(read(format!("{header}1 2 3")).unwrap_err().contains("too long"));
    assert!(read("ncols 2\nnrows 1\n1 2").unwrap_err().contains("lacks cellsize"));
    assert!(read("x,y\n1,2\n").unwrap_err().contains("not a GeoTIFF"));
}

#[test]
fn the_files_beside_a_plain_tiff_give_its_place_and_its_missing_cells() {
    let (folder, plain) = (
        tempfile::tempdir().unwrap(),
        fixtures().find(|it| it.0.ends_with("place.tif")).unwrap().1,
    );
    let sidecar = "<PAMDataset><PAMRasterBand><NoDataValue>1.2E+02</NoDataValue><Scale>2</Scale></PAMRasterBand></PAMDataset>";
    std::fs::copy(plain, folder.path().join("a.tif")).unwrap();
    std::fs::write(folder.path().join("a.tfw"), "10\n0\n0\n-10\n5\n95\n").unwrap();
    std::fs::write(folder.path().join("a.tif.aux.xml"), sidecar).unwrap();
    let raster = Raster::open(folder.path().join("a.tif"), &ReadOptions::default()).unwrap();
    assert_eq!([raster.cell([1, 0]), raster.cell([2, 1])], [Some(14.0), None]);
    assert_eq!([[1.5, 0.5], [2.5, 1.5]].map(|it| raster.place(it)), [[15.0, 95.0], [25.0, 85.0]]);
}
