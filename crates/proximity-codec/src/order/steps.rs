//! Finds the next element among those that touch the last, as in a sweep or an advancing front.

use super::incidence::{Elements, Groups};
use super::remaining::Remaining;
use crate::entropy::{Bit, Coder, Contexts, Mixer, bit_length};
use smallvec::SmallVec;

/// How many corners of the last element are looked at, and how many elements at each.
const CORNERS: usize = 4;
const AT_A_CORNER: usize = 16;
/// A candidate's *touch* has a bit for each of those corners that it shares. This one means a jump.
const JUMPED: usize = 1 << CORNERS;

pub(super) struct Steps {
    /// The positions in the lane of the elements at each vertex.
    groups: Groups,
    /// The touches of the last two elements.
    history: [usize; 2],
    /// The last one's place among its candidates.
    place: usize,
    mixer: Mixer<4>,
    models: [Contexts<Bit, 3>; 4],
}

impl Steps {
    pub(super) fn new(elements: &Elements<'_>, lane: &[usize]) -> Self {
        let at = |position| {
            elements.lists.get(lane[position]).iter().map(move |&it| (it, position as u32))
        };
        let lasts = [[JUMPED; 3], [3, 4, 15], [JUMPED, 4, 4], [JUMPED, 15, 2]];
        Self {
            groups: Groups::new(elements.numbers.len(), || (0..lane.len()).flat_map(at)),
            history: [JUMPED; 2],
            place: 0,
            mixer: Mixer::default(),
            models: lasts.map(Contexts::new),
        }
    }

    /// The position after `last`, if it is a candidate. When encoding, that is `goal`.
    pub(super) fn code<'a>(
        &mut self,
        coder: &mut impl Coder,
        corners: impl Fn(usize) -> &'a [u32],
        left: &Remaining,
        last: usize,
        goal: usize,
    ) -> Option<usize> {
        let next = left.jump(last, 0);
        let mut candidates = SmallVec::<[(usize, usize); 32]>::from_iter(next.map(|it| (it, 0)));
        for (corner, &vertex) in corners(last).iter().take(CORNERS).enumerate() {
            let around =
                self.groups.of(vertex as usize).iter().take(AT_A_CORNER).map(|&it| it as usize);
            for position in around.filter(|&position| left.contains(position)) {
                match candidates.iter_mut().find(|candidate| candidate.0 == position) {
                    Some(candidate) => candidate.1 |= 1 << corner,
                    None => candidates.push((position, 1 << corner)),
                }
            }
        }
        let shared = |touch: usize| touch.count_ones() as usize;
        candidates.sort_unstable_by_key(|&(position, touch)| (CORNERS - shared(touch), position));

        let ([before, earlier], [a, b, c, d]) = (self.history, &mut self.models);
        let found = candidates.iter().enumerate().find(|&(place, &(position, touch))| {
            let distance = match position {
                _ if Some(position) == next => 0,
                _ => {
                    2 * bit_length(position.abs_diff(last) as u64).div_ceil(2)
                        - usize::from(position > last)
                }
            };
            let models = [
                a.at([touch, before, earlier]),
                b.at([shared(touch), place, distance]),
                c.at([touch, place, self.place]),
                d.at([before, distance, shared(touch)]),
            ];
            self.mixer.code(coder, models, || position == goal)
        });
        self.history = [found.map_or(JUMPED, |found| found.1.1), before];
        self.place = found.map_or(usize::MAX, |found| found.0);
        found.map(|found| found.1.0)
    }
}
