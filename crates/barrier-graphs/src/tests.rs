//! Each way of closing sites beside the definition, and the work on shapes that are far from uniform.

use crate::candidates::Closed;
use crate::clusters::Clusters;
use crate::graph::Graph;
use crate::link::sorted;
use crate::{Beta, Cdt, Selection, Sites};
use cdt_core::Regions;
use cdt_paths::{Hints, Scope};
use fastrand::Rng;
use std::f64::consts::TAU;

type Ring = Vec<[f64; 2]>;

fn among(sites: &[[f64; 2]], rings: impl IntoIterator<Item = Ring>) -> Sites {
    let (corners, sides) = linework(rings);
    Sites::new(sites, &corners, &sides).unwrap()
}

/// The unit square becomes one of some width in degrees, from a corner.
#[cfg(feature = "globe")]
fn on_globe(sites: &[[f64; 2]], rings: Vec<Ring>, [x, y, width]: [f64; 3]) -> Sites {
    let degrees = |points: &[[f64; 2]]| {
        Vec::from_iter(points.iter().map(|it| [x + width * it[0], y + width * it[1]]))
    };
    let ((corners, sides), rules) = (linework(rings), crate::Rules::default().on_globe());
    crate::Barriers::new(&degrees(&corners), &sides, &[], rules)
        .unwrap()
        .sites(&degrees(sites))
        .unwrap()
}

fn linework(rings: impl IntoIterator<Item = Ring>) -> (Ring, Vec<[usize; 2]>) {
    let (mut corners, mut sides) = (Vec::new(), Vec::new());
    for ring in rings {
        sides.extend(
            (0..ring.len()).map(|at| [at, (at + 1) % ring.len()].map(|it| it + corners.len())),
        );
        corners.extend(ring);
    }
    (corners, sides)
}

fn along(count: usize, place: impl FnMut(f64) -> [f64; 2]) -> Ring {
    (0..count).map(|at| at as f64 / count as f64).map(place).collect()
}

/// Triangles in the unit square, each `fill` times as wide as its cell.
fn islands(side: usize, fill: f64, rng: &mut Rng) -> Vec<Ring> {
    let island = |cell: usize| {
        let ([x, y], turn) =
            ([cell / side, cell % side].map(|it| it as f64 + rng.f64()), rng.f64());
        along(3, |t| {
            [x + fill * (TAU * t + turn).cos() / 2.0, y + fill * (TAU * t + turn).sin() / 2.0]
                .map(|c| c / side as f64)
        })
    };
    (0..side * side).map(island).collect()
}

fn uniform(count: usize, rng: &mut Rng) -> Ring {
    along(count, |_| [rng.f64(), rng.f64()])
}

fn transects(count: usize, lines: usize) -> Ring {
    let turned = |x: f64, y: f64| [0.4 + 0.56 * x - 0.42 * y, 0.42 * x + 0.56 * y];
    (0..lines)
        .flat_map(|line| along(count / lines, |x| turned(x, line as f64 / lines as f64)))
        .collect()
}

fn arc(count: usize) -> Ring {
    along(count, |t| [(0.75 * TAU * t).cos(), (0.75 * TAU * t).sin()].map(|c| 0.5 + 0.4 * c))
}

fn track(count: usize) -> Ring {
    along(count, |x| [x, 0.5 + 0.1 * (9.0 * x).sin()])
}

/// Sites of many shapes among islands and fences. Some are on those. The seeds from 2³² on are on the globe.
fn scene(seed: u64) -> Sites {
    let rng = &mut Rng::with_seed(seed);
    let mut sites = match seed % 6 {
        0 => uniform(60, rng),
        1 => transects(72, 3),
        2 => arc(72),
        3 => track(70),
        4 => (0..64).map(|at| [at / 8, at % 8].map(|c| f64::from(c) / 8.0)).collect(),
        _ => along(70, |x| [x, 0.5 + 0.003 * rng.f64()]),
    };
    let mut rings = islands(rng.usize(1..5), [0.02, 0.3, 0.9][rng.usize(..3)], rng);
    for _ in 0..rng.usize(..4) {
        let (end, [x, y]) = (sites[rng.usize(..sites.len())], [rng.f64(), rng.f64()]);
        // A fence from a site or bent at one, or a very short one beside it.
        rings.push(match rng.u8(..3) {
            0 => vec![end, [x, y]],
            1 => vec![[x, y], end, [1.0 - x, y], end],
            _ => vec![[end[0] + 0.007, end[1] + 0.02 * x], [end[0] + 0.03 * y, end[1] + 0.03]],
        });
    }
    #[cfg(feature = "globe")]
    if seed >> 32 > 0 {
        let squares = [
            [-30.0, 0.0, 15.0],
            [165.0, 50.0, 25.0],
            [7.0, -40.0, 0.01],
            [20.0, -30.0, 60.0],
            [40.0, 33.0, 5.0],
        ];
        return on_globe(&sites, rings, squares[rng.usize(..squares.len())]);
    }
    sites.extend([[1e7, -3e6], [-3.4e38, -3.4e38]].into_iter().filter(|_| rng.u8(..5) == 0));
    among(&sites, rings)
}

/// `cargo xtask check` compares the rows of distances with brute force.
fn by_definition(sites: &Sites, beta: f64) -> Vec<[usize; 2]> {
    let all = 0..sites.count();
    let row =
        |from| Vec::from_iter(sites.paths_from(from).into_iter().map(|path| Some(path?.length())));
    let rows = Vec::from_iter(all.clone().map(row));
    let is_link = |&[u, v]: &[usize; 2]| {
        let Some(length) = rows[u][v] else { return false };
        let others = all.clone().filter(|&w| w != u && w != v);
        !others
            .filter_map(|w| Some([rows[u][w]?, rows[v][w]?]))
            .any(|it| length.has_witness_at(it, beta))
    };
    all.clone().flat_map(|u| (u + 1..all.end).map(move |v| [u, v])).filter(is_link).collect()
}

fn links(graph: &Graph<'_>, closed: &[Closed], beta: f64) -> Vec<[usize; 2]> {
    let links = sorted(graph.links(closed, Beta::new(beta).unwrap(), |_, _, link| Some(link)));
    links.iter().map(|link| link.ends).collect()
}

fn seeds() -> impl Iterator<Item = u64> {
    let count = std::env::var("SCENES").map_or(60, |count| count.parse().unwrap());
    (0..count).chain((0..count / 2).map(|seed| 1 << 32 | seed))
}

#[test]
fn each_way_of_closing_sites_gives_the_links_of_the_definition() {
    let mut narrowed = 0;
    for seed in seeds() {
        let (sites, beta) = (scene(seed), [1.0, 1.0, 1.4, 2.0][seed as usize / 6 % 4]);
        let (graph, expected) = (Graph::new(&sites), by_definition(&scene(seed), beta));
        assert_eq!(links(&graph, &graph.candidates(), beta), expected, "seed {seed}");

        let places = (0..sites.places.len()).filter(|&place| graph.stray(place).is_none());
        let open = Vec::from_iter(places.map(|place| (place, f64::INFINITY)));
        graph.add_free_points(&open);
        assert_eq!(
            links(&graph, &graph.candidates(), beta),
            expected,
            "seed {seed}, with free points"
        );

        let links_among = |lists: Vec<Option<Vec<_>>>| {
            let mut closed = vec![Closed::default(); sites.places.len()];
            for (&(place, _), list) in open.iter().zip(lists) {
                closed[place] = Closed::new(1, list.unwrap());
            }
            links(&graph, &closed, beta)
        };
        let lists = Clusters::new(&graph).decide(&mut open.clone(), 1 << 40);
        assert_eq!(links_among(lists), expected, "seed {seed}, by clusters");

        let span = if sites.paths.is_on_globe() { 1e7 } else { 4.0 };
        let (mut far, hints) = (sites.near.clone(), Hints { span, ..Hints::default() });
        for round in 0..3 {
            let found = graph.search_from_each(&far, &open, hints, 1 << 40);
            assert_eq!(
                links_among(found.lists),
                expected,
                "seed {seed}, with shortcuts {round} times"
            );
            far.spread_everywhere(&found.shortcuts);
        }

        // With too little budget, what they leave open must have room for its links.
        let mut left = open.clone();
        let lists = Clusters::new(&graph).decide(&mut left, 100 << (seed % 7));
        for link in sites.skeleton(Beta::GABRIEL) {
            let ends =
                link.ends.map(|site| left.iter().position(|it| it.0 == sites.place_of[site]));
            let [Some(u), Some(v)] = ends else { continue };
            for (end, other) in [(u, v), (v, u)] {
                let is_listed =
                    |list: &Vec<_>| Closed::new(1, Vec::clone(list)).find(left[other].0).is_some();
                assert!(
                    lists[end].as_ref().map_or(link.path.length().get() <= left[end].1, is_listed),
                    "seed {seed}"
                );
                narrowed += usize::from(left[end].1.is_finite());
            }
        }
    }
    assert!(narrowed > 100);
}

/// The steps of all the searches for the Gabriel graph.
fn work(sites: &Sites) -> usize {
    let graph = Graph::new(sites);
    assert!(links(&graph, &graph.candidates(), 1.0).len() + 20 > sites.count());
    graph.steps.into_inner()
}

/// Four times the input may take 5.5 times the work, where the square would take 16.
#[track_caller]
fn assert_linear(scene: impl Fn(usize, &mut Rng) -> Sites) {
    let [few, many] = [1, 2].map(|times| work(&scene(times, &mut Rng::with_seed(1))));
    assert!(2 * many < 11 * few, "{few} steps, and then {many}");
}

#[test]
fn sites_on_lines_and_arcs_take_linear_work() {
    assert_linear(|times, rng| {
        among(&along(1100 * times * times, |x| [x, 0.3 * x]), islands(1, 0.1, rng))
    });
    assert_linear(|times, rng| among(&arc(1100 * times * times), islands(2, 0.1, rng)));
    assert_linear(|times, rng| among(&transects(2000 * times * times, 4), islands(4, 0.1, rng)));
}

#[cfg(feature = "globe")]
#[test]
fn they_do_on_the_globe_too() {
    let scene =
        |sites: Ring, rng: &mut Rng| on_globe(&sites, islands(2, 0.1, rng), [-50.0, 20.0, 20.0]);
    assert_linear(|times, rng| scene(arc(1100 * times * times), rng));
    assert_linear(|times, rng| scene(transects(2000 * times * times, 4), rng));
}

#[test]
fn on_a_line_that_land_cuts_no_site_searches_the_whole_sea() {
    let continent = |x: f64| {
        along(1200, |t| {
            let radius = 1.0 + 0.2 * (7.0 * TAU * t).sin() + 0.1 * (31.0 * TAU * t).sin();
            [x + 0.05 * radius * (TAU * t).cos(), 0.5 + 0.3 * radius * (TAU * t).sin()]
        })
    };
    let land =
        islands(40, 0.3, &mut Rng::with_seed(1)).into_iter().chain([0.3, 0.7].map(continent));
    let steps = work(&among(&along(800, |x| [x, 0.5]), land));
    // A search of the whole sea takes over 100,000 steps.
    assert!(steps < 800 * 25_000, "{steps}");
}

#[test]
fn a_few_sites_among_many_islands_take_linear_work() {
    for fill in [0.003, 0.3] {
        assert_linear(|times, rng| among(&uniform(40, rng), islands(50 * times, fill, rng)));
    }
}

#[test]
fn islands_that_are_in_no_links_way_are_not_searched() {
    let is_aside =
        |ring: &Ring| ring.iter().all(|&[x, y]| (y - 0.5 - 0.1 * (9.0 * x).sin()).abs() > 0.03);
    let islands = islands(120, 0.3, &mut Rng::with_seed(1)).into_iter().filter(is_aside);
    let sites = among(&track(50), islands);
    // One search of the whole map from each site would take a hundred times as many.
    assert!(work(&sites) < 50 * 20_000, "{}", work(&sites));
}

#[test]
fn a_stray_site_does_not_widen_the_searches_from_the_others() {
    let scene = |strays: &[[f64; 2]]| {
        let rng = &mut Rng::with_seed(1);
        work(&among(&[&uniform(500, rng)[..], strays].concat(), islands(10, 0.3, rng)))
    };
    for stray in [[1e13, 0.5], [-3.4e38, -3.4e38]] {
        assert!(scene(&[stray]) < 4 * scene(&[]), "{} and {}", scene(&[stray]), scene(&[]));
    }
}

#[test]
fn a_stray_that_regions_reach_does_not_widen_the_margins() {
    let mut points = [&uniform(200, &mut Rng::with_seed(1))[..], &[[1e13, 0.5]]].concat();
    points.extend([[0.4, 0.4], [0.6, 0.4], [0.5, 0.6]]);
    let cdt = Cdt::new(&points, &[[201, 202], [202, 203], [203, 201]]).unwrap();
    let land = Regions::by_depth(&cdt);
    let sea = Regions::new(&cdt, |face| land.get(face).is_none().then_some(0));
    let sites = Sites::within(&cdt, &Vec::from_iter(0..201), &sea).unwrap();
    assert_eq!(sites.strays, [sites.place_of[200]]);
    assert!(sites.paths.extent() < 1.0);
    let links = sites.skeleton(Beta::GABRIEL).into_iter().map(|link| link.ends);
    assert_eq!(Vec::from_iter(links), by_definition(&sites, 1.0));
}

#[test]
fn the_nearest_on_a_line_are_found_in_a_few_steps_and_a_stray_has_them_too() {
    let line = [&along(4000, |x| [x, 0.3 * x])[..], &[[-1e13, 0.0]]].concat();
    let sites = among(&line, [vec![[0.5, 0.9], [0.6, 0.9], [0.5, 1.0]]]);
    let mut search = sites.for_neighbours().search();
    (0..4000).for_each(|site| search.run_from_target(sites.place_of[site], Scope::Nearest(3)));
    assert!(search.steps() < 4000 * 100, "{}", search.steps());
    let pairs = sites.pairs(&Selection::default().nearest(2)).unwrap();
    let of_stray = pairs.iter().map(|link| link.ends).filter(|ends| ends[1] == 4000);
    assert_eq!(Vec::from_iter(of_stray), [[0, 4000], [1, 4000]]);
}

#[test]
fn the_nearest_targets_are_the_least_of_each_row_however_they_are_sought() {
    let rng = &mut Rng::with_seed(1);
    let (corners, sides) = linework(islands(4, 0.9, rng));
    let barriers = crate::Barriers::new(&corners, &sides, &[], Default::default()).unwrap();
    // So many sites make crowds, which are parted.
    for (sites, count) in [(20, 3), (60, 3), (60, 40), (9000, 1)] {
        let routes = barriers.routes(&uniform(sites, rng), &uniform(50, rng)).unwrap();
        let mut matrix = routes.matrix(|it| it.path.length().get());
        matrix.chunks_mut(50).for_each(|row| row.sort_by(f64::total_cmp));
        let least = matrix.chunks(50).flat_map(|row| &row[..count]).filter(|it| it.is_finite());
        let found = routes.select(&Selection::default().nearest(count)).unwrap();
        assert!(
            found.iter().map(|it| it.path.length().get()).eq(least.copied()),
            "{sites} {count}"
        );
    }
}

#[test]
fn of_targets_at_one_place_only_the_first_few_are_measured() {
    let open = crate::Barriers::new::<[i32; 2]>(&[], &[], &[], Default::default()).unwrap();
    for sites in [5, 500] {
        let measured = std::sync::atomic::AtomicUsize::new(0);
        let measure = |_, path: &crate::Path| {
            measured.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            path.length().get()
        };
        let routes = open.routes(&vec![[0, 0]; sites], &[[1, 0]; 100]).unwrap();
        let found = routes
            .select(&Selection::default().nearest(2).measured_between(&measure, 1.0))
            .unwrap();
        assert!(found.iter().map(|it| it.target).eq([0, 1].repeat(sites)));
        assert_eq!(measured.into_inner(), 2 * sites);
    }
}
