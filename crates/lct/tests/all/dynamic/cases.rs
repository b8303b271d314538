//! Building in bulk, and trees too deep for recursion.

use lct::{Add, EdgeForest, Error, NodeForest, NodeId, Sum};

#[test]
fn every_small_parent_array_is_built_or_refused() {
    // Four nodes, each below one of them, a fifth that is missing, or nothing.
    for code in 0..6usize.pow(4) {
        let parents = [1, 6, 36, 216].map(|unit| Some(code / unit % 6).filter(|&it| it < 5));
        let ids = parents.map(|parent| parent.map(NodeId::new));
        let climb =
            |from| std::iter::successors(Some(from), move |&at: &usize| parents[at]).take(5);
        let nodes = NodeForest::<Sum<usize>>::from_parents(ids.map(|parent| (parent, 1)));
        let edges = EdgeForest::<Sum<usize>>::from_parents(ids.map(|parent| parent.zip(Some(1))));
        assert_eq!(nodes.as_ref().err(), edges.as_ref().err());
        match nodes.and_then(|nodes| Ok((nodes, edges?))) {
            Err(Error::NoSuchNode(node)) => {
                assert!(node.index() == 4 && parents.contains(&Some(4)))
            }
            Err(Error::SameTree(child, parent)) => {
                assert_eq!(ids[child.index()], Some(parent));
                assert!(climb(parent.index()).any(|at| at == child.index()));
            }
            Err(other) => panic!("{other}"),
            Ok((mut nodes, mut edges)) => {
                for (node, id) in (0..4).map(|node| (node, NodeId::new(node))) {
                    let size = (0..4).filter(|&from| climb(from).any(|at| at == node)).count();
                    assert_eq!(
                        [nodes.subtree_sum(id), edges.subtree_sum(id)],
                        [Ok(size), Ok(size - 1)]
                    );
                    assert_eq!(nodes.depth(id), Ok(climb(node).count() - 1));
                    assert_eq!(edges.parent(id), Ok(ids[node]));
                }
            }
        }
    }
}

#[test]
fn a_path_of_a_million_nodes_needs_no_stack() -> Result<(), Error> {
    let count = 1_000_000;
    let parents = (0..count).map(|node: usize| (node.checked_sub(1).map(NodeId::new), 0));
    let mut forest = NodeForest::<Sum<usize>, Add<usize>>::from_parents(parents)?;
    let [first, middle, last] = [0, count / 2, count - 1].map(NodeId::new);
    forest.update_path(last, first, Add(2))?;
    assert_eq!(forest.side_sum(middle, NodeId::new(count / 2 - 1))?, count);
    forest.reroot(last)?;
    assert_eq!((forest.fold(first, last)?, forest.depth(first)?), (2 * count, count - 1));
    assert_eq!(forest.kth_node(first, last, count / 2)?, Some(middle));
    assert_eq!(forest.kth_node(first, last, usize::MAX)?, None);
    assert!(forest.edges().eq((1..count).map(|node| [node - 1, node].map(NodeId::new))));
    Ok(())
}

#[test]
fn the_number_of_a_removed_node_is_refused_until_it_is_given_out_again() {
    let mut forest = NodeForest::<Sum<u8>>::from_iter([1, 2]);
    let node = NodeId::new(0);
    assert_eq!(forest.remove_node(node), Ok(1));
    assert_eq!(forest.get(node).unwrap_err().to_string(), "the forest has no node 0");
    assert_eq!((forest.add_node(3), forest.fold(node, node)), (node, Ok(3)));
}
