//! The order of the edges, or of the faces. Each is told from the one before it.

use super::incidence::Elements;
use super::lanes::Lane;
use super::remaining::Remaining;
use super::steps::Steps;
use super::{cost, inverse, shuffle};
use crate::entropy::{Coder, Contexts, Number, bit_length};
use crate::error::{Error, Result};

/// From the fastest to decode to the slowest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Method {
    /// The lane is the order.
    #[default]
    Lane,
    Shuffle,
    /// Jumps along the elements of the lane that are left.
    Jumps,
    /// Jumps as well, unless the element touches the last.
    Steps,
}

const METHODS: [Method; 4] = [Method::Lane, Method::Shuffle, Method::Jumps, Method::Steps];

/// Returns the stored element at each position, which is what `truth` has when encoding.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    elements: &Elements<'_>,
    truth: &[usize],
) -> Result<Vec<usize>> {
    if elements.lists.len() < 2 {
        return Ok((0..elements.lists.len()).collect());
    }
    u32::try_from(elements.lists.len() + 64).map_err(|_| Error::Invalid("counts"))?;
    let best = C::truth(|| choose(elements, truth));
    let method = METHODS[coder.up_to(METHODS.len() - 1, || best.0 as usize)];
    if method == Method::Shuffle {
        return Ok(shuffle(coder, elements.lists.len(), truth));
    }
    let lane = Lane::ALL[coder.up_to(Lane::ALL.len() - 1, || best.1 as usize)].sort(elements);
    match method {
        Method::Lane => Ok(lane),
        _ => follow(coder, elements, &lane, method, elements.lists.len(), truth),
    }
}

fn choose(elements: &Elements<'_>, truth: &[usize]) -> (Method, Lane) {
    if let Some(lane) = Lane::ALL.into_iter().find(|lane| lane.sort(elements) == truth) {
        return (Method::Lane, lane);
    }
    let count = elements.lists.len();
    let shuffled = (2..=count).map(|choices| bit_length(choices as u64) as u64).sum::<u64>();
    // A bit length exceeds a logarithm by a little over a half, on average.
    let mut best = (shuffled - count as u64 / 2, Method::Shuffle, Lane::Stored);
    for choice in Lane::ALL {
        let lane = choice.sort(elements);
        for (method, slowness) in [(Method::Jumps, 0), (Method::Steps, 4)] {
            let bits = cost(count, slowness, |trial, tried| {
                _ = follow(trial, elements, &lane, method, tried, truth);
            });
            best = if bits < best.0 { (bits, method, choice) } else { best };
        }
    }
    (best.1, best.2)
}

/// Codes the first `count` elements.
fn follow<C: Coder>(
    coder: &mut C,
    elements: &Elements<'_>,
    lane: &[usize],
    method: Method,
    count: usize,
    truth: &[usize],
) -> Result<Vec<usize>> {
    let positions = C::truth(|| inverse(lane));
    let mut steps = (method == Method::Steps).then(|| Steps::new(elements, lane));
    let (mut left, mut jumps) = (Remaining::new(lane.len()), Contexts::<Number, 1>::new([8]));
    let (mut coded, mut last, mut last_jump) = (Vec::with_capacity(count), 0, 0);
    while coded.len() < count {
        let goal = C::truth(|| positions[truth[coded.len()]]);
        let corners = |position: usize| elements.lists.get(lane[position]);
        let steps = steps.as_mut().filter(|_| !coded.is_empty());
        last = match steps.and_then(|steps| steps.code(coder, corners, &left, last, goal)) {
            Some(position) => position,
            None => {
                let jump = || left.rank(goal) as i64 - left.rank(last) as i64;
                let jump = jumps.at([last_jump]).signed(coder, jump);
                last_jump = bit_length(jump.unsigned_abs()).div_ceil(3);
                left.jump(last, jump).ok_or(Error::Invalid("order"))?
            }
        };
        left.remove(last);
        coded.push(lane[last]);
    }
    Ok(coded)
}
