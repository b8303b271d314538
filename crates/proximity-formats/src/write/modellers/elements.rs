//! Faces as a solver takes them: each once, counter-clockwise, and with three or four corners.

use crate::Format;
use crate::NoticeKind::Adapted;
use crate::write::report::Report;
use proximity_model::{Faces, Model};
use smallvec::SmallVec;

pub(super) struct Elements {
    pub(super) faces: Faces,
    /// The model's face that each is, or is a part of.
    pub(super) sources: Vec<usize>,
}

impl Elements {
    /// Gmsh is in three dimensions and repeats an element for each of its groups, so there only the
    /// number of corners matters.
    pub(super) fn new(model: &Model, format: Format, report: &mut Report) -> Self {
        let point = |vertex: usize| model.points()[vertex];
        let most = if format == Format::Adcirc { 3 } else { 4 };
        let repeats = if format == Format::Gmsh { Vec::new() } else { repeats(model.faces()) };
        let (mut faces, mut sources) = (Faces::default(), Vec::new());
        let (mut turned, mut split) = (0, 0);
        for (source, face) in model.faces().iter().enumerate() {
            if repeats.binary_search(&source).is_ok() {
                continue;
            }
            let mut face = SmallVec::<[usize; 4]>::from_slice(face);
            let mut winding = winding(&face, point);
            if winding < 0.0 && format != Format::Gmsh {
                face[1..].reverse();
                (winding, turned) = (1.0, turned + 1);
            }
            if face.len() > most {
                clip_ears(&face, point, winding.signum(), &mut faces);
                split += 1;
            } else {
                faces.push(&face);
            }
            sources.resize(faces.len(), source);
        }
        let changes = [
            ("dropped {} that repeat others", repeats.len()),
            ("turned {} counter-clockwise", turned),
            ("split {} into triangles", split),
        ];
        report.notices.extend(
            changes.into_iter().filter_map(|(words, count)| Adapted.of_any(words, count, "face")),
        );
        Self { faces, sources }
    }
}

/// The faces that have the same corners as an earlier one, in order.
fn repeats(faces: &Faces) -> Vec<usize> {
    let sorted = |face: &[usize]| {
        let mut corners = SmallVec::<[usize; 4]>::from_slice(face);
        corners.sort_unstable();
        corners
    };
    let mut keyed = Vec::from_iter(faces.iter().map(sorted).zip(0..));
    keyed.sort_unstable();
    let mut repeats = Vec::from_iter(
        keyed.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1),
    );
    repeats.sort_unstable();
    repeats
}

/// Positive for a left turn. The sign is exact.
fn turn(corners: [[f64; 2]; 3]) -> f64 {
    let [a, b, c] = corners.map(|[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// Positive if a simple ring is counter-clockwise, which is how it turns at its least point.
pub(super) fn winding(ring: &[usize], point: impl Fn(usize) -> [f64; 2]) -> f64 {
    let at = |i: usize| point(ring[i % ring.len()]);
    let least = (1..ring.len()).fold(0, |least, i| if at(i) < at(least) { i } else { least });
    turn([least + ring.len() - 1, least, least + 1].map(at))
}

/// Cuts off one corner at a time that turns the way of `sign` and holds no other. A ring that is
/// not simple may run out of those, and what is left of it is a fan.
fn clip_ears(ring: &[usize], point: impl Fn(usize) -> [f64; 2], sign: f64, triangles: &mut Faces) {
    let turn = |[a, b, c]: [usize; 3]| sign * turn([point(a), point(b), point(c)]);
    let corner = |ring: &[usize], at: usize| [0, 1, 2].map(|step| ring[(at + step) % ring.len()]);
    // If any corner is in an ear, one that is not convex is. Sorted, few need to be looked at.
    let corners = (0..ring.len()).map(|at| corner(ring, at));
    let mut reflex =
        Vec::from_iter(corners.filter(|&it| turn(it) <= 0.0).map(|it| (point(it[1]), it[1])));
    reflex.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let (mut ring, mut at, mut failures) = (ring.to_vec(), 0, 0);
    while ring.len() > 3 && failures < ring.len() {
        let ear @ [a, b, c] = corner(&ring, at);
        let [least, most] =
            [f64::min, f64::max].map(|outer| outer(outer(point(a)[0], point(b)[0]), point(c)[0]));
        let near = reflex[reflex.partition_point(|it| it.0[0] < least)..]
            .iter()
            .take_while(|it| it.0[0] <= most);
        let holds = |other: usize| {
            !ear.contains(&other)
                && [[a, b], [b, c], [c, a]].iter().all(|&[from, to]| turn([from, to, other]) >= 0.0)
        };
        if turn(ear) > 0.0 && !near.map(|it| it.1).any(holds) {
            triangles.push(&ear);
            ring.remove((at + 1) % ring.len());
            failures = 0;
        } else {
            failures += 1;
        }
        at = (at + 1) % ring.len();
    }
    ring[1..].windows(2).for_each(|pair| triangles.push(&[ring[0], pair[0], pair[1]]));
}
