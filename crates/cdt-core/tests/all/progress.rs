//! Watching and stopping.
#![cfg(feature = "rayon")]

use cdt_core::progress::{self, Progress, watch};
use cdt_core::{Cdt, parallel};
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

fn points() -> Vec<[f64; 2]> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..40_000).map(|_| [rng.f64(), rng.f64()]).collect()
}

#[test]
fn a_build_reports_up_to_all_its_points_and_is_the_same_when_watched() {
    let (points, told) = (points(), Arc::new(Mutex::new(Vec::<Progress>::new())));
    let list = told.clone();
    let record = move |progress| {
        list.lock().unwrap().push(progress);
        Continue(())
    };
    let cdt = watch(record, || Cdt::new(&points, &[]).unwrap()).unwrap();
    assert!(cdt.triangles().eq(Cdt::new(&points, &[]).unwrap().triangles()));
    let told = told.lock().unwrap();
    let done = Vec::from_iter(told.iter().filter(|it| it.total == Some(40_000)).map(|it| it.done));
    assert!(done.iter().any(|&it| it < 20_000) && done.iter().max() == Some(&40_000), "{done:?}");
}

#[test]
fn a_stop_reaches_every_thread_and_the_callback_is_not_asked_again() {
    let (asked, parts) = (Arc::new(AtomicUsize::new(0)), AtomicUsize::new(0));
    let count = asked.clone();
    let after_ten =
        move |_| if count.fetch_add(1, Relaxed) < 10 { Continue(()) } else { Break(()) };
    let work = || parallel::map_ranges(100_000, 1, |_| parts.fetch_add(1, Relaxed));
    assert!(watch(after_ten, work).is_err());
    assert!(parts.load(Relaxed) <= 10 && asked.load(Relaxed) <= 10 + parallel::threads());
    // No thread keeps the watcher that stopped.
    assert_eq!(work().len(), 100_000);
}

#[test]
fn an_edit_never_stops_midway() {
    let mut cdt = Cdt::new(&points()[..500], &[[0, 1]]).unwrap();
    let edits = || {
        points()[500..9000].iter().for_each(|&point| _ = cdt.insert_point(point).unwrap());
        cdt.insert_constraint_splitting([2, 3]).unwrap();
        cdt.remove_point(600).unwrap();
    };
    assert_eq!(watch(|_| Break(()), edits), Ok(()));
}

#[test]
fn another_task_that_a_waiting_thread_takes_up_is_not_watched() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    let (receiver, both_busy) = (Mutex::new(receiver), std::sync::Barrier::new(2));
    let stop_at_others = |it: Progress| if it.task == "other" { Break(()) } else { Continue(()) };
    let wait = || _ = both_busy.wait();
    // The second part holds its thread until the other task has run, so only the first thread can run that.
    let hold = || {
        wait();
        pool.spawn(move || {
            let outcome = std::panic::catch_unwind(|| progress::report("other", 0, None));
            sender.send(outcome.is_ok()).unwrap();
        });
        receiver.lock().unwrap().recv().unwrap()
    };
    let outcome =
        pool.install(|| watch(stop_at_others, || parallel::join(usize::MAX, wait, hold).1));
    assert_eq!(outcome, Ok(true));
}

#[test]
fn only_the_inner_watcher_is_told_and_the_outer_is_told_again_after_it() {
    let mut inner = Ok(());
    let outer = watch(
        |_| Break(()),
        || {
            inner = watch(|_| Continue(()), progress::poll);
            progress::poll();
        },
    );
    assert!(inner.is_ok() && outer.is_err());
}

#[test]
#[should_panic(expected = "a bug")]
fn a_panic_is_not_taken_for_a_stop() {
    _ = watch(|_| Continue(()), || panic!("a bug"));
}

#[test]
fn a_poll_repeats_the_latest_report_of_any_part_and_a_late_one_is_passed_over() {
    let told = Arc::new(Mutex::new(Vec::new()));
    let list = told.clone();
    let record = move |progress: Progress| {
        list.lock().unwrap().push(progress.done);
        Continue(())
    };
    let work = || {
        progress::report("counting", 0, Some(9));
        // These run as parts of their own, perhaps on another thread.
        parallel::join(usize::MAX, || (), || progress::report("counting", 5, Some(9)));
        told.lock().unwrap().clear();
        progress::poll();
        progress::report("counting", 4, Some(9));
        progress::report("counting", 0, Some(9));
    };
    watch(record, work).unwrap();
    assert_eq!(*told.lock().unwrap(), [5, 5, 0]);
}
