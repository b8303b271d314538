//! Follows a straight line until it meets a wall.

use super::world::World;
use crate::edge::Edge;
use crate::surface::{Place, Surface};
use cdt_core::Point;
use cdt_core::predicates::{Side, line_intersection, side};
use smallvec::SmallVec;

/// How the line leaves a triangle.
enum Exit {
    /// It ends in it.
    Arrived,
    /// Between the ends of a side.
    Through(Edge),
    /// At the start of a side.
    At(Edge),
}

impl World {
    /// Where the line from a place to a point is stopped, if it is.
    #[inline]
    pub(super) fn cast(&self, from: &Place, to: Point) -> Option<Point> {
        self.stop(from, to).map(|stop| match stop {
            Ok(point) => point,
            Err(wall) => {
                let wall = [self.start(wall), self.start(wall.next())];
                line_intersection([from.point, to], wall).unwrap_or(wall[0])
            }
        })
    }

    /// The point at which the line is stopped, or else the wall that it would cross.
    #[inline]
    pub(super) fn stop(&self, from: &Place, to: Point) -> Option<Result<Point, Edge>> {
        let (line, mut here) = ([from.point, to], from.point);
        // The sides by which it may go on from `here`. A line that runs along a wall has a choice of two triangles.
        let mut windows = SmallVec::<[Edge; 16]>::new();
        for &edge in &from.edges {
            [edge.next(), edge.previous(), edge]
                .into_iter()
                .take(from.windows)
                .for_each(|it| windows.push(it));
        }
        while here != to {
            let mut spokes = SmallVec::<[Edge; 4]>::new();
            for &window in &windows {
                let mut exit = self.exit(line, here, window);
                while let Some(Exit::Through(window)) = exit {
                    let Some(entry) = self.twin(window) else { return Some(Err(window)) };
                    exit = Some(self.exit_after(line, entry));
                }
                match exit {
                    Some(Exit::Arrived) => return None,
                    Some(Exit::At(spoke)) if !spokes.contains(&spoke) => spokes.push(spoke),
                    _ => {}
                }
            }
            let Some(&spoke) = spokes.first() else { return Some(Ok(here)) };
            here = self.start(spoke);
            windows.clear();
            windows.extend(spokes.into_iter().flat_map(|spoke| self.spokes(spoke)).map(Edge::next));
        }
        None
    }

    /// How the line leaves by a window that faces a point on it, if it does.
    #[inline(always)]
    fn exit(&self, [from, to]: [Point; 2], here: Point, window: Edge) -> Option<Exit> {
        let (right, left) = (self.start(window), self.start(window.next()));
        let is_ahead = |point: Point| (here < point) == (here < to);
        let of_right = side(from, to, right);
        // A window that has its right end on the left is behind, or beside the line.
        if of_right == Side::Left {
            return None;
        }
        let exit = match (of_right, side(from, to, left)) {
            (Side::Right, Side::Left) => Exit::Through(window),
            (Side::On, _) if is_ahead(right) => Exit::At(window),
            (_, Side::On) if is_ahead(left) => Exit::At(window.next()),
            _ => return None,
        };
        Some(if side(right, left, to) == Side::Right { exit } else { Exit::Arrived })
    }

    /// How the line leaves a triangle that it has entered between the ends of a side.
    #[inline(always)]
    fn exit_after(&self, [from, to]: [Point; 2], entry: Edge) -> Exit {
        let (window, exit) = match side(from, to, self.start(entry.previous())) {
            Side::Left => (entry.next(), Exit::Through(entry.next())),
            Side::On => (entry.next(), Exit::At(entry.previous())),
            Side::Right => (entry.previous(), Exit::Through(entry.previous())),
        };
        if side(self.start(window), self.start(window.next()), to) == Side::Right {
            exit
        } else {
            Exit::Arrived
        }
    }
}
