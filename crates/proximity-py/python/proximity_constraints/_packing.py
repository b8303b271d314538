"""Lossless compression of meshes, in the command's own format."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays, _native
from ._arrays import Indices, Reals, Sizes
from ._pictures import Drawing, Drawn


@dataclass(frozen=True, eq=False, repr=False)
class Unpacked(Drawn):
    """The content of a packed file, from `unpack`.

    Attributes:
        points: An n × 2 array, or n × 3 if there are heights.
        faces: Positions in `points`: an f × k array, or a list of arrays if the faces differ in size.
        edges: An m × 2 array of positions in `points`: the edges that were packed apart from the faces.
        tables: The other numbers that the command packs, by name, such as "edge markers" and "face attributes".
        crs: The coordinate system as a GeoJSON `crs` member, or None.
    """

    points: Reals
    faces: Indices | list[Indices]
    edges: Indices
    tables: dict[str, Reals]
    crs: str | None

    def __repr__(self) -> str:
        return f"Unpacked({len(self.points)} points, {len(self.faces)} faces, {len(self.edges)} edges)"

    def _drawing(self) -> Drawing:
        faces = [self.faces] if isinstance(self.faces, np.ndarray) else self.faces
        sides = [np.stack([face, np.roll(face, 1, axis=-1)], axis=-1).reshape(-1, 2) for face in faces]
        lines = np.concatenate([self.edges, *sides])
        return Drawing(self.points[:, :2], lines, 0 if len(lines) else len(self.points))


def _faces(given: Any, count: int) -> tuple[Sizes, Sizes]:
    """All corners, and where each face ends among them."""
    if getattr(given, "ndim", None) == 1 and (given.dtype == object or not len(given)):
        given = list(given)
    if isinstance(given, (list, tuple)) and len({len(face) if hasattr(face, "__len__") else 0 for face in given}) != 1:
        rows = [_arrays.array(face, f"faces[{i}]") for i, face in enumerate(given)]
        if odd := [i for i, row in enumerate(rows) if row.ndim != 1]:
            raise ValueError(f"faces[{odd[0]}] is no list of corners")
        corners = [_arrays.indices(row, f"faces[{i}]", count) for i, row in enumerate(rows)]
        return np.concatenate([np.empty(0, np.uintp), *corners]), np.cumsum([len(it) for it in rows], dtype=np.uintp)
    table = _arrays.array(given, "faces")
    if table.ndim != 2:
        raise ValueError(f"faces must have the shape (f, k), not {table.shape}")
    ends = np.arange(1, len(table) + 1, dtype=np.uintp) * np.uintp(table.shape[1])
    return _arrays.indices(table, "faces", count).reshape(-1), ends


def pack(points: Any, faces: Any = None, edges: Any = None, *, renumber: bool = False) -> bytes:
    """The bytes of a `.pxc` file, from n × 2 or n × 3 points, faces of any size, and edges.

    Every float64 comes back bit for bit. `renumber` gives up the order of all three, for fewer bytes.

    >>> packed = pack([[0, 0, 5], [1, 0, 6], [0, 1, 7]], [[1, 2, 0]])
    >>> unpack(packed).points[:, 2].tolist(), unpack(packed).faces.tolist()
    ([5.0, 6.0, 7.0], [[1, 2, 0]])
    """
    given = _arrays.reals(points, "points", (2, 3))
    plane, heights = np.ascontiguousarray(given[:, :2]), given[:, 2:].flatten()
    corners = _faces([] if faces is None else faces, len(given))
    return _native.pack(plane, heights, _arrays.edges(edges, len(given)), corners, bool(renumber))


def unpack(data: bytes | bytearray | memoryview) -> Unpacked:
    """The arrays in what `pack` or the command wrote. Only the command gives back a modeller's text.

    >>> unpack(pack([[0, 0], [2, 1]], edges=[[1, 0]])).edges.tolist()
    [[1, 0]]
    """
    if not isinstance(data, (bytes, bytearray, memoryview)):
        raise TypeError(f"data must be the bytes of a packed file, not a {type(data).__name__}")
    points, edges, (corners, ends), named, crs = _native.unpack(bytes(data))
    tables, sizes = dict(named), np.unique(np.diff(_arrays.signed(ends), prepend=0))
    if "heights" in tables:
        points = np.column_stack([points, tables.pop("heights")])
    indices = _arrays.signed(corners)
    faces = _arrays.split(indices, ends) if len(sizes) > 1 else indices.reshape(-1, sizes[0] if len(sizes) else 3)
    return Unpacked(points, faces, _arrays.signed(edges), tables, crs)
