//! An answer as a model of its own, for the mesh formats.

use crate::NoticeKind::NotKept;
use crate::assemble::Values;
use crate::write::output::Output;
use crate::{Answer, Format, Plane, Question, Result};
use cdt_core::parallel;
use proximity_model::{Faces, Model, Property, Table, undirected};
use std::borrow::Cow;

impl Answer<'_> {
    /// Whether this is a conversion to the file's own format that copies it. A solver's grid may have
    /// nodes at one place on purpose, but any other file is copied only if nothing was merged or split.
    pub(crate) fn is_its_input(&self, format: Format) -> bool {
        let (graph, sites) = (self.graph, &self.graph.input.sites);
        let is_unchanged = || {
            graph.input.files[0].flushed == 0
                && [graph.cdt.vertex_count(), graph.cdt.index_count()]
                    == [sites.model().points().len(); 2]
                && sites.model().edges_and_sides().into_iter().all(|edge| self.has_edge(edge))
        };
        self.question == Question::Convert
            && !graph.has_moved()
            && graph.input.others.is_empty()
            && graph.input.options.plane == Plane::Xy
            && match format {
                Format::Adcirc | Format::Schism => sites.is_grid_of(format),
                _ => sites.is_kept_whole_by(format) && is_unchanged(),
            }
    }

    /// A tagged boundary, the way round that its file lists it.
    fn as_listed(&self, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
        let graph = self.graph;
        let source = graph.sources([a, b]).into_iter().find(|&it| graph.input.is_tagged(it))?;
        let [from, to] = graph.edges()[source].map(|end| graph.point(end));
        Some(if (from < to) == (graph.point(a) < graph.point(b)) { [a, b] } else { [b, a] })
    }

    /// Every distinct vertex, the edges and the faces, with notices of what had to change. In a
    /// format of solids the axes are the file's own again. Faces stand for their sides, unless
    /// those are tagged boundaries. For the modellers' formats, the vertices in the plane come with it.
    pub(super) fn to_model(&self, output: &mut Output<'_>) -> Result<(Model, Vec<[f64; 2]>)> {
        let format = output.format;
        let (graph, source) = (self.graph, self.graph.input.sites.model());
        let mut kept = Vec::from_iter(0..graph.cdt.index_count());
        if graph.cdt.vertex_count() < kept.len() {
            kept.retain(|&index| graph.distinct(index) == index);
        }
        let renumber = |index: usize| {
            if kept.len() == graph.cdt.index_count() {
                index
            } else {
                kept.partition_point(|&other| other < index)
            }
        };

        let is_as_given = !graph.has_moved() && graph.projection.is_none();
        let mut points = parallel::collect(kept.len(), |at| {
            // The input has them in order, which the mesh does not.
            let given = graph.input.points().get(kept[at]).filter(|_| is_as_given);
            let position = given.map_or_else(|| graph.position(kept[at]), |it| it.map(|c| c + 0.0));
            debug_assert_eq!(position, graph.position(kept[at]), "the point has not moved");
            position
        });
        let values = Values::new(graph, None, &kept)?;
        output.notices.extend(values.notice());
        let mut heights = values.heights_in(format).to_vec();
        let Values { attributes, markers, .. } = values;
        let plane = graph.input.options.plane.in_format(format);
        plane.restore(&mut points, &mut heights);
        let mut model = Model::new(points);
        model.set_table(Property::Height, Table::column(heights))?;
        model.set_table(Property::VertexAttributes, attributes)?;
        if source.table(Property::VertexMarker).is_some() {
            model.set_table(Property::VertexMarker, Table::column(markers))?;
        }

        let (mut faces, face_rows) = self.faces(plane, format);
        let lost = source.faces().len() - face_rows.len();
        if self.question == Question::Convert && format != Format::Poly && format != Format::Node {
            output.notices.extend(NotKept.of_any(
                "lost {} that collapsed or had a side split",
                lost,
                "face",
            ));
        }
        let mut sides: Vec<_> = faces.iter().flat_map(Faces::sides).map(undirected).collect();
        sides.sort_unstable();
        let has_tags = source.table(Property::EdgeMarker).is_some();
        let keeps_tags = format.is_for_modellers() && graph.input.has(Property::EdgeMarker);
        let mut edges = Cow::from(&self.edges[..]);
        if keeps_tags || !sides.is_empty() {
            edges = Cow::from_iter(self.edges.iter().filter_map(|&edge| {
                let listed = keeps_tags.then(|| self.as_listed(edge));
                listed.flatten().or(sides.binary_search(&edge).is_err().then_some(edge))
            }));
        }
        if has_tags
            && !source.faces().is_empty()
            && edges.is_empty()
            && !faces.is_empty()
            && !format.is_for_modellers()
            && format != Format::Node
        {
            output.lacks("{} has no place for the tagged boundaries");
        }
        model.set_edges(parallel::collect(edges.len(), |at| edges[at].map(renumber)))?;
        faces.renumber(renumber);
        model.set_faces(faces)?;

        for (property, table) in source.tables() {
            let rows: Vec<Option<usize>> = match property {
                Property::EdgeMarker if !keeps_tags => {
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
        let kinds = [Property::Holes, Property::Regions];
        if graph.has_moved() && kinds.iter().any(|&it| model.table(it).is_some()) {
            for (property, seeds) in
                kinds.into_iter().zip(graph.moved_seeds(kinds.map(|it| source.table(it))))
            {
                let Some(width) = source.table(property).map(Table::width) else { continue };
                let rows = seeds.into_iter().flat_map(|(row, place)| {
                    let is_there = graph.in_plane([row[0], row[1]]).is_none_or(|it| it == place);
                    let position =
                        if is_there { [row[0], row[1]] } else { graph.unprojected(place) };
                    position.into_iter().chain(row[2..].iter().copied())
                });
                model.set_table(property, Table::new(width, rows.collect()))?;
            }
        }
        if keeps_tags {
            let marker = |&edge| graph.input.edge_marker(graph.sources(edge)).unwrap_or(0.0);
            model.set_table(
                Property::EdgeMarker,
                Table::column(edges.iter().map(marker).collect()),
            )?;
        }
        let materials = face_rows.iter().map(|&face| 1.0 + graph.input.sites.material(face) as f64);
        if format.is_for_modellers() && materials.clone().any(|material| material != 1.0) {
            model.set_table(Property::FaceAttributes, Table::column(materials.collect()))?;
        }
        if format.is_for_modellers()
            && face_rows.is_empty()
            && source.table(Property::FaceAttributes).is_some()
        {
            let words = "the input's faces are not written, and so neither are their materials";
            output.notices.push(NotKept.notice(words, []));
        }
        let in_plane = kept.iter().filter(|_| format.is_for_modellers()).map(|&it| graph.point(it));
        Ok((model, in_plane.collect()))
    }
}
