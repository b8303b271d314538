//! Cells cut to a polygon. Their sides and its rings are triangulated together, and each face of that
//! arrangement which is inside goes to its site.

use crate::interpolation::least;
use crate::voronoi::copy_to_repeats;
use crate::{Error, Voronoi};
use cdt_core::predicates::twice_area;
use cdt_core::{Cdt, Crossings, FaceId, FillRule, Options, Point, Regions, UnionFind, progress};

/// An outer ring, counter-clockwise, and then any holes, clockwise. Each starts at its least point.
pub type Polygon = Vec<Vec<Point>>;

impl Voronoi<'_> {
    /// For each site, the polygons that its cell has within some rings, which may be of any kind that
    /// [`fill`](cdt_core::fill) takes. A bay may cut a cell in two, and an island may leave a hole in it.
    ///
    /// The polygons are valid by OGC's rules, and neighbours share their corners. So they tile the inside, but
    /// that the points where cells cross the rings are rounded. Repeats of a point have its polygons.
    ///
    /// ```
    /// use cdt_voronoi::{Cdt, Voronoi, cdt_core::FillRule};
    ///
    /// let cdt = Cdt::new(&[[3, 0], [3, 4]], &[])?;
    /// let bay = [[0, 0], [6, 0], [6, 4], [4, 4], [4, 1], [2, 1], [2, 4], [0, 4]];
    /// let cells = Voronoi::new(&cdt).cells_within(&[bay], FillRule::EvenOdd)?;
    /// assert_eq!((cells[0].len(), cells[1].len()), (1, 2));
    /// assert_eq!(cells[1][0], [[[0, 2], [2, 2], [2, 4], [0, 4]].map(Into::into)]);
    /// # Ok::<(), cdt_voronoi::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cdt`] if a corner is out of range.
    ///
    /// # Complexity
    /// That of a triangulation of the corners of all cells and rings.
    pub fn cells_within<P: Into<Point> + Copy>(
        &self,
        rings: &[impl AsRef<[P]>],
        rule: FillRule,
    ) -> Result<Vec<Vec<Polygon>>, Error> {
        let rings =
            rings.iter().map(|ring| Vec::from_iter(ring.as_ref().iter().map(|&it| it.into())));
        let (cdt, rings) = self.arrangement(&Vec::from_iter(rings))?;
        let inside = Regions::by_winding(&cdt, &rings, |winding| rule.fills(winding).then_some(0))?;
        let owners = self.owners(&cdt, &inside)?;
        let mut cells = vec![Vec::new(); self.input.index_count()];
        for outline in Regions::new(&cdt, |face| owners[face.slot()]).outlines(&cdt)? {
            let corners = |ring: &Vec<usize>| ring.iter().filter_map(|&it| cdt.point(it)).collect();
            cells[outline.region].push(outline.rings.iter().map(corners).collect());
        }
        copy_to_repeats(self.input, &mut cells);
        Ok(cells)
    }

    /// The rings and the cells in their box, and the rings by number.
    fn arrangement(&self, rings: &[Vec<Point>]) -> Result<(Cdt, Vec<Vec<usize>>), Error> {
        let mut points = rings.concat();
        if let Some(index) = points.iter().position(|point| !point.is_in_range()) {
            let (point, index) = (points[index], Some(index));
            return Err(cdt_core::Error::CoordinateOutOfRange { index, point }.into());
        }
        let bound = |pick: fn(f64, f64) -> f64| {
            points
                .iter()
                .copied()
                .reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
                .unwrap_or_default()
        };
        let cells = self.cells(bound(f64::min), bound(f64::max))?;
        let (mut numbered, mut sides, mut start) = (Vec::new(), Vec::new(), 0);
        let mut add = |count: usize| {
            sides.extend((0..count).map(|at| [start + at, start + (at + 1) % count]));
            start += count;
            start - count..start
        };
        numbered.extend(rings.iter().map(|ring| Vec::from_iter(add(ring.len()))));
        for site in self.plain.mesh().vertices() {
            add(cells[self.number(site)].len());
            points.extend(&cells[self.number(site)]);
        }
        Ok((
            Cdt::with_options(&points, &sides, &Options::default().crossings(Crossings::Split))?,
            numbered,
        ))
    }

    /// By the slot of each triangle that is inside, the site that is nearest to the largest triangle of its face.
    fn owners(&self, cdt: &Cdt, inside: &Regions) -> Result<Vec<Option<usize>>, Error> {
        let mesh = cdt.mesh();
        let mut faces = UnionFind::new(mesh.face_slots());
        for edge in mesh.edges().filter(|&edge| !mesh.is_wall(edge)) {
            if let Some((a, b)) = mesh.face(edge).zip(mesh.face(mesh.twin(edge))) {
                faces.join(a.slot(), b.slot());
            }
        }
        let measure = |face: FaceId| {
            let mut corners = mesh.corners(face).map(|corner| mesh.point(corner));
            corners.rotate_left(least(mesh, mesh.corners(face).into_iter()));
            let [a, b, c] = corners;
            let middle = [a.x + b.x + c.x, a.y + b.y + c.y].map(|sum| sum / 3.0);
            let middle = Point::from(
                middle.map(|it| if it.abs() < Point::MIN_MAGNITUDE { 0.0 } else { it }),
            );
            Some((twice_area(a, b, c), middle))
        };
        let (mut largest, mut owners) =
            (vec![None; mesh.face_slots()], vec![None; mesh.face_slots()]);
        for face in mesh.faces().filter(|&face| inside.get(face).is_some()) {
            let (so_far, own) = (&mut largest[faces.find(face.slot())], measure(face));
            *so_far = if own > *so_far { own } else { *so_far };
        }
        for (root, largest) in largest.into_iter().enumerate() {
            progress::step("cutting cells", root, Some(owners.len()));
            owners[root] = largest.map(|it| self.input.nearest(it.1)).transpose()?.flatten();
        }
        Ok((0..owners.len()).map(|slot| owners[faces.find(slot)]).collect())
    }
}
