use crate::rows::Rows;
use cdt_core::{Cdt, Crossings, Error, Options, Point, parallel};
use cdt_paths::{Paths, Search, Targets};
use std::sync::OnceLock;

/// Sites among barriers, numbered as they were given.
#[derive(Clone, Debug)]
pub struct Sites {
    /// The distinct points of the sites, near ones together. Searches go by these numbers.
    pub(crate) places: Vec<Point>,
    /// Each site's place.
    pub(crate) place_of: Vec<usize>,
    /// The sites by place, and where those of each place start.
    members: Vec<usize>,
    starts: Vec<usize>,
    /// The two ends of each wall, each with its number in the triangulation.
    walls: Vec<[(Point, u32); 2]>,
    /// The places as vertices, for searches that stop early.
    pub(crate) near: Targets,
    /// For searches that do not.
    rows: OnceLock<Rows>,
}

impl Sites {
    /// Each barrier is a straight line between two of `corners`. They may touch, cross and repeat.
    ///
    /// # Errors
    /// Those of [`Cdt::from_linework`] and [`Paths::new`]. They number the corners after the sites.
    ///
    /// # Complexity
    /// A few triangulations of all the points.
    pub fn new<P: Into<Point> + Copy>(
        sites: &[P],
        corners: &[P],
        barriers: &[[usize; 2]],
    ) -> Result<Self, Error> {
        let barriers = Vec::from_iter(
            barriers.iter().map(|ends| ends.map(|end| end.saturating_add(sites.len()))),
        );
        let points =
            Vec::<Point>::from_iter(sites.iter().chain(corners).map(|&point| point.into()));
        let options = Options::default().crossings(Crossings::Split);
        Self::from_cdt(
            &Cdt::from_linework(&points, &barriers, &options)?.0,
            &Vec::from_iter(0..sites.len()),
        )
    }

    /// Some of the points of a triangulation are the sites, and its walls the barriers.
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], or those of [`Paths::new`].
    pub fn from_cdt(cdt: &Cdt, points: &[usize]) -> Result<Self, Error> {
        let (mesh, count) = (cdt.mesh(), points.len());
        let vertex =
            |(&point, site)| Ok((cdt.vertex(point).ok_or(Error::NoSuchPoint(point))?, site));
        let mut vertices: Vec<_> =
            points.iter().zip(0..count).map(vertex).collect::<Result<_, Error>>()?;
        cdt_core::radix_sort(&mut vertices, |&(vertex, site)| {
            (vertex.slot() as u64) << 32 | site as u64
        });
        let (mut places, mut place_of, mut starts) = (Vec::new(), vec![0; count], vec![0]);
        for repeats in vertices.chunk_by(|a, b| a.0 == b.0) {
            repeats.iter().for_each(|&(_, site)| place_of[site] = places.len());
            starts.push(starts[places.len()] + repeats.len());
            places.push(mesh.point(repeats[0].0));
        }
        Ok(Self {
            near: Paths::new(cdt)?.targets(&places)?,
            rows: OnceLock::new(),
            walls: mesh
                .edges()
                .filter(|&edge| mesh.is_wall(edge))
                .map(|edge| mesh.ends(edge).map(|end| (mesh.point(end), mesh.index(end) as u32)))
                .collect(),
            members: vertices.into_iter().map(|it| it.1).collect(),
            places,
            place_of,
            starts,
        })
    }

    /// The number of sites, repeats included.
    pub fn count(&self) -> usize {
        self.place_of.len()
    }

    /// The first site that is at the place of this one, which stands for them all in a graph.
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`].
    pub fn first_at_place_of(&self, site: usize) -> Result<usize, Error> {
        Ok(self.at(*self.place_of.get(site).ok_or(Error::NoSuchPoint(site))?)[0])
    }

    /// The sites of each part of the plane that barriers wall in, or leave outside; sorted. Two sites
    /// have a path exactly if some group has both. A site on a barrier may be in several.
    ///
    /// ```
    /// let pond = [[0, 0], [9, 0], [0, 9]];
    /// let sites = barrier_graphs::Sites::new(&[[1, 1], [4, 5], [9, 9]], &pond, &[[0, 1], [1, 2], [2, 0]])?;
    /// assert_eq!(sites.groups(), [[0, 1], [1, 2]]);
    /// # Ok::<(), barrier_graphs::Error>(())
    /// ```
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let sites = |places: Vec<usize>| {
            places.into_iter().flat_map(|place| self.at(place)).copied().collect()
        };
        let mut groups: Vec<Vec<_>> = self.near.groups().into_iter().map(sites).collect();
        groups.iter_mut().for_each(|group| group.sort_unstable());
        groups.sort_unstable();
        groups
    }

    /// The sites at a place, in order.
    pub(crate) fn at(&self, place: usize) -> &[usize] {
        &self.members[self.starts[place]..self.starts[place + 1]]
    }

    /// The sites that two places go by.
    pub(crate) fn firsts(&self, places: [usize; 2]) -> [usize; 2] {
        places.map(|place| self.at(place)[0])
    }

    pub(crate) fn rows(&self) -> &Rows {
        if let Some(rows) = self.rows.get() {
            return rows;
        }
        // Not under the lock: a thread that waits for its helpers takes other work, which may ask too.
        let rows = Rows::new(&self.walls, &self.places);
        self.rows.get_or_init(|| rows.expect("they were all in one triangulation"))
    }
}

/// Shares the numbers below `count` among threads. Each run of them has one search, and one `T`.
pub(crate) fn share<T: Default + Send, E: Send>(
    targets: &Targets,
    count: usize,
    work: impl Fn(&mut Search<'_>, usize, &mut T) -> Result<(), E> + Sync + Send,
) -> Result<Vec<T>, E> {
    let run = count.div_ceil(64 * parallel::threads()).clamp(1, 1024);
    let parts = parallel::map_ranges_as("finding paths", count, run, |mut numbers| {
        let (mut search, mut part) = (targets.search(), T::default());
        numbers.try_for_each(|number| work(&mut search, number, &mut part)).map(|()| part)
    });
    parts.into_iter().collect()
}
