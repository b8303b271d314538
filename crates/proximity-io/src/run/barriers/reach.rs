//! Which sites have a path to which, with no search.

use crate::Notice;
use crate::NoticeKind::CutOff;
use crate::assemble::Side;
use proximity_formats::message::{Item, Message};
use std::collections::{BTreeMap, BTreeSet};

const MOST_NAMED: usize = 20;

/// Sites are more often stranded on land or in a lake than on the open sea. So a group there is taken for the
/// main one unless another is over so many times its size.
const OPEN_SEA: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Reach {
    /// How many pairs have a path, and how many have none; or the greatest `usize`, where that is less.
    pub(super) joined: usize,
    pub(super) pathless: usize,
    /// The sites that are not in the main group.
    cut_off: Vec<usize>,
    pub(super) groups: Vec<Vec<usize>>,
    has_targets: bool,
}

impl Reach {
    /// Of `count` places in all, those from `first_target` on are targets, unless that is 0. The open sea is where
    /// the `sides` are outside; or else it has the first group, if that is `in_order`.
    pub(super) fn new(
        groups: Vec<Vec<usize>>,
        [count, first_target]: [usize; 2],
        sides: &[Side],
        in_order: bool,
    ) -> Self {
        let weight = |(number, group): (usize, &Vec<usize>)| {
            let is_open = if in_order {
                number == 0
            } else {
                group.iter().any(|&it| sides.get(it) == Some(&Side::Outside))
            };
            (group.len() * if is_open { OPEN_SEA } else { 1 }, !is_open, std::cmp::Reverse(number))
        };
        let main = groups.iter().enumerate().max_by_key(|&it| weight(it)).map(|it| it.0);
        let mut groups_of = vec![Vec::new(); count];
        let mut by_size = Vec::from_iter(0..groups.len());
        by_size.sort_by_key(|&number| std::cmp::Reverse(groups[number].len()));
        by_size.into_iter().for_each(|number| {
            groups[number].iter().for_each(|&site| groups_of[site].push(number))
        });

        // Sites along one coast have the same groups. Only the smaller of those need be listed.
        let (mut known, sites) =
            (BTreeMap::new(), if first_target > 0 { first_target } else { count });
        let ends =
            |group: usize| &groups[group][groups[group].partition_point(|&it| it < first_target)..];
        let reached = groups_of[..sites].iter().filter(|own| !own.is_empty()).map(|own| {
            *known.entry(own).or_insert_with(|| {
                let others = own[1..].iter().flat_map(|&group| ends(group));
                let more =
                    BTreeSet::from_iter(others.filter(|&&site| !groups_of[site].contains(&own[0])));
                (ends(own[0]).len() + more.len() - usize::from(first_target == 0)) as u64
            })
        });
        // With 65,537 sites, these pass 32 bits.
        let (joined, all) = match first_target {
            0 => (reached.sum::<u64>() / 2, count as u64 * count.saturating_sub(1) as u64 / 2),
            _ => (reached.sum(), sites as u64 * (count - sites) as u64),
        };
        let [joined, pathless] =
            [joined, all - joined].map(|it| it.try_into().unwrap_or(usize::MAX));
        let cut_off = (0..count)
            .filter(|&site| main.is_none_or(|main| !groups_of[site].contains(&main)))
            .collect();
        Self { joined, pathless, cut_off, groups, has_targets: first_target > 0 }
    }

    pub(super) fn notice(&self, names: impl Fn() -> Vec<String>) -> Option<Notice> {
        let (names, mut seen) = ((self.pathless > 0).then(names)?, BTreeSet::new());
        let is_new = |&site: &usize| self.has_targets || seen.insert(&names[site]);
        let cut_off = Vec::from_iter(self.cut_off.iter().copied().filter(is_new));
        let words = match self.has_targets {
            true => "no path joins {} of a site and a target: barriers cut off ",
            false => "no path joins {} of sites: barriers cut off ",
        };
        let message = Message::new(words, [Item::Count(self.pathless, "pair")]);
        let message = named(&cut_off, &names, MOST_NAMED)
            .fold(message, |message, (words, item)| message.and(words, [item]));
        Some(Notice::new(CutOff, message))
    }
}

/// The clauses that name the first few of some sites, and count the rest.
pub(super) fn named(
    sites: &[usize],
    names: &[String],
    most: usize,
) -> impl Iterator<Item = (&'static str, Item)> {
    let (first, rest) = sites.split_at(sites.len().min(most));
    let clause = |(position, &site): (usize, &usize)| {
        (if position == 0 { "{}" } else { ", {}" }, Item::Site(site, names[site].clone()))
    };
    first
        .iter()
        .enumerate()
        .map(clause)
        .chain((!rest.is_empty()).then_some((" and {} more", Item::Number(rest.len()))))
}
