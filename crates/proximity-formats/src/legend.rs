//! What a modeller's file says about its tags, which holds for any model that is made from it.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct Legend {
    /// The names of the markers of edges, and of the materials of faces.
    pub(crate) boundaries: BTreeMap<i64, String>,
    pub(crate) materials: BTreeMap<i64, String>,
    pub(crate) is_gmsh_4: bool,
    /// Whether it is ADCIRC's or SCHISM's.
    pub(crate) is_grid: bool,
    /// What only the layout holds, in words for the user.
    pub(crate) rest: BTreeSet<String>,
}

/// What an ADCIRC boundary is. In other formats its name says so.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Boundary {
    Open,
    /// With its `IBTYPE`.
    Land(usize),
}

impl Boundary {
    /// The name of the boundary that has a number among those of its kind.
    pub(crate) fn name(self, number: usize) -> String {
        match self {
            Self::Open => format!("open_{number}"),
            Self::Land(kind) => format!("land_{number}_type_{kind}"),
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let words = Vec::from_iter(name.split(|c: char| !c.is_alphanumeric()));
        match words[..] {
            ["land", _, "type", kind] => kind.parse().ok().map(Self::Land),
            _ if words.iter().any(|word| ["no", "non", "not"].contains(word)) => None,
            _ => words.iter().any(|word| word.starts_with("open")).then_some(Self::Open),
        }
    }

    /// Whether each line has a second node, across a weir.
    pub(crate) fn is_paired(self) -> bool {
        matches!(self, Self::Land(4 | 24 | 64 | 5 | 25))
    }

    /// How many heights and coefficients follow the nodes on a line.
    pub(crate) fn values(self) -> usize {
        match self {
            Self::Land(3 | 13 | 23) => 2,
            Self::Land(4 | 24 | 64) => 3,
            Self::Land(5 | 25) => 6,
            _ => 0,
        }
    }

    pub(crate) fn is_island(self) -> bool {
        matches!(self, Self::Land(1 | 11 | 21))
    }
}
