//! The corner that each face starts from.

use super::cost;
use crate::entropy::{Bit, Coder, Contexts, Mixer};
use proximity_constraints::Point;
use proximity_model::Faces;
use smallvec::SmallVec;

/// From the fastest to decode to the slowest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Method {
    /// Always the first with the least number.
    #[default]
    Least,
    Uniform,
    Modelled,
}

const METHODS: [Method; 3] = [Method::Least, Method::Uniform, Method::Modelled];

/// Stored faces whose corners have their numbers, and the order in which to take them.
pub(crate) struct Listing<'a, P> {
    pub(crate) faces: &'a Faces,
    pub(crate) sequence: &'a [usize],
    /// The place of the vertex with a number.
    pub(crate) place: P,
}

/// Returns the faces in their sequence, each from its first corner, as `truth` has them.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    listing: &Listing<'_, impl Fn(usize) -> Point>,
    truth: &Faces,
) -> Faces {
    let count = listing.sequence.len();
    let best = || {
        let starts_least = |(&face, given): (&usize, &[usize])| {
            let face = &listing.faces[face];
            starts_at(face, least(face), given)
        };
        if listing.sequence.iter().zip(truth.iter()).all(starts_least) {
            return Method::Least as usize;
        }
        let bits = |&(method, slowness): &(Method, usize)| {
            cost(count, slowness, |trial, tried| _ = turn(trial, listing, method, tried, truth))
        };
        [(Method::Uniform, 0), (Method::Modelled, 2)]
            .into_iter()
            .min_by_key(bits)
            .map_or(0, |it| it.0 as usize)
    };
    let method = METHODS[coder.up_to(METHODS.len() - 1, best)];
    turn(coder, listing, method, count, truth)
}

#[inline]
fn least(face: &[usize]) -> usize {
    (1..face.len()).fold(0, |least, i| if face[i] < face[least] { i } else { least })
}

fn starts_at(face: &[usize], start: usize, given: &[usize]) -> bool {
    face[start..].iter().chain(&face[..start]).eq(given)
}

/// Codes the first `count` faces.
fn turn<C: Coder>(
    coder: &mut C,
    listing: &Listing<'_, impl Fn(usize) -> Point>,
    method: Method,
    count: usize,
    truth: &Faces,
) -> Faces {
    let (mut coded, mut models) = (Faces::with_capacity(count, 3 * count), Models::default());
    let mut face = SmallVec::<[usize; 8]>::new();
    for (i, &stored) in listing.sequence[..count].iter().enumerate() {
        let corners = &listing.faces[stored];
        let first =
            |corners: &[usize]| (0..corners.len()).position(|it| starts_at(corners, it, &truth[i]));
        let start = match method {
            Method::Uniform => coder.up_to(corners.len() - 1, || first(corners).unwrap_or(0)),
            _ => least(corners),
        };
        face.clear();
        face.extend(corners[start..].iter().chain(&corners[..start]).copied());
        if method == Method::Modelled {
            let (last, goal) = (i.checked_sub(1).map(|it| &coded[it]), C::truth(|| first(&face)));
            let start = models.code(coder, &face, last.unwrap_or_default(), &listing.place, goal);
            face.rotate_left(start);
        }
        coded.push(&face);
    }
    coded
}

struct Models {
    mixer: Mixer<4>,
    models: [Contexts<Bit, 4>; 4],
    /// The contexts under which the last face's first corner was found.
    last: [usize; 4],
}

impl Default for Models {
    fn default() -> Self {
        let lasts = [[3, 3, 3, 1], [4, 4, 4, 2], [7, 7, 2, 1], [7, 7, 2, 1]];
        Self { mixer: Mixer::default(), models: lasts.map(Contexts::new), last: [0; 4] }
    }
}

impl Models {
    /// Asks of each corner in turn, from the least on, whether it is the first.
    fn code(
        &mut self,
        coder: &mut impl Coder,
        face: &[usize],
        last_face: &[usize],
        place: impl Fn(usize) -> Point,
        goal: Option<usize>,
    ) -> usize {
        let is_polygon = usize::from(face.len() > 3);
        let mut start = 0;
        loop {
            let [before, here, after] =
                [face.len() - 1, 0, 1].map(|step| face[(start + step) % face.len()]);
            let rank = 2 * usize::from(here > before) + usize::from(here > after);
            let [in_last, next_in_last] = [here, after]
                .map(|vertex| last_face.iter().take(4).position(|&it| it == vertex).unwrap_or(4));
            let [a, b, c] = [before, here, after].map(&place);
            let (dx, dy) = (c.x - b.x, c.y - b.y);
            let heading = 4 * usize::from(dx > 0.0)
                + 2 * usize::from(dy > 0.0)
                + usize::from(dx.abs() > dy.abs());
            let [into, onward, across] =
                [(a, b), (b, c), (c, a)].map(|(p, q)| p.squared_distance(q));
            let shape = 4 * usize::from(onward > into)
                + 2 * usize::from(across > into)
                + usize::from(across > onward);

            let ([p, q, r, s], last) = (&mut self.models, self.last);
            let models = [
                p.at([start, rank, last[0], is_polygon]),
                q.at([in_last, next_in_last, last[1], start]),
                r.at([heading, last[2], start, is_polygon]),
                s.at([shape, last[3], start, is_polygon]),
            ];
            if start + 1 == face.len() || self.mixer.code(coder, models, || goal == Some(start)) {
                self.last = [rank, in_last, heading, shape];
                return start;
            }
            start += 1;
        }
    }
}
