//! Linework that all but touches, which a mesh would turn into a crack or a great many tiny triangles.

use super::PlaneGraph;
use super::snapping::three_digits;
use crate::Notice;
use crate::NoticeKind::NarrowGap;
use crate::message::{Item, Message, Setting};
use cdt_core::Point;
use cdt_core::predicates::twice_area;

/// The share of the extent below which a gap is unlikely to be meant.
const SUSPECT: f64 = 1e-6;

impl PlaneGraph {
    /// The least and the greatest corner of the box round the vertices, in the plane.
    pub(crate) fn bounds(&self) -> [Point; 2] {
        let mesh = self.cdt.mesh();
        let points = Vec::from_iter(mesh.hull().map(|side| mesh.segment(side)[0].into()));
        super::systems::bounds(&points).unwrap_or_default().map(Point::from)
    }

    pub(crate) fn extent(&self) -> f64 {
        let [min, max] = self.bounds();
        (max.x - min.x).max(max.y - min.y)
    }

    /// The user's coordinates of a vertex, or of any other point of the plane.
    pub(crate) fn position_at(&self, point: Point) -> [f64; 2] {
        match self.cdt.locate(point) {
            Ok(cdt_core::Location::Vertex(vertex)) => self.position(self.cdt.mesh().index(vertex)),
            _ => self.unprojected(point),
        }
    }

    pub(super) fn gap_notice(&self) -> Option<Notice> {
        let [narrowest, widest] = cdt_snap::gaps(&self.cdt, self.edges(), SUSPECT * self.extent())?;
        let items = [
            Item::Place(self.position_at(narrowest.place)),
            Item::Text(three_digits(narrowest.width)),
        ];
        let message =
            Message::new("the vertex at {} misses another, or an edge, by only {}", items);
        Some(Notice::new(NarrowGap, message.then(self.snap_advice(widest.width))))
    }

    /// What to add to the refusal of a mesh for edges that run close together near a place.
    #[doc(hidden)]
    pub fn narrow_advice(&self, place: Point) -> Option<Message> {
        let point = self.projection.as_ref().map_or(Ok(place), |it| it.point(place.into())).ok()?;
        let (mesh, vertex) = (self.cdt.mesh(), self.cdt.vertex(self.cdt.nearest(point).ok()??)?);
        let facing = mesh.outgoing(vertex).filter_map(|spoke| Some(mesh.other_sides(spoke)?[0]));
        let height = |[a, b]: [Point; 2]| {
            twice_area(a, b, mesh.point(vertex)) / a.squared_distance(b).sqrt()
        };
        let walls = facing.filter(|&side| mesh.is_wall(side));
        let width = walls.map(|side| height(mesh.segment(side))).reduce(f64::min)?;
        Some(
            Message::new("; the gap is {}", [Item::Text(three_digits(width))])
                .then(self.snap_advice(width)),
        )
    }

    /// Snapping closes a gap of under half its tolerance. One that is near rounding would leave new gaps.
    fn snap_advice(&self, width: f64) -> Message {
        let least = (2.01 * width).max(1e-12 * self.extent()).max(Point::MIN_MAGNITUDE);
        let power = format!("1e{}", least.log10().ceil()).parse().unwrap_or(least);
        let items = [Item::Setting(Setting::Snap), Item::Text(three_digits(power))];
        Message::new("; {} {} would close it", items)
    }
}
