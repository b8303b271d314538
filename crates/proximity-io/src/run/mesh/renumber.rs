//! Numbers a mesh's vertices so that neighbours have near numbers, by reverse Cuthill–McKee (George, 1971).

use crate::Meshed;
use proximity_model::undirected;

impl Meshed<'_> {
    pub(super) fn renumber(&mut self) {
        let order = order(self.plane_points(), &self.triangles);
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = new);
        for points in [&mut self.points].into_iter().chain(&mut self.projected) {
            *points = order.iter().map(|&old| points[old]).collect();
        }
        self.values.reorder(&order);
        for (corners, _) in &mut self.triangles {
            *corners = corners.map(|corner| numbers[corner as usize] as u32);
            let least = (0..3).min_by_key(|&at| corners[at]).unwrap_or(0);
            corners.rotate_left(least);
        }
        self.triangles.sort_unstable();
        self.walls.iter_mut().for_each(|wall| wall.0 = undirected(wall.0.map(|end| numbers[end])));
        self.walls.sort_unstable_by_key(|wall| wall.0);
        self.poor.iter_mut().for_each(|poor| poor.0 = poor.0.map(|corner| numbers[corner]));
        self.is_renumbered = true;
    }
}

/// The vertices in their new order. Ties go by place, so the old numbers change nothing.
fn order(points: &[[f64; 2]], triangles: &[([u32; 3], u32)]) -> Vec<usize> {
    let sides = triangles
        .iter()
        .flat_map(|&([a, b, c], _)| [[a, b], [b, a], [b, c], [c, b], [c, a], [a, c]]);
    let mut sides = Vec::from_iter(sides);
    cdt_core::radix_sort(&mut sides, |&[a, b]| u64::from(a) << 32 | u64::from(b));
    sides.dedup();
    let mut starts = vec![0; points.len() + 1];
    sides.iter().for_each(|side| starts[side[0] as usize + 1] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let by_degree = |a: &usize, b: &usize| {
        let rank = |&vertex: &usize| (starts[vertex + 1] - starts[vertex], points[vertex]);
        rank(a).partial_cmp(&rank(b)).expect("points are finite")
    };
    // A search lists a piece level by level. It also returns the number of levels, and where the last starts.
    let (mut marks, mut searches) = (vec![0; points.len()], 0);
    let mut search = |start: usize| {
        searches += 1;
        marks[start] = searches;
        let (mut found, mut level, mut depth) = (vec![start], 0..1, 0);
        loop {
            for at in level.clone() {
                cdt_core::progress::step("numbering", at, None);
                let (first, own) = (found.len(), &sides[starts[found[at]]..starts[found[at] + 1]]);
                let neighbours = own.iter().map(|side| side[1] as usize);
                found.extend(
                    neighbours
                        .filter(|&it| std::mem::replace(&mut marks[it], searches) != searches),
                );
                found[first..].sort_by(by_degree);
            }
            if found.len() == level.end {
                return (found, depth, level.start);
            }
            (level, depth) = (level.end..found.len(), depth + 1);
        }
    };
    let mut candidates = Vec::from_iter(0..points.len());
    candidates.sort_by(by_degree);
    let (mut order, mut is_placed) = (Vec::new(), vec![false; points.len()]);
    for start in candidates {
        if is_placed[start] {
            continue;
        }
        // The levels are narrowest from an end of the piece, which is found by going to and fro.
        let mut best = search(start);
        while let Some(far) = best.0[best.2..].iter().copied().min_by(by_degree) {
            let (before, again) = (best.1, search(far));
            best = again;
            if best.1 <= before {
                break;
            }
        }
        best.0.iter().for_each(|&vertex| is_placed[vertex] = true);
        order.extend(best.0.into_iter().rev());
    }
    order
}
