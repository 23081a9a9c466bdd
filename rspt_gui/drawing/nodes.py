"""The shapes of the nodes."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.common.theme import change_colours, choose_text_colour, compute_regret_colours, mix_colours
from rspt_gui.drawing.primitives.shapes import Box, Discs, Shape, Text
from rspt_gui.drawing.primitives.text import measure_text, shorten
from rspt_gui.drawing.scene import Scene
from rspt_gui.drawing.symbols import UNREACHABLE_DASH, draw_battery, draw_crosses, draw_root, get_ring
from rspt_gui.drawing.viewport import ROOT_RADIUS_RATIO, Viewport

FEW_NAMES = 24  # up to this many important names go beside their nodes rather than shrink

_MAX_NAMED_NODES = 400
_MIN_FONT, _MIN_MAIN_FONT = 9, 10
_PALE = 0.72
_RING_STEP = 5.0
_MAX_RINGS = 300  # a larger selection only glows, which is quicker to draw


def colour_values(scene: Scene, values: Floats) -> list[str]:
    """Return the colour of each value on the scene's colour scale."""
    shares = values / (scene.marks.top or 1.0)
    if scene.overlay.signed:
        return change_colours((shares + 1) / 2, scene.theme)
    return compute_regret_colours(shares, scene.theme)


def choose_node_fills(viewport: Viewport) -> dict[int, str]:
    """Return the fill colour of each node in view."""
    theme, marks = viewport.theme, viewport.marks
    fills = dict.fromkeys(viewport.nodes.tolist(), theme.node if viewport.radius > 4 else theme.arc)
    if not viewport.scene.overlay.hidden:
        valued = viewport.nodes[~np.isnan(marks.values[viewport.nodes])]
        if valued.size:
            fills.update(zip(valued.tolist(), colour_values(viewport.scene, marks.values[valued]), strict=True))
    for node in viewport.nodes[_find_pale_nodes(viewport)].tolist():
        fills[node] = mix_colours(fills[node], theme.paper, _PALE)
    for nodes, colour in ((marks.unreachable, theme.paper), (marks.roots, theme.ink), (marks.off, theme.panel)):
        fills.update((node, colour) for node in nodes.tolist() if node in fills)
    return fills


def draw_nodes(viewport: Viewport, fills: dict[int, str]) -> Iterator[Shape]:
    """Yield the shapes of the nodes in view, with their rings and crosses."""
    theme, marks, nodes, radius = viewport.theme, viewport.marks, viewport.nodes, viewport.radius
    line = max(1.8 * viewport.size, 1.0 if radius > 4 else 0.2 * radius)
    if len(selected := viewport.scene.selection.nodes) > 1:
        yield from draw_halos(viewport, np.intersect1d(selected, nodes), 0.45)
    is_root, off, lost = (np.isin(nodes, rows) for rows in (marks.roots, marks.off, marks.unreachable))
    dot_outline = (theme.faint_arc if theme.dark else theme.tree) if marks.tree.size and not viewport.simplified else ""
    rim = theme.arc if theme.dark else theme.ink  # a white rim would outshine the fill
    pale, usual = _find_pale_nodes(viewport), ~(is_root | off | lost)
    for chosen, outline, dash in (
        (usual & pale, theme.faint_arc, ()),
        (usual & ~pale, rim if radius > 4 else dot_outline, ()),
        (lost & ~is_root, theme.muted, UNREACHABLE_DASH),
        (off & ~is_root, theme.faint_arc, ()),
    ):
        if chosen.any():
            colours = [fills[node] for node in nodes[chosen].tolist()]
            yield Discs(viewport.xy[nodes[chosen]], radius, colours, outline, line, dash)
    for root in nodes[is_root].tolist():
        yield _draw_root(viewport, root, 0.0, fills[root])._replace(
            outline=theme.faint_arc if root in marks.off else ""
        )
    if off.any():
        yield draw_crosses(
            viewport.xy[nodes[off]], max(0.72 * radius, 4.0), theme.banned, max(2.6 * viewport.size, 1.8)
        )
    size = max(viewport.size, 0.6)
    for state, ringed, distances in _list_rings(viewport):
        for distance in np.unique(distances).tolist():
            yield get_ring(state, theme).draw(viewport.xy[ringed[distances == distance]], distance, size)
    if radius > 4:
        for x, y in viewport.xy[np.intersect1d(marks.leaves, nodes)].tolist():
            yield from draw_battery(x, y + radius, max(0.52 * radius, 6.0), theme)


def measure_outer_radii(viewport: Viewport) -> Floats:
    """Return each node's radius in pixels, including its rings."""
    reach = viewport.reach.copy()
    for _, ringed, distances in _list_rings(viewport):
        reach[ringed] = distances + 2 * max(viewport.size, 0.6)
    return reach


def draw_halos(viewport: Viewport, nodes: Ints, opacity: float) -> Iterator[Shape]:
    """Yield the glow behind nodes that are selected or under the pointer."""
    margin, accent = max(6 * viewport.size, 3.0), viewport.theme.accent
    is_root = np.isin(nodes, viewport.marks.roots)
    if (ordinary := nodes[~is_root]).size:
        yield Discs(viewport.xy[ordinary], viewport.radius + margin, [accent] * len(ordinary), opacity=opacity)
    for root in nodes[is_root].tolist():
        yield _draw_root(viewport, root, margin, accent)._replace(opacity=opacity)


def draw_names_inside(viewport: Viewport, fills: dict[int, str]) -> dict[int, Text]:
    """Return the names that fit in their nodes, in a smaller font if need be. A crossed-out node gets none."""
    if viewport.radius < 0.8 * _MIN_FONT or len(fills) > _MAX_NAMED_NODES:
        return {}
    texts, off, theme = {}, set(viewport.marks.off.tolist()), viewport.theme
    main = viewport.priority_nodes if len(viewport.priority_nodes) <= FEW_NAMES else []
    places = zip(fills.items(), viewport.xy[viewport.nodes].tolist(), _find_pale_nodes(viewport).tolist(), strict=True)
    for (node, fill), (x, y), pale in places:
        if viewport.simplified and node not in main:
            continue
        name = shorten(viewport.structure.names[node])
        size = fit_font_inside(name, viewport.radius)
        if size >= (_MIN_MAIN_FONT if node in main else _MIN_FONT) and node not in off:
            texts[node] = Text(x, y, name, size, theme.muted if pale else choose_text_colour(fill), bold=not pale)
    return texts


@lru_cache(maxsize=2 * _MAX_NAMED_NODES)
def fit_font_inside(name: str, radius: float) -> int:
    """Return the font size at which a name fits in a node, or 0 if it should be written beside the node."""
    largest = round(max(0.84 * radius, min(1.15 * radius, 13)))
    size = min(largest, int(1.8 * radius / max(measure_text(name, 1, bold=True), 0.1)))
    return size if size >= max(_MIN_FONT, 0.66 * largest) else 0


def _find_pale_nodes(viewport: Viewport) -> np.ndarray:
    """Return for each node in view whether it is faded because it lies off the highlighted paths."""
    if not viewport.fades_other_nodes or viewport.radius < 5:
        return np.zeros(len(viewport.nodes), dtype=bool)
    return ~np.isin(viewport.nodes, np.concatenate((viewport.on_paths, viewport.marks.roots)))


def _list_rings(viewport: Viewport) -> Iterator[tuple[str, Ints, Floats]]:
    """Yield each kind of ring with its nodes in view and the radii. A node's second ring goes round its first."""
    marks, selected = viewport.marks, viewport.scene.selection.nodes
    reach, step = viewport.reach.copy(), _RING_STEP * max(viewport.size, 0.6)
    states = [("full", marks.full), ("overloaded", marks.overloaded), ("target", marks.target)]
    states += [("changed", marks.changed), *marks.rings]
    for state, nodes in [*states, ("selected", selected if len(selected) <= _MAX_RINGS else selected[:0])]:
        if nodes.size and (nodes := np.intersect1d(nodes, viewport.nodes)).size:
            reach[nodes] += step
            yield state, nodes, reach[nodes]


def _draw_root(viewport: Viewport, root: int, margin: float, colour: str) -> Box:
    x, y = viewport.xy[root].tolist()
    return draw_root(x, y, viewport.reach[root] / ROOT_RADIUS_RATIO + margin, colour)
