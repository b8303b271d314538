//! What the steps of building a skeleton share.

use crate::Sites;
use crate::strays::Stray;
use crate::tree::Tree;
use cdt_paths::{Length, Targets};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The share of a length that covers its rounding, and that of a few sums of such lengths.
pub(crate) const SLACK: f64 = 1.0 / (1_u64 << 33) as f64;

/// The distances of a site from the two ends of a link, in either order.
pub(crate) type Witness = [Length; 2];

#[derive(Debug)]
pub(crate) struct Graph<'a> {
    pub(crate) sites: &'a Sites,
    /// All the places.
    pub(crate) tree: Tree,
    pub(crate) strays: Vec<Stray>,
    /// The places as vertices among free points, once those are needed.
    pub(crate) spread: OnceLock<Targets>,
    /// The steps of all its searches, which tests bound.
    pub(crate) steps: AtomicUsize,
}

impl<'a> Graph<'a> {
    pub(crate) fn new(sites: &'a Sites) -> Self {
        Self {
            sites,
            tree: Tree::new(&sites.places, 0..sites.places.len()),
            strays: sites.strays.iter().map(|&place| Stray::new(sites, place)).collect(),
            spread: OnceLock::new(),
            steps: AtomicUsize::new(0),
        }
    }

    /// The places as vertices, for searches that stop early.
    pub(crate) fn near(&self) -> &Targets {
        self.spread.get().unwrap_or(&self.sites.near)
    }

    pub(crate) fn stray(&self, place: usize) -> Option<&Stray> {
        self.strays.iter().find(|stray| stray.place == place)
    }

    #[inline]
    pub(crate) fn count(&self, steps: usize) {
        if cfg!(test) {
            self.steps.fetch_add(steps, Ordering::Relaxed);
        }
    }
}
