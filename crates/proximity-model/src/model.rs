use crate::{Element, Error, Faces, Layout, Property, Table};
use std::collections::BTreeMap;

/// Vertices, the edges and faces that join them by position, and their properties.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    points: Vec<[f64; 2]>,
    edges: Vec<[usize; 2]>,
    faces: Faces,
    tables: BTreeMap<Property, Table>,
    crs: Option<String>,
    counts_from_one: bool,
    layout: Option<Layout>,
}

impl Model {
    /// A model of vertices alone.
    pub fn new(points: Vec<[f64; 2]>) -> Self {
        Self { points, ..Self::default() }
    }

    /// The x and y of each vertex.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.points
    }

    /// The edges that are listed as such, each in its own direction. Sides of faces are not.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// The faces.
    pub fn faces(&self) -> &Faces {
        &self.faces
    }

    /// How many vertices, edges or faces there are.
    pub fn count(&self, element: Element) -> usize {
        match element {
            Element::Vertex => self.points.len(),
            Element::Edge => self.edges.len(),
            Element::Face => self.faces.len(),
        }
    }

    /// The [`edges`](Self::edges), then each distinct side of a face, sorted. O(n log n).
    pub fn edges_and_sides(&self) -> Vec<[usize; 2]> {
        let mut sides: Vec<_> =
            self.faces.iter().flat_map(Faces::sides).map(crate::undirected).collect();
        sides.sort_unstable();
        sides.dedup();
        [self.edges(), &sides].concat()
    }

    /// The table of a property, if the model has it.
    pub fn table(&self, property: Property) -> Option<&Table> {
        self.tables.get(&property)
    }

    /// Every table, in the order of [`Property`].
    pub fn tables(&self) -> impl Iterator<Item = (Property, &Table)> {
        self.tables.iter().map(|(&property, table)| (property, table))
    }

    /// The coordinate reference system, as the JSON text of a GeoJSON `crs` member.
    pub fn crs(&self) -> Option<&str> {
        self.crs.as_deref()
    }

    /// Whether a format that can number from 0 or from 1 should do so from 1. Positions in the
    /// model always count from 0.
    pub fn counts_from_one(&self) -> bool {
        self.counts_from_one
    }

    /// The rest of the file that it was read from, until its edges, faces or tables are set again.
    pub fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    /// Replaces the edges, and drops the tables about the old ones.
    ///
    /// # Errors
    /// [`Error::BadEdge`].
    pub fn set_edges(&mut self, edges: Vec<[usize; 2]>) -> Result<(), Error> {
        if let Some(bad) = edges.iter().position(|&[a, b]| a.max(b) >= self.points.len()) {
            return Err(Error::BadEdge(bad));
        }
        (self.edges, self.layout) = (edges, None);
        self.tables.retain(|property, _| property.element() != Some(Element::Edge));
        Ok(())
    }

    /// Replaces the faces, and drops the tables about the old ones.
    ///
    /// # Errors
    /// [`Error::BadFace`].
    pub fn set_faces(&mut self, faces: Faces) -> Result<(), Error> {
        let is_bad = |face: &[usize]| {
            face.len() < 3 || face.iter().any(|&corner| corner >= self.points.len())
        };
        if let Some(bad) = faces.iter().position(is_bad) {
            return Err(Error::BadFace(bad));
        }
        (self.faces, self.layout) = (faces, None);
        self.tables.retain(|property, _| property.element() != Some(Element::Face));
        Ok(())
    }

    /// Sets the table of a property. An empty table removes it.
    ///
    /// # Errors
    /// [`Error::BadTable`].
    pub fn set_table(&mut self, property: Property, table: Table) -> Result<(), Error> {
        if table.values().is_empty() {
            self.tables.remove(&property);
            self.layout = None;
            return Ok(());
        }
        let rows = property.element().map_or(table.rows().len(), |element| self.count(element));
        if !property.allows_width(table.width())
            || rows.checked_mul(table.width()) != Some(table.values().len())
        {
            return Err(Error::BadTable(property));
        }
        self.tables.insert(property, table);
        self.layout = None;
        Ok(())
    }

    /// Sets the [`layout`](Self::layout).
    ///
    /// # Errors
    /// [`Error::BadLayout`].
    pub fn set_layout(&mut self, layout: Option<Layout>) -> Result<(), Error> {
        if layout.iter().flat_map(Layout::vertices).any(|&vertex| vertex >= self.points.len()) {
            return Err(Error::BadLayout);
        }
        self.layout = layout;
        Ok(())
    }

    /// Sets the [`crs`](Self::crs).
    pub fn set_crs(&mut self, crs: Option<String>) {
        self.crs = crs;
    }

    /// Sets [`counts_from_one`](Self::counts_from_one).
    pub fn set_counts_from_one(&mut self, from_one: bool) {
        self.counts_from_one = from_one;
    }
}
