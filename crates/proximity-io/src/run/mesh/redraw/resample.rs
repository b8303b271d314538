//! Redraws the outline and the walls with chords of the local size.
//!
//! Each line is redrawn alone. Then every chord that is at fault is split at a place on its line, until none is.
//! That ends, since a line that is split everywhere is the line that was given.
//!
//! A chord is at fault if it meets another, or if a vertex lies in the *pocket* between it and its line. With no
//! such fault, each line can slide to its chords and pass no vertex. So no channel closes, and no island comes ashore.

use super::chords::{Line, stations};
use super::islands::drop_islands;
use super::segments::nearest;
use super::{Draft, Wall};
use crate::NoticeKind::Resampled;
use crate::assemble::Site;
use crate::message::Item;
use crate::run::mesh::ground::Ground;
use crate::{Error, Notice, Result};
use cdt_core::predicates::{Side, side};
use cdt_core::{Cdt, Crossings, HalfEdgeId, Options, Point, VertexId};
use cdt_refine::Sizes;

/// The promise is 2%, and this leaves room for the projection.
const AREA_CHANGE: f64 = 0.018;

/// A line's position, and those of the stations at which a chord of it ends.
type Chord = (usize, [usize; 2]);

pub(in crate::run::mesh) fn resample<'a>(
    mut ground: Ground<'a>,
    sizes: &Sizes,
) -> Result<(Ground<'a>, Notice)> {
    let (area, was_used) = (ground.inside.regions.area(&ground.graph.cdt), ground.used_points());
    let mut was_shore = vec![false; ground.graph.cdt.mesh().half_edge_slots()];
    ground.outline().for_each(|side| was_shore[side.slot()] = true);
    let regions = ground.inside.regions.clone();
    let islands = drop_islands(&mut ground, sizes);
    let mesh = ground.graph.cdt.mesh();
    let was_inside = |half| mesh.face(half).is_some_and(|it| regions.get(it).is_some());
    let mut is_wall = vec![false; mesh.half_edge_slots()];
    for halves in ground.walls().map(|edge| [edge, mesh.twin(edge)]) {
        let stays = ground.region(halves[0]) != ground.region(halves[1])
            || halves.into_iter().all(was_inside);
        halves.iter().for_each(|half| is_wall[half.slot()] = stays);
    }
    let mut is_kept = ground.used_points();
    for vertex in mesh.vertices() {
        let is_on_line = mesh.outgoing(vertex).any(|it| is_wall[it.slot()] || was_shore[it.slot()]);
        is_kept[mesh.index(vertex)] &= was_used[mesh.index(vertex)] && !is_on_line;
    }
    let lone = (0..is_kept.len()).filter(|&index| is_kept[index]);
    let lone = Vec::from_iter(lone.map(|index| Point::from(ground.graph.point(index))));

    let mut lines = lines(&ground, is_wall, sizes);
    let by_islands = ground.inside.regions.area(&ground.graph.cdt) - area;
    loop {
        let mut faulty = faults(&lines, &lone).map_err(Error::new)?;
        if !split(&mut lines, &faulty) {
            faulty = costing_area(&lines, by_islands, AREA_CHANGE * area);
            if !split(&mut lines, &faulty) {
                break;
            }
        }
    }
    let wall = |(line, ends): Chord| {
        let Line { ref stations, sides, marker, .. } = lines[line];
        Wall { ends: ends.map(|end| stations[end].site), sides, marker }
    };
    let ground = ground.redrawn(Draft { walls: chords(&lines).map(wall).collect(), is_kept })?;
    let change = 100.0 * (ground.inside.regions.area(&ground.graph.cdt) / area - 1.0);
    let items = [Item::Count(islands, "small island"), Item::Text(format!("{change:+.2}"))];
    Ok((
        ground,
        Resampled.notice("redrew the lines, and dropped {}; the area changed by {}%", items),
    ))
}

/// The walls, joined into lines between the vertices that stay, each with its first choice of chords.
fn lines(ground: &Ground<'_>, mut is_wall: Vec<bool>, sizes: &Sizes) -> Vec<Line> {
    let mesh = ground.graph.cdt.mesh();
    let mut starts = Vec::from_iter(
        mesh.edges().flat_map(|it| [it, mesh.twin(it)]).filter(|it| is_wall[it.slot()]),
    );
    let stays = |vertex: VertexId| {
        let walls = Vec::from_iter(mesh.outgoing(vertex).filter(|it| is_wall[it.slot()]));
        let [first, second] = walls[..] else { return true };
        let size = sizes.at(mesh.point(vertex)).unwrap_or(0.0);
        let is_long = |wall: HalfEdgeId| super::segments::length(mesh.segment(wall)) > size;
        is_long(first) && is_long(second) || ground.marker(first) != ground.marker(second)
    };
    let mut is_end = vec![false; mesh.vertex_slots()];
    mesh.vertices().for_each(|it| is_end[it.slot()] = stays(it));
    // A ring with no vertex that stays starts from its least, so the order of the input changes nothing.
    let rank = |&half: &HalfEdgeId| (!is_end[mesh.ends(half)[0].slot()], mesh.segment(half));
    starts.sort_by(|a, b| rank(a).partial_cmp(&rank(b)).expect("points are finite"));
    let mut lines = Vec::new();
    for start in starts {
        let (mut vertices, mut next) = (vec![mesh.index(mesh.ends(start)[0])], Some(start));
        while let Some(half) = next.filter(|it| is_wall[it.slot()]) {
            (is_wall[half.slot()], is_wall[mesh.twin(half).slot()]) = (false, false);
            let end = mesh.ends(half)[1];
            vertices.push(mesh.index(end));
            next = mesh.outgoing(end).find(|it| is_wall[it.slot()]).filter(|_| !is_end[end.slot()]);
        }
        if vertices.len() > 1 {
            let ((stations, ends), Wall { sides, marker, .. }) =
                (stations(&ground.graph, &vertices, sizes), ground.wall(start));
            let mut line = Line { stations, stops: Vec::new(), sides, marker };
            line.choose(&ends);
            lines.push(line);
        }
    }
    lines
}

fn chords(lines: &[Line]) -> impl Iterator<Item = Chord> {
    let each = lines.iter().enumerate();
    each.flat_map(|(at, line)| line.stops.windows(2).map(move |pair| (at, [pair[0], pair[1]])))
}

/// Splits each chord where its line is farthest from it. Returns whether any had such a place.
fn split(lines: &mut [Line], chords: &[Chord]) -> bool {
    let mut is_changed = false;
    for own in chords.chunk_by(|a, b| a.0 == b.0) {
        let line = &mut lines[own[0].0];
        let is_bent = |&[from, to]: &[usize; 2]| {
            line.stations[from + 1..to].iter().any(|it| matches!(it.site, Site::Kept(_)))
        };
        let stops = Vec::from_iter(
            own.iter().map(|it| it.1).filter(is_bent).filter_map(|it| line.farthest(it)),
        );
        is_changed |= !stops.is_empty();
        line.stops.extend(stops.into_iter().map(|it| it.0));
        line.stops.sort_unstable();
    }
    is_changed
}

/// The chords that move their line too far, meet another, or come to or past a vertex.
fn faults(lines: &[Line], lone: &[Point]) -> std::result::Result<Vec<Chord>, cdt_core::Error> {
    let all = Vec::from_iter(chords(lines));
    let points = all.iter().flat_map(|&(line, ends)| lines[line].chord(ends));
    let points = Vec::from_iter(points.chain(lone.iter().copied()));
    let edges = Vec::from_iter((0..all.len()).map(|at| [2 * at, 2 * at + 1]));
    let cdt = Cdt::with_options(&points, &edges, &Options::default().crossings(Crossings::Split))?;
    let mut faulty = Vec::new();
    for (&(number, ends), &edge) in all.iter().zip(&edges) {
        cdt_core::progress::step("resampling", edge[0] / 2, Some(all.len()));
        let (line, chord) = (&lines[number], lines[number].chord(ends));
        let passed = &line.stations[ends[0]..=ends[1]];
        if passed.len() == 2 {
            continue;
        }
        let is_alone = || {
            Ok(chord[0] != chord[1]
                && cdt.points_along(edge)?.len() == 2
                && cdt.sources(edge).len() == 1)
        };
        let size = passed[0].size.min(super::segments::length(chord));
        // A channel that is narrow already may not lose much more of its width.
        let is_in_way = |point: Point| {
            let gap = nearest(chord, point).1;
            let was_wider = || {
                passed.windows(2).all(|it| gap < 0.6 * nearest([it[0].point, it[1].point], point).1)
            };
            !chord.contains(&point)
                && (gap < 0.4 * size && was_wider()
                    || is_in_pocket(passed.iter().map(|it| it.point), point))
        };
        let bound = |pick: fn(f64, f64) -> f64, margin: f64| {
            let corner = passed
                .iter()
                .map(|it| it.point)
                .fold(chord[0], |a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)));
            Point::flushed([corner.x + margin, corner.y + margin])
        };
        let near = cdt.points_in_box(bound(f64::min, -0.4 * size), bound(f64::max, 0.4 * size))?;
        let mut near = near.into_iter().filter_map(|index| points.get(index).copied());
        if line.moves_too_far(ends) || !is_alone()? || near.any(is_in_way) {
            faulty.push((number, ends));
        }
    }
    Ok(faulty)
}

/// Whether a path, closed by its chord, winds round a point.
fn is_in_pocket(path: impl Iterator<Item = Point> + Clone, point: Point) -> bool {
    let crossing =
        |(a, b): (Point, Point)| match (a.y <= point.y, b.y <= point.y, side(a, b, point)) {
            (true, false, Side::Left) => 1,
            (false, true, Side::Right) => -1,
            _ => 0,
        };
    path.clone().zip(path.cycle().skip(1)).map(crossing).sum::<i32>() != 0
}

/// The chords that do most to change the area by more than the `limit`, as many as may bring it within that.
fn costing_area(lines: &[Line], by_islands: f64, limit: f64) -> Vec<Chord> {
    let gain = |(line, ends): Chord| {
        let [left, right] = lines[line].sides.map(|side| f64::from(u8::from(side.is_some())));
        ((right - left) * lines[line].cut_area(ends), (line, ends))
    };
    let mut gains = Vec::from_iter(chords(lines).map(gain));
    // The islands that were dropped may leave little or nothing, and then the lines get a tenth.
    let change =
        by_islands.clamp(-0.9 * limit, 0.9 * limit) + gains.iter().map(|it| it.0).sum::<f64>();
    gains.retain(|it| it.0 * change > 0.0);
    gains.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let mut excess = change.abs() - limit;
    let needed = gains.into_iter().take_while(|it| {
        excess -= 0.75 * it.0.abs();
        excess + 0.75 * it.0.abs() > 0.0
    });
    let mut needed = Vec::from_iter(needed.map(|it| it.1));
    needed.sort_unstable();
    needed
}
