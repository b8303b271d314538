//! Properties on small lattices, where ties, overlaps and crossings are the rule.

use cdt_core::{Cdt, Crossings, Error, Options, Point};
use fastrand::Rng;
use std::collections::BTreeMap;

fn quickcheck(property: fn(u64)) {
    scenes::seeded(1500).quickcheck(property);
}

/// The edges as coordinates, so that numberings can differ.
fn shape(cdt: &Cdt) -> Vec<([[u64; 2]; 2], bool)> {
    cdt.validate().unwrap();
    let mesh = cdt.mesh();
    let describe = |edge| {
        let [a, b] = mesh.segment(edge).map(|p| [p.x.to_bits(), p.y.to_bits()]);
        ([a.min(b), a.max(b)], mesh.is_wall(edge))
    };
    let mut edges: Vec<_> = mesh.edges().map(describe).collect();
    edges.sort_unstable();
    edges
}

fn lattice(rng: &mut Rng) -> impl Fn(&mut Rng) -> Point + use<> {
    let (width, height, step) = (rng.u32(1..12), rng.u32(1..8), [1.0, 0.1][rng.usize(..2)]);
    move |rng| Point::new(f64::from(rng.u32(..width)) * step, f64::from(rng.u32(..height)) * step)
}

fn split(points: &[Point], constraints: &[[usize; 2]]) -> Cdt {
    Cdt::with_options(points, constraints, &Options::default().crossings(Crossings::Split)).unwrap()
}

fn tangle(rng: &mut Rng) -> (Vec<Point>, Vec<[usize; 2]>) {
    let (point, count) = (lattice(rng), rng.usize(1..40));
    let points = (0..count).map(|_| point(rng)).collect();
    (points, (0..rng.usize(..16)).map(|_| [rng.usize(..count), rng.usize(..count)]).collect())
}

#[test]
fn order_does_not_matter_even_with_crossings() {
    quickcheck(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (mut points, mut constraints) = tangle(rng);
        let before = shape(&split(&points, &constraints));
        points.reverse();
        constraints
            .iter_mut()
            .for_each(|[a, b]| (*a, *b) = (points.len() - 1 - *b, points.len() - 1 - *a));
        rng.shuffle(&mut constraints);
        assert_eq!(shape(&split(&points, &constraints)), before);
    });
}

#[test]
fn edits_equal_a_bulk_build_of_what_remains() {
    quickcheck(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let point = lattice(rng);
        let (mut cdt, mut points, mut constraints) = (Cdt::default(), BTreeMap::new(), Vec::new());
        let bulk = |points: &BTreeMap<usize, Point>, constraints: &[[usize; 2]]| {
            let rank = |end| points.range(..end).count();
            let ranked: Vec<_> = constraints.iter().map(|ends| ends.map(rank)).collect();
            Cdt::new(&Vec::from_iter(points.values().copied()), &ranked)
        };
        for _ in 0..80 {
            let ends = [(); 2].map(|()| rng.choice(points.keys().copied()));
            match (rng.u8(..8), ends) {
                (0..2, [Some(index), _]) => {
                    let mut rest = points.clone();
                    rest.remove(&index);
                    let is_free = !constraints.as_flattened().contains(&index)
                        && bulk(&rest, &constraints).is_ok();
                    assert_eq!(cdt.remove_point(index).is_ok(), is_free);
                    if is_free {
                        assert_eq!(cdt.point(index), None);
                        points = rest;
                    }
                }
                (2..4, [Some(a), Some(b)]) if a != b => {
                    constraints.push([a, b]);
                    let fits = bulk(&points, &constraints).is_ok();
                    assert_eq!(cdt.insert_constraint([a, b]).is_ok(), fits);
                    constraints.pop_if(|_| !fits);
                }
                (4, _) if !constraints.is_empty() => {
                    cdt.remove_constraint(constraints.swap_remove(rng.usize(..constraints.len())))
                        .unwrap();
                }
                _ => {
                    let point = point(rng);
                    points.insert(cdt.insert_point(point).unwrap(), point);
                }
            }
            assert_eq!(shape(&cdt), shape(&bulk(&points, &constraints).unwrap()));
            assert!(points.iter().all(|(&index, &point)| cdt.point(index) == Some(point)));
        }
    });
}

#[test]
fn split_constraints_can_be_taken_apart() {
    quickcheck(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (points, constraints) = tangle(rng);
        let mut cdt = split(&points, &constraints);
        for &[a, b] in constraints.iter().filter(|&&[a, b]| points[a] != points[b]) {
            cdt.remove_constraint([a, b]).unwrap();
            let refused = cdt.remove_point(rng.usize(points.len()..=cdt.index_count())).err();
            assert!(matches!(
                refused,
                None | Some(Error::PointInUse { .. } | Error::NoSuchPoint(_))
            ));
            cdt.validate().unwrap();
        }
        assert_eq!(cdt.walls().count(), 0);
    });
}

#[test]
fn any_set_of_a_triangulations_triangles_is_adopted() {
    quickcheck(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let (points, constraints) = tangle(rng);
        let cdt = split(&points, &constraints);
        let points: Vec<_> = (0..cdt.index_count()).filter_map(|index| cdt.point(index)).collect();
        let keep_all = rng.bool();
        let mut triangles: Vec<_> = cdt.triangles().filter(|_| keep_all || rng.bool()).collect();
        let sides: Vec<_> =
            triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        let adopted = Cdt::from_triangles(&points, &triangles).unwrap();
        assert_eq!(shape(&adopted), shape(&Cdt::new(&points, &sides).unwrap()));
        if keep_all {
            triangles.push([(); 3].map(|()| rng.usize(..points.len())));
            assert!(matches!(Cdt::from_triangles(&points, &triangles), Err(Error::BadTriangle(_))));
        }
    });
}

#[test]
fn points_that_nearly_tie_make_a_valid_mesh_in_any_number() {
    let rng = &mut Rng::with_seed(1);
    for count in (3..12).cycle().take(3000).chain([300, 5000].repeat(12)) {
        let (side, (sin, cos)) = (rng.u32(2..90), rng.f64().sin_cos());
        let (noise, is_round) = ([0.0, 1e-15, 1e-13, 0.3][rng.usize(..4)], rng.bool());
        let points = Vec::from_iter((0..count).map(|_| {
            let [i, j] = [(); 2].map(|()| f64::from(rng.u32(..side)));
            let [x, y] = if is_round { [j.sin(), j.cos()].map(|c| c * (i % 3.0)) } else { [i, j] };
            [x * cos - y * sin, x * sin + y * cos].map(|c| c + noise * rng.f64())
        }));
        assert_eq!(Cdt::new(&points, &[]).unwrap().validate(), Ok(()), "{points:?}");
    }
}

#[test]
fn long_constraints_cut_through_ragged_banks() {
    scenes::seeded(200).quickcheck(
        (|seed| {
            let rng = &mut Rng::with_seed(seed);
            let spread = 1 << rng.u32(1..12);
            let mut points = vec![[-1, 0], [400, rng.i32(-spread..=spread)]];
            points.extend((0..300).map(|_| [rng.i32(0..400), rng.i32(-spread..=spread)]));
            let mut cdt = Cdt::new(&points, &[[0, 1]]).unwrap();
            cdt.validate().unwrap();
            cdt.remove_constraint([0, 1]).unwrap();
            assert_eq!(shape(&cdt), shape(&Cdt::new(&points, &[]).unwrap()));
        }) as fn(u64),
    );
}

#[test]
fn bundles_of_shallow_crossings_settle() {
    let rng = &mut Rng::with_seed(1);
    for case in 0..40 {
        let mut points = Vec::new();
        for _ in 0..30 {
            // Lines through nearly one point, or nearly one line.
            let (x, y) = if case % 2 == 0 { (rng.f64(), rng.f64() - 0.5) } else { (0.9, 0.3) };
            let mut jitter = |c: f64| f64::from_bits(c.to_bits() + rng.u64(..8));
            points
                .extend([1.0, -1.0].map(|s| Point::new(jitter(0.7 + s * x), jitter(0.1 + s * y))));
        }
        let constraints: Vec<_> = (0..30).map(|i| [2 * i, 2 * i + 1]).collect();
        split(&points, &constraints).validate().unwrap();
    }
}

#[cfg(feature = "rayon")]
#[test]
fn the_thread_count_does_not_matter() {
    let rng = &mut Rng::with_seed(2);
    let points: Vec<_> = (0..100_000).map(|_| [rng.u16(..400), rng.u16(..400)]).collect();
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Cdt::new(&points, &[[0, 1]]).unwrap())
    });
    four.validate().unwrap();
    assert!(one.triangles().eq(four.triangles()));
}

#[cfg(feature = "serde")]
#[test]
fn saving_keeps_edges_and_numbers() {
    quickcheck(|seed| {
        let (points, constraints) = tangle(&mut Rng::with_seed(seed));
        let mut cdt = split(&points, &constraints);
        _ = (cdt.remove_constraint([0, 1]), cdt.remove_point(2), cdt.insert_point([0.5, 0.5]));
        let loaded: Cdt = serde_json::from_str(&serde_json::to_string(&cdt).unwrap()).unwrap();
        assert_eq!(shape(&loaded), shape(&cdt));
        assert!((0..cdt.index_count()).all(|index| loaded.point(index) == cdt.point(index)));
        assert!(cdt.edges().all(|edge| loaded.sources(edge) == cdt.sources(edge)));
    });
}

#[cfg(feature = "spade")]
#[test]
fn spade_gives_back_what_it_was_given() {
    let rng = &mut Rng::with_seed(3);
    let points: Vec<_> = (0..200).map(|_| Point::new(rng.f64(), rng.f64())).collect();
    let cdt = Cdt::new(&points, &[[0, 1]]).unwrap();
    let back =
        Cdt::try_from(&spade::ConstrainedDelaunayTriangulation::try_from(&cdt).unwrap()).unwrap();
    assert_eq!(shape(&back), shape(&cdt));
    assert!(back.walls().eq([[0, 1]]));
}
