use crate::interpolation::{Method, Scratch};
use crate::{Interpolate, sibson};
use cdt_core::{Cdt, Location, Point};

/// Natural-neighbour interpolation that does not look through walls.
///
/// A place's neighbours are the sites that it would be joined to if it were added, so it sees them all. On a wall
/// the weights are the linear ones, and they tend to those from either side. With no walls, they are those of
/// [`Voronoi`](crate::Voronoi).
///
/// ```
/// use cdt_voronoi::{Cdt, Interpolate, Natural};
///
/// // Flat ground ends at a wall, and the top of a cliff is just behind that.
/// let cdt = Cdt::new(&[[0, 0], [8, 0], [4, -8], [4, 1]], &[[0, 1]])?;
/// assert_eq!(Natural::new(&cdt).value(&[0.0, 0.0, 0.0, 50.0], [4, -1])?, Some(0.0));
/// # Ok::<(), cdt_voronoi::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Natural<'a>(&'a Cdt);

impl<'a> Natural<'a> {
    /// Interpolates on a triangulation, with no preparation. O(1).
    pub fn new(cdt: &'a Cdt) -> Self {
        Self(cdt)
    }
}

impl Interpolate for Natural<'_> {}

impl Method for Natural<'_> {
    fn cdt(&self) -> &Cdt {
        self.0
    }

    fn weigh(&self, at: Point, location: Location, scratch: &mut Scratch) {
        sibson::weigh(self.0, at, location, scratch);
    }
}
