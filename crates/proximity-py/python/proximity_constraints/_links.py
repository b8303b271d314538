"""Links and distances between sites, by the shortest way round barriers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays, _native
from ._arrays import Indices, Reals, Sizes
from ._pictures import Drawing, Drawn


@dataclass(frozen=True, eq=False, repr=False)
class Links(Drawn):
    """Sites and the links between them, from `links`. Each conversion imports its library when it is called.

    Attributes:
        points: The sites as they were given, as an n × 2 array. One with no geometry is NaN.
        ids: The sites' names: the index that they came with, or else their positions.
        edges: An m × 2 array of positions in `points`, sorted.
        lengths: The length of each link's path; in metres, if it was projected.
        crs: The coordinate system that the input came with, or None.
        notices: What was merged, split or moved on the way, and which sites are cut off.
    """

    points: Reals
    ids: Any
    edges: Indices
    lengths: Reals
    crs: Any
    notices: tuple[str, ...]
    _corners: Reals
    _ends: Sizes
    _barriers: tuple[Reals, Sizes]
    _firsts: Indices | None = None
    """For each site, the first at its place. A pickle of 0.2.0 lacks it."""
    _is_on_globe: bool = False
    """Whether the legs of paths are arcs of great circles."""

    @property
    def paths(self) -> list[Reals]:
        """For each link, a k × 2 array of the points where it starts, turns and ends."""
        return _arrays.split(self._corners, self._ends)

    def __repr__(self) -> str:
        return f"Links({len(self.points)} sites, {len(self.edges)} links)"

    def _unique_ids(self) -> list[Any]:
        ids = list(self.ids)
        if not isinstance(self.ids, range) and self.ids.to_flat_index().hasnans:
            raise ValueError("the sites' index has a missing value, so it cannot name them; use reset_index")
        if not getattr(self.ids, "is_unique", True):
            repeated = self.ids[self.ids.duplicated()].tolist()[0]
            raise ValueError(f"the sites' index has {repeated!r} twice, so it cannot name them; use reset_index")
        return ids

    def to_scipy(self) -> Any:
        """A symmetric n × n `csr_array` of the lengths, as `scipy.sparse.csgraph` takes it.

        >>> from proximity_constraints import links
        >>> links([[0, 0], [3, 4]]).to_scipy().toarray().tolist()
        [[0.0, 5.0], [5.0, 0.0]]
        """
        from scipy import sparse

        ends = np.concatenate([self.edges, self.edges[:, ::-1]]).astype(np.int32).T
        return sparse.csr_array((np.tile(self.lengths, 2), tuple(ends)), shape=(len(self.points),) * 2)

    def to_networkx(self) -> Any:
        """A `networkx.Graph` of the sites' names. A node has its `pos`, and an edge its `length`, also as `weight`.

        >>> from proximity_constraints import links
        >>> links([[0, 0], [3, 4]]).to_networkx().edges[0, 1]
        {'length': 5.0, 'weight': 5.0}
        """
        import networkx

        graph, ids = networkx.Graph(), self._unique_ids()
        graph.add_nodes_from((name, {"pos": tuple(point)}) for name, point in zip(ids, self.points.tolist()))
        pairs = zip(self.edges.tolist(), self.lengths.tolist())
        graph.add_edges_from((ids[a], ids[b], {"length": length, "weight": length}) for (a, b), length in pairs)
        return graph

    def to_libpysal(self) -> Any:
        """A `libpysal.graph.Graph` of the sites' names, with a weight of 1 for each link.

        Sites at one place have the same neighbours, as in the command's GAL, and are not each other's.

        >>> from proximity_constraints import links
        >>> links([[0, 0], [3, 4], [9, 9]]).to_libpysal().neighbors
        {0: (1,), 1: (0, 2), 2: (1,)}
        """
        from libpysal.graph import Graph

        ids = self._unique_ids()
        firsts = _first_with_coordinates(self.points) if self._firsts is None else self._firsts
        neighbours = _native.neighbours(firsts.astype(np.uintp), _arrays.edges(self.edges, len(ids)))
        if getattr(self.ids, "nlevels", 1) == 1:
            return Graph.from_dicts({name: [ids[other] for other in others] for name, others in zip(ids, neighbours)})
        import pandas

        # Built from arrays, because `from_dicts` takes an isolate's tuple for several levels. An isolate is its own
        # neighbour, with no weight.
        rows = [(site, other, 1) for site, others in enumerate(neighbours) for other in others]
        rows += [(site, site, 0) for site, others in enumerate(neighbours) if not others]
        focal, other, weights = np.array(sorted(rows), dtype=np.intp).reshape(-1, 3).T
        index = pandas.MultiIndex([self.ids.to_flat_index()] * 2, [focal, other], names=["focal", "neighbor"])
        return Graph(pandas.Series(weights, index, name="weight"), is_sorted=True)

    def to_geopandas(self) -> Any:
        """A `GeoDataFrame` with a row for each link: the names `source` and `target`, its `length`, and its path.

        On the globe a path follows its great circles, and is cut at 180°.

        >>> from proximity_constraints import links
        >>> links([[0, 0], [3, 4]]).to_geopandas().geometry[0].wkt
        'LINESTRING (0 0, 3 4)'
        """
        import geopandas
        import pandas
        import shapely

        self._unique_ids()
        corners, ends, links = self._pieces()
        owners = np.repeat(np.arange(len(ends)), np.diff(_arrays.signed(ends), prepend=0))
        paths = shapely.linestrings(corners, indices=owners) if len(owners) else []
        if len(links) > len(self.edges):
            whole = shapely.multilinestrings(paths, indices=links)
            paths = np.where(shapely.get_num_geometries(whole) == 1, shapely.get_geometry(whole, 0), whole)
        ids = self.ids if isinstance(self.ids, pandas.Index) else pandas.Index(self.ids)
        source, target = (ids.to_flat_index()[ends] for ends in self.edges.T)
        columns = {"source": source, "target": target, "length": self.lengths}
        return geopandas.GeoDataFrame(columns, geometry=paths, crs=self.crs)

    def _pieces(self) -> tuple[Reals, Sizes, Indices]:
        """The paths as a flat map has them: the points, where each piece ends among those, and its link."""
        if not self._is_on_globe:
            return self._corners, self._ends, np.arange(len(self._ends))
        corners, ends, links = _native.on_map(self._corners, self._ends)
        return corners, ends, _arrays.signed(links)

    def _drawing(self) -> Drawing:
        sites = self.points[placed(self.points)]
        turns, ends, _ = self._pieces()
        starts = len(sites) + np.delete(np.arange(len(turns)), _arrays.signed(ends) - 1)
        corners, walls = self._barriers
        points = np.concatenate([sites, turns, corners])
        lines = np.column_stack([starts, starts + 1])
        return Drawing(points, lines, len(sites), _arrays.signed(walls) + (len(points) - len(corners)))


def placed(points: Reals) -> Indices:
    """The positions of the sites that have a geometry. The others take no part in a job."""
    return np.flatnonzero(~np.isnan(points[:, 0]))


def _first_with_coordinates(points: Reals) -> Indices:
    """For each site, the first with the same coordinates. On the globe, others can be at its place too."""
    _, firsts, places = np.unique(points + 0.0, axis=0, return_index=True, return_inverse=True)
    return firsts[places.ravel()]
