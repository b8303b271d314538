//! Random files in each format, as untidy as real ones, and the models that they stand for.

use fastrand::Rng;
use proximity_formats::Format;
use proximity_formats::proximity_model::{Faces, Model, Property, Table};

/// A strip of cells, whose lower side is one tagged boundary.
struct Strip<'a> {
    rng: &'a mut Rng,
    positions: Vec<[f64; 3]>,
    ids: Vec<usize>,
    faces: Faces,
    materials: Vec<f64>,
    boundary: Vec<usize>,
    has_commas: bool,
    lines: Vec<String>,
}

pub(crate) fn file(rng: &mut Rng, format: Format) -> (Vec<u8>, Model) {
    let (cells, mut faces) = (rng.usize(1..6), Faces::default());
    let position = |vertex: usize| {
        let noise = f64::from(rng.u8(..4)) / 10.0;
        [(vertex / 2) as f64 + noise, (vertex % 2) as f64, f64::from(rng.i8(..)) / 4.0]
    };
    let positions = Vec::from_iter((0..2 * cells + 2).map(position));
    for [a, b, c, d] in (0..cells).map(|cell| [0, 2, 3, 1].map(|corner| 2 * cell + corner)) {
        match format != Format::Adcirc && rng.bool() {
            true => faces.push(&[c, d, a, b]),
            false => [[a, b, c], [d, a, c]].iter().for_each(|face| faces.push(face)),
        }
    }
    let stride = rng.usize(1..4);
    let mut ids = Vec::from_iter((0..positions.len()).map(|vertex| 1 + stride * vertex));
    if rng.bool() {
        rng.shuffle(&mut ids);
    }
    let materials = Vec::from_iter(faces.iter().map(|_| f64::from(rng.u8(1..4))));
    let (boundary, is_grid) = (
        (0..=cells).map(|cell| 2 * cell).collect(),
        matches!(format, Format::Adcirc | Format::Schism),
    );
    let has_commas = is_grid && rng.bool();
    let mut strip =
        Strip { rng, positions, ids, faces, materials, boundary, has_commas, lines: Vec::new() };
    match format {
        Format::Gmsh if strip.rng.bool() => strip.gmsh_2(),
        Format::Gmsh => strip.gmsh_4(),
        Format::Sms => strip.sms(),
        _ => strip.grid(),
    }

    let mut model = Model::new(strip.positions.iter().map(|&[x, y, _]| [x, y]).collect());
    model.set_edges(strip.boundary.windows(2).map(|pair| [pair[0], pair[1]]).collect()).unwrap();
    model.set_faces(strip.faces).unwrap();
    let tables = [
        (Property::Height, strip.positions.iter().map(|it| it[2]).collect()),
        (Property::EdgeMarker, vec![if is_grid { 1.0 } else { 7.0 }; cells]),
        (Property::FaceAttributes, if is_grid { Vec::new() } else { strip.materials }),
    ];
    tables
        .into_iter()
        .for_each(|(property, values)| model.set_table(property, Table::column(values)).unwrap());
    let end = ["\n", "\r\n", "\r"][strip.rng.usize(..3)];
    // Each character as one byte, so that é is Latin-1.
    ((strip.lines.join(end) + end).chars().map(|it| it as u8).collect(), model)
}

impl Strip<'_> {
    fn line(&mut self, text: &str) {
        self.lines.extend(text.split('\n').map(String::from));
    }

    fn row(&mut self, words: String) {
        let gap = if self.has_commas { [",", ", ", " , "] } else { [" ", "   ", "\t"] }
            [self.rng.usize(..3)];
        let [before, after] = [(); 2].map(|()| " ".repeat(self.rng.usize(..3)));
        self.lines.push(before + &words.replace(' ', gap) + &after);
    }

    fn spell(&mut self, values: [f64; 3]) -> String {
        let spell = |value: f64| match self.rng.u8(..8) {
            0 => format!("{value:.6}"),
            1 => format!("{value:.8e}"),
            2 => format!("{value:E}").replace('E', "D"),
            3 => format!("{value:+}"),
            _ => format!("{value}"),
        };
        values.map(spell).join(" ")
    }

    fn nodes(&self, vertices: &[usize]) -> String {
        Vec::from_iter(vertices.iter().map(|&vertex| self.ids[vertex].to_string())).join(" ")
    }

    fn node_rows(&mut self, card: &str, sign: f64) {
        for vertex in 0..self.ids.len() {
            let [x, y, z] = self.positions[vertex];
            let position = self.spell([x, y, sign * z]);
            self.row(format!("{card}{} {position}", self.ids[vertex]));
        }
    }

    fn grid(&mut self) {
        let title = ["", "  1 2   3", "Côte, 1.50 m ! é"][self.rng.usize(..3)];
        self.line(title);
        self.row(format!("{} {}", self.faces.len(), self.ids.len()));
        self.node_rows("", -1.0);
        for face in 0..self.faces.len() {
            self.row(format!(
                "{} {} {}",
                face + 1,
                self.faces[face].len(),
                self.nodes(&self.faces[face])
            ));
        }
        let (count, kind) = (self.boundary.len(), [0, 13][self.rng.usize(..2)]);
        self.line(&format!("0 = open\n0!none\n1 land\n{count}\n{count} {kind} = à terre"));
        for vertex in self.boundary.clone() {
            self.row(format!("{}{}", self.ids[vertex], if kind == 13 { " 2.50 1.0" } else { "" }));
        }
    }

    fn sms(&mut self) {
        self.line("MESH2D\nMESHNAME \"é  1.50\"");
        let nodes_first = self.rng.bool();
        nodes_first.then(|| self.node_rows("ND ", 1.0));
        for face in 0..self.faces.len() {
            let card = if self.faces[face].len() == 3 { "E3T" } else { "E4Q" };
            self.row(format!(
                "{card} {} {} {}",
                3 * face + 2,
                self.nodes(&self.faces[face]),
                self.materials[face]
            ));
        }
        (!nodes_first).then(|| self.node_rows("ND ", 1.0));
        let boundary = self.boundary.clone();
        let (last, others) = boundary.split_last().unwrap();
        others.chunks(2).for_each(|card| self.row(format!("NS {}", self.nodes(card))));
        self.row(format!("NS -{} 7", self.ids[*last]));
        self.line("\nBEGCURVE Version: 1\n0.0 007 -0.50\nENDCURVE");
    }

    fn gmsh_2(&mut self) {
        self.line(&format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}", self.ids.len()));
        self.node_rows("", 1.0);
        self.line(&format!("$EndNodes\n$Elements\n{}", self.boundary.len() - 1));
        for (pair, id) in self.boundary.clone().windows(2).zip(100..) {
            self.row(format!("{id} 1 2 7 1 {}", self.nodes(pair)));
        }
        self.line(&format!(
            "$EndElements\n$Notes\né\n$Nodes\n$EndNotes\n$Elements\n{}",
            self.faces.len()
        ));
        for face in 0..self.faces.len() {
            let (corners, material) = (&self.faces[face], self.materials[face]);
            self.row(format!(
                "{} {} 2 {material} 1 {}",
                face + 1,
                corners.len() - 1,
                self.nodes(corners)
            ));
        }
        self.line("$EndElements");
    }

    fn gmsh_4(&mut self) {
        self.line("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 3 0\n1 0 0 0 9 1 0 1 -7 0");
        (1..4)
            .for_each(|material| self.row(format!("{} 0 0 0 9 1 0 1 {material} 0", 10 + material)));
        let (nodes, lines, faces) = (self.ids.len(), self.boundary.len() - 1, self.faces.len());
        self.line(&format!("$EndEntities\n$Nodes\n1 {nodes} 1 99\n2 11 0 {nodes}"));
        self.ids.clone().into_iter().for_each(|id| self.row(id.to_string()));
        for position in self.positions.clone() {
            let position = self.spell(position);
            self.row(position);
        }
        self.line(&format!(
            "$EndNodes\n$Elements\n{} {} 1 199\n1 1 1 {lines}",
            1 + faces,
            lines + faces
        ));
        for (pair, id) in self.boundary.clone().windows(2).zip(100..) {
            self.row(format!("{id} {}", self.nodes(pair)));
        }
        for face in 0..faces {
            self.row(format!("2 {} {} 1", 10.0 + self.materials[face], self.faces[face].len() - 1));
            self.row(format!("{} {}", face + 1, self.nodes(&self.faces[face])));
        }
        self.line("$EndElements");
    }
}
