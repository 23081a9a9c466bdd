"""Measured delivery ratios as arrays, with an entry for each row of the file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rspt_core.model.arrays import Floats, Ints

NO_CHANNEL = -1


@dataclass(frozen=True, eq=False)
class Measurements:
    """Senders and receivers are places in `names`. Without `timed`, the times only count the rows."""

    names: Sequence[str]
    sender: Ints
    receiver: Ints
    ratio: Floats
    time: Floats
    channel: Ints
    timed: bool

    @staticmethod
    def of(
        senders: Sequence[str],
        receivers: Sequence[str],
        ratios: Sequence[float],
        times: Sequence[float] | None,
        channels: Sequence[int],
    ) -> "Measurements":
        place = {name: index for index, name in enumerate(dict.fromkeys([*senders, *receivers]))}
        sender, receiver = (np.fromiter(map(place.get, ends), dtype=np.int64) for ends in (senders, receivers))
        time = np.array(times or range(len(ratios)), dtype=float)
        ratio, channel = np.array(ratios, dtype=float), np.array(channels, dtype=np.int64)
        return Measurements(list(place), sender, receiver, ratio, time, channel, timed=bool(times))

    def where(self, rows: Ints | NDArray[np.bool_]) -> "Measurements":
        columns = ("sender", "receiver", "ratio", "time", "channel")
        return replace(self, **{name: getattr(self, name)[rows] for name in columns})

    def channels(self) -> list[int]:
        return [channel for channel in np.unique(self.channel).tolist() if channel != NO_CHANNEL]

    def links(self) -> Iterator[tuple[tuple[str, str], Ints]]:
        """Each (sender, receiver) in the order of the file, with its rows in the order of time."""
        link = self.sender * len(self.names) + self.receiver
        order = np.lexsort((self.time, link))
        groups = np.split(order, np.flatnonzero(np.diff(link[order])) + 1) if order.size else []
        for rows in sorted(groups, key=np.min):
            yield (self.names[self.sender[rows[0]]], self.names[self.receiver[rows[0]]]), rows
