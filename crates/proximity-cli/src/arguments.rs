//! The command line.

use cdt_core::{Crossings, Point};
use cdt_refine::Options as Bounds;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand};
use proximity_constraints::{Kind, MAX_EDGES};
use proximity_formats::height::Positive;
use proximity_io::{Decimal, Format, Plane, Stay};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  proximity essential rivers.geojson
  proximity essential rivers.geojson --graph rng -o rivers.html
  proximity build sites.csv --barriers coast.geojson --project -o links.geojson
  proximity distances sites.csv --barriers coast.geojson --to matrix
  proximity build sites.csv --id name --graph beta:1.5 -o weights.gal
  proximity mesh lake.geojson --min-angle 30 -o lake.obj
  proximity convert mesh.off --plane xz --to edges
  proximity tin heights.tif --max-error 10 -o terrain.pxc
  proximity pack terrain.obj -o terrain.pxc
  proximity unpack terrain.pxc -o terrain.ply

Exit status: 0 done, 1 bad input or I/O, 2 bad usage.";

/// Exact proximity graphs of points and walls, their essential edges, quality meshes, and mesh compression
#[derive(Parser)]
#[command(name = "proximity", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), display_order = 100)]
    pub(crate) threads: Option<u16>,
    /// Print no notices and no progress
    #[arg(short, long, global = true, display_order = 100)]
    pub(crate) quiet: bool,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Find the fewest input edges from which a graph can be rebuilt
    #[command(
        mut_arg("graph", |it| it.help("delaunay, gabriel, beta:B with B from 1 to 2, rng or mst [default: delaunay; a summary has every kind]")),
        after_help = "Example:\n  proximity essential rivers.geojson --graph rng -o rivers.svg"
    )]
    Essential(KindJob),
    /// Build a constrained graph
    #[command(
        after_help = "Examples:\n  proximity build sites.csv --walls rivers.geojson --graph gabriel -o links.geojson\n  proximity build sites.csv --barriers coast.geojson --project -o links.gal"
    )]
    Build(BuildJob),
    /// Measure the shortest ways between sites, round any barriers
    #[command(
        after_help = "Examples:\n  proximity distances sites.csv --barriers coast.geojson --project --nearest 5 -o near.csv\n  proximity distances ports.csv --barriers land.geojson --project --stay outside --max-move inf --to matrix"
    )]
    Distances(DistancesJob),
    /// Fill an outline with triangles that are good enough to compute on
    #[command(
        after_help = "Examples:\n  proximity mesh lake.geojson --min-angle 30 --max-area 500 -o lake.obj\n  proximity mesh bay.geojson --project --size 5000 --outline-size 500 --resample --elevation bed.tif --open mouth.geojson -o fort.14"
    )]
    Mesh(MeshJob),
    /// Make a terrain mesh of few vertices, within a vertical error of every cell of a raster
    #[command(
        mut_arg("input", |it| it.value_name("RASTER").help("A GeoTIFF, an ESRI ASCII grid, or a file of points with heights; or - for standard input")),
        mut_arg("output", |it| it.help("The file to write, or - for standard output. FILE.pxc is packed")),
        mut_arg("id", |it| it.hide(true)),
        after_help = "Examples:\n  proximity tin heights.tif --max-error 10 -o terrain.pxc\n  proximity tin survey.csv --max-error 0.05 --walls kerbs.geojson -o site.obj"
    )]
    Tin(TinJob),
    /// Write the plane graph as it was understood
    #[command(after_help = "Example:\n  proximity convert counties.json -o counties.poly")]
    Convert(GraphJob),
    /// Compress a mesh or a map without loss
    #[command(after_help = "Example:\n  proximity pack terrain.obj -o terrain.pxc --renumber")]
    Pack(PackJob),
    /// Restore what was packed
    #[command(
        mut_arg("to", |it| it.value_parser(unpacked_format())),
        after_help = "Example:\n  proximity unpack terrain.pxc -o terrain.obj"
    )]
    Unpack(UnpackJob),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(proximity completions bash)")]
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct KindJob {
    /// delaunay, gabriel, beta:B with B from 1 to 2, rng, mst or visibility [default: delaunay; a summary has every kind]
    #[arg(long, value_name = "KIND")]
    pub(crate) graph: Option<Kind>,
    #[command(flatten)]
    pub(crate) common: GraphJob,
}

#[derive(Args)]
pub(crate) struct BuildJob {
    /// A file of edges that links must go round. Only the sites are linked, and the kind defaults to gabriel. May be repeated
    #[arg(long, value_name = "FILE", conflicts_with = "walls")]
    pub(crate) barriers: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) rules: Rules,
    #[command(flatten)]
    pub(crate) job: KindJob,
}

/// Where paths among barriers may go.
#[derive(Args)]
pub(crate) struct Rules {
    /// Keep paths outside the barriers' polygons, as a ship keeps off land, or inside them, as in a lake
    #[arg(long, value_name = "SIDE", requires = "barriers", value_parser = one_of([("outside", Stay::Outside), ("inside", Stay::Inside)]), ignore_case = true)]
    pub(crate) stay: Option<Stay>,
    /// Move a site that is on the wrong side to the nearest allowed point, if that is at most this far; inf for any distance [default: a rounding]
    #[arg(long, value_name = "D", requires = "barriers", allow_hyphen_values = true, value_parser = distance)]
    pub(crate) max_move: Option<f64>,
    /// Keep paths at least this far from the barriers; in metres, with --project
    #[arg(long, value_name = "R", requires = "barriers", allow_hyphen_values = true, value_parser = clearance)]
    pub(crate) clearance: Option<f64>,
}

#[derive(Args)]
pub(crate) struct DistancesJob {
    /// A file of edges that paths must go round. May be repeated
    #[arg(long, value_name = "FILE")]
    pub(crate) barriers: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) rules: Rules,
    /// Measure from each site to each of this file's points, and not to the other sites
    #[arg(long, value_name = "FILE")]
    pub(crate) targets: Option<PathBuf>,
    /// List only the pairs that are at most this far apart; in metres, with --project
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = distance)]
    pub(crate) within: Option<f64>,
    /// List a pair only if one site is among this many that are nearest to the other; with --targets, this many for each site
    #[arg(long, value_name = "K", allow_hyphen_values = true, value_parser = count)]
    pub(crate) nearest: Option<usize>,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The output's format, or matrix for a table of CSV [default: by extension]. Without -o, writes to standard output
    #[arg(long, value_name = "FORMAT", value_parser = layout(), ignore_case = true)]
    pub(crate) to: Option<Layout>,
    #[command(flatten)]
    pub(crate) geometry: Geometry,
}

/// How distances are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    Pairs(Format),
    Matrix,
}

#[derive(Args)]
pub(crate) struct MeshJob {
    /// The least angle of a triangle, from 0 to 35 degrees. Above 28.6 it is an aim [default: 28 with a size, and else none]
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = angle)]
    pub(crate) min_angle: Option<f64>,
    /// The greatest area of a triangle, in the square of the input's unit; in square metres, with --project
    #[arg(long, value_name = "A", allow_hyphen_values = true, value_parser = area)]
    pub(crate) max_area: Option<f64>,
    /// The most vertices that the mesh may have
    #[arg(long, value_name = "N", default_value_t = Bounds::MAX_VERTICES)]
    pub(crate) max_vertices: usize,
    /// Mesh the convex hull, whatever the edges enclose
    #[arg(long, value_name = "WHAT", value_parser = one_of([("hull", true)]), ignore_case = true, conflicts_with = "repair")]
    pub(crate) inside: Option<bool>,
    /// Take a mesh, keep its vertices, and hold only its outline, its tagged edges and the borders of its materials
    #[arg(long, conflicts_with = "resample")]
    pub(crate) repair: bool,
    /// A raster or a file of soundings that gives each vertex its height. May be repeated: the first that has a value wins
    #[arg(long, value_name = "FILE")]
    pub(crate) elevation: Vec<PathBuf>,
    /// A file of lines along which the outline is an open boundary. May be repeated
    #[arg(long, value_name = "FILE")]
    pub(crate) open: Vec<PathBuf>,
    /// Number the vertices for a narrow matrix
    #[arg(long)]
    pub(crate) renumber: bool,
    #[command(flatten)]
    pub(crate) common: GraphJob,
    #[command(flatten)]
    pub(crate) sizing: Sizing,
}

/// The lengths that a mesh's edges should have.
#[derive(Args)]
#[command(next_help_heading = "Sizes, in metres with --project; the least holds")]
#[command(group(ArgGroup::new("a size").multiple(true)))]
pub(crate) struct Sizing {
    /// The length of edges, everywhere
    #[arg(long, value_name = "H", group = "a size", allow_hyphen_values = true, value_parser = size)]
    pub(crate) size: Option<f64>,
    /// The length of edges on the outline, but for its open parts
    #[arg(long, value_name = "H", group = "a size", allow_hyphen_values = true, value_parser = size)]
    pub(crate) outline_size: Option<f64>,
    /// The length of edges on a file's points, lines and polygons, which do not enter the mesh. May be repeated
    #[arg(long, value_name = "FILE=H", group = "a size", value_parser = size_at)]
    pub(crate) size_at: Vec<(PathBuf, f64)>,
    /// The field in which features of the input and the walls give the length of edges on them
    #[arg(long, value_name = "NAME", group = "a size")]
    pub(crate) size_field: Option<String>,
    /// A raster that gives the length of edges in each cell. May be repeated
    #[arg(long, value_name = "FILE", group = "a size")]
    pub(crate) size_raster: Vec<PathBuf>,
    /// How much the size may grow over a unit of distance [default: 0.15]
    #[arg(long, value_name = "G", requires = "a size", allow_hyphen_values = true, value_parser = grade)]
    pub(crate) grade: Option<f64>,
    /// Redraw the outline and the walls at the local size, and drop islands that are too small for it
    #[arg(long, requires = "a size")]
    pub(crate) resample: bool,
}

#[derive(Args)]
pub(crate) struct GraphJob {
    #[command(flatten)]
    pub(crate) target: Target,
    /// A second file of edges that block the view. Its vertices join the graph, numbered after the input's. May be repeated
    #[arg(long, value_name = "FILE")]
    pub(crate) walls: Vec<PathBuf>,
    /// First merge vertices that are closer than this, and join edges to those within half of it; in metres, with --project
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = tolerance)]
    pub(crate) snap: Option<f64>,
    #[command(flatten)]
    pub(crate) geometry: Geometry,
}

#[derive(Args)]
pub(crate) struct Geometry {
    /// Take x and y as longitude and latitude: work in a stereographic plane, and measure in metres on WGS 84
    #[arg(long)]
    pub(crate) project: bool,
    /// The two coordinates to work in
    #[arg(long, default_value = "xy", value_parser = one_of([("xy", Plane::Xy), ("xz", Plane::Xz), ("yz", Plane::Yz)]), ignore_case = true)]
    pub(crate) plane: Plane,
    /// What to do with edges that cross
    #[arg(long, value_name = "ACTION", default_value = "split", value_parser = one_of([("split", Crossings::Split), ("error", Crossings::Error)]), ignore_case = true)]
    pub(crate) crossings: Crossings,
    /// The most edges that a result may have
    #[arg(long, value_name = "N", default_value_t = MAX_EDGES)]
    pub(crate) max_edges: usize,
    /// Write counts and times to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub(crate) stats: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) source: Source,
}

#[derive(Args)]
pub(crate) struct TinJob {
    /// The greatest vertical distance from the mesh to any cell's height, in the unit of the heights
    #[arg(long, value_name = "E", allow_hyphen_values = true, value_parser = vertical_error)]
    pub(crate) max_error: f64,
    /// A file of break lines, such as rivers and roads, which the mesh's edges follow. May be repeated
    #[arg(long, value_name = "FILE")]
    pub(crate) walls: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) target: Target,
    /// Write counts, sizes and times to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub(crate) stats: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) source: Source,
}

#[derive(Args)]
pub(crate) struct PackJob {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE.pxc")]
    pub(crate) output: PathBuf,
    /// Give up the order of the vertices, edges and faces, for a smaller file
    #[arg(long)]
    pub(crate) renumber: bool,
    /// Write counts, sizes and times to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub(crate) stats: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) source: Source,
}

#[derive(Args)]
pub(crate) struct UnpackJob {
    /// The packed file, or - for standard input
    #[arg(value_name = "FILE.pxc")]
    pub(crate) input: PathBuf,
    #[command(flatten)]
    pub(crate) target: Target,
    /// Write counts and times to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub(crate) stats: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Source {
    /// The file to read, or - for standard input
    pub(crate) input: PathBuf,
    /// The input's format [default: by extension or content]
    #[arg(long, value_name = "FORMAT", value_parser = format(Format::is_readable), ignore_case = true)]
    pub(crate) from: Option<Format>,
    /// The layer of a GeoPackage or an archive, or the sheet of a workbook. May be repeated: each file takes the first that it has, the input first
    #[arg(long, value_name = "NAME")]
    pub(crate) layer: Vec<String>,
    /// A table's x column, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub(crate) x: Option<String>,
    /// A table's y column
    #[arg(long, value_name = "COLUMN")]
    pub(crate) y: Option<String>,
    /// A table's column of heights, or the number of that attribute in Triangle's files
    #[arg(long, value_name = "COLUMN")]
    pub(crate) z: Option<String>,
    /// The column or property that names each site, line or polygon [default for sites: one called id, or else the number]
    #[arg(long, value_name = "COLUMN")]
    pub(crate) id: Option<String>,
    /// A table's decimal mark, where the numbers do not tell
    #[arg(long, value_name = "MARK", value_parser = one_of([("point", Decimal::Point), ("comma", Decimal::Comma)]), ignore_case = true)]
    pub(crate) decimal: Option<Decimal>,
    /// Whether the third coordinate of each file is a height or a depth [default: as its format says; a column called depth is one in msh, 2dm, 14 and gr3]
    #[arg(long, value_name = "WAY", value_parser = one_of([("up", Positive::Up), ("down", Positive::Down)]), ignore_case = true)]
    pub(crate) positive: Option<Positive>,
    /// The value of the third coordinate that stands for no data, such as -9999
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    pub(crate) nodata: Option<f64>,
}

#[derive(Args)]
pub(crate) struct Target {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The output's format [default: by extension]. Without -o, writes to standard output
    #[arg(long, value_name = "FORMAT", value_parser = format(Format::is_writable), ignore_case = true)]
    pub(crate) to: Option<Format>,
}

fn angle(text: &str) -> Result<f64, String> {
    let angle = text.parse().ok().filter(|&it| Bounds::default().min_angle(it).check().is_ok());
    angle.ok_or_else(|| {
        format!("the angle must be a number from 0 to {} degrees", Bounds::MAX_ANGLE)
    })
}

fn area(text: &str) -> Result<f64, &'static str> {
    let area = text.parse().ok().filter(|&area: &f64| area > 0.0 && area.is_finite());
    area.ok_or("the area must be a finite number above 0")
}

fn size(text: &str) -> Result<f64, &'static str> {
    area(text).or(Err("the size must be a finite number above 0"))
}

fn size_at(text: &str) -> Result<(PathBuf, f64), &'static str> {
    let (file, length) =
        text.rsplit_once('=').ok_or("give a file and a size, as in harbour.geojson=50")?;
    Ok((file.into(), size(length)?))
}

fn grade(text: &str) -> Result<f64, &'static str> {
    clearance(text).or(Err("the grade must be a finite number, and not below 0"))
}

fn vertical_error(text: &str) -> Result<f64, &'static str> {
    let error = distance(text).ok().filter(|&it| it <= Point::MAX_MAGNITUDE);
    error.ok_or("the error must be a number from 0 to 2^201")
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let tolerance = area(text).ok().filter(|&it| Point::new(it, 0.0).is_in_range());
    tolerance.ok_or("the tolerance must be a number above 0: from 2^-142 to 2^201")
}

fn distance(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&distance| distance >= 0.0)
        .ok_or("the distance must be a number, and not below 0")
}

fn clearance(text: &str) -> Result<f64, &'static str> {
    distance(text)
        .ok()
        .filter(|it| it.is_finite())
        .ok_or("the clearance must be a finite number, and not below 0")
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("the count must be a whole number above 0")
}

fn layout() -> impl TypedValueParser<Value = Layout> {
    let formats = Format::all().filter(|format| format.is_writable()).map(names);
    PossibleValuesParser::new(formats.chain(["matrix".into()]))
        .map(|name| name.parse().map_or(Layout::Matrix, Layout::Pairs))
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|choice| choice.0)).try_map(move |name| {
        choices
            .iter()
            .find(|choice| choice.0.eq_ignore_ascii_case(&name))
            .map(|choice| choice.1)
            .ok_or("unknown value")
    })
}

fn format(fits: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::all().filter(|&format| fits(format)).map(names))
        .try_map(|name| name.parse::<Format>())
}

/// The formats that need a graph are hidden but accepted, so that `unpack` can say what to do.
fn unpacked_format() -> impl TypedValueParser<Value = Format> {
    let formats = Format::all().filter(|format| format.is_writable());
    PossibleValuesParser::new(formats.map(|format| names(format).hide(needs_graph(format))))
        .try_map(|name| name.parse::<Format>())
}

/// Whether it shows a graph that was built, and so cannot hold a file as it stands.
pub(crate) fn needs_graph(format: Format) -> bool {
    matches!(format, Format::Gal | Format::Svg | Format::Html)
}

fn names(format: Format) -> PossibleValue {
    PossibleValue::new(format.extension()).aliases(format.aliases())
}
