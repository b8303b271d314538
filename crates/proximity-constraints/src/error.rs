use crate::Kind;
use constrained_mst::Cycle;
use elimination_forest::BetaOutOfRange;
use std::fmt;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The points and edges cannot be triangulated.
    Input(cdt_core::Error),
    /// The β of [`Kind::Beta`] is not from 1 to 2.
    Beta(BetaOutOfRange),
    /// [`Kind::Mst`] was given edges that are not a forest.
    Cycle(Cycle),
    /// The graph has more edges than were allowed.
    TooManyEdges {
        /// The most that were allowed.
        limit: usize,
    },
    /// Essential edges are not defined for this kind.
    NoEssentialEdges(Kind),
    /// This text is not the name of a [`Kind`].
    UnknownKind(String),
    /// This kind of graph is not defined among barriers.
    NotAmongBarriers(Kind),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => error.fmt(f),
            Self::Beta(error) => error.fmt(f),
            Self::Cycle(error) => error.fmt(f),
            Self::TooManyEdges { limit } => {
                write!(f, "the graph has more edges than the limit of {limit}")
            }
            Self::NoEssentialEdges(kind) => write!(f, "essential edges are not defined for {kind}"),
            Self::NotAmongBarriers(kind) => write!(
                f,
                "{kind} is not defined among barriers; gabriel, beta:B, rng, mst and visibility are"
            ),
            Self::UnknownKind(text) => write!(
                f,
                "{text:?} is not a kind of graph: use delaunay, gabriel, beta:B, rng, mst or visibility"
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<cdt_core::Error> for Error {
    fn from(error: cdt_core::Error) -> Self {
        Self::Input(error)
    }
}

impl From<BetaOutOfRange> for Error {
    fn from(error: BetaOutOfRange) -> Self {
        Self::Beta(error)
    }
}

impl From<Cycle> for Error {
    fn from(error: Cycle) -> Self {
        Self::Cycle(error)
    }
}
