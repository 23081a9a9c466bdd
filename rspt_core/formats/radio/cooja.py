"""Cooja simulations of Contiki networks, whose radio medium gives each link a delivery ratio."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from rspt_core.formats.graphs.xml_text import XmlScanner
from rspt_core.formats.measurements.deliveries import Delivery, radio_draft
from rspt_core.formats.pipeline.cells import number_in, shown
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import validated
from rspt_core.model import limits
from rspt_core.model.errors import InputError
from rspt_core.support.nearby import pairs_within

Motes = dict[str, tuple[float, float, float] | None]
Reception = tuple[float, Callable[[float], float]]  # the range, and the share that arrives over a distance within it

# Those that matter, and those that hold other things of the same names.
_TAGS = """simconf simulation plugin motetype mote interface_config id pos x y z radiomedium edge src source dest radio
    ratio transmitting_range success_ratio success_ratio_tx success_ratio_rx rx_sensitivity rssi_inflection_point
    path_loss_exponent"""


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    place: str
    children: list["_Element"]
    text: str = ""

    def all(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "_Element | None":
        for child in self.children:
            if child.tag == tag:
                return child
        return None


def read(source: Source) -> Project:
    simulation = _child(_parsed(source), "simulation")
    motes = _motes(simulation, source)
    medium = _child(simulation, "radiomedium")
    kind = medium.text.rpartition(".")[2]
    if kind in ("UDGM", "UDGMConstantLoss"):
        deliveries = _by_distance(_unit_disk(medium, constant=kind != "UDGM"), medium, motes, source)
    elif kind == "LogisticLoss":
        deliveries = _by_distance(_logistic(medium), medium, motes, source)
        source.notes.append(
            "A delivery ratio is that of the link's mean signal strength, without Cooja's random noise."
        )
    elif kind == "DirectedGraphMedium":
        deliveries = list(_directed_graph(medium, motes))
    else:
        raise InputError(
            f"the radio medium {shown(kind)} gives no delivery ratios; UDGM, UDGMConstantLoss, LogisticLoss and "
            "DirectedGraphMedium do",
            place=medium.place,
        )
    if not deliveries:
        raise InputError("no mote can hear another")
    draft = radio_draft(deliveries, source)
    draft.nodes = list(motes)
    draft.positions = {name: position[:2] for name, position in motes.items() if position}
    return validated(draft, source)


def _parsed(source: Source) -> _Element:
    xml = XmlScanner(source)
    opened = [_Element("", {}, "", [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag, attributes, xml.place(), [])
        opened[-1].children.append(element)
        opened.append(element)

    def end(text: str) -> None:
        opened.pop().text = text

    xml.scan("simconf", {tag: partial(start, tag) for tag in _TAGS.split()}, dict.fromkeys(_TAGS.split(), end))
    return opened[0].children[0]


def _motes(simulation: _Element, source: Source) -> Motes:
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


def _position(interface: _Element) -> tuple[float, float, float]:
    if pos := interface.first("pos"):
        x, y, z = (_finite(({"z": "0"} | pos.attributes).get(axis, ""), pos) for axis in "xyz")
        return x, y, z
    return _number(interface, "x"), _number(interface, "y"), _number(interface, "z", 0)


def _unit_disk(medium: _Element, *, constant: bool) -> Reception:
    reach, at_edge = _number(medium, "transmitting_range"), _ratio(medium, "success_ratio_rx")
    return reach, lambda distance: at_edge if constant else 1 - (distance / reach) ** 2 * (1 - at_edge)


def _logistic(medium: _Element) -> Reception:
    """The signal falls with the logarithm of the distance, to the receiver's sensitivity at the range."""
    if medium.first("transmitting_range") is None:
        cause = (
            "this LogisticLoss medium states no <transmitting_range>, and the power of its radios is not in the file"
        )
        raise InputError(cause, place=medium.place)
    reach, exponent = _number(medium, "transmitting_range"), _number(medium, "path_loss_exponent", 3)
    margin = _number(medium, "rx_sensitivity", -100) - _number(medium, "rssi_inflection_point", -92)

    def received(distance: float) -> float:
        above_half = margin - 10 * exponent * (math.log10(distance or 0.01) - math.log10(reach))
        return 1 / (1 + math.exp(min(-above_half, 700)))

    return reach, received


def _by_distance(reception: Reception, medium: _Element, motes: Motes, source: Source) -> list[Delivery]:
    reach, received = reception
    sent = _ratio(medium, "success_ratio_tx" if medium.first("success_ratio_tx") else "success_ratio")  # its old name
    if reach <= 0:
        raise InputError("the transmitting range must be above 0", place=medium.place)
    if unplaced := [name for name, position in motes.items() if position is None]:
        raise InputError(f"mote {unplaced[0]} has no position, which this radio medium needs")
    names, deliveries = list(motes), []
    pairs = pairs_within([position for position in motes.values() if position], reach)
    for one, other, distance in source.watched(pairs, limits.ARCS, "Finding links"):
        ratio = sent * received(distance)
        deliveries.append(Delivery(names[one], names[other], ratio, medium.place))
        deliveries.append(Delivery(names[other], names[one], ratio, medium.place))
        limits.check_count(len(deliveries), limits.ARCS, "arcs")
    return deliveries


def _ratio(medium: _Element, tag: str) -> float:
    ratio = _number(medium, tag, 1)
    if not 0 <= ratio <= 1:
        raise InputError(f"<{tag}> must be from 0 to 1", place=_child(medium, tag).place)
    return ratio


def _directed_graph(medium: _Element, motes: Motes) -> Iterator[Delivery]:
    for edge in medium.all("edge"):
        destination = _child(edge, "dest")
        ends = (edge.first("src") or _child(edge, "source")).text, (destination.first("radio") or destination).text
        for name in ends:
            if name not in motes:
                raise InputError(f"the edge names mote {shown(name)}, which the simulation lacks", place=edge.place)
        yield Delivery(*ends, _number(destination if destination.first("ratio") else edge, "ratio", 1), edge.place)


def _child(element: _Element, tag: str) -> _Element:
    child = element.first(tag)
    if child is None:
        raise InputError(f"<{element.tag}> has no <{tag}>", place=element.place)
    return child


def _number(element: _Element, tag: str, default: float | None = None) -> float:
    if default is not None and element.first(tag) is None:
        return default
    child = _child(element, tag)
    return _finite(child.text, child)


def _finite(text: str, element: _Element) -> float:
    value = number_in(text)
    if value is None or not math.isfinite(value):
        raise InputError(f"{shown(text)} in <{element.tag}> is not a number", place=element.place)
    return value
