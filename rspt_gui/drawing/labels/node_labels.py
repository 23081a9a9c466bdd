"""What stands beside the nodes: names in bold, and numbers on a coloured pill, so that the two cannot be confused."""

from collections.abc import Collection

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_core.support.wording import number
from rspt_gui.common.theme import ink_on, mixed
from rspt_gui.drawing.labels.placer import Placer, plate
from rspt_gui.drawing.nodes import value_colours
from rspt_gui.drawing.primitives.curves import Points, as_rows
from rspt_gui.drawing.primitives.shapes import Box, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import shortened, text_width, value_text, wrapped
from rspt_gui.drawing.viewport import SMALL_NETWORK, Viewport

_LINE = 1.2  # in ems
_MOST_NAMES = 260
_MOST_VALUES = 60
_LEAST_RADIUS_FOR_NAMES = 5.5
_LEAST_RADIUS_FOR_VALUES = 11.0
_DOT_RADIUS = 3.0
_LONGEST_NAME = 60
_NAME_WIDTH = 8.5  # in ems, beyond which a name wraps
_LEADER_LENGTHS = (10, 20, 34, 52, 80, 120, 180)

# Places round a node, best first: the direction from it, and how far the label's centre lies beyond its rim, in
# half widths and half heights.
_BELOW, _ABOVE, _RIGHT, _LEFT = (1j, 1j), (-1j, -1j), (1, 1), (-1, -1)
_CORNERS = [(corner / abs(corner), corner) for corner in (1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j)]
_SHIFTED = [(side, side + shift) for side in (1j, -1j) for shift in (0.7, -0.7)]
_NAME_SIDES = np.array([_BELOW, _ABOVE, _RIGHT, _LEFT, *_SHIFTED, *_CORNERS])
_VALUE_SIDES = np.array([*_CORNERS, _ABOVE, _BELOW, _RIGHT, _LEFT])


def name_type(size: float) -> int:
    """The size of type of a name beside a node, at this `ink_size`."""
    return max(round(16 * size), 12)


def name_lines(name: str, size: float) -> list[str]:
    name = shortened(name, _LONGEST_NAME)
    longest = max((text_width(word, size, bold=True) for word in name.split()), default=0.0)
    return wrapped(name, size, min(max(longest, _NAME_WIDTH * size), 1.7 * _NAME_WIDTH * size), bold=True) or [""]


class NodeLabels:
    def __init__(self, viewport: Viewport, placer: Placer, fills: dict[int, str], named: Collection[int]) -> None:
        self.shapes: list[Shape] = []
        self.leaders: list[Shape] = []  # lines to the labels that found no room next to their nodes
        self.name_boxes: dict[int, Box] = {}
        self.value_boxes: dict[int, Box] = {}
        self._viewport, self._placer, self._fills, self._named = viewport, placer, fills, set(named)

    def add_main_names(self) -> None:
        viewport = self._viewport
        size = name_type(viewport.size) + (len(viewport.always_named) <= 24 and viewport.size < 0.8)
        # All take the places next to their nodes first, so that no far-flung label takes one from another.
        for insist in (False, True):
            for node in viewport.always_named[:_MOST_NAMES]:
                self._add_name(node, size, viewport.theme.ink, main=True, insist=insist)

    def add_other_names(self) -> None:
        viewport, theme = self._viewport, self._viewport.theme
        if viewport.radius < _LEAST_RADIUS_FOR_NAMES or len(viewport.nodes) > _MOST_NAMES:
            return
        size = name_type(viewport.size) if len(viewport.nodes) <= _MOST_VALUES else max(round(16 * viewport.size), 10)
        for insist in (False, True) if len(viewport.nodes) <= _MOST_VALUES else (False,):
            for node in viewport.nodes.tolist():
                self._add_name(node, size, theme.muted if viewport.spotlit else theme.ink, main=False, insist=insist)

    def add_main_values(self) -> None:
        """The worst node's number and the selected node's, with a word if other nodes show none."""
        viewport, overlay = self._viewport, self._viewport.scene.overlay
        if len(viewport.xy) <= SMALL_NETWORK:
            return
        for node in viewport.worst.tolist():
            self._add_value(node, f"{overlay.top_label}: ", insist=True)
        word = "regret " if "regret" in overlay.values_label and not self._shows_all_values else ""
        for node in [*viewport.scene.selection.nodes[:1].tolist(), *viewport.marks.rings[-1][1][:2].tolist()]:
            self._add_value(node, word, insist=True)

    def add_other_values(self) -> None:
        viewport = self._viewport
        if self._shows_all_values:
            nodes = viewport.nodes[np.argsort(-np.abs(viewport.marks.values[viewport.nodes]), kind="stable")]
            for node in nodes.tolist():
                self._add_value(node, "", insist=len(viewport.xy) <= SMALL_NETWORK)

    def add_weights(self) -> None:
        viewport, theme = self._viewport, self._viewport.theme
        weights, index = viewport.marks.rules.weights, viewport.structure.index
        weighted = [name for name in weights if index.get(name) in self._fills]
        if viewport.radius < _LEAST_RADIUS_FOR_NAMES and len(weighted) > SMALL_NETWORK:
            return
        size = max(round(14 * viewport.size), 11)
        for name in sorted(weighted, key=lambda name: -weights[name])[:_MOST_NAMES]:
            text = f"×{number(weights[name], 3)}"
            width, insist = text_width(text, size, bold=True) + 0.5 * size, len(weighted) <= SMALL_NETWORK
            if box := self._beside(index[name], _VALUE_SIDES[::-1], width, _LINE * size, insist):
                self._write(box._replace(outline=theme.ink, corner=1.0), [text], size, theme.ink, bold=True)

    @property
    def _shows_all_values(self) -> bool:
        viewport = self._viewport
        if len(viewport.xy) <= SMALL_NETWORK:
            return viewport.radius >= _LEAST_RADIUS_FOR_NAMES
        in_view = (np.abs(viewport.xy[viewport.nodes] - viewport.camera.middle) < viewport.camera.middle).all(axis=1)
        return not viewport.spotlit and viewport.radius >= _LEAST_RADIUS_FOR_VALUES and in_view.sum() <= _MOST_VALUES

    def _add_name(self, node: int, size: int, colour: str, *, main: bool, insist: bool) -> None:
        if node in self._named:
            return
        name, bold = self._viewport.structure.names[node], main or not self._viewport.spotlit
        for lines in dict.fromkeys((tuple(name_lines(name, size)), (shortened(name, 14),))):
            width = max(text_width(line, size, bold) for line in lines) + 0.3 * size
            if box := self._beside(node, _NAME_SIDES, width, _LINE * size * len(lines), insist, over_dots=main):
                self._named.add(node)
                self.name_boxes[node] = box
                self._write(box._replace(opacity=0.92 if main else 0.7), list(lines), size, colour, bold=bold)
                return

    def _add_value(self, node: int, word: str, *, insist: bool) -> None:
        """A number is never shown for a node whose name is not."""
        viewport, overlay = self._viewport, self._viewport.scene.overlay
        value, text = viewport.marks.values[node], overlay.node_texts.get(viewport.structure.names[node])
        if node in self.value_boxes or node not in self._named or (text is None and np.isnan(value)):
            return
        if text is None:
            text = "?" if overlay.hidden else word + value_text(value, overlay.signed)
        plain = overlay.hidden or np.isnan(value)
        fill = viewport.theme.node if plain else value_colours(viewport.scene, np.array([value]))[0]
        size = max(round((16 if len(viewport.xy) <= SMALL_NETWORK else 14) * viewport.size), 13 if word else 11)
        height = 1.3 * size
        # Always longer than high, so that a pill does not look like a small node.
        width = max(text_width(text, size, bold=bool(word)) + 0.7 * size, 1.4 * height)
        if box := self._beside(node, _VALUE_SIDES, width, height, insist, over_dots=insist):
            outline = mixed(fill, viewport.theme.ink, 0.45)
            self.value_boxes[node] = box = box._replace(fill=fill, outline=outline, corner=height / 2)
            self._write(box, [text], size, ink_on(fill), bold=bool(word))

    def _write(self, box: Box, lines: list[str], size: int, colour: str, *, bold: bool) -> None:
        x, line_height = box.x + box.width / 2, box.height / len(lines)
        self.shapes.append(box)
        self.shapes += [
            Text(x, box.y + (row + 0.5) * line_height, line, size, colour, bold) for row, line in enumerate(lines)
        ]

    def _beside(
        self, node: int, sides: Points, width: float, height: float, insist: bool, *, over_dots: bool = False
    ) -> Box | None:
        """Take the best place next to a node. To `insist` is to look farther away too, and draw a line to there."""
        viewport, placer = self._viewport, self._placer
        point, direction = viewport.points[node], sides[:, 0]
        beyond = sides[:, 1].real * width / 2 + 1j * sides[:, 1].imag * height / 2
        # A label that is as near to another node as to its own would mislead, unless a line says whose it is.
        tries = [(0.5, 3.0), *((length, 1.0) for length in _LEADER_LENGTHS if insist)]
        if insist and over_dots and viewport.radius < _DOT_RADIUS:
            tries[4:] = [(length, -np.inf) for length in _LEADER_LENGTHS]
        for length, least_gap in tries:
            anchors = point + direction * (placer.reach[node] + length)
            centres = anchors + beyond
            gaps = placer.node_gap(centres, width, height, node)
            if (free := np.flatnonzero((gaps >= least_gap) & placer.is_free(centres, width, height))).size:
                best = free[self._penalties(centres[free], width, height, gaps[free], free).argmin()]
                placer.take(centres[best], width, height)
                if length > 1:
                    line = np.array([[point + direction[best] * viewport.reach[node], anchors[best]]])
                    self.leaders.append(Strokes(as_rows(line), viewport.theme.ink, 1.0))
                return plate(complex(centres[best]), width, height, viewport.theme.paper)
        return None

    def _penalties(self, centres: Points, width: float, height: float, gaps: Floats, ranks: np.ndarray) -> Floats:
        return self._placer.lines(centres, width, height)[0] + 0.04 * ranks + 0.12 * np.maximum(12 - gaps, 0)
