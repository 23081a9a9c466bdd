"""The labels: numbers and long names beside the nodes, intervals on the arcs. One with no free place is left out."""

from collections.abc import Collection

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_core.support.wording import number
from rspt_gui.drawing.curves import Points, at
from rspt_gui.drawing.frame import Frame
from rspt_gui.drawing.placing import Placer, lines_covered
from rspt_gui.drawing.shapes import Box, Shape, Text
from rspt_gui.drawing.text import LINE_HEIGHT, interval_text, shortened, text_width
from rspt_gui.theme import ink_on

_MOST_LABELS = 260
_MOST_ARCS_AVOIDED = 90
_LEAST_RADIUS_FOR_NUMBERS = 6.0
_LEAST_SIZE_FOR_WORDS = 0.55

# Places for a label, best first: round a node, and along an arc.
_NUMBER_SIDES = np.exp(1j * np.radians([-50, -90, -130, 50, 90, 130, -20, 20, -160, 160]))
_NAME_SIDES = np.exp(1j * np.radians([90, -90, 0, 180, 45, 135, -45, -135]))
_ALONG = np.array([0.5, 0.43, 0.57, 0.36, 0.64, 0.3, 0.7, 0.24, 0.76, 0.18, 0.82])


class Labels:
    """`shapes` are the labels; `arc_boxes` says which arc a label under the pointer belongs to."""

    def __init__(self, frame: Frame, fills: dict[int, str], named: Collection[int]) -> None:
        self.shapes: list[Shape] = []
        self.arc_boxes: dict[int, Box] = {}
        self._frame = frame
        self._placer = Placer(cell=max(4 * frame.radius, 32.0))
        self._samples = at(frame.curves, np.linspace(0, 1, 48)) if len(frame.front) <= _MOST_ARCS_AVOIDED else None
        if frame.radius < _LEAST_RADIUS_FOR_NUMBERS or len(frame.nodes) > _MOST_LABELS or frame.hasty:
            return
        for node in fills:
            (x, y), half = frame.xy[node].tolist(), frame.radius
            self._placer.take((x - half, y - half, x + half, y + half), node)
        self._add_numbers(fills)
        if frame.size >= _LEAST_SIZE_FOR_WORDS:
            self._add_names([node for node in fills if node not in named])
            self._add_intervals()

    def _add_numbers(self, fills: dict[int, str]) -> None:
        frame, overlay = self._frame, self._frame.scene.overlay
        roomy = frame.size >= _LEAST_SIZE_FOR_WORDS
        size = max(round(16 * frame.size), 10 if roomy else 9)
        values = frame.marks.values[frame.nodes]
        for place in np.argsort(-np.abs(values))[: np.count_nonzero(~np.isnan(values))].tolist():
            node = int(frame.nodes[place])
            text = "?" if overlay.hidden else value_text(values[place], overlay.signed)
            height = LINE_HEIGHT * size
            width = max(text_width(text, size, roomy) + (0.7 * size if roomy else 2), height * roomy)
            sides = _NUMBER_SIDES if roomy else _NAME_SIDES[:4]
            if (centre := self._beside(node, sides, width, height, -0.12 * roomy)) is None:
                continue
            if roomy:
                plate = _plate(centre, width, height, fills[node])
                self.shapes.append(plate._replace(outline=frame.theme.ink, line_width=frame.size, corner=height / 2))
            else:
                self.shapes.append(_plate(centre, width, 0.8 * height, frame.theme.paper)._replace(opacity=0.8))
            colour = ink_on(fills[node]) if roomy else frame.theme.ink
            self.shapes.append(Text(centre.real, centre.imag, text, size, colour, bold=roomy))

    def _add_names(self, nodes: list[int]) -> None:
        frame, size = self._frame, max(round(15 * self._frame.size), 10)
        for node in nodes:
            name = shortened(frame.structure.names[node])
            width, height = text_width(name, size, bold=True) + 0.3 * size, LINE_HEIGHT * size
            if (centre := self._beside(node, _NAME_SIDES, width, height, 0.12)) is not None:
                self.shapes.append(_plate(centre, width, height, frame.theme.paper))
                self.shapes.append(Text(centre.real, centre.imag, name, size, frame.theme.ink, bold=True))

    def _add_intervals(self) -> None:
        frame, theme, size = self._frame, self._frame.theme, max(round(15 * self._frame.size), 10)
        strong = frame.among_front(np.union1d(frame.marks.emphasised, frame.scene.selection.arcs))
        focused = np.setdiff1d(frame.among_front(frame.focus), strong)
        rest = np.setdiff1d(np.arange(len(frame.front)), np.union1d(strong, focused))
        receded = theme.muted if frame.marks.tree.size else theme.ink
        room = _MOST_LABELS // 2
        for places, colour in ((strong, theme.ink), (focused, receded), (rest, receded)):
            room -= len(places)
            if room >= 0:
                self._label_arcs(places, size, colour)

    def _label_arcs(self, places: Ints, size: int, colour: str) -> None:
        frame, height = self._frame, LINE_HEIGHT * size
        # Short arcs have the fewest places to choose from, so they go first.
        places = places[np.argsort(np.abs(frame.curves[places, 2] - frame.curves[places, 0]), kind="stable")]
        for place, spots in zip(places.tolist(), at(frame.curves[places], _ALONG), strict=True):
            row = int(frame.front[place])
            if not (text := self._arc_text(row)):
                continue
            # Where "3 in [2, 5]" has no room, the 3 matters most.
            for words in dict.fromkeys((text, text.partition(" in ")[0])):
                width = text_width(words, size) + 0.4 * size
                centres, penalty = self._arc_places(place, spots, width, height)
                if (centre := self._best(centres, penalty, width, height, own_line=place)) is not None:
                    self.arc_boxes[row] = _plate(centre, width, height, frame.theme.paper)
                    self.shapes += [self.arc_boxes[row], Text(centre.real, centre.imag, words, size, colour)]
                    break

    def _arc_places(self, place: int, spots: Points, width: float, height: float) -> tuple[Points, Floats]:
        """On the arc where that leaves enough of it and its arrowhead in sight, and else at either side."""
        start, _, end = self._frame.curves[place].tolist()
        direction = (end - start) / (abs(end - start) or 1.0)
        aside = 1j * direction * ((width * abs(direction.imag) + height * abs(direction.real)) / 2 + 0.15 * height)
        hidden = min(width / max(abs(direction.real), 1e-9), height / max(abs(direction.imag), 1e-9))
        tight = np.minimum(np.abs(spots - start), np.abs(spots - end)) < 2 * self._frame.radius + hidden / 2
        centres = np.concatenate((spots[~tight], spots + aside, spots - aside))
        order = 0.08 * np.arange(len(spots))
        return centres, np.concatenate((order[~tight], order + 0.9, order + 0.91))

    def _arc_text(self, row: int) -> str:
        frame = self._frame
        arc, costs = frame.structure.arc(row), frame.marks.arc_costs
        if (text := frame.scene.overlay.arc_texts.get(arc[:2])) is not None:
            return text
        interval = interval_text(arc.lower, arc.upper) if frame.scene.options.intervals else ""
        if costs is None:
            return interval
        return f"{number(costs[row], 4)} in {interval}" if interval else number(costs[row], 4)

    def _beside(self, node: int, sides: Points, width: float, height: float, gap: float) -> complex | None:
        reach = self._frame.reach[node] * (1 + gap)
        centres = self._frame.points[node] + sides.real * (reach + width / 2) + 1j * sides.imag * (reach + height / 2)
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
