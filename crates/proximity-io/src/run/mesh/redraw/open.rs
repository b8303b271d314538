//! Marks the outline as open along the user's lines.
//!
//! Most such lines are cut from the outline itself, and then just the sides that lie on them are marked. One
//! that is drawn by hand marks the outline between the places that are nearest to its vertices.

use super::segments::{Segment, between, dot, length, nearest};
use super::{Draft, Wall};
use crate::NoticeKind::Suspect;
use crate::assemble::{Site, project};
use crate::run::mesh::ground::Ground;
use crate::{Document, ErrorKind, Notice, Result};
use cdt_core::predicates::twice_area;
use cdt_core::{HalfEdgeId, Point, UnionFind};
use std::collections::HashMap;

/// A side lies on a segment if it is within this share of the segment's length.
const ON: f64 = 1e-4;
/// A line that is drawn by hand must be within this share of its length of the outline.
const NEAR: f64 = 0.05;

/// A side of the outline, with the inside on its left.
struct Side {
    half: HalfEdgeId,
    /// In the user's coordinates, where lines were drawn straight.
    segment: Segment,
    /// The positions of the sides of its ring, and the length of that before this one.
    ring: std::ops::Range<usize>,
    start: f64,
}

/// A part of a side that is open: the side's position, two shares of it, and how far either may be out.
type Span = (usize, [f64; 2], f64);
/// The same, without the side.
type Shares = ([f64; 2], f64);

pub(in crate::run::mesh) fn mark_open<'a>(
    mut ground: Ground<'a>,
    files: &[Document],
    findings: &mut Vec<Notice>,
) -> Result<Ground<'a>> {
    let mut spans = HashMap::<_, Vec<_>>::new();
    for file in files {
        let (found, strays) = spans_of(&ground, file);
        let words = "passed over {} that the outline does not run along";
        findings.extend(Suspect.of_any(words, strays, "line").map(|it| it.in_file(file.name())));
        if found.is_empty() {
            let cause = match file.model().edges().len() {
                0 => "it has no lines to mark the outline along",
                _ => "none of its lines runs along the outline",
            };
            return Err(ErrorKind::Invalid.error(cause, []).in_file(file.name()));
        }
        found.into_iter().for_each(|(half, span)| spans.entry(half).or_default().push(span));
    }
    let greatest = ground.walls().map(|it| ground.marker(it)).fold(0.0, f64::max);
    let marker = ground.graph.to_mut().add_open_marker(greatest);
    let (mesh, mut walls) = (ground.graph.cdt.mesh(), Vec::new());
    for edge in ground.walls() {
        let half = if ground.is_on_outline(edge) { edge } else { mesh.twin(edge) };
        let (whole, [a, b]) = (ground.wall(half), mesh.segment(half));
        let site = |share: f64| match share {
            0.0 => whole.ends[0],
            1.0 => whole.ends[1],
            _ => Site::On(between([a, b], share), mesh.edge_indices(half)),
        };
        let mut stops = spans.remove(&half).map(joined).unwrap_or_default();
        stops.insert(0, 0.0);
        stops.push(1.0);
        for (at, pair) in stops.windows(2).enumerate().filter(|it| it.1[0] < it.1[1]) {
            let marker = if at % 2 == 1 { marker } else { whole.marker };
            walls.push(Wall { ends: [site(pair[0]), site(pair[1])], marker, ..whole });
        }
    }
    let is_kept = ground.used_points();
    ground.redrawn(Draft { walls, is_kept })
}

/// The shares at which one side turns open and closed again, in turn. An end that may be at a vertex is.
fn joined(mut spans: Vec<Shares>) -> Vec<f64> {
    spans.sort_by(|a, b| a.partial_cmp(b).expect("shares are finite"));
    let mut runs: Vec<Shares> = Vec::new();
    for ([from, to], slack) in spans {
        match runs.last_mut() {
            Some((run, most)) if from <= run[1] + slack => {
                (run[1], *most) = (run[1].max(to), most.max(slack))
            }
            _ => runs.push(([from, to], slack)),
        }
    }
    let rounded = |share: f64, slack: f64| {
        if share.min(1.0 - share) <= slack { share.round() } else { share }
    };
    let runs = runs.into_iter().map(|(run, slack)| run.map(|share| rounded(share, slack)));
    let mut stops = Vec::from_iter(runs.filter(|[from, to]| from < to).flatten());
    (1..stops.len()).for_each(|at| stops[at] = stops[at].max(stops[at - 1]));
    stops
}

/// Also returns how many of the lines mark nothing.
fn spans_of(ground: &Ground<'_>, file: &Document) -> (Vec<(HalfEdgeId, Shares)>, usize) {
    let model = file.model();
    let middle = ground.graph.position_at(ground.graph.bounds()[0])[0];
    // On the globe, longitudes are taken round the mesh, wherever the map is cut.
    let unwrapped = |[x, y]: [f64; 2]| match ground.graph.projection {
        Some(_) => Point::new(x - 360.0 * ((x - middle) / 360.0).round(), y),
        None => Point::new(x, y),
    };
    let place = |vertex: usize| {
        let [x, y, _] = project(model, vertex, ground.plane);
        unwrapped([x, y])
    };
    let sides = rings(ground, |index| unwrapped(ground.graph.position(index)));
    let mut lines = UnionFind::new(model.points().len());
    model.edges().iter().for_each(|&[a, b]| _ = lines.join(a, b));
    let mut by_line = HashMap::<_, Vec<_>>::new();
    for &edge in model.edges().iter().filter(|edge| place(edge[0]) != place(edge[1])) {
        let [a, b] = edge.map(place);
        by_line.entry(lines.find(edge[0])).or_default().push(if a < b { [a, b] } else { [b, a] });
    }
    let key = |[a, b]: Segment| {
        if a < b { [a.x, a.y, b.x, b.y] } else { [b.x, b.y, a.x, a.y] }.map(f64::to_bits)
    };
    let by_ends = HashMap::<_, _>::from_iter(sides.iter().map(|side| key(side.segment)).zip(0..));
    let (mut spans, mut strays) = (Vec::new(), 0);
    for segments in by_line.into_values() {
        let before = spans.len();
        let reach = NEAR * crate::run::sum(segments.iter().map(|&it| length(it)).collect());
        for segment in segments {
            cdt_core::progress::poll();
            // A long line is most often a copy of the outline, and then needs no search.
            if let Some(&at) = by_ends.get(&key(segment)) {
                spans.push((at, [0.0, 1.0], 0.0));
                continue;
            }
            let near = Vec::from_iter(
                (0..sides.len()).filter(|&at| boxes_meet(sides[at].segment, segment, reach)),
            );
            let on = Vec::from_iter(
                near.iter().filter_map(|&at| overlap(at, sides[at].segment, segment)),
            );
            let covered =
                on.iter().map(|(at, [from, to], _)| (to - from) * length(sides[*at].segment));
            let is_cut_from_it = covered.sum::<f64>() > length(segment) / 4.0;
            // Such a line may pass a headland, whose shores then leave it at an angle.
            let is_level = |&(at, ..): &Span| {
                let (side, [a, b]) = (sides[at].segment, segment);
                (twice_area(a, b, side[1]) - twice_area(a, b, side[0])).abs()
                    < NEAR * length(side) * length(segment)
            };
            let beside = followed(&sides, &near, segment, reach).into_iter();
            spans.extend(beside.filter(|it| !is_cut_from_it || is_level(it)).chain(on));
        }
        strays += usize::from(spans.len() == before);
    }
    (
        spans.into_iter().map(|(at, shares, slack)| (sides[at].half, (shares, slack))).collect(),
        strays,
    )
}

/// The sides of the outline, ring by ring. An island that touches another ring is a ring of its own.
fn rings(ground: &Ground<'_>, place: impl Fn(usize) -> Point) -> Vec<Side> {
    let mesh = ground.graph.cdt.mesh();
    let mut starts = Vec::from_iter(ground.outline());
    starts.sort_by(|&a, &b| {
        mesh.segment(a).partial_cmp(&mesh.segment(b)).expect("points are finite")
    });
    let (mut sides, mut is_seen) = (Vec::<Side>::new(), vec![false; mesh.half_edge_slots()]);
    for mut half in starts {
        let (first, mut start) = (sides.len(), 0.0);
        while !std::mem::replace(&mut is_seen[half.slot()], true) {
            let segment = mesh.ends(half).map(|end| place(mesh.index(end)));
            sides.push(Side { half, segment, ring: 0..0, start });
            start += length(segment);
            let spokes = || mesh.outgoing(mesh.ends(half)[1]);
            let mut onward = spokes().chain(spokes()).skip_while(|&it| it != mesh.twin(half));
            half = onward.find(|&it| ground.is_on_outline(it)).expect("the outline is closed");
        }
        let ring = first..sides.len();
        sides[first..].iter_mut().for_each(|side| side.ring = ring.clone());
    }
    sides
}

/// The part of a side that lies on a segment.
fn overlap(at: usize, side: Segment, segment: Segment) -> Option<Span> {
    let (tolerance, [from, to]) = (ON * length(segment), segment.map(|end| nearest(side, end).0));
    let shares = [from.min(to), from.max(to)];
    let is_on = shares.iter().all(|&share| nearest(segment, between(side, share)).1 <= tolerance);
    let runs_along = 2.0 * dot(side, segment).abs() > length(side) * length(segment);
    (is_on && runs_along && shares[0] < shares[1]).then(|| (at, shares, tolerance / length(side)))
}

/// The shorter way along a ring between the places that are nearest to a segment's ends, where it is in `reach`.
fn followed(sides: &[Side], near: &[usize], segment: Segment, reach: f64) -> Vec<Span> {
    let foot = |among: &[usize], end: Point| {
        let feet = among.iter().map(|&at| (at, nearest(sides[at].segment, end)));
        feet.min_by(|a, b| a.1.1.total_cmp(&b.1.1))
    };
    let on_rings = near.chunk_by(|&a, &b| sides[a].ring == sides[b].ring);
    let feet = on_rings.filter_map(|ring| Some([foot(ring, segment[0])?, foot(ring, segment[1])?]));
    let gaps = |feet: &[(usize, (f64, f64)); 2]| feet[0].1.1 + feet[1].1.1;
    let Some(mut feet) = feet.min_by(|a, b| gaps(a).total_cmp(&gaps(b))) else { return Vec::new() };
    let along =
        |(at, (share, _)): (usize, (f64, f64))| sides[at].start + share * length(sides[at].segment);
    let ring = sides[feet[0].0].ring.clone();
    let whole = along((ring.end - 1, (1.0, 0.0)));
    if (along(feet[1]) - along(feet[0])).rem_euclid(whole) > whole / 2.0 {
        feet.reverse();
    }
    let [(first, (from, _)), (last, (to, _))] = feet;
    let slack = (2.0 * feet[0].1.1.min(feet[1].1.1)).min(reach) + ON * length(segment);
    let steps = (last + ring.len() - first) % ring.len();
    let span = |step: usize| {
        let at = ring.start + (first - ring.start + step) % ring.len();
        let shares = [if step == 0 { from } else { 0.0 }, if step == steps { to } else { 1.0 }];
        let is_near = |&share: &f64| nearest(segment, between(sides[at].segment, share)).1 <= reach;
        (shares[0] < shares[1] && shares.iter().all(is_near))
            .then(|| (at, shares, slack / length(sides[at].segment)))
    };
    (0..=steps).filter_map(span).collect()
}

fn boxes_meet([a, b]: Segment, [c, d]: Segment, reach: f64) -> bool {
    let meet = |a: f64, b: f64, c: f64, d: f64| {
        a.min(b) <= c.max(d) + reach && c.min(d) <= a.max(b) + reach
    };
    meet(a.x, b.x, c.x, d.x) && meet(a.y, b.y, c.y, d.y)
}
