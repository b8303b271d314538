use super::{Table, milliseconds, ours, ratio};
use crate::bench::Bench;
use crate::peers;
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads;

/// `build` from arrays to an array, beside the same call in Rust.
pub(super) fn print(bench: &Bench) -> Result<()> {
    let mut table = Table::new(bench, "python", "threads | Rust, ms | Python | Python / Rust");
    let kinds = table.wanted("uni1m", &["delaunay", "gabriel", "mst"]);
    if kinds.is_empty() || bench.left_out.contains(&"package") {
        return Ok(());
    } else if !peers::install_package() {
        eprintln!("the Python package is left out: run benches/peers/install first");
        return Ok(());
    }
    let points = bench.stage(&workloads::uniform(bench.size(1_000_000)))?;
    for (kind, threads) in kinds.into_iter().flat_map(|kind| [(kind, 1), (kind, 2)]) {
        let (row, rust, python) =
            (format!("uni1m: {kind}"), format!("whole {kind}"), format!("package {kind}"));
        let runs =
            [Run::ours(&rust, &points, threads), Run { threads, ..Run::peer(&python, &points) }];
        let outcomes = table.compare(&row, &runs)?;
        ours(&outcomes[0]).ensure_agreement(&row, &outcomes[1], false)?;
        let cost =
            outcomes[1].as_ref().map_or("-".into(), |it| ratio(it.over(ours(&outcomes[0])), ""));
        table.row(
            &row,
            [threads.to_string()]
                .into_iter()
                .chain(outcomes.iter().map(milliseconds))
                .chain([cost]),
        );
    }
    Ok(())
}
