//! Sites and targets on the allowed side of some barriers, and the paths between them.

use super::ground::{BarrierSet, Ground, Space};
use super::links::Pair;
use super::reach::{Reach, named};
use crate::NoticeKind::{Moved, Shore, Sides};
use crate::assemble::{Linework, Side};
use crate::{ErrorKind, Notice, Result};
use barrier_graphs::{Path, Routes, Selection, Stay, TooManyLinks};
use cdt_core::Point;
use proximity_formats::message::{Item, Message, Setting};
use std::ops::Range;
use std::sync::Arc;

/// A site that is within this share of the largest coordinate of a shore is on it.
const ROUNDING: f64 = 1.0 / (1_u64 << 40) as f64;
const METRES_A_DEGREE: f64 = 111_320.0;

/// The positions of one file.
#[doc(hidden)]
#[expect(missing_debug_implementations)]
pub struct Listed<'a> {
    pub file: &'a str,
    pub positions: &'a [[f64; 2]],
    /// What the user calls each.
    pub names: &'a dyn Fn() -> Vec<String>,
}

/// Sites, and then any targets, at the places that are used.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Places {
    pub(super) ground: Arc<Ground>,
    pub(super) points: Vec<Point>,
    positions: Vec<[f64; 2]>,
    site_count: usize,
    /// Empty, unless polygons only block.
    sides: Vec<Side>,
    notices: Vec<Notice>,
}

impl BarrierSet {
    /// Moves each site and target that is on the wrong side to the nearest allowed point.
    ///
    /// # Errors
    /// If any is out of range, or too far on the wrong side.
    pub fn place(&self, sites: &Listed<'_>, targets: Option<&Listed<'_>>) -> Result<Places> {
        let lists =
            Vec::from_iter([(sites, "site")].into_iter().chain(targets.map(|it| (it, "target"))));
        for (list, _) in lists.iter().filter(|_| self.options.is_projected) {
            crate::assemble::check_range(list.positions).map_err(|it| it.in_file(list.file))?;
        }
        let given = Vec::from_iter(lists.iter().flat_map(|it| it.0.positions).copied());
        let (ground, site_count) = (self.ground(&given)?, sites.positions.len());
        let mut places = Places {
            ground,
            points: Vec::new(),
            positions: Vec::new(),
            site_count,
            sides: Vec::new(),
            notices: Vec::from_iter(self.snapped.clone()),
        };
        if matches!(places.space(), Space::Globe) {
            places.notices.extend(self.on_globe.clone());
        }
        let unit = if self.options.is_projected { METRES_A_DEGREE } else { 1.0 };
        let most = self.options.max_move.max(unit * tolerance(&self.linework, &given));
        for (list, noun) in lists {
            self.append(&mut places, list, noun, most).map_err(|it| it.in_file(list.file))?;
        }
        if self.options.stay.is_none() {
            let (sides, notice) = sides(&self.linework, &given, places.space());
            places.sides = sides;
            places.notices.extend(notice.map(|it| it.in_file(sites.file)));
        }
        Ok(places)
    }

    fn append(
        &self,
        places: &mut Places,
        list: &Listed<'_>,
        noun: &'static str,
        most: f64,
    ) -> Result<()> {
        let Ground { barriers, space, .. } = &*places.ground;
        let given =
            Vec::from_iter(list.positions.iter().map(|it| space.point(Point::flushed(*it).into())));
        let found = barriers
            .place(&given)
            .map_err(|it| ErrorKind::Invalid.error("{}", [Item::text(it)]))?;
        let mut moves = Vec::new();
        for (site, point) in found.into_iter().enumerate() {
            let point = point.ok_or_else(|| {
                ErrorKind::NoInside
                    .error("the barriers leave no ground at all for its {}s", [Item::text(noun)])
            })?;
            let position =
                if point == given[site] { list.positions[site] } else { space.position(point) };
            moves.extend(
                (point != given[site])
                    .then(|| (site, space.distance([list.positions[site], position]))),
            );
            places.points.push(point);
            places.positions.push(position);
        }
        let Some(&(farthest, distance)) = moves.iter().rev().max_by(|a, b| a.1.total_cmp(&b.1))
        else {
            return Ok(());
        };
        let (names, unit) = ((list.names)(), if self.options.is_projected { " m" } else { "" });
        let (farthest, amount) =
            (Item::Site(farthest, names[farthest].clone()), rounded_up(distance));
        let refused = Vec::from_iter(moves.iter().filter(|it| it.1 > most).map(|it| it.0));
        if refused.is_empty() {
            let words = "moved {} to the nearest allowed point; the farthest move is {}, of {} {}";
            let items = [
                Item::Count(moves.len(), noun),
                Item::text(format!("{amount}{unit}")),
                Item::text(noun),
                farthest,
            ];
            places.notices.push(Moved.notice(words, items).in_file(list.file));
            return Ok(());
        }
        let fault = match (self.options.stay, self.options.clearance > 0.0) {
            (Some(Stay::Outside), false) => "inside the polygons",
            (Some(Stay::Outside), true) => "inside the polygons or their clearance",
            (Some(Stay::Inside), false) => "outside the polygons",
            (Some(Stay::Inside), true) => "outside the polygons or inside the clearance",
            (None, _) => "inside the clearance",
        };
        let verb = if refused.len() == 1 { "is" } else { "are" };
        let error = ErrorKind::WrongSide.error(
            "{} {} {}: ",
            [Item::Count(refused.len(), noun), Item::text(verb), Item::text(fault)],
        );
        let items = [farthest, Item::text(format!("{amount}{unit}"))];
        let error =
            named(&refused, &names, 5).fold(error, |error, (words, item)| error.and(words, [item]));
        let error = error.and("; the farthest, {}, is {} from allowed ground", items);
        Err(error
            .and(", so {} of {} would do", [Item::Setting(Setting::MaxMove), Item::Text(amount)]))
    }
}

/// To four digits, and no less.
fn rounded_up(number: f64) -> String {
    let nearest = |it: f64| format!("{it:.3e}").parse::<f64>().unwrap_or(it);
    let mut tries = (0..).map(|step| nearest(number * (1.0 + 0.00005 * f64::from(step))));
    let rounded = tries.find(|&it| it >= number).unwrap_or(number);
    if (1e-6..1e15).contains(&rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

fn tolerance(linework: &Linework, positions: &[[f64; 2]]) -> f64 {
    // One stray site must not put every other on a shore.
    let all = if linework.corners.is_empty() { positions } else { &linework.corners };
    ROUNDING * all.as_flattened().iter().fold(0.0, |most: f64, c| most.max(c.abs()))
}

/// Where some sites are among polygons that only block, and a notice if they may be meant to be solid.
pub(super) fn sides(
    linework: &Linework,
    sites: &[[f64; 2]],
    space: &Space,
) -> (Vec<Side>, Option<Notice>) {
    if linework.polygons.is_empty() {
        return (Vec::new(), None);
    }
    let mut sides = linework.sides_of(sites, tolerance(linework, sites));
    if let Space::Projected(_) = space {
        // A long side bows in the plane, where the paths are, and may pass a site.
        let project = |&position: &[f64; 2]| space.point(position).into();
        let in_plane =
            linework.in_plane(project).sides_of(&Vec::from_iter(sites.iter().map(project)), 0.0);
        let pairs = sides.iter_mut().zip(in_plane);
        pairs
            .filter(|(own, other)| ![**own, *other].contains(&Side::Shore))
            .for_each(|(own, other)| *own = other);
    }
    let count = |side: Side| sides.iter().filter(|&&it| it == side).count();
    let (inside, shore, outside) = (count(Side::Inside), count(Side::Shore), count(Side::Outside));
    let items = [
        Item::Count(sites.len(), "site"),
        Item::Number(inside),
        Item::Number(outside),
        Item::Number(shore),
    ];
    let message = Message::new(
        "of {}, the barriers' polygons have {} inside, {} outside and {} on a side, so paths may run on both sides",
        items,
    );
    let notice = Notice::new(
        if shore > 0 { Shore } else { Sides },
        message.and("; {} keeps them to one", [Item::Setting(Setting::Stay)]),
    );
    (sides, (shore > 0 || inside > 0 && outside > 0).then_some(notice))
}

impl Places {
    /// In the user's coordinates.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    /// What was moved, and what may be on the wrong side.
    pub fn findings(&self) -> &[Notice] {
        &self.notices
    }

    pub(crate) fn space(&self) -> &Space {
        &self.ground.space
    }

    /// Which are cut off from the rest. If there are targets, only the pairs of a site and a target count.
    pub(super) fn reach(&self, has_targets: bool) -> Reach {
        let groups = self.ground.barriers.groups(&self.points).expect("they were placed");
        Reach::new(
            groups,
            [self.points.len(), if has_targets { self.site_count } else { 0 }],
            &self.sides,
            self.sides.is_empty(),
        )
    }

    /// Where a path between two of them starts, turns and ends.
    pub(super) fn corners(&self, ends: [usize; 2], path: &Path) -> Vec<[f64; 2]> {
        self.ground.positions(ends.map(|end| self.positions[end]), path)
    }

    fn length(&self, ends: [usize; 2], path: &Path) -> f64 {
        self.ground.space.length(path, || self.corners(ends, path))
    }

    fn routes(&self, sites: Range<usize>) -> Routes {
        self.ground
            .barriers
            .routes(&self.points[sites], &self.points[self.site_count..])
            .expect("they were placed")
    }

    /// Some rows of the matrix from the sites to the targets.
    pub fn rows(&self, sites: Range<usize>) -> Vec<f64> {
        let first = sites.start;
        self.routes(sites)
            .matrix(|it| self.length([first + it.site, self.site_count + it.target], &it.path))
    }

    /// The pairs of some sites and the targets that are `within` and among each site's `nearest`, from the nearest on.
    pub(super) fn select(
        &self,
        sites: Range<usize>,
        within: f64,
        nearest: usize,
        limit: usize,
    ) -> std::result::Result<Vec<Pair>, TooManyLinks> {
        let ends = |[site, target]: [usize; 2]| [sites.start + site, self.site_count + target];
        let (selection, measure) = (
            Selection::default().within(within).nearest(nearest).limit(limit),
            |own, path: &Path| self.length(ends(own), path),
        );
        let selection = self
            .ground
            .space
            .scale()
            .map_or(selection, |scale| selection.measured_between(&measure, scale));
        let routes = self.routes(sites.clone()).select(&selection)?;
        Ok(routes
            .into_iter()
            .map(|it| Pair { ends: ends([it.site, it.target]), path: it.path })
            .collect())
    }

    /// For each site, `count` of the nearest targets that are `within`, each with its length; or none.
    pub fn nearest(&self, count: usize, within: f64) -> Vec<Option<(usize, f64)>> {
        let pairs =
            self.select(0..self.site_count, within, count, usize::MAX).expect("there is no limit");
        let lengths = cdt_core::parallel::collect(pairs.len(), |it| {
            self.length(pairs[it].ends, &pairs[it].path)
        });
        let (mut cells, mut rank) = (vec![None; self.site_count * count], 0);
        for (at, (&Pair { ends: [site, target], .. }, length)) in
            pairs.iter().zip(lengths).enumerate()
        {
            rank = if at > 0 && pairs[at - 1].ends[0] == site { rank + 1 } else { 0 };
            cells[site * count + rank] = Some((target - self.site_count, length));
        }
        cells
    }

    /// The length and the corners of the path from each site to the target of its own number, if it has one.
    pub fn paths(&self) -> Vec<Option<(f64, Vec<[f64; 2]>)>> {
        let (sites, targets) = self.points.split_at(self.site_count);
        let pairs = Vec::from_iter(sites.iter().zip(targets).map(|(&from, &to)| [from, to]));
        let paths = self.ground.barriers.paths(&pairs).expect("they were placed");
        cdt_core::parallel::collect(paths.len(), |site| {
            let (ends, path) = ([site, self.site_count + site], paths[site].as_ref()?);
            Some((self.length(ends, path), self.corners(ends, path)))
        })
    }

    /// Which sites and targets are cut off from the rest, by their `names`.
    pub fn cut_off(&self, names: &dyn Fn() -> Vec<String>) -> Option<Notice> {
        self.reach(self.site_count < self.points.len()).notice(names)
    }
}
