use crate::Layer;
use crate::frame::{Frame, MARGIN};
use crate::markup::escape;
use std::io::{self, Write};

const CAPTION: f64 = 34.0;
/// What a legend adds to it: the first row, and each further one.
const LEGEND: [f64; 2] = [42.0, 24.0];
const COLUMN: f64 = 310.0;

/// Layers of marks on points of a plane, with north up, and a caption and a legend below.
#[derive(Clone, Debug)]
pub struct Picture {
    title: String,
    points: Vec<[f64; 2]>,
    layers: Vec<Layer>,
    width: f64,
    weight: f64,
}

impl Picture {
    /// A picture 1,000 pixels wide that shows all of `points`, with no marks yet.
    pub fn new(title: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let (title, points) = (escape(title), points.into_iter().collect());
        Self { title, points, layers: Vec::new(), width: 1000.0, weight: 1.0 }
    }

    /// Sets the width in pixels, to at least 100. The height follows from the points.
    #[must_use]
    pub fn width(self, pixels: u16) -> Self {
        Self { width: pixels.max(100).into(), ..self }
    }

    /// Multiplies the width of every stroke, except in the legend.
    #[must_use]
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Adds a layer on top.
    #[must_use]
    pub fn layer(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    /// Writes the picture as SVG, in time linear in the points and marks.
    ///
    /// # Errors
    /// If writing fails. With nothing written, [`io::ErrorKind::InvalidInput`] if a point is not
    /// finite or is beyond 10³⁰⁰, or a layer names one that does not exist.
    pub fn write(&self, mut output: impl Write) -> io::Result<()> {
        self.check().map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        let (Self { title, width, .. }, frame) = (self, Frame::around(&self.points, self.width));
        let entries = self.layers.iter().rev().filter_map(|it| Some((it, it.legend.as_ref()?)));
        let columns = ((width / COLUMN) as usize).max(1);
        let rows = entries.clone().count().div_ceil(columns);
        let footer = CAPTION + (0..rows).map(|row| LEGEND[row.min(1)]).sum::<f64>();
        let height = (frame.height + footer).ceil();

        writeln!(
            output,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" font-family="sans-serif" font-size="15" stroke-linecap="round">"#
        )?;
        writeln!(
            output,
            r#"<title>{title}</title><rect width="100%" height="100%" fill="white"/>"#
        )?;
        for layer in &self.layers {
            layer.write(&frame.places, self.weight, &mut output)?;
        }
        let top = height - footer;
        writeln!(
            output,
            r#"<text x="{MARGIN}" y="{}" font-weight="bold">{title}</text>"#,
            top + 22.0
        )?;
        for (i, (Layer { colour, width, .. }, text)) in entries.enumerate() {
            let x = MARGIN + COLUMN * (i % columns) as f64;
            let y = top + 48.0 + LEGEND[1] * (i / columns) as f64;
            let width = (width * 1.3).min(5.0);
            writeln!(
                output,
                r#"<path d="M{x} {y}h40" stroke="{colour}" stroke-width="{width:.2}"/>"#
            )?;
            writeln!(output, r#"<text x="{}" y="{}">{text}</text>"#, x + 50.0, y + 5.0)?;
        }
        writeln!(output, "</svg>")
    }

    fn check(&self) -> Result<(), String> {
        if let Some(bad) = self.points.iter().position(|p| !p.iter().all(|c| c.abs() <= 1e300)) {
            return Err(format!("point {bad} is not finite, or is beyond 1e300"));
        }
        match self.layers.iter().filter_map(Layer::last_point).max() {
            Some(last) if last >= self.points.len() => Err(format!("there is no point {last}")),
            _ => Ok(()),
        }
    }
}
