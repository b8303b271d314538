use crate::kind::Method;
use crate::{Error, Kind};
use barrier_graphs::{Link, Sites};

/// The graph of a kind among sites, by the shortest way round their barriers.
///
/// ```
/// use proximity_constraints::barrier_graphs::Sites;
/// use proximity_constraints::{Kind, MAX_EDGES, build_among};
///
/// let sites = Sites::new(&[[0, 0], [8, 0]], &[[4, -9], [4, 3]], &[[0, 1]])?;
/// assert_eq!(build_among(&sites, Kind::Gabriel, MAX_EDGES)?[0].path.length().get(), 10.0);
/// # Ok::<(), proximity_constraints::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotAmongBarriers`], [`Error::Beta`], or [`Error::TooManyEdges`] above `max_links`.
pub fn build_among(sites: &Sites, kind: Kind, max_links: usize) -> Result<Vec<Link>, Error> {
    let links = match kind.method()? {
        Method::Triangulation => return Err(Error::NotAmongBarriers(kind)),
        Method::Skeleton(beta) => Some(sites.skeleton(beta)),
        Method::Tree => Some(sites.spanning_forest()),
        Method::Visibility => sites.visibility(max_links).ok(),
    };
    links.filter(|links| links.len() <= max_links).ok_or(Error::TooManyEdges { limit: max_links })
}
