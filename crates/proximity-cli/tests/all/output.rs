//! No output destroys anything, and every loss is said.
#![cfg(unix)]

use std::process::Command;

const FILES: &str = "
    printf 'x,y\\n0,0\\n4,0\\n5,3\\n' > sites.csv
    printf 'POLYGON ((1 0.2, 3 0.2, 3 1, 1 0.2))' > ring.wkt
    printf '0 2 0 0\\n1 0\\n1 1 2\\n0\\n' > pair.poly
    printf '2 2 0 0\\n1 0 0\\n2 4 0\\n' > pair.node
    ln -s sites.csv link.csv; ln sites.csv twin.csv; ln -s sites.csv link.pxc
    proximity() { \"$PROXIMITY\" \"$@\"; }
    proximity pack sites.csv -o sites.pxc > /dev/null
";

/// Runs a shell script among the files, and returns all that it prints.
fn shell(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("exec 2>&1\n{FILES}{script}")).current_dir(folder.path());
    let output = command.env("PROXIMITY", env!("CARGO_BIN_EXE_proximity")).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_clash_is_refused_and_every_file_stays() {
    for (words, status) in [
        ("build sites.csv -o sites.csv", 1),
        ("build sites.csv -o ./link.csv", 1),
        ("convert link.csv -o twin.csv", 1),
        ("build sites.csv --stats sites.csv", 1),
        ("build - -o sites.csv < sites.csv", 1),
        ("build sites.csv --to edges >> sites.csv", 1),
        ("build sites.csv --walls ring.wkt --to edges -o ring.wkt", 1),
        ("build pair.poly -o pair.node", 1),
        ("essential pair.poly --stats pair.node", 1),
        ("pack sites.csv -o link.pxc", 1),
        ("pack sites.csv -o a.pxc --stats ./a.pxc", 2),
        ("unpack sites.pxc --to obj -o sites.pxc", 1),
        ("unpack sites.pxc --to obj --stats sites.pxc", 1),
        ("build sites.csv -o a.json --stats a.json", 2),
        ("build sites.csv -o a.ele --stats a.node", 2),
    ] {
        let printed = shell(&format!(
            "before=$(ls -A; cksum *); proximity {words}; echo \"status $?\"
             [ \"$before\" = \"$(ls -A; cksum *)\" ] && echo intact"
        ));
        let ending = format!("choose another name\nstatus {status}\nintact\n");
        assert!(printed.ends_with(&ending), "{words}: {printed}");
    }
}

#[test]
fn a_descriptor_is_added_to() {
    for words in ["-o /dev/stdout >> log", "-o /dev/stderr 2>> log", "-o /dev/fd/3 3>> log"] {
        let printed = shell(&format!(
            "echo old > log; proximity build sites.csv --to edges {words}; cat log"
        ));
        assert_eq!(printed, "old\n0 1\n0 2\n1 2\n", "{words}");
    }
    let both =
        "echo old > log; proximity build sites.csv --to edges --stats /dev/stdout >> log; cat log";
    assert!(shell(both).starts_with("old\n0 1\n0 2\n1 2\n{"));
}

#[test]
fn a_link_to_nothing_is_written_through() {
    let script = "mkdir d; ln -s new d/a.edges; proximity build sites.csv -o d/a.edges; readlink d/a.edges; cat d/new";
    assert_eq!(shell(script), "new\n0 1\n0 2\n1 2\n");
}

#[test]
fn a_signal_leaves_no_draft() {
    // The `.node` is a pipe that nobody reads, so the command waits with the `.ele` in draft.
    let script = "mkdir d; mkfifo d/a.node; \"$PROXIMITY\" build sites.csv -o d/a.ele &
        for try in $(seq 600); do ls -A d | grep -q proximity && echo draft && break; sleep 0.1; done
        kill $!; wait $! 2> /dev/null; echo $?; ls -A d";
    assert_eq!(shell(script), "draft\n143\na.node\n");
}

#[test]
fn notices_are_under_their_own_file() {
    assert_eq!(
        shell("proximity essential sites.csv --walls ring.wkt --plane XY > /dev/null"),
        "notice: ring.wkt: the edges have a cycle, so there is no mst row\n"
    );
    assert_eq!(shell("proximity build sites.csv --walls ring.wkt --graph Gabriel -o a.svg"), "");
}

#[test]
fn packing_keeps_tiny_bits_and_says_when_it_loses_an_order() {
    let round_trip = |text: &str, name: &str, format: &str| {
        shell(&format!(
            "printf '{text}' > {name}; proximity pack {name} -o a.pxc > /dev/null; proximity unpack a.pxc --to {format}"
        ))
    };
    assert_eq!(round_trip("x,y\n1e-50,1e-320\n", "a.csv", "csv"), "x,y\n1e-50,1e-320\n");
    let vertices = "v 0 0 0\nv 4 0 0\nv 5 3 0\nv 1 4 0\n";
    for (one, other, word) in [("f 1 2 3\n", "f 1 3 4\n", "faces"), ("l 1 2\n", "l 3 4\n", "edges")]
    {
        for text in [[vertices, one, other].concat(), [vertices, other, one].concat()] {
            let printed = round_trip(&text, "a.obj", "obj");
            assert_ne!(printed.ends_with(&text), printed.contains(&format!("order of {word}")));
        }
    }
}
