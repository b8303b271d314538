//! The faces of an answer.

use crate::{Answer, Format, Plane, Question};
use proximity_constraints::Kind;
use proximity_model::{Faces, undirected};
use std::collections::HashMap;

impl Answer<'_> {
    /// The faces, and for those that are the input's own, their positions there.
    pub(super) fn faces(&self, plane: Plane, format: Format) -> (Faces, Vec<usize>) {
        match self.question {
            _ if format == Format::Poly => Default::default(),
            Question::Build(Kind::Delaunay) => (self.triangles(plane), Vec::new()),
            Question::Convert => self.own_faces(format != Format::Ele),
            _ => Default::default(),
        }
    }

    fn triangles(&self, plane: Plane) -> Faces {
        let mut triangles = Vec::from_iter(
            self.graph.cdt.mesh().sorted_triangles(|_| true).map(|it| plane.facing_up(it.0)),
        );
        if plane == Plane::Xz {
            triangles.sort_unstable();
        }
        triangles.into_iter().collect()
    }

    /// A face with a split side gains corners if it `may_grow`. One that has collapsed is left out.
    fn own_faces(&self, may_grow: bool) -> (Faces, Vec<usize>) {
        let (graph, mut pieces) = (self.graph, None);
        let (mut faces, mut rows) = (Faces::default(), Vec::new());
        for (row, face) in graph.input.sites.model().faces().iter().enumerate() {
            let mut face =
                Vec::from_iter(face.iter().map(|&corner| graph.distinct(graph.input.site(corner))));
            if !Faces::sides(&face).all(|side| self.has_edge(side)) {
                let outline = self.outline(&face, pieces.get_or_insert_with(|| self.split_edges()));
                let Some(outline) = outline.filter(|it| may_grow || it.len() == face.len()) else {
                    continue;
                };
                face = outline;
            }
            faces.push(&face);
            rows.push(row);
        }
        (faces, rows)
    }

    pub(super) fn has_edge(&self, ends: [usize; 2]) -> bool {
        self.edges.binary_search(&undirected(ends)).is_ok()
    }

    /// The pieces of each input edge that is split, by its ends: each piece both ways, sorted.
    fn split_edges(&self) -> HashMap<[usize; 2], Vec<[usize; 2]>> {
        let (graph, mut pieces) = (self.graph, HashMap::<_, Vec<_>>::new());
        let given = graph.edges();
        for &[a, b] in &self.edges {
            let wholes = graph
                .sources([a, b])
                .into_iter()
                .map(|source| undirected(given[source].map(|end| graph.distinct(end))));
            for whole in wholes.filter(|&whole| whole != [a, b]) {
                pieces.entry(whole).or_default().extend([[a, b], [b, a]]);
            }
        }
        pieces.values_mut().for_each(|pieces| pieces.sort_unstable());
        pieces
    }

    /// The corners of a face along the pieces of its sides, if they are three or more and differ.
    fn outline(
        &self,
        face: &[usize],
        pieces: &HashMap<[usize; 2], Vec<[usize; 2]>>,
    ) -> Option<Vec<usize>> {
        let mut corners = Vec::new();
        for [from, to] in Faces::sides(face).filter(|[from, to]| from != to) {
            corners.push(from);
            if self.has_edge([from, to]) {
                continue;
            }
            let (pieces, mut step) = (pieces.get(&undirected([from, to]))?, [from, from]);
            for _ in 0..pieces.len() {
                let onward = &pieces[pieces.partition_point(|piece| piece[0] < step[1])..];
                step =
                    *onward.iter().take_while(|it| it[0] == step[1]).find(|it| it[1] != step[0])?;
                if step[1] == to {
                    break;
                }
                corners.push(step[1]);
            }
        }
        let mut distinct = corners.clone();
        distinct.sort_unstable();
        (corners.len() > 2 && distinct.windows(2).all(|pair| pair[0] != pair[1])).then_some(corners)
    }
}
