"""Results as pictures, in matplotlib and in a notebook."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _arrays, _inputs, _native
from ._arrays import Indices, Reals

MOST_LINES = 100_000
"""A notebook holds its pictures as text, so it gets none that is larger."""


@dataclass(frozen=True)
class Drawing:
    points: Reals
    lines: Indices
    dots: int
    """How many of the points, from the first, are marked."""
    walls: Indices = field(default_factory=lambda: np.empty((0, 2), np.intp))

    def plot(self, ax: Any, style: dict[str, Any], width: float = 0.8) -> Any:
        from matplotlib import pyplot
        from matplotlib.axes import Axes
        from matplotlib.collections import LineCollection

        ax = pyplot.gca() if ax is None else ax
        if not isinstance(ax, Axes):
            raise TypeError(f"ax must be matplotlib's Axes, not {ax!r:.40}")
        # A map that is already there keeps its own proportions.
        if not ax.has_data():
            ax.set_aspect("equal")
        if len(self.walls):
            ax.add_collection(LineCollection(list(self.points[self.walls]), color="0.35", linewidth=0.8))
        lines = LineCollection(list(self.points[self.lines]), linewidth=width)
        lines.set(**style)
        ax.add_collection(lines)
        if self.dots:
            # They go beneath all lines, and shrink as they crowd, or they would hide the short ones.
            x, y = self.points[: self.dots].T
            ax.scatter(x, y, s=min(12, max(0.5, 4000 / self.dots)), color="0.55", linewidths=0, zorder=1)
        ax.autoscale_view()
        return ax

    def svg(self, title: str) -> str | None:
        lines = np.concatenate([self.lines, self.walls]).astype(np.uintp)
        if max(len(lines), self.dots) > MOST_LINES or not np.isfinite(self.points).all():
            return None
        return _native.picture(title, np.ascontiguousarray(self.points), lines, len(self.walls), self.dots)


class Drawn:
    """A result that has a picture."""

    def _drawing(self) -> Drawing:
        raise NotImplementedError

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws it on matplotlib's axes, by default the current ones, and returns them. `style` is for its lines."""
        return self._drawing().plot(ax, style)

    def _repr_svg_(self) -> str | None:
        return self._drawing().svg(repr(self))


def sides(triangles: Indices) -> Indices:
    pairs = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1).astype(np.int64)
    keys = np.unique(pairs[:, 0] << 32 | pairs[:, 1])
    return np.column_stack([keys >> 32, keys & 0xFFFFFFFF]).astype(np.intp)


def plot(points: Any, edges: Any, ax: Any = None, **style: Any) -> Any:
    """Draws what `build` or `essential` gave on matplotlib's axes, and returns them. `style` is for the edges.

    >>> points = [[0, 0], [4, 0], [2, 1]]
    >>> ax = plot(points, [[0, 2], [1, 2]], color="red")
    """
    found = _inputs.points(points, "points")
    lines = _arrays.signed(_inputs.edges(edges, found))
    # Essential edges are few, and often short.
    is_sparse = len(lines) < 0.9 * len(found.coordinates)
    return Drawing(found.coordinates, lines, len(found.coordinates)).plot(ax, style, 1.8 if is_sparse else 0.8)
