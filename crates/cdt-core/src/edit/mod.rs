//! Edits. After any of them the edges are those of a bulk build of the points and walls that remain.

mod compact;
mod constraining;
mod flips;
mod moving;
mod splitting;
mod subdivision;
mod zone;

pub use compact::Renumbering;
pub use zone::{ConflictZone, Obstacle};

use crate::locate::Spot;
use crate::mesh::{MAX_VERTICES, NO_EDGE, VACANT};
use crate::{Cdt, Error, HalfEdgeId, Point, VertexId, sort};
use alloc::vec::Vec;
use smallvec::SmallVec;

impl Cdt {
    /// Adds a point and returns its number, or the number it has already. A point on a
    /// constraint splits it.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::new(&[[0, 0], [4, 0], [0, 4]], &[])?;
    /// assert_eq!(cdt.insert_point([1, 1])?, 3);
    /// assert_eq!(cdt.insert_point([4, 0])?, 1); // It is there already.
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CoordinateOutOfRange`] or [`Error::TooLarge`].
    ///
    /// # Complexity
    /// That of [`locate`](Self::locate), plus the new vertex's degree; amortized.
    pub fn insert_point(&mut self, point: impl Into<Point>) -> Result<usize, Error> {
        let point = point.into().checked(None)?;
        self.insert_settled(point, self.find(point))
    }

    /// Inserts a point as [`insert_point`](Self::insert_point) does, but finds its place by
    /// [`locate_near`](Self::locate_near). That pays when each point is beside the last.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::default();
    /// let mut last = cdt.insert_point([0, 0])?;
    /// for x in 1..100 {
    ///     last = cdt.insert_point_near([x, x * x], last)?;
    /// }
    /// assert_eq!(cdt.triangles().count(), 98);
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `insert_point`, or [`Error::NoSuchPoint`].
    pub fn insert_point_near(
        &mut self,
        point: impl Into<Point>,
        hint: usize,
    ) -> Result<usize, Error> {
        let point = point.into().checked(None)?;
        self.insert_settled(point, self.find_near(self.existing_vertex(hint)?, point))
    }

    fn insert_settled(&mut self, point: Point, spot: Spot) -> Result<usize, Error> {
        let index = self.insert_at(point, spot)?;
        if let Some(settle) = self.rings.settle {
            settle(self, self.existing_vertex(index)?, point)?;
        }
        Ok(index)
    }

    fn insert_at(&mut self, point: Point, spot: Spot) -> Result<usize, Error> {
        let vertex = self.vertex_at(point, spot)?;
        self.rings.keep(vertex);
        Ok(self.mesh.index(vertex))
    }

    /// The vertex that is there, or else a new one.
    pub(crate) fn vertex_at(&mut self, point: Point, spot: Spot) -> Result<VertexId, Error> {
        if let Spot::Vertex(vertex) = spot {
            return Ok(vertex);
        }
        let vertex = self.new_vertex(point)?;
        self.note_edit();
        self.place(vertex, spot);
        Ok(vertex)
    }

    /// Joins a vertex to the mesh.
    fn place(&mut self, vertex: VertexId, spot: Spot) {
        match self.mesh.usual_spot(spot, self.mesh.point(vertex)) {
            Spot::Edge(edge) => {
                let [a, b] = self.mesh.ends(edge);
                if self.mesh.is_wall(edge) {
                    self.constraints.reroute(&[[a, b]], &[[a, vertex], [vertex, b]]);
                }
                self.mesh.split_edge(edge, vertex);
            }
            Spot::LeftOf(edge) => self.mesh.split_face(edge, vertex),
            Spot::Past(end) => self.mesh.extend_line(end, vertex),
            Spot::Vertex(_) | Spot::Empty => {}
        }
        self.mesh.restore_delaunay_around(vertex, &mut self.doubtful);
        self.landmarks.add(&self.mesh, vertex);
    }

    /// Removes a point and its repeats, and returns where it was. If it only split a constraint,
    /// the two pieces are joined again.
    ///
    /// ```
    /// let mut cdt = cdt_core::Cdt::new(&[[0, 0], [4, 0], [0, 4], [1, 1]], &[[0, 1]])?;
    /// cdt.remove_point(3)?;
    /// assert_eq!((cdt.point(3), cdt.triangles().count()), (None, 1));
    /// assert!(cdt.remove_point(0).is_err()); // A constraint ends there.
    /// # Ok::<(), cdt_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], or [`Error::PointInUse`] if constraints end or cross there, or one
    /// bends there and a wall bars its straight way. [`Error::InRing`] if it is a corner of a ring.
    ///
    /// # Complexity
    /// O(log n + d) for a typical vertex of degree d, and O(d²) at worst.
    #[inline]
    pub fn remove_point(&mut self, index: usize) -> Result<Point, Error> {
        let vertex = self.existing_vertex(index)?;
        let walls: SmallVec<[_; 4]> = self.mesh.walls_at(vertex).collect();
        if let Some(ring) = self.rings.with_corner(vertex) {
            return Err(Error::InRing(ring));
        }
        let chord =
            self.release(&walls).map_err(|constraint| Error::PointInUse { index, constraint })?;
        self.note_edit();
        while self.constraints.remove_lengthless(vertex).is_some() {}
        self.lift(vertex, chord);
        self.vacate(vertex);
        let point = self.mesh.point(vertex);
        if let Some(([a, b], settle)) = chord.zip(self.rings.settle) {
            settle(self, a, self.mesh.point(b))?;
        }
        Ok(point)
    }

    /// Removes a vertex that has no walls.
    #[inline]
    pub(crate) fn discard_vertex(&mut self, vertex: VertexId) {
        self.lift(vertex, None);
        self.vacate(vertex);
    }

    /// Takes a vertex that has no walls out of the mesh. What passed through it takes the `chord` instead.
    #[inline]
    fn lift(&mut self, vertex: VertexId, chord: Option<[VertexId; 2]>) {
        let neighbour = self.mesh.outgoing(vertex).next().map(|edge| self.mesh.ends(edge)[1]);
        self.mesh.remove_vertex(vertex, &mut self.doubtful);
        self.landmarks.remove(&self.mesh, vertex, neighbour);
        self.mesh.spokes[vertex.slot()] = NO_EDGE;
        if let Some([a, b]) = chord {
            let pieces = self.raise_wall([a, b]);
            self.constraints.reroute(&[[a, vertex], [vertex, b]], &pieces);
        }
    }

    #[inline]
    fn vacate(&mut self, vertex: VertexId) {
        self.mesh.indices[vertex.slot()] = VACANT;
        self.vacant.push(vertex);
        self.rings.set_bend(vertex, false);
        self.rings.keep(vertex);
        self.numbers.purge(&self.mesh, self.vertex_count());
    }

    pub(crate) fn new_vertex(&mut self, point: Point) -> Result<VertexId, Error> {
        if self.vertex_count() >= MAX_VERTICES || self.index_count() >= VACANT as usize {
            return Err(Error::TooLarge { limit: MAX_VERTICES });
        }
        let mesh = &mut self.mesh;
        let vertex = self.vacant.pop().unwrap_or_else(|| {
            mesh.points.push(point);
            mesh.spokes.push(NO_EDGE);
            mesh.indices.push(VACANT);
            VertexId(mesh.points.len() as u32 - 1)
        });
        mesh.points[vertex.slot()] = point;
        mesh.indices[vertex.slot()] = self.numbers.count() as u32;
        self.numbers.slots.push(vertex.0);
        Ok(vertex)
    }

    /// Frees a vertex of the `walls` that leave it, and returns the segment that must replace
    /// them; or changes nothing, and names a constraint that needs the vertex.
    #[inline]
    fn release(&mut self, walls: &[HalfEdgeId]) -> Result<Option<[VertexId; 2]>, usize> {
        let sources = walls.iter().flat_map(|&wall| self.constraints.sources(self.mesh.ends(wall)));
        let mut sources = Vec::from_iter(sources.map(|id| id as usize));
        sort::ascending(&mut sources);
        let Some(&any) = sources.first() else { return Ok(None) };
        // A constraint that passes through leaves as often as it comes.
        if let Some(ends_here) = sources.chunk_by(|a, b| a == b).find(|run| run.len() % 2 == 1) {
            return Err(ends_here[0]);
        }
        let &[first, second] = walls else { return Err(any) };
        // Even counts are not enough: rounding can lead a constraint over one wall twice.
        let [before, after] = [first, second].map(|wall| {
            let mut sources = Vec::from_iter(
                self.constraints.sources(self.mesh.ends(wall)).map(|id| id as usize),
            );
            sort::ascending(&mut sources);
            sources
        });
        // At a rounded crossing the pieces bend, so the straight way may be barred.
        let shortcut = [first, second].map(|wall| self.mesh.ends(wall)[1]);
        if before != after || self.mesh.obstacle(shortcut).is_some() {
            return Err(any);
        }
        walls.iter().for_each(|&wall| self.mesh.set_wall(wall, false));
        Ok(Some(shortcut))
    }
}
