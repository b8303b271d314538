//! `pack` and `unpack` on the modellers' files, and `--layer`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Standard output and standard error, after a check of the exit status.
#[track_caller]
fn run(folder: &Path, words: &str, status: i32) -> (String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_proximity"));
    let output = command.args(words.split(' ')).current_dir(folder).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert_eq!(output.status.code(), Some(status), "{words}: {error}");
    (out, error)
}

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

/// None of these may ever be changed or removed. Beside each is what it must unpack to.
#[test]
fn packed_files_of_earlier_releases_give_their_text_and_that_packs_again() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["harbour.14", "quads.gr3", "channel.2dm", "square-2.msh", "square-4.msh"] {
        let (text, format) =
            (fs::read_to_string(fixtures().join(name)).unwrap(), name.split_once('.').unwrap().1);
        assert_eq!(
            run(&fixtures(), &format!("unpack {name}.pxc --to {format}"), 0),
            (text.clone(), String::new())
        );
        fs::write(folder.path().join(name), &text).unwrap();
        assert_eq!(run(folder.path(), &format!("pack {name} -o a.pxc"), 0).1, "");
        assert_eq!(run(folder.path(), &format!("unpack a.pxc --to {format}"), 0).0, text);
    }
}

#[test]
fn faces_keep_their_order_unless_they_are_renumbered() {
    let (folder, text) = (
        tempfile::tempdir().unwrap(),
        "v 1 1 0\nv 1 0 0\nv 0 0 0\nv 0 1 0\nf 4 3 1\nf 2 1 3\nl 2 1\nl 3 4\n",
    );
    fs::write(folder.path().join("a.obj"), text).unwrap();
    assert_eq!(run(folder.path(), "pack a.obj -o a.pxc", 0).1, "");
    assert_eq!(run(folder.path(), "unpack a.pxc --to obj", 0).0, text);
    run(folder.path(), "pack a.obj -o a.pxc --renumber", 0);
    assert!(run(folder.path(), "unpack a.pxc --to obj", 0).0.starts_with("v 0 0 0\n"));
}

#[test]
fn renumbering_keeps_a_weir_on_its_nodes_and_yields_to_unknown_cards() {
    let folder = tempfile::tempdir().unwrap();
    let grid = "t\n1 3\n1 5 5 1\n2 0 0 2\n3 9 0 3\n1 3 1 2 3\n0\n0\n1\n2\n1 24\n1 3 7.50 1 1\n";
    fs::write(folder.path().join("fort.14"), grid).unwrap();
    run(folder.path(), "pack fort.14 -o a.pxc --renumber", 0);
    let text = run(folder.path(), "unpack a.pxc --to fort.14", 0).0;
    assert!(
        text.contains("1 0 0 2\n2 5 5 1\n3 9 0 3\n") && text.ends_with("2 3 7.50 1 1\n"),
        "{text}"
    );

    fs::copy(fixtures().join("channel.2dm"), folder.path().join("a.2dm")).unwrap();
    assert!(
        run(folder.path(), "pack a.2dm -o a.pxc --renumber", 0)
            .1
            .contains("--renumber changes nothing")
    );
}

#[test]
fn each_file_takes_a_layer_and_none_goes_unheeded() {
    let error = run(&fixtures(), "build layers.zip", 1).1;
    assert!(error.contains(r#"2 layers: "sites", "fence"; --layer picks one"#), "{error}");
    let words =
        "distances layers.zip --barriers layers.zip --layer sites --layer fence --to matrix";
    assert!(run(&fixtures(), words, 0).0.contains("0,10"));
    assert!(
        run(&fixtures(), "build quads.gr3 --layer sites", 1).1.contains("the file has no layers")
    );
}
