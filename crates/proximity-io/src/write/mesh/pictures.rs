//! A mesh as SVG and as a page, with its poor triangles marked.

use super::sides::{corners, edges, wall};
use crate::write::output::{title, unit, weight};
use crate::{Meshed, Result};
use proximity_draw::{Layer, Page, Picture};
use std::collections::BTreeMap;
use std::io::Write;

/// Pale, and none of them red. Regions take them in turn.
const TINTS: [&str; 6] = ["#eef4fa", "#fdf3d6", "#e3f2e1", "#ece6f5", "#dcf1f2", "#ececec"];
/// Past this many, triangles are too small for a tint to show.
const MOST_TINTED: usize = 100_000;

/// The distinct numbers of the regions that have triangles, and the rank among those of each row of the regions.
fn regions(mesh: &Meshed<'_>) -> (Vec<f64>, Vec<usize>) {
    let mut is_used = vec![false; mesh.regions.rows().count()];
    mesh.triangles.iter().for_each(|it| is_used[it.1 as usize] = true);
    let used = mesh.regions.rows().zip(is_used).filter(|it| it.1);
    let mut numbers = Vec::from_iter(used.map(|(row, _)| row[0]));
    numbers.sort_unstable_by(f64::total_cmp);
    numbers.dedup_by_key(|it| it.to_bits());
    let rank = |row: &[f64]| numbers.partition_point(|it| it.total_cmp(&row[0]).is_lt());
    let ranks = mesh.regions.rows().map(rank).collect();
    (numbers, ranks)
}

/// By a region's number, the name of its material, or the id of its polygons if that was asked for.
fn region_names(mesh: &Meshed<'_>) -> BTreeMap<i64, String> {
    let (document, [_, materials]) = (mesh.document(), mesh.document().tag_names());
    // The hull is one region, whatever polygons there are.
    let polygons = 1..=mesh.regions.rows().count();
    if !document.id_is_chosen() || !polygons.contains(&document.polygons().len()) {
        return materials;
    }
    let features = document.features().iter();
    features.filter_map(|it| Some((it.position as i64 + 1, it.id.clone()?))).collect()
}

pub(super) fn svg(mesh: &Meshed<'_>, output: &mut dyn Write) -> Result<()> {
    let weight = weight(mesh.points.len());
    let caption = format!("{}, {} triangles", title(mesh.graph), mesh.triangles.len());
    let mut picture = Picture::new(&caption, mesh.plane_points().iter().copied()).weight(weight);

    let (numbers, ranks) = regions(mesh);
    for (number, tint) in TINTS.iter().enumerate().take(numbers.len()) {
        let has_tint = |row: u32| ranks[row as usize] % TINTS.len() == number;
        let tinted = mesh
            .triangles
            .iter()
            .filter(|it| mesh.triangles.len() <= MOST_TINTED && has_tint(it.1));
        picture = picture.layer(Layer::areas(tinted.map(corners)).class("regions").colour(tint));
    }

    let (walls, added): (Vec<_>, Vec<_>) =
        edges(mesh).into_iter().partition(|&it| wall(mesh, it).is_some());
    let poor = || mesh.poor.iter().map(|it| it.0);
    picture = picture
        .layer(Layer::areas(poor()).class("poor").colour("#f4a6a0"))
        .layer(
            Layer::lines(added).class("added").colour("#5f93bf").width(0.7).legend("added edges"),
        )
        .layer(Layer::lines(walls).class("input").colour("#333").width(1.4).legend("input edges"));
    if let Some(bound) = mesh.min_angle {
        let legend = format!("triangles below {bound}°: {}", mesh.poor.len());
        let sides = Layer::lines(poor().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]));
        // Some are far smaller than a pixel.
        let tips = Layer::dots(poor().map(|corners| corners[0])).width(6.0 / weight);
        picture = picture
            .layer(sides.class("poor").colour("#a50f15").width(1.5 / weight).legend(&legend));
        picture = picture.layer(tips.class("poor").colour("#a50f15"));
    }
    Ok(picture.write(output)?)
}

pub(super) fn html(mesh: &Meshed<'_>, output: &mut dyn Write) -> Result<()> {
    let mut page = Page::default();
    page.kind = "mesh".into();
    page.points = mesh.plane_points().into();
    let named = mesh.points.iter().filter(|_| mesh.is_projected());
    page.labels = named.map(|[x, y]| format!("{x}, {y}")).collect();
    page.ends = edges(mesh);
    page.walls = page.ends.iter().map(|&edge| wall(mesh, edge).is_some()).collect();
    page.thresholds = vec![2.0; page.ends.len()];
    (page.poor, page.min_angle) = (mesh.poor.clone(), mesh.min_angle.filter(|&it| it > 0.0));
    page.unit = unit(mesh.graph);
    // Some formats give 0 where they have no heights.
    if mesh.heights().iter().any(|&z| z != 0.0) {
        page.heights = mesh.heights().into();
    }
    page.triangles = mesh.triangles.iter().map(corners).collect();

    let ((numbers, ranks), names) = (regions(mesh), region_names(mesh));
    let name = |number: &f64| match names.get(&(*number as i64)) {
        Some(name) if number.fract() == 0.0 => format!("{number} ({name})"),
        _ => number.to_string(),
    };
    page.region_names = numbers.iter().map(name).collect();
    page.regions = mesh.triangles.iter().map(|it| ranks[it.1 as usize]).collect();
    Ok(page.write(title(mesh.graph), output)?)
}
