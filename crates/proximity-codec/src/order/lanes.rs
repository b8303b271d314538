//! Orders in which programs often list their elements. The true one is told by how it departs from
//! one of these.

use super::incidence::{Elements, Groups};

/// Where two corners do not decide, the sum of all numbers does, and after that the stored order.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Lane {
    #[default]
    Stored,
    /// By the least number of a corner, and then that of the corner after it.
    LeastThenNext,
    /// By the least two numbers.
    Least,
    /// By the greatest two.
    Greatest,
    /// By falling circumradius of the first three corners, as a refinement's queue leaves them.
    Size,
}

impl Lane {
    pub(super) const ALL: [Self; 5] =
        [Self::Stored, Self::LeastThenNext, Self::Least, Self::Greatest, Self::Size];

    /// The stored element at each position.
    pub(super) fn sort(self, elements: &Elements<'_>) -> Vec<usize> {
        let number = |corner: &u32| elements.numbers[*corner as usize];
        match self {
            Self::Stored => (0..elements.lists.len()).collect(),
            Self::LeastThenNext => by_anchor(elements, |corners| {
                let least = (0..corners.len()).min_by_key(|&i| number(&corners[i])).unwrap_or(0);
                [corners[least], *corners.get(least + 1).unwrap_or(&corners[0])]
            }),
            Self::Least => by_anchor(elements, |it| first_two(it, |a, b| number(a) < number(b))),
            Self::Greatest => by_anchor(elements, |it| first_two(it, |a, b| number(a) > number(b))),
            Self::Size => {
                let size = |element| {
                    let corners = elements.lists.get(element);
                    let [a, b, c] =
                        [0, 1, 2].map(|i| elements.places[corners[i % corners.len()] as usize]);
                    let area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
                    let sides = a.squared_distance(b) * b.squared_distance(c);
                    // A flat element gives NaN, which `max` drops.
                    (sides * (c.squared_distance(a) / (area * area))).max(0.0).to_bits()
                };
                let mut keyed = Vec::from_iter((0..elements.lists.len()).map(|it| (!size(it), it)));
                keyed.sort_unstable();
                keyed.into_iter().map(|it| it.1).collect()
            }
        }
    }
}

#[inline]
fn first_two(corners: &[u32], precedes: impl Fn(&u32, &u32) -> bool) -> [u32; 2] {
    let [a, b] = [corners[0], corners[1]];
    corners[2..].iter().fold(if precedes(&b, &a) { [b, a] } else { [a, b] }, |[a, b], &c| {
        match (precedes(&c, &a), precedes(&c, &b)) {
            (true, _) => [c, a],
            (_, true) => [a, c],
            _ => [a, b],
        }
    })
}

/// Sorts by the numbers of two corners. Elements are grouped by the first as a stored vertex, which
/// keeps to one part of memory at a time, and only whole groups are put in order of number.
fn by_anchor(elements: &Elements<'_>, choose: impl Fn(&[u32]) -> [u32; 2]) -> Vec<usize> {
    let (count, number) =
        (elements.lists.len(), |corner: u32| elements.numbers[corner as usize] as u32);
    let keys = Vec::from_iter(
        (0..count).map(|it| choose(elements.lists.get(it))).map(|[a, b]| [a, number(b)]),
    );
    let mut groups = Groups::new(elements.numbers.len(), || keys.iter().map(|key| key[0]).zip(0..));
    for bounds in groups.starts.windows(2) {
        let sum = |element: u32| {
            elements
                .lists
                .get(element as usize)
                .iter()
                .map(|&it| u64::from(number(it)))
                .sum::<u64>()
        };
        let second = |element: u32| keys[element as usize][1];
        groups.members[bounds[0]..bounds[1]]
            .sort_by(|&a, &b| second(a).cmp(&second(b)).then_with(|| sum(a).cmp(&sum(b))));
    }
    // Apart from the loop that branches on them, so that these reads overlap.
    let in_order = Vec::from_iter(elements.order.iter().map(|&vertex| groups.of(vertex)));
    let mut lane = Vec::with_capacity(count);
    in_order.into_iter().flatten().for_each(|&element| lane.push(element as usize));
    lane
}
