//! Well-known text (OGC 06-103r4, section 7.2), with PostGIS's `SRID=` and its Z left unsaid.

use super::shapes::{Part, Position, Shapes};
use super::{MAX_NESTING, Reader, text};
use crate::error::Result;
use crate::message::quoted;
use crate::{Document, Error, crs};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Point,
    Line,
    Polygon,
    Face,
    Collection,
    Curve,
}

/// Each type, its shape, and whether it is a list of those.
const TYPES: [(&str, Shape, bool); 16] = [
    ("POINT", Shape::Point, false),
    ("LINESTRING", Shape::Line, false),
    ("LINEARRING", Shape::Line, false),
    ("POLYGON", Shape::Polygon, false),
    ("TRIANGLE", Shape::Face, false),
    ("MULTIPOINT", Shape::Point, true),
    ("MULTILINESTRING", Shape::Line, true),
    ("MULTIPOLYGON", Shape::Polygon, true),
    ("TIN", Shape::Face, true),
    ("POLYHEDRALSURFACE", Shape::Face, true),
    ("GEOMETRYCOLLECTION", Shape::Collection, true),
    ("CIRCULARSTRING", Shape::Curve, false),
    ("COMPOUNDCURVE", Shape::Curve, false),
    ("CURVEPOLYGON", Shape::Curve, false),
    ("MULTICURVE", Shape::Curve, true),
    ("MULTISURFACE", Shape::Curve, true),
];

/// Whether a position has a z, and whether a measure.
type Dimensions = Option<(bool, bool)>;

fn dimensions(word: &str) -> Dimensions {
    let known = [("Z", (true, false)), ("M", (false, true)), ("ZM", (true, true))];
    known.into_iter().find(|entry| entry.0.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

pub(super) fn begins(text: &str) -> bool {
    let mut parser = Parser::new(text);
    parser.srid().is_some()
        || parser.tag().is_ok() && (parser.take("EMPTY") || parser.rest.starts_with('('))
}

pub(super) fn read(reader: &mut Reader<'_>, text: &str) -> Result<()> {
    let (mut shapes, mut parser) = (Shapes::default(), Parser::new(text));
    loop {
        parser.rest =
            parser.rest.trim_start_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
        let start = text.len() - parser.rest.len();
        if parser.rest.is_empty() {
            return shapes.finish(&mut reader.document);
        } else if parser.rest.starts_with('#') {
            reader.document.note_extra("comments");
            parser.skip_comments();
            continue;
        }
        let line_of = |position| text::line_at(text, text.trim_end().len().min(position));
        let feature = parser.feature();
        let feature = feature.map_err(|error| error.at(line_of(text.len() - parser.rest.len())))?;
        let added = feature.add_to(&mut shapes, None, &mut reader.document);
        added.map_err(|error| error.at(line_of(start)))?;
    }
}

/// One geometry.
#[derive(Default)]
pub(super) struct Feature {
    pub(super) parts: Vec<Part>,
    pub(super) crs: Option<String>,
    pub(super) has_measures: bool,
}

impl Feature {
    /// From a text that holds one geometry and nothing else.
    pub(super) fn parse(text: &str) -> Result<Self> {
        let mut parser = Parser::new(text);
        let feature = parser.feature()?;
        if parser.rest.is_empty() {
            Ok(feature)
        } else {
            Err(parser.expected("the end of the cell"))
        }
    }

    pub(super) fn add_to(
        self,
        shapes: &mut Shapes,
        id: Option<String>,
        document: &mut Document,
    ) -> Result<()> {
        if self.has_measures {
            document.note_extra("measures");
        }
        self.crs.map(|crs| shapes.declare(crs)).transpose()?;
        shapes.add(self.parts, id)
    }
}

/// White space is skipped after each token, so `rest` starts at the next.
struct Parser<'a> {
    rest: &'a str,
    dimensions: Dimensions,
    /// Whether a collection around this geometry says that a third number is a measure.
    inherits_measure: bool,
    feature: Feature,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            rest: text.trim_start(),
            dimensions: None,
            inherits_measure: false,
            feature: Feature::default(),
        }
    }

    fn advance(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
    }

    fn take(&mut self, token: &str) -> bool {
        let fits = self.rest.get(..token.len()).is_some_and(|it| it.eq_ignore_ascii_case(token));
        fits.then(|| self.advance(token.len())).is_some()
    }

    fn word(&self) -> &'a str {
        &self.rest[..self.rest.bytes().take_while(u8::is_ascii_alphabetic).count()]
    }

    fn skip_comments(&mut self) {
        while self.rest.starts_with('#') {
            self.advance(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
    }

    fn expected(&self, what: &str) -> Error {
        Error::new(match self.rest.lines().next() {
            Some(found) => format!("expected {what}, found {}", quoted(found)),
            None => format!("expected {what}, but the text ends; it is not closed"),
        })
    }

    fn srid(&mut self) -> Option<String> {
        self.take("SRID=").then(|| {
            let code = &self.rest[..self.rest.bytes().take_while(u8::is_ascii_digit).count()];
            self.advance(code.len());
            self.take(";");
            crs::member(&format!("urn:ogc:def:crs:EPSG::{code}"))
        })
    }

    fn feature(&mut self) -> Result<Feature> {
        self.feature.crs = self.srid();
        self.geometry(None, 0)?;
        Ok(std::mem::take(&mut self.feature))
    }

    /// The type, and the dimensions that follow it with or without a space.
    fn tag(&mut self) -> Result<(&'static str, Shape, bool)> {
        let word = self.word().to_uppercase();
        let fits = |name| {
            word.strip_prefix(name).is_some_and(|end| end.is_empty() || dimensions(end).is_some())
        };
        let found = TYPES.into_iter().find(|entry| fits(entry.0));
        let found = found.ok_or_else(|| self.expected("a geometry such as POINT or POLYGON"))?;
        self.advance(found.0.len());
        self.dimensions = dimensions(self.word()).inspect(|_| self.advance(self.word().len()));
        Ok(found)
    }

    fn geometry(&mut self, inherited: Dimensions, depth: usize) -> Result<()> {
        let (name, shape, is_list) = self.tag()?;
        let dimensions = self.dimensions;
        self.inherits_measure = inherited == Some((false, true));
        match shape {
            Shape::Curve => Err(Error::new(format_args!(
                "a {name} may be curved; convert it to straight lines first"
            ))),
            Shape::Collection if depth == MAX_NESTING => {
                Err(Error::new(format_args!("the nesting passes the limit of {MAX_NESTING}")))
            }
            Shape::Collection => {
                self.list(|parser| parser.geometry(dimensions, depth + 1)).map(drop)
            }
            _ => {
                let parsed = if is_list {
                    self.list(|it| it.part(shape)).map(drop)
                } else {
                    self.single(shape)
                };
                parsed.map_err(|cause| Error::new(format_args!("bad {name}: {cause}")))
            }
        }
    }

    /// `EMPTY`, or items between parentheses.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        if self.take("EMPTY") {
            return Ok(items);
        } else if !self.take("(") {
            return Err(self.expected("( or EMPTY"));
        }
        while !self.take(")") {
            if !items.is_empty() && !self.take(",") {
                return Err(self.expected("a comma or )"));
            }
            self.skip_comments();
            items.push(item(self)?);
            self.skip_comments();
        }
        Ok(items)
    }

    /// The points of a list need no parentheses of their own.
    fn part(&mut self, shape: Shape) -> Result<()> {
        if shape != Shape::Point || self.rest.starts_with(['(', 'E', 'e']) {
            return self.single(shape);
        }
        self.position().map(|position| self.feature.parts.push(Part::point(position)))
    }

    fn single(&mut self, shape: Shape) -> Result<()> {
        let parts = match shape {
            Shape::Point => match self.list(Self::position)?[..] {
                [] => vec![Part::Point(None)],
                [position] => vec![Part::point(position)],
                _ => return Err(Error::new("a point has one position")),
            },
            Shape::Line => vec![Part::Line(self.list(Self::position)?)],
            _ => {
                let rings = self.list(|parser| parser.list(Self::position))?;
                // The faces of a model have no holes.
                if shape == Shape::Face && rings.len() == 1 {
                    rings.into_iter().map(Part::Face).collect()
                } else {
                    Vec::from_iter(Part::polygon(rings))
                }
            }
        };
        self.feature.parts.extend(parts);
        Ok(())
    }

    fn position(&mut self) -> Result<Position> {
        let (mut numbers, mut count) = ([f64::NAN; 4], 0);
        let ends =
            |rest: &str| rest.chars().next().is_none_or(|c| c.is_whitespace() || ",)".contains(c));
        while count < numbers.len()
            && let Ok((number, length)) = fast_float2::parse_partial(self.rest)
            && ends(&self.rest[length..])
        {
            (numbers[count], count) = (number, count + 1);
            self.advance(length);
        }
        let is_measured = count > 3 || count == 3 && self.inherits_measure;
        let seen = (count > 2 + usize::from(is_measured), is_measured);
        let (has_z, has_measure) = *self.dimensions.get_or_insert(seen);
        let wanted = 2 + usize::from(has_z) + usize::from(has_measure);
        if count < wanted {
            return Err(self.expected("a number"));
        } else if count > wanted {
            return Err(Error::new(format_args!("a position has {count} numbers, not {wanted}")));
        }
        self.feature.has_measures |= has_measure;
        Ok([numbers[0], numbers[1], if has_z { numbers[2] } else { f64::NAN }])
    }
}
