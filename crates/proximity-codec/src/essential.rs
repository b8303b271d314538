//! The edges that are essential to the triangulation, told against the Delaunay triangulation of
//! the points alone. Most are the other diagonal of two Delaunay triangles, and cost one bit at most.

use crate::container::{Header, Version};
use crate::entropy::{Bit, Coder, Contexts, Encoder, MANY, Number};
use crate::error::{Error, Result};
use crate::net::{Net, Pointer, Wedge};
use cdt_core::Point;
use cdt_core::predicates::{Side, side};

/// `essential` is sorted, and so is each pair in it.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    header: &Header,
    delaunay: &Net,
    places: &[Point],
    essential: &[[usize; 2]],
) -> Result<Vec<[usize; 2]>> {
    let mut coded = Vec::new();
    if !coder.flag(|| !essential.is_empty()) {
        return Ok(coded);
    }
    // Gaps decode much faster. A file that is renumbered is meant to be as small as can be.
    let gaps_will_do = || {
        let [mut by_shape, mut by_gaps] = <[Encoder; 2]>::default();
        header.keeps_numbering && delaunay.len() >= MANY && {
            code_flips(&mut by_shape, delaunay, places, essential, &mut Vec::new());
            code_gaps(&mut by_gaps, delaunay, essential, &mut Vec::new());
            by_gaps.position() < by_shape.position() + delaunay.len() / 16
        }
    };
    if header.version == Version::Two && coder.flag(gaps_will_do) {
        code_gaps(coder, delaunay, essential, &mut coded);
    } else {
        code_flips(coder, delaunay, places, essential, &mut coded);
    }

    let others: Vec<_> = C::truth(|| {
        coded.sort_unstable();
        essential.iter().filter(|edge| coded.binary_search(edge).is_err()).collect()
    });
    let count = coder.wide(|| others.len() as u64);
    if count > 3 * delaunay.len() as u64 {
        return Err(Error::Invalid("essential edges"));
    }
    let mut pointer = Pointer::new(delaunay);
    for other in (0..count as usize).map(|i| others.get(i).map_or([0; 2], |&&edge| edge)) {
        let from = pointer.ascending(coder, || other[0])?;
        coded.push([from, pointer.near(coder, from, || other[1])?]);
    }
    Ok(coded)
}

/// Tells each flip by how many edges lie between it and the last. A gap past the end ends them.
fn code_gaps<C: Coder>(
    coder: &mut C,
    net: &Net,
    essential: &[[usize; 2]],
    flips: &mut Vec<[usize; 2]>,
) {
    let edges = || net.batches(|_| true).flatten();
    let mut truth = C::truth(|| {
        let mut is_taken = vec![false; essential.len()];
        let mut takes = |diagonal| {
            essential
                .binary_search(&diagonal)
                .is_ok_and(|it| !std::mem::replace(&mut is_taken[it], true))
        };
        let are_flipped = Vec::from_iter(edges().map(|wedge| takes(wedge.diagonal())));
        Vec::from_iter(are_flipped.split(|&is_flipped| is_flipped).map(<[bool]>::len)).into_iter()
    });
    let (mut gaps, mut edges) = (Number::default(), edges());
    while let Some(wedge) = edges.nth(gaps.count(coder, || truth.next().unwrap_or(0))) {
        flips.push(wedge.diagonal());
    }
}

/// The ends of an edge, then the apex on its left and the one on its right.
struct Quad([Point; 4]);

impl Quad {
    #[inline]
    fn of(wedge: &Wedge, places: &[Point]) -> Self {
        let [a, b, c, d] = wedge.sites;
        Self([places[a as usize], places[b as usize], places[c as usize], places[d as usize]])
    }

    #[inline]
    fn is_strictly_convex(&self) -> bool {
        let [a, b, c, d] = self.0;
        (side(c, d, a) == Side::Right) & (side(c, d, b) == Side::Left)
    }

    /// How firmly the edge is Delaunay, from 0 for a tie to 12: the binary exponent of the sum of
    /// the cotangents of the angles that face it.
    #[inline]
    fn firmness(&self) -> usize {
        let [a, b, c, d] = self.0;
        let cotangent = |p: Point| {
            let (ax, ay, bx, by) = (a.x - p.x, a.y - p.y, b.x - p.x, b.y - p.y);
            (ax * bx + ay * by) / (ax * by - ay * bx).abs()
        };
        let sum = cotangent(c) + cotangent(d);
        if sum > 1e-9 { ((sum.to_bits() >> 52) as usize).clamp(1014, 1025) - 1013 } else { 0 }
    }

    /// For the cell of a lattice, 1 or 2 by its colour on a chessboard of such cells, since regular
    /// meshes often alternate their diagonals. Otherwise 0.
    fn colour(&self) -> usize {
        let [a, b, c, d] = self.0;
        if ![[c.x, c.y, d.x, d.y], [d.x, d.y, c.x, c.y]].contains(&[a.x, b.y, b.x, a.y]) {
            return 0;
        }
        let cell = |from: f64, to: f64| ((from + to) / (2.0 * (from - to))).abs() as u64;
        1 + ((cell(a.x, b.x) ^ cell(a.y, b.y)) & 1) as usize
    }
}

fn code_flips(
    coder: &mut impl Coder,
    net: &Net,
    places: &[Point],
    essential: &[[usize; 2]],
    flips: &mut Vec<[usize; 2]>,
) {
    let (mut ties, mut others) =
        (Contexts::<Bit, 2>::new([2, 1]), Contexts::<Bit, 2>::new([12, 2]));
    // Two flips that shared a triangle would cross.
    let mut is_flipped = vec![false; net.mesh().face_slots()];
    let (mut last_tie, mut since_flip) = (false, usize::MAX);
    let (mesh, mut quads) = (net.mesh(), Vec::new());
    for wedges in net.batches(|_| true) {
        // All the arithmetic first, with no branch on its outcome, so that one edge's overlaps the next's.
        let mut count = 0;
        quads.resize(wedges.len(), (0, 0, [0; 2]));
        for (position, wedge) in wedges.iter().enumerate() {
            let Some((left, right)) = mesh.face(wedge.edge).zip(mesh.face(mesh.twin(wedge.edge)))
            else {
                continue;
            };
            let quad = Quad::of(wedge, places);
            quads[count] = (position, quad.firmness(), [left.slot(), right.slot()]);
            count += usize::from(quad.is_strictly_convex());
        }
        for &(position, firmness, [left, right]) in &quads[..count] {
            if is_flipped[left] | is_flipped[right] {
                continue;
            }
            let (wedge, diagonal) = (&wedges[position], wedges[position].diagonal());
            let model = match firmness {
                0 => ties.at([Quad::of(wedge, places).colour(), last_tie.into()]),
                _ => others
                    .at([firmness, usize::from(since_flip >= 8) + usize::from(since_flip >= 64)]),
            };
            let flip = coder.bit(model, || essential.binary_search(&diagonal).is_ok());
            last_tie = if firmness == 0 { flip } else { last_tie };
            since_flip = if flip { 0 } else { since_flip.saturating_add(1) };
            if flip {
                (is_flipped[left], is_flipped[right]) = (true, true);
                flips.push(diagonal);
            }
        }
    }
}
