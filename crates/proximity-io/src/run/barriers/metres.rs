//! Lengths on WGS 84, of which each thread remembers the last few. Paths share most of their legs, and to
//! measure one takes as long as to find a whole path.

use std::cell::RefCell;

const SLOT_BITS: u32 = 15;

thread_local! {
    static KNOWN: RefCell<Vec<([[u64; 2]; 2], f64)>> = const { RefCell::new(Vec::new()) };
}

/// For positions in degrees.
pub(super) fn between(a: [f64; 2], b: [f64; 2]) -> f64 {
    let [first, second] = [a, b].map(|end| end.map(f64::to_bits));
    let key = [first.min(second), first.max(second)];
    let mix =
        |hash: u64, bits: &u64| (hash.rotate_left(23) ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let slot = (key.as_flattened().iter().fold(0, mix) >> (64 - SLOT_BITS)) as usize;
    KNOWN.with_borrow_mut(|known| {
        // An empty slot is the way from (0, 0) to itself.
        known.resize(1 << SLOT_BITS, Default::default());
        if known[slot].0 != key {
            known[slot] =
                (key, proximity_globe::distance(a, b).expect("the positions are degrees"));
        }
        known[slot].1
    })
}
