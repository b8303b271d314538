//! The Gabriel graph and the β-skeletons within it.

use crate::candidates::{Candidate, Closed};
use crate::graph::{Graph, SLACK, Witness};
use crate::link::{Link, sorted};
use crate::sites::{Sites, share};
use crate::witnesses::Trial;
use cdt_paths::{Length, Path, Search};
use elimination_forest::Beta;
use std::convert::Infallible;

impl Sites {
    /// The links that no third site is a witness against: the Gabriel graph at β = 1, and the
    /// relative neighbourhood graph at 2. They join every two sites that have a path.
    ///
    /// # Complexity
    /// Typically that of 5 to 15 triangulations of all the points; more where links wind far round land.
    pub fn skeleton(&self, beta: Beta) -> Vec<Link> {
        let graph = Graph::new(self);
        sorted(graph.links(&graph.candidates(), beta, |_, _, link| Some(link)))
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
        let graph = Graph::new(self);
        let rate = |search: &mut Search<'_>, trial: Trial<'_>, link| {
            let witnesses = graph.witnesses(search, Trial { beta: 2.0, ..trial }, usize::MAX);
            Some((link, critical_beta(trial.length, &witnesses)?))
        };
        let mut links = Vec::from_iter(
            graph.links(&graph.candidates(), Beta::GABRIEL, rate).into_iter().flatten(),
        );
        links.sort_unstable_by_key(|it| it.0.ends);
        links
    }
}

/// The greatest β, from 1 to 2, at which none of some sites is a witness.
fn critical_beta(length: Length, witnesses: &[Witness]) -> Option<f64> {
    let is_kept =
        |beta: u64| !witnesses.iter().any(|&it| length.has_witness_at(it, f64::from_bits(beta)));
    // The floats from 1 to 2 are in the order of their bits.
    let (mut kept, mut lost) =
        (Some(1_f64.to_bits()).filter(|&it| is_kept(it))?, 2_f64.to_bits() + 1);
    while kept + 1 < lost {
        let middle = kept.midpoint(lost);
        *(if is_kept(middle) { &mut kept } else { &mut lost }) = middle;
    }
    Some(f64::from_bits(kept))
}

impl Graph<'_> {
    /// What `select` makes of each link of a skeleton.
    pub(crate) fn links<T: Send>(
        &self,
        closed: &[Closed],
        beta: Beta,
        select: impl Fn(&mut Search<'_>, Trial<'_>, Link) -> Option<T> + Sync + Send,
    ) -> Vec<Vec<T>> {
        let (sites, beta) = (self.sites, beta.get());
        let Ok(parts) = share(self.near(), closed.len(), |search, u, part: &mut Vec<T>| {
            let mut put_to_test = |v: usize, path: Path| {
                let neighbours = [u, v].map(|end| &closed[end].candidates[..]);
                let trial = Trial { ends: [u, v], length: path.length(), beta, neighbours };
                if self.witnesses(search, trial, 1).is_empty() {
                    part.extend(select(search, trial, Link::new(sites.firsts([u, v]), path)));
                }
            };
            for candidate in closed[u].candidates.iter().filter(|it| may_link(closed, u, it, beta))
            {
                let v = candidate.place as usize;
                let straight = candidate.is_in_sight.then(|| sites.straight([u, v]));
                put_to_test(
                    v,
                    straight.unwrap_or_else(|| self.path([u, v], candidate.length * (1.0 + SLACK))),
                );
            }
            for stray in self.strays.iter().filter(|it| it.place > u || self.stray(u).is_none()) {
                stray.paths[u]
                    .iter()
                    .for_each(|path| put_to_test(stray.place, path.clone().reversed()));
            }
            Ok::<_, Infallible>(())
        });
        parts
    }
}

/// Whether it falls to place `u` to test a candidate, and no candidate of both is clearly a witness.
fn may_link(closed: &[Closed], u: usize, candidate: &Candidate, beta: f64) -> bool {
    let v = candidate.place as usize;
    let (own, other) = (&closed[u], &closed[v]);
    // The end that was closed first has the link, and if they were closed together, both have.
    if (own.turn, u) > (other.turn, v) || own.turn == other.turn && other.find(u).is_none() {
        return false;
    }
    let least = candidate.length * (1.0 - SLACK);
    let is_witness = |w: &Candidate| {
        other.find(w.place as usize).is_some_and(|b| {
            let most = [w.length, b.length].map(|it| (it * (1.0 + SLACK)).into());
            Length::from(least).has_witness_at(most, beta)
        })
    };
    // To compare every two of very many would cost more than it saves.
    !own.candidates.iter().take(64).filter(|w| w.length < least).any(is_witness)
}
