//! The job of meshing.
//!
//! ```text
//!   inside --> repair --> open --> resample --> refine --> heights --> numbers
//!                                     ^           ^
//!                                     \-- sizes --/
//! ```

mod carrying;
mod elevation;
mod ground;
mod inside;
mod meshed;
mod options;
mod parts;
mod plan;
mod redraw;
mod renumber;
mod segments;
mod sizing;

pub use meshed::Meshed;
pub use options::{MeshError, MeshOptions};
pub use plan::{Elevation, MeshPlan, SizeFunction, SizeSource};

use crate::NoticeKind::{ClosedGaps, Grown, LeftOut, NarrowGap, NotKept};
use crate::assemble::bounds;
use crate::memory::Cost;
use crate::message::{Item, Message, Setting};
use crate::{ErrorKind, Notice, PlaneGraph};
use cdt_refine::Error::{NoRoom, OutOfMemory, TooNarrow};
use cdt_refine::{Refined, Sizes, refine};
use ground::Ground;
use inside::Inside;
use proximity_model::Property;

/// The bound on angles of a mesh with a size, in degrees, unless another is given.
const GRADED_ANGLE: f64 = 28.0;

impl PlaneGraph {
    /// Meshes the inside: that of the polygons or the faces, or else what the edges enclose less
    /// the holes, or else the hull. `progress` is told the number of vertices from time to time.
    ///
    /// ```
    /// use proximity_io::{Document, GraphOptions, MeshOptions, PlaneGraph, ReadOptions};
    ///
    /// let text = b"POLYGON ((0 0, 9 0, 9 3, 0 3), (1 1, 2 1, 2 2, 1 2))";
    /// let yard = Document::from_bytes(text, "yard.wkt", &ReadOptions::default())?;
    /// let graph = PlaneGraph::new(yard, None, &GraphOptions::default())?;
    /// let mesh = graph.mesh(&MeshOptions::default().min_angle(Some(30.0)), |_| ())?;
    /// assert!(mesh.area() == 26.0 && mesh.least_angle() >= 30.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// A [`MeshError`].
    pub fn mesh(
        &self,
        options: &MeshOptions,
        progress: impl Fn(usize),
    ) -> Result<Meshed<'_>, MeshError> {
        self.mesh_by(&MeshPlan::default(), options, &progress)
    }

    /// Does the same, with sizes, heights and open boundaries.
    ///
    /// # Errors
    /// A [`MeshError`].
    #[doc(hidden)]
    pub fn mesh_by(
        &self,
        plan: &MeshPlan,
        options: &MeshOptions,
        progress: &dyn Fn(usize),
    ) -> Result<Meshed<'_>, MeshError> {
        let mut findings = self.check_plan(plan)?;
        let graph = self.with_every_source(true)?;
        let mut inside = if plan.fills_hull { Inside::hull(&graph)? } else { Inside::of(&graph)? };
        findings.extend(inside.notice.take());
        let mut ground = Ground { graph, inside, plane: self.input.options.plane, kept: None };
        let was_used = ground.used_points();
        findings.extend(left_out(&ground.graph, &was_used));
        if plan.repairs {
            ground = redraw::free_sides(ground)?;
        }
        if !plan.open.is_empty() {
            ground = redraw::mark_open(ground, &plan.open, &mut findings)?;
        }
        let mut sizes = sizing::field(&ground, plan, options.max_vertices)?;
        if let Some(first) = sizes.take_if(|_| plan.resamples) {
            self.refuse_long_lines(&ground, &first, options)?;
            let (redrawn, notice) = redraw::resample(ground, &first)?;
            findings.push(notice);
            // An island that has gone asks for nothing.
            let follows_outline = plan.sizes.iter().any(|it| matches!(it, SizeSource::Outline(_)));
            ground = redrawn;
            sizes = if follows_outline {
                sizing::field(&ground, plan, options.max_vertices)?
            } else {
                Some(first)
            };
        }
        let min_angle = options.min_angle.or(sizes.as_ref().map(|_| GRADED_ANGLE));
        let options = &MeshOptions { min_angle, ..*options };
        let refined = self.refine(&ground, sizes.as_ref(), options, progress)?;

        let has_attributes =
            |it: &&crate::Document| it.model().table(Property::VertexAttributes).is_some();
        findings.extend(self.input.others.iter().filter(has_attributes).map(|walls| {
            NotKept
                .notice("left out the vertex attributes of {}", [Item::File(walls.name().into())])
        }));
        let gaps = self.input.gaps().filter(|&[a, b]| self.distinct(a) != self.distinct(b));
        findings.extend(ClosedGaps.of_any("closed {} in rings", gaps.count(), "gap"));
        let mut meshed = Meshed::new(self, &ground, &refined, min_angle, findings)?;
        self.check_size(meshed.edge_count())?;
        if !plan.elevations.is_empty() {
            meshed.drape(&plan.elevations)?;
        }
        meshed.texts = crate::texts(&meshed.findings);
        let given = was_used.into_iter().filter(|&it| it).count();
        let is_for_angle = options.max_area.is_none() && sizes.is_none() && !plan.repairs;
        if is_for_angle
            && !self.input.sites.model().faces().is_empty()
            && 10 * meshed.vertex_count() > 11 * given
        {
            let words = "the mesh grew from {} to {}, since every side of a face is a wall";
            let message = Message::new(
                words,
                [Item::Number(given), Item::Count(meshed.vertex_count(), "vertex")],
            );
            let advice = message.and("; {} frees the inner ones", [Item::Setting(Setting::Repair)]);
            meshed.findings.push(Notice::new(Grown, advice));
        }
        if plan.renumbers {
            meshed.renumber();
        }
        Ok(meshed)
    }

    /// Refuses choices that do not go together, and files that are in another system or another place.
    fn check_plan(&self, plan: &MeshPlan) -> crate::Result<Vec<Notice>> {
        if plan.resamples && plan.sizes.is_empty() {
            let items = [Setting::Resample, Setting::Size].map(Item::Setting);
            return Err(ErrorKind::Choice.error("{} needs a size to redraw at, such as {}", items));
        }
        let mut notices = Vec::new();
        for (file, noun, must_meet) in plan.files() {
            let compared = self.compare_with(file, noun, !must_meet)?;
            let meets = |[min, max]: [[f64; 2]; 2], [low, high]: [[f64; 2]; 2]| {
                let shifted = elevation::turns(self, low).zip(elevation::turns(self, high));
                shifted
                    .into_iter()
                    .any(|(low, high)| (0..2).all(|at| low[at] <= max[at] && min[at] <= high[at]))
            };
            if must_meet
                && self.input.options.plane == crate::Plane::Xy
                && let Some((own, its)) =
                    bounds(self.input.points()).zip(bounds(file.model().points()))
                && !meets(own, its)
            {
                let words = "it misses the mesh: it reaches from {} to {}, and {} from {} to {}";
                let (its, name) =
                    (its.map(Item::Place), Item::File(self.input.sites.name().into()));
                let items = its.into_iter().chain([name]).chain(own.map(Item::Place));
                return Err(ErrorKind::CoordinateSystems.error(words, items).in_file(file.name()));
            }
            notices.extend(
                file.findings().iter().cloned().chain(compared).map(|it| it.in_file(file.name())),
            );
        }
        Ok(notices)
    }

    /// To resample takes memory for each size of a line's length, so a mesh that will be refused is refused first.
    fn refuse_long_lines(
        &self,
        ground: &Ground<'_>,
        sizes: &Sizes,
        options: &MeshOptions,
    ) -> Result<(), MeshError> {
        let limit = Cost::VERTEX.room(options.max_vertices);
        match sizes.least_vertices(&ground.graph.cdt, &ground.inside.regions, limit) {
            count if count > options.max_vertices => {
                Err(cdt_refine::Error::TooManyVertices { limit: options.max_vertices }.into())
            }
            count if count > limit => {
                Err(Cost::VERTEX.refusal(limit).in_file(self.input.sites.name()).into())
            }
            _ => Ok(()),
        }
    }

    fn refine<'a>(
        &self,
        ground: &'a Ground<'_>,
        sizes: Option<&Sizes>,
        options: &MeshOptions,
        progress: &dyn Fn(usize),
    ) -> Result<Refined<'a>, MeshError> {
        let mut bounds = cdt_refine::Options::default().progress(progress);
        bounds =
            bounds.max_vertices(options.max_vertices).min_angle(options.min_angle.unwrap_or(0.0));
        bounds = bounds.max_area(options.max_area.unwrap_or(f64::INFINITY));
        bounds = bounds.room(Cost::VERTEX.room(options.max_vertices));
        // A gap that looks like a mistake must not hold up for minutes a user who has set no limit.
        if options.max_vertices == cdt_refine::Options::MAX_VERTICES
            && self.findings().any(|it| it.kind() == NarrowGap)
        {
            bounds = bounds.most_in_channels(options.max_vertices / 10);
        }
        if let Some(sizes) = sizes {
            bounds = bounds.sizes(sizes);
        }
        if options.min_angle.or(options.max_area).is_some() {
            let areas = ground.inside.areas.iter();
            bounds = areas.fold(bounds, |it, &(region, area)| it.region_area(region, area));
        }
        refine(&ground.graph.cdt, &ground.inside.regions, &bounds).map_err(|error| {
            let position = |point| self.unprojected(point).into();
            MeshError::Bounds(match error {
                OutOfMemory { room } => {
                    return Cost::VERTEX.refusal(room).in_file(self.input.sites.name()).into();
                }
                TooNarrow { limit, place } => TooNarrow { limit, place: position(place) },
                NoRoom(place) => NoRoom(position(place)),
                other => other,
            })
        })
    }
}

/// Counts the vertices that are in no triangle. If those are most of the input's, the hull may have been meant.
fn left_out(graph: &PlaneGraph, is_used: &[bool]) -> Option<Notice> {
    let count = graph.vertex_count() - is_used.iter().filter(|&&it| it).count();
    let mut message = Message::new("left out {} in no triangle", [Item::Count(count, "vertex")]);
    let own = graph.input.files[0].points.clone();
    if 2 * own.clone().filter(|&point| !is_used[graph.distinct(point)]).count() > own.len() {
        let advice = ", since the walls leave most of the input outside; {} meshes it all";
        message = message.and(advice, [Item::Setting(Setting::InsideHull)]);
    }
    (count > 0).then(|| Notice::new(LeftOut, message))
}
