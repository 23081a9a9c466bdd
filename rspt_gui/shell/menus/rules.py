"""The commands under Network > Rules."""

from functools import partial

from rspt_gui.canvas.prompt import Question
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.commands import Commands
from rspt_gui.document.document import Document
from rspt_gui.document.editing import edits, rule_edits
from rspt_gui.document.rule_switches import RULE_SWITCHES, RuleSwitch
from rspt_gui.document.selection import Selection
from rspt_gui.drawing.primitives.text import shortened

_MENU = "Network/R&ules"


def install(commands: Commands, canvas: Canvas) -> None:
    document = canvas.document
    add = partial(commands.add, _MENU, within=canvas)
    add(
        "Set &weight…",
        partial(_ask_weight, canvas),
        "Shift+W",
        tip=rule_edits.WEIGHT_TIP,
        enabled=lambda: len(document.selection.nodes),
    )
    for switch in RULE_SWITCHES:
        add(
            switch.text,
            partial(switch.set, document),
            switch.keys,
            tip=switch.tip,
            checked=partial(switch.is_on, document),
            enabled=partial(_applies, switch, document),
        )
    commands.separate(_MENU)
    add(
        "&Clear the rules",
        lambda: document.do(rule_edits.clear_rules(document.sketch)),
        tip="Remove all further roots, weights, pins and bans, and switch every node on",
        enabled=lambda: rule_edits.without_rules(document.structure.rules) != document.structure.rules,
    )


def _applies(switch: RuleSwitch, document: Document) -> bool:
    return bool(switch.rows(document).size)


def _ask_weight(canvas: Canvas) -> None:
    document, sketch, nodes = canvas.document, canvas.document.sketch, canvas.document.selection.nodes
    canvas.prompt.ask(
        Question(
            f"Weight of {shortened(edits.described(sketch, Selection(nodes=nodes)), 48)}",
            sketch.xy[nodes].mean(axis=0),
            lambda text: document.do(rule_edits.set_weight(sketch, nodes, text)),
            rule_edits.weight_text(sketch, nodes),
            hint=f"{rule_edits.WEIGHT_TIP}. Enter accepts; Esc cancels.",
        )
    )
