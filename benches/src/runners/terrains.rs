//! Terrain meshes, and smooth heights.

use super::Stopwatch;
use super::meshes::{load, queries, sorted_for_walks};
use anyhow::{Result, bail};
use cdt_terrain::{Grid, Tin};
use cdt_voronoi::{Cdt, Smooth};
use proximity_codec::{Options, pack};
use proximity_io::proximity_model::{Model, Property, Table};
use spade::{LastUsedVertexHintGenerator, Triangulation};

/// Errors are reported as whole numbers of this.
pub(crate) const ERROR_UNIT: f64 = 1e-15;

/// The input is 32-bit floats, and `numbers` are the columns, the error and the transform.
/// The count is that of the vertices, and the digest that of the packed bytes.
pub(super) fn tin(numbers: &[&str], input: &str) -> Result<()> {
    let numbers: Vec<f64> = numbers.iter().map(|it| it.parse()).collect::<Result<_, _>>()?;
    let [columns, error, a, b, x, c, d, y] = numbers[..] else { bail!("a number is missing") };
    let heights = Vec::from_iter(
        std::fs::read(input)?.as_chunks().0.iter().map(|&it| f32::from_le_bytes(it)),
    );
    let watch = Stopwatch::start();
    let tin = Tin::of_grid(
        &Grid::new(&heights, columns as usize)?.placed([[a, b, x], [c, d, y]])?,
        error,
        &[],
    )?;
    let packed = || -> Result<usize> {
        let mut model = Model::new(tin.points().iter().map(|&it| it.into()).collect());
        model.set_table(Property::Height, Table::column(tin.heights().into()))?;
        model.set_faces(tin.triangles().iter().copied().collect())?;
        Ok(pack(&model, &Options::default().keep_element_order(true))?.bytes().len())
    };
    watch.report_summary(|| {
        [tin.points().len(), packed().expect("a mesh packs")].map(|it| it as u64)
    })
}

/// Franke's test function (1979), and its gradient.
fn franke([x, y]: [f64; 2]) -> [f64; 3] {
    let (x, y) = (9.0 * x, 9.0 * y);
    let bump = |height: f64, [a, b]: [f64; 2], width: f64| {
        let z = height * (-((x - a).powi(2) + (y - b).powi(2)) / width).exp();
        [z, -18.0 * z * (x - a) / width, -18.0 * z * (y - b) / width]
    };
    let ramp = 0.75 * (-(x + 1.0).powi(2) / 49.0 - (y + 1.0) / 10.0).exp();
    let ramp = [ramp, -18.0 * ramp * (x + 1.0) / 49.0, -0.9 * ramp];
    let terms = [
        bump(0.75, [2.0, 2.0], 4.0),
        ramp,
        bump(0.5, [7.0, 3.0], 4.0),
        bump(-0.2, [4.0, 7.0], 1.0),
    ];
    [0, 1, 2].map(|part| terms.iter().map(|term| term[part]).sum())
}

/// Times the gradients at the sites, and then as many heights. The count and the digest are the root mean
/// squares of the errors, of the heights and of the gradients.
pub(super) fn smooth(library: &str, sites: &[[f64; 2]]) -> Result<()> {
    let queries = queries(sites.len());
    if library == "ours" {
        let heights = Vec::from_iter(sites.iter().map(|&site| franke(site)[0]));
        let (cdt, watch) = (Cdt::new(sites, &[])?, Stopwatch::start());
        let surface = Smooth::new(&cdt, &heights)?;
        let values = surface.values(&queries)?;
        let gradients =
            || Vec::from_iter((0..sites.len()).filter_map(|site| surface.gradient(site)));
        return watch.report_summary(|| errors(sites, &gradients(), &queries, &values));
    }
    let mesh = load::<LastUsedVertexHintGenerator>(sites)?;
    let sites = Vec::from_iter(mesh.vertices().map(|site| <[f64; 2]>::from(site.position())));
    let heights = Vec::from_iter(sites.iter().map(|&site| franke(site)[0]));
    let (watch, sibson) = (Stopwatch::start(), mesh.natural_neighbor());
    let gradient = |site| sibson.estimate_gradient(site, |it| heights[it.index()]);
    let (gradients, mut values) =
        (Vec::from_iter(mesh.vertices().map(gradient)), vec![None; queries.len()]);
    for (_, query, i) in sorted_for_walks(&queries, true) {
        // At a flatness of a half it is Sibson's own.
        values[i] = sibson.interpolate_gradient(
            |it| heights[it.index()],
            |it| gradients[it.index()],
            0.5,
            query.into(),
        );
    }
    watch.report_summary(|| errors(&sites, &gradients, &queries, &values))
}

fn errors(
    sites: &[[f64; 2]],
    gradients: &[[f64; 2]],
    queries: &[[f64; 2]],
    values: &[Option<f64>],
) -> [u64; 2] {
    let of_heights =
        queries.iter().zip(values).filter_map(|(&at, &value)| Some(value? - franke(at)[0]));
    let of_gradients = sites
        .iter()
        .zip(gradients)
        .map(|(&at, [x, y])| (x - franke(at)[1]).hypot(y - franke(at)[2]));
    [Vec::from_iter(of_heights), of_gradients.collect()].map(|errors| {
        let mean = errors.iter().map(|it| it * it).sum::<f64>() / errors.len() as f64;
        (mean.sqrt() / ERROR_UNIT) as u64
    })
}
