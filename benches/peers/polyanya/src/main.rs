//! Times polyanya on each STEPth scenario of Aurora: `polyanya-peer MESH STEP FOLDER`. It prints
//! the seconds, the number of paths and their total length.

use polyanya::{Coords, Mesh, PolyanyaFile};
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [mesh, step, folder] = &arguments[..] else {
        return Err("three arguments are needed".into());
    };
    let mut mesh =
        Mesh::try_from(PolyanyaFile::from_file(&format!("{folder}/meshes/v2/{mesh}.mesh")))?;
    mesh.bake();
    let (scenarios, mut queries) =
        (std::fs::read_to_string(format!("{folder}/scenarios/aurora.scen"))?, Vec::new());
    for line in scenarios.lines().skip(1).step_by(step.parse()?) {
        let numbers: Vec<f32> =
            line.split('\t').skip(4).map(str::parse).collect::<Result<_, _>>()?;
        queries.push([0, 2].map(|i| Coords::on_mesh([numbers[i], numbers[i + 1]].into())));
    }
    let start = Instant::now();
    let lengths = Vec::from_iter(
        queries.iter().filter_map(|&[from, to]| Some(f64::from(mesh.path(from, to)?.length))),
    );
    println!(
        "{} {} {} 0",
        start.elapsed().as_secs_f64(),
        lengths.len(),
        lengths.iter().sum::<f64>() as u64
    );
    Ok(())
}
