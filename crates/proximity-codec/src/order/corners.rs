//! The corner that each face starts from.

use super::cost;
use crate::entropy::{Bit, Coder, Contexts, Mixer};
use crate::lists::Lists;
use cdt_core::Point;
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

/// Turns each face to its first corner, as `truth` has it. Corners have their numbers by now, and
/// `place` says where the vertex with a number is.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    faces: &Lists,
    place: impl Fn(usize) -> Point,
    truth: &Faces,
) -> Faces {
    let count = faces.len();
    let best = || {
        if (0..count).all(|it| starts_at(faces.get(it), least(faces.get(it)), &truth[it])) {
            return Method::Least as usize;
        }
        let bits = |&(method, slowness): &(Method, usize)| {
            cost(count, slowness, |trial, tried| {
                _ = turn(trial, faces, &place, method, tried, truth)
            })
        };
        [(Method::Uniform, 0), (Method::Modelled, 2)]
            .into_iter()
            .min_by_key(bits)
            .map_or(0, |it| it.0 as usize)
    };
    let method = METHODS[coder.up_to(METHODS.len() - 1, best)];
    turn(coder, faces, &place, method, count, truth)
}

#[inline]
fn least(face: &[u32]) -> usize {
    let keyed = face.iter().zip(0..).map(|(&corner, i)| u64::from(corner) << 32 | i);
    keyed.min().unwrap_or(0) as u32 as usize
}

fn starts_at(face: &[u32], start: usize, given: &[usize]) -> bool {
    face[start..].iter().chain(&face[..start]).map(|&it| it as usize).eq(given.iter().copied())
}

/// Codes the first `count` faces.
fn turn<C: Coder>(
    coder: &mut C,
    faces: &Lists,
    place: impl Fn(usize) -> Point,
    method: Method,
    count: usize,
    truth: &Faces,
) -> Faces {
    let first = |i: usize, face: &[u32]| (0..face.len()).find(|&it| starts_at(face, it, &truth[i]));
    let (mut models, mut last) = (Models::default(), SmallVec::<[u32; 8]>::new());
    match method {
        Method::Least => faces.to_faces(count, |_, face| least(face)),
        Method::Uniform => faces
            .to_faces(count, |i, face| coder.up_to(face.len() - 1, || first(i, face).unwrap_or(0))),
        Method::Modelled => faces.to_faces(count, |i, face| {
            let (mut face, least) = (SmallVec::from_slice(face), least(face));
            face.rotate_left(least);
            let start = models.code(coder, &face, &last, &place, C::truth(|| first(i, &face)));
            face.rotate_left(start);
            last = face;
            (least + start) % last.len()
        }),
    }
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
        face: &[u32],
        last_face: &[u32],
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
            let [a, b, c] = [before, here, after].map(|vertex| place(vertex as usize));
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
