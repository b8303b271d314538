//! Whether the files are in one coordinate system, and whether that is one of degrees.

use super::PlaneGraph;
use super::input::{Input, Role};
use super::options::Plane;
use crate::NoticeKind::CoordinateSystems;
use crate::{Document, Error, ErrorKind, Notice, Result};
use proximity_formats::Numbering;
use proximity_formats::crs::{Agreement, System};
use proximity_formats::message::Item;
use proximity_globe::could_be_degrees;

/// Coordinates that are all this far from 0 are those of a map grid.
const LIKE_METRES: f64 = 1e4;

const NOT_DEGREES: &str = "only longitude and latitude in degrees can be projected, and ";

impl Input {
    /// Compares each later file with the sites, and with the first that names a system.
    pub(crate) fn compare_systems(&mut self, role: Role) -> Result<()> {
        let points = self.points();
        let files = Vec::from_iter(
            self.files().map(|(document, file)| (document, &points[file.points.clone()])),
        );
        let named = files.iter().position(|file| file.0.model().crs().is_some());
        let (mut notices, noun) =
            (Vec::new(), if role == Role::Walls { "walls" } else { "barriers" });
        for (number, &file) in files.iter().enumerate().skip(1) {
            notices.push(compare([files[0], file], role, self.options.is_projected, noun)?);
            let system = |document: &Document| System::of(document.model().crs()?);
            if let Some(first) = named.map(|it| files[it].0).filter(|_| named < Some(number))
                && let Some((ours, theirs)) = system(first).zip(system(file.0))
                && ours.compare(&theirs) == Agreement::Different
            {
                let items = [Item::text(theirs), Item::File(first.name().into()), Item::text(ours)];
                return Err(refusal(
                    file.0,
                    "it is in {}, but {} is in {}; reproject one of them",
                    items,
                ));
            }
        }
        self.files[1..].iter_mut().zip(notices).for_each(|(file, more)| file.notices.extend(more));
        Ok(())
    }

    /// Compares a further file with each of these, and returns the notices of the first.
    fn compare_each(
        &self,
        other: (&Document, &[[f64; 2]]),
        role: Role,
        noun: &str,
    ) -> Result<Vec<Notice>> {
        let mut of_first = None;
        for (document, file) in self.files() {
            let files = [(document, &self.points()[file.points.clone()]), other];
            of_first.get_or_insert(compare(files, role, self.options.is_projected, noun)?);
        }
        Ok(of_first.unwrap_or_default())
    }

    /// Refuses what cannot be longitude and latitude.
    pub(crate) fn check_degrees(&self) -> Result<()> {
        let points = self.points();
        for (document, file) in self.files() {
            let stray = points[file.points.clone()].iter().find(|&&point| !could_be_degrees(point));
            let fault =
                match (self.options.plane, stray, document.model().crs().and_then(System::of)) {
                    (plane @ (Plane::Xz | Plane::Yz), ..) => {
                        ("the plane is {}", vec![Item::text(plane)])
                    }
                    (_, Some(&point), _) => ("{} is out of their range", vec![Item::Place(point)]),
                    (.., Some(system)) if system.is_of_another_body() => {
                        ("only on the Earth, but the file is in {}", vec![Item::text(system)])
                    }
                    _ if document.in_degrees() != Some(false) => continue,
                    (.., Some(system)) if system.other_angles().is_some() => (
                        "the file is in {}: {}",
                        vec![
                            Item::text(&system),
                            Item::text(system.other_angles().unwrap_or_default()),
                        ],
                    ),
                    (.., Some(system)) => ("the file is in {}", vec![Item::text(system)]),
                    _ => ("the file says that its coordinates are not", vec![]),
                };

            return Err(refusal(document, NOT_DEGREES, []).and(fault.0, fault.1));
        }
        Ok(())
    }
}

/// Refuses positions that cannot be longitude and latitude.
pub(crate) fn check_range(positions: &[[f64; 2]]) -> Result<()> {
    let Some(&stray) = positions.iter().find(|&&it| !could_be_degrees(it)) else { return Ok(()) };
    Err(ErrorKind::CoordinateSystems
        .error(NOT_DEGREES, [])
        .and("{} is out of their range", [Item::Place(stray)]))
}

impl PlaneGraph {
    /// Refuses a file of sizes or heights in another system. Returns notices where it may be. If it `has_vertices`,
    /// those must be degrees under a projection, which a raster's outer corners need not be.
    pub(crate) fn compare_with(
        &self,
        other: &Document,
        noun: &str,
        has_vertices: bool,
    ) -> Result<Vec<Notice>> {
        let points = other.model().points();
        let notices = self.input.compare_each((other, points), Role::Walls, noun)?;
        if self.input.options.is_projected && has_vertices {
            check_range(points).map_err(|it| it.in_file(other.name()))?;
        }
        Ok(notices)
    }
}

/// Refuses targets in another system than the sites or the barriers. They may well lie apart from either.
pub(crate) fn compare_targets(graph: &PlaneGraph, targets: &PlaneGraph) -> Result<()> {
    let own = (&targets.input.sites, targets.input.points());
    graph.input.compare_each(own, Role::Barriers, "targets").map(drop)
}

/// Refuses walls in another system than a terrain. Returns notices where they may be.
pub(crate) fn compare_walls(terrain: &Document, walls: &Document) -> Result<Vec<Notice>> {
    compare([terrain, walls].map(|it| (it, it.model().points())), Role::Walls, false, "walls")
}

/// Refuses systems that differ, and returns notices about the walls where they may.
fn compare(
    files: [(&Document, &[[f64; 2]]); 2],
    role: Role,
    is_projected: bool,
    noun: &str,
) -> Result<Vec<Notice>> {
    let ([sites, walls], extents) = (files.map(|file| file.0), files.map(|file| file.1));
    let sites_name = || Item::File(sites.name().into());

    let fit_degrees = extents.map(|points| points.iter().all(|&it| could_be_degrees(it)));
    // On the globe, longitudes that look far apart may not be.
    let first_axis = usize::from(is_projected && fit_degrees == [true; 2]);
    let are_apart = matches!(extents.map(bounds), [Some(a), Some(b)]
        if (first_axis..2).any(|axis| a[1][axis] < b[0][axis] || b[1][axis] < a[0][axis]));
    // A file that only implies degrees, by its format or its column names, may hold metres.
    let in_degrees = [(sites, fit_degrees[0]), (walls, fit_degrees[1])]
        .map(|(document, fits)| document.in_degrees().filter(|&degrees| fits || !degrees));
    let units_differ = matches!(in_degrees, [Some(a), Some(b)] if a != b);
    let is_evident = are_apart || fit_degrees[0] != fit_degrees[1];
    let system = |document: &Document, in_degrees| {
        // GeoJSON with no `crs` is in WGS 84 by its standard.
        let by_standard = document.numbering() == Numbering::Appearance && in_degrees == Some(true);
        let presumed =
            || (by_standard && units_differ && is_evident).then(|| System::named("WGS 84"));
        document.model().crs().map_or_else(presumed, System::of)
    };
    let mut notices = Vec::new();
    if let Some((ours, theirs)) = system(sites, in_degrees[0]).zip(system(walls, in_degrees[1])) {
        let both = [Item::text(noun), Item::text(&theirs), sites_name(), Item::text(&ours)];
        let is_unknown = !ours.is_defined() || !theirs.is_defined();
        match ours.compare(&theirs) {
            Agreement::Same => {}
            Agreement::Unsure if is_unknown && (fit_degrees[0] == fit_degrees[1] || !are_apart) => {
                let words = "the {} are in {}, but {} is in {}, which cannot be compared, and were taken as one system";
                notices.push(CoordinateSystems.notice(words, both));
            }
            Agreement::Unsure if !are_apart => {
                let words = "the {} are in {}, but {} is in {}, which were taken as one system";
                notices.push(CoordinateSystems.notice(words, both));
            }
            _ => {
                return Err(refusal(
                    walls,
                    "the {} are in {}, but {} is in {}; reproject one of them",
                    both,
                ));
            }
        }
    }
    // Walls in the wrong place show in the result. Barriers there would leave no trace.
    let is_grid =
        |file: usize| extents[file].iter().all(|&[x, y]| x.abs().max(y.abs()) >= LIKE_METRES);
    let is_at_odds = |file: usize| match [in_degrees[file], in_degrees[1 - file]] {
        [Some(true), Some(false)] if is_evident => true,
        [Some(true), _] | [None, Some(false)] => {
            fit_degrees[file] && are_apart && is_grid(1 - file)
        }
        _ => false,
    };
    if let Some(file) = (0..2).find(|&file| role == Role::Barriers && is_at_odds(file)) {
        let words = "the {} are in another coordinate system than the sites: {} seems to be in degrees, but {} is not; reproject one of them";
        return Err(refusal(
            walls,
            words,
            [Item::text(noun)]
                .into_iter()
                .chain([file, 1 - file].map(|it| Item::File(files[it].0.name().into()))),
        ));
    }
    let verdict = Item::text(if units_differ { "seems to be" } else { "may be" });
    if are_apart {
        let words =
            "its extent and that of {} do not overlap, so it {} in another coordinate system";
        notices.push(CoordinateSystems.notice(words, [sites_name(), verdict]));
    } else if units_differ {
        notices.push(
            CoordinateSystems
                .notice("it {} in another coordinate system than {}", [verdict, sites_name()]),
        );
    }
    Ok(notices)
}

fn refusal(file: &Document, words: &'static str, items: impl IntoIterator<Item = Item>) -> Error {
    ErrorKind::CoordinateSystems.error(words, items).in_file(file.name())
}

/// The system of the result: the sites', or else the walls' unless the sites say otherwise.
pub(crate) fn of_result(sites: &Document, walls: &[Document]) -> Option<String> {
    let fits = |walls: &&Document| match (sites.in_degrees(), walls.in_degrees()) {
        (Some(true), Some(false)) => !sites.model().points().iter().all(|&it| could_be_degrees(it)),
        units => units != (Some(false), Some(true)),
    };
    sites
        .model()
        .crs()
        .or(walls.iter().filter(fits).find_map(|walls| walls.model().crs()))
        .map(str::to_owned)
}

pub(crate) fn bounds(points: &[[f64; 2]]) -> Option<[[f64; 2]; 2]> {
    points.iter().map(|&point| [point; 2]).reduce(|[min, max], [[x, y], _]| {
        [[min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y)]]
    })
}
