//! Each option, and each refusal. `cargo xtask check` has the promises, on seeded outlines.

use cdt_core::predicates::twice_area;
use cdt_refine::{Cdt, Error, Options, Origin, Point, Refined, Regions, Sizes, cdt_core, refine};
use scenes::Scene;

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

/// A ring through the first points; the others are loose.
fn ring(points: &[[f64; 2]], corners: usize) -> Cdt {
    Cdt::new(points, &Vec::from_iter((0..corners).map(|i| [i, (i + 1) % corners]))).unwrap()
}

fn hull(cdt: &Cdt) -> Regions {
    Regions::new(cdt, |_| Some(0))
}

fn angle(degrees: f64) -> Options<'static> {
    Options::default().min_angle(degrees)
}

fn corners(mesh: &Refined<'_>, face: cdt_core::FaceId) -> [Point; 3] {
    mesh.cdt().mesh().corners(face).map(|corner| mesh.cdt().mesh().point(corner))
}

fn area([a, b, c]: [Point; 3]) -> f64 {
    twice_area(a, b, c) / 2.0
}

fn total_area(mesh: &Refined<'_>) -> f64 {
    mesh.faces().map(|face| area(corners(mesh, face))).sum()
}

#[test]
fn with_no_bound_nothing_is_added() {
    let cdt = ring(&[[0.0, 0.0], [9.0, 0.0], [9.0, 0.1]], 3);
    let mesh = refine(&cdt, &hull(&cdt), &Options::default()).unwrap();
    assert_eq!((mesh.cdt().index_count(), mesh.poor_faces().len()), (3, 0));
}

#[test]
fn a_bound_on_area_wastes_few_triangles() {
    let cdt = ring(&SQUARE, 4);
    for degrees in [20.0, 30.0, 31.0, 33.0, 35.0] {
        let mesh = refine(&cdt, &hull(&cdt), &angle(degrees).max_area(1e-4)).unwrap();
        assert!(mesh.faces().all(|face| area(corners(&mesh, face)) <= 1e-4));
        assert!(mesh.poor_faces().is_empty() && mesh.faces().count() < 12_000);
    }
}

#[test]
fn regions_keep_their_borders_and_their_own_areas() {
    // The diagonal is no wall, but the regions differ across it.
    let cdt = Cdt::new(&SQUARE, &[]).unwrap();
    let has_origin = |face| cdt.mesh().corners(face).iter().any(|&it| cdt.mesh().index(it) == 0);
    let regions = Regions::new(&cdt, |face| Some(usize::from(has_origin(face))));
    let mesh = refine(&cdt, &regions, &angle(25.0).max_area(0.1).region_area(1, 1e-3)).unwrap();
    let mut largest = [0.0_f64; 2];
    for face in mesh.faces() {
        let (corners, region) = (corners(&mesh, face), mesh.regions().get(face).unwrap());
        assert_eq!(corners.iter().map(|p| p.x + p.y).sum::<f64>() < 3.0, region == 1);
        largest[region] = largest[region].max(area(corners));
    }
    assert!(largest[1] <= 1e-3 && 1e-2 < largest[0] && largest[0] <= 0.1, "{largest:?}");
}

#[test]
fn the_size_function_is_met_at_each_centroid() {
    let (cdt, size) = (ring(&SQUARE, 4), |p: Point| 1e-4 + 0.02 * p.x);
    let mesh = refine(&cdt, &hull(&cdt), &angle(28.0).size(&size)).unwrap();
    for corners in mesh.faces().map(|face| corners(&mesh, face)) {
        let x = corners.iter().map(|p| p.x).sum::<f64>() / 3.0;
        assert!(area(corners) <= size(Point::new(x, 0.0)) * 1.000_001);
    }
    assert!(mesh.faces().count() < 1000 && mesh.poor_faces().is_empty());
}

#[test]
fn walls_can_be_left_whole() {
    let cdt = ring(&SQUARE, 4);
    let mesh = refine(&cdt, &hull(&cdt), &angle(30.0).max_area(0.01).split_walls(false)).unwrap();
    assert_eq!(mesh.cdt().walls().count(), 4);
    assert!(mesh.faces().all(|face| area(corners(&mesh, face)) <= 0.01));
    assert!(!mesh.poor_faces().is_empty());
}

#[test]
fn a_conforming_mesh_is_that_of_its_points() {
    Scene::assert_common("a wall that is not Delaunay", |cdt| {
        cdt.mesh().edges().any(|edge| !cdt.mesh().is_locally_delaunay(edge))
    });
    Scene::check(300, |scene| {
        let cdt = scene.cdt();
        let mesh = refine(&cdt, &hull(&cdt), &Options::default().conforming(true)).unwrap();
        let points =
            Vec::from_iter((0..mesh.cdt().index_count()).flat_map(|it| mesh.cdt().point(it)));
        let edges = |cdt: &Cdt| cdt.mesh().sorted_edges(|_| true);
        assert!(mesh.nonconforming_walls().is_empty());
        assert_eq!(edges(mesh.cdt()), edges(&Cdt::new(&points, &[]).unwrap()));
    });
}

#[test]
fn an_edited_triangulation_refines_as_a_fresh_one_does() {
    let points = [&SQUARE[..], &[[0.3, 0.02], [0.5, 0.5], [0.9, 0.8]]].concat();
    let (fresh, mut edited) = (ring(&points[..5], 4), ring(&points, 4));
    [5, 6].into_iter().for_each(|index| _ = edited.remove_point(index).unwrap());
    let added = |cdt: &Cdt| {
        let mesh = refine(cdt, &hull(cdt), &angle(33.0)).unwrap();
        let added = cdt.index_count()..mesh.cdt().index_count();
        Vec::from_iter(
            added
                .map(|it| (mesh.cdt().point(it), matches!(mesh.origin(it), Some(Origin::Edge(_))))),
        )
    };
    assert!(added(&fresh).len() > 5);
    assert_eq!(added(&fresh), added(&edited));
}

#[test]
fn a_crack_forces_no_split_and_spoils_only_itself() {
    let crack = [[0.5001, 1.0], [0.5, 0.5], [0.4999, 1.0]];
    let cdt = ring(&[&SQUARE[..3], &crack, &SQUARE[3..]].concat(), 7);
    let inside = refine(&cdt, &Regions::by_depth(&cdt), &angle(20.0)).unwrap();
    assert_eq!((inside.faces().count(), inside.poor_faces().len()), (5, 0));

    let whole = refine(&cdt, &hull(&cdt), &angle(20.0)).unwrap();
    assert!((total_area(&whole) - 1.0).abs() < 1e-14);
    assert_eq!(format!("{:.3}", whole.least_angle(whole.poor_faces()[0])), "0.023");
    for corner in whole.poor_faces().into_iter().flat_map(|face| corners(&whole, face)) {
        assert!((corner.x - 0.5).abs() <= 1.000_001e-4 && corner.y >= 0.5, "{corner}");
    }
}

#[test]
fn a_vertex_beside_a_side_spoils_only_what_floats_cannot_divide() {
    let near = Point::new(0.63, 5.6e-17);
    let cdt = ring(&[&SQUARE[..], &[near.into()]].concat(), 4);
    let mesh = refine(&cdt, &hull(&cdt), &angle(30.0)).unwrap();
    assert!(!mesh.poor_faces().is_empty());
    for corners in mesh.poor_faces().into_iter().map(|face| corners(&mesh, face)) {
        let is_too_near = |it: &Point| *it != near && it.squared_distance(near) < 4e-30;
        assert!(corners.contains(&near) && corners.iter().any(is_too_near), "{corners:?}");
    }
}

#[test]
fn a_sliver_is_left_and_a_narrow_strip_is_refused() {
    let sliver = ring(&[[0.0, 0.0], [1.0, 0.0], [0.7, 2e-11], [0.3, 3e-11]], 4);
    let mesh = refine(&sliver, &hull(&sliver), &angle(28.0)).unwrap();
    assert_eq!((mesh.faces().count(), mesh.poor_faces().len()), (2, 2));

    let strip = |width: f64| ring(&[[0.0, 0.0], [1.0, 0.0], [1.0 - width, width], [0.0, width]], 4);
    let refusal = refine(&strip(1e-9), &hull(&strip(1e-9)), &angle(28.0)).unwrap_err();
    assert!(matches!(refusal, Error::TooNarrow { limit: Options::MAX_VERTICES, .. }));
    assert!(
        refine(&strip(5e-5), &hull(&strip(5e-5)), &angle(28.0)).unwrap().poor_faces().is_empty()
    );
}

#[test]
fn bad_requests_are_refused() {
    let cdt = ring(&SQUARE, 4);
    let refusal = |options: Options<'_>| refine(&cdt, &hull(&cdt), &options).unwrap_err();
    assert_eq!(refusal(angle(35.1)), Error::BadAngle(35.1));
    assert!(matches!(refusal(angle(f64::NAN)), Error::BadAngle(_)));
    assert_eq!(refusal(angle(0.0).max_area(0.0)), Error::BadArea(0.0));
    assert_eq!(refusal(angle(0.0).region_area(7, -1.0)), Error::BadArea(-1.0));
    assert_eq!(
        refusal(angle(0.0).size(&|p| p.x - 9.0).max_area(9.0)).to_string()[..21],
        *"the greatest area is "
    );
    let never = |_| panic!("the area alone shows it");
    let limit = Options::MAX_VERTICES;
    assert_eq!(
        refusal(angle(0.0).max_area(1e-300).progress(&never)),
        Error::TooManyVertices { limit }
    );
    assert_eq!(
        refusal(angle(0.0).size(&|_| 1e-9).max_vertices(99)),
        Error::TooManyVertices { limit: 99 }
    );

    let coarse = ring(&SQUARE.map(|corner| corner.map(|c| c + 1e15)), 4);
    let refusal = refine(&coarse, &hull(&coarse), &angle(0.0).max_area(1e-3)).unwrap_err();
    assert!(matches!(refusal, Error::NoRoom(_)));
}

#[test]
fn a_long_strip_with_one_sharp_end_is_no_sliver() {
    let cdt = ring(&[[0.0, 0.0], [3e4, 0.0], [3e4, 1.0], [100.0, 1.0]], 4);
    let mesh = refine(&cdt, &hull(&cdt), &angle(28.0)).unwrap();
    let [poor] = mesh.poor_faces()[..] else { panic!("only the tip is poor") };
    assert!(corners(&mesh, poor).contains(&Point::default()));
}

#[test]
fn it_ends_where_a_wall_has_a_vertex_within_an_ulp_on_each_side() {
    let (far, next) =
        ([0.0687470351627921, 0.9976341238932868], [-0.9288870887304946, 1.0663811590560788]);
    let beside =
        [[0.06423022875316553, 0.9320877305893], [0.05557434621691611, 0.8064764402969132]];
    let line =
        [[0.03530231937277702, 0.5122955248246525], [-0.0057505725884551655, 0.08742837951050877]];
    let points = [&[[0.0, 0.0], far, next, [-far[1], far[0]]][..], &line, &beside].concat();
    let cdt = Cdt::new(&points, &[[0, 1], [1, 2], [2, 3], [3, 0], [4, 5]]).unwrap();
    let regions = Regions::by_polygons(&cdt, [vec![[0, 1], [1, 2], [2, 3], [3, 0]]]).unwrap();
    let mesh = refine(&cdt, &regions, &angle(28.6).max_area(0.0025).conforming(true)).unwrap();
    assert!(mesh.cdt().validate().is_ok() && (total_area(&mesh) - 1.0).abs() < 1e-12);
}

#[test]
fn a_free_point_keeps_away_from_a_wall_that_a_sliver_hides() {
    // Of the walls from the first corner, the first two part by less than 10⁻⁶ radians.
    let ends = [
        [0.297737490892622, 0.03733714643085427],
        [0.15761819451395573, 0.01976581772000726],
        [0.2997081640766551, 0.09348455854686792],
        [0.28944639254739346, 0.14515782422110451],
        [0.22944262846831556, 0.16860596449500087],
    ];
    let walls = (0..4).map(|i| [i, (i + 1) % 4]).chain((4..9).map(|end| [0, end]));
    let cdt = Cdt::new(&[&SQUARE[..], &ends].concat(), &Vec::from_iter(walls)).unwrap();
    let mesh = refine(&cdt, &hull(&cdt), &angle(20.0).max_area(0.022059536304214748)).unwrap();
    assert!(!mesh.poor_faces().is_empty());
    for face in mesh.poor_faces() {
        let corners = mesh.cdt().mesh().corners(face).map(|it| mesh.cdt().mesh().index(it));
        let is_free = |&corner: &usize| matches!(mesh.origin(corner), Some(Origin::Triangle(_)));
        assert!(corners.into_iter().filter(is_free).count() < 2, "{corners:?}");
    }
}

#[test]
fn a_sliver_is_left_though_it_is_wider_than_any_of_its_triangles() {
    let copy = [
        [0.9999999999990967, 0.8194255508782715],
        [0.9999999999971598, 0.40350559878516723],
        [0.9999999999984884, 0.3907543886123201],
        [0.9999999999976168, 0.2550416243367822],
    ];
    let walls = [[0, 1], [1, 2], [2, 3], [3, 0], [2, 4], [4, 5], [5, 6], [6, 7], [7, 1]];
    let points = [&SQUARE[..], &copy, &[[1.7, 0.4]]].concat();
    let cdt = Cdt::new(&points, &[&walls[..], &[[1, 8], [8, 2]]].concat()).unwrap();
    let mesh = refine(&cdt, &hull(&cdt), &angle(24.0).conforming(true).max_vertices(100)).unwrap();
    assert!(mesh.nonconforming_walls().is_empty());
}

/// A wedge from (0, 0) to x = 1 in a square. Its blunt end has `steps` pieces, and so it has as many
/// triangles, one upon another.
fn wedge(width: f64, steps: u8) -> Cdt {
    let end = (0..=steps).map(|step| [1.0, width * f64::from(step) / f64::from(steps)]);
    let mut points = Vec::from_iter([[0.0, 0.0], [1e-3, 0.0]].into_iter().chain(end));
    points.push([1e-3, 1.1e-3 * width]);
    let corners = points.len();
    points.extend(SQUARE.map(|corner| corner.map(|c| 3.0 * c - 1.0)));
    ring(&points, corners)
}

#[test]
fn a_sliver_is_left_however_many_pieces_its_end_has() {
    for (steps, is_conforming) in [(1, false), (3, false), (40, false), (40, true)] {
        let cdt = wedge(3e-9, steps);
        let options = angle(24.0).conforming(is_conforming).max_vertices(1000);
        let mesh = refine(&cdt, &hull(&cdt), &options).unwrap();
        let is_in_wedge = |face| corners(&mesh, face).iter().all(|it| it.y.abs() < 4e-9);
        assert!(!mesh.poor_faces().is_empty() && mesh.poor_faces().into_iter().all(is_in_wedge));
    }
}

#[test]
fn a_wide_part_is_no_sliver_though_all_its_triangles_are_thin() {
    let cdt = wedge(8e-3, 100);
    let mesh = refine(&cdt, &hull(&cdt), &angle(24.0)).unwrap();
    let is_at_tip = |face| corners(&mesh, face).iter().all(|it| it.x < 2e-3);
    assert!(mesh.poor_faces().into_iter().all(is_at_tip));
}

#[test]
fn a_sliver_is_left_where_other_walls_cut_it_in_pieces() {
    let mut points = vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1e-8]];
    points.extend([[0.3, -0.5], [0.3, 0.5], [0.4, -0.5], [0.4, 0.5]]);
    points.extend(SQUARE.map(|corner| corner.map(|c| 3.0 * c - 1.0)));
    let split = cdt_core::Options::default().crossings(cdt_core::Crossings::Split);
    let cdt =
        Cdt::with_options(&points, &[[0, 1], [1, 2], [2, 0], [3, 4], [5, 6]], &split).unwrap();
    let mesh = refine(&cdt, &hull(&cdt), &angle(25.0).max_vertices(1000)).unwrap();
    let is_in_wedge = |face| corners(&mesh, face).iter().all(|it| it.y.abs() < 2e-8);
    assert!(!mesh.poor_faces().is_empty() && mesh.poor_faces().into_iter().all(is_in_wedge));
}

/// A square round the origin, with the given points after its corners.
fn in_square(half: f64, points: &[[f64; 2]], walls: &[[usize; 2]]) -> Cdt {
    let corners = SQUARE.map(|corner| corner.map(|c| half * (2.0 * c - 1.0)));
    Cdt::new(&[&corners, points].concat(), &[&[[0, 1], [1, 2], [2, 3], [3, 0]], walls].concat())
        .unwrap()
}

#[test]
fn beside_a_wall_through_the_origin_only_hairlines_are_poor() {
    for (x, y) in (31..80).flat_map(|x| [(x, 17), (x, 43), (x, -59)]) {
        let [x, y] = [x, y].map(|tenths| f64::from(tenths) / 10.0);
        let cdt =
            in_square(10.0, &[[0.2 - x, -0.1 - y], [0.2 + x, y - 0.1], [0.2, -0.1]], &[[4, 5]]);
        let mesh = refine(&cdt, &hull(&cdt), &angle(25.0)).unwrap();
        let poor = Vec::from_iter(mesh.poor_faces().into_iter().map(|face| corners(&mesh, face)));
        assert!(poor.iter().all(|&corners| area(corners) < 1e-13), "({x}, {y}): {poor:?}");
    }
}

#[test]
fn a_chain_of_ever_smaller_triangles_is_mended_up_to_the_promise() {
    // The slivers of two sharp corners hide the long wall, so points are put close beside it.
    let wall = [[-5.45, -568.0], [2.3529679417344, 511.92]];
    let others = [[1.59, 387.6], [15.5, 142.9], [89.34, 387.19], [31.0, 490.0], [-22.0, -590.0]];
    let cdt = in_square(1024.0, &[&wall[..], &others].concat(), &[[4, 5], [10, 3], [4, 7], [5, 6]]);
    let mesh = refine(&cdt, &hull(&cdt), &angle(28.6)).unwrap();
    let is_between_corners = |corner: &Point| 150.0 < corner.y && corner.y < 300.0;
    let mut poor = mesh.poor_faces().into_iter().map(|face| corners(&mesh, face));
    assert_eq!(poor.find(|corners| corners.iter().any(is_between_corners)), None);
}

#[test]
fn no_source_is_missed_because_it_is_small() {
    let cdt = ring(&SQUARE, 4);
    // At this grade, no corner and no centroid of a coarse mesh feels the source.
    for grade in [0.15, 1000.0] {
        let mut sizes = Sizes::new(grade).unwrap();
        sizes.add_polygon(&[[[0.3, 0.7], [0.301, 0.7], [0.3, 0.701]]], 1e-4).unwrap();
        let mesh = refine(&cdt, &hull(&cdt), &angle(28.0).sizes(&sizes)).unwrap();
        let near = mesh.cdt().points_in_box([0.3, 0.7], [0.301, 0.701]).unwrap();
        assert!(near.len() > 20 && mesh.poor_faces().is_empty() && mesh.is_finished(), "{grade}");
    }
}

#[test]
fn a_function_is_sampled_more_finely_where_it_asks_for_less() {
    let (cdt, mut sizes) = (ring(&SQUARE, 4), Sizes::new(0.15).unwrap());
    let size = |p: &Point| 0.001 + 0.1 * p.y;
    sizes.add_function(&cdt, &hull(&cdt), 1 << 20, |all| all.iter().map(size).collect()).unwrap();
    for point in [[0.5, 0.0], [0.2, 0.01], [0.9, 0.8]].map(Point::from) {
        assert!((sizes.at(point).unwrap() / size(&point) - 1.0).abs() < 0.1, "{point}");
    }
    let refusal =
        |size: f64| sizes.clone().add_function(&cdt, &hull(&cdt), 999, |all| vec![size; all.len()]);
    assert_eq!(refusal(0.0), Err(Error::BadSize(0.0)));
    assert_eq!(refusal(1e-9), Err(Error::TooManyVertices { limit: 999 }));
}

#[test]
fn a_budget_returns_the_mesh_so_far() {
    let (cdt, mut sizes) = (ring(&SQUARE, 4), Sizes::new(0.15).unwrap());
    sizes.add_line(&[[0.5, 0.5]], 1e-3).unwrap();
    sizes.add_everywhere(1e-2).unwrap();
    for options in [angle(28.0).sizes(&sizes), angle(28.0).max_area(1e-12)] {
        let mesh = refine(&cdt, &hull(&cdt), &options.budget(700)).unwrap();
        assert_eq!((mesh.cdt().vertex_count(), mesh.is_finished()), (700, false));
        assert!(mesh.cdt().validate().is_ok() && (total_area(&mesh) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn bad_sizes_and_hopeless_ones_are_refused() {
    let (cdt, mut sizes) = (ring(&SQUARE, 4), Sizes::new(0.15).unwrap());
    assert_eq!(Sizes::new(-1.0).err(), Some(Error::BadGrade(-1.0)));
    assert_eq!(sizes.add_everywhere(0.0), Err(Error::BadSize(0.0)));
    assert!(sizes.add_line(&[[f64::NAN, 0.0]], 1.0).is_err());
    sizes.add_polygon(&[[[0.4, 0.4], [0.6, 0.4], [0.6, 0.6], [0.4, 0.6]]], 1e-7).unwrap();
    let refused = refine(&cdt, &hull(&cdt), &angle(28.0).sizes(&sizes)).err();
    assert_eq!(refused, Some(Error::TooManyVertices { limit: Options::MAX_VERTICES }));
}

#[test]
fn an_outline_of_fans_meets_the_bound_in_any_order() {
    let turn = |at: u32| f64::from(at) * std::f64::consts::TAU / 600.0;
    let mut points = Vec::from_iter((0..600).map(|at| [2.0 * turn(at).cos(), turn(at).sin()]));
    let added = [0, 1].map(|_| {
        points.reverse();
        let cdt = ring(&points, 600);
        let mesh = refine(&cdt, &hull(&cdt), &angle(28.6)).unwrap();
        assert!(mesh.poor_faces().is_empty() && mesh.cdt().validate().is_ok());
        Vec::from_iter((600..mesh.cdt().index_count()).map(|it| mesh.cdt().point(it)))
    });
    assert_eq!(added[0], added[1]);
}

/// The points that refinement added, in their order.
fn added(cdt: &Cdt, mesh: &Refined<'_>) -> Vec<Option<Point>> {
    (cdt.index_count()..mesh.cdt().index_count()).map(|it| mesh.cdt().point(it)).collect()
}

#[test]
fn a_mesh_of_many_tiles_meets_the_bound_in_any_order() {
    let (mut rng, count) = (fastrand::Rng::with_seed(1), 12_000);
    let turn = |at: usize| at as f64 * std::f64::consts::TAU / count as f64;
    let circle = Vec::from_iter((0..count).map(|at| [turn(at).cos(), turn(at).sin()]));
    let cloud = Vec::from_iter((0..count).map(|_| [rng.f64(), rng.f64()]).chain(SQUARE));
    for mut points in [circle, cloud] {
        let [first, second] = [0, 1].map(|_| {
            rng.shuffle(&mut points);
            let cdt = ring(&points, 0);
            let mesh = refine(&cdt, &hull(&cdt), &angle(28.0)).unwrap();
            assert!(mesh.poor_faces().is_empty() && mesh.is_finished());
            added(&cdt, &mesh)
        });
        assert!(first == second);
    }
}

#[test]
fn a_lattice_laid_in_bulk_keeps_regions_holes_numbers_and_constraints() {
    // A turned plate with a hole, a loose point and a loose wall. A wall parts it into halves of 0.625.
    let turned = |[x, y]: [f64; 2]| [x - 0.5 * y, 0.5 * x + y];
    let hole = [[0.1, 0.1], [0.3, 0.1], [0.3, 0.3], [0.1, 0.3]];
    let others = [[0.5, 0.0], [0.5, 1.0], [0.7, 0.7], [0.6, 0.2], [0.9, 0.2], [0.8, 0.9]];
    let points = Vec::from_iter(SQUARE.into_iter().chain(hole).chain(others).map(turned));
    let walls = [[0, 8], [8, 1], [1, 2], [2, 9], [9, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4]];
    let walls = [&walls[..], &[[8, 9], [11, 12]]].concat();
    let [first, second] = [false, true].map(|is_edited| {
        let mut cdt = Cdt::new(&points[..13 + usize::from(is_edited)], &walls).unwrap();
        if is_edited {
            cdt.remove_point(13).unwrap();
        }
        let seeds = [turned([0.4, 0.5]), turned([0.6, 0.5])];
        let regions = Regions::by_seeds(&cdt, |_| true, &[turned([0.2, 0.2])], &seeds).unwrap();
        let most = [2e-5, 5e-5];
        let options = angle(30.0).region_area(1, most[0]).region_area(2, most[1]);
        let mesh = refine(&cdt, &regions, &options).unwrap();
        assert_eq!((mesh.cdt().validate(), mesh.poor_faces().len()), (Ok(()), 0));
        assert!((0..cdt.index_count()).all(|it| mesh.cdt().point(it) == cdt.point(it)));
        assert!(mesh.cdt().constraints().eq(cdt.constraints()));
        for (region, whole) in [0.575, 0.625].into_iter().enumerate() {
            let faces = mesh.faces().filter(|&face| mesh.regions().get(face) == Some(region + 1));
            let areas = Vec::from_iter(faces.map(|face| area(corners(&mesh, face))));
            assert!(areas.iter().all(|&it| it <= most[region]));
            assert!((areas.iter().sum::<f64>() - whole).abs() < 1e-9);
            assert!((areas.len() as f64) < 1.1 * whole / most[region], "{}", areas.len());
        }
        let stopped = refine(&cdt, &regions, &options.budget(5000)).unwrap();
        assert!(!stopped.is_finished() && stopped.cdt().vertex_count() < 5010);
        added(&cdt, &mesh)
    });
    assert!(first == second);
}
