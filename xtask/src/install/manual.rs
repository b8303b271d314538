//! Runs the commands in the README and in `docs/`.

use crate::shell::{self, file_name};
use anyhow::{Result, ensure};
use std::path::Path;
use std::process::Command;

/// Runs each line that starts with `proximity `, and counts them. Where a block of `text` comes right
/// after theirs, it must be what they print.
pub(super) fn run(clone: &Path, programs: &Path) -> Result<usize> {
    let system = std::env::var_os("PATH").unwrap_or_default();
    let path =
        std::env::join_paths([programs.into()].into_iter().chain(std::env::split_paths(&system)))?;
    let pages = shell::entries(&clone.join("docs"))?.into_iter().chain([clone.join("README.md")]);
    let mut count = 0;
    for page in pages.filter(|page| page.is_file()) {
        for (commands, shown) in examples(&std::fs::read_to_string(&page)?) {
            let mut printed = String::new();
            for command in commands {
                let mut bash = Command::new("bash");
                bash.args(["-o", "pipefail", "-c", &format!("exec 2>&1; {command}")]);
                printed += &shell::output(bash.current_dir(clone).env("PATH", &path))?;
                count += 1;
            }
            if let Some(shown) = shown {
                let page = file_name(&page);
                ensure!(printed == shown, "{page} shows\n{shown}but the command prints\n{printed}");
            }
        }
    }
    ensure!(count > 0, "the manual shows no commands");
    Ok(count)
}

/// The commands of each block of shell, and the output that is shown for them.
fn examples(page: &str) -> impl Iterator<Item = (Vec<&str>, Option<&str>)> {
    page.split("```sh\n").skip(1).filter_map(|rest| {
        let (block, after) = rest.split_once("```")?;
        let shown = after.strip_prefix("\n\n```text\n").and_then(|it| it.split("```").next());
        Some((block.lines().filter(|line| line.starts_with("proximity ")).collect(), shown))
    })
}

#[cfg(test)]
#[test]
fn only_the_text_right_after_a_block_is_its_output() {
    let page = "```sh\nproximity a\ncargo b\n```\n\n```text\nA\n```\n\n```sh\nproximity c\n```\n\nSo:\n\n```text\nC\n```\n";
    let expected = [(vec!["proximity a"], Some("A\n")), (vec!["proximity c"], None)];
    assert_eq!(Vec::from_iter(examples(page)), expected);
}
