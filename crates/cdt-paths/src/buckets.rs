/// Targets by a key.
#[derive(Clone, Debug)]
pub(crate) struct Buckets {
    /// A key and a target, sorted.
    pub(crate) entries: Vec<[u32; 2]>,
    /// Where each key's entries start. It is empty for a few, so that one path costs no O(n).
    starts: Vec<u32>,
}

impl Buckets {
    pub(crate) fn new(mut entries: Vec<[u32; 2]>, keys: usize) -> Self {
        cdt_core::radix_sort(&mut entries, |&[key, target]| {
            u64::from(key) << 32 | u64::from(target)
        });
        entries.dedup();
        let mut starts = Vec::new();
        if entries.len() > 16 {
            for (position, &[key, _]) in (0..).zip(&entries) {
                starts.resize(key as usize + 1, position);
            }
            starts.resize(keys + 1, entries.len() as u32);
        }
        Self { entries, starts }
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: usize) -> impl ExactSizeIterator<Item = usize> {
        let entries = match self.starts.get(key..key + 2) {
            Some(&[start, end]) => &self.entries[start as usize..end as usize],
            _ => self
                .entries
                .chunk_by(|a, b| a[0] == b[0])
                .find(|it| it[0][0] as usize == key)
                .unwrap_or_default(),
        };
        entries.iter().map(|entry| entry[1] as usize)
    }
}
