//! Makes the same calls, sound or not, on a forest and on its plain twin.

use super::plain::{Key, Plain, key};
use lct::{DynamicForest, Error, Monoid, NodeId, OnEdges, OnNodes, Place, Update};
use std::collections::BTreeMap;
use std::fmt::Debug;

/// An operation, two nodes and a value.
pub(crate) type Step = (u8, u8, u8, u8);

/// The sums of a subtree and of one side of an edge, where the monoid has them.
pub(crate) type Sums<P, M, U> = fn(
    &mut DynamicForest<P, M, U>,
    NodeId,
    NodeId,
) -> Option<[Result<<M as Monoid>::Value, Error>; 2]>;

pub(crate) fn without_sums<F, T>(_: &mut F, _: NodeId, _: NodeId) -> Option<T> {
    None
}

/// The calls whose form depends on where the values are.
pub(crate) enum Call<V> {
    Link(V),
    Connect(V),
    Cut,
    Disconnect,
    Remove,
    Get,
    Set(V),
}

pub(crate) trait Subject: Place + Sized {
    const ON_NODES: bool;

    fn add<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
        value: M::Value,
    ) -> NodeId;

    /// Returns the value that the call gives, if any.
    fn call<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
        ends: [NodeId; 2],
        call: Call<M::Value>,
    ) -> Result<Option<M::Value>, Error>;

    fn values<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
    ) -> BTreeMap<Key, M::Value>;
}

impl Subject for OnNodes {
    const ON_NODES: bool = true;

    fn add<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
        value: M::Value,
    ) -> NodeId {
        forest.add_node(value)
    }

    fn call<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
        [a, b]: [NodeId; 2],
        call: Call<M::Value>,
    ) -> Result<Option<M::Value>, Error> {
        match call {
            Call::Link(_) => forest.link(a, b).map(|()| None),
            Call::Connect(_) => forest.connect(a, b).map(|()| None),
            Call::Cut => forest.cut(a).map(|()| None),
            Call::Disconnect => forest.disconnect(a, b).map(|()| None),
            Call::Remove => forest.remove_node(a).map(Some),
            Call::Get => forest.get(a).cloned().map(Some),
            Call::Set(value) => forest.set(a, value).map(Some),
        }
    }

    fn values<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
    ) -> BTreeMap<Key, M::Value> {
        forest.values().map(|(node, value)| ([node; 2], value.clone())).collect()
    }
}

impl Subject for OnEdges {
    const ON_NODES: bool = false;

    fn add<M: Monoid, U: Update<M>>(forest: &mut DynamicForest<Self, M, U>, _: M::Value) -> NodeId {
        forest.add_node()
    }

    fn call<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
        [a, b]: [NodeId; 2],
        call: Call<M::Value>,
    ) -> Result<Option<M::Value>, Error> {
        match call {
            Call::Link(value) => forest.link(a, b, value).map(|()| None),
            Call::Connect(value) => forest.connect(a, b, value).map(|()| None),
            Call::Cut => forest.cut(a).map(Some),
            Call::Disconnect => forest.disconnect(a, b).map(Some),
            Call::Remove => forest.remove_node(a).map(|()| None),
            Call::Get => forest.get(a, b).cloned().map(Some),
            Call::Set(value) => forest.set(a, b, value).map(Some),
        }
    }

    fn values<M: Monoid, U: Update<M>>(
        forest: &mut DynamicForest<Self, M, U>,
    ) -> BTreeMap<Key, M::Value> {
        forest.values().map(|([a, b], value)| (key(a, b), value.clone())).collect()
    }
}

/// What `Subject::call` must do.
fn expect<P: Subject, V: Clone>(
    plain: &mut Plain,
    values: &mut BTreeMap<Key, V>,
    [a, b]: [NodeId; 2],
    call: Call<V>,
) -> Result<Option<V>, Error> {
    let holder = |plain: &Plain| {
        if P::ON_NODES {
            plain.has(a).map(|()| [a, a])
        } else {
            plain.child(a, b).map(|_| key(a, b))
        }
    };
    plain.has(a)?;
    Ok(match call {
        Call::Link(value) => {
            plain.apart(a, b)?;
            plain.parents[&a].map_or(Ok(()), |_| Err(Error::NotARoot(a)))?;
            plain.parents.insert(a, Some(b));
            values.extend((!P::ON_NODES).then_some((key(a, b), value)));
            None
        }
        Call::Connect(value) => {
            plain.apart(a, b)?;
            plain.reroot(a)?;
            return expect::<P, V>(plain, values, [a, b], Call::Link(value));
        }
        Call::Cut => {
            let parent = plain.parents.insert(a, None).flatten().ok_or(Error::IsARoot(a))?;
            values.remove(&key(a, parent))
        }
        Call::Disconnect => {
            plain.parents.insert(plain.child(a, b)?, None);
            values.remove(&key(a, b))
        }
        Call::Remove if plain.edges().as_flattened().contains(&a) => {
            return Err(Error::NotAlone(a));
        }
        Call::Remove => plain.parents.remove(&a).and_then(|_| values.remove(&[a, a])),
        Call::Get => values.get(&holder(plain)?).cloned(),
        Call::Set(value) => values.insert(holder(plain)?, value),
    })
}

pub(crate) fn replay<P: Subject, M: Monoid<Value: PartialEq + Debug>, U: Update<M>>(
    steps: &[Step],
    value: fn(u8) -> M::Value,
    update: fn(u8) -> U,
    sums: Sums<P, M, U>,
) {
    let (mut forest, mut plain, mut values) =
        (DynamicForest::new(), Plain::default(), BTreeMap::new());
    let fold =
        |values: Vec<&M::Value>| values.into_iter().fold(M::identity(), |a, b| M::combine(&a, b));
    let keys = |path: Vec<NodeId>| -> Vec<Key> {
        path.windows(if P::ON_NODES { 1 } else { 2 })
            .map(|it| key(it[0], it[it.len() - 1]))
            .collect()
    };
    for (turn, &(operation, a, b, byte)) in steps.iter().enumerate() {
        // One number too many, so that some calls name a node that is not there.
        let [a, mut b] = [a, b].map(|n| NodeId::new(n as usize % (plain.parents.len() + 1)));
        let mut ends = [a, b];
        if matches!(operation % 32, 8..=11 | 26 | 27) && byte % 4 > 0 {
            // These want neighbours, in either order.
            b = plain.parents.get(&a).copied().flatten().unwrap_or(b);
            ends = if byte % 8 > 3 { [a, b] } else { [b, a] };
        }
        let [a, b] = ends;
        let call = || match operation % 32 {
            1 => Some(Call::Link(value(byte))),
            2..=5 => Some(Call::Connect(value(byte))),
            6 if byte % 2 == 0 => Some(Call::Cut),
            6 | 7 => Some(Call::Remove),
            8 if byte % 3 == 0 => Some(Call::Disconnect),
            8 | 9 => Some(Call::Get),
            10 => Some(Call::Set(value(byte))),
            _ => None,
        };
        if let Some((real, twin)) = call().zip(call()) {
            let expected = expect::<P, _>(&mut plain, &mut values, ends, twin);
            assert_eq!(P::call(&mut forest, ends, real), expected);
            continue;
        }
        let (both, path) = (plain.has(a).and(plain.has(b)), plain.path(a, b));
        match operation % 32 {
            0 | 31 => {
                let node = P::add(&mut forest, value(byte));
                assert_eq!(plain.parents.insert(node, None), None);
                values.extend(P::ON_NODES.then(|| ([node; 2], value(byte))));
            }
            11 => assert_eq!(forest.adjacent(a, b), both.map(|()| plain.child(a, b).is_ok())),
            12 | 13 => assert_eq!(forest.reroot(a), plain.reroot(a)),
            14..=16 => {
                assert_eq!(forest.update_path(a, b, update(byte)), path.clone().map(drop));
                for key in keys(path.unwrap_or_default()) {
                    values.insert(key, update(byte).apply(&values[&key], 1));
                }
            }
            17 => assert_eq!(forest.lca(a, b), plain.lca(a, b)),
            18 => assert_eq!(forest.connected(a, b), both.map(|()| path.is_ok())),
            19 => assert_eq!(forest.parent(a), plain.has(a).map(|()| plain.parents[&a])),
            20 => assert_eq!(forest.root(a), plain.ancestors(a).map(|up| up[up.len() - 1])),
            21 => assert_eq!(forest.depth(a), plain.ancestors(a).map(|up| up.len() - 1)),
            22 => assert_eq!(forest.distance(a, b), path.map(|path| path.len() - 1)),
            23 | 24 => {
                let k = byte as usize % path.as_ref().map_or(1, |path| path.len() + 1);
                assert_eq!(forest.kth_node(a, b, k), path.map(|path| path.get(k).copied()));
            }
            25 if byte % 8 == 0 => {
                assert!(forest.nodes().eq(plain.parents.keys().copied()));
                assert_eq!(forest.node_count(), plain.parents.len());
                assert_eq!(Vec::from_iter(forest.clone().edges()), plain.edges());
                assert_eq!(P::values(&mut forest.clone()), values);
            }
            // Not from the start, so that the sums are first asked of a forest that has been used.
            26 | 27 if 3 * turn > steps.len() => {
                let Some(found) = sums(&mut forest, a, b) else { continue };
                let side = |fence| {
                    let is_inside = |key: &Key| key.iter().all(|&end| plain.reaches(a, end, fence));
                    fold(values.iter().filter(|it| is_inside(it.0)).map(|it| it.1).collect())
                };
                let subtree = plain.has(a).map(|()| side(plain.parents[&a]));
                assert_eq!(found, [subtree, plain.child(a, b).map(|_| side(Some(b)))]);
            }
            _ => {
                let expected =
                    path.map(|path| fold(keys(path).iter().map(|key| &values[key]).collect()));
                assert_eq!(forest.fold(a, b), expected);
            }
        }
    }
    assert_eq!(P::values(&mut forest), values);
}
