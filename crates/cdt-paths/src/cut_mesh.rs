//! A triangulation that does not change, cut open along its walls so that each wedge is a vertex.

use crate::chart::{Chart, Located};
use crate::dead_ends::{DeadEnd, DeadEnds};
use crate::edge::Edge;
use crate::position::Position;
use crate::surface::{Place, Surface};
use cdt_core::predicates::Side;

const WALL: u32 = u32::MAX;
/// Set in a twin if to cross to it is to go into a dead end, or deeper.
const LEADS_IN: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Triangle {
    wedges: [u32; 3],
    /// Each side's twin, or `WALL`.
    twins: [u32; 3],
    is_corner: [bool; 3],
    is_open: bool,
    is_outside: bool,
}

/// A slot with no triangle, or with one that paths must keep out of.
const CLOSED: Triangle = Triangle {
    wedges: [0; 3],
    twins: [WALL; 3],
    is_corner: [false; 3],
    is_open: false,
    is_outside: false,
};

/// A triangle that paths may use, before it is cut.
pub(crate) struct OpenTriangle<P> {
    pub(crate) slot: usize,
    /// The slot and the position of each vertex.
    pub(crate) corners: [(usize, P); 3],
    /// Each side's twin, unless it is a wall.
    pub(crate) twins: [Option<Edge>; 3],
    /// Whether it is outside the hull of the caller's points.
    pub(crate) is_outside: bool,
}

#[derive(Debug, Default)]
pub(crate) struct CutMesh<C: Chart> {
    pub(crate) chart: C,
    triangles: Vec<Triangle>,
    /// By wedge. The first of each vertex has that vertex's slot.
    points: Vec<C::Position>,
    /// By wedge, the first of its edges counter-clockwise.
    spokes: Vec<Option<Edge>>,
    /// By corner, the wedges at the far ends of its walls, or others at those points.
    wall_ends: Vec<[u32; 2]>,
    dead_ends: DeadEnds,
    has_walls: bool,
    /// About the width of the walls.
    pub(crate) extent: f64,
}

impl<C: Chart> CutMesh<C> {
    /// The mesh of some triangles, which have so many slots for faces and vertices, and also its walls.
    /// The caller sets the chart and the extent.
    #[inline]
    pub(crate) fn cut(
        open: impl Iterator<Item = OpenTriangle<C::Position>>,
        [faces, vertices]: [usize; 2],
    ) -> (Self, Vec<Edge>) {
        let mut cut = Self {
            triangles: vec![CLOSED; faces],
            points: vec![C::Position::default(); vertices],
            spokes: vec![None; vertices],
            wall_ends: vec![[0; 2]; vertices],
            ..Self::default()
        };
        let mut walls = Vec::new();
        for OpenTriangle { slot, corners, twins, is_outside } in open {
            let mut triangle = Triangle { is_open: true, is_outside, ..CLOSED };
            for (i, side) in Edge::sides(slot).into_iter().enumerate() {
                match twins[i] {
                    Some(twin) => triangle.twins[i] = twin.0,
                    None => walls.push(side),
                }
                let (vertex, point) = corners[i];
                triangle.wedges[i] = vertex as u32;
                (cut.points[vertex], cut.spokes[vertex]) = (point, Some(side));
            }
            cut.triangles[slot] = triangle;
        }
        let (dead_ends, entrances) =
            DeadEnds::new(faces, |edge| cut.twin(edge), |edge| cut.start(edge));
        for entrance in entrances {
            cut.triangles[entrance.face()].twins[entrance.position()] |= LEADS_IN;
        }
        // The wedges of the largest part get the vertices' own slots, so that they are close in memory.
        let largest = dead_ends.largest_part();
        let is_in_largest = |wall: &Edge| largest.contains(&dead_ends.number(wall.face()));
        let (mut walls, others): (Vec<_>, Vec<_>) = walls.into_iter().partition(is_in_largest);
        walls.extend(others);
        cut.part_wedges(&walls);
        (Self { dead_ends, has_walls: !walls.is_empty(), ..cut }, walls)
    }

    /// Whether paths may use a triangle.
    #[inline(always)]
    pub(crate) fn is_open(&self, face: usize) -> bool {
        self.triangles[face].is_open
    }

    /// Each wall is the first edge of a wedge.
    fn part_wedges(&mut self, walls: &[Edge]) {
        let (mut is_taken, mut spokes) = (vec![false; self.points.len()], Vec::new());
        for &wall in walls {
            let (mut wedge, point) = (self.wedge(wall), self.start(wall));
            if std::mem::replace(&mut is_taken[wedge], true) {
                wedge = self.points.len();
                self.points.push(point);
                self.spokes.push(None);
                self.wall_ends.push([0; 2]);
            }
            self.spokes[wedge] = Some(wall);
            spokes.clear();
            spokes.extend(self.spokes(wedge));
            let [first, last] =
                [self.wedge(wall.next()), self.wedge(spokes[spokes.len() - 1].previous())];
            let is_corner =
                Position::side(point, self.point(first), self.point(last)) != Side::Left;
            self.wall_ends[wedge] = [first as u32, last as u32];
            for spoke in &spokes {
                let triangle = &mut self.triangles[spoke.face()];
                triangle.wedges[spoke.position()] = wedge as u32;
                triangle.is_corner[spoke.position()] = is_corner;
            }
        }
    }

    pub(crate) fn face_count(&self) -> usize {
        self.triangles.len()
    }

    /// The wedge that an edge leaves.
    #[inline(always)]
    pub(crate) fn wedge(&self, edge: Edge) -> usize {
        self.triangles[edge.face()].wedges[edge.position()] as usize
    }

    #[inline(always)]
    pub(crate) fn point(&self, wedge: usize) -> C::Position {
        self.points[wedge]
    }

    /// An edge as the triangle across it has it, unless it is a wall.
    #[inline(always)]
    pub(crate) fn twin(&self, edge: Edge) -> Option<Edge> {
        let twin = self.triangles[edge.face()].twins[edge.position()];
        (twin != WALL).then_some(Edge(twin & !LEADS_IN))
    }

    /// Whether its triangle is outside the hull of the caller's points.
    #[inline(always)]
    pub(crate) fn is_outside(&self, edge: Edge) -> bool {
        self.triangles[edge.face()].is_outside
    }

    /// Triangles have the same part unless walls keep them apart.
    pub(crate) fn part(&self, edge: Edge) -> u32 {
        self.dead_ends.part(edge.face())
    }

    pub(crate) fn part_count(&self) -> usize {
        self.dead_ends.parts.len()
    }

    /// How many triangles a part has.
    pub(crate) fn part_size(&self, part: u32) -> usize {
        self.dead_ends.numbers_of(part as usize).len()
    }

    /// Whether there is a path from one place to another.
    pub(crate) fn joins(&self, from: &Place<C::Position>, to: &Place<C::Position>) -> bool {
        let mut parts =
            smallvec::SmallVec::<[u32; 8]>::from_iter(from.edges.iter().map(|&it| self.part(it)));
        parts.dedup();
        to.edges.iter().any(|&edge| parts.contains(&self.part(edge)))
    }

    /// The edges that leave a wedge, one for each of its triangles.
    pub(crate) fn spokes(&self, wedge: usize) -> impl Iterator<Item = Edge> {
        let first = self.spokes[wedge];
        let next = move |edge: &Edge| self.twin(edge.previous()).filter(|&it| Some(it) != first);
        std::iter::successors(first, next)
    }

    /// The wedges at the far ends of a wedge's edges.
    pub(crate) fn neighbours(&self, wedge: usize) -> impl Iterator<Item = usize> {
        let first = self.spokes[wedge].map(|spoke| self.wedge(spoke.next()));
        first.into_iter().chain(self.spokes(wedge).map(|spoke| self.wedge(spoke.previous())))
    }

    /// The sides of the triangles that paths may use.
    pub(crate) fn open_sides(&self) -> impl Iterator<Item = Edge> {
        (0..self.face_count()).filter(|&face| self.is_open(face)).flat_map(Edge::sides)
    }

    #[inline]
    pub(crate) fn place(&self, point: Located<C>) -> Place<C::Position> {
        self.chart.place(point, |edge| self.is_open(edge.face()))
    }
}

impl<C: Chart> Surface<C::Position> for CutMesh<C> {
    #[inline(always)]
    fn start(&self, edge: Edge) -> C::Position {
        self.point(self.wedge(edge))
    }

    #[inline(always)]
    fn across(&self, edge: Edge, is_wanted: impl FnOnce(DeadEnd) -> bool) -> Option<Edge> {
        let link = self.triangles[edge.face()].twins[edge.position()];
        let twin = Edge(link & !LEADS_IN);
        (link < LEADS_IN || link != WALL && is_wanted(self.dead_ends.behind(twin.face())))
            .then_some(twin)
    }

    fn dead_end(&self, face: usize) -> u32 {
        self.dead_ends.number(face)
    }

    #[inline(always)]
    fn corner(&self, edge: Edge) -> Option<usize> {
        self.triangles[edge.face()].is_corner[edge.position()].then(|| self.wedge(edge))
    }

    #[inline(always)]
    fn walls(&self, corner: usize) -> Option<[C::Position; 2]> {
        let [first, last] = self.wall_ends[corner];
        Some([self.point(first as usize), self.point(last as usize)])
    }

    fn corner_slots(&self) -> usize {
        self.points.len()
    }

    fn has_walls(&self) -> bool {
        self.has_walls
    }
}
