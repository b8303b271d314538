//! Edges or faces as lists of vertices, in a third of the memory that a model's take. Putting them
//! in order is bound by memory.

use proximity_model::Faces;

#[derive(Default)]
pub(crate) struct Lists {
    corners: Vec<u32>,
    len: usize,
    /// The length of every list, as long as they agree. From then on `starts` has their bounds.
    width: usize,
    starts: Vec<usize>,
}

impl Lists {
    pub(crate) fn with_capacity(corners: usize) -> Self {
        Self { corners: Vec::with_capacity(corners), ..Self::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = usize>) {
        let start = self.corners.len();
        self.corners.extend(list.into_iter().map(|vertex| vertex as u32));
        let width = self.corners.len() - start;
        if self.len == 0 {
            self.width = width;
        } else if !self.starts.is_empty() || width != self.width {
            self.starts.extend((self.starts.len()..=self.len).map(|list| list * self.width));
            self.starts.push(self.corners.len());
        }
        self.len += 1;
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn get(&self, list: usize) -> &[u32] {
        match self.starts.get(list..list + 2) {
            Some(bounds) => &self.corners[bounds[0]..bounds[1]],
            None => &self.corners[list * self.width..][..self.width],
        }
    }

    pub(crate) fn renumber(&mut self, numbers: &[usize]) {
        self.corners.iter_mut().for_each(|corner| *corner = numbers[*corner as usize] as u32);
    }

    /// The lists in another order. The loop does nothing else, so its reads overlap.
    pub(crate) fn in_sequence(self, sequence: &[usize]) -> Self {
        if self.width == 3 && self.starts.is_empty() {
            let (triangles, _) = self.corners.as_chunks::<3>();
            let corners =
                Vec::from_iter(sequence.iter().map(|&list| triangles[list])).into_flattened();
            return Self { corners, ..self };
        }
        let mut all = Self::with_capacity(self.corners.len());
        sequence.iter().for_each(|&list| all.push(self.get(list).iter().map(|&it| it as usize)));
        all
    }

    /// The first `count` as faces, each from the corner that `start` gives for its position.
    #[inline]
    pub(crate) fn to_faces(
        &self,
        count: usize,
        mut start: impl FnMut(usize, &[u32]) -> usize,
    ) -> Faces {
        let (mut faces, mut face) = (Faces::with_capacity(count, self.corners.len()), Vec::new());
        for position in 0..count {
            let list = self.get(position);
            let start = start(position, list);
            if let &[a, b, c] = list {
                let twice = [a, b, c, a, b];
                faces.push(&[0, 1, 2].map(|step| twice[start + step] as usize));
            } else {
                face.clear();
                face.extend(list[start..].iter().chain(&list[..start]).map(|&it| it as usize));
                faces.push(&face);
            }
        }
        faces
    }
}
