//! What the user should know about how a file was understood.

use super::input::{File, project};
use super::{Plane, PlaneGraph};
use proximity_formats::message::counted;
use proximity_model::{Model, Property, undirected};

/// From this latitude on, a degree of longitude is over 13% shorter than one of latitude.
const FAR_FROM_EQUATOR: f64 = 30.0;

/// What the triangulation shows of one file: 0 for the sites', and then the others in turn.
pub(super) fn gather(graph: &PlaneGraph, number: usize) -> Vec<String> {
    let (is_sites, file) = (number == 0, &graph.input.files[number]);
    let (edges, mut notices) = (Untidiness::of(graph, file), Vec::new());
    if !is_sites && file.edges.is_empty() {
        let rest = if file.points.is_empty() { "" } else { ", and only adds vertices" };
        notices.push(format!("there are no edges, so it blocks nothing{rest}"));
    }
    let mut report = |count: usize, verb: &str, noun: &str, rest: &str| {
        notices.extend((count > 0).then(|| format!("{verb} {}{rest}", counted(count, noun))));
    };
    report(file.flushed, "flushed", "tiny coordinate", " to 0");
    let heights = match file.other_heights {
        0 => String::new(),
        count => format!(" (the heights differed at {count}, and the first stands)"),
    };
    report(file.repeats, "merged", "repeated point", &heights);
    let model = graph.files().nth(number).map(|it| it.0.model());
    report(
        edges.repeated.saturating_sub(model.map_or(0, tagged_sides)),
        "merged",
        "repeated edge",
        "",
    );
    report(edges.zero_length, "dropped", "zero-length edge", "");
    let place = match edges.crossings {
        0 => " at vertices".into(),
        count => format!(", adding a vertex at {}", counted(count, "crossing")),
    };
    report(edges.split, "split", "edge", &place);

    if is_sites && file.repeats + edges.split > 0 {
        notices.extend(fold(graph.sites.model(), graph.options.plane));
    }
    if let Some(globe) = graph.globe.as_ref().filter(|_| is_sites) {
        notices.extend(globe.notices());
    } else if is_sites && graph.options.plane == Plane::Xy {
        notices.extend(distortion(graph.input.geometry(&graph.sites).0, graph.sites.in_degrees()));
    }
    notices
}

/// How many listed edges are sides of faces too, where that is how boundaries get their tags.
fn tagged_sides(model: &Model) -> usize {
    if model.faces().is_empty() || model.table(Property::EdgeMarker).is_none() {
        return 0;
    }
    let all = model.edges_and_sides();
    let (listed, sides) = all.split_at(model.edges().len());
    listed.iter().filter(|&&edge| sides.binary_search(&undirected(edge)).is_ok()).count()
}

/// What became of one file's edges.
#[derive(Default)]
struct Untidiness {
    zero_length: usize,
    repeated: usize,
    split: usize,
    crossings: usize,
}

impl Untidiness {
    fn of(graph: &PlaneGraph, file: &File) -> Self {
        let (points, edges) = graph.input.geometry(&graph.sites);
        let (added, tally) = (points.len()..graph.cdt.index_count(), graph.tally);
        if file.edges.is_empty() {
            return Self::default();
        }
        let has_all = file.edges.len() == edges.len();
        if has_all && graph.firsts.is_none() {
            let (zero_length, crossings) = (edges.len() - tally.constraints, added.len());
            return Self { zero_length, repeated: tally.repeated, split: tally.split, crossings };
        }
        let ends = |edge: &[usize; 2]| {
            let [a, b] = edge.map(|end| graph.distinct(end));
            (a != b).then_some(undirected([a, b]))
        };
        let mut earlier = Vec::from_iter(edges[..file.edges.start].iter().filter_map(ends));
        let mut own = Vec::from_iter(edges[file.edges.clone()].iter().filter_map(ends));
        let (walls, count) = (graph.walls(), own.len());
        let split = own.iter().filter(|edge| walls.binary_search(edge).is_err()).count();
        earlier.sort_unstable();
        own.sort_unstable();
        own.dedup();
        own.retain(|edge| earlier.binary_search(edge).is_err());
        let is_own = |&index: &usize| {
            has_all || graph.sources_at(index).any(|source| file.edges.contains(&source))
        };
        Self {
            zero_length: file.edges.len() - count,
            repeated: count - own.len(),
            split,
            crossings: added.filter(is_own).count(),
        }
    }
}

/// The faces that are flat in a plane, or wind the other way from most.
fn folded_faces(model: &Model, plane: Plane) -> usize {
    model.faces().folded(|corner| project(model, corner, plane)[..2].try_into().unwrap_or_default())
}

fn fold(model: &Model, plane: Plane) -> Option<String> {
    let folded = Some(folded_faces(model, plane)).filter(|&count| count > 0)?;
    let notice =
        format!("the mesh folds over in {plane} ({} flat or reversed)", counted(folded, "face"));
    let others = [Plane::Xy, Plane::Xz, Plane::Yz]
        .into_iter()
        .filter(|_| model.table(Property::Height).is_some());
    Some(
        match others
            .map(|other| (folded_faces(model, other), other))
            .min_by_key(|&(count, _)| count)
        {
            Some((count, better)) if count < folded => format!("{notice}, so try --plane {better}"),
            _ => notice,
        },
    )
}

fn distortion(points: &[[f64; 2]], in_degrees: Option<bool>) -> Option<String> {
    // Without a word from the file, whole numbers and drawings near the origin are not degrees.
    let looks_like_degrees = || {
        points.iter().all(|&[_, y]| y.abs() >= 10.0)
            && points.iter().any(|&[_, y]| y.fract() != 0.0)
    };
    if !in_degrees.unwrap_or_else(looks_like_degrees)
        || points.iter().any(|&[x, y]| x.abs() > 360.0 || y.abs() > 90.001)
    {
        return None;
    }
    let latitude = points.iter().fold(0.0, |most, &[_, y]| y.abs().max(most));
    (latitude >= FAR_FROM_EQUATOR).then(|| {
        format!("the coordinates look like degrees, up to latitude {latitude:.0}, where lengths are distorted: project them first, with --project")
    })
}
