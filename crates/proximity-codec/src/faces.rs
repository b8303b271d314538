//! Which triangles the faces cover, which of them join into larger polygons, and the faces that
//! do not fit.

use crate::container::{Header, Version};
use crate::cover::{CLOCKWISE, COUNTER_CLOCKWISE, Cover, OPEN};
use crate::entropy::{Bit, Coder, Contexts, Number};
use crate::error::{Error, Result};
use crate::lists::Lists;
use crate::net::{Net, Pointer};
use crate::plan::{Placement, Plan};
use cdt_core::{FaceId, HalfEdgeId, Mesh};

const UNDECIDED: u8 = 3;

/// The decoded faces and, when encoding, the position that each had.
pub(crate) struct Coded {
    pub(crate) cover: Cover,
    pub(crate) faces: Lists,
    pub(crate) origins: Vec<usize>,
}

pub(crate) fn code<C: Coder>(
    coder: &mut C,
    header: &Header,
    net: &Net,
    plan: &Plan,
    placement: &Placement,
) -> Result<Coded> {
    let mut coded = Coded { cover: Cover::new(net), faces: Lists::default(), origins: Vec::new() };
    let (mesh, corners) = (net.mesh(), header.corners);
    if corners == 0 {
        return Ok(coded);
    }
    // Terrains cover their whole hull, and all one way round.
    let common = || {
        let is_all =
            |&winding: &u8| mesh.faces().all(|it| placement.cover.windings[it.slot()] == winding);
        [COUNTER_CLOCKWISE, CLOCKWISE].into_iter().find(is_all).unwrap_or(OPEN).into()
    };
    match if header.version == Version::Two { coder.up_to(2, common) as u8 } else { OPEN } {
        OPEN => code_windings(coder, net, &mut coded.cover, &placement.cover),
        winding => coded.cover.windings.fill(winding),
    }
    let has_joins = coder.flag(|| placement.cover.joined.contains(&true));
    if has_joins {
        code_joins(coder, net, &mut coded.cover, &placement.cover);
    }

    coded.faces = Lists::with_capacity(corners);
    let (mut pointer, mut face, mut budget) = (Pointer::new(net), Vec::new(), corners);
    let mut spend = |count: usize| {
        budget
            .checked_sub(count)
            .filter(|_| count >= 3)
            .map(|rest| budget = rest)
            .ok_or(Error::Invalid("faces"))
    };
    let mut is_traced = vec![false; mesh.face_slots()];
    let mut pending = Vec::new();
    net.triangles().try_for_each(|(first, triangle, sites @ [a, b, c])| {
        let winding = coded.cover.windings[triangle.slot()];
        if winding == OPEN || has_joins && is_traced[triangle.slot()] {
            return Ok(());
        }
        let origin = C::truth(|| placement.owners[triangle.slot()]);
        coded.origins.extend(C::ENCODES.then_some(origin));
        if !has_joins && !net.has_copies() {
            coded.faces.push(if winding == CLOCKWISE { [a, c, b] } else { sites });
            return spend(3);
        } else if has_joins {
            trace(net, &coded.cover, first, &mut is_traced, &mut pending, &mut face)?;
        } else {
            face.clear();
            face.extend(sites);
        }
        spend(face.len())?;
        if winding == CLOCKWISE {
            face[1..].reverse();
        }
        let start = C::truth(|| {
            plan.faces[origin].iter().position(|&corner| net.site(corner) == face[0]).unwrap_or(0)
        });
        for (i, site) in face.iter_mut().enumerate() {
            *site = pointer.copy(coder, *site, || {
                plan.faces[origin][(start + i) % plan.faces[origin].len()]
            })?;
        }
        coded.faces.push(face.iter().copied());
        Ok(())
    })?;

    let mut sizes = Number::default();
    for i in 0..coder.wide(|| placement.side_faces.len() as u64) as usize {
        let truth = C::truth(|| least_first(&plan.faces[placement.side_faces[i]]));
        let size = sizes.count(coder, || truth.len());
        spend(size)?;
        face = vec![pointer.ascending(coder, || truth[0])?];
        while face.len() < size {
            face.push(pointer.near(coder, face[face.len() - 1], || truth[face.len()])?);
        }
        coded.faces.push(face.iter().copied());
    }
    coded.origins.extend(&placement.side_faces);
    (budget == 0).then_some(coded).ok_or(Error::Invalid("faces"))
}

/// A face, turned to start at its least vertex.
fn least_first(face: &[usize]) -> Vec<usize> {
    let least = (0..face.len()).min_by_key(|&i| face[i]).unwrap_or(0);
    [&face[least..], &face[..least]].concat()
}

#[inline]
fn sides(mesh: &Mesh, first: HalfEdgeId) -> Option<(FaceId, [HalfEdgeId; 3])> {
    let [second, third] = mesh.other_sides(first)?;
    Some((mesh.face(first)?, [first, second, third]))
}

fn code_windings(coder: &mut impl Coder, net: &Net, cover: &mut Cover, truth: &Cover) {
    let mesh = net.mesh();
    let (mut is_covered, mut is_clockwise) =
        (Contexts::<Bit, 4>::new([3, 3, 1, 7]), Contexts::<Bit, 2>::new([2, 2]));
    // By site: whether an open triangle touches it, and whether a covered one does.
    let mut touched = vec![[false; 2]; mesh.vertex_slots()];
    cover.windings.fill(UNDECIDED);
    for (triangle, sides) in net.triangles().filter_map(|(first, ..)| sides(mesh, first)) {
        let (mut beside, mut across_wall) = ([0; 4], false);
        for side in sides {
            beside[usize::from(cover.winding_left_of(mesh, mesh.twin(side)))] += 1;
            across_wall |= mesh.is_wall(side);
        }
        // A triangle outside the mesh has all its corners on the boundary, and is often thin.
        let corners = mesh.corners(triangle);
        let inland =
            corners.iter().filter(|corner| touched[corner.slot()] == [false, true]).count();
        let lengths = sides
            .map(|side| mesh.segment(side))
            .map(|[a, b]| (a.squared_distance(b).to_bits() >> 52) as usize);
        let thinness =
            lengths[0].max(lengths[1]).max(lengths[2]) - lengths[0].min(lengths[1]).min(lengths[2]);
        let neighbours = usize::from(beside[0] > 0) + 2 * usize::from(beside[1] + beside[2] > 0);

        let winding = || truth.windings[triangle.slot()];
        let covered = coder
            .bit(is_covered.at([neighbours, inland, across_wall.into(), thinness]), || {
                winding() != OPEN
            });
        let clockwise = covered
            && coder.bit(is_clockwise.at([beside[1], beside[2]]), || winding() == CLOCKWISE);
        cover.windings[triangle.slot()] = u8::from(covered) + u8::from(clockwise);
        corners.iter().for_each(|corner| touched[corner.slot()][usize::from(covered)] = true);
    }
}

fn code_joins(coder: &mut impl Coder, net: &Net, cover: &mut Cover, truth: &Cover) {
    let (mesh, mut models) = (net.mesh(), Contexts::<Bit, 3>::new([2, 4, 4]));
    let mut is_decided = vec![false; mesh.half_edge_slots()];
    for edge in net.edges().map(|(_, spoke)| spoke.edge) {
        let halves = [edge, mesh.twin(edge)];
        let windings = halves.map(|half| cover.winding_left_of(mesh, half));
        if windings[0] != OPEN && windings[0] == windings[1] {
            // The diagonal of a quad is usually the longest side of both halves, and their only join.
            let others = || halves.into_iter().filter_map(|half| mesh.other_sides(half)).flatten();
            let length = |side| mesh.segment(side)[0].squared_distance(mesh.segment(side)[1]);
            let joins = others().filter(|side| cover.joined[side.slot()]).count();
            let decided = others().filter(|side| is_decided[side.slot()]).count();
            let longer = others().filter(|&side| length(side) > length(edge)).count();
            let joined =
                coder.bit(models.at([joins, decided, longer]), || truth.joined[edge.slot()]);
            cover.set_joined(mesh, edge, joined);
        }
        halves.iter().for_each(|half| is_decided[half.slot()] = true);
    }
}

/// Lists the sites round the polygon that holds the triangle of `first`, counter-clockwise.
#[inline]
fn trace(
    net: &Net,
    cover: &Cover,
    first: HalfEdgeId,
    is_traced: &mut [bool],
    pending: &mut Vec<HalfEdgeId>,
    sites: &mut Vec<usize>,
) -> Result<()> {
    let mesh = net.mesh();
    let mut enter = |edge, skipped: usize, pending: &mut Vec<_>| {
        let (triangle, sides) = sides(mesh, edge).ok_or(Error::Invalid("faces"))?;
        pending.extend(sides[skipped..].iter().rev());
        // Joins that go round a vertex lead back to a triangle that has been seen.
        if std::mem::replace(&mut is_traced[triangle.slot()], true) {
            Err(Error::Invalid("faces"))
        } else {
            Ok(())
        }
    };
    sites.clear();
    enter(first, 0, pending)?;
    while let Some(side) = pending.pop() {
        if cover.joined[side.slot()] {
            enter(mesh.twin(side), 1, pending)?;
        } else {
            sites.push(net.sites(side)[0]);
        }
    }
    Ok(())
}
