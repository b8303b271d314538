/// Polygons of any size, each a list of vertex positions, in one allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Faces {
    corners: Vec<usize>,
    ends: Vec<usize>,
}

impl Faces {
    /// No faces, with room for so many of them and of their corners.
    pub fn with_capacity(faces: usize, corners: usize) -> Self {
        Self { corners: Vec::with_capacity(corners), ends: Vec::with_capacity(faces) }
    }

    /// Adds a face.
    #[inline]
    pub fn push(&mut self, corners: &[usize]) {
        self.corners.extend_from_slice(corners);
        self.ends.push(self.corners.len());
    }

    /// Replaces each corner with what `number` makes of it.
    pub fn renumber(&mut self, number: impl Fn(usize) -> usize) {
        self.corners.iter_mut().for_each(|corner| *corner = number(*corner));
    }

    /// The number of faces.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no faces.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The corners of each face.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> + Clone {
        (0..self.len()).map(|face| &self[face])
    }

    /// The sides that no face has the other way round, sorted. O(n log n).
    pub fn outline(&self) -> Vec<[usize; 2]> {
        let key = |[from, to]: [usize; 2]| (crate::undirected([from, to]), from > to);
        let mut sides = Vec::from_iter(self.iter().flat_map(Self::sides).map(key));
        sides.sort_unstable();
        sides.dedup();
        let mut outline =
            Vec::from_iter(sides.chunk_by(|a, b| a.0 == b.0).filter_map(|both| match *both {
                [([a, b], is_reversed)] if a != b => {
                    Some(if is_reversed { [b, a] } else { [a, b] })
                }
                _ => None,
            }));
        outline.sort_unstable();
        outline
    }

    /// How many faces are flat, or wind the other way from most, by their rounded areas.
    pub fn folded(&self, point: impl Fn(usize) -> [f64; 2]) -> usize {
        let count = |[up, down]: [usize; 2], area| {
            [up + usize::from(area > 0.0), down + usize::from(area < 0.0)]
        };
        let [up, down] = self.iter().map(|face| Self::twice_area(face, &point)).fold([0, 0], count);
        self.len() - up.max(down)
    }

    /// The sides of one polygon, from its first corner on.
    pub fn sides(corners: &[usize]) -> impl Iterator<Item = [usize; 2]> {
        corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
    }

    /// Twice the area of one polygon, rounded. It is positive if that is counter-clockwise.
    pub fn twice_area(corners: &[usize], point: impl Fn(usize) -> [f64; 2]) -> f64 {
        let [x, y] = corners.first().map_or([0.0; 2], |&first| point(first));
        Self::sides(corners)
            .map(|ends| ends.map(&point))
            .map(|[a, b]| (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x))
            .sum()
    }
}

/// Panics if there is no such face.
impl std::ops::Index<usize> for Faces {
    type Output = [usize];

    #[inline]
    fn index(&self, face: usize) -> &[usize] {
        &self.corners[face.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[face]]
    }
}

impl<F: AsRef<[usize]>> FromIterator<F> for Faces {
    fn from_iter<I: IntoIterator<Item = F>>(faces: I) -> Self {
        let mut all = Self::default();
        faces.into_iter().for_each(|face| all.push(face.as_ref()));
        all
    }
}
