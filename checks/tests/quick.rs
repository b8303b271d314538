//! A part of `cargo xtask check` that is quick enough for `cargo test`.

use std::process::Command;

#[test]
fn a_quick_part_passes_and_each_family_reaches_its_branches() {
    let samples = xtask::shell::root().join("samples");
    let mut check = Command::new(env!("CARGO_BIN_EXE_proximity-checks"));
    let printed =
        xtask::shell::output(check.args(["check", "--cases", "600", "--data"]).arg(samples))
            .unwrap();
    for family in [
        "small curls",
        "spirals",
        "far sites",
        "worlds of obstacles",
        "clearances",
        "terrains",
        "walls through the origin",
    ] {
        let line = printed.lines().find(|line| line.contains(family)).unwrap();
        assert!(!line.split([' ', ';']).any(|count| count == "0"), "{line}");
    }
}
