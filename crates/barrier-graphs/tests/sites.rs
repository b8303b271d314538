//! What the graphs owe each other, and the usual ones. `cargo xtask check` has their definitions.

use barrier_graphs::cdt_core::UnionFind;
use barrier_graphs::{Barriers, Beta, Cdt, Error, Link, Point, Rules, Selection, Sites, Stay};
use scenes::Scene;

fn ends(links: Vec<Link>) -> Vec<[usize; 2]> {
    links.iter().map(|link| link.ends).collect()
}

fn all_of(cdt: &Cdt) -> Sites {
    Sites::from_cdt(cdt, &Vec::from_iter(0..cdt.index_count())).unwrap()
}

#[test]
fn with_no_barrier_the_graphs_are_the_usual_ones() {
    Scene::check(200, |scene| {
        let cdt = Cdt::new(&scene.points, &[]).unwrap();
        let (sites, critical) = (all_of(&cdt), elimination_forest::CriticalBetas::new(&cdt));
        for beta in [1.0, 1.25, 2.0] {
            let is_kept = |edge| match critical.get(edge) {
                elimination_forest::Critical::Always => false,
                elimination_forest::Critical::Above(threshold) => beta <= threshold,
                elimination_forest::Critical::Never => true,
            };
            assert_eq!(
                ends(sites.skeleton(Beta::new(beta).unwrap())),
                cdt.mesh().sorted_edges(is_kept)
            );
        }
        assert_eq!(
            ends(sites.visibility(usize::MAX).unwrap()),
            visibility::graph(&cdt, usize::MAX).unwrap()
        );
    });
}

#[test]
fn the_graphs_nest_and_the_forest_joins_all_that_have_a_path() {
    Scene::check(200, |scene| {
        let cdt = scene.cdt();
        let sites = all_of(&cdt);
        let graphs =
            [sites.spanning_forest(), sites.skeleton(Beta::RNG), sites.skeleton(Beta::GABRIEL)]
                .map(ends);
        assert!(graphs.windows(2).all(|pair| pair[0].iter().all(|link| pair[1].contains(link))));
        let mut trees = UnionFind::new(sites.count());
        assert!(graphs[0].iter().all(|&[a, b]| trees.join(a, b)));
        let first = |site: usize| cdt.mesh().index(cdt.vertex(site).unwrap());
        for [a, b] in ends(sites.pairs(&Selection::default()).unwrap()) {
            assert_eq!(trees.find(first(a)), trees.find(first(b)));
        }
    });
    Scene::assert_common("ten walls", |cdt| cdt.walls().count() >= 10);
}

#[test]
fn a_witness_may_be_behind_a_barrier() {
    let fence = [[1.0, 0.5], [9.0, 0.5]];
    let links = |third: [f64; 2]| {
        ends(
            Sites::new(&[[0.0, 0.0], [10.0, 0.0], third], &fence, &[[0, 1]])
                .unwrap()
                .skeleton(Beta::GABRIEL),
        )
    };
    assert_eq!(links([5.0, 1.0]), [[0, 2], [1, 2]]);
    // In the disk, but too far by the way round.
    let sites = Sites::new(&[[0, 0], [10, 0], [5, 2]], &[[-9, 1], [19, 1]], &[[0, 1]]).unwrap();
    assert!(ends(sites.skeleton(Beta::GABRIEL)).contains(&[0, 1]));
}

#[test]
fn bad_input_and_large_answers_are_refused() {
    assert!(matches!(
        Sites::new(&[[0, 0]], &[[1, 1]], &[[0, 1]]),
        Err(Error::EndOutOfRange { .. })
    ));
    assert!(matches!(Sites::from_cdt(&Cdt::default(), &[3]), Err(Error::NoSuchPoint(3))));
    let sites = Sites::new(&[[0, 0], [1, 0], [0, 1], [0, 1]], &[], &[]).unwrap();
    let count = |limit| {
        sites.pairs(&Selection::default().limit(limit)).map(|it| it.len()).map_err(|it| it.limit)
    };
    assert_eq!([count(6), count(5)], [Ok(6), Err(5)]);
    assert!(sites.visibility(3).is_ok() && sites.visibility(2).is_err());
}

#[test]
fn a_site_that_is_not_within_the_distance_still_counts_among_the_nearest() {
    // From the first site the last is the farthest, but its rounded distance is the least.
    let points = [[0.0, 0.4], [0.1, 0.1], [0.1, 0.1], [0.30000000000000004; 2]];
    let selection = Selection::default().nearest(2).within(0.31622776601683794);
    let pairs = Sites::new(&points, &[], &[]).unwrap().pairs(&selection).unwrap();
    assert_eq!(ends(pairs), [[1, 2], [1, 3], [2, 3]]);
}

#[test]
fn turns_are_numbered_as_the_points_were_given_in_every_kind_of_search() {
    // The last site is a stray, whose paths are found from its own end.
    let sites = [[0.0, 0.0], [8.0, 0.0], [0.0, 0.0], [1e9, 0.0]];
    let sites = Sites::new(&sites, &[[4.0, -9.0], [4.0, 3.0]], &[[0, 1]]).unwrap();
    let row = sites.paths_from(0);
    for path in
        [row[1].as_ref().unwrap(), row[3].as_ref().unwrap(), &sites.spanning_forest()[0].path]
    {
        assert!(path.turns().eq([5]), "{path:?}");
    }
    assert_eq!([2, 3].map(|site| sites.first_at_place_of(site)), [Ok(0), Ok(3)]);
    assert!(sites.first_at_place_of(4).is_err());
}

#[test]
fn on_a_small_map_a_stray_has_the_lesser_of_two_ways_that_rounding_makes_equal() {
    // The way by the lower end is truly shorter, by a tenth of the barriers' width.
    let [low, site, high] = [[0.0, -1.0], [0.0, 0.0], [-1.0, 2.0]]
        .map(|[x, y]| [2.0 + (x - 1.0) * f64::EPSILON, 1.0 + y * f64::EPSILON]);
    let stray = [1.0 + 2.0 * f64::EPSILON, 1.0];
    let sites = Sites::new(&[stray, site, low], &[site, low, high], &[[0, 1], [1, 2]]).unwrap();
    let path = sites.paths_from(0).remove(1).unwrap();
    assert_eq!(path.points(), [stray, high, site].map(Into::into));
}

fn one_polygon(ring: &[[f64; 2]], stay: Stay) -> Barriers {
    let polygon = vec![Vec::from_iter(0..ring.len())];
    Barriers::new(ring, &[], &[polygon], Rules::default().stay(stay)).unwrap()
}

#[test]
fn a_site_moves_to_a_shore_that_passes_through_the_origin() {
    for step in 0..200 {
        let (sin, cos) = (0.1 * f64::from(step)).sin_cos();
        let turned = |[x, y]: [f64; 2]| [cos * x - sin * y, sin * x + cos * y];
        let square = [[-1.3, 0.0], [3.0, 0.0], [3.0, 4.0], [-1.3, 4.0]].map(turned);
        for (stay, y) in [(Stay::Inside, -0.5), (Stay::Outside, 0.5)] {
            for place in one_polygon(&square, stay).place(&[[0.0; 2], turned([0.0, y])]).unwrap() {
                let miss = place.unwrap().squared_distance(Point::default()).sqrt();
                assert!(miss < 1e-14, "{stay:?} at step {step} is {miss} from the origin");
            }
        }
    }
}

#[test]
fn where_the_only_ground_is_a_sliver_every_site_has_a_place() {
    let sliver = [[-4.6, 2.8], [-2.2, -0.3999999999999999], [-2.8, 0.40000000000000013]];
    let lake = one_polygon(&sliver, Stay::Inside);
    let sites = Vec::from_iter((0..100).map(|it| [it % 10 - 5, it / 10]));
    let places = Vec::from_iter(lake.place(&sites).unwrap().into_iter().flatten());
    assert_eq!(places.len(), sites.len());
    assert!(lake.place(&places).unwrap().into_iter().flatten().eq(places));
}
