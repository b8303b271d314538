//! Notices and errors as data, and jobs that are watched.

use cdt_core::progress::{Progress, watch};
use proximity_io::message::{Item, Message, Setting};
use proximity_io::proximity_constraints::{Crossings, Kind};
use proximity_io::*;
use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::{Arc, Mutex};

fn read(name: &str, text: &str) -> Document {
    Document::from_bytes(text.as_bytes(), name, &ReadOptions::default()).unwrap()
}

fn without_settings(message: &Message) -> String {
    message.render(|item| (!matches!(item, Item::Setting(_))).then(|| item.to_string()))
}

#[test]
fn each_finding_has_its_kind_its_file_and_its_items() {
    let sites = read("s.csv", "id,x,y\na,0,0\nb,0,0\n{},5,5\nd,,\n");
    let pond = read("p.wkt", "POLYGON ((4 4, 9 4, 4 9)) LINESTRING (4 4, 9 4) POINT (0 1)");
    let map = BarrierMap::new(sites, vec![pond], &GraphOptions::default()).unwrap();
    let found = Vec::from_iter(map.graph().findings().map(|it| (it.kind(), it.file().unwrap())));
    assert_eq!(found[..2], [(NoticeKind::Skipped, "s.csv"), (NoticeKind::RepeatedPoints, "s.csv")]);
    assert!(found.contains(&(NoticeKind::RepeatedEdges, "p.wkt")), "{found:?}");
    let [sides, cut_off] = &map.findings()[..] else { panic!("one site is cut off") };
    assert_eq!((sides.kind(), sides.file()), (NoticeKind::Sides, Some("s.csv")));
    assert!(cut_off.message().items().eq(&[Item::Count(2, "pair"), Item::Site(2, "{}".into())]));
    assert_eq!(cut_off.to_string(), "no path joins 2 pairs of sites: barriers cut off {}");
}

#[test]
fn an_error_has_its_kind_and_its_items_and_its_advice_can_be_left_out() {
    let cross = || read("--max-edges.wkt", "LINESTRING (0 0, 2 2) LINESTRING (0 2, 2 0)");
    let error =
        PlaneGraph::new(cross(), None, &GraphOptions::default().crossings(Crossings::Error))
            .unwrap_err();
    let places = error.message().items().filter(|it| matches!(it, Item::Place(_))).count();
    assert_eq!((error.kind(), places), (ErrorKind::Crossing, 4));

    let graph = PlaneGraph::new(cross(), None, &GraphOptions::default().max_edges(5)).unwrap();
    let error = graph.answer(Question::Build(Kind::Delaunay)).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit
            && error.message().items().any(|it| *it == Item::Setting(Setting::MaxEdges))
    );
    assert_eq!(
        without_settings(&error.message()),
        "--max-edges.wkt: the graph has more edges than the limit of 5"
    );
}

/// The tasks that some work reports, and how many triangulations it starts.
fn tasks(work: impl FnOnce()) -> (BTreeSet<&'static str>, usize) {
    let told = Arc::new(Mutex::new(vec![]));
    let list = told.clone();
    let record = move |progress: Progress| {
        list.lock().unwrap().push(progress);
        Continue(())
    };
    watch(record, work).unwrap();
    let mut told = told.lock().unwrap();
    told.dedup();
    (told.iter().map(|it| it.task).collect(), told.iter().filter(|it| it.task == "sorting").count())
}

#[test]
fn a_mesh_takes_one_triangulation_and_a_projection_one_more_of_the_flat_map() {
    let gap = r#"{"type":"Topology","arcs":[[[0,0],[4,0],[4,4]],[[3,4],[0,4],[0,0]]],
        "objects":{"a":{"type":"Polygon","arcs":[[0,1]]}}}"#;
    let junction = "POLYGON ((0 50, 4 50, 4 54, 0 54)) LINESTRING (2 50, 2 52)";
    for (name, text, project) in [("gap.json", gap, false), ("t.wkt", junction, true)] {
        let mesh = |for_mesh: bool| {
            let options = GraphOptions::default().project(project).for_mesh(for_mesh);
            let graph = PlaneGraph::new(read(name, text), None, &options).unwrap();
            let mesh = graph.mesh(&MeshOptions::default(), |_| ()).unwrap();
            (
                graph.edge_count(),
                graph.notices().to_vec(),
                Vec::from_iter(mesh.triangles()),
                mesh.notices().to_vec(),
            )
        };
        assert_eq!(tasks(|| _ = mesh(true)).1, 1 + usize::from(project), "{name}");
        assert_eq!(mesh(true), mesh(false), "{name}");
    }
}

#[test]
fn every_step_of_every_job_reports_and_can_be_stopped_there() {
    let mut rng = fastrand::Rng::with_seed(1);
    let table = String::from_iter((0..300).map(|_| format!("{},{}\n", rng.f64(), rng.f64())));
    let jobs = || {
        let graph = PlaneGraph::new(read("s.csv", &table), None, &GraphOptions::default()).unwrap();
        for kind in [Kind::Rng, Kind::Mst, Kind::Visibility] {
            graph.answer(Question::Build(kind)).unwrap().write(Format::Edges, Vec::new()).unwrap();
        }
        graph.mesh(&MeshOptions::default().max_area(Some(3e-5)), |_| ()).unwrap();
        let fence = vec![read("f.wkt", "LINESTRING (0.5 0, 0.5 0.9)")];
        BarrierMap::new(read("s.csv", &table), fence, &GraphOptions::default())
            .unwrap()
            .links(Kind::Gabriel)
            .unwrap();
    };
    let reported = tasks(jobs).0;
    for task in [
        "reading",
        "triangulating",
        "eliminating edges",
        "spanning",
        "finding sightlines",
        "writing",
        "refining",
        "finding paths",
    ] {
        assert!(reported.contains(task), "{task} is not in {reported:?}");
        assert!(
            watch(move |it| if it.task == task { Break(()) } else { Continue(()) }, jobs).is_err()
        );
    }
}
