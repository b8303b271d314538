//! Which edges of the rebuilt triangulation the model lists, how often and which way round; and
//! the edges that do not fit.

use crate::container::Guide;
use crate::cover::Cover;
use crate::entropy::{Bit, Coder, Contexts, Number};
use crate::error::{Error, Result};
use crate::net::{Net, Pointer};
use crate::old_rng::Guess;
use crate::plan::{Placement, Plan};
use cdt_core::HalfEdgeId;
use cdt_core::Point;
use elimination_forest::{Beta, Skeleton};
use proximity_constraints::{Kind, build_from};

/// The tier of an essential edge. The others have the tier of the sparsest guide that holds them.
const ESSENTIAL: u8 = 4;

impl Placement {
    fn edges_between(&self, [a, b]: [usize; 2]) -> &[([usize; 2], usize)] {
        let sites = proximity_model::undirected([a, b]);
        let start = self.edges.partition_point(|edge| edge.0 < sites);
        &self.edges
            [start..start + self.edges[start..].iter().take_while(|edge| edge.0 == sites).count()]
    }
}

/// Each edge with its tier, the likeliest first. Only a decoder of an old format has a `guess`.
fn tiers(net: &Net, guide: Guide, guess: Option<&mut Guess>) -> Result<Vec<(u8, HalfEdgeId)>> {
    let skeleton = |from: Guide, beta| (guide >= from).then(|| Skeleton::new(&net.cdt, beta));
    let (gabriel, rng) = (skeleton(Guide::Gabriel, Beta::GABRIEL), skeleton(Guide::Rng, Beta::RNG));
    let errors = guess.zip(rng.as_ref()).map(|(it, rng)| it.errors(net, rng)).unwrap_or_default();
    let tree = if guide == Guide::Mst {
        build_from(&net.cdt, Kind::Mst).map_err(|_| Error::Invalid("kind of graph"))?
    } else {
        Vec::new()
    };
    let tier = |site: usize, head: usize, edge: HalfEdgeId| match () {
        () if net.mesh().is_wall(edge) => ESSENTIAL,
        () if tree.binary_search(&[site, head]).is_ok() => Guide::Mst as u8,
        () => {
            let in_gabriel = gabriel.as_ref().is_some_and(|it| !it.is_eliminated(edge));
            let in_rng = rng.as_ref().is_some_and(|it| !it.is_eliminated(edge));
            u8::from(in_gabriel) + u8::from(in_rng != errors.contains(&edge))
        }
    };
    let mut edges: Vec<_> = net
        .edges()
        .map(|(site, spoke)| (tier(site, spoke.head(), spoke.edge), spoke.edge))
        .collect();
    edges.sort_by_key(|&(tier, _)| std::cmp::Reverse(tier));
    Ok(edges)
}

/// Returns, by half-edge, whether the model lists an edge there.
pub(crate) fn code_presence(
    coder: &mut impl Coder,
    net: &Net,
    guide: Guide,
    guess: Option<&mut Guess>,
    cover: &Cover,
    placement: &Placement,
) -> Result<Vec<bool>> {
    let (mesh, mut models) = (net.mesh(), Contexts::<Bit, 5>::new([4, 2, 3, 3, 3]));
    let mut is_listed = vec![false; mesh.half_edge_slots()];
    // By site: the listed edges so far, and the far end of the last.
    let mut so_far = vec![(0, Point::default()); mesh.vertex_slots()];
    for (tier, edge) in tiers(net, guide, guess)? {
        let (slots, [u, v]) = (mesh.ends(edge).map(|end| end.slot()), mesh.segment(edge));
        let [at_u, at_v] = slots.map(|slot| so_far[slot]);
        // Lines seldom double back.
        let is_sharp = |(degree, far): (usize, Point), end: Point, other: Point| {
            degree > 0
                && (far.x - end.x) * (other.x - end.x) + (far.y - end.y) * (other.y - end.y) > 0.0
        };
        let sharp_turns = usize::from(is_sharp(at_u, u, v)) + usize::from(is_sharp(at_v, v, u));
        let context = [
            tier.into(),
            cover.faces_beside(mesh, edge),
            at_u.0.min(at_v.0),
            at_u.0.max(at_v.0),
            sharp_turns,
        ];
        if coder.bit(models.at(context), || !placement.edges_between(net.sites(edge)).is_empty()) {
            (so_far[slots[0]], so_far[slots[1]]) = ((at_u.0 + 1, v), (at_v.0 + 1, u));
            (is_listed[edge.slot()], is_listed[mesh.twin(edge).slot()]) = (true, true);
        }
    }
    Ok(is_listed)
}

/// The listed edges along their lines, depth first, each in the direction of travel.
fn follow_lines(net: &Net, mut is_left: Vec<bool>) -> Vec<[usize; 2]> {
    let (mut found, mut path) = (Vec::new(), Vec::new());
    // By site: how many of its spokes have been looked at.
    let mut cursors = vec![0; net.len()];
    for start in 0..net.len() {
        path.push(start);
        while let Some(&site) = path.last() {
            let Some(spoke) = net.star(site).get(cursors[site]) else {
                path.pop();
                continue;
            };
            cursors[site] += 1;
            if is_left[spoke.edge.slot()] {
                is_left[net.mesh().twin(spoke.edge).slot()] = false;
                found.push([site, spoke.head()]);
                path.push(spoke.head());
            }
        }
    }
    found
}

/// Returns the `count` edges and, when encoding, the position that each had. `numbers` has each
/// vertex's number in the output, which often tells an edge's direction.
pub(crate) fn code_details<C: Coder>(
    coder: &mut C,
    net: &Net,
    (count, is_listed): (usize, Vec<bool>),
    numbers: &[usize],
    (plan, placement): (&Plan, &Placement),
) -> Result<(Vec<[usize; 2]>, Vec<usize>)> {
    let (mut repeats, mut is_forward) =
        (Contexts::<Number, 2>::new([1, 2]), Contexts::<Bit, 5>::new([1, 3, 1, 1, 1]));
    let (mut pointer, mut edges, mut origins) = (Pointer::new(net), Vec::new(), Vec::new());
    let (mut last_site, mut last_repeats, mut last_lead) = (0, 0, false);
    for sites in follow_lines(net, is_listed) {
        let (goes_on, truth) =
            (usize::from(sites[0] == last_site), C::truth(|| placement.edges_between(sites)));
        last_repeats = repeats.at([goes_on, last_repeats]).count(coder, || truth.len() - 1);
        if last_repeats >= count - edges.len() {
            return Err(Error::Invalid("edges"));
        }
        let [from, to] = sites.map(|site| numbers[site]);
        let numbering = 2 * usize::from(from < to) + usize::from(from.abs_diff(to) == 1);
        for repeat in 0..=last_repeats {
            let ends = C::truth(|| plan.edges[truth[repeat].1]);
            let model = is_forward.at([goes_on, numbering, last_lead.into(), repeat, last_repeats]);
            let forward = coder.bit(model, || net.site(ends[0]) == sites[0]);
            let [tail, head] = if forward { sites } else { [sites[1], sites[0]] };
            edges.push([
                pointer.copy(coder, tail, || ends[0])?,
                pointer.copy(coder, head, || ends[1])?,
            ]);
            origins.extend(truth.get(repeat).map(|edge| edge.1));
            last_lead = if repeat == 0 { forward } else { last_lead };
        }
        last_site = sites[1];
    }
    for i in 0..count - edges.len() {
        let ends = C::truth(|| plan.edges[placement.side_edges[i]]);
        let tail = pointer.ascending(coder, || ends[0])?;
        edges.push([tail, pointer.near(coder, tail, || ends[1])?]);
    }
    origins.extend(&placement.side_edges);
    Ok((edges, origins))
}
