use crate::draft::Draft;
use crate::ground::{Corners, Ground, Sample};
use crate::linework::{Linework, compare};
use crate::scatter::Scatter;
use crate::{Error, Grid};
use cdt_core::predicates::twice_area;
use cdt_core::{Point, VertexId, progress, radix_sort};

/// A triangulated irregular network: a mesh that is within a vertical error of every sample of a terrain.
///
/// It is the constrained Delaunay triangulation of its [`points`](Self::points), whose constraints are its
/// [`walls`](Self::walls) and its outline. The error is exact on those coordinates. Nothing in it depends on the
/// order of the input, or on the threads.
#[derive(Clone, Debug, PartialEq)]
pub struct Tin {
    points: Vec<Point>,
    heights: Vec<f64>,
    triangles: Vec<[usize; 3]>,
    walls: Vec<[usize; 2]>,
    greatest_error: f64,
}

impl Tin {
    /// Meshes the cells of a grid that have data, to within `max_error` of each at its centre.
    ///
    /// The `walls` are break lines, such as a river or the edge of a road, and may cross. Each is cut to the data,
    /// and divided until it follows the ground. Its points take the grid's [heights](Grid::height_at).
    ///
    /// The inside is each square of four neighbouring centres with data, and the half of one that has three.
    /// A cell with data that is in no such square becomes a vertex of no triangle.
    ///
    /// # Errors
    /// [`Error::MaxError`], [`Error::NoArea`], or [`Error::Cdt`] if a wall is out of range.
    ///
    /// # Complexity
    /// About n log m for n cells and m vertices, on one thread. Beyond the grid, it takes 170 bytes a vertex.
    pub fn of_grid<T>(
        grid: &Grid<'_, T>,
        max_error: f64,
        walls: &[[Point; 2]],
    ) -> Result<Self, Error>
    where
        T: Into<f64> + Copy,
    {
        Self::of(grid, max_error, walls)
    }

    /// Meshes the convex hull of some points, to within `max_error` of each. One whose height is NaN is passed over.
    ///
    /// The `walls` are as in [`of_grid`](Self::of_grid). Their heights are linear in the triangulation of all the points.
    ///
    /// ```
    /// let points = [[0, 0], [4, 0], [4, 4], [0, 4], [1, 2], [2, 2]];
    /// let tin = cdt_terrain::Tin::of_points(&points, &[0.0, 0.0, 0.0, 0.0, 4.5, 8.0], 1.0, &[])?;
    /// assert_eq!((tin.points().len(), tin.greatest_error()), (5, 0.5));
    /// # Ok::<(), cdt_terrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `of_grid`; [`Error::HeightCount`], [`Error::HeightOutOfRange`] or [`Error::TwoHeights`].
    pub fn of_points<P: Into<Point> + Copy>(
        points: &[P],
        heights: &[f64],
        max_error: f64,
        walls: &[[Point; 2]],
    ) -> Result<Self, Error> {
        let scatter = Scatter::new(&Vec::from_iter(points.iter().map(|&it| it.into())), heights)?;
        Self::of(&scatter, max_error, walls)
    }

    fn of(ground: &dyn Ground, max_error: f64, walls: &[[Point; 2]]) -> Result<Self, Error> {
        if !(0.0..=Point::MAX_MAGNITUDE).contains(&max_error) {
            return Err(Error::MaxError(max_error));
        }
        let mut draft =
            Draft::new(ground, &Linework::new(ground, walls, max_error)?, max_error + 0.0)?;
        let has_outside = draft.insert_missed()?;
        draft.thin()?;
        progress::report("numbering", 0, None);
        // Thinning moves triangles to other slots, but adds none outside.
        let (mut tin, mut samples) = Self::numbered(&draft, has_outside.then(|| draft.inside()));
        drop(draft);
        for (done, corners) in tin.triangles.iter().enumerate() {
            progress::step("measuring", done, Some(tin.triangles.len()));
            if tin.greatest_error == max_error {
                break;
            }
            let corners = corners.map(|corner| &samples[corner]);
            // The bound is exact, and the measure is rounded.
            tin.greatest_error = measure(ground, corners, tin.greatest_error).min(max_error);
        }
        (tin.points, tin.heights) = samples.drain(..).map(|it| (it.point, it.height)).unzip();
        Ok(tin)
    }

    /// The triangles and the walls, and the vertices in their order.
    fn numbered(draft: &Draft<'_>, inside: Option<Vec<bool>>) -> (Self, Vec<Sample>) {
        let mesh = draft.cdt.mesh();
        let mut vertices =
            Vec::from_iter(mesh.vertices().map(|vertex| (mesh.point(vertex), vertex)));
        vertices.sort_unstable_by(|a, b| compare(&a.0, &b.0));
        let mut numbers = vec![0_u32; mesh.vertex_slots()];
        vertices.iter().zip(0..).for_each(|(it, number)| numbers[it.1.slot()] = number);
        let number = |vertex: VertexId| numbers[vertex.slot()];

        let faces = mesh.faces().filter(|face| inside.as_ref().is_none_or(|it| it[face.slot()]));
        let from_least = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
        let mut triangles =
            Vec::from_iter(faces.map(|face| from_least(mesh.corners(face).map(number))));
        radix_sort(&mut triangles, |it| u64::from(it[0]) * numbers.len() as u64 + u64::from(it[1]));
        let walls = mesh.edges().filter(|&edge| draft.is_break_line(edge));
        let walls = walls.map(|edge| mesh.ends(edge).map(|end| number(end) as usize));
        let mut walls = Vec::from_iter(walls.map(|[a, b]| [a.min(b), a.max(b)]));
        walls.sort_unstable();
        let triangles = triangles.iter().map(|corners| corners.map(|it| it as usize)).collect();
        let tin =
            Self { points: Vec::new(), heights: Vec::new(), triangles, walls, greatest_error: 0.0 };
        (tin, vertices.iter().map(|it| *draft.sample(it.1)).collect())
    }

    /// The vertices, sorted by x and then by y.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The height of each vertex.
    pub fn heights(&self) -> &[f64] {
        &self.heights
    }

    /// The corners of each triangle, counter-clockwise from the least. The list is sorted.
    pub fn triangles(&self) -> &[[usize; 3]] {
        &self.triangles
    }

    /// The edges that the walls have become, each from its lesser end. The list is sorted.
    pub fn walls(&self) -> &[[usize; 2]] {
        &self.walls
    }

    /// The greatest vertical distance from a sample to the mesh, rounded.
    pub fn greatest_error(&self) -> f64 {
        self.greatest_error
    }
}

/// The greatest error in a triangle, or `floor` if that is greater. The ground's own estimate is poor in a sliver,
/// so each sample that it finds is measured by areas, which keep twelve digits.
fn measure(ground: &dyn Ground, corners: Corners<'_>, floor: f64) -> f64 {
    let (mut greatest, mut limit) = (floor, floor);
    while let Some(miss) = ground.worst(corners, limit) {
        let (sample, [a, b, c]) = (ground.sample(miss.key), corners.map(|it| it.point));
        let shares = [[b, c], [c, a], [a, b]].map(|[p, q]| twice_area(sample.point, p, q));
        let rises = corners.map(|corner| corner.height - sample.height);
        let rise = (0..3).map(|i| shares[i] * rises[i]).sum::<f64>() / shares.iter().sum::<f64>();
        greatest = greatest.max(rise.abs());
        limit = (limit.max(greatest) + 1e-11 * rises.map(f64::abs).iter().sum::<f64>()).next_up();
    }
    greatest
}
