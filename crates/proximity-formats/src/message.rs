//! What errors and notices say, as items in a sentence, so that each program can word them its way.

use std::fmt;

/// One of the things that a notice or an error is about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Item {
    /// A number of things, and what one of them is called.
    Count(usize, &'static str),
    /// A whole number that the sentence explains, such as a limit or a row.
    Number(usize),
    /// A line of the file, from 1.
    Line(usize),
    /// A vertex, by the user's number.
    Vertex(usize),
    /// A site among barriers: its position among the sites, and its id or number.
    Site(usize, String),
    /// A place, in the user's coordinates.
    Place([f64; 2]),
    /// A file, by the name that it was read under.
    File(String),
    /// A choice that the user has made, or could make.
    Setting(Setting),
    /// Any other words, such as some of the user's own.
    Text(String),
}

impl Item {
    /// An [`Item::Text`] of anything that can be shown.
    pub fn text(text: impl fmt::Display) -> Self {
        Self::Text(text.to_string())
    }
}

/// A choice that messages mention. Each program has its own name for it, or lacks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// The column of x.
    X,
    /// The column of y.
    Y,
    /// The column of ids.
    Id,
    /// The decimal mark.
    Decimal,
    /// The two coordinates that are the plane.
    Plane,
    /// Whether longitude and latitude are projected.
    Project,
    /// The most edges of a result.
    MaxEdges,
    /// Whether the third coordinate is a height or a depth.
    Positive,
    /// The height that stands for no data.
    NoData,
    /// The column of z.
    Z,
    /// The side of the barriers' polygons that paths keep to.
    Stay,
    /// How far a site may be moved to that side.
    MaxMove,
    /// How far paths keep from the barriers.
    Clearance,
    /// The tolerance of snapping.
    Snap,
    /// The size of a mesh's edges.
    Size,
    /// Whether lines are redrawn at that size.
    Resample,
    /// That the hull is meshed, whatever the edges enclose.
    InsideHull,
    /// Whether a mesh is mended with its inner edges left free.
    Repair,
    /// Where a mesh's heights come from.
    Elevation,
    /// The lines along which a mesh's outline is open.
    Open,
}

/// A setting is spelt here as a long option, because programs depend on that in released messages.
impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count, noun) => f.write_str(&counted(*count, noun)),
            Self::Number(number) => number.fmt(f),
            Self::Line(line) => write!(f, "line {line}"),
            Self::Vertex(number) => write!(f, "vertex {number}"),
            Self::Place(place) => cdt_core::Point::from(*place).fmt(f),
            Self::Site(_, text) | Self::File(text) | Self::Text(text) => f.write_str(text),
            Self::Setting(Setting::MaxEdges) => f.write_str("--max-edges"),
            Self::Setting(Setting::MaxMove) => f.write_str("--max-move"),
            Self::Setting(Setting::InsideHull) => f.write_str("--inside hull"),
            Self::Setting(setting) => write!(f, "--{}", format!("{setting:?}").to_lowercase()),
        }
    }
}

/// The sentence of a notice or an error, in clauses whose items are kept apart from their words.
///
/// ```
/// use proximity_formats::message::{Item, Message, Setting};
///
/// let message = Message::new("found {}", [Item::Count(9, "edge")])
///     .and("; {} raises the limit", [Item::Setting(Setting::MaxEdges)]);
/// let with_no_settings = |item: &Item| (!matches!(item, Item::Setting(_))).then(|| item.to_string());
/// assert_eq!(message.render(with_no_settings), "found 9 edges");
/// ```
#[derive(Clone, Debug)]
pub struct Message(Vec<(&'static str, Vec<Item>)>);

/// Messages are equal if their words and their items are, even where a place is NaN.
impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        format!("{self:?}") == format!("{other:?}")
    }
}

impl Eq for Message {}

impl Message {
    /// A message of one clause, whose `words` have `{}` in the place of each item.
    pub fn new(words: &'static str, items: impl IntoIterator<Item = Item>) -> Self {
        Self(Vec::new()).and(words, items)
    }

    /// Adds a clause, whose `words` have `{}` in the place of each item.
    #[must_use]
    pub fn and(mut self, words: &'static str, items: impl IntoIterator<Item = Item>) -> Self {
        let items = Vec::from_iter(items);
        debug_assert_eq!(words.matches("{}").count(), items.len(), "{words}");
        self.0.push((words, items));
        self
    }

    /// Adds the clauses of another message.
    #[must_use]
    pub fn then(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The items, in the order of the sentence.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.0.iter().flat_map(|clause| &clause.1)
    }

    /// The sentence, with each item as `name` words it. A clause is left out if one of its items has
    /// no name, so that a program gives no advice about a setting that it lacks.
    pub fn render(&self, mut name: impl FnMut(&Item) -> Option<String>) -> String {
        let mut clause = |(words, items): &(&str, Vec<Item>)| {
            let names: Vec<_> = items.iter().map(&mut name).collect::<Option<_>>()?;
            let names = names.iter().map(String::as_str).chain([""]);
            Some(String::from_iter(words.split("{}").zip(names).flat_map(<[_; 2]>::from)))
        };
        self.0.iter().filter_map(&mut clause).collect()
    }
}

impl From<&'static str> for Message {
    fn from(words: &'static str) -> Self {
        Self::new(words, [])
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(|item| Some(item.to_string())))
    }
}

/// A count with its noun, as in "1 row" and "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}

/// Some of the user's text, cut short and with control characters escaped, for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
