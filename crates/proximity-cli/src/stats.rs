//! The figures that `--stats` writes.

use crate::console::Console;
use crate::failure::Failure;
use crate::output;
use crate::wording::worded;
use proximity_io::message::Item;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;
use std::time::Instant;

/// Times reading, computing and writing, and shows which is under way.
pub(crate) struct Stages<'a> {
    console: &'a Console,
    starts: Vec<Instant>,
}

impl<'a> Stages<'a> {
    pub(crate) fn start_reading(console: &'a Console) -> Self {
        let mut stages = Self { console, starts: Vec::new() };
        stages.next("reading");
        stages
    }

    pub(crate) fn next(&mut self, name: &'static str) {
        self.console.stage(self.starts.len() as u64, name);
        self.starts.push(Instant::now());
    }

    /// Ends the last stage, and saves the times and the notices with `counts` if there is a `path`.
    pub(crate) fn finish(mut self, path: Option<&Path>, mut counts: Value) -> Result<(), Failure> {
        self.starts.push(Instant::now());
        self.console.finish();
        let seconds = |stage: usize| (self.starts[stage + 1] - self.starts[stage]).as_secs_f64();
        counts["seconds"] =
            json!({ "read": seconds(0), "compute": seconds(1), "write": seconds(2) });
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for notice in self.console.all_notices() {
            let items = Vec::from_iter(notice.message().items().filter_map(as_json));
            let entry =
                json!({ "file": notice.file(), "text": worded(notice.message()), "items": items });
            kinds.entry(notice.kind().to_string()).or_default().push(entry);
        }
        counts["notices"] = json!(kinds);
        path.map_or(Ok(()), |path| output::save(path, format!("{counts:#}\n").as_bytes()))
    }
}

/// An item of a notice, unless it is only words.
fn as_json(item: &Item) -> Option<Value> {
    Some(match item {
        Item::Count(count, noun) => json!({ "count": count, "of": noun }),
        Item::Number(number) => json!({ "number": number }),
        Item::Line(line) => json!({ "line": line }),
        Item::Vertex(vertex) => json!({ "vertex": vertex }),
        Item::Site(_, name) => json!({ "site": name }),
        Item::Place(place) => json!({ "place": place }),
        Item::File(name) => json!({ "file": name }),
        _ => return None,
    })
}
