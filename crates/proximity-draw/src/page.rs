use crate::markup::escape;
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;
use std::io::{self, Write};

const PAGE: &str = include_str!("../viewer/page.html");
const STYLE: &str = include_str!("../viewer/page.css");
/// They share one scope, and a class comes before those that extend it.
const SCRIPTS: &str = concat!(
    include_str!("../viewer/words.js"),
    include_str!("../viewer/palette.js"),
    include_str!("../viewer/scene.js"),
    include_str!("../viewer/route-scene.js"),
    include_str!("../viewer/mesh-scene.js"),
    include_str!("../viewer/raster.js"),
    include_str!("../viewer/labels.js"),
    include_str!("../viewer/painter.js"),
    include_str!("../viewer/view.js"),
    include_str!("../viewer/subject.js"),
    include_str!("../viewer/sites.js"),
    include_str!("../viewer/edges.js"),
    include_str!("../viewer/triangles.js"),
    include_str!("../viewer/explorer.js"),
    include_str!("../viewer/gestures.js"),
    include_str!("../viewer/key.js"),
    include_str!("../viewer/controls.js"),
);

/// One self-contained page that shows every proximity graph of a triangulation, with a slider for β.
///
/// An *edge* here is a position in `ends`, and a *point* is one in `points`. The page decides
/// nothing: it compares β with the thresholds, and draws.
///
/// ```
/// let mut page = proximity_draw::Page::default();
/// page.kind = "gabriel".into();
/// page.points = vec![[0.0, 0.0], [4.0, 0.0]];
/// page.labels = vec!["west".into(), "east".into()];
/// (page.ends, page.walls, page.thresholds) = (vec![[0, 1]], vec![false], vec![2.0]);
/// let mut html = Vec::new();
/// page.write("Two sites", &mut html)?;
/// assert!(String::from_utf8_lossy(&html).contains("<title>Two sites"));
/// # Ok::<(), std::io::Error>(())
/// ```
// This is the `Data` of `scene.js`.
#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Page {
    /// What is shown first: `input`, `delaunay`, `gabriel`, `beta:1.5`, `rng`, `mst` or `visibility`.
    /// With `mesh`, the page shows the edges and the `poor` triangles alone. With `sites`, it may be `distances`.
    pub kind: String,
    /// Each point's x and y.
    pub points: Vec<[f64; 2]>,
    /// Each point's name.
    pub labels: Vec<String>,
    /// The points of each edge of the triangulation.
    pub ends: Vec<[usize; 2]>,
    /// Whether each edge is a wall.
    #[serde(serialize_with = "as_digits")]
    pub walls: Vec<bool>,
    /// The β above which each edge has a witness: 0 if it always has, and 2 if it never has.
    pub thresholds: Vec<f64>,
    /// The nearest witnesses of each wall as β falls. Each holds while β is above the number beside it.
    pub witnesses: BTreeMap<usize, Vec<(f64, usize)>>,
    /// The one point that shows each wall not to be locally Delaunay, where it is not.
    pub circle_witnesses: BTreeMap<usize, Vec<usize>>,
    /// The edges of the spanning tree, if there is one.
    pub tree: Option<Vec<usize>>,
    /// The two points of the edge that would replace each wall that is essential to the tree.
    pub replacements: BTreeMap<usize, Vec<usize>>,
    /// The points that see each other, if they are to be shown.
    pub sightlines: Option<Vec<[usize; 2]>>,
    /// The triangles of a mesh to mark: the points of each, from its sharpest corner on, and that angle
    /// in degrees.
    pub poor: Vec<([usize; 3], f64)>,
    /// The points that are sites among barriers. With these, the edges are the barriers, each graph
    /// is made of `routes`, and `tree` has positions among those.
    pub sites: Option<Vec<usize>>,
    /// The links of the sites among barriers.
    pub routes: Vec<Route>,
    /// The symbol of the unit of lengths, if that is known.
    #[doc(hidden)]
    pub unit: &'static str,
    /// The lengths of the edges and then of the sightlines, if they are not those between the `points`.
    #[doc(hidden)]
    pub lengths: Vec<f32>,
    /// The name of each line or polygon, with its edges.
    #[doc(hidden)]
    pub features: Vec<(String, Vec<usize>)>,
    /// Those of the `sites` that the others are measured to.
    #[doc(hidden)]
    pub targets: Vec<usize>,
    /// All the triangles of a mesh, counter-clockwise.
    #[doc(hidden)]
    pub triangles: Vec<[usize; 3]>,
    /// For each triangle or for none, a position in `region_names`.
    #[doc(hidden)]
    pub regions: Vec<usize>,
    #[doc(hidden)]
    pub region_names: Vec<String>,
    /// For each point of a mesh, or for none.
    #[doc(hidden)]
    pub heights: Vec<f64>,
    /// The bound that the `poor` triangles miss.
    #[doc(hidden)]
    pub min_angle: Option<f64>,
}

/// A link between two sites of a [`Page`], along its path.
#[derive(Clone, Debug, Serialize)]
pub struct Route {
    points: Vec<usize>,
    length: f64,
    beta: f64,
    /// The positions of the points that are not joined to the one before.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    jumps: Vec<usize>,
}

impl Route {
    /// A route that runs through `points`, and is in every skeleton up to `beta`. With a `beta` of 0 it
    /// is shown under `visibility` or `distances`, whichever is the page's kind.
    pub fn new(points: Vec<usize>, length: f64, beta: f64) -> Self {
        Self { points, length, beta, jumps: Vec::new() }
    }

    /// A route that leaves one edge of the map and comes back at the other, and so is drawn in several runs.
    #[doc(hidden)]
    pub fn in_runs(runs: Vec<Vec<usize>>, length: f64, beta: f64) -> Self {
        let ends = runs.iter().scan(0, |end, run| {
            *end += run.len();
            Some(*end)
        });
        Self {
            jumps: ends.take(runs.len().saturating_sub(1)).collect(),
            points: runs.concat(),
            length,
            beta,
        }
    }
}

fn as_digits<S: Serializer>(flags: &[bool], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(flags.iter().map(|&flag| u8::from(flag)))
}

impl Page {
    /// Writes the page as HTML.
    ///
    /// # Errors
    /// If writing fails. With nothing written, [`io::ErrorKind::InvalidInput`] if an edge names a
    /// point that does not exist, or a list that has an entry for each edge has not.
    pub fn write(&self, title: &str, mut output: impl Write) -> io::Result<()> {
        let ends = self.ends.iter().chain(self.sightlines.iter().flatten()).flatten();
        let ends = ends
            .chain(self.sites.iter().flatten())
            .chain(self.triangles.iter().flatten())
            .chain(self.routes.iter().flat_map(|it| &it.points));
        if ends.chain(self.poor.iter().flat_map(|it| &it.0)).any(|&end| end >= self.points.len())
            || [self.walls.len(), self.thresholds.len()] != [self.ends.len(); 2]
        {
            let cause = "the page's points, ends, walls and thresholds do not fit each other";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        // Only `<` can end a script element, and in JSON it occurs only inside strings.
        let data = serde_json::to_string(self)?.replace('<', "\\u003c");
        let title = escape(title);
        for (part, fill) in PAGE.split("{{}}").zip([&title, STYLE, &title, &data, SCRIPTS, ""]) {
            output.write_all(part.as_bytes())?;
            output.write_all(fill.as_bytes())?;
        }
        Ok(())
    }
}
