use crate::message::{Item, Message};
use std::fmt;

/// Something that the user should know of a job that went on: what was skipped, assumed or changed.
///
/// It prints as its message alone, without the file. Go by its kind and its items, since the words may change.
///
/// ```
/// use proximity_formats::{Document, NoticeKind, ReadOptions, message::Item};
///
/// let table = Document::from_bytes(b"id,x,y\na,1,2\nb,,\n", "sites.csv", &ReadOptions::default())?;
/// let notice = &table.findings()[0];
/// assert_eq!((notice.kind(), notice.file()), (NoticeKind::Skipped, Some("sites.csv")));
/// assert!(notice.message().items().eq(&[Item::Count(1, "row")]));
/// assert_eq!(notice.to_string(), "skipped 1 row with no coordinates");
/// # Ok::<(), proximity_formats::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    kind: NoticeKind,
    file: Option<String>,
    message: Message,
}

/// What a [`Notice`] tells of. It prints as its name in snake case, such as `repeated_points`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// A part of a file was not read.
    Skipped,
    /// The file left something open, and a guess was made.
    Assumed,
    /// The file holds something that is unlikely to be right.
    Suspect,
    /// Coordinates too small to keep were taken as 0.
    TinyCoordinates,
    /// Points at one place were merged.
    RepeatedPoints,
    /// Edges with the same ends were merged.
    RepeatedEdges,
    /// Edges of no length were dropped.
    ZeroLengthEdges,
    /// Edges were split at vertices or crossings.
    SplitEdges,
    /// A mesh folds over in the chosen plane.
    Folded,
    /// The coordinates seem to be degrees, but were not projected.
    Degrees,
    /// The projection changes lengths or lines enough to matter.
    Distortion,
    /// Two files may be in different coordinate systems.
    CoordinateSystems,
    /// A file of walls or barriers has no edges.
    NoWalls,
    /// The edges have a cycle, so they have no spanning tree.
    Cycle,
    /// Barriers keep some sites from the others.
    CutOff,
    /// The ids do not name each row, or name something else.
    Ids,
    /// There are no edges, so the mesh fills the convex hull.
    Hull,
    /// The edges or polygons enclose nothing, so something else was meshed.
    NoInside,
    /// Gaps in rings were closed.
    ClosedGaps,
    /// Vertices are in no triangle of the mesh.
    LeftOut,
    /// Triangles are left below the bound on angles.
    PoorTriangles,
    /// Missing heights were filled in.
    Interpolated,
    /// The output lacks something that the input has.
    NotKept,
    /// Something was changed to suit the format of the output.
    Adapted,
    /// A choice that was made changes nothing.
    NoEffect,
    /// A grid breaks a rule of the solver that it is for.
    SolverRules,
    /// Sites on the wrong side of the barriers were moved.
    Moved,
    /// Some sites are inside polygons that only block, and some are not.
    Sides,
    /// Sites are on the sides of such polygons, so that their paths may run either way.
    Shore,
    /// Vertices or edges were moved to a tolerance.
    Snapped,
    /// A vertex all but touches another, or an edge.
    NarrowGap,
    /// Lines were redrawn at the local size, or islands dropped.
    Resampled,
    /// A mesh has grown much, for a bound on angles alone.
    Grown,
    /// A grid for a solver has no depths, or no open boundary.
    IncompleteGrid,
}

impl NoticeKind {
    /// Whether the result may well not be the one that the user meant.
    pub fn suggests_mistake(self) -> bool {
        matches!(
            self,
            Self::Suspect
                | Self::Folded
                | Self::Degrees
                | Self::Distortion
                | Self::CoordinateSystems
                | Self::NoWalls
                | Self::NoInside
                | Self::SolverRules
                | Self::Shore
                | Self::NarrowGap
        )
    }

    /// A notice of this kind, whose `words` have `{}` in the place of each item.
    pub fn notice(self, words: &'static str, items: impl IntoIterator<Item = Item>) -> Notice {
        Notice::new(self, Message::new(words, items))
    }

    /// A notice of this kind about a number of things, if there are any. The `words` have one `{}`.
    pub fn of_any(self, words: &'static str, count: usize, noun: &'static str) -> Option<Notice> {
        (count > 0).then(|| self.notice(words, [Item::Count(count, noun)]))
    }
}

impl fmt::Display for NoticeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        format!("{self:?}").char_indices().try_for_each(|(position, letter)| {
            let gap = if position > 0 && letter.is_uppercase() { "_" } else { "" };
            write!(f, "{gap}{}", letter.to_lowercase())
        })
    }
}

impl Notice {
    /// A notice that is as yet about no file.
    pub fn new(kind: NoticeKind, message: Message) -> Self {
        Self { kind, file: None, message }
    }

    /// Sets the file, unless it is known already.
    #[must_use]
    pub fn in_file(mut self, name: &str) -> Self {
        self.file.get_or_insert_with(|| name.to_owned());
        self
    }

    /// What the notice tells of.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// The input that the notice is about, unless it is about the result or the job as a whole.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// What the notice says, with the items that it is about.
    pub fn message(&self) -> &Message {
        &self.message
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

pub(crate) fn texts(notices: &[Notice]) -> Vec<String> {
    notices.iter().map(Notice::to_string).collect()
}
