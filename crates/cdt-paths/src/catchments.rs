//! For each wedge a target that is near, which is the likeliest witness against paths that pass there.
//!
//! Dijkstra's algorithm along the edges finds these from all the targets at once. A way along edges is some
//! per cent too long, which far out hides the gain of a witness. So it also starts from the corners to which
//! searches have measured the true way.

use crate::chart::Chart;
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::position::Position;
use crate::search::Nearby;
use crate::surface::Surface;
use crate::target_set::TargetSet;
use crate::tree_bounds::TreeBounds;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// At first it stops after so many steps for each neighbour of a target.
const FEW_STEPS: usize = 16;

/// A path from a target to a corner, which is shorter than any that was known to there.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Shortcut {
    pub(crate) corner: usize,
    pub(crate) nearby: Nearby,
}

#[derive(Clone, Debug)]
pub(crate) struct Catchments {
    /// By wedge.
    pub(crate) nearby: Vec<Nearby>,
    /// Once they cover the map: bounds of the distances between the targets.
    pub(crate) between: Option<TreeBounds>,
}

type Queue = BinaryHeap<(Reverse<u64>, usize)>;

impl Catchments {
    /// Those of the wedges about the targets.
    pub(crate) fn local(targets: &TargetSet<impl Chart>) -> Self {
        let (mut catchments, mut queue) = Self::start(targets);
        let steps = FEW_STEPS * queue.len();
        catchments.spread(&targets.prepared.mesh, &mut queue, steps);
        catchments
    }

    /// Covers the whole map, and takes in some shortcuts.
    pub(crate) fn extend(&mut self, targets: &TargetSet<impl Chart>, shortcuts: &[Shortcut]) {
        let (mesh, mut queue) = (&targets.prepared.mesh, Queue::new());
        if self.between.is_none() {
            (*self, queue) = Self::start(targets);
        }
        shortcuts.iter().for_each(|it| self.lower(it.corner, it.nearby, &mut queue));
        self.spread(mesh, &mut queue, usize::MAX);
        self.between.get_or_insert_with(|| {
            TreeBounds::new(targets.points.len(), borders(&self.nearby, targets))
        });
    }

    /// Gives each wedge the nearest target of its triangles. Only the targets that are vertices take part.
    fn start(targets: &TargetSet<impl Chart>) -> (Self, Queue) {
        let mesh = &targets.prepared.mesh;
        let mut nearby = vec![Nearby::NONE; mesh.corner_slots()];
        for (wedge, target) in targets.wedges() {
            nearby[wedge] = Nearby { target, length: 0.0 };
        }
        for side in mesh.open_sides() {
            let ends = [side, side.next()].map(|end| mesh.wedge(end));
            let [own, other] = match ends.map(|end| nearby[end].length == 0.0) {
                [true, false] => ends,
                [false, true] => [ends[1], ends[0]],
                _ => continue,
            };
            let length = Position::distance(mesh.point(own), mesh.point(other));
            if length < nearby[other].length {
                nearby[other] = Nearby { length, ..nearby[own] };
            }
        }
        let beside =
            nearby.iter().zip(0..).filter(|it| it.0.length > 0.0 && it.0.length.is_finite());
        let queue = beside.map(|(it, wedge)| (Reverse(it.length.to_bits()), wedge)).collect();
        (Self { nearby, between: None }, queue)
    }

    fn spread(&mut self, mesh: &CutMesh<impl Chart>, queue: &mut Queue, steps: usize) {
        for _ in 0..steps {
            let Some((Reverse(length), wedge)) = queue.pop() else { break };
            let here = self.nearby[wedge];
            if here.length.to_bits() == length {
                for next in mesh.neighbours(wedge) {
                    if self.nearby[next].length > here.length {
                        let length =
                            here.length + Position::distance(mesh.point(wedge), mesh.point(next));
                        self.lower(next, Nearby { length, ..here }, queue);
                    }
                }
            }
        }
    }

    #[inline]
    fn lower(&mut self, wedge: usize, nearby: Nearby, queue: &mut Queue) {
        if nearby.length < self.nearby[wedge].length {
            self.nearby[wedge] = nearby;
            queue.push((Reverse(nearby.length.to_bits()), wedge));
        }
    }
}

/// The paths between targets by the edges that join two catchments. They hold a short spanning tree
/// (Mehlhorn, 1988). A target on a wall gets none, since paths that meet there need not join up.
fn borders(nearby: &[Nearby], targets: &TargetSet<impl Chart>) -> Vec<(f64, [usize; 2])> {
    let mesh = &targets.prepared.mesh;
    let is_usable = Vec::from_iter((0..targets.points.len()).map(|it| !targets.is_on_wall(it)));

    let border = |side: Edge| {
        let [a, b] = [side, side.next()].map(|end| nearby[mesh.wedge(end)]);
        (a.target < b.target && is_usable[a.target] && is_usable[b.target]).then_some(())?;
        let length =
            a.length + Position::distance(mesh.start(side), mesh.start(side.next())) + b.length;
        length.is_finite().then_some((length, [a.target, b.target]))
    };
    mesh.open_sides().filter_map(border).collect()
}
