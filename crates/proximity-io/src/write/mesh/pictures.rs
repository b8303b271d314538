//! A mesh as SVG and as a page, with its poor triangles marked.

use super::sides::{corners, edges, wall};
use crate::write::output::{title, weight};
use crate::{Meshed, Result};
use proximity_draw::{Layer, Page, Picture};
use std::io::Write;

/// Pale, and none of them red. Regions take them in turn.
const TINTS: [&str; 6] = ["#eef4fa", "#fdf3d6", "#e3f2e1", "#ece6f5", "#dcf1f2", "#ececec"];
/// Past this many, triangles are too small for a tint to show.
const MOST_TINTED: usize = 100_000;

pub(super) fn svg(mesh: &Meshed<'_>, output: &mut dyn Write) -> Result<()> {
    let weight = weight(mesh.points.len());
    let caption = format!("{}, {} triangles", title(mesh.graph), mesh.triangles.len());
    let mut picture = Picture::new(&caption, mesh.plane_points().iter().copied()).weight(weight);

    let mut numbers = Vec::from_iter(mesh.regions.rows().map(|row| row[0].to_bits()));
    numbers.sort_unstable();
    numbers.dedup();
    let rank = |region: u32| {
        numbers.partition_point(|&it| it < mesh.regions.row(region as usize)[0].to_bits())
    };
    for (number, tint) in TINTS.iter().enumerate().take(numbers.len()) {
        let tinted = mesh
            .triangles
            .iter()
            .filter(|it| mesh.triangles.len() <= MOST_TINTED && rank(it.1) % TINTS.len() == number);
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
    page.poor.clone_from(&mesh.poor);
    Ok(page.write(title(mesh.graph), output)?)
}
