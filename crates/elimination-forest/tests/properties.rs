//! The fast methods against plain walks.

use elimination_forest::cdt_core::HalfEdgeId;
use elimination_forest::{
    Beta, Cdt, Critical, CriticalBetas, Forest, Skeleton, elimination_path, witness,
};
use scenes::{Scene, Spiral};
use std::collections::{BTreeMap, BTreeSet};

fn spiral(count: u32) -> Vec<[f64; 2]> {
    let angles = (0..count).map(|i| f64::from(i) / f64::from(count));
    angles.map(|t| [t.cos(), t.sin()].map(|c| c * (1.0 + t / 1e4))).chain([[0.0; 2]]).collect()
}

fn paths(cdt: &Cdt, beta: Beta) -> impl Iterator<Item = Vec<HalfEdgeId>> {
    let starts = cdt.mesh().faces().flat_map(|face| face.half_edges());
    starts.map(move |edge| elimination_path(cdt, edge, beta).collect())
}

fn check(cdt: &Cdt, beta: Beta) {
    let mesh = cdt.mesh();
    let walked: BTreeSet<_> = paths(cdt, beta).flatten().collect();
    let (forest, skeleton, critical) =
        (Forest::new(cdt, beta), Skeleton::new(cdt, beta), CriticalBetas::new(cdt));
    for edge in mesh.edges() {
        let expected = walked.contains(&edge) || walked.contains(&mesh.twin(edge));
        assert_eq!(forest.contains(edge) || forest.contains(mesh.twin(edge)), expected);
        assert_eq!(skeleton.is_eliminated(edge), expected);
        assert_eq!(critical.get(edge).is_eliminated_at(beta), expected);
        assert_eq!(witness(cdt, edge, beta).is_some(), expected);
    }
    let mut parents = BTreeMap::new();
    for path in paths(cdt, beta) {
        for step in path.windows(2) {
            assert_eq!(*parents.entry(step[0]).or_insert(step[1]), step[1], "paths split");
        }
    }
    assert_eq!(BTreeSet::from_iter(forest.nodes()), walked);
    assert!(forest.nodes().all(|node| forest.parent(node) == parents.get(&node).copied()));
}

#[test]
fn all_methods_agree_with_plain_walks() {
    Scene::check(300, |scene| {
        for beta in [1.0, 1.25, 1.5, 1.75, 2.0] {
            check(&scene.cdt(), Beta::new(beta).unwrap());
        }
    });
    Scene::assert_common("a path that goes on", |cdt| {
        paths(cdt, Beta::RNG).any(|path| path.len() > 1)
    });
    Scene::assert_common("a path that a wall stops", |cdt| {
        paths(cdt, Beta::RNG).any(|path| path.len() > 1 && cdt.mesh().is_wall(path[path.len() - 1]))
    });
    check(&Cdt::new(&spiral(300), &[[100, 300]]).unwrap(), Beta::RNG);
}

#[test]
fn all_methods_agree_on_curls_fans_and_ovals() {
    for (_, make) in Spiral::FAMILIES {
        for seed in 0..60 {
            let spiral = make(seed, [8, 90, 200][seed as usize % 3]);
            check(&spiral.cdt(), Beta::new(spiral.beta).unwrap());
        }
    }
}

#[test]
fn an_apex_behind_a_wall_does_not_eliminate_the_edge_that_its_curl_leads_to() {
    for seed in 0..120 {
        let mut curl = Spiral::curl(seed, [7, 100, 1000][seed as usize % 3]);
        let (cdt, beta) = (curl.cdt(), Beta::new(curl.beta).unwrap());
        let [u, v] = [0, 1].map(|end| cdt.vertex(end).unwrap());
        let edge = cdt.mesh().find_edge(u, v).unwrap();
        let forest = Forest::new(&cdt, beta);
        assert!(!forest.contains(edge) && !forest.contains(cdt.mesh().twin(edge)), "seed {seed}");
        assert!(Skeleton::new(&cdt, beta).edges().contains(&[0, 1]), "seed {seed}");
        assert!(!CriticalBetas::new(&cdt).get(edge).is_eliminated_at(beta), "seed {seed}");

        curl.walls.push([0, 1]);
        assert_eq!(Skeleton::new(&curl.cdt(), beta).essential(), [[2, 3]], "seed {seed}");
    }
}

#[test]
fn curls_fans_and_ovals_take_near_linear_work() {
    for (family, make) in Spiral::FAMILIES {
        let [small, large]: [usize; 2] = [2000, 20_000].map(|count| {
            let spirals = (0..6).map(|seed| make(seed, count));
            spirals.map(|it| Forest::new(&it.cdt(), Beta::new(it.beta).unwrap()).steps()).sum()
        });
        let is_near_linear = small >= 12_000 && large <= 16 * small;
        assert!(is_near_linear, "{family}: {small} steps, then {large}");
    }
}

#[test]
fn two_apexes_are_not_enough_above_1() {
    let cdt =
        Cdt::new(&[[0, 0], [746787, 706004], [476854, 935002], [202091, 982806]], &[]).unwrap();
    assert_eq!(Skeleton::new(&cdt, Beta::RNG).edges(), [[0, 3], [1, 2], [2, 3]]);
}

#[test]
fn the_spiral_takes_linear_work() {
    let [small, large] = [50_000, 500_000]
        .map(|count| Skeleton::new(&Cdt::new(&spiral(count), &[]).unwrap(), Beta::RNG).steps());
    assert!(small >= 50_000 && large <= 11 * small, "{small} steps, then {large}");
}

#[test]
fn long_paths_give_the_thresholds_of_plain_walks() {
    fn property(bumps: Vec<(u8, u8)>, slope: u8) {
        let mut points = spiral(256);
        for (i, point) in points.iter_mut().enumerate() {
            *point = point.map(|c| c * (1.0 + f64::from(slope) * i as f64 / 1e6));
        }
        for &(place, size) in bumps.iter().take(3) {
            points[usize::from(place)] =
                points[usize::from(place)].map(|c| c * (1.0 + f64::from(size) / 1e4));
        }
        let cdt = Cdt::new(&points, &[]).unwrap();
        let critical = CriticalBetas::new(&cdt);
        let thresholds = cdt.mesh().edges().filter_map(|edge| {
            if let Critical::Above(at) = critical.get(edge) { Some(at) } else { None }
        });
        let highest = thresholds.fold(1.0, f64::max);
        [highest, highest.next_up(), 1.001, 1.03]
            .into_iter()
            .for_each(|beta| check(&cdt, Beta::new(beta).unwrap()));
    }
    scenes::seeded(20).quickcheck(property as fn(_, _));
}

#[test]
fn of_many_equally_near_witnesses_the_least_is_found() {
    let mut points = vec![[-1, 0], [20_000, 0]];
    points.extend((0..20_000).flat_map(|i| [[i, 1], [i, -1]]));
    let cdt = Cdt::new(&points, &[[0, 1]]).unwrap();
    let wall = cdt.mesh().edges().find(|&edge| cdt.mesh().is_wall(edge)).unwrap();
    for beta in [Beta::GABRIEL, Beta::RNG] {
        assert_eq!(elimination_forest::witness(&cdt, wall, beta), cdt.vertex(3));
    }
}

#[test]
fn an_edit_makes_the_answers_stale() {
    let mut cdt = Cdt::new(&[[0, 0], [4, 0], [2, 1]], &[]).unwrap();
    let (forest, critical) = (Forest::new(&cdt, Beta::RNG), CriticalBetas::new(&cdt));
    assert!(!forest.is_stale(&cdt) && !critical.is_stale(&cdt));
    cdt.insert_point([2, -1]).unwrap();
    assert!(forest.is_stale(&cdt) && critical.is_stale(&cdt));
}
