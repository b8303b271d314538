use crate::frame::command;
use crate::markup::escape;
use std::io::{self, Write};

/// Some viewers refuse a very long attribute.
const MARKS_A_PATH: usize = 2000;

/// Marks of one kind and one style, on the points of a [`Picture`](crate::Picture) by position.
/// They are black and 1 wide, unless told otherwise.
#[derive(Clone, Debug)]
pub struct Layer {
    marks: Marks,
    class: String,
    pub(crate) colour: String,
    pub(crate) width: f64,
    pub(crate) legend: Option<String>,
}

#[derive(Clone, Debug)]
enum Marks {
    Lines(Vec<[usize; 2]>),
    Arrows(Vec<[usize; 2]>),
    Areas(Vec<Vec<usize>>),
    Labels(Vec<(usize, String)>),
}

impl Layer {
    fn of(marks: Marks) -> Self {
        Self { marks, class: String::new(), colour: "black".into(), width: 1.0, legend: None }
    }

    /// A line between each pair.
    pub fn lines(ends: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self::of(Marks::Lines(ends.into_iter().collect()))
    }

    /// An arrow from the first of each pair to the second.
    pub fn arrows(ends: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self::of(Marks::Arrows(ends.into_iter().collect()))
    }

    /// A dot at each point, as wide as the layer.
    pub fn dots(points: impl IntoIterator<Item = usize>) -> Self {
        Self::lines(points.into_iter().map(|point| [point; 2]))
    }

    /// Filled polygons, with no outline.
    pub fn areas(rings: impl IntoIterator<Item = impl Into<Vec<usize>>>) -> Self {
        Self::of(Marks::Areas(rings.into_iter().map(Into::into).collect()))
    }

    /// Text, centred on each point.
    pub fn labels(labels: impl IntoIterator<Item = (usize, impl Into<String>)>) -> Self {
        Self::of(Marks::Labels(labels.into_iter().map(|(at, text)| (at, text.into())).collect()))
    }

    /// Sets the class of the layer's group, for style sheets and scripts.
    #[must_use]
    pub fn class(self, class: &str) -> Self {
        Self { class: escape(class), ..self }
    }

    /// Sets the layer's colour, as SVG spells one.
    #[must_use]
    pub fn colour(self, colour: &str) -> Self {
        Self { colour: escape(colour), ..self }
    }

    /// Sets the width of the layer's strokes in pixels, before the picture's
    /// [weight](crate::Picture::weight).
    #[must_use]
    pub fn width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    /// Gives the layer an entry in the legend.
    #[must_use]
    pub fn legend(self, text: &str) -> Self {
        Self { legend: Some(escape(text)), ..self }
    }

    pub(crate) fn last_point(&self) -> Option<usize> {
        match &self.marks {
            Marks::Lines(ends) | Marks::Arrows(ends) => ends.iter().flatten().copied().max(),
            Marks::Areas(rings) => rings.iter().flatten().copied().max(),
            Marks::Labels(labels) => labels.iter().map(|label| label.0).max(),
        }
    }

    pub(crate) fn write(
        &self,
        places: &[[f64; 2]],
        weight: f64,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let (Self { class, colour, .. }, width) = (self, self.width * weight);
        let style = match self.marks {
            Marks::Areas(_) => format!(r#"fill="{colour}""#),
            Marks::Labels(_) => format!(r#"fill="{colour}" text-anchor="middle""#),
            _ => format!(r#"fill="none" stroke="{colour}" stroke-width="{width:.2}""#),
        };
        writeln!(output, r#"<g class="{class}" {style}>"#)?;
        let line = |path: &mut Vec<u8>, from, to| {
            command(path, b'M', from);
            command(path, b'L', to);
        };
        match &self.marks {
            Marks::Lines(ends) => {
                paths(ends, output, |path, &[a, b]| line(path, places[a], places[b]))?
            }
            Marks::Arrows(ends) => paths(ends, output, |path, &[a, b]| {
                let ([from, to], size) = ([places[a], places[b]], 4.0 + 2.0 * width);
                for start in [from, barb(from, to, size, 0.45), barb(from, to, size, -0.45)] {
                    line(path, start, to);
                }
            })?,
            // Within one path, rings that wind opposite ways would cancel where they overlap.
            Marks::Areas(rings) => rings.chunks(1).try_for_each(|one| {
                paths(one, output, |path, ring| {
                    for (i, &corner) in ring.iter().enumerate() {
                        command(path, if i == 0 { b'M' } else { b'L' }, places[corner]);
                    }
                })
            })?,
            Marks::Labels(labels) => {
                for (point, text) in labels {
                    let ([x, y], text) = (places[*point], escape(text));
                    writeln!(output, r#"<text x="{x:.1}" y="{:.1}">{text}</text>"#, y + 5.0)?;
                }
            }
        }
        writeln!(output, "</g>")
    }
}

fn paths<T>(
    marks: &[T],
    output: &mut dyn Write,
    draw: impl Fn(&mut Vec<u8>, &T),
) -> io::Result<()> {
    let mut path = Vec::new();
    marks.chunks(MARKS_A_PATH).try_for_each(|marks| {
        path.clear();
        path.extend(br#"<path d=""#);
        marks.iter().for_each(|mark| draw(&mut path, mark));
        path.extend(b"\"/>\n");
        output.write_all(&path)
    })
}

/// The place `size` back from an arrow's tip, and `aside` times as far to one side.
fn barb(from: [f64; 2], to: [f64; 2], size: f64, aside: f64) -> [f64; 2] {
    let (x, y) = (from[0] - to[0], from[1] - to[1]);
    let share = size / (x * x + y * y).sqrt().max(size);
    [to[0] + share * (x - aside * y), to[1] + share * (y + aside * x)]
}
