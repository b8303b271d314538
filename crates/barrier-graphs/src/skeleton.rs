//! The Gabriel graph and the β-skeletons within it.

use crate::link::{Link, sorted};
use crate::sites::{Sites, share};
use cdt_paths::{Length, Path, Scope, Search};
use elimination_forest::Beta;
use std::convert::Infallible;

/// A place that another's search reached, and the length of some path to it.
type Candidate = (usize, f64);

impl Sites {
    /// The links that no third site is a witness against: the Gabriel graph at β = 1, and the
    /// relative neighbourhood graph at 2. They join every two sites that have a path.
    ///
    /// # Complexity
    /// Typically that of 10 to 30 triangulations of all the points.
    pub fn skeleton(&self, beta: Beta) -> Vec<Link> {
        let keep = |link, witnesses: Vec<_>| witnesses.is_empty().then_some(link);
        sorted(self.examine(beta, beta, keep))
    }

    /// The links of the Gabriel graph, each with the greatest β whose skeleton has it.
    ///
    /// ```
    /// let sites = barrier_graphs::Sites::new(&[[0, 0], [6, 0], [3, 4]], &[], &[])?;
    /// let (link, beta) = &sites.critical_betas()[0];
    /// assert!(link.ends == [0, 1] && (beta - 25.0 / 18.0).abs() < 1e-15);
    /// # Ok::<(), barrier_graphs::Error>(())
    /// ```
    pub fn critical_betas(&self) -> Vec<(Link, f64)> {
        let rate = |link: Link, witnesses: Vec<[Length; 2]>| {
            let length = link.path.length();
            let is_kept = |beta: u64| {
                !witnesses.iter().any(|&it| length.has_witness_at(it, f64::from_bits(beta)))
            };
            // The floats from 1 to 2 are in the order of their bits.
            let (mut kept, mut lost) =
                (Some(1_f64.to_bits()).filter(|&it| is_kept(it))?, 2_f64.to_bits() + 1);
            while kept + 1 < lost {
                let middle = kept.midpoint(lost);
                *(if is_kept(middle) { &mut kept } else { &mut lost }) = middle;
            }
            Some((link, f64::from_bits(kept)))
        };
        let mut links =
            Vec::from_iter(self.examine(Beta::GABRIEL, Beta::RNG, rate).into_iter().flatten());
        links.sort_unstable_by_key(|it| it.0.ends);
        links
    }

    /// Shows `select` each link that may be in one skeleton, with its witnesses in another.
    fn examine<T: Send>(
        &self,
        graph: Beta,
        witnesses: Beta,
        select: impl Fn(Link, Vec<[Length; 2]>) -> Option<T> + Sync + Send,
    ) -> Vec<Vec<T>> {
        let candidates = self.candidates();
        let Ok(parts) = share(&self.near, self.places.len(), |search, u, part: &mut Vec<T>| {
            let mut own = candidates[u].clone();
            own.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
            for (nearer, &(v, length)) in own.iter().enumerate().filter(|it| it.1.0 > u) {
                if may_link(
                    u,
                    [&own[..nearer], &candidates[v]],
                    length,
                    search.margin(length),
                    graph,
                ) {
                    let (path, found) = self.witnesses(search, [u, v], length, witnesses.get());
                    part.extend(select(Link::new(self.firsts([u, v]), path), found));
                }
            }
            Ok::<_, Infallible>(())
        });
        parts
    }

    /// For each place, those that may be its Gabriel neighbours, sorted.
    fn candidates(&self) -> Vec<Vec<Candidate>> {
        let Ok(parts) = share(&self.near, self.places.len(), |search, place, part: &mut Vec<_>| {
            search.run_from_target(place, Scope::Gabriel);
            let mut found = Vec::with_capacity(search.reached().len());
            found.extend(search.reached().filter(|it| it.0 != place));
            found.sort_unstable_by_key(|it| it.0);
            part.push(found);
            Ok::<_, Infallible>(())
        });
        parts.into_iter().flatten().collect()
    }

    /// The path of a link that is at most `length` long, and each witness's distances to its ends.
    fn witnesses(
        &self,
        search: &mut Search<'_>,
        [u, v]: [usize; 2],
        length: f64,
        beta: f64,
    ) -> (Path, Vec<[Length; 2]>) {
        let margin = search.margin(length);
        // The sum of a witness's distances is greatest when they are equal.
        let radius = length + margin;
        let round = |focus: usize| Scope::Ellipse {
            focus: self.places[focus],
            sum: radius * (2.0 * beta).sqrt(),
            radius,
        };
        search.run_from_target(u, round(v));
        let path = search.path(v).expect("a path of that length was found before");
        let is_suspect = |&(w, a): &Candidate| {
            let b = Length::between(self.places[w], self.places[v]).get();
            w != u
                && w != v
                && Length::from(radius)
                    .has_witness_at([a, b].map(|it| (it - margin).max(0.0).into()), beta)
        };
        let distance = |search: &Search<'_>, w| Some(search.path(w)?.length());
        let suspects = Vec::from_iter(
            search
                .reached()
                .filter(is_suspect)
                .filter_map(|(w, _)| Some((w, distance(search, w)?))),
        );
        if suspects.is_empty() {
            return (path, Vec::new());
        }
        search.run_from_target(v, round(u));
        let distances = suspects.into_iter().filter_map(|(w, a)| Some([a, distance(search, w)?]));
        let length = path.length();
        (path, distances.filter(|&it| length.has_witness_at(it, beta)).collect())
    }
}

/// Whether the far end of a link found place `u` too, and no candidate of both is clearly a witness.
fn may_link(
    u: usize,
    [nearer, other]: [&[Candidate]; 2],
    length: f64,
    margin: f64,
    beta: Beta,
) -> bool {
    let find = |place: usize| Some(other[other.binary_search_by_key(&place, |it| it.0).ok()?].1);
    let least = Length::from((length - margin).max(0.0));
    let is_witness = |&(w, a): &Candidate| {
        find(w).is_some_and(|b| {
            least.has_witness_at([(a + margin).into(), (b + margin).into()], beta.get())
        })
    };
    find(u).is_some() && !nearer.iter().any(is_witness)
}
