//! The expansion against a walk along each segment.

use scenes::Scene;
use visibility::Cdt;

#[test]
fn every_query_agrees_with_trying_each_pair() {
    Scene::check(300, |scene| {
        let cdt = scene.cdt();
        let mut vertices: Vec<_> = cdt.mesh().vertices().map(|v| cdt.mesh().index(v)).collect();
        vertices.sort_unstable();
        let mut pairs = Vec::new();
        for &a in &vertices {
            let seen: Vec<_> = vertices
                .iter()
                .copied()
                .filter(|&b| visibility::sees(&cdt, a, b).unwrap())
                .collect();
            assert_eq!(visibility::seen_from_vertex(&cdt, a).unwrap(), seen);
            pairs.extend(seen.into_iter().filter(|&b| a < b).map(|b| [a, b]));
        }
        assert_eq!(visibility::graph(&cdt, pairs.len()).unwrap(), pairs);
        assert!(pairs.is_empty() || visibility::graph(&cdt, pairs.len() - 1).is_err());
        let free = visibility::sightlines(&cdt).filter(|line| line.constrained_weight() == 0.0);
        assert_eq!(free.count(), cdt.walls().count());
    });
    Scene::assert_common("walls that hide half of all pairs", |cdt| {
        let points = Vec::from_iter((0..cdt.index_count()).filter_map(|index| cdt.point(index)));
        let open = Cdt::new(&points, &[]).unwrap();
        2 * visibility::sightlines(cdt).count() < visibility::sightlines(&open).count()
    });
}

/// Long rims, straight or bent away, with a few points and walls beside them.
#[test]
fn shortcuts_through_fans_skip_nothing_that_is_seen() {
    fn property(hubs: Vec<(i8, i8)>, bend: u8, walls: Vec<(u8, u8)>) {
        let bend = i32::from(bend % 3);
        let mut points = Vec::from_iter((-30..30).map(|i| [4 * i, -bend * (i * i / 40)]));
        let rim = Vec::from_iter((1..points.len()).map(|i| [i - 1, i]));
        points.extend(hubs.iter().take(1 + hubs.len() % 4).map(|&(x, y)| [x, y].map(i32::from)));
        let mut cdt =
            Cdt::new(&points, if walls.len().is_multiple_of(2) { &rim } else { &[] }).unwrap();
        for (a, b) in walls.iter().take(walls.len() % 3) {
            _ = cdt.insert_constraint([a, b].map(|&end| usize::from(end) % points.len()));
        }
        let mesh = cdt.mesh();
        let all = mesh.vertices().flat_map(|a| mesh.vertices().map(move |b| [a, b]));
        let seen =
            all.filter(|&[a, b]| mesh.sees(a, b)).map(|ends| ends.map(|end| mesh.index(end)));
        let mut pairs = Vec::from_iter(seen.filter(|[a, b]| a < b));
        pairs.sort_unstable();
        assert_eq!(visibility::graph(&cdt, usize::MAX).unwrap(), pairs);
    }
    scenes::seeded(1000).quickcheck(property as fn(_, _, _));
}
