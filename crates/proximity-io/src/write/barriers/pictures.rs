//! Links along their paths, as SVG and as a page.

use super::canvas::Canvas;
use crate::run::Pair;
use crate::write::output::{title, unit, weight};
use crate::{Links, Result};
use barrier_graphs::Link;
use proximity_constraints::Kind;
use proximity_draw::{Layer, Page, Picture, Route};
use proximity_model::undirected;
use std::collections::BTreeSet;
use std::io::Write;

pub(super) fn svg(links: &Links<'_>, output: &mut dyn Write) -> Result<()> {
    let (map, pairs) = (links.map, links.hold()?);
    // Paths share legs.
    let (mut canvas, mut legs) = (Canvas::new(map, pairs.iter()), BTreeSet::new());
    for run in pairs.iter().flat_map(|pair| canvas.path(pair)) {
        legs.extend(run.windows(2).map(|leg| undirected([leg[0], leg[1]])));
    }
    let (what, noun) =
        links.kind.map_or(("distances".into(), "pairs"), |kind| (kind.to_string(), "links"));
    let (barriers, count) = canvas.barriers();
    let legends = [format!("barrier edges: {count}"), format!("{noun}: {}", links.count())];
    let sites = Vec::from_iter(links.members().into_iter().map(|site| canvas.place(site)));
    let targets = Vec::from_iter((map.site_count()..map.place_count()).map(|it| canvas.place(it)));
    let mut picture = Picture::new(&format!("{}, {what}", title(&map.graph)), canvas.points)
        .weight(weight(sites.len()))
        .layer(
            Layer::lines(barriers)
                .class("barriers")
                .colour("#737b85")
                .width(0.7)
                .legend(&legends[0]),
        )
        .layer(Layer::lines(legs).class("links").colour("#1f68a8").width(1.2).legend(&legends[1]))
        .layer(Layer::dots(sites).class("sites").colour("#222").width(4.0));
    if !targets.is_empty() {
        let legend = format!("targets: {}", targets.len());
        picture = picture.layer(
            Layer::dots(targets).class("targets").colour("#c2410c").width(7.0).legend(&legend),
        );
    }
    Ok(picture.write(output)?)
}

/// Whatever was asked, it has every skeleton and the forest too.
pub(super) fn html(links: &Links<'_>, output: &mut dyn Write) -> Result<()> {
    let (map, sites) = (links.map, links.map.sites()?);
    let skeleton = Vec::from_iter(
        sites.critical_betas().into_iter().map(|(link, beta)| (Pair::of(link), beta)),
    );
    let position = |link: Link| skeleton.partition_point(|it| it.0.ends < link.ends);
    let listed =
        links.hold()?.iter().filter(|_| matches!(links.kind, None | Some(Kind::Visibility)));
    let routes =
        skeleton.iter().map(|(pair, beta)| (pair, *beta)).chain(listed.map(|pair| (pair, 0.0)));

    let (mut canvas, mut page) = (Canvas::new(map, routes.clone().map(|it| it.0)), Page::default());
    page.kind = links.kind.map_or("distances".into(), |kind| kind.to_string());
    let route = |(pair, beta): (&Pair, f64)| {
        Route::in_runs(canvas.path(pair), map.length(pair.ends, &pair.path), beta)
    };
    page.routes = routes.map(route).collect();
    page.ends = canvas.barriers().0;
    (page.walls, page.thresholds) = (vec![true; page.ends.len()], vec![2.0; page.ends.len()]);
    let places = Vec::from_iter((0..map.place_count()).map(|site| canvas.place(site)));
    page.labels = labels(links, &places, canvas.points.len());
    page.targets = places[map.site_count()..].into();
    (page.points, page.unit) = (canvas.points, unit(&map.graph));
    page.sites = Some(BTreeSet::from_iter(places).into_iter().collect());
    page.tree = Some(sites.spanning_forest().into_iter().map(position).collect());
    Ok(page.write(title(&map.graph), output)?)
}

/// For each of `count` points, the names of all the sites and targets whose place it is.
fn labels(links: &Links<'_>, places: &[usize], count: usize) -> Vec<String> {
    let (map, mut labels, mut seen) = (links.map, vec![String::new(); count], BTreeSet::new());
    let names = if links.kind.is_some() {
        let of_points = map.graph.labels_of_places();
        map.points.iter().map(|&point| of_points[point].clone()).collect()
    } else {
        map.names(None)
    };
    for (&place, name) in places.iter().zip(&names).filter(|&it| seen.insert(it)) {
        let separator = if labels[place].is_empty() { "" } else { " / " };
        labels[place].extend([separator, name]);
    }
    labels
}
