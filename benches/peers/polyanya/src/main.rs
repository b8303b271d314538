//! Times polyanya, and prints the seconds, the number of paths and their total length.
//!
//! - `polyanya-peer MESH STEP FOLDER` runs each STEPth scenario of Aurora.
//! - `polyanya-peer merged|triangles build|paths RADIUS FILE` takes a workload of obstacles.

use polyanya::{Coords, Mesh, PolyanyaFile, Triangulation};
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    match &Vec::from_iter(std::env::args().skip(1))[..] {
        [mesh, step, folder] => aurora(mesh, step.parse()?, folder),
        [mesh, job, radius, file] => obstacles(mesh == "merged", job, radius.parse()?, file),
        _ => Err("three or four arguments are needed".into()),
    }
}

fn aurora(mesh: &str, step: usize, folder: &str) -> Result<()> {
    let mut mesh =
        Mesh::try_from(PolyanyaFile::from_file(&format!("{folder}/meshes/v2/{mesh}.mesh")))?;
    mesh.bake();
    let (scenarios, mut ends) =
        (std::fs::read_to_string(format!("{folder}/scenarios/aurora.scen"))?, Vec::new());
    for line in scenarios.lines().skip(1).step_by(step) {
        let numbers: Vec<f32> =
            line.split('\t').skip(4).map(str::parse).collect::<std::result::Result<_, _>>()?;
        ends.extend([0, 2].map(|i| [numbers[i], numbers[i + 1]]));
    }
    report(Instant::now(), &mesh, &ends);
    Ok(())
}

/// The file has the ends of the paths, the obstacles' rings, and last the outline.
fn obstacles(is_merged: bool, job: &str, radius: f32, file: &str) -> Result<()> {
    let bytes = std::fs::read(file)?;
    let count = u64::from_le_bytes(*bytes.first_chunk().ok_or("an empty file")?) as usize;
    let (points, edges) = bytes[16..].split_at(16 * count);
    let points = points.as_chunks().0.as_chunks::<2>().0.iter();
    let points = Vec::from_iter(points.map(|it| it.map(|c| f64::from_le_bytes(c) as f32)));
    let edges = edges.as_chunks().0.as_chunks::<2>().0.iter();
    let edges = Vec::from_iter(edges.map(|it| it.map(|end| u32::from_le_bytes(end) as usize)));
    let closing = edges.iter().filter(|[from, to]| to < from);
    let mut rings = Vec::from_iter(closing.map(|&[last, first]| &points[first..=last]));
    let outline = rings.pop().ok_or("there is no outline")?;

    let start = Instant::now();
    let mut world =
        Triangulation::from_outer_edges(&Vec::from_iter(outline.iter().map(|&it| it.into())));
    rings.iter().for_each(|ring| world.add_obstacle(ring.iter().map(|&it| it.into())));
    if radius > 0.0 {
        world.set_agent_radius(radius);
    }
    let mut mesh = world.as_navmesh();
    while is_merged && mesh.merge_polygons() {}
    mesh.bake();
    report(if job == "build" { start } else { Instant::now() }, &mesh, &points[..edges[0][0]]);
    Ok(())
}

fn report(start: Instant, mesh: &Mesh, ends: &[[f32; 2]]) {
    let length = |pair: &[[f32; 2]; 2]| {
        let [from, to] = pair.map(|end| Coords::on_mesh(end.into()));
        Some(f64::from(mesh.path(from, to)?.length))
    };
    let lengths = Vec::from_iter(ends.as_chunks().0.iter().filter_map(length));
    let seconds = start.elapsed().as_secs_f64();
    println!("{seconds} {} {} 0", lengths.len(), lengths.iter().sum::<f64>() as u64);
}
