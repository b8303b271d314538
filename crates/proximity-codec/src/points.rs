//! The points, as a set: halve a cell, say how many fall in its lower half, and go on in each half.
//! Not storing their order saves about log₂ n bits a point.

use crate::container::Version;
use crate::entropy::{Bit, Coder, Contexts, Number, Tree, bit_length, cheapest};
use crate::error::{Error, Result};
use crate::scale::{self, Patches, Scale};

/// A lone point in a cell of more bits than this is stored plainly.
const SMALL_CELL: usize = 8;
/// Up to this many points, each way to share them has its own probability.
const FEW: usize = 17;

/// The marks of a point, and its position in the model.
type Entry = ([u64; 2], usize);

/// The scales that pack these points smallest.
pub(crate) fn choose_scales(points: &[[f64; 2]], version: Version) -> [Scale; 2] {
    let [xs, ys] = [0, 1].map(|axis| {
        scale::candidates(&Vec::from_iter(points.iter().map(|point| point[axis])), version)
    });
    let x =
        cheapest(xs, |trial, x| code(trial, version, points.len(), [x, &ys[0]], points).is_ok());
    let y = cheapest(ys, |trial, y| code(trial, version, points.len(), [&x, y], points).is_ok());
    [x, y]
}

/// Returns the points in their stored order and, when encoding, the position that each had.
pub(crate) fn code(
    coder: &mut impl Coder,
    version: Version,
    count: usize,
    scales: [&Scale; 2],
    points: &[[f64; 2]],
) -> Result<(Vec<[f64; 2]>, Vec<usize>)> {
    let scales = [scales[0].code(coder, version, count)?, scales[1].code(coder, version, count)?];
    let mut entries: Vec<Entry> =
        points.iter().map(|&[x, y]| [scales[0].mark(x), scales[1].mark(y)]).zip(0..).collect();
    let mut subdivision = Subdivision {
        scales: &scales,
        points: Vec::with_capacity(count),
        is_one_sided: Contexts::new([16, 12, 2]),
        is_all_low: Contexts::new([2, 12, 1, 2]),
        few: Contexts::new([FEW, 12]),
        many: Contexts::new([32]),
    };
    let bits = scales.each_ref().map(|scale| bit_length(scale.last()));
    subdivision.code(coder, Cell { low: [0; 2], bits, one_sided_run: 0 }, count, &mut entries)?;

    let mut stored = subdivision.points;
    for (axis, scale) in scales.iter().enumerate() {
        let mut patches = Patches::new(scale);
        for (i, point) in stored.iter_mut().enumerate() {
            point[axis] = patches.code(coder, point[axis], || points[entries[i].1][axis]);
        }
    }
    Ok((stored, entries.into_iter().map(|entry| entry.1).collect()))
}

/// On each axis, the 2^bits marks from `low` on, as far as the scale goes.
#[derive(Clone, Copy)]
struct Cell {
    low: [u64; 2],
    bits: [usize; 2],
    /// How many cuts in a row have left all points on one side: a sign of clusters and lines.
    one_sided_run: usize,
}

struct Subdivision<'a> {
    scales: &'a [Scale; 2],
    points: Vec<[f64; 2]>,
    is_one_sided: Contexts<Bit, 3>,
    is_all_low: Contexts<Bit, 4>,
    few: Contexts<Tree<16>, 2>,
    many: Contexts<Number, 1>,
}

impl Subdivision<'_> {
    /// Recurses once for each bit of the two marks, so at most 128 deep.
    fn code(
        &mut self,
        coder: &mut impl Coder,
        mut cell: Cell,
        count: usize,
        entries: &mut [Entry],
    ) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let size = cell.bits[0] + cell.bits[1];
        let span = |axis: usize| {
            (self.scales[axis].last() - cell.low[axis])
                .min(((1_u128 << cell.bits[axis]) - 1) as u64)
        };
        let spans = [span(0), span(1)];
        if size == 0 || count == 1 && size > SMALL_CELL {
            entries.sort_unstable();
            let mut point = [0.0; 2];
            for axis in 0..2 {
                let offset = coder.uniform(spans[axis], || entries[0].0[axis] - cell.low[axis]);
                point[axis] = self.scales[axis].value(cell.low[axis] + offset);
            }
            self.points.extend(std::iter::repeat_n(point, count));
            return Ok(());
        }
        let extent = |axis: usize| {
            self.scales[axis].value(cell.low[axis] + spans[axis])
                - self.scales[axis].value(cell.low[axis])
        };
        let axis = usize::from(cell.bits[0] == 0 || cell.bits[1] > 0 && extent(1) > extent(0));
        cell.bits[axis] -= 1;
        let half = 1 << cell.bits[axis];
        if spans[axis] < half {
            return self.code(coder, cell, count, entries);
        }

        let (low, high) = partition(entries, |entry| entry.0[axis] - cell.low[axis] < half);
        let expected =
            || (count as u128 * u128::from(half) / (u128::from(spans[axis]) + 1)) as usize;
        let low_count = self.code_share(coder, cell, axis, (count, expected), low.len())?;
        cell.one_sided_run =
            if low_count == 0 || low_count == count { cell.one_sided_run + 1 } else { 0 };
        self.code(coder, cell, low_count, low)?;
        cell.low[axis] += half;
        self.code(coder, cell, count - low_count, high)
    }

    /// How many of `count` points are in the lower half, `cell`.
    #[inline]
    fn code_share(
        &mut self,
        coder: &mut impl Coder,
        cell: Cell,
        axis: usize,
        (count, expected): (usize, impl Fn() -> usize),
        share: usize,
    ) -> Result<usize> {
        let size = cell.bits[0] + cell.bits[1];
        let crowd = if count < 8 { count } else { 4 + bit_length(count as u64) };
        if count == 1
            || coder.bit(self.is_one_sided.at([crowd, size, cell.one_sided_run]), || {
                share.is_multiple_of(count)
            })
        {
            let model = self.is_all_low.at([count, size, axis, cell.one_sided_run]);
            return Ok(if coder.bit(model, || share > 0) { count } else { 0 });
        }
        let share = if count <= FEW {
            1 + self.few.at([count, size]).code(coder, bit_length(count as u64 - 2), || share - 1)
        } else {
            let expected = expected();
            let excess = self
                .many
                .at([bit_length(count as u64)])
                .signed(coder, || share as i64 - expected as i64);
            usize::try_from(excess.saturating_add(expected as i64)).unwrap_or(0)
        };
        (1..count).contains(&share).then_some(share).ok_or(Error::Invalid("points"))
    }
}

fn partition(
    entries: &mut [Entry],
    is_low: impl Fn(&Entry) -> bool,
) -> (&mut [Entry], &mut [Entry]) {
    let mut low = 0;
    for i in 0..entries.len() {
        entries.swap(i, low);
        low += usize::from(is_low(&entries[low]));
    }
    entries.split_at_mut(low)
}
