//! What format 2 adds: the order of elements, layouts, planes and more scales.

use crate::models;
use cdt_core::Cdt;
use fastrand::Rng;
use proximity_codec::proximity_model::{Element, Faces, Layout, Model, Property, Table};
use proximity_codec::{Error, Options, Packed, pack, unpack};

/// Packs with every order kept, and sees that the model comes back as it is.
#[track_caller]
fn kept(model: &Model) -> Packed {
    let packed = pack(model, &Options::default().keep_element_order(true)).unwrap();
    let (back, numbers) =
        (unpack(packed.bytes()).unwrap(), Vec::from_iter(0..model.points().len()));
    assert_eq!(models::describe(&back, &numbers), models::describe(model, &numbers));
    assert_eq!(
        (back.edges(), back.faces(), back.layout()),
        (model.edges(), model.faces(), model.layout())
    );
    packed
}

fn with_layout(seed: u64, fixes_order: bool) -> Model {
    let (mut model, rng) = (models::random(seed, 60), &mut Rng::with_seed(seed));
    let (count, bytes) =
        (model.points().len(), (0..rng.usize(..300)).map(|_| rng.u8(..8)).collect());
    let vertices = (0..count / 2).map(|_| rng.usize(..count)).collect();
    model.set_layout(Some(Layout::new(bytes, vertices, fixes_order))).unwrap();
    model
}

/// The Delaunay triangles of 400 random points, listed in one of the ways that programs have.
fn listed(way: usize) -> Model {
    let rng = &mut Rng::with_seed(1);
    let points = Vec::from_iter((0..400).map(|_| [rng.u16(..), rng.u16(..)].map(f64::from)));
    let least_first =
        |[a, b, c]: [usize; 3]| [[a, b, c], [b, c, a], [c, a, b]].into_iter().min().unwrap();
    let mut faces = Vec::from_iter(Cdt::new(&points, &[]).unwrap().triangles().map(least_first));
    faces.sort_unstable();
    let sorted = |mut face: [usize; 3]| {
        face.sort_unstable();
        face
    };
    let circumradius = |face: &[usize; 3]| {
        let square = |[a, b]: [usize; 2]| {
            (points[a][0] - points[b][0]).powi(2) + (points[a][1] - points[b][1]).powi(2)
        };
        Faces::sides(face).map(square).product::<f64>()
            / Faces::twice_area(face, |it| points[it]).powi(2)
    };
    match way {
        0 => {}
        1 => faces.sort_by_key(|&face| sorted(face)),
        2 => faces.sort_by_key(|&face| [2, 1, 0].map(|it| sorted(face)[it])),
        3 => faces.sort_by(|a, b| circumradius(b).total_cmp(&circumradius(a))),
        // A walk from each face to a neighbour, which starts at the side that they share.
        4 => {
            for next in 1..faces.len() {
                let [a, b, c] = faces[next - 1];
                let turns = (next..faces.len()).flat_map(|at| (0..3).map(move |turn| (at, turn)));
                let side =
                    |&(at, turn): &(usize, usize)| [faces[at][turn], faces[at][(turn + 1) % 3]];
                if let Some((at, turn)) = [[c, b], [a, c]]
                    .iter()
                    .find_map(|&shared| turns.clone().find(|it| side(it) == shared))
                {
                    faces[at].rotate_left(turn);
                    faces.swap(next, at);
                }
            }
        }
        5 => faces.chunks_mut(4).for_each(|run| rng.shuffle(run)),
        _ => {
            rng.shuffle(&mut faces);
            faces.iter_mut().for_each(|face| face.rotate_left(rng.usize(..3)));
        }
    }
    let mut model = Model::new(points);
    model.set_faces(faces.into_iter().collect()).unwrap();
    model
}

/// A rough sheet that stands on a plane: 0 for xy, 1 for xz and 2 for yz.
fn sheet(plane: usize) -> Model {
    let (flat, rng) = (listed(0), &mut Rng::with_seed(2));
    let position = |&[u, v]: &[f64; 2]| {
        let height = f64::from(rng.u8(..));
        [([u, v], height), ([u, height], v), ([height, u], v)][plane]
    };
    let (points, heights) = flat.points().iter().map(position).unzip();
    let mut model = Model::new(points);
    model.set_faces(flat.faces().clone()).unwrap();
    model.set_table(Property::Height, Table::column(heights)).unwrap();
    model
}

/// 400 points whose coordinates were printed in one of the ways that programs have.
fn printed(way: usize) -> Model {
    let rng = &mut Rng::with_seed(3);
    let mut number = || {
        let value = (rng.f64() - 0.3) * [1.0, 10.0, 1000.0][rng.usize(..3)];
        let text = match way {
            0 => format!("{value:.5e}"),
            1 => format!("{:.10}", value as f32),
            2 => format!("{:.11e}", f64::from(value as f32)),
            _ => format!("{}", f64::from(rng.u8(1..20)).sqrt() + 1e-13 * rng.f64()),
        };
        text.parse().unwrap()
    };
    Model::new((0..400).map(|_| [number(), number()]).collect())
}

#[test]
fn random_models_come_back_in_order() {
    for seed in 0..300 {
        let model = models::random(seed, [6, 30, 400][seed as usize % 3]);
        assert!(![Element::Edge, Element::Face].iter().any(|&it| kept(&model).reorders(it)));
    }
}

#[test]
fn a_layout_is_kept_and_its_vertices_follow_a_renumbering_unless_it_forbids_one() {
    for seed in 0..100 {
        let model = with_layout(seed, seed % 2 == 0);
        assert_eq!(pack(&model, &Options::default()).unwrap().bytes(), kept(&model).bytes());
        let packed = pack(&model, &Options::default().renumber(true)).unwrap();
        let (back, given) = (unpack(packed.bytes()).unwrap(), model.layout().unwrap());
        let vertices =
            back.layout().unwrap().vertices().iter().map(|&it| packed.original_numbers()[it]);
        assert_eq!(
            (back.layout().unwrap().bytes(), &*Vec::from_iter(vertices)),
            (given.bytes(), given.vertices())
        );
        assert!(!given.fixes_order() || packed.bytes() == kept(&model).bytes());
    }
}

#[test]
fn an_order_with_a_pattern_costs_less_than_one_without() {
    for (way, most) in [0.1, 0.1, 0.1, 0.2, 4.5, 3.0, 10.0].into_iter().enumerate() {
        let model = listed(way);
        let bytes =
            kept(&model).sizes().order - pack(&model, &Options::default()).unwrap().sizes().order;
        let bits = 8.0 * bytes as f64 / model.faces().len() as f64;
        assert!(bits <= most, "way {way}: {bits} bits a face");
    }
}

#[test]
fn a_mesh_packs_in_the_plane_where_it_does_not_fold() {
    let sizes = [0, 1, 2].map(|plane| kept(&sheet(plane)).bytes().len());
    assert_eq!(sizes, [sizes[0]; 3]);
}

#[test]
fn printed_numbers_take_the_bits_of_their_digits() {
    for (way, most) in [22.0, 27.0, 27.0, 16.0].into_iter().enumerate() {
        let bits = kept(&printed(way)).sizes().coordinates as f64 / 100.0;
        assert!(bits <= most, "way {way}: {bits} bits a coordinate");
    }
}

#[test]
fn damage_is_refused_and_causes_no_panic() {
    let (rng, mut refused) = (&mut Rng::with_seed(1), 0);
    let models = (0..60)
        .map(|seed| with_layout(seed, false))
        .chain((0..7).map(listed))
        .chain((0..4).map(printed));
    for packed in models.chain([sheet(2)]).map(|model| kept(&model)) {
        let bytes = packed.bytes();
        assert_eq!(
            (bytes[4], unpack(&bytes[..rng.usize(1..bytes.len())])),
            (2, Err(Error::Truncated))
        );
        for _ in 0..100 {
            let mut changed = bytes.to_vec();
            // The parts that are new come last.
            let end = bytes.len() - 4;
            changed[rng.usize(5..end).max(rng.usize(5..end))] ^= rng.u8(1..);
            assert!(unpack(&changed).is_err());
            let checksum = crc32fast::hash(&changed[..end]).to_le_bytes();
            refused += usize::from(unpack(&[&changed[..end], &checksum].concat()).is_err());
        }
    }
    assert!(refused > 2000, "{refused}");
}
