//! Compares the forest with an array of parents.

use lct::{Error, Forest, NodeId};

#[derive(Default)]
struct Parents(Vec<Option<(NodeId, u8)>>, Given);

/// The ends of each edge in the order that they were given.
type Given = std::collections::HashSet<[NodeId; 2]>;

type Found = Option<([NodeId; 2], u8)>;

impl Parents {
    fn up(&mut self, node: NodeId) -> &mut Option<(NodeId, u8)> {
        &mut self.0[node.index()]
    }

    fn hang(&mut self, child: NodeId, parent: NodeId, cost: u8) {
        *self.up(child) = Some((parent, cost));
        self.1.remove(&[parent, child]);
        self.1.insert([child, parent]);
    }

    fn ancestors(&self, node: NodeId) -> Vec<NodeId> {
        std::iter::successors(Some(node), |n| self.0[n.index()].map(|up| up.0)).collect()
    }

    fn lca(&self, a: NodeId, b: NodeId) -> Option<NodeId> {
        self.ancestors(a).into_iter().find(|node| self.ancestors(b).contains(node))
    }

    fn reroot(&mut self, node: NodeId) {
        let (mut at, mut above) = (node, self.up(node).take());
        while let Some((parent, cost)) = above {
            above = self.up(parent).replace((at, cost));
            at = parent;
        }
    }

    fn path_max(&self, a: NodeId, b: NodeId) -> Result<Found, Error> {
        let fork = self.lca(a, b).ok_or(Error::DifferentTrees(a, b))?;
        let below_fork = |n| self.ancestors(n).into_iter().take_while(|&n| n != fork).collect();
        let (rising, falling): (Vec<_>, Vec<_>) = (below_fork(a), below_fork(b));
        let edges = rising.iter().chain(falling.iter().rev()).map(|&child| {
            let (parent, cost) = self.0[child.index()].unwrap();
            (*self.1.get(&[child, parent]).unwrap_or(&[parent, child]), cost)
        });
        Ok(edges.rev().max_by_key(|edge| edge.1))
    }
}

fn found(edge: Option<lct::Edge<'_, u8>>) -> Found {
    edge.map(|edge| (edge.ends(), *edge.cost()))
}

fn replay(steps: Vec<(u8, u8, u8, u8)>) {
    let (mut forest, mut plain) = (Forest::new(), Parents::default());
    for (operation, a, b, cost) in steps {
        if plain.0.len() < 2 || operation % 32 == 0 {
            assert_eq!(forest.add_node().index(), plain.0.len());
            plain.0.push(None);
        }
        let [a, b] = [a, b].map(|n| NodeId::new(n as usize % plain.0.len()));
        let cost = cost % 4;
        let cycle = plain.lca(a, b).map_or(Ok(()), |_| Err(Error::SameTree(a, b)));
        let root = *plain.ancestors(a).last().unwrap();
        match operation % 13 {
            0 => {
                let expected = cycle.and(plain.up(a).map_or(Ok(()), |_| Err(Error::NotARoot(a))));
                assert_eq!(forest.link(a, b, cost), expected);
                if expected.is_ok() {
                    plain.hang(a, b, cost);
                }
            }
            1..=3 => {
                assert_eq!(forest.connect(a, b, cost), cycle);
                if cycle.is_ok() {
                    plain.reroot(a);
                    plain.hang(a, b, cost);
                }
            }
            4 => {
                let old = plain.up(a).take().map(|up| up.1);
                assert_eq!(forest.cut(a), old.ok_or(Error::IsARoot(a)));
            }
            5 => {
                let edge = plain.up(a).take_if(|up| up.0 == b);
                let edge = edge.or_else(|| plain.up(b).take_if(|up| up.0 == a));
                let expected = edge.map(|up| up.1).ok_or(Error::NoSuchEdge(a, b));
                assert_eq!(forest.disconnect(a, b), expected);
            }
            6 => {
                let old = plain.up(a).as_mut().map(|up| std::mem::replace(&mut up.1, cost));
                assert_eq!(forest.update(a, cost), old.ok_or(Error::IsARoot(a)));
            }
            7 => {
                forest.reroot(a);
                plain.reroot(a);
            }
            8 => assert_eq!(forest.lca(a, b), plain.lca(a, b)),
            9 => assert_eq!(forest.path_max(a, b).map(found), plain.path_max(a, b)),
            10 => assert_eq!(Ok(found(forest.max_cost(a))), plain.path_max(root, a)),
            11 => assert_eq!(forest.root(a), root),
            _ => assert_eq!(forest.parent(a).zip(forest.cost(a).copied()), *plain.up(a)),
        }
    }
}

#[test]
fn random_operations_agree() {
    let sequences = quickcheck::QuickCheck::new().rng(quickcheck::Gen::from_size_and_seed(1500, 1));
    sequences.tests(300).quickcheck(replay as fn(_));
}

#[test]
fn a_path_of_a_million_nodes_answers_from_both_ends() {
    let count = 1_000_000;
    let mut forest = Forest::with_nodes(count);
    for i in 1..count {
        forest.link(NodeId::new(i), NodeId::new(i - 1), i.min(count - i)).unwrap();
    }
    let mut ends = [NodeId::new(0), NodeId::new(count - 1)];
    for _ in 0..10_000 {
        assert_eq!(*forest.path_max(ends[0], ends[1]).unwrap().unwrap().cost(), count / 2);
        assert_eq!(forest.root(ends[1]), ends[0]);
        forest.reroot(ends[1]);
        ends.reverse();
    }
}

#[test]
fn nan_is_refused() {
    let mut forest = Forest::new();
    let (a, b) = (forest.add_node(), forest.add_node());
    assert_eq!(forest.link(a, b, f64::NAN), Err(Error::UnorderedCost(a)));
    forest.link(a, b, 1.0).unwrap();
    assert_eq!(forest.update(a, f64::NAN), Err(Error::UnorderedCost(a)));
    assert_eq!(forest.cost(a), Some(&1.0));
}

#[test]
fn an_update_after_rerooting_keeps_the_order_of_the_ends() {
    let mut forest = Forest::new();
    let (a, b) = (forest.add_node(), forest.add_node());
    forest.connect(a, b, String::from("old")).unwrap();
    forest.reroot(a);
    assert_eq!(forest.update(b, "new".into()).unwrap(), "old");
    let edge = forest.path_max(a, b).unwrap().unwrap();
    let copy = edge;
    assert_eq!((edge.ends(), copy.cost().as_str()), ([a, b], "new"));
}

#[test]
fn errors_name_their_nodes() {
    let mut forest = Forest::with_nodes(3);
    assert_eq!(forest.node_count(), 3);
    let (a, b) = (NodeId::new(0), NodeId::new(2));
    forest.link(a, b, ()).unwrap();
    let message = forest.link(a, b, ()).unwrap_err().to_string();
    assert!(message.contains("node 0") && message.contains("node 2"), "{message}");
}

#[test]
#[should_panic = "fewer than 2^31 nodes"]
fn a_number_that_could_be_taken_for_an_edge_is_no_node() {
    NodeId::new((1 << 31) - 1);
}
