"""A run's events, kept as steps that can be shown in any order."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rspt_core.model.events import Event
from rspt_core.support.wording import count, number

MOST_STEPS = 2000
# Each step may hold one tree, so large networks get fewer steps.
_MOST_PARENTS = 5_000_000
_FEWEST_STEPS = 16
_MILESTONES = ("improved", "move")


@dataclass(frozen=True)
class PlaybackStep:
    """`tree` is the one that the event is about, else the best so far. `share` is the scenario being worked on."""

    event: Event
    caption: str
    tree: Mapping[str, str] | None
    share: float | None = None
    repeats: int = 0  # how many scenarios in a row gave the total of the one before them


@dataclass(frozen=True)
class PlaybackFrame:
    """What to draw at one step. `distance` is None unless Dijkstra is still growing `tree`."""

    step: PlaybackStep
    tree: Mapping[str, str]
    distance: Mapping[str, float] | None = None
    dropped: Mapping[str, str] = field(default_factory=dict)  # the parents that this step replaced


class Recording:
    """A listener. Past its capacity it thins out routine steps first, and counts them in `left_out`."""

    def __init__(self, node_count: int) -> None:
        self.capacity = max(_FEWEST_STEPS, min(MOST_STEPS, _MOST_PARENTS // max(node_count, 1)))
        self.steps: list[PlaybackStep] = []
        self.left_out = 0
        self._best: Mapping[str, str] | None = None
        self._last_total: float | None = None

    def __call__(self, event: Event) -> None:
        if event.kind == "compiling":
            return
        if event.kind in _MILESTONES:
            self._best = event.tree
        if event.kind == "scenario":
            self._add_scenario(event)
        elif event.kind == "settled":
            self.steps.append(PlaybackStep(event, event.message, None, self.steps[-1].share if self.steps else None))
        elif event.kind == "phase" and event.value is not None:  # Dijkstra sets out in this scenario
            self._last_total = None
            self.steps.append(PlaybackStep(event, event.message, None, event.value))
        else:
            self.steps.append(PlaybackStep(event, event.message, self._best if event.tree is None else event.tree))
        if len(self.steps) > self.capacity:
            self._thin_out()

    def frame(self, index: int) -> PlaybackFrame:
        step = self.steps[index]
        if step.tree is None:
            settled = self._settled_until(index)
            tree = {str(event.node): str(event.via) for event in settled}
            return PlaybackFrame(step, tree, {str(event.node): event.value or 0 for event in settled})
        before = self._tree_before(index)
        dropped = {node: parent for node, parent in before.items() if step.tree[node] != parent}
        return PlaybackFrame(step, step.tree, dropped=dropped)

    def _add_scenario(self, event: Event) -> None:
        """A sweep gives the same total for long stretches, and nobody wants to click through each."""
        repeats = 0
        if event.tree_cost == self._last_total:
            repeats = 1 + (self.steps.pop().repeats if self.steps[-1].repeats else 0)
        self._last_total = event.tree_cost
        caption = event.message
        if repeats > 1:
            caption = (
                f"The next {count(repeats, 'scenario')}, up to {number(event.value or 0)}, "
                f"also give total regret {number(event.tree_cost or 0, 8)}."
            )
        self.steps.append(PlaybackStep(event, caption, event.tree, event.value, repeats))

    def _settled_until(self, index: int) -> list[Event]:
        first = index
        while first >= 0 and self.steps[first].event.kind == "settled":
            first -= 1
        return [step.event for step in self.steps[first + 1 : index + 1]]

    def _tree_before(self, index: int) -> Mapping[str, str]:
        """The tree that this step changes, if it brings one of its own."""
        if index == 0 or self.steps[index].event.tree is None:
            return {}
        return self.steps[index - 1].tree or {}

    def _thin_out(self) -> None:
        inner = range(1, len(self.steps) - 1)
        routine = [index for index in inner if self.steps[index].event.kind not in _MILESTONES]
        doomed = set((routine if len(routine) > len(inner) // 4 else inner)[::2])
        self.steps = [step for index, step in enumerate(self.steps) if index not in doomed]
        self.left_out += len(doomed)
