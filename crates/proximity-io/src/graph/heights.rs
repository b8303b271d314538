//! The height and attributes of every vertex: given, at a crossing, or interpolated where missing.

use super::PlaneGraph;
use super::terrain::Terrain;
use crate::{Error, Result, length};
use proximity_model::Property;

impl PlaneGraph {
    /// Each point's height, if any has one; NaN where it has none.
    pub(crate) fn heights(&self) -> Option<Vec<f64>> {
        (!self.input.heights.is_empty()).then(|| self.with_crossings(&self.input.heights))
    }

    /// Each column of the sites' vertex attributes, with a value for every distinct point.
    pub(super) fn attributes(&self) -> Result<Vec<Vec<f64>>> {
        let Some(table) = self.sites.model().table(Property::VertexAttributes) else {
            return Ok(Vec::new());
        };
        let given = self.input.geometry(&self.sites).0.len();
        let column = |column: usize| {
            let values = table.rows().map(|row| row[column]).chain(std::iter::repeat(f64::NAN));
            let mut values = self.with_crossings(&Vec::from_iter(values.take(given)));
            self.fill_heights(&mut values).map(|_| values)
        };
        (0..table.width()).map(column).collect()
    }

    /// The values of the given points, and then those of the crossings: midway between the least
    /// and the greatest on the edges that pass.
    fn with_crossings(&self, given: &[f64]) -> Vec<f64> {
        let (_, edges) = self.input.geometry(&self.sites);
        let at_crossing = |index: usize| {
            let passing = self.sources_at(index).map(|source| {
                let ends = edges[source];
                let [to_a, to_b] = ends.map(|end| length([index, end].map(|it| self.point(it))));
                // An end that repeats a point and has no height of its own takes that point's.
                let [a, b] = ends
                    .map(|end| given[if given[end].is_nan() { self.distinct(end) } else { end }]);
                if a == b { a } else { (a * to_b + b * to_a) / (to_a + to_b) }
            });
            let (low, high) =
                passing.fold((f64::NAN, f64::NAN), |(low, high), z| (z.min(low), z.max(high)));
            low.midpoint(high)
        };
        let crossings = (given.len()..self.cdt.index_count()).map(at_crossing);
        given.iter().copied().chain(crossings).collect()
    }

    /// Gives each distinct point a height, from the triangulation of those that have one and of the
    /// walls between them. Returns how many had none.
    pub(super) fn fill_heights(&self, heights: &mut [f64]) -> Result<usize> {
        let distinct = (0..heights.len()).filter(|&index| self.distinct(index) == index);
        let (missing, known): (Vec<_>, Vec<_>) =
            distinct.partition(|&index| heights[index].is_nan());
        if missing.is_empty() || known.is_empty() {
            return Ok(0);
        }
        let among_known = |ends: [usize; 2]| match ends.map(|end| known.binary_search(&end)) {
            [Ok(a), Ok(b)] => Some([a, b]),
            _ => None,
        };
        let terrain = Terrain::new(
            &Vec::from_iter(known.iter().map(|&index| self.point(index))),
            &Vec::from_iter(self.cdt.walls().filter_map(among_known)),
            known.iter().map(|&index| heights[index]).collect(),
        );
        let terrain = terrain.map_err(Error::new)?;
        for &index in &missing {
            heights[index] = terrain.height(self.point(index).into()).map_err(Error::new)?;
        }
        Ok(missing.len())
    }
}
