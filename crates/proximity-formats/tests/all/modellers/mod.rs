//! Gmsh, SMS, ADCIRC and SCHISM: read rightly, written again word for word, or refused with a cause.

mod faults;
mod generate;
mod writing;

use fastrand::Rng;
use proximity_formats::proximity_model::{Layout, Model, Property};
use proximity_formats::{Document, Error, Format, ReadOptions, write_model};

const FORMATS: [Format; 4] = [Format::Gmsh, Format::Sms, Format::Adcirc, Format::Schism];

fn read(bytes: impl AsRef<[u8]>, format: Format) -> Result<Document, Error> {
    Document::from_bytes(bytes.as_ref(), &format!("mesh.{format}"), &ReadOptions::default())
}

fn write(model: &Model, format: Format) -> (Vec<u8>, Vec<String>) {
    let mut bytes = Vec::new();
    let notices = write_model(model, format, &mut bytes).unwrap();
    (bytes, notices)
}

fn column(model: &Model, property: Property) -> &[f64] {
    model.table(property).map_or(&[], |table| table.values())
}

/// Line by line, each word as its bytes, or as its value if it is a number but not a whole one.
fn words(bytes: &[u8]) -> Vec<Vec<String>> {
    let word = |word: &str| match word.replace(['D', 'd'], "e").parse::<f64>() {
        Ok(value) if word.contains(['.', 'e', 'E', 'D', 'd']) => format!("={}", value + 0.0),
        _ => word.to_owned(),
    };
    let text = String::from_iter(bytes.iter().map(|&byte| char::from(byte)))
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let spaced = text.replace(',', " , ").replace('!', " !").replace('=', " =").replace('#', " #");
    spaced
        .trim_ascii_end()
        .lines()
        .map(|line| line.split_ascii_whitespace().map(word).collect())
        .collect()
}

#[test]
fn random_files_are_read_and_come_back_word_for_word() {
    for seed in 0..800 {
        let format = FORMATS[seed as usize % 4];
        let (bytes, truth) = generate::file(&mut Rng::with_seed(seed), format);
        let text = String::from_utf8_lossy(&bytes);
        let document = read(&bytes, format).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let model = document.model();
        assert_eq!((model.points(), model.faces()), (truth.points(), truth.faces()), "{text}");
        assert_eq!(model.edges(), truth.edges(), "{text}");
        for property in [Property::Height, Property::EdgeMarker, Property::FaceAttributes] {
            assert_eq!(column(model, property), column(&truth, property), "{text}");
        }
        let (again, notices) = write(model, format);
        assert_eq!((words(&again), notices), (words(&bytes), vec![]), "{text}");

        let sniffed = Document::from_bytes(&bytes, "-", &ReadOptions::default()).unwrap();
        assert!(sniffed.is_kept_whole_by(format), "{text}");
    }
}

#[test]
fn a_damaged_file_is_refused_at_a_line_or_kept_whole() {
    let (mut refused, rng) = (0, &mut Rng::with_seed(1));
    for round in 0..8000 {
        let format = FORMATS[round % 4];
        let (mut bytes, _) = generate::file(rng, format);
        let start = rng.usize(..bytes.len());
        let end = bytes.len().min(start + rng.usize(..3));
        let pieces =
            ["", "0", "-", "+", "\n", " ", ",", ".", "e", "nan", "99999999999999999999", "$", "!"];
        bytes.splice(start..end, pieces[rng.usize(..pieces.len())].bytes());
        match read(&bytes, format) {
            Ok(document) => {
                let again = write(document.model(), format).0;
                assert_eq!(words(&again), words(&bytes), "{}", String::from_utf8_lossy(&bytes));
                write(document.model(), FORMATS[rng.usize(..4)]);
            }
            Err(error) => {
                refused += usize::from(
                    error.line().and(error.file()).expect("a place") == format!("mesh.{format}"),
                )
            }
        }
    }
    assert!((2000..7000).contains(&refused), "{refused}");
}

#[test]
fn a_damaged_layout_is_an_error_and_no_panic() {
    let (mut refused, rng) = (0, &mut Rng::with_seed(2));
    for round in 0..4000 {
        let format = FORMATS[round % 4];
        let mut model = read(generate::file(rng, format).0, format).unwrap().model().clone();
        let layout = model.layout().unwrap();
        let (mut bytes, vertices) = (layout.bytes().to_vec(), layout.vertices().to_vec());
        let position = rng.usize(..bytes.len());
        bytes[position] = rng.u8(..);
        model.set_layout(Some(Layout::new(bytes, vertices, true))).unwrap();
        refused += usize::from(write_model(&model, format, std::io::sink()).is_err());
    }
    assert!(refused > 1000, "{refused}");
}

#[test]
fn every_encoding_comes_back_as_the_same_bytes() {
    let text = "Küste  €\r\n1 3\r\n1 0 0 1.5\r\n2 1 0 2\r\n3 0 1 3\r\n1 3 1 2 3\r\n";
    let marked = format!("\u{feff}{text}");
    let files = [
        text.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        [&b"K\xfcste \x81\xa0\x80"[..], &text.as_bytes()[11..]].concat(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for bytes in files {
        assert_eq!(write(read(&bytes, Format::Schism).unwrap().model(), Format::Schism).0, bytes);
    }
}

#[test]
fn higher_order_elements_are_rings_until_they_are_taken_as_corners() {
    let nodes = ["0 0", "3 0", "0 3", "1 0", "2 0", "2 1", "1 2", "0 2", "0 1", "1 1"];
    let nodes =
        String::from_iter(nodes.iter().zip(1..).map(|(place, id)| format!("{id} {place} 0\n")));
    let elements = "2\n1 26 2 5 1 1 2 4 5\n2 21 2 0 9 1 2 3 4 5 6 7 8 9 10\n";
    let text = format!(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n10\n{nodes}$EndNodes\n$Elements\n{elements}$EndElements\n"
    );
    let whole = read(&text, Format::Gmsh).unwrap();
    assert_eq!(whole.model().faces()[0], [0, 3, 4, 1, 5, 6, 2, 7, 8]);
    assert_eq!(write(whole.model(), Format::Gmsh).0, text.as_bytes());
    let corners = whole.into_corners();
    assert_eq!(
        (&corners.model().faces()[0], corners.model().edges()),
        (&[0, 1, 2][..], &[[0, 1]][..])
    );
    assert_eq!(corners.left_out(), [3, 4, 5, 6, 7, 8, 9]);
    // With no physical tag on any face, the elementary one is the material.
    assert_eq!(column(corners.model(), Property::FaceAttributes), [9.0]);
}

#[test]
fn only_what_may_name_an_id_or_follow_a_row_fixes_the_order() {
    let fixes = |more: [&str; 3]| {
        let text = format!(
            "MESH2D\nE3T 1 1 2 3 1\nE4Q 2 1 2 3 4 2{}\nND 1 0 0 0\nND 2 1 0 0{}\nND 3 1 1 0\nND 4 0 1 0\n{}\n",
            more[0], more[1], more[2]
        );
        read(text, Format::Sms).unwrap().model().layout().unwrap().fixes_order()
    };
    assert!(!fixes(["", "", "NS 1 -2 5\n# a remark"]));
    assert!(fixes([" # this one", "", ""]) && fixes(["", " 7", ""]) && fixes(["", "", "BC 1 2"]));
    assert!(fixes(["", "", "E6T 3 1 2 3 4 1 2 1"]));
}

#[test]
fn another_format_under_one_of_these_extensions_is_still_read() {
    for text in [
        "x,y\n1,2\n3,4\n",
        "MULTIPOINT (1 2, 3 4)",
        "v 1 2 0\nv 3 4 0\n",
        "easting;northing\n1;2\n3;4\n",
    ] {
        assert_eq!(read(text, Format::Adcirc).unwrap().model().points(), [[1.0, 2.0], [3.0, 4.0]]);
    }
}

#[test]
fn a_title_may_start_as_another_format_does() {
    for title in ["OFF shore grid", "v 2", "[draft]", "x y"] {
        let grid = read(
            format!("{title}\n1 3/ counts\n1 0 0 1\n2 1 0 1\n3 0 1 1\n1 3 1 2 3\n"),
            Format::Schism,
        )
        .unwrap();
        assert!(grid.is_kept_whole_by(Format::Schism), "{title}");
    }
}

#[test]
fn node_strings_that_have_nothing_in_common_get_markers_apart() {
    let nodes = "MESH2D\nND 1 0 0 0\nND 2 1 0 0\n";
    for (cards, markers) in [
        ("NS 1 -2 2 in\nNS 2 -1 out", [2.0, 3.0]),
        ("E2L 1 1 2 1\nNS 1 -2", [1.0, 2.0]),
        ("NS 1 -2 5 a\nNS 2 -1 5 b", [5.0, 6.0]),
        ("NS 1 -2 5\nNS 2 -1 5", [5.0, 5.0]),
    ] {
        assert_eq!(
            column(
                read(format!("{nodes}{cards}\n"), Format::Sms).unwrap().model(),
                Property::EdgeMarker
            ),
            markers
        );
    }
}

#[test]
fn a_partition_has_its_own_groups_and_a_seam_has_none() {
    let entities = "2\n0\n0 2 0 0\n5 1 1 1 1 0 0 0 1 0 0 1 7 0\n6 2 1 2 1 2 0 0 0 1 0 0 1 3 0";
    let nodes = "1 2 1 2\n1 5 0 2\n1\n2\n0 0 0\n1 0 0";
    let sections = [
        ("MeshFormat", "4.1 0 8"),
        ("PartitionedEntities", entities),
        ("Nodes", nodes),
        ("Elements", "2 2 1 2\n1 5 1 1\n1 1 2\n1 6 1 1\n2 2 1"),
    ];
    let text =
        String::from_iter(sections.map(|(name, body)| format!("${name}\n{body}\n$End{name}\n")));
    assert_eq!(column(read(text, Format::Gmsh).unwrap().model(), Property::EdgeMarker), [7.0, 0.0]);
}

/// Packed files rely on the printer of floats to keep a whole number whole.
#[test]
fn numbers_and_oddly_spelled_ids_come_back_as_they_were() {
    let nodes = "1 -0 1000000000000000 9007199254740993\n2 0.00001 1.5e-7 100000000000000000000\n3 7 7.0 NaN\n4 1e+16 0 0\n";
    let text = format!("\n2 4\n{nodes}1 +3 01 02 03 9\n2 +4 01 02 03 04\n");
    assert_eq!(
        String::from_utf8(write(read(&text, Format::Schism).unwrap().model(), Format::Schism).0)
            .unwrap(),
        text
    );
}
