use crate::draft::Draft;
use crate::ground::Ground;
use crate::linework::Linework;
use crate::measuring::greatest_error;
use crate::numbering::Numbered;
use crate::scatter::Scatter;
use crate::{Error, Grid};
use cdt_core::Point;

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
    /// and divided until it follows the ground. Its points take the grid's [heights](Grid::height_at), and one that
    /// only rounding keeps from a centre is put there.
    ///
    /// The inside is each square of four neighbouring centres with data, and the half of one that has three.
    /// A cell with data that is in no such square becomes a vertex of no triangle.
    ///
    /// # Errors
    /// [`Error::MaxError`], [`Error::NoArea`], or [`Error::Cdt`] if a wall is out of range.
    ///
    /// # Complexity
    /// About n log m for n cells and m vertices, on one thread. Beyond the grid, it takes about 200 bytes a vertex.
    /// A long triangle costs its length, so a strip that is only a few cells wide takes longer for each cell. If its
    /// long sides need no vertices but the ground beside them does, the time can grow with the square of its length.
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
        // Thinning moves triangles to other slots, but adds none outside.
        let inside = has_outside.then(|| draft.inside());
        let Numbered { samples, triangles, walls } = draft.numbered(inside.as_deref());
        let greatest_error = greatest_error(ground, &samples, &triangles, max_error);
        let (points, heights) = samples.into_iter().map(|it| (it.point, it.height)).unzip();
        Ok(Self { points, heights, triangles, walls, greatest_error })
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
