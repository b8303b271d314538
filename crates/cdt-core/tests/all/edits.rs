//! Edits at their awkward corners: rounded crossings, repeats, and constraints of no length.

use cdt_core::{Cdt, Crossings, Error, Options, Point};
use fastrand::Rng;
use scenes::Scene;

fn walls(cdt: &Cdt) -> Vec<[usize; 2]> {
    cdt.validate().unwrap();
    cdt.mesh().sorted_edges(|edge| cdt.mesh().is_wall(edge))
}

#[test]
fn a_repeat_follows_a_rounded_crossing_until_its_point_goes() {
    let (points, options) = ([[0, 0], [1, 2], [1, 0], [0, 1]], Options::default());
    let options = options.crossings(Crossings::Split);
    let mut cdt = Cdt::with_options(&points, &[[0, 1], [2, 3]], &options).unwrap();
    cdt.remove_constraint([0, 1]).unwrap();
    assert_eq!(cdt.insert_constraint([3, 2]), Ok(2));
    assert_eq!((walls(&cdt), cdt.sources([2, 4])), (vec![[2, 4], [3, 4]], vec![1, 2]));
    cdt.remove_point(4).unwrap();
    assert_eq!((walls(&cdt), cdt.sources([2, 3])), (vec![[2, 3]], vec![1, 2]));
}

#[test]
fn a_point_in_use_blames_the_constraint_that_ends_there() {
    let points = [[0, 0], [2, 0], [1, 0], [1, 1]];
    for (constraints, constraint) in
        [([[0, 1], [2, 3]], 1), ([[2, 3], [0, 1]], 0), ([[0, 1], [0, 2]], 1)]
    {
        let mut cdt = Cdt::new(&points, &constraints).unwrap();
        assert_eq!(cdt.remove_point(2), Err(Error::PointInUse { index: 2, constraint }));
    }
}

#[test]
fn a_constraint_of_no_length_is_removed_once_or_with_its_point() {
    let mut cdt = Cdt::new(&[[0, 0], [1, 0], [0, 0]], &[]).unwrap();
    assert_eq!([[0, 0], [0, 2]].map(|ends| cdt.insert_constraint(ends)), [Ok(0), Ok(1)]);
    assert_eq!([[2, 0], [0, 0]].map(|ends| cdt.remove_constraint(ends)), [Ok(1), Ok(0)]);
    assert_eq!(cdt.remove_constraint([0, 0]), Err(Error::NoSuchConstraint([0, 0])));
    cdt.insert_constraint([1, 1]).unwrap();
    cdt.remove_point(1).unwrap();
    let new = cdt.insert_point([5, 5]).unwrap();
    assert_eq!(cdt.remove_constraint([new; 2]), Err(Error::NoSuchConstraint([new; 2])));
}

#[test]
fn a_hint_changes_nothing_but_the_walk() {
    Scene::check(300, |scene| {
        let (mut plain, mut hinted) = (scene.cdt(), scene.cdt());
        for (hint, &[x, y]) in scene.points.iter().enumerate() {
            assert_eq!(hinted.insert_point_near([y, x], hint), plain.insert_point([y, x]));
        }
        let [hinted, plain] =
            [hinted, plain].map(|it| (walls(&it), it.mesh().sorted_edges(|_| true)));
        assert_eq!(hinted, plain);
    });
}

#[test]
fn the_revision_moves_with_each_edit_and_not_with_a_refusal() {
    let mut cdt = Cdt::new(&[[0, 0], [2, 2], [2, 0], [0, 2]], &[]).unwrap();
    let edits: [fn(&mut Cdt) -> bool; 7] = [
        |cdt| cdt.insert_constraint([0, 1]).is_ok(),
        |cdt| cdt.insert_constraint([2, 3]).is_ok(),
        |cdt| cdt.insert_constraint_splitting([2, 3]).is_ok(),
        |cdt| cdt.remove_point(0).is_ok(),
        |cdt| cdt.remove_constraint([0, 1]).is_ok(),
        |cdt| cdt.remove_point(0).is_ok(),
        |cdt| cdt.insert_point([7, 7]).is_ok(),
    ];
    for edit in edits {
        let before = cdt.revision();
        assert_eq!(edit(&mut cdt), cdt.revision() > before);
    }
}

#[test]
fn one_splitting_insertion_adds_the_points_of_a_bulk_build() {
    Scene::check(1000, |scene| {
        let Some(last) = scene.points.len().checked_sub(1) else { return };
        let mut cdt = scene.cdt();
        assert_eq!(cdt.insert_constraint_splitting([0, last]), Ok(scene.walls.len()));
        let all = [&scene.walls[..], &[[0, last]]].concat();
        let options = Options::default().crossings(Crossings::Split);
        let bulk = Cdt::with_options(&scene.points, &all, &options).unwrap();
        let [edited, bulk] = [cdt, bulk].map(|cdt| {
            let place = |end| cdt.point(end).map(|p| [p.x.to_bits(), p.y.to_bits()]);
            let both_ways = walls(&cdt).into_iter().flat_map(|[a, b]| [[a, b], [b, a]]);
            std::collections::BTreeSet::from_iter(both_ways.map(|w| (w.map(place), cdt.sources(w))))
        });
        assert_eq!(edited, bulk);
    });
}

/// Points of a lattice, ends of lines through nearly one point, or of nearly one line.
fn awkward_point(rng: &mut Rng, kind: u64) -> [Point; 2] {
    let (x, y) = if kind == 1 { (rng.f64(), rng.f64() - 0.5) } else { (0.9, 0.3) };
    [1.0, -1.0].map(|sign| {
        let near = [0.7 + sign * x, 0.1 + sign * y].map(|c: f64| c.to_bits() + rng.u64(..8));
        let lattice = [(); 2].map(|()| f64::from(rng.u8(..7)) * 0.1);
        Point::from(if kind == 0 { lattice } else { near.map(f64::from_bits) })
    })
}

#[test]
fn any_edits_with_splitting_stay_valid_and_can_be_undone() {
    let mut added = 0;
    for seed in 0..900 {
        let (rng, mut cdt, mut given) = (&mut Rng::with_seed(seed), Cdt::default(), Vec::new());
        for _ in 0..24 {
            let ends = awkward_point(rng, seed % 3).map(|point| cdt.insert_point(point).unwrap());
            let ends =
                if rng.u8(..8) == 0 { rng.choice(&given).copied().unwrap_or(ends) } else { ends };
            let count = cdt.index_count();
            cdt.insert_constraint_splitting(ends).unwrap();
            added += cdt.index_count() - count;
            given.push(ends);
            if rng.u8(..4) == 0 {
                cdt.remove_constraint(given.swap_remove(rng.usize(..given.len()))).unwrap();
            }
            let index = rng.usize(..cdt.index_count());
            if !given.as_flattened().contains(&index) {
                _ = cdt.remove_point(index);
            }
            assert_eq!(cdt.validate(), Ok(()), "seed {seed}");
        }
        #[cfg(feature = "serde")]
        assert_eq!(walls(&reloaded(&cdt)), walls(&cdt), "seed {seed}");
        given.into_iter().for_each(|ends| _ = cdt.remove_constraint(ends).unwrap());
        assert_eq!(walls(&cdt).len(), 0, "seed {seed}");
    }
    assert!(added > 9000, "only {added} crossings");
}

#[cfg(feature = "serde")]
fn reloaded(cdt: &Cdt) -> Cdt {
    serde_json::from_str(&serde_json::to_string(cdt).unwrap()).unwrap()
}

#[cfg(feature = "serde")]
#[test]
fn what_saves_loads_though_a_bulk_build_would_refuse_it() {
    let mut cdt = Cdt::new(&Vec::from_iter((0..5000).map(|x| [x, 0])), &[]).unwrap();
    (0..900).for_each(|_| _ = cdt.insert_constraint([0, 4999]).unwrap());
    cdt.insert_constraint([7, 7]).unwrap();
    let mut loaded = reloaded(&cdt);
    assert_eq!(loaded.sources([7, 8]), Vec::from_iter(0..900));
    assert_eq!(loaded.remove_constraint([7, 7]), Ok(900));
}

#[cfg(feature = "serde")]
#[test]
fn a_far_detour_does_not_load() {
    let load_with = |third: &str, more: &str| {
        serde_json::from_str::<Cdt>(&format!(
            r#"{{"version":1,"points":[[0,0],[2,0],{third}],
            "constraints":[[0,1]{more}],"pieces":[[0,[0,2]],[0,[1,2]]]}}"#
        ))
    };
    let load = |third| load_with(third, "");
    assert!(load("[1,0]").is_ok() && load("[1,1e-16]").is_ok());
    for third in ["[1,50]", "[1,1e-9]", "[1,0.5],[1e15,1e15]", "[1,0.5],null"] {
        assert!(load(third).unwrap_err().to_string().contains("strays"), "{third}");
    }
    assert!(load("[3,0]").is_err());
    assert!(load_with("[1,0.5]", ",null").is_err() && load_with("[1,1],null", ",null").is_err());
}

#[cfg(feature = "serde")]
#[test]
fn a_bend_that_a_far_larger_constraint_made_loads_when_that_is_gone() {
    let small = [
        [0.0, -4e-5],
        [2e-5, -1e-5],
        [2e-5, -3.0000000000000004e-5],
        [3.0000000000000004e-5, 2e-5],
    ];
    let points = [small, [[3e12, 2e12], [-3e12, -2e12], [3e12, 0.0], [0.0, 1e12]]].concat();
    let options = Options::default().crossings(Crossings::Split);
    let mut cdt = Cdt::with_options(&points, &[[0, 1], [2, 3], [4, 5], [6, 7]], &options).unwrap();
    assert_eq!(walls(&reloaded(&cdt)), walls(&cdt));
    assert_eq!([[4, 5], [6, 7]].map(|ends| cdt.remove_constraint(ends)), [Ok(2), Ok(3)]);
    for point in 4..=8 {
        assert_eq!(walls(&reloaded(&cdt)), walls(&cdt));
        cdt.remove_point(point).unwrap();
    }
    assert_eq!(walls(&reloaded(&cdt)), walls(&cdt));
}

#[test]
fn repeats_are_tallied_whether_built_or_inserted() {
    let mut cdt = Cdt::new(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], &[[0, 1], [1, 0]]).unwrap();
    for ends in [[0, 1], [1, 0], [1, 2], [2, 1], [2, 0]] {
        cdt.insert_constraint(ends).unwrap();
    }
    let tally = cdt.tally();
    assert_eq!([tally.constraints, tally.repeated, tally.walls], [7, 4, 3]);
}
