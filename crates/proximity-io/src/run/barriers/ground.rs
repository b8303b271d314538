//! Barriers that are prepared once, for any sites, and the way between their coordinates and the user's.

use crate::assemble::Linework;
use crate::memory::Cost;
use crate::{Document, Error, ErrorKind, GraphOptions, Notice, NoticeKind, Result};
use barrier_graphs::{Barriers, Path, Rules};
use cdt_core::Point;
use proximity_formats::message::{Item, Setting};
use proximity_globe::Projection;
use std::sync::{Arc, OnceLock};

/// The sphere's lengths are within this factor of those on WGS 84, either way.
const FLATTENING: f64 = 1.006;

/// The barriers of some files, under the rules of a [`GraphOptions`].
#[doc(hidden)]
#[derive(Debug)]
pub struct BarrierSet {
    pub(super) options: GraphOptions,
    pub(super) linework: Linework,
    /// The file that an error of the barriers is about.
    name: String,
    /// What to say if the ground is the globe.
    pub(super) on_globe: Option<Notice>,
    /// What snapping has moved.
    pub(super) snapped: Option<Notice>,
    /// The ground, if it depends on no site.
    shared: OnceLock<Arc<Ground>>,
}

impl BarrierSet {
    /// # Errors
    /// If a side is to be kept to, and there is no polygon.
    pub fn new(files: &[Document], options: &GraphOptions) -> Result<Self> {
        let mut linework = Linework::of(files, options)?;
        let name = files
            .iter()
            .max_by_key(|it| it.model().edges().len())
            .map_or("barriers", Document::name)
            .to_owned();
        if options.stay.is_some() && linework.polygons.iter().all(Vec::is_empty) {
            let mut error = ErrorKind::Choice.error(
                "{} needs polygons, to tell inside from outside, but it has none",
                [Item::Setting(Setting::Stay)],
            );
            for other in files.iter().filter(|it| it.name() != name) {
                error = error.and(", nor has {}", [Item::File(other.name().into())]);
            }
            return Err(error.in_file(&name));
        }
        let snapped =
            linework.snap(options).map_err(|it| it.in_file(&name))?.map(|it| it.in_file(&name));
        let doubtful = linework.doubtful_edge().filter(|_| options.is_projected);
        let on_globe = doubtful.map(|ends| {
    let words = "the edge from {} to {} goes the short way round the globe, and not as a flat map draws it; if that is not meant, add vertices along it";
    let file = files.iter().find(|it| ends.iter().all(|end| it.model().points().contains(end)));
    NoticeKind::Suspect.notice(words, ends.map(Item::Place)).in_file(file.map_or(&name, |it| it.name()))
});
        Ok(Self {
            options: options.clone(),
            linework,
            name,
            on_globe,
            snapped,
            shared: OnceLock::new(),
        })
    }

    /// Does now what does not depend on the sites.
    ///
    /// # Errors
    /// If the barriers are out of range, or pass a limit.
    pub fn prepare(&self) -> Result<()> {
        self.ground(&[]).map(drop)
    }

    /// The ground for a job on some positions.
    pub(super) fn ground(&self, positions: &[[f64; 2]]) -> Result<Arc<Ground>> {
        let GraphOptions { is_projected, stay, clearance, .. } = self.options;
        // A clearance is in metres, which no one plane has everywhere.
        if is_projected
            && stay.is_none()
            && clearance == 0.0
            && let Ok((projection, _)) =
                Projection::about(&[positions, &self.linework.corners].concat())
        {
            return self.build(Space::Projected(projection));
        }
        // Not under the lock: a thread that waits for its helpers takes other work, which may ask too.
        if self.shared.get().is_none() {
            _ = self.shared.set(self.build(if is_projected {
                Space::Globe
            } else {
                Space::Flat
            })?);
        }
        Ok(self.shared.wait().clone())
    }

    fn build(&self, space: Space) -> Result<Arc<Ground>> {
        let (mut linework, mut rules) =
            (self.linework.clone(), Rules::default().clearance(self.options.clearance));
        Cost::SITE.ask(linework.corners.len()).map_err(|it| it.in_file(&self.name))?;
        if self.options.is_projected {
            crate::assemble::check_range(&linework.corners).map_err(|it| it.in_file(&self.name))?;
            if matches!(space, Space::Globe) {
                linework.lay_parallels();
            }
            linework.join().map_err(|it| self.explain(it))?;
        }
        rules = self.options.stay.map_or(rules, |stay| rules.stay(stay));
        rules = if matches!(space, Space::Globe) { rules.on_globe() } else { rules };
        let mut polygons = linework.outlines();
        if let Space::Projected(_) = space {
            // In a plane, a side that only a map's cut has made is taken out.
            let rings = std::mem::take(&mut polygons).into_iter().flatten();
            let mut sides = Vec::from_iter(
                rings.flat_map(|ring| Vec::from_iter(proximity_model::Faces::sides(&ring))),
            );
            proximity_globe::flat_map::remove_cut(&linework.corners, &mut sides);
            linework.lines.extend(sides);
        }
        let corners = Vec::from_iter(linework.corners.iter().map(|&it| space.point(it)));
        let barriers = Barriers::new(&corners, &linework.lines, &polygons, rules)
            .map_err(|it| self.explain(it))?;
        Ok(Arc::new(Ground { barriers, space, corners: linework.corners }))
    }

    fn explain(&self, error: cdt_core::Error) -> Error {
        match error {
            cdt_core::Error::DistanceOutOfRange(distance) => {
                let range = if self.options.is_projected {
                    ": it must be from 0.001 to 6371000 m"
                } else {
                    ""
                };
                let items = [
                    Item::Setting(Setting::Clearance),
                    Item::text(format!("{distance:e}")),
                    Item::text(range),
                ];
                return ErrorKind::Choice.error("{} is out of range at {}{}", items);
            }
            cdt_core::Error::CoordinateOutOfRange { point, .. } => {
                ErrorKind::Invalid.error("{} is out of range", [Item::Place(point.into())])
            }
            other => ErrorKind::Limit.error("{}", [Item::text(other)]),
        }
        .in_file(&self.name)
    }
}

/// Where paths are found.
#[derive(Clone, Debug)]
pub(crate) enum Space {
    Flat,
    Projected(Projection),
    Globe,
}

impl Space {
    /// For a position that is in range.
    pub(crate) fn point(&self, position: [f64; 2]) -> Point {
        match self {
            Self::Projected(projection) => projection.point(position).unwrap_or_default(),
            _ => position.into(),
        }
    }

    pub(super) fn position(&self, point: Point) -> [f64; 2] {
        if let Self::Projected(projection) = self {
            projection.position(point)
        } else {
            point.into()
        }
    }

    /// No path is more times longer or shorter than it is reported to be, if the two differ.
    pub(super) fn scale(&self) -> Option<f64> {
        match self {
            Self::Flat => None,
            // Between the points, the scale can pass theirs only by the ellipsoid's flattening.
            Self::Projected(projection) => Some(1.01 * projection.scales()[1]),
            Self::Globe => Some(FLATTENING),
        }
    }

    /// The length of the straight way between two positions, as it is reported.
    pub(crate) fn distance(&self, [a, b]: [[f64; 2]; 2]) -> f64 {
        match self {
            // A square root is rounded the same way on every platform, which `hypot` is not.
            Self::Flat => Point::from(a).squared_distance(b.into()).sqrt(),
            _ => super::metres::between(a, b),
        }
    }

    /// The length of a path, as it is reported, from its positions.
    pub(super) fn length(&self, path: &Path, positions: impl FnOnce() -> Vec<[f64; 2]>) -> f64 {
        if let Self::Flat = self {
            return path.length().get();
        }
        let mut positions = positions();
        if path.points().last() < path.points().first() {
            positions.reverse();
        }
        positions.windows(2).map(|leg| self.distance([leg[0], leg[1]])).sum()
    }
}

#[derive(Debug)]
pub(crate) struct Ground {
    pub(super) barriers: Barriers,
    pub(super) space: Space,
    /// As the user wrote them.
    corners: Vec<[f64; 2]>,
}

impl Ground {
    /// Where a path starts, turns and ends, in the user's coordinates.
    pub(super) fn positions(&self, [from, to]: [[f64; 2]; 2], path: &Path) -> Vec<[f64; 2]> {
        let turn = |(number, &point): (usize, &Point)| match self.space {
            Space::Projected(_) if number < self.corners.len() => self.corners[number],
            _ => self.space.position(point),
        };
        [from]
            .into_iter()
            .chain(path.turns().zip(&path.points()[1..]).map(turn))
            .chain([to])
            .collect()
    }
}
