"""Cooja simulations of Contiki networks, with a unit-disk or a directed-graph radio medium."""

import math
from collections.abc import Iterator

from rspt_core.formats.graphs.xml_tree import Element, parse
from rspt_core.formats.pipeline.cells import number_in, shown
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import validated
from rspt_core.formats.radio.deliveries import Delivery, radio_draft
from rspt_core.model import limits
from rspt_core.model.errors import InputError
from rspt_core.support.nearby import pairs_within

Motes = dict[str, tuple[float, float, float] | None]


def read(source: Source) -> Project:
    simulation = _child(parse(source, "simconf"), "simulation")
    motes = _motes(simulation, source)
    medium = _child(simulation, "radiomedium")
    kind = medium.text.rpartition(".")[2]
    if kind == "UDGM":
        deliveries = list(_unit_disk(medium, motes, source))
    elif kind == "DirectedGraphMedium":
        deliveries = list(_directed_graph(medium, motes))
    else:
        cause = f"the radio medium {shown(kind)} gives no delivery ratios; UDGM and DirectedGraphMedium do"
        raise InputError(cause, place=medium.place)
    if not deliveries:
        raise InputError("no mote can hear another")
    draft = radio_draft(deliveries, source)
    draft.nodes = list(motes)
    draft.positions = {name: position[:2] for name, position in motes.items() if position}
    return validated(draft, source)


def _motes(simulation: Element, source: Source) -> Motes:
    """Old files list motes after their types, and new ones within them."""
    elements = [mote for owner in (simulation, *simulation.all("motetype")) for mote in owner.all("mote")]
    limits.check_count(len(elements), limits.NODES, "motes")
    motes: Motes = {}
    for order, mote in enumerate(elements, 1):
        interfaces = mote.all("interface_config")
        identity = next((interface for interface in interfaces if interface.text.endswith("ID")), None)
        position = next((interface for interface in interfaces if interface.text.endswith("Position")), None)
        name = _child(identity, "id").text if identity else str(order)
        if identity is None:
            source.notes.append("Motes with no id are named by their order in the file.")
        if name in motes or not name:
            raise InputError(f"two motes have the id {name}" if name else "the mote's id is empty", place=mote.place)
        motes[name] = _position(position) if position else None
    return motes


def _position(interface: Element) -> tuple[float, float, float]:
    if pos := interface.first("pos"):
        x, y, z = (_finite(text, pos) for text in (pos.required("x"), pos.required("y"), pos.attributes.get("z", "0")))
        return x, y, z
    return _number(interface, "x"), _number(interface, "y"), _number(interface, "z", 0)


def _unit_disk(medium: Element, motes: Motes, source: Source) -> Iterator[Delivery]:
    reach = _number(medium, "transmitting_range")
    sent, received_at_edge = _number(medium, "success_ratio_tx", 1), _number(medium, "success_ratio_rx", 1)
    if reach <= 0 or not (0 <= sent <= 1 and 0 <= received_at_edge <= 1):
        raise InputError("the range must be above 0, and the success ratios from 0 to 1", place=medium.place)
    if unplaced := [name for name, position in motes.items() if position is None]:
        raise InputError(f"mote {unplaced[0]} has no position, which the UDGM medium needs")
    names = list(motes)
    pairs = pairs_within([position for position in motes.values() if position], reach)
    for found, (one, other, distance) in enumerate(source.watched(pairs, limits.ARCS, "Finding links"), 1):
        limits.check_count(2 * found, limits.ARCS, "arcs")
        ratio = sent * (1 - (distance / reach) ** 2 * (1 - received_at_edge))
        yield Delivery(names[one], names[other], ratio, medium.place)
        yield Delivery(names[other], names[one], ratio, medium.place)


def _directed_graph(medium: Element, motes: Motes) -> Iterator[Delivery]:
    for edge in medium.all("edge"):
        destination = _child(edge, "dest")
        ends = (edge.first("src") or _child(edge, "source")).text, (destination.first("radio") or destination).text
        for name in ends:
            if name not in motes:
                raise InputError(f"the edge names mote {shown(name)}, which the simulation lacks", place=edge.place)
        yield Delivery(*ends, _number(destination if destination.first("ratio") else edge, "ratio", 1), edge.place)


def _child(element: Element, tag: str) -> Element:
    child = element.first(tag)
    if child is None:
        raise InputError(f"<{element.tag}> has no <{tag}>", place=element.place)
    return child


def _number(element: Element, tag: str, default: float | None = None) -> float:
    if default is not None and element.first(tag) is None:
        return default
    child = _child(element, tag)
    return _finite(child.text, child)


def _finite(text: str, element: Element) -> float:
    value = number_in(text)
    if value is None or not math.isfinite(value):
        raise InputError(f"{shown(text)} in <{element.tag}> is not a number", place=element.place)
    return value
