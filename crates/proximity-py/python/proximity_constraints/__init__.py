"""Exact proximity graphs among walls and barriers, quality meshes, terrain, interpolation and mesh compression.

>>> import proximity_constraints as pc
>>> pc.build([[0, 0], [4, 0], [2, 1]], kind="gabriel").tolist()
[[0, 2], [1, 2]]
"""

from . import _native
from ._barriers import Barriers, distances, links
from ._graphs import build, essential, reasons
from ._inputs import ProximityWarning
from ._lines import essential_lines
from ._links import Links
from ._meshes import Mesh, read_mesh
from ._meshing import mesh
from ._packing import Unpacked, pack, unpack
from ._pictures import plot
from ._terrain import Tin, tin
from ._triangulation import Triangulation

__version__ = _native.VERSION

__all__ = [
    "Barriers",
    "Links",
    "Mesh",
    "ProximityWarning",
    "Tin",
    "Triangulation",
    "Unpacked",
    "build",
    "distances",
    "essential",
    "essential_lines",
    "links",
    "mesh",
    "pack",
    "plot",
    "read_mesh",
    "reasons",
    "tin",
    "unpack",
]
