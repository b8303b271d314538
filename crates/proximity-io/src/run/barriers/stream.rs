//! Pairs of sites that are too many to hold. They are found again, a block at a time, whenever they
//! are written.

use super::links::Pair;
use super::map::BarrierMap;
use crate::Result;
use cdt_core::{UnionFind, parallel, progress};
use std::sync::OnceLock;

/// A block is meant to have about so many links, and has at most so many sites.
const LINKS_A_BLOCK: usize = 1 << 17;
const SITES_A_BLOCK: usize = 1 << 10;

/// What a summary needs to know of some links.
#[derive(Clone, Debug)]
pub(super) struct Census {
    pub(super) count: usize,
    /// How many of them join two parts.
    pub(super) joins: usize,
    pub(super) is_linked: Vec<bool>,
    parts: UnionFind,
}

impl Census {
    pub(super) fn new(sites: usize) -> Self {
        Self { count: 0, joins: 0, is_linked: vec![false; sites], parts: UnionFind::new(sites) }
    }

    pub(super) fn add(&mut self, [a, b]: [usize; 2]) {
        self.count += 1;
        self.joins += usize::from(self.parts.join(a, b));
        (self.is_linked[a], self.is_linked[b]) = (true, true);
    }
}

/// The pairs that are at most `within` apart.
#[derive(Clone, Debug)]
pub(super) struct Stream {
    within: f64,
    /// It is taken in the first pass over them, whatever that is for.
    census: OnceLock<Census>,
}

impl Stream {
    /// Refuses too many pairs.
    pub(super) fn new(map: &BarrierMap, within: f64) -> Result<Self> {
        let stream = Self { within, census: OnceLock::new() };
        if within == f64::INFINITY {
            map.graph.check_size(map.reach.joined)?;
            // Each group is a clique, so this takes no search.
            let mut census = Census::new(map.place_count());
            let has_target = |group: &&Vec<usize>| {
                map.targets.is_none() || group.last() >= Some(&map.site_count())
            };
            let chains =
                map.reach.groups.iter().filter(has_target).flat_map(|group| group.windows(2));
            chains.for_each(|pair| census.add([pair[0], pair[1]]));
            _ = stream.census.set(Census { count: map.reach.joined, ..census });
        } else if map.graph.check_size(map.reach.joined).is_err() {
            stream.each_block(map, |first, links| map.graph.check_size(first + links.len()))?;
        }
        Ok(stream)
    }

    pub(super) fn census(&self, map: &BarrierMap) -> &Census {
        if self.census.get().is_none() {
            self.each_block(map, |_, _| Ok(())).expect("only the taker of a block can fail");
        }
        self.census.wait()
    }

    /// Hands over each block, with the position of its first link. None is empty.
    pub(super) fn each_block(
        &self,
        map: &BarrierMap,
        mut take: impl FnMut(usize, &[Pair]) -> Result<()>,
    ) -> Result<()> {
        let (mut census, mut first) =
            (self.census.get().is_none().then(|| Census::new(map.place_count())), 0);
        each_block(map, self.within, |links| {
            census
                .iter_mut()
                .for_each(|census| links.iter().for_each(|link| census.add(link.ends)));
            first += links.len();
            take(first - links.len(), links)
        })?;
        _ = census.map(|census| self.census.set(census));
        Ok(())
    }
}

fn each_block(
    map: &BarrierMap,
    within: f64,
    mut take: impl FnMut(&[Pair]) -> Result<()>,
) -> Result<()> {
    // Each block costs a search from every target, so those are large.
    let least = map.target_count().map_or(0, |count| 2 * LINKS_A_BLOCK / count.max(1));
    let (count, least) = (map.site_count(), least.max(4 * parallel::threads()));
    let (mut first, mut size, mut block) = (0, least, Vec::new());
    while first < count {
        progress::report("measuring", first, Some(count));
        let sites = size.min(count - first);
        block.clear();
        if map.targets.is_some() {
            block = map
                .to_targets(first..first + sites, within, usize::MAX, usize::MAX)
                .expect("there is no limit");
        } else {
            let rows = map.with_selection(within, |selection| {
                parallel::map_ranges(sites, 1, |one| {
                    map.among().pairs_from(first + one.start, &selection)
                })
            });
            block.extend(rows.into_iter().flatten().map(Pair::of));
        }
        if !block.is_empty() {
            take(&block)?;
        }
        first += sites;
        size = (sites * LINKS_A_BLOCK / block.len().max(1))
            .min(2 * size)
            .min(SITES_A_BLOCK)
            .max(least);
    }
    Ok(())
}
