//! Whatever goes in comes out, and damage is noticed.

use crate::models;
use proximity_codec::proximity_model::Model;
use proximity_codec::{Error, Kind, Options, pack, unpack};

fn in_order(model: &Model) -> String {
    models::describe(model, &Vec::from_iter(0..model.points().len()))
}

#[test]
fn random_models_come_back_whole() {
    for seed in 0..600 {
        let model = models::random(seed, [6, 30, 120][seed as usize % 3]);
        for renumber in [false, true] {
            let packed = pack(&model, &Options::default().renumber(renumber))
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            assert!(renumber || packed.original_numbers().is_sorted());
            assert_eq!(
                models::describe(&unpack(packed.bytes()).unwrap(), packed.original_numbers()),
                in_order(&model),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn every_cut_and_every_changed_bit_is_refused() {
    let bytes = pack(&models::random(1, 30), &Options::default()).unwrap().bytes().to_vec();
    for position in 1..bytes.len() {
        assert_eq!(unpack(&bytes[..position]), Err(Error::Truncated));
        for bit in 0..8 {
            let mut changed = bytes.clone();
            changed[position] ^= 1 << bit;
            assert!(unpack(&changed).is_err());
        }
    }
    assert_eq!(unpack(&[&bytes[..], &[0]].concat()), Err(Error::Altered));
    assert_eq!(unpack(&[&bytes[..4], &[2], &bytes[5..]].concat()), Err(Error::UnknownVersion(2)));
    assert_eq!(unpack(b"OFF\n"), Err(Error::NotPacked));
}

fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn damage_behind_a_good_checksum_causes_no_panic() {
    let (mut rng, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for seed in 0..100 {
        let packed = pack(&models::random(seed, 40), &Options::default()).unwrap();
        for _ in 0..100 {
            let mut bytes = packed.bytes()[..packed.bytes().len() - 4].to_vec();
            let position = rng.usize(5..bytes.len());
            bytes[position] ^= rng.u8(1..);
            refused += usize::from(unpack(&sealed(bytes)).is_err());
        }
    }
    // A change to plainly stored bits makes another valid file; most others do not.
    assert!(refused > 3000, "{refused}");
}

#[test]
fn a_count_is_not_trusted_beyond_the_bytes() {
    let quarter_billion = b"\x89PXC\x01\0\0\x80\x80\x80\x70\0\0\0\x04\x04\0\0\0\0";
    assert_eq!(unpack(&sealed(quarter_billion.to_vec())), Err(Error::Invalid("counts")));
}

#[test]
fn a_large_regular_mesh_is_padded_and_the_same_on_any_threads() {
    let side = 250;
    let mut model =
        Model::new((0..side * side).map(|i| [(i % side) as f64, (i / side) as f64]).collect());
    let cells = (0..side * (side - 1)).filter(|i| i % side + 1 < side);
    model.set_faces(cells.map(|i| [i, i + 1, i + 1 + side, i + side]).collect()).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| pack(&model, &Options::default().renumber(true)).unwrap())
    });
    assert_eq!(one.bytes(), three.bytes());
    assert!((960..1100).contains(&one.bytes().len()), "{:?}", one.sizes());
}

/// Each fixture is named for the CRC-32 of its description. None may ever be changed or removed.
///
/// Those with curls were coded against a wrong RNG, but for the one in format 3. If `v2-curls` fails, the
/// mesh may store its triangles in a new order; see `src/old_rng.rs`.
#[test]
fn files_of_earlier_releases_open() {
    let fixtures: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"))
            .unwrap()
            .flatten()
            .collect();
    assert!(fixtures.len() >= 20);
    for fixture in fixtures {
        let model = unpack(&std::fs::read(fixture.path()).unwrap()).unwrap();
        let mut description = in_order(&model);
        if !fixture.file_name().to_string_lossy().starts_with("v1") {
            let layout = model.layout().map(|it| (it.bytes(), it.vertices(), it.fixes_order()));
            description +=
                &format!("{:?}", (model.edges(), Vec::from_iter(model.faces().iter()), layout));
        }
        let ending = format!("-{:08x}.pxc", crc32fast::hash(description.as_bytes()));
        assert!(fixture.file_name().to_string_lossy().ends_with(&ending), "{fixture:?}: {ending}");
    }
}

/// A curl among free points, with the edges of their relative neighbourhood graph.
fn curled_network(seed: u64, count: usize, has_wall: bool) -> Model {
    let (mut curl, rng) = (scenes::Spiral::curl(seed, count), &mut fastrand::Rng::with_seed(seed));
    curl.points.extend((0..120).map(|_| [3.0 + rng.f64(), rng.f64()]));
    let walls = if has_wall { &curl.walls[..] } else { &[] };
    let edges = proximity_constraints::build(&curl.points, walls, Kind::Rng).unwrap();
    let mut model = Model::new(curl.points);
    model.set_edges(edges).unwrap();
    model
}

#[test]
fn format_3_is_written_just_where_an_older_one_could_mean_another_graph() {
    for seed in 0..10 {
        for (count, has_wall, format) in
            [(100, true, 3), (200, true, 3), (200, false, 2), (100, false, 1), (8, true, 1)]
        {
            let model = curled_network(seed, count, has_wall);
            let packed = pack(&model, &Options::default()).unwrap();
            assert_eq!((packed.kind(), packed.bytes()[4]), (Kind::Rng, format), "seed {seed}");
            assert_eq!(in_order(&unpack(packed.bytes()).unwrap()), in_order(&model));
        }
    }
}
