//! A picture that is given places, and numbers them itself.

use anyhow::Result;
use cdt_core::{Cdt, Point};
use proximity_draw::{Layer, Picture};

pub(super) const BLUE: &str = "#1f63a8";
pub(super) const PALE: &str = "#cfe1f2";
pub(super) const RED: &str = "#a50f15";
pub(super) const GREY: &str = "#a3aab3";

#[derive(Default)]
pub(super) struct Sketch {
    points: Vec<[f64; 2]>,
    layers: Vec<Layer>,
}

impl Sketch {
    pub(super) fn at(&mut self, place: impl Into<Point>) -> usize {
        self.points.push(place.into().into());
        self.points.len() - 1
    }

    pub(super) fn add(&mut self, layer: Layer) {
        self.layers.push(layer);
    }

    pub(super) fn lines(
        &mut self,
        segments: impl IntoIterator<Item = [Point; 2]>,
        colour: &str,
        width: f64,
    ) {
        let layer = Layer::lines(segments.into_iter().map(|ends| ends.map(|end| self.at(end))));
        self.add(layer.colour(colour).width(width));
    }

    pub(super) fn dot(&mut self, place: Point, colour: &str, width: f64) {
        self.lines([[place; 2]], colour, width);
    }

    pub(super) fn arrow(&mut self, ends: [Point; 2], colour: &str) {
        let ends = ends.map(|end| self.at(end));
        self.add(Layer::arrows([ends]).colour(colour).width(2.0));
    }

    pub(super) fn area(&mut self, ring: impl IntoIterator<Item = Point>, colour: &str) {
        let ring = Vec::from_iter(ring.into_iter().map(|corner| self.at(corner)));
        self.add(Layer::areas([ring]).colour(colour));
    }

    pub(super) fn label(&mut self, place: impl Into<Point>, text: &str, colour: &str) {
        let at = self.at(place);
        self.add(Layer::labels([(at, text)]).colour(colour));
    }

    /// Its edges in grey, and its walls in black.
    pub(super) fn triangulation(&mut self, cdt: &Cdt) {
        let mesh = cdt.mesh();
        let segments = |is_wall: bool| {
            let edges = mesh.sorted_edges(|edge| mesh.is_wall(edge) == is_wall);
            edges.into_iter().map(|ends| ends.map(|end| cdt.point(end).unwrap_or_default()))
        };
        self.lines(segments(false), GREY, 1.0);
        self.lines(segments(true), "black", 3.0);
    }

    pub(super) fn svg(self, title: &str) -> Result<String> {
        let (picture, mut bytes) = (Picture::new(title, self.points).width(560), Vec::new());
        self.layers.into_iter().fold(picture, Picture::layer).write(&mut bytes)?;
        Ok(String::from_utf8(bytes)?)
    }
}

/// The place that is `share` of the way from `a` to `b`.
pub(super) fn between(a: Point, b: Point, share: f64) -> Point {
    Point::new(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y))
}

pub(super) fn centre([a, b, c]: [Point; 3]) -> Point {
    between(between(a, b, 0.5), c, 1.0 / 3.0)
}

/// The sides of rings of these sizes, whose points follow each other.
pub(super) fn rings(sizes: &[usize]) -> Vec<[usize; 2]> {
    let mut sides = Vec::new();
    for &size in sizes {
        let first = sides.len();
        sides.extend((0..size).map(|i| [first + i, first + (i + 1) % size]));
    }
    sides
}
