use crate::{Beta, Link, Sites};
use cdt_core::UnionFind;

impl Sites {
    /// The least spanning forest, with links in the order of length, then lesser end, then greater
    /// end. It costs what [`skeleton`](Self::skeleton) does, and a sort.
    pub fn spanning_forest(&self) -> Vec<Link> {
        // A link with a witness in its lune is the longest of a triangle, so Kruskal has no use for it.
        let keyed = |link: Link| {
            let points = link.path.points();
            let (a, b) = (points[0], points[points.len() - 1]);
            ((link.path.length(), if a < b { [a, b] } else { [b, a] }), link)
        };
        let mut links = Vec::from_iter(self.skeleton(Beta::RNG).into_iter().map(keyed));
        links.sort_unstable_by(|a, b| a.0.partial_cmp(&b.0).expect("points are finite"));
        let mut trees = UnionFind::new(self.count());
        let kept =
            links.into_iter().map(|it| it.1).filter(|link| trees.join(link.ends[0], link.ends[1]));
        crate::link::sorted(vec![kept.collect()])
    }
}
