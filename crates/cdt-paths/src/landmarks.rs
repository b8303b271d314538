//! Lower bounds that know about the walls (Goldberg and Harrelson, 2005).
//!
//! No path between two points is shorter than the difference of their distances from a third. Where paths
//! wind, that is far more than the straight distance. To measure from each landmark costs a search of the
//! whole map, so it waits until single searches have cost as much. It changes no result.

use crate::Scope;
use crate::chart::Chart;
use crate::cut_mesh::CutMesh;
use crate::edge::Edge;
use crate::plane::greater;
use crate::position::Position;
use crate::search::{Engine, Goals, Spare};
use crate::surface::{Place, Surface};
use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, OnceLock};

/// How many landmarks a part has. More would shorten searches by less than they cost to measure.
const COUNT: usize = 8;
/// A search of fewer steps has little to gain, and does not count towards them.
const SHORT: usize = 1024;
/// Nor does one whose path is not this much longer than the straight way.
pub(crate) const WINDING: f64 = 1.1;

/// A distance from each landmark, over the walls' extent. It is NaN where there is no path.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Row([f32; COUNT]);

/// No more parts than this get landmarks, since each has a row for every wedge of the map.
const MOST_PARTS: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Landmarks {
    /// Each a part, and its rows by wedge.
    measured: [OnceLock<(u32, Vec<Row>)>; MOST_PARTS],
    /// The steps of the searches in each other part.
    steps: Mutex<BTreeMap<u32, usize>>,
}

impl Landmarks {
    fn rows(&self, part: u32) -> Option<&[Row]> {
        self.measured.iter().map_while(OnceLock::get).find(|it| it.0 == part).map(|it| &it.1[..])
    }

    /// Counts the steps of a search, and tries for landmarks in its part each time that their sum has grown fourfold.
    pub(crate) fn count<C: Chart>(
        &self,
        steps: usize,
        from: &Place<C::Position>,
        mesh: &CutMesh<C>,
        spare: &Spare<C::Position>,
    ) {
        let part = mesh.part(from.edges[0]);
        if steps < SHORT
            || self.rows(part).is_some()
            || self.measured[MOST_PARTS - 1].get().is_some()
        {
            return;
        }
        let Ok(sum) = self
            .steps
            .lock()
            .map(|mut all| *all.entry(part).and_modify(|sum| *sum += steps).or_insert(steps))
        else {
            return;
        };
        let level = |sum: usize| (sum / mesh.face_count()).checked_ilog(4);
        if level(sum - steps) < level(sum)
            && let Some(rows) = measure(mesh, part, spare, sum)
        {
            _ = self
                .measured
                .iter()
                .try_fold((part, rows), |measured, slot| slot.set(measured).err());
        }
    }

    /// Corners of another part have no distances, and so get no bound.
    pub(crate) fn towards<C: Chart>(
        &self,
        goal: &Place<C::Position>,
        mesh: &CutMesh<C>,
    ) -> Option<Guide<'_>> {
        self.measured[0].get()?;
        let rows = self.rows(mesh.part(goal.edges[0]))?;
        let (mut low, mut high) = ([f32::NAN; COUNT], [f32::NAN; COUNT]);
        // A goal on a wall may be reached through any of its triangles.
        for &edge in &goal.edges {
            let (mut least, mut most) = ([f32::NAN; COUNT], [f32::NAN; COUNT]);
            for (wedge, length) in wedges_near(goal.point, edge, mesh) {
                let gap = (length / mesh.extent) as f32 * (1.0 + DOUBT);
                for (way, own) in rows[wedge].0.into_iter().enumerate() {
                    (least[way], most[way]) = (least[way].max(own - gap), most[way].min(own + gap));
                }
            }
            for way in 0..COUNT {
                (low[way], high[way]) = match least[way].is_nan() {
                    true => (0.0, f32::INFINITY),
                    false => (low[way].min(least[way] * (1.0 - DOUBT)), high[way].max(most[way])),
                };
            }
        }
        Some(Guide { rows, low, high, extent: mesh.extent })
    }
}

/// Some wedges near a point in a triangle, each with the length of some path to it.
fn wedges_near<C: Chart>(
    point: C::Position,
    edge: Edge,
    mesh: &CutMesh<C>,
) -> SmallVec<[(usize, f64); 32]> {
    let sides = Edge::sides(edge.face()).into_iter();
    let mut near = SmallVec::from_iter(
        sides.map(|side| (mesh.wedge(side), Position::distance(point, mesh.start(side)))),
    );
    for at in 0..3 {
        let (wedge, length) = near[at];
        let next = mesh.spokes(wedge).take(9).map(|spoke| mesh.wedge(spoke.next()));
        near.extend(
            next.map(|next| {
                (next, length + Position::distance(mesh.point(wedge), mesh.point(next)))
            }),
        );
    }
    near
}

/// The share of a distance that covers its rounding to `f32`, and that of a few sums.
const DOUBT: f32 = 16.0 * f32::EPSILON;

/// The bounds of one goal's distances from the landmarks.
#[derive(Debug)]
pub(crate) struct Guide<'a> {
    rows: &'a [Row],
    low: [f32; COUNT],
    high: [f32; COUNT],
    extent: f64,
}

impl Guide<'_> {
    /// A length that no path from a corner to the goal is shorter than.
    #[inline(always)]
    pub(crate) fn least_from(&self, corner: usize) -> f64 {
        let (row, mut bounds) = (&self.rows[corner].0, [0.0_f32; COUNT]);
        for (way, bound) in bounds.iter_mut().enumerate() {
            *bound = greater(
                greater(0.0, self.low[way] - row[way]),
                row[way] * (1.0 - DOUBT) - self.high[way],
            );
        }
        // By halves, so that the lanes work at once.
        let [a, b, c, d]: [f32; 4] = std::array::from_fn(|at| greater(bounds[at], bounds[at + 4]));
        f64::from(greater(greater(a, c), greater(b, d)) - DOUBT) * self.extent
    }
}

/// The rows of one part, unless a search takes more steps than the budget.
fn measure<C: Chart>(
    mesh: &CutMesh<C>,
    part: u32,
    spare: &Spare<C::Position>,
    budget: usize,
) -> Option<Vec<Row>> {
    let is_in_part = |&wedge: &usize| {
        mesh.spokes(wedge)
            .next()
            .is_some_and(|it| mesh.part(it) == part && mesh.corner(it).is_some())
    };
    let wedges = Vec::from_iter((0..mesh.corner_slots()).filter(is_in_part));
    let (goals, mut rows) = (Everywhere(mesh), vec![Row([f32::NAN; COUNT]); mesh.corner_slots()]);
    // Each is the corner that is farthest from those before it.
    let mut landmark = *wedges.first()?;
    for at in 0..COUNT {
        let from = Place::at_wedge(mesh.point(landmark), mesh.spokes(landmark));
        let mut engine = Engine::new(mesh, &goals, spare);
        engine
            .run(&from, (Scope::All, usize::MAX, f64::INFINITY), mesh.extent, |steps| {
                steps < budget
            })
            .then_some(())?;
        engine
            .corners()
            .for_each(|(wedge, length)| rows[wedge].0[at] = (length / mesh.extent) as f32);
        let gap = |&wedge: &usize| {
            rows[wedge].0[..=at].iter().copied().fold(f32::NAN, f32::min).max(0.0).to_bits()
        };
        landmark = wedges.iter().copied().max_by_key(gap)?;
    }
    Some(rows)
}

/// No target at all, but a search for it goes to every corner that is not in a small dead end.
struct Everywhere<'a, C: Chart>(&'a CutMesh<C>);

impl<C: Chart> Goals<C::Position> for Everywhere<'_, C> {
    const IS_ONE: bool = false;

    fn count(&self) -> usize {
        0
    }

    fn point(&self, _: usize) -> C::Position {
        unreachable!("there is no target")
    }

    fn in_face(&self, _: usize) -> impl ExactSizeIterator<Item = usize> {
        std::iter::empty()
    }

    fn is_in(&self, dead_end: Range<u32>) -> bool {
        dead_end.len() > 32
    }

    fn is_outside(&self, edge: Edge) -> bool {
        self.0.is_outside(edge)
    }
}
