"""The labels: numbers and long names beside the nodes, intervals on the arcs. One with no free place is left out."""

from collections.abc import Collection

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_core.support.wording import number
from rspt_gui.common.theme import ink_on
from rspt_gui.drawing.primitives.curves import Points, at
from rspt_gui.drawing.primitives.label_placement import Placer, lines_covered
from rspt_gui.drawing.primitives.shapes import Box, Shape, Text
from rspt_gui.drawing.primitives.text import LINE_HEIGHT, interval_text, shortened, text_width
from rspt_gui.drawing.viewport import Viewport

_MOST_LABELS = 260
_MOST_ARCS_AVOIDED = 90
_LEAST_RADIUS_FOR_NUMBERS = 6.0
_LEAST_SIZE_FOR_WORDS = 0.55

# Places for a label, best first: round a node, and along an arc.
_NUMBER_SIDES = np.exp(1j * np.radians([-50, -90, -130, 50, 90, 130, -20, 20, -160, 160]))
_NAME_SIDES = np.exp(1j * np.radians([90, -90, 0, 180, 45, 135, -45, -135]))
_ALONG = np.array([0.5, 0.43, 0.57, 0.36, 0.64, 0.3, 0.7, 0.24, 0.76, 0.18, 0.82])


class LabelLayout:
    """Places the labels of one viewport.

    `shapes` are the labels; `arc_boxes` says which arc a label under the pointer belongs to.
    """

    def __init__(self, viewport: Viewport, fills: dict[int, str], named: Collection[int]) -> None:
        self.shapes: list[Shape] = []
        self.arc_boxes: dict[int, Box] = {}
        self._viewport = viewport
        self._placer = Placer(cell=max(4 * viewport.radius, 32.0))
        self._samples = (
            at(viewport.curves, np.linspace(0, 1, 48)) if len(viewport.front) <= _MOST_ARCS_AVOIDED else None
        )
        if viewport.radius < _LEAST_RADIUS_FOR_NUMBERS or len(viewport.nodes) > _MOST_LABELS or viewport.simplified:
            return
        for node in fills:
            (x, y), half = viewport.xy[node].tolist(), viewport.radius
            self._placer.take((x - half, y - half, x + half, y + half), node)
        self._add_numbers(fills)
        if viewport.size >= _LEAST_SIZE_FOR_WORDS:
            self._add_names([node for node in fills if node not in named])
            self._add_intervals()

    def _add_numbers(self, fills: dict[int, str]) -> None:
        viewport, overlay = self._viewport, self._viewport.scene.overlay
        roomy = viewport.size >= _LEAST_SIZE_FOR_WORDS
        size = max(round(16 * viewport.size), 10 if roomy else 9)
        values = viewport.marks.values[viewport.nodes]
        for place in np.argsort(-np.abs(values))[: np.count_nonzero(~np.isnan(values))].tolist():
            node = int(viewport.nodes[place])
            text = "?" if overlay.hidden else value_text(values[place], overlay.signed)
            height = LINE_HEIGHT * size
            width = max(text_width(text, size, roomy) + (0.7 * size if roomy else 2), height * roomy)
            sides = _NUMBER_SIDES if roomy else _NAME_SIDES[:4]
            if (centre := self._beside(node, sides, width, height, -0.12 * roomy)) is None:
                continue
            if roomy:
                plate = _plate(centre, width, height, fills[node])
                self.shapes.append(
                    plate._replace(outline=viewport.theme.ink, line_width=viewport.size, corner=height / 2)
                )
            else:
                self.shapes.append(_plate(centre, width, 0.8 * height, viewport.theme.paper)._replace(opacity=0.8))
            colour = ink_on(fills[node]) if roomy else viewport.theme.ink
            self.shapes.append(Text(centre.real, centre.imag, text, size, colour, bold=roomy))

    def _add_names(self, nodes: list[int]) -> None:
        viewport, size = self._viewport, max(round(15 * self._viewport.size), 10)
        for node in nodes:
            name = shortened(viewport.structure.names[node])
            width, height = text_width(name, size, bold=True) + 0.3 * size, LINE_HEIGHT * size
            if (centre := self._beside(node, _NAME_SIDES, width, height, 0.12)) is not None:
                self.shapes.append(_plate(centre, width, height, viewport.theme.paper))
                self.shapes.append(Text(centre.real, centre.imag, name, size, viewport.theme.ink, bold=True))

    def _add_intervals(self) -> None:
        viewport, theme, size = self._viewport, self._viewport.theme, max(round(15 * self._viewport.size), 10)
        strong = viewport.among_front(np.union1d(viewport.marks.emphasised, viewport.scene.selection.arcs))
        focused = np.setdiff1d(viewport.among_front(viewport.focus), strong)
        rest = np.setdiff1d(np.arange(len(viewport.front)), np.union1d(strong, focused))
        receded = theme.muted if viewport.marks.tree.size else theme.ink
        room = _MOST_LABELS // 2
        for indices, colour in ((strong, theme.ink), (focused, receded), (rest, receded)):
            room -= len(indices)
            if room >= 0:
                self._label_arcs(indices, size, colour)

    def _label_arcs(self, indices: Ints, size: int, colour: str) -> None:
        viewport, height = self._viewport, LINE_HEIGHT * size
        # Short arcs have the fewest places to choose from, so they go first.
        indices = indices[np.argsort(np.abs(viewport.curves[indices, 2] - viewport.curves[indices, 0]), kind="stable")]
        for place, spots in zip(indices.tolist(), at(viewport.curves[indices], _ALONG), strict=True):
            row = int(viewport.front[place])
            if not (text := self._arc_text(row)):
                continue
            # Where "3 in [2, 5]" has no room, the 3 matters most.
            for words in dict.fromkeys((text, text.partition(" in ")[0])):
                width = text_width(words, size) + 0.4 * size
                centres, penalty = self._arc_places(place, spots, width, height)
                if (centre := self._best(centres, penalty, width, height, own_line=place)) is not None:
                    self.arc_boxes[row] = _plate(centre, width, height, viewport.theme.paper)
                    self.shapes += [self.arc_boxes[row], Text(centre.real, centre.imag, words, size, colour)]
                    break

    def _arc_places(self, place: int, spots: Points, width: float, height: float) -> tuple[Points, Floats]:
        """Candidate centres for an arc's label, with penalties: on the arc if there is room, else beside it."""
        start, _, end = self._viewport.curves[place].tolist()
        direction = (end - start) / (abs(end - start) or 1.0)
        aside = 1j * direction * ((width * abs(direction.imag) + height * abs(direction.real)) / 2 + 0.15 * height)
        hidden = min(width / max(abs(direction.real), 1e-9), height / max(abs(direction.imag), 1e-9))
        tight = np.minimum(np.abs(spots - start), np.abs(spots - end)) < 2 * self._viewport.radius + hidden / 2
        centres = np.concatenate((spots[~tight], spots + aside, spots - aside))
        order = 0.08 * np.arange(len(spots))
        return centres, np.concatenate((order[~tight], order + 0.9, order + 0.91))

    def _arc_text(self, row: int) -> str:
        viewport = self._viewport
        arc, costs = viewport.structure.arc(row), viewport.marks.arc_costs
        if (text := viewport.scene.overlay.arc_texts.get(arc[:2])) is not None:
            return text
        interval = interval_text(arc.lower, arc.upper) if viewport.scene.options.intervals else ""
        if costs is None:
            return interval
        return f"{number(costs[row], 4)} in {interval}" if interval else number(costs[row], 4)

    def _beside(self, node: int, sides: Points, width: float, height: float, gap: float) -> complex | None:
        reach = self._viewport.reach[node] * (1 + gap)
        centres = (
            self._viewport.points[node] + sides.real * (reach + width / 2) + 1j * sides.imag * (reach + height / 2)
        )
        return self._best(centres, 0.05 * np.arange(len(sides), dtype=float), width, height, node)

    def _best(
        self, centres: Points, penalty: Floats, width: float, height: float, node: int = -1, own_line: int | None = None
    ) -> complex | None:
        if self._samples is not None:
            others = self._samples if own_line is None else np.delete(self._samples, own_line, axis=0)
            penalty = penalty + 2 * lines_covered(centres, width, height, others)
        return self._placer.place(centres[np.argsort(penalty, kind="stable")].tolist(), width, height, node)


def value_text(value: float, signed: bool) -> str:
    sign = "−" if value < 0 else "+" if signed and value > 0 else ""
    return sign + number(abs(value), 3)


def _plate(centre: complex, width: float, height: float, fill: str) -> Box:
    return Box(centre.real - width / 2, centre.imag - height / 2, width, height, fill, corner=0.25 * height)
