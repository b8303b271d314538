use crate::entropy::bit_length;

/// A set of positions that starts full: words of bits, under a Fenwick tree of their counts.
pub(super) struct Remaining {
    words: Vec<u64>,
    sums: Vec<u32>,
    len: usize,
}

impl Remaining {
    pub(super) fn new(len: usize) -> Self {
        let words = len.div_ceil(64);
        let mut all = Self {
            words: vec![u64::MAX; words],
            sums: (0..=words).map(|i| 64 * (i & i.wrapping_neg()) as u32).collect(),
            len: 64 * words,
        };
        (len..64 * words).for_each(|position| all.remove(position));
        all
    }

    #[inline]
    pub(super) fn contains(&self, position: usize) -> bool {
        self.words[position / 64] >> (position % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn remove(&mut self, position: usize) {
        self.words[position / 64] &= !(1 << (position % 64));
        self.len -= 1;
        let mut node = position / 64 + 1;
        while let Some(sum) = self.sums.get_mut(node) {
            *sum -= 1;
            node += node & node.wrapping_neg();
        }
    }

    /// How many members are below a position.
    #[inline]
    pub(super) fn rank(&self, position: usize) -> usize {
        let nodes = std::iter::successors(Some(position / 64), |&node| {
            (node > 0).then(|| node & (node - 1))
        });
        let within = self.words[position / 64] & ((1 << (position % 64)) - 1);
        (nodes.map(|node| self.sums[node]).sum::<u32>() + within.count_ones()) as usize
    }

    /// The member that has `rank` members below it.
    #[inline]
    pub(super) fn select(&self, rank: usize) -> usize {
        let (mut word, mut rank) = (0, rank as u32);
        for level in (0..bit_length(self.words.len() as u64)).rev() {
            let sum = self.sums.get(word + (1 << level)).copied().unwrap_or(u32::MAX);
            let step = u32::from(sum <= rank);
            (word, rank) = (word + ((step as usize) << level), rank - step * sum);
        }
        64 * word + nth_bit(self.words[word], rank)
    }

    /// The member whose rank is `jump` more than that of a position, if there is one.
    #[inline]
    pub(super) fn jump(&self, position: usize, jump: i64) -> Option<usize> {
        // Most jumps end in the word where they start.
        let word = self.words[position / 64];
        let within =
            i64::from((word & ((1 << (position % 64)) - 1)).count_ones()).checked_add(jump)?;
        if (0..word.count_ones().into()).contains(&within) {
            return Some(position / 64 * 64 + nth_bit(word, within as u32));
        }
        let rank = self.rank(position).checked_add_signed(jump.try_into().ok()?)?;
        (rank < self.len).then(|| self.select(rank))
    }
}

#[inline]
fn nth_bit(word: u64, mut rank: u32) -> usize {
    let mut bit = 0;
    for width in [32, 16, 8, 4, 2, 1] {
        let sum = (word >> bit & ((1 << width) - 1)).count_ones();
        let step = u32::from(sum <= rank);
        (bit, rank) = (bit + step * width, rank - step * sum);
    }
    bit as usize
}
