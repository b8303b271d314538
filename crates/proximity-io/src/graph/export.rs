//! An answer as a model of its own, for the mesh formats.

use super::mesh::vertex_marker;
use super::{Answer, Plane, Question};
use crate::{Format, Result};
use proximity_formats::message::counted;
use proximity_model::{Faces, Model, Property, Table, undirected};

impl Answer<'_> {
    /// Whether this is a conversion that changed nothing, to a format that keeps the file whole.
    pub(crate) fn is_its_input(&self, format: Format) -> bool {
        let (graph, model) = (self.graph, self.graph.sites.model());
        self.question == Question::Convert
            && graph.sites.is_kept_whole_by(format)
            && graph.others.is_empty()
            && graph.options.plane == Plane::Xy
            && graph.input.files[0].flushed == 0
            && [graph.cdt.vertex_count(), graph.cdt.index_count()] == [model.points().len(); 2]
            && model.edges_and_sides().into_iter().all(|edge| self.has_edge(edge))
    }

    /// An edge that the input lists, the way round that it does so.
    fn as_listed(&self, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
        let graph = self.graph;
        let listed = graph.sites.model().edges().get(*graph.sources([a, b]).first()?)?;
        let [from, to] = listed.map(|end| graph.point(graph.input.site(end)));
        Some(if (from < to) == (graph.point(a) < graph.point(b)) { [a, b] } else { [b, a] })
    }

    /// The attributes or the markers of some points. Those of the sites' file keep their row of
    /// `given`, and the others get what they would in a mesh.
    fn vertex_table(&self, property: Property, given: &Table, points: &[usize]) -> Result<Table> {
        let (graph, count) = (self.graph, given.rows().len());
        let lacks_rows = points.last().is_some_and(|&last| last >= count);
        let is_interpolated = lacks_rows && property == Property::VertexAttributes;
        let columns = if is_interpolated { graph.attributes()? } else { Vec::new() };
        let mut values = Vec::with_capacity(points.len() * given.width());
        for &point in points {
            if point < count {
                values.extend(given.row(point));
            } else if is_interpolated {
                values.extend(columns.iter().map(|column| column[point]));
            } else {
                values.push(vertex_marker(graph, &graph.cdt, point));
            }
        }
        Ok(Table::new(given.width(), values))
    }

    /// Every distinct vertex, the edges and the faces, with notices of what had to change. In a
    /// format of solids the axes are the file's own again. Faces stand for their sides, unless
    /// those are tagged boundaries.
    pub(crate) fn to_model(&self, format: Format) -> Result<(Model, Vec<String>)> {
        let (graph, source) = (self.graph, self.graph.sites.model());
        let mesh = graph.cdt.mesh();
        // In the order of the mesh, which is that of memory.
        let mut places = vec![None; graph.cdt.index_count()];
        for (index, point) in mesh.vertices().map(|it| (mesh.index(it), mesh.point(it))) {
            places[index] = Some(graph.position_of(index, point));
        }
        let kept: Vec<_> = (0..places.len()).filter(|&index| places[index].is_some()).collect();
        let renumber = |index: usize| {
            if kept.len() == places.len() {
                index
            } else {
                kept.partition_point(|&other| other < index)
            }
        };

        let mut points: Vec<[f64; 2]> = places.iter().flatten().copied().collect();
        let (mut heights, mut notices) = (Vec::new(), Vec::new());
        if let Some(mut all) = graph.heights() {
            let filled = graph.fill_heights(&mut all)?;
            notices.extend(crate::interpolated(filled));
            heights.extend(kept.iter().map(|&index| all[index]));
        }
        let plane = graph.options.plane.in_format(format);
        plane.restore(&mut points, &mut heights);
        let mut model = Model::new(points);
        model.set_table(Property::Height, Table::column(heights))?;

        let (mut faces, face_rows) = self.faces(plane, format);
        let lost = source.faces().len() - face_rows.len();
        if self.question == Question::Convert
            && format != Format::Poly
            && format != Format::Node
            && lost > 0
        {
            notices
                .push(format!("lost {} that collapsed or had a side split", counted(lost, "face")));
        }
        let mut sides: Vec<_> = faces.iter().flat_map(Faces::sides).map(undirected).collect();
        sides.sort_unstable();
        let has_tags = source.table(Property::EdgeMarker).is_some();
        let edges = Vec::from_iter(self.edges.iter().filter_map(|&edge| {
            let listed = (has_tags && format.is_for_modellers()).then(|| self.as_listed(edge));
            listed.flatten().or(sides.binary_search(&edge).is_err().then_some(edge))
        }));
        if has_tags
            && !source.faces().is_empty()
            && edges.is_empty()
            && !faces.is_empty()
            && !format.is_for_modellers()
            && format != Format::Node
        {
            notices.push(format!("{format} has no place for the tagged boundaries"));
        }
        model.set_edges(edges.iter().map(|ends| ends.map(renumber)).collect())?;
        faces.renumber(renumber);
        model.set_faces(faces)?;

        for (property, table) in source.tables() {
            let rows: Vec<Option<usize>> = match property {
                Property::VertexAttributes | Property::VertexMarker => {
                    model.set_table(property, self.vertex_table(property, table, &kept)?)?;
                    continue;
                }
                Property::EdgeMarker => {
                    edges.iter().map(|&edge| graph.sources(edge).first().copied()).collect()
                }
                Property::FaceAttributes => face_rows.iter().copied().map(Some).collect(),
                // Without all the walls, a hole would leak.
                Property::Holes | Property::Regions
                    if !matches!(self.question, Question::Essential(_)) =>
                {
                    (0..table.rows().len()).map(Some).collect()
                }
                _ => continue,
            };
            let zeros = vec![0.0; table.width()];
            let row = |row: Option<usize>| {
                row.filter(|&row| row < table.rows().len()).map_or(&zeros[..], |row| table.row(row))
            };
            model.set_table(
                property,
                Table::new(table.width(), rows.into_iter().flat_map(row).copied().collect()),
            )?;
        }
        let materials = face_rows.iter().map(|&face| 1.0 + graph.sites.material(face) as f64);
        if format.is_for_modellers() && materials.clone().any(|material| material != 1.0) {
            model.set_table(Property::FaceAttributes, Table::column(materials.collect()))?;
        }
        if format.is_for_modellers()
            && face_rows.is_empty()
            && source.table(Property::FaceAttributes).is_some()
        {
            notices.push(
                "the input's faces are not written, and so neither are their materials".into(),
            );
        }
        Ok((model, notices))
    }
}
