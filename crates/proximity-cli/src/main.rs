//! The `proximity` command.

#[cfg(target_os = "linux")]
mod huge_pages;

fn main() -> std::process::ExitCode {
    proximity_cli::main(std::env::args_os()).into()
}
