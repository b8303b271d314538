//! Seeded models that reach every part of the format, and a comparison that ignores what is not kept.

use cdt_core::Cdt;
use fastrand::Rng;
use proximity_codec::proximity_model::{Element, Faces, Model, Property, Table};
use proximity_constraints::{Kind, build};

/// A way to draw numbers, for each kind of scale.
fn number(rng: &mut Rng, style: u8) -> f64 {
    let whole = f64::from(rng.i32(-12..12));
    match style {
        0 => whole,
        1 => f64::from(rng.i32(-9999..9999)) / 100.0,
        2 => whole / 64.0,
        3 => rng.f32().into(),
        4 => (rng.u16(..9999) as f32 / 1000.0).into(),
        5 => f64::from(rng.u8(..)) * 0.358_929_399_293_992_9 - 179.147_339_999,
        6 => [0.1, 1.0 / 3.0, 7.0, 1e9][rng.usize(..4)],
        7 if rng.u8(..8) > 0 => whole,
        8 if rng.u8(..4) == 0 => {
            [f64::NAN, -0.0, f64::NEG_INFINITY, 5e-324, f64::MAX, f64::from_bits(rng.u64(..))]
                [rng.usize(..6)]
        }
        _ => rng.f64() - 0.3,
    }
}

pub(crate) fn random(seed: u64, most: usize) -> Model {
    let rng = &mut Rng::with_seed(seed);
    let (count, style) = (rng.usize(..most), (seed % 10) as u8);
    let mut points: Vec<_> = (0..count).map(|_| [number(rng, style), number(rng, style)]).collect();
    if rng.bool() {
        points.sort_by(|a, b| a[1].total_cmp(&b[1]));
    }
    let stretch = [1.0, 2.0, 16.0][rng.usize(..3)];
    let stretched: Vec<_> = points.iter().map(|&[x, y]| [stretch * x, y]).collect();
    let (mut faces, mut edges) = (Faces::default(), Vec::new());
    if let Some(cdt) = Cdt::new(&stretched, &[]).ok().filter(|_| rng.u8(..3) > 0) {
        let mut triangles: Vec<_> = cdt
            .triangles()
            .map(|[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]].into_iter().min().unwrap())
            .collect();
        triangles.sort_unstable();
        while let Some([a, b, c]) = triangles.pop() {
            match (rng.u8(..8), triangles.iter().position(|other| other[..2] == [a, c])) {
                (0, _) => {}
                (1, _) => faces.push(&[c, b, a]),
                (2..5, Some(other)) => faces.push(&[a, b, c, triangles.remove(other)[2]]),
                _ => faces.push(&[a, b, c]),
            }
        }
    }
    let kind =
        [Kind::Delaunay, Kind::Gabriel, Kind::Rng, Kind::Mst, Kind::Visibility][rng.usize(..5)];
    for [a, b] in
        build(&stretched, &[], kind).into_iter().flatten().filter(|_| kind != Kind::Visibility)
    {
        edges.extend(
            (0..[0, 1, 1, 1, 1, 1, 1, 2][rng.usize(..8)])
                .map(|_| if rng.bool() { [a, b] } else { [b, a] }),
        );
    }
    for _ in 0..rng.usize(..4).min(count) * rng.usize(..4) {
        edges.push([rng.usize(..count), rng.usize(..count)]);
        faces.push(&Vec::from_iter((0..rng.usize(3..6)).map(|_| rng.usize(..count))));
    }

    let mut model = Model::new(points);
    model.set_edges(edges).unwrap();
    model.set_faces(faces).unwrap();
    use Property::*;
    for (property, width) in [
        (Height, 1),
        (VertexAttributes, 2),
        (VertexMarker, 1),
        (EdgeMarker, 1),
        (FaceAttributes, 1),
        (Holes, 2),
        (Regions, 4),
    ] {
        let (rows, style) =
            (property.element().map_or(2, |element| model.count(element)), rng.u8(..30));
        let values = (0..rows * width).map(|i| match style {
            10..14 if rows == count => (100.0 * model.points()[i / width][0]).round().min(1e9),
            _ => number(rng, style % 10),
        });
        model
            .set_table(property, Table::new(width, values.filter(|_| style < 14).collect()))
            .unwrap();
    }
    model.set_crs(rng.bool().then(|| r#"{"name":"é"}"#.into()));
    model.set_counts_from_one(rng.bool());
    model
}

/// Everything in a model as sorted lines of text, with each vertex called by its `numbers` entry.
pub(crate) fn describe(model: &Model, numbers: &[usize]) -> String {
    let bits = |values: &[f64]| Vec::from_iter(values.iter().map(|value| value.to_bits()));
    let tables =
        |element: Option<Element>| model.tables().filter(move |table| table.0.element() == element);
    let row = |element, row| {
        Vec::from_iter(
            tables(Some(element)).map(|(property, table)| (property, bits(table.row(row)))),
        )
    };
    let mut lines = vec![format!("{:?} {}", model.crs(), model.counts_from_one())];
    lines.extend(tables(None).map(|(property, table)| {
        format!("{property} {} {:x?}", table.width(), bits(table.values()))
    }));
    lines.extend(model.points().iter().enumerate().map(|(i, point)| {
        format!("vertex {} {:x?} {:x?}", numbers[i], bits(point), row(Element::Vertex, i))
    }));
    lines.extend(model.edges().iter().enumerate().map(|(i, ends)| {
        format!("edge {:?} {:x?}", ends.map(|end| numbers[end]), row(Element::Edge, i))
    }));
    for (i, face) in model.faces().iter().enumerate() {
        let turns = (0..face.len()).map(|start| {
            Vec::from_iter(
                face[start..].iter().chain(&face[..start]).map(|&corner| numbers[corner]),
            )
        });
        lines.push(format!("face {:?} {:x?}", turns.min().unwrap(), row(Element::Face, i)));
    }
    lines.sort_unstable();
    lines.join("\n")
}
