"""What radio files share: a link costs its expected transmission count, ETX = 1 / delivery ratio, up to a cap."""

from collections.abc import Sequence
from typing import NamedTuple

from rspt_core.formats.measurements.etx import DEFAULT_CAP, etx, etx_note
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import Draft
from rspt_core.model.errors import InputError
from rspt_core.support.wording import count, number


class Delivery(NamedTuple):
    sender: str
    receiver: str
    ratio: float
    place: str
    time: float | None = None


def radio_draft(deliveries: Sequence[Delivery], source: Source) -> Draft:
    """Packets travel up the tree unless the user says otherwise, so the receiver is the arc's tail."""
    upward, cap = source.options.links != "downward", source.options.cap
    draft = Draft(single_values=True, oriented=True, least_cost=1, dodag="rank")
    heard = {delivery[:2] for delivery in deliveries if delivery.ratio > 0}
    silent = set()
    for sender, receiver, ratio, place, time in source.watched(deliveries, len(deliveries), "Computing ETX"):
        if not 0 <= ratio <= 1:
            raise InputError(f"a delivery ratio runs from 0 to 1, not {number(ratio)}", place=place)
        if (sender, receiver) not in heard:
            silent.add((sender, receiver))
        elif upward:
            draft.add(receiver, sender, cost := etx(ratio, cap), cost, place, time)
        else:
            draft.add(sender, receiver, cost := etx(ratio, cap), cost, place, time)
    sending = "from child to parent" if upward else "from parent to child"
    source.notes += [etx_note(cap), f"An arc costs what it takes to send {sending} (--links)."]
    if silent:
        source.notes.append(f"Dropped {count(len(silent), 'link')} that never delivered a packet.")
    if draft.rows and all(row[2] == (cap or DEFAULT_CAP) for row in draft.rows):
        best = max(delivery.ratio for delivery in deliveries)
        source.notes.append(
            f"Warning: no delivery ratio is above {number(best, 3)}, so every cost is at the cap and no tree has any "
            "regret. Check the scale of the ratios, or raise --cap."
        )
        draft.single_values = False
    return draft
