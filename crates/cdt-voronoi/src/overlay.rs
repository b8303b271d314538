//! Cells cut to a polygon. Their sides and its rings are triangulated together, and each triangle
//! that is inside goes to the cell that holds it.

use crate::interpolation::least;
use crate::voronoi::copy_to_repeats;
use crate::{Error, Voronoi};
use cdt_core::{Cdt, Crossings, FaceId, FillRule, Options, Point, Regions, progress};
use std::ops::Range;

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
        let arrangement = self.arrangement(&Vec::from_iter(rings))?;
        let (cdt, holders) = (&arrangement.cdt, arrangement.holders()?);
        let rings = arrangement.rings.iter().cloned().map(Vec::from_iter);
        let inside = Regions::by_winding(cdt, rings, |winding| rule.fills(winding).then_some(0))?;
        let owner = |face: FaceId| match holders[face.slot()] {
            Some([1, site]) => Some(site as usize),
            // A cell that rounding twisted has been replaced, which can leave a gap or an overlap of an ulp.
            _ => {
                let corners = cdt.mesh().corners(face);
                let first = corners[least(cdt.mesh(), corners.into_iter())];
                self.input.nearest(cdt.mesh().point(first)).ok()?
            }
        };
        let mut cells = vec![Vec::new(); self.input.index_count()];
        for outline in
            Regions::new(cdt, |face| inside.get(face).and_then(|_| owner(face))).outlines(cdt)?
        {
            let corners = |ring: &Vec<usize>| ring.iter().filter_map(|&it| cdt.point(it)).collect();
            cells[outline.region].push(outline.rings.iter().map(corners).collect());
        }
        copy_to_repeats(self.input, &mut cells);
        Ok(cells)
    }

    /// Triangulates the rings with the cells in their box.
    fn arrangement(&self, rings: &[Vec<Point>]) -> Result<Arrangement, Error> {
        let corners = rings.concat();
        if let Some(index) = corners.iter().position(|point| !point.is_in_range()) {
            let (point, index) = (corners[index], Some(index));
            return Err(cdt_core::Error::CoordinateOutOfRange { index, point }.into());
        }
        let bound = |pick: fn(f64, f64) -> f64| {
            corners
                .iter()
                .copied()
                .reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
                .unwrap_or_default()
        };
        let cells = self.cells(bound(f64::min), bound(f64::max))?;
        let mut points = Vec::<Point>::new();
        let mut numbered = |corners: &[Point]| {
            points.extend(corners);
            points.len() - corners.len()..points.len()
        };
        let rings = Vec::from_iter(rings.iter().map(|ring| numbered(ring)));
        let sites = self.plain.mesh().vertices().map(|site| self.number(site));
        let cells = Vec::from_iter(sites.map(|site| (site, numbered(&cells[site]))));
        let all = Vec::from_iter(rings.iter().chain(cells.iter().map(|it| &it.1)).flat_map(sides));
        let cdt =
            Cdt::with_options(&points, &all, &Options::default().crossings(Crossings::Split))?;
        Ok(Arrangement { cdt, rings, cells })
    }
}

/// Rings are ranges of its points.
struct Arrangement {
    cdt: Cdt,
    rings: Vec<Range<usize>>,
    /// Each with its site.
    cells: Vec<(usize, Range<usize>)>,
}

fn sides(ring: &Range<usize>) -> impl Iterator<Item = [usize; 2]> + use<> {
    ring.clone().zip(ring.clone().cycle().skip(1)).map(Into::into)
}

impl Arrangement {
    /// By the slot of each triangle, how many cells hold it, and the sum of their sites. Those are winding numbers,
    /// so they are right even for a sliver, where rounding has bent the sides.
    fn holders(&self) -> Result<Vec<Option<[isize; 2]>>, Error> {
        let (cdt, mesh) = (&self.cdt, self.cdt.mesh());
        let mut flows = vec![[0; 2]; mesh.half_edge_slots()];
        for (done, (site, ring)) in self.cells.iter().enumerate() {
            progress::step("cutting cells", done, Some(self.cells.len()));
            for side in sides(ring) {
                let path = cdt.points_along(side)?;
                let piece =
                    |ends: &[usize]| mesh.find_edge(cdt.vertex(ends[0])?, cdt.vertex(ends[1])?);
                for wall in path.windows(2).filter_map(piece) {
                    for (half, sign) in [(wall, 1), (mesh.twin(wall), -1)] {
                        let [count, sum] = &mut flows[half.slot()];
                        (*count, *sum) = (*count + sign, *sum + sign * *site as isize);
                    }
                }
            }
        }
        let mut holders = vec![None; mesh.face_slots()];
        let mut pending = Vec::from_iter(mesh.hull().take(1).map(|edge| (edge, [0; 2])));
        while let Some((edge, before)) = pending.pop() {
            if let Some((face, others)) = mesh.face(edge).zip(mesh.other_sides(edge))
                && holders[face.slot()].is_none()
            {
                let here = [0, 1].map(|part| before[part] + flows[edge.slot()][part]);
                holders[face.slot()] = Some(here);
                pending.extend(others.map(|side| (mesh.twin(side), here)));
            }
        }
        Ok(holders)
    }
}
