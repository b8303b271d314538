use crate::rows::Rows;
use crate::{free_points, strays};
use cdt_core::{Cdt, Crossings, Error, Options, Point, Regions, parallel};
use cdt_paths::{Path, Paths, Search, Targets};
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
    pub(crate) paths: Paths,
    /// The number of vertices that are not sites.
    pub(crate) corner_count: usize,
    /// The places as vertices, for searches that stop early.
    pub(crate) near: Targets,
    /// For searches that do not.
    rows: OnceLock<Rows>,
    /// The places as vertices among free points, if searches for the nearest need those.
    spread: OnceLock<Option<Targets>>,
    /// The places that are far from all the rest.
    pub(crate) strays: Vec<usize>,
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
        let cdt = Cdt::from_linework(&points, &barriers, &options)?.0;
        let vertices = vertices_of(&cdt, &Vec::from_iter(0..sites.len()))?;
        Self::at_vertices(vertices, cdt.vertex_count(), Paths::from_owned(cdt)?)
    }

    /// Some of the points of a triangulation are the sites, and its walls the barriers.
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], or those of [`Paths::new`].
    pub fn from_cdt(cdt: &Cdt, points: &[usize]) -> Result<Self, Error> {
        Self::at_vertices(vertices_of(cdt, points)?, cdt.vertex_count(), Paths::new(cdt)?)
    }

    /// Does what [`from_cdt`](Self::from_cdt) does, with paths kept to the triangles that have a region.
    /// A site on a shore is then left by that side alone. One that touches no region has no path, and
    /// is in no group.
    ///
    /// ```
    /// use barrier_graphs::{Beta, Cdt, Sites, cdt_core::Regions};
    ///
    /// let lake = [[0, 0], [9, 0], [9, 1], [1, 1], [1, 9], [0, 9]];
    /// let cdt = Cdt::new(&lake, &[0, 1, 2, 3, 4, 5].map(|i| [i, (i + 1) % 6]))?;
    /// let ports = Sites::within(&cdt, &[2, 4], &Regions::by_depth(&cdt))?;
    /// assert_eq!(ports.skeleton(Beta::GABRIEL)[0].path.length().get(), 16.0);
    /// # Ok::<(), barrier_graphs::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NoSuchPoint`], or those of [`Paths::within`].
    pub fn within(cdt: &Cdt, points: &[usize], regions: &Regions) -> Result<Self, Error> {
        Self::at_vertices(
            vertices_of(cdt, points)?,
            cdt.vertex_count(),
            Paths::within(cdt, regions)?,
        )
    }

    pub(crate) fn among(
        barriers: &Paths,
        sites: &[Point],
        corner_count: usize,
    ) -> Result<Self, Error> {
        let paths = barriers.with_points(sites)?;
        let targets = paths.targets(sites)?;
        // Sites on the wrong side have no wedge, and go by their points.
        let mut keys = Vec::from_iter(sites.iter().enumerate().map(|(site, &point)| {
            let vertex = targets.vertex(site);
            (
                vertex,
                vertex.is_none().then(|| [point.x + 0.0, point.y + 0.0].map(f64::to_bits)),
                site,
            )
        }));
        parallel::sort_by_key(&mut keys, |&key| key);
        let places = keys.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).zip(0..);
        let vertices = places.flat_map(|(repeats, slot)| {
            repeats.iter().map(move |it| AtVertex { site: it.2, slot, point: sites[repeats[0].2] })
        });
        Self::at_vertices(vertices.collect(), corner_count + sites.len(), paths)
    }

    fn at_vertices(
        vertices: Vec<AtVertex>,
        vertex_count: usize,
        paths: Paths,
    ) -> Result<Self, Error> {
        let (mut places, mut place_of, mut starts) = (Vec::new(), vec![0; vertices.len()], vec![0]);
        for repeats in vertices.chunk_by(|a, b| a.slot == b.slot) {
            repeats.iter().for_each(|it| place_of[it.site] = places.len());
            starts.push(starts[places.len()] + repeats.len());
            places.push(repeats[0].point);
        }
        Ok(Self {
            near: paths.targets(&places)?,
            strays: if paths.is_on_globe() {
                Vec::new()
            } else {
                strays::find(&places, paths.extent())
            },
            spread: OnceLock::new(),
            paths,
            corner_count: vertex_count - places.len(),
            rows: OnceLock::new(),
            members: vertices.into_iter().map(|it| it.site).collect(),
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

    /// The way between two places if nothing blocked it.
    #[inline]
    pub(crate) fn straight(&self, ends: [usize; 2]) -> Path {
        self.paths.straight(ends.map(|end| self.places[end]))
    }

    /// The length of that way.
    #[inline]
    pub(crate) fn distance(&self, ends: [usize; 2]) -> f64 {
        self.near.distance(ends)
    }

    /// The sites at a place, in order.
    pub(crate) fn at(&self, place: usize) -> &[usize] {
        &self.members[self.starts[place]..self.starts[place + 1]]
    }

    /// The sites that two places go by.
    pub(crate) fn firsts(&self, places: [usize; 2]) -> [usize; 2] {
        places.map(|place| self.at(place)[0])
    }

    /// Where to search for the places that are near to each.
    pub(crate) fn for_neighbours(&self) -> &Targets {
        // Not under the lock, as for the rows.
        let spread = self.spread.get().unwrap_or_else(|| {
            let spread = free_points::for_neighbours(self);
            self.spread.get_or_init(|| spread)
        });
        spread.as_ref().unwrap_or(&self.near)
    }

    /// Where to find paths between so many places. Sites that are vertices can put as many triangles in
    /// the way of each, but to leave them out costs a triangulation.
    pub(crate) fn for_paths_among(&self, count: usize) -> &Targets {
        match self.rows.get() {
            None if count.saturating_mul(count) <= 8 * self.corner_count => &self.near,
            _ => &self.rows().places,
        }
    }

    pub(crate) fn rows(&self) -> &Rows {
        if let Some(rows) = self.rows.get() {
            return rows;
        }
        // Not under the lock: a thread that waits for its helpers takes other work, which may ask too.
        let rows = Rows::new(&self.paths, &self.places, &self.strays);
        self.rows.get_or_init(|| rows.expect("they were all in one triangulation"))
    }
}

#[derive(Clone, Copy)]
struct AtVertex {
    site: usize,
    slot: usize,
    point: Point,
}

/// The sites, in the order of their vertices.
fn vertices_of(cdt: &Cdt, points: &[usize]) -> Result<Vec<AtVertex>, Error> {
    let at_vertex = |(site, &point): (usize, &usize)| {
        let vertex = cdt.vertex(point).ok_or(Error::NoSuchPoint(point))?;
        Ok(AtVertex { site, slot: vertex.slot(), point: cdt.mesh().point(vertex) })
    };
    let mut vertices: Vec<_> =
        points.iter().enumerate().map(at_vertex).collect::<Result<_, Error>>()?;
    cdt_core::radix_sort(&mut vertices, |it| (it.slot as u64) << 32 | it.site as u64);
    Ok(vertices)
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
