//! Whether the files are in one coordinate system, and whether that is one of degrees.

use super::{Plane, PlaneGraph, Role};
use crate::{Document, Error, Result};
use proximity_constraints::Point;
use proximity_formats::Numbering;
use proximity_formats::crs::{Likeness, System};

/// Coordinates that are all this far from 0 are those of a map grid.
const LIKE_METRES: f64 = 1e4;

impl PlaneGraph {
    /// Compares each later file with the sites, and with the first that names a system.
    pub(super) fn compare_systems(&mut self, role: Role) -> Result<()> {
        let (points, _) = self.input.geometry(&self.sites);
        let files = Vec::from_iter(
            self.files().map(|(document, file)| (document, &points[file.points.clone()])),
        );
        let named = files.iter().position(|file| file.0.model().crs().is_some());
        let mut notices = Vec::new();
        for (number, &file) in files.iter().enumerate().skip(1) {
            notices.push(compare([files[0], file], role, self.options.is_projected)?);
            let system = |document: &Document| System::of(document.model().crs()?);
            if let Some(first) = named.map(|it| files[it].0).filter(|_| named < Some(number))
                && let Some((ours, theirs)) = system(first).zip(system(file.0))
                && ours.compare(&theirs) == Likeness::Different
            {
                let cause = format_args!(
                    "it is in {theirs}, but {} is in {ours}; reproject one of them",
                    first.name()
                );
                return Err(Error::new(cause).in_file(file.0.name()));
            }
        }
        self.input.files[1..]
            .iter_mut()
            .zip(notices)
            .for_each(|(file, more)| file.notices.extend(more));
        Ok(())
    }

    /// Refuses what cannot be longitude and latitude.
    pub(super) fn check_degrees(&self) -> Result<()> {
        let (points, _) = self.input.geometry(&self.sites);
        for (document, file) in self.files() {
            let stray = points[file.points.clone()].iter().find(|point| !could_be_degrees(point));
            let fault =
                match (self.options.plane, stray, document.model().crs().and_then(System::of)) {
                    (plane @ (Plane::Xz | Plane::Yz), ..) => format!("the plane is {plane}"),
                    (_, Some(&point), _) => format!("{} is out of their range", Point::from(point)),
                    _ if document.in_degrees() != Some(false) => continue,
                    (.., Some(system)) => format!("the file is in {system}"),
                    _ => "the file says that its coordinates are not".into(),
                };
            let cause = format_args!(
                "only longitude and latitude in degrees can be projected, and {fault}"
            );
            return Err(Error::new(cause).in_file(document.name()));
        }
        Ok(())
    }
}

/// Refuses systems that differ, and returns notices about the walls where they may.
fn compare(
    files: [(&Document, &[[f64; 2]]); 2],
    role: Role,
    is_projected: bool,
) -> Result<Vec<String>> {
    let ([sites, walls], extents) = (files.map(|file| file.0), files.map(|file| file.1));
    let noun = if role == Role::Walls { "walls" } else { "barriers" };
    let fit_degrees = extents.map(|points| points.iter().all(could_be_degrees));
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
        let both = format!("the {noun} are in {theirs}, but {} is in {ours}", sites.name());
        match ours.compare(&theirs) {
            Likeness::Same => {}
            Likeness::Unsure if !are_apart => {
                notices.push(format!("{both}, which were taken as one system"))
            }
            _ => {
                let cause = format_args!("{both}; reproject one of them");
                return Err(Error::new(cause).in_file(walls.name()));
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
        let [degrees, other] = [file, 1 - file].map(|file| files[file].0.name());
        let cause = format_args!(
            "the barriers are in another coordinate system than the sites: {degrees} seems to be in degrees, but {other} is not; reproject one of them"
        );
        return Err(Error::new(cause).in_file(walls.name()));
    }
    let verdict = if units_differ { "seems to be" } else { "may be" };
    let verdict = format!("it {verdict} in another coordinate system");
    if are_apart {
        notices
            .push(format!("its extent and that of {} do not overlap, so {verdict}", sites.name()));
    } else if units_differ {
        notices.push(format!("{verdict} than {}", sites.name()));
    }
    Ok(notices)
}

fn could_be_degrees(&[x, y]: &[f64; 2]) -> bool {
    x.abs() <= 360.0 && y.abs() <= 90.001
}

/// The system of the result: the sites', or else the walls' unless the sites say otherwise.
pub(super) fn of_result(sites: &Document, walls: &[Document]) -> Option<String> {
    let fits = |walls: &&Document| match (sites.in_degrees(), walls.in_degrees()) {
        (Some(true), Some(false)) => !sites.model().points().iter().all(could_be_degrees),
        units => units != (Some(false), Some(true)),
    };
    sites
        .model()
        .crs()
        .or(walls.iter().filter(fits).find_map(|walls| walls.model().crs()))
        .map(str::to_owned)
}

fn bounds(points: &[[f64; 2]]) -> Option<[[f64; 2]; 2]> {
    points.iter().map(|&point| [point; 2]).reduce(|[min, max], [[x, y], _]| {
        [[min[0].min(x), min[1].min(y)], [max[0].max(x), max[1].max(y)]]
    })
}
