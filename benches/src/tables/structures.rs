use super::{Table, cell, lead, ours};
use crate::bench::Bench;
use crate::run::Run;
use anyhow::Result;
use proximity_benches::workloads;

pub(super) fn link_cut(bench: &Bench) -> Result<()> {
    let mut table =
        Table::new(bench, "lct", "ns an operation | lctree | lead | bytes a node | lctree's");
    let count = bench.size(1_000_000);
    for shape in ["shallow", "deep"] {
        if table.wants(shape) {
            let [own, peer] = ["ours", "lctree"].map(|library| format!("tree {library} {shape}"));
            let input = std::path::PathBuf::from(count.to_string());
            let outcomes =
                table.compare(shape, &[Run::ours(&own, &input, 1), Run::peer(&peer, &input)])?;
            let ours = ours(&outcomes[0]);
            ours.ensure_agreement(shape, &outcomes[1], false)?;
            let time =
                |runner: usize| cell(&outcomes[runner], |run| 1e9 * run.seconds / count as f64);
            let memory =
                |runner: usize| cell(&outcomes[runner], |run| run.peak_bytes as f64 / count as f64);
            table.row(shape, [time(0), time(1), lead(ours, &outcomes[1..]), memory(0), memory(1)]);
        }
    }
    Ok(())
}

pub(super) fn editing(bench: &Bench) -> Result<()> {
    let mut table =
        Table::new(bench, "editing", "ns an operation | spade | spade with hierarchy | lead");
    let count = bench.size(500_000);
    for operation in [
        "insert_point",
        "remove_point",
        "insert_constraint",
        "remove_constraint",
        "locate",
        "locate_near",
    ] {
        if table.wants(operation) {
            let [own, spade, hierarchy] =
                ["ours", "spade", "hierarchy"].map(|library| format!("edit {library} {operation}"));
            let input = bench.stage(&workloads::uniform(count))?;
            let runs = [
                Run::ours(&own, &input, 1),
                Run::peer(&spade, &input),
                Run::peer(&hierarchy, &input),
            ];
            let outcomes = table.compare("uniform", &runs)?;
            let ours = ours(&outcomes[0]);
            outcomes[1..]
                .iter()
                .try_for_each(|peer| ours.ensure_agreement(operation, peer, false))?;
            let times = outcomes
                .iter()
                .map(|outcome| cell(outcome, |run| 1e10 * run.seconds / count as f64));
            table.row(operation, times.chain([lead(ours, &outcomes[1..])]));
        }
    }
    Ok(())
}
