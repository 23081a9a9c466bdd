"""What stands beside the nodes: names in bold, and numbers on a coloured pill, so that the two cannot be confused."""

from collections.abc import Collection

import numpy as np

from rspt_core.support.wording import format_rounded
from rspt_gui.common.theme import choose_text_colour, mix_colours
from rspt_gui.drawing.labels.placer import Placer, draw_label_box
from rspt_gui.drawing.nodes import FEW_NAMES, colour_values
from rspt_gui.drawing.primitives.curves import Points, to_rows
from rspt_gui.drawing.primitives.shapes import Box, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import format_value, measure_text, shorten, wrap_text
from rspt_gui.drawing.viewport import SMALL_NETWORK, Viewport

_LINE = 1.2  # in ems
_MAX_NAMES = 260
_MAX_VALUES = 60
_MIN_RADIUS_FOR_NAMES = 5.5
_MIN_RADIUS_FOR_VALUES = 11.0
_MIN_RADIUS_IF_ROOMY = 7.5
_ROOMY_AREA = 8000  # square pixels of canvas for each node in view
_DOT_RADIUS = 3.0
_MAX_LEADERS = 180
_MAX_NAMES_AMONG_DOTS = 80
_MAX_KEPT = 3  # the root, the selected node and the worst
_LONGEST_NAME = 60
_NAME_WIDTH = 8.5  # in ems, beyond which a name wraps
_LEADER_LENGTHS = (8, 16, 28, 44, 64, 90, 125, 170, 230, 300, 400)

# Places round a node, best first: the direction from it, and how far the label's centre lies beyond its rim, in
# half widths and half heights.
_BELOW, _ABOVE, _RIGHT, _LEFT = (1j, 1j), (-1j, -1j), (1, 1), (-1, -1)
_CORNERS = [(corner / abs(corner), corner) for corner in (1 - 1j, -1 - 1j, 1 + 1j, -1 + 1j)]
_SHIFTED = [(side, side + shift) for side in (1j, -1j) for shift in (0.7, -0.7)]
_NAME_SIDES = np.array([_BELOW, _ABOVE, _RIGHT, _LEFT, *_SHIFTED, *_CORNERS])
_TURNS = np.exp(2j * np.pi * np.arange(24) / 24)
_FAR_SIDES = np.column_stack((_TURNS, _TURNS / np.maximum(np.abs(_TURNS.real), np.abs(_TURNS.imag))))
_VALUE_SIDES = np.array([*_CORNERS, _ABOVE, _BELOW, _RIGHT, _LEFT])


def choose_name_font_size(size: float) -> int:
    """Return the font size of a name beside a node, at this scale of symbols."""
    return max(round(16 * size), 12)


def wrap_name(name: str, size: float) -> list[str]:
    """Break a node's name into the lines that are written beside it."""
    name = shorten(name, _LONGEST_NAME)
    longest = max((measure_text(word, size, bold=True) for word in name.split()), default=0.0)
    return wrap_text(name, size, min(max(longest, _NAME_WIDTH * size), 1.7 * _NAME_WIDTH * size), bold=True) or [""]


class NodeLabels:
    """Places the names, numbers and weights beside the nodes. `shapes` and `leaders` hold the result."""

    def __init__(self, viewport: Viewport, placer: Placer, fills: dict[int, str], named: Collection[int]) -> None:
        self.shapes: list[Shape] = []
        self.leaders: list[Shape] = []  # lines to the labels that found no room next to their nodes
        self.name_boxes: dict[int, Box] = {}
        self.value_boxes: dict[int, Box] = {}
        self._viewport, self._placer, self._fills, self._named = viewport, placer, fills, set(named)

    def add_main_names(self) -> None:
        """Place the names that are always shown, and the numbers of the worst and the selected node."""
        viewport = self._viewport
        nodes, ink = viewport.priority_nodes[:_MAX_NAMES], viewport.theme.ink
        if viewport.radius < _DOT_RADIUS and len(nodes) > _MAX_NAMES_AMONG_DOTS:
            nodes = nodes[:_MAX_KEPT] + nodes[_MAX_KEPT :: len(nodes) // 12]  # all would hide the paths
        size = choose_name_font_size(viewport.size)
        if len(nodes) <= FEW_NAMES and viewport.size < 0.8:
            size += 1
        # All take the places next to their nodes first, so that no far-flung label takes one from another.
        for node in nodes:
            self._add_name(node, size, ink, main=True, insist=node in viewport.worst)
        self._add_main_values()
        for node in nodes:
            self._add_name(node, size, ink, main=True, insist=True)
        self._add_main_values()

    def add_other_names(self) -> None:
        """Place the node names that are not placed yet, if the nodes are large and few enough."""
        viewport, theme = self._viewport, self._viewport.theme
        if viewport.radius < _MIN_RADIUS_FOR_NAMES or len(viewport.nodes) > _MAX_NAMES:
            return
        colour = theme.muted if viewport.fades_other_nodes else theme.ink
        if len(viewport.nodes) > _MAX_VALUES:
            self._add_many_names(max(round(16 * viewport.size), 10), colour)
            return
        for insist in (False, True):
            for node in viewport.nodes.tolist():
                self._add_name(node, choose_name_font_size(viewport.size), colour, main=False, insist=insist)

    def _add_many_names(self, size: int, colour: str) -> None:
        viewport, bold, height = self._viewport, not self._viewport.fades_other_nodes, _LINE * size
        nodes = np.setdiff1d(viewport.nodes, list(self._named))
        names = {node: shorten(viewport.structure.names[node]) for node in nodes.tolist()}
        widths = {node: measure_text(name, size, bold) + 0.3 * size for node, name in names.items()}
        across, (directions, beyond) = np.array(list(widths.values())), _NAME_SIDES[:4].T
        centres = viewport.points[nodes, None] + directions * (self._placer.reach[nodes, None] + 0.5)
        centres += beyond.real * across[:, None] / 2 + 1j * beyond.imag * height / 2
        for node, centre in self._placer.place_all(nodes, centres, across, height).items():
            self._named.add(node)
            x, y, width = centre.real, centre.imag, widths[node]
            self.name_boxes[node] = Box(x - width / 2, y - height / 2, width, height, viewport.theme.paper, opacity=0.7)
            self.shapes += self.name_boxes[node], Text(x, y, names[node], size, colour, bold)

    def _add_main_values(self) -> None:
        """Place the worst node's number and the selected node's, with a word if other nodes show none."""
        viewport, overlay = self._viewport, self._viewport.scene.overlay
        if len(viewport.xy) <= SMALL_NETWORK or viewport.scene.moving.size:
            return
        for node in viewport.worst.tolist():
            self._add_value(node, f"{overlay.top_label}: ", insist=True)
        is_regret = "regret" in overlay.values_label and not overlay.signed  # a change must not read as a regret
        word = "regret " if is_regret and not (overlay.as_percent or self._shows_all_values) else ""
        for node in [*viewport.scene.selection.nodes[:1].tolist(), *viewport.marks.rings[-1][1][:2].tolist()]:
            self._add_value(node, word, insist=True)

    def add_other_values(self) -> None:
        """Place the remaining numbers, largest first, if there is room for all."""
        viewport = self._viewport
        if self._shows_all_values and not (viewport.scene.moving.size and len(viewport.xy) > SMALL_NETWORK):
            nodes = viewport.nodes[np.argsort(-np.abs(viewport.marks.values[viewport.nodes]), kind="stable")]
            for node in nodes.tolist():
                self._add_value(node, "", insist=len(viewport.xy) <= SMALL_NETWORK)

    def add_weights(self) -> None:
        """Place the weights, heaviest first."""
        viewport, theme = self._viewport, self._viewport.theme
        weights, index = viewport.marks.rules.weights, viewport.structure.index
        weighted = [name for name in weights if index.get(name) in self._fills]
        if viewport.radius < _MIN_RADIUS_FOR_NAMES and len(weighted) > SMALL_NETWORK:
            return
        size = max(round(14 * viewport.size), 11)
        for name in sorted(weighted, key=lambda name: -weights[name])[:_MAX_NAMES]:
            text = f"×{format_rounded(weights[name], 3)}"
            width, insist = measure_text(text, size, bold=True) + 0.5 * size, len(weighted) <= SMALL_NETWORK
            if box := self._place_beside(index[name], _VALUE_SIDES[::-1], width, _LINE * size, insist):
                self._write(box._replace(outline=theme.ink, corner=1.0), [text], size, theme.ink, bold=True)

    @property
    def _shows_all_values(self) -> bool:
        viewport = self._viewport
        if len(viewport.xy) <= SMALL_NETWORK:
            return viewport.radius >= _MIN_RADIUS_FOR_NAMES
        in_view = (np.abs(viewport.xy[viewport.nodes] - viewport.camera.middle) < viewport.camera.middle).all(axis=1)
        roomy = viewport.camera.width * viewport.camera.height >= _ROOMY_AREA * in_view.sum()
        return (
            not viewport.fades_other_nodes
            and viewport.radius >= (_MIN_RADIUS_IF_ROOMY if roomy else _MIN_RADIUS_FOR_VALUES)
            and in_view.sum() <= _MAX_VALUES
        )

    def _add_name(self, node: int, size: int, colour: str, *, main: bool, insist: bool) -> None:
        if node in self._named:
            return
        name, bold = self._viewport.structure.names[node], main or not self._viewport.fades_other_nodes
        for lines in dict.fromkeys((tuple(wrap_name(name, size)), (shorten(name, 14),))):
            width = max(measure_text(line, size, bold) for line in lines) + 0.3 * size
            if box := self._place_beside(node, _NAME_SIDES, width, _LINE * size * len(lines), insist, over_dots=main):
                self._named.add(node)
                self.name_boxes[node] = box
                self._write(box._replace(opacity=0.92 if main else 0.7), list(lines), size, colour, bold=bold)
                return

    def _add_value(self, node: int, word: str, *, insist: bool) -> None:
        """Place a node's number on a pill, but only if its name is shown too."""
        viewport, overlay = self._viewport, self._viewport.scene.overlay
        value, text = viewport.marks.values[node], overlay.node_texts.get(viewport.structure.names[node])
        if node in self.value_boxes or node not in self._named or (text is None and np.isnan(value)):
            return
        if text is None:
            text = "?" if overlay.hidden else word + format_value(value, overlay.signed, overlay.as_percent)
        plain = overlay.hidden or np.isnan(value)
        fill = viewport.theme.node if plain else colour_values(viewport.scene, np.array([value]))[0]
        size = max(round((16 if len(viewport.xy) <= SMALL_NETWORK else 14) * viewport.size), 13 if word else 11)
        height = 1.3 * size
        # Always longer than high, so that a pill does not look like a small node.
        width = max(measure_text(text, size, bold=bool(word)) + 0.7 * size, 1.4 * height)
        leaders = len(self.leaders)
        if box := self._place_beside(node, _VALUE_SIDES, width, height, insist, over_dots=insist):
            outline = mix_colours(fill, viewport.theme.ink, 0.45)
            self.value_boxes[node] = box = box._replace(fill=fill, outline=outline, corner=height / 2)
            self._write(box, [text], size, choose_text_colour(fill), bold=bool(word))
            if len(self.leaders) > leaders:
                self.leaders[-1] = self._draw_stem(node, box)

    def _draw_stem(self, node: int, pill: Box) -> Strokes:
        """Return a bold line from a node into its pill. With a thin one, the pill would seem to be a nearer node's."""
        point, half = self._viewport.points[node], pill.height / 2
        end = complex(np.clip(point.real, pill.x + half, pill.x + pill.width - half), pill.y + half)
        rim = point + (end - point) * self._viewport.reach[node] / abs(end - point)
        return Strokes(to_rows(np.array([[rim, end]])), pill.outline, 3.0)

    def _write(self, box: Box, lines: list[str], size: int, colour: str, *, bold: bool) -> None:
        x, line_height = box.x + box.width / 2, box.height / len(lines)
        self.shapes.append(box)
        self.shapes += [
            Text(x, box.y + (row + 0.5) * line_height, line, size, colour, bold) for row, line in enumerate(lines)
        ]

    def _place_beside(
        self, node: int, sides: Points, width: float, height: float, insist: bool, *, over_dots: bool = False
    ) -> Box | None:
        """Reserve the best place next to a node. With `insist`, look farther away too, and draw a leader line."""
        placer = self._placer
        centres = self._list_candidates(node, sides, width, height, 0.5)[1]
        gaps = placer.measure_node_gap(centres, width, height, node)
        # A label that is as near to another node as to its own would mislead, unless a line says whose it is.
        if (free := np.flatnonzero((gaps >= 3) & placer.is_free(centres, width, height))).size:
            hidden = placer.measure_arc_overlap(centres[free], width, height)[0]
            centre = centres[free[(hidden + 0.04 * free + 0.12 * np.maximum(12 - gaps[free], 0)).argmin()]]
        elif not insist or (centre := self._place_with_leader(node, width, height, over_dots)) is None:
            return None
        placer.reserve(centre, width, height)
        return draw_label_box(complex(centre), width, height, self._viewport.theme.paper)

    def _place_with_leader(self, node: int, width: float, height: float, over_dots: bool) -> complex | None:
        """Find a place at the end of a leader line that is short and crosses few labels and named nodes."""
        viewport, placer, point = self._viewport, self._placer, self._viewport.points[node]
        named = viewport.points[[other for other in viewport.priority_nodes[:_MAX_NAMES] if other != node]]
        best_penalty, best, dots = np.inf, None, viewport.radius < _DOT_RADIUS
        # Long lines to hundreds of names would hide the drawing, and nobody could follow one.
        short = len(named) > _MAX_LEADERS and node not in viewport.priority_nodes[:_MAX_KEPT]
        for length in _LEADER_LENGTHS[:2] if short else _LEADER_LENGTHS:
            if best_penalty < 0.05 * length + 1:
                break
            anchors, centres = self._list_candidates(node, _FAR_SIDES, width, height, length)
            clear = placer.measure_node_gap(centres, width, height) >= 1
            free = placer.is_free(centres, width, height) & (clear | (over_dots and dots))
            if not free.any():
                continue
            anchors, centres = anchors[free], centres[free]
            way = anchors[:, None] + (point - anchors[:, None]) * np.linspace(0, length / abs(anchors[0] - point), 12)
            crossed = ~placer.is_free(way.ravel(), 0, 0).reshape(way.shape)
            crossed |= (np.abs(way[..., None] - named) < viewport.radius + 2).any(axis=2)
            hidden = np.minimum(placer.measure_arc_overlap(centres, width, height)[0], 2 if dots else np.inf)
            penalties = hidden + 0.05 * length + crossed.sum(axis=1) + ~clear[free]
            if penalties.min() < best_penalty:
                best_penalty, best = penalties.min(), (anchors[penalties.argmin()], centres[penalties.argmin()])
        if best is None:
            return None
        rim = point + (best[0] - point) * viewport.reach[node] / abs(best[0] - point)
        self.leaders.append(Strokes(to_rows(np.array([[rim, best[0]]])), viewport.theme.muted, 1.0))
        return complex(best[1])

    def _list_candidates(
        self, node: int, sides: Points, width: float, height: float, gap: float
    ) -> tuple[Points, Points]:
        """Return for each side the label's point that is nearest to the node, and the label's centre."""
        anchors = self._viewport.points[node] + sides[:, 0] * (self._placer.reach[node] + gap)
        return anchors, anchors + sides[:, 1].real * width / 2 + 1j * sides[:, 1].imag * height / 2
