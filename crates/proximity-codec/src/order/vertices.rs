//! The numbering of the vertices. Each is told from the one before it: as one of its neighbours,
//! or by a jump along the vertices that have no number yet.

use super::remaining::Remaining;
use super::{inverse, shuffle};
use crate::container::Version;
use crate::entropy::{Bit, Coder, Contexts, Encoder, Number, bit_length};
use crate::error::{Error, Result};
use crate::net::Net;
use cdt_core::HalfEdgeId;
use cdt_core::Point;
use smallvec::SmallVec;

const MOST_CANDIDATES: usize = 16;

/// The vertices in stored order, by x then y, or by y then x.
fn lane(places: &[Point], choice: usize) -> Vec<usize> {
    let mut lane: Vec<_> = (0..places.len()).collect();
    if choice > 0 {
        let key = |vertex: usize| {
            if choice == 1 {
                places[vertex]
            } else {
                Point::new(places[vertex].y, places[vertex].x)
            }
        };
        lane.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    }
    lane
}

/// Returns the stored vertex that has each number. `is_wall` says whether the model has an edge.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    version: Version,
    net: &Net,
    places: &[Point],
    is_wall: impl Fn(HalfEdgeId) -> bool,
    order: &[usize],
) -> Result<Vec<usize>> {
    let has_no_pattern = || {
        let [mut patterned, mut shuffled] = <[Encoder; 2]>::default();
        shuffle(&mut shuffled, net.len(), order);
        code_pattern(&mut patterned, net, places, &is_wall, order).is_err()
            || shuffled.position() <= patterned.position()
    };
    if version == Version::Two && coder.flag(has_no_pattern) {
        return Ok(shuffle(coder, net.len(), order));
    }
    code_pattern(coder, net, places, &is_wall, order)
}

fn code_pattern<C: Coder>(
    coder: &mut C,
    net: &Net,
    places: &[Point],
    is_wall: impl Fn(HalfEdgeId) -> bool,
    order: &[usize],
) -> Result<Vec<usize>> {
    let steps = || order.windows(2).map(|pair| [pair[0], pair[1]]);
    let roughness = |&choice: &usize| {
        let positions = inverse(&lane(places, choice));
        steps().map(|[a, b]| bit_length(positions[a].abs_diff(positions[b]) as u64)).sum::<usize>()
        // A sorted lane takes time to decode, so it must gain something.
        * (50 + choice.min(1))
    };
    let lane = lane(places, coder.up_to(2, || (0..3).min_by_key(roughness).unwrap_or(0)));
    let are_neighbours = |&[a, b]: &[usize; 2]| {
        net.star(a).iter().take(MOST_CANDIDATES).any(|spoke| spoke.head() == b)
    };
    // A lane that is the order costs nothing to follow, and steps would only be in its way.
    let tries_neighbours =
        coder.flag(|| lane != order && steps().filter(are_neighbours).count() > order.len() / 64);

    let (positions, mut unnumbered) = (inverse(&lane), Remaining::new(net.len()));
    let (mut is_neighbour, mut is_this) =
        (Contexts::<Bit, 2>::new([7, 2]), Contexts::<Bit, 3>::new([3, 1, 2]));
    let mut jumps = Contexts::<Number, 1>::new([8]);
    let (mut coded, mut history, mut last_jump) = (Vec::<usize>::with_capacity(net.len()), 0, 0);
    // The rank that the last vertex had among the unnumbered, where a jump has told it.
    let mut last_rank = Some(0);
    for number in 0..net.len() {
        let mut candidates = SmallVec::<[(bool, u64, usize); MOST_CANDIDATES]>::new();
        if let Some(last) =
            coded.last().filter(|_| tries_neighbours).map(|&position| lane[position])
        {
            // Walls come first, and then whichever best continues the last step.
            let (here, before) = (places[last], places[lane[coded[number.saturating_sub(2)]]]);
            let ahead = if history & 1 == 1 {
                Point::new(2.0 * here.x - before.x, 2.0 * here.y - before.y)
            } else {
                here
            };
            let spokes = net
                .star(net.site(last))
                .iter()
                .take(MOST_CANDIDATES)
                .filter(|spoke| unnumbered.contains(positions[spoke.head()]));
            candidates.extend(spokes.map(|spoke| {
                (
                    !is_wall(spoke.edge),
                    ahead.squared_distance(places[spoke.head()]).to_bits(),
                    spoke.head(),
                )
            }));
            candidates.sort_unstable();
        }
        let walls = candidates.iter().filter(|candidate| !candidate.0).count();
        let is_among = || candidates.iter().any(|candidate| candidate.2 == order[number]);
        let is_step =
            !candidates.is_empty() && coder.bit(is_neighbour.at([history, walls]), is_among);
        let position = if is_step {
            let mut picks = |&rank: &usize| {
                coder.bit(is_this.at([rank, history & 1, walls]), || {
                    candidates[rank].2 == order[number]
                })
            };
            last_rank = None;
            positions[candidates
                [(0..candidates.len() - 1).find(&mut picks).unwrap_or(candidates.len() - 1)]
            .2]
        } else {
            let from = last_rank.unwrap_or_else(|| unnumbered.rank(coded[number - 1])) as i64;
            let left = (net.len() - number) as i64;
            let shorter_way =
                |rank: usize| (rank as i64 - from + left / 2).rem_euclid(left) - left / 2;
            let jump = jumps
                .at([last_jump])
                .signed(coder, || shorter_way(unnumbered.rank(positions[order[number]])));
            if jump.unsigned_abs() > left as u64 {
                return Err(Error::Invalid("order"));
            }
            last_jump = bit_length(jump.unsigned_abs()).div_ceil(3);
            unnumbered.select(*last_rank.insert((from + jump).rem_euclid(left) as usize))
        };
        unnumbered.remove(position);
        history = (2 * history + usize::from(is_step)) % 8;
        coded.push(position);
    }
    Ok(coded.into_iter().map(|position| lane[position]).collect())
}
