//! The three spanning trees that the paper draws, with coordinates of our own.

use super::{Case, check_case, same};
use anyhow::{Context, Result};
use proximity_constraints::{Kind, essential};

pub(super) fn check() -> Result<()> {
    let needs_both =
        Case { points: vec![[0.0, 0.0], [6.0, 0.0], [0.0, 2.0]], edges: vec![[0, 1], [1, 2]] };
    // The ends are close, but the middle edge hides them from each other.
    let needs_middle = Case {
        points: vec![[4.0, 1.0], [0.0, 0.0], [10.0, 0.0], [6.0, -1.0]],
        edges: vec![[0, 1], [1, 2], [2, 3]],
    };
    let column = (0..7).map(|i| [20.0, f64::from(i)]);
    let needs_all = Case {
        points: [[0.0, 0.0]].into_iter().chain(column).collect(),
        edges: (1..8).map(|i| [0, i]).collect(),
    };

    for (case, expected) in [
        (&needs_both, &needs_both.edges),
        (&needs_middle, &vec![[1, 2]]),
        (&needs_all, &needs_all.edges),
    ] {
        same!(
            essential(&case.points, &case.edges, Kind::Mst)?,
            *expected,
            "a case from the paper:\n{case}"
        );
        check_case(case, 0).with_context(|| format!("a case from the paper:\n{case}"))?;
    }
    Ok(())
}
