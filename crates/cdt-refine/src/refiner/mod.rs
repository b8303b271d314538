//! Delaunay refinement (Ruppert, 1995; Shewchuk, 2002).
//!
//! ```text
//!   flaws --> queue --> placement --a free point-------------> insert --\
//!     ^                     \--blocked by a wall--> walls --> split ----|
//!     \------------------------- the new triangles ---------------------/
//! ```
//!
//! Every added vertex is a *Steiner point*: a free one, or one that splits a *subsegment*, which is a
//! piece of an input segment. `cdt-core` calls a subsegment a wall, and a point's *cavity* its zone.
//!
//! Every choice follows from coordinates: the first tasks are sorted by them, and the triangles
//! about a new vertex are examined in order from one that the task decides.

mod division;
mod fans;
mod filling;
mod flaws;
mod front;
mod placement;
mod rating;
mod smoothing;
mod stopping_rules;
mod walls;

use crate::channels::{Slivers, least_pieces};
use crate::lattice::Lattice;
use crate::outline::{Outline, Wall};
use crate::queue::{Queue, Task};
use crate::shape::{Angle, Shape};
use crate::tiles::Tiles;
use crate::{Error, Options, Refined};
use cdt_core::{Cdt, ConflictZone, FaceId, HalfEdgeId, Point, Regions};
use fans::FIRST_RANKS;
use flaws::Flaw;
use rating::{Pending, Places};
use stopping_rules::Scale;

/// Adds vertices until the triangles that have a region meet the `options`.
///
/// The same points are added whatever the order of the input, but they may change between releases.
///
/// ```
/// use cdt_refine::{Cdt, Options, Regions, refine};
///
/// let cdt = Cdt::new(&[[0, 0], [8, 0], [8, 1], [0, 1]], &[])?;
/// let hull = Regions::new(&cdt, |_| Some(0));
/// let mesh = refine(&cdt, &hull, &Options::default().min_angle(30.0).max_area(0.5))?;
/// assert!(mesh.poor_faces().is_empty() && mesh.triangles().count() >= 16);
/// # Ok::<(), cdt_refine::Error>(())
/// ```
///
/// # Errors
/// Any [`Error`]. Where the area or a narrow channel shows that there would be too many vertices,
/// that comes at once. Regions that fail their [`check`](Regions::check) are refused.
///
/// # Complexity
/// Typically O(n log n) for the n vertices of the result. Only the lattice of a fine mesh is laid on several threads.
pub fn refine<'a>(
    cdt: &'a Cdt,
    regions: &Regions,
    options: &Options<'_>,
) -> Result<Refined<'a>, Error> {
    options.check()?;
    regions.check(cdt)?;
    let mut refiner = Refiner::new(cdt, regions, options)?;
    refiner.check_channels()?;
    if let Some(sizes) = options.sizes {
        let limit = options.max_vertices.min(options.room);
        options.expect(sizes.least_vertices(cdt, regions, limit))?;
        refiner.grade()?;
    } else {
        if options.has_area() && options.size.is_none() {
            refiner.fill_with_lattice()?;
            refiner.run(Pass::Lattice)?;
        }
        if options.has_area() || options.min_angle > 0.0 || options.is_conforming {
            refiner.break_first_fans()?;
            refiner.run(Pass::Final)?;
        }
    }
    let Refiner { cdt: refined, mut regions, outline, is_finished, .. } = refiner;
    regions.seal(&refined);
    let (min_angle, hull) = (options.min_angle, Default::default());
    Ok(Refined { input: cdt, cdt: refined, regions, outline, min_angle, is_finished, hull })
}

/// Smoothing and mending take turns at most so often.
const MOST_ROUNDS: usize = 8;
/// A pass over every triangle can be stopped about this often.
const FACES_BETWEEN_POLLS: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    /// Adds free points only on the lattice, since one off it would spread disorder.
    Lattice,
    /// Queues nothing, since the front chooses where vertices go.
    Front,
    Final,
}

struct Refiner<'a> {
    cdt: Cdt,
    regions: Regions,
    outline: Outline,
    options: &'a Options<'a>,
    /// The walls that may not be split, each both ways, sorted.
    kept: Vec<Wall>,
    bound: Angle,
    /// A free point keeps out of the lens that this angle gives each wall.
    lens: Angle,
    pass: Pass,
    queue: Queue,
    zone: ConflictZone,
    /// The point whose zone `try_point` sought last.
    last_tried: Point,
    lattice: Lattice,
    places: Vec<[f64; 2]>,
    /// The same, and the places on a wall, for rating them.
    petal: Places<28>,
    on_wall: Places<20>,
    /// Kept for its memory.
    pending: Vec<Pending>,
    /// By the number of each vertex.
    scales: Vec<Scale>,
    /// By the number of each vertex, if there is a size field: the size there, or a little less.
    sizes: Vec<f64>,
    is_finished: bool,
    /// By slot, whether smoothing should look at a vertex again.
    is_restless: Vec<bool>,
    /// Whether a fan has been seen.
    has_fans: bool,
    /// Whether each Steiner point goes to its off-centre, with no other place tried.
    is_hasty: bool,
    slivers: Slivers,
    /// How many vertices the inside has.
    count: usize,
    /// Half-edges, kept for their memory.
    spokes: Vec<HalfEdgeId>,
}

impl<'a> Refiner<'a> {
    fn new(input: &Cdt, regions: &Regions, options: &'a Options<'a>) -> Result<Self, Error> {
        let mesh = input.mesh();
        let region = |edge| regions.get(mesh.face(edge)?);
        let (mut is_inside, mut triangles) = (vec![false; mesh.vertex_slots()], 0.0);
        for (face, region) in mesh.faces().filter_map(|face| Some((face, regions.get(face)?))) {
            mesh.corners(face).iter().for_each(|corner| is_inside[corner.slot()] = true);
            if options.has_area() {
                triangles += Shape::of(mesh, face).0.area / options.area_in(region);
            }
        }
        let count = is_inside.into_iter().filter(|&it| it).count();
        // There are fewer than two triangles to a vertex.
        options.allow(count)?;
        options.expect((triangles / 2.0) as usize)?;

        let mut cdt = input.clone();
        let is_open = |edge| !mesh.is_wall(edge) && region(edge) != region(mesh.twin(edge));
        // Each is an edge already, so the handles stay as they are.
        mesh.sorted_edges(is_open)
            .into_iter()
            .try_for_each(|it| cdt.insert_constraint(it).map(drop))?;
        let walls = mesh.walls().take_while(|_| !options.splits_walls);
        let both_ways = walls.flat_map(|edge| [edge, mesh.twin(edge)].map(|it| mesh.ends(it)));
        let mut kept = Vec::from_iter(both_ways);
        kept.sort_unstable();
        let counts = |edge| options.is_conforming || region(edge).is_some();
        let outline = Outline::new(cdt.mesh(), cdt.index_count(), counts);
        let places = placement::places(options.min_angle);
        Ok(Self {
            slivers: Slivers::new(cdt.mesh(), regions),
            outline,
            scales: vec![Scale::default(); cdt.index_count()],
            sizes: Vec::new(),
            is_finished: true,
            is_restless: Vec::new(),
            has_fans: false,
            is_hasty: false,
            regions: regions.clone(),
            cdt,
            options,
            kept,
            bound: Angle::from_degrees(options.min_angle),
            lens: Angle::from_degrees(options.min_angle.max(20.0)),
            pass: Pass::Final,
            queue: Queue::default(),
            zone: ConflictZone::default(),
            last_tried: Point::default(),
            lattice: Lattice::new(1.0, options.min_angle),
            petal: Places::new(|i| places.get(i).copied().unwrap_or_default()),
            on_wall: Places::new(|i| [walls::share(i) - 0.5, 0.0]),
            pending: Vec::new(),
            places,
            count,
            spokes: Vec::new(),
        })
    }

    fn check_channels(&self) -> Result<(), Error> {
        let (mesh, limit) =
            (self.cdt.mesh(), self.options.max_vertices.min(self.options.most_in_channels));
        let pieces = |half| {
            let face = mesh.face(half).filter(|&face| self.regions.get(face).is_some());
            let is_mended = |&face: &FaceId| {
                let (shape, base) = Shape::of(mesh, face);
                self.options.splits_walls && self.is_poor(&shape, base)
            };
            let count = face.map_or(0.0, |_| least_pieces(mesh, half, self.bound));
            let count =
                if count >= 1.0 && face.as_ref().is_some_and(is_mended) { count } else { 0.0 };
            (count as usize, mesh.apex(half).map(|apex| mesh.point(apex)).unwrap_or_default())
        };
        let greater = |a: (usize, Point), b| if a > b { a } else { b };
        let (mut total, mut worst) = (0_usize, (0, Point::default()));
        for wall in mesh.walls() {
            let need = greater(pieces(wall), pieces(mesh.twin(wall)));
            (total, worst) = (total.saturating_add(need.0), greater(worst, need));
        }
        if total.min(self.options.budget) > limit {
            Err(Error::TooNarrow { limit, place: worst.1 })
        } else {
            self.options.expect(total)
        }
    }

    /// Meets a size field.
    fn grade(&mut self) -> Result<(), Error> {
        self.pass = Pass::Front;
        let points = (0..self.cdt.index_count()).map(|index| self.cdt.point(index));
        self.sizes = points.map(|point| point.map_or(0.0, |it| self.size(it))).collect();
        self.divide_walls()?;
        self.advance_front()?;
        // Refinement has the last word, so that its promises hold whatever smoothing did.
        for round in 1..=MOST_ROUNDS {
            self.smooth()?;
            let first = self.cdt.index_count();
            if round < MOST_ROUNDS {
                self.pass = Pass::Front;
                if self.relieve_hubs()? {
                    self.wake_round(first);
                    self.smooth()?;
                }
            }
            self.run(Pass::Final)?;
            if self.cdt.index_count() == first {
                break;
            }
            self.wake_round(first);
        }
        self.is_finished &= !self.is_spent();
        Ok(())
    }

    /// The region on the left of a half-edge.
    #[inline]
    fn region(&self, half: HalfEdgeId) -> Option<usize> {
        self.regions.get(self.cdt.mesh().face(half)?)
    }

    /// Whether an edge has the inside on either side.
    fn is_meshed(&self, edge: HalfEdgeId) -> bool {
        self.region(edge).or(self.region(self.cdt.mesh().twin(edge))).is_some()
    }

    fn is_spent(&self) -> bool {
        self.count.max(self.outline.added()) >= self.options.budget
    }

    fn run(&mut self, pass: Pass) -> Result<(), Error> {
        self.pass = pass;
        let (mesh, mut flawed) = (self.cdt.mesh(), Vec::new());
        for face in mesh.faces() {
            if face.slot() % FACES_BETWEEN_POLLS == 0 {
                cdt_core::progress::poll();
            }
            if self.flaw(face)?.is_some() {
                let shape = Shape::of(mesh, face).0;
                flawed.push(([shape.p, shape.q], face));
            }
        }
        flawed.sort_unstable_by(|a, b| b.0.partial_cmp(&a.0).expect("points are finite"));
        self.queue = Queue::new(Tiles::new(flawed.iter().map(|it| it.0[0])));
        flawed.into_iter().try_for_each(|(_, face)| self.enqueue_if_flawed(face))?;
        self.empty_queue()?;
        while let Some(tasks) = self.queue.next_tile() {
            for task in tasks {
                if task.exists(self.cdt.mesh()) {
                    self.enqueue_if_flawed(task.face)?;
                }
            }
            self.empty_queue()?;
        }
        Ok(())
    }

    fn empty_queue(&mut self) -> Result<(), Error> {
        while let Some(task) = self.queue.pop(self.cdt.mesh()) {
            if self.is_spent() {
                self.is_finished = false;
                continue;
            }
            // A triangle whose mending changes nothing is not queued again, so the work ends.
            if self.mend(task.face)? && task.exists(self.cdt.mesh()) {
                self.enqueue_if_flawed(task.face)?;
            }
        }
        Ok(())
    }

    /// Queues a triangle if it has a flaw.
    #[inline(always)]
    fn enqueue_if_flawed(&mut self, face: FaceId) -> Result<(), Error> {
        if self.pass == Pass::Front {
            return Ok(());
        }
        let Some(flaw) = self.flaw(face)? else { return Ok(()) };
        let task = Task::new(self.cdt.mesh(), face);
        match flaw {
            Flaw::Encroached => self.queue.encroached.push(task),
            Flaw::Large => self.queue.large.push(task),
            Flaw::Poor(_, place) | Flaw::PoorAmongFans(FIRST_RANKS.., place)
                if self.queue.defer(task, place) => {}
            Flaw::Poor(shortest_side, _) => self.queue.push_poor(task, shortest_side),
            Flaw::PoorAmongFans(rank, _) => self.queue.roughly_poor.push(task, rank),
        }
        Ok(())
    }

    /// Returns whether it added a vertex or a wall.
    fn mend(&mut self, face: FaceId) -> Result<bool, Error> {
        let (shape, base) = Shape::of(self.cdt.mesh(), face);
        if let Some(wall) = self.encroached_side(&shape, base, self.regions.get(face).is_some())
            && self.split(wall, self.scale_of(base))?
        {
            return Ok(true);
        }
        let Some(region) = self.regions.get(face) else { return Ok(false) };
        if self.is_large(&shape, base, region)? {
            self.mend_large(&shape, base, region)
        } else if self.pass == Pass::Final && self.is_poor(&shape, base) {
            self.mend_poor(&shape, base, region)
        } else {
            Ok(false)
        }
    }

    /// Inserts the Steiner point whose cavity is in `zone`.
    #[inline]
    fn insert(&mut self, region: usize, scale: Scale) -> Result<bool, Error> {
        let is_in_sliver = self.slivers.holds(self.zone.faces()[0]);
        self.cdt.insert_zone(&mut self.zone)?;
        self.record(None, scale, true)?;
        for i in 0..self.zone.faces().len() {
            let face = self.zone.faces()[i];
            self.regions.set(face, Some(region));
            self.slivers.set(face, is_in_sliver);
            self.enqueue_if_flawed(face)?;
        }
        Ok(true)
    }

    #[inline]
    fn record(&mut self, wall: Option<Wall>, scale: Scale, is_inside: bool) -> Result<(), Error> {
        self.outline.add_vertex(wall);
        if let Some(sizes) = self.options.sizes {
            self.sizes.push(sizes.size(self.cdt.point(self.sizes.len()).unwrap_or_default()));
        }
        self.scales.push(scale);
        self.count += usize::from(is_inside);
        // Only a conforming mesh adds any outside, and those must end too.
        self.options.allow(self.count.max(self.outline.added()))?;
        if self.scales.len().is_multiple_of(1 << 14) {
            self.options.progress.inspect(|progress| progress(self.count));
            cdt_core::progress::report("refining", self.count, None);
        }
        Ok(())
    }
}
