"""Unfolds a slide into its pages: one for each click of the clicker. Nothing here touches a widget."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rspt_core import Result, RsptError, solve
from rspt_core.analysis.explain import subtract_rounded
from rspt_core.analysis.playback import (
    PlaybackStep,
    build_regret_playback,
    build_rpl_playback,
    build_run_playback,
    check_rpl_fits,
)
from rspt_core.analysis.scenario_choice import ScenarioChoice
from rspt_core.formats.pipeline.project import Slide, View
from rspt_core.formats.pipeline.view_parts import QuestionKind, SavedLook, SavedPlot, SavedScenario
from rspt_core.model.events import StopCheck
from rspt_core.model.run import Run
from rspt_gui.common.widgets import sentence
from rspt_gui.document.contents import project_to_snapshot
from rspt_gui.document.sketch import DrawnNetwork
from rspt_gui.drawing.overlay import Overlay
from rspt_gui.results.comparison import build_comparison_view
from rspt_gui.results.node_measures import list_node_measures, show_node_measure
from rspt_gui.results.shown import (
    ShownResult,
    build_held_tree_view,
    build_plain_view,
    build_run_view,
    build_shortest_tree_view,
)
from rspt_gui.teaching.step_overlay import find_scale_maxima, present_step

_SOLVE_SECONDS = 10.0  # a class cannot wait longer for a proof
_QUEUE_QUESTION = "Which node leaves the queue next?"
_INSTRUCTIONS: dict[QuestionKind | None, str] = {  # for a question that has no text of its own
    "node": "Click the node that you think it is.",
    "tree": "Click an arc to put it into the tree.",
}


@dataclass(frozen=True, eq=False)
class Page:
    """One picture of a slide.

    Attributes:
        sketch: The network.
        runs: The slide's trees. The last is the one on show.
        shown: What is drawn on the network, with the page's words as its title and caption.
        hidden: Whether the regrets are hidden.
        selected: The names of the selected nodes.
        zoom: The part of the drawing to show, or None for all of it.
        plot: The plot beside the network.
        look: Which numbers, nodes and arcs are drawn.
        step: The step of a playback, whose pseudocode and table stand beside the network.
        place: Which step that is, such as "Step 2 of 9".
        question: What the audience is asked to click, if anything.
        answers: The nodes that are right answers.
        best: The tree that answers the question "tree".
    """

    sketch: DrawnNetwork
    runs: tuple[Run, ...]
    shown: ShownResult
    hidden: bool = False
    selected: tuple[str, ...] = ()
    zoom: tuple[float, float, float, float] | None = None
    plot: SavedPlot | None = None
    look: SavedLook = field(default_factory=SavedLook)
    step: PlaybackStep | None = None
    place: str = ""
    question: QuestionKind | None = None
    answers: tuple[str, ...] = ()
    best: Result | None = None

    @property
    def overlay(self) -> Overlay:
        """What the audience sees on the network."""
        if self.hidden:
            return self.shown.question
        label = self.look.node_measure
        if label and (values := list_node_measures(self.shown).get(label)):
            return show_node_measure(self.shown, label, values).overlay
        return self.shown.overlay

    def with_words(self, title: str, text: str) -> "Page":
        """Return the page with this title and text."""
        overlay, question = (
            replace(each, title=title, caption=text) for each in (self.shown.overlay, self.shown.question)
        )
        return replace(self, shown=replace(self.shown, overlay=overlay, question=question))


def load_sketch(view: View) -> DrawnNetwork:
    """Return the network that a slide holds, with the positions at which the canvas draws it."""
    network, sketch = view.drawing.network, project_to_snapshot(view.drawing).sketch
    if network.nodes and len(network.positions) == len(network.nodes):  # `zoom` refers to the positions as saved
        sketch = replace(sketch, xy=np.array([network.positions[name] for name in network.nodes], dtype=float))
    return sketch


def build_view_page(view: View) -> Page:
    """Build the page that shows a view as it was saved, apart from its playback."""
    sketch = load_sketch(view)
    runs = tuple(Run(tree.name, tree.result, sketch.structure.problem, tree.options, tree.start) for tree in view.trees)
    node = view.selected[0] if len(view.selected) == 1 else None
    shown = _build_result(sketch, runs, view.scenario, node)
    return Page(sketch, runs, shown, view.hidden, view.selected, view.zoom, view.plot, view.look)


def build_first_page(slide: Slide) -> Page:
    """Build the page with which a slide opens. It gives no answer away, and needs no solver or playback."""
    view = slide.view
    if view.playback:
        page = build_view_page(View(view.drawing, view.trees, zoom=view.zoom, look=view.look))
        tree = page.shown.overlay.tree if view.playback == "regret" else {}
        page = replace(page, shown=build_plain_view(Overlay(tree=tree)))
    elif slide.question:
        page = build_view_page(replace(view, selected=(), plot=None, hidden=slide.question == "node"))
    else:
        page = build_view_page(replace(view, plot=None) if view.hidden else view)
    return page.with_words(slide.title, slide.text or _INSTRUCTIONS.get(slide.question, ""))


def build_pages(slide: Slide, stop: StopCheck | None = None) -> list[Page]:
    """Build all pages of a slide. If its playback or its question cannot be worked out, the one page says why."""
    first = build_first_page(slide)
    try:
        return list(_unfold(slide, first, stop))
    except RsptError as error:
        return [first.with_words(slide.title, sentence(error.message))]


def has_one_page(slide: Slide) -> bool:
    """Return whether a slide has nothing to reveal or to step through."""
    return not (slide.view.playback or slide.view.hidden or slide.question or slide.answer)


def has_better_tree(view: View, stop: StopCheck | None = None) -> bool:
    """Return whether the solver finds a better tree than the view's, so that a class can be asked for one."""
    page = build_view_page(view)
    return _improves_on(_find_best_tree(page, stop), page)


def _improves_on(best: Result, page: Page) -> bool:
    given = page.runs[-1].result
    return bool(given.violation) or subtract_rounded(best.cost, given.cost) < 0


def _unfold(slide: Slide, first: Page, stop: StopCheck | None) -> Iterator[Page]:
    view, last_words = slide.view, slide.answer or slide.text
    if view.playback:
        yield from _unfold_playback(slide, first, _build_steps(view, first, stop))
    elif slide.question == "tree":
        best = _find_best_tree(first, stop)
        run = Run("Best tree", best, first.sketch.structure.problem)
        if _improves_on(best, first):
            yield replace(first, question="tree", best=best)
        revealed = replace(first, runs=(*first.runs, run), shown=build_run_view(run, None), plot=view.plot)
        usual = "No tree does better than this one." if best.status == "optimal" else "This is the best tree found."
        yield revealed.with_words(slide.title, slide.answer or f"{revealed.overlay.title}. {usual}")
    elif has_one_page(slide):
        yield first
    else:
        yield replace(first, question=slide.question, answers=view.selected)
        revealed = build_view_page(replace(view, hidden=False))
        yield revealed.with_words(slide.title, last_words)


def _unfold_playback(slide: Slide, first: Page, steps: Sequence[PlaybackStep]) -> Iterator[Page]:
    maxima = find_scale_maxima(steps)

    def make_page(step: PlaybackStep, number: int, text: str) -> Page:
        shown = present_step(step, maxima.get(step.values_label))
        page = replace(first, shown=shown, step=step, place=f"Step {number} of {len(steps)}")
        return page.with_words(slide.title or step.code.title, text)

    if slide.text:
        yield replace(first, step=replace(steps[0], line="", table=None, reveals_regret=False))
    for index, step in enumerate(steps):
        if slide.question == "queue" and index and _is_choice_from_queue(steps[index - 1], step):
            before = steps[index - 1]
            nearest = min(before.values[node] for node in before.queued)
            answers = tuple(node for node in before.queued if before.values[node] == nearest)
            page = make_page(_hide_queue_order(before), index + 1, _QUEUE_QUESTION)
            yield replace(page, question="queue", answers=answers)
        yield make_page(step, index + 1, step.caption)
    if slide.answer:
        yield make_page(steps[-1], len(steps), slide.answer)


def _is_choice_from_queue(before: PlaybackStep, step: PlaybackStep) -> bool:
    """Return whether Dijkstra's algorithm takes one of several queued nodes in this step."""
    taken = set(before.queued) & set(step.current) - set(step.queued)
    return step.values_label == before.values_label == "distance" and len(before.queued) > 1 and bool(taken)


def _hide_queue_order(step: PlaybackStep) -> PlaybackStep:
    """Return the step without its table, which lists the nearest node first."""
    return replace(step, line="take", arcs=(), current=(), finished=[*step.finished, *step.current], table=None)


def _build_steps(view: View, page: Page, stop: StopCheck | None) -> list[PlaybackStep]:
    network = page.sketch.structure.network
    if view.playback == "rpl":
        check_rpl_fits(network)
        return build_rpl_playback(network, _find_best_tree(page, stop), view.seed, stop=stop)
    run = page.runs[-1]
    if view.playback == "regret":
        values = run.result.value
        node = view.selected[0] if view.selected else max(values, key=values.__getitem__, default=run.result.root)
        return build_regret_playback(network, run.result.parent, node)
    return build_run_playback(network, run.result, run.options, run.start, stop)


def _find_best_tree(page: Page, stop: StopCheck | None) -> Result:
    known = page.runs[-1].result if page.runs and not page.runs[-1].result.violation else None
    if known and known.status == "optimal":
        return known
    return solve(page.sketch.structure.network, start=known, time_limit=_SOLVE_SECONDS, stop=stop)


def _build_result(
    sketch: DrawnNetwork, runs: tuple[Run, ...], scenario: SavedScenario | None, node: str | None
) -> ShownResult:
    if scenario:
        custom = {(tail, head): cost for tail, head, cost in scenario.custom}
        choice = ScenarioChoice(scenario.share, scenario.seed, scenario.path, custom, scenario.name)
        try:
            if scenario.held and runs:
                return build_held_tree_view(runs[-1], choice, node)
            return build_shortest_tree_view(sketch.structure.network, choice)
        except RsptError:  # such as a network with no root, which can still be shown
            return build_plain_view(Overlay())
    if len(runs) == 2:
        return build_comparison_view(runs[0], runs[1], node)
    return build_run_view(runs[0], node) if runs else build_plain_view(Overlay())
