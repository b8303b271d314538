//! Every graph, essential set and reason.

use super::reference::{Reference, beta_of};
use super::{Case, Edge, edge, same, sorted};
use anyhow::{Result, ensure};
use cdt_core::Cdt;
use constrained_mst::SpanningTree;
use elimination_forest::{
    Beta, Critical, CriticalBetas, Forest, elimination_path, is_locally_gabriel,
};
use fastrand::Rng;
use proximity_constraints::{Error, Kind, build, build_from, essential_from, reasons};
use spade::Triangulation;
use std::collections::BTreeSet;

pub(super) fn check(cdt: &Cdt, reference: &Reference<'_>, rng: &mut Rng) -> Result<()> {
    same!(build_from(cdt, Kind::Visibility)?, reference.build(Kind::Visibility), "visibility");
    let beta = [1.0_f64.next_up(), 1.25, 1.5, 1.0 + rng.f64(), 2.0_f64.next_down()][rng.usize(..5)];
    let mut kinds = vec![Kind::Delaunay, Kind::Gabriel, Kind::Beta(beta), Kind::Rng];
    match build_from(cdt, Kind::Mst) {
        Err(Error::Cycle(cycle)) => {
            let [a, b] = cycle.edge;
            ensure!(
                reference.walls.contains(&cycle.edge)
                    && is_joined(&reference.without(cycle.edge).walls, a, b),
                "{cycle}: it is not"
            );
        }
        _ => {
            ensure!(reference.is_forest(), "a cycle was not refused");
            same!(essential_from(cdt, Kind::Mst)?, reference.algorithm_1(), "Algorithm 1");
            kinds.push(Kind::Mst);
        }
    }
    for &kind in &kinds {
        let (graph, essential) = check_kind(cdt, reference, kind)?;
        same!(
            reference.with_walls(essential.clone()).build(kind),
            graph,
            "{kind}, rebuilt by brute force"
        );
        check_none_smaller(reference, kind, &essential, rng)?;
    }
    check_promises(cdt, &kinds)?;
    check_critical(cdt, reference)?;
    check_spade(cdt, reference)
}

/// The part of [`check`] that is about one skeleton, and is quick enough for a hundred points.
pub(super) fn check_skeleton(cdt: &Cdt, reference: &Reference<'_>, kind: Kind) -> Result<()> {
    check_kind(cdt, reference, kind)?;
    check_promises(cdt, &[kind])?;
    check_critical(cdt, reference)
}

/// Returns the graph and its essential edges.
fn check_kind(cdt: &Cdt, reference: &Reference<'_>, kind: Kind) -> Result<(Vec<Edge>, Vec<Edge>)> {
    let (graph, essential) = (reference.build(kind), reference.essential(kind));
    same!(build_from(cdt, kind)?, graph, "build {kind}");
    same!(essential_from(cdt, kind)?, essential, "essential {kind}");
    let expected: Option<Vec<_>> =
        essential.iter().map(|&wall| Some((wall, reference.reason(wall, kind)?))).collect();
    same!(Some(reasons(cdt, kind)?), expected, "reasons for {kind}");
    if let Some(beta) = beta_of(kind) {
        check_forest(cdt, reference, Beta::new(beta)?)?;
    }
    Ok((graph, essential))
}

fn is_joined(edges: &[Edge], from: usize, to: usize) -> bool {
    let mut reached = vec![from];
    while let Some(&[a, b]) = edges.iter().find(|[a, b]| reached.contains(a) != reached.contains(b))
    {
        reached.extend([a, b]);
    }
    reached.contains(&to)
}

/// No set of walls that lacks an essential one will do: all subsets of a few walls, or some of many.
fn check_none_smaller(
    reference: &Reference<'_>,
    kind: Kind,
    essential: &[Edge],
    rng: &mut Rng,
) -> Result<()> {
    let walls = &reference.walls;
    let subsets: Vec<u64> = if walls.len() <= 4 {
        (0..1 << walls.len()).collect()
    } else {
        (0..4).map(|_| rng.u64(..)).collect()
    };
    for subset in subsets {
        let fewer = reference
            .with_walls((0..walls.len()).filter(|i| subset >> (i % 64) & 1 == 1).map(|i| walls[i]));
        let has_essential = essential.iter().all(|wall| fewer.walls.contains(wall));
        same!(
            walls.iter().all(|&wall| fewer.has(wall, kind)),
            has_essential,
            "{kind} from {:?} holds every wall",
            fewer.walls
        );
    }
    Ok(())
}

/// What must hold at any size, with no brute force. `kinds` go from the densest to the sparsest.
pub(super) fn check_promises(cdt: &Cdt, kinds: &[Kind]) -> Result<()> {
    let Case { points, edges: walls } = Case::of(cdt);
    let triangulation = build_from(cdt, Kind::Delaunay)?;
    let (mut denser, mut fewer) = (triangulation.clone(), Vec::new());
    let is_within =
        |part: &[Edge], whole: &[Edge]| part.iter().all(|edge| whole.binary_search(edge).is_ok());
    for &kind in kinds {
        let (graph, essential) = (build_from(cdt, kind)?, essential_from(cdt, kind)?);
        ensure!(
            is_within(&walls, &graph) && is_within(&graph, &denser),
            "{kind} breaks the hierarchy of graphs"
        );
        ensure!(
            is_within(&fewer, &essential) && is_within(&essential, &walls),
            "{kind} breaks the hierarchy of essential sets"
        );
        ensure!(
            build(&points, &essential, kind)? == graph,
            "the essential edges do not rebuild {kind}"
        );
        ensure!(
            build(&points, &essential, Kind::Delaunay)? == triangulation,
            "those of {kind} do not rebuild the triangulation"
        );
        ensure!(
            reasons(cdt, kind)?.iter().map(|reason| &reason.0).eq(&essential),
            "an edge essential for {kind} has no reason"
        );
        ensure!(
            kind != Kind::Mst || SpanningTree::new(cdt)?.essential_by_link_cut() == essential,
            "Algorithm 2 disagrees"
        );
        (denser, fewer) = (graph, essential);
    }
    Ok(())
}

fn check_forest(cdt: &Cdt, reference: &Reference<'_>, beta: Beta) -> Result<()> {
    let (mesh, forest) = (cdt.mesh(), Forest::new(cdt, beta));
    let walked: BTreeSet<_> = mesh
        .faces()
        .flat_map(|face| face.half_edges())
        .flat_map(|start| elimination_path(cdt, start, beta))
        .collect();
    for half in mesh.edges() {
        let (ends, halves) = (mesh.edge_indices(half), [half, mesh.twin(half)]);
        let expected = reference.has_witness(ends, beta.get());
        same!(
            halves.iter().any(|&half| forest.contains(half)),
            expected,
            "{ends:?} is in the forest at {beta:?}"
        );
        same!(
            halves.iter().any(|half| walked.contains(half)),
            expected,
            "{ends:?} is on a path at {beta:?}"
        );
        ensure!(
            beta != Beta::GABRIEL || is_locally_gabriel(cdt, half) != expected,
            "Algorithm 3 fails on {ends:?}"
        );
    }
    Ok(())
}

fn check_critical(cdt: &Cdt, reference: &Reference<'_>) -> Result<()> {
    let critical = CriticalBetas::new(cdt);
    for half in cdt.mesh().edges() {
        let ends = cdt.mesh().edge_indices(half);
        let has_witness = |beta| reference.has_witness(ends, beta);
        let is_right = match critical.get(half) {
            Critical::Always => has_witness(1.0),
            Critical::Above(threshold) => {
                !has_witness(threshold) && has_witness(threshold.next_up())
            }
            Critical::Never => !has_witness(2.0),
        };
        ensure!(is_right, "the critical beta of {ends:?} is not {:?}", critical.get(half));
    }
    Ok(())
}

/// A second opinion, where no tie leaves a choice.
fn check_spade(cdt: &Cdt, reference: &Reference<'_>) -> Result<()> {
    let (mesh, exact) = (cdt.mesh(), reference.exact);
    let is_tie = |half| {
        let [a, b] = mesh.ends(half).map(|end| mesh.index(end));
        mesh.apex(half)
            .zip(mesh.apex(mesh.twin(half)))
            .is_some_and(|(c, d)| exact.circle([a, b, mesh.index(c)], mesh.index(d)) == 0)
    };
    if mesh.edges().any(is_tie) {
        return Ok(());
    }
    let mut other = spade::ConstrainedDelaunayTriangulation::<spade::Point2<f64>>::new();
    let mut handles = vec![None; cdt.index_count()];
    for &vertex in &reference.vertices {
        handles[vertex] = Some(
            other
                .insert(exact.floats[vertex].into())
                .map_err(|error| anyhow::anyhow!("spade: {error}"))?,
        );
    }
    for (a, b) in reference.walls.iter().filter_map(|&[a, b]| handles[a].zip(handles[b])) {
        other.add_constraint(a, b);
    }
    let edges = other
        .undirected_edges()
        .map(|edge| edge.vertices().map(|end| reference.vertices[end.index()]));
    same!(sorted(cdt.edges()), sorted(edges.map(|[a, b]| edge(a, b))), "spade's triangulation");
    Ok(())
}
