//! Builds another revision beside this one, for `--against`.

use crate::peers::home;
use anyhow::{Result, ensure};
use std::path::PathBuf;
use std::process::Command;

pub(crate) struct Revision {
    pub(crate) name: String,
    /// The folder with its `proximity` and `proximity-benches`.
    pub(crate) programs: PathBuf,
}

impl Revision {
    pub(crate) fn build(name: String) -> Result<Self> {
        let git = || {
            let mut git = Command::new("git");
            git.current_dir(home().join(".."));
            git
        };
        let found = git()
            .args(["rev-parse", "--verify", "--quiet", "--end-of-options"])
            .arg(format!("{name}^{{commit}}"))
            .output()?;
        ensure!(found.status.success(), "there is no revision {name:?}");
        let commit = String::from_utf8(found.stdout)?.trim().to_owned();
        let tree = home().join("../target/against").join(&commit);
        std::fs::create_dir_all(&tree)?;
        // An archive's files have the commit's date, so cargo finds its earlier work up to date.
        run(git().args(["archive", &commit, "--output"]).arg(tree.join("source.tar")))?;
        run(Command::new("tar").args(["-xf", "source.tar"]).current_dir(&tree))?;
        run(Command::new("cargo")
            .args(["build", "--release", "--quiet", "--target-dir", "target"])
            .args(["--package", "proximity-cli", "--package", "proximity-benches"])
            .current_dir(&tree))?;
        Ok(Self { name, programs: tree.join("target/release") })
    }
}

fn run(command: &mut Command) -> Result<()> {
    ensure!(command.status()?.success(), "{command:?} failed");
    Ok(())
}
