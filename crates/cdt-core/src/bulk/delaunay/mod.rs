//! The Delaunay triangulation by divide and conquer (Guibas and Stolfi, 1985), with cuts in both
//! directions (Dwyer, 1987) taken from the Z-order.
//!
//! Every point but the last brings two triangle slots, which the merge across the cut after it
//! fills. So threads work on disjoint slices, and the mesh is the same to the bit whatever their
//! number.

mod batch;
mod few;
mod seam;
mod tangent;
mod workspace;

use super::sort::Cut;
use crate::machine::zeroed;
use crate::mesh::{NO_EDGE, Triangle};
use crate::{Mesh, Point};
use crate::{parallel, progress};
use alloc::vec;
use alloc::vec::Vec;
use batch::Batch;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
pub(super) use few::FEW;
use workspace::{Part, Workspace};

/// This many points and their triangles fit the second-level cache.
const BLOCK: usize = 1 << 13;
/// Lopsided cuts must not run the stack out.
const MAX_FORKS: usize = 48;
/// In place of the cut before a part that has joined the one before it.
const MERGED: Cut = Cut::MAX;

/// Returns the triangles and the spokes.
pub(super) fn triangulate(points: &[Point], cuts: &[Cut]) -> (Vec<Triangle>, Vec<u32>) {
    let count = points.len();
    if count < 2 {
        return (Vec::new(), vec![NO_EDGE; count]);
    }
    let (mut triangles, mut spokes) = (zeroed(2 * count - 2), zeroed(count));
    let done = AtomicUsize::new(0);
    let report =
        |more| progress::report("triangulating", done.fetch_add(more, Relaxed) + more, Some(count));
    top_down(&mut Workspace::new(points, &mut triangles, &mut spokes), cuts, MAX_FORKS, &report);
    (triangles, spokes)
}

/// Fills in a mesh of up to `FEW` points, which has room for its triangles and spokes, unless rounding leaves it in doubt.
#[inline]
pub(super) fn triangulate_few(Mesh { points, triangles, spokes, .. }: &mut Mesh) -> bool {
    Workspace::new(points, triangles, spokes).triangulate_few(0, points.len()).is_some()
}

/// `report` is told the number of points of each block that is done.
fn top_down(
    workspace: &mut Workspace<'_>,
    cuts: &[Cut],
    forks: usize,
    report: &(dyn Fn(usize) + Sync),
) -> Part {
    if forks == 0 || cuts.len() <= BLOCK {
        let part = bottom_up(workspace, cuts);
        report(cuts.len());
        return part;
    }
    let top = cuts[1..].iter().copied().min().unwrap_or_default();
    // Unlike `position`, `contains` is vectorized.
    let start = 1 + 256 * cuts[1..].chunks(256).take_while(|run| !run.contains(&top)).count();
    let middle = start + cuts[start..].iter().take_while(|&&cut| cut != top).count();
    let (mut low, mut high) = workspace.split(middle);
    let (low, high) = parallel::join(
        cuts.len(),
        || top_down(&mut low, &cuts[..middle], forks - 1, report),
        || top_down(&mut high, &cuts[middle..], forks - 1, report),
    );
    let (part, seam) = workspace.bridge(low, high, top);
    workspace.sew(seam);
    part
}

/// Merges in rounds, each across all the cuts that are deeper than both of their neighbours.
fn bottom_up(workspace: &mut Workspace<'_>, cuts: &[Cut]) -> Part {
    let (mut parts, mut batch) = (leaves(workspace, cuts), Batch::default());
    // Small leaves mean many ties, and a batch would only hand those back.
    let is_tied = parts.len() > cuts.len() / 5 * 2;
    let mut ready = vec![0; parts.len() / 2 + 1];
    while parts.len() > 2 {
        let mut count = 0;
        for (i, three) in parts.windows(3).enumerate() {
            ready[count] = i;
            count += usize::from(three[1].0 > three[0].0.max(three[2].0));
        }
        for &i in &ready[..count] {
            let (cut, high) = parts[i + 1];
            let (part, seam) = workspace.reborrow().bridge(parts[i].1, high, cut);
            if is_tied {
                workspace.sew(seam)
            } else {
                batch.add(workspace, seam)
            }
            (parts[i].1, parts[i + 1].0) = (part, MERGED);
        }
        batch.finish(workspace);
        let mut kept = 0;
        for i in 0..parts.len() {
            parts[kept] = parts[i];
            kept += usize::from(parts[kept].0 != MERGED);
        }
        parts.truncate(kept);
    }
    parts[0].1
}

/// The parts that need no merging, each with the cut before it, and then a cut to end them.
fn leaves(workspace: &mut Workspace<'_>, cuts: &[Cut]) -> Vec<(Cut, Part)> {
    let (mut parts, mut start) = (Vec::with_capacity(cuts.len() / 3 + 2), 0);
    // Ties come in numbers, so each in a row keeps us to pairs for twice as long.
    let (mut ties, mut pairs_until) = (0, 0);
    while start < cuts.len() {
        let count = if start < pairs_until {
            branch::<2>(&cuts[start..])
        } else {
            branch::<FEW>(&cuts[start..])
        };
        if let Some(part) = workspace.triangulate_few(start, count) {
            parts.push((cuts[start], part));
            start += count;
            ties *= usize::from(count <= 3);
        } else {
            (pairs_until, ties) = (start + (count << ties), (ties + 1).min(8));
        }
    }
    parts.push((0, workspace.lone(start)));
    parts
}

/// The most points from the first on, up to `MOST`, that make a whole branch of the tree.
#[inline(always)]
fn branch<const MOST: usize>(cuts: &[Cut]) -> usize {
    let padded = || core::array::from_fn(|i| cuts.get(i).copied().unwrap_or(0));
    let cuts: [Cut; FEW + 1] = cuts.first_chunk().copied().unwrap_or_else(padded);
    let (mut count, mut top) = (1, Cut::MAX);
    for end in 2..=MOST {
        top = top.min(cuts[end - 1]);
        count = core::hint::select_unpredictable(top > cuts[0].max(cuts[end]), end, count);
    }
    count
}
